/* The six methods and the collaboration schemes. */
#include "evo/paper/collaboration.h"
#include "evo/paper/population.h"
#include "study/study_config.h"
#include "support/check.h"
#include "support/formulas.h"
#include "train/config.h"
#include "train/methods.h"
#include "train/train.h"

#include <math.h>
#include <stdio.h>

/* The paper gives n for the population, which then has as many children. */
Test(collaboration, each_scheme_spends_the_papers_evaluations) {
    enum { N = 6 };
    static const size_t per_generation[JS_COLLABORATION_COUNT] = {12, 24, 24, 24, 48, 144};
    for (size_t scheme = 0; scheme < JS_COLLABORATION_COUNT; scheme++) {
        js_config config = js_config_defaults();
        config.train.population = N;
        config.train.generations = 3;
        config.train.collaboration = scheme;
        config.limits = (js_run_limits){5, 20, 0, 0};
        MUST(js_config_finish(&config, &failure));
        js_evaluator *evaluator = js_evaluator_create(
            &config.workload,
            (js_evaluator_settings){.engine = JS_ENGINE_INTERP, .threads = 1, .seed = 1}, &failure);
        js_training training;
        MUST(evaluator &&
             js_train(&training,
                      &(js_train_request){.settings = &config.train, .evaluator = evaluator},
                      &failure));
        cr_expect_eq(training.history[2].evaluations, 3 * per_generation[scheme]);
        js_training_destroy(&training);
        js_evaluator_destroy(evaluator);
        js_config_destroy(&config);
    }
}

static size_t budget_of(const js_train_settings *settings) {
    return js_planned_generations(settings) * js_evaluations_per_generation(settings);
}

Test(presets, spend_the_budgets_of_tables_5_to_7) {
    for (size_t method = 0; method < JS_PAPER_METHOD_COUNT; method++) {
        char path[512];
        snprintf(path, sizeof path, PROJECT_DIR "/configs/%s.json", js_methods[method].name);
        js_config config = js_config_defaults();
        MUST(js_config_read(&config, path, &failure) && js_config_finish(&config, &failure));
        cr_expect(config.train.method == method && config.train.population == 200);
        cr_expect(config.train.seconds > 0 ? strstr(path, "/gep-t-") != NULL
                                           : budget_of(&config.train) == 20000);
        js_config_destroy(&config);
    }
    static const char *const studies[] = {PROJECT_DIR "/configs/study-collaboration.json",
                                          PROJECT_DIR "/configs/study-collaboration-p2.json"};
    for (size_t i = 0; i < JS_COUNT(studies); i++) {
        js_study_config study = js_study_config_defaults();
        MUST(js_study_config_read(&study, studies[i], &failure) &&
             js_study_config_finish(&study, &failure));
        cr_assert_eq(study.method_count, 5);
        for (size_t scheme = 0; scheme < 5; scheme++) {
            cr_expect_eq(study.methods[scheme].settings.collaboration, scheme);
            cr_expect_eq(budget_of(&study.methods[scheme].settings),
                         i == 0 && scheme == JS_COLLABORATE_FITTEST_AND_RANDOM ? 6400 : 6000);
        }
        js_study_config_destroy(&study);
    }
}

enum { MEMBERS = 8, RANKED = 4, ROUNDS = 2000 };

/* How often each member is the partner, as a share of all partnerships. */
static void tally_partners(size_t scheme, double shares[MEMBERS]) {
    js_train_settings settings = js_config_defaults().train;
    settings.collaboration = scheme;
    settings.partner_tournament = 2;
    js_random random = {61};
    size_t count = js_pairing_count(&settings, MEMBERS);
    for (size_t round = 0; round < ROUNDS; round++) {
        js_pairing pairings[4 * MEMBERS];
        size_t credits[JS_RULE_KIND_COUNT * MEMBERS] = {0};
        MUST(js_form_pairings(pairings, (js_species_layout){MEMBERS, RANKED, 0}, &settings, &random,
                              &failure));
        for (const js_pairing *pairing = pairings; pairing < pairings + count; pairing++) {
            size_t own = pairing->credited[JS_MAR];
            REQUIRE(pairing->credited[JS_JSR] != pairing->credited[JS_MAR],
                    "one side is a partner");
            credits[own * MEMBERS + pairing->members[own]]++;
            shares[pairing->members[1 - own]] += 1.0 / (double)(ROUNDS * count);
        }
        for (size_t i = 0; i < JS_COUNT(credits); i++) {
            REQUIRE(credits[i] * JS_COUNT(credits) == count, "member %zu is left out", i);
        }
    }
}

Test(collaboration, partners_come_with_each_schemes_odds) {
    static const struct {
        size_t scheme;
        double sixteenths[MEMBERS];
    } cases[] = {{JS_COLLABORATE_RANDOM, {2, 2, 2, 2, 2, 2, 2, 2}},
                 {JS_COLLABORATE_TOURNAMENT, {7, 5, 3, 1}},
                 {JS_COLLABORATE_FITTEST, {16}},
                 {JS_COLLABORATE_FITTEST_AND_RANDOM, {9, 1, 1, 1, 1, 1, 1, 1}}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        double shares[MEMBERS] = {0};
        tally_partners(cases[i].scheme, shares);
        for (size_t member = 0; member < MEMBERS; member++) {
            NEAR(shares[member], cases[i].sixteenths[member] / 16, 0.01);
        }
    }
}

static bool is_among(const js_rule *rule, const js_policy *policies, size_t count) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found = found || same_rule(rule, &policies[i].rules[rule->kind]);
    }
    return found;
}

/* Four rules of each kind meet in all 16 pairs. Rules 2 and 3 are very bad but for one pair each,
 * so they would lose on their mean score. */
Test(collaboration, credit_is_optimistic) {
    js_train_settings settings = js_config_defaults().train;
    settings.population = 2;
    settings.collaboration = JS_COLLABORATE_COMPLETE;
    settings.min_initial_depth = 6; /* large, so that all differ */
    js_random random = {62};
    js_population *population =
        js_population_create(&js_methods[settings.method], &settings, &random, &failure);
    MUST(population);
    const js_policy *pairs = js_population_propose(population, &failure);
    js_policy diagonal[4] = {0};
    js_score scores[16];
    for (size_t i = 0; i < 16; i++) {
        double value = i / 4 < 2 && i % 4 < 2 ? 5 : 1000;
        scores[i] = (js_score){{value, value, value}};
        MUST(i % 5 != 0 || js_policy_copy(&diagonal[i / 5], &pairs[i], &failure));
    }
    scores[10] = (js_score){{1, 2, 1}};
    scores[15] = (js_score){{2, 1, 1}};
    MUST(js_population_breed(population, scores, NULL, &failure));
    pairs = js_population_propose(population, &failure);
    for (size_t i = 0; i < 4; i++) {
        cr_expect_eq(is_among(&diagonal[i].rules[JS_JSR], pairs, 16), i >= 2);
        cr_expect_eq(is_among(&diagonal[i].rules[JS_MAR], pairs, 16), i >= 2);
        js_policy_destroy(&diagonal[i]);
    }
    js_population_destroy(population);
}

static void require_only(const js_rule *rule, const char *characters) {
    js_rule back = rule_of(rule->kind, formula_of(rule));
    const char *text = formula_of(rule);
    REQUIRE(same_rule(rule, &back) && text[strspn(text, characters)] == '\0', "%s", text);
    js_rule_destroy(&back);
}

/* Scores policies by how far their rules are from 4 and 7 nodes, and returns the mean score. */
static double breed_once(js_population *population, size_t count) {
    const js_policy *policies = js_population_propose(population, &failure);
    js_score scores[80];
    double mean = 0;
    MUST(policies);
    for (size_t i = 0; i < count; i++) {
        require_only(&policies[i].rules[JS_JSR], "PT W + ifpos(,)");
        require_only(&policies[i].rules[JS_MAR], "WQT + ifpos(,)");
        double cost = fabs((double)policies[i].rules[JS_JSR].length - 4) +
                      fabs((double)policies[i].rules[JS_MAR].length - 7);
        scores[i] = (js_score){{cost, cost, cost}};
        mean += cost / (double)count;
    }
    MUST(js_population_breed(population, scores, NULL, &failure));
    return mean;
}

Test(methods, keep_to_the_chosen_functions_and_terminals_and_follow_the_scores) {
    for (size_t method = 0; method < JS_PAPER_METHOD_COUNT; method++) {
        js_config config = js_config_defaults();
        config.train.method = method;
        config.train.population = 40;
        MUST(js_config_set(&config, "", "functions", "+,ifpos", &failure) &&
             js_config_set(&config, "", "jsr_terminals", "PT,W", &failure) &&
             js_config_set(&config, "", "mar_terminals", "WQT", &failure) &&
             js_config_finish(&config, &failure));
        js_random random = {63};
        js_population *population = js_population_create(&js_methods[config.train.method],
                                                         &config.train, &random, &failure);
        MUST(population);
        size_t count = js_evaluations_per_generation(&config.train);
        double first = breed_once(population, count);
        double last = first;
        for (size_t generation = 0; generation < 15; generation++) {
            last = breed_once(population, count);
        }
        cr_expect_lt(last, first / 2, "%s: from %g to %g", js_methods[method].name, first, last);
        js_population_destroy(population);
        js_config_destroy(&config);
    }
}

Test(stopping, a_timed_run_ends_at_the_generation_nearest_to_its_time) {
    js_train_settings settings = js_config_defaults().train;
    settings.generations = 0;
    settings.seconds = 10;
    js_generation_report history[] = {{.seconds = 4, .cpu_seconds = 8},
                                      {.seconds = 7, .cpu_seconds = 14},
                                      {.seconds = 9.5, .cpu_seconds = 19}};
    js_training training = {.history = history, .generations = 2};
    NEAR(js_training_share_done(&training, &settings), 0.7, 1e-12);
    training.generations = 3;
    NEAR(js_training_share_done(&training, &settings), 1, 0);
    settings.seconds = 0;
    settings.cpu_seconds = 38;
    NEAR(js_training_share_done(&training, &settings), 0.5, 1e-12);
}

Test(stopping, auto_starts_no_generation_that_would_pass_its_time) {
    js_train_settings settings = js_config_defaults().train;
    settings.method = JS_METHOD_AUTO;
    settings.generations = 0;
    settings.seconds = 10;
    js_generation_report history[] = {{.seconds = 4}, {.seconds = 7.5}};
    js_training training = {.history = history, .generations = 1};
    NEAR(js_training_share_done(&training, &settings), 0.4, 1e-12);
    training.generations = 2;
    NEAR(js_training_share_done(&training, &settings), 1, 0);
}
