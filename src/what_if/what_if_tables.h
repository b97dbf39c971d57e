/* A what-if as tables, with a row for today and one for each option. */
#ifndef JS_WHAT_IF_WHAT_IF_TABLES_H
#define JS_WHAT_IF_WHAT_IF_TABLES_H

#include "format/table.h"
#include "what_if/what_if.h"

/* Appends them. CSV and JSON have one table, and text has the changes in a second. */
void js_what_if_write(const js_what_if *result, js_objective_set objectives, js_format format,
                      js_text *text);

#endif
