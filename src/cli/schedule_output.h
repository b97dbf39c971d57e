/* What `simulate` and `plan` make of a schedule: files, and a row of its scores. */
#ifndef JS_CLI_SCHEDULE_OUTPUT_H
#define JS_CLI_SCHEDULE_OUTPUT_H

#include "cli/common.h"
#include "report/gantt/gantt.h"

#define JS_SCHEDULE_FLAGS                                                                          \
    {"--schedule", "FILE|-", "write each operation's machine, start and end, as CSV or .xlsx",     \
     false},                                                                                       \
        {"--orders", "FILE|-", "write when each job is complete, and how late, as CSV", false}, {  \
        "--gantt", "FILE", "draw the schedule, as .html or .svg", false                            \
    }

/* Each may be NULL. */
typedef struct {
    const char *schedule;
    const char *orders;
    const char *changes;
    const char *gantt;
    bool takes_stdout;
} js_schedule_outputs;

/* Fails if one would overwrite an input or another. */
bool js_schedule_flags_read(js_schedule_outputs *to, const js_arguments *arguments,
                            js_error *error);

/* It writes all that it can, so that one wrong path does not lose a long search. */
bool js_write_schedule_outputs(const js_schedule_outputs *to, const js_shown_schedule *shown,
                               js_error *error);

void js_table_add_run(js_table *table, const char *id, const js_score *score,
                      const js_run_result *result, js_objective_set objectives);

/* To standard error if a file has taken standard output. It destroys the table. */
bool js_print_runs(js_table *table, const js_schedule_outputs *to, const js_common *common,
                   js_error *error);

#endif
