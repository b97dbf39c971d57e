#include "plan/pins.h"

#include "plan/lone_times.h"
#include "sim/decision/working_times.h"
#include "sim/state/batches.h"

#include <string.h>

typedef struct {
    const js_order_book *book;
    js_lone_times lone;
    uint32_t *leaders; /* for each machine: the pin that ends last so far, or JS_NO_OPERATION */
    double *sizes;     /* likewise, of those that start with it */
    js_error *error;
} checking;

static js_time_text shown(const js_order_book *book, double time) {
    return js_timeline_format(&book->shop.timeline, time);
}

/* Begins the message, which its cause has to end. */
static js_error *refusal(const js_order_book *book, uint32_t operation, js_error *error) {
    size_t line = book->instance.constraints->operations[operation].pinned_line;
    js_error_set(error, JS_ERROR_INPUT, "%s", "");
    if (book->given->path && line > 0) {
        js_error_append(error, "%s:%zu: ", book->given->path, line);
    }
    js_error_append(error, "the pin of %s at %s cannot hold: ", js_name_step(book, operation).text,
                    shown(book, js_pin_of(book, operation)).text);
    return error;
}

#define REFUSE(c, operation, ...)                                                                  \
    (js_error_append(refusal((c)->book, operation, (c)->error), __VA_ARGS__), false)

static bool is_after(double time, double pin) {
    return time > pin + js_time_tolerance(pin);
}

static bool check_job(const checking *c, uint32_t at) {
    const js_order_book *book = c->book;
    double pin = js_pin_of(book, at);
    double release = book->instance.operations[at].release;
    double available = book->instance.constraints->operations[at].available;
    double arrival = c->lone.operations[at].arrival;
    if (is_after(book->now, pin)) {
        return REFUSE(c, at, "it is before --now");
    }
    if (is_after(release, pin)) {
        return REFUSE(c, at, "its job is not released until %s", shown(book, release).text);
    }
    if (is_after(available, pin)) {
        return REFUSE(c, at, "it is not available until %s", shown(book, available).text);
    }
    return !is_after(arrival, pin) ||
           REFUSE(c, at,
                  "with its earlier operations, waits and transport%s, the job cannot be there "
                  "before %s",
                  book->frozen_count > 0 ? ", and the frozen work" : "", shown(book, arrival).text);
}

static bool check_machine(const checking *c, uint32_t at) {
    const js_order_book *book = c->book;
    double pin = js_pin_of(book, at);
    uint32_t machine = js_only_machine(book, at);
    const char *name = js_interner_key(&book->shop.machine_names, machine);
    double opens = js_next_working_time(&book->shop, machine, pin).from;
    js_needs held = js_held_needs(book, book->instance.operations[at].first_candidate);
    if (is_after(opens, pin)) {
        return REFUSE(c, at, "machine '%.64s' is %s until %s", name,
                      js_outage_after(&book->shop.machines[machine], pin).from <= pin ? "down"
                                                                                      : "closed",
                      shown(book, opens).text);
    }
    if (is_after(js_find_staffed_start(&book->shop, machine, &held, pin), pin)) {
        return REFUSE(c, at, "the operators or tools that it needs are not there then");
    }
    return !is_after(c->lone.free_from[machine], pin) ||
           REFUSE(c, at, "machine '%.64s' has running work until %s", name,
                  shown(book, c->lone.free_from[machine]).text);
}

static bool may_share_batch(const checking *c, uint32_t a, uint32_t b) {
    return js_runs_batches(c->book, js_only_machine(c->book, a)) &&
           c->lone.operations[a].start == c->lone.operations[b].start &&
           c->book->tasks[a].family == c->book->tasks[b].family;
}

static bool overlap(const checking *c, uint32_t a, uint32_t b) {
    const js_lone_operation *all = c->lone.operations;
    return is_after(all[a].end, all[b].start) && is_after(all[b].end, all[a].start);
}

/* The pins come in order of time. */
static bool check_other_pins(const checking *c, uint32_t at) {
    const js_order_book *book = c->book;
    uint32_t machine = js_only_machine(book, at);
    uint32_t other = c->leaders[machine];
    double size = book->instance.constraints->jobs[book->tasks[at].job].size;
    bool meets = other != JS_NO_OPERATION && overlap(c, at, other);
    if (meets && !(may_share_batch(c, at, other) &&
                   js_fits(size, book->shop.machines[machine].capacity - c->sizes[machine]))) {
        return REFUSE(c, at, "it overlaps the pin of %s, which does not end before %s",
                      js_name_step(book, other).text,
                      shown(book, c->lone.operations[other].end).text);
    }
    c->sizes[machine] = size + (meets ? c->sizes[machine] : 0);
    if (other == JS_NO_OPERATION || c->lone.operations[at].end > c->lone.operations[other].end) {
        c->leaders[machine] = at;
    }
    return true;
}

static bool check_frozen_work(const checking *c, uint32_t at) {
    const js_order_book *book = c->book;
    for (const js_plan_step *step = book->frozen; step < book->frozen + book->frozen_count;
         step++) {
        uint32_t other = step->operation;
        if (other != at && step->machine == js_only_machine(book, at) && overlap(c, at, other) &&
            !may_share_batch(c, at, other)) {
            return REFUSE(c, at, "it clashes with frozen work, as %s has the machine from %s to %s",
                          js_name_step(book, other).text,
                          shown(book, c->lone.operations[other].start).text,
                          shown(book, c->lone.operations[other].end).text);
        }
    }
    return js_is_fixed(book, at) || !is_after(book->frozen_until, js_pin_of(book, at)) ||
           REFUSE(c, at, "it waits for work that is not frozen, which cannot start before %s",
                  shown(book, book->frozen_until).text);
}

bool js_check_pins(const js_order_book *book, js_error *error) {
    if (book->pin_count == 0) {
        return true;
    }
    js_pool pool = {0};
    size_t machines = book->instance.machine_count;
    checking c = {book, .leaders = js_pool_array(&pool, machines, sizeof(uint32_t), error),
                  js_pool_array(&pool, machines, sizeof(double), error), error};
    bool ok = c.leaders && c.sizes && js_lone_times_create(&c.lone, &pool, book, error);
    if (ok) {
        memset(c.leaders, 0xFF, machines * sizeof *c.leaders);
    }
    for (size_t i = 0; ok && i < book->pin_count; i++) {
        uint32_t at = book->pins[i].operation;
        ok = check_job(&c, at) && check_machine(&c, at) && check_other_pins(&c, at) &&
             check_frozen_work(&c, at);
    }
    js_pool_destroy(&pool);
    return ok;
}

bool js_check_pins_held(const js_order_book *book, const js_placement *schedule, js_error *error) {
    for (size_t i = 0; i < book->pin_count; i++) {
        uint32_t at = book->pins[i].operation;
        if (js_pin_delay(book, at, schedule[at].start) > 0) {
            js_error_append(refusal(book, at, error), "%s, and its best plan starts it at %s",
                            js_is_fixed(book, at) ? "the frozen work leaves the search no way"
                                                  : "the search found no way",
                            shown(book, schedule[at].start).text);
            return false;
        }
    }
    return true;
}
