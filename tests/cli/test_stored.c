/* Files as earlier versions wrote them. tests/data/README.md lists them. */
#include "base/file.h"
#include "front/front_file.h"
#include "support/program.h"

#include <stdio.h>

TestSuite(stored, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define STORED PROJECT_DIR "/tests/data/stored/"

static void copy_folder(const char *from, const char *to) {
    run_tool(WORDS("cp", "-r", from, to));
}

/* A later front may say more about itself, so only its policies are compared. */
static js_text policies_in(const char *path) {
    js_policy_set front = {0};
    js_text text = {0};
    MUST(js_front_read(&front, path, &failure));
    js_front_write_csv(&front, &text);
    js_policy_set_destroy(&front);
    return text;
}

Test(stored, a_config_and_a_run_give_their_stored_front_again) {
    static const char *const configs[] = {STORED "config-1.json", STORED "run-1/run.json"};
    js_text stored = policies_in(STORED "run-1/front.json");
    char *as_csv = read_file(STORED "run-1/front.csv");
    cr_expect_str_eq(stored.data, as_csv);
    for (size_t i = 0; i < JS_COUNT(configs); i++) {
        SUCCEEDS("train", configs[i], "--out", "a", "--overwrite", "--no-report");
        js_text now = policies_in("a/front.json");
        cr_expect_str_eq(now.data, stored.data);
        js_text_destroy(&now);
    }
    js_text_destroy(&stored);
    free(as_csv);
}

Test(stored, a_run_folder_gets_a_report) {
    copy_folder(STORED "run-1", "run");
    SUCCEEDS("report", "run");
    expect_in_file("run/report.html", "\"p2\"");
}

Test(stored, a_fitted_scenario_runs) {
    static const char scenario[] = STORED "scenario-1.json";
    HAS_TEXT(SUCCEEDS("evaluate", "--scenarios", scenario, "--jsr", "SPT", "--mar", "WQT",
                      "--replications", "1", "--per-scenario")
                 ->out,
             "fit of jobs.csv");
}

/* It was fitted to ten orders that take 11 to 20. */
Test(stored, a_scenario_of_format_2_has_each_of_its_orders_once) {
    static const char scenario[] = STORED "scenario-2.json";
    const char *jobs = SUCCEEDS("generate", scenario, "--jobs", "10")->out;
    for (int time = 11; time <= 20; time++) {
        char row[16];
        snprintf(row, sizeof row, ",Saw,%d\n", time);
        HAS_TEXT(jobs, row);
    }
}

Test(stored, a_front_of_format_2_keeps_each_members_routing) {
    js_policy_set front = {0};
    MUST(js_front_read(&front, STORED "front-2.json", &failure));
    cr_assert(front.count == 2 && front.policies[0].routing == JS_PULL &&
              front.policies[1].routing == JS_PUSH);
    js_policy_set_destroy(&front);
}

Test(stored, a_study_is_rated_from_its_runs_without_training) {
    copy_folder(STORED "study-1", "study");
    run_tool(WORDS("mv", "study/points.csv", "."));
    SUCCEEDS("study", "study/study.json", "--out", "study", "--no-report");
    cr_expect(same_content("study/points.csv", "points.csv"));
    cr_expect_not(js_file_exists("study/methods/ttgp-nsga2/run-1/run.json"));
}

static void carry_on_from(const char *checkpoint) {
    run_tool(WORDS("rm", "-rf", "a"));
    run_tool(WORDS("install", "-D", "-m", "644", checkpoint, "a/checkpoint.bin"));
    size_t saved = generations_saved("a");
    REQUIRE(saved > 0 && saved < 30, "%s is from generation %zu", checkpoint, saved);
    HAS_TEXT(SUCCEEDS("train", "--out", "a", "--resume", "--no-report")->err, "Carrying on");
    expect_in_file("a/history.csv", "\n30,");
}

/* The paper's methods stay as they are, so these have to end where a new run does. */
Test(stored, checkpoints_of_the_papers_methods_end_as_an_unbroken_run) {
    static const char *const files[] = {STORED "checkpoint-1-ccgp.bin",
                                        STORED "checkpoint-1-gep.bin"};
    for (size_t i = 0; i < JS_COUNT(files); i++) {
        carry_on_from(files[i]);
        SUCCEEDS("train", "a/run.json", "--out", "b", "--overwrite", "--no-report");
        cr_expect(same_content("a/front.json", "b/front.json"), "%s", files[i]);
    }
}

Test(stored, a_checkpoint_of_auto_carries_on) {
    carry_on_from(STORED "checkpoint-1-auto.bin");
    carry_on_from(STORED "checkpoint-1-auto-rotation.bin");
    /* It says first_population=random, which auto did not read then. */
    expect_in_file("a/run.json", "\"first_population\": \"with-classics\"");
    carry_on_from(STORED "checkpoint-2-auto.bin");
}

Test(stored, a_scenario_of_format_3_has_its_parts_and_needs) {
    static const char scenario[] = STORED "scenario-3.json";
    const char *jobs = SUCCEEDS("generate", scenario, "--jobs", "2")->out;
    HAS_TEXT(jobs, ",1,Saw,5,Operator,,,3,,\n");
    HAS_TEXT(jobs, ",1,Bench,20,,,1,,,\n");
}
