/* An exported policy, loaded again so that its own code makes the decisions. */
#ifndef JS_EXPORT_LOADED_POLICY_H
#define JS_EXPORT_LOADED_POLICY_H

#include "rule/interface.h"
#include "rule/rule.h"

typedef struct js_shipped js_shipped;

/* Whether it is a regular file that starts as ELF files do. */
bool js_is_object_file(const char *path);

/* Loading a shared object runs its code. */
js_shipped *js_shipped_open(const char *path, js_error *error);

/* For an export that is linked into this program. */
js_shipped *js_shipped_adopt(const struct jitshop_export *exported, js_error *error);

void js_shipped_destroy(js_shipped *shipped);

/* Its formulas, with `ready` set to its code. That also holds for copies, which so must not
 * outlive it. */
const js_policy *js_shipped_policy(const js_shipped *shipped);

const char *js_shipped_about(const js_shipped *shipped, js_about what);

#endif
