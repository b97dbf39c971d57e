/* Fitting a scenario to a history, and holding its latest jobs back. */
#include "problem/workload/scenario_list.h"
#include "support/program.h"

TestSuite(history, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static js_workload workload;

static const js_scenario *fit_to(const char *scenario, const char *jobs) {
    write_file("true.json", scenario);
    cr_assert_eq(run_program("jobs.csv", WORDS("generate", "true.json", "--jobs", jobs))->status,
                 0);
    const outcome *run = SUCCEEDS("fit", "jobs.csv", "--out", "fitted.json");
    REQUIRE(!strstr(run->err, "warning"), "%s", run->err);
    MUST(js_workload_add_scenarios(&workload, "fitted.json", &failure));
    return &workload.sources[0].scenario;
}

Test(history, fitting_recovers_the_scenario_that_made_the_jobs) {
    const js_scenario *s = fit_to(
        "{\"machines\": [\"A\", \"B\", \"C\"], \"arrival_gap\": {\"distribution\": "
        "\"exponential\", "
        "\"mean\": 60}, \"allowance\": 3, \"lead_time\": 500, \"urgent\": {\"share\": 0.1, "
        "\"lead_factor\": 0.5, \"weight\": 8}, \"cancellations\": {\"share\": 0.05, \"after\": "
        "12}, "
        "\"products\": [{\"share\": 7, \"family\": \"F\", \"size\": {\"distribution\": "
        "\"uniform\", "
        "\"min\": 0.5, \"max\": 1.5}, \"route\": [{\"machines\": [\"A\", \"B\"], \"time\": 40, "
        "\"setup\": 6}, {\"machines\": \"C\", \"time\": 10}]}, {\"share\": 3, \"route\": "
        "[[{\"machines\": \"A\", \"time\": {\"distribution\": \"exponential\", \"mean\": 30}}, "
        "{\"machines\": \"C\", \"time\": 50}]]}]}",
        "6000");
    cr_assert_eq(s->product_count, 2);
    const js_product *two_steps = &s->products[s->products[1].steps == 2];
    const js_product *one_step = &s->products[s->products[0].steps == 2];
    const js_option *shared = two_steps->route[0].options;
    NEAR(js_distribution_mean(&s->arrival_gap), 60, 2);
    NEAR(two_steps->share / 6000, 0.7, 0.02);
    cr_expect_str_eq(js_shop_family_name(s->shop, two_steps->family), "F");
    cr_expect(shared->on.count == 2 && shared->time.kind == JS_CONSTANT &&
              shared->attributes.detail.setup == 6);
    NEAR(shared->time.parameters[0], 40, 0.6);
    NEAR(two_steps->size.values[0], 0.525, 0.02);
    NEAR(two_steps->size.values[19], 1.475, 0.02);
    cr_assert_eq(one_step->route[0].count, 2);
    NEAR(js_distribution_mean(&one_step->route[0].options[0].time), 30, 2);
    NEAR(js_distribution_mean(&one_step->route[0].options[1].time), 50, 0);
    NEAR(s->allowance, 3, 0.001);
    NEAR(js_distribution_mean(&s->lead_time), 500, 0.1);
    cr_assert_eq(s->weight_count, 3);
    NEAR(s->weights[1].weight, 2, 0);
    NEAR(s->weights[1].probability, 0.6, 0.02);
    NEAR(s->urgent.share, 0.1, 0.015);
    NEAR(s->urgent.lead_factor, 0.5, 0.001);
    NEAR(s->urgent.weight, 8, 0);
    NEAR(s->cancellations.share, 0.05, 0.01);
    NEAR(js_distribution_mean(&s->cancellations.after), 12, 0);
}

Test(history, random_routes_are_drawn_again_as_they_were) {
    const js_scenario *s = fit_to("{\"utilisation\": 0.7, \"allowance\": 2.5}", "1500");
    NEAR(s->allowance, 2.5, 0);
    cr_expect(!js_distribution_given(&s->lead_time));
    NEAR(js_scenario_mean_operations(s), 5.5, 0.2);
    NEAR(js_scenario_mean_work(s) / js_distribution_mean(&s->arrival_gap), 7, 0.5);
}

/* Four jobs in 96 hours, of which 32 are open. The saw is up for 4 hours in 5. */
Test(history, loads_are_shares_of_the_available_time) {
    write_file("shop.json",
               "{\"time_unit\": \"hours\", \"shifts\": {\"from\": \"08:00\", \"to\": "
               "\"16:00\"}, \"setups\": {\"machines\": \"=Mill\", \"time\": 2}, "
               "\"breakdowns\": {\"machines\": \"Saw\", \"uptime\": 4, \"repair\": 1}}");
    write_file("jobs.csv", "job,release,family,operation,machine,duration,actual_time\n"
                           "A,0,X,1,=Mill,4\nA,,,2,Saw,1,2\nB,24,Y,1,=Mill,4\nB,,,2,Saw,1,2\n"
                           "C,48,X,1,=Mill,4\nC,,,2,Saw,1,2\nD,72,X,1,=Mill,4\nD,,,2,Saw,1,2\n");
    const outcome *run =
        SUCCEEDS("fit", "jobs.csv", "--shop", "shop.json", "--out", "s.json", "--format", "csv");
    cr_expect_str_eq(run->out, "machine,operations,available,processing,setups,load\n"
                               "'=Mill,4,32,0.5,0.1875,0.6875\nSaw,4,25.6,0.3125,0,0.3125\n");
    HAS_TEXT(run->err, "warning: the history is too short to train on: 4 jobs");
    cr_expect_null(strstr(run->err, "overloaded"));
    expect_in_file("s.json", "\"actual_time_factor\": 2");
    REJECTS("is there already", "fit", "jobs.csv", "--out", "s.json");
    REJECTS("would overwrite an input", "fit", "jobs.csv", "--out", "jobs.csv", "--overwrite");

    write_file("jobs.csv", "job,release,operation,machine,duration\nA,0,1,M,15\nB,10,1,M,15\n");
    run = SUCCEEDS("fit", "jobs.csv");
    HAS_TEXT(run->err, "the shop is overloaded: 1 of 1 machines have more work than time, and 'M' "
                       "has 150 %");
    HAS_TEXT(run->out, "\"arrival_gap\": {\"distribution\": \"exponential\", \"mean\": 10}");
    write_file("jobs.csv", "job,operation,machine,duration\nA,1,M,15\nB,1,M,15\n");
    REJECTS("all jobs are released together", "fit", "jobs.csv");
}

/* First come, first served: they end at 10, 20, 30 and 40. C and D are released together. */
Test(history, held_back_jobs_meet_the_shop_that_the_earlier_ones_left) {
    write_file("jobs.csv",
               "job,release,due,operation,machine,duration\nA,0,0,1,M,10\nB,1,0,1,M,10\n"
               "C,2,0,1,M,10\nD,2,0,1,M,10\n");
    HAS_TEXT(SUCCEEDS("evaluate", "--instance", "jobs.csv", "--holdout", "25", "--jsr", "FCFS",
                      "--format", "csv")
                 ->out,
             "FCFS:WQT,35,40,33,");
    REJECTS("no job is released before the latest 90 %", "evaluate", "--instance", "jobs.csv",
            "--holdout", "90", "--jsr", "FCFS");
    write_file("jobs.csv",
               "job,release,op,machine,duration,cancelled_at\nA,0,1,M,1\nB,1,1,M,1,1\n");
    REJECTS("only cancelled jobs", "evaluate", "--instance", "jobs.csv", "--holdout", "50", "--jsr",
            "FCFS");
    REJECTS("a holdout is for files of jobs", "train", "--holdout", "25", "--out", "a");
}

static void write_history(const char *path, int jobs, int late_factor) {
    js_text csv = {0};
    js_random random = {5};
    js_text_add(&csv, "job,release,weight,operation,machine,duration (min)\n");
    for (int job = 0; job < jobs; job++) {
        for (int row = 0; row < 4; row++) {
            js_text_printf(&csv, "%d,2026-03-02 %02d:%02d,%d,%d,M%d,%d\n", job, job / 6,
                           job % 6 * 10, 1 + job % 3, 1 + row / 2, (job + row) % 3,
                           (1 + (int)js_random_below(&random, 30)) * (job < 60 ? 1 : late_factor));
        }
    }
    write_file(path, csv.data);
    js_text_destroy(&csv);
}

#define BRIEFLY "--set", "population=20", "--set", "generations=3"

Test(history, training_never_sees_the_held_back_jobs_and_is_judged_on_them) {
    write_history("jobs.csv", 60, 1);
    SUCCEEDS("train", "--instance", "jobs.csv", "--holdout", "0", "--out", "early", BRIEFLY);
    write_history("jobs.csv", 80, 5);
    const outcome *run =
        SUCCEEDS("train", "--instance", "jobs.csv", "--out", "all", BRIEFLY, "--format", "csv");
    HAS_TEXT(run->err, "on the latest 20 jobs, which were held back");
    HAS_TEXT(run->err, "wt_mean: p");
    HAS_TEXT(run->out, ",classic,");
    cr_expect(same_content("early/front.json", "all/front.json"));

    const char *row = strchr(run->out, '\n');
    char *scores = strndup(row, (size_t)(strstr(row, "front,") - row));
    HAS_TEXT(SUCCEEDS("evaluate", "--instance", "jobs.csv", "--holdout", "25", "--front",
                      "all/front.json", "--format", "csv")
                 ->out,
             scores);
    free(scores);
    SUCCEEDS("train", "all/run.json", "--out", "again");
    cr_expect(same_content("again/front.json", "all/front.json"));
}

Test(history, a_file_of_plain_numbers_is_trained_on_whole_unless_asked) {
    static const char jobs[] = PROJECT_DIR "/examples/jobs.csv";
    HAS_TEXT(SUCCEEDS("train", "--instance", jobs, "--out", "a", BRIEFLY)->err,
             "on the jobs it was trained on");
    HAS_TEXT(SUCCEEDS("train", "--instance", jobs, "--out", "b", "--holdout", "30", BRIEFLY)->err,
             "which were held back");
}

Test(history, a_stray_early_job_is_pointed_out) {
    js_text csv = {0};
    js_text_add(&csv, "job,release,operation,machine,duration\nstray,0,1,M,1\n");
    for (int job = 0; job < 100; job++) {
        js_text_printf(&csv, "%d,%d,1,M,1\n", job, 1000 + 10 * job);
    }
    HAS_TEXT(SUCCEEDS("fit", write_file("jobs.csv", csv.data))->err,
             "no job is released for 50 % of the history, after 0");
    js_text_destroy(&csv);
}

/* The random trees have no terminals, so only a classic rule can route by EFT. */
Test(history, a_first_population_with_classics_brings_them_into_the_front) {
    write_history("jobs.csv", 60, 1);
    SUCCEEDS("train", "--instance", "jobs.csv", "--holdout", "0", "--out", "a", "--method",
             "ttgp-nsga2", "--set", "first_population=with-classics", "--set", "population=35",
             "--set", "generations=1", "--set", "jsr_terminals=ERC", "--set", "mar_terminals=ERC");
    expect_in_file("a/front.json", "\"mar\": \"-(max(WAT, WTT) + WST + WPT)\"");
}

Test(history, a_file_meets_new_breakdowns_in_each_generation_if_asked) {
    write_history("jobs.csv", 60, 1);
    write_file("shop.json", "{\"breakdowns\": {\"uptime\": {\"distribution\": \"exponential\", "
                            "\"mean\": 90}, \"repair\": 9}}");
    SUCCEEDS("train", "--instance", "jobs.csv", "--shop", "shop.json", "--out", "a", BRIEFLY,
             "--set", "resample=each-generation");
    expect_in_file("a/run.json", "\"front_replication\": 1000002");
}
