/* An instance, or its schedule, as CSV. */
#ifndef JS_PROBLEM_INSTANCE_INSTANCE_WRITE_H
#define JS_PROBLEM_INSTANCE_INSTANCE_WRITE_H

#include "base/text.h"
#include "problem/instance/instance.h"

/* Reads back as the same jobs, bit for bit. */
void js_instance_write(const js_instance *instance, js_text *csv);

/* job,operation,machine,start,end, job by job, in dates if it has them. With set-ups, setup_end
 * too. */
void js_schedule_write(const js_instance *instance, const js_placement *schedule, js_text *csv);

#endif
