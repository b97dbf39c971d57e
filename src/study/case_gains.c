#include "study/case_gains.h"

#include "base/memory.h"
#include "base/sample.h"
#include "front/front_file.h"
#include "front/score_points.h"
#include "study/ranking.h"
#include "study/wilcoxon.h"

#include <math.h>

static size_t first_compared(const js_case_gains *v) {
    return v->against ? 0 : 1;
}

size_t js_verdict_count(const js_case_gains *all, const js_study_config *config) {
    return config->method_count - first_compared(all);
}

static js_path other_front(const js_case_gains *v, const js_case *one, const char *label,
                           size_t run) {
    return js_path_format("%s/%s/methods/%s/run-%zu/front.json", v->against, js_case_name(one).text,
                          label, run + 1);
}

bool js_case_gains_check(const js_case_gains *all, const js_study_config *config,
                         const js_case *one, js_error *error) {
    for (size_t i = 0; all->against && i < config->method_count * config->runs; i++) {
        js_path path =
            other_front(all, one, config->methods[i / config->runs].label, i % config->runs);
        if (!js_file_exists(path.text)) {
            return JS_FAIL_INPUT(error,
                                 "--against: there is no %s; that study needs the same cases, "
                                 "labels and runs",
                                 path.text);
        }
    }
    return true;
}

/* Its front is scored here, so that both builds meet the same jobs. */
static bool score_other_build(double *mean, const js_case_gains *v, const js_case *one,
                              const char *label, const js_study_request *request, js_error *error) {
    size_t runs = request->study->runs;
    bool ok = true;
    *mean = 0;
    for (size_t run = 0; ok && run < runs; run++) {
        js_policy_set front = {0};
        js_point_list points = js_score_list(JS_BIT(one->objective));
        ok = js_front_read(&front, other_front(v, one, label, run).text, error) &&
             js_study_score(request, JS_SET_VALIDATION, 0, &front, &points, error);
        *mean += ok ? js_point(js_points_of(&points), 0)[0] / (double)runs : 0;
        js_point_list_destroy(&points);
        js_policy_set_destroy(&front);
    }
    return ok;
}

static double mean_score(const js_study *study, size_t method) {
    double mean = 0;
    for (size_t run = 0; run < study->config->runs; run++) {
        mean += js_unseen_score(js_study_run_of(study, method, run)) / (double)study->config->runs;
    }
    return mean;
}

/* In percent of the greater, so that a loss weighs as much as the same gain. */
static double gain_of(double score, double rival) {
    if (score == rival) {
        return 0;
    }
    return copysign(100 * (1 - fmin(score, rival) / fmax(score, rival)), rival - score);
}

bool js_case_gains_add(js_case_gains *all, const js_case *one, const js_study *study,
                       const js_study_request *request, js_error *error) {
    js_table *table = &all->cases;
    for (size_t i = first_compared(all); i < study->config->method_count; i++) {
        const char *label = study->config->methods[i].label;
        double score = mean_score(study, i);
        double rival = mean_score(study, 0);
        if (all->against && !score_other_build(&rival, all, one, label, request, error)) {
            return false;
        }
        if (!JS_RESERVE(all->percents, all->capacity, table->row_count + 1)) {
            return js_out_of_memory(error);
        }
        all->percents[table->row_count] = gain_of(score, rival);
        js_table_add_text(table, "scenario", one->scenario);
        js_table_add_text(table, "objective", js_objective_name(one->objective));
        js_table_add_text(table, "method", label);
        js_table_add_number(table, "score", score);
        js_table_add_number(table, "rival_score", rival);
        js_table_add_number(table, "gain_percent", gain_of(score, rival));
        js_table_end_row(table);
    }
    return true;
}

static bool add_verdict(js_table *table, double *gains, size_t count, js_error *error) {
    const double none[JS_MOST_CASES] = {0};
    js_wilcoxon test;
    if (!js_wilcoxon_test(gains, none, count, &test, error)) {
        return false;
    }
    size_t wins = 0;
    size_t losses = 0;
    for (size_t i = 0; i < count; i++) {
        wins += gains[i] > 0;
        losses += gains[i] < 0;
    }
    const char *winner = test.a_is_greater ? "better" : "worse";
    js_table_add_count(table, "cases", count);
    js_table_add_count(table, "wins", wins);
    js_table_add_count(table, "losses", losses);
    js_table_add_number(table, "median_gain_percent", js_median(gains, count));
    js_table_add_number(table, "p", test.p);
    js_table_add_text(table, "verdict", test.p < JS_SIGNIFICANCE ? winner : "undecided");
    js_table_end_row(table);
    return true;
}

bool js_verdict_table(const js_case_gains *all, const js_study_config *config, js_table *table,
                      js_error *error) {
    size_t compared = js_verdict_count(all, config);
    size_t count = all->cases.row_count / js_max_size(compared, 1);
    bool ok = true;
    for (size_t i = 0; ok && i < compared; i++) {
        double gains[JS_MOST_CASES];
        for (size_t one = 0; one < count; one++) {
            gains[one] = all->percents[one * compared + i];
        }
        js_table_add_text(table, "method", config->methods[first_compared(all) + i].label);
        js_table_add_text(table, "rival", all->against ? all->against : config->methods[0].label);
        ok = add_verdict(table, gains, count, error);
    }
    return ok;
}

void js_case_gains_destroy(js_case_gains *all) {
    js_table_destroy(&all->cases);
    free(all->percents);
}
