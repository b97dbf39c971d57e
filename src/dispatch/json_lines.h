/* The dispatcher as JSON lines: one request in, one answer out. */
#ifndef JS_DISPATCH_JSON_LINES_H
#define JS_DISPATCH_JSON_LINES_H

#include "base/text.h"
#include "jitshop/dispatcher.h"

typedef struct {
    bool changed;       /* the dispatcher, so the line has to be saved */
    bool asks_reload;   /* of the policy, which is the caller's to do */
    uint64_t decisions; /* a hash of those in the answer */
} js_line_effect;

/* Appends the answer as a line. A line that fails changes nothing, and appends nothing. */
bool js_dispatch_line(jitshop_dispatcher *d, const char *line, js_text *answer,
                      js_line_effect *effect, js_error *error);

/* Appends the answer to a line that failed. */
void js_dispatch_refusal(size_t line_number, const js_error *cause, js_text *answer);

#endif
