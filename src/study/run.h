/* One run of a study: a training, and its fronts scored on the instances that all runs share. */
#ifndef JS_STUDY_RUN_H
#define JS_STUDY_RUN_H

#include "eval/evaluator.h"
#include "front/policy_set.h"
#include "study/measures.h"
#include "study/study_config.h"

/* The instances that a final front is scored on. */
typedef enum { JS_SET_TRAINING, JS_SET_VALIDATION, JS_SET_TEST, JS_RUN_SET_COUNT } js_instance_set;

/* Owns all. Starts as {0}. */
typedef struct {
    js_policy_set front;     /* with its scores on the training set; empty if none was stable */
    js_measures sets;        /* of that front, for each js_instance_set; no points if unused */
    js_measures generations; /* of each generation's front, on the training set */
} js_study_run;

/* The run or experiment that is about to begin. */
typedef struct {
    const char *label; /* of the method, or NULL for an experiment */
    size_t number;     /* of the run or experiment, from 1 */
    size_t done;       /* steps of its kind that are done since the study was last started */
    size_t pending;    /* steps of its kind that were left to do then */
} js_study_step;

typedef struct {
    const js_study_config *study;
    js_evaluator_settings evaluator; /* its seed is not used */
    /* Both are optional. `share` is how far the activity has come. */
    void (*begin)(void *context, js_study_step step);
    void (*progress)(void *context, const char *activity, double share);
    void *context;
    void (*warn)(void *context, const char *lines); /* optional; after each run */
} js_study_request;

/* 0 when the study does not use the set. */
size_t js_set_replications(const js_study_config *study, js_instance_set set);

/* Scores policies on a set's scenarios, and adds their points to a list. */
bool js_study_score(const js_study_request *request, js_instance_set set, size_t first_replication,
                    const js_policy_set *policies, js_point_list *points, js_error *error);

/* Trains, measures, and saves all in the folder at `path`. */
bool js_study_run_make(const js_study_request *request, const js_config *config, const char *path,
                       js_error *error);

/* Whether that was done to its end. */
bool js_study_run_is_saved(const char *path);

/* Destroy the run afterwards, also on failure. */
bool js_study_run_load(js_study_run *run, const js_study_config *study, const char *path,
                       js_error *error);
void js_study_run_destroy(js_study_run *run);

/* On the unseen instances, for a study with one objective. Infinity if no policy was stable. */
double js_unseen_score(const js_study_run *run);

#endif
