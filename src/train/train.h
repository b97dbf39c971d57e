/* The run loop, which the command line, the library and studies all use. */
#ifndef JS_TRAIN_TRAIN_H
#define JS_TRAIN_TRAIN_H

#include "eval/evaluator.h"
#include "train/budget.h"
#include "train/checkpoint.h"

/* Takes a run's checkpoints in place of its file. */
typedef struct {
    bool (*wants_one)(void *context); /* it gets the last generation's in any case */
    bool (*take)(void *context, js_checkpoint *checkpoint, bool is_last, js_error *error);
    void *context;
} js_checkpoint_keeper;

typedef struct {
    const js_train_settings *settings;
    js_evaluator *evaluator;
    /* Optional. The run carries on from it, and saves it as it goes. Afterwards it has the totals
     * of the whole run. */
    js_checkpoint *checkpoint;
    const js_checkpoint_keeper *keeper; /* optional */
    /* Optional. It is called after each generation, before any saving, and once more if the time is
     * up within one. A failure ends the run. */
    bool (*on_generation)(void *context, const js_training *so_far, js_error *error);
    void *context;
    /* If the caller's own work has to come out of the limit on the clock: the time it has spent,
     * and about how many operations it will simulate afterwards. The run still gets half of what is
     * left. */
    double seconds_spent;
    double operations_to_follow;
    bool wants_steady_best; /* with resampling, that takes simulations of its own */
} js_train_request;

/* It keeps the settings' time limits, and any deadline of the evaluator's stop. An interrupt fails
 * with JS_ERROR_STOPPED, but leaves a front too. After a failure `training` has the generations so
 * far. Destroy it afterwards in any case. */
bool js_train(js_training *training, const js_train_request *request, js_error *error);

/* The same for a whole config, on an evaluator of its own. That and the config's settings take
 * their places in the request. */
bool js_train_config(js_training *training, const js_config *config, js_evaluator_settings running,
                     js_train_request request, js_error *error);

#endif
