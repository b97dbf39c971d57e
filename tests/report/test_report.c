/* What reports are made of. tests/pages/ tries the pages themselves in a browser. */
#include "base/random.h"
#include "format/table_file.h"
#include "problem/workload/scenario_list.h"
#include "study/gains.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

TestSuite(report, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TINY                                                                                       \
    "--set", "population=12", "--set", "generations=2", "--set", "warmup_jobs=10", "--set",        \
        "measured_jobs=40", "--set", "scenarios=10-m-U-4-70-3"

/* An outcome whose first figure is the mean of these blocks. */
static js_outcome mean_of_blocks(const double *blocks, js_outcome_values *changes) {
    js_outcome outcome = {.jobs = 100, .changes = changes, .sample_count = 1};
    for (size_t i = 0; i < JS_BLOCKS; i++) {
        outcome.mean.values[0] += blocks[i] / (double)JS_BLOCKS;
    }
    for (size_t i = 0; i < JS_BLOCKS; i++) {
        changes[i].values[0] = (outcome.mean.values[0] - blocks[i]) / ((double)JS_BLOCKS - 1);
    }
    return outcome;
}

static js_gain gain_of_blocks(const double *ours, const double *theirs) {
    js_outcome_values changes[2][JS_BLOCKS];
    js_outcome a = mean_of_blocks(ours, changes[0]);
    js_outcome b = mean_of_blocks(theirs, changes[1]);
    return js_gain_of(&a, &b, 0);
}

/* The differences are 10, 20, 20, 15, 15, 5, 25 and 10, so their variance is 300/7. Student's t for
 * 7 degrees of freedom is 2.364624. */
Test(report, the_interval_of_a_mean_is_that_of_the_paired_t_test) {
    js_gain gain = gain_of_blocks((double[]){90, 110, 80, 105, 95, 70, 60, 100},
                                  (double[]){100, 130, 100, 120, 110, 75, 85, 110});
    NEAR(gain.rival_value - gain.value, 15, 1e-12);
    NEAR(gain.margin, 2.364624 * sqrt(300.0 / 7 / 8), 1e-5);
}

/* With short runs of one scenario, against the mean of them all. */
Test(report, intervals_hold_the_true_gain_about_19_times_in_20) {
    enum { RUNS = 300 };
    js_workload workload = {0};
    MUST(js_workload_add_scenario_text(&workload, "s",
                                       "{\"machines\": 4, \"utilisation\": 0.7, \"allowance\": 2, "
                                       "\"warmup_jobs\": 50, \"measured_jobs\": 800}",
                                       &failure));
    js_policy policies[] = {named_policy("SPT", "WQT"), named_policy("FCFS", "WQT")};
    js_gain gains[RUNS];
    double truth = 0;
    for (size_t run = 0; run < RUNS; run++) {
        js_evaluator *evaluator = js_evaluator_create(
            &workload, (js_evaluator_settings){JS_ENGINE_INTERP, 1, .seed = run}, &failure);
        js_outcome outcomes[2];
        MUST(evaluator && js_measure_outcomes(outcomes, policies, 2, evaluator, 1, &failure));
        gains[run] = js_gain_of(&outcomes[0], &outcomes[1], JS_LATE_JOBS);
        truth += (gains[run].rival_value - gains[run].value) / (double)RUNS;
        free(outcomes[0].changes);
        free(outcomes[1].changes);
        js_evaluator_destroy(evaluator);
    }
    size_t held = 0;
    for (const js_gain *g = gains; g < gains + RUNS; g++) {
        held += fabs(g->rival_value - g->value - truth) <= g->margin;
    }
    NEAR((double)held / RUNS, 0.95, 0.04);
    js_policy_destroy(&policies[0]);
    js_policy_destroy(&policies[1]);
    js_workload_destroy(&workload);
}

static bool read_as_rows(const char *content, js_text *rows) {
    js_table table = {0};
    js_table_layout layout = {.texts = WORDS("name"), .numbers = WORDS("value")};
    bool ok = js_table_read(&table, write_file("t.csv", content), layout, &failure);
    if (ok) {
        js_table_write_rows(&table, &(js_json_writer){.text = rows}, NULL);
    }
    js_table_destroy(&table);
    return ok;
}

Test(report, a_table_is_read_as_a_spreadsheet_saves_it) {
    const char *const files[] = {"name,value\nMill,1.5\n",
                                 "\xEF\xBB\xBFvalue;more;name\r\n1,5;x;\"Mill\"\r\n\r\n"};
    js_text rows = {0};
    for (size_t i = 0; i < JS_COUNT(files); i++) {
        MUST(read_as_rows(files[i], &rows));
        HAS_TEXT(rows.data, "{\"name\": \"Mill\", \"value\": 1.5}");
        js_text_destroy(&rows);
    }
    REFUSES(read_as_rows("name,value\nMill,1\nSaw,much\n", &rows), "t.csv:3");
    REFUSES(read_as_rows("name,cost\nMill,1\n", &rows), "value");
    REFUSES(read_as_rows("name,value\nMill,1\nSaw,2\nTotal,3\n", &rows), "t.csv:4: this looks");
    REFUSES(read_as_rows("name,value\nMill,1\nchecked\n", &rows), "t.csv:3");
}

Test(report, train_writes_one_and_report_writes_the_same_again) {
    HAS_TEXT(SUCCEEDS("train", "--out", "a", TINY)->err, "Report: a/report.html\n");
    MUST(rename("a/report.html", "first.html") == 0);
    cr_expect_str_eq(SUCCEEDS("report", "a", "--engine", "interp")->out, "a/report.html\n");
    cr_expect(same_content("a/report.html", "first.html"));
    SUCCEEDS("train", "--out", "b", "--no-report", TINY);
    cr_expect(access("b/report.html", F_OK) != 0);
}

Test(report, the_history_says_how_many_policies_read_each_terminal) {
    SUCCEEDS("train", "--out", "a", TINY, "--set", "jsr_terminals=PT", "--set",
             "mar_terminals=WQT,WPT", "--method", "ttgp-nsga2");
    NEAR(cell_in_file("a/history.csv", "2,", "uses_PT"), 1, 0);
    double queue = cell_in_file("a/history.csv", "1,", "uses_WQT");
    cr_expect(queue > 0 && queue + cell_in_file("a/history.csv", "1,", "uses_WPT") >= 1);
}

Test(report, a_page_of_the_users_own_is_never_replaced) {
    SUCCEEDS("train", "--out", "a", TINY);
    write_file("a/report.html", "<p>My notes");
    REJECTS("was not made by jitshop", "report", "a");
    HAS_TEXT(SUCCEEDS("train", "--out", "a", "--overwrite", TINY)->err, "note: no report");
    expect_in_file("a/report.html", "<p>My notes");
}

Test(report, says_what_is_wrong_with_a_folder) {
    REJECTS("there is no such folder", "report", "a");
    REJECTS("has no run.json", "report", ".");
    SUCCEEDS("train", "--out", "a", TINY);
    REJECTS("give the folder that it is in", "report", "a/front.json");
    write_file("a/history.csv", "generation\n1\n");
    REJECTS("a/history.csv", "report", "a");
}

/* The machine closes at 4 and opens at 6, so 5 units of work end at 7, which is 1 late. */
Test(report, a_chart_shows_closed_times_and_late_jobs) {
    write_file("j.csv", "job,release,due,operation,machine,processing_time\nA&B,0,6,1,M,5\n");
    write_file("shop.json", "{\"maintenance\": [{\"from\": 4, \"to\": 6}]}");
    SUCCEEDS("simulate", "j.csv", "--shop", "shop.json", "--jsr", "SPT", "--gantt", "g.svg");
    expect_in_file("g.svg", "<title>Job A&#38;B, operation 1; late by 1\n0 to 7</title>");
    expect_in_file("g.svg", "<title>Closed\n4 to 6</title>");
    REJECTS(".svg", "simulate", "j.csv", "--jsr", "SPT", "--gantt", "g.png");
}
