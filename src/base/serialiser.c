#include "base/serialiser.h"

#include "base/bit_set.h"

#include <string.h>

enum { LOW_BITS = 0x7F, MORE = 0x80, LONGEST = 10 };

js_serialiser js_serialiser_writing(js_text *out) {
    return (js_serialiser){.out = out};
}

js_serialiser js_serialiser_reading(const char *bytes, size_t count) {
    return (js_serialiser){.next = bytes, .left = count};
}

static uint64_t read_bits(js_serialiser *serialiser) {
    uint64_t value = 0;
    for (unsigned shift = 0; js_serialiser_require(serialiser, serialiser->left > 0 && shift < 64);
         shift += 7) {
        unsigned char byte = (unsigned char)*serialiser->next++;
        serialiser->left--;
        value |= (uint64_t)(byte & LOW_BITS) << shift;
        if (byte < MORE) {
            return value;
        }
    }
    return 0;
}

void js_serialise_bits(js_serialiser *serialiser, uint64_t *value) {
    if (js_serialiser_reads(serialiser)) {
        *value = read_bits(serialiser);
        return;
    }
    unsigned char bytes[LONGEST];
    size_t count = 0;
    uint64_t rest = *value;
    for (; rest >= MORE; rest >>= 7) {
        bytes[count++] = (unsigned char)(rest | MORE);
    }
    bytes[count++] = (unsigned char)rest;
    js_text_add_bytes(serialiser->out, (const char *)bytes, count);
}

static void read_set(js_serialiser *serialiser, uint64_t *words, size_t bound) {
    memset(words, 0, JS_WORDS_FOR(bound) * sizeof *words);
    unsigned char byte = MORE;
    for (size_t first = 0; byte >= MORE && js_serialiser_require(serialiser, serialiser->left > 0);
         first += 7) {
        byte = (unsigned char)*serialiser->next++;
        serialiser->left--;
        for (size_t i = 0; i < 7; i++) {
            if (byte >> i & 1 && js_serialiser_require(serialiser, first + i < bound)) {
                js_bits_add(words, first + i);
            }
        }
    }
}

void js_serialise_set(js_serialiser *serialiser, uint64_t *words, size_t bound) {
    if (js_serialiser_reads(serialiser)) {
        read_set(serialiser, words, bound);
        return;
    }
    size_t last = bound - 1;
    while (last > 0 && !js_bits_have(words, last)) {
        last--;
    }
    for (size_t first = 0; first <= last; first += 7) {
        unsigned char byte = first + 7 <= last ? MORE : 0;
        for (size_t i = 0; i < 7 && first + i <= last; i++) {
            byte |= (unsigned char)(js_bits_have(words, first + i) << i);
        }
        js_text_add_bytes(serialiser->out, (const char *)&byte, 1);
    }
}

void js_serialise_size(js_serialiser *serialiser, size_t *value, size_t most) {
    uint64_t bits = js_serialiser_reads(serialiser) ? 0 : *value;
    js_serialise_bits(serialiser, &bits);
    bool fits = js_serialiser_require(serialiser, bits <= most);
    if (js_serialiser_reads(serialiser)) {
        *value = fits ? (size_t)bits : 0;
    }
}

void js_serialise_flag(js_serialiser *serialiser, bool *value) {
    size_t number = !js_serialiser_reads(serialiser) && *value;
    js_serialise_size(serialiser, &number, 1);
    if (js_serialiser_reads(serialiser)) {
        *value = number == 1;
    }
}

void js_serialise_count(js_serialiser *serialiser, size_t *count, size_t most) {
    js_serialise_size(serialiser, count, most);
    if (js_serialiser_reads(serialiser) &&
        !js_serialiser_require(serialiser, *count <= serialiser->left)) {
        *count = 0;
    }
}

void js_serialise_doubles(js_serialiser *serialiser, double *values, size_t count) {
    for (double *value = values; value < values + count; value++) {
        uint64_t bits = 0;
        if (js_serialiser_reads(serialiser)) {
            bits = __builtin_bswap64(read_bits(serialiser));
            memcpy(value, &bits, sizeof bits);
        } else {
            memcpy(&bits, value, sizeof bits);
            js_serialise_bits(serialiser, &(uint64_t){__builtin_bswap64(bits)});
        }
    }
}

void js_serialise_text(js_serialiser *serialiser, js_text *text) {
    size_t length = text->length;
    js_serialise_count(serialiser, &length, SIZE_MAX);
    if (!js_serialiser_reads(serialiser)) {
        js_text_add_bytes(serialiser->out, js_text_string(text), length);
    } else if (length > 0) {
        js_text_add_bytes(text, serialiser->next, length);
        serialiser->next += length;
        serialiser->left -= length;
    }
    js_serialiser_allocated(serialiser, !text->failed);
}

bool js_serialiser_finish(const js_serialiser *serialiser, const char *what, js_error *error) {
    if (serialiser->out_of_memory || (serialiser->out && serialiser->out->failed)) {
        return js_out_of_memory(error);
    }
    return (!serialiser->failed && serialiser->left == 0) ||
           JS_FAIL_INPUT(error, "%s is damaged: its parts do not fit together", what);
}
