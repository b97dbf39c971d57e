#include "plan/open_times.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_STRETCHES = 2000000 }; /* of all machines */

typedef struct {
    js_stretch *items;
    size_t count;
    size_t capacity;
    size_t steps_left;
} table;

static bool add(table *t, js_stretch stretch) {
    if (t->count > 0 && t->items[t->count - 1].to >= stretch.from) {
        t->items[t->count - 1].to = stretch.to;
        return true;
    }
    bool ok = JS_RESERVE(t->items, t->capacity, t->count + 1);
    if (ok) {
        t->items[t->count++] = stretch;
    }
    return ok;
}

static bool list_stretches(table *t, const js_order_book *book, const js_shop_machine *machine,
                           double horizon) {
    size_t outage = 0;
    double time = book->now;
    t->count = 0;
    for (; time < horizon && t->steps_left > 0; t->steps_left--) {
        js_span open = js_next_open(machine->hours, time);
        open.from = js_later(js_shop_moment(&book->shop, open.from), time);
        while (outage < machine->outage_count && machine->outages[outage].to <= open.from) {
            outage++;
        }
        js_span down =
            outage < machine->outage_count ? machine->outages[outage] : (js_span){.from = INFINITY};
        if (down.from <= open.from) {
            time = down.to;
            continue;
        }
        time = js_earlier(js_later(js_shop_moment(&book->shop, open.to), open.from), down.from);
        if (!add(t, (js_stretch){open.from, time})) {
            return false;
        }
    }
    return add(t, (js_stretch){INFINITY, INFINITY});
}

bool js_open_times_create(js_open_times **tables, js_pool *pool, const js_order_book *book,
                          double horizon, js_error *error) {
    const js_shop_machine *machines = book->shop.machines;
    js_open_times *all = js_pool_array(pool, book->instance.machine_count, sizeof *all, error);
    table t = {.steps_left = MOST_STRETCHES};
    bool ok = all != NULL;
    for (size_t i = 0; ok && t.steps_left > 0 && i < book->instance.machine_count; i++) {
        size_t twin = machines[i].hours ? machines[i].hours->first_machine : i;
        if (twin < i && machines[i].outage_count + machines[twin].outage_count == 0) {
            all[i] = all[twin];
        } else if (machines[i].hours || machines[i].outage_count > 0) {
            js_stretch *kept = list_stretches(&t, book, &machines[i], horizon)
                                   ? js_pool_array(pool, t.count, sizeof *kept, error)
                                   : NULL;
            ok = kept || js_out_of_memory(error);
            all[i] = (js_open_times){kept ? memcpy(kept, t.items, t.count * sizeof *kept) : NULL,
                                     (uint32_t)t.count};
        }
    }
    free(t.items);
    *tables = t.steps_left > 0 ? all : NULL;
    return ok;
}
