#include "study/published.h"

#include "base/memory.h"
#include "base/sample.h"
#include "base/student.h"
#include "front/score_points.h"

#include <math.h>

/* On the study's unseen instances. */
static bool score(js_policy_set *policies, const js_workload *workload,
                  const js_study_request *request, js_error *error) {
    const js_config *shared = &request->study->shared;
    js_evaluator_settings settings = request->evaluator;
    settings.seed = js_config_instance_seed(shared);
    js_evaluation evaluation = {.policies = policies->policies,
                                .count = policies->count,
                                .replications = shared->validation_replications,
                                .scores = policies->scores};
    return policies->count == 0 || js_evaluate_once(workload, settings, &evaluation, error);
}

/* Measuring by completion leaves out the last jobs to finish, which rewards starving them. This
 * mean has them all. */
static bool mean_by_release(js_policy_set *policies, size_t objective,
                            const js_study_request *request, double *mean, js_error *error) {
    js_source source = request->study->shared.workload.sources[0]; /* borrowed */
    source.scenario.conventions.measuring = JS_MEASURE_BY_RELEASE;
    bool ok = score(policies, &(js_workload){.sources = &source, .count = 1}, request, error);
    *mean = policies->count == request->study->runs ? 0 : INFINITY;
    for (size_t i = 0; i < policies->count; i++) {
        *mean += policies->scores[i].values[objective] / (double)policies->count;
    }
    return ok;
}

typedef struct {
    double mean;
    double margin; /* of a 95 % interval over the runs; NaN with one run */
    double median;
    double worst;
    double by_release;
    double cpu_seconds;
} method_result;

/* With one objective, a run's front is one policy, or empty if none was stable. */
static bool result_of(method_result *result, const js_study *study, size_t method, size_t objective,
                      const js_study_request *request, js_error *error) {
    size_t runs = study->config->runs;
    js_policy_set policies = {0};
    double squares = 0;
    double *values = js_allocate(runs, sizeof *values, error);
    bool ok = values != NULL;
    for (size_t i = 0; ok && i < runs; i++) {
        const js_study_run *run = js_study_run_of(study, method, i);
        double value = values[i] = js_unseen_score(run);
        result->worst = fmax(result->worst, value);
        result->mean += value / (double)runs;
        squares += value * value / (double)runs;
        result->cpu_seconds += run->sets.items[JS_SET_TRAINING].cpu_seconds / (double)runs;
        ok = js_policy_set_append(&policies, &run->front, 0, js_min_size(run->front.count, 1),
                                  error);
    }
    result->margin =
        runs > 1 && isfinite(result->mean)
            ? js_student_critical(runs - 1) *
                  sqrt(fmax(squares - result->mean * result->mean, 0) / (double)(runs - 1))
            : NAN;
    result->median = ok ? js_median(values, runs) : NAN;
    free(values);
    ok = ok && mean_by_release(&policies, objective, request, &result->by_release, error);
    js_policy_set_destroy(&policies);
    return ok;
}

static void add_row(js_table *table, const js_case *one, const js_study *study, size_t method,
                    method_result result, double scale) {
    js_table_add_text(table, "scenario", one->scenario);
    js_table_add_text(table, "objective", js_objective_name(one->objective));
    js_table_add_text(table, "method", study->config->methods[method].label);
    js_table_add_count(table, "runs", study->config->runs);
    js_table_add_number(table, "cpu_seconds", result.cpu_seconds);
    js_table_add_number(table, "score", result.mean * scale);
    js_table_add_number(table, "margin", result.margin * scale);
    js_table_add_number(table, "all_jobs", result.by_release * scale);
    js_table_add_number(table, "published", one->published);
    js_table_add_number(table, "gain_percent",
                        isfinite(result.mean) ? 100 * (1 - result.mean * scale / one->published)
                                              : NAN);
    js_table_add_text(table, "source", one->source);
    js_table_add_number(table, "median", result.median * scale);
    js_table_add_number(table, "worst", result.worst * scale);
    js_table_end_row(table);
}

bool js_published_add_rows(js_table *table, const js_case *one, const js_study *study,
                           const js_study_request *request, js_error *error) {
    js_policy_set check = {0};
    bool ok = js_policy_set_add_classic(&check, one->check, error) &&
              score(&check, &study->config->shared.workload, request, error);
    double own_value = ok ? check.scores->values[one->objective] : 0;
    js_policy_set_destroy(&check);
    ok = ok && ((own_value > 0 && isfinite(own_value)) ||
                JS_FAIL_INPUT(
                    error, "the check %s is unstable or scores 0 in %s, so no ratio can be taken",
                    one->check, one->scenario));
    for (size_t method = 0; ok && method < study->config->method_count; method++) {
        method_result result = {0};
        ok = result_of(&result, study, method, one->objective, request, error);
        add_row(table, one, study, method, result, one->check_value / own_value);
    }
    return ok;
}
