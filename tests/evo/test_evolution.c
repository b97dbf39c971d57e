#include "evo/paper/gp.h"
#include "evo/paper/population.h"
#include "evo/tree.h"
#include "front/front.h"
#include "jit/jit.h"
#include "rule/terminal.h"
#include "study/comparison.h"
#include "support/check.h"
#include "support/formulas.h"
#include "train/config.h"
#include "train/methods.h"
#include "train/train.h"

#include <math.h>

static size_t depth_of(const js_rule *tree) {
    return js_node_depth(tree->nodes, tree->length - 1);
}

/* Reading it back from text rebuilds every subtree's size, and checks the terminals' kind. */
static void require_valid(const js_rule *tree) {
    js_rule back = rule_of(tree->kind, formula_of(tree));
    REQUIRE(same_rule(tree, &back) && depth_of(tree) <= 8, "%s", formula_of(tree));
    js_rule_destroy(&back);
    for (const js_node *node = tree->nodes; node < tree->nodes + tree->length; node++) {
        bool allowed = node->op >= JS_OP_ADD && node->op <= JS_OP_MIN;
        allowed |= node->op == JS_OP_TERMINAL && js_terminals[node->index].evolved;
        allowed |= node->op == JS_OP_CONSTANT && node->value > 0 && node->value <= 1;
        REQUIRE(allowed, "%s", formula_of(tree));
    }
}

Test(tree, ramped_half_and_half_covers_depths_2_to_6) {
    js_train_settings settings = js_config_defaults().train;
    js_random random = {11};
    size_t full[7] = {0};
    for (size_t i = 0; i < 1000; i++) {
        js_rule tree = {0};
        MUST(js_tree_initial(&tree, i / 500, i, &settings, &random, &failure));
        require_valid(&tree);
        size_t depth = depth_of(&tree);
        REQUIRE(depth >= 2 && depth <= 6, "depth %zu", depth);
        full[depth] += tree.length == (1U << depth) - 1;
        js_rule_destroy(&tree);
    }
    for (size_t depth = 2; depth <= 6; depth++) {
        cr_expect_geq(full[depth], 100);
    }
    cr_expect_lt(full[5] + full[6], 210); /* the grown half is hardly ever full that deep */
}

Test(tree, variation_keeps_trees_valid_and_changes_them) {
    js_train_settings settings = js_config_defaults().train;
    js_random random = {12};
    js_rule trees[2] = {0};
    size_t changed = 0;
    size_t at_limit = 0;
    for (size_t round = 0; round < 3000; round++) {
        for (size_t i = 0; i < 2 && round % 30 == 0; i++) {
            js_rule_destroy(&trees[i]);
            MUST(js_tree_initial(&trees[i], round / 30 % 2, 8, &settings, &random, &failure));
        }
        js_rule children[2] = {0};
        js_rule mutant = {0};
        MUST(js_tree_crossover(children, &trees[0], &trees[1], &settings, &random, &failure) &&
             js_tree_mutate(&mutant, &children[1], &settings, &random, &failure));
        REQUIRE(children[0].length + children[1].length == trees[0].length + trees[1].length,
                "crossover lost nodes");
        require_valid(&children[0]);
        require_valid(&children[1]);
        require_valid(&mutant);
        changed += !same_rule(&children[0], &trees[0]) && !same_rule(&mutant, &children[1]);
        at_limit += depth_of(&mutant) == 8;
        js_rule_destroy(&trees[0]);
        js_rule_destroy(&trees[1]);
        js_rule_destroy(&children[1]);
        trees[0] = children[0];
        trees[1] = mutant;
    }
    cr_expect(changed > 2400 && at_limit > 100, "%zu changed, %zu at the limit", changed, at_limit);
    js_rule_destroy(&trees[0]);
    js_rule_destroy(&trees[1]);
}

static double share_of_fittest(size_t selection) {
    js_train_settings settings = js_config_defaults().train;
    settings.selection = selection;
    js_individual parents[4] = {0};
    for (size_t i = 0; i < 4; i++) {
        parents[i].policy.rules[JS_JSR].length = (const size_t[]){9, 1, 3, 5}[i];
    }
    js_random random = {13};
    double wins = 0;
    for (int i = 0; i < 100000; i++) {
        wins += js_select_parent((js_parents){parents, 4}, &settings, &random) == 0;
    }
    return wins / 100000;
}

/* The fittest of four is also the largest. It enters one of 7 places with chance 1/4, or with
 * chance 1/16 when it must first be drawn against itself. */
Test(selection, has_the_odds_that_theory_gives) {
    cr_expect_lt(fabs(share_of_fittest(JS_SELECT_TOURNAMENT) - (1 - pow(3.0 / 4, 7))), 0.006);
    cr_expect_lt(fabs(share_of_fittest(JS_SELECT_DOUBLE_TOURNAMENT) - (1 - pow(15.0 / 16, 7))),
                 0.006);
}

Test(ccgp, keeps_the_rules_of_the_better_half_and_pairs_them_anew) {
    enum { PAIRS = 40 };
    js_train_settings settings = js_config_defaults().train;
    settings.population = PAIRS / 2;
    settings.min_initial_depth = 6; /* large, so that all differ */
    js_random random = {14};
    js_population *population =
        js_population_create(&js_methods[settings.method], &settings, &random, &failure);
    MUST(population);
    const js_policy *pairs = js_population_propose(population, &failure);
    js_policy before[PAIRS] = {0};
    js_score scores[PAIRS];
    for (size_t i = 0; i < PAIRS; i++) {
        scores[PAIRS - 1 - i] = (js_score){{(double)i, (double)i, (double)i}};
        MUST(js_policy_copy(&before[i], &pairs[PAIRS - 1 - i], &failure));
    }
    MUST(js_population_breed(population, scores, NULL, &failure));
    pairs = js_population_propose(population, &failure);
    size_t still_together = 0;
    for (size_t i = 0; i < PAIRS; i++) {
        bool kept[JS_RULE_KIND_COUNT] = {0};
        for (size_t j = 0; j < PAIRS; j++) {
            bool jsr = same_rule(&before[i].rules[JS_JSR], &pairs[j].rules[JS_JSR]);
            bool mar = same_rule(&before[i].rules[JS_MAR], &pairs[j].rules[JS_MAR]);
            kept[JS_JSR] |= jsr;
            kept[JS_MAR] |= mar;
            still_together += jsr && mar;
        }
        REQUIRE(kept[JS_JSR] == (i < PAIRS / 2) && kept[JS_MAR] == (i < PAIRS / 2), "pair %zu", i);
        js_policy_destroy(&before[i]);
    }
    cr_expect_lt(still_together, 5);
    js_population_destroy(population);
}

Test(front, keeps_distinct_stable_non_dominated_policies_and_prefers_small_ones) {
    js_policy small = policy_of("PT", "WQT");
    js_policy large = policy_of("PT + W", "WQT");
    const js_policy policies[] = {large, large, small, small, small, small};
    const js_score scores[] = {{{9, 1, 5}}, {{1, 9, 5}},         {{1, 9, 5}},
                               {{2, 9, 5}}, js_score_unstable(), {{5, 5, 5}}};
    js_policy_set front = {.objectives = JS_PAPER_OBJECTIVES};
    MUST(js_front_merge(&front, policies, scores, 6, 10, &failure));
    REQUIRE(front.count == 3, "%zu members", front.count);
    cr_expect(front.scores[0].values[0] == 1 && js_policy_size(&front.policies[0]) == 2);
    cr_expect_str_eq(front.ids[2], "p3");
    MUST(js_front_merge(&front, policies, scores, 0, 2, &failure));
    cr_expect(front.count == 2 && front.scores[1].values[0] == 9); /* the ends stay */
    js_policy_set_destroy(&front);
    js_policy_destroy(&small);
    js_policy_destroy(&large);
}

Test(train, a_budget_counts_parents_and_children_and_is_never_overspent) {
    js_train_settings settings = js_config_defaults().train;
    settings.generations = 50;
    cr_expect_eq(js_planned_generations(&settings) * js_evaluations_per_generation(&settings),
                 20000);
    settings.evaluations = 1199;
    cr_expect_eq(js_planned_generations(&settings), 2);
    settings.evaluations = 40000;
    cr_expect_eq(js_planned_generations(&settings), 50);
    settings.generations = 0;
    cr_expect_eq(js_planned_generations(&settings), 100);
}

static size_t benchmarks_undominated(const js_policy_set *front, js_evaluator *evaluator) {
    js_comparison comparison = beside_benchmarks(front);
    MUST(js_comparison_score(&comparison, evaluator, (js_evaluation){.replications = 3}, false,
                             &failure));
    size_t dominated = js_comparison_coverage(&comparison).dominated;
    js_comparison_destroy(&comparison);
    return 320 - dominated;
}

static void check_training(size_t resample) {
    js_config config = js_config_defaults();
    config.train.population = 60;
    config.train.generations = 12;
    config.train.resample = resample;
    config.limits = (js_run_limits){50, 300, 0, 0};
    MUST(js_config_finish(&config, &failure));
    js_evaluator *evaluator = js_evaluator_create(
        &config.workload, (js_evaluator_settings){.engine = JS_ENGINE_JIT, .threads = 2, .seed = 1},
        &failure);
    js_training training;
    MUST(evaluator &&
         js_train(&training, &(js_train_request){.settings = &config.train, .evaluator = evaluator},
                  &failure));
    const js_policy_set *front = &training.front;
    cr_assert(training.generations == 12 && training.history[11].evaluations == 1440);
    cr_expect_eq(training.front_replication,
                 JS_FIRST_TRAINING_REPLICATION + (resample == JS_RESAMPLE_NEVER ? 0 : 11));

    /* Each member is a pair that really earned its score together. */
    js_score again[60];
    js_evaluation evaluation = {.policies = front->policies,
                                .count = front->count,
                                .first_replication = training.front_replication,
                                .replications = 1,
                                .scores = again};
    js_evaluator *fresh = js_evaluator_create(
        &config.workload,
        (js_evaluator_settings){.engine = JS_ENGINE_INTERP, .threads = 1, .seed = 1}, &failure);
    MUST(fresh && js_evaluate(fresh, &evaluation, &failure));
    for (size_t i = 0; i < front->count; i++) {
        cr_expect_eq(js_compare_points(again[i].values, front->scores[i].values, 3), 0);
    }

    /* On unseen instances, evolution does far better than its own random start. */
    js_training start;
    config.train.generations = 1;
    MUST(js_train(&start, &(js_train_request){.settings = &config.train, .evaluator = evaluator},
                  &failure));
    cr_expect_lt(2 * benchmarks_undominated(front, evaluator),
                 benchmarks_undominated(&start.front, evaluator));
    js_training_destroy(&start);
    js_training_destroy(&training);
    js_evaluator_destroy(fresh);
    js_evaluator_destroy(evaluator);
    js_config_destroy(&config);
}

Test(train, learns_on_new_instances_each_generation) {
    check_training(JS_RESAMPLE_EACH_GENERATION);
}

Test(train, learns_on_fixed_instances) {
    check_training(JS_RESAMPLE_NEVER);
}
