/* The study command. */
#include "base/file.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <stdio.h>
#include <unistd.h>

TestSuite(study, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TINY                                                                                       \
    "\"population\": 8, \"generations\": 3, \"warmup_jobs\": 10, \"measured_jobs\": 60, "          \
    "\"runs\": 2, \"test_scenarios\": [\"5-f-U-1-80-2\"], \"test_experiments\": 2"

static const char *untimed_study(void) {
    return write_file("s.json",
                      "{" TINY ", \"methods\": [\"ccgp-spea2\", \"ttgp-nsga2\", \"gep-n-nsga2\", "
                      "{\"label\": \"FS\", \"collaboration\": \"fittest\"}]}");
}

static void expect_same_results(const char *a, const char *b) {
    static const char *const names[] = {"front.json", "indicators.csv", "points.csv"};
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        char paths[2][64];
        snprintf(paths[0], sizeof paths[0], "%s/%s", a, names[i]);
        snprintf(paths[1], sizeof paths[1], "%s/%s", b, names[i]);
        cr_expect(same_content(paths[0], paths[1]), "%s", paths[1]);
    }
}

static size_t rows_in(const char *path) {
    char *csv = read_file(path);
    size_t rows = count_lines(csv) - 1;
    free(csv);
    return rows;
}

Test(study, writes_a_row_for_every_sample_and_pair) {
    const outcome *run = SUCCEEDS("study", untimed_study(), "--out", "a");
    HAS_TEXT(run->err, "8/8  FS run 2");
    HAS_TEXT(run->err, "no difference can be significant");
    HAS_TEXT(run->out, "pooled-test hvr");
    cr_expect_eq(rows_in("a/runs.csv"), 8);
    cr_expect_eq(rows_in("a/generations.csv"), 24);
    cr_expect_eq(rows_in("a/indicators.csv"), 32); /* 4 sets */
    cr_expect_eq(rows_in("a/tests.csv"), 138); /* 6 pairs; 8 measures, and 5 in each other set */
    NEAR(cell_in_file("a/runs.csv", "ccgp-spea2,2,", "evaluations"), 24, 0);
    NEAR(cell_in_file("a/runs.csv", "FS,2,", "evaluations"), 96, 0);
    double first = cell_in_file("a/indicators.csv", "training,FS,1,", "hvr");
    double second = cell_in_file("a/indicators.csv", "training,FS,2,", "hvr");
    NEAR(cell_in_file("a/summary.csv", "training,FS,", "hvr"), (first + second) / 2, 1e-12);
    NEAR(cell_in_file("a/generations.csv", "FS,2,3,", "hvr"), second, 0);
    const char *out = SUCCEEDS("metrics", "a/methods/FS/run-2/front.json", "--reference",
                               "a/front.json", "--format", "csv")
                          ->out;
    NEAR(cell_of(out, "a/", "hvr"), second, 1e-12);
}

Test(study, is_the_same_for_either_engine_any_threads_and_from_its_record) {
    SUCCEEDS("study", untimed_study(), "--out", "a", "--threads", "1");
    SUCCEEDS("study", "a/study.json", "--out", "b", "--threads", "3", "--engine", "interp");
    expect_same_results("a", "b");
    SUCCEEDS("train", "a/methods/ccgp-spea2/run-2/run.json", "--out", "alone");
    cr_expect(same_content("alone/front.json", "a/methods/ccgp-spea2/run-2/front.json"));
}

Test(study, carries_on_from_finished_runs) {
    SUCCEEDS("study", untimed_study(), "--out", "whole");
    SUCCEEDS("study", "s.json", "--out", "a", "--runs", "1");
    MUST(unlink("a/methods/FS/run-1/sets.json") == 0); /* as if it was cut off */
    write_file("a/methods/ttgp-nsga2/run-1/history.csv", "untouched");
    const char *progress = SUCCEEDS("study", "s.json", "--out", "a")->err;
    HAS_TEXT(progress, "3 of the 8 runs are done");
    expect_in_file("a/methods/ttgp-nsga2/run-1/history.csv", "untouched");
    expect_same_results("whole", "a");

    write_file("a/methods/FS/run-1/sets.json", "{\"format\": 1,");
    REJECTS("Delete a/methods/FS/run-1 to make", "study", "s.json", "--out", "a");
}

Test(study, a_run_that_cannot_be_saved_stops_those_beside_it) {
    write_file("s.json", "{" TINY ", \"methods\": [{\"label\": \"endless\", \"generations\": 1e9}, "
                         "\"ttgp-nsga2\"]}");
    SUCCEEDS("study", "s.json", "--out", "a", "--runs", "1", "--set", "methods=ttgp-nsga2");
    MUST(js_folder_create("a/methods/ttgp-nsga2/run-2/front.csv", &failure));
    const outcome *run =
        run_program(NULL, WORDS("study", "s.json", "--out", "a", "--threads", "3"));
    cr_expect_gt(run->status, 0);
    HAS_TEXT(run->err, "run-2/front.csv: cannot write");
}

Test(study, a_run_with_a_limit_on_the_clock_waits_until_it_has_all_threads) {
    write_file("s.json", "{" TINY ", \"methods\": [{\"label\": \"timed\", \"seconds\": 600}, "
                         "\"ttgp-nsga2\", \"gep-t-nsga2\"]}");
    const char *log = SUCCEEDS("study", "s.json", "--out", "a", "--threads", "4")->err;
    HAS_TEXT(log, "2/6  ttgp-nsga2 run 2");
    HAS_TEXT(log, "3/6  timed run 1");
    HAS_TEXT(log, "4/6  gep-t-nsga2 run 1"); /* it matches the time of both */
}

Test(study, refuses_a_folder_that_holds_something_else) {
    SUCCEEDS("study", untimed_study(), "--out", "a", "--runs", "1");
    REJECTS("has \"seed\": 1, not \"seed\": 2", "study", "s.json", "--out", "a", "--seed", "2");
    REJECTS("has \"population\": 8, not \"population\": 9", "study", "s.json", "--out", "a",
            "--set", "population=9");
    MUST(js_folder_create("b", &failure));
    write_file("b/front.json", "precious");
    REJECTS("has a front.json that a study would replace", "study", "s.json", "--out", "b");
    expect_in_file("b/front.json", "precious");

#define JOBS "job,release,due,weight,operation,machine,processing_time\nA,0,1,1,1,1,"
    write_file("jobs.csv", JOBS "2\n");
    write_file("own.json", "{\"method\": \"ttgp-spea2\", \"instances\": \"jobs.csv\", "
                           "\"population\": 4, \"generations\": 1, \"runs\": 1}");
    SUCCEEDS("study", "own.json", "--out", "c");
    write_file("jobs.csv", JOBS "3\n");
    REJECTS("a file of jobs has changed", "study", "own.json", "--out", "c");
}

Test(study, gives_gep_t_the_mean_time_of_the_gp_methods) {
    write_file("s.json", "{" TINY "}");
    SUCCEEDS("study", "s.json", "--out", "a", "--runs", "1", "--set", "objectives=f_max,t_mean",
             "--threads", "8");
    static const char *const gp[] = {"ccgp-nsga2,", "ccgp-spea2,", "ttgp-nsga2,", "ttgp-spea2,"};
    double mean = 0;
    for (size_t i = 0; i < JS_COUNT(gp); i++) {
        mean += cell_in_file("a/runs.csv", gp[i], "cpu_seconds") / 4;
    }
    char *record = read_file("a/methods/gep-t-nsga2/run-1/run.json");
    const char *limit = strstr(record, "\"cpu_seconds\": ");
    MUST(limit);
    NEAR(strtod(limit + strlen("\"cpu_seconds\": "), NULL), mean, 1e-12);
    free(record);
    expect_in_file("a/front.csv", "id,t_mean,f_max,nodes,");
}

Test(study, each_fault_names_the_line_and_the_cause) {
    static const char *const cases[][2] = {
        {"{\n\"run\": 3}", "s.json:2: unknown key 'run'; did you mean 'runs'?"},
        {"{\"methods\": [\"ccgp-nsga2\",\n\"ccgp-nsga2\"]}", "s.json:2: two methods are called"},
        {"{\"methods\": [{\n\"seed\": 2}]}", "s.json:2: all methods of a study share 'seed'"},
        {"{\"methods\": [{\"label\": \"../up\"}]}", "'label' must be fit for a folder's name"},
        {"{\"methods\": [\"nsga2\"]}", "'method' must be"},
        {"{\"objectives\": \"wt_mean,t_max,f_mean,t_mean,f_max,makespan\"}", "'objectives'"},
        {"{\"jsr_terminals\": [\"WQT\"]}", "'WQT'"},
        {"{\"evaluations\": 300}", "method ccgp-nsga2: 'evaluations' (300) is below"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REJECTS(cases[i][1], "study", write_file("s.json", cases[i][0]), "--out", "a");
    }
    cr_expect_not(js_file_exists("a"));
}
