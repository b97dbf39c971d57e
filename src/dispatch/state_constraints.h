/* The parts of a saved state for resources, batches, waits, assemblies and overlap. */
#ifndef JS_DISPATCH_STATE_CONSTRAINTS_H
#define JS_DISPATCH_STATE_CONSTRAINTS_H

#include "dispatch/dispatcher.h"
#include "format/json_writer.h"

bool js_state_has_constraints(const jitshop_dispatcher *d);

/* These add members to the object of a job or a machine. */
void js_write_job_constraints(const jitshop_dispatcher *d, uint32_t job, js_json_writer *json);
void js_write_holding(const jitshop_dispatcher *d, uint32_t machine, js_json_writer *json);

/* The first is for when all jobs and machines are read, since only then is it known which jobs
 * wait. */
bool js_read_job_constraints(jitshop_dispatcher *d, js_json item, js_error *error);
bool js_read_holding(jitshop_dispatcher *d, js_json item, uint32_t machine, js_error *error);

/* A job's last operation may be reported as finished while an earlier one still has its machine. */
bool js_is_saved_as_complete(js_json item);

#endif
