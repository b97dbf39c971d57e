/* Prints the library's notes and warnings. */
#ifndef JS_CLI_NOTES_H
#define JS_CLI_NOTES_H

#include "base/text.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

#include <stdio.h>

/* Each line as "LEAD: line". There may be none, or NULL. */
void js_print_lines(FILE *stream, const char *lead, const char *lines);

/* These print to standard error, and destroy the text. */
void js_print_notes(js_text *notes);
void js_print_warnings(js_text *warnings);

/* For a workload that runs once, with its own limits. */
void js_print_file_notes(const js_workload *workload);

/* Shown even with --quiet. Always true, so that it fits in a chain of steps. */
bool js_print_file_warnings(const js_workload *workload);

void js_print_policy_warnings(const js_policy *policy);

/* As js_warn_about_event_order. */
void js_print_event_order_warning(const js_policy_set *chosen, const js_workload *workload);

#endif
