/* The auto method as a user meets it. */
#include "base/timeline.h"
#include "rule/terminal.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <stdio.h>

TestSuite(automatic, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define BRIEF                                                                                      \
    "--set", "population=50", "--set", "warmup_jobs=50", "--set", "measured_jobs=300", "--set",    \
        "validation_replications=0", "--no-report", "--overwrite"

static double number_after(const char *path, const char *lead) {
    char *text = read_file(path);
    const char *found = strstr(text, lead);
    REQUIRE(found, "no %s in %s", lead, path);
    double value = strtod(found + strlen(lead), NULL);
    free(text);
    return value;
}

Test(automatic, is_the_default_unless_a_config_is_written_for_another_method) {
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=1");
    expect_in_file("a/run.json", "\"method\": \"auto\"");
    write_file("gp.json", "{\"crossover_rate\": 0.9, \"generations\": 1}");
    SUCCEEDS("train", "gp.json", "--out", "a", BRIEF);
    expect_in_file("a/run.json", "\"method\": \"ccgp-nsga2\"");
    HAS_TEXT(SUCCEEDS("train", "gp.json", "--out", "a", BRIEF, "--method", "auto", "--set",
                      "max_depth=7")
                 ->err,
             "auto does not read 'max_depth'");
}

Test(automatic, a_key_that_it_does_not_read_gets_a_note_even_at_its_default) {
    HAS_TEXT(SUCCEEDS("train", "--out", "a", BRIEF, "--method", "auto", "--set", "generations=1",
                      "--set", "max_depth=8")
                 ->err,
             "note: auto does not read 'max_depth'\n");
    /* A stored config has every key, and nobody chose those. */
    const char *err = SUCCEEDS("train", "a/run.json", "--out", "b", "--no-report")->err;
    cr_expect(!strstr(err, "does not read"), "%s", err);
}

#define SEARCH_ONLY "parts=classics,scaled-edits,fingerprints,surrogate,racing"

static void expect_true_scores(size_t least_lines) {
    const char *scored =
        SUCCEEDS("evaluate", "--front", "a/front.json", "--scenarios", "a/run.json",
                 "--replications", "1", "--first-replication", "1000000", "--format", "csv")
            ->out;
    static const char *const columns[] = {"wt_mean", "t_max", "f_mean"};
    cr_assert_gt(count_lines(scored), least_lines);
    for (size_t i = 1; i < count_lines(scored); i++) {
        char id[32];
        snprintf(id, sizeof id, "p%zu,", i);
        for (size_t k = 0; k < JS_COUNT(columns); k++) {
            NEAR(cell_in_file("a/front.csv", id, columns[k]), cell_of(scored, id, columns[k]), 0);
        }
    }
}

/* Children inherit estimates, and most never run in full; none of that may show in the front. */
Test(automatic, racing_saves_simulations_and_the_front_has_true_scores) {
    SUCCEEDS("train", "--out", "a", "--set", "generations=6", "--set", "validation_replications=0",
             "--no-report");
    const double in_full = 6 * 200 * 8 * 2500 * 5.5; /* policies, scenarios, jobs, operations */
    cr_expect_lt(number_after("a/run.json", "\"operations\": "), in_full / 2);
    expect_true_scores(5);
}

/* The search meets other instances, and the front is chosen on yet others. */
Test(automatic, after_the_finals_the_front_has_its_scores_on_the_training_instances) {
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "population=200", "--set", "generations=29");
    expect_true_scores(5);
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=20", "--scenarios", "dfjss-85",
             "--set", "objectives=wt_mean,t_max,f_mean");
    expect_true_scores(1);
}

Test(automatic, beats_the_best_classic_policies_on_unseen_instances) {
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=20", "--set",
             "measured_jobs=1000");
    static const char *const others[][3] = {{"wt_mean", "ATC2", "ATC2:WPT,"},
                                            {"f_mean", "2PT+WINQ+NPT", "2PT+WINQ+NPT:WPT,"}};
    for (size_t i = 0; i < JS_COUNT(others); i++) {
        char choice[64];
        snprintf(choice, sizeof choice, "a/front.json:%s", others[i][0]);
        double ours = cell_of(SUCCEEDS("evaluate", "--policy", choice, "--format", "csv")->out, "p",
                              others[i][0]);
        const char *out =
            SUCCEEDS("evaluate", "--jsr", others[i][1], "--mar", "WPT", "--format", "csv")->out;
        cr_expect_lt(ours, cell_of(out, others[i][2], others[i][0]), "%s", others[i][0]);
    }
}

Test(automatic, keeps_to_the_chosen_terminals_and_size) {
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=10", "--set",
             "jsr_terminals=PT,TDD", "--set", "mar_terminals=WQS,WPT", "--set", "max_nodes=20",
             "--set", "functions=+,-,*,/,max,min");
    char *front = read_file("a/front.csv");
    static const char *const others[] = {"WQT", "WINQ", "TOD", "TIQ", "SLACK", "RPT", "exp"};
    for (size_t i = 0; i < JS_COUNT(others); i++) {
        cr_expect_null(strstr(front, others[i]), "%s", others[i]);
    }
    for (size_t i = 1; i < count_lines(front); i++) {
        char id[32];
        snprintf(id, sizeof id, "p%zu,", i);
        cr_expect_leq(cell_of(front, id, "nodes"), 20);
    }
    free(front);
    REJECTS("auto needs more than ERC", "train", "--out", "b", "--set", "jsr_terminals=ERC");
}

Test(automatic, works_with_any_one_part_alone) {
    static const char *const parts[] = {"parts=classics",     "parts=scaled-edits",
                                        "parts=fingerprints", "parts=surrogate",
                                        "parts=racing",       "parts=short-runs"};
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=6", "--set", parts[i]);
        cr_expect_lt(cell_in_file("a/history.csv", "6,", "f_mean"),
                     cell_in_file("a/history.csv", "1,", "f_mean"), "%s", parts[i]);
    }
}

Test(automatic, meets_new_breakdowns_in_a_file_of_jobs_unless_told_not_to) {
    write_file("shop.json", "{\"breakdowns\": [{\"uptime\": {\"distribution\": \"exponential\", "
                            "\"mean\": 300}, \"repair\": 20}]}");
    static const char jobs[] = PROJECT_DIR "/examples/jobs.csv";
    SUCCEEDS("train", "--instance", jobs, "--shop", "shop.json", "--out", "a", "--set",
             "generations=3");
    expect_in_file("a/run.json", "\"front_replication\": 1000002");
    SUCCEEDS("train", "a/run.json", "--out", "again", "--engine", "interp", "--threads", "3");
    cr_expect(same_content("a/front.json", "again/front.json"));
    SUCCEEDS("train", "--instance", jobs, "--shop", "shop.json", "--out", "b", "--set",
             "generations=3", "--set", "resample=never");
    expect_in_file("b/run.json", "\"front_replication\": 1000000");
}

/* One job meets no queue and no choice, and is never late. */
Test(automatic, copes_with_a_shop_that_leaves_nothing_to_decide) {
    write_file("one.csv", "job,release,due,operation,machine,processing_time\nA,0,9,1,M,4\n");
    SUCCEEDS("train", "--instance", "one.csv", "--out", "a", "--set", "generations=2");
    expect_in_file("a/front.csv", "\np1,0,0,4,");
}

/* No job ever waits here, but at the load of a short run they pile up. */
Test(automatic, the_higher_load_of_short_runs_does_not_make_a_shop_unstable) {
    write_file("even.json", "{\"machines\": 1, \"operations\": 1, \"processing_time\": 99, "
                            "\"arrival_gap\": 100, \"max_jobs_in_shop\": 2}");
    SUCCEEDS("train", "--scenarios", "even.json", "--out", "a", BRIEF, "--set", "generations=3",
             "--set", "objectives=f_mean");
    NEAR(cell_in_file("a/front.csv", "p1,", "f_mean"), 99, 1e-9);
}

/* Giving up on a late job costs nothing in a run that ends, but here the queues would overflow. */
Test(automatic, a_policy_for_the_share_of_late_jobs_is_stable_at_the_full_length) {
    SUCCEEDS("train", "--scenarios", "dfjss-85", "--out", "a", "--set", "objectives=tardy_share",
             "--set", "generations=25", "--seed", "5", "--set", "validation_replications=0",
             "--no-report");
    const char *out = SUCCEEDS("evaluate", "--front", "a/front.json", "--scenarios", "dfjss-85",
                               "--format", "csv")
                          ->out;
    HAS_TEXT(out, "\np1,");
    cr_expect_null(strstr(out, "unstable"));
}

/* Each of the six islands has a batch of random trees, and then they breed and trade. */
Test(automatic, five_objectives_give_the_same_front_on_any_engine_and_threads) {
#define FIVE                                                                                       \
    BRIEF, "--scenarios", "10-m-U-2-90-3", "--set", "first_population=random", "--set",            \
        "generations=18", "--set", "measured_jobs=500", "--set",                                   \
        "objectives=wt_mean,t_max,f_mean,tardy_share,f_max"
    SUCCEEDS("train", "--out", "a", FIVE, "--threads", "2");
    SUCCEEDS("train", "--out", "b", FIVE, "--threads", "1", "--engine", "interp");
    cr_expect(same_content("a/front.json", "b/front.json"));
}

Test(automatic, time_takes_the_place_of_other_limits) {
    static const struct {
        const char *text;
        double seconds;
    } times[] = {{"90", 90}, {"5m", 300}, {"1.5 hours", 5400}, {"2S", 2}};
    for (size_t i = 0; i < JS_COUNT(times); i++) {
        double seconds = 0;
        cr_expect(js_duration_parse(times[i].text, &seconds) && seconds == times[i].seconds);
    }
    static const char *const faults[] = {"0", "m", "5 miles", "1h30m", "1,5h", "-1"};
    for (size_t i = 0; i < JS_COUNT(faults); i++) {
        REJECTS("--time takes a time such as", "train", "--out", "a", "--time", faults[i]);
    }
    write_file("long.json", "{\"generations\": 7}");
    SUCCEEDS("train", "long.json", "--out", "a", BRIEF, "--time", "0.2s");
    expect_in_file("a/run.json",
                   "\"generations\": 0,\n    \"evaluations\": 0,\n    \"seconds\": 0.2,");
}

Test(automatic, keeps_its_instances_if_told_to) {
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=5", "--set", "resample=never",
             "--scenarios", "dfjss-85");
    expect_in_file("a/run.json", "\"racing\", \"short-runs\"]");
    cr_expect_leq(cell_in_file("a/history.csv", "4,", "f_mean"),
                  cell_in_file("a/history.csv", "3,", "f_mean"));
}

/* The published ratio to WIQ with SPT is 383.22 / 502.30. */
Test(automatic, beats_the_published_flow_time_and_repeats_on_any_engine_and_threads) {
#define ONE_OBJECTIVE                                                                              \
    BRIEF, "--scenarios", "dfjss-85", "--set", "objectives=f_mean", "--set", "generations=17"
    SUCCEEDS("train", "--out", "a", ONE_OBJECTIVE, "--threads", "2");
    SUCCEEDS("train", "--out", "b", ONE_OBJECTIVE, "--threads", "1", "--engine", "interp");
    cr_expect(same_content("a/front.json", "b/front.json"));
#define UNSEEN "--scenarios", "dfjss-85", "--format", "csv"
    double ours =
        cell_of(SUCCEEDS("evaluate", "--front", "a/front.json", UNSEEN)->out, "p1", "f_mean");
    double check =
        cell_of(SUCCEEDS("evaluate", "--jsr", "SPT", "--mar", "WIQ", UNSEEN)->out, "SPT", "f_mean");
    cr_expect_lt(ours / check, 383.22 / 502.30);
}

/* As the first release would have recorded them. */
Test(automatic, a_run_or_study_of_an_earlier_release_keeps_its_defaults) {
#define EARLIER                                                                                    \
    "--set", SEARCH_ONLY, "--set", "max_nodes=40", "--set", "functions=+,-,*,/,max,min", "--set",  \
        "mar_terminals=WQT,WPT"
#define TINY                                                                                       \
    "--set", "population=10", "--set", "generations=1", "--set", "measured_jobs=50", "--set",      \
        "validation_replications=0", "--no-report"
    SUCCEEDS("train", "--out", "a", TINY, EARLIER);
    write_file("config.json", "{}");
    HAS_TEXT(SUCCEEDS("train", "config.json", "--out", "a", TINY, "--resume")->err,
             "This run has finished");
    write_file("study.json", "{\"methods\": [\"auto\"], \"runs\": 1, \"test_replications\": 0}");
    SUCCEEDS("study", "study.json", "--out", "s", TINY, EARLIER);
    SUCCEEDS("study", "study.json", "--out", "s", TINY, "--runs", "2");
    expect_in_file("s/methods/auto/run-2/run.json", "\"max_nodes\": 40");
}

Test(automatic, trains_and_reports_with_every_terminal) {
    js_text keys[JS_RULE_KIND_COUNT] = {0};
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_text_printf(&keys[kind], "%s_terminals=ERC", js_rule_kind_name(kind));
    }
    for (const js_terminal *t = js_terminals; t < js_terminals + JS_TERMINAL_COUNT; t++) {
        js_text_printf(&keys[t->kind], ",%s", t->name);
    }
    SUCCEEDS("train", "--out", "a", BRIEF, "--set", "generations=4", "--set", keys[JS_JSR].data,
             "--set", keys[JS_MAR].data, "--set", "objectives=wt_mean,t_max,f_mean,t_mean,f_max");
    expect_in_file("a/history.csv", ",uses_WDN");
    SUCCEEDS("report", "a");
    js_text_destroy(&keys[JS_JSR]);
    js_text_destroy(&keys[JS_MAR]);
}

#define THEIR_TERMINALS                                                                            \
    "--scenarios", "dfjss-85", "--set", "objectives=f_mean", "--set", "functions=+,-,*,/,max,min", \
        "--set", "jsr_terminals=NIQ,QPT,PT,NPT,TIQ,RPT,OL,W,TIS,ERC", "--set",                     \
        "mar_terminals=WQS,WIQ,MWT,WPT,JNPT,JRPT,JNOR,JW,JTIS,ERC"

static double ratio_to_wiq_with_spt(const char *front) {
    double ours = cell_of(SUCCEEDS("evaluate", "--front", front, UNSEEN)->out, "p1", "f_mean");
    return ours / cell_of(SUCCEEDS("evaluate", "--jsr", "SPT", "--mar", "WIQ", UNSEEN)->out, "SPT",
                          "f_mean");
}

/* Plain GP is published at 385.47 / 502.30. A starting formula is about as good, untrained. */
Test(automatic, from_random_trees_it_starts_far_behind_and_comes_near_the_published_result) {
    const double published = 385.47 / 502.30;
#define PLAINLY "--set", "validation_replications=0", "--no-report", THEIR_TERMINALS
#define RANDOMLY PLAINLY, "--set", "first_population=random"
#define ONE_STEP "--set", "generations=1", "--set", "population=100"
    SUCCEEDS("train", "--out", "seeded", PLAINLY, ONE_STEP);
    cr_expect_lt(ratio_to_wiq_with_spt("seeded/front.json"), 1.02 * published);
    SUCCEEDS("train", "--out", "a", RANDOMLY, ONE_STEP);
    cr_expect_gt(ratio_to_wiq_with_spt("a/front.json"), 1.05 * published);
    expect_in_file("a/run.json", "\"method\": \"auto\"");
    SUCCEEDS("train", "a/run.json", "--out", "again", "--no-report");
    cr_expect(same_content("a/front.json", "again/front.json"));
    SUCCEEDS("train", "a/run.json", "--out", "back", "--set", "first_population=with-classics");
    cr_expect(same_content("seeded/front.json", "back/front.json"));

    SUCCEEDS("train", "--out", "b", RANDOMLY, "--set", "generations=25");
    cr_expect_lt(ratio_to_wiq_with_spt("b/front.json"), 1.04 * published);
}

Test(automatic, a_stored_start_does_not_pass_between_it_and_gp) {
    SUCCEEDS("train", "--out", "a", TINY);
    SUCCEEDS("train", "a/run.json", "--method", "ccgp-nsga2", "--out", "b", "--no-report");
    expect_in_file("b/run.json", "\"first_population\": \"random\"");
    SUCCEEDS("train", "b/run.json", "--method", "auto", "--out", "c", "--no-report");
    expect_in_file("c/run.json", "\"first_population\": \"with-classics\"");
    SUCCEEDS("train", "--out", "d", TINY, "--set", "first_population=random");
    SUCCEEDS("train", "d/run.json", "--set", "parts=classics,racing", "--out", "e", "--no-report");
    expect_in_file("e/run.json", "[\"classics\", \"racing\"]");
}

/* As the second release recorded it. */
Test(automatic, a_run_with_parts_that_are_gone_is_still_the_same_run) {
    SUCCEEDS("train", "--out", "a", TINY, "--set", "max_nodes=60");
    run_tool(WORDS("sed", "-i", "-e", "s/\"racing\"/\"surrogate\", \"racing\", \"tuning\"/", "-e",
                   "s/with-classics/random/", "a/run.json"));
    expect_in_file("a/run.json", "surrogate");
    write_file("config.json", "{}");
    HAS_TEXT(SUCCEEDS("train", "config.json", "--out", "a", TINY, "--resume")->err,
             "This run has finished");
    SUCCEEDS("train", "a/run.json", "--out", "b", "--no-report");
    cr_expect(same_content("a/front.json", "b/front.json"));
}

/* One instance of this shop often makes the policy for wt_mean look best in t_max too. */
Test(automatic, the_pick_for_a_maximum_is_no_worse_than_the_classic_rule_for_it) {
    static const char shop[] = PROJECT_DIR "/examples/fabrication/scenario.json";
#define FRESH                                                                                      \
    "--scenarios", shop, "--measured-jobs", "400", "--replications", "30", "--format", "csv"
    double classic = cell_of(
        SUCCEEDS("evaluate", "--jsr", "SLK", "--mar", "EFT", "--routing", "pull", FRESH)->out,
        "SLK", "t_max");
    static const char *const seeds[] = {"1", "2", "3"};
    for (size_t i = 0; i < JS_COUNT(seeds); i++) {
        SUCCEEDS("train", "--scenarios", shop, "--out", "a", BRIEF, "--set", "measured_jobs=400",
                 "--set", "generations=4", "--seed", seeds[i]);
        double ours = cell_of(SUCCEEDS("evaluate", "--policy", "a/front.json:t_max", FRESH)->out,
                              "p", "t_max");
        cr_expect_lt(ours, 1.1 * classic, "seed %s: %g against %g", seeds[i], ours, classic);
    }
}
