#include "moea/spea2.h"

#include "base/memory.h"

#include <math.h>

typedef struct {
    js_points points;
    double *ranges; /* of each coordinate */
    const js_stop *stop;
} space;

static bool assign_raw_fitness(js_points points, js_rank_and_crowding *ranking, const js_stop *stop,
                               js_error *error) {
    size_t *strengths = js_allocate(points.count, sizeof *strengths, error);
    if (!strengths) {
        return false;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < points.count; i++) {
        ok = js_check_now_and_then(stop, i, error);
        for (size_t j = 0; j < points.count; j++) {
            strengths[i] +=
                js_dominates(js_point(points, i), js_point(points, j), points.dimensions);
        }
    }
    for (size_t i = 0; ok && i < points.count; i++) {
        ok = js_check_now_and_then(stop, i, error);
        ranking[i] = (js_rank_and_crowding){.index = i};
        for (size_t j = 0; j < points.count; j++) {
            if (js_dominates(js_point(points, j), js_point(points, i), points.dimensions)) {
                ranking[i].rank += strengths[j];
            }
        }
    }
    free(strengths);
    return ok;
}

/* 1 where the non-dominated points do not differ. */
static double front_range(js_points points, const js_rank_and_crowding *ranking,
                          size_t coordinate) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        if (ranking[i].rank == 0 && js_point_is_finite(js_point(points, i), points.dimensions)) {
            low = fmin(low, js_point(points, i)[coordinate]);
            high = fmax(high, js_point(points, i)[coordinate]);
        }
    }
    return high > low ? high - low : 1;
}

static double squared_distance(const space *s, size_t a, size_t b) {
    double sum = 0;
    for (size_t k = 0; k < s->points.dimensions; k++) {
        double gap = (js_point(s->points, a)[k] - js_point(s->points, b)[k]) / s->ranges[k];
        sum += gap * gap;
    }
    return isnan(sum) ? INFINITY : sum;
}

/* `nearest` is room for k values, which are kept in order. */
static double kth_distance(const space *s, size_t from, size_t k, double *nearest) {
    for (size_t i = 0; i < k; i++) {
        nearest[i] = INFINITY;
    }
    for (size_t other = 0; other < s->points.count; other++) {
        double distance = other == from ? INFINITY : squared_distance(s, from, other);
        if (distance < nearest[k - 1]) {
            size_t place = k - 1;
            for (; place > 0 && nearest[place - 1] > distance; place--) {
                nearest[place] = nearest[place - 1];
            }
            nearest[place] = distance;
        }
    }
    return sqrt(nearest[k - 1]);
}

static bool assign_density(const space *s, js_rank_and_crowding *ranking, js_error *error) {
    size_t k = (size_t)sqrt((double)s->points.count);
    double *nearest = js_allocate(k, sizeof *nearest, error);
    if (!nearest) {
        return false;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < s->points.count; i++) {
        ok = js_check_now_and_then(s->stop, i, error);
        ranking[i].crowding = kth_distance(s, i, k, nearest);
    }
    free(nearest);
    return ok;
}

typedef struct {
    double distance;
    size_t place; /* in the front */
} neighbour;

typedef struct {
    size_t count;
    neighbour *rows; /* for each member, all members by distance; the member itself among them */
    bool *dropped;
} neighbourhood;

static int compare_neighbours(const void *first, const void *second) {
    const neighbour *a = first;
    const neighbour *b = second;
    return (a->distance > b->distance) - (a->distance < b->distance);
}

/* True unless b's nearest neighbour is nearer than a's, or on a tie its second nearest, ... */
static bool at_least_as_crowded(const neighbourhood *n, size_t a, size_t b, size_t remaining) {
    const neighbour *of_a = n->rows + a * n->count;
    const neighbour *of_b = n->rows + b * n->count;
    for (size_t i = 0; i < remaining; i++, of_a++, of_b++) {
        while (n->dropped[of_a->place]) {
            of_a++;
        }
        while (n->dropped[of_b->place]) {
            of_b++;
        }
        if (of_a->distance != of_b->distance) {
            return of_a->distance < of_b->distance;
        }
    }
    return true;
}

/* Of members that tie in every distance, the last in the order goes. */
static void drop_most_crowded(neighbourhood *n, size_t remaining) {
    size_t worst = n->count;
    for (size_t i = 0; i < n->count; i++) {
        if (!n->dropped[i] && (worst == n->count || at_least_as_crowded(n, i, worst, remaining))) {
            worst = i;
        }
    }
    n->dropped[worst] = true;
}

/* Moves the `kept` members that truncation leaves to the start, in the order that they had. */
static bool truncate_front(const space *s, js_rank_and_crowding *front, size_t count, size_t kept,
                           js_error *error) {
    neighbourhood n = {count, js_array(count * count, sizeof(neighbour)),
                       js_array(count, sizeof(bool))};
    bool ok = (n.rows && n.dropped) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < count; i++) {
        neighbour *row = n.rows + i * count;
        for (size_t j = 0; j < count; j++) {
            row[j] = (neighbour){squared_distance(s, front[i].index, front[j].index), j};
        }
        qsort(row, count, sizeof *row, compare_neighbours);
        ok = js_check_not_stopped(s->stop, error);
    }
    for (size_t remaining = count; ok && remaining > kept; remaining--) {
        drop_most_crowded(&n, remaining);
        ok = js_check_not_stopped(s->stop, error);
    }
    for (size_t i = 0, placed = 0; ok && i < count; i++) {
        if (!n.dropped[i]) {
            js_rank_and_crowding displaced = front[placed];
            front[placed++] = front[i];
            front[i] = displaced;
        }
    }
    free(n.rows);
    free(n.dropped);
    return ok;
}

bool js_spea2_select(js_points points, size_t archive_size, js_rank_and_crowding *ranking,
                     const js_stop *stop, js_error *error) {
    space s = {points, js_array(points.dimensions, sizeof(double)), stop};
    bool ok = s.ranges ? assign_raw_fitness(points, ranking, stop, error) : js_out_of_memory(error);
    for (size_t k = 0; ok && k < points.dimensions; k++) {
        s.ranges[k] = front_range(points, ranking, k);
    }
    ok = ok && assign_density(&s, ranking, error);
    size_t non_dominated = 0;
    if (ok) {
        /* Density is below 1 and raw fitness is whole, so this is the order of their sum. */
        js_sort_by_rank_and_crowding(ranking, points.count);
        while (non_dominated < points.count && ranking[non_dominated].rank == 0) {
            non_dominated++;
        }
    }
    ok = ok && (non_dominated <= archive_size ||
                truncate_front(&s, ranking, non_dominated, archive_size, error));
    free(s.ranges);
    return ok;
}
