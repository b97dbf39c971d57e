/* The pages of a forecast and of a what-if. */
#ifndef JS_REPORT_OUTLOOK_PAGES_H
#define JS_REPORT_OUTLOOK_PAGES_H

#include "forecast/forecast.h"
#include "what_if/what_if.h"

/* What a page says beside the result. The last two have a line each. */
typedef struct {
    const char *path; /* of the orders */
    const char *policy_id;
    const char *notes;
    const char *warnings;
} js_page_remarks;

bool js_write_forecast_page(const js_forecast *forecast, const js_page_remarks *remarks,
                            js_text *page, js_error *error);
bool js_write_what_if_page(const js_what_if *result, const js_page_remarks *remarks, js_text *page,
                           js_error *error);

#endif
