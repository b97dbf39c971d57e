#include "problem/job_file/matcher.h"

void js_rename_column(js_columns *columns, js_column from, js_column to) {
    size_t position = columns->positions[from];
    size_t rival = columns->rivals[from];
    js_drop_column(columns, from);
    js_drop_column(columns, to);
    js_put_column(columns, to, position);
    columns->rivals[to] = rival;
}

/* Most of them will do, so that a bad cell gets its error. */
static bool cells_fit(const js_cell_counts *cells, js_content content) {
    const size_t fitting[] = {
        [JS_HOLDS_NAMES] = cells->filled,
        [JS_HOLDS_NUMBERS] = cells->numbers,
        [JS_HOLDS_DURATIONS] = cells->numbers + cells->clocks + cells->durations + cells->lists,
        [JS_HOLDS_MOMENTS] = cells->numbers + cells->dates + cells->clocks,
    };
    return 2 * fitting[content] > cells->filled;
}

js_match js_match_at(const js_matcher *m, size_t position, js_column column) {
    const js_heading *heading = &m->headings[position];
    js_match match =
        js_is_free(m, position) ? js_match_title(&heading->title, column) : JS_NO_MATCH;
    if (match == JS_GUESS && column == JS_COLUMN_SEQUENCE) {
        return cells_fit(&heading->cells, JS_HOLDS_NUMBERS) ? match : JS_NO_MATCH;
    }
    bool is_doubtful = match == JS_GUESS || column == JS_COLUMN_QUANTITY;
    return is_doubtful && !cells_fit(&heading->cells, js_column_content(column)) ? JS_NO_MATCH
                                                                                 : match;
}

/* "Due date" beside "Due time" is one moment in two cells. */
void js_pair_date_and_clock(const js_matcher *m, js_column column) {
    js_columns *columns = m->columns;
    if (!js_has_column(columns, column) || js_column_content(column) != JS_HOLDS_MOMENTS) {
        return;
    }
    size_t first = columns->positions[column];
    for (size_t other = 0; other < m->width; other++) {
        bool clock_is_other = m->headings[first].cells.dates && m->headings[other].cells.clocks;
        bool date_is_other = m->headings[first].cells.clocks && m->headings[other].cells.dates;
        if ((clock_is_other || date_is_other) && js_match_at(m, other, column)) {
            js_put_column(columns, column, other);
            columns->positions[column] = clock_is_other ? other : first;
            columns->companions[column] = clock_is_other ? first : other;
            columns->rivals[column] = JS_NO_POSITION;
            return;
        }
    }
}

/* Then machine=* speaks of the lists in their cells, and not of columns. */
static bool has_column_of_times(const js_matcher *m) {
    bool found = false;
    for (size_t i = 0; i < m->width; i++) {
        const js_heading *heading = &m->headings[i];
        found |= js_match_title(&heading->title, JS_COLUMN_TIME) && !m->columns->header.is_matrix &&
                 heading->cells.filled > 0;
    }
    return found;
}

void js_place_column(const js_matcher *m, js_column column, js_match least) {
    js_columns *columns = m->columns;
    if (js_has_column(columns, column) || js_has_choice(m->choices, column, "") ||
        (js_has_choice(m->choices, column, "*") &&
         !(column == JS_COLUMN_MACHINE && has_column_of_times(m)))) {
        return;
    }
    js_match best = JS_NO_MATCH;
    size_t found = JS_NO_POSITION;
    for (size_t i = 0; i < m->width; i++) {
        js_match match = js_match_at(m, i, column);
        if (match >= least && match > best) {
            best = match;
            found = i;
            columns->rivals[column] = JS_NO_POSITION;
        } else if (match >= least && match == best) {
            columns->rivals[column] = i;
        }
    }
    if (found != JS_NO_POSITION) {
        js_put_column(columns, column, found);
        js_pair_date_and_clock(m, column);
    }
    bool is_needed = column >= JS_COLUMN_JOB && column <= JS_COLUMN_PIECE_TIME;
    if (best == JS_GUESS && !is_needed && columns->rivals[column] != JS_NO_POSITION &&
        column != JS_COLUMN_QUANTITY) {
        js_drop_column(columns, column);
    }
}
