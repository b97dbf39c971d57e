/* Scores a wave of children, and gives up early on those that will not make it. A child starts with
 * its parent's scores. It meets the sources that matter most for its aim first, and each result
 * replaces the parent's. After each lap, those that trail the elite most drop out. */
#ifndef JS_EVO_AUTO_RACE_H
#define JS_EVO_AUTO_RACE_H

#include "evo/auto/archive.h"

typedef struct {
    js_member member;        /* its score is an estimate unless it has finished */
    const js_member *parent; /* or NULL, and then it runs the whole way */
    js_rule_kind changed;
    js_vector aim;
    bool finished;
} js_runner;

typedef struct {
    js_evaluator *evaluator;
    size_t first_replication;
    size_t replications;
    const js_elite *elite;
    bool has_laps; /* without, all finish */
} js_course;

/* Takes at most JS_WAVE_SIZE runners, and gives each its scores by source. */
bool js_race(js_runner *runners, size_t count, const js_course *course, js_error *error);

#endif
