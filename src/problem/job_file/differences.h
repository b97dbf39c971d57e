/* Two rows of one step or one job that differ in a column that is not read. */
#ifndef JS_PROBLEM_JOB_FILE_DIFFERENCES_H
#define JS_PROBLEM_JOB_FILE_DIFFERENCES_H

#include "problem/job_file/rows.h"

typedef struct {
    const char *cell; /* "" for an empty one */
    uint32_t line;
} js_sighting;

typedef struct {
    const js_instance_rows *file;  /* with sorted rows */
    const js_candidate_row *first; /* of the step or the job */
    const js_candidate_row *past;
    bool in_step;
    size_t column; /* among the other columns */
    js_sighting earlier;
    js_sighting later;
} js_difference;

bool js_cells_differ(const char *a, const char *b);

/* difference_causes.c has these. Each tests for one reason why the rows could differ. */

/* Such as "Primary" and "Backup machine". */
bool js_ranks_machines(const js_difference *d);

/* Such as "Available" and "Busy". */
bool js_tells_state_of_machine(const js_difference *d);

/* One row is for a person or a tool. */
bool js_names_other_resource(const js_difference *d);

/* Throughout the file, each machine has one value. */
bool js_follows_machine(const js_difference *d);

/* Every record has another value. */
bool js_counts_rows(const js_difference *d);

/* Each of the job's two values has a route of its own. */
bool js_marks_routes(const js_difference *d, bool must_overlap);

/* The end of a validity in seconds since 1970; infinite for none, and NaN if it is no date. */
double js_valid_until(const char *cell);

/* In difference_advice.c. Appends what the user can do. */
void js_advise_on_difference(const js_difference *d, js_error *error);

#endif
