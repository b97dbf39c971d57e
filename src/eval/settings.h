/* How an evaluator runs. Only the seed and the rollouts change a score. */
#ifndef JS_EVAL_SETTINGS_H
#define JS_EVAL_SETTINGS_H

#include "base/stop.h"
#include "rollout/settings.h"
#include "rule/compiler.h"

typedef struct js_workers js_workers; /* workers.h */

typedef struct {
    js_engine engine;
    size_t threads;
    uint64_t seed;
    js_stop stop;                 /* evaluations then fail as soon as they can */
    js_workers *workers;          /* optional; borrowed */
    js_rollout_settings rollouts; /* not with workers */
} js_evaluator_settings;

#endif
