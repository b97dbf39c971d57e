/* How a run begins and ends in any loop, and which jobs count. For use inside sim only. */
#ifndef JS_SIM_RUN_LIMITS_H
#define JS_SIM_RUN_LIMITS_H

#include "base/memory.h"
#include "sim/run/run.h"
#include "sim/state/queues.h"

static inline js_vectors js_vectors_for(js_loops loops) {
    return loops == JS_FASTEST_LOOPS ? js_widest_vectors() : JS_PORTABLE_VECTORS;
}

/* They are yet to be placed. */
static inline js_queues js_queues_for(const js_run *run, js_loops loops) {
    const js_instance *instance = run->future.instance;
    js_chooser jsr = run->jsr;
    jsr.in_columns = loops == JS_NO_FAST_LOOPS ? NULL : jsr.in_columns;
    return (js_queues){
        .operations = instance->operations,
        .candidates = instance->candidates,
        .jsr = jsr,
        .mar = run->mar,
        .random = js_random_stream(run->future.seed, JS_STREAM_RND),
        .columns.vectors = js_vectors_for(loops),
        .keeps_history = instance->flexibility > 1 && JS_READS(run->mar, JS_HISTORY_INPUTS),
    };
}

/* The job whose arrival ends the run, or NULL. */
static inline const js_job *js_stop_job(const js_instance *instance) {
    size_t arrivals = js_min_size(instance->job_count, instance->limits.max_arrivals);
    return instance->endless ? &instance->jobs[arrivals - 1] : NULL;
}

/* What it means that this job has arrived. */
static inline js_run_status js_stop_status(const js_instance *instance) {
    return instance->job_count >= instance->limits.max_arrivals ? JS_RUN_UNSTABLE
                                                                : JS_RUN_OUT_OF_JOBS;
}

/* Whether a queue has passed the instance's limit. Shared queues have none. */
static inline bool js_queue_overflowed(const js_run *run, const js_queues *queues) {
    size_t most = run->future.instance->conventions.max_queue;
    return most > 0 && queues->longest > most && run->routing == JS_PUSH;
}

/* Whether a warm-up job counts if it is complete after so many jobs have arrived. */
static inline bool js_counts_warmup_jobs(const js_instance *instance, size_t arrivals) {
    return instance->conventions.measuring == JS_MEASURE_BY_COMPLETION &&
           arrivals >= instance->limits.warmup_jobs;
}

#endif
