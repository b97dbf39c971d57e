/* What a report is to show. */
#ifndef JS_REPORT_REQUEST_H
#define JS_REPORT_REQUEST_H

#include "study/validation.h"

enum { JS_REPORT_RUN = 1, JS_REPORT_STUDY = 2, JS_REPORT_COMPARISON = 4, JS_REPORT_ALL = 7 };

typedef struct {
    unsigned parts;      /* those to show, if the folder has them */
    const char *program; /* how its commands call jitshop */

    /* A run's validation, or NULL to make one with the two settings below. */
    const js_validation *validation;
    js_evaluator_settings evaluator;
    size_t replications; /* JS_COUNT_UNSET for the run's own number */
} js_report_request;

#endif
