/* The policy that a plant uses now, which a trained front is compared with. */
#ifndef JS_TRAIN_BASELINE_H
#define JS_TRAIN_BASELINE_H

#include "format/json_keys.h"
#include "front/policy_set.h"

/* Appends it. The reference is a classic pair such as EDD:WQT, or as js_policy_file_read takes. */
bool js_baseline_read(js_policy_set *set, const char *reference, js_error *error);

/* The path of its file, or "" for a classic pair. */
js_path js_baseline_file(const char *reference);

/* For a js_path with a reference that works from any folder, or "". */
extern const js_key_type js_baseline_key;

#endif
