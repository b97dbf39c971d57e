/* Works out a plan's times where operations also wait for operators, tools, batches or transfer
 * lots. It keeps checkpoints of the floor. After a change it goes on from the last one that the
 * change cannot touch, and stops at the first that comes out as it was. */
#ifndef JS_PLAN_EVENT_TIMING_H
#define JS_PLAN_EVENT_TIMING_H

#include "plan/energy.h"
#include "plan/floor.h"

/* The floor before the instants at `time`. */
typedef struct {
    double time;
    js_floor_state *kept;
    js_floor_state *tried;
} js_floor_checkpoint;

typedef struct {
    js_floor floor;
    js_floor_checkpoint *checkpoints;
    size_t count;
    size_t spacing; /* in operations */
    double longest_transport;
    bool has_times;
    js_effect effect; /* of the last change */
} js_event_timing;

bool js_event_timing_create(js_event_timing *timing, js_pool *pool, js_sequence *sequence,
                            js_error *error);

/* Call it again after any change of the steps that is not a relocation. False if the plan never
 * ends, and then no change of it is kept. */
bool js_time_all_events(js_event_timing *timing);

/* Follows the sequence's relocations. If the energy would rise by more than `limit`, it restores
 * the times and returns false. */
bool js_time_change_by_events(js_event_timing *timing, const js_energy *energy, double limit);

#endif
