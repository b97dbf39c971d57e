/* The public functions, against the paper's Table 1 and against the commands. */
#include "jitshop/jitshop.h"
#include "support/csv_table.h"
#include "support/program.h"

#include <fenv.h>
#include <math.h>

TestSuite(library, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(library, policies_come_from_formulas_names_and_files) {
    jitshop_policy *policy = jitshop_policy_parse("w/pt", "-(wqt)", &public_failure);
    cr_assert_str_eq(jitshop_policy_jsr(policy), "W / PT");
    cr_assert_str_eq(jitshop_policy_mar(policy), "-WQT");
    jitshop_policy_destroy(policy);
    REFUSES(jitshop_policy_parse("PT", "TDD", &public_failure), "mar: ");
    REFUSES(jitshop_policy_parse(NULL, "WQT", &public_failure), "NULL");
    REFUSES(jitshop_policy_named("SPTT", "WQT", &public_failure), "did you mean 'SPT'");
    REFUSES(jitshop_policy_open("none.json", &public_failure), "none.json: cannot read");

    /* b is nearest to the ideal point. */
    write_file("f.json", "{\"policies\": ["
                         "{\"id\": \"a\", \"jsr\": \"W\", \"mar\": \"1\", \"objectives\": "
                         "{\"wt_mean\": 0, \"t_max\": 9, \"f_mean\": 9}},"
                         "{\"id\": \"b\", \"jsr\": \"PT\", \"mar\": \"1\", \"objectives\": "
                         "{\"wt_mean\": 2, \"t_max\": 2, \"f_mean\": 2}},"
                         "{\"id\": \"c\", \"jsr\": \"OL\", \"mar\": \"1\", \"objectives\": "
                         "{\"wt_mean\": 9, \"t_max\": 0, \"f_mean\": 9}},"
                         "{\"id\": \"d\", \"jsr\": \"TIS\", \"mar\": \"1\", \"objectives\": "
                         "{\"wt_mean\": 9, \"t_max\": 9, \"f_mean\": 0}}]}");
    static const char *const choices[][2] = {{"f.json", "b"},         {"f.json:knee", "b"},
                                             {"f.json:wt_mean", "a"}, {"f.json:t_max", "c"},
                                             {"f.json:f_mean", "d"},  {"f.json:c", "c"}};
    for (size_t i = 0; i < JS_COUNT(choices); i++) {
        policy = jitshop_policy_open(choices[i][0], &public_failure);
        REQUIRE(policy && strcmp(jitshop_policy_id(policy), choices[i][1]) == 0, "%s",
                choices[i][0]);
        jitshop_policy_destroy(policy);
    }
    jitshop_front *front = jitshop_front_read("f.json", &public_failure);
    cr_assert(jitshop_front_size(front) == 4 && !jitshop_front_id(front, 4));
    cr_assert(jitshop_front_score(front, 2).wt_mean == 9 &&
              isnan(jitshop_front_score(front, 2).f_max));
    REFUSES(jitshop_front_policy(front, "e", &public_failure), "no policy has the id 'e'");
    jitshop_front_destroy(front);
}

Test(library, simulates_the_papers_example) {
    jitshop_instance *instance =
        jitshop_instance_read(PROJECT_DIR "/tests/data/schedules/table1.csv", &public_failure);
    jitshop_policy *policy = jitshop_policy_named("SPT", "WPT", &public_failure);
    jitshop_placement schedule[32];
    jitshop_score score;
    size_t count = jitshop_instance_operation_count(instance);
    MUST(count < JS_COUNT(schedule) &&
         jitshop_simulate(instance, policy, NULL, &score, schedule, &public_failure));
    static const double completions[] = {4, 16, 20};
    size_t jobs = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 == count || schedule[i + 1].operation == 1) {
            REQUIRE(jobs < 3 && schedule[i].end == completions[jobs], "job %s", schedule[i].job);
            jobs++;
        }
    }
    cr_assert(jobs == 3 && score.makespan == 20);
    REFUSES(jitshop_simulate(instance, NULL, NULL, &score, NULL, &public_failure),
            "the policy is NULL");
    jitshop_policy_destroy(policy);
    jitshop_instance_destroy(instance);
}

/* A overruns on M1. Pushed there, C ends at 25; pulled by M2, it is done before A's 20. */
Test(library, a_policy_can_be_made_to_pull) {
    write_file("jobs.csv", "job,operation,machine,duration,actual_time\nA,1,M1,4,20\n"
                           "B,1,M2,5,5\nC,1,M1,5,5\nC,1,M2,5,5\n");
    jitshop_instance *instance = jitshop_instance_read("jobs.csv", &public_failure);
    jitshop_policy *pushing = jitshop_policy_named("FCFS", "WQT", &public_failure);
    jitshop_policy *pulling = jitshop_policy_with_routing(pushing, JITSHOP_PULL, &public_failure);
    cr_assert(jitshop_policy_routing(pushing) == JITSHOP_PUSH &&
              jitshop_policy_routing(pulling) == JITSHOP_PULL);
    jitshop_score pushed;
    jitshop_score pulled;
    MUST(jitshop_simulate(instance, pushing, NULL, &pushed, NULL, &public_failure) &&
         jitshop_simulate(instance, pulling, NULL, &pulled, NULL, &public_failure));
    cr_expect(pushed.makespan == 25 && pulled.makespan == 20);
    // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): as a careless caller might
    REFUSES(jitshop_policy_with_routing(pushing, (jitshop_routing)2, &public_failure), "routing");
    jitshop_policy_destroy(pushing);
    jitshop_policy_destroy(pulling);
    jitshop_instance_destroy(instance);
}

Test(library, restores_a_saved_policy) {
    jitshop_policy *policy = jitshop_policy_named("SPT", "EFT", &public_failure);
    char *text = jitshop_policy_save(policy, &public_failure);
    jitshop_policy *twin = jitshop_policy_restore(text, &public_failure);
    MUST(twin);
    cr_expect_str_eq(jitshop_policy_id(twin), "SPT:EFT");
    cr_expect_str_eq(jitshop_policy_jsr(twin), jitshop_policy_jsr(policy));
    REFUSES(
        jitshop_policy_restore("{\"policies\": [{\"id\": \"a\", \"jsr\": \"W\", \"mar\": \"PT\"},"
                               "{\"id\": \"b\", \"jsr\": \"W\", \"mar\": \"PT\"}]}",
                               &public_failure),
        "a front of 2 policies");
    jitshop_free(text);
    jitshop_policy_destroy(twin);
    jitshop_policy_destroy(policy);
}

Test(library, says_whom_an_operator_served) {
    write_file("jobs.csv",
               "job,operation,machine,duration,needs\nA,1,M1,10,Setter\nB,1,M2,4,Setter\n");
    write_file("shop.json", "{\"resources\": {\"Setter\": 1}}");
    jitshop_instance *instance = jitshop_instance_read_with(
        "jobs.csv", &(jitshop_reading){.shop = "shop.json"}, &public_failure);
    jitshop_policy *policy = jitshop_policy_named("SPT", "WQT", &public_failure);
    size_t count = 0;
    jitshop_holding *held =
        jitshop_simulate_holdings(instance, policy, NULL, &count, &public_failure);
    MUST(held && count == 2);
    cr_expect(held[0].placement == 1 && held[0].to == 4 && held[1].placement == 0 &&
              held[1].from == 4 && held[1].to == 14 && strcmp(held[1].member, "Setter") == 0);
    free(held);
    jitshop_policy_destroy(policy);
    jitshop_instance_destroy(instance);
}

Test(library, evaluates_as_the_command_does) {
    jitshop_policy *policy = jitshop_policy_named("EDD", "WQT", &public_failure);
    const jitshop_policy *list[] = {policy};
    jitshop_options options = {jitshop_jit_engine(), 2, 7};
    jitshop_score score;
    MUST(jitshop_evaluate(list, 1, "10-m-U-2-90-3", 2, &options, &score, &public_failure));
    const char *csv = SUCCEEDS("evaluate", "--jsr", "EDD", "--mar", "WQT", "--scenarios",
                               "10-m-U-2-90-3", "--replications", "2", "--seed", "7", "--format",
                               "csv", "--objectives", "t_mean,tardy_share,f_max,wf_mean,makespan")
                          ->out;
    const struct {
        const char *name;
        double value;
    } fields[] = {{"wt_mean", score.wt_mean},         {"t_max", score.t_max},
                  {"f_mean", score.f_mean},           {"t_mean", score.t_mean},
                  {"tardy_share", score.tardy_share}, {"f_max", score.f_max},
                  {"wf_mean", score.wf_mean},         {"makespan", score.makespan}};
    for (size_t i = 0; i < JS_COUNT(fields); i++) {
        NEAR(fields[i].value, cell_of(csv, "EDD", fields[i].name), 0);
    }
    REFUSES(jitshop_evaluate(list, 1, "training", 0, NULL, &score, &public_failure),
            "replications");
    REFUSES(jitshop_evaluate(list, 1, "nowhere", 1, NULL, &score, &public_failure), "nowhere");
    jitshop_policy_destroy(policy);
}

static bool stop_after_three(const jitshop_progress *progress, void *calls) {
    size_t count = ++*(size_t *)calls;
    REQUIRE(progress->generation == count && progress->share_done == (double)count / 8 &&
                progress->front_size > 0 && isfinite(progress->best.f_mean),
            "call %zu", count);
    return count < 3;
}

Test(library, training_that_is_stopped_gives_the_front_of_a_shorter_run) {
    const char *jobs = "instances=" PROJECT_DIR "/examples/jobs.csv";
    size_t calls = 0;
    jitshop_front *front =
        jitshop_train(NULL, WORDS(jobs, "population=20", "generations=8", "seed=4"), NULL,
                      stop_after_three, &calls, &public_failure);
    MUST(front && jitshop_front_save(front, "stopped.json", &public_failure));
    jitshop_front_destroy(front);
    SUCCEEDS("train", "--set", jobs, "--set", "population=20", "--set", "generations=3", "--seed",
             "4", "--out", "run");
    cr_assert(calls == 3 && same_content("stopped.json", "run/front.json"));
    expect_in_file("stopped.json", "\"trained_on\": \"jobs.csv\"");
    REFUSES(jitshop_train(NULL, WORDS("populaton=5"), NULL, NULL, NULL, &public_failure),
            "'population'");
    REFUSES(jitshop_train(NULL, WORDS("population"), NULL, NULL, NULL, &public_failure),
            "KEY=VALUE");
}

/* With weights of 0, W/PT would tie, and the first job would start. */
Test(library, zeros_stand_for_the_defaults) {
    jitshop_policy *policy = jitshop_policy_named("WSPT", "WQT", &public_failure);
    jitshop_dispatcher *dispatcher =
        jitshop_dispatcher_create(policy, WORDS("M"), 1, 0, NULL, &public_failure);
    for (size_t i = 0; i < 2; i++) {
        jitshop_operation operation = {&(jitshop_candidate){"M", i ? 1 : 100, 0}, 1};
        jitshop_event event = {.kind = JITSHOP_JOB_RELEASED,
                               .job = i ? "short" : "long",
                               .operations = &operation,
                               .operation_count = 1};
        MUST(jitshop_dispatcher_tell(dispatcher, &event, &public_failure));
    }
    MUST(jitshop_dispatcher_save_file(dispatcher, "shop.json", &public_failure));
    jitshop_dispatcher_destroy(dispatcher);
    dispatcher =
        jitshop_dispatcher_restore_file(policy, "shop.json", NULL, 0, NULL, &public_failure);
    const jitshop_decision *decisions = NULL;
    MUST(dispatcher && jitshop_dispatcher_decide(dispatcher, &decisions) == 3);
    cr_assert_str_eq(decisions[2].job, "short");
    jitshop_dispatcher_destroy(dispatcher);

    const jitshop_policy *list[] = {policy};
    jitshop_score score;
    MUST(jitshop_evaluate(list, 1, "10-m-U-4-90-3", 1, &(jitshop_options){.threads = 1}, &score,
                          &public_failure));
    const char *csv = SUCCEEDS("evaluate", "--jsr", "WSPT", "--mar", "WQT", "--scenarios",
                               "10-m-U-4-90-3", "--replications", "1", "--format", "csv")
                          ->out;
    NEAR(score.f_mean, cell_of(csv, "WSPT", "f_mean"), 0);
    jitshop_policy_destroy(policy);
}

/* Every job's first TIQ is 0, and the simulator itself works with infinities. */
Test(library, a_host_may_have_floating_point_traps_on) {
    const int traps = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW;
    jitshop_score scores[2];
    for (size_t trapping = 0; trapping < 2; trapping++) {
        feclearexcept(FE_ALL_EXCEPT);
        int enabled = trapping && feenableexcept(traps) >= 0 ? traps : 0;
        jitshop_instance *jobs =
            jitshop_instance_read(PROJECT_DIR "/examples/jobs.csv", &public_failure);
        jitshop_policy *policy =
            jitshop_policy_parse("PT / TIQ + exp(999 * W)", "1 / WQT", &public_failure);
        MUST(jitshop_simulate(jobs, policy, NULL, &scores[trapping], NULL, &public_failure));
        cr_expect_eq(fegetexcept(), enabled);
        fedisableexcept(traps);
        jitshop_policy_destroy(policy);
        jitshop_instance_destroy(jobs);
    }
    cr_expect_eq(scores[0].f_mean, scores[1].f_mean);
}

/* tests/python/test_notes.py compares all the notes with those of the commands. */
Test(library, hands_over_notes_even_if_there_are_none) {
    write_file("early.csv", "job,machine,processing_time,release,due,weight\nA,M,3,10,5,1\n");
    jitshop_instance *jobs = jitshop_instance_read("early.csv", &public_failure);
    char *notes = jitshop_simulation_notes(jobs, NULL, &public_failure);
    cr_assert_str_eq(notes, "early.csv: 1 of 1 jobs are due before their release; 'due' is a time, "
                            "not a lead time\n");
    free(notes);
    jitshop_instance_destroy(jobs);

    jitshop_policy *policy = jitshop_policy_named("SPT", "WQT", &public_failure);
    char *warnings = jitshop_policy_warnings(policy, &public_failure);
    cr_assert_str_eq(warnings, "");
    free(warnings);
    REFUSES(jitshop_simulation_notes(NULL, policy, &public_failure), "the instance is NULL");
    REFUSES(jitshop_dispatcher_notes(NULL, policy, &public_failure), "the dispatcher is NULL");

    jitshop_dispatcher *shop =
        jitshop_dispatcher_create(policy, WORDS("M"), 1, 0, NULL, &public_failure);
    cr_assert_str_eq(jitshop_dispatcher_event_notes(shop), "");
    jitshop_event tick = {.kind = JITSHOP_TIME_PASSED, .time = 1.7e9};
    MUST(jitshop_dispatcher_tell(shop, &tick, &public_failure));
    HAS_TEXT(jitshop_dispatcher_event_notes(shop), "long before the first event");
    MUST(jitshop_dispatcher_tell(shop, &tick, &public_failure));
    cr_assert_str_eq(jitshop_dispatcher_event_notes(shop), "");
    jitshop_dispatcher_destroy(shop);
    jitshop_policy_destroy(policy);
}
