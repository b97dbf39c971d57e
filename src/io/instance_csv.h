/* Reads an instance CSV: job,release,due,weight,operation,machine,processing_time, with a row for
 * each candidate machine. */
#ifndef JS_IO_INSTANCE_CSV_H
#define JS_IO_INSTANCE_CSV_H

#include "eval/workload.h"

js_instance *js_instance_csv_read(const char *path, js_error *error);

/* Reads the file into a new source, named by its path. */
bool js_workload_add_instance_csv(js_workload *workload, const char *path, js_error *error);

#endif
