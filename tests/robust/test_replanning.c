/* Dispatch lists, and shops that get new ones at an interval. */
#include "eval/replication.h"
#include "jit/jit.h"
#include "problem/workload/arrival_source.h"
#include "robust/dispatch_list.h"
#include "support/feasibility.h"
#include "support/jobs.h"
#include "support/simulations.h"

#include <stdio.h>

TestSuite(replanning, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,release,due,weight,operation,machine,processing_time\n"

/* Each job has one operation. */
static void follows_as(const char *jobs, js_list_entry *entries, const char *expected) {
    js_instance *instance = read_jobs(jobs, NULL);
    MUST(instance);
    js_placement schedule[8];
    js_chooser rules[JS_RULE_KIND_COUNT];
    js_list_rules(&entries, rules);
    js_run run = {{.instance = instance}, rules[JS_JSR], rules[JS_MAR], JS_PULL, true,
                  .schedule = schedule};
    js_simulation *simulation = new_simulation(JS_FASTEST_LOOPS);
    MUST(js_simulate(simulation, &run, &(js_run_result){0}, &failure));
    js_text got = {0};
    for (size_t at = 0; at < instance->operation_count; at++) {
        js_text_printf(&got, "%s:M%u@%g ", instance->job_names[at], schedule[at].machine + 1,
                       schedule[at].start);
    }
    cr_expect_str_eq(got.data, expected);
    js_text_destroy(&got);
    js_simulation_destroy(simulation);
    js_instance_destroy(instance);
}

Test(replanning, an_idle_machine_takes_the_first_on_the_list_that_is_there_and_that_it_can_do) {
    follows_as(TITLES "A,0,9,1,1,M1,4\nA,0,9,1,1,M2,4\nB,0,9,1,1,M1,3\nC,0,9,1,1,M2,6\n"
                      "D,1,9,1,1,M1,2\nD,1,9,1,1,M2,2\n",
               (js_list_entry[]){{4, false}, {3, false}, {2, false}, {1, false}},
               "A:M1@5 B:M1@0 C:M2@0 D:M1@3 ");
}

/* At 1, M2 is idle and would end B at 11. M1 is busy until 3, and would end it at 5. */
Test(replanning, an_operation_may_be_left_to_the_machine_that_would_finish_it_first) {
    const char *jobs = TITLES "A,0,9,1,1,M1,3\nB,1,9,1,1,M1,2\nB,1,9,1,1,M2,10\nC,1,9,1,1,M2,1\n";
    follows_as(jobs, (js_list_entry[]){{1, false}, {2, false}, {3, false}},
               "A:M1@0 B:M2@1 C:M2@11 ");
    follows_as(jobs, (js_list_entry[]){{1, false}, {2, true}, {3, false}}, "A:M1@0 B:M1@3 C:M2@1 ");
}

/* SPT takes A first, and B is then 2 late. */
Test(replanning, a_plan_is_made_for_its_objective) {
    static const char jobs[] = TITLES "A,0,20,1,1,M1,2\nB,0,5,3,1,M1,5\n";
    runs_as(jobs, WORDS("--replan", "100"), "A,1,M1,5,7 B,1,M1,0,5");
    runs_as(jobs, WORDS("--replan", "100", "--rollout-objective", "f_mean"),
            "A,1,M1,0,2 B,1,M1,2,7");
}

/* B is due first, but is late in any case, and C is on time only if it goes before B. */
Test(replanning, only_a_new_plan_knows_the_orders_that_have_come) {
    static const char jobs[] = TITLES "A,0,99,1,1,M1,10\nB,1,11,1,1,M1,30\nC,2,25,1,1,M1,15\n";
    const char *seen = "A,1,M1,0,10 B,1,M1,25,55 C,1,M1,10,25";
    runs_as(jobs, WORDS("--replan", "5"), seen);
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--replan", "1000")->err,
             "followed 1 plans for wt_mean");
    /* At 0, 5, 15 and 30. In the other intervals no job comes and no operation ends. */
    HAS_TEXT(SUCCEEDS("simulate", "jobs.csv", "--jsr", "SPT", "--replan", "5")->err,
             "followed 4 plans for wt_mean");
}

Test(replanning, bad_flags_are_refused) {
    write_file("jobs.csv", TITLES "A,0,20,1,1,M1,2\n");
#define SIMULATE "simulate", "jobs.csv", "--jsr", "SPT"
    REJECTS("must be above 0, such as 8h, not 'often'", SIMULATE, "--replan", "often");
    REJECTS("must be above 0", SIMULATE, "--replan", "0");
    REJECTS("must be a plain number", SIMULATE, "--replan", "8h");
    REJECTS("needs its unit", SIMULATE, "--replan", "8", "--time-unit", "minutes");
    REJECTS("either plans or rollouts", SIMULATE, "--replan", "8", "--rollouts", "8");
    REJECTS("--replan-runs goes with --replan", SIMULATE, "--replan-runs", "8");
}

Test(replanning, a_scenario_gives_the_same_scores_on_any_threads) {
#define EVALUATE                                                                                   \
    "evaluate", "--jsr", "FCFS", "--mar", "WQT", "--scenarios", "dfjss-85", "--replications", "2", \
        "--warmup-jobs", "50", "--measured-jobs", "150", "--format", "csv"
    double scores[2];
    char *planned = strdup(SUCCEEDS(EVALUATE, "--replan", "300", "--replan-runs", "200")->out);
    cr_expect_str_eq(
        SUCCEEDS(EVALUATE, "--replan", "300", "--replan-runs", "200", "--threads", "3")->out,
        planned);
    const char *outputs[] = {planned, SUCCEEDS(EVALUATE)->out};
    for (size_t i = 0; i < 2; i++) {
        scores[i] = strtod(strchr(strchr(outputs[i], '\n'), ',') + 1, NULL);
    }
    cr_expect_lt(scores[0], 0.7 * scores[1]);
    free(planned);
}

static js_run_result run_with(js_instance *instance, const js_policy *policy,
                              js_evaluator_settings settings, js_placement *schedule,
                              js_holdings *holdings) {
    js_run_result result;
    MUST(js_schedule_instance(&(js_source){.instance = instance}, policy, settings, schedule,
                              holdings, &result, &failure));
    return result;
}

Test(replanning, random_shops_keep_all_constraints_repeat_and_never_see_the_future) {
    static const js_read_options reading = {.values = {[JS_READ_SHOP] = "shop.json"}};
    static random_shop shop;
    js_random random = {1};
    size_t compared = 0;
    for (size_t round = 0; round < 18; round++) {
        js_policy policy = policy_of(round % 3 ? "-OSLACK - ST" : "W / PT", "-WAT - WDN");
        js_placement got[2][JOBS * STEPS];
        js_holdings holdings = {0};
        js_arrival_source arrivals = {0};
        make_random_shop(&shop, round % 2, &random);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        MUST(instance);
        if (round % 3 > 0 && js_can_be_fitted(instance)) {
            MUST(js_arrival_source_read(&arrivals, "jobs.csv", &reading, &failure));
        }
        js_evaluator_settings settings = {.threads = 1,
                                          .seed = 1,
                                          .rollouts = {.objective = round % JS_OBJECTIVE_COUNT,
                                                       arrivals.scenario,
                                                       .replanning = {48 * 3600, true},
                                                       160}};
        js_run_result first = run_with(instance, &policy, settings, got[0], &holdings);
        const char *fault = infeasibility(&shop, got[0], &holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        settings.engine = JS_ENGINE_JIT;
        settings.threads = 3;
        REQUIRE(same_result(first, run_with(instance, &policy, settings, got[1], NULL)),
                "round %zu", round);

        double now = instance->jobs[JOBS / 2].release + 0.5;
        change_the_future(instance, got[0], now);
        run_with(instance, &policy, settings, got[1], NULL);
        for (size_t at = 0; at < (size_t)JOBS * STEPS; at++) {
            bool is_past = got[0][at].start < now || got[1][at].start < now;
            REQUIRE(!is_past || (got[0][at].start == got[1][at].start &&
                                 got[0][at].machine == got[1][at].machine),
                    "round %zu: operation %zu", round, at);
            compared += is_past;
        }
        free(holdings.items);
        js_arrival_source_destroy(&arrivals);
        js_instance_destroy(instance);
        js_policy_destroy(&policy);
    }
    cr_expect_gt(compared, 200);
}
