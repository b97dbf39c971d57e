/* The generation loop: propose, evaluate, rank, breed. */
#ifndef JS_EVO_TRAIN_H
#define JS_EVO_TRAIN_H

#include "eval/evaluator.h"
#include "eval/policy_set.h"
#include "evo/settings.h"

/* Training takes its replications from here up. Those below are never trained on, whatever the
 * seed, which keeps them for testing. */
enum { JS_FIRST_TRAINING_REPLICATION = 1000000 };

typedef struct {
    size_t generation;  /* from 1 */
    size_t evaluations; /* so far, counted also when a cache answered */
    js_score best;      /* of each objective, over the front */
    size_t front_size;
    size_t unstable;
    double mean_nodes[JS_RULE_KIND_COUNT];
    double seconds; /* so far */
} js_generation_report;

/* Owns its front and history. */
typedef struct {
    /* The best policies that met the last generation's instances. Empty if none was stable. */
    js_policy_set front;
    size_t front_replication; /* the first of those instances */
    js_generation_report *history;
    size_t generations;
    size_t history_capacity;
} js_training;

typedef struct {
    void (*report)(void *context, const js_generation_report *report); /* may be NULL */
    void *context;
} js_train_observer;

size_t js_evaluations_per_generation(const js_train_settings *settings);

/* The generations that both limits allow. A budget is never overspent, so this may be 0. */
size_t js_planned_generations(const js_train_settings *settings);

/* Destroy `training` afterwards, also on failure. */
bool js_train(js_training *training, const js_train_settings *settings, js_evaluator *evaluator,
              js_train_observer observer, js_error *error);
void js_training_destroy(js_training *training);

#endif
