/* How another process makes the same workload: each scenario's parameters, and each file's path
 * with how it was read and cut. */
#ifndef JS_CLUSTER_WORKLOAD_SPEC_H
#define JS_CLUSTER_WORKLOAD_SPEC_H

#include "base/text.h"
#include "problem/workload/workload.h"

bool js_workload_to_spec(const js_workload *workload, js_text *spec, js_error *error);

/* Fails if a file differs from the one that the spec's writer read. Destroy the workload
 * afterwards, also on failure. */
bool js_workload_from_spec(js_workload *workload, const js_text *spec, js_error *error);

#endif
