/* How much work a file has for each machine, group and resource, estimated without a simulation. */
#ifndef JS_CLI_CHECK_LOADS_H
#define JS_CLI_CHECK_LOADS_H

#include "format/table.h"
#include "problem/instance/instance.h"

typedef struct {
    js_span period;  /* that the loads are of */
    double now;      /* from when the backlog counts; NaN for a history, which has none */
    bool shows_load; /* of machines */
    js_table machines;
    js_table groups;
    js_table resources;
} js_load_tables;

/* Fills the tables. Destroy them afterwards, also on failure. */
bool js_tabulate_loads(js_load_tables *tables, const js_instance *instance, js_error *error);
void js_load_tables_destroy(js_load_tables *tables);

#endif
