#include "problem/scenario/generate.h"
#include "support/check.h"

#include <math.h>

static js_scenario named(const char *name) {
    js_scenario scenario;
    REQUIRE(js_scenario_from_name(&scenario, name), "%s", name);
    return scenario;
}

static js_instance *generated(const js_scenario *scenario, uint64_t seed, size_t replication,
                              size_t jobs) {
    js_instance *instance =
        js_generate(scenario, js_job_stream_id(scenario, seed, replication), jobs, &failure);
    MUST(instance);
    return instance;
}

/* The numbers are those of the paper's Table 12. */
Test(scenario, the_papers_sets_are_complete_and_in_its_order) {
    cr_expect_str_eq(js_test_scenario(1 - 1).name, "10-m-U-1-80-2");
    cr_expect_str_eq(js_test_scenario(14 - 1).name, "10-m-N-3-80-4");
    cr_expect_str_eq(js_test_scenario(51 - 1).name, "20-f-U-1-95-2");
    cr_expect_str_eq(js_test_scenario(64 - 1).name, "20-f-N-3-95-4");
    static const char *const training[] = {"10-m-U-2-70-1", "10-m-U-2-70-3", "10-m-U-2-90-1",
                                           "10-m-U-2-90-3", "10-m-U-4-70-1", "10-m-U-4-70-3",
                                           "10-m-U-4-90-1", "10-m-U-4-90-3"};
    for (size_t i = 0; i < JS_COUNT(training); i++) {
        cr_expect_str_eq(js_training_scenario(i).name, training[i]);
    }
}

Test(scenario, a_broken_name_is_no_scenario) {
    static const char *const bad[] = {"",
                                      "10",
                                      "10-",
                                      "10-m",
                                      "10-m-U-4-90",
                                      "10-m-U-4-90-",
                                      "10-x-U-4-90-1",
                                      "10-m-U-4-90-1x",
                                      "1.5-m-U-4-90-1"};
    js_scenario scenario;
    for (size_t i = 0; i < JS_COUNT(bad); i++) {
        REQUIRE(!js_scenario_from_name(&scenario, bad[i]), "'%s' was accepted", bad[i]);
    }
    scenario = named("3-m-U-4-90-5");
    REFUSES(js_scenario_check(&scenario, &failure),
            "'candidates' goes up to 5, but there are only 3");
}

static void expect_near(double actual, double expected, double share, const char *what) {
    cr_expect(fabs(actual - expected) <= share * expected, "%s is %g, not %g", what, actual,
              expected);
}

static void check_due_date(const js_instance *instance, const js_job *job, double allowance) {
    double work = 0;
    for (size_t at = job->first_operation; at < job[1].first_operation; at++) {
        const js_operation *operation = &instance->operations[at];
        const js_candidate *candidates = instance->candidates + operation->first_candidate;
        for (size_t i = 0; i < operation->candidate_count; i++) {
            REQUIRE(i == 0 || candidates[i].machine > candidates[i - 1].machine,
                    "a repeated candidate");
            work += candidates[i].time / operation->candidate_count;
        }
    }
    double due = instance->operations[job->first_operation].due;
    REQUIRE(fabs(due - job->release - allowance * work) < 1e-6, "due %g for work %g", due, work);
}

Test(generate, jobs_follow_the_scenario) {
    enum { JOBS = 60000 };
    js_scenario scenario = named("10-m-U-4-90-3");
    js_instance *instance = generated(&scenario, 1, 0, JOBS);
    double weights[5] = {0};
    double long_gaps = 0;
    for (const js_job *job = instance->jobs; job < instance->jobs + JOBS; job++) {
        check_due_date(instance, job, 4);
        weights[(int)instance->operations[job->first_operation].weight]++;
        long_gaps += job > instance->jobs && job->release - job[-1].release > 50 * 5.5 / 9;
    }
    double times[100] = {0};
    for (size_t i = 0; i < instance->candidate_count; i++) {
        double time = instance->candidates[i].time;
        REQUIRE(time == floor(time) && time >= 1 && time <= 99, "a time of %g", time);
        times[(int)time]++;
    }
    double candidates = (double)instance->candidate_count;
    expect_near((double)instance->operation_count / JOBS, 5.5, 0.01, "operations a job");
    expect_near(candidates / (double)instance->operation_count, 2, 0.01, "candidates");
    expect_near(instance->jobs[JOBS - 1].release / JOBS, 50 * 5.5 / 9, 0.015, "the mean gap");
    expect_near(long_gaps / JOBS, exp(-1), 0.02, "the share of gaps above the mean");
    expect_near(weights[1] / JOBS, 0.2, 0.03, "weight 1");
    expect_near(weights[2] / JOBS, 0.6, 0.03, "weight 2");
    expect_near(weights[4] / JOBS, 0.2, 0.03, "weight 4");
    expect_near(times[1], candidates / 99, 0.05, "time 1");
    expect_near(times[99], candidates / 99, 0.05, "time 99");
    for (size_t i = 0; i < 10; i++) {
        expect_near((double)instance->machine_demand[i], candidates / 10, 0.015,
                    "a machine's demand");
    }
    js_instance_destroy(instance);
}

Test(generate, a_full_job_visits_every_machine_once_with_normal_times) {
    js_scenario scenario = named("20-f-N-1-95-1");
    js_instance *instance = generated(&scenario, 1, 0, 5000);
    cr_assert_eq(instance->candidate_count, 100000);
    double sum = 0;
    double squares = 0;
    for (size_t job = 0; job < 5000; job++) {
        uint32_t visited = 0;
        for (size_t i = 20 * job; i < 20 * job + 20; i++) {
            visited |= 1U << instance->candidates[i].machine;
            sum += instance->candidates[i].time;
            squares += pow(instance->candidates[i].time - 120, 2);
        }
        REQUIRE(visited == (1U << 20) - 1, "job %zu", job);
    }
    expect_near(sum / 100000, 120, 0.003, "the mean");
    expect_near(sqrt(squares / 100000), 20, 0.01, "the deviation");
    js_instance_destroy(instance);
}

Test(generate, each_distribution_has_the_mean_it_claims) {
    static const js_distribution cases[] = {{.kind = JS_UNIFORM_INT, .parameters = {2, 5}},
                                            {.kind = JS_UNIFORM, .parameters = {0, 0.5}},
                                            {.kind = JS_NORMAL, .parameters = {1, 3}},
                                            {.kind = JS_EXPONENTIAL, .parameters = {7, 0}},
                                            {.kind = JS_CONSTANT, .parameters = {3, 0}}};
    js_random random = {8};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        double sum = 0;
        for (int draw = 0; draw < 200000; draw++) {
            sum += js_distribution_draw(&cases[i], &random);
        }
        expect_near(sum / 200000, js_distribution_mean(&cases[i]), 0.01, js_distributions[i].name);
    }
}

static bool same_start(js_instance *a, js_instance *b) {
    bool same = a->jobs[99].release == b->jobs[99].release;
    for (size_t i = 0; same && i < a->jobs[100].first_candidate; i++) {
        same = a->candidates[i].time == b->candidates[i].time &&
               a->candidates[i].machine == b->candidates[i].machine;
    }
    js_instance_destroy(a);
    js_instance_destroy(b);
    return same;
}

Test(generate, jobs_depend_on_seed_scenario_and_replication_alone) {
    js_scenario one = named("10-m-U-4-90-3");
    js_scenario other = named("10-m-U-2-90-3");
    js_scenario shorter = one;
    shorter.limits.measured_jobs = 10;
    shorter.name[0] = 'x';
    cr_expect(same_start(generated(&one, 1, 2, 100), generated(&shorter, 1, 2, 5000)));
    cr_expect_not(same_start(generated(&one, 1, 2, 100), generated(&one, 2, 1, 100)));
    cr_expect_not(same_start(generated(&one, 1, 2, 100), generated(&one, 1, 3, 100)));
    cr_expect_not(same_start(generated(&one, 1, 2, 100), generated(&other, 1, 2, 100)));
}
