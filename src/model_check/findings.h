/* A check of the model in tables and words. */
#ifndef JS_MODEL_CHECK_FINDINGS_H
#define JS_MODEL_CHECK_FINDINGS_H

#include "format/table.h"
#include "model_check/model_check.h"

/* A row for each figure, with the plant's value and the policies'. Times are in hours if the unit
 * is known and `in_hours` is set. The table borrows from the check. */
void js_tabulate_model_check(const js_model_check *check, bool in_hours, js_table *table);

/* Sentences on which policy comes closest. */
void js_describe_closest(const js_model_check *check, js_text *text);

/* Those, after the table. */
void js_describe_model_check(const js_model_check *check, js_text *text);

/* Appends lines if the baseline, or without one the closest policy, does not match the plant. */
void js_warn_of_mismatch(const js_model_check *check, js_text *warnings);

#endif
