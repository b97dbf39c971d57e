/* Whole runs with rollouts: cases that are worked out by hand, and random shops with every feature.
 */
#include "eval/replication.h"
#include "jit/jit.h"
#include "problem/scenario/adapt.h"
#include "problem/scenario/generate.h"
#include "problem/workload/arrival_source.h"
#include "rollout/race.h"
#include "support/feasibility.h"
#include "support/formulas.h"
#include "support/jobs.h"
#include "support/simulations.h"

#include <stdio.h>

TestSuite(rollouts, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,release,due,weight,operation,machine,processing_time\n"

/* SPT takes A first, and B is then 2 late. */
static const char short_or_urgent[] = TITLES "A,0,20,1,1,M1,2\nB,0,5,3,1,M1,5\n";

Test(rollouts, overrule_the_sequencing_rule_for_their_objective) {
    runs_as(short_or_urgent, WORDS("--rollouts", "8"), "A,1,M1,5,7 B,1,M1,0,5");
    runs_as(short_or_urgent, WORDS("--rollouts", "8", "--rollout-objective", "f_mean"),
            "A,1,M1,0,2 B,1,M1,2,7");
}

/* Both machines are idle, so WQT takes the first. B needs that one. */
Test(rollouts, overrule_the_assignment_rule_when_it_pushes_or_pulls) {
    static const char jobs[] = TITLES "A,0,6,1,1,M1,4\nA,0,6,1,1,M2,6\n"
                                      "B,0,4,1,1,M3,1\nB,0,4,1,2,M1,3\n";
    static const char best[] = "A,1,M2,0,6 B,1,M3,0,1 B,2,M1,1,4";
    runs_as(jobs, WORDS("--mar", "WQT", "--rollouts", "0"), "A,1,M1,0,4 B,1,M3,0,1 B,2,M1,4,7");
    runs_as(jobs, WORDS("--mar", "WQT", "--rollouts", "8"), best);
    runs_as(jobs, WORDS("--mar", "WQT", "--rollouts", "8", "--routing", "pull"), best);
}

/* In the history, an urgent job for M1 comes in every unit of time. */
Test(rollouts, keep_a_machine_free_for_the_orders_that_they_expect) {
    static const char jobs[] = TITLES "A,0,100,1,1,M1,10\nA,0,100,1,1,M2,12\n";
    js_text history = {0};
    js_text_add(&history, TITLES);
    for (int i = 0; i < 50; i++) {
        js_text_printf(&history, "H%d,%d,%d,1,1,M1,0.5\n", i, i, i + 1);
    }
    write_file("history.csv", history.data);
    js_text_destroy(&history);
    runs_as(jobs, WORDS("--mar", "WQT", "--rollouts", "16"), "A,1,M1,0,10");
    runs_as(jobs, WORDS("--mar", "WQT", "--rollouts", "16", "--arrivals", "history.csv"),
            "A,1,M2,0,12");
}

static uint32_t winner_after(const double *savings, size_t count) {
    js_race race = js_race_begin(2);
    for (size_t i = 0; i < count; i++) {
        js_race_add(&race, (js_option_value[]){{10, 10}, {10 - savings[i], 10 - savings[i]}});
    }
    return js_race_winner(&race, false);
}

/* From time 100, a job that ends at 180 may as well end anywhere from 160 to 200. If it is due at
 * 190, it is late in a quarter of those cases, and then by 5 on average. If it is due at 164, it is
 * late in nine tenths, by 18. One that is due at 150 is always late, by 30. */
Test(rollouts, with_later_orders_each_completion_is_spread) {
    static const js_completed_job jobs[] = {{180, 190, 2}, {180, 164, 1}, {180, 150, 1}};
    js_rollout_outcome outcome = {100, .completions = jobs};
    for (size_t i = 0; i < JS_COUNT(jobs); i++) {
        js_tally_add(&outcome.tally, &(js_operation){.due = jobs[i].due, .weight = jobs[i].weight},
                     jobs[i].time);
    }
    static const struct {
        const char *objective;
        double exact;
        double spread;
    } cases[] = {{"wt_mean", 46, 2 * 1.25 + 16.2 + 30},
                 {"t_mean", 46, 1.25 + 16.2 + 30},
                 {"tardy_share", 2, 0.25 + 0.9 + 1},
                 {"f_mean", 540, 540},
                 {"t_max", 30, 30}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        size_t row = js_objective_find(cases[i].objective);
        NEAR(js_option_value_of(&outcome, &outcome.tally, row, false).cost, cases[i].exact, 1e-9);
        NEAR(js_option_value_of(&outcome, &outcome.tally, row, true).objective, cases[i].spread,
             1e-9);
    }
}

Test(rollouts, a_lead_within_the_noise_leaves_the_rule_its_choice) {
    cr_expect_eq(winner_after((double[]){1, 2, 1, 2}, 4), 1);
    cr_expect_eq(winner_after((double[]){9, -8, 9, -8}, 4), 0);
    cr_expect_eq(winner_after((double[]){0, 0, 0, 0}, 4), 0);
    cr_expect_eq(winner_after((double[]){5}, 1), 0);
}

typedef struct {
    random_shop shop;
    js_instance *instance;
    js_policy policy;
    js_arrival_source arrivals;
    js_rollout_counts counts;
    js_evaluator_settings settings;
} example;

static js_instance *read_in_shop(const char *path) {
    js_instance *instance = read_jobs_at(path, "shop=shop.json");
    MUST(instance);
    return instance;
}

/* Two in three expect orders like their own. */
static void begin_example(example *e, size_t round, js_random *random) {
    static const js_read_options reading = {.values = {[JS_READ_SHOP] = "shop.json"}};
    static const char *const jsrs[] = {"W / PT", "-SLACK - ST", "-PT - WINQ"};
    static const char *const mars[] = {"-WQT", "-WFT - WPT - WST", "-WAT - WDN"};
    *e = (example){.policy = policy_of(jsrs[js_random_below(random, JS_COUNT(jsrs))],
                                       mars[js_random_below(random, JS_COUNT(mars))])};
    e->policy.routing = js_random_below(random, 2) ? JS_PULL : JS_PUSH;
    make_random_shop(&e->shop, round % 2, random);
    if (round % 8 == 5) {
        js_random own = *random;
        add_earliest_starts(&e->shop, true, &own);
    }
    e->instance = read_in_shop("jobs.csv");
    if (round % 3 > 0 && js_can_be_fitted(e->instance)) {
        MUST(js_arrival_source_read(&e->arrivals, "jobs.csv", &reading, &failure));
    }
    e->settings = (js_evaluator_settings){
        .threads = 1,
        .seed = 1,
        .rollouts = {4, 0, round % JS_OBJECTIVE_COUNT, e->arrivals.scenario, .counts = &e->counts}};
}

static void end_example(example *e) {
    js_arrival_source_destroy(&e->arrivals);
    js_instance_destroy(e->instance);
    js_policy_destroy(&e->policy);
}

static js_run_result run_example(example *e, js_placement *schedule, js_holdings *holdings) {
    js_run_result result;
    MUST(js_schedule_instance(&(js_source){.instance = e->instance}, &e->policy, e->settings,
                              schedule, holdings, &result, &failure));
    return result;
}

Test(rollouts, keep_all_constraints_and_repeat_on_either_engine_and_any_threads) {
    static example e;
    js_random random = {1};
    size_t overruled = 0;
    for (size_t round = 0; round < 36; round++) {
        js_placement got[2][JOBS * STEPS];
        js_holdings holdings = {0};
        begin_example(&e, round, &random);
        e.settings.rollouts.futures = 8;
        js_run_result first = run_example(&e, got[0], &holdings);
        const char *fault = infeasibility(&e.shop, got[0], &holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        overruled += e.counts.overruled;
        e.settings.engine = JS_ENGINE_JIT;
        e.settings.threads = 3;
        REQUIRE(same_result(first, run_example(&e, got[1], NULL)), "round %zu", round);
        free(holdings.items);
        end_example(&e);
    }
    cr_expect_gt(overruled, 100);
}

/* Leaves out the jobs from this one on, which come last in the file. */
static void keep_first_jobs(int count) {
    char *text = read_file("jobs.csv");
    char lead[16];
    snprintf(lead, sizeof lead, "\n%d,", count);
    strstr(text, lead)[1] = '\0';
    write_file("first.csv", text);
    free(text);
}

/* Returns how many operations it has compared. */
static size_t expect_same_starts(const js_placement *got, const js_placement *expected,
                                 size_t count, double now) {
    size_t compared = 0;
    for (size_t i = 0; i < count; i++) {
        if (got[i].start < now || expected[i].start < now) {
            REQUIRE(got[i].start == expected[i].start && got[i].machine == expected[i].machine,
                    "operation %zu starts at %g, not at %g", i, got[i].start, expected[i].start);
            compared++;
        }
    }
    return compared;
}

Test(rollouts, later_orders_times_cancellations_and_breakdowns_change_no_earlier_decision) {
    static example e;
    js_random random = {2};
    size_t compared = 0;
    size_t overruled = 0;
    for (size_t round = 0; round < 90; round++) {
        js_placement truth[JOBS * STEPS];
        js_placement got[JOBS * STEPS];
        begin_example(&e, round, &random);
        int kept = JOBS - 1 - (int)js_random_below(&random, JOBS / 2);
        while (kept > 1 && e.shop.jobs[kept - 1].release == e.shop.jobs[kept].release) {
            kept--;
        }
        double now = e.shop.jobs[kept].release - 0.25;
        run_example(&e, truth, NULL);
        change_the_future(e.instance, truth, now);
        run_example(&e, got, NULL);
        compared += expect_same_starts(got, truth, (size_t)JOBS * STEPS, now);

        keep_first_jobs(kept);
        js_instance_destroy(e.instance);
        e.instance = read_in_shop("first.csv");
        e.counts = (js_rollout_counts){0};
        run_example(&e, got, NULL);
        compared += expect_same_starts(got, truth, (size_t)kept * STEPS, now);
        overruled += e.counts.overruled;
        end_example(&e);
    }
    cr_expect_gt(compared, 4000);
    cr_expect_gt(overruled, 200);
}

/* The shop then knows all, and each choice is at least as good as leaving the rest to the rule. */
static void remove_all_surprises(example *e, js_random *random) {
    js_instance_destroy(e->instance);
    for (shop_job *job = e->shop.jobs; job < e->shop.jobs + JOBS; job++) {
        job->own_due = (int)js_random_below(random, 150);
        job->release = 0;
        job->cancelled = NEVER;
        memcpy(job->actual, job->planned, sizeof job->actual);
    }
    write_random_jobs(&e->shop);
    e->instance = read_in_shop("jobs.csv");
    for (size_t i = 0; i < MACHINES; i++) {
        e->instance->own_shop->machines[i].outage_count = 0;
    }
    e->settings.rollouts.arrivals = NULL;
}

Test(rollouts, without_surprises_they_are_never_worse_in_any_objective) {
    static example e;
    js_random random = {3};
    size_t better[JS_OBJECTIVE_COUNT] = {0};
    for (size_t round = 0; round < 6 * (size_t)JS_OBJECTIVE_COUNT; round++) {
        begin_example(&e, round, &random);
        remove_all_surprises(&e, &random);
        size_t objective = e.settings.rollouts.objective;
        js_run_result with = run_example(&e, NULL, NULL);
        e.settings.rollouts.futures = 0;
        js_run_result without = run_example(&e, NULL, NULL);
        double saved = js_objectives[objective].value(&without.tally) -
                       js_objectives[objective].value(&with.tally);
        REQUIRE(saved > -1e-9, "round %zu: %s is %g worse", round, js_objective_name(objective),
                -saved);
        better[objective] += saved > 0;
        end_example(&e);
    }
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        cr_expect_geq(better[i], 3, "%s", js_objective_name(i));
    }
}

/* The history begins on a Monday, and today's orders on a Saturday, with a further machine that
 * comes first in the order of names. */
Test(rollouts, expected_orders_keep_their_machines_and_their_office_hours) {
    js_text history = {0};
    js_text_add(&history, "job,release,operation,machine,processing_time (h)\n");
    for (int i = 0; i < 4 * 5 * 6; i++) {
        js_text_printf(&history, "H%d,2026-03-%02d %02d:%02d,1,Saw,1\n", i,
                       2 + i / 30 * 7 + i / 6 % 5, 9 + i % 6, i * 7 % 60);
    }
    js_arrival_source source = {0};
    MUST(js_arrival_source_read(&source, write_file("history.csv", history.data),
                                &(js_read_options){0}, &failure));
    js_instance *today = read_jobs("job,release,operation,machine,processing_time (h)\n"
                                   "A,2026-06-06 00:00,1,Drill,1\nA,2026-06-06 00:00,2,Saw,1\n",
                                   NULL);
    js_adapted_scenario adapted;
    MUST(today && js_scenario_adapt(&adapted, source.scenario, today->shop, &failure));
    js_instance *drawn = js_generate_after(&adapted.scenario, 1, 0, 200, &failure);
    MUST(drawn);
    for (size_t i = 0; i < drawn->job_count; i++) {
        double since_monday = fmod(drawn->jobs[i].release + 5 * 24, 7 * 24);
        double hour = fmod(since_monday, 24);
        REQUIRE(since_monday < 5 * 24 && hour >= 8 && hour <= 16, "an order at %g", since_monday);
        cr_expect_eq(drawn->candidates[i].machine, 1);
    }
    js_instance_destroy(drawn);
    js_adapted_scenario_destroy(&adapted);
    js_instance_destroy(today);
    js_arrival_source_destroy(&source);
    js_text_destroy(&history);
}
