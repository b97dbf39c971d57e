#include "base/words.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Compares the numbers at *a and *b and steps past them. Any length works. */
static int compare_digit_runs(const char **a, const char **b) {
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    size_t a_length = strspn(*a, "0123456789");
    size_t b_length = strspn(*b, "0123456789");
    if (a_length != b_length) {
        return a_length < b_length ? -1 : 1;
    }
    int order = memcmp(*a, *b, a_length);
    *a += a_length;
    *b += b_length;
    return order;
}

int js_natural_compare(const char *a, const char *b) {
    const char *x = a;
    const char *y = b;
    while (*x || *y) {
        int order = 0;
        if (isdigit((unsigned char)*x) && isdigit((unsigned char)*y)) {
            order = compare_digit_runs(&x, &y);
        } else {
            order = (unsigned char)*x++ - (unsigned char)*y++;
        }
        if (order != 0) {
            return order;
        }
    }
    return strcmp(a, b); /* M01 and M1 are different names */
}

enum { LONGEST_WORD = 48 };

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST_WORD);
    size_t columns = strnlen(b, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = js_min_size(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = js_min_size(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                best = js_min_size(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void js_suggestion_offer(js_suggestion *suggestion, const char *known) {
    size_t distance = edit_distance(suggestion->typed, known);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
}

js_hint js_suggestion_hint(const js_suggestion *suggestion) {
    js_hint hint = {""};
    if (suggestion->nearest) {
        snprintf(hint.text, sizeof hint.text, "; did you mean '%.64s'?", suggestion->nearest);
    }
    return hint;
}

js_hint js_suggestion_close_hint(const js_suggestion *suggestion) {
    bool close = suggestion->distance <= (strlen(suggestion->typed) + 1) / 2;
    return close ? js_suggestion_hint(suggestion) : (js_hint){""};
}

size_t js_display_width(const char *text, size_t length) {
    size_t width = 0;
    for (size_t i = 0; i < length; i++) {
        width += ((unsigned char)text[i] & 0xC0) != 0x80;
    }
    return width;
}

/* 0 for bytes that are no character: cut short, longer than need be, a surrogate or too high. */
static size_t character_length(const unsigned char *bytes) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80) {
        return bytes[0] != 0;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    unsigned code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code >= least[length] && code <= 0x10FFFF && code >> 11 != 0xD800 >> 11 ? length : 0;
}

size_t js_utf8_span(const char *text) {
    size_t span = 0;
    for (size_t length = 1; length > 0; span += length) {
        length = character_length((const unsigned char *)text + span);
    }
    return span;
}

void js_utf8_mend(char *text) {
    for (char *at = text; at && *(at += js_utf8_span(at)); at++) {
        *at = '.';
    }
}
