#include "base/file.h"
#include "support/program.h"

#include <cjson/cJSON.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

TestSuite(cli, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static const char table_1[] = PROJECT_DIR "/tests/data/schedules/table1.csv";
static const char flexible[] = PROJECT_DIR "/tests/data/schedules/flex-real.csv";

#define SMALL                                                                                      \
    "--set", "population=24", "--set", "generations=5", "--set", "warmup_jobs=20", "--set",        \
        "measured_jobs=150"
#define FRONT_ONLY SMALL, "--set", "validation_replications=0"

/* Cuts CSV output down to "\n<id>,<three objectives>," of its first row. */
static const char *first_scores(char *csv) {
    char *row = strchr(csv, '\n');
    char *end = row;
    for (int commas = 0; commas < 4; end++) {
        commas += *end == ',';
    }
    *end = '\0';
    return row;
}

/* The commands come from the overview, so that a new one is covered too. */
Test(cli, every_command_has_help_with_an_example) {
    char *overview = strdup(SUCCEEDS("--help")->out);
    HAS_TEXT(overview, "Commands:\n");
    size_t count = 0;
    for (const char *line = strstr(overview, "Commands:\n") + strlen("Commands:\n"); *line == ' ';
         line = strchr(line, '\n') + 1, count++) {
        char command[32];
        char example[64];
        REQUIRE(sscanf(line, "%31s", command) == 1, "%s", line);
        snprintf(example, sizeof example, "  jitshop %s", command);
        const char *help = SUCCEEDS(command, "--help")->out;
        HAS_TEXT(help, "Examples:\n");
        HAS_TEXT(strstr(help, "Examples:\n"), example);
    }
    free(overview);
    cr_expect_geq(count, 15);
    REJECTS("unknown command 'trian'; did you mean 'train'?", "trian");
}

/* Worked by hand from the paper's Table 1. */
Test(cli, simulate_prints_the_schedule_and_the_objectives) {
    cr_expect_str_eq(
        SUCCEEDS("simulate", table_1, "--jsr", "SPT", "--mar", "WPT", "--schedule", "-")->out,
        "job,operation,machine,start,end\n1,1,1,0,1\n1,2,1,1,4\n2,1,2,8,11\n"
        "2,2,1,12,13\n2,3,1,13,16\n3,1,1,10,12\n3,2,1,16,20\n");
    cr_expect_str_eq(SUCCEEDS("simulate", table_1, "--jsr-formula", "-PT", "--mar-formula=-WPT",
                              "--format", "csv")
                         ->out,
                     "id,wt_mean,t_max,f_mean,makespan,jobs,operations\nformula:formula,0,0,7."
                     "333333333333333,20,3,7\n");
}

Test(cli, a_policy_comes_from_a_front_by_id_objective_or_knee) {
    write_file("a:b.json", "{\"policies\": ["
                           "{\"id\": \"x:1\", \"jsr\": \"PT\", \"mar\": \"WD\", \"objectives\": "
                           "{\"wt_mean\": 0, \"t_max\": 9, \"f_mean\": 9}},"
                           "{\"id\": \"=y\", \"jsr\": \"PT\", \"mar\": \"WD\", \"objectives\": "
                           "{\"wt_mean\": 2, \"t_max\": 2, \"f_mean\": 2}},"
                           "{\"id\": \"z\", \"jsr\": \"PT\", \"mar\": \"WD\", \"objectives\": "
                           "{\"wt_mean\": 9, \"t_max\": 0, \"f_mean\": 9}}]}");
    static const char *const cases[][2] = {
        {"a:b.json", "\n'=y,"}, {"a:b.json:x:1", "\nx:1,"}, {"a:b.json:t_max", "\nz,"}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        const char *out =
            SUCCEEDS("simulate", table_1, "--policy", cases[i][0], "--format", "csv")->out;
        HAS_TEXT(out, cases[i][1]);
    }
    REJECTS("a:b.json: no policy has the id 'w'", "simulate", table_1, "--policy", "a:b.json:w");
    REJECTS("would overwrite an input", "simulate", table_1, "--policy", "a:b.json:z", "--schedule",
            "a:b.json");
}

Test(cli, evaluate_lists_320_benchmarks_and_never_gives_an_unstable_policy_a_number) {
    const char *out =
        SUCCEEDS("evaluate", "--benchmarks", "--instance", table_1, "--format", "csv")->out;
    cr_expect(strncmp(out, "id,wt_mean,t_max,f_mean,", 24) == 0 && count_lines(out) == 321);
    HAS_TEXT(out, "\nSPT:WPT,0,0,7.333333333333333,");

    out = SUCCEEDS("evaluate", "--jsr", "FCFS", "--mar-formula", "WQT", "--replications", "1",
                   "--per-scenario", "--format", "csv")
              ->out;
    HAS_TEXT(out, "\nFCFS:formula,unstable,unstable,unstable,10-m-U-4-90-3,");
    cr_expect(count_lines(out) == 9 && !strstr(out, "unstable,10-m-U-4-70-1"));

    cJSON *json = cJSON_Parse(
        SUCCEEDS("evaluate", "--jsr", "FCFS", "--mar-formula", "WQT", "--format", "json")->out);
    cr_expect(cJSON_IsNull(cJSON_GetObjectItem(
        cJSON_GetArrayItem(cJSON_GetObjectItem(json, "policies"), 0), "t_max")));
    cJSON_Delete(json);
}

Test(cli, generate_feeds_simulate) {
    cr_assert_eq(
        run_program("a.csv", WORDS("generate", "10-f-U-2-80-2", "--jobs", "30", "--seed", "5"))
            ->status,
        0);
    cr_assert_eq(
        run_program("b.csv", WORDS("generate", "10-f-U-2-80-2", "--jobs", "30", "--seed", "6"))
            ->status,
        0);
    cr_expect_not(same_content("a.csv", "b.csv"));
    const char *out =
        SUCCEEDS("simulate", "a.csv", "--jsr", "EDD", "--mar", "WQT", "--format", "json")->out;
    HAS_TEXT(out, "\"jobs\": 30, \"operations\": 300}");
}

Test(cli, rules_lists_rules_terminals_and_functions_as_text) {
    const char *out = SUCCEEDS("rules", "--format", "csv")->out;
    cr_expect_eq(count_lines(out), 1 + 55 + 58 + 13 + 13 + 9);
    HAS_TEXT(out, "\nrule,jsr,SPT,\"(-PT)\",");
}

Test(cli, the_front_is_the_same_for_either_engine_and_any_threads) {
    for (size_t i = 0; i < 4; i++) {
        const char *resampling = i & 1 ? "resample=never" : "resample=each-generation";
        const char *method = i & 2 ? "auto" : "ccgp-nsga2";
        SUCCEEDS("train", FRONT_ONLY, "--set", resampling, "--method", method, "--overwrite",
                 "--out", "a", "--threads", "1");
        for (int other = 1; other < 4; other++) {
            SUCCEEDS("train", FRONT_ONLY, "--set", resampling, "--method", method, "--overwrite",
                     "--out", "b", "--threads", other & 1 ? "4" : "1", "--engine",
                     other & 2 ? "interp" : "jit");
            cr_expect(same_content("a/front.json", "b/front.json"));
        }
    }
    SUCCEEDS("train", FRONT_ONLY, "--set", "resample=never", "--out", "c", "--seed", "2");
    cr_expect_not(same_content("a/front.json", "c/front.json"));
    expect_in_file("b/run.json", "\"rules_compiled\": 0,");
    expect_in_file("c/run.json", "\"engine\": \"jit\"");
}

Test(cli, train_shows_progress_a_summary_and_the_next_command) {
    const outcome *run = SUCCEEDS("train", SMALL, "--method", "ccgp-nsga2", "--out", "it's/new");
    HAS_TEXT(run->err, "gen 5/5  ");
    HAS_TEXT(run->err, " eval/s  best wt_mean ");
    HAS_TEXT(run->err, " of the 320 classic policies");
    HAS_TEXT(run->err, " --front 'it'\\''s/new/front.json'\n");
    HAS_TEXT(run->out, "front    ");
    HAS_TEXT(run->out, "classic  ");
    expect_in_file("it's/new/history.csv", "\n5,240,");
    expect_in_file("it's/new/front.csv", "id,wt_mean,t_max,f_mean,nodes,jsr,mar\np1,");
    cr_expect_str_empty(SUCCEEDS("train", SMALL, "--out", "quiet", "--quiet")->err);
}

Test(cli, run_json_repeats_the_run_and_its_scores) {
    SUCCEEDS("train", SMALL, "--out", "a", "--seed", "7", "--set", "resample=each-generation");
    SUCCEEDS("train", "a/run.json", "--out", "b");
    cr_expect(same_content("a/front.json", "b/front.json"));
    expect_in_file("a/run.json", "\"front_replication\": 1000004,");
    expect_in_file("a/front.csv",
                   first_scores(SUCCEEDS("evaluate", "--front", "a/front.json", "--scenarios",
                                         "a/run.json", "--seed", "7", "--first-replication",
                                         "1000004", "--replications", "1", "--format", "csv")
                                    ->out));
}

Test(cli, the_summary_names_the_policies_that_a_choice_by_objective_gets) {
    char *summary = strdup(SUCCEEDS("train", SMALL, "--out", "a", "--format", "csv")->out);
    MUST(summary);
    static const char *const choices[][2] = {{"a/front.json:wt_mean", "best wt_mean"},
                                             {"a/front.json:t_max", "best t_max"},
                                             {"a/front.json:f_mean", "best f_mean"},
                                             {"a/front.json", "knee"}};
    for (size_t i = 0; i < JS_COUNT(choices); i++) {
        const char *row =
            first_scores(SUCCEEDS("evaluate", "--policy", choices[i][0], "--scenarios",
                                  "a/run.json", "--replications", "2", "--format", "csv")
                             ->out);
        const char *shown = strstr(summary, row);
        REQUIRE(shown && memmem(shown, strcspn(shown + 1, "\n") + 1, choices[i][1],
                                strlen(choices[i][1])),
                "%s is not %s in:\n%s", row, choices[i][1], summary);
    }
    free(summary);
}

Test(cli, without_routing_the_front_gets_a_sound_assignment_rule) {
    const char *notes =
        SUCCEEDS("train", SMALL, "--out", "a", "--set", "scenarios=10-m-U-2-90-1")->err;
    HAS_TEXT(notes, "no operation has a choice of machine");
    char *front = read_file("a/front.csv");
    for (const char *end = strchr(strchr(front, '\n') + 1, '\n'); end;
         end = strchr(end + 1, '\n')) {
        cr_expect_eq(strncmp(end - 8, "\"(-WQT)\"", 8), 0);
    }
    free(front);
}

Test(cli, doubtful_input_gets_a_note) {
    write_file("jobs.csv", "job,release,due,weight,operation,machine,processing_time\nA,50,9,1,1,"
                           "Lathe 1,1\nB,0,9,1,1,lathe1,1\n");
    const char *notes =
        SUCCEEDS("evaluate", "--instance", "jobs.csv", "--jsr", "SPT", "--warmup-jobs", "1")->err;
    HAS_TEXT(notes, "1 of 2 jobs are due before their release");
    HAS_TEXT(notes, "the machine 'lathe1' is taken as 'Lathe 1'");
    HAS_TEXT(notes, "apply to scenarios");
    notes =
        SUCCEEDS("evaluate", "--scenarios", "30-m-U-2-50-1", "--jsr", "SPT", "--replications", "1")
            ->err;
    HAS_TEXT(notes, "30 machines are still filling up");
    cr_expect_str_empty(SUCCEEDS("simulate", flexible, "--jsr", "SPT", "--mar", "WQT")->err);
}

Test(cli, an_input_is_never_overwritten) {
    char *jobs = read_file(table_1);
    write_file("history.csv", jobs);
    free(jobs);
    REJECTS("history.csv is an input", "train", "--instance", "history.csv", "--out", ".",
            "--overwrite");
    REJECTS("would overwrite an input", "simulate", "history.csv", "--jsr", "SPT", "--mar", "WQT",
            "--schedule", "./history.csv");
    cr_expect(same_content("history.csv", table_1));
    const char *out =
        SUCCEEDS("simulate", table_1, "--jsr", "SPT", "--mar", "WPT", "--schedule", "/dev/stdout")
            ->out;
    cr_expect_eq(count_lines(out), 8);
}

Test(cli, training_on_an_instance_reports_what_simulate_finds) {
    SUCCEEDS("train", SMALL, "--instance", flexible, "--out", "a");
    expect_in_file(
        "a/front.csv",
        first_scores(
            SUCCEEDS("simulate", flexible, "--policy", "a/front.json:p1", "--format", "csv")->out));
}

Test(cli, an_earlier_run_is_replaced_only_on_request_and_only_by_a_finished_one) {
    MUST(js_folder_create("a", &failure));
    write_file("a/front.json", "precious");
    REJECTS("a already holds a run (front.json)", "train", SMALL, "--out", "a");
    REJECTS("every policy was unstable", "train", SMALL, "--out", "a", "--overwrite", "--set",
            "max_jobs_in_shop=1");
    int folder = open("a", O_RDONLY | O_CLOEXEC);
    MUST(folder >= 0 && flock(folder, LOCK_EX) == 0);
    REJECTS("another run is using this folder", "train", SMALL, "--out", "a", "--overwrite");
    close(folder);
    expect_in_file("a/front.json", "precious");
    SUCCEEDS("train", SMALL, "--out", "a", "--overwrite");
    expect_in_file("a/front.json", "\"policies\"");
}

Test(cli, bad_input_exits_with_2_and_says_why) {
    write_file(
        "gap.csv",
        "job,release,due,weight,operation,machine,processing_time\nA,0,9,1,1,1,1\nA,0,9,1,3,1,1\n");
    REJECTS("absent.csv: cannot read", "simulate", "absent.csv", "--jsr", "SPT", "--mar", "WQT");
    REJECTS("gap.csv:3: job 'A' has operation 3 but no operation 2", "train", "--instance",
            "gap.csv", "--out", "a");
    REJECTS("--jsr-formula: column 4: unknown terminal 'WINK'; did you mean 'WINQ'?", "evaluate",
            "--jsr-formula", "PT+WINK", "--mar", "WQT");
    REJECTS("needs its assignment rule", "simulate", table_1, "--jsr", "SPT");
    REJECTS("not both", "simulate", table_1, "--jsr", "SPT", "--jsr-formula", "PT");
    REJECTS("--set: unknown key 'generation'; did you mean 'generations'?", "train", "--out", "a",
            "--set", "generation=3");
    REJECTS("--set takes KEY=VALUE", "train", "--out", "a", "--set", "seed");
    REJECTS("--method: 'method' must be", "train", "--out", "a", "--method", "magic");
    REJECTS("train has no flag --thread; did you mean '--threads'?", "train", "--thread", "2");
    REJECTS("--threads must be a whole number from 1", "train", "--out", "a", "--threads", "0");
    REJECTS("--engine must be one of jit, interp", "evaluate", "--benchmarks", "--engine", "gpu");
    REJECTS("--out needs a value", "train", "--out", "--quiet");
    REJECTS("--seed is given twice", "generate", "10-m-U-4-90-1", "--seed", "1", "--seed", "2");
    REJECTS("'training' is 8 scenarios", "generate", "training");
    REJECTS("unexpected argument 'other.json'", "evaluate", "front.json", "other.json");
    REJECTS("gap.csv: cannot use as a folder", "train", "--out", "gap.csv");
    cr_expect_not(js_file_exists("a"));
}

Test(cli, output_that_cannot_be_written_exits_with_1) {
    const outcome *run = run_program("/dev/full", WORDS("rules"));
    cr_expect_eq(run->status, 1);
    HAS_TEXT(run->err, "cannot write the output");
}
