#include "bench/instance_set.h"

#include "base/memory.h"
#include "bench/stopwatch.h"

bool js_bench_instances_open(js_bench_instances *instances, const js_workload *workload,
                             uint64_t seed, js_error *error) {
    *instances =
        (js_bench_instances){.replications = js_array(workload->count, sizeof(js_replication)),
                             .simulation = js_simulation_create(error)};
    bool ok = instances->simulation && (instances->replications || js_out_of_memory(error));
    for (; ok && instances->count < workload->count; instances->count++) {
        js_replication *replication = &instances->replications[instances->count];
        *replication =
            (js_replication){.source = &workload->sources[instances->count], .seed = seed};
        ok = js_replication_open(replication, error);
    }
    return ok;
}

void js_bench_instances_close(js_bench_instances *instances) {
    for (size_t i = 0; i < instances->count; i++) {
        js_replication_close(&instances->replications[i]);
    }
    free(instances->replications);
    js_simulation_destroy(instances->simulation);
    *instances = (js_bench_instances){0};
}

bool js_bench_instances_record(const js_bench_instances *instances, const js_policy_code *code,
                               js_recording *recordings, js_error *error) {
    bool ok = true;
    for (const js_replication *replication = instances->replications;
         ok && replication < instances->replications + instances->count; replication++) {
        js_policy_code recorder = *code;
        for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
            recordings[kind].kind = kind;
            recordings[kind].chooser = code->choosers[kind];
            recordings[kind].machine_count = js_replication_instance(replication)->machine_count;
            recorder.choosers[kind] = js_recording_chooser(&recordings[kind]);
        }
        js_run_result result;
        ok = js_replication_run(replication, instances->simulation, &recorder, NULL, NULL, &result,
                                error);
    }
    return ok;
}

static bool time_one(const js_bench_instances *instances, const js_replication *replication,
                     const js_variants *variants, size_t policy, size_t slice,
                     js_simulation_times *times, js_error *error) {
    js_run_result first = {0};
    for (size_t turn = 0; turn < variants->variant_count; turn++) {
        /* Who starts changes, since a run leaves the processor a little wiser for the next. */
        js_variant variant = (js_variant)((turn + slice) % variants->variant_count);
        js_policy_code code = js_variants_policy(variants, variant, policy);
        js_run_result result;
        js_stopwatch watch = js_stopwatch_start();
        if (!js_replication_run(replication, instances->simulation, &code, NULL, NULL, &result,
                                error)) {
            return false;
        }
        times->seconds[variant] += js_stopwatch_seconds(watch);
        first = turn == 0 ? result : first;
        if (result.operations != first.operations ||
            result.tally.flow_time != first.tally.flow_time) {
            return JS_FAIL_SYSTEM(error,
                                  "two kinds of code for one policy gave different schedules");
        }
    }
    times->operations += (double)first.operations;
    return true;
}

/* A small workload goes round several times, until it is long enough to time and each variant has
 * started once. */
bool js_bench_instances_time(const js_bench_instances *instances, const js_variants *variants,
                             js_simulation_times *times, js_error *error) {
    enum { ENOUGH_OPERATIONS = 50000, MOST_SLICES = 1000 };
    size_t policies = variants->rule_count / JS_RULE_KIND_COUNT;
    size_t slices = 0;
    double rounds = 0;
    *times = (js_simulation_times){0};
    while (slices < variants->variant_count ||
           (times->operations < (double)ENOUGH_OPERATIONS && slices < MOST_SLICES)) {
        for (size_t i = 0; i < instances->count * policies; i++) {
            if (!time_one(instances, &instances->replications[i / policies], variants, i % policies,
                          slices++, times, error)) {
                return false;
            }
        }
        rounds++;
    }
    for (size_t variant = 0; variant < variants->variant_count; variant++) {
        times->seconds[variant] /= rounds;
    }
    times->operations /= rounds;
    return true;
}
