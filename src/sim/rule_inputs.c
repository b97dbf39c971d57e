#include "sim/rule_inputs.h"

#include <math.h>

static bool reads(js_chooser rule, js_input input) {
    return rule.inputs & JS_INPUT_BIT(input);
}

/* None after a job's last. */
static size_t next_candidates(const js_floor *f, const js_operation *operation,
                              const js_candidate **candidates) {
    if (operation->operations_left == 1) {
        return 0;
    }
    *candidates = f->shop.candidates + operation[1].first_candidate;
    return operation[1].candidate_count;
}

static double least_next_transport(const js_floor *f, uint32_t from,
                                   const js_operation *operation) {
    const js_candidate *candidates = NULL;
    size_t count = next_candidates(f, operation, &candidates);
    double least = count > 0 ? INFINITY : 0;
    for (size_t i = 0; i < count; i++) {
        double time = js_plant_transport(f->plant, from, candidates[i].machine);
        least = time < least ? time : least;
    }
    return least;
}

/* A long queue names most machines several times over. */
static void catch_up_next_machines(js_floor *f, const js_waiting *rows, uint32_t count) {
    if (2 * count >= f->machine_count) {
        for (uint32_t number = 0; number < f->machine_count; number++) {
            js_floor_catch_up(f, number);
        }
        return;
    }
    for (const js_waiting *row = rows; row < rows + count; row++) {
        const js_candidate *candidates = NULL;
        for (size_t k = next_candidates(f, row->operation, &candidates); k-- > 0;) {
            js_floor_catch_up(f, candidates[k].machine);
        }
    }
}

static void prepare_setups(js_floor *f, uint32_t number, js_waiting *rows, uint32_t count) {
    double total = 0;
    for (js_waiting *row = rows; row < rows + count; row++) {
        row->setup = js_floor_setup(f, js_floor_job_of(f, row->operation),
                                    js_floor_candidate(f, row->operation, number));
        total += row->setup;
    }
    f->shop.view.mean_queued_setup = total / count;
}

void js_floor_prepare_queue(js_floor *f, uint32_t number, uint32_t count) {
    js_chooser rule = f->shop.jsr;
    js_waiting *rows = f->shop.view.machines[number].queue;
    if (reads(rule, JS_INPUT_NEXT_FREE_AT)) {
        catch_up_next_machines(f, rows, count);
    }
    if (rule.inputs & JS_PREPARED_INPUTS) {
        js_shop_prepare_queue(&f->shop, rows, count);
    }
    if (reads(rule, JS_INPUT_SETUP) || reads(rule, JS_INPUT_MEAN_QUEUED_SETUP)) {
        prepare_setups(f, number, rows, count);
    }
    for (uint32_t i = 0; reads(rule, JS_INPUT_NEXT_TRANSPORT) && i < count; i++) {
        rows[i].next_transport = least_next_transport(f, number, rows[i].operation);
    }
}

static bool queue_holds(const js_floor *f, uint32_t number, uint32_t family) {
    const js_machine *machine = &f->shop.view.machines[number];
    for (uint32_t i = 0; family != JS_NO_FAMILY && i < machine->queued; i++) {
        uint32_t job = js_floor_job_of(f, machine->queue[i].operation);
        if (f->instance->job_details[job].family == family) {
            return true;
        }
    }
    return false;
}

static double time_off_until_free(const js_floor *f, uint32_t number) {
    const js_hours *hours = f->plant->machines[number].hours;
    double free_at = js_later(f->shop.view.free_at[number], f->now);
    if (!hours || free_at < f->stations[number].open_until - js_crumb(free_at)) {
        return 0;
    }
    return js_later(js_open_after_work(hours, f->now, free_at - f->now) - free_at, 0);
}

void js_floor_prepare_offers(js_floor *f, uint32_t job) {
    js_chooser rule = f->shop.mar;
    const js_operation *operation = js_floor_operation(f, job);
    const js_candidate *candidate = f->shop.candidates + operation->first_candidate;
    for (size_t i = 0; i < operation->candidate_count; i++, candidate++) {
        uint32_t number = candidate->machine;
        js_offer *offer = &f->shop.view.offers[number];
        offer->transport = js_plant_transport(f->plant, f->jobs[job].place, number);
        if (reads(rule, JS_INPUT_OFFER_SETUP)) {
            double setup = js_floor_setup(f, job, candidate);
            uint32_t family = f->instance->job_details[job].family;
            offer->setup = setup > 0 && !queue_holds(f, number, family) ? setup : 0;
        }
        if (reads(rule, JS_INPUT_OFFER_CLOSED)) {
            offer->closed = time_off_until_free(f, number);
        }
    }
}
