/* The two formats of the public benchmark collections. Both have a header line with the numbers of
 * jobs and machines, and then a line for each job:
 *
 *   job shop   machine time  machine time ...
 *   flexible   operations, and for each: candidates  machine time  machine time ...
 * */
#ifndef JS_PROBLEM_INSTANCE_BENCHMARK_FORMATS_H
#define JS_PROBLEM_INSTANCE_BENCHMARK_FORMATS_H

#include "problem/instance/rows.h"

/* True when the first line that starts with a digit is such a header. */
bool js_is_public_instance(const char *text);

bool js_public_instance_parse(js_instance_rows *rows, const char *text, js_error *error);

#endif
