/* An exported policy, loaded again so that its own code makes the decisions. */
#ifndef JS_EXPORT_LOADED_POLICY_H
#define JS_EXPORT_LOADED_POLICY_H

#include "rule/interface.h"
#include "rule/rule.h"

typedef struct js_loaded_policy js_loaded_policy;

/* Loading a shared object runs its code. Later changes to the file have no effect. */
js_loaded_policy *js_loaded_policy_open(const char *path, js_error *error);

/* For an export that is linked into this program. */
js_loaded_policy *js_loaded_policy_adopt(const struct jitshop_export *exported, js_error *error);

void js_loaded_policy_destroy(js_loaded_policy *loaded);

/* Its formulas, with `ready` set to its code. That also holds for copies, which so must not
 * outlive it. */
const js_policy *js_loaded_policy_rules(const js_loaded_policy *loaded);

const char *js_loaded_policy_about(const js_loaded_policy *loaded, js_about what);

#endif
