/* What `plan` says in words. */
#ifndef JS_CLI_PLAN_SUMMARY_H
#define JS_CLI_PLAN_SUMMARY_H

#include "plan/plan.h"

/* How many jobs are late or endangered, and the worst of them. */
void js_summarise_plan(const js_plan *plan, const js_instance *instance, js_text *text);

#endif
