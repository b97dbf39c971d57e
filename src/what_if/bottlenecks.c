#include "what_if/bottlenecks.h"

#include "base/memory.h"
#include "problem/instance/work_centres.h"
#include "what_if/shop_changes.h"

#include <string.h>

typedef struct {
    const char *name;
    double work;
    double hours;
    size_t place;
    bool adds_one;
    bool adds_hour;
} suspect;

static double load_of(const suspect *s) {
    return s->work > 0 ? s->work / s->hours : 0;
}

static int busiest_first(const void *first, const void *second) {
    const suspect *a = first;
    const suspect *b = second;
    return JS_ORDER(load_of(b), load_of(a), JS_ORDER(a->place, b->place, 0));
}

static void add_hours(suspect *s, const js_shop *shop, const js_hours *hours) {
    s->hours += js_weekly_hours(shop, hours);
    s->adds_hour |= js_ever_closes(shop, hours);
}

/* `resources` has a suspect for each of the shop's. */
static void add_work(const js_instance *history, const js_work_centres *centres,
                     suspect *of_centres, suspect *resources) {
    for (size_t at = 0; at < history->operation_count; at++) {
        const js_operation *operation = &history->operations[at];
        for (size_t i = 0; i < operation->candidate_count; i++) {
            size_t place = operation->first_candidate + i;
            js_candidate own = history->candidates[place];
            double work = own.time * js_share_of_machine(history, at, own.machine) /
                          operation->candidate_count;
            of_centres[centres->of_machine[own.machine]].work += work;
            const js_needs needs[] = {history->shop->machines[own.machine].needs,
                                      js_attributes_of(history, at, place).needs};
            for (size_t k = 0; k < JS_COUNT(needs); k++) {
                for (size_t n = 0; n < needs[k].count; n++) {
                    resources[needs[k].resources[n]].work += work;
                }
            }
        }
    }
}

static bool belongs_to(js_machine_list resource, uint32_t member) {
    bool found = false;
    for (size_t i = 0; i < resource.count; i++) {
        found |= resource.machines[i] == member;
    }
    return found;
}

static bool are_alike(const js_shop *shop, const suspect *resources, uint32_t a, uint32_t b) {
    bool alike = shop->members[a].hours == shop->members[b].hours;
    for (size_t r = 0; alike && r < shop->resource_names.count; r++) {
        alike = resources[r].work == 0 ||
                belongs_to(shop->resources[r], a) == belongs_to(shop->resources[r], b);
    }
    return alike;
}

/* Members differ in their shifts and skills, so each kind is a suspect of its own. Returns their
 * number. */
static size_t list_kinds(const js_shop *shop, suspect *resources, size_t count, suspect *kinds) {
    size_t kind_count = 0;
    for (size_t r = 0; r < count; r++) {
        js_machine_list list = shop->resources[r];
        for (size_t i = 0; resources[r].work > 0 && i < list.count && kind_count < JS_MOST_SUSPECTS;
             i++) {
            size_t k = 0;
            while (k < kind_count &&
                   !are_alike(shop, resources, (uint32_t)kinds[k].place, list.machines[i])) {
                k++;
            }
            if (k == kind_count) {
                kinds[kind_count++] = (suspect){shop->members[list.machines[i]].name,
                                                resources[r].work,
                                                resources[r].hours,
                                                list.machines[i],
                                                true,
                                                false};
            }
        }
    }
    return kind_count;
}

static bool add_options(js_what_if_option *options, size_t *count, size_t *left_out,
                        suspect *suspects, size_t suspect_count, const js_instance *history,
                        js_error *error) {
    qsort(suspects, suspect_count, sizeof *suspects, busiest_first);
    bool ok = true;
    for (size_t i = 0; ok && i < suspect_count && suspects[i].work > 0; i++) {
        const suspect *s = &suspects[i];
        *left_out += i >= JS_MOST_SUSPECTS;
        if (i < JS_MOST_SUSPECTS && s->adds_one) {
            ok = js_option_of(&options[(*count)++], "add", s->name, history, error);
        }
        if (ok && i < JS_MOST_SUSPECTS && s->adds_hour) {
            ok = js_option_of(&options[(*count)++], "hour", s->name, history, error);
        }
    }
    return ok;
}

bool js_add_bottleneck_options(js_what_if_option *options, size_t *count, size_t *left_out,
                               const js_instance *history, js_error *error) {
    const js_shop *shop = history->shop;
    size_t resource_count = shop->resource_names.count;
    js_pool pool = {0};
    js_work_centres centres;
    suspect kinds[JS_MOST_SUSPECTS];
    suspect *of_centres = js_find_work_centres(&centres, history, &pool, error)
                              ? js_pool_array(&pool, centres.count, sizeof *of_centres, error)
                              : NULL;
    suspect *resources = js_pool_array(&pool, resource_count, sizeof *resources, error);
    bool ok = of_centres && resources;
    for (size_t machine = 0; ok && machine < history->machine_count; machine++) {
        suspect *own = &of_centres[centres.of_machine[machine]];
        own->place = centres.of_machine[machine];
        own->name = centres.names[own->place];
        own->adds_one = true;
        add_hours(own, shop, shop->machines[machine].hours);
    }
    for (size_t r = 0; ok && r < resource_count; r++) {
        resources[r] = (suspect){js_interner_key(&shop->resource_names, r), .place = r};
        for (size_t i = 0; i < shop->resources[r].count; i++) {
            add_hours(&resources[r], shop, shop->members[shop->resources[r].machines[i]].hours);
        }
    }
    if (ok) {
        add_work(history, &centres, of_centres, resources);
        size_t kind_count = list_kinds(shop, resources, resource_count, kinds);
        ok = add_options(options, count, left_out, of_centres, centres.count, history, error) &&
             add_options(options, count, left_out, kinds, kind_count, history, error) &&
             add_options(options, count, left_out, resources, resource_count, history, error);
    }
    js_pool_destroy(&pool);
    return ok;
}
