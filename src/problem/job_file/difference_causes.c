#include "base/memory.h"
#include "format/csv_number.h"
#include "problem/job_file/differences.h"
#include "problem/job_file/no_date.h"
#include "problem/job_file/other_cells.h"

#include <string.h>

#define RANK_WORDS "primary secondary preferred default alternate alternative alt backup fallback "

bool js_cells_differ(const char *a, const char *b) {
    double x = 0;
    double y = 0;
    return strcmp(a, b) != 0 &&
           (js_csv_is_number(a, &x) && js_csv_is_number(b, &y) ? x != y : !js_same_name(a, b));
}

static js_title words_of(js_sighting seen) {
    return js_title_of(seen.cell, strlen(seen.cell));
}

bool js_ranks_machines(const js_difference *d) {
    static const char words[] = RANK_WORDS "standard std main normal regular first second third "
                                           "machine resource choice option 1 2 3 ";
    js_title a = words_of(d->earlier);
    js_title b = words_of(d->later);
    return js_title_has_only(&a, words) && js_title_has_only(&b, words) &&
           (js_title_has_any(&a, RANK_WORDS) || js_title_has_any(&b, RANK_WORDS));
}

static size_t count_listed(const js_difference *d, const char *words) {
    return (size_t)js_word_is_listed(words_of(d->earlier).whole, words) +
           js_word_is_listed(words_of(d->later).whole, words);
}

bool js_tells_state_of_machine(const js_difference *d) {
    return count_listed(d, "available unavailable busy idle free occupied down online offline "
                           "maintenance frei belegt ") > 0;
}

bool js_names_other_resource(const js_difference *d) {
    return count_listed(d, "labor labour l person personnel people operator worker employee human "
                           "crew tool tooling fixture personal werkzeug ") == 1;
}

bool js_follows_machine(const js_difference *d) {
    const js_instance_rows *file = d->file;
    size_t count = 0;
    for (const js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        count = row->machine == JS_NO_MACHINE ? count : js_max_size(count, row->machine + 1);
    }
    const char **values = (const char **)calloc(count + 1, sizeof *values);
    bool follows = values != NULL;
    for (size_t i = 0; follows && i < file->count; i++) {
        const js_candidate_row *row = &file->rows[i];
        const char *cell = js_other_cell(file, row, d->column);
        if (row->machine != JS_NO_MACHINE && cell[0] != '\0') {
            follows = !values[row->machine] || !js_cells_differ(values[row->machine], cell);
            values[row->machine] = cell;
        }
    }
    free((void *)values);
    return follows;
}

bool js_counts_rows(const js_difference *d) {
    const js_text *cells = &d->file->other_cells;
    js_interner seen = {0};
    size_t index = 0;
    size_t number = 0;
    for (const char *at = cells->data; at < cells->data + cells->length; at += strlen(at) + 1) {
        if (index++ % d->file->other_column_count == d->column && at[0] != '\0') {
            (void)js_intern(&seen, at, strlen(at), &number);
        }
    }
    bool counts = seen.count == d->file->record_count;
    js_interner_destroy(&seen);
    return counts;
}

/* Where a job's rows have one value. */
typedef struct {
    uint32_t first_line, last_line;
    uint32_t first_step, last_step;
    size_t steps;
} extent;

static void extend(extent *own, const js_candidate_row *row) {
    if (own->steps == 0) {
        *own = (extent){row->line, row->line, row->operation, row->operation, 1};
    }
    own->first_line = row->line < own->first_line ? row->line : own->first_line;
    own->last_line = row->line > own->last_line ? row->line : own->last_line;
    own->steps += row->operation != own->last_step;
    own->last_step = row->operation;
}

/* Candidates are listed step by step, and each step has a first. Routes stand one below the other,
 * or the second has a step that the first lacks. */
bool js_marks_routes(const js_difference *d, bool must_overlap) {
    extent a = {0};
    extent b = {0};
    size_t shared = 0;
    for (const js_candidate_row *row = d->first; row < d->past; row++) {
        const char *cell = js_other_cell(d->file, row, d->column);
        size_t before = a.steps + b.steps;
        if (!js_cells_differ(cell, d->earlier.cell)) {
            extend(&a, row);
        } else if (!js_cells_differ(cell, d->later.cell)) {
            extend(&b, row);
        }
        shared +=
            a.steps + b.steps > before && a.steps > 0 && b.steps > 0 && a.last_step == b.last_step;
    }
    if (a.last_line < b.first_line) {
        bool is_last_choice = b.steps == 1 && b.first_step == a.last_step;
        return must_overlap ? b.first_step < a.last_step : a.steps + b.steps > 2 && !is_last_choice;
    }
    return !must_overlap && shared > 0 && shared < b.steps && a.steps > 1;
}

double js_valid_until(const char *cell) {
    js_date date;
    if (cell[0] == '\0' || js_is_no_date(cell, true, true) ||
        js_written_year(cell) >= JS_FIRST_ENDLESS_YEAR) {
        return INFINITY;
    }
    if (!js_date_parse(cell, &date)) {
        return NAN;
    }
    int32_t day = JS_NO_DAY; /* the latest that it is likely to mean */
    for (size_t order = 0; order < JS_DATE_ORDER_COUNT; order++) {
        bool counts = order != JS_YEAR_FIRST || day == JS_NO_DAY;
        day = counts && date.days[order] > day ? date.days[order] : day;
    }
    return (day + 1.0) * JS_DAY;
}
