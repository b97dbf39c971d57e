/* The general path against the fast loops, and simulations that are stopped and copied. */
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"
#include "support/feasibility.h"
#include "support/jobs.h"
#include "support/simulations.h"

TestSuite(stepping, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define RELEASED PROJECT_DIR "/tests/data/released/"

typedef void run_check(const js_run *run, js_random *random);

static void check_with_random_policies(const js_instance *instance, size_t count, run_check *check,
                                       js_random *random) {
    for (size_t i = 0; i < count; i++) {
        test_policy policy = load_random_policy(random, true);
        js_run run = run_of(instance, &policy, NULL);
        run.future.seed = js_random_bits(random);
        MUST(i % 2 || js_draws_create(&run.future.draws, instance, run.future.seed, &failure));
        check(&run, random);
        js_draws_destroy(&run.future.draws);
        js_code_cache_destroy(policy.cache);
    }
}

static void check_in_all_shops(run_check *check, js_random *random) {
    static const char *const scenarios[] = {"10-m-U-4-90-3",
                                            "dfjss-95",
                                            RELEASED "0.2.0/pick-first-ties.json",
                                            RELEASED "classic.json",
                                            RELEASED "hours.json",
                                            RELEASED "ties.json",
                                            PROJECT_DIR "/bench/machining.json",
                                            PROJECT_DIR "/bench/fabrication.json"};
    for (size_t i = 0; i < JS_COUNT(scenarios); i++) {
        js_workload workload = {0};
        MUST(js_workload_add_scenarios(&workload, scenarios[i], &failure));
        js_scenario scenario = workload.sources->scenario;
        scenario.limits.warmup_jobs = 30;
        scenario.limits.measured_jobs = 150;
        scenario.conventions.max_queue = scenario.conventions.max_queue > 0 ? 25 : 0;
        js_instance *instance = js_generate(&scenario, js_random_bits(random), 600, &failure);
        MUST(instance);
        check_with_random_policies(instance, 24, check, random);
        js_instance_destroy(instance);
        js_workload_destroy(&workload);
    }
    for (size_t round = 0; round < 100; round++) {
        static random_shop shop;
        make_random_shop(&shop, round % 2, random);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        MUST(instance);
        check_with_random_policies(instance, 4, check, random);
        js_instance_destroy(instance);
    }
}

static js_run_result result_with(js_loops loops, const js_run *run) {
    js_simulation *s = new_simulation(loops);
    js_run_result result;
    MUST(js_simulate(s, run, &result, &failure));
    js_simulation_destroy(s);
    return result;
}

static size_t complete_runs;

static void compare_loops(const js_run *run, js_random *random) {
    (void)random;
    js_run_result general = result_with(JS_NO_FAST_LOOPS, run);
    REQUIRE(same_result(general, result_with(JS_FASTEST_LOOPS, run)), "the fastest loops differ");
    REQUIRE(same_result(general, result_with(JS_PORTABLE_LOOPS, run)), "the portable loops differ");
    complete_runs += general.status == JS_RUN_COMPLETE;
}

Test(stepping, switching_the_fast_loops_off_changes_no_bit) {
    check_in_all_shops(compare_loops, &(js_random){1});
    cr_expect_gt(complete_runs, 500);
}

static size_t copies_at[JS_RULE_KIND_COUNT + 1]; /* and last, at contests */

/* It goes on in a copy now and then, and runs the original to its end, which overwrites it. */
static void step_and_copy(const js_run *run, js_random *random) {
    js_run_result expected = result_with(JS_FASTEST_LOOPS, run);
    js_simulation *all[] = {new_simulation(JS_FASTEST_LOOPS), new_simulation(JS_FASTEST_LOOPS)};
    size_t at = 0;
    MUST(js_simulation_begin(all[at], run, &failure));
    double stride =
        run->future.instance->jobs[js_min_size(10, run->future.instance->job_count - 1)].release +
        1;
    while (js_simulation_result(all[at]).status == JS_RUN_UNFINISHED) {
        double until = js_simulation_state(all[at])->now + floor(js_random_unit(random) * stride);
        MUST(js_random_below(random, 20) == 0 ? js_simulation_run(all[at], until, &failure)
                                              : js_simulation_advance(all[at], &failure));
        const js_decision_point *point = js_simulation_decision(all[at]);
        MUST(!point || js_simulation_apply(all[at], point->advice, &failure));
        if (js_random_below(random, 8) > 0) {
            continue;
        }
        if (point) {
            copies_at[js_is_contest(point) ? JS_RULE_KIND_COUNT : point->kind]++;
        }
        MUST(js_simulation_copy(all[!at], all[at], &failure));
        if (js_random_below(random, 16) == 0) {
            MUST(js_simulation_run(all[at], INFINITY, &failure));
            REQUIRE(same_result(js_simulation_result(all[at]), expected), "the original differs");
        }
        at = !at;
    }
    REQUIRE(same_result(js_simulation_result(all[at]), expected), "the copy differs");
    js_simulation_destroy(all[0]);
    js_simulation_destroy(all[1]);
}

Test(stepping, stopping_and_copying_anywhere_changes_no_bit) {
    check_in_all_shops(step_and_copy, &(js_random){2});
    for (size_t i = 0; i < JS_COUNT(copies_at); i++) {
        cr_expect_gt(copies_at[i], 100);
    }
}

/* A part has a lower number than its assembly, and may be released long before or after it. */
static js_instance *scattered_assemblies(js_random *random) {
    js_text jobs = {0};
    js_text_add(&jobs, "job,release,operation,machine,processing_time,wait_after,after\n");
    for (size_t job = 0; job < 120; job++) {
        size_t release = 4 * job + js_random_below(random, 30);
        size_t part = job - js_min_size(job, 1 + js_random_below(random, 6));
        for (size_t step = 1; step <= 2; step++) {
            js_text_printf(&jobs, "%zu,%zu,%zu,M%zu,%zu,%zu,", job, release, step,
                           js_random_below(random, 3), 1 + js_random_below(random, 7),
                           js_random_below(random, 9));
            if (job % 3 == 2) {
                js_text_printf(&jobs, "%zu;%zu", js_min_size(part, job - 2), job - 1);
            }
            js_text_add(&jobs, "\n");
        }
    }
    js_instance *instance = read_jobs(jobs.data, NULL);
    js_text_destroy(&jobs);
    MUST(instance);
    return instance;
}

Test(stepping, a_copy_knows_the_parts_that_have_left_and_those_to_come) {
    js_random random = {5};
    test_policy policy = load_policy(policy_of("SW - 3 * NOP - PT", "-WQT"));
    for (size_t round = 0; round < 40; round++) {
        js_instance *instance = scattered_assemblies(&random);
        js_run run = run_of(instance, &policy, NULL);
        step_and_copy(&run, &random);
        js_instance_destroy(instance);
    }
    js_code_cache_destroy(policy.cache);
}

/* SPT with WPT: the shortest time, and then the lowest job or the first machine. */
static uint32_t shortest_option(const js_shop_state *state, uint32_t count) {
    uint32_t best = 0;
    js_choice least = {0};
    double least_time = INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        js_choice option = js_state_option(state, i);
        double time =
            js_state_candidate(state, js_state_operation(state, option.job), option.machine)->time;
        if (time < least_time || (time == least_time && option.job < least.job)) {
            best = i;
            least = option;
            least_time = time;
        }
    }
    return best;
}

static js_run_result run_by_shortest_options(const js_run *run) {
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    MUST(js_simulation_begin(s, run, &failure) && js_simulation_advance(s, &failure));
    for (const js_decision_point *point = NULL; (point = js_simulation_decision(s));) {
        MUST(js_simulation_apply(s, shortest_option(js_simulation_state(s), point->count),
                                 &failure) &&
             js_simulation_advance(s, &failure));
    }
    js_run_result result = js_simulation_result(s);
    js_simulation_destroy(s);
    return result;
}

Test(stepping, the_callers_choices_give_the_papers_schedule) {
    js_instance *instance = read_jobs_at(PROJECT_DIR "/tests/data/schedules/table1.csv", NULL);
    MUST(instance);
    js_placement schedule[16];
    test_policy other = load_policy(policy_of("PT", "WPT"));
    js_run run = run_of(instance, &other, schedule);
    cr_expect_eq(run_by_shortest_options(&run).status, JS_RUN_COMPLETE);
    const double completions[] = {4, 16, 20};
    for (size_t job = 0; job < JS_COUNT(completions); job++) {
        NEAR(schedule[instance->jobs[job + 1].first_operation - 1].end, completions[job], 0);
    }
    js_code_cache_destroy(other.cache);
    js_instance_destroy(instance);
}

Test(stepping, and_in_any_shop_what_a_policy_with_those_choices_gives) {
    js_random random = {3};
    for (size_t round = 0; round < 100; round++) {
        static random_shop shop;
        make_random_shop(&shop, round % 2, &random);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        MUST(instance);
        test_policy policies[] = {load_policy(policy_of("-PT", "-WPT")),
                                  load_policy(policy_of("PT", "WPT"))};
        js_run runs[] = {run_of(instance, policies, NULL), run_of(instance, policies + 1, NULL)};
        /* In a contest under pull routing, a pick's row is not that of the machine which gets it.
         */
        runs[0].routing = runs[1].routing = round % 4 == 0 ? JS_PULL : JS_PUSH;
        REQUIRE(same_result(run_by_shortest_options(&runs[1]), result_with(JS_FASTEST_LOOPS, runs)),
                "round %zu", round);
        js_code_cache_destroy(policies[0].cache);
        js_code_cache_destroy(policies[1].cache);
        js_instance_destroy(instance);
    }
}

Test(stepping, any_choices_give_a_feasible_schedule) {
    js_random random = {4};
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    for (size_t round = 0; round < 200; round++) {
        static random_shop shop;
        make_random_shop(&shop, round % 4 > 0, &random);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        MUST(instance);
        test_policy policy = load_random_policy(&random, false);
        js_placement schedule[JOBS * STEPS];
        js_holdings holdings = {0};
        js_run run = run_of(instance, &policy, schedule);
        run.holdings = &holdings;
        MUST(js_simulation_begin(s, &run, &failure) && js_simulation_advance(s, &failure));
        for (const js_decision_point *point = NULL; (point = js_simulation_decision(s));) {
            REFUSES(js_simulation_apply(s, point->count, &failure), "there is no option");
            MUST(js_simulation_apply(s, js_random_below(&random, point->count), &failure) &&
                 js_simulation_advance(s, &failure));
        }
        REFUSES(js_simulation_apply(s, 0, &failure), "among the 0 that are open");
        const char *fault = infeasibility(&shop, schedule, &holdings);
        REQUIRE(!fault && js_simulation_result(s).status == JS_RUN_COMPLETE, "round %zu: %s", round,
                fault ? fault : "not complete");
        free(holdings.items);
        js_code_cache_destroy(policy.cache);
        js_instance_destroy(instance);
    }
    js_simulation_destroy(s);
}

/* The simulation's memory still says that B is queued, from the run before. */
Test(stepping, a_work_list_waits_for_a_job_that_is_not_released_in_a_used_simulation) {
    js_instance *instance =
        read_jobs("job,release,operation,machine,processing_time\nA,0,1,M1,9\nB,5,1,M1,2\n", NULL);
    MUST(instance);
    test_policy policy = load_policy(policy_of("-PT", "-WQT"));
    js_placement schedule[2];
    js_run run = run_of(instance, &policy, schedule);
    js_work_lists lists = {(uint32_t[]){0},      (uint32_t[]){1, JS_NO_OPERATION},
                           (uint32_t[]){0, 1},   (bool[2]){0},
                           (double[]){NAN, NAN}, 0,
                           .planned = NULL};
    run.lists = &lists;
    js_simulation *s = new_simulation(JS_FASTEST_LOOPS);
    MUST(js_simulation_begin(s, &run, &failure) && js_simulation_run(s, 7, &failure));
    REFUSES(js_snapshot_take(js_simulation_state(s), &failure), "follows a plan");
    lists.first = (uint32_t[]){1};
    lists.next = (uint32_t[]){JS_NO_OPERATION, 0};
    lists.ranks = (uint32_t[]){1, 0};
    MUST(js_simulation_begin(s, &run, &failure) && js_simulation_run(s, INFINITY, &failure));
    NEAR(schedule[1].end, 7, 0);
    NEAR(schedule[0].end, 16, 0);
    step_and_copy(&run, &(js_random){6});
    js_simulation_destroy(s);
    js_code_cache_destroy(policy.cache);
    js_instance_destroy(instance);
}

/* A ends on M1 at 0.3, and B on M2 one bit later. M1 picks C before A comes back with a shorter
 * operation, since its end is alone in its instant. */
Test(stepping, an_end_that_is_one_bit_before_another_picks_first_in_every_loop) {
    js_instance *instance =
        read_jobs("job,operation,machine,processing_time\n"
                  "A,1,M1,0.3\nA,2,M1,1\nB,1,M2,0.30000000000000004\nC,1,M1,5\n",
                  NULL);
    MUST(instance);
    instance->conventions.event_order = JS_PICK_FIRST;
    test_policy policy = load_policy(policy_of("-PT", "-WQT"));
    for (js_loops loops = JS_FASTEST_LOOPS; loops <= JS_NO_FAST_LOOPS; loops++) {
        js_placement schedule[4];
        js_run run = run_of(instance, &policy, schedule);
        result_with(loops, &run);
        NEAR(schedule[3].start, 0.3, 0);
    }
    js_code_cache_destroy(policy.cache);
    js_instance_destroy(instance);
}
