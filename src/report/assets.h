/* The files of web/, and the plotting library, as cmake/pages.cmake builds them in. */
#ifndef JS_REPORT_ASSETS_H
#define JS_REPORT_ASSETS_H

extern const char js_page_template[];
extern const char js_page_style[];
extern const char js_report_script[];
extern const char js_gantt_script[];
extern const char js_gantt_svg_style[];
extern const char js_plot_library[]; /* empty if the build found none */

#endif
