/* Finds the columns of processing times, and those that say what such times count. */
#include "problem/job_file/matcher.h"

#include <string.h>

/* A time for each piece takes the place of the whole time, or fills its gaps. */
void js_place_times(const js_matcher *m) {
    js_columns *columns = m->columns;
    if (!js_is_chosen(columns, JS_COLUMN_PIECE_TIME)) {
        js_place_column(m, JS_COLUMN_TIME, JS_GUESS);
    }
    if (!js_has_column(columns, JS_COLUMN_TIME) ||
        js_heading_of(columns, JS_COLUMN_TIME)->cells.filled < columns->header.sampled_rows) {
        js_place_column(m, JS_COLUMN_PIECE_TIME, JS_GUESS);
    }
    if (!js_has_column(columns, JS_COLUMN_PIECE_TIME)) {
        return;
    }
    js_measure *measure = &js_heading_of(columns, JS_COLUMN_PIECE_TIME)->title.measure;
    measure->pieces = measure->pieces > 0 ? measure->pieces : 1;
    if (!js_has_column(columns, JS_COLUMN_TIME)) {
        js_rename_column(columns, JS_COLUMN_PIECE_TIME, JS_COLUMN_TIME);
    }
}

/* A mould or a nest makes several pieces in one cycle. */
void js_place_pieces_per_cycle(const js_matcher *m) {
    js_columns *columns = m->columns;
    js_column time =
        js_has_column(columns, JS_COLUMN_PIECE_TIME) ? JS_COLUMN_PIECE_TIME : JS_COLUMN_TIME;
    if (!js_has_column(columns, time) || js_has_column(columns, JS_COLUMN_BASE_QUANTITY) ||
        js_has_choice(m->choices, JS_COLUMN_BASE_QUANTITY, "")) {
        return;
    }
    const js_heading *own = js_heading_of(columns, time);
    bool is_of_cycle = time == JS_COLUMN_TIME && own->title.measure.pieces > 0 &&
                       js_title_of(own->text, strlen(own->text)).measure.pieces == 0;
    for (size_t i = 0; is_of_cycle && i < m->width; i++) {
        if (js_is_free(m, i) && js_says_pieces_per_cycle(&m->headings[i].title) &&
            m->headings[i].cells.numbers > 0 && !js_title_has_any(&own->title, "piece unit ")) {
            columns->rivals[JS_COLUMN_BASE_QUANTITY] = columns->positions[JS_COLUMN_BASE_QUANTITY];
            js_put_column(columns, JS_COLUMN_BASE_QUANTITY, i);
        }
    }
}

/* A list of open work may have no other time than what is left. */
void js_place_time_to_go(const js_matcher *m) {
    for (size_t i = 0; i < m->width && !js_has_column(m->columns, JS_COLUMN_TIME) &&
                       js_has_column(m->columns, JS_COLUMN_MACHINE);
         i++) {
        if (js_is_free(m, i) && js_progress_column_of(&m->headings[i]) == JS_COLUMN_REMAINING &&
            !js_has_choice(m->choices, JS_COLUMN_TIME, "")) {
            js_put_column(m->columns, JS_COLUMN_TIME, i);
        }
    }
}

static bool is_duration_at(const js_columns *columns, size_t position) {
    js_column column = columns->meanings[position];
    return column < JS_COLUMN_COUNT && js_column_content(column) == JS_HOLDS_DURATIONS;
}

/* A lone "m" beside a quantity is metres. */
static bool holds_units(const js_matcher *m, size_t position) {
    const js_heading *heading = &m->headings[position];
    bool follows_duration = position > 0 && is_duration_at(m->columns, position - 1);
    bool follows_quantity =
        position > 0 && m->columns->meanings[position - 1] == JS_COLUMN_QUANTITY;
    bool is_titled = js_title_has_any(&heading->title, "unit units uom um un einheit zeiteinheit "
                                                       "timeunit measure basis unité unidad ");
    return heading->chosen == JS_COLUMN_UNIT ||
           (js_is_free(m, position) && !js_has_choice(m->choices, JS_COLUMN_UNIT, "") &&
            heading->cells.units > 0 && !js_title_has_any(&heading->title, "lead ") &&
            (is_titled ? 2 * heading->cells.units >= heading->cells.filled &&
                             !(follows_quantity && heading->cells.unit == 60)
                       : follows_duration && heading->cells.units == heading->cells.filled));
}

/* The duration that its title names, or else the nearest before it, or else the processing time. */
static js_column owner_of_units(const js_matcher *m, size_t position) {
    const js_title *title = &m->headings[position].title;
    if (js_title_has_any(title, "setup set changeover ")) {
        return JS_COLUMN_SETUP;
    }
    while (position > 0 && !is_duration_at(m->columns, position)) {
        position--;
    }
    return is_duration_at(m->columns, position) &&
                   !js_title_has_any(title, "run processing duration cycle ")
               ? m->columns->meanings[position]
               : JS_COLUMN_TIME;
}

/* A single column with a general title serves all durations. */
void js_place_units(const js_matcher *m) {
    js_columns *columns = m->columns;
    size_t count = 0;
    size_t last = 0;
    for (size_t i = 0; i < m->width; i++) {
        js_column owner = holds_units(m, i) ? owner_of_units(m, i) : JS_COLUMN_COUNT;
        if (owner != JS_COLUMN_COUNT && js_has_column(columns, owner)) {
            columns->companions[owner] = last = i;
            columns->meanings[i] = JS_COLUMN_UNIT;
            count++;
        }
    }
    bool is_general =
        count == 1 && !js_title_has_any(&m->headings[last].title, "setup set changeover ");
    for (size_t i = 0; is_general && i < m->width; i++) {
        if (is_duration_at(columns, i) && m->headings[i].title.measure.unit == 0) {
            columns->companions[columns->meanings[i]] = last;
        }
    }
}
