/* A plan for machines to follow. Each does the operations on its list in order, and waits for the
 * next if that has not come yet. Once its list is done, the policy chooses. */
#ifndef JS_SIM_STATE_WORK_LISTS_H
#define JS_SIM_STATE_WORK_LISTS_H

#include "problem/instance/instance.h"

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
} js_work_lists;

#endif
