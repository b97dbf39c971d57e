/* The parts of the auto method, one by one. */
#include "evo/auto/edit.h"
#include "evo/auto/surrogate.h"
#include "support/check.h"
#include "support/formulas.h"
#include "train/config.h"

#include "evo/auto/archive.h"
#include "evo/auto/tuning.h"
#include "problem/workload/scenario_list.h"
#include <math.h>

enum { DECISIONS = 60, ROWS = 4 };

/* Queues of small whole numbers, with many ties. */
static js_decision_sample *sample_of(void) {
    static js_terminal_row rows[DECISIONS * ROWS];
    static js_logged_decision decisions[DECISIONS];
    js_random random = {5};
    for (size_t i = 0; i < JS_COUNT(rows); i++) {
        decisions[i / ROWS] = (js_logged_decision){i / ROWS * ROWS, ROWS, 1};
        rows[i].slots[JS_SLOT_ORDER] = (double)i;
        for (size_t t = 0; t < JS_TERMINAL_COUNT; t++) {
            double value = (double)js_random_below(&random, 9) + 1;
            if (js_terminals[t].kind == JS_JSR) {
                rows[i].slots[js_terminal_slot(t)] = value;
            }
        }
    }
    js_decision_log log = {decisions, DECISIONS, DECISIONS, rows, JS_COUNT(rows), JS_COUNT(rows)};
    js_decision_sample *sample = calloc(1, sizeof *sample);
    MUST(sample);
    js_decision_sample_add(sample, JS_JSR, &log, JS_SAMPLE_DECISIONS, &random);
    return sample;
}

static size_t literal_choice(const js_decision_sample *sample, const js_rule *rule,
                             size_t decision) {
    size_t choice = 0;
    double best = -INFINITY;
    for (size_t row = 0; row < ROWS; row++) {
        named_value values[JS_TERMINAL_COUNT + 1] = {0};
        for (size_t t = 0; t < JS_TERMINAL_COUNT; t++) {
            values[t] =
                (named_value){js_terminals[t].name,
                              sample->terminals[t].values[row * JS_SAMPLE_DECISIONS + decision]};
        }
        double priority = literal_priority(rule, values);
        choice = priority > best ? row : choice;
        best = fmax(best, priority);
    }
    return choice;
}

Test(fingerprint, has_the_choices_that_plain_recursion_makes) {
    static const char *const formulas[] = {"-PT",
                                           "3",
                                           "W / (PT - NPT)",
                                           "max(TOD, PT) * 2 - min(W, OL) + abs(TIS - TIQ)",
                                           "ifpos(SLACK - PT, sqrt(W - OL), exp(-RPT))",
                                           "(PT - 5)^2",
                                           "(PT - 5)^-2"};
    js_decision_sample *sample = sample_of();
    for (size_t i = 0; i < JS_COUNT(formulas); i++) {
        js_rule rule = rule_of(JS_JSR, formulas[i]);
        js_fingerprint fingerprint = js_fingerprint_of(sample, rule.nodes, rule.length - 1);
        for (size_t d = 0; d < JS_SAMPLE_DECISIONS; d++) {
            REQUIRE(fingerprint.choices[d] == literal_choice(sample, &rule, d), "%s, %zu",
                    formulas[i], d);
        }
        js_rule_destroy(&rule);
    }
    free(sample);
}

static void require_sound(const js_rule *rule, const char *forbidden) {
    const char *formula = formula_of(rule);
    js_rule again = rule_of(JS_JSR, formula);
    REQUIRE(rule->length <= 30 && rule->nodes[rule->length - 1].size == rule->length, "%s",
            formula);
    REQUIRE(!strstr(formula, forbidden) && !strstr(formula, "exp"), "%s", formula);
    js_rule_destroy(&again);
}

Test(edits, keep_to_the_symbols_and_size) {
    js_config config = js_config_defaults();
    MUST(js_config_set(&config, "", "jsr_terminals", "PT,W,OL,TOD,WINQ,ERC", &failure) &&
         js_config_set(&config, "", "functions", "+,-,*,max,min,ifpos,abs", &failure));
    js_symbols symbols = js_symbols_for(&config.train, JS_JSR);
    js_decision_sample *sample = sample_of();
    js_random random = {11};
    js_editor editor = {&config.train, &symbols, sample, &random};
    js_rule parent = rule_of(JS_JSR, "-PT");
    js_rule donor = rule_of(JS_JSR, "max(TOD, SLACK) * W + OL * WINQ");
    size_t made = 0;
    for (size_t i = 0; i < 3000; i++) {
        js_draft draft;
        if (js_edit(&draft, &parent, &donor, 30, &editor)) {
            js_rule_destroy(&parent);
            MUST(js_rule_create(&parent, JS_JSR, draft.nodes, draft.length, &failure));
            require_sound(&parent, "SLACK");
            made++;
        }
    }
    cr_expect_gt(made, 500);
    js_rule_destroy(&parent);
    js_rule_destroy(&donor);
    free(sample);
}

/* The first row is right in even decisions and wrong in odd ones. */
static double planted_cost(const js_fingerprint *fingerprint) {
    double cost = 0;
    for (size_t i = 0; i < JS_SAMPLE_DECISIONS; i++) {
        cost += (fingerprint->choices[i] == 0) == i % 2;
    }
    return cost;
}

Test(surrogate, learns_what_each_choice_is_worth) {
    static js_surrogate surrogate;
    js_random random = {3};
    double miss = 0;
    double miss_of_no_guess = 0;
    for (size_t round = 0; round < 6000; round++) {
        js_fingerprint parent = {0};
        js_fingerprint child = {0};
        for (size_t i = 0; i < 30; i++) {
            child.choices[js_random_below(&random, JS_SAMPLE_DECISIONS)] = 1;
        }
        double change = planted_cost(&child) - planted_cost(&parent);
        if (round >= 5000) {
            miss += fabs(js_surrogate_predict(&surrogate, &parent, &child).of[1] - change);
            miss_of_no_guess += fabs(change);
        }
        js_surrogate_learn(&surrogate, &parent, &child, (js_vector){{0, change}});
    }
    cr_expect_lt(miss, miss_of_no_guess / 5);
}

static double flow_time_of(const js_policy *policy, js_evaluator *evaluator) {
    js_score score;
    MUST(js_evaluate(evaluator, &(js_evaluation){policy, 1, .replications = 20, .scores = &score},
                     &failure));
    return score.values[js_objective_find("f_mean")];
}

/* On one machine SPT has the least flow time, and this rule is SPT once its constant is 0. */
Test(tuning, takes_a_constant_towards_its_known_best) {
    js_workload workload = {0};
    MUST(js_workload_add_scenario_text(&workload, "", "{\"machines\": 1, \"measured_jobs\": 500}",
                                       &failure));
    js_evaluator *evaluator =
        js_evaluator_create(&workload, (js_evaluator_settings){.threads = 1, .seed = 1}, &failure);
    MUST(evaluator);
    js_policy policy = policy_of("TIQ * 2 - PT", "-WQT");
    double before = flow_time_of(&policy, evaluator);
    MUST(js_tune(&policy, js_objective_find("f_mean"), 30, 1, evaluator, &failure));
    cr_expect_lt(policy.rules[JS_JSR].nodes[1].value, 0.1);
    cr_expect_lt(flow_time_of(&policy, evaluator), 0.9 * before);
    js_policy_destroy(&policy);
    js_evaluator_destroy(evaluator);
    js_workload_destroy(&workload);
}

/* The new instances double every score, and the third member was lucky by a factor of 4 before.
 * Over both sets it is then twice as good as it now looks. */
Test(archive, averages_a_member_over_the_instances_that_it_has_met) {
    static js_archive archive = {.objectives = 1, .capacity = 4, .count = 4};
    const double before[] = {10, 20, 7.5, 5};
    const double after[] = {20, 40, 60, INFINITY};
    js_member again[4] = {0};
    for (size_t i = 0; i < JS_COUNT(again); i++) {
        archive.members[i].score.values[0] = before[i];
        again[i].score.values[0] = after[i];
    }
    js_archive_rotate(&archive, again);
    cr_assert_eq(archive.count, 3);
    const double expected[] = {20, 40, 30};
    for (size_t i = 0; i < archive.count; i++) {
        NEAR(exp(js_estimated_logs(&archive, &archive.members[i]).of[0]), expected[i], 1e-9);
    }
}
