#include "base/student.h"
#include "problem/workload/scenario_list.h"
#include "study/comparison_tables.h"
#include "study/factorial.h"
#include "study/wilcoxon.h"
#include "support/check.h"
#include "support/point_sets.h"

#include "base/memory.h"
#include <math.h>
#include <stdio.h>

static size_t read_sample(const cJSON *test, const char *key, double values[30]) {
    size_t count = 0;
    for (const cJSON *item = cJSON_GetObjectItem(test, key)->child; item; item = item->next) {
        REQUIRE(count < 30, "too many values");
        values[count++] = item->valuedouble;
    }
    return count;
}

Test(wilcoxon, matches_scipy) {
    cJSON *root = reference_metrics();
    const cJSON *tests = cJSON_GetObjectItem(root, "wilcoxon");
    cr_assert_gt(cJSON_GetArraySize(tests), 1);
    for (const cJSON *test = tests->child; test; test = test->next) {
        double a[30];
        double b[30];
        read_sample(test, "a", a);
        js_wilcoxon result;
        MUST(js_wilcoxon_test(a, b, read_sample(test, "b", b), &result, &failure));
        NEAR(result.p, cJSON_GetObjectItem(test, "p")->valuedouble, 1e-12);
        cr_expect_eq(result.exact,
                     strcmp(cJSON_GetObjectItem(test, "method")->valuestring, "exact") == 0);
    }
    cJSON_Delete(root);
}

/* Six differences of one sign have the chance 2 / 2^6. */
Test(wilcoxon, drops_equal_and_undefined_pairs) {
    const double a[] = {1, 2, 3, 4, 5, INFINITY, 7, NAN, INFINITY};
    const double b[] = {0, 0, 0, 0, 0, 0, 7, 1, INFINITY};
    js_wilcoxon result;
    MUST(js_wilcoxon_test(a, b, 9, &result, &failure));
    cr_expect(result.pairs == 6 && result.a_is_greater && result.p == 2.0 / 64);
    MUST(js_wilcoxon_test(a, a, 9, &result, &failure));
    cr_expect(result.pairs == 0 && result.p == 1);
}

/* Whatever the ties, one of the 2^5 ways to sign five ranks is as extreme on either side. */
Test(wilcoxon, five_pairs_are_never_significant) {
    static const double samples[][5] = {
        {1, 1, 1, 1, 1}, {1, 1, 2, 3, 4}, {INFINITY, INFINITY, 1, 1, 1}};
    for (size_t i = 0; i < JS_COUNT(samples); i++) {
        js_wilcoxon result;
        MUST(js_wilcoxon_test(samples[i], (double[5]){0}, 5, &result, &failure));
        cr_expect(result.exact && result.p == 0.0625);
    }
}

/* With all ranks tied it is the sign test: 2 * sum(comb(n, k) for k <= losses) / 2^n. */
Test(wilcoxon, is_exact_for_a_thousand_runs_and_close_beyond) {
    static double a[1200];
    static const double b[1200];
    for (size_t i = 0; i < JS_COUNT(a); i++) {
        a[i] = i < 470 || i >= 1100 ? -1 : 1;
    }
    js_wilcoxon result;
    MUST(js_wilcoxon_test(a, b, 1000, &result, &failure));
    NEAR(result.p, 0.06202319509836318, 1e-12);
    MUST(js_wilcoxon_test(a, b, 1200, &result, &failure));
    cr_expect_not(result.exact);
    NEAR(result.p, 0.08849170267624826, 0.01);
}

/* 2 * scipy.stats.t.sf(t, freedom) */
Test(student, matches_scipy) {
    static const double cases[][3] = {{0, 3, 1.0},
                                      {1, 1, 0.49999999999999956},
                                      {2.5, 2, 0.1296117202215108},
                                      {0.7, 4, 0.52250016559345},
                                      {3.1, 57, 0.003005295880160731},
                                      {11, 57, 1.018533222486708e-15},
                                      {300, 4, 7.406858742568019e-10}};
    for (size_t i = 0; i < JS_COUNT(cases); i++) {
        NEAR(js_student_two_sided(-cases[i][0], (size_t)cases[i][1]) / cases[i][2], 1, 1e-9);
    }
}

/* Zhou, Yang and Zheng (2018) derive their Table 13 from the total dominance in their Table 12,
 * which is given here as policies out of 76. */
Test(main_effects, turn_the_papers_table_12_into_its_table_13) {
    static const double policies[64] = {
        29, 58, 39, 65, 34, 16, 36, 51, 0,  38, 15, 44, 6,  41, 14, 34, 32, 73, 39, 69, 42, 72,
        72, 57, 0,  16, 10, 42, 0,  10, 14, 38, 44, 75, 40, 75, 39, 14, 59, 14, 0,  28, 1,  37,
        0,  22, 16, 41, 56, 75, 52, 74, 42, 76, 53, 72, 0,  28, 12, 48, 0,  40, 21, 38,
    };
    static const double table_13[JS_FACTOR_COUNT][2] = {{27.3, 0},   {11.76, 0.003}, {-5.35, 0.16},
                                                        {-40.71, 0}, {10.2, 0.009},  {3.54, 0.35}};
    js_workload workload = {0};
    double responses[64];
    for (size_t i = 0; i < 64; i++) {
        char name[32];
        snprintf(name, sizeof name, "%d-%c-%c-%d-%d-%d", i & 32 ? 20 : 10, "mf"[i >> 4 & 1],
                 "UN"[i >> 3 & 1], i & 4 ? 3 : 1, i & 2 ? 95 : 80, i & 1 ? 4 : 2);
        MUST(js_workload_add_scenarios(&workload, name, &failure));
        responses[i] = 100 * policies[i] / 76;
    }
    js_main_effect effects[JS_FACTOR_COUNT];
    cr_assert_eq(js_main_effects(&workload, responses, effects), JS_FACTOR_COUNT);
    for (size_t i = 0; i < JS_FACTOR_COUNT; i++) {
        NEAR(effects[i].effect, table_13[i][0], 0.01);
        NEAR(effects[i].p, table_13[i][1], table_13[i][1] < 0.01 ? 0.0006 : 0.006);
    }
    workload.count--;
    cr_expect_eq(js_main_effects(&workload, responses, effects), 0); /* no longer a full design */
    workload.count++;
    js_workload_destroy(&workload);
}

Test(relative_deviation, follows_the_papers_cases) {
    cr_expect_eq(js_relative_deviation(200, 300), 0.5);
    cr_expect_eq(js_relative_deviation(4, 0), -1);
    cr_expect_eq(js_relative_deviation(0, 0), 0);
    cr_expect_eq(js_relative_deviation(0, 7), 1);
    cr_expect_eq(js_relative_deviation(INFINITY, 7), -1);
    cr_expect(isnan(js_relative_deviation(7, INFINITY)));
}
