/* Notes on standard error about input that is valid, but may not be what the user meant. */
#ifndef JS_CLI_NOTES_H
#define JS_CLI_NOTES_H

#include "front/policy_set.h"
#include "rule/rule.h"
#include "train/config.h"
#include <stdio.h>

/* `overrides` are the limits that the user set; `replicated` says that they asked for
 * replications. */
void js_note_workload(const js_workload *workload, const js_run_limits *overrides, bool replicated);

/* Points out keys that were changed, but that the method does not read. */
void js_note_idle_keys(const char *label, const js_config *config);

/* Warns of terminals that grow with the clock. */
void js_note_growing_terminals(const js_policy *policy);

/* For a run without a shop file: says so if the policies were trained with one. */
void js_note_missing_shop(const js_policy_set *chosen);

/* Each line as "LEAD: NAME: line". The name may be empty. */
void js_print_lines(FILE *stream, const char *lead, const char *name, const char *lines);

/* Shown even with --quiet. Always true, so that it fits in a chain of steps. */
bool js_warn_about_files(const js_workload *workload);

#endif
