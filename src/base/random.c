#include "base/random.h"

#include <math.h>

double js_random_exponential(js_random *random, double mean) {
    return -mean * log(1 - js_random_unit(random));
}

/* Marsaglia's polar method. The second variate is dropped, so the stream stays one counter. */
double js_random_normal(js_random *random, double mean, double deviation) {
    for (;;) {
        double x = 2 * js_random_unit(random) - 1;
        double y = 2 * js_random_unit(random) - 1;
        double square = x * x + y * y;
        if (square > 0 && square < 1) {
            return mean + deviation * x * sqrt(-2 * log(square) / square);
        }
    }
}

void js_random_permutation(js_random *random, size_t *order, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t other = js_random_below(random, i + 1);
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
}
