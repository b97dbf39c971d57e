/* Runs of random policies, for tests that drive a simulation themselves. */
#ifndef TEST_SUPPORT_SIMULATIONS_H
#define TEST_SUPPORT_SIMULATIONS_H

#include "eval/replication.h"
#include "sim/simulation.h"
#include "support/check.h"

/* A policy's code for any shop, on the interpreter. */
typedef struct {
    js_code_cache *cache;
    js_policy_code code;
} test_policy;

/* Destroys the policy. */
test_policy load_policy(js_policy policy);

/* It pushes or pulls, and reads RND only if asked to. */
test_policy load_random_policy(js_random *random, bool with_rnd);

js_run run_of(const js_instance *instance, const test_policy *policy, js_placement *schedule);

js_simulation *new_simulation(js_loops loops);

/* In every bit. Of a run that is not complete, only the status counts. */
bool same_result(js_run_result a, js_run_result b);

/* Changes all that has not shown by `now`. The times of lots show an operation's pace. */
void change_the_future(js_instance *instance, const js_placement *schedule, double now);

#endif
