/* The dispatcher that a shop starts with, for the command line and the library. */
#ifndef JS_DISPATCH_OPENING_H
#define JS_DISPATCH_OPENING_H

#include "dispatch/dispatcher.h"

typedef struct {
    const js_interner *machines; /* with a state, these may be none, or more than it has */
    const char *state;           /* NULL, or the file to carry on from */
    const char *shop;            /* NULL, or a shop file */
    const double *start;         /* NULL for the state's, or else 0 */
} js_opening;

/* *torn_line is as for js_dispatcher_restore, even if a later step fails. */
jitshop_dispatcher *js_dispatcher_open(js_dispatch_settings settings, const js_opening *opening,
                                       size_t *torn_line, js_error *error);

#endif
