/* Rules that no textbook names, as a start for evolution. */
#ifndef JS_EVO_AUTO_STARTING_RULES_H
#define JS_EVO_AUTO_STARTING_RULES_H

#include "evo/settings.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* Adds those that the settings' symbols can say. It adds none without OSLACK. */
bool js_add_starting_rules(js_policy_set *initial, const js_train_settings *settings,
                           const js_workload *workload, js_routing routing, js_error *error);

#endif
