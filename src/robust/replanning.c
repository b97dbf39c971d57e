#include "robust/replanning.h"

#include "base/memory.h"
#include "base/number.h"
#include "problem/scenario/adapt.h"
#include "robust/list_search.h"
#include "sim/simulation.h"

#include <string.h>

#define HORIZON 0.6        /* as for rollouts */
#define FOR_FIRST_LIST 0.2 /* of the runs */

typedef struct {
    js_simulation *simulation;
    const js_instance *instance;
    js_rollout_settings settings; /* with the adapted arrivals */
    js_trial_settings trials;
    js_chooser policy[JS_RULE_KIND_COUNT];
    bool passes_over;
    js_chooser rules[JS_RULE_KIND_COUNT];
    js_list_entry *entries; /* for each of the instance's operations */
    js_list_formula unplanned;
    size_t listed_jobs; /* which have entries */
    size_t plans;
} replanner;

bool js_replanning_read(js_rollout_settings *settings, const char *interval, size_t runs,
                        js_error *error) {
    js_interval *own = &settings->replanning;
    own->is_in_seconds = !js_number_parse(interval, &own->length);
    settings->runs_a_plan = runs > 0 ? runs : JS_RUNS_A_PLAN;
    if (settings->futures > 0) {
        return JS_FAIL_INPUT(error, "a shop follows either plans or rollouts, not both");
    }
    if (runs > JS_MOST_RUNS_A_PLAN) {
        return JS_FAIL_INPUT(error, "a plan takes at most %d runs", JS_MOST_RUNS_A_PLAN);
    }
    return ((!own->is_in_seconds || js_duration_parse(interval, &own->length)) && own->length > 0 &&
            own->length <= JS_MAX_TIME) ||
           JS_FAIL_INPUT(error, "the time between plans must be above 0, such as 8h, not '%.64s'",
                         interval);
}

static bool find_length(js_interval interval, const js_shop *shop, double *length,
                        js_error *error) {
    double unit = shop ? shop->timeline.unit : 0;
    if (interval.is_in_seconds != (unit > 0)) {
        return JS_FAIL_INPUT(
            error, unit > 0 ? "the time between plans needs its unit, as in 8h or 90m"
                            : "the jobs' times have no unit, so the time between plans must be a "
                              "plain number");
    }
    *length = unit > 0 ? interval.length / unit : interval.length;
    return true;
}

static double share_of_runs(size_t runs, void *context) {
    const replanner *r = context;
    return (double)runs / (double)r->settings.runs_a_plan;
}

static void list_jobs_up_to(replanner *r, size_t past) {
    const js_job *jobs = r->instance->jobs;
    for (; r->listed_jobs < past; r->listed_jobs++) {
        for (size_t at = jobs[r->listed_jobs].first_operation;
             at < jobs[r->listed_jobs + 1].first_operation; at++) {
            r->entries[at] = js_entry_by(&r->unplanned, r->instance, at);
        }
    }
}

static void copy_entries(const replanner *r, const js_snapshot *snapshot, js_list_entry *own,
                         bool to_shop) {
    const js_job_moves *moves = &snapshot->moves;
    for (size_t i = 0; i < moves->count; i++) {
        const js_job_move *move = &moves->items[i];
        const js_job *job = &snapshot->jobs->jobs[move->to];
        js_list_entry *shops = r->entries + r->instance->jobs[move->from].first_operation;
        js_list_entry *plans = own + job->first_operation;
        memcpy(to_shop ? shops : plans, to_shop ? plans : shops,
               (job[1].first_operation - job->first_operation) * sizeof *own);
    }
}

static bool search_on(replanner *r, const js_snapshot *snapshot, js_error *error) {
    const js_job_moves *moves = &snapshot->moves;
    js_list_search search;
    js_dispatch_list last = {
        js_allocate(snapshot->jobs->operation_count, sizeof *r->entries, error), &r->unplanned};
    bool ok = js_list_search_create(&search, &r->trials, r->settings.objective, share_of_runs, r,
                                    error) &&
              last.entries;
    if (ok) {
        r->unplanned = r->plans > 0 ? r->unplanned : search.formulas[0];
        list_jobs_up_to(r, moves->count > 0 ? moves->items[moves->count - 1].from + 1 : 0);
        copy_entries(r, snapshot, last.entries, false);
    }
    ok = ok && (moves->count == 0 || (js_choose_first_list(&search, &last, FOR_FIRST_LIST, error) &&
                                      js_tune_list(&search, NULL, error)));
    if (ok) {
        copy_entries(r, snapshot, search.list.entries, true);
        r->unplanned = *search.list.unplanned;
        r->plans++;
    }
    js_list_search_destroy(&search);
    free(last.entries);
    return ok;
}

static bool plan(replanner *r, js_error *error) {
    const js_scenario *arrivals = r->settings.arrivals;
    js_simulation_use_rules(r->simulation, r->policy, r->passes_over);
    js_snapshot *snapshot = js_snapshot_take(js_simulation_state(r->simulation), error);
    js_simulation_use_rules(r->simulation, r->rules, true);
    if (!snapshot) {
        return false;
    }
    if (arrivals && arrivals->shop) {
        js_snapshot_expect(snapshot, arrivals->shop);
    }
    r->trials.snapshot = snapshot;
    r->trials.arrivals = arrivals;
    r->trials.seed = js_double_bits(snapshot->state.now);
    bool ok = search_on(r, snapshot, error);
    js_snapshot_destroy(snapshot);
    return ok;
}

static size_t events_so_far(const replanner *r) {
    return js_simulation_result(r->simulation).operations +
           js_simulation_state(r->simulation)->released;
}

/* Intervals count from the start of the run. After one in which no job came and no operation ended,
 * the plan stays. */
static bool run_by_plans(replanner *r, double length, js_error *error) {
    const js_shop_state *state = js_simulation_state(r->simulation);
    double origin = js_instance_start(r->instance);
    size_t events = SIZE_MAX;
    while (js_simulation_result(r->simulation).status == JS_RUN_UNFINISHED) {
        if (!js_check_not_stopped(r->trials.stop, error) ||
            (events != events_so_far(r) && !plan(r, error))) {
            return false;
        }
        events = events_so_far(r);
        double next = js_simulation_next_instant(r->simulation);
        double until = js_later(origin + length * (floor((next - origin) / length) + 1),
                                nextafter(next, INFINITY));
        size_t past = state->released;
        while (past < r->instance->job_count && r->instance->jobs[past].release <= until) {
            past++;
        }
        list_jobs_up_to(r, past);
        if (!js_simulation_run(r->simulation, until, error)) {
            return false;
        }
    }
    return true;
}

bool js_simulate_with_plans(js_simulation *simulation, const js_run *run, const js_replanning *how,
                            const js_stop *stop, js_run_result *result, js_error *error) {
    const js_instance *instance = run->future.instance;
    const js_scenario *arrivals = how->settings->arrivals;
    js_run pulling = *run;
    pulling.routing = JS_PULL;
    pulling.jsr.in_columns = NULL;
    replanner r = {simulation,
                   instance,
                   *how->settings,
                   {.horizon = HORIZON, .threads = how->threads, .stop = stop},
                   {pulling.jsr, pulling.mar},
                   run->passes_over,
                   .entries = js_allocate(instance->operation_count, sizeof *r.entries, error)};
    js_list_rules(&r.entries, r.rules);
    js_adapted_scenario adapted = {0};
    double length = 0;
    bool ok = r.entries && find_length(r.settings.replanning, instance->shop, &length, error);
    if (ok && how->shop && arrivals) {
        ok = js_scenario_adapt(&adapted, arrivals, how->shop, error) ||
             JS_FAIL_WITHIN(error, "the arrivals from %s", arrivals->name);
        r.settings.arrivals = &adapted.scenario;
    }
    ok = ok && js_simulation_begin(simulation, &pulling, error) && run_by_plans(&r, length, error);
    if (ok) {
        *result = js_simulation_result(simulation);
    }
    if (ok && r.settings.counts) {
        r.settings.counts->plans += r.plans;
    }
    js_adapted_scenario_destroy(&adapted);
    free(r.entries);
    return ok;
}
