/* Numbers distinct byte strings 0, 1, 2, ... in the order they are first seen. With an array
 * indexed by that number, it is a hash map. */
#ifndef JS_BASE_INTERNER_H
#define JS_BASE_INTERNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define JS_NOT_FOUND SIZE_MAX

typedef struct {
    uint64_t hash;
    size_t offset;
    size_t length;
} js_interned_key;

/* Starts as {0}. */
typedef struct {
    size_t count;
    js_interned_key *keys;
    size_t key_capacity;
    char *bytes;
    size_t byte_count;
    size_t byte_capacity;
    size_t *slots; /* a key's number + 1, or 0 for a free slot */
    size_t slot_count;
} js_interner;

/* Also a checksum in stored files, so it must stay as it is. Any one changed byte changes it. */
uint64_t js_hash_bytes(const char *bytes, size_t length);

/* Sets *number to the key's number, copying the key if it is new. False when out of memory. */
bool js_intern(js_interner *interner, const void *key, size_t length, size_t *number);

/* The key's number, or JS_NOT_FOUND. */
size_t js_interner_find(const js_interner *interner, const void *key, size_t length);

/* The key with a NUL after it, valid until the next js_intern. */
const char *js_interner_key(const js_interner *interner, size_t number);

void js_interner_destroy(js_interner *interner);

#endif
