/* Which operations share a batch when a machine follows its list. */
#ifndef JS_PLAN_LISTED_BATCH_H
#define JS_PLAN_LISTED_BATCH_H

#include "plan/sequence.h"

/* A batch as far as it has been filled. */
typedef struct {
    uint32_t leader;
    uint32_t first_rank; /* of the leader that the list names, whose batch may have been full */
    double room;
} js_listed_batch;

/* The nearest one up to it on its machine that is not marked as joining a batch. */
static inline uint32_t js_first_of_batch(const js_sequence *sequence, uint32_t operation) {
    while (js_step_of(sequence, operation).joins_batch &&
           sequence->operations[operation].previous != JS_NO_OPERATION) {
        operation = sequence->operations[operation].previous;
    }
    return operation;
}

js_listed_batch js_open_listed_batch(const js_sequence *sequence, uint32_t leader);

/* Whether the runner lists it as joining the batch before it. False for JS_NO_OPERATION. */
bool js_is_listed_in(const js_sequence *sequence, const js_listed_batch *batch, uint32_t operation);

/* False unless it is of the leader's family, fits, and needs no other resources. */
bool js_add_to_batch(const js_sequence *sequence, js_listed_batch *batch, uint32_t operation);

#endif
