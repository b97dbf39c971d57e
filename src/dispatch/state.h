/* A dispatcher's whole state as JSON. Running totals are stored as they are, not summed again, so
 * that it carries on with the same bits. */
#ifndef JS_DISPATCH_STATE_H
#define JS_DISPATCH_STATE_H

#include "base/text.h"
#include "dispatch/dispatcher.h"

/* Format 2 added jobs that wait to be pulled, and format 3 what state_constraints.h has. A state is
 * written in the oldest that holds it. */
enum { JS_DISPATCH_STATE_FORMAT = 3 };

void js_dispatch_state_write(const jitshop_dispatcher *d, js_text *text);
bool js_dispatch_state_save(const jitshop_dispatcher *d, const char *path, js_error *error);

/* NULL names stand for the state's own machines. Others must include those. */
typedef struct {
    const char *const *names;
    size_t count;
} js_machine_names;

/* `origin` names the text in messages. The settings'
 * seed is not used: the state has RND's stream. */
jitshop_dispatcher *js_dispatch_state_read(js_dispatch_settings settings, const char *origin,
                                           const char *text, js_machine_names today,
                                           js_error *error);

/* The same shop state, with another policy or more machines. */
jitshop_dispatcher *js_dispatcher_copy(const jitshop_dispatcher *d, js_dispatch_settings settings,
                                       const char *origin, js_machine_names today, js_error *error);

#endif
