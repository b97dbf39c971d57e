/* Comparing names as people do. */
#ifndef JS_BASE_WORDS_H
#define JS_BASE_WORDS_H

#include <stddef.h>

/* Like strcmp, but runs of digits compare as numbers: M2 comes before M10. */
int js_natural_compare(const char *a, const char *b);

/* Finds the known word nearest to a mistyped one. Start with {.typed = word}, then offer each. */
typedef struct {
    const char *typed;
    const char *nearest;
    size_t distance;
} js_suggestion;

void js_suggestion_offer(js_suggestion *suggestion, const char *known);

typedef struct {
    char text[96];
} js_hint;

/* "; did you mean 'PT'?", or "" when nothing was offered. */
js_hint js_suggestion_hint(const js_suggestion *suggestion);

/* The same, but "" also when the nearest word is too far off to be what was meant. */
js_hint js_suggestion_close_hint(const js_suggestion *suggestion);

/* The columns that UTF-8 text takes, at one for each character. */
size_t js_display_width(const char *text, size_t length);

/* The length of the longest start of `text` that is valid UTF-8. */
size_t js_utf8_span(const char *text);

/* Puts a dot for each byte that is not UTF-8, as where a long name was cut short. Takes NULL. */
void js_utf8_mend(char *text);

#endif
