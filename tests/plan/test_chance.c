/* Plans for shops with random times, breakdowns or orders to come, and latest starts. */
#include "jit/jit.h"
#include "planned_shop.h"
#include "problem/workload/arrival_source.h"
#include "support/feasibility.h"

#include <stdio.h>

TestSuite(chance, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,release,due,weight,operation,machine,processing_time\n"
#define RANDOM_TIMES                                                                               \
    "{\"actual_time_factor\": {\"distribution\": \"uniform\", \"min\": 0.5, \"max\": 1.5}}"
#define PLAN(shop, jobs)                                                                           \
    "plan", write_file("jobs.csv", jobs), "--shop", write_file("shop.json", shop),                 \
        "--evaluations", "4000", "--format", "csv"

static double wt_mean_of(const char *table, const char *id) {
    char lead[64];
    snprintf(lead, sizeof lead, "\n%s,", id);
    HAS_TEXT(table, lead);
    return strtod(strstr(table, lead) + strlen(lead), NULL);
}

/* As planned, only A before B has nobody late. But then B, which weighs 20, is late in half of all
 * futures, by 3.33 on average. After B, A is late by 10.01 on average, and weighs 1. */
Test(chance, the_expected_objective_counts_and_not_the_planned_one) {
    const char *jobs = TITLES "A,0,10,1,1,M,10\nB,0,20,20,1,M,10\n";
    HAS_TEXT(SUCCEEDS(PLAN("{}", jobs), "--schedule", "-")->out, "A,1,M,0,10\nB,1,M,10,20\n");
    const outcome *run =
        SUCCEEDS(PLAN(RANDOM_TIMES, jobs), "--schedule", "plan.csv", "--jsr", "EDD");
    NEAR(wt_mean_of(run->out, "plan"), 10.0 / 2, 1e-9);
    NEAR(wt_mean_of(run->out, "plan replayed"), 10.0 / 2, 0.5);
    NEAR(wt_mean_of(run->out, "EDD:WQT replayed"), (1.25 + 20 * 10.0 / 6) / 2, 5);
    expect_in_file("plan.csv",
                   "job,operation,machine,start,end,due,weight,priority,machine_choice\n"
                   "A,1,M,10,20,10,1,2,any\nB,1,M,0,10,20,20,1,any\n");
}

/* Only a machine that stays idle for B has it on time, and no dispatch list does that. */
Test(chance, work_lists_stay_where_little_is_left_to_chance) {
    const char *rare =
        "{\"breakdowns\": [{\"uptime\": {\"distribution\": \"exponential\", \"mean\": "
        "1e9}, \"repair\": 1}]}";
    cr_expect_str_eq(
        SUCCEEDS(PLAN(rare, TITLES "A,0,99,1,1,M,10\nB,1,3,5,1,M,2\n"), "--schedule", "-")->out,
        "job,operation,machine,start,end\nA,1,M,3,13\nB,1,M,1,3\n");
}

/* In the history, an urgent job for M1 comes every 4 units of time. A is best done there alone. */
Test(chance, arrivals_get_room) {
    const char *jobs = TITLES "A,0,100,1,1,M2,1\nA,0,100,1,2,M1,30\nB,0,100,1,1,M2,40\n";
    js_text history = {0};
    js_text_add(&history, TITLES);
    for (int i = 0; i < 50; i++) {
        js_text_printf(&history, "H%d,%d,%d,1,1,M1,0.5\n", i, 4 * i, 4 * i + 1);
    }
    write_file("history.csv", history.data);
    js_text_destroy(&history);
    HAS_TEXT(SUCCEEDS(PLAN("{}", jobs), "--schedule", "-")->out, "A,2,M1,1,31");
    HAS_TEXT(SUCCEEDS(PLAN("{}", jobs), "--schedule", "-", "--arrivals", "history.csv")->out,
             "A,2,M1,41,71");
}

/* With a broken machine, so that lateness is no rare event. */
Test(chance, the_machining_shop_does_better_by_the_plan_than_by_its_policy) {
    const char *orders = PROJECT_DIR "/examples/machining/open_orders.csv";
    const char *shop = PROJECT_DIR "/examples/machining/shop.json";
    const char *table =
        SUCCEEDS("plan", orders, "--shop", shop, "--now", "2026-02-16 06:00", "--down",
                 "Furnace=2 days", "--evaluations", "100000", "--format", "csv")
            ->out;
    cr_expect_lt(wt_mean_of(table, "plan replayed"), 0.85 * wt_mean_of(table, "built-in replayed"));
}

/* A would run from 0 to 30, and make C late. */
Test(chance, a_pin_holds_in_replays_with_arrivals_too) {
    write_file("history.csv", TITLES "G,0,9,1,1,N,1\nH,50,59,1,1,N,1\nI,99,109,1,1,N,1\n");
    HAS_TEXT(
        SUCCEEDS(
            PLAN(RANDOM_TIMES,
                 "job,due,machine,processing_time,pinned_at\nA,99,M,30,\nC,20,M,10,5\nD,99,N,1,\n"),
            "--arrivals", "history.csv", "--orders", "-")
            ->out,
        "C,20,15,0,1,5\n");
}

Test(chance, a_latest_start_is_that_of_a_first_outside_step) {
    HAS_TEXT(SUCCEEDS(PLAN("{}", "job,due,machine,processing_time,outside_before\nA,100,M,10,30\n"),
                      "--orders", "-")
                 ->out,
             "A,100,40,0,60\n");
}

/* B must start on N by 27, so on M by 22. A stays before it there, so it must start by 12. C is
 * late, and cannot wait. */
Test(chance, a_latest_start_leaves_every_order_on_time) {
    cr_expect_str_eq(SUCCEEDS(PLAN("{}", TITLES "A,0,40,1,1,M,10\nB,9,30,1,1,M,5\nB,9,30,1,2,N,3\n"
                                                "C,0,1,1,1,P,2\n"),
                              "--orders", "-")
                         ->out,
                     "job,due,end,tardiness,latest_start\nA,40,10,0,12\nC,1,2,1,0\nB,30,18,0,22\n");
}

/* It may take up to 150, so of 100 units of slack, a quarter is safe, and half nearly. */
Test(chance, a_latest_start_allows_for_random_times) {
    HAS_TEXT(SUCCEEDS(PLAN(RANDOM_TIMES, TITLES "A,0,200,1,1,M,100\n"), "--orders", "-")->out,
             "A,200,100,0,1,50\n");
}

static void add_chance_to_shop(void) {
    char *shop = read_file("shop.json");
    js_text text = {0};
    js_text_printf(&text, "%.*s, %s", (int)strlen(RANDOM_TIMES) - 1, RANDOM_TIMES,
                   strchr(shop, '{') + 1);
    write_file("shop.json", text.data);
    js_text_destroy(&text);
    free(shop);
}

static void expect_numbered(const js_plan *plan) {
    bool is_used[COUNT + 1] = {0};
    size_t count = 0;
    for (size_t at = 0; at < COUNT; at++) {
        cr_assert_eq(plan->priorities[at] > 0, plan->schedule[at].machine != JS_NO_MACHINE);
        is_used[plan->priorities[at]] = true;
        count += plan->priorities[at] > 0;
    }
    cr_assert_null(memchr(is_used + 1, false, count));
}

Test(chance, random_plans_keep_all_constraints_and_repeat_on_either_engine_and_any_threads) {
    static const js_read_options reading = {.values = {[JS_READ_SHOP] = "shop.json"}};
    static random_shop shop;
    js_random random = {1};
    size_t with_lists = 0;
    for (size_t round = 0; round < 12; round++) {
        make_random_shop(&shop, round % 2, &random);
        forget_outcomes(&shop);
        if (round % 4 == 3) {
            pin_as_planned(&shop, 30, &random);
        }
        add_chance_to_shop();
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        js_arrival_source arrivals = {0};
        MUST(instance && (round % 3 > 0 || !js_can_be_fitted(instance) ||
                          js_arrival_source_read(&arrivals, "jobs.csv", &reading, &failure)));
        js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = 1},
                                     .objective = round % JS_OBJECTIVE_COUNT,
                                     .evaluations = 6000,
                                     .arrivals = arrivals.scenario};
        js_plan plans[2];
        MUST(js_plan_create(&plans[0], instance, &settings, &failure));
        settings.evaluator = (js_evaluator_settings){JS_ENGINE_JIT, 3, .seed = 1};
        MUST(js_plan_create(&plans[1], instance, &settings, &failure));
        const char *fault = infeasibility_as_plan(&shop, plans->schedule, &plans->holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        for (size_t at = 0; at < COUNT; at++) {
            REQUIRE(plans[0].schedule[at].machine == plans[1].schedule[at].machine &&
                        !(fabs(plans[0].schedule[at].start - plans[1].schedule[at].start) > 0),
                    "round %zu", round);
        }
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            cr_expect_eq(plans[0].replays.first.values[k], plans[1].replays.first.values[k]);
        }
        if (plans->priorities) {
            expect_numbered(plans);
            with_lists++;
        }
        js_plan_destroy(&plans[0]);
        js_plan_destroy(&plans[1]);
        js_arrival_source_destroy(&arrivals);
        js_instance_destroy(instance);
    }
    cr_expect_geq(with_lists, 6);
}
