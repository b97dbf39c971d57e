/* One replication of one source: the same jobs for every policy. */
#ifndef JS_EVAL_REPLICATION_H
#define JS_EVAL_REPLICATION_H

#include "eval/code_cache.h"
#include "eval/settings.h"
#include "problem/workload/workload.h"
#include "sim/simulate.h"

typedef struct {
    const js_source *source;
    uint64_t seed;
    size_t number;
    /* Owned, once it is opened. Only a scenario has the first. */
    struct js_replication_jobs *jobs;
    js_draws draws;
    js_holdings *holdings; /* NULL, or for a single run */
} js_replication;

/* Generates a scenario's jobs, with a margin that is enough for all but starving policies. It
 * does nothing to a replication that is open. */
bool js_replication_open(js_replication *replication, js_error *error);
void js_replication_close(js_replication *replication);

/* Drops the longer instances that starving policies have caused. The replication stays open. */
void js_replication_shrink(js_replication *replication);

/* Closes `held` and replaces it by one that is not open, unless they are the same replication. */
void js_replication_replace(js_replication *held, js_replication wanted);

/* The source's instance, or the longest so far of an open replication's. */
const js_instance *js_replication_instance(const js_replication *replication);

/* On its present instance, with no schedule. */
js_run js_replication_run_of(const js_replication *replication, const js_policy_code *code);

/* Runs a policy until it is complete or unstable. Threads may share an open replication. `schedule`
 * is as in js_run, and must be NULL for a scenario. `stop` may be NULL. */
bool js_replication_run(const js_replication *replication, js_simulation *simulation,
                        const js_policy_code *code, js_placement *schedule, const js_stop *stop,
                        js_run_result *result, js_error *error);

/* The same, with the settings' stop, and with their rollouts on their threads if they have any. */
bool js_replication_run_with(const js_replication *replication, js_simulation *simulation,
                             const js_policy_code *code, js_placement *schedule,
                             const js_evaluator_settings *settings, js_run_result *result,
                             js_error *error);

/* Compiles one policy, and runs it on a source that is a finite instance. */
bool js_schedule_instance(const js_source *source, const js_policy *policy,
                          js_evaluator_settings settings, js_placement *schedule,
                          js_holdings *holdings, js_run_result *result, js_error *error);

#endif
