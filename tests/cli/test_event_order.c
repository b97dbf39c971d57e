/* Policies that rely on the order of events, and the term that detects it. */
#include "support/csv_table.h"
#include "support/program.h"

TestSuite(event_order, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define BRIEF                                                                                      \
    "--set", "population=10", "--set", "generations=1", "--set", "measured_jobs=50", "--set",      \
        "validation_replications=0", "--no-report", "--overwrite"
#define ONCE "--replications", "1", "--measured-jobs", "50"

static const char jobs[] = PROJECT_DIR "/examples/jobs.csv";
static const char picked[] = "warning: this policy was trained under the event order pick-first";
static const char routed[] = "warning: this policy was trained under the event order route-first";

static void expect_no_warning(const outcome *run) {
    cr_expect(!strstr(run->err, "event order"), "%s", run->err);
}

Test(event_order, a_policy_is_warned_about_wherever_it_meets_another) {
    write_file("own.json", "{\"name\": \"own\", \"event_order\": \"pick-first\"}");
    static const char *const scenarios[] = {"dfjss-85", "own.json"};
    for (size_t i = 0; i < JS_COUNT(scenarios); i++) {
        SUCCEEDS("train", "--scenarios", scenarios[i], "--out", "a", BRIEF);
        HAS_TEXT(SUCCEEDS("simulate", jobs, "--policy", "a/front.json")->err, picked);
        HAS_TEXT(SUCCEEDS("plan", jobs, "--policy", "a/front.json", "--evaluations", "5")->err,
                 picked);
        HAS_TEXT(SUCCEEDS("evaluate", "--front", "a/front.json", ONCE)->err, picked);
        HAS_TEXT(SUCCEEDS("export", "a/front.json", "--out", "a.so")->err, picked);
        HAS_TEXT(SUCCEEDS("simulate", jobs, "--policy", "a.so")->err, picked);
        expect_no_warning(
            SUCCEEDS("evaluate", "--policy", "a.so", "--scenarios", "dfjss-75", ONCE));
    }
}

Test(event_order, a_scenario_that_only_has_the_benchmarks_name_keeps_its_own) {
    write_file("own.json", "{\"name\": \"dfjss-85\"}");
    SUCCEEDS("train", "--scenarios", "own.json", "--out", "a", BRIEF);
    expect_no_warning(SUCCEEDS("simulate", jobs, "--policy", "a/front.json"));
    HAS_TEXT(SUCCEEDS("evaluate", "--front", "a/front.json", "--scenarios", "dfjss-85", ONCE)->err,
             routed);
    expect_no_warning(
        SUCCEEDS("evaluate", "--jsr", "SPT", "--mar", "WIQ", "--scenarios", "dfjss-85", ONCE));
}

Test(event_order, an_earlier_front_that_does_not_name_it_shows_it_by_the_term) {
    write_file("front.json", "{\"trained_on\": \"own\", \"policies\": [{\"id\": \"p1\", "
                             "\"jsr\": \"-PT\", \"mar\": \"MWT - 40 * (0 / MWT)\"}]}");
    HAS_TEXT(SUCCEEDS("simulate", jobs, "--policy", "front.json:p1")->err, picked);
    expect_no_warning(
        SUCCEEDS("evaluate", "--front", "front.json", "--scenarios", "dfjss-85", ONCE));
}

#define WITH_TEST(term) "--jsr", "SPT", "--mar-formula", ("MWT - WIQ - 40 * " term)

Test(event_order, zero_divided_by_a_terminal_is_shown_as_a_test_for_zero) {
#define BENCHMARK "--scenarios", "dfjss-85", "--replications", "1"
    HAS_TEXT(SUCCEEDS("explain", WITH_TEST("(0 / MWT)"), BENCHMARK)->out, "40 * iszero(MWT)");
    HAS_TEXT(SUCCEEDS("explain", WITH_TEST("((WPT - WPT) / MWT)"), "--formula", "latex")->out,
             "40 \\cdot \\mathbf{1}\\left[\\mathrm{MWT} = 0\\right]");
    const char *graph = SUCCEEDS("explain", WITH_TEST("(0 / MWT)"), "--formula", "dot")->out;
    HAS_TEXT(graph, "\"iszero\"");
    cr_expect(!strstr(graph, "\"0\""), "%s", graph);

    /* MWT is 0 where it is neither above nor below. */
#define FLOW_TIME(term)                                                                            \
    cell_of(SUCCEEDS("evaluate", WITH_TEST(term), BENCHMARK, "--format", "csv")->out, "", "f_mean")
    double expected = FLOW_TIME("ifpos(abs(MWT), 0, 1)");
    NEAR(FLOW_TIME("iszero(MWT)"), expected, 0);
    cr_expect_neq(FLOW_TIME("0"), expected);
    REJECTS("write iszero(a)", "evaluate", WITH_TEST("iszero(MWT, 1)"));
}
