/* What a run has found so far: its front, and a report on each generation. */
#ifndef JS_TRAIN_TRAINING_H
#define JS_TRAIN_TRAINING_H

#include "base/serialiser.h"
#include "evo/settings.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"
#include "rule/terminal.h"

typedef struct {
    size_t generation;  /* from 1 */
    size_t evaluations; /* so far, counted also when a cache answered */
    js_score best;      /* of each objective, over the front */
    size_t front_size;
    size_t unstable;
    double mean_nodes[JS_RULE_KIND_COUNT];
    double terminal_use[JS_TERMINAL_COUNT]; /* the share of its policies that read each */
    double seconds;                         /* so far */
    double cpu_seconds;                     /* so far, over all threads and ranks */
} js_generation_report;

/* Owns its front and history. */
typedef struct {
    /* The best policies that met the last generation's instances. Empty if none was stable. */
    js_policy_set front;
    size_t front_replication; /* the first of those instances */
    js_generation_report *history;
    size_t generations;
    size_t history_capacity;
    double reserved_seconds; /* of the clock's limit, for what follows the run */
    double reserved_cpu_seconds;
    js_score steady_best;      /* so far, on instances that stay the same, so that it never rises */
    bool was_stopped;          /* within a generation */
    bool has_met_one_instance; /* the front, in a single simulation of each member */
    bool lacks_selection;      /* a stop came before the end of the finals or the selection */
} js_training;

/* Says in the front what it was trained on. */
bool js_training_finish(js_training *training, const js_workload *workload, js_error *error);

/* Fails if the front is empty. */
bool js_training_check_front(const js_training *training, js_error *error);

void js_training_serialise(js_serialiser *io, js_training *training);
void js_training_destroy(js_training *training);

#endif
