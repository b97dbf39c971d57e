/* Notes about rollouts. */
#ifndef JS_NOTES_ROLLOUT_NOTES_H
#define JS_NOTES_ROLLOUT_NOTES_H

#include "base/text.h"
#include "front/policy_set.h"
#include "problem/workload/arrival_source.h"
#include "rollout/settings.h"

/* How a history was read, so that a wrong unit shows. `workload` is NULL for a live shop. */
void js_note_arrivals(const js_arrival_source *arrivals, const js_workload *workload,
                      js_text *notes);

/* Before they run. `has_own_arrivals` is for scenarios. */
void js_note_rollouts(const js_rollout_settings *settings, const js_policy_set *chosen,
                      bool has_own_arrivals, js_text *notes);

/* Afterwards, from the settings' counts. */
void js_note_rollout_counts(const js_rollout_settings *settings, js_text *notes);

#endif
