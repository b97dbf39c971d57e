/* Notes about studies, comparisons and indicators. Each function appends them, a line each. */
#ifndef JS_STUDY_STUDY_NOTES_H
#define JS_STUDY_STUDY_NOTES_H

#include "format/table.h"
#include "front/policy_set.h"
#include "study/study_config.h"

void js_note_study(const js_study_config *config, js_text *notes);

/* For a front that lacks some objectives, and has been scored on the paper's scenarios instead. */
void js_note_stand_in_scores(const js_policy_set *front, js_text *notes);

void js_note_main_effects(const js_table *effects, js_text *notes);

/* `count` is of the sets of points that make up the reference front. */
void js_note_reference_front(size_t count, js_text *notes);

#endif
