/* What each machine did with its time in a run, for any stretch of it. */
#ifndef JS_REPORT_GANTT_MACHINE_TIMES_H
#define JS_REPORT_GANTT_MACHINE_TIMES_H

#include "problem/instance/instance.h"

/* At any moment it is in one of these. Being closed comes before all else, and being down next. */
typedef enum {
    JS_MACHINE_WORKS,
    JS_MACHINE_PAUSED,  /* its operation lacks an operator or tool */
    JS_MACHINE_STARVED, /* its operation lacks pieces */
    JS_MACHINE_BLOCKED, /* it is idle for lack of an operator or tool */
    JS_MACHINE_KEPT_IDLE,
    JS_MACHINE_IDLE,
    JS_MACHINE_DOWN,
    JS_MACHINE_IN_MAINTENANCE,
    JS_MACHINE_CLOSED,
    JS_MACHINE_STATE_COUNT
} js_machine_state;

enum { JS_OPEN_STATE_COUNT = JS_MACHINE_IN_MAINTENANCE };

/* It lasts until the machine's next. With the sums, a long stretch costs no more than a short one.
 */
typedef struct {
    double from;
    js_machine_state state; /* while the machine is open */
    double before[JS_OPEN_STATE_COUNT];
} js_machine_spell;

typedef struct {
    const js_shop *shop; /* or NULL */
    js_machine_spell *spells;
    size_t *first_spells; /* of each machine, and last their count */
} js_machine_times;

/* Destroy it afterwards, also on failure. */
bool js_machine_times_create(js_machine_times *times, const js_instance *instance,
                             const js_placement *schedule, const js_holdings *log, js_error *error);
void js_machine_times_destroy(js_machine_times *times);

/* Gives the time in each state, for a stretch from 0 on. */
void js_machine_times_split(const js_machine_times *times, uint32_t machine, double from, double to,
                            double in_state[JS_MACHINE_STATE_COUNT]);

#endif
