/* Lets a new job into a live shop. */
#ifndef JS_DISPATCH_ADMIT_H
#define JS_DISPATCH_ADMIT_H

#include "dispatch/dispatcher.h"

/* Checks the event's job, and adds it to the job table and nowhere else. `release` and `due` count
 * from the start, and stand in for the event's times. On failure it returns JS_NO_JOB, and nothing
 * has changed that a caller could see. */
uint32_t js_dispatcher_admit(jitshop_dispatcher *d, const jitshop_event *event, double release,
                             double due, js_error *error);

#endif
