/* The orders that drawn futures bring. Generating them for each decision would cost more than the
 * rollouts do, so each future keeps a stream for a period of time, and takes its next orders from
 * that. What a future gets follows from the seed, its number and the clock. So it is the same for a
 * dispatcher that has just been restarted. */
#ifndef JS_ROLLOUT_ARRIVAL_STREAMS_H
#define JS_ROLLOUT_ARRIVAL_STREAMS_H

#include "problem/scenario/scenario.h"
#include "sim/future/drawn_future.h"

/* Starts as {0}. */
typedef struct {
    js_instance *jobs;
    double period;
    double from; /* the start of the present one */
    uint64_t seed;
    uint32_t next; /* where the last search for the clock ended */
} js_arrival_stream;

/* Sets the arrivals of `parts` to the stream's next `count` jobs after the snapshot's time, and any
 * that come together with the last. They stay until the next call. A stream is for one scenario and
 * one shop. If it is not `kept` for the same seed, it begins at the snapshot's time. */
bool js_stream_take(js_arrival_stream *stream, const js_scenario *scenario, uint64_t seed,
                    bool is_kept, const js_snapshot *snapshot, uint32_t count,
                    js_future_parts *parts, js_error *error);

void js_stream_destroy(js_arrival_stream *stream);

#endif
