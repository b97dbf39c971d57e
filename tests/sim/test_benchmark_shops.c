/* The shop of Zhang, Mei, Nguyen and Zhang, and the options that make it; see data/README.md. */
#include "support/csv_table.h"
#include "support/program.h"

#include <stdio.h>

TestSuite(benchmark_shop, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define SCORED "--format", "csv", "--objectives", "f_mean,wt_mean,f_max,makespan"

/* The third reads all ten of their terminals in both rules. */
static const char *const policies[][2] = {
    {"-PT", "-WIQ"},
    {"W/PT * exp(-max(SLACK-2*(RPT-PT),0)/(3*APT))", "-WIQ"},
    {"-((PT*NIQ+WKR+NPT+9*NOR+MWT+WIQ)/W-0.1*OWT-0.05*TIS)",
     "-(WIQ-MWT*W+NIQ*(PT+NOR+0.1*NPT+0.01*WKR+0.02*TIS+0.0001*OWT))"},
};

/* LWQ takes a run to the other event loop. */
Test(benchmark_shop, scores_as_their_simulator_does_on_the_same_jobs_in_either_loop) {
    static const char *const scenarios[] = {"dfjss-75", "dfjss-85", "dfjss-95"};
    static const char *const columns[] = {"f_mean", "wt_mean", "f_max", "makespan"};
    static const double theirs[][4] = {
        {435.90085041811466, 129.06738503894806, 1425.9883806705475, 217595.75541853905},
        {437.00552243812086, 125.3452465003252, 1518.459839463234, 217649.3338522911},
        {340.3707880927086, 31.567032423734666, 1413.8373285531998, 217670.73966014385},
        {550.3439469048977, 339.43868082392214, 3851.4176112413406, 191798.33614349365},
        {552.4249484410047, 293.3012543081045, 4583.479065537453, 191930.80643165112},
        {441.50225124351977, 144.05728118009569, 3629.8117351531982, 191854.46656048298},
        {651.2055904330492, 556.3621962580919, 6650.152587532997, 172713.8143082857},
        {651.726793657422, 436.29768784396646, 6024.037321329117, 172819.22653710842},
        {528.764243497634, 259.5968429616928, 6000.554247140884, 173107.26331794262},
    };
    for (size_t i = 0; i < 2 * JS_COUNT(theirs); i++) {
        char jsr[128];
        size_t row = i / 2;
        snprintf(jsr, sizeof jsr, "%s%s", policies[row % 3][0], i % 2 ? " + 0*LWQ" : "");
        const char *out = SUCCEEDS("evaluate", "--scenarios", scenarios[row / 3], "--jsr-formula",
                                   jsr, "--mar-formula", policies[row % 3][1], "--replications",
                                   "1", "--engine", i % 4 < 2 ? "jit" : "interp", SCORED)
                              ->out;
        for (size_t k = 0; k < JS_COUNT(columns); k++) {
            NEAR(cell_of(out, "formula", columns[k]), theirs[row][k], 0);
        }
    }
}

/* Both sides are means of 50 runs on other jobs, so they differ by about 1.4 standard errors. */
Test(benchmark_shop, the_named_rules_give_the_published_check_rows) {
    static const struct {
        const char *scenario, *jsr, *objective;
        double published, standard_error;
    } checks[] = {
        {"dfjss-75", "SPT", "f_mean", 436.46, 1.2},   {"dfjss-85", "SPT", "f_mean", 502.30, 2.7},
        {"dfjss-95", "SPT", "f_mean", 763.85, 18},    {"dfjss-75", "WATC", "wt_mean", 121.32, 1.6},
        {"dfjss-85", "WATC", "wt_mean", 220.09, 3.9}, {"dfjss-95", "WATC", "wt_mean", 572.37, 21}};
    for (size_t i = 0; i < JS_COUNT(checks); i++) {
        const char *out = SUCCEEDS("evaluate", "--scenarios", checks[i].scenario, "--jsr",
                                   checks[i].jsr, "--mar", "WIQ", "--replications", "50", SCORED)
                              ->out;
        NEAR(cell_of(out, checks[i].jsr, checks[i].objective), checks[i].published,
             3.5 * checks[i].standard_error);
    }
}

Test(benchmark_shop, a_stored_scenario_with_all_options_has_the_same_jobs_as_its_name) {
    run_program("named.csv", WORDS("generate", "dfjss-85", "--jobs", "200"));
    static const char stored[] = PROJECT_DIR "/tests/data/stored/scenario-4.json";
    SUCCEEDS("generate", stored, "--jobs", "200");
    cr_expect(same_content(".out", "named.csv"));
    NEAR(cell_of(SUCCEEDS("evaluate", "--scenarios", stored, "--jsr", "SPT", "--mar", "WIQ",
                          "--replications", "1", SCORED)
                     ->out,
                 "SPT", "f_mean"),
         550.3439469048977, 0);
}

static const char *one_machine(const char *more_keys, const char *jsr) {
    char text[256];
    snprintf(text, sizeof text,
             "{\"machines\": 1, \"processing_time\": 10, \"arrival_gap\": 4, \"warmup_jobs\": 3, "
             "\"measured_jobs\": 4, %s}",
             more_keys);
    write_file("one.json", text);
    return SUCCEEDS("evaluate", "--scenarios", "one.json", "--jsr-formula", jsr, "--mar", "WQT",
                    "--replications", "1", SCORED)
        ->out;
}

/* Job n comes at 4n and ends at 4 + 10n, so its flow time is 4 + 6n. Job 1 ends after job 3 has
 * come. When job 7 starts at 64, ten jobs wait. */
Test(benchmark_shop, measuring_and_the_queue_limit_follow_a_worked_case) {
    static const char *const rules[] = {"TIS", "TIS + 0*LWQ"};
    for (size_t i = 0; i < JS_COUNT(rules); i++) {
        NEAR(cell_of(one_machine("\"max_queue\": 12", rules[i]), "formula", "f_mean"), 4 + 6 * 5.5,
             0);
        NEAR(
            cell_of(one_machine("\"measuring\": \"by-completion\"", rules[i]), "formula", "f_mean"),
            4 + 6 * 2.5, 0);
        HAS_TEXT(one_machine("\"max_queue\": 9", rules[i]), "unstable");
    }
}

Test(benchmark_shop, options_that_cannot_hold_are_refused) {
    static const char *const cases[][2] = {
        {"{\"event_order\": \"pick-frist\"}", "or \"pick-first\", not"},
        {"{\"event_order\": \"pick-first\", \"urgent\": {\"share\": 0.1}}", "without set-ups"},
        {"{\"routes\": \"any\", \"revisits\": true}", "not both"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REJECTS(cases[i][1], "generate", write_file("bad.json", cases[i][0]));
    }
    REJECTS("'utilisation' must be", "generate", "dfjss-300");
}
