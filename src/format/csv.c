#include "format/csv.h"

#include "base/memory.h"

#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"

/* The bytes of the blank that starts at `at`, or 0. */
static size_t blank_at(const js_csv_reader *reader, const char *at) {
    if (*at == ' ' || (*at == '\t' && reader->delimiter != '\t')) {
        return 1;
    }
    return at[0] == NO_BREAK_SPACE[0] && at[1] == NO_BREAK_SPACE[1] ? 2 : 0;
}

static char *skip_blanks(const js_csv_reader *reader, char *at) {
    while (blank_at(reader, at) > 0) {
        at += blank_at(reader, at);
    }
    return at;
}

static bool ends_field(const js_csv_reader *reader, char c) {
    return c == reader->delimiter || c == '\n' || c == '\0';
}

/* Unescapes the quoted field at the cursor in place, and sets *end past its content. */
static bool take_quoted(js_csv_reader *reader, char **end, js_error *error) {
    char *to = reader->cursor;
    char *from = to + 1;
    size_t opened_on = reader->next_line;
    for (; from[0] != '"' || from[1] == '"'; from++) {
        if (*from == '\0') {
            return JS_FAIL_INPUT(error, "%s:%zu: this quote is never closed", reader->path,
                                 opened_on);
        }
        reader->next_line += *from == '\n';
        from += *from == '"';
        *to++ = *from;
    }
    *end = to;
    reader->cursor = skip_blanks(reader, from + 1);
    if (!ends_field(reader, *reader->cursor)) {
        return JS_FAIL_INPUT(error,
                             "%s:%zu: text follows the closing quote; write a quote inside a "
                             "field as \"\"",
                             reader->path, opened_on);
    }
    return true;
}

/* Reads one field, and sets *terminator to the character after it. */
static bool take_field(js_csv_reader *reader, char **field, char *terminator, js_error *error) {
    char *start = reader->cursor = skip_blanks(reader, reader->cursor);
    char *end = NULL;
    if (*start == '"') {
        if (!take_quoted(reader, &end, error)) {
            return false;
        }
    } else {
        while (!ends_field(reader, *reader->cursor)) {
            reader->cursor++;
        }
        end = reader->cursor;
    }
    *terminator = *reader->cursor;
    reader->cursor += *terminator != '\0';
    *end = '\0';
    start = skip_blanks(reader, start);
    while (end > start) {
        size_t blank =
            end - start > 1 && blank_at(reader, end - 2) == 2 ? 2 : blank_at(reader, end - 1);
        if (blank == 0) {
            break;
        }
        end -= blank;
        *end = '\0';
    }
    *field = start;
    return true;
}

bool js_csv_next(js_csv_reader *reader, js_error *error) {
    reader->count = 0;
    while (reader->count == 0 && *reader->cursor != '\0') {
        reader->line = reader->next_line;
        reader->after_hash = *skip_blanks(reader, reader->cursor) == '#';
        char terminator = reader->delimiter;
        for (size_t i = 0; terminator == reader->delimiter; i++) {
            if (!JS_RESERVE(reader->fields, reader->capacity, i + 1)) {
                return js_out_of_memory(error);
            }
            if (!take_field(reader, &reader->fields[i], &terminator, error)) {
                return false;
            }
            reader->count = reader->fields[i][0] != '\0' ? i + 1 : reader->count;
        }
        reader->next_line++;
    }
    return true;
}

char *js_csv_field(const js_csv_reader *reader, size_t index) {
    return index < reader->count ? reader->fields[index] : strchr(reader->fields[0], '\0');
}

void js_csv_reader_destroy(js_csv_reader *reader) {
    free((void *)reader->fields);
    reader->fields = NULL;
    reader->capacity = 0;
}

void js_csv_add_text(js_text *csv, const char *text) {
    bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    char first = text[strspn(text, " ")];
    js_text_add(csv, quoted ? "\"" : "");
    js_text_add(csv, first != '\0' && strchr("=+-@\t\r\n", first) ? "'" : "");
    for (const char *at = text; *at; at++) {
        js_text_add_bytes(csv, at, 1);
        if (*at == '"') {
            js_text_add(csv, "\"");
        }
    }
    js_text_add(csv, quoted ? "\"" : "");
}
