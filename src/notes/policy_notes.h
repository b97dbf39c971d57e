/* Notes and warnings about policies, where they run and how they fare. */
#ifndef JS_NOTES_POLICY_NOTES_H
#define JS_NOTES_POLICY_NOTES_H

#include "base/text.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* Of terminals that grow with the clock. */
void js_warn_about_policy(const js_policy *policy, js_text *warnings);

/* If the policies are about to meet an event order that they were not trained under. `workload` is
 * NULL for a live shop or a file of jobs. */
void js_warn_about_event_order(const js_policy_set *chosen, const js_workload *workload,
                               js_text *warnings);

/* For a run without a shop file: says so if the policies were trained with one. */
void js_note_missing_shop(const js_policy_set *chosen, js_text *notes);

/* The same, if the workload is such a run. */
void js_note_policies_on(const js_workload *workload, const js_policy_set *chosen, js_text *notes);

/* Says what unstable means, if any of the scores is. */
void js_note_unstable(const js_policy_set *scored, js_text *notes);

#endif
