#include "moea/set_coverage.h"

#include <math.h>

static double share(size_t part, size_t whole) {
    return whole > 0 ? (double)part / (double)whole : NAN;
}

static js_outcomes outcomes_of(size_t dominating, size_t dominated, size_t count) {
    return (js_outcomes){share(dominating, count), share(count - dominating - dominated, count),
                         share(dominated, count)};
}

static void add_coverage(js_set_coverage *sets, js_points p, js_points b) {
    size_t covered = 0;
    size_t finite = 0;
    size_t finite_covered = 0;
    for (size_t j = 0; j < b.count; j++) {
        bool is_covered = js_count_dominating(p, js_point(b, j)) > 0;
        bool is_finite = js_point_is_finite(js_point(b, j), b.dimensions);
        covered += is_covered;
        finite += is_finite;
        finite_covered += is_finite && is_covered;
    }
    sets->coverage = share(covered, b.count);
    sets->finite_coverage = share(finite_covered, finite);
}

js_set_coverage js_set_coverage_of(js_points p, js_points b) {
    size_t pairs_won = 0;
    size_t pairs_lost = 0;
    size_t dominating = 0;
    size_t dominated = 0;
    size_t dominating_all = 0;
    for (size_t i = 0; i < p.count; i++) {
        size_t lost = js_count_dominating(b, js_point(p, i));
        size_t won = 0;
        for (size_t j = 0; j < b.count; j++) {
            won += js_dominates(js_point(p, i), js_point(b, j), p.dimensions);
        }
        pairs_won += won;
        pairs_lost += lost;
        dominating += won > 0 && lost == 0;
        dominated += lost > 0;
        dominating_all += won == b.count;
    }
    js_set_coverage sets = {.comparison = outcomes_of(pairs_won, pairs_lost, p.count * b.count),
                            .total = outcomes_of(dominating, dominated, p.count),
                            .dominating_all = share(dominating_all, p.count),
                            .reverse_coverage = share(dominated, p.count)};
    add_coverage(&sets, p, b);
    return sets;
}
