/* Objectives: what a run's completed jobs add up to. All are minimised. */
#ifndef JS_SIM_OBJECTIVE_H
#define JS_SIM_OBJECTIVE_H

#include "rule/decision.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t jobs;
    double weighted_tardiness;
    double max_tardiness;
    double flow_time;
    double makespan;
} js_tally;

/* Jobs are added in order of completion. */
static inline void js_tally_add(js_tally *tally, const js_operation *last, double completion) {
    double tardiness = (completion > last->due ? completion : last->due) - last->due;
    tally->jobs++;
    tally->weighted_tardiness += last->weight * tardiness;
    tally->max_tardiness = tardiness > tally->max_tardiness ? tardiness : tally->max_tardiness;
    tally->flow_time += completion - last->release;
    tally->makespan = completion;
}

typedef struct {
    const char *name;
    const char *meaning;
    double (*value)(const js_tally *tally);
} js_objective;

enum { JS_OBJECTIVE_COUNT = 3 };

extern const js_objective js_objectives[JS_OBJECTIVE_COUNT];

/* An unstable policy scores infinity on every objective. That survives averaging, and ranks it
 * behind every stable policy. */
typedef struct {
    double values[JS_OBJECTIVE_COUNT];
} js_score;

js_score js_score_of(const js_tally *tally);
js_score js_score_unstable(void);
bool js_score_is_stable(const js_score *score);

#endif
