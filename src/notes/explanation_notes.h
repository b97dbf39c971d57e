/* Notes and warnings about how far the explanation of a policy holds. */
#ifndef JS_NOTES_EXPLANATION_NOTES_H
#define JS_NOTES_EXPLANATION_NOTES_H

#include "base/text.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* For the workload of a user who has named none. */
void js_note_default_workload(const js_workload *workload, const js_policy_set *chosen,
                              js_text *notes);

void js_note_pruning(const js_workload *workload, js_text *notes);

/* `count` is from js_log_decisions. */
void js_warn_about_unstable_runs(size_t count, js_text *warnings);

#endif
