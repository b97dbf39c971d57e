/* What the two event loops share: their memory, and when a run ends. For use inside sim only. */
#ifndef JS_SIM_WORKSPACE_H
#define JS_SIM_WORKSPACE_H

#include "sim/queues.h"
#include "sim/run.h"

/* Hands out parts of one block. With no block, it only adds up their sizes. */
typedef struct {
    char *block;
    size_t used;
} js_arena;

void *js_arena_array(js_arena *arena, size_t count, size_t item_size);

/* Lays a run out in the simulator's block. `place_arrays` is called twice, to measure and to place
 * its arrays, which start as zeros. The shop gets its own, with a spare machine after the last. */
bool js_lay_out(js_simulator *simulator, const js_run *run, js_queues *queues,
                void (*place_arrays)(js_arena *arena, void *context), void *context,
                js_error *error);

/* The most jobs that can be in the shop at once. */
size_t js_most_jobs_in_shop(const js_instance *instance);

/* The job whose arrival ends the run, or NULL. */
const js_job *js_stop_job(const js_instance *instance);

/* Whether a queue has passed the instance's limit. Shared queues have none. */
static inline bool js_queue_overflowed(const js_run *run, const js_queues *queues) {
    size_t most = run->instance->conventions.max_queue;
    return most > 0 && queues->longest > most && run->routing == JS_PUSH;
}

/* Whether a warm-up job counts if it is complete after so many jobs have arrived. */
static inline bool js_counts_warmup_jobs(const js_instance *instance, size_t arrivals) {
    return instance->conventions.measuring == JS_MEASURE_BY_COMPLETION &&
           arrivals >= instance->limits.warmup_jobs;
}

/* What it means that this job has arrived. */
js_run_status js_stop_status(const js_instance *instance);

#endif
