/* Results to standard output, and progress to standard error. */
#ifndef JS_CLI_CONSOLE_H
#define JS_CLI_CONSOLE_H

#include "format/table.h"

#include <stdio.h>

/* These destroy what they print. A full disk or a closed stream is an error. */
bool js_print_text(FILE *stream, js_text *text, js_error *error);
bool js_print_table(FILE *stream, js_table *table, js_format format, const char *name,
                    js_error *error);

/* A line that is redrawn on a terminal, and added about once a second to a log. */
typedef struct {
    bool quiet;
    bool on_terminal;
    bool line_open;
    double started;
    double last_shown;
} js_progress;

js_progress js_progress_start(bool quiet);

/* A line that is not `important` is skipped when it comes too soon after the last. */
void js_progress_show(js_progress *progress, bool important, const char *format, ...)
    JS_PRINTF(3, 4);

/* For js_evaluation.progress, with a js_progress as the context. */
void js_progress_show_share(void *context, double share);

void js_progress_end(js_progress *progress);

typedef struct {
    char text[32];
} js_duration_text;

/* "8.2 s", "3 min 20 s" or "2 h 5 min". */
js_duration_text js_format_duration(double seconds);

#endif
