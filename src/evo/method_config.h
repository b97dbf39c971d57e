/* A method's own defaults and checks. Its row in train/methods.c names one of these. */
#ifndef JS_EVO_METHOD_CONFIG_H
#define JS_EVO_METHOD_CONFIG_H

#include "evo/method.h"

/* The parts that auto had in 0.1.0. */
enum { JS_FIRST_RELEASE_PARTS = (1 << JS_PART_SHORT_RUNS) - 1 };

typedef struct {
    const js_workload *workload;
    bool is_of_first_release; /* it was stored before there was routing, and keeps those defaults */
    /* Whether the config has these keys, whose values cannot tell. */
    bool gives_routing;
    bool gives_histories;
    bool gives_resample;
    bool gives_parts;
    bool chooses_first_population; /* and it is not just stored there */
} js_single_run;

/* In the order of their calls. Each leaves alone what the user has chosen. */
typedef struct js_method_config {
    /* Optional. Gives the settings of a stored run the values that mean the same today. */
    void (*upgrade)(js_train_settings *stored);
    /* Optional. `stored` is of a run of this method, whose folder is about to be used again. */
    void (*keep_earlier_defaults)(js_train_settings *settings, const js_train_settings *stored);
    /* Optional. Suits a single run to its workload. A study skips it, to compare like with like. */
    void (*adapt)(js_train_settings *settings, const js_single_run *run);
    /* The defaults that are the same for any workload. */
    void (*set_defaults)(js_train_settings *settings);
    js_leaves (*default_leaves)(js_rule_kind kind, const js_workload *workload);
    bool (*check)(const js_method *method, const js_train_settings *settings, js_error *error);
} js_method_config;

#endif
