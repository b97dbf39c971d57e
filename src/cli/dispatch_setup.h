/* The shop that `dispatch` starts with. */
#ifndef JS_CLI_DISPATCH_SETUP_H
#define JS_CLI_DISPATCH_SETUP_H

#include "cli/arguments.h"
#include "dispatch/dispatcher.h"

/* The one in --state, if that file is there; the flags may add machines to it. Otherwise
 * an empty one, from --machines, --machine and --start. */
jitshop_dispatcher *js_dispatcher_from_flags(js_dispatch_settings settings,
                                             const js_arguments *arguments, js_error *error);

#endif
