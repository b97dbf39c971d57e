/* Steps 2 and 3 of an instant in sim/simulate.h. Machines choose in the simulator's order too,
 * since RND's draws and the last bit of WINQ depend on it. */
#include "dispatch/floor.h"

typedef struct {
    jitshop_dispatcher *d;
    size_t decision_count;
    size_t starter_count;
} round_of_decisions;

static void announce(round_of_decisions *r, jitshop_action action, uint32_t job) {
    const js_roster *roster = &r->d->roster;
    r->d->decisions[r->decision_count++] =
        (jitshop_decision){action, js_roster_id(roster, job), roster->jobs[job].done + 1,
                           js_floor_machine_name(r->d, roster->jobs[job].machine)};
}

/* An operation with one candidate queues there even if it is down; any other waits for the first
 * of its machines to come up. */
static bool choose_machine(jitshop_dispatcher *d, const js_operation *operation,
                           js_candidate *chosen) {
    js_shop *shop = &d->shop;
    if (d->down_count == 0 || operation->candidate_count == 1) {
        *chosen = js_shop_route(shop, operation, d->now);
        return true;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        d->candidates[count] = shop->candidates[operation->first_candidate + i];
        count += !d->down[d->candidates[count].machine];
    }
    if (count > 0) {
        *chosen = js_shop_route_among(shop, d->candidates, count, d->now);
    }
    return count > 0;
}

static bool route(round_of_decisions *r, uint32_t job) {
    jitshop_dispatcher *d = r->d;
    js_candidate chosen;
    if (!choose_machine(d, js_roster_operation(&d->roster, job), &chosen)) {
        return false;
    }
    js_floor_enqueue(d, job, chosen, d->now);
    announce(r, JITSHOP_ROUTE, job);
    js_station *station = &d->stations[chosen.machine];
    if (!station->stirred) {
        station->stirred = true;
        station->listed = true;
        d->starters[r->starter_count++] = chosen.machine;
    }
    return true;
}

static void route_all(round_of_decisions *r) {
    jitshop_dispatcher *d = r->d;
    size_t count = d->waiting_count;
    size_t next = 0;
    d->waiting_count = 0;
    for (uint32_t left = 0; left <= d->machine_count; left++) {
        if (left < d->machine_count && d->stations[left].stirred && !d->stations[left].listed) {
            d->stations[left].listed = true;
            d->starters[r->starter_count++] = left;
        }
        for (; next < count && d->roster.jobs[d->waiting[next]].machine == left; next++) {
            uint32_t job = d->waiting[next];
            if (!route(r, job)) {
                js_floor_await_route(d, job, d->machine_count); /* into a place that is passed */
            }
        }
    }
}

static void advise(round_of_decisions *r, uint32_t number) {
    jitshop_dispatcher *d = r->d;
    const js_machine *machine = &d->shop.view.machines[number];
    js_station *station = &d->stations[number];
    station->stirred = false;
    station->listed = false;
    if (!machine->running && machine->queued > 0 && station->advised == JS_NO_JOB &&
        !d->down[number]) {
        const js_waiting *best = js_shop_choose_row(&d->shop, number, d->now);
        station->advised = js_roster_job_of(&d->roster, best->operation);
        announce(r, JITSHOP_START, station->advised);
    }
}

size_t jitshop_dispatcher_decide(jitshop_dispatcher *dispatcher,
                                 const jitshop_decision **decisions) {
    round_of_decisions r = {.d = dispatcher};
    route_all(&r);
    for (size_t i = 0; i < r.starter_count; i++) {
        advise(&r, dispatcher->starters[i]);
    }
    *decisions = dispatcher->decisions;
    return r.decision_count;
}
