/* The rows of a schedule that was read from a file. */
#ifndef JS_PROBLEM_JOB_FILE_SCHEDULE_ROWS_H
#define JS_PROBLEM_JOB_FILE_SCHEDULE_ROWS_H

#include "problem/instance/instance.h"

typedef struct {
    uint32_t operation;
    uint32_t machine; /* JS_NO_MACHINE if the shop has none of that name */
    double start;
    double end; /* the start, if the file has no ends */
    bool has_setup;
    size_t line;
    double setup_end;
    bool has_end;
    uint16_t members[JS_MOST_NEEDS]; /* the first that it names, of those that the shop has */
    uint8_t member_count;
    /* Its times are in an hour that the clocks repeat, without an offset. Where the other rows do
     * not show which is meant, it is the first. */
    bool is_in_doubt;
    double due; /* these two are NaN if the file does not say */
    double weight;
    uint32_t priority; /* or 0 */
    bool waits_for_soonest;
} js_scheduled;

/* Starts as {0}. */
typedef struct {
    js_scheduled *rows; /* one at least, and none twice. The caller frees them, also on failure */
    size_t count;
    size_t capacity;
    size_t unknown_line; /* the first from `from` on whose operation the instance lacks, or 0 */
    bool has_priorities;
    bool has_due_dates;
} js_schedule_file;

#endif
