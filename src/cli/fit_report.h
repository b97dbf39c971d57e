/* What `fit` says about a history. */
#ifndef JS_CLI_FIT_REPORT_H
#define JS_CLI_FIT_REPORT_H

#include "format/table.h"
#include "model_check/model_check.h"
#include "train/checked_fit.h"

#include <stdio.h>

bool js_print_loads(FILE *stream, const js_fit_findings *found, const js_model_check *model,
                    js_format format, js_error *error);

/* To standard error. */
void js_describe_fit(const js_fit_findings *found);

#endif
