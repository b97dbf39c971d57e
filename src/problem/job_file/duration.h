/* Durations that carry their unit, and cells that stand for nothing. */
#ifndef JS_PROBLEM_JOB_FILE_DURATION_H
#define JS_PROBLEM_JOB_FILE_DURATION_H

#include <stdbool.h>

typedef struct {
    double seconds;
    double unit;        /* if it has just one; otherwise 0 */
    bool has_two_parts; /* like 4:30, which `seconds` takes as hours and minutes */
} js_written_duration;

/* Reads all of "45 min", "1,5h", "1h 30m", "PT1H30M", "1:30", "1:30:00" or "2 days 01:30:00". */
bool js_written_duration_parse(const char *text, js_written_duration *duration);

/* Empty, a dash, "n/a", "NULL" and the like. */
bool js_means_nothing(const char *cell);

#endif
