/* What `fit` says about a history. */
#ifndef JS_CLI_FIT_REPORT_H
#define JS_CLI_FIT_REPORT_H

#include "format/table.h"
#include "problem/scenario/fit.h"
#include "sim/machine_load.h"

#include <stdio.h>

enum { JS_FIT_CHECKS = 20 };

typedef struct {
    const js_instance *history;
    const js_fit *fit;
    const char *policy; /* the classic one behind the rest */
    js_load *loads;
    js_score on_history;
    js_score on_scenario[JS_FIT_CHECKS];
} js_fit_findings;

bool js_print_loads(FILE *stream, const js_fit_findings *found, js_format format, js_error *error);

/* These two write to standard error. */
void js_describe_fit(const js_fit_findings *found);
void js_warn_about_fit(const js_fit_findings *found);

#endif
