/* Notes and warnings are about input that is valid, but may not be what the user meant. A warning
 * is the more serious. The functions of this module append them to a text, a line each. */
#ifndef JS_NOTES_WORKLOAD_NOTES_H
#define JS_NOTES_WORKLOAD_NOTES_H

#include "base/text.h"
#include "problem/workload/workload.h"

/* Those that reading its files gave, each after its file's name. */
void js_warn_about_files(const js_workload *workload, js_text *warnings);

/* `overrides` are the limits that the user set; `replicated` says that they asked for
 * replications. */
void js_note_workload(const js_workload *workload, const js_run_limits *overrides, bool replicated,
                      js_text *notes);

#endif
