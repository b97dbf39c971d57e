#include "eval/replication.h"
#include "explain/decision_log.h"
#include "explain/simplify.h"
#include "problem/job_file/job_file.h"
#include "problem/workload/scenario_list.h"
#include "rule/terminal.h"
#include "support/csv_table.h"
#include "support/formulas.h"
#include "support/literal_shop.h"
#include "support/program.h"

#include <math.h>

TestSuite(explain, .init = enter_scratch_folder, .fini = leave_scratch_folder);

static js_rule simplified(const js_rule *rule) {
    js_rule simple = {0};
    MUST(js_rule_simplify(&simple, rule, &failure));
    return simple;
}

Test(explain, simplifies_only_what_holds_in_floating_point) {
    static const char *const cases[][2] = {
        {"max(PT, PT) + (W - W)", "PT"},
        {"(PT + W) / (W + PT) * TIS", "TIS"},
        {"min(RPT, PT) - max(TIQ, TIS + W)", "PT - (TIS + W)"},
        {"max(OL, 0.5) + min(WINQ, -2)", "OL + -2"},
        {"0 - (PT - -W)", "-(PT + W)"},
        {"-(PT - W) / (2 - 2)", "1"},
        {"abs(PT * W) + ifpos(OL, NPT, TDD)", "PT * W + NPT"},
        {"(PT + W) * (PT + W) + (PT + W) * (PT + W)", "2 * (PT + W)^2"},
        {"max(max(TDD, PT), SLACK)", "max(TDD, PT)"},
        /* Rounding, a negative value, an overflow, and the quotient 1 for a divisor of 0: */
        {"PT + W - W", "PT + W - W"},
        {"abs(TDD)", "abs(TDD)"},
        {"exp(PT) - exp(PT)", "exp(PT) - exp(PT)"},
        {"exp(PT) / exp(PT)", "exp(PT) / exp(PT)"},
        {"0 / PT", "0 / PT"},
        {"1e+308 * 10 + PT", "1e+308 * 10 + PT"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_rule rule = rule_of(JS_JSR, cases[i][0]);
        js_rule simple = simplified(&rule);
        REQUIRE(strcmp(formula_of(&simple), cases[i][1]) == 0, "%s gave %s", cases[i][0],
                formula_of(&simple));
        js_rule_destroy(&rule);
        js_rule_destroy(&simple);
    }
}

static double draw_time(js_random *random) {
    static const double edges[] = {0, 0, 1, 2, 0.1, 5e-324, 1e-200, 1e15};
    size_t pick = js_random_below(random, 2 * JS_COUNT(edges));
    return pick < JS_COUNT(edges) ? edges[pick] : 100 * js_random_unit(random);
}

/* Any values that a shop could have, from the definitions in docs/reference/rules.md. */
static void check_same_priority(const js_rule *rule, const js_rule *simple, js_random *random) {
    double t[18];
    for (size_t i = 0; i < JS_COUNT(t); i++) {
        t[i] = draw_time(random);
    }
    double remaining = t[0] + (t[1] + t[2]);
    const named_value terminals[] = {{"PT", t[0]},
                                     {"NPT", t[1]},
                                     {"RPT", remaining},
                                     {"TIQ", t[3]},
                                     {"TIS", t[3] + t[4]},
                                     {"TDD", t[5] - t[6]},
                                     {"SLACK", t[5] - t[6] - remaining},
                                     {"TOD", t[4] - t[6]},
                                     {"W", t[7]},
                                     {"WINQ", t[8]},
                                     {"APT", t[9]},
                                     {"ST", t[10]},
                                     {"AST", t[11]},
                                     {"NTT", t[12]},
                                     {"OSLACK", t[13] - t[6]},
                                     {"OTDD", t[14] - t[6]},
                                     {"XPT", t[15]},
                                     {"TOFF", t[16]},
                                     {"FWQ", t[0] + t[17]},
                                     {"LWQ", t[8] + t[17]},
                                     {"BF", t[0]},
                                     {"WAIT", t[17]},
                                     {"RS", t[8]},
                                     {"NOP", t[1]},
                                     {"SW", t[17]},
                                     {"NIQ", (double)(1 + js_random_below(random, 3))},
                                     {"QPT", t[0] + t[8]},
                                     {"XWINQ", t[8] + t[17]},
                                     {"NOC", (double)(1 + js_random_below(random, 3))},
                                     {"RND", js_random_unit(random)},
                                     {"OL", (double)(1 + js_random_below(random, 3))},
                                     {NULL, 0}};
    REQUIRE(literal_priority(rule, terminals) == literal_priority(simple, terminals), "%s",
            formula_of(rule));
}

/* With few different leaves, equal and ordered subtrees are common. */
static void narrow_leaves(js_rule *rule, js_random *random) {
    js_rule pair[] = {random_rule(random, rule->kind, 1, true),
                      random_rule(random, rule->kind, 1, true)};
    for (size_t at = 0; at < rule->length; at++) {
        if (rule->nodes[at].op == JS_OP_TERMINAL) {
            rule->nodes[at] = pair[js_random_below(random, 2)].nodes[0];
        }
    }
    js_rule_destroy(&pair[0]);
    js_rule_destroy(&pair[1]);
}

Test(explain, a_simplified_rule_gives_the_same_priorities_and_parses_back) {
    js_random random = {11};
    size_t shortened = 0;
    for (size_t i = 0; i < 12000; i++) {
        js_rule rule = random_rule(&random, JS_JSR, 2 + i % 4, true);
        if (i % 3 > 0) {
            narrow_leaves(&rule, &random);
        }
        js_rule simple = simplified(&rule);
        js_rule reread = rule_of(JS_JSR, formula_of(&simple));
        REQUIRE(simple.length <= rule.length && same_rule(&simple, &reread), "%s",
                formula_of(&rule));
        shortened += simple.length < rule.length;
        for (size_t k = 0; simple.length < rule.length && k < 30; k++) {
            check_same_priority(&rule, &simple, &random);
        }
        js_rule_destroy(&rule);
        js_rule_destroy(&simple);
        js_rule_destroy(&reread);
    }
    cr_assert(shortened > 3000, "only %zu were shortened", shortened);
}

Test(explain, a_simplified_policy_gives_the_same_schedule) {
    js_random random = {12};
    js_instance *instance =
        js_instance_read(PROJECT_DIR "/tests/data/schedules/flex-real.csv", NULL, &failure);
    MUST(instance);
    for (size_t i = 0; i < 300; i++) {
        js_policy policy = {.rules = {random_rule(&random, JS_JSR, 5, true),
                                      random_rule(&random, JS_MAR, 5, false)}};
        js_policy simple;
        MUST(js_policy_simplify(&simple, &policy, &failure));
        js_placement *before = product_schedule(instance, &policy, false);
        js_placement *after = product_schedule(instance, &simple, false);
        for (size_t k = 0; k < instance->operation_count; k++) {
            REQUIRE(before[k].start == after[k].start && before[k].machine == after[k].machine,
                    "policy %zu", i);
        }
        free(before);
        free(after);
        js_policy_destroy(&policy);
        js_policy_destroy(&simple);
    }
    js_instance_destroy(instance);
}

/* W/PT is 1, 2, 0.5 and 0.4, so the choices are B of ABCD, A of ACD, and C of CD.
 * With W constant it is SPT: A, A, D. With PT constant it is the largest weight: B, C, C. */
Test(explain, importance_and_agreement_on_a_case_worked_by_hand) {
    write_file("jobs.csv", "job,release,due,weight,operation,machine,processing_time\n"
                           "A,0,9,1,1,M,1\nB,0,9,8,1,M,4\nC,0,9,3,1,M,6\nD,0,9,2,1,M,5\n");
    const char *csv = SUCCEEDS("explain", "--jsr-formula", "W / max(PT, PT)", "--instance",
                               "jobs.csv", "--format", "csv")
                          ->out;
    HAS_TEXT(csv, "jsr,nodes,simplified,3,W / PT\n");
    NEAR(cell_of(csv, "jsr,decisions", "value"), 3, 0);
    NEAR(cell_of(csv, "jsr,importance,W,", "value"), 2.0 / 3, 1e-15);
    NEAR(cell_of(csv, "jsr,importance,PT,", "value"), 1.0 / 3, 1e-15);
    NEAR(cell_of(csv, "jsr,agreement,WSPT,", "value"), 1, 0);
    NEAR(cell_of(csv, "mar,decisions", "value"), 0, 0);
}

Test(explain, a_classic_rule_agrees_with_itself_in_a_long_run) {
    const outcome *run = SUCCEEDS("explain", "--jsr", "2PT+WINQ+NPT", "--mar", "WRL",
                                  "--replications", "1", "--format", "csv");
    NEAR(cell_of(run->out, "jsr,agreement,2PT+WINQ+NPT,", "value"), 1, 0);
    NEAR(cell_of(run->out, "mar,agreement,WRL,", "value"), 1, 0);
    cr_assert(!strstr(run->err, "grow with the clock"));
}

typedef struct {
    js_chooser chooser;
    double from;
    size_t count;
} decision_counter;

static uint32_t count_decision(const void *rows, uint32_t count, double now,
                               const js_shop_view *shop, const void *context) {
    decision_counter *counter = (decision_counter *)context;
    counter->count += now >= counter->from;
    return counter->chooser.choose(rows, count, now, shop, counter->chooser.context);
}

/* Under SPT a long job starves, and outlasts the jobs that are drawn at first. */
Test(explain, a_run_that_starts_again_logs_each_decision_once) {
    write_file("busy.json",
               "{\"machines\": 2, \"operations\": 1, \"utilisation\": 0.99,"
               " \"warmup_jobs\": 300, \"measured_jobs\": 300, \"max_jobs_in_shop\": 5000}");
    js_workload workload = {0};
    MUST(js_workload_add_scenarios(&workload, "busy.json", &failure));
    js_policy policy = named_policy("SPT", "WQT");
    js_explain_settings settings = {&workload, {.seed = 1, .threads = 1}, .replications = 1};
    js_decision_log logs[JS_RULE_KIND_COUNT] = {0};
    size_t unstable = 0;
    MUST(js_log_decisions(logs, &policy, &settings, &unstable, &failure));

    js_replication replication = {.source = workload.sources, .seed = 1};
    js_simulation *simulation = js_simulation_create(&failure);
    js_code_cache *cache = js_code_cache_create(JS_ENGINE_INTERP, 1, SIZE_MAX, &failure);
    js_policy_code code;
    js_run_result result;
    MUST(simulation && cache && js_code_cache_load(cache, &policy, 1, 0, &code, &failure) &&
         js_replication_open(&replication, &failure));
    const js_instance *first = js_replication_instance(&replication);
    MUST(js_replication_run(&replication, simulation, &code, NULL, NULL, &result, &failure));
    cr_assert(js_replication_instance(&replication) != first && unstable == 0);

    decision_counter counter = {code.choosers[JS_JSR], first->jobs[300].release, 0};
    code.choosers[JS_JSR] = (js_chooser){count_decision, &counter, counter.chooser.inputs, NULL};
    MUST(js_replication_run(&replication, simulation, &code, NULL, NULL, &result, &failure));
    cr_expect_gt(counter.count, 300);
    cr_expect_eq(logs[JS_JSR].count, counter.count);

    js_decision_log_destroy(&logs[JS_JSR]);
    js_decision_log_destroy(&logs[JS_MAR]);
    js_replication_close(&replication);
    js_code_cache_destroy(cache);
    js_simulation_destroy(simulation);
    js_policy_destroy(&policy);
    js_workload_destroy(&workload);
}

Test(explain, warns_of_terminals_that_grow_unless_they_cancel) {
    HAS_TEXT(
        SUCCEEDS("explain", "--jsr", "SPT", "--mar-formula", "WD - WTW - WQT", "--formula", "infix")
            ->err,
        "grow with the clock (WTW, WD)");
    const outcome *run =
        SUCCEEDS("explain", "--jsr", "SPT", "--mar-formula", "WD - WD - WQT", "--formula", "infix");
    cr_assert_str_eq(run->out, "jsr: -PT\nmar: -WQT\n");
    cr_assert_str_empty(run->err);
}

Test(explain, writes_latex_and_graphviz) {
    HAS_TEXT(SUCCEEDS("explain", "--jsr-formula", "(PT + W) * (TIS / OL)^2 - (NPT - 1e-7)",
                      "--mar-formula", "-max(WQT, WPT)", "--formula", "latex")
                 ->out,
             "\\mathrm{JSR} &= \\left(\\mathrm{PT} + \\mathrm{W}\\right) \\cdot "
             "\\left(\\frac{\\mathrm{TIS}}{\\mathrm{OL}}\\right)^{2} - \\left(\\mathrm{NPT} - 1 "
             "\\times 10^{-7}\\right) \\\\\n"
             "\\mathrm{MAR} &= -\\max\\left(\\mathrm{WQT}, \\mathrm{WPT}\\right)\n");
    HAS_TEXT(SUCCEEDS("explain", "--jsr", "WSPT", "--mar", "WQT", "--formula", "dot")->out,
             "JSR2 [label=\"/\"];\n    JSR2 -> JSR0;\n    JSR2 -> JSR1;\n    JSR1 [label=\"PT\", "
             "shape=box];");
}

#define SMALL_SHOP "--scenarios", "10-m-U-2-90-3", "--replications", "3", "--format", "csv"

/* No simplification may drop the tiny terms, but no decision depends on them. */
Test(explain, pruning_drops_what_does_not_matter_and_keeps_its_bound) {
    static const char *const objectives[] = {"wt_mean", "t_max", "f_mean"};
    const char *jsr = "W / PT + 1e-300 * max(TIS, NPT)";
    const char *mar = "1e-300 * (WQS * WPT) - (WQT + WPT)";
    SUCCEEDS("explain", "--jsr-formula", jsr, "--mar-formula", mar, "--prune", "1%", "--out",
             "small.json", SMALL_SHOP);
    expect_in_file("small.json", "\"jsr\": \"W / PT\"");
    run_program("before.csv", WORDS("evaluate", "--jsr-formula", jsr, "--mar-formula", mar,
                                    "--first-replication", "3", SMALL_SHOP));
    run_program("after.csv", WORDS("evaluate", "--policy", "small.json", "--first-replication", "3",
                                   SMALL_SHOP));
    for (size_t k = 0; k < JS_COUNT(objectives); k++) {
        cr_assert(cell_in_file("after.csv", "formula", objectives[k]) <=
                  1.01 * cell_in_file("before.csv", "formula", objectives[k]));
    }
    REJECTS("is there already", "explain", "--jsr", "SPT", "--mar", "WQT", "--prune", "1", "--out",
            "small.json");
    REJECTS("the policy's own file", "explain", "small.json", "--prune", "1", "--out", "small.json",
            "--overwrite");
    REJECTS("a percentage", "explain", "small.json", "--prune", "-1");
    REJECTS("unstable", "explain", "small.json", "--prune", "1", "--max-jobs-in-shop", "2");
}
