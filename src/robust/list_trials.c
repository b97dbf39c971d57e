#include "robust/list_trials.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "rollout/arrival_streams.h"
#include "sim/simulation.h"

#include <string.h>

enum { MOST_ARRIVALS = 500 };

typedef struct {
    js_drawn_future *future;
    js_simulation *simulation;
    js_arrival_stream stream;
    js_list_entry *entries;
    size_t entry_capacity;
    const js_list_formula *unplanned; /* that gave the arrivals' entries */
    js_placement *schedule;
    size_t schedule_capacity;
    char padding[JS_CACHE_LINE];
} worker;

struct js_list_trials {
    js_trial_settings settings;
    worker *workers;
    double *factors;
    uint32_t announced; /* known orders that are yet to be released */
    uint32_t arrivals;  /* after those */
    size_t futures;
    size_t runs;
    const js_trial_round *round;
};

js_list_trials *js_trials_create(const js_trial_settings *settings, js_error *error) {
    const js_shop *shop = &settings->snapshot->shop;
    js_list_trials *t = js_allocate(1, sizeof *t, error);
    bool ok = t && (t->workers = js_allocate(settings->threads, sizeof *t->workers, error));
    if (ok) {
        const js_shop_state *state = &settings->snapshot->state;
        double open = js_later(state->released, state->machine_count);
        t->settings = *settings;
        t->announced = (uint32_t)state->instance->job_count - state->released;
        t->arrivals = (uint32_t)js_earlier(ceil(settings->horizon * open), MOST_ARRIVALS);
    }
    for (size_t i = 0; ok && i < settings->threads; i++) {
        worker *w = &t->workers[i];
        ok = (w->future = js_future_create(error)) && (w->simulation = js_simulation_create(error));
    }
    if (ok && js_distribution_given(&shop->actual_time_factor)) {
        t->factors = js_future_factors(shop, error);
        ok = t->factors != NULL;
    }
    if (!ok) {
        js_trials_destroy(t);
        return NULL;
    }
    return t;
}

void js_trials_destroy(js_list_trials *t) {
    for (size_t i = 0; t && i < t->settings.threads; i++) {
        worker *w = &t->workers[i];
        js_future_destroy(w->future);
        js_simulation_destroy(w->simulation);
        js_stream_destroy(&w->stream);
        free(w->entries);
        free(w->schedule);
    }
    if (t) {
        free(t->workers);
        free(t->factors);
        free(t);
    }
}

/* The announced orders take the place of the first that are drawn. */
static bool draw_arrivals(const js_list_trials *t, worker *w, js_future_parts *parts,
                          js_error *error) {
    const js_trial_settings *s = &t->settings;
    if (!js_stream_take(&w->stream, s->arrivals, parts->seed, false, s->snapshot,
                        t->announced + t->arrivals, parts, error)) {
        return false;
    }
    js_job_range *range = &parts->arrivals;
    const js_job *jobs = range->jobs->jobs;
    range->first += t->announced;
    while (t->announced > 0 && range->first < range->past &&
           jobs[range->first].release == jobs[range->first - 1].release) {
        range->first++; /* an assembly comes with its parts */
    }
    return true;
}

static bool draw_future(const js_list_trials *t, worker *w, size_t number, js_error *error) {
    const js_trial_settings *s = &t->settings;
    js_future_parts parts = {.factors = t->factors, .seed = js_hash(s->seed, number)};
    if ((s->arrivals && !draw_arrivals(t, w, &parts, error)) ||
        !js_future_redraw(w->future, s->snapshot, &parts, error)) {
        return false;
    }
    const js_instance *jobs = w->future->jobs;
    if (!JS_RESERVE(w->entries, w->entry_capacity, jobs->operation_count + 1) ||
        !JS_RESERVE(w->schedule, w->schedule_capacity, jobs->operation_count + 1)) {
        return js_out_of_memory(error);
    }
    w->unplanned = NULL;
    return true;
}

static void follow(worker *w, const js_dispatch_list *list, const double *fixed_keys) {
    const js_drawn_future *drawn = w->future;
    const js_instance *known = drawn->snapshot->jobs;
    for (size_t job = 0; job < known->job_count; job++) {
        size_t first = known->jobs[job].first_operation;
        size_t count = known->jobs[job + 1].first_operation - first;
        js_list_entry *own = memcpy(w->entries + js_first_in_future(drawn, job),
                                    list->entries + first, count * sizeof *own);
        for (size_t i = 0; fixed_keys && i < count; i++) {
            own[i].key = isnan(fixed_keys[first + i]) ? own[i].key : fixed_keys[first + i];
        }
    }
    for (size_t i = 0; w->unplanned != list->unplanned && i < drawn->later.count; i++) {
        const js_job *job = &drawn->jobs->jobs[drawn->later.items[i].to];
        for (size_t at = job->first_operation; at < job[1].first_operation; at++) {
            w->entries[at] = js_entry_by(list->unplanned, drawn->jobs, at);
        }
    }
    w->unplanned = list->unplanned;
    js_chooser rules[JS_RULE_KIND_COUNT];
    js_list_rules(&w->entries, rules);
    js_simulation_use_rules(w->simulation, rules, true);
}

static bool try_future(void *context, size_t item, size_t worker_number, js_error *error) {
    const js_list_trials *t = context;
    const js_trial_round *round = t->round;
    worker *w = &t->workers[worker_number];
    if (!draw_future(t, w, t->futures + item, error)) {
        return false;
    }
    for (size_t i = 0; i < round->list_count; i++) {
        const js_dispatch_list *list = &round->lists[item * round->stride + i];
        if (!js_check_not_stopped(t->settings.stop, error) ||
            !js_simulation_resume(w->simulation, w->future, w->schedule, error)) {
            return false;
        }
        if (list->entries) {
            follow(w, list, t->settings.fixed_keys);
        }
        if (!js_simulation_run(w->simulation, INFINITY, error)) {
            return false;
        }
        js_trial trial = {item, i, w->future, w->schedule,
                          js_simulation_result(w->simulation).tally};
        round->on_trial(&trial, round->context);
    }
    return true;
}

bool js_try_lists(js_list_trials *t, const js_trial_round *round, js_error *error) {
    t->round = round;
    bool ok = js_parallel_for(t->settings.threads, round->futures, try_future, t, error);
    t->futures += round->futures;
    t->runs += round->futures * round->list_count;
    return ok;
}

size_t js_trial_count(const js_list_trials *t) {
    return t->runs;
}
