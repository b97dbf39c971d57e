#include "study/gains.h"

#include "base/memory.h"
#include "front/front.h"
#include "front/score_points.h"
#include "study/factorial.h"

#include <math.h>

enum {
    RIVALS = 3,
    FURTHER_REPLICATIONS = 10,
    MOST_FINALISTS = 1 + JS_OBJECTIVE_COUNT * (1 + RIVALS),
};

static double mean_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
    }
    return sum / (double)count;
}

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
    js_gain g = {mean_of(values, count), mean_of(classic_values, count), NAN, NAN, NAN};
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
    size_t members[MOST_FINALISTS]; /* places in the comparison */
    js_policy policies[MOST_FINALISTS];
    size_t count;
    size_t replications;
    double *values; /* for each finalist, objective and replication */
} contest;

/* Returns its place among the finalists. */
static size_t enter(contest *c, size_t member) {
    size_t place = 0;
    while (place < c->count && c->members[place] != member) {
        place++;
    }
    c->members[place] = member;
    c->policies[place] = c->comparison->all.policies[member];
    c->count += place == c->count;
    return place;
}

static void enter_rivals(contest *c, size_t objective) {
    const js_policy_set *all = &c->comparison->all;
    size_t first = c->comparison->front_count;
    for (size_t i = first; i < all->count; i++) {
        double value = all->scores[i].values[objective];
        size_t ahead = 0;
        for (size_t other = first; other < all->count; other++) {
            double rival = all->scores[other].values[objective];
            ahead += rival < value || (rival == value && other < i);
        }
        if (ahead < RIVALS) {
            enter(c, i);
        }
    }
}

static double *values_of(const contest *c, size_t place, size_t objective) {
    return c->values + (place * JS_OBJECTIVE_COUNT + objective) * c->replications;
}

static bool play(contest *c, const js_validation *validation, js_error *error) {
    js_score scores[MOST_FINALISTS];
    for (size_t round = 0; round < c->replications; round++) {
        js_evaluation evaluation = {.policies = c->policies,
                                    .count = c->count,
                                    .first_replication = validation->replications + round,
                                    .replications = 1,
                                    .scores = scores};
        if (!js_evaluate(validation->evaluator, &evaluation, error)) {
            return false;
        }
        for (size_t i = 0; i < c->count * JS_OBJECTIVE_COUNT; i++) {
            size_t place = i / JS_OBJECTIVE_COUNT;
            size_t objective = i % JS_OBJECTIVE_COUNT;
            values_of(c, place, objective)[round] = scores[place].values[objective];
        }
    }
    return true;
}

static size_t best_rival(const contest *c, size_t objective) {
    size_t best = c->count;
    double least = INFINITY;
    for (size_t place = 0; place < c->count; place++) {
        double mean = mean_of(values_of(c, place, objective), c->replications);
        if (c->members[place] >= c->comparison->front_count && (best == c->count || mean < least)) {
            best = place;
            least = mean;
        }
    }
    return best;
}

static void judge(contest *c, size_t knee, size_t objective, js_objective_gains *gains) {
    size_t rival = best_rival(c, objective);
    const double *theirs = values_of(c, rival, objective);
    gains->classic = c->members[rival];
    gains->of_knee = js_gain_of(values_of(c, enter(c, knee), objective), theirs, c->replications);
    gains->of_specialist =
        js_gain_of(values_of(c, enter(c, gains->specialist), objective), theirs, c->replications);
}

bool js_measure_gains(js_gains *gains, const js_validation *validation, const js_policy_set *front,
                      js_error *error) {
    *gains = (js_gains){0};
    if (!js_front_choose(front, "knee", &gains->knee, error)) {
        return false;
    }
    contest c = {.comparison = &validation->comparison};
    enter(&c, gains->knee);
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        if (js_has_objective(front->objectives, k)) {
            gains->objectives[k].specialist = js_least_score(front->scores, front->count, k);
            enter(&c, gains->objectives[k].specialist);
            enter_rivals(&c, k);
        }
    }
    if (validation->basis == JS_NOT_VALIDATED) {
        return true;
    }
    bool varies = js_workload_varies(js_evaluator_workload(validation->evaluator));
    gains->replications = varies ? FURTHER_REPLICATIONS * validation->replications : 1;
    c.replications = gains->replications;
    c.values = js_array(c.count * JS_OBJECTIVE_COUNT * c.replications, sizeof *c.values);
    bool ok = c.values ? play(&c, validation, error) : js_out_of_memory(error);
    for (size_t k = 0; ok && k < JS_OBJECTIVE_COUNT; k++) {
        if (js_has_objective(front->objectives, k)) {
            judge(&c, gains->knee, k, &gains->objectives[k]);
        }
    }
    free(c.values);
    return ok;
}
