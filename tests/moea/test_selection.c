/* Each selection beside a version that follows its paper line by line. */
#include "evo/paper/gep.h"
#include "evo/paper/gp.h"
#include "moea/nsga2.h"
#include "moea/spea2.h"
#include "support/check.h"
#include "support/point_sets.h"
#include "train/config.h"

#include <math.h>

enum { COUNT = 36, SQRT_COUNT = 6 };

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void peel_fronts(js_points points, size_t *ranks) {
    memset(ranks, 0, COUNT * sizeof *ranks);
    for (size_t front = 0; front < COUNT; front++) {
        for (size_t i = 0; i < COUNT; i++) {
            for (size_t j = 0; j < COUNT; j++) {
                ranks[i] += ranks[i] == front && ranks[j] >= front && beats(points, j, i);
            }
        }
    }
}

/* For points that differ in every coordinate. */
static double crowding_of(js_points points, const size_t *ranks, size_t of) {
    double sum = 0;
    for (size_t k = 0; k < points.dimensions; k++) {
        double own = js_point(points, of)[k];
        double below = -INFINITY;
        double above = INFINITY;
        double low = own;
        double high = own;
        for (size_t i = 0; i < COUNT; i++) {
            double value = ranks[i] == ranks[of] ? js_point(points, i)[k] : own;
            below = value < own ? fmax(below, value) : below;
            above = value > own ? fmin(above, value) : above;
            low = fmin(low, value);
            high = fmax(high, value);
        }
        sum += (above - below) / (high - low);
    }
    return sum;
}

Test(nsga2, matches_brute_force) {
    js_random random = {31};
    for (size_t round = 0; round < 100; round++) {
        js_point_list list = random_points(&random, COUNT, 2 + round % 4, 1000000000);
        js_points points = js_points_of(&list);
        js_rank_and_crowding order[COUNT];
        size_t ranks[COUNT];
        MUST(js_nsga2_sort(points, order, NULL, &failure));
        peel_fronts(points, ranks);
        uint64_t seen = (uint64_t)1 << order[0].index;
        for (size_t i = 1; i < COUNT; i++) {
            size_t a = order[i - 1].index;
            size_t b = order[i].index;
            seen |= (uint64_t)1 << b;
            REQUIRE(ranks[a] < ranks[b] ||
                        (ranks[a] == ranks[b] &&
                         crowding_of(points, ranks, a) >= crowding_of(points, ranks, b) - 1e-12),
                    "round %zu, place %zu", round, i);
        }
        REQUIRE(__builtin_popcountll(seen) == COUNT, "round %zu lost a point", round);
        js_point_list_destroy(&list);
    }
}

typedef struct {
    js_points points;
    double raw[COUNT];
    double ranges[5];
    bool archived[COUNT];
} literal_spea2;

static void measure_raw_fitness(literal_spea2 *s) {
    for (size_t i = 0; i < COUNT; i++) {
        for (size_t j = 0; j < COUNT; j++) {
            for (size_t loser = 0; loser < COUNT; loser++) {
                s->raw[i] += beats(s->points, j, i) && beats(s->points, j, loser);
            }
        }
    }
    for (size_t k = 0; k < s->points.dimensions; k++) {
        double low = INFINITY;
        double high = 0;
        for (size_t i = 0; i < COUNT; i++) {
            low = s->raw[i] == 0 ? fmin(low, js_point(s->points, i)[k]) : low;
            high = s->raw[i] == 0 ? fmax(high, js_point(s->points, i)[k]) : high;
        }
        s->ranges[k] = high > low ? high - low : 1;
    }
}

/* Nearest first, starting with the point's own 0. Those left out are infinitely far. */
static void list_distances(const literal_spea2 *s, size_t from, bool archive_only, double *list) {
    for (size_t i = 0; i < COUNT; i++) {
        double squares = archive_only && !s->archived[i] ? INFINITY : 0;
        for (size_t k = 0; k < s->points.dimensions; k++) {
            squares +=
                pow((js_point(s->points, from)[k] - js_point(s->points, i)[k]) / s->ranges[k], 2);
        }
        list[i] = sqrt(squares);
    }
    qsort(list, COUNT, sizeof *list, ascending);
}

static double fitness_of(const literal_spea2 *s, size_t point) {
    double list[COUNT];
    list_distances(s, point, false, list);
    return s->raw[point] + 1 / (list[SQRT_COUNT] + 2);
}

static void truncate_once(literal_spea2 *s) {
    double least[COUNT] = {INFINITY};
    size_t worst = 0;
    for (size_t i = 0; i < COUNT; i++) {
        double list[COUNT];
        list_distances(s, i, true, list);
        if (s->archived[i] && js_compare_points(list, least, COUNT) < 0) {
            memcpy(least, list, sizeof least);
            worst = i;
        }
    }
    s->archived[worst] = false;
}

/* Returns whether it had to truncate. */
static bool fill_archive(literal_spea2 *s, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT; i++) {
        size_t fitter = 0;
        for (size_t j = 0; j < COUNT; j++) {
            fitter += fitness_of(s, j) < fitness_of(s, i) ||
                      (fitness_of(s, j) == fitness_of(s, i) && j < i);
        }
        count += s->archived[i] = s->raw[i] == 0 || fitter < size;
    }
    for (size_t i = size; i < count; i++) {
        truncate_once(s);
    }
    return count > size;
}

Test(spea2, matches_brute_force) {
    js_random random = {32};
    size_t truncations = 0;
    for (size_t round = 0; round < 40; round++) {
        js_point_list list = random_points(&random, COUNT, 2 + round % 4, 1000000000);
        size_t size = 3 + js_random_below(&random, 15);
        literal_spea2 literal = {.points = js_points_of(&list)};
        measure_raw_fitness(&literal);
        truncations += fill_archive(&literal, size);
        js_rank_and_crowding order[COUNT];
        MUST(js_spea2_select(literal.points, size, order, NULL, &failure));
        for (size_t i = 0; i < COUNT; i++) {
            REQUIRE(literal.archived[order[i].index] == (i < size), "round %zu, %zu", round, i);
            NEAR((double)order[i].rank + 1 / (order[i].crowding + 2),
                 fitness_of(&literal, order[i].index), 1e-12);
            REQUIRE(i == 0 || i >= size ||
                        fitness_of(&literal, order[i - 1].index) <=
                            fitness_of(&literal, order[i].index),
                    "round %zu is out of order", round);
        }
        js_point_list_destroy(&list);
    }
    cr_expect(truncations > 10 && truncations < 30, "%zu", truncations);
}

Test(spea2, drops_twins_and_unstable_points_first) {
    const double values[] = {INFINITY, INFINITY, 5, 5, 0, 9, 5, 5, 9, 0, INFINITY, INFINITY, 6, 4};
    js_rank_and_crowding order[7];
    MUST(js_spea2_select((js_points){values, 7, 2}, 4, order, NULL, &failure));
    unsigned kept = 0;
    for (size_t i = 0; i < 4; i++) {
        kept |= 1U << order[i].index;
    }
    cr_expect_eq(kept, 1U << 1 | 1U << 2 | 1U << 4 | 1U << 6);
    cr_expect(order[5].index == 0 && order[6].index == 5);
}

enum { PARENTS = 4, DRAWS = 200000 };

Test(roulette, gives_each_rank_its_slice) {
    const js_individual parents[PARENTS] = {{.rank = 0}, {.rank = 0}, {.rank = 1}, {.rank = 3}};
    const double chances[PARENTS] = {4.0 / 11, 4.0 / 11, 2.0 / 11, 1.0 / 11};
    js_random random = {33};
    double picks[PARENTS] = {0};
    for (size_t i = 0; i < DRAWS; i++) {
        picks[js_spin_roulette((js_parents){parents, PARENTS}, &random)]++;
    }
    for (size_t i = 0; i < PARENTS; i++) {
        NEAR(picks[i] / DRAWS, chances[i], 0.004);
    }
}

/* Three tournaments on size, of two entrants each, can be drawn in 4^6 ways. */
Test(double_tournament, has_the_odds_of_all_its_draws) {
    static const size_t sizes[PARENTS] = {9, 3, 7, 1};
    double chances[PARENTS] = {0};
    for (size_t draw = 0; draw < 4096; draw++) {
        size_t winner = PARENTS - 1;
        for (size_t draw_number = 0, rest = draw; draw_number < 3; draw_number++, rest /= 16) {
            size_t a = rest % 4;
            size_t b = rest / 4 % 4;
            winner = js_min_size(winner, sizes[a] <= sizes[b] ? a : b);
        }
        chances[winner] += 1.0 / 4096;
    }
    js_individual parents[PARENTS] = {0};
    for (size_t i = 0; i < PARENTS; i++) {
        parents[i].policy.rules[JS_MAR].length = sizes[i];
    }
    js_train_settings settings = js_config_defaults().train;
    settings.fitness_tournament = 3;
    js_random random = {34};
    double picks[PARENTS] = {0};
    for (size_t i = 0; i < DRAWS; i++) {
        picks[js_select_parent((js_parents){parents, PARENTS}, &settings, &random)]++;
    }
    for (size_t i = 0; i < PARENTS; i++) {
        NEAR(picks[i] / DRAWS, chances[i], 0.004);
    }
}

Test(selection, a_long_ranking_can_be_stopped) {
    enum { MANY = 200 };
    static double values[2 * MANY];
    static js_rank_and_crowding order[MANY];
    atomic_bool is_set = true;
    js_stop stop = {.flag = &is_set};
    cr_expect_not(js_nsga2_sort((js_points){values, MANY, 2}, order, &stop, &failure));
    cr_expect_not(js_spea2_select((js_points){values, MANY, 2}, MANY, order, &stop, &failure));
    cr_expect_eq(failure.kind, JS_ERROR_STOPPED);
}
