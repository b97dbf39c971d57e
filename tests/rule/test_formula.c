#include "rule/named.h"
#include "rule/parse.h"
#include "rule/program.h"
#include "support/check.h"
#include "support/formulas.h"

static bool parses(js_rule_kind kind, const char *formula) {
    js_rule rule = {0};
    bool ok = js_rule_parse(&rule, kind, formula, &failure);
    js_rule_destroy(&rule);
    return ok;
}

Test(parse, follows_the_usual_precedence) {
    static const named_value terminals[] = {{"PT", 3}, {"W", 2}, {NULL, 0}};
    static const named_value cases[] = {
        {"1 + PT * W", 7},    {"10 - PT - W", 5},     {"12 / PT / W", 2},   {"-PT^2", -9},
        {"-2^2", -4},         {"(-2)^2", 4},          {"W^-2", 0.25},       {"W^(-1)", 0.5},
        {"PT - -W", 5},       {"+pt * +w", 6},        {"PT / (W - 2)", 1},  {"MAX(PT, W)", 3},
        {"sqrt(-3 * PT)", 3}, {"ifpos(0, PT, W)", 2}, {"1.5e1 + .5", 15.5}, {"\tPT\n^ 0 ", 1},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_rule rule = rule_of(JS_JSR, cases[i].name);
        cr_expect_eq(literal_priority(&rule, terminals), cases[i].value, "%s", cases[i].name);
        js_rule_destroy(&rule);
    }
}

Test(parse, points_at_the_fault_and_suggests_a_terminal) {
    cr_assert_not(parses(JS_JSR, "2*(SLAKC + W)"));
    cr_assert_str_eq(failure.message, "column 4: unknown terminal 'SLAKC'; did you mean 'SLACK'?\n"
                                      "  2*(SLAKC + W)\n"
                                      "     ^");
}

Test(parse, names_the_cause_of_each_fault) {
    static const char *const cases[][2] = {
        {"", "column 1: expected a terminal, a number or '(', but the formula ends"},
        {"PT +", "column 5: expected a terminal"},
        {"PT + * W", "column 6: expected a terminal"},
        {"(PT + W", "column 1: this '(' is never closed"},
        {"PT + W)", "column 7: this ')' closes nothing"},
        {"2PT", "column 2: an operator is missing"},
        {"PT # W", "column 4: expected an operator"},
        {"PT − W", "this character is not plain ASCII"},
        {"SPT", "'SPT' is a named rule, not a terminal; its formula is -PT"},
        {"max(PT)", "column 1: max has 1 argument here; write max(a, b)"},
        {"max(PT; W)", "column 7: expected ',' or ')'"},
        {"max", "max is a function"},
        {"mxa(PT, W)", "unknown function 'mxa'; did you mean 'max'?"},
        {"WQT", "'WQT' is a terminal of assignment rules, not of sequencing rules"},
        {"now", "unknown terminal 'now'"},
        {"PT^W", "column 4: an exponent is a whole number"},
        {"PT^0.5", "an exponent is a whole number"},
        {"PT^9", "an exponent is a whole number from -8 to 8"},
        {"PT^2^2", "a power of a power needs parentheses"},
        {"1e999", "this number is too large"},
        {"0x10", "column 2: an operator is missing"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        REFUSES(parses(JS_JSR, cases[i][0]), cases[i][1]);
    }
}

static bool parses_repeated(const char *part, size_t times, const char *end) {
    js_text text = {0};
    for (size_t i = 0; i < times; i++) {
        js_text_add(&text, part);
    }
    js_text_add(&text, end);
    bool ok = parses(JS_JSR, text.data);
    js_text_destroy(&text);
    return ok;
}

Test(parse, refuses_huge_formulas_without_crashing) {
    REFUSES(parses_repeated("(", 100000, "PT"), "nest 256 levels at most");
    REFUSES(parses_repeated("-", 100000, "PT"), "nest 256 levels at most");
    REFUSES(parses_repeated("W+", 2048, "PT"), "4096 nodes at most");
    MUST(parses_repeated("W+", 2047, "PT"));
}

Test(print, keeps_only_the_parentheses_that_matter) {
    static const char *const cases[][2] = {
        {"((PT)+(W*OL))", "PT + W * OL"}, {"PT+(W+OL)", "PT + (W + OL)"},
        {"(PT-W)-OL", "PT - W - OL"},     {"-(PT*W)", "-(PT * W)"},
        {"(-PT)^2", "(-PT)^2"},           {"MIN(pt,0.10)", "min(PT, 0.1)"},
    };
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        js_rule rule = rule_of(JS_JSR, cases[i][0]);
        cr_expect_str_eq(formula_of(&rule), cases[i][1]);
        js_rule_destroy(&rule);
    }
}

Test(print, random_rules_parse_back_bit_for_bit) {
    js_random random = {3};
    for (size_t i = 0; i < 5000; i++) {
        js_rule rule = random_rule(&random, i % 2, 1 + i % 7, true);
        js_rule back = rule_of(rule.kind, formula_of(&rule));
        REQUIRE(same_rule(&rule, &back), "%s", formula_of(&rule));
        js_rule_destroy(&rule);
        js_rule_destroy(&back);
    }
}

Test(named, there_are_32_and_10_found_in_any_case) {
    cr_assert_eq(js_named_rules_of(JS_JSR, JS_PAPER_RULES).count, 32);
    cr_assert_eq(js_named_rules_of(JS_MAR, JS_PAPER_RULES).count, 10);
    const js_named_rule *found = js_named_rule_find(JS_JSR, "pt+winq+Slack", &failure);
    MUST(found);
    cr_assert_str_eq(found->name, "PT+WINQ+SLACK");
    REFUSES(js_named_rule_find(JS_JSR, "WSTP", &failure), "did you mean 'WSPT'?");
}

static bool same_program(const char *first, const char *second) {
    js_rule rules[] = {rule_of(JS_JSR, first), rule_of(JS_JSR, second)};
    js_program programs[2];
    for (size_t i = 0; i < 2; i++) {
        MUST(js_program_create(&programs[i], &rules[i], 3, &failure));
        js_rule_destroy(&rules[i]);
    }
    bool same = programs[0].length == programs[1].length &&
                memcmp((const char *)programs[0].steps, (const char *)programs[1].steps,
                       programs[0].length * sizeof(js_step)) == 0;
    js_program_destroy(&programs[0]);
    js_program_destroy(&programs[1]);
    return same;
}

Test(program, is_the_same_only_for_rules_with_the_same_bits) {
    cr_expect(same_program("PT + W", "max(W, W) + PT"));
    cr_expect(same_program("PT * (1 + 2)", "3 * PT"));
    cr_expect(same_program("SLACK", "TDD - RPT"));
    cr_expect(same_program("PT^2", "PT * PT"));
    cr_expect_not(same_program("PT - W", "W - PT"));
    cr_expect_not(same_program("max(PT, W)", "max(W, PT)")); /* they differ on NaN */
    cr_expect_not(same_program("PT + (W + OL)", "PT + W + OL"));
}
