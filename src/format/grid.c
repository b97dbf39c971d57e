#include "format/grid.h"

#include "base/memory.h"
#include "format/csv_number.h"

#include <string.h>
#include <strings.h>

bool js_means_infinity(const char *field) {
    return strcasecmp(field, "unstable") == 0 || strcasecmp(field, "inf") == 0 ||
           strcasecmp(field, "infinity") == 0;
}

bool js_looks_numeric(const char *field) {

    double value = 0;
    return js_means_infinity(field) || js_csv_is_number(field, &value);
}

/* The rows outnumber any titles and notes, so the mark that is on the most lines wins. It has to
 * be on half of those with a digit; a comma comes last, since it may be a decimal mark. */
static char find_delimiter(const char *text) {
    static const char marks[] = "\t;|,";
    size_t lines_with[sizeof marks] = {0};
    size_t lines = 0;
    for (const char *line = text; *line; line += *line == '\n') {
        line += strspn(line, " \t");
        size_t length = strcspn(line, "\n");
        bool counts = *line != '#' && strcspn(line, "0123456789\n") < length;
        while (length > 0 && strchr(" \t", line[length - 1])) {
            length--;
        }
        lines += counts;
        for (size_t i = 0; counts && marks[i]; i++) {
            lines_with[i] += memchr(line, marks[i], length) != NULL;
        }
        line += strcspn(line, "\n");
    }
    for (size_t i = 0; marks[i]; i++) {
        if (lines_with[i] > 0 && 2 * lines_with[i] >= lines) {
            return marks[i];
        }
    }
    return ' ';
}

/* Turns each run of blanks between two fields into one tab. */
static void spaces_to_tabs(char *text) {
    char *to = text;
    bool quoted = false;
    for (const char *from = text; *from;) {
        size_t blanks = quoted ? 0 : strspn(from, " \t");
        from += blanks;
        if (blanks == 0) {
            quoted = *from != '\n' && quoted != (*from == '"');
            *to++ = *from++;
        } else if (to > text && to[-1] != '\n' && to[-1] != '#') {
            *to++ = '\t';
        }
    }
    *to = '\0';
}

static bool counts_from_zero(const char *const *fields, size_t count) {
    bool counts = count <= 10;
    for (size_t i = 0; counts && i < count; i++) {
        counts = fields[i][0] == (char)('0' + i) && fields[i][1] == '\0';
    }
    return counts;
}

/* pandas writes an unnamed table's header as ,0,1,2. */
static bool is_numbered_header(const js_csv_reader *reader) {
    return reader->count > 1 && reader->fields[0][0] == '\0' &&
           counts_from_zero((const char *const *)reader->fields + 1, reader->count - 1);
}

static bool starts_the_rows(const js_csv_reader *reader) {
    bool numeric = false;
    for (size_t i = 0; i < reader->count; i++) {
        numeric = numeric || js_looks_numeric(reader->fields[i]);
    }
    return numeric && !is_numbered_header(reader);
}

static bool keep_record(js_grid *grid, js_grid_row *row, js_error *error) {
    const js_csv_reader *reader = &grid->reader;
    *row = (js_grid_row){reader->line, grid->field_count, reader->count};
    if (!JS_RESERVE(grid->fields, grid->field_capacity, grid->field_count + reader->count)) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < reader->count; i++) {
        const char *field = reader->fields[i];
        grid->fields[grid->field_count++] = field + (i == 0 ? strspn(field, "# ") : 0);
    }
    return true;
}

static bool add_row(js_grid *grid, js_error *error) {
    if (!JS_RESERVE(grid->rows, grid->row_capacity, grid->row_count + 1)) {
        return js_out_of_memory(error);
    }
    return keep_record(grid, &grid->rows[grid->row_count++], error);
}

static bool read_records(js_grid *grid, bool *header_is_comment, js_error *error) {
    js_csv_reader *reader = &grid->reader;
    bool ok = js_csv_next(reader, error);
    for (; ok && reader->count > 0; ok = ok && js_csv_next(reader, error)) {
        if (!reader->after_hash && (grid->row_count > 0 || starts_the_rows(reader))) {
            ok = add_row(grid, error);
        } else if (grid->row_count == 0 &&
                   (!reader->after_hash ||
                    (reader->count > grid->header.count || *header_is_comment))) {
            *header_is_comment = reader->after_hash;
            ok = keep_record(grid, &grid->header, error);
        }
    }
    return ok;
}

static bool header_has_number(const js_grid *grid) {
    bool numeric = false;
    for (size_t i = 0; i < grid->header.count; i++) {
        numeric = numeric || js_looks_numeric(js_grid_field(grid, grid->header, i));
    }
    return numeric;
}

static bool settle_width(js_grid *grid, bool header_is_comment, js_error *error) {
    js_grid_row first = grid->rows[0];
    /* A comment is a header only by fitting exactly, and one field is a title. */
    if (header_is_comment ? grid->header.count != first.count || header_has_number(grid)
                          : grid->header.count == 1 && first.count > 1) {
        grid->header.count = 0;
    }
    js_grid_row model = grid->header.count > 0 ? grid->header : first;
    grid->width = model.count;
    for (size_t i = 0; i < grid->row_count; i++) {
        if (grid->rows[i].count > grid->width) {
            return JS_FAIL_INPUT(error, "%s:%zu: this row has %zu fields, but line %zu has %zu",
                                 grid->reader.path, grid->rows[i].line, grid->rows[i].count,
                                 model.line, model.count);
        }
    }
    return true;
}

/* R's write.table gives each row a name, and that column no heading. */
static void drop_row_names(js_grid *grid) {
    bool named = grid->header.count > 1;
    for (size_t i = 0; named && i < grid->row_count; i++) {
        named = grid->rows[i].count == grid->header.count + 1;
    }
    for (size_t i = 0; named && i < grid->row_count; i++) {
        grid->rows[i].first++;
        grid->rows[i].count--;
    }
}

/* Without its index, pandas heads an unnamed table 0,1,2, which may also be a point. It writes
 * every value with a decimal point, so one whole number further down shows that it is a point. */
static bool drop_column_numbers(js_grid *grid, js_error *error) {
    js_grid_row first = grid->rows[0];
    bool numbered = grid->header.count == 0 && grid->row_count > 1 && first.count > 1 &&
                    counts_from_zero(grid->fields + first.first, first.count);
    bool certain = first.count > 2; /* (0, 1) is a common end of a front */
    for (size_t i = first.first + first.count; numbered && i < grid->field_count; i++) {
        const char *fraction = strpbrk(grid->fields[i], ".,eE");
        numbered = fraction || js_means_infinity(grid->fields[i]);
        certain = certain || (fraction && strcmp(fraction + 1, "0") == 0);
    }
    if (numbered && !certain) {
        return JS_FAIL_INPUT(error,
                             "%s:%zu: 0,1 may be a point or the columns' numbers; write the point "
                             "as 0.0,1.0, or give the columns names",
                             grid->reader.path, first.line);
    }
    if (numbered) {
        memmove(grid->rows, grid->rows + 1, --grid->row_count * sizeof *grid->rows);
    }
    return true;
}

bool js_grid_parse(js_grid *grid, const char *path, char *text, js_error *error) {
    char delimiter = find_delimiter(text);
    bool spaced = delimiter == ' ';
    bool quoted = text[0] == '"';
    if (spaced) {
        spaces_to_tabs(text);
        delimiter = '\t';
    }
    *grid =
        (js_grid){.reader = {.path = path, .cursor = text, .next_line = 1, .delimiter = delimiter}};
    bool header_is_comment = false;
    if (!read_records(grid, &header_is_comment, error)) {
        return false;
    }
    if (grid->row_count == 0) {
        return JS_FAIL_INPUT(
            error, "%s:1: no row has a number; each point needs a row, such as 0.5,0.25", path);
    }
    if (spaced && quoted) {
        drop_row_names(grid);
    }
    return settle_width(grid, header_is_comment, error) && drop_column_numbers(grid, error);
}

void js_grid_destroy(js_grid *grid) {
    js_csv_reader_destroy(&grid->reader);
    free(grid->rows);
    free((void *)grid->fields);
    *grid = (js_grid){0};
}

const char *js_grid_field(const js_grid *grid, js_grid_row row, size_t column) {
    return column < row.count ? grid->fields[row.first + column] : "";
}
