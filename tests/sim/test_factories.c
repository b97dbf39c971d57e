/* Long queues, work centres, many operators and large batches, against the general path, which
 * keeps rows, copies of queues and one choice at a time. */
#include "problem/scenario/generate.h"
#include "problem/workload/scenario_list.h"
#include "sim/decision/ranking.h"
#include "support/check.h"
#include "support/formulas.h"
#include "support/simulations.h"

typedef struct {
    size_t most_in_a_group;
    size_t jobs;
    bool is_backlog;
    bool has_operators;
    bool has_batches;
} shape;

static bool chance(js_random *random, size_t one_in) {
    return js_random_below(random, one_in) == 0;
}

static void maybe(js_text *text, js_random *random, size_t one_in, const char *key) {
    if (chance(random, one_in)) {
        js_text_printf(text, ", %s", key);
    }
}

static void write_shop(js_text *text, shape s, js_random *random) {
    js_text_add(text, "\"shop\": {\"groups\": {");
    for (size_t group = 0; group < 3; group++) {
        js_text_printf(text, "%s\"G%zu\": %zu", group > 0 ? ", " : "", group,
                       1 + (group == 0) + js_random_below(random, s.most_in_a_group));
    }
    js_text_add(text, "}");
    maybe(text, random, 3, "\"setups\": [{\"time\": 4}]");
    maybe(text, random, 3, "\"transport\": [{\"time\": 3}]");
    maybe(text, random, 3,
          "\"time_unit\": \"minutes\", \"start\": \"2026-03-02 06:00\", "
          "\"shifts\": [{\"from\": \"06:00\", \"to\": \"09:10\"}, {\"machines\": \"G0 1\", "
          "\"from\": \"09:00\", \"to\": \"12:00\"}]");
    maybe(text, random, 3,
          "\"breakdowns\": [{\"uptime\": {\"distribution\": \"exponential\", \"mean\": 200}, "
          "\"repair\": 45}]");
    maybe(text, random, 3,
          "\"actual_time_factor\": {\"distribution\": \"lognormal\", \"mean\": 1, \"sd\": 0.3}");
    if (s.has_operators) {
        js_text_printf(text,
                       ", \"resources\": {\"Operator\": %zu, \"Jig\": 9, \"Setter\": [\"A\", "
                       "\"B\"], \"Tester\": [\"B\", \"C\"]}"
                       ", \"needs\": [{\"machines\": [\"G0\", \"G1\"], \"needs\": \"Operator\"}]",
                       2 + js_random_below(random, 25));
    }
    if (s.has_batches) {
        js_text_printf(text, ", \"batches\": [{\"machines\": \"G1\", \"capacity\": %zu}]",
                       20 + js_random_below(random, 100));
    }
    js_text_add(text, "}");
}

static void write_product(js_text *text, shape s, size_t product, js_random *random) {
    static const char *const times[] = {
        "7", "{\"distribution\": \"uniform_int\", \"min\": 1, \"max\": 13}",
        "{\"distribution\": \"exponential\", \"mean\": 7}"};
    js_text_printf(text, "{\"family\": \"F%zu\", ", product % 2);
    if (s.has_batches) {
        js_text_printf(text, "\"batch_size\": %zu.%zu, ", js_random_below(random, 3),
                       1 + js_random_below(random, 9));
    }
    js_text_add(text, "\"route\": [");
    size_t stride = chance(random, 8) ? 0 : 1;
    for (size_t step = 0; step < 3; step++) {
        js_text_printf(text, "%s{\"machines\": \"G%zu\", \"time\": %s", step > 0 ? ", " : "",
                       (product + step * stride) % 3,
                       times[js_random_below(random, 2 + chance(random, 3))]);
        if (s.has_operators) {
            maybe(text, random, 4,
                  chance(random, 3) ? "\"needs\": \"Setter+Tester\"" : "\"needs\": \"Jig\"");
        }
        if (s.has_batches) {
            maybe(text, random, 3, "\"wait_after\": 5");
        }
        js_text_add(text, "}");
    }
    js_text_add(text, "]}");
}

static void write_scenario(js_text *text, shape s, js_random *random) {
    js_text_printf(text, "{\"finite\": true, \"warmup_jobs\": 0, \"measured_jobs\": %zu, %s",
                   s.jobs, s.is_backlog ? "\"arrival_gap\": 1e-6" : "\"utilisation\": 0.9");
    if (!s.has_operators && !s.has_batches && s.is_backlog && chance(random, 3)) {
        js_text_printf(text, ", \"operations\": 2, \"machines\": %zu, \"candidates\": %zu}",
                       8 + js_random_below(random, 3), 1 + js_random_below(random, 8));
        return;
    }
    maybe(text, random, 4, "\"urgent\": {\"share\": 0.3}");
    maybe(text, random, 4, "\"cancellations\": {\"share\": 0.1, \"after\": 20}");
    js_text_add(text, ", ");
    write_shop(text, s, random);
    js_text_add(text, ", \"products\": [");
    for (size_t product = 0; product < 3; product++) {
        js_text_add(text, product > 0 ? ", " : "");
        write_product(text, s, product, random);
    }
    js_text_add(text, "]}");
}

/* Among like machines, the last two can tell only by the rounding of their totals. */
static test_policy draw_policy(js_random *random, bool pulls) {
    static const char *const jsrs[] = {"-PT",
                                       "TIS - PT / W * WINQ",
                                       "W",
                                       "-ST - LWQ",
                                       "XPT - OSLACK - TOFF * AST - OTDD / 3",
                                       "W / PT * exp(-TOD / APT)"};
    static const char *const mars[] = {"-WFT - WST + WQS", "WD - WQT", "WBF", "-WRL", "WQD - WRD"};
    js_policy policy = policy_of(jsrs[js_random_below(random, JS_COUNT(jsrs))],
                                 mars[js_random_below(random, JS_COUNT(mars))]);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (chance(random, 3)) {
            js_rule_destroy(&policy.rules[kind]);
            policy.rules[kind] = random_rule(random, kind, 3, true);
        }
    }
    policy.routing = pulls || chance(random, 3) ? JS_PULL : JS_PUSH;
    return load_policy(policy);
}

/* Runs that took the short cuts. */
typedef struct {
    size_t with_centres;
    size_t with_fewer_rows;
} coverage;

static void compare_loops(const js_instance *instance, const test_policy *policy,
                          const char *scenario, coverage *seen) {
    js_placement *schedules[JS_NO_FAST_LOOPS + 1];
    js_run_result results[JS_NO_FAST_LOOPS + 1];
    for (js_loops loops = 0; loops <= JS_NO_FAST_LOOPS; loops++) {
        js_simulation *s = new_simulation(loops);
        schedules[loops] = calloc(instance->operation_count, sizeof(js_placement));
        js_run run = run_of(instance, policy, schedules[loops]);
        MUST(js_simulate(s, &run, &results[loops], &failure));
        seen->with_centres += loops == JS_FASTEST_LOOPS && js_simulation_state(s)->memberships;
        js_simulation_destroy(s);
    }
    seen->with_fewer_rows += results[JS_FASTEST_LOOPS].rows < results[JS_NO_FAST_LOOPS].rows;
    for (js_loops loops = 0; loops < JS_NO_FAST_LOOPS; loops++) {
        bool same = same_result(results[loops], results[JS_NO_FAST_LOOPS]);
        for (size_t i = 0; i < instance->operation_count; i++) {
            const js_placement *own = &schedules[loops][i];
            const js_placement *general = &schedules[JS_NO_FAST_LOOPS][i];
            same &= own->machine == general->machine &&
                    js_double_bits(own->start) == js_double_bits(general->start);
        }
        REQUIRE(same, "loops %d differ in %s", (int)loops, scenario);
        free(schedules[loops]);
    }
    free(schedules[JS_NO_FAST_LOOPS]);
}

static size_t contests_overruled;

/* As a rollout does: it takes another option than the rule's, and lets the rule decide from there.
 */
static js_run_result overrule_first_contest(const js_run *run, js_loops loops) {
    js_simulation *s = new_simulation(loops);
    MUST(js_simulation_begin(s, run, &failure) && js_simulation_advance(s, &failure));
    const js_decision_point *point = NULL;
    while ((point = js_simulation_decision(s)) &&
           !(js_is_contest(point) && point->count >= JS_MANY_ROWS)) {
        MUST(js_simulation_apply(s, point->advice, &failure) && js_simulation_advance(s, &failure));
    }
    contests_overruled += point != NULL;
    MUST((!point || js_simulation_apply(s, (point->advice + 1) % point->count, &failure)) &&
         js_simulation_run(s, INFINITY, &failure));
    js_run_result result = js_simulation_result(s);
    js_simulation_destroy(s);
    return result;
}

static coverage compare_in_shops(shape s, size_t shops, uint64_t seed) {
    js_random random = {seed};
    coverage seen = {0};
    for (size_t shop = 0; shop < shops; shop++) {
        js_text text = {0};
        js_workload workload = {0};
        write_scenario(&text, s, &random);
        MUST(js_workload_add_scenario_text(&workload, "random", text.data, &failure));
        js_instance *instance = js_generate(&workload.sources->scenario, shop, s.jobs, &failure);
        MUST(instance);
        for (size_t i = 0; i < 4; i++) {
            test_policy policy = draw_policy(&random, !s.is_backlog);
            compare_loops(instance, &policy, text.data, &seen);
            js_run run = run_of(instance, &policy, NULL);
            REQUIRE(!s.has_operators || same_result(overrule_first_contest(&run, JS_FASTEST_LOOPS),
                                                    overrule_first_contest(&run, JS_NO_FAST_LOOPS)),
                    "after overruling in %s", text.data);
            js_code_cache_destroy(policy.cache);
        }
        js_instance_destroy(instance);
        js_workload_destroy(&workload);
        js_text_destroy(&text);
    }
    return seen;
}

Test(factories, long_queues_as_columns_change_no_bit) {
    cr_expect_gt(compare_in_shops((shape){4, 300, .is_backlog = true}, 40, 1).with_fewer_rows, 120);
    cr_expect_gt(compare_in_shops((shape){8, 600, .is_backlog = true}, 8, 2).with_fewer_rows, 20);
}

Test(factories, one_queue_for_a_work_centre_changes_no_bit) {
    cr_expect_gt(compare_in_shops((shape){6, .jobs = 200}, 80, 3).with_centres, 200);
    cr_expect_gt(compare_in_shops((shape){100, .jobs = 400}, 12, 4).with_centres, 25);
}

Test(factories, ranking_a_large_contest_changes_no_bit) {
    shape s = {30, 150, .is_backlog = true, .has_operators = true};
    cr_expect_gt(compare_in_shops(s, 30, 5).with_fewer_rows, 30);
    cr_expect_gt(contests_overruled, 40);
}

Test(factories, ranking_a_large_batch_changes_no_bit) {
    shape s = {2, 250, .is_backlog = true, .has_batches = true};
    cr_expect_gt(compare_in_shops(s, 30, 6).with_fewer_rows, 90);
    s.has_operators = true;
    cr_expect_gt(compare_in_shops(s, 10, 7).with_fewer_rows, 30);
}
