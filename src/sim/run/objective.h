/* Objectives: what a run's completed jobs add up to. All are minimised. */
#ifndef JS_SIM_RUN_OBJECTIVE_H
#define JS_SIM_RUN_OBJECTIVE_H

#include "rule/decision.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t jobs;
    double weighted_tardiness;
    double max_tardiness;
    double flow_time;
    double makespan;
    double tardiness;
    double max_flow_time;
    double weighted_flow_time;
    size_t tardy_jobs;
    double setup_time;
} js_tally;

static inline void js_tally_add(js_tally *tally, const js_operation *last, double completion) {
    double tardiness = (completion > last->due ? completion : last->due) - last->due;
    double flow_time = completion - last->release;
    tally->jobs++;
    tally->weighted_tardiness += last->weight * tardiness;
    tally->max_tardiness = tardiness > tally->max_tardiness ? tardiness : tally->max_tardiness;
    tally->flow_time += flow_time;
    tally->makespan = completion > tally->makespan ? completion : tally->makespan;
    tally->tardiness += tardiness;
    tally->max_flow_time = flow_time > tally->max_flow_time ? flow_time : tally->max_flow_time;
    tally->weighted_flow_time += last->weight * flow_time;
    tally->tardy_jobs += tardiness > 0;
}

typedef struct {
    const char *name;
    const char *meaning;
    double (*value)(const js_tally *tally);
    bool is_mean; /* over the jobs */
    bool is_weighted;
    bool ignores_waiting; /* so a policy may gain by abandoning jobs */
} js_objective;

enum { JS_OBJECTIVE_COUNT = 9, JS_MAX_CHOSEN_OBJECTIVES = 5 };

extern const js_objective js_objectives[JS_OBJECTIVE_COUNT];

/* A choice of objectives: a bit for each row of js_objectives. */
typedef uint64_t js_objective_set;

enum { JS_PAPER_OBJECTIVES = 7 }; /* the first three */

static inline bool js_has_objective(js_objective_set set, size_t objective) {
    return set >> objective & 1;
}

/* The set's first row from `row` on, or JS_OBJECTIVE_COUNT. */
static inline size_t js_next_objective(js_objective_set set, size_t row) {
    return row + (size_t)__builtin_ctzll((set | (js_objective_set)1 << JS_OBJECTIVE_COUNT) >> row);
}

#define JS_EACH_OBJECTIVE(row, set)                                                                \
    for (size_t row = js_next_objective(set, 0); (row) < JS_OBJECTIVE_COUNT;                       \
         (row) = js_next_objective(set, (row) + 1))

static inline size_t js_objective_count(js_objective_set set) {
    return (size_t)__builtin_popcountll(set);
}

/* NULL past the last. */
const char *js_objective_name(size_t objective);

/* The row with this name, or JS_OBJECTIVE_COUNT. */
size_t js_objective_find(const char *name);

/* The set of that one, or of none. */
static inline js_objective_set js_objective_named(const char *name) {
    size_t row = js_objective_find(name);
    return row < JS_OBJECTIVE_COUNT ? (js_objective_set)1 << row : 0;
}

/* All but the share of late jobs are in the jobs' unit of time. */
bool js_objective_is_time(size_t objective);

/* A value for every objective, chosen or not. An unstable policy scores infinity on every
 * objective. That survives averaging, and ranks it behind every stable policy. */
typedef struct {
    double values[JS_OBJECTIVE_COUNT];
} js_score;

js_score js_score_of(const js_tally *tally);
js_score js_score_unstable(void);
bool js_score_is_stable(const js_score *score);

/* Copies the chosen values to `point`, in the table's order. */
void js_score_project(const js_score *score, js_objective_set set, double *point);

/* The other way. The objectives outside the set are 0, unless the point is unstable. */
js_score js_score_of_point(const double *point, js_objective_set set);

#endif
