#include "base/serialiser.h"

#include "base/memory.h"

#include <string.h>

enum { LOW_BITS = 0x7F, MORE = 0x80, LONGEST = 10 };

js_wire js_wire_writing(js_text *out) {
    return (js_wire){.out = out};
}

js_wire js_wire_reading(const char *bytes, size_t count) {
    return (js_wire){.next = bytes, .left = count};
}

static uint64_t read_bits(js_wire *wire) {
    uint64_t value = 0;
    for (unsigned shift = 0; js_wire_require(wire, wire->left > 0 && shift < 64); shift += 7) {
        unsigned char byte = (unsigned char)*wire->next++;
        wire->left--;
        value |= (uint64_t)(byte & LOW_BITS) << shift;
        if (byte < MORE) {
            return value;
        }
    }
    return 0;
}

void js_wire_bits(js_wire *wire, uint64_t *value) {
    if (js_wire_reads(wire)) {
        *value = read_bits(wire);
        return;
    }
    unsigned char bytes[LONGEST];
    size_t count = 0;
    uint64_t rest = *value;
    for (; rest >= MORE; rest >>= 7) {
        bytes[count++] = (unsigned char)(rest | MORE);
    }
    bytes[count++] = (unsigned char)rest;
    js_text_add_bytes(wire->out, (const char *)bytes, count);
}

void js_wire_size(js_wire *wire, size_t *value, size_t most) {
    uint64_t bits = js_wire_reads(wire) ? 0 : *value;
    js_wire_bits(wire, &bits);
    bool fits = js_wire_require(wire, bits <= most);
    if (js_wire_reads(wire)) {
        *value = fits ? (size_t)bits : 0;
    }
}

void js_wire_flag(js_wire *wire, bool *value) {
    size_t number = !js_wire_reads(wire) && *value;
    js_wire_size(wire, &number, 1);
    if (js_wire_reads(wire)) {
        *value = number == 1;
    }
}

void js_wire_count(js_wire *wire, size_t *count, size_t most) {
    js_wire_size(wire, count, most);
    if (js_wire_reads(wire) && !js_wire_require(wire, *count <= wire->left)) {
        *count = 0;
    }
}

void js_wire_doubles(js_wire *wire, double *values, size_t count) {
    for (double *value = values; value < values + count; value++) {
        uint64_t bits = 0;
        if (js_wire_reads(wire)) {
            bits = __builtin_bswap64(read_bits(wire));
            memcpy(value, &bits, sizeof bits);
        } else {
            memcpy(&bits, value, sizeof bits);
            js_wire_bits(wire, &(uint64_t){__builtin_bswap64(bits)});
        }
    }
}

void js_wire_floats(js_wire *wire, float *values, size_t count) {
    for (float *value = values; value < values + count; value++) {
        uint32_t bits = 0;
        if (js_wire_reads(wire)) {
            bits = __builtin_bswap32((uint32_t)read_bits(wire));
            memcpy(value, &bits, sizeof bits);
        } else {
            memcpy(&bits, value, sizeof bits);
            js_wire_bits(wire, &(uint64_t){__builtin_bswap32(bits)});
        }
    }
}

void js_wire_text(js_wire *wire, js_text *text) {
    size_t length = text->length;
    js_wire_count(wire, &length, SIZE_MAX);
    if (!js_wire_reads(wire)) {
        js_text_add_bytes(wire->out, js_text_string(text), length);
    } else if (length > 0) {
        js_text_add_bytes(text, wire->next, length);
        wire->next += length;
        wire->left -= length;
    }
    js_wire_obtained(wire, !text->failed);
}

bool js_wire_finish(const js_wire *wire, const char *what, js_error *error) {
    if (wire->out_of_memory || (wire->out && wire->out->failed)) {
        return js_out_of_memory(error);
    }
    return (!wire->failed && wire->left == 0) ||
           JS_FAIL_INPUT(error, "%s is damaged: its parts do not fit together", what);
}
