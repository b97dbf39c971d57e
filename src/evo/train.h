/* The generation loop: propose, evaluate, rank, breed. */
#ifndef JS_EVO_TRAIN_H
#define JS_EVO_TRAIN_H

#include "eval/evaluator.h"
#include "evo/population.h"
#include "rule/terminal.h"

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
    double terminal_use[JS_TERMINAL_COUNT]; /* the share of its policies that read each */
    double seconds;                         /* so far */
    double cpu_seconds;                     /* so far, of the whole process */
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
    /* Called after each generation, unless it is NULL. A failure ends the run. */
    bool (*report)(void *context, const js_training *so_far, js_error *error);
    void *context;
} js_train_observer;

/* The policies that one generation tries. */
size_t js_evaluations_per_generation(const js_train_settings *settings);

#define JS_UNTIL_TIME_IS_UP SIZE_MAX

/* The generations that `generations` and `evaluations` allow, or JS_UNTIL_TIME_IS_UP when neither
 * is set. A budget of evaluations is never overspent, so this may be 0. */
size_t js_planned_generations(const js_train_settings *settings);

/* How far a run with at least one generation has come by its nearest limit. At 1 it ends. */
double js_training_share_done(const js_training *training, const js_train_settings *settings);

/* Destroy `training` afterwards, also on failure. */
bool js_train(js_training *training, const js_train_settings *settings, js_evaluator *evaluator,
              js_train_observer observer, js_error *error);
void js_training_destroy(js_training *training);

/* The same run one generation at a time, for a caller that saves it in between. It borrows its
 * arguments. Destroy `training` afterwards, also on failure. */
typedef struct js_trainer js_trainer;

js_trainer *js_trainer_create(js_training *training, const js_train_settings *settings,
                              js_evaluator *evaluator, js_error *error);
bool js_trainer_is_done(const js_trainer *trainer);
bool js_trainer_advance(js_trainer *trainer, js_error *error);
void js_trainer_destroy(js_trainer *trainer);

/* Says in the front what it was trained on. */
bool js_training_finish(js_training *training, const js_workload *workload, js_error *error);

/* All that the next generation depends on, after at least one. A reader's trainer has just been
 * created. The state starts with what js_training_transfer covers. */
void js_trainer_transfer(js_wire *wire, js_trainer *trainer);
void js_training_transfer(js_wire *wire, js_training *training);

/* Fails if the front is empty. */
bool js_training_check_front(const js_training *training, js_error *error);

#endif
