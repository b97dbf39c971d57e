#include "problem/job_file/header.h"

#include "base/date.h"
#include "base/memory.h"
#include "format/csv_number.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/no_date.h"
#include "problem/job_file/status.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LINES_SEARCHED = 100, TITLES_SEARCHED = 400, SAMPLED_BYTES = 1 << 18 };

/* How much a line looks like a header, before the number of columns that it names. */
enum {
    IS_MATRIX = 50,
    NAMES_A_JOB = 100,
    NAMES_THREE = 200,
    HAS_NO_STEPS = 300,
    IS_COMPLETE = 400
};

int js_choice_fit(js_choice choice, const js_title *title) {
    js_title wanted = js_title_of(choice.title, choice.length);
    if (wanted.whole[0] != '\0' && strcmp(wanted.whole, title->whole) == 0) {
        return 2;
    }
    return wanted.joined[0] != '\0' && strcmp(wanted.joined, title->joined) == 0;
}

size_t js_find_heading(const js_header *header, js_choice choice) {
    size_t found = JS_NO_POSITION;
    int best = 0;
    for (size_t i = 0; i < header->width; i++) {
        int fit = js_choice_fit(choice, &header->headings[i].title);
        found = fit > best ? i : found;
        best = fit > best ? fit : best;
    }
    return found;
}

bool js_is_flag_column(const js_heading *heading) {
    return !js_title_has_any(&heading->title, "status state ") &&
           heading->cells.flags == heading->cells.filled;
}

bool js_is_corner_title(const char *text) {
    if (!strpbrk(text, "\\/")) {
        return strcasecmp(text, "Unnamed: 0") == 0 || strcasecmp(text, "jobs") == 0;
    }
    js_title title = js_title_of(text, strlen(text));
    return js_title_has_any(&title, "job jobs order orders auftrag ") &&
           js_title_has_any(&title, "machine machines stage stages station stations maschine ");
}

/* Such as "Job, M1, M2", or ", 0, 1" as pandas writes it. */
static bool is_matrix_line(const js_csv_reader *line) {
    bool is_matrix = line->count > 2;
    size_t stem = is_matrix ? strcspn(line->fields[1], "0123456789") : 0;
    long first = is_matrix ? strtol(line->fields[1] + stem, NULL, 10) : 0;
    for (size_t i = 1; is_matrix && i < line->count; i++) {
        const char *title = line->fields[i];
        is_matrix = strncmp(title, line->fields[1], stem) == 0 &&
                    isdigit((unsigned char)title[stem]) && first <= 1 &&
                    strtol(title + stem, NULL, 10) == first + (long)i - 1;
    }
    return is_matrix &&
           (stem > 0 || line->fields[0][0] == '\0' || js_is_corner_title(line->fields[0]));
}

_Static_assert(JS_COLUMN_COUNT < 64, "a set of columns is one word");

static uint64_t columns_named_by(const char *text, const char *choices) {
    js_title title = js_title_of(text, strlen(text));
    uint64_t named = 0;
    for (js_choice choice = {0}; js_next_choice(&choices, &choice);) {
        named |= js_choice_fit(choice, &title) ? JS_BIT(choice.column) : 0;
    }
    for (js_column column = 0; named == 0 && column < JS_COLUMN_COUNT; column++) {
        named |= js_match_title(&title, column) ? JS_BIT(column) : 0;
    }
    return named;
}

/* Works on a copy, since reading changes the text. A line that does not parse names nothing. */
static int rate_line(const char *line, size_t length, char delimiter, const char *choices) {
    char *copy = memchr(line, delimiter, length) ? strndup(line, length) : NULL;
    js_csv_reader reader = {.path = "", .cursor = copy, .delimiter = delimiter};
    js_error ignored;
    size_t count = copy && js_csv_next(&reader, &ignored) ? reader.count : 0;
    uint64_t named = 0;
    for (size_t i = 0; i < js_min_size(count, TITLES_SEARCHED); i++) {
        named |= columns_named_by(reader.fields[i], choices);
    }
    bool is_matrix =
        count > 2 &&
        (is_matrix_line(&reader) || js_is_corner_title(reader.fields[0]) ||
         (reader.fields[0][0] == '\0' && strstr(choices, "=*") && reader.fields[1][0] != '\0'));
    js_csv_reader_destroy(&reader);
    free(copy);
    int found = __builtin_popcountll(named);
    bool has_job = named & (JS_BIT(JS_COLUMN_JOB) | JS_BIT(JS_COLUMN_PRODUCT));
    bool has_time =
        named & (JS_BIT(JS_COLUMN_TIME) | JS_BIT(JS_COLUMN_PIECE_TIME) | JS_BIT(JS_COLUMN_END));
    if (has_job && has_time && named & JS_BIT(JS_COLUMN_MACHINE)) {
        bool has_steps = named & (JS_BIT(JS_COLUMN_OPERATION) | JS_BIT(JS_COLUMN_SEQUENCE));
        return has_steps ? IS_COMPLETE : HAS_NO_STEPS + found;
    }
    if (found >= 3) {
        return NAMES_THREE + found;
    }
    return has_job && count > 1 ? NAMES_A_JOB + 10 * found + (int)js_min_size(count, 9)
                                : is_matrix * IS_MATRIX;
}

/* Some tools write the header itself as a comment. */
static int find_line(js_csv_reader *reader, char *text, const char *choices) {
    int best = 0;
    for (size_t number = 1; *text != '\0' && number <= LINES_SEARCHED && best < IS_COMPLETE;
         number++) {
        size_t length = strcspn(text, "\n");
        for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
            int rating = rate_line(text, length, *delimiter, choices);
            if (text[0] == '#') {
                rating = rating >= HAS_NO_STEPS ? NAMES_THREE : 0;
            }
            if (rating > best) {
                best = rating;
                *reader = (js_csv_reader){reader->path, text, number, *delimiter, .line = 0};
            }
        }
        text += length + (text[length] == '\n');
    }
    return best;
}

bool js_has_table_of_operations(char *text, const char *choices) {
    js_csv_reader reader = {0};
    return find_line(&reader, text, choices) >= HAS_NO_STEPS;
}

static void count_unit(js_cell_counts *counts, double unit) {
    counts->unit = counts->unit == 0 || counts->unit == unit ? unit : NAN;
}

static void count_cell(js_cell_counts *counts, const char *cell) {
    double number = 0;
    js_date date;
    js_measure measure;
    js_written_duration duration;
    counts->filled++;
    counts->without_digits += !strpbrk(cell, "0123456789");
    counts->flags += js_yes_or_no(cell) >= 0;
    if (js_csv_is_number(cell, &number)) {
        counts->numbers++;
        counts->most = fmax(counts->most, number);
        counts->zeros += number == 0;
    } else if (js_date_parse(cell, &date)) {
        counts->dates++;
    } else if (js_written_duration_parse(cell, &duration)) {
        counts->clocks += js_clock_parse(cell, &number);
        counts->longest_clock =
            fmax(counts->longest_clock, duration.has_two_parts ? duration.seconds : 0);
        counts->durations += !duration.has_two_parts;
        if (!duration.has_two_parts) {
            count_unit(counts, duration.unit > 0 ? duration.unit : NAN);
        }
    } else if (js_time_of_day_parse(cell, &number)) {
        counts->clocks++;
    } else if (strlen(cell) < 16 && js_measure_parse(cell, &measure)) {
        counts->units++;
        counts->units_per_piece += measure.pieces > 0;
        count_unit(counts, measure.in_working_days ? counts->unit : measure.unit);
    } else {
        counts->lists += cell[strspn(cell, "0123456789.,;|/ []()->\u2192")] == '\0';
    }
}

/* It has a unit under some duration, and no number anywhere. */
static bool is_row_of_units(const js_header *header, const js_csv_reader *row) {
    bool has_unit = false;
    for (size_t i = 0; i < js_min_size(row->count, header->width); i++) {
        js_measure measure;
        double number = 0;
        js_written_duration duration;
        if (js_csv_is_number(row->fields[i], &number) ||
            js_written_duration_parse(row->fields[i], &duration)) {
            return false;
        }
        const js_title *title = &header->headings[i].title;
        has_unit |= js_measure_parse(row->fields[i], &measure) &&
                    !js_match_title(title, JS_COLUMN_JOB) &&
                    !js_match_title(title, JS_COLUMN_MACHINE) &&
                    (row->fields[i][1] != '\0' || js_match_title(title, JS_COLUMN_TIME) ||
                     js_match_title(title, JS_COLUMN_PIECE_TIME) || row->fields[0][0] == '\0');
    }
    return has_unit;
}

static bool is_permutation(const js_csv_reader *row, size_t width) {
    enum { MOST = 1024 };
    bool seen[MOST] = {false};
    bool is_one = row->count == width && width < MOST;
    for (size_t i = 1; is_one && i < width; i++) {
        char *end = NULL;
        long number = strtol(row->fields[i], &end, 10);
        is_one = end > row->fields[i] && *end == '\0' && number >= 0 && (size_t)number < width &&
                 !seen[number];
        seen[is_one ? number : 0] = true;
    }
    return is_one && !(seen[0] && seen[width - 1]);
}

static void take_cell(js_header *header, js_heading *heading, const char *cell) {
    size_t dates = heading->cells.dates;
    if (js_means_nothing(cell) || js_is_no_date(cell, false, false)) {
        return;
    }
    count_cell(&heading->cells, cell);
    header->has_recent_dates |=
        heading->cells.dates > dates && js_written_year(cell) >= JS_FIRST_RECENT_YEAR;
    if (heading->cells.statuses + 1 == heading->cells.filled ||
        strstr(heading->title.whole, "stat") || strstr(heading->title.whole, "progress")) {
        js_status status = js_status_of(cell);
        heading->cells.statuses += status != JS_STATUS_UNKNOWN;
        heading->cells.finished += status == JS_STATUS_FINISHED || status == JS_STATUS_CANCELLED;
    }
}

static void take_row(js_header *header, const js_csv_reader *row) {
    bool has_units =
        header->sampled_rows == 0 && header->units_line == 0 && is_row_of_units(header, row);
    header->units_line = has_units ? row->line : header->units_line;
    if (header->sampled_rows == 0) {
        snprintf(header->first_cell, sizeof header->first_cell, "%s", row->fields[0]);
    }
    header->sampled_rows += !has_units;
    header->permutations += header->is_matrix && is_permutation(row, header->width);
    for (size_t i = 0; i < js_min_size(row->count, header->width); i++) {
        js_heading *heading = &header->headings[i];
        js_measure measure;
        if (has_units && js_measure_parse(row->fields[i], &measure)) {
            measure.pieces = measure.pieces > 0 ? measure.pieces : heading->title.measure.pieces;
            heading->title.measure = measure;
            heading->title.aside[0] = '\0';
        } else if (!has_units) {
            take_cell(header, heading, row->fields[i]);
        }
    }
}

static bool sample_rows(js_header *header, const js_csv_reader *reader, js_error *error) {
    char *copy = strndup(reader->cursor, SAMPLED_BYTES);
    if (!copy) {
        return js_out_of_memory(error);
    }
    char *last_line_end = strrchr(copy, '\n');
    if (last_line_end && strlen(copy) == SAMPLED_BYTES) {
        *last_line_end = '\0';
    }
    js_csv_reader row = {"", copy, reader->next_line, reader->delimiter, .line = 0};
    js_error ignored; /* the real reading will meet the same fault */
    while (header->sampled_rows < JS_SAMPLED_ROWS && js_csv_next(&row, &ignored) && row.count > 0) {
        bool is_header_again =
            row.count == header->width &&
            strcmp(row.fields[row.count - 1], header->headings[row.count - 1].text) == 0;
        if (!is_header_again && !(row.after_hash && row.count < 3)) {
            take_row(header, &row);
        }
    }
    js_csv_reader_destroy(&row);
    free(copy);
    return true;
}

/* A choice may add the unit that a title lacks, as in "processing_time=Duration (mm:ss)". */
static void apply_choice(js_header *header, js_choice choice) {
    js_measure given = js_title_of(choice.title, choice.length).measure;
    int best = 1;
    for (size_t i = 0; i < header->width; i++) {
        best = js_choice_fit(choice, &header->headings[i].title) == 2 ? 2 : best;
    }
    for (js_heading *h = header->headings; h < header->headings + header->width; h++) {
        if (js_choice_fit(choice, &h->title) == best) {
            h->chosen = choice.column;
            h->is_second = choice.is_second;
            if (given.timed && best == 1) {
                h->title.measure = given;
                h->title.aside[0] = '\0';
            }
        }
    }
}

bool js_header_read(js_header *header, js_csv_reader *reader, char *text, const char *choices,
                    js_pool *pool, js_error *error) {
    int rating = find_line(reader, text, choices);
    *header = (js_header){0};
    if (rating == 0) {
        return true;
    }
    if (!js_csv_next(reader, error)) {
        return false;
    }
    if (reader->count > JS_MOST_COLUMNS) {
        return JS_FAIL_IN_RECORD(reader, error, "a table may have %d columns at most",
                                 JS_MOST_COLUMNS);
    }
    header->width = reader->count;
    header->line = reader->line;
    header->is_matrix = is_matrix_line(reader);
    header->headings = js_pool_array(pool, header->width, sizeof *header->headings, error);
    for (size_t i = 0; header->headings && i < header->width; i++) {
        const char *title = reader->fields[i];
        header->headings[i] = (js_heading){
            .text = title, .title = js_title_of(title, strlen(title)), .chosen = JS_COLUMN_COUNT};
    }
    if (!header->headings || !sample_rows(header, reader, error)) {
        return false;
    }
    for (js_choice choice = {0}; js_next_choice(&choices, &choice);) {
        apply_choice(header, choice);
    }
    return true;
}
