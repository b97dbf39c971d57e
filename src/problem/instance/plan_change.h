/* How a repaired plan differs from the earlier one. */
#ifndef JS_PROBLEM_INSTANCE_PLAN_CHANGE_H
#define JS_PROBLEM_INSTANCE_PLAN_CHANGE_H

#include <stdint.h>

typedef struct {
    uint32_t operation;
    uint32_t old_machine; /* JS_NO_MACHINE if the earlier plan had it on none of this shop's */
    double old_start;     /* NaN if the earlier plan did not have it */
    const char *reason;   /* or NULL */
    uint32_t job;
} js_plan_change;

#endif
