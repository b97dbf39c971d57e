/* Rollouts as a user asks for them: in simulate, evaluate, train and dispatch. */
#include "jitshop/jitshop.h"
#include "support/service.h"

#include <cjson/cJSON.h>
#include <signal.h>

TestSuite(rollout_commands, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define TITLES "job,release,due,weight,operation,machine,processing_time\n"
#define SPT "--jsr", "SPT", "--mar", "WQT"

static const char *const machining_shop = PROJECT_DIR "/examples/machining/shop.json";
static const char *const machining_history = PROJECT_DIR "/examples/machining/orders.csv";
static const char *const open_orders = PROJECT_DIR "/examples/machining/open_orders.csv";

static void write_two_jobs(void) {
    write_file("jobs.csv", TITLES "A,0,20,1,1,M1,2\nB,0,5,3,1,M1,5\n");
}

Test(rollout_commands, notes_say_what_is_assumed_and_what_was_done) {
    write_two_jobs();
    const outcome *run = SUCCEEDS("simulate", "jobs.csv", SPT, "--rollouts", "8");
    HAS_TEXT(run->err, "without --arrivals, the rollouts assume that no more orders come");
    HAS_TEXT(run->err, "rollouts for wt_mean overruled the rules in 1 of 1 decisions");
    run = SUCCEEDS("evaluate", SPT, "--scenarios", "5-m-U-2-80-2", "--replications", "1",
                   "--warmup-jobs", "0", "--measured-jobs", "5", "--rollouts", "3");
    HAS_TEXT(run->err, "fewer than 4 futures");
    cr_expect_null(strstr(run->err, "--arrivals"));
}

Test(rollout_commands, the_objective_is_the_one_that_the_policy_was_picked_for) {
    write_two_jobs();
    write_file("front.json",
               json("{'policies': [{'id': 'p1', 'jsr': '-PT', 'mar': '-WQT', 'objectives': "
                    "{'wt_mean': 1, 't_max': 1, 'f_mean': 1}}]}"));
    write_file("flow.json", json("{'objectives': ['f_max'], 'policies': [{'id': 'p1', 'jsr': "
                                 "'-PT', 'mar': '-WQT'}]}"));
    SUCCEEDS("export", "front.json:t_max", "--out", "picked.so");
    SUCCEEDS("export", "front.json", "--out", "knee.so");
    static const char *const cases[][2] = {{"front.json", "for wt_mean"},
                                           {"front.json:f_mean", "for f_mean"},
                                           {"flow.json", "for f_max"},
                                           {"picked.so", "for t_max"},
                                           {"knee.so", "for wt_mean"}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        const outcome *run = SUCCEEDS("simulate", "jobs.csv", cases[i][0], "--rollouts", "4");
        HAS_TEXT(run->err, cases[i][1]);
    }
}

Test(rollout_commands, what_cannot_work_is_refused) {
    write_two_jobs();
    write_file("other.csv", TITLES "A,0,9,1,1,M1,2\nB,3,9,1,1,Saw,5\n");
#define TRY(...) "simulate", "jobs.csv", SPT, "--rollouts", "8", __VA_ARGS__
    REJECTS("--arrivals goes with --rollouts", "simulate", "jobs.csv", SPT, "--arrivals", "x.csv");
    REJECTS("released together", TRY("--arrivals", "jobs.csv"));
    REJECTS("machine 'Saw', which the shop does not have", TRY("--arrivals", "other.csv"));
    REJECTS("for 10 machines, and the shop has 1", TRY("--arrivals", "dfjss-85"));
    REJECTS("--where may or may not", TRY("--arrivals", "other.csv", "--where", "job=A"));
    REJECTS("would overwrite an input", TRY("--arrivals", "other.csv", "--orders", "other.csv"));
    REJECTS("--rollout-objective must be one of", TRY("--rollout-objective", "speed"));
    REJECTS("no rollouts are stored", "simulate", "jobs.csv", SPT, "--rollouts", "stored");
    REJECTS("its own arrivals", "evaluate", SPT, "--rollouts", "8", "--arrivals", "dfjss-85");
    REJECTS("needs scenarios or a long history", "train", "--instance", "jobs.csv", "--out", "run",
            "--rollouts", "8");
    REJECTS("machine 'Saw', which the shop does not have", "dispatch", SPT, "--machines", "M1",
            "--rollouts", "8", "--arrivals", "other.csv");
    REJECTS("give them to 'jitshop fit'", "dispatch", SPT, "--machines", "M1", "--rollouts", "8",
            "--arrivals", machining_history);
    REJECTS("such as 50ms or 2s, not '50'", "dispatch", SPT, "--machines", "M1", "--decision-time",
            "50");
}

/* Sixty jobs, one every 5, that take 3 to 6 on either of two machines and then 4 on a third. */
static void write_stream(const char *path, const char *const names[5], const char *more) {
    js_text text = {0};
    js_text_add(&text, "job,release,due,operation,machine,processing_time,family\n");
    for (int i = 0; i < 60; i++) {
        for (int k = 0; k < 3; k++) {
            js_text_printf(&text, "J%d,%d,%d,%d,%s,%d,%s\n", i, 5 * i, 5 * i + 9 + i * 7 % 11,
                           1 + k / 2, names[k], k < 2 ? 3 + (i + k) % 4 : 4,
                           names[3 + i * i % 5 % 2]);
        }
    }
    js_text_add(&text, more);
    write_file(path, js_text_string(&text));
    js_text_destroy(&text);
}

#define NAMES WORDS("Saw 1", "Saw 2", "Mill", "Red", "Blue")
#define AHEAD(jobs, history, ...)                                                                  \
    SUCCEEDS("simulate", jobs, SPT, "--rollouts", "8", "--arrivals", history, __VA_ARGS__)

Test(rollout_commands, notes_say_how_a_history_was_read) {
    write_stream("jobs.csv", NAMES, "");
    write_file("past.csv", "job,release,operation,machine,processing_time\n"
                           "A,0,1,Mill,2\nB,10,1,Mill,3\nC,20,1,Mill,7\n");
    const outcome *run = AHEAD("jobs.csv", "past.csv", "--time-unit", "hours");
    HAS_TEXT(run->err, "from these 3; on average one comes every 10 hours, and takes 4 to make");
    HAS_TEXT(run->err, "past.csv: 3 of 3 jobs have no 'due'");
    cr_expect_null(strstr(run->err, "its own --arrivals"));
    HAS_TEXT(AHEAD("jobs.csv", "./jobs.csv", "--threads", "1")->err, "is its own --arrivals");
}

Test(rollout_commands, case_and_spaces_in_the_names_of_a_history_do_not_count) {
    write_file("shop.json", json("{'setups': [{'time': 2}]}"));
    write_stream("jobs.csv", NAMES, "");
    write_stream("past.csv", WORDS("saw1", "saw2", "MILL", "red", "blue"), "");
    AHEAD("jobs.csv", "jobs.csv", "--shop", "shop.json", "--schedule", "a.csv");
    AHEAD("jobs.csv", "past.csv", "--shop", "shop.json", "--schedule", "b.csv");
    cr_expect(same_content("a.csv", "b.csv"));
}

Test(rollout_commands, machines_that_only_a_later_order_uses_change_no_earlier_decision) {
    write_stream("jobs.csv", NAMES, "");
    write_stream("more.csv", NAMES,
                 "Z,999,9999,1,X1,1,\nZ,999,9999,2,X2,1,\nZ,999,9999,3,X3,1,\nZ,999,9999,4,X4,1,\n"
                 "Z,999,9999,5,X5,1,\nZ,999,9999,6,X6,1,\nZ,999,9999,7,X7,1,\n");
    AHEAD("jobs.csv", "jobs.csv", "--schedule", "a.csv");
    AHEAD("more.csv", "jobs.csv", "--schedule", "b.csv");
    run_tool(WORDS("sed", "-i", "/^Z,/d", "b.csv"));
    cr_expect(same_content("a.csv", "b.csv"));
}

/* The history begins on 2026-01-05. */
Test(rollout_commands, a_history_may_precede_the_start_of_the_shop) {
    static const char *const starts[] = {
        "s/2026-01-05 00:00/2026-02-02 00:00/",
        "s|2026-01-05 00:00\"|2026-02-02 00:00\", \"time_zone\": \"Europe/Berlin\"|"};
    for (size_t i = 0; i < JS_COUNT(starts); i++) {
        run_tool(WORDS("cp", machining_shop, "shop.json"));
        run_tool(WORDS("sed", "-i", starts[i], "shop.json"));
        SUCCEEDS("fit", machining_history, "--shop", "shop.json", "--start", "2026-01-05", "--out",
                 "fitted.json", "--overwrite");
        AHEAD(open_orders, "fitted.json", "--shop", "shop.json", "--schedule", "a.csv");
        AHEAD(open_orders, machining_history, "--shop", "shop.json", "--schedule", "b.csv");
        cr_expect(same_content("a.csv", "b.csv"));
    }
    start_service(WORDS("dispatch", SPT, "--shop", "shop.json", "--start", "1000", "--rollouts",
                        "4", "--arrivals", machining_history));
    HAS_TEXT(ask("{'event':'released','time':1000,'job':'A','due':1500,"
                 "'operations':[{'Saw 1':20,'Saw 2':20}]}"),
             "'rollouts': [");
    stop_service(0);
}

Test(rollout_commands, a_history_and_its_fitted_scenario_both_bring_arrivals) {
    SUCCEEDS("fit", machining_history, "--shop", machining_shop, "--out", "fitted.json");
    const char *const sources[] = {machining_history, "fitted.json"};
    char *plain = strdup(
        SUCCEEDS("simulate", open_orders, "--shop", machining_shop, SPT, "--rollouts", "4")->out);
    for (size_t i = 0; i < JS_COUNT(sources); i++) {
        const outcome *run = SUCCEEDS("simulate", open_orders, "--shop", machining_shop, SPT,
                                      "--rollouts", "4", "--arrivals", sources[i]);
        cr_expect_str_neq(run->out, plain);
    }
    free(plain);
}

static double first_score(const outcome *run) {
    cJSON *all = cJSON_Parse(run->out);
    double score =
        cJSON_GetObjectItem(cJSON_GetObjectItem(all, "policies")->child, "wt_mean")->valuedouble;
    cJSON_Delete(all);
    return score;
}

#define ON_SCENARIO(...)                                                                           \
    first_score(SUCCEEDS("evaluate", SPT, "--scenarios", "5-m-U-2-80-2", "--replications", "3",    \
                         "--warmup-jobs", "10", "--measured-jobs", "60", "--format", "json",       \
                         __VA_ARGS__))

Test(rollout_commands, on_a_scenario_they_beat_a_classic_pair_alike_on_any_engine_and_threads) {
    double with = ON_SCENARIO("--rollouts", "8", "--threads", "1");
    cr_expect_lt(with, 0.9 * ON_SCENARIO("--threads", "1"));
    NEAR(ON_SCENARIO("--rollouts", "8", "--threads", "7", "--engine", "interp"), with, 0);
}

#define TRAIN(scenario, ...)                                                                       \
    SUCCEEDS("train", "ccgp-nsga2", "--scenarios", scenario, "--out", "run", "--set",              \
             "generations=1", "--set", "population=4", "--set", "warmup_jobs=0", "--set",          \
             "measured_jobs=30", "--set", "validation_replications=0", __VA_ARGS__)

Test(rollout_commands, training_stores_their_gain_also_for_a_finished_run) {
    TRAIN("5-m-U-2-80-2", "--quiet", "--no-report");
    HAS_TEXT(TRAIN("5-m-U-2-80-2", "--resume", "--rollouts", "8")->err, "a clear gain");
    expect_in_file("run/report.html", "a clear gain");
    jitshop_front *front = jitshop_front_read("run/front.json", &public_failure);
    MUST(front);
    jitshop_rollout_gain gain = jitshop_front_rollout_gain(front);
    cr_expect(gain.futures == 8 && gain.runs == 12 && gain.margin > 0);
    cr_expect_lt(gain.with_rollouts + gain.margin, gain.without);
    jitshop_front_destroy(front);
    write_two_jobs();
    const outcome *run =
        SUCCEEDS("simulate", "jobs.csv", "run/front.json:wt_mean", "--rollouts", "stored");
    HAS_TEXT(run->err, "rollouts for wt_mean");
}

/* No job is ever late there. */
Test(rollout_commands, where_there_is_no_clear_gain_training_and_later_runs_say_so) {
    write_file("easy.json", json("{'machines': 4, 'utilisation': 0.3, 'allowance': 500}"));
    HAS_TEXT(TRAIN("easy.json", "--rollouts", "4", "--no-report")->err, "no clear gain");
    write_two_jobs();
    const outcome *run =
        SUCCEEDS("simulate", "jobs.csv", "run/front.json:wt_mean", "--rollouts", "4");
    HAS_TEXT(run->err, "no clear gain");
}

#define DISPATCH(...) WORDS("dispatch", SPT, "--machines", "M1", "--state", "s.json", __VA_ARGS__)

static const char job_a[] = "{'event':'released','time':0,'job':'A','due':20,'more':true,"
                            "'operations':[{'M1':2}]}";
static const char job_b[] = "{'event':'released','time':0,'job':'B','due':5,'weight':3,"
                            "'operations':[{'M1':5}],'sequence':2}";

/* B would be 2 late, with a weight of 3. */
static const char overruled[] = "'rollouts': [{'rule': 'jsr', 'job': 'B', 'machine': 'M1', "
                                "'futures': 1, 'overruled': true, 'rule_job': 'A', "
                                "'rule_machine': 'M1', 'saving': 6}]";

static void expect_the_verdict_to_stand(void) {
    start_service(DISPATCH("--quiet"));
    const char *again = ask(job_b);
    HAS_TEXT(again, overruled);
    const char *status = ask("{'event':'status'}");
    HAS_TEXT(status, "'advised': 'B'");
    stop_service(0);
}

Test(rollout_commands, a_timed_verdict_is_in_the_answer_and_survives_a_kill) {
    start_service(DISPATCH("--decision-time", "60s"));
    ask(job_a);
    const char *answer = ask(job_b);
    HAS_TEXT(answer, "{'action': 'start', 'job': 'B'");
    HAS_TEXT(answer, overruled);
    stop_service(SIGKILL);
    expect_the_verdict_to_stand();
}

Test(rollout_commands, a_stored_journal_with_verdicts_carries_on) {
    run_tool(WORDS("cp", PROJECT_DIR "/tests/data/stored/dispatcher-journal-2.json", "s.json"));
    expect_the_verdict_to_stand();
}

Test(rollout_commands, the_library_gives_the_verdict_with_an_export_as_the_policy) {
    SUCCEEDS("export", SPT, "--out", "spt.so");
    jitshop_policy *rules = jitshop_policy_open("spt.so", &public_failure);
    REFUSES(jitshop_policy_with_rollouts(rules, &(jitshop_rollouts){0}, &public_failure), "1 to");
    jitshop_policy *policy =
        jitshop_policy_with_rollouts(rules, &(jitshop_rollouts){.futures = 8}, &public_failure);
    jitshop_dispatcher *d =
        jitshop_dispatcher_create(policy, WORDS("M1"), 1, 0, NULL, &public_failure);
    MUST(d);
    free(jitshop_dispatcher_answer(d, json(job_a), &public_failure));
    free(jitshop_dispatcher_answer(d, json(job_b), &public_failure));
    jitshop_verdict verdict = jitshop_dispatcher_verdict(d, 0);
    cr_assert(verdict.overruled && !verdict.is_assignment);
    cr_expect_str_eq(verdict.job, "B");
    cr_expect_str_eq(verdict.rule_job, "A");
    NEAR(verdict.saving, 6, 0);
    cr_expect_null(jitshop_dispatcher_verdict(d, 1).job);
    jitshop_dispatcher_destroy(d);
    jitshop_policy_destroy(policy);
    jitshop_policy_destroy(rules);
}
