/* report.html: pictures of what a folder of results holds. docs/reports.md describes it. */
#ifndef JS_REPORT_REPORT_H
#define JS_REPORT_REPORT_H

#include "base/folder.h"
#include "study/validation.h"

#define JS_REPORT_FILE "report.html"

enum { JS_REPORT_RUN = 1, JS_REPORT_STUDY = 2, JS_REPORT_COMPARISON = 4, JS_REPORT_ALL = 7 };

typedef struct {
    unsigned parts;      /* those to show, if the folder has them */
    const char *program; /* how its commands call jitshop */

    /* A run's validation, or NULL to make one with the two settings below. */
    const js_validation *validation;
    js_evaluator_settings evaluator;
    size_t replications; /* JS_COUNT_UNSET for the run's own number */
} js_report_request;

/* Fails rather than replace a report.html that jitshop did not make. */
bool js_report_save(const js_folder *folder, const js_report_request *request, js_error *error);

#endif
