#include "study/gains.h"

#include "base/memory.h"
#include "front/front.h"
#include "front/score_points.h"
#include "problem/scenario/fit_distribution.h"
#include "study/factorial.h"

#include <math.h>

enum {
    BEST_CLASSICS = 3,
    FURTHER_REPLICATIONS = 10,
    MOST_LISTED = 1 + JS_OBJECTIVE_COUNT * (1 + BEST_CLASSICS),
};

static double critical_t(size_t freedom) {
    double low = 0;
    double high = 16;
    for (int step = 0; step < 50; step++) {
        double middle = (low + high) / 2;
        *(js_student_two_sided(middle, freedom) > 0.05 ? &low : &high) = middle;
    }
    return high;
}

js_gain js_gain_of(const double *values, const double *classic_values, size_t count) {
    js_gain g = {js_sample_mean(values, count), js_sample_mean(classic_values, count), NAN, NAN,
                 NAN};
    if (isinf(g.value) || isinf(g.classic_value) || g.classic_value == 0) {
        return g;
    }
    double ratio = g.value / g.classic_value;
    g.gain = 1 - ratio;
    if (count < 2) {
        return g;
    }
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double residual = values[i] - ratio * classic_values[i];
        squares += residual * residual;
    }
    double margin =
        critical_t(count - 1) * sqrt(squares / (double)(count * (count - 1))) / g.classic_value;
    g.low = g.gain - margin;
    g.high = g.gain + margin;
    return g;
}

typedef struct {
    const js_comparison *comparison;
    size_t members[MOST_LISTED]; /* places in the comparison */
    js_policy policies[MOST_LISTED];
    size_t count;
    size_t replications;
    double *values; /* for each listed policy, objective and replication */
} shortlist;

/* Returns its place in the list. */
static size_t add_policy(shortlist *list, size_t member) {
    size_t place = 0;
    while (place < list->count && list->members[place] != member) {
        place++;
    }
    list->members[place] = member;
    list->policies[place] = list->comparison->all.policies[member];
    list->count += place == list->count;
    return place;
}

static void add_best_classics(shortlist *list, size_t objective) {
    const js_policy_set *all = &list->comparison->all;
    size_t first = list->comparison->front_count;
    for (size_t i = first; i < all->count; i++) {
        if (js_benchmarks_ahead(list->comparison, i, objective) < BEST_CLASSICS) {
            add_policy(list, i);
        }
    }
}

static double *values_of(const shortlist *list, size_t place, size_t objective) {
    return list->values + (place * JS_OBJECTIVE_COUNT + objective) * list->replications;
}

static bool score_all(shortlist *list, const js_validation *validation, js_error *error) {
    js_score scores[MOST_LISTED];
    for (size_t replication = 0; replication < list->replications; replication++) {
        js_evaluation evaluation = {.policies = list->policies,
                                    .count = list->count,
                                    .first_replication = validation->replications + replication,
                                    .replications = 1,
                                    .scores = scores};
        if (!js_evaluate(validation->evaluator, &evaluation, error)) {
            return false;
        }
        for (size_t i = 0; i < list->count * JS_OBJECTIVE_COUNT; i++) {
            size_t place = i / JS_OBJECTIVE_COUNT;
            size_t objective = i % JS_OBJECTIVE_COUNT;
            values_of(list, place, objective)[replication] = scores[place].values[objective];
        }
    }
    return true;
}

static size_t best_classic(const shortlist *list, size_t objective) {
    size_t best = list->count;
    double least = INFINITY;
    for (size_t place = 0; place < list->count; place++) {
        double mean = js_sample_mean(values_of(list, place, objective), list->replications);
        if (list->members[place] >= list->comparison->front_count &&
            (best == list->count || mean < least)) {
            best = place;
            least = mean;
        }
    }
    return best;
}

static void find_gains(shortlist *list, size_t knee, size_t objective, js_objective_gains *gains) {
    size_t classic = best_classic(list, objective);
    const double *theirs = values_of(list, classic, objective);
    gains->classic = list->members[classic];
    gains->of_knee =
        js_gain_of(values_of(list, add_policy(list, knee), objective), theirs, list->replications);
    gains->of_specialist =
        js_gain_of(values_of(list, add_policy(list, gains->specialist), objective), theirs,
                   list->replications);
}

bool js_measure_gains(js_gains *gains, const js_validation *validation, const js_policy_set *front,
                      js_error *error) {
    *gains = (js_gains){0};
    if (!js_front_choose(front, "knee", &gains->knee, error)) {
        return false;
    }
    shortlist list = {.comparison = &validation->comparison};
    add_policy(&list, gains->knee);
    JS_EACH_OBJECTIVE(k, front->objectives) {
        gains->objectives[k].specialist = js_least_score(front->scores, front->count, k);
        add_policy(&list, gains->objectives[k].specialist);
        add_best_classics(&list, k);
    }
    if (validation->basis == JS_NOT_VALIDATED) {
        return true;
    }
    bool varies = js_workload_varies(js_evaluator_workload(validation->evaluator));
    gains->replications = varies ? FURTHER_REPLICATIONS * validation->replications : 1;
    list.replications = gains->replications;
    list.values =
        js_array(list.count * JS_OBJECTIVE_COUNT * list.replications, sizeof *list.values);
    bool ok = list.values ? score_all(&list, validation, error) : js_out_of_memory(error);
    JS_EACH_OBJECTIVE(k, ok ? front->objectives : 0) {
        find_gains(&list, gains->knee, k, &gains->objectives[k]);
    }
    free(list.values);
    return ok;
}

double js_operations_to_conclude(const js_config *config, bool with_report) {
    enum { USUAL_FRONT = 50 };
    const double long_queues = 2; /* which most classic policies leave, and which take time */
    const js_workload *workload = &config->workload;
    js_rule_range range = js_workload_rule_range(workload);
    double classics = long_queues * (double)(js_named_rules_of(JS_JSR, range).count *
                                             js_named_rules_of(JS_MAR, range).count);
    double objectives = (double)js_objective_count(config->train.objectives);
    double replications = (double)config->validation_replications;
    double operations = 0;
    for (size_t i = 0; replications > 0 && i < workload->count; i++) {
        const js_source *source = &workload->sources[i];
        double runs = USUAL_FRONT;
        if (js_source_varies(source)) {
            /* About half of the best for one objective are also among the best for another. */
            double survivors = (double)JS_RACE_SURVIVORS * (objectives + 1) / 2;
            double shortlisted = with_report ? objectives * (double)(1 + BEST_CLASSICS) : 0;
            runs += (replications - 1) * (runs + survivors) +
                    (double)FURTHER_REPLICATIONS * replications * shortlisted;
        }
        operations += config->holdout > 0
                          ? runs * (double)source->instance->whole->operation_count +
                                classics * js_source_operations(source)
                          : runs * js_source_operations(source);
    }
    return operations;
}
