#include "base/random.h"
#include "moea/nsga2.h"
#include "support/check.h"
#include "support/point_sets.h"

#include <math.h>

enum { MOST_POINTS = 200 };

Test(ranks, match_deap) {
    cJSON *root = reference_metrics();
    for (const cJSON *set = cJSON_GetObjectItem(root, "fronts")->child; set; set = set->next) {
        js_point_list points = points_from_json(cJSON_GetObjectItem(set, "points"));
        size_t ranks[MOST_POINTS];
        REQUIRE(points.count <= MOST_POINTS, "too many points");
        MUST(js_rank_points(js_points_of(&points), ranks, NULL, &failure));
        for (size_t i = 0; i < points.count; i++) {
            cr_expect_eq(
                ranks[i],
                (size_t)cJSON_GetArrayItem(cJSON_GetObjectItem(set, "rank"), (int)i)->valueint);
        }
        js_point_list_destroy(&points);
    }
    cJSON_Delete(root);
}

/* By definition, a point's rank is one more than the highest among those that dominate it. */
Test(ranks, hold_among_ties_and_infinities) {
    js_random random = {10};
    for (size_t round = 0; round < 200; round++) {
        double values[3 * 40];
        for (size_t i = 0; i < JS_COUNT(values); i++) {
            size_t pick = js_random_below(&random, 6);
            values[i] = pick == 5 ? INFINITY : (double)pick;
        }
        size_t ranks[40];
        MUST(js_rank_points((js_points){values, 40, 3}, ranks, NULL, &failure));
        for (size_t i = 0; i < 40; i++) {
            size_t expected = 0;
            for (size_t j = 0; j < 40; j++) {
                const double *a = values + 3 * j;
                const double *b = values + 3 * i;
                bool beats = a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2] &&
                             (a[0] < b[0] || a[1] < b[1] || a[2] < b[2]);
                expected = beats ? js_max_size(expected, ranks[j] + 1) : expected;
            }
            REQUIRE(ranks[i] == expected, "round %zu, point %zu", round, i);
        }
    }
}

/* The first front spans 10 by 20. (1, 12) has neighbours 3 and 10 apart, so 0.3 + 0.5; (3, 10)
 * has 9 and 12, so 0.9 + 0.6. */
Test(nsga2, orders_by_rank_and_then_crowding) {
    const double values[] = {INFINITY, INFINITY, 1, 12, 4, 11, 10, 0, 3, 10, 0, 20};
    static const size_t order[] = {3, 5, 4, 1, 2, 0};
    js_rank_and_crowding ranking[6];
    MUST(js_nsga2_sort((js_points){values, 6, 2}, ranking, NULL, &failure));
    for (size_t i = 0; i < 6; i++) {
        cr_expect_eq(ranking[i].index, order[i]);
    }
    cr_expect(isinf(ranking[1].crowding));
    cr_expect_lt(fabs(ranking[2].crowding - 1.5), 1e-12);
    cr_expect_lt(fabs(ranking[3].crowding - 0.8), 1e-12);
}

Test(knee, is_nearest_to_the_ideal_after_scaling) {
    const double values[] = {0, 1000, 0.9, 100, 0.3, 300, 1, 0};
    cr_assert_eq(js_knee_point((js_points){values, 4, 2}), 2);
}
