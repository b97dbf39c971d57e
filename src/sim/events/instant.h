/* The general path: any events at one instant, in any shop. It reports each to the shop state as it
 * happens, as a real shop would to the dispatcher, and starts whatever is advised. For use inside
 * sim only. */
#ifndef JS_SIM_EVENTS_INSTANT_H
#define JS_SIM_EVENTS_INSTANT_H

#include "sim/events/run_state.h"

/* Lets the next instant's events happen, and begins its pass of decisions. It begins none if the
 * run ends there, and does nothing unless the instant is before `until`. */
bool js_begin_instant(js_simulation *s, double until, js_error *error);

/* Carries out what the pass has decided. */
bool js_end_instant(js_simulation *s, js_error *error);

/* Between passes: has the machines choose again that a dispatcher has advised and not seen start.
 */
void js_renew_advice(js_simulation *s);

/* Lets in the jobs that are released by now. */
void js_release_jobs(js_simulation *s);

/* Call when the breakdowns and repairs that are drawn have run out. */
void js_draw_next_changes(js_simulation *s);

#endif
