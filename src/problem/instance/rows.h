/* The rows of an instance file, whatever its syntax, and their assembly into an instance. */
#ifndef JS_PROBLEM_INSTANCE_ROWS_H
#define JS_PROBLEM_INSTANCE_ROWS_H

#include "base/text.h"
#include "problem/instance/instance.h"

#include <math.h>

/* A job without a due date has this many times its work. */
#define JS_DEFAULT_ALLOWANCE 2.0

typedef struct {
    double release;
    double due; /* NaN for the default */
    double weight;
    js_job_detail detail; /* its family counts from 1 in `family_names` */
} js_job_row;

#define JS_DEFAULT_JOB ((js_job_row){0, NAN, 1, {.cancelled = INFINITY}})

/* Jobs and machines are numbered as their names were first seen. */
typedef struct {
    uint32_t job;
    uint32_t operation;
    uint32_t machine;
    uint32_t line;
    double time;
    js_candidate_detail detail;
} js_candidate_row;

/* Starts with just its path, and what is known of its timeline. */
typedef struct {
    const char *path;
    js_timeline timeline;
    bool has_offsets; /* from UTC, in its dates */
    js_interner job_names;
    js_interner machine_names; /* or groups' */
    js_interner family_names;
    js_job_row *jobs;
    js_candidate_row *rows;
    size_t count;
    size_t capacity;
    js_text notes;
    uint64_t checksum; /* of the file's text */
} js_instance_rows;

/* Appends a row on the named machine. */
bool js_instance_rows_add(js_instance_rows *rows, js_candidate_row row, const char *machine,
                          js_error *error);

/* Orders jobs by release and then name, so the order of rows never matters. Fails on a repeated
 * row or a gap in a job's operations. There must be at least one row; the rows are renumbered and
 * reordered. The instance takes over the shop, also on failure. */
js_instance *js_instance_rows_assemble(js_instance_rows *rows, js_shop *shop, js_error *error);

void js_instance_rows_destroy(js_instance_rows *rows);

#endif
