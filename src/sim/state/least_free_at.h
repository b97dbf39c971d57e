/* WINQ's input for a queue that is stored as columns. For use inside sim only. */
#ifndef JS_SIM_STATE_LEAST_FREE_AT_H
#define JS_SIM_STATE_LEAST_FREE_AT_H

#include "base/vectors.h"

#include <stddef.h>

/* A row's place in a column holds the numbers of four machines, of 16 bits each. */
typedef struct {
    const double *first; /* column */
    size_t stride;
    size_t count; /* of a row's machines */
} js_next_machines;

/* Writes each row's least free_at, in whole groups of rows. `free_at` has `size` times. That of a
 * machine that is down is negated, and counts only if all of a row's are. */
void js_find_least_free_at(double *least, size_t rows, const js_next_machines *machines,
                           const double *free_at, size_t size, js_vectors vectors);

#endif
