#include "base/random.h"
#include "rule/split.h"
#include "sim/state/least_free_at.h"
#include "support/check.h"

#include <math.h>

enum { ROWS = 2 * JS_COLUMN_GROUP, MOST_MACHINES = 80, MOST_NEXT = 8 };

static double least_of(const double *free_at, const uint16_t *machines, size_t count) {
    double up = INFINITY;
    double down = INFINITY;
    for (size_t k = 0; k < count; k++) {
        double time = free_at[machines[k]];
        *(signbit(time) ? &down : &up) = fmin(signbit(time) ? down : up, fabs(time));
    }
    return up < INFINITY ? up : down;
}

Test(least_free_at, is_that_of_the_machines_that_are_up_in_shops_of_any_size) {
    js_random random = {1};
    for (size_t round = 0; round < (size_t)MOST_MACHINES * MOST_NEXT; round++) {
        size_t size = 1 + round / MOST_NEXT;
        size_t count = 1 + round % MOST_NEXT;
        size_t rows = 1 + js_random_below(&random, ROWS);
        double free_at[MOST_MACHINES];
        for (size_t i = 0; i < size; i++) {
            free_at[i] =
                (double)js_random_below(&random, 50) * (js_random_below(&random, 3) ? 1 : -1);
        }
        _Alignas(64) double columns[2 * ROWS] = {0};
        uint16_t next[ROWS][MOST_NEXT];
        for (size_t row = 0; row < rows; row++) {
            for (size_t k = 0; k < MOST_NEXT; k++) {
                next[row][k] = k < count ? (uint16_t)js_random_below(&random, size) : next[row][0];
            }
            memcpy(&columns[row], next[row], sizeof(double));
            memcpy(&columns[ROWS + row], next[row] + 4, sizeof(double));
        }
        for (js_vectors vectors = 0; vectors <= js_widest_vectors(); vectors++) {
            _Alignas(64) double least[ROWS];
            js_find_least_free_at(least, rows, &(js_next_machines){columns, ROWS, count}, free_at,
                                  size, vectors);
            for (size_t row = 0; row < rows; row++) {
                REQUIRE(least[row] == least_of(free_at, next[row], count), "%zu of %zu machines",
                        count, size);
            }
        }
    }
}
