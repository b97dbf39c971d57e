#include "problem/job_file/job_file.h"
#include "problem/scenario/generate.h"
#include "support/check.h"
#include "support/formulas.h"
#include "support/literal_shop.h"

#include <math.h>

enum { USUAL_MACHINES = 40, MOST_MACHINES = 140, MOST_CANDIDATES = 6, MOST_OPERATIONS = 5 };

/* Times are whole multiples of `unit`, zero among them, so events often coincide. Jobs may come
 * back to a machine. */
static js_instance *random_jobs(js_random *random, size_t machines, size_t jobs, double unit) {
    size_t flexibility = 1 + js_random_below(random, js_min_size(machines, MOST_CANDIDATES));
    size_t spread = js_random_below(random, 2) ? 4 : 200;
    js_instance *instance =
        js_instance_create((js_instance_capacity){machines, jobs, jobs * MOST_OPERATIONS,
                                                  jobs * MOST_OPERATIONS * flexibility},
                           &failure);
    MUST(instance);
    double release = 0;
    for (size_t job = 0; job < jobs; job++) {
        for (size_t left = 1 + js_random_below(random, MOST_OPERATIONS); left > 0; left--) {
            size_t order[MOST_MACHINES];
            js_candidate candidates[MOST_CANDIDATES];
            size_t count = 1 + js_random_below(random, flexibility);
            js_random_permutation(random, order, machines);
            for (size_t i = 0; i < count; i++) {
                candidates[i] = (js_candidate){unit * (double)js_random_below(random, spread),
                                               (uint32_t)order[i]};
            }
            js_instance_add_operation(instance, candidates, count);
        }
        js_instance_end_job(instance, release,
                            release + unit * (double)js_random_below(random, 4 * spread),
                            (double)js_random_below(random, 4));
        release += unit * (double)js_random_below(random, 2 + spread / machines);
    }
    return instance;
}

static js_instance *random_instance(js_random *random, size_t jobs, double unit) {
    size_t machines = 1 + js_random_below(random, js_random_below(random, 4) ? 7 : USUAL_MACHINES);
    return random_jobs(random, machines, jobs, unit);
}

static js_policy random_policy(js_random *random, bool with_rnd) {
    js_rule jsr = random_rule(random, JS_JSR, 1 + js_random_below(random, 4), with_rnd);
    return (js_policy){
        .rules = {jsr, random_rule(random, JS_MAR, 1 + js_random_below(random, 4), false)}};
}

static void require_same(const js_instance *instance, const js_placement *a, const js_placement *b,
                         size_t round) {
    for (size_t i = 0; i < instance->operation_count; i++) {
        REQUIRE(a[i].machine == b[i].machine && a[i].start == b[i].start && a[i].end == b[i].end,
                "round %zu, operation %zu: machine %u at %g, against %u at %g", round, i,
                a[i].machine, a[i].start, b[i].machine, b[i].start);
    }
}

Test(simulate, matches_the_literal_model_on_random_shops_and_rules) {
    js_random random = {5};
    for (size_t round = 0; round < 600; round++) {
        /* Any mean of up to six multiples of 60 is whole, so no sum depends on its order. */
        js_instance *instance = random_instance(&random, 25, 60);
        js_policy policy = random_policy(&random, false);
        js_placement *expected = literal_schedule(instance, &policy);
        js_placement *actual = product_schedule(instance, &policy, round % 4 == 0);
        require_same(instance, actual, expected, round);
        free(expected);
        free(actual);
        js_policy_destroy(&policy);
        js_instance_destroy(instance);
    }
}

/* The look-ahead keeps its machines in sets of 64. LWQ takes a shop to the second loop. */
Test(simulate, looks_ahead_as_the_literal_model_does_in_large_shops) {
    js_random random = {9};
    for (size_t round = 0; round < 8; round++) {
        size_t machines = (size_t[]){64, 65, 128, MOST_MACHINES}[round / 2];
        js_instance *instance = random_jobs(&random, machines, 150, 60);
        js_policy policy = policy_of(round % 2 ? "-XWINQ" : "min(LWQ, 0) - XWINQ", "-WDN");
        js_placement *expected = literal_schedule(instance, &policy);
        js_placement *actual = product_schedule(instance, &policy, true);
        require_same(instance, actual, expected, round);
        free(expected);
        free(actual);
        js_policy_destroy(&policy);
        js_instance_destroy(instance);
    }
}

/* Random rules read terminals of either event loop, so both are judged. */
Test(simulate, matches_the_literal_model_when_a_machine_picks_first) {
    js_random random = {8};
    size_t changed = 0;
    for (size_t round = 0; round < 600; round++) {
        js_instance *instance = random_instance(&random, 25, 60);
        js_policy policy = random_policy(&random, false);
        js_placement *usual = product_schedule(instance, &policy, false);
        instance->conventions.event_order = JS_PICK_FIRST;
        js_placement *expected = literal_schedule(instance, &policy);
        js_placement *actual = product_schedule(instance, &policy, round % 4 == 0);
        require_same(instance, actual, expected, round);
        size_t last = instance->operation_count - 1;
        changed += usual[last].end != actual[last].end;
        free(usual);
        free(expected);
        free(actual);
        js_policy_destroy(&policy);
        js_instance_destroy(instance);
    }
    cr_expect_gt(changed, 50);
}

static void require_on_a_candidate(const js_instance *instance, size_t at, js_placement placed) {
    const js_operation *operation = &instance->operations[at];
    bool found = false;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        const js_candidate *candidate = &instance->candidates[operation->first_candidate + i];
        found |=
            candidate->machine == placed.machine && placed.end == placed.start + candidate->time;
    }
    REQUIRE(found, "operation %zu is on no candidate for its time", at);
}

/* No overlap, and an operation that waited started the moment another one ended. */
static void require_machine_in_order(const js_placement *schedule, size_t count, size_t at,
                                     double ready) {
    js_placement placed = schedule[at];
    bool had_to_wait = false;
    for (size_t i = 0; i < count; i++) {
        if (i != at && schedule[i].machine == placed.machine) {
            REQUIRE(schedule[i].end <= placed.start || placed.end <= schedule[i].start,
                    "operations %zu and %zu overlap", i, at);
            had_to_wait |= schedule[i].end == placed.start;
        }
    }
    REQUIRE(placed.start >= ready, "operation %zu starts too early", at);
    REQUIRE(placed.start == ready || had_to_wait, "a machine idled before operation %zu", at);
}

Test(simulate, every_schedule_is_feasible_and_the_same_on_both_engines) {
    js_random random = {6};
    for (size_t round = 0; round < 300; round++) {
        /* Sums of tenths round, so events come within a few bits of each other. */
        js_instance *instance = random_instance(&random, 80, 0.1);
        js_policy policy = random_policy(&random, true);
        js_placement *schedule = product_schedule(instance, &policy, true);
        js_placement *interpreted = product_schedule(instance, &policy, false);
        require_same(instance, schedule, interpreted, round);
        for (const js_job *job = instance->jobs; job < instance->jobs + instance->job_count;
             job++) {
            for (size_t at = job->first_operation; at < job[1].first_operation; at++) {
                require_on_a_candidate(instance, at, schedule[at]);
                require_machine_in_order(schedule, instance->operation_count, at,
                                         at == job->first_operation ? job->release
                                                                    : schedule[at - 1].end);
            }
        }
        free(schedule);
        free(interpreted);
        js_policy_destroy(&policy);
        js_instance_destroy(instance);
    }
}

/* Rules that read no running total are exact for any times, so here the literal model can judge
 * events that differ only in their last bits. */
Test(simulate, events_a_few_bits_apart_are_not_simultaneous) {
    js_random random = {7};
    js_policy policy = policy_of("TIQ - PT", "-WQS");
    for (size_t round = 0; round < 200; round++) {
        js_instance *instance = random_instance(&random, 25, 0.1);
        js_placement *expected = literal_schedule(instance, &policy);
        js_placement *actual = product_schedule(instance, &policy, false);
        require_same(instance, actual, expected, round);
        free(expected);
        free(actual);
        js_instance_destroy(instance);
    }
    js_policy_destroy(&policy);
}

/* Machine 1's work is added up as 0.1 + 0.2 + 0.3, which is a little more than the 0.3 + 0.2 + 0.1
 * that it takes. At 0.6 both machines are idle, so job 4 has to go to the lower one. */
Test(simulate, an_idle_machine_has_no_work_left_over_from_rounding, .init = enter_scratch_folder,
     .fini = leave_scratch_folder) {
    js_instance *instance = js_instance_read(
        write_file("jobs.csv", "job,release,due,weight,operation,machine,processing_time\n"
                               "1,0,9,1,1,1,0.1\n2,0,9,1,1,1,0.2\n3,0,9,1,1,1,0.3\n"
                               "4,0.6,9,1,1,1,1\n4,0.6,9,1,1,2,1\n"),
        NULL, &failure);
    MUST(instance);
    js_policy policy = named_policy("LPT", "WQT");
    js_placement *schedule = product_schedule(instance, &policy, true);
    cr_expect_eq(schedule[0].end, 0.6);
    cr_expect_eq(schedule[3].machine, 0);
    free(schedule);
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
}

static js_instance *finite_instance(const char *scenario_name, size_t jobs) {
    js_scenario scenario;
    MUST(js_scenario_from_name(&scenario, scenario_name));
    js_instance *instance = js_generate(&scenario, 1, jobs, &failure);
    MUST(instance);
    instance->endless = false;
    instance->limits = (js_run_limits){0, jobs, SIZE_MAX, SIZE_MAX};
    return instance;
}

Test(simulate, hundreds_of_machines_and_a_million_operations) {
    js_instance *instance = finite_instance("300-f-U-3-90-6", 3400);
    cr_assert_gt(instance->operation_count, 1000000);
    js_policy policy = named_policy("2PT+WINQ+NPT", "WQT");
    js_placement *schedule = product_schedule(instance, &policy, true);
    for (size_t at = 0; at < instance->operation_count; at++) {
        require_on_a_candidate(instance, at, schedule[at]);
        REQUIRE(at % 300 == 0 || schedule[at].start >= schedule[at - 1].end, "operation %zu", at);
    }
    free(schedule);
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
}

/* With times n, n - 1, ..., 1 all waiting at once, SPT ends the job of time t at t (t + 1) / 2. */
Test(simulate, a_queue_of_thousands) {
    enum { JOBS = 6000 };
    js_instance *instance =
        js_instance_create((js_instance_capacity){1, JOBS, JOBS, JOBS}, &failure);
    MUST(instance);
    for (size_t job = 0; job < JOBS; job++) {
        js_instance_add_operation(instance, &(js_candidate){(double)(JOBS - job), 0}, 1);
        js_instance_end_job(instance, 0, 0, 1);
    }
    js_policy policy = named_policy("SPT", "WQT");
    js_placement *schedule = product_schedule(instance, &policy, true);
    for (size_t job = 0; job < JOBS; job++) {
        double time = (double)(JOBS - job);
        REQUIRE(schedule[job].end == time * (time + 1) / 2, "job %zu", job);
    }
    free(schedule);
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
}
