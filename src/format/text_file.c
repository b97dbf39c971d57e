#include "format/text_file.h"

#include "base/file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

static bool starts_with(const js_text *text, const char *bytes, size_t count) {
    return text->length >= count && memcmp(text->data, bytes, count) == 0;
}

/* The wide encoding that the first bytes show, with or without a mark; NULL for none. */
static const char *wide_encoding(const js_text *raw) {
    if (starts_with(raw, "\xFF\xFE\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(raw, "\0\0\xFE\xFF", 4)) {
        return "UTF-32BE";
    }
    const char *b = raw->data;
    bool long_enough = raw->length >= 4;
    if (starts_with(raw, "\xFF\xFE", 2) || (long_enough && b[0] && !b[1] && b[2] && !b[3])) {
        return "UTF-16LE";
    }
    if (starts_with(raw, "\xFE\xFF", 2) || (long_enough && !b[0] && b[1] && !b[2] && b[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

/* Replaces `text` by `raw` as UTF-8. On failure it holds what came before the bad bytes. */
static bool convert(const js_text *raw, const char *encoding, js_text *text) {
    text->length = 0;
    js_text_reserve(text, raw->length);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *input = raw->data;
    size_t input_left = raw->length;
    bool ok = true;
    while (ok && input_left > 0) {
        char block[1 << 14];
        char *output = block;
        size_t room = sizeof block;
        ok = iconv(converter, &input, &input_left, &output, &room) != (size_t)-1 || errno == E2BIG;
        js_text_add_bytes(text, block, sizeof block - room);
    }
    iconv_close(converter);
    return ok;
}

/* Drops the byte-order mark and DOS's end-of-file character, and makes line ends "\n". */
static void normalise(js_text *text) {
    size_t from = starts_with(text, "\xEF\xBB\xBF", 3) ? 3 : 0;
    size_t end = text->length - (text->length > from && text->data[text->length - 1] == '\x1A');
    size_t to = 0;
    for (; from < end; from++) {
        if (text->data[from] != '\r') {
            text->data[to++] = text->data[from];
        } else if (text->data[from + 1] != '\n') {
            text->data[to++] = '\n';
        }
    }
    text->data[to] = '\0';
    text->length = to;
}

size_t js_line_at(const char *text, const char *position) {
    size_t line = 1;
    for (const char *at = text; at < position; at++) {
        line += *at == '\n';
    }
    return line;
}

/* Such a file is UTF-8 with some damage, which Windows-1252 would silently garble. */
static bool has_utf8_letters(const js_text *raw) {
    const unsigned char *bytes = (const unsigned char *)raw->data;
    for (size_t i = 0; i + 1 < raw->length; i++) {
        bool continues = (bytes[i + 1] & 0xC0) == 0x80;
        bool two_bytes = bytes[i] >= 0xC2 && bytes[i] < 0xDF; /* 0xDF is ß, which quotes follow */
        if (continues && (two_bytes || (bytes[i] >= 0xE0 && (bytes[i + 2] & 0xC0) == 0x80))) {
            return true;
        }
    }
    return false;
}

bool js_text_decode(const char *path, const js_text *raw, js_text *text, js_error *error) {
    if (starts_with(raw, "PK\3\4", 4) || starts_with(raw, "\xD0\xCF\x11\xE0", 4)) {
        return JS_FAIL_INPUT(error,
                             raw->data[0] == 'P'
                                 ? "%s:1: this is a workbook or an archive; save it as text (CSV)"
                                 : "%s:1: this is a workbook in the old format (.xls), or with a "
                                   "password; save it as CSV, or a table of jobs as .xlsx",
                             path);
    }
    const char *wide = wide_encoding(raw);
    bool decoded = convert(raw, wide ? wide : "UTF-8", text) ||
                   (!wide && !has_utf8_letters(raw) && convert(raw, "WINDOWS-1252", text));
    if (!js_text_check(text, error)) {
        return JS_FAIL_WITHIN(error, "%s", path);
    }
    normalise(text);
    if (!decoded || strlen(text->data) != text->length) {
        return JS_FAIL_INPUT(error, "%s:%zu: these bytes are not text; save the file as UTF-8",
                             path, js_line_at(text->data, strchr(text->data, '\0')));
    }
    if (text->data[strspn(text->data, " \t\n")] == '\0') {
        return JS_FAIL_INPUT(error, "%s:1: the file is empty", path);
    }
    return true;
}

bool js_text_file_read(const char *path, size_t most, js_text *text, js_error *error) {
    js_text raw = {0};
    bool ok =
        js_file_read_at_most(path, most, &raw, error) && js_text_decode(path, &raw, text, error);
    js_text_destroy(&raw);
    return ok;
}
