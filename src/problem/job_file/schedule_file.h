/* Reads a schedule that jitshop wrote, also after a spreadsheet has saved it again. */
#ifndef JS_PROBLEM_JOB_FILE_SCHEDULE_FILE_H
#define JS_PROBLEM_JOB_FILE_SCHEDULE_FILE_H

#include "problem/instance/instance.h"

enum { JS_MOST_SCHEDULE_ROWS = 5000000 };

typedef struct {
    uint32_t operation;
    uint32_t machine; /* JS_NO_MACHINE if the shop has none of that name */
    double start;
    double end; /* the start, if the file has no ends */
    bool has_setup;
    size_t line;
} js_scheduled;

/* Starts as {0}. */
typedef struct {
    js_scheduled *rows; /* one at least, and none twice. The caller frees them, also on failure */
    size_t count;
    size_t capacity;
    size_t unknown_line; /* the first from `from` on whose operation the instance lacks, or 0 */
} js_schedule_file;

/* For an instance that was read from a file. Its options say in which order dates are. */
bool js_schedule_file_read(js_schedule_file *file, const char *path, const js_instance *instance,
                           double from, js_error *error);

#endif
