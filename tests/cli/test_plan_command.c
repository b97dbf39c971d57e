/* `plan` as a planner uses it, and the same through the library. */
#include "jitshop/jitshop.h"
#include "support/program.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

TestSuite(plan, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define HEADER "job,release,due,weight,operation,machine,processing_time"
#define SCHEDULE "job,operation,machine,start,end\n"
#define BRIEFLY "--evaluations", "2000"
#define PLANS(...) SUCCEEDS("plan", BRIEFLY, "--schedule", "-", __VA_ARGS__)

static const char *const machining = PROJECT_DIR "/examples/machining/shop.json";

/* Any policy starts A at once, which makes B late by 9. */
static const char *write_waiting_case(void) {
    return write_file("jobs.csv", HEADER "\nA,0,100,1,1,M,10\nB,1,3,5,1,M,2\n");
}

static void write_first_orders(size_t lines) {
    char *orders = read_file(PROJECT_DIR "/examples/machining/orders.csv");
    char *end = orders;
    for (size_t i = 0; i < lines; i++) {
        end = strchr(end, '\n') + 1;
    }
    write_bytes("jobs.csv", orders, (size_t)(end - orders));
    free(orders);
}

Test(plan, a_machine_waits_for_a_job_that_is_about_to_come) {
    const outcome *run =
        PLANS(write_waiting_case(), "--jsr", "EDD", "--format", "csv", "--orders", "orders.csv");
    cr_expect_str_eq(run->out, SCHEDULE "A,1,M,3,13\nB,1,M,1,3\n");
    HAS_TEXT(run->err, "\nplan,0,0,7.5,13,2,2\nEDD:WQT,22.5,9,10.5,12,2,2\n");
    expect_in_file("orders.csv", "job,due,end,tardiness,latest_start\nA,100,13,0,90\nB,3,3,0,1\n");
}

Test(plan, flow_time_decides_where_no_job_is_late) {
    write_file("jobs.csv", HEADER "\nA,0,50,9,1,M,10\nB,0,90,1,1,M,2\nC,0,14,1,1,M,12\n");
    cr_expect_str_eq(PLANS("jobs.csv")->out, SCHEDULE "A,1,M,14,24\nB,1,M,0,2\nC,1,M,2,14\n");
}

Test(plan, says_how_far_it_is_from_the_bound) {
    const outcome *run = SUCCEEDS("plan", write_waiting_case(), "--time", "1m", "--format", "json");
    HAS_TEXT(run->out, "\"makespan_bound\": 12, \"is_optimal\": true}");
    HAS_TEXT(
        run->err,
        "No plan is better in the objective. No plan can end before 12, and this one ends at 13.");
}

/* Under the policy, A sets off for Near, finds that down, and is at Far by 3 rather than 21. */
Test(plan, gains_no_time_by_way_of_a_machine_that_is_down) {
    write_file("jobs.csv", HEADER "\nA,0,5,1,1,Saw,1\nA,0,5,1,2,Near,1\nA,0,5,1,2,Far,2\n");
    write_file(
        "shop.json",
        "{\"transport\": [{\"time\": 1}, {\"from\": \"Saw\", \"to\": \"Far\", \"time\": 20}], "
        "\"breakdowns\": [{\"machines\": \"Near\", \"from\": 1.5, \"to\": 100}]}");
    const outcome *run = PLANS("jobs.csv", "--shop", "shop.json", "--jsr", "SPT", "--mar", "WPT");
    cr_expect_str_eq(run->out, SCHEDULE "A,1,Saw,0,1\nA,2,Far,21,23\n");
    HAS_TEXT(run->err, "the starting policy's schedule is better than the plan");
}

Test(plan, an_oven_waits_for_a_fuller_batch) {
    write_file("jobs.csv", HEADER "\nA,0,12,1,1,Oven,10\nB,2,12,1,1,Oven,10\n");
    write_file("shop.json", "{\"batches\": [{\"capacity\": 2}]}");
    cr_expect_str_eq(PLANS("jobs.csv", "--shop", "shop.json")->out,
                     SCHEDULE "A,1,Oven,2,12\nB,1,Oven,2,12\n");
}

Test(plan, rush_orders_go_first_and_cancelled_ones_get_no_work) {
    write_file("jobs.csv", HEADER
               ",urgent,cancelled_at\nA,0,2,9,1,M,2,,\nB,0,99,1,1,M,9,yes,\nC,0,1,9,1,M,1,,50\n");
    const outcome *run = PLANS("jobs.csv");
    cr_expect_str_eq(run->out, SCHEDULE "A,1,M,9,11\nB,1,M,0,9\n");
    HAS_TEXT(run->err, "1 of 2 jobs are late.\nThe latest: A by 9.");
    HAS_TEXT(run->err, "Cancelled jobs, which get no work: 1.");
}

Test(plan, started_work_stays) {
    write_file("jobs.csv", HEADER ",started_at,finished_at\nA,0,99,1,1,M,10,2,\nA,0,99,1,1,N,1,,"
                                  "\nB,0,6,9,1,N,3,0,3\nB,0,6,9,2,M,1,,\n");
    cr_expect_str_eq(PLANS("jobs.csv", "--now", "4")->out, SCHEDULE "A,1,M,2,12\nB,2,M,12,13\n");
}

Test(plan, sees_listed_breakdowns_but_no_actual_times_or_random_ones) {
    write_file(
        "jobs.csv", HEADER
        ",actual_time\nA,0,9,1,1,M,5,50\nA,0,9,1,1,N,6,1\nB,0,9,1,1,O,5,5\nB,0,9,1,1,P,6,6\n");
    write_file("shop.json", "{\"actual_time_factor\": 3, \"breakdowns\": [{\"machines\": \"O\", "
                            "\"from\": 2, \"to\": 30},"
                            "{\"machines\": \"M\", \"uptime\": 1, \"repair\": 100}]}");
    cr_expect_str_eq(PLANS("jobs.csv", "--shop", "shop.json")->out,
                     SCHEDULE "A,1,M,0,5\nB,1,P,0,6\n");
}

/* A takes from 5 to 15, evenly, so it is done by 12 in seven of ten cases. The standard error is
 * 0.03. */
Test(plan, replays_give_each_order_its_chance) {
    write_file("jobs.csv", HEADER "\nA,0,12,1,1,M,10\nB,0,15,1,1,N,10\nC,0,4,1,1,O,10\n");
    write_file(
        "shop.json",
        "{\"actual_time_factor\": {\"distribution\": \"uniform\", \"min\": 0.5, \"max\": 1.5}}");
    const outcome *run =
        SUCCEEDS("plan", "jobs.csv", BRIEFLY, "--shop", "shop.json", "--orders", "-");
    HAS_TEXT(run->out, "on_time_chance,latest_start\nA,12,10,0,0.");
    HAS_TEXT(run->out, "\nB,15,10,0,1,");
    HAS_TEXT(run->out, "\nC,4,10,6,0,0\n");
    NEAR(strtod(strstr(run->out, "A,12,10,0,") + 10, NULL), 0.7, 0.09);
    HAS_TEXT(run->err, "Endangered jobs: 1.");
    cr_expect_null(strstr(run->err, "better live"));
}

/* The plan puts B on the fast machine, which is broken from 1 to 101. A policy sees that at 5, and
 * so do dispatch lists, once the search has room for them. */
Test(plan, says_when_the_live_policy_would_do_better) {
    write_file("jobs.csv", HEADER "\nB,5,9,1,1,Fast,1\nB,5,9,1,1,Slow,2\n");
    write_file("shop.json",
               "{\"breakdowns\": [{\"machines\": \"Fast\", \"uptime\": 1, \"repair\": 100}]}");
    const outcome *run = SUCCEEDS("plan", "jobs.csv", "--evaluations", "20", "--schedule", "-",
                                  "--shop", "shop.json", "--jsr", "SPT", "--mar", "WPT", "--quiet");
    cr_expect_str_eq(run->out, SCHEDULE "B,1,Fast,5,6\n");
    HAS_TEXT(
        run->err,
        "'SPT:WPT' would do better live than this plan followed to its end: wt_mean 0 against 93");
    run =
        PLANS("jobs.csv", "--shop", "shop.json", "--jsr", "SPT", "--mar", "WPT", "--format", "csv");
    HAS_TEXT(run->err, "\nplan replayed,0,");
    cr_expect_null(strstr(run->err, "better live"));
}

Test(plan, evaluations_repeat_on_any_threads_and_either_engine) {
    write_first_orders(250);
    for (size_t i = 0; i < 2; i++) {
        SUCCEEDS("plan", "jobs.csv", "--shop", machining, "--objective", "f_mean", "--evaluations",
                 "5000", "--threads", i ? "3" : "1", "--engine", i ? "jit" : "interp", "--schedule",
                 i ? "b.csv" : "a.csv", "--orders", i ? "d.csv" : "c.csv");
    }
    cr_expect(same_content("a.csv", "b.csv") && same_content("c.csv", "d.csv"));
    SUCCEEDS("plan", "jobs.csv", "--shop", machining, "--objective", "f_mean", "--evaluations",
             "5000", "--seed", "2", "--schedule", "b.csv");
    cr_expect_not(same_content("a.csv", "b.csv"));
}

Test(plan, a_large_book_is_improved_in_parts) {
    run_program("jobs.csv", WORDS("generate", "10-m-U-4-90-3", "--jobs", "1500"));
    const char *scores = strchr(SUCCEEDS("plan", "jobs.csv", "--objective", "f_mean",
                                         "--evaluations", "1", "--format", "json")
                                    ->out,
                                '\n');
    double before = strtod(strstr(scores, "\"f_mean\":") + 9, NULL);
    scores = SUCCEEDS("plan", "jobs.csv", "--objective", "f_mean", "--evaluations", "1500",
                      "--format", "json")
                 ->out;
    cr_expect_lt(strtod(strstr(scores, "\"f_mean\":") + 9, NULL), before);
}

static bool catches_interrupts(pid_t child) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/status", (int)child);
    char *status = read_file(path);
    bool catches = strtoull(strstr(status, "SigCgt:") + 7, NULL, 16) >> (SIGINT - 1) & 1;
    free(status);
    return catches;
}

Test(plan, an_interrupt_gives_the_best_so_far) {
    /* One job must be late, which no bound shows. */
    write_file("jobs.csv", HEADER "\nA,0,10,1,1,M,10\nB,1,3,5,1,M,2\n");
    pid_t child =
        start_program(NULL, WORDS("plan", "jobs.csv", "--time", "10h", "--schedule", "plan.csv"));
    while (!catches_interrupts(child)) {
        usleep(1000);
    }
    kill(child, SIGINT);
    const outcome *run = finish_program(child);
    cr_expect_eq(run->status, -SIGINT);
    HAS_TEXT(run->err, "best plan so far");
    expect_in_file("plan.csv", "\nB,1,M,");
}

static const char *write_dated_jobs(void) {
    write_file("shop.json", "{\"time_unit\": \"hours\", \"start\": \"2026-03-02 00:00\"}");
    return write_file("jobs.csv", HEADER "\n007,2026-03-02 06:00,2026-03-09 00:00,1,0010,M,2\n"
                                         "=B,2026-03-02 06:00,2026-03-09 00:00,1,0010,M,7\n"
                                         "C,2026-03-02 06:00,2026-03-09 00:00,1,0010,M,9\n"
                                         "New,2026-03-02 06:00,2026-03-02 07:00,9,0010,M,1\n");
}

static void expect_frozen_start(const char *earlier, const char *date_order) {
    const char *out = PLANS(write_dated_jobs(), "--shop", "shop.json", "--freeze", earlier,
                            "--date-order", date_order)
                          ->out;
    HAS_TEXT(out, ",M,2026-03-02 13:30:00,2026-03-02 15:30:00\n'=B,");
    HAS_TEXT(out, ",M,2026-03-02 06:00:00,2026-03-02 13:00:00\nC,");
    HAS_TEXT(out, ",M,2026-03-02 16:30:00,2026-03-03 01:30:00\nNew,");
}

/* =B and 007 start within eight hours and stay. The new order goes before C. */
Test(plan, freezing_keeps_the_first_hours_however_the_file_was_saved) {
    expect_frozen_start(write_file("a.csv", SCHEDULE
                                   "007,0010,M,2026-03-02 13:30:00,\n'=B,0010,M,2026-03-02 "
                                   "06:00:00,\nC,0010,M,2026-03-02 15:30:00,\n"),
                        "ymd");
    const char *resaved = "\xEF\xBB\xBFMachine;Job;Operation;Start\r\nM;7;10;02.03.2026 "
                          "13:30\r\nM;=B;10;02.03.2026 06:00\r\nM;C;10;02.03.2026 15:30\r\n;;;\r\n";
    expect_frozen_start(write_file("b.csv", resaved), "dmy");
    expect_frozen_start(
        write_file("c.csv", SCHEDULE "7,10,M,3/2/2026 1:30 PM\n=B,10,M,3/2/2026 6:00 AM\n"), "mdy");
    REJECTS("c.csv:2: this date can be read in two ways", "plan", "jobs.csv", "--shop", "shop.json",
            "--freeze", "c.csv");
    SUCCEEDS("plan", "jobs.csv", BRIEFLY, "--shop", "shop.json", "--freeze", "a.csv", "--schedule",
             "d.xlsx");
    expect_frozen_start("d.xlsx", "ymd");
    expect_frozen_start(write_file("e.csv", "sep=,\nMonday's plan\n\n" SCHEDULE
                                            "7.0,10.0,m,46083.5625\n=b,10,\xEF\xBC\xAD,46083.25\n"),
                        "ymd");
}

Test(plan, what_cannot_be_frozen_is_reported) {
    write_file("jobs.csv", HEADER "\nA,0,9,1,1,M,1\nA,0,9,1,2,N,1\nB,0,9,1,1,M,1\n");
    write_file("old.csv", SCHEDULE "A,1,Gone,0,1\nA,2,N,1,2\nB,1,M,4,5\nZ,1,M,0,1\n");
    const outcome *run = PLANS("jobs.csv", "--freeze", "old.csv", "--freeze-for", "5");
    cr_expect_str_eq(run->out, SCHEDULE "A,1,M,5,6\nA,2,N,6,7\nB,1,M,4,5\n");
    HAS_TEXT(run->err, "old.csv:2: this operation is not frozen (2 in all)");
    HAS_TEXT(run->err, "old.csv:5: this operation is not among the open jobs");
}

Test(plan, a_frozen_name_that_fits_two_jobs_is_not_guessed) {
    write_file("jobs.csv", HEADER "\n01,0,9,1,1,M,1\n001,0,9,1,1,M,1\nB,0,9,1,1,M,1\n");
    write_file("old.csv", SCHEDULE "B,1,M,0,1\n1,1,M,1,2\n");
    HAS_TEXT(PLANS("jobs.csv", "--freeze", "old.csv", "--freeze-for", "5")->err,
             "old.csv:3: this operation is not among");
}

/* Work that was planned for the past is simply finished. */
Test(plan, with_now_only_unknown_work_in_the_future_is_reported) {
    write_file("jobs.csv", HEADER ",started_at,finished_at\nA,0,9,1,1,M,1,0,1\nB,0,9,1,1,M,1,,\n");
    write_file("old.csv", SCHEDULE "A,1,M,0,1\nB,1,M,2,3\nZ,1,M,3,4\n");
    HAS_TEXT(PLANS("jobs.csv", "--now", "2", "--freeze", "old.csv", "--freeze-for", "5")->err,
             "old.csv:4: this operation is not among");
}

Test(plan, bad_input_is_refused) {
    const char *jobs = write_waiting_case();
    REJECTS("needs a file of jobs", "plan");
    REJECTS("--objective", "plan", jobs, "--objective", "lateness");
    REJECTS("--time takes a time", "plan", jobs, "--time", "soon");
    REJECTS("would overwrite an input", "plan", jobs, "--orders", jobs);
    REJECTS("both name -", "plan", jobs, "--orders", "-", "--schedule", "-");
    REJECTS("goes with --freeze", "plan", jobs, "--freeze-for", "5");
    REJECTS("have no unit", "plan", jobs, "--freeze", "old.csv");
    const char *const cases[][2] = {
        {"", "old.csv"},
        {"job,operation,start\n", "old.csv:1: a schedule needs a column 'machine'"},
        {SCHEDULE "A,1,M,soon,1\n", "old.csv:2: "},
        {SCHEDULE "A,1,M,0,1\nA,1,M,1,2\n", "old.csv:3: this operation is in line 2 too"},
        {SCHEDULE "Z,1,M,0,1\n", "none of its operations"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REJECTS(cases[i][1], "plan", jobs, "--freeze", write_file("old.csv", cases[i][0]),
                "--freeze-for", "5");
    }
    REJECTS("with its unit", "plan", write_dated_jobs(), "--shop", "shop.json", "--freeze",
            "old.csv", "--freeze-for", "8");
}

static bool stop_at_third_call(const jitshop_plan_progress *progress, void *context) {
    cr_expect(progress->share_done >= 0 && progress->share_done < 1 && progress->best >= 0);
    return ++*(int *)context < 3;
}

Test(plan, the_library_gives_the_commands_plan) {
    write_first_orders(100);
    jitshop_instance *jobs = jitshop_instance_read_with(
        "jobs.csv", &(jitshop_reading){.shop = machining}, &public_failure);
    jitshop_planning planning = {.objective = "f_mean", .evaluations = 2000};
    jitshop_plan *plan = jitshop_plan_create(jobs, NULL, &planning, NULL, &public_failure);
    MUST(plan);
    const char *out = SUCCEEDS("plan", "jobs.csv", "--shop", machining, "--objective", "f_mean",
                               BRIEFLY, "--format", "json")
                          ->out;
    const jitshop_score scores[] = {plan->schedule->score, plan->policy_score, plan->replayed_score,
                                    plan->replayed_policy_score};
    for (size_t i = 0; i < JS_COUNT(scores); i++) {
        out = strstr(out, "\"f_mean\":") + 9;
        NEAR(scores[i].f_mean, strtod(out, NULL), 0);
    }
    cr_expect_str_eq(plan->schedule->completions[0].job, "WO-1001");
    cr_expect_eq(plan->schedule->completions[plan->schedule->job_count - 1].end,
                 plan->schedule->placements[plan->schedule->operation_count - 1].end);
    cr_expect(plan->evaluations == 2000 && plan->replay_count == 200 &&
              plan->schedule->completions[0].on_time_chance >= 0);
    jitshop_plan_destroy(plan);

    int calls = 0;
    planning = (jitshop_planning){
        .evaluations = 20000, .on_progress = stop_at_third_call, .context = &calls};
    plan = jitshop_plan_create(jobs, NULL, &planning, NULL, &public_failure);
    cr_expect(plan && calls == 3 && plan->evaluations < 2000);
    jitshop_plan_destroy(plan);
    REFUSES(jitshop_plan_create(NULL, NULL, NULL, NULL, &public_failure), "NULL");
    REFUSES(jitshop_plan_create(jobs, NULL, &(jitshop_planning){.objective = "x"}, NULL,
                                &public_failure),
            "no objective");
    REFUSES(
        jitshop_plan_create(jobs, NULL, &(jitshop_planning){.seconds = NAN}, NULL, &public_failure),
        "seconds");
    jitshop_instance_destroy(jobs);
}
