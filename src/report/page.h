/* One HTML file that holds its data, style and code, and asks the network for nothing. */
#ifndef JS_REPORT_PAGE_H
#define JS_REPORT_PAGE_H

#include "base/text.h"

/* Fails if this build lacks the plotting library. */
bool js_check_pages_are_built_in(js_error *error);

/* `data` is JSON, for the script to show. */
void js_page_write(const char *title, const js_text *data, const char *script, js_text *page);

/* True if js_page_write made the file's content. */
bool js_is_our_page(const char *path);

#endif
