/* Runs that are stopped, killed or short of disk, and then carried on. */
#include "base/file.h"
#include "base/random.h"
#include "base/usage.h"
#include "support/program.h"

#include <glob.h>
#include <signal.h>
#include <unistd.h>

TestSuite(resume, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define SHORT_RUNS "--set", "warmup_jobs=20", "--set", "measured_jobs=150", "--no-report"
#define SMALL SHORT_RUNS, "--set", "population=30", "--set", "validation_replications=0"
#define ENDLESS "--set", "generations=1000000"

static size_t count_matches(const char *pattern) {
    glob_t found = {0};
    size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

/* Every other kill comes at any moment from the start on. The others wait for a new checkpoint
 * first, so the run gets to its end on a machine of any speed. Returns the kills. */
static size_t kill_until_done(const char *const *words, const char *folder,
                              double generation_time) {
    js_random random = {5};
    for (size_t kills = 0;; kills++) {
        size_t saved = generations_saved(folder);
        pid_t child = start_program(NULL, words);
        if (kills % 2 == 1) {
            await_generation_after(saved, folder, child);
        }
        usleep((useconds_t)(js_random_unit(&random) * generation_time * (kills % 2 ? 1e6 : 4e6)));
        kill(child, js_random_below(&random, 4) == 0 ? SIGINT : SIGKILL);
        const outcome *run = finish_program(child);
        if (run->status == 0) {
            return kills;
        }
        REQUIRE(run->status == -SIGKILL || run->status == -SIGINT, "%d: %s", run->status, run->err);
    }
}

static void check_kills(const char *method) {
    double started = js_seconds();
    SUCCEEDS("train", "--out", "whole", SMALL, "--method", method, "--set", "generations=30");
    size_t kills = kill_until_done(WORDS("train", "--out", "killed", "--resume", SMALL, "--method",
                                         method, "--set", "generations=30"),
                                   "killed", (js_seconds() - started) / 30);
    cr_expect_gt(kills, 0);
    cr_expect(same_content("whole/front.json", "killed/front.json"), "%s", method);
    cr_expect(same_content("whole/front.csv", "killed/front.csv"));
    cr_expect_eq(count_matches("killed/*.tmp"), 0);
    cr_expect_eq(count_matches("killed/checkpoint*"), 0);
}

Test(resume, auto_ends_the_same_after_kills_at_random_moments) {
    check_kills("auto");
}

Test(resume, ccgp_ends_the_same_after_kills_at_random_moments) {
    check_kills("ccgp-spea2");
}

Test(resume, gep_ends_the_same_after_kills_at_random_moments) {
    check_kills("gep-n-nsga2");
}

Test(resume, a_study_carries_on_inside_a_run) {
    write_file("s.json", "{\"methods\": [\"ttgp-nsga2\"], \"runs\": 1, \"generations\": 20, "
                         "\"resample\": \"each-generation\", \"test_replications\": 0}");
    SUCCEEDS("study", "s.json", "--out", "whole", SMALL);
    const char *folder = "killed/methods/ttgp-nsga2/run-1";
    pid_t child = start_program(NULL, WORDS("study", "s.json", "--out", "killed", SMALL));
    await_generation_after(0, folder, child);
    kill(child, SIGKILL);
    cr_assert_eq(finish_program(child)->status, -SIGKILL);
    cr_assert_gt(generations_saved(folder), 0);
    SUCCEEDS("study", "s.json", "--out", "killed", SMALL, "--resume");
    cr_expect(same_content("whole/front.json", "killed/front.json"));
    cr_expect(same_content("whole/points.csv", "killed/points.csv"));
    cr_expect(same_content("whole/indicators.csv", "killed/indicators.csv"));
}

static const outcome *stop_with(int signal_number, const char *const *words) {
    size_t saved = generations_saved("a");
    pid_t child = start_program(NULL, words);
    await_generation_after(saved, "a", child);
    kill(child, signal_number);
    const outcome *run = finish_program(child);
    REQUIRE(run->status == -signal_number, "%d: %s", run->status, run->err);
    return run;
}

Test(resume, an_interrupt_leaves_the_front_of_a_run_that_long) {
#define NO_FINALS "--set", "parts=classics,scaled-edits,fingerprints,racing"
    const outcome *run = stop_with(SIGINT, WORDS("train", "--out", "a", SMALL, NO_FINALS, ENDLESS));
    HAS_TEXT(run->err, "is in a/front.json");
    HAS_TEXT(run->err, "--resume");
    run = stop_with(SIGTERM, WORDS("train", "--out", "a", "--resume", "--engine", "interp"));
    HAS_TEXT(run->err, "Carrying on after generation");
    cr_expect_not(js_file_exists("a/run.json"));

    js_text limit = {0};
    js_text_printf(&limit, "generations=%zu", generations_saved("a"));
    SUCCEEDS("train", "--out", "b", SMALL, NO_FINALS, "--set", limit.data);
    cr_expect(same_content("a/front.json", "b/front.json"));
    js_text_destroy(&limit);
}

Test(resume, an_interrupt_before_the_finals_leaves_a_front_that_runs) {
    HAS_TEXT(stop_with(SIGINT,
                       WORDS("train", "--out", "a", SMALL, "--scenarios", "10-m-U-4-70-3", ENDLESS))
                 ->err,
             "is in a/front.json");
    HAS_TEXT(SUCCEEDS("evaluate", "--front", "a/front.json", "--scenarios", "10-m-U-4-70-3",
                      "--measured-jobs", "150", "--replications", "1", "--format", "csv")
                 ->out,
             "\np1,");
}

Test(resume, an_interrupt_spares_the_run_that_was_to_be_replaced) {
    SUCCEEDS("train", "--out", "a", SMALL, "--set", "generations=1", "--seed", "2");
    run_tool(WORDS("cp", "a/front.json", "old.json"));
    HAS_TEXT(stop_with(SIGINT, WORDS("train", "--out", "a", SMALL, ENDLESS, "--overwrite"))->err,
             "a/front-so-far.json");
    cr_expect(same_content("a/front.json", "old.json"));
    SUCCEEDS("explain", "a/front-so-far.json", "--formula", "infix");
}

Test(resume, a_full_disk_stops_the_run_and_spares_the_checkpoint) {
#define RUN SMALL, "--set", "population=5", "--set", "generations=150"
    SUCCEEDS("train", "--out", "whole", RUN);
    /* Room for the first generations, but not for the reports on them all. */
    const outcome *run = finish_program(
        start_program(WORDS("prlimit", "--fsize=30000"), WORDS("train", "--out", "a", RUN)));
    cr_expect_eq(run->status, 1);
    HAS_TEXT(run->err, "a/checkpoint.bin: cannot write: File too large");
    cr_expect_gt(generations_saved("a"), 0);
    cr_expect_eq(count_matches("a/*.tmp"), 0);
    SUCCEEDS("train", "--out", "a", "--resume");
    cr_expect(same_content("whole/front.json", "a/front.json"));
#undef RUN
}

Test(resume, a_changed_config_or_file_is_refused_with_the_reason) {
    run_tool(WORDS("cp", PROJECT_DIR "/examples/jobs.csv", "jobs.csv"));
#define RUN "train", "--out", "a", "--instance", "jobs.csv", ENDLESS
    stop_with(SIGKILL, WORDS(RUN));
    run_tool(WORDS("cp", "a/checkpoint.bin", "before.bin"));
    REJECTS("has \"seed\": 1, not \"seed\": 2", RUN, "--resume", "--seed", "2");
    REJECTS("has \"population\": 200, not \"population\": 20", RUN, "--set", "population=20");
    REJECTS("not both", RUN, "--resume", "--overwrite");
    run_tool(WORDS("sed", "-i", "$s/$/1/", "jobs.csv"));
    REJECTS("a file of jobs has changed", RUN, "--resume");
    cr_expect(same_content("a/checkpoint.bin", "before.bin"));

    run_tool(WORDS("truncate", "-s", "-1", "a/checkpoint.bin"));
    REJECTS("a/checkpoint.bin is damaged", "train", "--out", "a", "--resume");
    REJECTS("--overwrite", RUN);
    SUCCEEDS("train", "--out", "a", SMALL, "--set", "generations=1", "--overwrite");
#undef RUN
}

Test(resume, two_runs_cannot_share_a_folder) {
    pid_t first = start_program(NULL, WORDS("train", "--out", "a", SMALL, ENDLESS, "--quiet"));
    await_generation_after(0, "a", first);
    const outcome *second = run_program(NULL, WORDS("train", "--out", "a", "--resume"));
    kill(first, SIGKILL);
    check_rejection(__FILE__, __LINE__, second, "another run is using this folder");
    finish_program(first);
}

Test(resume, a_finished_run_is_left_alone) {
    HAS_TEXT(SUCCEEDS("train", "--out", "a", SMALL, "--set", "generations=2", "--resume")->err,
             "starts at its beginning");
    run_tool(WORDS("cp", "a/run.json", "before.json"));
    HAS_TEXT(SUCCEEDS("train", "--out", "a", "--resume")->err, "This run has finished");
    REJECTS("\"generations\": 2, not", "train", "--out", "a", "--resume", "--set", "generations=3");
    REJECTS("already holds a run", "train", "--out", "a", SMALL, "--set", "generations=2");
    cr_expect(same_content("a/run.json", "before.json"));
}
