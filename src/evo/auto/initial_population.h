/* The policies that the auto method starts from. */
#ifndef JS_EVO_AUTO_INITIAL_POPULATION_H
#define JS_EVO_AUTO_INITIAL_POPULATION_H

#include "base/random.h"
#include "evo/settings.h"
#include "front/policy_set.h"
#include "problem/workload/workload.h"

/* Adds the named rules that keep to the settings' symbols, each beside a sound partner, and then
 * the starting rules. Each comes with every routing that is allowed. Without routing, all have the
 * assignment rule WQT. */
bool js_add_classic_policies(js_policy_set *initial, const js_train_settings *settings,
                             const js_workload *workload, js_error *error);

/* Two random trees. The policy is the caller's to destroy, also on failure. */
bool js_random_policy(js_policy *policy, const js_train_settings *settings, bool has_routing,
                      js_random *random, js_error *error);

#endif
