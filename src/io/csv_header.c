#include "io/csv_header.h"

#include "base/memory.h"
#include "base/words.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum { LINES_SEARCHED = 100, NAMES_THAT_MAKE_A_HEADER = 3 };

typedef struct {
    const char *const *items;
    size_t count;
} name_list;

/* "Processing time" and "ProcessingTime" both match "processing_time". */
static bool same_name(const char *field, const char *name) {
    for (;; field++, name++) {
        field += strspn(field, " _-#");
        name += strspn(name, "_");
        if (tolower((unsigned char)*field) != *name) {
            return false;
        }
        if (*name == '\0') {
            return true;
        }
    }
}

static size_t find_name(name_list names, const char *field) {
    size_t index = 0;
    while (index < names.count && !same_name(field, names.items[index])) {
        index++;
    }
    return index;
}

/* Works on a copy, since reading changes the text. A line that does not parse names nothing. */
static size_t count_names(const char *line, char delimiter, name_list names) {
    char *copy = strndup(line, strcspn(line, "\n"));
    js_csv_reader reader = {.path = "", .cursor = copy, .delimiter = delimiter};
    js_error ignored;
    size_t found = 0;
    if (copy && js_csv_next(&reader, &ignored)) {
        for (size_t i = 0; i < reader.count; i++) {
            found += find_name(names, reader.fields[i]) < names.count;
        }
    }
    js_csv_reader_destroy(&reader);
    free(copy);
    return found;
}

static bool find_header(js_csv_reader *reader, char *text, name_list names, bool in_comments) {
    reader->cursor = text;
    reader->next_line = 1;
    for (; reader->cursor && reader->next_line <= LINES_SEARCHED; reader->next_line++) {
        bool wanted = in_comments || reader->cursor[0] != '#';
        for (const char *delimiter = ",;\t|"; wanted && *delimiter; delimiter++) {
            if (count_names(reader->cursor, *delimiter, names) >= NAMES_THAT_MAKE_A_HEADER) {
                reader->delimiter = *delimiter;
                return true;
            }
        }
        char *line_end = strchr(reader->cursor, '\n');
        reader->cursor = line_end ? line_end + 1 : NULL;
    }
    return false;
}

static bool fail_without_header(const char *path, name_list names, js_error *error) {
    js_text list = {0};
    for (size_t i = 0; i < names.count; i++) {
        js_text_printf(&list, "%s%s", i > 0 ? "," : "", names.items[i]);
    }
    js_error_set(error, JS_ERROR_INPUT, "%s:1: no header found; the file should start with %s",
                 path, js_text_string(&list));
    js_text_destroy(&list);
    return false;
}

static bool fail_on_missing(const js_csv_reader *reader, name_list names, const char *missing,
                            js_error *error) {
    js_suggestion suggestion = {.typed = missing};
    for (size_t i = 0; i < reader->count; i++) {
        if (find_name(names, reader->fields[i]) == names.count && reader->fields[i][0] != '\0') {
            js_suggestion_offer(&suggestion, reader->fields[i]);
        }
    }
    if (suggestion.nearest &&
        (js_suggestion_close_hint(&suggestion).text[0] != '\0' ||
         strcasestr(missing, suggestion.nearest) || strcasestr(suggestion.nearest, missing))) {
        return JS_FAIL_INPUT(error,
                             "%s:%zu: the header has no column '%s'; if that is '%.64s', rename it",
                             reader->path, reader->line, missing, suggestion.nearest);
    }
    return JS_FAIL_INPUT(error, "%s:%zu: the header has no column '%s'", reader->path, reader->line,
                         missing);
}

bool js_csv_open_table(js_csv_reader *reader, const char *path, char *text,
                       const char *const *names, size_t name_count, size_t *positions,
                       size_t *width, js_error *error) {
    name_list list = {names, name_count};
    *reader = (js_csv_reader){.path = path};
    /* Some tools write the header itself as a comment. */
    if (!find_header(reader, text, list, false) && !find_header(reader, text, list, true)) {
        return fail_without_header(path, list, error);
    }
    if (!js_csv_next(reader, error)) {
        return false;
    }
    *width = reader->count;
    for (size_t name = 0; name < name_count; name++) {
        positions[name] = SIZE_MAX;
        for (size_t i = 0; i < reader->count; i++) {
            if (!same_name(reader->fields[i], names[name])) {
                continue;
            }
            if (positions[name] != SIZE_MAX) {
                return JS_FAIL_INPUT(error, "%s:%zu: the header has the column '%s' twice", path,
                                     reader->line, names[name]);
            }
            positions[name] = i;
        }
        if (positions[name] == SIZE_MAX) {
            return fail_on_missing(reader, list, names[name], error);
        }
    }
    return true;
}
