#include "rollout/rollouts.h"

#include "base/parallel.h"
#include "base/usage.h"
#include "problem/scenario/adapt.h"
#include "rollout/arrival_streams.h"
#include "rollout/race.h"
#include "sim/simulation.h"

enum {
    KEPT_STREAMS = 128,
    MOST_ARRIVALS = 500,
    OPERATIONS_A_LOOK = 1000, /* at the stop */
};

/* The orders that a future brings, for each that is open or for each machine. */
#define HORIZON 0.6

typedef struct {
    js_drawn_future *future;
    js_simulation *root;
    js_simulation *branch;
    js_arrival_stream stream; /* for futures that have no kept one */
    js_completed_job *completions;
    size_t completion_capacity;
} worker;

/* The options' values in one future. */
typedef struct {
    bool is_done;
    size_t operations;
    js_option_value values[JS_MOST_OPTIONS];
} trial;

struct js_rollouts {
    js_rollout_settings settings; /* with the adapted arrivals */
    js_adapted_scenario adapted;
    size_t machines; /* of the arrivals as given, since the shop may owe some to later orders */
    js_arrival_stream streams[KEPT_STREAMS];
    double *factors; /* of actual times; drawn at the first decision, if the shop has any */
    worker *workers;
    size_t threads;
    js_waiting *rows;
    size_t row_capacity;
    trial *trials; /* of a round */
    size_t trial_capacity;
};

typedef struct {
    js_rollouts *rollouts;
    js_snapshot *snapshot;
    uint32_t options[JS_MOST_OPTIONS];
    uint32_t arrivals;
    js_race race;
    js_stop stop;
    size_t operations;
} decision;

js_rollouts *js_rollouts_create(const js_rollout_settings *settings, const js_shop *shop,
                                size_t threads, js_error *error) {
    js_rollouts *r = js_allocate(1, sizeof *r, error);
    bool ok = r && (r->workers = js_allocate(threads, sizeof *r->workers, error));
    for (; ok && r->threads < threads; r->threads++) {
        worker *w = &r->workers[r->threads];
        ok = (w->future = js_future_create(error)) && (w->root = js_simulation_create(error)) &&
             (w->branch = js_simulation_create(error));
    }
    if (ok) {
        r->settings = *settings;
        r->machines = settings->arrivals ? settings->arrivals->machines : 0;
    }
    if (ok && shop && settings->arrivals) {
        ok = js_scenario_adapt(&r->adapted, settings->arrivals, shop, error) ||
             JS_FAIL_WITHIN(error, "the arrivals from %s", settings->arrivals->name);
        r->settings.arrivals = &r->adapted.scenario;
    }
    if (!ok) {
        js_rollouts_destroy(r);
        return NULL;
    }
    return r;
}

void js_rollouts_destroy(js_rollouts *r) {
    if (!r) {
        return;
    }
    for (worker *w = r->workers; w < r->workers + r->threads; w++) {
        js_future_destroy(w->future);
        js_simulation_destroy(w->root);
        js_simulation_destroy(w->branch);
        js_stream_destroy(&w->stream);
        free(w->completions);
    }
    for (size_t i = 0; i < KEPT_STREAMS; i++) {
        js_stream_destroy(&r->streams[i]);
    }
    js_adapted_scenario_destroy(&r->adapted);
    free(r->factors);
    free(r->workers);
    free(r->rows);
    free(r->trials);
    free(r);
}

static bool draw_future(const decision *d, worker *w, size_t number, js_error *error) {
    js_rollouts *r = d->rollouts;
    js_future_parts parts = {.factors = r->factors,
                             .seed = js_hash(js_double_bits(d->snapshot->state.now), number)};
    bool is_kept = number < KEPT_STREAMS;
    return (d->arrivals == 0 ||
            js_stream_take(is_kept ? &r->streams[number] : &w->stream, r->settings.arrivals, number,
                           is_kept, d->snapshot, d->arrivals, &parts, error)) &&
           js_future_redraw(w->future, d->snapshot, &parts, error);
}

/* A long one goes in steps of simulated time, which grow until they hold enough operations. */
static bool run_to_end(js_simulation *s, const js_stop *stop, js_error *error) {
    const js_shop_state *state = js_simulation_state(s);
    double step = state->instance->operation_count > 2 * (size_t)OPERATIONS_A_LOOK
                      ? js_later(state->instance->candidates->time, 1e-3)
                      : INFINITY;
    for (size_t operations = 0; js_check_not_stopped(stop, error);) {
        if (!js_simulation_run(s, state->now + step, error)) {
            return false;
        }
        js_run_result so_far = js_simulation_result(s);
        if (so_far.status != JS_RUN_UNFINISHED) {
            return true;
        }
        step *= so_far.operations - operations < OPERATIONS_A_LOOK ? 2 : 0.5;
        operations = so_far.operations;
    }
    return false;
}

static bool roll_out(const decision *d, worker *w, js_simulation *s, uint32_t option,
                     js_error *error) {
    if (!JS_RESERVE(w->completions, w->completion_capacity, w->future->jobs->job_count)) {
        return js_out_of_memory(error);
    }
    js_simulation_list_completions(s, w->completions);
    return js_simulation_apply(s, option, error) && run_to_end(s, &d->stop, error);
}

static bool try_future(void *context, size_t item, size_t worker_number, js_error *error) {
    const decision *d = context;
    const js_rollouts *r = d->rollouts;
    worker *w = &r->workers[worker_number];
    trial *t = &r->trials[item];
    uint32_t last = d->race.option_count - 1;
    while (!d->race.standings[last].is_in) {
        last--;
    }
    js_tally base = {0};
    bool ok = draw_future(d, w, d->race.futures + item, error) &&
              js_simulation_resume(w->root, w->future, NULL, error);
    for (uint32_t i = 0; ok && i <= last; i++) {
        if (!d->race.standings[i].is_in) {
            continue;
        }
        js_simulation *s = i < last ? w->branch : w->root;
        ok = (i == last || js_simulation_copy(s, w->root, error)) &&
             roll_out(d, w, s, d->options[i], error);
        js_run_result result = ok ? js_simulation_result(s) : (js_run_result){0};
        base = i == 0 ? result.tally : base;
        js_rollout_outcome outcome = {d->snapshot->state.now, result.tally, w->completions};
        t->values[i] = js_option_value_of(&outcome, &base, r->settings.objective, d->arrivals > 0);
        t->operations += result.operations;
    }
    t->is_done = ok;
    return ok;
}

/* The futures are added up in their order, so the threads change no bit. */
static bool run_round(decision *d, size_t count, js_error *error) {
    js_rollouts *r = d->rollouts;
    if (!JS_RESERVE(r->trials, r->trial_capacity, count)) {
        return js_out_of_memory(error);
    }
    memset(r->trials, 0, count * sizeof *r->trials);
    bool ok = js_parallel_for(r->threads, count, try_future, d, error);
    for (const trial *t = r->trials; t < r->trials + count; t++) {
        d->operations += t->operations;
        if (t->is_done) {
            js_race_add(&d->race, t->values);
        }
    }
    return ok;
}

/* With a time limit, the pace so far says how many futures there is room for. */
static bool run_race(decision *d, size_t most, double began, js_error *error) {
    double seconds = d->rollouts->settings.seconds;
    size_t planned = most;
    for (size_t goal = 0; (goal = js_race_next_round(&d->race, planned)) > 0;) {
        if (!run_round(d, goal - d->race.futures, error)) {
            return false;
        }
        double room = seconds > 0 ? (double)goal * seconds / (js_seconds() - began) : INFINITY;
        planned = room < (double)most ? (size_t)room + 1 : most;
    }
    return true;
}

static bool draw_factors(js_rollouts *r, const js_shop *shop, js_error *error) {
    if (r->factors || !js_distribution_given(&shop->actual_time_factor)) {
        return true;
    }
    r->factors = js_future_factors(shop, error);
    return r->factors != NULL;
}

static bool prepare(decision *d, const js_shop_state *state, js_error *error) {
    js_rollouts *r = d->rollouts;
    const js_scenario *arrivals = r->settings.arrivals;
    if (!JS_RESERVE(r->rows, r->row_capacity, state->pass.point.count)) {
        return js_out_of_memory(error);
    }
    d->race = js_race_begin(js_state_rank_options(state, r->rows, d->options, JS_MOST_OPTIONS));
    d->snapshot = js_snapshot_take(state, error);
    if (d->snapshot && arrivals) {
        size_t open = js_max_size(d->snapshot->jobs->job_count, r->machines);
        d->arrivals = (uint32_t)js_earlier(ceil(HORIZON * (double)open), MOST_ARRIVALS);
    }
    if (d->snapshot && arrivals && arrivals->shop) {
        js_snapshot_expect(d->snapshot, arrivals->shop);
    }
    return d->snapshot && draw_factors(r, &d->snapshot->shop, error);
}

static bool is_certain(const decision *d) {
    const js_shop_state *state = &d->snapshot->state;
    return d->arrivals == 0 && !(state->shop->features & JS_HAS_CHANCE) &&
           !JS_READS(state->queues.jsr, JS_INPUT_RANDOM);
}

bool js_rollouts_decide(js_rollouts *r, const js_shop_state *state, const js_stop *stop,
                        js_verdict *verdict, js_error *error) {
    double began = r->settings.seconds > 0 ? js_seconds() : 0;
    decision d = {.rollouts = r, .stop = stop ? *stop : (js_stop){0}};
    if (r->settings.seconds > 0) {
        d.stop = js_stop_by(d.stop, began + r->settings.seconds);
    }
    bool ok = prepare(&d, state, error) &&
              (run_race(&d, is_certain(&d) ? 1 : r->settings.futures, began, error) ||
               (error->kind == JS_ERROR_STOPPED && js_check_not_stopped(stop, error)));
    if (ok) {
        uint32_t winner = js_race_winner(&d.race, is_certain(&d));
        size_t futures = d.race.futures;
        *verdict = (js_verdict){d.options[winner], futures, d.operations,
                                winner > 0 ? d.race.standings[winner].saving / (double)futures : 0};
    }
    js_rollout_counts *counts = r->settings.counts;
    if (ok && counts) {
        counts->decisions++;
        counts->overruled += verdict->option != d.options[0];
        counts->futures += verdict->futures;
        counts->operations += verdict->operations;
    }
    js_snapshot_destroy(d.snapshot);
    return ok;
}
