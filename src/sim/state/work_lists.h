/* A plan for machines to follow. Each does the operations on its list in order, and waits for the
 * next if that has not come yet. Once its list is done, the policy chooses. */
#ifndef JS_SIM_STATE_WORK_LISTS_H
#define JS_SIM_STATE_WORK_LISTS_H

#include "problem/instance/instance.h"

/* The members that an earlier plan gave an operation, in the order in which they came. */
typedef struct {
    uint16_t members[JS_MOST_NEEDS];
    uint8_t count;
} js_named_members;

/* Whether it is among the first so many. */
static inline bool js_is_named(const js_named_members *named, size_t first, uint32_t member) {
    bool is = false;
    for (size_t i = 0; i < first && i < named->count; i++) {
        is |= named->members[i] == member;
    }
    return is;
}

/* A time on a machine for a pinned operation, or for a feeder, which is one that a pin waits for.
 */
typedef struct {
    double from; /* a feeder may start before, and a pinned one at its pin */
    double to;
    double pinned; /* NaN for a feeder */
    uint32_t operation;
    uint32_t machine;
    uint32_t next; /* on its machine, or JS_NO_OPERATION */
    js_needs needs;
} js_reservation;

/* Where a policy chooses, it starts only what leaves these their machines and members. Their
 * operations then have one candidate. Frozen ones have no reservation. */
typedef struct {
    js_reservation *items; /* by `from`, and each after all that it waits for */
    size_t count;
    uint32_t *first;        /* for each machine; these two are JS_NO_OPERATION if there is none */
    uint32_t *of_operation; /* for each operation */
} js_reservations;

/* A listed operation must have one candidate, and all that it waits for must be listed with a lower
 * rank, or have started before the run. */
typedef struct {
    const uint32_t *first; /* for each machine; the others are for each operation */
    const uint32_t *next;
    const uint32_t *ranks;
    const bool *joins_batch; /* of the one before it, if it fits. The machine then waits for it */
    /* A frozen operation starts no earlier, and gives way to no urgent job. NaN for the others,
     * which start no earlier than `frozen_until`. */
    const double *frozen_starts;
    double frozen_until;
    /* NULL, or the plan's schedule. A machine then waits for an operation only until that should
     * have started, and after that takes the first on its list that is there. */
    const js_placement *planned;
    const js_named_members *named; /* or NULL. An operation starts with those if they are free */
    /* These two are NULL without pins. A listed operation starts no earlier than the second says.
     */
    const js_reservations *reservations;
    const double *not_before;
} js_work_lists;

#endif
