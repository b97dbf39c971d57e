#include "sim/run/objective.h"

#include <math.h>
#include <string.h>

static double mean_weighted_tardiness(const js_tally *tally) {
    return tally->weighted_tardiness / (double)tally->jobs;
}

static double max_tardiness(const js_tally *tally) {
    return tally->max_tardiness;
}

static double mean_flow_time(const js_tally *tally) {
    return tally->flow_time / (double)tally->jobs;
}

static double mean_tardiness(const js_tally *tally) {
    return tally->tardiness / (double)tally->jobs;
}

static double tardy_share(const js_tally *tally) {
    return (double)tally->tardy_jobs / (double)tally->jobs;
}

static double max_flow_time(const js_tally *tally) {
    return tally->max_flow_time;
}

static double mean_weighted_flow_time(const js_tally *tally) {
    return tally->weighted_flow_time / (double)tally->jobs;
}

static double makespan(const js_tally *tally) {
    return tally->makespan;
}

static double setup_total(const js_tally *tally) {
    return tally->setup_time;
}

const js_objective js_objectives[] = {
    {"wt_mean", "mean weighted tardiness", mean_weighted_tardiness, true, true, false},
    {"t_max", "maximum tardiness", max_tardiness, false, false, false},
    {"f_mean", "mean flow time", mean_flow_time, true, false, false},
    {"t_mean", "mean tardiness", mean_tardiness, true, false, false},
    {"tardy_share", "share of jobs that are late, from 0 to 1", tardy_share, true, false, true},
    {"f_max", "maximum flow time", max_flow_time, false, false, false},
    {"wf_mean", "mean weighted flow time", mean_weighted_flow_time, true, true, false},
    {"makespan", "when the last measured job is complete", makespan, false, false, false},
    {"setup_total", "set-up time of all measured jobs", setup_total, false, false, true},
};

const char *js_objective_name(size_t objective) {
    return objective < JS_OBJECTIVE_COUNT ? js_objectives[objective].name : NULL;
}

size_t js_objective_find(const char *name) {
    size_t objective = 0;
    while (objective < JS_OBJECTIVE_COUNT && strcmp(name, js_objectives[objective].name) != 0) {
        objective++;
    }
    return objective;
}

bool js_objective_is_time(size_t objective) {
    return js_objectives[objective].value != tardy_share;
}

js_score js_score_of(const js_tally *tally) {
    js_score score;
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        /* Every measured job may have been cancelled. */
        score.values[i] = tally->jobs > 0 ? js_objectives[i].value(tally) : 0;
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

void js_score_project(const js_score *score, js_objective_set set, double *point) {
    JS_EACH_OBJECTIVE(i, set) {
        *point++ = score->values[i];
    }
}

js_score js_score_of_point(const double *point, js_objective_set set) {
    js_score score = isfinite(point[0]) ? (js_score){0} : js_score_unstable();
    JS_EACH_OBJECTIVE(i, set) {
        score.values[i] = *point++;
    }
    return score;
}
