/* The rows of an instance file, whatever its syntax, and their assembly into an instance. */
#ifndef JS_IO_INSTANCE_ROWS_H
#define JS_IO_INSTANCE_ROWS_H

#include "base/interner.h"
#include "sim/instance.h"

typedef struct {
    double release;
    double due;
    double weight;
    size_t line; /* the job's first */
} js_job_row;

/* Jobs and machines are numbered as their names were first seen. */
typedef struct {
    uint32_t job;
    uint32_t operation;
    uint32_t machine;
    uint32_t line;
    double time;
} js_candidate_row;

/* Starts as {.path = path}. */
typedef struct {
    const char *path;
    js_interner job_names;
    js_interner machine_names;
    js_job_row *jobs;
    size_t job_capacity;
    js_candidate_row *rows;
    size_t count;
    size_t capacity;
} js_instance_rows;

/* Orders machines by name, and jobs by release and then name, so the order of rows never matters.
 * Fails on a repeated row or a gap in a job's operations. There must be at least one row; the
 * rows are renumbered and reordered. */
js_instance *js_instance_rows_assemble(js_instance_rows *rows, js_error *error);

void js_instance_rows_destroy(js_instance_rows *rows);

#endif
