/* Notes on standard error about input that is valid, but may not be what the user meant. */
#ifndef JS_CLI_NOTES_H
#define JS_CLI_NOTES_H

#include "eval/workload.h"

/* `overrides` are the limits that the user set; `replicated` says that they asked for
 * replications. */
void js_note_workload(const js_workload *workload, const js_run_limits *overrides, bool replicated);

#endif
