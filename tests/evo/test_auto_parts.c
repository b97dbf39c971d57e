/* The parts of the auto method, one by one. */
#include "evo/auto/crossover.h"
#include "evo/auto/edit.h"
#include "evo/auto/estimates.h"
#include "evo/auto/islands.h"
#include "evo/auto/runs.h"
#include "problem/workload/scenario_list.h"
#include "problem/workload/short_runs.h"
#include "support/check.h"
#include "support/formulas.h"
#include "train/config.h"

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
                                           "W - PT + 1e12",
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

static js_draft draft_of(const char *formula) {
    js_rule rule = rule_of(JS_JSR, formula);
    js_draft draft = {0};
    js_draft_add_subtree(&draft, rule.nodes, rule.length - 1);
    js_rule_destroy(&rule);
    return draft;
}

static js_rule rule_in(js_draft *draft) {
    return (js_rule){JS_JSR, draft->length, draft->nodes};
}

static const char *text_of(js_draft *draft) {
    js_rule rule = rule_in(draft);
    return formula_of(&rule);
}

Test(edits, keep_to_the_symbols_and_size) {
    js_config config = js_config_defaults();
    MUST(js_config_set(&config, "", "jsr_terminals", "PT,W,OL,TOD,WINQ,ERC", &failure) &&
         js_config_set(&config, "", "functions", "+,-,*,max,min,ifpos,abs", &failure));
    js_symbols symbols = js_symbols_for(&config.train, JS_JSR);
    js_decision_sample *sample = sample_of();
    js_random random = {11};
    js_editor editor = {&config.train, JS_JSR, &symbols, sample, &random};
    js_draft parent = draft_of("-PT");
    js_rule donor = rule_of(JS_JSR, "max(TOD, SLACK) * W + OL * WINQ");
    size_t made = 0;
    for (size_t i = 0; i < 3000; i++) {
        js_draft draft;
        if (js_edit(&draft, &parent, &donor, 30, &editor)) {
            parent = draft;
            js_rule rule = rule_in(&parent);
            require_sound(&rule, "SLACK");
            made++;
        }
    }
    cr_expect_gt(made, 500);
    js_rule_destroy(&donor);
    free(sample);
}

/* In the sample, the terminals all have about the same spread. */
Test(edits, a_blend_adds_the_whole_donor_with_less_weight) {
    js_train_settings settings = js_config_defaults().train;
    settings.leaves[JS_JSR].has_constants = true;
    js_decision_sample *sample = sample_of();
    js_editor editor = {&settings, JS_JSR, .sample = sample, .random = &(js_random){3}};
    js_draft parent = draft_of("TIS");
    js_rule donor = rule_of(JS_JSR, "W * 1000");
    js_draft child;
    for (size_t i = 0; i < 50; i++) {
        cr_assert(js_blend(&child, &parent, &donor, 7, &editor));
        const char *start = "TIS + W * 1000 * ";
        cr_assert(strncmp(text_of(&child), start, strlen(start)) == 0, "%s", text_of(&child));
        double factor = child.nodes[4].value;
        cr_expect(factor > 2e-5 && factor < 1.3e-3, "%g", factor);
    }
    cr_expect_not(js_blend(&child, &parent, &donor, 6, &editor));
    js_rule_destroy(&donor);
    free(sample);
}

Test(edits, work_out_arithmetic_on_constants) {
    static const char *const cases[][2] = {{"PT * (2 + 3)", "PT * 5"},
                                           {"PT * 6 / 4 * 2", "PT * 3"},
                                           {"PT + 7 - 3", "PT + 4"},
                                           {"PT - 7 - 3", "PT - 7 - 3"},
                                           {"PT / 2 / 4 + 0 / W", "PT / 2 / 4 + 0 / W"},
                                           {"PT * 2 + 3", "PT * 2 + 3"},
                                           {"(PT + 2) * 3", "(PT + 2) * 3"},
                                           {"PT * 2 / 0", "PT * 2 / 0"},
                                           {"max(0.123, PT)", "max(0.12, PT)"}};
    js_random random = {1};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_draft draft = draft_of(cases[i][0]);
        js_vary_constants(&draft, 0, &(js_editor){.random = &random});
        cr_expect_str_eq(text_of(&draft), cases[i][1]);
    }
}

static void expect_children(const char *first, const char *second, const char *const *expected) {
    js_rule a = rule_of(JS_JSR, first);
    js_rule b = rule_of(JS_JSR, second);
    js_random random = {2};
    size_t seen[8] = {0};
    for (size_t i = 0; i < 200; i++) {
        js_draft child;
        js_cross_over(&child, &a, &b, &random);
        size_t which = 0;
        while (expected[which] && strcmp(expected[which], text_of(&child)) != 0) {
            which++;
        }
        REQUIRE(expected[which], "%s", text_of(&child));
        seen[which]++;
    }
    for (size_t which = 0; expected[which]; which++) {
        cr_expect_gt(seen[which], 25, "%s", expected[which]);
    }
    js_rule_destroy(&a);
    js_rule_destroy(&b);
}

#define CHILDREN(...) ((const char *const[]){__VA_ARGS__, NULL})

Test(crossover, takes_each_difference_from_either_parent) {
    expect_children("W / (PT + NPT) * 2", "max(W, OL) / PT * 8",
                    CHILDREN("W / PT * 4", "W / (PT + NPT) * 4", "max(W, OL) / PT * 4",
                             "max(W, OL) / (PT + NPT) * 4"));
    expect_children("W / PT", "SLACK - OL * TIS", CHILDREN("W / PT", "SLACK - OL * TIS"));
}

Test(crossover, of_any_rules_is_a_tree_and_of_twins_is_the_same_rule) {
    js_random random = {8};
    for (size_t i = 0; i < 500; i++) {
        js_rule a = random_rule(&random, JS_JSR, 4, false);
        js_rule b = random_rule(&random, JS_JSR, 4, false);
        js_draft child;
        js_cross_over(&child, &a, &b, &random);
        REQUIRE(child.length <= a.length + b.length &&
                    child.nodes[child.length - 1].size == child.length,
                "%s", text_of(&child));
        js_cross_over(&child, &a, &a, &random);
        REQUIRE(child.length == a.length, "%s", text_of(&child));
        for (size_t at = 0; at < a.length; at++) {
            REQUIRE(child.nodes[at].op == a.nodes[at].op &&
                        child.nodes[at].index == a.nodes[at].index,
                    "%s", text_of(&child));
        }
        js_rule_destroy(&a);
        js_rule_destroy(&b);
    }
}

Test(runs, successive_turns_meet_every_source_once) {
    for (size_t sources = 1; sources < 70; sources++) {
        bool is_met[70] = {0};
        for (size_t turn = 0; turn < sources; turn++) {
            size_t source = js_run_source(&(js_runs){100, sources, .turn = 3 + turn}, 0) - 100;
            REQUIRE(source < sources && !is_met[source], "%zu of %zu", turn, sources);
            is_met[source] = true;
        }
    }
}

/* Member i differs from the first in `changes[i]` of the sampled decisions. */
static js_archive *archive_of(js_objective_set objectives, const size_t *changes, size_t count) {
    js_archive *archive = calloc(1, sizeof *archive);
    MUST(archive);
    archive->objectives = objectives;
    for (; archive->count < count; archive->count++) {
        js_member *member = &archive->members[archive->count];
        char formula[2] = {(char)('0' + archive->count)};
        *member = (js_member){policy_of(formula, "-WQT"), .variance = JS_UNKNOWN_VARIANCE};
        memset(member->fingerprints[JS_JSR].choices, 1, changes[archive->count]);
    }
    return archive;
}

static void expect_order(js_archive *archive, const char *numbers) {
    js_text found = {0};
    for (size_t i = 0; i < archive->count; i++) {
        js_text_add(&found, formula_of(&archive->members[i].policy.rules[JS_JSR]));
    }
    cr_expect_str_eq(found.data, numbers);
    js_text_destroy(&found);
    js_archive_destroy(archive);
    free(archive);
}

/* The members are 3 % apart, each score is off by 3 %, and the instances differ a hundredfold. */
Test(archive, finds_the_true_order_from_noisy_scores_on_changing_instances) {
    js_archive *archive = archive_of(1, (size_t[9]){0}, 9);
    js_random random = {4};
    for (size_t race = 0; race < 300; race++) {
        js_score scores[9] = {0};
        double instance = 1 + 99 * js_random_unit(&random);
        for (size_t i = 0; i < JS_COUNT(scores); i++) {
            scores[i].values[0] =
                instance * exp(js_random_normal(&random, -0.03 * (double)i, 0.03));
        }
        js_archive_observe(archive, scores, 1);
    }
    js_archive_select(archive, 4, 0);
    expect_order(archive, "8765");
}

Test(archive, gives_a_later_place_only_to_one_that_behaves_differently) {
    js_archive *archive = archive_of(1, (size_t[]){0, 1, 30, 40, 120}, 5);
    js_archive_observe(archive, (js_score[]){{{10}}, {{11}}, {{12}}, {{13}}, {{14}}}, 0);
    js_archive_select(archive, 4, 0.2);
    expect_order(archive, "024");
}

Test(archive, starts_with_the_best_for_each_objective_and_drops_unstable_newcomers) {
    js_archive *archive = archive_of(3, (size_t[4]){0}, 4);
    archive->members[3].is_new = true;
    js_archive_observe(archive, (js_score[]){{{5, 5}}, {{9, 4}}, {{4, 9}}, js_score_unstable()}, 0);
    js_archive_select(archive, 4, 0);
    cr_expect_eq(archive->unstable, 1);
    expect_order(archive, "210");
}

Test(islands, take_turns_in_their_shares) {
    static js_islands islands;
    js_islands_init(&islands, 5);
    static const js_objective_set expected[] = {5, 1, 5, 4, 5, 1, 5};
    for (; islands.turns < JS_COUNT(expected); islands.turns++) {
        cr_expect_eq(js_current_island(&islands)->archive.objectives, expected[islands.turns]);
    }
    static const js_objective_set favouring[] = {7, 1, 2, 1, 4, 1, 7};
    static js_islands three = {.favoured = 1};
    js_islands_init(&three, 7);
    for (; three.turns < JS_COUNT(favouring); three.turns++) {
        cr_expect_eq(js_current_island(&three)->archive.objectives, favouring[three.turns]);
    }
    static js_islands lone;
    js_islands_init(&lone, 4);
    lone.turns = 3;
    cr_expect(lone.count == 1 && js_current_island(&lone) == lone.items);
}

Test(islands, list_the_best_of_each_first_and_no_policy_twice) {
    static js_islands islands;
    js_islands_init(&islands, 3);
    static const char *const members[] = {"1234", "567", "18"};
    for (size_t i = 0; i < JS_COUNT(members); i++) {
        js_archive *archive = &islands.items[i].archive;
        for (const char *digit = members[i]; *digit; digit++) {
            archive->members[archive->count++].policy = policy_of((char[2]){*digit}, "-WQT");
        }
    }
    js_policy_set set = {0};
    MUST(js_list_members(&set, &islands, &failure));
    js_text found = {0};
    for (size_t i = 0; i < set.count; i++) {
        js_text_add(&found, formula_of(&set.policies[i].rules[JS_JSR]));
    }
    cr_expect_str_eq(found.data, "51263847");
    cr_expect_str_eq(formula_of(&js_leader_for(&islands, 0)->policy.rules[JS_JSR]), "5");
    js_text_destroy(&found);
    js_policy_set_destroy(&set);
    js_islands_destroy(&islands);
}

/* The scenario has 500 warm-up jobs and 2,500 measured ones, on ten machines. */
Test(short_runs, count_every_job_at_a_higher_load_until_they_reach_the_full_length) {
    js_workload workload = {0};
    js_workload runs = {0};
    MUST(js_workload_add_scenarios(&workload, "10-m-U-4-90-1", &failure) &&
         js_make_short_runs(&runs, &workload, false, &failure));
    static const struct {
        size_t warmup_jobs;
        size_t measured_jobs;
        double load;
    } expected[JS_RUN_LENGTHS] = {
        {0, 480, 0.945}, {0, 1500, 0.92546}, {500, 2500, 0.9}, {500, 2500, 0.9}};
    for (size_t i = 0; i < JS_RUN_LENGTHS; i++) {
        const js_scenario *run = &runs.sources[i].scenario;
        cr_expect_eq(run->limits.warmup_jobs, expected[i].warmup_jobs);
        cr_expect_eq(run->limits.measured_jobs, expected[i].measured_jobs);
        cr_expect_eq(run->finite, expected[i].warmup_jobs == 0);
        NEAR(run->utilisation, expected[i].load, 1e-5);
    }
    free(runs.sources);
    js_workload_destroy(&workload);
}

Test(short_runs, a_higher_load_shortens_the_gaps_where_they_are_given) {
    js_scenario scenario = js_default_scenario();
    scenario.arrival_gap = (js_distribution){JS_TRIANGULAR, .parameters = {10, 40, 25}};
    js_scenario_scale_load(&scenario, 1.25);
    NEAR(js_distribution_mean(&scenario.arrival_gap), 20, 1e-12);
    scenario.arrival_gap = (js_distribution){JS_UNIFORM_INT, .parameters = {10, 40}};
    js_scenario_scale_load(&scenario, 1.25);
    NEAR(js_distribution_mean(&scenario.arrival_gap), 25, 1e-12);
}
