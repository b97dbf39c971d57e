/* report.html: pictures of what a folder of results holds. docs/guides/reports.md describes it. */
#ifndef JS_REPORT_REPORT_H
#define JS_REPORT_REPORT_H

#include "report/page_data.h"

#define JS_REPORT_FILE "report.html"

/* Fails rather than replace a report.html that jitshop did not make. */
bool js_report_save(const js_folder *folder, const js_report_request *request, js_error *error);

#endif
