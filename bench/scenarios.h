/* For the parts that bring scenarios of their own. */
#ifndef JS_BENCH_SCENARIOS_H
#define JS_BENCH_SCENARIOS_H

#include "bench/bench.h"

/* js_time_evaluation on one thread, for a scenario as JSON. */
bool js_time_scenario(const js_bench *bench, const char *scenario, js_engine engine,
                      size_t replications, js_evaluation_time *time, js_error *error);

/* Those seconds, for each of its operations. */
double js_nanoseconds_each(double seconds, const js_evaluation_time *time);

bool js_copy_with_routing(js_policy_set *copy, const js_policy_set *front, js_routing routing,
                          js_error *error);

#endif
