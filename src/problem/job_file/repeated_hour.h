/* A workbook's dates have no offsets, so a time in the hour that the clocks repeat in autumn has
 * two readings. The other rows of a schedule mostly leave only one. */
#ifndef JS_PROBLEM_JOB_FILE_REPEATED_HOUR_H
#define JS_PROBLEM_JOB_FILE_REPEATED_HOUR_H

#include "problem/job_file/schedule_rows.h"

/* The second readings of a row's times, or NaN. */
typedef struct {
    size_t row;
    double start;
    double end;
    double setup_end;
} js_twofold_row;

/* The rows come with the first readings. */
bool js_settle_repeated_hour(js_schedule_file *file, const js_instance *instance,
                             const js_twofold_row *twofold, size_t count, js_error *error);

#endif
