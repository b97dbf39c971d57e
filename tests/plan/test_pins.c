/* Earliest starts and pins, in plans and under a policy. */
#include "plan/rule_search.h"
#include "plan/runner.h"
#include "planned_shop.h"
#include "support/feasibility.h"

TestSuite(pins, .init = enter_scratch_folder, .fini = leave_scratch_folder);

enum { ROUNDS = 30 };

#define HEADER "job,due,operation,machine,processing_time,pinned_at"
#define SCHEDULE "job,operation,machine,start,end"
#define PLAN(shop, jobs)                                                                           \
    "plan", write_file("jobs.csv", jobs), "--shop", write_file("shop.json", shop),                 \
        "--evaluations", "2000", "--schedule", "-", "--quiet"

Test(pins, an_operation_waits_until_it_is_available) {
    const char *jobs = "job,due,operation,machine,processing_time,available_at\nA,0,1,M,2,\nA,0,2,"
                       "N,3,10\nB,0,1,N,9,\n";
    cr_expect_str_eq(SUCCEEDS(PLAN("{}", jobs), "--objective", "makespan")->out,
                     SCHEDULE "\nA,1,M,0,2\nA,2,N,10,13\nB,1,N,0,9\n");
}

Test(pins, other_work_goes_on_around_one) {
    cr_expect_str_eq(
        SUCCEEDS(PLAN("{}", HEADER "\nA,99,1,M,5,10\nB,0,1,M,11,\nC,0,1,M,8,\nD,0,1,N,30,\n"))->out,
        SCHEDULE "\nA,1,M,10,15\nB,1,M,15,26\nC,1,M,0,8\nD,1,N,0,30\n");
}

Test(pins, what_one_waits_for_is_done_in_time) {
    cr_expect_str_eq(
        SUCCEEDS(PLAN("{}", HEADER
                      ",release,urgent\nA,99,1,M,5,,1,\nA,99,2,N,5,7,1,\nB,0,1,M,4,,0,yes\n"))
            ->out,
        SCHEDULE "\nB,1,M,6,10\nA,1,M,1,6\nA,2,N,7,12\n");
}

Test(pins, an_operator_is_kept_free_and_a_rush_order_fits_in_before) {
    HAS_TEXT(SUCCEEDS(PLAN("{\"resources\": {\"Op\": 1}}",
                           HEADER ",needs\nA,99,1,M,5,10,Op\nB,0,1,N,50,,Op\nC,0,1,N,9,,Op\n"))
                 ->out,
             "A,1,M,10,15,Op\nB,1,N,15,65,Op\nC,1,N,0,9,Op\n");
    HAS_TEXT(
        SUCCEEDS(PLAN("{}", HEADER
                      ",urgent\nA,99,1,M,5,10,\nB,0,1,M,6,,\nC,99,1,M,6,,yes\nD,99,1,M,11,,yes\n"))
            ->out,
        "A,1,M,10,15\nB,1,M,26,32\nC,1,M,0,6\nD,1,M,15,26\n");
}

Test(pins, two_may_share_a_batch) {
    HAS_TEXT(SUCCEEDS(PLAN("{\"batches\": [{\"capacity\": 2}]}",
                           HEADER "\nA,99,1,M,5,10\nB,0,1,M,20,\nC,99,1,M,5,10\n"))
                 ->out,
             "A,1,M,10,15\nB,1,M,15,35\nC,1,M,10,15\n");
}

Test(pins, one_that_cannot_hold_is_refused_with_its_cause) {
    const char *const cases[][3] = {
        {"{}", HEADER ",release\nA,9,1,M,5,3,4\n",
         "jobs.csv:2: the pin of job 'A', operation '1' at 3 cannot hold: its job is not released "
         "until 4"},
        {"{}", HEADER "\nA,9,1,M,5,\nA,9,2,N,5,4\n",
         "operation '2' at 4 cannot hold: with its earlier operations, waits and transport, the "
         "job cannot be there before 5"},
        {"{}", HEADER "\nA,9,1,M,5,1\nB,9,1,M,5,4\n",
         "job 'B', operation '1' at 4 cannot hold: it overlaps the pin of job 'A', operation '1', "
         "which does not end before 6"},
        {"{\"batches\": [{\"capacity\": 2}]}", HEADER "\nA,9,1,M,5,1\nB,9,1,M,5,1\nC,9,1,M,5,1\n",
         "job 'C', operation '1' at 1 cannot hold: it overlaps"},
        {"{\"breakdowns\": [{\"from\": 2, \"to\": 8}]}", HEADER "\nA,9,1,M,5,3\n",
         "machine 'M' is down until 8"},
        {"{\"maintenance\": [{\"from\": 2, \"to\": 8}]}", HEADER "\nA,9,1,M,5,3\n",
         "machine 'M' is closed until 8"},
        {"{}", HEADER "\nA,9,1,M,5,\nA,9,2,N,1,6\nB,9,1,M,5,\nB,9,2,O,1,6\n",
         "at 6 cannot hold: the search found no way, and its best plan starts it at 10"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REJECTS(cases[i][2], PLAN(cases[i][0], cases[i][1]));
    }
    const char *running = HEADER ",started_at\nA,9,1,M,5,,0\nB,9,1,M,1,3,\n";
    REJECTS("it is before --now", PLAN("{}", running), "--now", "4");
    REJECTS("machine 'M' has running work until 5", PLAN("{}", running), "--now", "1");
}

Test(pins, hold_in_the_frozen_period_unless_they_clash) {
    write_file("old.csv", SCHEDULE "\nA,1,M,0,5\nB,1,M,5,10\nC,1,M,20,25\nD,1,M,60,65\n");
#define FROZEN(pin)                                                                                \
    PLAN("{}", HEADER "\nA,9,1,M,5,\nB,9,1,M,5," #pin "\nC,9,1,M,5,\nD,9,1,M,5,\n"), "--freeze",   \
        "old.csv", "--freeze-for", "30"
    const outcome *run = SUCCEEDS(FROZEN(12));
    cr_expect_str_eq(run->out, SCHEDULE "\nA,1,M,0,5\nB,1,M,12,17\nC,1,M,20,25\nD,1,M,30,35\n");
    HAS_TEXT(run->err, "old.csv:3: job 'B', operation '1' follows its pin, and not this row");
    HAS_TEXT(SUCCEEDS(FROZEN(33))->out, "B,1,M,33,38\nC,1,M,20,25\nD,1,M,38,43\n");
    REJECTS("clashes with frozen work, as job 'C', operation '1' has the machine from 20 to 25",
            FROZEN(17));
}

static size_t count_misses(const random_shop *shop, const js_placement *schedule, size_t *pins) {
    size_t misses = 0;
    for (int at = 0; at < COUNT; at++) {
        int pin = shop->jobs[at / STEPS].pinned[at % STEPS];
        *pins += pin > 0;
        misses += pin > 0 && schedule[at].start != pin;
    }
    return misses;
}

static js_instance *read_pinned_shop(random_shop *shop, size_t round, js_random *random) {
    make_random_shop(shop, round % 2, random);
    if (round % 4 == 1) {
        add_earliest_starts(shop, false, random);
    }
    forget_outcomes(shop);
    pin_as_planned(shop, 20, random);
    return read_jobs_at("jobs.csv", "shop=shop.json");
}

Test(pins, hold_in_the_plans_of_random_shops) {
    js_random random = {33};
    size_t pins = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        js_instance *instance = read_pinned_shop(&shop, round, &random);
        js_plan_settings settings = {{JS_ENGINE_INTERP, 1, .seed = round},
                                     NULL,
                                     round % JS_OBJECTIVE_COUNT,
                                     .evaluations = 4000};
        js_plan plan;
        MUST(js_plan_create(&plan, instance, &settings, &failure));
        const char *fault = infeasibility_as_plan(&shop, plan.schedule, &plan.holdings);
        REQUIRE(!fault, "round %zu: %s", round, fault);
        cr_expect_eq(count_misses(&shop, plan.schedule, &pins), 0, "round %zu", round);
        cr_expect_leq(plan.makespan_bound, plan.result.tally.makespan);
        js_plan_destroy(&plan);
        js_instance_destroy(instance);
    }
    cr_expect_gt(pins / 2, ROUNDS);
}

/* It destroys the instance. */
static void run_policy(js_instance *instance, size_t round, bool meets_chance,
                       js_placement *schedule, js_holdings *holdings) {
    js_policy policy = policy_of("W/PT", round % 3 ? "-(WFT + WPT)" : "-WQT");
    policy.routing = round % 3 ? JS_PULL : JS_PUSH;
    js_order_book book;
    js_plan_runner runner;
    js_policy_code code;
    MUST(js_order_book_create(&book, instance, &failure) &&
         js_runner_create(&runner, &book, 1, &failure));
    js_code_cache *cache = js_plan_code_cache(&book, JS_ENGINE_INTERP, &failure);
    runner.holdings = holdings;
    runner.meets_chance = meets_chance;
    MUST(cache && js_code_cache_load(cache, &policy, 1, 0, &code, &failure) &&
         js_run_policy(&runner, &code, &failure));
    memcpy(schedule, runner.schedule, instance->operation_count * sizeof *schedule);
    js_code_cache_destroy(cache);
    js_runner_destroy(&runner);
    js_order_book_destroy(&book);
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
}

static size_t count_misses_of_policy(const random_shop *shop, js_instance *instance, size_t round,
                                     size_t *pins) {
    js_placement schedule[COUNT];
    js_holdings holdings = {0};
    run_policy(instance, round, false, schedule, &holdings);
    const char *fault = infeasibility(shop, schedule, &holdings);
    REQUIRE(!fault, "round %zu: %s", round, fault);
    free(holdings.items);
    return count_misses(shop, schedule, pins);
}

/* One job's last step, at the first hour well after its release at which all that it needs is
 * there. */
static void pin_with_room(random_shop *shop, int number) {
    shop_job *job = &shop->jobs[number];
    int machine = 0;
    while (job->planned[STEPS - 1][machine] == 0) {
        machine++;
    }
    for (int other = machine + 1; other < MACHINES; other++) {
        job->planned[STEPS - 1][other] = 0;
    }
    bool is_good = false;
    for (int hour = job->release + 200; !is_good && job->cancelled == NEVER; hour++) {
        is_good = is_open_at(shop, machine, hour) && !is_broken_at(shop, machine, hour);
        for (int member = 0; shop->has_constraints && member < MEMBERS; member++) {
            is_good = is_good && is_on_shift_at(shop, member, hour);
        }
        job->pinned[STEPS - 1] = hour;
    }
}

Test(pins, hold_under_a_policy_where_they_leave_room) {
    js_random random = {36};
    size_t pins = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        make_random_shop(&shop, round % 2, &random);
        shop.has_earliest_starts = true;
        pin_with_room(&shop, 0);
        pin_with_room(&shop, JOBS / 2);
        forget_outcomes(&shop);
        js_instance *instance = read_jobs_at("jobs.csv", "shop=shop.json");
        cr_expect_eq(count_misses_of_policy(&shop, instance, round, &pins), 0, "round %zu", round);
    }
    cr_expect_gt(pins, ROUNDS);
}

/* A plan's own starts may need the very set-ups that it had, which are up to the policy. */
Test(pins, most_hold_under_a_policy_where_they_leave_none) {
    js_random random = {34};
    size_t pins = 0;
    size_t misses = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        random_shop shop;
        js_instance *instance = read_pinned_shop(&shop, round, &random);
        misses += count_misses_of_policy(&shop, instance, round, &pins);
    }
    cr_expect_lt(misses, pins / 8, "%zu of %zu", misses, pins);
}

/* B seems to fit in before the pin, and C does not. */
Test(pins, start_as_soon_as_they_can_when_work_takes_longer) {
    write_file("shop.json", "{\"actual_time_factor\": 3}");
    js_placement schedule[4];
    run_policy(
        read_jobs(HEADER "\nA,9,1,M,4,\nA,9,2,N,1,4\nB,9,1,N,3,\nC,9,1,N,5,\n", "shop=shop.json"),
        1, true, schedule, NULL);
    NEAR(schedule[2].end, 9, 0);
    NEAR(schedule[1].start, 12, 0);
    NEAR(schedule[3].start, 15, 0);
}

/* X is late, so the machine may take other work from its list, but not the pinned A or the long B.
 */
Test(pins, hold_when_work_lists_are_replayed) {
    write_file("shop.json", "{\"actual_time_factor\": 3}");
    js_instance *instance =
        read_jobs(HEADER "\nA,9,1,M,1,8\nB,9,1,M,7,\nX,9,1,N,4,\nX,9,2,M,1,\n", "shop=shop.json");
    js_order_book book;
    js_plan_runner runner;
    MUST(js_order_book_create(&book, instance, &failure) &&
         js_runner_create(&runner, &book, 1, &failure));
    const js_plan_step steps[] = {
        {2, 2, 1, false}, {3, 3, 0, false}, {0, 0, 0, false}, {1, 1, 0, false}};
    const js_placement planned[] = {{.start = 8}, {.start = 9}, {.start = 0}, {.start = 4}};
    runner.planned = planned;
    runner.meets_chance = true;
    MUST(js_run_steps(&runner, steps, &failure));
    NEAR(runner.schedule[0].start, 8, 0);
    NEAR(runner.schedule[1].start, 11, 0);
    js_runner_destroy(&runner);
    js_order_book_destroy(&book);
    js_instance_destroy(instance);
}
