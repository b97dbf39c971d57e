#include "evo/paper/karva.h"
#include "support/check.h"
#include "support/formulas.h"
#include "train/config.h"

enum { LONGEST = 3 * JS_MAX_HEAD_LENGTH + 1 };

static js_node node_of(const char *formula) {
    js_rule rule = rule_of(JS_JSR, formula);
    js_node root = rule.nodes[rule.length - 1];
    js_rule_destroy(&rule);
    return root;
}

Test(karva, is_read_level_by_level) {
    static const char *const symbols[] = {"W-W", "W*W", "max(W,W)", "PT",  "W/W", "W",
                                          "0.5", "OL",  "TIQ",      "NPT", "TIS"};
    js_train_settings settings = js_config_defaults().train;
    settings.head_length = 5;
    js_karva karva = js_karva_for(&settings, JS_JSR);
    cr_assert_eq(karva.length, JS_COUNT(symbols));
    js_node chromosome[JS_COUNT(symbols)];
    for (size_t i = 0; i < JS_COUNT(symbols); i++) {
        chromosome[i] = node_of(symbols[i]);
    }
    js_rule rule = {0};
    js_rule expected = rule_of(JS_JSR, "PT * (OL / TIQ) - max(W, 0.5)");
    MUST(js_karva_express(&karva, chromosome, &rule, &failure));
    REQUIRE(same_rule(&rule, &expected), "%s", formula_of(&rule));
    js_rule_destroy(&rule);
    js_rule_destroy(&expected);
}

static void require_valid(const js_karva *karva, const js_node *chromosome) {
    for (size_t i = karva->head; i < karva->length; i++) {
        REQUIRE(js_functions[chromosome[i].op].arity == 0, "a function in the tail, at %zu", i);
    }
    js_rule rule = {0};
    MUST(js_karva_express(karva, chromosome, &rule, &failure));
    js_rule back = rule_of(karva->kind, formula_of(&rule));
    REQUIRE(rule.length <= karva->length && same_rule(&rule, &back), "%s", formula_of(&rule));
    js_rule_destroy(&rule);
    js_rule_destroy(&back);
}

Test(karva, every_operator_keeps_chromosomes_valid) {
    js_random random = {51};
    for (size_t round = 0; round < 60; round++) {
        js_train_settings settings = js_config_defaults().train;
        settings.head_length = (const size_t[]){2, 3, 10, 10, JS_MAX_HEAD_LENGTH}[round % 5];
        settings.functions = (const uint32_t[]){js_paper_functions(), 1U << JS_OP_ABS,
                                                1U << JS_OP_IFPOS | 1U << JS_OP_POW}[round % 3];
        js_karva karva = js_karva_for(&settings, round % 2);
        js_node a[LONGEST];
        js_node b[LONGEST];
        js_karva_mutate(&karva, a, 1, &random);
        js_karva_mutate(&karva, b, 1, &random);
        for (size_t step = 0; step < 40; step++) {
            js_karva_mutate(&karva, a, 0.05, &random);
            js_karva_transpose_is(&karva, a, &random);
            js_karva_transpose_ris(&karva, b, &random);
            js_karva_recombine_one_point(&karva, a, b, &random);
            js_karva_recombine_two_points(&karva, a, b, &random);
            require_valid(&karva, a);
            require_valid(&karva, b);
        }
    }
}

/* The paper's head of 10, with functions at its odd places. Each symbol's value is `first` plus
 * its place, so that it can be followed. */
enum { HEAD = 10, LENGTH = 21 };

static js_karva number_symbols(js_node *chromosome, double first) {
    for (size_t i = 0; i < LENGTH; i++) {
        chromosome[i] = (js_node){.op = i < HEAD && i % 2 ? JS_OP_ADD : JS_OP_CONSTANT,
                                  .value = first + (double)i};
    }
    js_train_settings settings = js_config_defaults().train;
    return js_karva_for(&settings, JS_JSR);
}

static bool is_insertion(const js_node *after, size_t from, size_t to, size_t count) {
    bool fits = true;
    for (size_t i = 0; i < LENGTH; i++) {
        size_t moved = i < to + count ? from + i - to : i - count;
        fits = fits && after[i].value == (double)(i < to || i >= HEAD ? i : moved);
    }
    return fits;
}

/* A bit for each length of a transposon that would explain the chromosome. */
static unsigned insertions(const js_node *after, size_t first_place, size_t last_place) {
    unsigned lengths = 0;
    for (size_t to = first_place; to <= last_place; to++) {
        for (size_t count = 1; count <= 3; count++) {
            lengths |= (unsigned)is_insertion(after, (size_t)after[to].value, to, count) << count;
        }
    }
    return lengths;
}

Test(karva, transpositions_insert_one_to_three_symbols_into_the_head) {
    js_random random = {52};
    unsigned lengths = 0;
    for (size_t round = 0; round < 500; round++) {
        js_node chromosome[LENGTH];
        js_karva karva = number_symbols(chromosome, 0);
        js_karva_transpose_is(&karva, chromosome, &random);
        REQUIRE(insertions(chromosome, 1, HEAD - 1), "IS, round %zu", round);
        number_symbols(chromosome, 0);
        js_karva_transpose_ris(&karva, chromosome, &random);
        REQUIRE(insertions(chromosome, 0, 0) && chromosome[0].op == JS_OP_ADD, "RIS, %zu", round);
        lengths |= insertions(chromosome, 0, 0);
    }
    cr_expect_eq(lengths, 2U | 4U | 8U);
}

Test(karva, recombination_swaps_at_one_cut_or_at_two) {
    js_random random = {53};
    for (size_t round = 0; round < 400; round++) {
        js_node a[LENGTH];
        js_node b[LENGTH];
        js_karva karva = number_symbols(a, 0);
        number_symbols(b, 100);
        (round % 2 ? js_karva_recombine_two_points : js_karva_recombine_one_point)(&karva, a, b,
                                                                                   &random);
        size_t cuts = 0;
        for (size_t i = 0; i < LENGTH; i++) {
            NEAR(a[i].value + b[i].value, (double)(100 + 2 * i), 0);
            cuts += i > 0 && a[i].value != a[i - 1].value + 1;
        }
        REQUIRE(cuts == 1 + round % 2, "%zu cuts in round %zu", cuts, round);
    }
}

Test(karva, mutation_hits_each_symbol_at_its_rate) {
    js_random random = {54};
    double changed = 0;
    for (size_t round = 0; round < 5000; round++) {
        js_node chromosome[LENGTH];
        js_karva karva = number_symbols(chromosome, 100);
        js_karva_mutate(&karva, chromosome, 0.05, &random);
        for (size_t i = 0; i < LENGTH; i++) {
            changed += chromosome[i].value < 100;
        }
    }
    NEAR(changed / 5000 / LENGTH, 0.05, 0.003);
}
