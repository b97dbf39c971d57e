#include "train/rollout_trial.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/student.h"
#include "eval/batch.h"
#include "evo/settings.h"
#include "front/score_points.h"
#include "problem/workload/histories.h"
#include "problem/workload/scenario_list.h"

#include <math.h>

/* A run with rollouts costs as much as thousands without, so these are short. */
enum { RUNS = 12, LEAST_RUNS = 3, OPERATIONS = 4000, LEAST_JOBS_A_MACHINE = 40 };

/* Beyond those of the search and the selection. */
#define TRIAL_REPLICATION (2 * JS_FIRST_SELECTION_REPLICATION)

typedef struct {
    js_workload runs;
    js_evaluator_settings settings; /* of one run with rollouts */
    js_policy_code code;
    js_simulations simulations;
    bool is_done[RUNS];
    double without[RUNS];
    double with[RUNS];
} trial;

bool js_check_rollouts_can_be_tried(const js_workload *workload, js_error *error) {
    return js_workload_has_scenarios(workload) || js_suits_histories(workload) ||
           JS_FAIL_INPUT(error, "rollouts are measured on fresh orders, which needs scenarios or a "
                                "long history with dates or a shop file; 'simulate --rollouts' "
                                "tries them on this file");
}

static void shorten(js_scenario *scenario) {
    js_run_limits *limits = &scenario->limits;
    size_t jobs = js_max_size((size_t)((double)OPERATIONS * js_scenario_mean_jobs(scenario) /
                                       js_scenario_mean_operations(scenario)),
                              LEAST_JOBS_A_MACHINE * scenario->machines);
    if (limits->measured_jobs > jobs) {
        limits->warmup_jobs = limits->warmup_jobs * jobs / limits->measured_jobs;
        limits->measured_jobs = jobs;
    }
    /* Leaving out the last jobs to finish would reward starving them. */
    scenario->conventions.measuring = JS_MEASURE_BY_RELEASE;
}

static bool make_runs(trial *t, const js_workload *workload, js_error *error) {
    js_workload histories = {0};
    bool ok = true;
    if (!js_workload_has_scenarios(workload)) {
        ok = js_make_histories(&histories, workload, RUNS, NULL, error);
        workload = &histories;
    }
    /* A step that shares no factor with their number mixes the scenarios, also in the first runs.
     */
    for (size_t i = 0; ok && i < RUNS; i++) {
        size_t step = workload->count % 7 == 0 ? 5 : 7;
        js_scenario scenario = workload->sources[i * step % workload->count].scenario;
        shorten(&scenario);
        ok = js_workload_add_scenario_copy(&t->runs, &scenario, error);
    }
    js_workload_destroy(&histories);
    return ok;
}

static double value_of(const trial *t, const js_run_result *result) {
    return result->status == JS_RUN_COMPLETE
               ? js_objectives[t->settings.rollouts.objective].value(&result->tally)
               : INFINITY;
}

static bool run_pair(void *context, size_t run, size_t worker, js_error *error) {
    trial *t = context;
    js_simulation *simulation = t->simulations.items[worker];
    js_replication replication = {&t->runs.sources[run], t->settings.seed, TRIAL_REPLICATION + run,
                                  .jobs = NULL};
    js_run_result without;
    js_run_result with;
    t->is_done[run] = js_replication_open(&replication, error) &&
                      js_replication_run(&replication, simulation, &t->code, NULL,
                                         &t->settings.stop, &without, error) &&
                      js_replication_run_with(&replication, simulation, &t->code, NULL,
                                              &t->settings, &with, error);
    if (t->is_done[run]) {
        t->without[run] = value_of(t, &without);
        t->with[run] = value_of(t, &with);
    }
    js_replication_close(&replication);
    return t->is_done[run];
}

static void add_up(const trial *t, js_rollout_gain *gain) {
    double squares = 0;
    for (size_t i = 0; i < RUNS; i++) {
        gain->runs += t->is_done[i];
        gain->without += t->without[i];
        gain->with += t->with[i];
        squares += (t->without[i] - t->with[i]) * (t->without[i] - t->with[i]);
    }
    if (gain->runs >= LEAST_RUNS) {
        double n = (double)gain->runs;
        gain->without /= n;
        gain->with /= n;
        double saved = gain->without - gain->with;
        gain->margin = js_student_critical(gain->runs - 1) *
                       sqrt(fmax(squares / n - saved * saved, 0) / (n - 1));
    }
}

static bool is_sound(const js_rollout_gain *gain, js_text *warnings) {
    if (gain->runs < LEAST_RUNS) {
        js_text_add(warnings, "the time limit left no room to measure what rollouts gain\n");
    } else if (isinf(gain->without) || isinf(gain->with)) {
        js_text_printf(warnings,
                       "what rollouts gain could not be measured, as a run %s them was unstable\n",
                       isinf(gain->without) ? "without" : "with");
    }
    return gain->runs >= LEAST_RUNS && isfinite(gain->without) && isfinite(gain->with);
}

bool js_try_rollouts(js_policy_set *front, const js_workload *workload, size_t futures,
                     js_evaluator_settings running, js_text *warnings, js_error *error) {
    js_rollout_gain gain = {futures, .objective = js_next_objective(front->objectives, 0)};
    gain.member = js_least_score(front->scores, front->count, gain.objective);
    size_t threads = js_min_size(running.threads, RUNS);
    trial t = {.settings = running};
    t.settings.threads = running.threads / threads;
    t.settings.rollouts = (js_rollout_settings){futures, .objective = gain.objective};
    js_code_cache *cache = js_code_cache_create(running.engine, 1, SIZE_MAX, error);
    bool ok =
        cache && js_check_rollouts_can_be_tried(workload, error) &&
        make_runs(&t, workload, error) && js_simulations_create(&t.simulations, threads, error) &&
        js_code_cache_load(cache, &front->policies[gain.member], 1, INFINITY, &t.code, error) &&
        (js_parallel_for(threads, RUNS, run_pair, &t, error) || js_timed_out(&running.stop, error));
    if (ok) {
        add_up(&t, &gain);
        front->rollouts = is_sound(&gain, warnings) ? gain : (js_rollout_gain){0};
    }
    js_simulations_destroy(&t.simulations);
    js_code_cache_destroy(cache);
    js_workload_destroy(&t.runs);
    return ok;
}
