#include "study/wilcoxon.h"

#include "base/memory.h"

#include <math.h>

/* 2^1000 ways to sign the ranks still fit a double. */
enum { MOST_EXACT = 1000 };

static int compare_sizes(const void *first, const void *second) {
    double a = fabs(*(const double *)first);
    double b = fabs(*(const double *)second);
    return (a > b) - (a < b);
}

/* Tied differences share their mean rank. Twice that is a whole number. */
static size_t doubled_rank(const double *differences, size_t count, size_t place) {
    size_t first = place;
    size_t last = place;
    while (first > 0 && fabs(differences[first - 1]) == fabs(differences[place])) {
        first--;
    }
    while (last + 1 < count && fabs(differences[last + 1]) == fabs(differences[place])) {
        last++;
    }
    return first + last + 2;
}

/* Counts the ways to sign these very ranks that give no more than the lesser sum. */
static bool exact_p(const double *differences, size_t count, size_t lesser_sum, double *p,
                    js_error *error) {
    double *ways = js_allocate(lesser_sum + 1, sizeof *ways, error);
    if (!ways) {
        return false;
    }
    ways[0] = 1;
    for (size_t place = 0, reach = 0; place < count; place++) {
        size_t rank = doubled_rank(differences, count, place);
        reach = js_min_size(reach + rank, lesser_sum);
        for (size_t sum = reach; sum >= rank; sum--) {
            ways[sum] += ways[sum - rank];
        }
    }
    double tail = 0;
    for (size_t sum = 0; sum <= lesser_sum; sum++) {
        tail += ways[sum];
    }
    free(ways);
    *p = fmin(1, 2 * ldexp(tail, -(int)count));
    return true;
}

static bool test_sorted(const double *differences, size_t count, js_wilcoxon *result,
                        js_error *error) {
    size_t sums[2] = {0}; /* of the negative differences' doubled ranks, and the positive ones' */
    double squares = 0;
    for (size_t place = 0; place < count; place++) {
        size_t rank = doubled_rank(differences, count, place);
        sums[differences[place] > 0] += rank;
        squares += (double)rank * (double)rank;
    }
    *result = (js_wilcoxon){count, count <= MOST_EXACT, sums[1] > sums[0], 1};
    if (result->exact) {
        return exact_p(differences, count, js_min_size(sums[0], sums[1]), &result->p, error);
    }
    result->p = erfc(fabs((double)sums[1] - (double)sums[0]) / sqrt(2 * squares));
    return true;
}

bool js_wilcoxon_test(const double *a, const double *b, size_t count, js_wilcoxon *result,
                      js_error *error) {
    double *differences = js_allocate(count, sizeof *differences, error);
    if (!differences) {
        return false;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (a[i] < b[i] || a[i] > b[i]) {
            differences[kept++] = a[i] - b[i];
        }
    }
    qsort(differences, kept, sizeof *differences, compare_sizes);
    bool ok = test_sorted(differences, kept, result, error);
    free(differences);
    return ok;
}
