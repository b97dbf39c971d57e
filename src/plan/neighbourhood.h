/* The random changes that annealing tries. Most move an operation that lies on the critical path of
 * a job that costs something. */
#ifndef JS_PLAN_NEIGHBOURHOOD_H
#define JS_PLAN_NEIGHBOURHOOD_H

#include "base/random.h"
#include "plan/energy.h"
#include "plan/moved_work.h"

typedef struct {
    js_sequence *sequence;
    js_random random;
    bool *is_critical;  /* for each operation */
    uint32_t *critical; /* those in the window */
    size_t critical_count;
    uint32_t *costly; /* the operations there of jobs that cost something */
    size_t costly_count;
    const js_moved_work *moved; /* NULL unless it repairs a plan */
} js_neighbourhood;

bool js_neighbourhood_create(js_neighbourhood *n, js_pool *pool, js_sequence *sequence,
                             js_error *error);

/* The paths drift as the plan changes, so call this now and then. */
void js_find_critical_paths(js_neighbourhood *n, const js_energy *energy);

/* Makes the relocations of one change. If it returns false, take them back. */
bool js_make_random_change(js_neighbourhood *n);

#endif
