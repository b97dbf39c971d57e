#include "sim/future/draws.h"

#include "base/memory.h"

#include <math.h>

double js_draw_time_factor(const js_shop *shop, uint64_t seed, size_t operation) {
    js_random random = js_random_stream(js_hash(seed, operation), JS_STREAM_ACTUAL_TIMES);
    return js_distribution_draw(&shop->actual_time_factor, &random);
}

static bool has_recorded_time(const js_instance *instance, const js_operation *operation) {
    bool recorded = false;
    for (size_t i = 0; instance->candidate_details && i < operation->candidate_count; i++) {
        recorded |= !isnan(instance->candidate_details[operation->first_candidate + i].actual);
    }
    return recorded;
}

static bool draw_factors(js_draws *draws, const js_instance *instance, size_t count,
                         uint64_t seed) {
    draws->factors = js_bulk_array(count, sizeof *draws->factors);
    for (; draws->factors && draws->factor_count < count; draws->factor_count++) {
        size_t i = draws->factor_count;
        draws->factors[i] = has_recorded_time(instance, &instance->operations[i])
                                ? NAN
                                : js_draw_time_factor(instance->shop, seed, i);
    }
    return draws->factors != NULL;
}

/* Until the given time, but in no more memory than the operations take. */
static bool draw_breakdowns(js_draws *draws, const js_instance *instance, double until,
                            uint64_t seed) {
    size_t machines = instance->machine_count;
    size_t capacity = 0;
    if (!draws->breakdowns) {
        draws->breakdowns = js_array(machines, sizeof *draws->breakdowns);
        for (uint32_t i = 0; draws->breakdowns && i < machines; i++) {
            draws->breakdowns[i] = js_breakdowns_of(instance->shop, i, seed);
        }
    }
    double time = js_instance_start(instance);
    while (draws->breakdowns &&
           JS_RESERVE(draws->changes, capacity, draws->change_count + machines)) {
        js_breakdown_change *next = draws->changes + draws->change_count;
        draws->change_count += js_next_breakdown_changes(draws->breakdowns, machines, time, next);
        time = next->time;
        if (time > until || draws->change_count > 4 * instance->operation_count) {
            return true;
        }
    }
    return false;
}

bool js_draws_create(js_draws *draws, const js_instance *instance, uint64_t seed, js_error *error) {
    size_t jobs = js_min_size(instance->limits.warmup_jobs + instance->limits.measured_jobs,
                              instance->job_count);
    if (!instance->features || jobs == 0 || draws->factors || draws->changes) {
        return true;
    }
    bool ok = (!js_distribution_given(&instance->shop->actual_time_factor) ||
               draw_factors(draws, instance, instance->jobs[jobs].first_operation, seed)) &&
              (!(instance->features & JS_HAS_BREAKDOWNS) ||
               draw_breakdowns(draws, instance, instance->jobs[jobs - 1].release, seed));
    if (!ok) {
        js_draws_destroy(draws);
    }
    return ok || js_out_of_memory(error);
}

void js_draws_destroy(js_draws *draws) {
    free(draws->factors);
    free(draws->changes);
    free(draws->breakdowns);
    *draws = (js_draws){0};
}
