/* A study that compares settings or builds over drawn cases. */
#include "support/csv_table.h"
#include "support/program.h"

#include <math.h>

TestSuite(verdict, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define BRIEF                                                                                      \
    "--set", "cpu_seconds=0", "--set", "generations=1", "--set", "population=40", "--set",         \
        "warmup_jobs=50", "--set", "measured_jobs=200", "--set", "validation_replications=3",      \
        "--no-report", "--format", "csv"

/* Forty random trees lose to the starting formulas in seven cases. They win the eighth,
 * tardy_share, by the least margin, so p is 2 * 2 / 2^8. */
Test(verdict, a_setting_that_loses_nearly_every_case_is_worse) {
    const char *out =
        SUCCEEDS("study", "study-compare", "--out", "s", BRIEF, "--set", "drawn_cases=8")->out;
    HAS_TEXT(out, "\nchanged,default,8,1,7,");
    HAS_TEXT(out, ",0.015625,worse\n");
    cr_expect(same_content(".out", "s/verdicts.csv"));
    char *cases = read_file("s/cases.csv");
    cr_expect_eq(count_lines(cases), 9);
    static const char *const objectives[] = {",wt_mean,", ",t_mean,",  ",t_max,", ",tardy_share,",
                                             ",f_mean,",  ",wf_mean,", ",f_max,"};
    for (size_t i = 0; i < JS_COUNT(objectives); i++) {
        HAS_TEXT(cases, objectives[i]);
    }
    free(cases);
}

Test(verdict, two_builds_are_compared_on_the_same_jobs) {
    write_file("study.json",
               "{\"methods\": [\"auto\"], \"runs\": 1, \"test_replications\": 0, "
               "\"cases\": [{\"scenario\": \"dfjss-85\", \"objective\": \"f_mean\"}]}");
    HAS_TEXT(SUCCEEDS("study", "study.json", "--out", "old", BRIEF)->err, "--against old");
    HAS_TEXT(SUCCEEDS("study", "study.json", "--out", "new", BRIEF, "--against", "old")->out,
             "\nauto,old,1,0,0,0,1,undecided\n");

    write_file("old/dfjss-85-f_mean/methods/auto/run-1/front.json",
               "{\"policies\": [{\"id\": \"p1\", \"jsr\": \"-PT\", \"mar\": \"-WIQ\"}]}");
    HAS_TEXT(SUCCEEDS("study", "study.json", "--out", "new", BRIEF, "--against", "old")->out,
             "\nauto,old,1,1,0,");
    double rival = cell_of(SUCCEEDS("evaluate", "--jsr", "SPT", "--mar", "WIQ", "--scenarios",
                                    "dfjss-85", "--warmup-jobs", "50", "--measured-jobs", "200",
                                    "--replications", "3", "--format", "csv")
                               ->out,
                           "SPT", "f_mean");
    NEAR(cell_in_file("new/cases.csv", "dfjss-85", "rival_score"), rival, 1e-9);
    NEAR(cell_in_file("new/cases.csv", "dfjss-85", "gain_percent"),
         100 * (1 - cell_in_file("new/cases.csv", "dfjss-85", "score") / rival), 1e-9);
    REJECTS("there is no old/dfjss-85-f_mean/methods/auto/run-2", "study", "study.json", "--out",
            "new", BRIEF, "--against", "old", "--runs", "2");
}

Test(verdict, cases_with_and_without_published_results_do_not_mix) {
    REJECTS("--against needs", "study", "study-dfjss", "--out", "s", "--against", "x");
    REJECTS("cannot join", "study", "study-dfjss", "--out", "s", "--set", "drawn_cases=2");
    REJECTS("need a list of 'methods'", "study", write_file("a.json", "{\"drawn_cases\": 3}"),
            "--out", "s");
    write_file("b.json",
               "{\"cases\": [{\"scenario\": \"dfjss-85\", \"objective\": \"f_mean\"},\n"
               "{\"scenario\": \"dfjss-75\", \"objective\": \"f_mean\", \"published\": 1, "
               "\"check\": \"SPT\", \"check_value\": 2}]}");
    REJECTS("b.json:2: either all cases", "study", "b.json", "--out", "s");
}
