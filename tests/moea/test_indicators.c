#include "moea/hypervolume.h"
#include "moea/reference_front.h"
#include "moea/set_coverage.h"
#include "support/check.h"
#include "support/point_sets.h"

#include <math.h>

static double number_in(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

Test(indicators, match_deap_and_scipy) {
    cJSON *root = reference_metrics();
    js_point_list reference = points_from_json(cJSON_GetObjectItem(root, "reference_front"));
    const double corner[] = {1.1, 1.1, 1.1};
    js_reference_front reference_front;
    MUST(js_reference_front_create(&reference_front, js_points_of(&reference),
                                   js_points_of(&reference), (js_indicator_options){true, corner},
                                   &failure));
    for (const cJSON *set = cJSON_GetObjectItem(root, "fronts")->child; set; set = set->next) {
        js_point_list points = points_from_json(cJSON_GetObjectItem(set, "points"));
        js_indicators found;
        MUST(js_reference_front_rate(&reference_front, js_points_of(&points), &found, &failure));
        NEAR(found.hypervolume, number_in(set, "hypervolume"), 1e-12);
        NEAR(found.igd.paper, number_in(set, "igd"), 1e-12);
        if (found.front_size > 1) {
            NEAR(found.spacing, number_in(set, "spacing"), 1e-12);
        } else {
            cr_expect(isnan(found.spacing) && isnan(number_in(set, "spacing")));
        }
        js_point_list_destroy(&points);
    }
    js_reference_front_destroy(&reference_front);
    js_point_list_destroy(&reference);
    cJSON_Delete(root);
}

/* The unit cells below (side, side, ...) that some point dominates. */
static double count_cells(js_points points, size_t side) {
    double count = 0;
    for (size_t cell = 0; cell < (size_t)pow((double)side, (double)points.dimensions); cell++) {
        bool covered = false;
        for (size_t i = 0; !covered && i < points.count; i++) {
            covered = true;
            for (size_t k = 0, rest = cell; k < points.dimensions; k++, rest /= side) {
                covered = covered && js_point(points, i)[k] <= (double)(rest % side);
            }
        }
        count += covered;
    }
    return count;
}

Test(hypervolume, counts_the_dominated_cells_in_one_to_five_dimensions) {
    js_random random = {21};
    const double corner[] = {5, 5, 5, 5, 5};
    for (size_t round = 0; round < 300; round++) {
        js_point_list points = random_points(&random, round % 31, 1 + round % 5, 7);
        double volume = -1;
        MUST(js_hypervolume(js_points_of(&points), corner, &volume, &failure));
        NEAR(volume, count_cells(js_points_of(&points), 5), 0);
        js_point_list_destroy(&points);
    }
}

/* Scaled, the reference is (0, 1) and (1, 0), which dominate 0.21 up to (1.1, 1.1). The rated set
 * comes down to (0.5, 0.5), which dominates 0.36 and is sqrt(0.5) from both. */
Test(reference_front, scales_by_the_reference_front_and_ignores_what_is_not_on_a_front) {
    const double reference[] = {10, 3000, 20, 1000, 90, 9000};
    const double rated[] = {15, 2000, INFINITY, INFINITY, 15, 2000, 16, 2000};
    js_reference_front reference_front;
    js_indicators found;
    MUST(js_reference_front_create(&reference_front, (js_points){reference, 3, 2},
                                   (js_points){rated, 4, 2}, (js_indicator_options){0}, &failure) &&
         js_reference_front_rate(&reference_front, (js_points){rated, 4, 2}, &found, &failure));
    cr_expect_eq(found.front_size, 1);
    NEAR(found.hvr, 0.36 / 0.21, 1e-12);
    NEAR(found.igd.paper, 0.5, 1e-12);
    MUST(js_reference_front_rate(&reference_front, (js_points){rated + 2, 1, 2}, &found, &failure));
    cr_expect(found.front_size == 0 && found.hvr == 0 && isinf(found.igd.paper));
    js_reference_front_destroy(&reference_front);
}

/* (1, 1) beats all of B. (3, 3) beats (4, 4) and the unstable one. (5, 5) beats only the unstable
 * one, and loses to (4, 4). (0, 9) too beats only the unstable one, but loses to none. */
Test(set_coverage, gives_both_readings_of_total_dominance) {
    const double p[] = {1, 1, 3, 3, 5, 5, 0, 9};
    const double b[] = {2, 6, 4, 4, INFINITY, INFINITY};
    js_set_coverage c = js_set_coverage_of((js_points){p, 4, 2}, (js_points){b, 3, 2});
    NEAR(c.comparison.dominating, 7.0 / 12, 1e-15);
    NEAR(c.comparison.dominated, 1.0 / 12, 1e-15);
    NEAR(c.comparison.neither, 4.0 / 12, 1e-15);
    cr_expect(c.total.dominating == 0.75 && c.total.dominated == 0.25 && c.total.neither == 0);
    cr_expect(c.dominating_all == 0.25 && c.coverage == 1 && c.reverse_coverage == 0.25);

    c = js_set_coverage_of((js_points){p + 2, 3, 2}, (js_points){b, 3, 2});
    NEAR(c.coverage, 2.0 / 3, 1e-15);
    cr_expect_eq(c.finite_coverage, 0.5);
    c = js_set_coverage_of((js_points){b, 2, 2}, (js_points){b, 2, 2});
    cr_expect(c.coverage == 0 && c.total.neither == 1); /* an equal point is not dominated */
}
