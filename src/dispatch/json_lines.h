/* The dispatcher as JSON lines: one request in, one answer out. */
#ifndef JS_DISPATCH_JSON_LINES_H
#define JS_DISPATCH_JSON_LINES_H

#include "base/text.h"
#include "jitshop/dispatcher.h"

/* Carries out one line of UTF-8, and appends the answer. A failure changes and appends nothing. */
bool js_dispatch_line(jitshop_dispatcher *d, const char *line, js_text *answer, bool *changed,
                      js_error *error);

/* Appends the answer to a line that failed. */
void js_dispatch_refusal(size_t line_number, const js_error *cause, js_text *answer);

#endif
