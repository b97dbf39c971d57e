/* A trial is one replication of one source: the same jobs for every policy. */
#ifndef JS_EVAL_REPLICATION_H
#define JS_EVAL_REPLICATION_H

#include "eval/code_cache.h"
#include "problem/workload/workload.h"
#include "sim/simulate.h"

typedef struct {
    const js_source *source;
    uint64_t seed;
    size_t replication;
    struct js_trial_jobs *jobs; /* owned; for a scenario, once the trial is opened */
} js_trial;

/* Generates a scenario's jobs, with a margin that is enough for all but starving policies. It
 * does nothing to a trial that is open. */
bool js_trial_open(js_trial *trial, js_error *error);
void js_trial_close(js_trial *trial);

/* Drops the longer instances that starving policies have caused. The trial stays open. */
void js_trial_shrink(js_trial *trial);

/* Closes `held` and replaces it by one that is not open, unless they are the same trial. */
void js_trial_replace(js_trial *held, js_trial wanted);

/* The source's instance, or the longest so far of an open trial's. */
const js_instance *js_trial_instance(const js_trial *trial);

/* Runs a policy until it is complete or unstable. Threads may share an open trial. `schedule` is
 * as in js_run, and must be NULL for a scenario. */
bool js_trial_run(const js_trial *trial, js_simulator *simulator, const js_policy_code *code,
                  js_placement *schedule, js_run_result *result, js_error *error);

/* Compiles one policy, and runs it on a source that is a finite instance. */
bool js_schedule_instance(const js_source *source, const js_policy *policy, js_engine engine,
                          uint64_t seed, js_placement *schedule, js_run_result *result,
                          js_error *error);

#endif
