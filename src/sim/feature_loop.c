/* This plays the real world to a floor: it knows the actual times, breakdowns and cancellations,
 * reports each as it happens, and starts whatever the floor advises. */
#include "sim/feature_loop.h"

#include "base/memory.h"
#include "sim/breakdowns.h"
#include "sim/event_list.h"
#include "sim/shop_state.h"
#include "sim/workspace.h"

#include <math.h>

/* The operation in process, as it really goes. */
typedef struct {
    double processing;
    double paused_work; /* with any set-up */
} effort;

typedef struct {
    js_floor floor;
    const js_run *run;
    const js_instance *instance;
    effort *efforts;
    js_breakdowns *breakdowns;
    double next_breakdown; /* or repair */

    /* A tournament over the ends of operations; among equals, the lowest machine wins. */
    double *ends;
    uint32_t *winners;
    size_t leaves;

    uint32_t *doomed; /* jobs that are yet to be cancelled; the next is last */
    size_t doomed_count;
    uint32_t next_job;
    size_t jobs_in_shop;
    size_t measured_left;
    bool stopped;
    js_run_result result;
} world;

static void stop(world *w, js_run_status status) {
    w->result.status = w->stopped ? w->result.status : status;
    w->stopped = true;
}

static void set_end(world *w, uint32_t number, double end) {
    w->ends[number] = end;
    for (size_t node = (w->leaves + number) / 2; node > 0; node /= 2) {
        const uint32_t *pair = &w->winners[2 * node];
        w->winners[node] = pair[w->ends[pair[1]] < w->ends[pair[0]]]; /* without a branch */
    }
}

static js_placement *placement_on(const world *w, uint32_t number) {
    const js_shop *shop = &w->floor.shop;
    return &w->run->schedule[shop->view.machines[number].running - shop->operations];
}

static void work_on(world *w, uint32_t number, double work) {
    const js_floor *f = &w->floor;
    const js_hours *hours = f->plant->machines[number].hours;
    bool unbroken = f->now + work <= f->stations[number].open_until;
    double end = unbroken ? f->now + work : js_work_end(hours, f->now, work);
    set_end(w, number, js_later(js_plant_moment(f->plant, end), f->now));
    if (JS_RARELY(w->run->schedule)) {
        placement_on(w, number)->end = w->ends[number];
    }
}

static void note_setup(const world *w, uint32_t number, double setup) {
    if (JS_RARELY(w->run->schedule) && setup > 0) {
        const js_floor *f = &w->floor;
        double end = js_work_end(f->plant->machines[number].hours, f->now, setup);
        placement_on(w, number)->setup_end = js_later(js_plant_moment(f->plant, end), f->now);
    }
}

/* An operation's draw is its own, so every policy meets the same one. */
static double actual_time(const world *w, const js_operation *operation,
                          const js_candidate *chosen) {
    const js_instance *instance = w->instance;
    const js_distribution *factor = &instance->plant->actual_time_factor;
    double recorded = instance->candidate_details[chosen - instance->candidates].actual;
    if (!isnan(recorded) || !js_distribution_given(factor)) {
        return isnan(recorded) ? chosen->time : recorded;
    }
    js_random random =
        js_random_stream(js_hash(w->run->seed, (uint64_t)(operation - instance->operations)),
                         JS_STREAM_ACTUAL_TIMES);
    return chosen->time * js_distribution_draw(factor, &random);
}

static void start(world *w, uint32_t job) {
    js_floor *f = &w->floor;
    uint32_t number = f->jobs[job].machine;
    const js_operation *operation = js_floor_operation(f, job);
    const js_candidate *chosen = js_floor_candidate(f, operation, number);
    double setup = js_floor_start(f, job, chosen, 0);
    if (JS_RARELY(w->run->schedule)) {
        *placement_on(w, number) = (js_placement){f->now, f->now, number, f->now};
    }
    w->efforts[number].processing = actual_time(w, operation, chosen);
    note_setup(w, number, setup);
    work_on(w, number, setup + w->efforts[number].processing);
}

static bool is_measured(const world *w, uint32_t job) {
    const js_run_limits *limits = &w->instance->limits;
    return job >= limits->warmup_jobs && job - limits->warmup_jobs < limits->measured_jobs;
}

static void leave(world *w, uint32_t job) {
    w->jobs_in_shop--;
    if (is_measured(w, job) && --w->measured_left == 0) {
        stop(w, JS_RUN_COMPLETE);
    }
}

static double cancellation_of(const world *w, uint32_t job) {
    return w->instance->job_details[job].cancelled;
}

static void finish(world *w, uint32_t number) {
    js_floor *f = &w->floor;
    const js_operation *operation = f->shop.view.machines[number].running;
    uint32_t job = js_floor_job_of(f, operation);
    set_end(w, number, INFINITY);
    w->result.operations++;
    if (js_floor_finish(f, job)) {
        if (is_measured(w, job) && isinf(cancellation_of(w, job))) {
            js_tally_add(&w->result.tally, operation, f->now);
        }
        leave(w, job);
    }
}

static void cancel(world *w, uint32_t job) {
    js_floor *f = &w->floor;
    const js_live_job *record = &f->jobs[job];
    if (record->stage == JS_RUNNING) {
        set_end(w, record->machine, INFINITY);
        if (w->run->schedule) {
            js_placement *placed = placement_on(w, record->machine);
            bool paused = f->down[record->machine];
            const effort *e = &w->efforts[record->machine];
            bool set_up = placed->setup_end < f->now && !(paused && e->paused_work > e->processing);
            placed->end = f->now;
            placed->setup_end = set_up ? placed->setup_end : f->now;
        }
    }
    if (record->stage != JS_ABSENT) {
        js_floor_withdraw(f, job);
        leave(w, job);
    }
}

static double next_cancellation(const world *w) {
    return w->doomed_count > 0 ? cancellation_of(w, w->doomed[w->doomed_count - 1]) : INFINITY;
}

static void doom(world *w, uint32_t job) {
    size_t place = w->doomed_count++;
    for (; place > 0 && cancellation_of(w, w->doomed[place - 1]) <= cancellation_of(w, job);
         place--) {
        w->doomed[place] = w->doomed[place - 1];
    }
    w->doomed[place] = job;
}

static void release(world *w, uint32_t job) {
    js_floor *f = &w->floor;
    if (++w->jobs_in_shop > w->instance->limits.max_jobs_in_shop) {
        stop(w, JS_RUN_UNSTABLE);
    } else if (&w->instance->jobs[job] == js_stop_job(w->instance)) {
        stop(w, js_stop_status(w->instance));
    } else if (cancellation_of(w, job) <= f->now) {
        leave(w, job);
    } else {
        f->jobs[job].place = JS_NO_MACHINE;
        js_floor_await_route(f, job, f->machine_count);
        if (isfinite(cancellation_of(w, job))) {
            doom(w, job);
        }
    }
}

static void break_or_repair(world *w, uint32_t number, bool broken) {
    js_floor *f = &w->floor;
    effort *e = &w->efforts[number];
    js_floor_set_down(f, number, broken, f->plant->keep_queues);
    if (!f->shop.view.machines[number].running) {
        return;
    }
    if (broken) {
        e->paused_work = js_open_time(f->plant->machines[number].hours, f->now, w->ends[number]);
        set_end(w, number, INFINITY);
    } else {
        double setup = e->paused_work - e->processing;
        note_setup(w, number, setup > js_crumb(f->now) ? setup : 0);
        work_on(w, number, e->paused_work);
    }
}

static bool follow_breakdowns(world *w, js_error *error) {
    js_floor *f = &w->floor;
    w->next_breakdown = INFINITY;
    for (uint32_t number = 0; number < f->machine_count; number++) {
        js_breakdowns *b = &w->breakdowns[number];
        if (b->next_change <= f->now && !js_breakdowns_reach(b, f->now)) {
            return JS_FAIL_INPUT(error,
                                 "machine '%.64s' breaks down over %d times in one run; are "
                                 "'uptime' and 'repair' in the jobs' time unit?",
                                 js_interner_key(&f->plant->machine_names, number),
                                 JS_MOST_BREAKDOWNS);
        }
        if (b->broken != f->down[number]) {
            break_or_repair(w, number, b->broken);
        }
        w->next_breakdown = js_earlier(b->next_change, w->next_breakdown);
    }
    return true;
}

static bool run_instant(world *w, js_error *error) {
    js_floor *f = &w->floor;
    const js_job *jobs = w->instance->jobs;
    double now = js_earlier(
        js_earlier(w->ends[w->winners[1]], jobs[w->next_job].release),
        js_earlier(js_earlier(w->next_breakdown, next_cancellation(w)), js_floor_wake_time(f)));
    f->now = now;
    while (!w->stopped && w->ends[w->winners[1]] == now) {
        finish(w, w->winners[1]);
    }
    while (next_cancellation(w) == now) {
        cancel(w, w->doomed[--w->doomed_count]);
    }
    if (w->next_breakdown == now && !follow_breakdowns(w, error)) {
        return false;
    }
    while (!w->stopped && jobs[w->next_job].release == now) {
        release(w, w->next_job++);
    }
    size_t count = w->stopped ? 0 : js_floor_decide(f);
    for (const js_floor_decision *d = f->decisions; d < f->decisions + count; d++) {
        if (d->starts) {
            start(w, d->job);
        }
    }
    return true;
}

static void carve_arrays(js_carver *carver, void *context) {
    world *w = context;
    js_floor *f = &w->floor;
    size_t machines = f->machine_count;
    size_t in_shop = js_most_jobs_in_shop(w->instance);
    f->stations = js_carve(carver, machines, sizeof *f->stations);
    f->down = js_carve(carver, machines, sizeof *f->down);
    f->stirred = js_carve(carver, machines, sizeof *f->stirred);
    f->starters = js_carve(carver, machines, sizeof *f->starters);
    f->choices = js_carve(carver, machines, sizeof *f->choices);
    f->jobs = js_carve(carver, w->instance->job_count, sizeof *f->jobs);
    f->waiting = js_carve(carver, in_shop, sizeof *f->waiting);
    f->moving = js_carve(carver, in_shop, sizeof *f->moving);
    f->decisions = js_carve(carver, 2 * in_shop, sizeof *f->decisions);
    w->efforts = js_carve(carver, machines, sizeof *w->efforts);
    w->breakdowns = js_carve(carver, machines, sizeof *w->breakdowns);
    w->ends = js_carve(carver, w->leaves, sizeof *w->ends);
    w->winners = js_carve(carver, 2 * w->leaves, sizeof *w->winners);
    w->doomed = js_carve(carver, w->instance->job_count, sizeof *w->doomed);
}

static void begin(world *w) {
    js_floor_begin(&w->floor);
    for (size_t node = 2 * w->leaves; node-- > w->leaves;) {
        w->ends[node - w->leaves] = INFINITY;
        w->winners[node] = (uint32_t)(node - w->leaves);
    }
    for (size_t node = w->leaves; node-- > 1;) {
        w->winners[node] = w->winners[2 * node];
    }
    for (uint32_t number = 0; number < w->floor.machine_count; number++) {
        w->breakdowns[number] = js_breakdowns_of(w->floor.plant, number, w->run->seed);
    }
    for (size_t i = 0; w->run->schedule && i < w->instance->operation_count; i++) {
        w->run->schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN};
    }
}

bool js_simulate_plant(js_simulator *simulator, const js_run *run, js_run_result *result,
                       js_error *error) {
    const js_instance *instance = run->instance;
    world w = {
        .floor = {.instance = instance,
                  .plant = instance->plant,
                  .has_urgent_jobs = instance->features & JS_HAS_URGENT_JOBS,
                  .machine_count = (uint32_t)instance->machine_count},
        .run = run,
        .instance = instance,
        .leaves = js_calendar_leaves(instance->machine_count),
        .measured_left = instance->limits.measured_jobs,
    };
    bool ok = js_lay_out(simulator, run, &w.floor.shop, carve_arrays, &w, error);
    if (ok) {
        begin(&w);
    }
    while (ok && !w.stopped) {
        ok = run_instant(&w, error);
    }
    *result = w.result;
    return ok;
}
