#include "train/checked_fit.h"

#include "base/memory.h"
#include "eval/replication.h"
#include "problem/scenario/scenario_json.h"
#include "problem/workload/scenario_list.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A history needs about as many jobs as a scenario's warm-up, and has to be long beside the time
 * that a job stays, or it is mostly a shop filling up and running empty. */
enum { LEAST_JOBS = 300, LEAST_JOBS_A_MACHINE = 20, LEAST_FLOW_TIMES = 10 };

#define NEARLY_FULL 0.95
#define NEGLIGIBLE_SHARE 0.005 /* of the flow time */

double js_fit_load(const js_fit_findings *found, size_t machine) {
    return found->loads[machine].processing + found->loads[machine].setups;
}

static const char *name_of(const js_fit_findings *found, size_t machine) {
    return js_interner_key(&found->history->shop->machine_names, machine);
}

static double flow_time(const js_score *score) {
    return score->values[js_objective_find("f_mean")];
}

js_spread js_fit_spread(const js_fit_findings *found, size_t objective) {
    js_spread s = {INFINITY, 0, 0};
    for (size_t i = 0; i < JS_FIT_CHECKS; i++) {
        double value = found->on_scenario[i].values[objective];
        s = (js_spread){fmin(s.least, value), s.mean + value / (double)JS_FIT_CHECKS,
                        fmax(s.most, value)};
    }
    return s;
}

static void warn_about_load(const js_fit_findings *found, js_text *warnings) {
    size_t busiest = 0;
    size_t overloaded = 0;
    for (size_t i = 0; i < found->history->machine_count; i++) {
        busiest = js_fit_load(found, i) > js_fit_load(found, busiest) ? i : busiest;
        overloaded += js_fit_load(found, i) >= 1;
    }
    js_text name = {0};
    js_text_add_printable(&name, name_of(found, busiest));
    if (overloaded > 0) {
        js_text_printf(
            warnings,
            "the shop is overloaded: %zu of %zu machines have more work than time, and "
            "'%s' has %.0f %%. Queues grow without end; check the time unit and the shifts\n",
            overloaded, found->history->machine_count, js_text_string(&name),
            100 * js_fit_load(found, busiest));
    } else if (js_fit_load(found, busiest) > NEARLY_FULL) {
        js_text_printf(warnings,
                       "'%s' is nearly overloaded, at %.0f %%; results will vary widely\n",
                       js_text_string(&name), 100 * js_fit_load(found, busiest));
    }

    js_text_destroy(&name);
}

/* One order with a stray date would dilute the arrival rate and every load. */
static void warn_about_gap(const js_instance *history, js_text *warnings) {
    const js_job *jobs = history->jobs;
    size_t after = 1;
    for (size_t job = 2; job < history->job_count; job++) {
        double gap = jobs[job].release - jobs[job - 1].release;
        after = gap > jobs[after].release - jobs[after - 1].release ? job : after;
    }
    double share = (jobs[after].release - jobs[after - 1].release) / js_history_length(history);
    if (share > 0.1 && share * (double)history->job_count > 20) {
        js_text_printf(warnings,
                       "no job is released for %.0f %% of the history, after %s. That lowers the "
                       "rate and the loads; take stray jobs out\n",
                       100 * share,
                       js_timeline_format(&history->shop->timeline, jobs[after - 1].release).text);
    }
}

/* The history is one draw, so it may lie anywhere among the scenario's, or a little outside. */
static bool warn_about_disagreement(const js_fit_findings *found, const char *name, double slack,
                                    js_text *warnings) {
    size_t objective = js_objective_find(name);
    double value = found->on_history.values[objective];
    js_spread s = js_fit_spread(found, objective);
    double negligible = NEGLIGIBLE_SHARE * flow_time(&found->on_history);
    bool disagree = value > s.most * slack + negligible || value < s.least / slack - negligible;
    if (disagree) {
        js_text_printf(
            warnings,
            "the scenario and the history disagree: %s has %s %.4g on the history, "
            "but %.4g to %.4g in %d runs of the scenario. The history may have seasons, a "
            "trend or orders that come in batches; fit a steadier period\n",
            found->classic.ids[0], name, value, s.least, s.most, JS_FIT_CHECKS);
    }
    return disagree;
}

static void warn_about_fit(const js_fit_findings *found, js_text *warnings) {
    const js_instance *history = found->history;
    size_t enough = js_max_size(LEAST_JOBS, LEAST_JOBS_A_MACHINE * history->machine_count);
    double flow_times = js_history_length(history) / flow_time(&found->on_history);
    warn_about_load(found, warnings);
    warn_about_gap(history, warnings);
    if (!warn_about_disagreement(found, "f_mean", 1.03, warnings)) {
        warn_about_disagreement(found, "wt_mean", 1.5, warnings);
    }
    if (history->job_count < enough) {
        js_text_printf(warnings,
                       "the history is too short to train on: %zu jobs, where this shop needs "
                       "about %zu. Export a longer period, or train on the scenario\n",
                       history->job_count, enough);
    } else if (flow_times < (double)LEAST_FLOW_TIMES) {
        js_text_printf(warnings,
                       "the history is too short to train on: it spans %.1f times a job's stay in "
                       "the shop, and should span %d\n",
                       flow_times, LEAST_FLOW_TIMES);
    }
}

static bool measure_loads(js_fit_findings *found, const js_source *source,
                          js_evaluator_settings settings, js_error *error) {
    const js_instance *history = source->instance;
    js_placement *schedule = js_array(history->operation_count, sizeof *schedule);
    js_run_result result;
    found->loads = js_array(history->machine_count, sizeof *found->loads);
    bool ok = ((schedule && found->loads) || js_out_of_memory(error)) &&
              js_schedule_instance(source, found->classic.policies, settings, schedule, NULL,
                                   &result, error);
    if (ok) {
        js_measure_loads(found->loads, history, schedule);
        found->on_history = js_score_of(&result.tally);
    }
    free(schedule);
    return ok;
}

/* This runs the very text that is saved. */
static bool try_scenario(js_fit_findings *found, js_evaluator_settings settings, js_error *error) {
    js_workload fitted = {0};
    js_evaluator *evaluator = js_text_check(&found->scenario, error) &&
                                      js_workload_add_scenario_text(&fitted, "the fitted scenario",
                                                                    found->scenario.data, error)
                                  ? js_evaluator_create(&fitted, settings, error)
                                  : NULL;
    bool ok = evaluator != NULL;
    for (size_t i = 0; ok && i < JS_FIT_CHECKS; i++) {
        js_evaluation request = {.policies = found->classic.policies,
                                 .count = 1,
                                 .first_replication = i,
                                 .replications = 1,
                                 .scores = &found->on_scenario[i]};
        ok = js_evaluate(evaluator, &request, error);
    }
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&fitted);
    return ok;
}

bool js_fit_and_check(js_fit_findings *found, const js_source *source,
                      js_evaluator_settings settings, js_error *error) {
    char name[JS_MAX_SCENARIO_NAME];
    snprintf(name, sizeof name, "fit of %s", basename(source->name));
    found->history = source->instance;
    bool ok = js_policy_set_add_named(&found->classic, "ATCS", "EFT", JS_PUSH, error) &&
              js_fit_history(&found->fit, source->instance, name, error);
    if (ok) {
        js_scenario_write(&found->fit.scenario, &found->scenario);
    }
    if (!ok || !measure_loads(found, source, settings, error) ||
        !try_scenario(found, settings, error)) {
        return JS_FAIL_WITHIN(error, "%s", source->name);
    }
    js_text warnings = {0};
    warn_about_fit(found, &warnings);
    found->warnings = warnings;
    return js_text_check(&warnings, error);
}

void js_fit_findings_destroy(js_fit_findings *found) {
    free(found->loads);
    js_text_destroy(&found->scenario);
    js_text_destroy(&found->warnings);
    js_fit_destroy(&found->fit);
    js_policy_set_destroy(&found->classic);
}
