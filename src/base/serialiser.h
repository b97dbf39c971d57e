/* Values as bytes, for checkpoints and for messages between ranks. One function describes a record
 * in both directions: each call appends the value when the wire writes, and sets it when the wire
 * reads. Every bit survives, on any processor.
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
} js_wire;

/* Both borrow. */
js_wire js_wire_writing(js_text *out);
js_wire js_wire_reading(const char *bytes, size_t count);

static inline bool js_wire_reads(const js_wire *wire) {
    return wire->out == NULL;
}

/* Seven bits a byte, lowest first; the eighth says that more follow. */
void js_wire_bits(js_wire *wire, uint64_t *value);
void js_wire_size(js_wire *wire, size_t *value, size_t most);
void js_wire_flag(js_wire *wire, bool *value);

/* The length of a list. Each item takes a byte or more, which bounds what a reader allocates. */
void js_wire_count(js_wire *wire, size_t *count, size_t most);

/* Their bytes in reverse, as bits: round numbers end in zeros, and so come out short. */
void js_wire_doubles(js_wire *wire, double *values, size_t count);
void js_wire_floats(js_wire *wire, float *values, size_t count);

/* A reader's text starts empty. */
void js_wire_text(js_wire *wire, js_text *text);

/* Return whether all is still well. The second is for the outcome of an allocation. */
static inline bool js_wire_require(js_wire *wire, bool condition) {
    wire->failed = wire->failed || !condition;
    return condition && !wire->failed;
}

static inline bool js_wire_obtained(js_wire *wire, bool success) {
    wire->out_of_memory = wire->out_of_memory || !success;
    return js_wire_require(wire, success);
}

/* Fails after a fault, or if a reader has left bytes over. `what` names the bytes. */
bool js_wire_finish(const js_wire *wire, const char *what, js_error *error);

#endif
