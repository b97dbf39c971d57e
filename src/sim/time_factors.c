#include "sim/time_factors.h"

#include "base/memory.h"

#include <math.h>

double js_draw_time_factor(const js_shop *shop, uint64_t seed, size_t operation) {
    js_random random = js_random_stream(js_hash(seed, operation), JS_STREAM_ACTUAL_TIMES);
    return js_distribution_draw(&shop->actual_time_factor, &random);
}

static bool has_recorded_time(const js_instance *instance, const js_operation *operation) {
    bool recorded = false;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        recorded |= !isnan(instance->candidate_details[operation->first_candidate + i].actual);
    }
    return recorded;
}

bool js_time_factors_draw(js_time_factors *factors, const js_instance *instance, uint64_t seed,
                          js_error *error) {
    if (!instance->features || !js_distribution_given(&instance->shop->actual_time_factor)) {
        return true;
    }
    size_t jobs = js_min_size(instance->limits.warmup_jobs + instance->limits.measured_jobs,
                              instance->job_count);
    size_t count = instance->jobs[jobs].first_operation;
    double *values = js_bulk_array(count, sizeof *values);
    if (!values) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = has_recorded_time(instance, &instance->operations[i])
                        ? NAN
                        : js_draw_time_factor(instance->shop, seed, i);
    }
    *factors = (js_time_factors){values, count};
    return true;
}
