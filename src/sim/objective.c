#include "sim/objective.h"

#include <math.h>

static double mean_weighted_tardiness(const js_tally *tally) {
    return tally->weighted_tardiness / (double)tally->jobs;
}

static double max_tardiness(const js_tally *tally) {
    return tally->max_tardiness;
}

static double mean_flow_time(const js_tally *tally) {
    return tally->flow_time / (double)tally->jobs;
}

const js_objective js_objectives[] = {
    {"wt_mean", "mean weighted tardiness", mean_weighted_tardiness},
    {"t_max", "maximum tardiness", max_tardiness},
    {"f_mean", "mean flow time", mean_flow_time},
};

js_score js_score_of(const js_tally *tally) {
    js_score score;
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        score.values[i] = js_objectives[i].value(tally);
    }
    return score;
}

js_score js_score_unstable(void) {
    js_score score;
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        score.values[i] = INFINITY;
    }
    return score;
}

bool js_score_is_stable(const js_score *score) {
    return isfinite(score->values[0]);
}
