/* For an instance whose assemblies come one by one. instance.h has the rest about links. */
#ifndef JS_PROBLEM_INSTANCE_LINKS_H
#define JS_PROBLEM_INSTANCE_LINKS_H

#include "problem/instance/instance.h"

/* What js_instance_pass_due_dates does, for one link. Returns whether the part has changed. */
bool js_instance_pass_due_date(js_instance *instance, const js_part_link *link);

/* Plans one job's outlooks again, after its due date has changed. */
void js_instance_plan_outlooks_of(const js_instance *instance, size_t job);

#endif
