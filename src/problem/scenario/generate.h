/* Draws instances from a scenario. */
#ifndef JS_PROBLEM_SCENARIO_GENERATE_H
#define JS_PROBLEM_SCENARIO_GENERATE_H

#include "problem/scenario/scenario.h"

/* Names one endless stream of jobs. The scenario's name, limits and shop play no part. */
uint64_t js_job_stream_id(const js_scenario *scenario, uint64_t seed, size_t replication);

/* The first `job_count` jobs of a stream; a longer instance starts with the same jobs. The
 * scenario must have passed js_scenario_check, and outlive the instance. */
js_instance *js_generate(const js_scenario *scenario, uint64_t stream_id, size_t job_count,
                         js_error *error);

/* Jobs that arrive from `time` on, for a drawn future. No seed gives those of a stream above. */
js_instance *js_generate_after(const js_scenario *scenario, uint64_t seed, double time,
                               size_t job_count, js_error *error);

#endif
