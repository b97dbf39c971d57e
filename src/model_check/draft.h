/* A history's shop file, with the actual times and breakdowns that its bookings show. */
#ifndef JS_MODEL_CHECK_DRAFT_H
#define JS_MODEL_CHECK_DRAFT_H

#include "problem/workload/workload.h"

/* For a source with bookings. `notes` gets a line for each thing that was drafted, or could not be.
 */
bool js_draft_from_bookings(const js_source *history, js_text *file, js_text *notes,
                            js_error *error);

#endif
