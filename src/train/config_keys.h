/* A config's fields, and their keys in the three groups that a study tells apart. */
#ifndef JS_TRAIN_CONFIG_KEYS_H
#define JS_TRAIN_CONFIG_KEYS_H

#include "evo/method.h"
#include "format/json_keys.h"
#include "problem/job_file/read_options.h"
#include "problem/workload/workload.h"

enum { JS_CONFIG_FORMAT = 1 };

/* Owns its workload. */
typedef struct {
    size_t format;
    js_train_settings train;
    size_t instance_seed;
    js_workload workload; /* scenarios or instances; setting either replaces both */
    js_run_limits limits; /* for every scenario, where not JS_LIMIT_UNSET */
    size_t validation_replications;
    js_path baseline;
    js_read_options reading;     /* for the instances, which are read when the config is finished */
    double holdout;              /* percent */
    uint64_t given_method_keys;  /* a bit for each of js_method_keys */
    uint64_t chosen_method_keys; /* not counting a stored config's, since that has them all */
    bool is_of_first_release; /* it was stored before there was routing, and keeps those defaults */
    size_t stored_method;     /* JS_COUNT_UNSET unless it was read from a run */
} js_config;

extern const js_keys js_file_keys;    /* of a js_config: about the file itself */
extern const js_keys js_problem_keys; /* of a js_config: what all methods of a study share */
extern const js_keys js_method_keys;  /* of a js_train_settings: how to search */

extern const js_key_scope js_method_key_scopes[]; /* of each of those */

/* As js_keys_describe, with each key's scope. */
void js_method_keys_describe(const js_train_settings *defaults, js_text *text);

/* Both read into a js_workload, and replace what it held. The key for instances must have a name
 * that ends in "instances", and excludes the like-named key that ends in "scenarios". */
extern const js_key_type js_scenarios_key;
extern const js_key_type js_instances_key;

#endif
