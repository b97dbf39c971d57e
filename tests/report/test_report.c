/* What reports are made of. tests/pages/ tries the pages themselves in a browser. */
#include "base/random.h"
#include "format/table_file.h"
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

/* The means are 96 and 112. The limits are 1/7 -+ 2.776 sd(a - 6/7 b) / (112 sqrt 5). */
Test(report, a_gain_has_the_interval_of_a_ratio) {
    js_gain gain =
        js_gain_of((double[]){90, 110, 80, 105, 95}, (double[]){100, 130, 100, 120, 110}, 5);
    NEAR(gain.gain, 1.0 / 7, 1e-12);
    NEAR(gain.low, 0.10058245, 1e-6);
    NEAR(gain.high, 0.18513184, 1e-6);
    cr_expect(isnan(js_gain_of((double[]){1}, (double[]){2}, 1).low));
    cr_expect(isnan(js_gain_of((double[]){1, 2}, (double[]){0, 0}, 2).gain));
}

Test(report, intervals_hold_the_true_gain_19_times_in_20) {
    enum { SAMPLES = 2000, PAIRS = 20 };
    js_random random = {7};
    size_t held = 0;
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        double ours[PAIRS];
        double theirs[PAIRS];
        for (size_t i = 0; i < PAIRS; i++) {
            double difficulty = 50 + 100 * js_random_unit(&random);
            ours[i] = difficulty * (0.6 + 0.4 * js_random_unit(&random));
            theirs[i] = difficulty * (0.8 + 0.4 * js_random_unit(&random));
        }
        js_gain gain = js_gain_of(ours, theirs, PAIRS);
        held += gain.low <= 0.2 && gain.high >= 0.2;
    }
    NEAR((double)held / SAMPLES, 0.95, 0.02);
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
