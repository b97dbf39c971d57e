/* The options that show where a shop's bottlenecks are. */
#ifndef JS_WHAT_IF_BOTTLENECKS_H
#define JS_WHAT_IF_BOTTLENECKS_H

#include "what_if/option.h"

/* Of work centres, and of kinds of operator or tool: those with the highest loads. */
enum { JS_MOST_SUSPECTS = 20, JS_MOST_BOTTLENECK_OPTIONS = 4 * JS_MOST_SUSPECTS };

/* Appends one more machine or member for each, and one more hour a day for each that closes.
 * `options` has room for JS_MOST_BOTTLENECK_OPTIONS more. `left_out` counts the others. */
bool js_add_bottleneck_options(js_what_if_option *options, size_t *count, size_t *left_out,
                               const js_instance *history, js_error *error);

#endif
