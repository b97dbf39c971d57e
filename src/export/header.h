/* An export's declarations, as C. */
#ifndef JS_EXPORT_HEADER_H
#define JS_EXPORT_HEADER_H

#include "base/text.h"
#include "rule/interface.h"

/* Appends a header for C99 and C++. It holds none of the user's text but the prefix. */
void js_export_write_header(const js_export_plan *plan, js_text *text);

#endif
