#include "study/wilcoxon.h"

#include "base/memory.h"

#include <math.h>

/* The 2^50 ways to sign the ranks are still counted exactly in doubles. */
enum { MOST_EXACT = 50, MOST_RANK_SUM = MOST_EXACT * (MOST_EXACT + 1) / 2 };

static int compare_sizes(const void *first, const void *second) {
    double a = fabs(*(const double *)first);
    double b = fabs(*(const double *)second);
    return (a > b) - (a < b);
}

static double exact_p(size_t count, size_t lesser_sum) {
    double ways[MOST_RANK_SUM + 1] = {1}; /* to reach each sum with the ranks so far */
    for (size_t rank = 1; rank <= count; rank++) {
        for (size_t sum = lesser_sum; sum >= rank; sum--) {
            ways[sum] += ways[sum - rank];
        }
    }
    double tail = 0;
    for (size_t sum = 0; sum <= lesser_sum; sum++) {
        tail += ways[sum];
    }
    return fmin(1, 2 * ldexp(tail, -(int)count));
}

static js_wilcoxon test_sorted(const double *differences, size_t count) {
    double positive_sum = 0;
    double tie_term = 0;
    for (size_t start = 0, end = 0; start < count; start = end) {
        double positives = 0;
        for (; end < count && fabs(differences[end]) == fabs(differences[start]); end++) {
            positives += differences[end] > 0;
        }
        double tied = (double)(end - start);
        positive_sum += positives * (double)(start + 1 + end) / 2;
        tie_term += tied * tied * tied - tied;
    }
    double n = (double)count;
    double mean = n * (n + 1) / 4;
    js_wilcoxon result = {count, tie_term == 0 && count <= MOST_EXACT, positive_sum > mean, 1};
    if (result.exact) {
        result.p = exact_p(count, (size_t)fmin(positive_sum, 2 * mean - positive_sum));
    } else {
        double variance = n * (n + 1) * (2 * n + 1) / 24 - tie_term / 48;
        result.p = erfc(fabs(positive_sum - mean) / sqrt(2 * variance));
    }
    return result;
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
    *result = test_sorted(differences, kept);
    free(differences);
    return true;
}
