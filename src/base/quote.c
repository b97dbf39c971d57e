#include "base/quote.h"

#include "base/words.h"

#include <ctype.h>
#include <string.h>

void js_text_add_shell_word(js_text *text, const char *word) {
    bool plain = word[0] != '\0';
    for (const char *at = word; *at; at++) {
        plain = plain && (isalnum((unsigned char)*at) || strchr("_-+./:,", *at));
    }
    js_text_add(text, plain ? "" : "'");
    for (const char *at = word; *at; at++) {
        if (*at == '\'') {
            js_text_add(text, "'\\''");
        } else {
            js_text_add_bytes(text, at, 1);
        }
    }
    js_text_add(text, plain ? "" : "'");
}

static void add_valid_markup(js_text *text, const char *at, const char *end) {
    for (; at < end; at++) {
        if (strchr("<>&\"'", *at)) {
            js_text_printf(text, "&#%d;", *at);
        } else if (strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0) {
            js_text_add(text, "?");
            at += 2;
        } else {
            js_text_add_bytes(text, (unsigned char)*at < ' ' && *at != '\n' ? "?" : at, 1);
        }
    }
}

void js_text_add_markup(js_text *text, const char *string) {
    for (const char *at = string; *at;) {
        size_t valid = js_utf8_span(at);
        add_valid_markup(text, at, at + valid);
        js_text_add(text, valid == 0 ? "?" : "");
        at += valid == 0 ? 1 : valid;
    }
}
