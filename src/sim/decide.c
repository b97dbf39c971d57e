/* Steps 2 and 3 of an instant in simulate.h. Machines choose in the plain simulator's order too,
 * since RND's draws and the last bit of WINQ depend on it. */
#include "sim/rule_inputs.h"
#include "sim/shop_state.h"

#include <math.h>

typedef struct {
    js_floor *f;
    size_t decision_count;
    size_t starter_count;
} round_of_decisions;

/* An operation with one candidate queues there even if it is down; any other waits for the first
 * of its machines to come up. */
static bool choose_machine(js_floor *f, uint32_t job, js_candidate *chosen) {
    const js_operation *operation = js_floor_operation(f, job);
    const js_candidate *candidates = f->shop.candidates + operation->first_candidate;
    uint32_t count = 0;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        js_floor_catch_up(f, candidates[i].machine);
        f->choices[count] = candidates[i];
        count += !f->down[candidates[i].machine] || operation->candidate_count == 1;
    }
    if (count > 1) {
        js_floor_prepare_offers(f, job);
    }
    if (count > 0) {
        *chosen = js_shop_route_among(&f->shop, operation, f->choices, count, f->now);
    }
    return count > 0;
}

static bool route(round_of_decisions *r, uint32_t job) {
    js_floor *f = r->f;
    js_candidate chosen;
    if (!choose_machine(f, job, &chosen)) {
        return false;
    }
    f->decisions[r->decision_count++] = (js_floor_decision){job, false};
    double journey = js_plant_transport(f->plant, f->jobs[job].place, chosen.machine);
    if (journey > 0) {
        js_floor_send(f, job, chosen,
                      js_later(js_plant_moment(f->plant, f->now + journey), f->now));
        return true;
    }
    js_floor_enqueue(f, job, chosen, f->now);
    if (!f->stations[chosen.machine].stirred) {
        f->stations[chosen.machine].stirred = true;
        f->starters[r->starter_count++] = chosen.machine;
    }
    return true;
}

/* A machine that was stirred is listed just before the job that left it is routed. */
static void route_all(round_of_decisions *r) {
    js_floor *f = r->f;
    size_t count = f->waiting_count;
    size_t listed = 0;
    f->waiting_count = 0;
    for (size_t next = 0; next < count; next++) {
        uint32_t job = f->waiting[next];
        while (listed < f->stirred_count && f->stirred[listed] <= f->jobs[job].machine) {
            f->starters[r->starter_count++] = f->stirred[listed++];
        }
        if (!route(r, job)) {
            js_floor_await_route(f, job, f->machine_count); /* into a place that is passed */
        }
    }
    while (listed < f->stirred_count) {
        f->starters[r->starter_count++] = f->stirred[listed++];
    }
    f->stirred_count = 0;
}

static void put_row(js_waiting *queue, uint32_t place, js_waiting row) {
    queue[place] = row;
    queue[place].ticket = (row.ticket & ~(uint64_t)UINT32_MAX) | place;
}

/* Returns how many rows from the first on the rule may choose among. */
static uint32_t bring_urgent_forward(const js_floor *f, js_machine *machine) {
    uint32_t urgent = 0;
    for (uint32_t place = 0; f->has_urgent_jobs && place < machine->queued; place++) {
        js_waiting row = machine->queue[place];
        if (f->instance->job_details[js_floor_job_of(f, row.operation)].urgent) {
            put_row(machine->queue, place, machine->queue[urgent]);
            put_row(machine->queue, urgent++, row);
        }
    }
    return urgent > 0 ? urgent : machine->queued;
}

static const js_waiting *choose_row(js_floor *f, uint32_t number) {
    js_shop *shop = &f->shop;
    js_machine *machine = &shop->view.machines[number];
    if (machine->queued == 1) {
        js_floor_clear_rounding(f, number);
        return machine->queue;
    }
    uint32_t count = bring_urgent_forward(f, machine);
    if (count == 1) {
        return machine->queue;
    }
    js_floor_prepare_queue(f, number, count);
    return machine->queue +
           shop->jsr.choose(machine->queue, count, f->now, &shop->view, shop->jsr.context);
}

/* If it is closed, it is stirred again when it opens. */
static bool is_open(js_floor *f, uint32_t number) {
    js_station *station = &f->stations[number];
    if (f->now < station->open_until - js_crumb(f->now)) {
        return true;
    }
    double opens = js_next_open(f->plant->machines[number].hours, f->now).from;
    opens = opens > f->now ? js_plant_moment(f->plant, opens) : opens;
    if (opens > f->now) {
        station->opens = opens;
        f->next_opening = js_earlier(f->next_opening, opens);
    }
    return opens <= f->now;
}

static void stir_opened_machines(js_floor *f) {
    f->next_opening = INFINITY;
    for (uint32_t number = 0; number < f->machine_count; number++) {
        js_station *station = &f->stations[number];
        if (station->opens <= f->now) {
            station->opens = INFINITY;
            js_floor_stir(f, number);
        }
        f->next_opening = js_earlier(f->next_opening, station->opens);
    }
}

static void advise(round_of_decisions *r, uint32_t number) {
    js_floor *f = r->f;
    const js_machine *machine = &f->shop.view.machines[number];
    js_station *station = &f->stations[number];
    station->stirred = false;
    if (machine->running || machine->queued == 0 || station->advised != JS_NO_JOB ||
        f->down[number]) {
        return;
    }
    js_floor_catch_up(f, number);
    if (is_open(f, number)) {
        station->advised = js_floor_job_of(f, choose_row(f, number)->operation);
        f->decisions[r->decision_count++] = (js_floor_decision){station->advised, true};
    }
}

size_t js_floor_decide(js_floor *f) {
    round_of_decisions r = {.f = f};
    js_floor_deliver(f);
    if (f->next_opening <= f->now) {
        stir_opened_machines(f);
    }
    route_all(&r);
    for (size_t i = 0; i < r.starter_count; i++) {
        advise(&r, f->starters[i]);
    }
    return r.decision_count;
}
