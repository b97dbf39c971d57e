/* Work that runs when a plan begins gets the first members who are free. This hands it back to
 * those whom an earlier plan names, so that the frozen work finds its own. */
#ifndef JS_SIM_DECISION_NAMED_MEMBERS_H
#define JS_SIM_DECISION_NAMED_MEMBERS_H

#include "sim/state/work_lists.h"

/* A machine's running work. It is {0} if that needs nobody. */
typedef struct {
    size_t count;
    const uint16_t *resources;
    uint32_t *members;
    const js_named_members *named;
} js_served_work;

typedef struct {
    const js_shop *shop;
    uint32_t machine_count;
    const bool *is_on_shift;
    js_served_work (*work_on)(void *context, uint32_t machine);
    void *context;
} js_running_work;

void js_restore_named_members(const js_running_work *running);

#endif
