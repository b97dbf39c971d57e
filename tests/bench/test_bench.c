/* That the benchmarks measure the right things; never how fast they are. */
#include "bench/bench.h"
#include "bench/instance_set.h"
#include "bench/stopwatch.h"
#include "front/front_file.h"
#include "problem/workload/scenario_list.h"
#include "support/formulas.h"
#include "support/program.h"

#include <cjson/cJSON.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

TestSuite(bench, .init = enter_scratch_folder, .fini = leave_scratch_folder);

Test(bench, the_built_in_front_is_the_file) {
    char *file = read_file(PROJECT_DIR "/bench/front.json");
    cr_expect_str_eq(js_standard_front, file);
    free(file);
    js_policy_set front = {0};
    MUST(js_front_parse(&front, "built in", js_standard_front, &failure));
    cr_expect_eq(front.count, 50);
    js_policy_set_destroy(&front);
}

static void expect_figures(const js_figures *figures, js_format format, const char *expected) {
    js_text text = {0};
    js_figures_write(figures, format, &text);
    cr_expect_str_eq(js_text_string(&text), expected);
    js_text_destroy(&text);
}

Test(bench, figures_are_medians_with_their_range) {
    js_figures figures = {0};
    static const double samples[] = {9, 1, 4, 2};
    for (size_t i = 0; i < JS_COUNT(samples); i++) {
        js_figures_add(&figures, "t", "a", "ns", samples[i]);
    }
    js_figures_add(&figures, "t", "b", "MB", 250);
    expect_figures(
        &figures, JS_FORMAT_CSV,
        "table,row,measure,median,min,max,repeats\nt,a,ns,3,1,9,4\nt,b,MB,250,250,250,1\n");
    expect_figures(&figures, JS_FORMAT_TABLE,
                   "t\n   ns                MB\na  3.00 (1.00-9.00)\nb                    250\n\n");
    js_figures_destroy(&figures);
}

static uint32_t choose_first(const void *rows, uint32_t count, double now, const js_shop_view *shop,
                             const void *context) {
    (void)rows, (void)count, (void)now, (void)shop, (void)context;
    return 0;
}

/* This is also the test of the C that the ahead-of-time limit is compiled from. */
Test(bench, all_variants_agree_on_random_rules_and_a_wrong_one_is_caught) {
    enum { POLICIES = 60 };
    js_random random = {16};
    js_policy policies[POLICIES] = {policy_of("-PT", "-WQT")};
    for (size_t i = 1; i < POLICIES; i++) {
        policies[i].rules[JS_JSR] = random_rule(&random, JS_JSR, 5, true);
        policies[i].rules[JS_MAR] = random_rule(&random, JS_MAR, 4, false);
    }
    js_workload workload = {0};
    js_bench_instances instances;
    js_variants variants;
    js_simulation_times simulation;
    MUST(js_workload_add_scenarios(&workload, "5-m-U-2-80-3", &failure) &&
         js_workload_override_limits(&workload, &(js_run_limits){0, 150, 0, 0}, &failure) &&
         js_bench_instances_open(&instances, &workload, 1, &failure) &&
         js_variants_create(&variants, policies, POLICIES, 3, "cc", &failure));
    MUST(js_bench_instances_time(&instances, &variants, &simulation, &failure));

    js_recording recordings[] = {{.stride = 1, .most = 20}, {.stride = 1}};
    js_policy_code code = js_variants_policy(&variants, JS_VARIANT_INTERP, 0);
    js_replay_times replay = {0};
    MUST(js_bench_instances_record(&instances, &code, recordings, &failure) &&
         js_replay(recordings, &variants, 0, &replay, &failure));
    cr_expect_eq(recordings[JS_JSR].count, 20);

    variants.choosers[JS_VARIANT_AHEAD][0].choose = choose_first;
    cr_expect_not(js_replay(recordings, &variants, 0, &replay, &failure));
    cr_expect_not(js_bench_instances_time(&instances, &variants, &simulation, &failure));

    js_recording_destroy(&recordings[JS_JSR]);
    js_variants_destroy(&variants);
    js_bench_instances_close(&instances);
    js_workload_destroy(&workload);
    for (size_t i = 0; i < POLICIES; i++) {
        js_policy_destroy(&policies[i]);
    }
}

Test(bench, variants_keep_the_policys_routing) {
    js_policy policy = policy_of("-PT", "-WFT");
    policy.routing = JS_PULL;
    js_variants variants;
    MUST(js_variants_create(&variants, &policy, 1, SIZE_MAX, NULL, &failure));
    js_policy_code code = js_variants_policy(&variants, JS_VARIANT_QUICK, 0);
    cr_expect(code.routing == JS_PULL && code.passes_over);
    cr_expect_not(js_code_with_routing(code, &policy, JS_PUSH).passes_over);
    js_variants_destroy(&variants);
    js_policy_destroy(&policy);
}

Test(bench, a_recording_of_long_queues_stays_within_its_memory_and_spans_the_run) {
    enum { JOBS = 400, MOST_BYTES = 1000000 };
    js_text jobs = {0};
    js_text_add(&jobs, "job,operation,machine,time\n");
    for (int job = 0; job < JOBS; job++) {
        js_text_printf(&jobs, "J%d,1,M,%d\n", job, 1 + job % 7);
    }
    write_file("jobs.csv", jobs.data);
    js_policy policy = policy_of("-PT", "-WQT");
    js_workload workload = {0};
    js_bench_instances instances;
    js_variants variants;
    MUST(js_workload_add_instance(&workload, "jobs.csv", NULL, &failure) &&
         js_workload_read_files(&workload, &(js_read_options){0}, &failure) &&
         js_bench_instances_open(&instances, &workload, 1, &failure) &&
         js_variants_create(&variants, &policy, 1, 1, NULL, &failure));
    js_recording recordings[] = {{.stride = 1, .most = SIZE_MAX, .most_bytes = MOST_BYTES},
                                 {.stride = 1}};
    js_policy_code code = js_variants_policy(&variants, JS_VARIANT_INTERP, 0);
    js_replay_times replay = {0};
    MUST(js_bench_instances_record(&instances, &code, recordings, &failure) &&
         js_replay(recordings, &variants, 0, &replay, &failure));
    cr_expect_leq(recordings->bytes, MOST_BYTES);
    cr_expect_gt(recordings->stride, 1);
    cr_expect_eq(recordings->count,
                 (recordings->decisions + recordings->stride - 1) / recordings->stride);
    js_recording_destroy(recordings);
    js_variants_destroy(&variants);
    js_bench_instances_close(&instances);
    js_workload_destroy(&workload);
    js_policy_destroy(&policy);
    js_text_destroy(&jobs);
}

/* No load on the machine can make this fail. */
Test(bench, a_stopwatch_does_not_count_time_off_the_processor) {
    js_stopwatch watch = js_stopwatch_start();
    usleep(200000);
    cr_expect_lt(js_stopwatch_seconds(watch), 0.1);
    cr_expect(js_stopwatch_was_interrupted(&watch));
}

static bool has_figure(const cJSON *figures, const char *const wanted[3]) {
    for (const cJSON *figure = figures->child; figure; figure = figure->next) {
        if (strstr(cJSON_GetObjectItem(figure, "table")->valuestring, wanted[0]) &&
            strcmp(cJSON_GetObjectItem(figure, "row")->valuestring, wanted[1]) == 0 &&
            strcmp(cJSON_GetObjectItem(figure, "measure")->valuestring, wanted[2]) == 0) {
            return cJSON_GetObjectItem(figure, "median")->valuedouble > 0;
        }
    }
    return false;
}

Test(bench, every_part_reports_its_figures) {
    write_file("shop.json", "{\"machines\": 4, \"candidates\": 2, \"warmup_jobs\": 0, "
                            "\"measured_jobs\": 20, \"utilisation\": 0.5}");
    cJSON *json = cJSON_Parse(SUCCEEDS("bench", "--scenarios", "shop.json", "--repeats", "1",
                                       "--threads", "3", "--cc", "cc", "--format", "json", "--only",
                                       "training", "--only", "code", "--only", "evaluation",
                                       "--only", "threads", "--only", "sizes", "--only", "scaling")
                                  ->out);
    MUST(json);
    static const char *const wanted[][3] = {
        {"training", "jit", "% compiling"},
        {"compiling", "jit, quick", "us a rule"},
        {"the decision alone", "jit, optimised", "this/ahead"},
        {"the decision alone", "jit, vector", "this/ahead"},
        {"simulation", "interpreter", "ns an operation"},
        {"whole evaluation", "jit, 1 replication", "interpreter/this"},
        {"threads", "3", "one/this"},
        {"by size", "127 nodes, queue of 32", "interpreter/optimised"},
        {"pays back", "7 nodes, queue of 2", "quick us a rule"},
        {"compiling included, by size", "31 nodes, 10-m-U-4-90-1", "mean queue"},
        {"2PT+WINQ+NPT", "10 x machines", "this/first"},
        {"memory", "this benchmark", "peak MB"},
    };
    for (size_t i = 0; i < JS_COUNT(wanted); i++) {
        cr_expect(has_figure(cJSON_GetObjectItem(json, "figures"), wanted[i]), "%s: %s",
                  wanted[i][0], wanted[i][2]);
    }
    cJSON_Delete(json);
}

Test(bench, the_real_shop_is_compared_with_the_papers_with_larger_ones_and_with_its_copies) {
    write_file("front.json",
               "{\"policies\": [{\"id\": \"p1\", \"jsr\": \"-PT\", \"mar\": \"-WAT\", "
               "\"objectives\": {\"f_mean\": 1}}]}");
    cJSON *json =
        cJSON_Parse(SUCCEEDS("bench", "--only", "shop", "--only", "copies", "--only", "rollouts",
                             "--front", "front.json", "--repeats", "1", "--format", "json")
                        ->out);
    MUST(json);
    static const char *const wanted[][3] = {
        {"a real shop", "machining", "this/first"},
        {"a real shop", "machining", "interpreter/jit"},
        {"by size", "10 x times off", "this/first"},
        {"300 operations", "machining: copy", "this/whole"},
        {"300 operations", "pulling: copy in a drawn future", "this/whole"},
        {"rollouts on 32 futures", "dfjss-85", "this/simulated"},
        {"rollouts on 32 futures", "pulling", "interpreter/jit"},
#ifndef __SANITIZE_ADDRESS__ /* its heap is not the one that the C library counts */
        {"memory for a copy", "machining, after 30000 jobs", "kB"},
#endif
    };
    for (size_t i = 0; i < JS_COUNT(wanted); i++) {
        cr_expect(has_figure(cJSON_GetObjectItem(json, "figures"), wanted[i]), "%s: %s",
                  wanted[i][1], wanted[i][2]);
    }
    cJSON_Delete(json);
}

Test(bench, queues_and_centres_compare_large_with_small) {
    cJSON *json = cJSON_Parse(SUCCEEDS("bench", "--only", "queues", "--only", "centres", "--jsr",
                                       "SPT", "--mar", "WQT", "--repeats", "1", "--format", "json")
                                  ->out);
    MUST(json);
    static const char *const wanted[][3] = {
        {"two-step jobs", "a backlog", "mean queue"},
        {"two-step jobs", "a backlog", "interpreter/jit"},
        {"work centres", "40 like machines in each", "this/first"}};
    for (size_t i = 0; i < JS_COUNT(wanted); i++) {
        cr_expect(has_figure(cJSON_GetObjectItem(json, "figures"), wanted[i]), "%s", wanted[i][2]);
    }
    cJSON_Delete(json);
}

Test(bench, plan_compares_order_books_with_and_without_constraints) {
    HAS_TEXT(SUCCEEDS("bench", "--only", "plan", "--repeats", "1")->out, "this/without");
}

Test(bench, growth_compares_two_sizes_of_each_case) {
    cJSON *json = cJSON_Parse(
        SUCCEEDS("bench", "--only", "growth", "--repeats", "1", "--format", "json")->out);
    MUST(json);
    static const char *const rows[] = {
        "reading a part of N assemblies", "simulating N jobs with N/10 operators",
        "simulating a batch of N jobs", "dispatching a chain of N assemblies",
        "saving and restoring that chain"};
    for (size_t i = 0; i < JS_COUNT(rows); i++) {
        cr_expect(has_figure(cJSON_GetObjectItem(json, "figures"),
                             (const char *const[]){"ten times", rows[i], "10 N/N"}),
                  "%s", rows[i]);
    }
    cJSON_Delete(json);
}

Test(bench, it_takes_a_pulling_formula_on_a_file_with_a_shop_and_says_what_it_leaves_out) {
    const char *scenario = PROJECT_DIR "/examples/fabrication/scenario.json";
    const char *shop = PROJECT_DIR "/examples/fabrication/shop.json";
    write_file("jobs.csv", SUCCEEDS("generate", scenario, "--jobs", "40")->out);
    const outcome *run = SUCCEEDS(
        "bench", "--instance", "jobs.csv", "--shop", shop, "--jsr-formula", "RND - PT - WINQ",
        "--mar", "EFT", "--routing", "pull", "--repeats", "1", "--cc", "cc", "--format", "json",
        "--only", "code", "--only", "evaluation", "--only", "threads", "--only", "dispatch");
    HAS_TEXT(run->err, "note: these parts do not use your workload: dispatch\n");
    HAS_TEXT(run->err, "note: 'threads' is left out: one policy on one instance");
    cJSON *json = cJSON_Parse(run->out);
    MUST(json);
    static const char *const wanted[][3] = {
        {"the decision alone", "jit, optimised", "this/ahead"},
        {"simulation", "jit, vector", "ns an operation"},
        {"whole evaluation", "jit, 1 replication", "% compiling"},
        {"dispatcher", "exported .so", "mean ns"},
    };
    for (size_t i = 0; i < JS_COUNT(wanted); i++) {
        cr_expect(has_figure(cJSON_GetObjectItem(json, "figures"), wanted[i]), "%s", wanted[i][0]);
    }
    cr_expect_null(strstr(run->out, "10 replications"), "this file has only one");
    cJSON_Delete(json);
}

Test(bench, it_takes_an_export_with_replications_and_rollouts) {
    SUCCEEDS("export", "--jsr", "SPT", "--mar", "WQT", "--out", "policy.so");
    const outcome *run =
        SUCCEEDS("bench", "policy.so", "--scenarios", "5-m-U-2-80-3", "--warmup-jobs", "0",
                 "--measured-jobs", "10", "--replications", "3", "--rollouts", "2", "--repeats",
                 "1", "--threads", "2", "--only", "evaluation", "--only", "threads", "--only",
                 "code", "--cc", "cc");
    HAS_TEXT(run->out, "interp, 3 replications");
    HAS_TEXT(run->out, "threads, on 3 replications");
    HAS_TEXT(run->err, "an export is timed by its formulas");
    HAS_TEXT(run->err, "these parts do not use your rollouts: code\n");
}

static void *spin(void *stops) {
    while (!atomic_load((atomic_bool *)stops)) {
    }
    return NULL;
}

/* The program inherits the one core. More load only makes the warning surer. */
Test(bench, it_warns_when_another_program_shares_its_core) {
    const char *jobs = PROJECT_DIR "/examples/jobs.csv";
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    atomic_bool stops = false;
    pthread_t spinners[2];
    MUST(sched_setaffinity(0, sizeof one, &one) == 0);
    for (size_t i = 0; i < JS_COUNT(spinners); i++) {
        MUST(pthread_create(&spinners[i], NULL, spin, &stops) == 0);
    }
    const outcome *run = SUCCEEDS("bench", "--only", "evaluation", "--repeats", "1", "--quiet",
                                  "--cc", "cc", "--jsr", "SPT", "--mar", "WQT", "--instance", jobs);
    atomic_store(&stops, true);
    for (size_t i = 0; i < JS_COUNT(spinners); i++) {
        pthread_join(spinners[i], NULL);
    }
    HAS_TEXT(run->err, "warning: the machine is busy");
    HAS_TEXT(run->err, "% for 'evaluation'");
}

Test(bench, bad_usage_is_refused) {
    REJECTS("--only must be one of training, code,", "bench", "--only", "all");
    REJECTS("--cc: cannot run 'no-such-compiler --version'", "bench", "--cc", "no-such-compiler");
    REJECTS("runs both engines", "bench", "--engine", "jit");
    REJECTS("the policy needs its", "bench", "--jsr", "SPT");
}
