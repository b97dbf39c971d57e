/* The files that a schedule can become. */
#ifndef JS_REPORT_GANTT_SCHEDULE_FORMS_H
#define JS_REPORT_GANTT_SCHEDULE_FORMS_H

#include "report/gantt/gantt.h"

typedef enum {
    JS_SCHEDULE_CSV,
    JS_SCHEDULE_XLSX,
    JS_SCHEDULE_ORDERS,
    JS_SCHEDULE_SVG,
    JS_SCHEDULE_PAGE,
    JS_SCHEDULE_CHANGES,
    JS_SCHEDULE_FORM_COUNT
} js_schedule_form;

/* Appends the file's bytes. */
bool js_schedule_render(const js_shown_schedule *shown, js_schedule_form form, js_text *file,
                        js_error *error);

#endif
