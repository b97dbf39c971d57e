/* One instance of each source of a workload, on which each variant of code is timed. */
#ifndef JS_BENCH_INSTANCE_SET_H
#define JS_BENCH_INSTANCE_SET_H

#include "bench/replay.h"
#include "eval/replication.h"

typedef struct {
    js_replication *replications;
    size_t count;
    js_simulation *simulation;
} js_bench_instances;

/* Borrows the workload. Close the set afterwards, also on failure. */
bool js_bench_instances_open(js_bench_instances *instances, const js_workload *workload,
                             uint64_t seed, js_error *error);
void js_bench_instances_close(js_bench_instances *instances);

/* Runs a policy on every replication, and adds its decisions to `recordings`, one for each kind of
 * rule. The caller sets their stride, only_rows and limits. */
bool js_bench_instances_record(const js_bench_instances *instances, const js_policy_code *code,
                               js_recording *recordings, js_error *error);

typedef struct {
    double seconds[JS_VARIANT_COUNT];
    double operations; /* by each variant */
} js_simulation_times;

/* Times every variant's code for every policy on every replication. Fails if results differ. */
bool js_bench_instances_time(const js_bench_instances *instances, const js_variants *variants,
                             js_simulation_times *times, js_error *error);

#endif
