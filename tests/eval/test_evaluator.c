#include "eval/evaluator.h"
#include "front/policy_set.h"
#include "jit/jit.h"
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"
#include "support/check.h"
#include "support/formulas.h"
#include "support/literal_shop.h"

#include <math.h>
#include <stdio.h>

enum { WT_MEAN, T_MAX, F_MEAN, T_MEAN, TARDY_SHARE, F_MAX, WF_MEAN, MAKESPAN };

static js_workload workload_of(const char *choice, js_run_limits limits) {
    js_workload workload = {0};
    MUST(js_workload_add_scenarios(&workload, choice, &failure) &&
         js_workload_override_limits(&workload, &limits, &failure));
    return workload;
}

static js_evaluator *evaluator_of(const js_workload *workload, js_engine engine, size_t threads) {
    js_evaluator *evaluator = js_evaluator_create(
        workload, (js_evaluator_settings){.engine = engine, .threads = threads, .seed = 1},
        &failure);
    MUST(evaluator);
    return evaluator;
}

static void score_all(js_evaluator *evaluator, const js_policy *policies, size_t count,
                      size_t replications, js_score *scores) {
    js_evaluation evaluation = {
        .policies = policies, .count = count, .replications = replications, .scores = scores};
    MUST(js_evaluate(evaluator, &evaluation, &failure));
}

/* Destroys the workload and the policy. */
static js_score score_once(js_workload workload, js_policy policy, size_t replications) {
    js_evaluator *evaluator = evaluator_of(&workload, JS_ENGINE_JIT, 2);
    js_score score;
    score_all(evaluator, &policy, 1, replications, &score);
    js_evaluator_destroy(evaluator);
    js_policy_destroy(&policy);
    js_workload_destroy(&workload);
    return score;
}

static void require_same_score(js_score a, js_score b, size_t policy) {
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        REQUIRE(a.values[k] == b.values[k], "policy %zu: %.17g against %.17g", policy, a.values[k],
                b.values[k]);
    }
}

/* From an independent simulator, over 10 replications of the training scenarios. That leaves them
 * a sampling error of about 5 % in wt_mean and t_max, so we take 300 to add little of our own.
 * The interpreter is held to the JIT's very bits, for which a few replications are enough. */
Test(evaluator, reproduces_the_values_of_an_independent_simulator) {
    static const char *const jsrs[] = {"-PT", "-(2*PT+WINQ+NPT)", "W/PT", "-TDD", "-TOD", "TIQ"};
    static const char *const mars[] = {"-WQT", "WQS-WPT*(WPT+WQT)^2"};
    static const double expected[12][3] = {{329, 6571, 664}, {293, 5669, 578}, {284, 3949, 651},
                                           {254, 3382, 568}, {223, 8325, 693}, {197, 7364, 606},
                                           {508, 1089, 809}, {477, 907, 725},  {438, 781, 780},
                                           {408, 678, 691},  {625, 1789, 868}, {582, 1556, 775}};
    js_policy policies[12] = {0};
    js_score scores[12];
    for (size_t i = 0; i < 12; i++) {
        policies[i] = policy_of(jsrs[i / 2], mars[i % 2]);
    }
    js_workload workload = workload_of("training", JS_NO_LIMIT_OVERRIDES);
    js_evaluator *evaluator = evaluator_of(&workload, JS_ENGINE_JIT, 2);
    js_evaluator *interpreter = evaluator_of(&workload, JS_ENGINE_INTERP, 2);
    js_score compiled[12];
    js_score interpreted[12];
    score_all(interpreter, policies, 12, 5, interpreted);
    score_all(evaluator, policies, 12, 5, compiled);
    score_all(evaluator, policies, 12, 300, scores);
    js_evaluator_destroy(interpreter);
    for (size_t i = 0; i < 12; i++) {
        require_same_score(compiled[i], interpreted[i], i);
        for (size_t k = 0; k < 3; k++) {
            cr_expect_leq(fabs(scores[i].values[k] / expected[i][k] - 1), k == F_MEAN ? 0.03 : 0.1,
                          "%s with %s: %s is %g, not %g", jsrs[i / 2], mars[i % 2],
                          js_objectives[k].name, scores[i].values[k], expected[i][k]);
        }
        js_policy_destroy(&policies[i]);
    }
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&workload);
}

/* Mean flow time = E[S] + U E[S^2] / (2 E[S] (1 - U)). */
Test(queueing_theory, one_machine_matches_pollaczek_khinchine) {
    static const struct {
        js_distribution time;
        double mean, second_moment;
    } cases[] = {{{.kind = JS_UNIFORM_INT, .parameters = {1, 99}}, 50, 9950.0 / 3},
                 {{.kind = JS_EXPONENTIAL, .parameters = {0.01, 0}}, 0.01, 0.0002},
                 {{.kind = JS_CONSTANT, .parameters = {10, 0}}, 10, 100}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_workload workload = workload_of("1-m-U-2-70-1", (js_run_limits){1000, 100000, 10000, 0});
        workload.sources[0].scenario.processing_time = cases[i].time;
        double expected = cases[i].mean + 0.7 * cases[i].second_moment / (2 * cases[i].mean * 0.3);
        double flow = score_once(workload, named_policy("FCFS", "WQT"), 20).values[F_MEAN];
        cr_expect_lt(fabs(flow / expected - 1), 0.015, "%g, not %g", flow, expected);
    }
}

Test(evaluator, measures_only_the_jobs_after_the_warm_up_while_more_arrive) {
    js_workload workload = workload_of("3-m-U-2-90-1", (js_run_limits){20, 30, 0, 0});
    js_policy policy = named_policy("SPT", "WQT");
    const js_scenario *scenario = &workload.sources[0].scenario;
    js_instance *instance = js_generate(scenario, js_job_stream_id(scenario, 1, 0), 300, &failure);
    MUST(instance);
    js_placement *schedule = literal_schedule(instance, &policy);
    double expected[JS_OBJECTIVE_COUNT] = {0};
    for (size_t job = 20; job < 50; job++) {
        size_t last = instance->jobs[job + 1].first_operation - 1;
        const js_operation *operation = &instance->operations[last];
        double tardiness = fmax(0, schedule[last].end - operation->due);
        expected[WT_MEAN] += operation->weight * tardiness / 30;
        expected[T_MAX] = fmax(expected[T_MAX], tardiness);
        double flow = schedule[last].end - operation->release;
        expected[F_MEAN] += flow / 30;
        expected[T_MEAN] += tardiness / 30;
        expected[TARDY_SHARE] += schedule[last].end > operation->due ? 1.0 / 30 : 0;
        expected[F_MAX] = fmax(expected[F_MAX], flow);
        expected[WF_MEAN] += operation->weight * flow / 30;
        expected[MAKESPAN] = fmax(expected[MAKESPAN], schedule[last].end);
    }
    js_score score = score_once(workload, policy, 1);
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        bool is_none = k == js_objective_find("setup_total"); /* the paper's shop has no set-ups */
        cr_expect((expected[k] > 0) != is_none && fabs(score.values[k] - expected[k]) < 1e-9);
    }
    free(schedule);
    js_instance_destroy(instance);
}

static bool stable(const char *scenario, js_run_limits limits, const char *jsr, const char *mar) {
    js_score score = score_once(workload_of(scenario, limits), policy_of(jsr, mar), 1);
    return js_score_is_stable(&score);
}

Test(evaluator, overloading_the_shop_is_unstable) {
    cr_expect(stable("10-m-U-4-90-3", JS_NO_LIMIT_OVERRIDES, "TIQ", "-WQT"));
    cr_expect_not(stable("10-m-U-4-90-3", JS_NO_LIMIT_OVERRIDES, "TIQ", "WPT"));
    cr_expect(stable("10-m-U-4-90-3", (js_run_limits){500, 2500, 100000, 0}, "TIQ", "WPT"));
    cr_expect_not(stable("10-m-U-4-90-3", (js_run_limits){500, 2500, 15, 0}, "TIQ", "-WQT"));
}

/* At twice the load, first come first served needs about 600 arrivals to finish 300 jobs, which
 * is more than a replication starts with; last come first served never gets back to them. */
Test(evaluator, starving_a_job_is_unstable_but_a_slow_finish_is_not) {
    cr_expect(stable("1-m-U-4-200-1", (js_run_limits){0, 300, 100000, 0}, "TIQ", "0"));
    cr_expect_not(stable("1-m-U-4-200-1", (js_run_limits){0, 300, 100000, 450}, "TIQ", "0"));
    cr_expect_not(stable("1-m-U-4-200-1", (js_run_limits){0, 300, 100000, 0}, "-TIQ", "0"));
}

/* The two sources have the same jobs, and need more of them than a replication starts with. */
Test(evaluator, a_longer_instance_serves_later_policies_of_its_own_replication) {
    js_workload workload = workload_of("1-m-U-4-200-1", (js_run_limits){0, 300, 100000, 0});
    js_scenario stricter = workload.sources[0].scenario;
    stricter.limits.max_arrivals = 450;
    MUST(js_workload_add_scenario(&workload, &stricter, &failure));
    js_evaluator *evaluator = evaluator_of(&workload, JS_ENGINE_INTERP, 1);
    js_policy policies[] = {policy_of("TIQ", "0"), policy_of("TIS", "0")};
    js_score means[2];
    js_score by_source[4];
    js_evaluation evaluation = {.policies = policies,
                                .count = 2,
                                .replications = 1,
                                .scores = means,
                                .source_scores = by_source};
    MUST(js_evaluate(evaluator, &evaluation, &failure));
    cr_expect(js_score_is_stable(&by_source[0]) && !js_score_is_stable(&by_source[1]));
    require_same_score(by_source[0], by_source[2], 1); /* on one machine, TIS is TIQ */
    js_policy_destroy(&policies[0]);
    js_policy_destroy(&policies[1]);
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&workload);
}

Test(evaluator, a_score_owes_nothing_to_engine_threads_company_or_caches) {
    enum { RULES = 12, POLICIES = 60 };
    js_random random = {9};
    js_policy pool[RULES] = {0};
    js_policy policies[POLICIES] = {0};
    for (size_t i = 0; i < RULES; i++) {
        pool[i].rules[JS_JSR] = random_rule(&random, JS_JSR, 3, true);
        pool[i].rules[JS_MAR] =
            i < 3 ? rule_of(JS_MAR, "-WQT") : random_rule(&random, JS_MAR, 3, false);
    }
    js_workload workload = workload_of("training", (js_run_limits){20, 200, 90, 0});
    js_evaluator *shared = evaluator_of(&workload, JS_ENGINE_JIT, 4);
    size_t unstable = 0;
    for (size_t round = 0; round < 3; round++) {
        for (size_t i = 0; i < POLICIES; i++) {
            policies[i].rules[JS_JSR] = pool[js_random_below(&random, RULES)].rules[JS_JSR];
            policies[i].rules[JS_MAR] = pool[js_random_below(&random, RULES)].rules[JS_MAR];
        }
        js_score together[POLICIES];
        score_all(shared, policies, POLICIES, 2, together);
        for (size_t i = 0; i < POLICIES; i++) {
            js_evaluator *fresh = evaluator_of(&workload, JS_ENGINE_INTERP, 1);
            js_score alone;
            js_score by_source[8];
            js_evaluation in_full = {.policies = &policies[i],
                                     .count = 1,
                                     .replications = 2,
                                     .scores = &alone,
                                     .source_scores = by_source};
            MUST(js_evaluate(fresh, &in_full, &failure));
            require_same_score(together[i], alone, i);
            unstable += !js_score_is_stable(&alone);
            js_evaluator_destroy(fresh);
        }
    }
    cr_assert(unstable > 20 && unstable < 160, "%zu unstable", unstable);
    js_evaluator_destroy(shared);
    js_workload_destroy(&workload);
    for (size_t i = 0; i < RULES; i++) {
        js_policy_destroy(&pool[i]);
    }
}

static js_score score_from(js_evaluator *evaluator, const js_policy *policy, size_t first,
                           size_t replications, bool keeps) {
    js_score score;
    js_evaluation evaluation = {.policies = policy,
                                .count = 1,
                                .first_replication = first,
                                .replications = replications,
                                .keeps_instances = keeps,
                                .scores = &score};
    MUST(js_evaluate(evaluator, &evaluation, &failure));
    return score;
}

/* Three replications take two batches, and six are too many to keep. The slow rule needs longer
 * instances than a replication starts with. */
Test(evaluator, kept_instances_change_no_score) {
    static const struct {
        size_t first, replications;
        const char *jsr;
    } steps[] = {{0, 1, "-PT"},  {0, 1, "-RPT"}, {0, 1, "TIQ"}, {1, 1, "-TDD"}, {0, 3, "W/PT"},
                 {0, 3, "-TOD"}, {2, 3, "TIS"},  {0, 6, "-OL"}, {0, 1, "W"}};
    js_workload workload = workload_of("training", JS_NO_LIMIT_OVERRIDES);
    js_evaluator *keeper = evaluator_of(&workload, JS_ENGINE_INTERP, 2);
    for (size_t i = 0; i < JS_COUNT(steps); i++) {
        js_policy policy = policy_of(steps[i].jsr, "-WQT");
        js_evaluator *fresh = evaluator_of(&workload, JS_ENGINE_INTERP, 1);
        js_score anew = score_from(fresh, &policy, steps[i].first, steps[i].replications, false);
        cr_expect(js_score_is_stable(&anew), "step %zu", i);
        require_same_score(score_from(keeper, &policy, steps[i].first, steps[i].replications, true),
                           anew, i);
        js_evaluator_destroy(fresh);
        js_policy_destroy(&policy);
    }
    js_evaluator_destroy(keeper);
    js_workload_destroy(&workload);
}

Test(evaluator, does_no_work_twice_and_frees_code_that_is_out_of_use) {
    js_workload workload = workload_of("training", (js_run_limits){0, 50, 0, 0});
    js_policy_set benchmarks = {0};
    MUST(js_policy_set_add_benchmarks(&benchmarks, JS_PAPER_RULES, JS_PUSH, &failure));
    js_evaluator *evaluator = evaluator_of(&workload, JS_ENGINE_JIT, 2);
    for (int repeat = 0; repeat < 2; repeat++) {
        static js_score by_source[320 * 8]; /* so that no policy is dropped early */
        js_evaluation evaluation = {.policies = benchmarks.policies,
                                    .count = 320,
                                    .replications = 1,
                                    .scores = benchmarks.scores,
                                    .source_scores = by_source};
        MUST(js_evaluate(evaluator, &evaluation, &failure));
        js_evaluator_totals totals = js_evaluator_totals_of(evaluator);
        /* Four scenarios have routing, and in the other four the MAR makes no difference. */
        cr_expect_eq(totals.simulations, 4 * 320 + 4 * 32);
        cr_expect_eq(totals.code.rules_compiled, 32 + 10);
    }
    js_policy other = policy_of("PT + OL", "WPT + WQS");
    score_all(evaluator, &other, 1, 1, benchmarks.scores);
    cr_expect_eq(js_evaluator_totals_of(evaluator).code.rules_held, 2);
    cr_expect_eq(js_evaluator_totals_of(evaluator).code.batches_held, 1);
    js_evaluator_destroy(evaluator);
    js_policy_destroy(&other);
    js_policy_set_destroy(&benchmarks);
    js_workload_destroy(&workload);
}

/* Returns the time that compiling took within the runs. */
static double compare_engines_on(const char *scenario) {
    enum { POLICIES = 8 };
    js_policy policies[POLICIES];
    for (size_t i = 0; i < POLICIES; i++) {
        char formula[64];
        snprintf(formula, sizeof formula, "(TIS - %zu * WINQ) / (PT / W) - max(TOD, PT) * SLACK",
                 i + 2);
        policies[i] = policy_of(formula, "-WQT");
    }
    js_workload workload = {0};
    MUST(js_workload_add_scenario_text(&workload, "shop", scenario, &failure));
    js_evaluator *evaluators[] = {evaluator_of(&workload, JS_ENGINE_JIT, 2),
                                  evaluator_of(&workload, JS_ENGINE_INTERP, 1)};
    js_score scores[2][POLICIES];
    score_all(evaluators[0], policies, POLICIES, 8, scores[0]);
    score_all(evaluators[1], policies, POLICIES, 8, scores[1]);
    for (size_t i = 0; i < POLICIES; i++) {
        require_same_score(scores[0][i], scores[1][i], i);
        js_policy_destroy(&policies[i]);
    }
    double seconds = js_evaluator_totals_of(evaluators[0]).code.seconds_in_runs;
    js_evaluator_destroy(evaluators[0]);
    js_evaluator_destroy(evaluators[1]);
    js_workload_destroy(&workload);
    return seconds;
}

Test(evaluator, compiles_for_long_queues_only_when_it_meets_them_and_changes_no_bit) {
    cr_expect_gt(compare_engines_on(
                     "{\"machines\": 2, \"operations\": 2, \"finite\": true, \"warmup_jobs\": 0, "
                     "\"measured_jobs\": 2000, \"arrival_gap\": 0.001}"),
                 0);
    cr_expect_eq(compare_engines_on("{\"machines\": 2, \"operations\": 2, \"utilisation\": 0.6}"),
                 0);
}
