/* One run of a study: a training, and its fronts scored on the instances that all runs share. */
#ifndef JS_STUDY_RUN_H
#define JS_STUDY_RUN_H

#include "eval/evaluator.h"
#include "front/policy_set.h"
#include "study/measures.h"
#include "study/study_config.h"
#include "train/train.h"

/* The instances that a final front is scored on. */
typedef enum { JS_SET_TRAINING, JS_SET_VALIDATION, JS_SET_TEST, JS_RUN_SET_COUNT } js_instance_set;

/* Owns all. Starts as {0}. */
typedef struct {
    js_policy_set front;     /* with its scores on the training set; empty if none was stable */
    js_measures sets;        /* of that front, for each js_instance_set; no points if unused */
    js_measures generations; /* of each generation's front, on the training set */
} js_study_run;

/* A run or an experiment that is at work. Steps count from when the study was last started. */
typedef struct {
    const char *case_name; /* or NULL */
    const char *label;     /* of the method, or NULL for an experiment */
    size_t number;         /* of the run or experiment, from 1 */
    size_t earlier;        /* steps of its kind that have begun before it */
    double done;           /* steps, with the finished shares of those at work */
    size_t pending;        /* steps that were left to do at the start */
} js_study_step;

typedef enum { JS_TRAINING, JS_SCORING } js_activity;

/* Its functions are optional, and are called on the caller's thread. */
typedef struct {
    const js_study_config *study;
    js_evaluator_settings evaluator; /* its seed is not used */
    /* Says which step the progress that follows is about. */
    void (*at_step)(void *context, js_study_step step, bool begins);
    void (*progress)(void *context, js_activity activity, double share);
    void *context;
    void (*warn)(void *context, const char *lines); /* after each run */
} js_study_request;

/* 0 when the study does not use the set. */
size_t js_set_replications(const js_study_config *study, js_instance_set set);

/* Scores policies on a set's scenarios, and adds their points to a list. */
bool js_study_score(const js_study_request *request, js_instance_set set, size_t first_replication,
                    const js_policy_set *policies, js_point_list *points, js_error *error);

/* All that making a run gives. Owns all. Starts as {0}. */
typedef struct {
    js_training training;
    js_evaluator_totals totals;
    js_measures generations;
    js_measures sets;
    js_text warnings;
} js_run_product;

/* A run takes three calls. Only the first and the last need its folder, which is at `path`. The
 * first gives the checkpoint to start from. Destroy that afterwards, also on failure. */
bool js_study_run_begin(js_checkpoint *checkpoint, const js_config *config, const char *path,
                        js_error *error);

/* Trains and measures. With a keeper it writes no file. Destroy the product in any case. */
bool js_study_run_make(js_run_product *product, const js_study_request *request,
                       const js_config *config, js_checkpoint *checkpoint,
                       const js_checkpoint_keeper *keeper, js_error *error);

bool js_study_run_save(const js_run_product *product, js_evaluator_settings running,
                       const js_config *config, const char *path, js_error *error);

void js_run_product_destroy(js_run_product *product);

/* Whether that was done to its end. */
bool js_study_run_is_saved(const char *path);

/* Destroy the run afterwards, also on failure. */
bool js_study_run_load(js_study_run *run, const js_study_config *study, const char *path,
                       js_error *error);
void js_study_run_destroy(js_study_run *run);

/* On the unseen instances, for a study with one objective. Infinity if no policy was stable. */
double js_unseen_score(const js_study_run *run);

#endif
