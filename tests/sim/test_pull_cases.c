/* The worked cases of docs/reference/model.md on pull routing, and the way a routing is passed on.
 */
#include "support/program.h"

TestSuite(pull, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define SCHEDULE(...) SUCCEEDS("simulate", "jobs.csv", "--schedule", "-", __VA_ARGS__)->out

static void write_overrun(void) {
    write_file("jobs.csv", "job,release,due,operation,machine,duration,actual_time\n"
                           "A,0,0,1,M1,4,20\nA,0,0,1,M2,4,20\nB,0,0,1,M1,5,5\nB,0,0,1,M2,5,5\nC,0,"
                           "0,1,M1,5,5\nC,0,0,1,M2,5,5\n");
}

static void write_fast_and_slow(void) {
    write_file(
        "jobs.csv",
        "job,release,operation,machine,duration\nA,0,1,Fast,4\nB,1,1,Fast,2\nB,1,1,Slow,20\n");
}

Test(pull, an_operation_goes_to_the_machine_that_really_is_free_first) {
    write_overrun();
    HAS_TEXT(SCHEDULE("--jsr", "FCFS", "--mar", "WQT"), "C,1,M1,20,25");
    HAS_TEXT(SCHEDULE("--jsr", "FCFS", "--mar", "WQT", "--routing", "pull"), "C,1,M2,5,10");
}

Test(pull, only_a_rule_with_wft_leaves_work_to_a_busy_machine) {
    write_fast_and_slow();
    HAS_TEXT(SCHEDULE("--jsr", "FCFS", "--mar", "EFT", "--routing", "pull"), "B,1,Slow,1,21");
    HAS_TEXT(SCHEDULE("--jsr", "FCFS", "--mar-formula", "-(WFT + WPT)", "--routing", "pull"),
             "B,1,Fast,4,6");
}

Test(pull, work_that_was_passed_over_is_taken_when_the_other_machine_breaks) {
    write_fast_and_slow();
    write_file("shop.json", "{\"breakdowns\": {\"machines\": \"Fast\", \"from\": 3, \"to\": 500}}");
    HAS_TEXT(SCHEDULE("--shop", "shop.json", "--jsr", "FCFS", "--mar-formula", "-(WFT + WPT)",
                      "--routing", "pull"),
             "B,1,Slow,3,23");
}

Test(pull, no_machine_starts_a_job_that_could_not_have_reached_it) {
    write_file("jobs.csv", "job,release,operation,machine,duration\nA,0,1,Saw,10\nA,0,2,Near,5\nA,"
                           "0,2,Far,5\nB,0,1,Near,30\n");
    write_file(
        "shop.json",
        "{\"transport\": [{\"time\": 7}, {\"from\": \"Saw\", \"to\": \"Near\", \"time\": 2}]}");
    HAS_TEXT(SCHEDULE("--shop", "shop.json", "--jsr", "FCFS", "--mar", "WQT", "--routing", "pull"),
             "A,2,Far,17,22");
}

/* On Friday at 13:00 the shift has an hour left. A is due on Monday at 07:00 and needs 90 minutes,
 * so it has 30 to spare; B is due at 14:00 and needs 10, so it has 50. */
Test(pull, slack_in_open_time_does_not_count_the_weekend) {
    write_file("jobs.csv",
               "job,release,due,operation,machine,duration\nA,2026-03-06 13:00,2026-03-09 "
               "07:00,1,M,90\nB,2026-03-06 13:00,2026-03-06 14:00,1,M,10\n");
    write_file("shop.json", "{\"time_unit\": \"minutes\", \"shifts\": {\"days\": \"Mon-Fri\", "
                            "\"from\": \"06:00\", \"to\": \"14:00\"}}");
    HAS_TEXT(SCHEDULE("--shop", "shop.json", "--jsr", "SLK"), "B,1,M,2026-03-06 13:00:00,");
    HAS_TEXT(SCHEDULE("--shop", "shop.json", "--jsr-formula", "-abs(OSLACK - 30)"),
             "A,1,M,2026-03-06 13:00:00,");
    HAS_TEXT(SCHEDULE("--shop", "shop.json", "--jsr-formula", "-abs(OSLACK - 50)"),
             "B,1,M,2026-03-06 13:00:00,");
}

Test(pull, the_benchmarks_take_the_routing_that_is_asked_for) {
    write_overrun();
    HAS_TEXT(SUCCEEDS("evaluate", "--instance", "jobs.csv", "--benchmarks", "--format", "csv")->out,
             "\nFCFS:WQT,16.666666666666668,25,");
    HAS_TEXT(SUCCEEDS("evaluate", "--instance", "jobs.csv", "--benchmarks", "--routing", "pull",
                      "--format", "csv")
                 ->out,
             "\nFCFS:WQT,11.666666666666666,20,");
    REJECTS("--routing", "evaluate", "--instance", "jobs.csv", "--benchmarks", "--routing",
            "either");
}

Test(pull, a_front_and_both_kinds_of_export_keep_it) {
    write_overrun();
    write_file("front.json", "{\"policies\": [{\"id\": \"a\", \"jsr\": \"TIQ\", \"mar\": \"-WQT\", "
                             "\"routing\": \"pull\"}]}");
    SUCCEEDS("export", "front.json", "--out", "a.so");
    SUCCEEDS("export", "front.json", "--out", "b.c");
    expect_in_file("b.h", "#define JITSHOP_EXPORT_VERSION 2");
    run_tool(WORDS("cc", "-shared", "-fPIC", "b.c", "-o", "b.so"));

    static const char *const stored[] = {"front.json", "a.so", "b.so"};
    for (size_t i = 0; i < JS_COUNT(stored); i++) {
        HAS_TEXT(SCHEDULE("--policy", stored[i]), "C,1,M2,5,10");
        HAS_TEXT(SUCCEEDS("explain", stored[i], "--formula", "infix")->out, "routing: pull");
        REJECTS("is stored with pull routing", "simulate", "jobs.csv", "--policy", stored[i],
                "--routing", "push");
    }
}

Test(pull, an_export_that_needs_nothing_new_is_of_the_first_interface) {
    SUCCEEDS("export", "--jsr", "ATCS", "--mar", "EFT", "--out", "a.c");
    expect_in_file("a.h", "#define JITSHOP_EXPORT_VERSION 1");
    SUCCEEDS("export", "--jsr-formula", "-OSLACK", "--mar", "EFT", "--out", "a.c");
    expect_in_file("a.h", "#define JITSHOP_EXPORT_VERSION 2");
}

Test(pull, simplifying_keeps_a_wft_that_cancels_out) {
    HAS_TEXT(SUCCEEDS("explain", "--jsr", "SPT", "--mar-formula", "ifpos(1, -WPT, WFT)",
                      "--routing", "pull", "--formula", "infix")
                 ->out,
             "WFT");
    cr_expect_null(strstr(SUCCEEDS("explain", "--jsr", "SPT", "--mar-formula",
                                   "ifpos(1, -WPT, WFT)", "--formula", "infix")
                              ->out,
                          "WFT"));
}
