/* Values as bytes, for checkpoints and for messages between ranks. One function describes a record
 * in both directions: each call appends the value when the serialiser writes, and sets it when the
 * serialiser reads. Every bit survives, on any processor.
 *
 * A fault is remembered, and all that is read after it is 0. So a reader checks once at the end. */
#ifndef JS_BASE_SERIALISER_H
#define JS_BASE_SERIALISER_H

#include "base/text.h"

#include <stdint.h>

typedef struct {
    js_text *out; /* NULL when it reads */
    const char *next;
    size_t left;
    bool failed;
    bool out_of_memory;
} js_serialiser;

/* Both borrow. */
js_serialiser js_serialiser_writing(js_text *out);
js_serialiser js_serialiser_reading(const char *bytes, size_t count);

static inline bool js_serialiser_reads(const js_serialiser *serialiser) {
    return serialiser->out == NULL;
}

/* Seven bits a byte, lowest first; the eighth says that more follow. */
void js_serialise_bits(js_serialiser *serialiser, uint64_t *value);

/* The words of a set of the numbers below `bound`, as one such number of any length. So its bytes
 * stay the same when the bound grows. */
void js_serialise_set(js_serialiser *serialiser, uint64_t *words, size_t bound);

void js_serialise_size(js_serialiser *serialiser, size_t *value, size_t most);
void js_serialise_flag(js_serialiser *serialiser, bool *value);

/* The length of a list. Each item takes a byte or more, which bounds what a reader allocates. */
void js_serialise_count(js_serialiser *serialiser, size_t *count, size_t most);

/* Their bytes in reverse, as bits: round numbers end in zeros, and so come out short. */
void js_serialise_doubles(js_serialiser *serialiser, double *values, size_t count);

/* A reader's text starts empty. */
void js_serialise_text(js_serialiser *serialiser, js_text *text);

/* Return whether all is still well. The second is for the outcome of an allocation. */
static inline bool js_serialiser_require(js_serialiser *serialiser, bool condition) {
    serialiser->failed = serialiser->failed || !condition;
    return condition && !serialiser->failed;
}

static inline bool js_serialiser_allocated(js_serialiser *serialiser, bool success) {
    serialiser->out_of_memory = serialiser->out_of_memory || !success;
    return js_serialiser_require(serialiser, success);
}

/* Fails after a fault, or if a reader has left bytes over. `what` names the bytes. */
bool js_serialiser_finish(const js_serialiser *serialiser, const char *what, js_error *error);

#endif
