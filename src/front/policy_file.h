/* One policy, named as FRONT.json[:CHOICE] or as an exported shared object. */
#ifndef JS_FRONT_POLICY_FILE_H
#define JS_FRONT_POLICY_FILE_H

#include "base/file.h"
#include "base/text.h"
#include "front/policy_set.h"

/* Appends the policy with its stored scores, and gives the set its objectives and, if it has
 * none yet, what it was trained on. A set takes one export at most. */
bool js_policy_file_read(js_policy_set *set, const char *reference, js_error *error);

/* The same for an export that is loaded. The set takes it over, also on failure. NULL, from a
 * load that failed, gives false and leaves the error alone. */
bool js_policy_set_adopt(js_policy_set *set, js_loaded_policy *loaded, js_error *error);

/* Appends a member's stored scores as exports carry them: "wt_mean=150,t_max=700". */
void js_policy_describe_objectives(const js_policy_set *set, size_t index, js_text *text);

/* The same, or a classic pair by its id, such as EDD, EDD:WQT or EDD:EFT:pull. */
bool js_policy_reference_read(js_policy_set *set, const char *reference, js_error *error);

#endif
