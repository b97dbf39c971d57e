/* Reads a file of jobs, with its shop. The content says which format it is. */
#ifndef JS_PROBLEM_INSTANCE_INSTANCE_FILE_H
#define JS_PROBLEM_INSTANCE_INSTANCE_FILE_H

#include "problem/instance/instance.h"
#include "problem/instance/read_options.h"

/* `reading` may be NULL. */
js_instance *js_instance_read(const char *path, const js_read_options *reading, js_error *error);

#endif
