/* A trained front beside the classic policies, on jobs that it has not seen if there are any. */
#ifndef JS_STUDY_VALIDATION_H
#define JS_STUDY_VALIDATION_H

#include "model_check/model_check.h"
#include "study/gains.h"
#include "train/config.h"

typedef enum {
    JS_NOT_VALIDATED, /* the comparison is the front alone, with its training scores */
    JS_ON_UNSEEN_INSTANCES,
    JS_ON_HELD_BACK_JOBS,
    JS_ON_TRAINING_JOBS,
} js_validation_basis;

js_validation_basis js_validation_basis_of(const js_config *config);

size_t js_held_back_job_count(const js_config *config);

/* It borrows from the config, and must not be moved. Starts as {0}. */
typedef struct {
    js_validation_basis basis;
    size_t replications;
    js_comparison comparison;
    js_gains gains;
    const char *baseline;    /* the config's */
    js_evaluator *evaluator; /* of the jobs that it was made on; NULL if there were none */
    js_workload held_back;
    js_model_check model; /* of the first file with bookings, if there is one and time for it */
    bool races;           /* as js_comparison_race does */
    bool lacks_time;      /* so it is not validated after all */
} js_validation;

/* Optional, before there is a front: scores the classic policies on the first replication, and
 * makes js_validate race them. That is most of the work, and its time cannot be foreseen. It gives
 * up if it would take over half the time that the settings' stop has left. */
bool js_validation_begin_race(js_validation *validation, const js_config *config,
                              js_evaluator_settings settings, js_error *error);

/* Uses the config's validation_replications and seed. When the time is up, it falls back on the
 * training scores. Destroy it afterwards, also on failure. */
bool js_validate(js_validation *validation, const js_policy_set *front, const js_config *config,
                 js_evaluator_settings settings, js_error *error);

/* About how many operations js_validate simulates after js_validation_begin_race. */
double js_operations_to_conclude(const js_config *config);

void js_validation_destroy(js_validation *validation);

#endif
