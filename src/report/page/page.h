/* One HTML file that holds its data, style and code, and asks the network for nothing. */
#ifndef JS_REPORT_PAGE_H
#define JS_REPORT_PAGE_H

#include "base/timeline.h"
#include "format/json_writer.h"

/* Fails if this build lacks the plotting library. */
bool js_check_pages_are_built_in(js_error *error);

/* `data` is JSON, for the script to show. */
void js_page_write(const char *title, const js_text *data, const char *script, js_text *page);

/* Adds to a page's data what web/calendar.js needs to show the times between these two. */
void js_page_write_calendar(js_json_writer *json, const js_timeline *timeline, double from,
                            double to);

/* True if js_page_write made the file's content. */
bool js_is_our_page(const char *path);

/* The files of web/, and the plotting library, as cmake/pages.cmake builds them in. */
extern const char js_page_template[];
extern const char js_page_style[];
extern const char js_report_script[];
extern const char js_gantt_script[];
extern const char js_forecast_script[];
extern const char js_what_if_script[];
extern const char js_gantt_svg_style[];
extern const char js_plot_library[]; /* empty if the build found none */

#endif
