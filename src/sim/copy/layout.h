/* Where a shop state's arrays are. A simulation, a snapshot and a dispatcher each keep them in one
 * block, which these functions lay out. Laying out a state that has arrays already copies what is
 * live in them, and leaves the old ones as they are. */
#ifndef JS_SIM_COPY_LAYOUT_H
#define JS_SIM_COPY_LAYOUT_H

#include "base/arena.h"
#include "problem/instance/copy_jobs.h"
#include "sim/state/shop_state.h"

/* Room for a whole run of the instance. */
js_state_room js_room_for(const js_instance *instance);

/* Just the machines and their queues, with a spare machine after the last. Most rows are never
 * touched, so place them after all else. */
void js_queues_place(js_queues *queues, js_arena *arena, const js_instance *instance,
                     js_state_room room);

/* By the state's instance, shop, policy and room. Arrays that are NULL start as zeros. */
void js_state_place(js_shop_state *state, js_arena *arena);

/* Lists the jobs that are in the shop. */
bool js_state_list_jobs(const js_shop_state *state, js_job_moves *moves, js_error *error);

/* js_state_place for a state whose `instance` has been replaced by one that the moved jobs were
 * copied to. All that are in the shop must be among them. */
void js_state_place_moved(js_shop_state *state, js_arena *arena, const js_job_moves *moves);

/* Moves `first_open` past the jobs that have left, which makes a copy smaller. */
void js_state_pass_departed(js_shop_state *state);

#endif
