#include "base/interner.h"

#include "base/memory.h"
#include "base/random.h"

#include <string.h>

uint64_t js_hash_bytes(const char *bytes, size_t length) {
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, js_min_size(sizeof word, length - at));
        hash = js_mix(hash ^ word) + JS_GOLDEN_GAMMA;
    }
    return hash;
}

/* The slot that holds the key, or the free one where it belongs. */
static size_t *probe(const js_interner *interner, const void *key, size_t length, uint64_t hash) {
    for (size_t at = hash;; at++) {
        size_t *slot = &interner->slots[at & (interner->slot_count - 1)];
        if (*slot == 0) {
            return slot;
        }
        const js_interned_key *held = &interner->keys[*slot - 1];
        if (held->hash == hash && held->length == length &&
            memcmp(interner->bytes + held->offset, key, length) == 0) {
            return slot;
        }
    }
}

static bool grow_slots(js_interner *interner) {
    size_t slot_count = js_max_size(64, interner->slot_count * 2);
    size_t *slots = js_array(slot_count, sizeof *slots);
    if (!slots) {
        return false;
    }
    for (size_t number = 0; number < interner->count; number++) {
        size_t at = interner->keys[number].hash;
        while (slots[at & (slot_count - 1)] != 0) {
            at++;
        }
        slots[at & (slot_count - 1)] = number + 1;
    }
    free(interner->slots);
    interner->slots = slots;
    interner->slot_count = slot_count;
    return true;
}

bool js_intern(js_interner *interner, const void *key, size_t length, size_t *number) {
    if (interner->count * 2 >= interner->slot_count && !grow_slots(interner)) {
        return false;
    }
    uint64_t hash = js_hash_bytes(key, length);
    size_t *slot = probe(interner, key, length, hash);
    if (*slot == 0) {
        size_t offset = interner->byte_count;
        if (!JS_RESERVE(interner->keys, interner->key_capacity, interner->count + 1) ||
            !JS_RESERVE(interner->bytes, interner->byte_capacity, offset + length + 1)) {
            return false;
        }
        memcpy(interner->bytes + offset, key, length);
        interner->bytes[offset + length] = '\0';
        interner->byte_count += length + 1;
        interner->keys[interner->count] = (js_interned_key){hash, offset, length};
        *slot = ++interner->count;
    }
    *number = *slot - 1;
    return true;
}

size_t js_interner_find(const js_interner *interner, const void *key, size_t length) {
    if (interner->count == 0) {
        return JS_NOT_FOUND;
    }
    size_t slot = *probe(interner, key, length, js_hash_bytes(key, length));
    return slot == 0 ? JS_NOT_FOUND : slot - 1;
}

const char *js_interner_key(const js_interner *interner, size_t number) {
    return interner->bytes + interner->keys[number].offset;
}

void js_interner_destroy(js_interner *interner) {
    free(interner->keys);
    free(interner->bytes);
    free(interner->slots);
    *interner = (js_interner){0};
}
