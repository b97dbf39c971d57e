/* A history's bookings as a schedule like a simulation's, so that one piece of code measures both.
 */
#ifndef JS_MODEL_CHECK_BOOKED_SCHEDULE_H
#define JS_MODEL_CHECK_BOOKED_SCHEDULE_H

#include "problem/instance/instance.h"

/* A placement for each operation, in the pool. What is not known is NaN. Its set-up is the booked
 * one. If no set-up is booked at all, it is what the shop's tables ask for in the order in which
 * the machine took its jobs. NULL on failure. */
js_placement *js_booked_schedule(const js_instance *history, js_pool *pool, js_error *error);

bool js_has_booked(const js_booked *booked, js_booked_kind kind);

/* Where it ran, or else its first candidate. */
static inline uint32_t js_likely_machine(const js_instance *jobs, const js_placement *schedule,
                                         size_t operation) {
    return schedule[operation].machine != JS_NO_MACHINE
               ? schedule[operation].machine
               : jobs->candidates[jobs->operations[operation].first_candidate].machine;
}

/* The place of its candidate for that machine among the instance's, or else of its first. */
static inline size_t js_likely_candidate(const js_instance *jobs, size_t operation,
                                         uint32_t machine) {
    const js_candidate *found =
        js_find_candidate(jobs->candidates, &jobs->operations[operation], machine);
    return found ? (size_t)(found - jobs->candidates) : jobs->operations[operation].first_candidate;
}

/* Work that is booked wholly outside its machine's hours is overtime, and counts in full. */
double js_booked_time(const js_shop *shop, uint32_t machine, double from, double to);

#endif
