/* A study with cases, and the figures that it prints beside the published ones. */
#include "base/file.h"
#include "problem/workload/scenario_list.h"
#include "study/outcome.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <math.h>
#include <stdio.h>

TestSuite(published, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define BRIEF                                                                                      \
    "--runs", "2", "--set", "cpu_seconds=0", "--set", "generations=2", "--set", "population=60",   \
        "--set", "warmup_jobs=100", "--set", "measured_jobs=400", "--set",                         \
        "validation_replications=3", "--no-report", "--format", "csv"
#define SAME_JOBS                                                                                  \
    "--warmup-jobs", "100", "--measured-jobs", "400", "--replications", "3", "--format", "csv"

static double flow_time_of_run(size_t run, const char *scenario) {
    char front[96];
    snprintf(front, sizeof front, "s/dfjss-85-f_mean/methods/auto/run-%zu/front.json", run);
    return cell_of(SUCCEEDS("evaluate", "--front", front, "--scenarios", scenario, SAME_JOBS)->out,
                   "p1", "f_mean");
}

Test(published, the_table_follows_from_evaluating_each_run_and_the_check) {
    SUCCEEDS("study", "study-dfjss", "--out", "s", "--case", "85-f_mean", BRIEF);
    cr_expect(same_content(".out", "s/published.csv"));
    cr_expect_not(js_file_exists("s/dfjss-75-f_mean"));
    expect_in_file("s/published.csv", "\ndfjss-85,f_mean,their-terminals,2,");
    expect_in_file("s/published.csv", "IEEE Trans. Evol. Comput. 27(5), 2023");

    double scale = 502.30 / cell_of(SUCCEEDS("evaluate", "--jsr", "SPT", "--mar", "WIQ",
                                             "--scenarios", "dfjss-85", SAME_JOBS)
                                        ->out,
                                    "SPT", "f_mean");
    double first = scale * flow_time_of_run(1, "dfjss-85");
    double second = scale * flow_time_of_run(2, "dfjss-85");
    static const char row[] = "dfjss-85,f_mean,auto,";
    NEAR(cell_in_file("s/published.csv", row, "score"), (first + second) / 2, 1e-9);
    NEAR(cell_in_file("s/published.csv", row, "margin"), 12.7062 * fabs(first - second) / 2, 1e-3);
    NEAR(cell_in_file("s/published.csv", row, "gain_percent"),
         100 * (1 - (first + second) / 2 / 383.22), 1e-9);

    run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/scenario-4.json", "all.json"));
    run_tool(WORDS("sed", "-i", "s/by-completion/by-release/", "all.json"));
    NEAR(cell_in_file("s/published.csv", row, "all_jobs"),
         scale * (flow_time_of_run(1, "all.json") + flow_time_of_run(2, "all.json")) / 2, 1e-9);

    run_tool(WORDS("mv", "s/published.csv", "first.csv"));
    SUCCEEDS("study", "study-dfjss", "--out", "s", "--case", "85-f_mean", BRIEF);
    cr_expect(same_content("first.csv", "s/published.csv"), "the runs were made again");
}

Test(published, faults_in_cases_name_their_line) {
#define CASE(keys) "{\"cases\": [\n{" keys ", \"published\": 1, \"check_value\": 2}]}"
    static const char *const cases[][2] = {
        {CASE("\"scenario\": \"../x\", \"objective\": \"f_mean\", \"check\": \"SPT\""),
         "a scenario's name"},
        {CASE("\"scenario\": \"dfjss-85\", \"objective\": \"f_men\", \"check\": \"SPT\""),
         "'objective' must be"},
        {CASE("\"scenario\": \"dfjss-85\", \"objective\": \"f_mean\", \"check\": \"SPT:WIK\""),
         "no assignment rule is named"},
        {CASE("\"scenario\": \"dfjss-85\", \"objective\": \"f_mean\""), "'check'"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REJECTS(cases[i][1], "study", write_file("bad.json", cases[i][0]), "--out", "s");
        expect_in_file(".err", "bad.json:2");
    }
    REJECTS("no case has 'dfjss-80'", "study", "study-dfjss", "--out", "s", "--case", "dfjss-80");
    REJECTS("has no 'cases'", "study", "study-small", "--out", "s", "--case", "x");
    REJECTS("cannot be 0", "study", "study-dfjss", "--out", "s", "--set",
            "validation_replications=0");
}

/* The closing table of train works its figures out from schedules, in which some jobs never end. */
Test(published, outcomes_count_the_jobs_that_the_simulator_counts) {
    js_workload workload = {0};
    MUST(js_workload_add_scenarios(&workload, "dfjss-95", &failure));
    js_evaluator *evaluator =
        js_evaluator_create(&workload, (js_evaluator_settings){.threads = 1, .seed = 1}, &failure);
    static const char *const rules[] = {"-PT", "-PT + 0*LWQ"};
    for (size_t i = 0; i < JS_COUNT(rules); i++) {
        js_policy policy = policy_of(rules[i], "-WIQ");
        js_outcome measured;
        MUST(evaluator && js_measure_outcomes(&measured, &policy, 1, evaluator, 1, &failure));
        NEAR(measured.jobs, 5000, 0);
        /* From their simulator, as in sim/test_benchmark_shops.c. */
        NEAR(measured.mean.values[js_objective_find("f_mean")], 651.2055904330492, 1e-9);
        free(measured.changes);
        js_policy_destroy(&policy);
    }
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&workload);
}
