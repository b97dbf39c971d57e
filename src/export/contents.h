/* Gathers what an export of one policy says and computes. */
#ifndef JS_EXPORT_CONTENTS_H
#define JS_EXPORT_CONTENTS_H

#include "base/text.h"
#include "rule/interface.h"
#include "rule/program.h"

/* Every file of an export holds these words, which is how a later export knows it may go. */
#define JS_EXPORT_MARK "jitshop export"

/* Its generator may end in these, and an objective. */
#define JS_PICKED_FOR ", picked for "

typedef struct {
    const char *name;
    const char *objectives;
    const char *trained_on;
    const char *prefix;
    size_t version;         /* of the interface; 0 for the lowest that the policy needs */
    const char *picked_for; /* an objective, or NULL */
} js_export_label;

/* `plan` borrows from the rest and from the label, so the contents must not move. */
typedef struct {
    js_export_plan plan;
    char generator[96];
    js_program programs[JS_RULE_KIND_COUNT];
    js_text formulas[JS_RULE_KIND_COUNT];
    js_text terminals[JS_RULE_KIND_COUNT];
    js_text row_names[JS_RULE_KIND_COUNT];
} js_export_contents;

/* Fails unless the prefix can start C names, and the version can hold the policy. Destroy the
 * contents afterwards, also on failure. */
bool js_export_contents_create(js_export_contents *contents, const js_policy *policy,
                               js_export_label label, js_error *error);
void js_export_contents_destroy(js_export_contents *contents);

bool js_export_contents_needs_libm(const js_export_contents *contents);

#endif
