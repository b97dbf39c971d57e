/* What reading a file of jobs has to say, beside the jobs themselves. */
#ifndef JS_PROBLEM_JOB_FILE_FINDINGS_H
#define JS_PROBLEM_JOB_FILE_FINDINGS_H

#include "format/table.h"

enum { JS_MOST_LISTED_FAULTS = 1000 };

/* Starts with just its two switches. Each text has a line for each item. */
typedef struct {
    bool lists_faults; /* reading goes on after a fault, where it can */
    bool drafts_shop;
    bool is_event_log;
    bool may_have_bookings; /* in columns or sheets that were not read */
    js_text notes;
    js_text warnings; /* the results may be wrong, so these are shown even if notes are not */
    js_text faults;
    size_t fault_count;
    js_text layout;     /* what kind of file it is */
    js_table columns;   /* how each was read */
    js_text draft_shop; /* a shop file, if it is an event log */
} js_findings;

/* Takes the error of a step that failed. True if it is now listed, and reading may go on. */
bool js_list_fault(js_findings *findings, const js_error *error);

/* Adds 'a', 'b' and so on, with the lead before the first. After a dozen it adds just "...". */
void js_list_name(js_text *text, size_t earlier, const char *lead, const char *name);

void js_findings_destroy(js_findings *findings);

#endif
