/* Told a simulation's events, the dispatcher must decide as the simulator did. */
#include "jitshop/jitshop.h"
#include "problem/job_file/job_file.h"
#include "problem/scenario/generate.h"
#include "support/check.h"
#include "support/formulas.h"
#include "support/literal_shop.h"

#include <math.h>
#include <stdio.h>

enum { MOST_MACHINES = 16, MOST_OPERATIONS = 16 };

typedef struct {
    const js_instance *instance;
    const js_placement *schedule;
    const jitshop_policy *policy;
    jitshop_options options;
    jitshop_dispatcher *dispatcher;
    char names[MOST_MACHINES][8];
    double ends[MOST_MACHINES];
    size_t released;
    size_t routes;
    size_t starts;
} replay;

static void release(replay *r) {
    const js_job *job = &r->instance->jobs[r->released];
    const js_operation *first = &r->instance->operations[job->first_operation];
    jitshop_candidate candidates[MOST_OPERATIONS][MOST_MACHINES];
    jitshop_operation operations[MOST_OPERATIONS];
    for (size_t i = 0; i < first->operations_left; i++) {
        size_t count = first[i].candidate_count;
        for (size_t k = 0; k < count; k++) { /* backwards, since their order must not matter */
            js_candidate given = r->instance->candidates[first[i].first_candidate + count - 1 - k];
            candidates[i][k] = (jitshop_candidate){r->names[given.machine], given.time, 0};
        }
        operations[i] = (jitshop_operation){candidates[i], count};
    }
    char id[32];
    snprintf(id, sizeof id, "%zu", r->released++);
    jitshop_event event = {.kind = JITSHOP_JOB_RELEASED,
                           .time = job->release,
                           .job = id,
                           .due = first->due,
                           .weight = first->weight,
                           .operations = operations,
                           .operation_count = first->operations_left};
    MUST(jitshop_dispatcher_tell(r->dispatcher, &event, &public_failure));
}

static void follow(replay *r, const jitshop_decision *decision, double now) {
    const js_job *job = &r->instance->jobs[strtoul(decision->job, NULL, 10)];
    const js_placement *placed = &r->schedule[job->first_operation + decision->operation - 1];
    bool starts = decision->action == JITSHOP_START;
    REQUIRE(strcmp(decision->machine, r->names[placed->machine]) == 0 &&
                (!starts || placed->start == now),
            "job %s at %g with %s and %s", decision->job, now, jitshop_policy_jsr(r->policy),
            jitshop_policy_mar(r->policy));
    r->routes += !starts;
    r->starts += starts;
    if (starts) {
        jitshop_event event = {.kind = JITSHOP_OPERATION_STARTED,
                               .time = now,
                               .job = decision->job,
                               .machine = decision->machine};
        MUST(jitshop_dispatcher_tell(r->dispatcher, &event, &public_failure));
        r->ends[placed->machine] = placed->end;
    }
}

static void restart(replay *r) {
    char *state = jitshop_dispatcher_save(r->dispatcher, &public_failure);
    jitshop_dispatcher_destroy(r->dispatcher);
    r->dispatcher = jitshop_dispatcher_restore(r->policy, state, NULL, 0, NULL, &public_failure);
    MUST(r->dispatcher);
    free(state);
}

/* Reports in another order than the simulator's, and sometimes restarts before deciding. */
static bool run_instant(replay *r, size_t number) {
    double now = r->instance->jobs[r->released].release;
    for (size_t i = 0; i < r->instance->machine_count; i++) {
        now = fmin(now, r->ends[i]);
    }
    if (isinf(now)) {
        return false;
    }
    while (r->instance->jobs[r->released].release == now) {
        release(r);
    }
    for (size_t i = r->instance->machine_count; i-- > 0;) {
        jitshop_event event = {
            .kind = JITSHOP_OPERATION_FINISHED, .time = now, .machine = r->names[i]};
        if (r->ends[i] == now) {
            MUST(jitshop_dispatcher_tell(r->dispatcher, &event, &public_failure));
            r->ends[i] = INFINITY;
        }
    }
    if (number % 601 == 77) {
        restart(r);
    }
    const jitshop_decision *decisions = NULL;
    size_t count = jitshop_dispatcher_decide(r->dispatcher, &decisions);
    for (size_t i = 0; i < count; i++) {
        follow(r, &decisions[i], now);
    }
    return true;
}

static void check_replay(const js_instance *instance, js_policy rules, bool jit) {
    jitshop_policy *policy = public_policy_of(&rules);
    js_placement *schedule = product_schedule(instance, &rules, false);
    replay r = {.instance = instance,
                .schedule = schedule,
                .policy = policy,
                .options = {jit ? jitshop_jit_engine() : NULL, 1, 1}};
    const char *names[MOST_MACHINES];
    for (size_t i = 0; i < MOST_MACHINES; i++) {
        snprintf(r.names[i], sizeof r.names[i], "M%zu", i + 1);
        names[i] = r.names[i];
        r.ends[i] = INFINITY;
    }
    r.dispatcher = jitshop_dispatcher_create(policy, names, instance->machine_count, 0, &r.options,
                                             &public_failure);
    MUST(r.dispatcher);
    for (size_t number = 0; run_instant(&r, number); number++) {
    }
    REQUIRE(r.routes == instance->operation_count && r.starts == r.routes, "%zu starts", r.starts);
    jitshop_dispatcher_destroy(r.dispatcher);
    jitshop_policy_destroy(policy);
    js_policy_destroy(&rules);
    free(schedule);
}

static void check_many_policies(js_instance *instance) {
    MUST(instance);
    js_random random = {instance->operation_count};
    check_replay(instance, named_policy("RND", "WQT"), false);
    check_replay(instance, named_policy("WINQ", "WRL"), true);
    check_replay(instance, named_policy("ATC2", "WD"), false);
    for (size_t i = 0; i < 40; i++) {
        js_policy rules = {.rules = {random_rule(&random, JS_JSR, 4, true),
                                     random_rule(&random, JS_MAR, 4, false)},
                           .routing = i % 2 ? JS_PULL : JS_PUSH};
        check_replay(instance, rules, i % 5 == 0);
    }
    js_instance_destroy(instance);
}

Test(replay, with_simultaneous_events_and_ties) {
    check_many_policies(
        js_instance_read(PROJECT_DIR "/tests/data/schedules/flex-ties.csv", NULL, &failure));
}

/* Long enough for the jobs in the shop to move to a new job table many times. */
Test(replay, with_times_that_round) {
    js_scenario scenario;
    cr_assert(js_scenario_from_name(&scenario, "12-m-N-3-85-6"));
    js_instance *instance = js_generate(&scenario, 5, 400, &failure);
    MUST(instance);
    instance->endless = false;
    instance->limits = (js_run_limits){0, instance->job_count, SIZE_MAX, SIZE_MAX};
    check_many_policies(instance);
}

Test(replay, with_operations_that_take_no_time_and_jobs_that_come_back) {
    js_random random = {3};
    js_instance *instance = js_instance_create((js_instance_capacity){3, 200, 800, 1600}, &failure);
    MUST(instance);
    for (size_t job = 0; job < 200; job++) {
        for (size_t i = 0; i < 4; i++) {
            uint32_t machine = (uint32_t)js_random_below(&random, 3);
            js_candidate candidates[] = {
                {0.1 * (double)js_random_below(&random, 4), machine},
                {0.1 * (double)js_random_below(&random, 4), (machine + 1) % 3}};
            js_instance_add_operation(instance, candidates, 1 + js_random_below(&random, 2));
        }
        js_instance_end_job(instance, 0.5 * (double)(job >> 1), (double)job, 1);
    }
    check_many_policies(instance);
}
