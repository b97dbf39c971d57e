/* What `plan` says in words. */
#ifndef JS_CLI_PLAN_SUMMARY_H
#define JS_CLI_PLAN_SUMMARY_H

#include "plan/plan.h"

/* How many jobs are late or endangered, and the worst of them. */
void js_summarise_plan(const js_plan *plan, const js_instance *instance, js_text *text);

/* Adds a line if the live policy would do better than the plan. `id` is that policy's. */
void js_advise_on_plan(const js_plan *plan, const js_plan_settings *settings, const char *id,
                       js_text *text);

#endif
