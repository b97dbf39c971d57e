/* Reads a table of jobs, with a row for each candidate machine. For use inside io only. */
#ifndef JS_IO_INSTANCE_CSV_H
#define JS_IO_INSTANCE_CSV_H

#include "io/csv.h"
#include "io/instance_rows.h"
#include "io/reading.h"

/* `csv` is at the header, as js_find_header leaves it. */
bool js_instance_csv_parse(js_instance_rows *rows, js_csv_reader *csv, const js_reading *reading,
                           js_error *error);

#endif
