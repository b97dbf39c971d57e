/* The keys of a config, in the three groups that a study tells apart. For use inside io only. */
#ifndef JS_IO_CONFIG_KEYS_H
#define JS_IO_CONFIG_KEYS_H

#include "io/keys.h"

enum { JS_CONFIG_FORMAT = 1 };

extern const js_keys js_file_keys;    /* of a js_config: about the file itself */
extern const js_keys js_problem_keys; /* of a js_config: what all methods of a study share */
extern const js_keys js_method_keys;  /* of a js_train_settings: how to search */

/* Both read into a js_workload, and replace what it held. The key for instances must have a name
 * that ends in "instances", and excludes the like-named key that ends in "scenarios". */
extern const js_key_type js_scenarios_key;
extern const js_key_type js_instances_key;

const char *js_method_name(size_t index);

#endif
