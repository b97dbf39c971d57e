#include "model_check/booked_schedule.h"

#include "base/memory.h"
#include "problem/job_file/events.h"

bool js_has_booked(const js_booked *booked, js_booked_kind kind) {
    bool found = false;
    for (size_t i = 0; i < booked->span_count; i++) {
        found |= booked->spans[i].kind == kind;
    }
    return found;
}

double js_booked_time(const js_shop *shop, uint32_t machine, double from, double to) {
    return js_time_at_work(shop->machines[machine].hours, from, to);
}

static double moment_of(const js_placement *placed) {
    return isnan(placed->start) ? placed->end : placed->start;
}

static int by_machine_and_time(const void *first, const void *second, void *schedule) {
    uint32_t i = *(const uint32_t *)first;
    uint32_t k = *(const uint32_t *)second;
    const js_placement *a = (const js_placement *)schedule + i;
    const js_placement *b = (const js_placement *)schedule + k;
    return JS_ORDER(a->machine, b->machine,
                    JS_ORDER(moment_of(a), moment_of(b), JS_ORDER(i, k, 0)));
}

static bool infer_setups(const js_instance *history, js_placement *schedule, js_error *error) {
    uint32_t *order = js_allocate(history->operation_count, sizeof *order, error);
    size_t count = 0;
    for (uint32_t at = 0; order && at < history->operation_count; at++) {
        order[count] = at;
        count += schedule[at].machine != JS_NO_MACHINE && !isnan(moment_of(&schedule[at]));
    }
    if (!order) {
        return false;
    }
    qsort_r(order, count, sizeof *order, by_machine_and_time, schedule);
    uint32_t family = JS_NO_FAMILY;
    for (size_t i = 0; i < count; i++) {
        js_placement *own = &schedule[order[i]];
        const js_placement *before = i > 0 ? &schedule[order[i - 1]] : NULL;
        bool follows = before && before->machine == own->machine;
        js_attributes facts = js_attributes_of(
            history, order[i], js_likely_candidate(history, order[i], own->machine));
        family = follows ? family : JS_NO_FAMILY;
        bool joins_batch = follows && moment_of(before) == moment_of(own) &&
                           history->shop->machines[own->machine].capacity > 0;
        own->setup = joins_batch ? 0
                                 : js_shop_setup(history->shop, own->machine, family, facts.family,
                                                 facts.detail.setup);
        family = facts.family != JS_NO_FAMILY ? facts.family : family;
    }
    free(order);
    return true;
}

js_placement *js_booked_schedule(const js_instance *history, js_pool *pool, js_error *error) {
    const js_booked *booked = history->booked;
    js_placement *schedule = js_pool_array(pool, history->operation_count, sizeof *schedule, error);
    bool are_booked = js_has_booked(booked, JS_BOOKED_SETUP);
    bool are_needed = !are_booked && history->features & JS_HAS_SETUPS;
    for (size_t at = 0; schedule && at < history->operation_count; at++) {
        js_booked_operation own = booked->operations[at];
        schedule[at] = (js_placement){own.start, own.end, own.machine, NAN, are_needed ? NAN : 0};
    }
    for (size_t i = 0; schedule && i < booked->span_count; i++) {
        js_booked_span span = booked->spans[i];
        if (span.kind == JS_BOOKED_SETUP) {
            schedule[span.operation].setup +=
                js_booked_time(history->shop, js_likely_machine(history, schedule, span.operation),
                               span.from, span.to);
        }
    }
    return schedule && (!are_needed || infer_setups(history, schedule, error)) ? schedule : NULL;
}
