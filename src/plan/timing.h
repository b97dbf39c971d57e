/* Works out a plan's times without the simulator, and after a change only those that it touches.
 * That is possible where an operation waits for nothing but its job, its parts, its machine and the
 * rest of its batch. */
#ifndef JS_PLAN_TIMING_H
#define JS_PLAN_TIMING_H

#include "plan/energy.h"
#include "plan/listed_batch.h"
#include "plan/open_times.h"

/* For any other book there is event_timing.h. */
bool js_suits_timing(const js_order_book *book);

/* A machine's batch up to the operation `at`. It holds for one pass over the steps. */
typedef struct {
    js_listed_batch batch;
    uint32_t at;
    uint64_t pass;
} js_batch_cursor;

typedef struct {
    js_sequence *sequence;
    const js_open_times *open;
    uint64_t *is_stale; /* a bit for each position */
    js_old_times *log;
    size_t log_count;
    js_batch_cursor *cursors; /* for each machine */
    uint64_t *moved_in;       /* for each job: the last estimate whose change moved it */
    uint64_t pass;
    js_effect effect; /* of the last change */
} js_timing;

bool js_timing_create(js_timing *timing, js_pool *pool, js_sequence *sequence,
                      const js_open_times *open, js_error *error);

/* The fixed steps must have their times. */
void js_time_all(js_timing *timing);

/* Follows the sequence's relocations, and adds some if an urgent job would be kept waiting. If the
 * energy would rise by more than `limit`, it restores the times and returns false. */
bool js_time_change(js_timing *timing, const js_energy *energy, double limit);

/* For a book that does not suit: whether the energy seems to stay within the limit. It takes each
 * operation that waited for members to start no earlier, unless its job is moved, and any other to
 * get them at once. It leaves the times as they are. */
bool js_seems_worth_timing(js_timing *timing, const js_energy *energy, double limit);

/* Whether a machine starts other work while an urgent job waits for it. */
bool js_keeps_urgent_job_waiting(const js_sequence *sequence);

#endif
