/* Writes a policy as an export, with a header beside it. */
#ifndef JS_FRONT_POLICY_EXPORT_H
#define JS_FRONT_POLICY_EXPORT_H

#include "base/file.h"
#include "front/policy_set.h"
#include "rule/compiler.h"

typedef enum {
    JS_EXPORT_IR,
    JS_EXPORT_ASSEMBLY,
    JS_EXPORT_SHARED,
    JS_EXPORT_OBJECT,
    JS_EXPORT_C
} js_export_kind;

/* The texts are as the flags of `export` take them, or NULL. */
typedef struct {
    js_engine engine; /* only C needs none */
    const char *out;
    const char *prefix;
    const char *architecture;
    const char *cpu;
    const char *linker;
    bool overwrites;
    size_t interface_version; /* 0 for the lowest that the policy needs */
    js_export_kind kind;
    js_path header_path; /* empty when no header goes with it */
    js_target target;
} js_export_request;

/* Sets `kind` and `header_path` by the name of `out`. */
bool js_export_choose_kind(js_export_request *request, js_error *error);

/* Call once the kind is set. */
bool js_export_choose_target(js_export_request *request, js_error *error);

/* Of the set's first policy. Without `out`, the code is appended to `shown`. */
bool js_export_policy(const js_export_request *request, const js_policy_set *chosen, js_text *shown,
                      js_error *error);

#endif
