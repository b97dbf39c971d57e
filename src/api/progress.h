/* Passes progress on to the caller's function, which runs with the caller's own locale and traps.
 */
#ifndef JS_API_PROGRESS_H
#define JS_API_PROGRESS_H

#include "base/host_settings.h"
#include "jitshop/evaluator.h"
#include "jitshop/planning.h"
#include "jitshop/training.h"
#include "plan/plan.h"
#include "train/train.h"

typedef struct {
    js_host_settings *host; /* those that the public function has set aside */
    void *context;          /* the caller's */
    union {
        void (*on_evaluation)(double share_done, void *context);
        jitshop_plan_progress_fn *on_planning;
        jitshop_progress_fn *on_training;
    };
    const js_train_settings *settings; /* these two are for training */
    bool is_stopped;                   /* by the caller's function */
} js_progress_relay;

/* The context of each is a js_progress_relay. */
void js_relay_evaluation(void *context, double share);
bool js_relay_planning(const js_plan_progress *progress, void *context);
bool js_relay_training(void *context, const js_training *so_far, js_error *error);

#endif
