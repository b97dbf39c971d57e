/* Racing scores offspring, and gives up early on the poor ones. A child starts with its parent's
 * scores. It meets the sources that matter most for its weights first, and each result replaces the
 * parent's. After each stage, those that are furthest behind the archive drop out. */
#ifndef JS_EVO_AUTO_RACE_H
#define JS_EVO_AUTO_RACE_H

#include "evo/auto/archive.h"

typedef struct {
    js_member member;        /* its score is an estimate unless it has finished */
    const js_member *parent; /* or NULL, and then it meets every source */
    js_rule_kind changed;
    js_vector weights;
    bool finished;
} js_offspring;

typedef struct {
    js_evaluator *evaluator;
    size_t first_replication;
    size_t replications;
    const js_archive *archive;
    bool has_stages; /* without, all finish */
} js_race_settings;

/* Takes at most JS_OFFSPRING_COUNT children, and gives each its scores by source. */
bool js_race(js_offspring *offspring, size_t count, const js_race_settings *race_settings,
             js_error *error);

#endif
