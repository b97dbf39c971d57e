/* What `check` prints. */
#ifndef JS_CLI_CHECK_REPORT_H
#define JS_CLI_CHECK_REPORT_H

#include "problem/instance/instance.h"
#include "problem/job_file/findings.h"

typedef struct {
    const char *path;
    const js_findings *findings;
    const js_instance *instance; /* NULL if the file has faults */
    const char *draft_path;      /* or NULL */
    bool has_shop;
} js_check;

/* The faults go to standard error, unless it is JSON. */
bool js_print_check(const js_check *check, js_format format, js_error *error);

#endif
