#include "bench/scenarios.h"

#include "base/memory.h"
#include "problem/workload/scenario_list.h"

bool js_time_scenario(const js_bench *bench, const char *scenario, js_engine engine,
                      size_t replications, js_evaluation_time *time, js_error *error) {
    js_workload workload = {0};
    js_bench own = *bench;
    own.workload = &workload;
    bool ok = js_workload_add_scenario_text(&workload, "a built-in scenario", scenario, error) &&
              js_time_evaluation(&own, engine, 1, replications, time, error);
    js_workload_destroy(&workload);
    return ok;
}

double js_nanoseconds_each(double seconds, const js_evaluation_time *time) {
    return 1e9 * seconds / (double)js_max_size(time->totals.operations, 1);
}

bool js_copy_with_routing(js_policy_set *copy, const js_policy_set *front, js_routing routing,
                          js_error *error) {
    bool ok = js_policy_set_append(copy, front, 0, front->count, error);
    for (size_t i = 0; i < copy->count; i++) {
        copy->policies[i].routing = routing;
    }
    return ok;
}
