/* Records decisions during a simulation, and times them apart from it. */
#ifndef JS_BENCH_REPLAY_H
#define JS_BENCH_REPLAY_H

#include "bench/code_variants.h"

typedef struct js_recorded js_recorded;

/* Set the first fields; the rest starts as 0. */
typedef struct {
    js_rule_kind kind;
    js_chooser chooser; /* makes the decisions meanwhile */
    size_t machine_count;
    size_t stride;      /* one decision in this many is kept ... */
    uint32_t only_rows; /* ... or, if not 0, one of those with enough rows, cut to this many */
    size_t most;
    size_t most_bytes; /* if not 0, the stride grows to stay near this */

    size_t decisions; /* all that were made, and their rows */
    size_t rows;
    size_t eligible;
    js_recorded **kept;
    size_t count;
    size_t capacity;
    size_t bytes;
    bool out_of_memory;
} js_recording;

/* A chooser that adds to the recording. It is for one thread. */
js_chooser js_recording_chooser(js_recording *recording);
void js_recording_destroy(js_recording *recording);

typedef struct {
    double seconds[JS_VARIANT_COUNT];
    double calls; /* by each variant */
} js_replay_times;

/* Has each variant's code for one rule make the recorded decisions many times, and adds to `times`.
 * Fails if two variants ever choose differently. */
bool js_replay(const js_recording *recording, const js_variants *variants, size_t rule,
               js_replay_times *times, js_error *error);

#endif
