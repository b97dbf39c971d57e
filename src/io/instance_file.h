/* Reads a file of jobs, with its shop. The content says which format it is. */
#ifndef JS_IO_INSTANCE_FILE_H
#define JS_IO_INSTANCE_FILE_H

#include "eval/workload.h"
#include "io/reading.h"

/* `reading` may be NULL. */
js_instance *js_instance_read(const char *path, const js_reading *reading, js_error *error);

/* Reads the files of the workload's unread sources. */
bool js_workload_read_files(js_workload *workload, const js_reading *reading, js_error *error);

/* Fails if something is said about files, and the workload has none. */
bool js_check_reading_is_used(const js_workload *workload, const js_reading *reading,
                              js_error *error);

#endif
