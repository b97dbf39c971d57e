/* The formats of the public benchmark collections. Two have a header line with the numbers of jobs
 * and machines, and then a line for each job:
 *
 *   job shop   machine time  machine time ...
 *   flexible   operations, and for each: candidates  machine time  machine time ...
 *
 * A flexible one may end in matrices of set-up times. The third is Taillard's, and the fourth a
 * graph of operations. A file may hold several instances. */
#ifndef JS_PROBLEM_JOB_FILE_BENCHMARK_FORMATS_H
#define JS_PROBLEM_JOB_FILE_BENCHMARK_FORMATS_H

#include "problem/job_file/rows.h"

/* By its first lines. A table's header has to be ruled out first. */
bool js_is_public_instance(const char *text);

/* `name` chooses an instance of a collection, and may be NULL. The text is changed. */
bool js_read_public_instance(js_instance_rows *rows, char *text, const char *name, js_error *error);

/* The rest is for collections.c. */

typedef struct {
    const char *text;
    uint32_t line; /* its first */
} js_text_part;

/* True when the first line that starts with a digit is a header of jobs and machines. */
bool js_has_counts_line(const char *text);

/* These set *kind to "a job shop" or the like. */
bool js_read_job_lines(js_instance_rows *rows, js_text_part part, const char **kind,
                       js_error *error);
bool js_read_matrices(js_instance_rows *rows, js_text_part part, const char **kind,
                      js_error *error);

bool js_is_operation_graph(const char *text);
bool js_read_operation_graph(js_instance_rows *rows, js_text_part part, const char **kind,
                             js_error *error);

/* Whether the text after a flexible instance's jobs is a matrix for each machine, with a row and a
 * column for each operation. The second then makes each operation a family, and those the shop's.
 */
bool js_are_setup_matrices(const js_instance_rows *rows, size_t machines, const char *text);
bool js_read_setup_matrices(js_instance_rows *rows, size_t machines, bool counts_from_0,
                            js_text_part part, js_error *error);

#endif
