/* Scores against the releases, on every path through the generator and the event loops. */
#include "eval/replication.h"
#include "front/front_file.h"
#include "problem/workload/scenario_list.h"
#include "support/program.h"

#include <stdio.h>
#include <unistd.h>

TestSuite(released, .init = enter_scratch_folder, .fini = leave_scratch_folder);

#define RELEASED PROJECT_DIR "/tests/data/released/"

static const char policies[] = RELEASED "policies.json";
static const struct {
    const char *scenario;
    const char *scores;
} shops[] = {
    {RELEASED "hours.json", RELEASED "hours.csv"},
    {RELEASED "classic.json", RELEASED "classic.csv"},
    {RELEASED "ties.json", RELEASED "ties.csv"},
    {PROJECT_DIR "/bench/machining.json", RELEASED "machining.csv"},
};

Test(released, both_engines_give_the_released_scores) {
    for (size_t i = 0; i < 2 * JS_COUNT(shops); i++) {
        char *expected = read_file(shops[i / 2].scores);
        const outcome *run =
            SUCCEEDS("evaluate", "--scenarios", shops[i / 2].scenario, "--front", policies,
                     "--objectives", "wt_mean,t_max,f_mean", "--replications", "2", "--format",
                     "csv", "--engine", i % 2 ? "jit" : "interp");
        cr_expect_str_eq(run->out, expected);
        free(expected);
    }
}

/* Each line names a file, and then gives the command that printed it. */
static void check_command(char *line, const char *engine) {
    const char *words[32] = {0};
    char path[512];
    snprintf(path, sizeof path, RELEASED "0.2.0/%s", strsep(&line, " "));
    size_t count = 0;
    while (line) {
        words[count++] = strsep(&line, " ");
    }
    const char *const more[] = {"--format", "csv", "--quiet", "--engine", engine};
    memcpy((void *)(words + count), (const void *)more, sizeof more);
    char *expected = read_file(path);
    cr_expect_str_eq(check_success(path, 1, run_program(NULL, words))->out, expected, "%s", path);
    free(expected);
}

Test(released, and_those_of_pull_routing_constraints_pick_first_and_replays) {
    REQUIRE(symlink(PROJECT_DIR, "project") == 0, "no link to the project");
    for (size_t i = 0; i < 2; i++) {
        char *commands = read_file(RELEASED "0.2.0/commands.txt");
        cr_expect_gt(count_lines(commands), 10);
        for (char *rest = commands; *rest != '\0';) {
            check_command(strsep(&rest, "\n"), i ? "jit" : "interp");
        }
        free(commands);
    }
}

static void compare_paths(const js_replication *replication, const js_policy_code *code) {
    js_simulation *simulation = js_simulation_create(&failure);
    js_run_result usual;
    js_run_result other;
    MUST(simulation &&
         js_replication_run(replication, simulation, code, NULL, NULL, &usual, &failure));
    js_run run = js_replication_run_of(replication, code);
    run.future.draws = (js_draws){0};
    js_simulation_use_loops(simulation, JS_PORTABLE_LOOPS);
    MUST(js_simulate(simulation, &run, &other, &failure));
    cr_expect(usual.status == JS_RUN_COMPLETE && other.operations == usual.operations);
    js_score scores[] = {js_score_of(&usual.tally), js_score_of(&other.tally)};
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        NEAR(scores[1].values[k], scores[0].values[k], 0);
    }
    js_simulation_destroy(simulation);
}

Test(released, so_does_the_loop_without_avx2_that_draws_actual_times_as_it_goes) {
    js_policy_set front = {0};
    js_policy_code codes[3];
    js_code_cache *cache = js_code_cache_create(JS_ENGINE_INTERP, 1, SIZE_MAX, &failure);
    MUST(cache && js_front_read(&front, policies, &failure) &&
         js_code_cache_load(cache, front.policies, JS_COUNT(codes), 0, codes, &failure));
    for (size_t i = 0; i < JS_COUNT(shops); i++) {
        js_workload workload = {0};
        MUST(js_workload_add_scenarios(&workload, shops[i].scenario, &failure));
        js_replication replication = {.source = workload.sources, .seed = 1};
        MUST(js_replication_open(&replication, &failure));
        for (size_t k = 0; k < JS_COUNT(codes); k++) {
            compare_paths(&replication, &codes[k]);
        }
        js_replication_close(&replication);
        js_workload_destroy(&workload);
    }
    js_code_cache_destroy(cache);
    js_policy_set_destroy(&front);
}
