/* A track is one instance of each scenario of a workload, for rivals to race on. */
#ifndef JS_BENCH_INSTANCE_SET_H
#define JS_BENCH_INSTANCE_SET_H

#include "bench/replay.h"
#include "eval/replication.h"

typedef struct {
    js_trial *trials;
    size_t count;
    js_simulator *simulator;
} js_track;

/* Borrows the workload. Close the track afterwards, also on failure. */
bool js_track_open(js_track *track, const js_workload *workload, uint64_t seed, js_error *error);
void js_track_close(js_track *track);

/* Runs a policy on every trial, and adds its decisions to `recordings`, one for each kind of rule.
 * The caller sets their stride, only_rows and most. */
bool js_track_record(const js_track *track, const js_policy_code *code, js_recording *recordings,
                     js_error *error);

typedef struct {
    double seconds[JS_RIVAL_COUNT];
    double operations; /* by each rival */
} js_race_times;

/* Times every rival's code for every policy on every trial. Fails if their results differ. */
bool js_track_race(const js_track *track, const js_rivals *rivals, js_race_times *times,
                   js_error *error);

#endif
