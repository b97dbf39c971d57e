#include "problem/job_file/columns.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    js_columns *columns;
    const js_heading *headings;
    size_t width;
    const char *choices;
} matcher;

static bool is_free(const matcher *m, size_t position) {
    return m->columns->meanings[position] == JS_COLUMN_COUNT;
}

void js_drop_column(js_columns *columns, js_column column) {
    const size_t held[] = {columns->positions[column], columns->companions[column]};
    columns->positions[column] = columns->companions[column] = JS_NO_POSITION;
    columns->rivals[column] = JS_NO_POSITION;
    for (size_t i = 0; i < JS_COUNT(held); i++) {
        if (held[i] != JS_NO_POSITION && columns->meanings[held[i]] == column) {
            columns->meanings[held[i]] = JS_COLUMN_COUNT;
        }
    }
}

void js_take_as_orders(js_columns *columns) {
    for (js_column column = JS_COLUMN_JOB + 1; column < JS_COLUMN_COUNT; column++) {
        js_drop_column(columns, column);
    }
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column *meaning = &columns->meanings[i];
        *meaning =
            *meaning > JS_COLUMN_JOB && *meaning != JS_COLUMN_UNREAD ? JS_COLUMN_COUNT : *meaning;
    }
    columns->layout = JS_ORDERS;
}

static void rename_column(js_columns *columns, js_column from, js_column to) {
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

static js_match match_at(const matcher *m, size_t position, js_column column) {
    const js_heading *heading = &m->headings[position];
    js_match match = is_free(m, position) ? js_match_title(&heading->title, column) : JS_NO_MATCH;
    if (match == JS_GUESS && column == JS_COLUMN_SEQUENCE) {
        return cells_fit(&heading->cells, JS_HOLDS_NUMBERS) ? match : JS_NO_MATCH;
    }
    bool is_doubtful = match == JS_GUESS || column == JS_COLUMN_QUANTITY;
    return is_doubtful && !cells_fit(&heading->cells, js_column_content(column)) ? JS_NO_MATCH
                                                                                 : match;
}

/* "Due date" beside "Due time" is one moment in two cells. */
static void pair_date_and_clock(const matcher *m, js_column column) {
    js_columns *columns = m->columns;
    if (!js_has_column(columns, column) || js_column_content(column) != JS_HOLDS_MOMENTS) {
        return;
    }
    size_t first = columns->positions[column];
    for (size_t other = 0; other < m->width; other++) {
        bool clock_is_other = m->headings[first].cells.dates && m->headings[other].cells.clocks;
        bool date_is_other = m->headings[first].cells.clocks && m->headings[other].cells.dates;
        if ((clock_is_other || date_is_other) && match_at(m, other, column)) {
            js_put_column(columns, column, other);
            columns->positions[column] = clock_is_other ? other : first;
            columns->companions[column] = clock_is_other ? first : other;
            columns->rivals[column] = JS_NO_POSITION;
            return;
        }
    }
}

/* Then machine=* speaks of the lists in their cells, and not of columns. */
static bool has_column_of_times(const matcher *m) {
    bool found = false;
    for (size_t i = 0; i < m->width; i++) {
        const js_heading *heading = &m->headings[i];
        found |= js_match_title(&heading->title, JS_COLUMN_TIME) && !m->columns->header.is_matrix &&
                 heading->cells.filled > 0;
    }
    return found;
}

static void place(const matcher *m, js_column column, js_match least) {
    js_columns *columns = m->columns;
    if (js_has_column(columns, column) || js_has_choice(m->choices, column, "") ||
        (js_has_choice(m->choices, column, "*") &&
         !(column == JS_COLUMN_MACHINE && has_column_of_times(m)))) {
        return;
    }
    js_match best = JS_NO_MATCH;
    size_t found = JS_NO_POSITION;
    for (size_t i = 0; i < m->width; i++) {
        js_match match = match_at(m, i, column);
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
        pair_date_and_clock(m, column);
    }
    bool is_needed = column >= JS_COLUMN_JOB && column <= JS_COLUMN_PIECE_TIME;
    if (best == JS_GUESS && !is_needed && columns->rivals[column] != JS_NO_POSITION &&
        column != JS_COLUMN_QUANTITY) {
        js_drop_column(columns, column);
    }
}

static void place_chosen(const matcher *m) {
    for (size_t i = 0; i < m->width; i++) {
        js_column column = m->headings[i].chosen;
        if (column == JS_COLUMN_UNREAD || column == JS_COLUMN_UNIT) {
            m->columns->meanings[i] = column;
        } else if (m->headings[i].is_second) {
            m->columns->companions[column] = i;
            m->columns->meanings[i] = column;
        } else if (column != JS_COLUMN_COUNT && js_has_column(m->columns, column)) {
            m->columns->rivals[column] = i;
        } else if (column != JS_COLUMN_COUNT) {
            js_put_column(m->columns, column, i);
        }
    }
}

static bool holds_words(const js_heading *heading) {
    return 2 * heading->cells.without_digits > heading->cells.filled;
}

/* In Odoo's lists a work order is one step, and the manufacturing order is the job. */
static void place_job(const matcher *m) {
    js_columns *columns = m->columns;
    place(m, JS_COLUMN_JOB, JS_GUESS);
    size_t own = columns->positions[JS_COLUMN_JOB];
    if (own == JS_NO_POSITION || js_is_chosen(columns, JS_COLUMN_JOB)) {
        return;
    }
    size_t *rival = &columns->rivals[JS_COLUMN_JOB];
    for (size_t i = 0; *rival == JS_NO_POSITION && i < m->width; i++) {
        const js_heading *other = &m->headings[i];
        if (strcmp(m->headings[own].title.joined, "workorder") == 0 &&
            holds_words(&m->headings[own]) && is_free(m, i) && !holds_words(other) &&
            (js_match_title(&other->title, JS_COLUMN_JOB) ||
             js_word_is_listed(other->title.joined, "reference production origin source "))) {
            *rival = i;
        }
    }
    size_t both[] = {own, *rival};
    for (size_t i = 0; *rival != JS_NO_POSITION && i < 2; i++) {
        const js_heading *step = &m->headings[both[i]];
        const js_heading *job = &m->headings[both[1 - i]];
        if (strcmp(step->title.joined, "workorder") == 0 && holds_words(step) &&
            !holds_words(job) && js_title_has_any(&job->title, "manufacturing production mo ")) {
            js_drop_column(columns, JS_COLUMN_JOB);
            js_put_column(columns, JS_COLUMN_JOB, both[1 - i]);
        }
    }
}

/* A matrix may have anything in its corner, or nothing. */
static void place_corner(const matcher *m) {
    js_columns *columns = m->columns;
    bool is_corner = columns->header.is_matrix ||
                     (m->headings->text[0] == '\0' && strstr(m->choices, "=*") != NULL);
    if (!is_corner) {
        return;
    }
    place(m, JS_COLUMN_PRODUCT, JS_GUESS);
    if (is_free(m, 0) && !js_has_column(columns, JS_COLUMN_JOB) &&
        !js_has_column(columns, JS_COLUMN_PRODUCT) &&
        !js_match_title(&m->headings->title, JS_COLUMN_OPERATION)) {
        js_put_column(columns, JS_COLUMN_JOB, 0);
    }
}

/* How surely a column of steps gives their order. An id may be just a key. */
static int rank_as_order(const js_heading *heading) {
    if (holds_words(heading)) {
        return 0;
    }
    if (js_title_has_any(&heading->title, "id key code ")) {
        return 1;
    }
    return js_title_has_any(&heading->title, "step no nr num number ") ? 3 : 2;
}

/* Of two columns such as "Task" and "Step", the second gives the order. */
static void place_steps(const matcher *m) {
    js_columns *columns = m->columns;
    if (js_is_chosen(columns, JS_COLUMN_OPERATION) || js_is_chosen(columns, JS_COLUMN_SEQUENCE)) {
        return;
    }
    place(m, JS_COLUMN_SEQUENCE, JS_SYNONYM);
    place(m, JS_COLUMN_OPERATION, JS_GUESS);
    if (js_has_column(columns, JS_COLUMN_SEQUENCE) ||
        js_has_choice(m->choices, JS_COLUMN_SEQUENCE, "")) {
        return;
    }
    if (!js_has_column(columns, JS_COLUMN_OPERATION)) {
        place(m, JS_COLUMN_SEQUENCE, JS_GUESS);
        return;
    }
    size_t *rival = &columns->rivals[JS_COLUMN_OPERATION];
    size_t best = columns->positions[JS_COLUMN_OPERATION];
    for (size_t i = 0; i < m->width; i++) {
        if (match_at(m, i, JS_COLUMN_OPERATION) &&
            rank_as_order(&m->headings[i]) > rank_as_order(&m->headings[best])) {
            best = i;
        }
    }
    if (is_free(m, best)) {
        js_put_column(columns, JS_COLUMN_SEQUENCE, best);
        *rival = JS_NO_POSITION;
    } else if (*rival != JS_NO_POSITION &&
               rank_as_order(&m->headings[*rival]) < rank_as_order(&m->headings[best])) {
        *rival = JS_NO_POSITION;
    } else if (rank_as_order(&m->headings[best]) < 2) {
        place(m, JS_COLUMN_SEQUENCE, JS_GUESS);
    }
}

/* A time for each piece takes the place of the whole time, or fills its gaps. */
static void place_times(const matcher *m) {
    js_columns *columns = m->columns;
    if (!js_is_chosen(columns, JS_COLUMN_PIECE_TIME)) {
        place(m, JS_COLUMN_TIME, JS_GUESS);
    }
    if (!js_has_column(columns, JS_COLUMN_TIME) ||
        js_heading_of(columns, JS_COLUMN_TIME)->cells.filled < columns->header.sampled_rows) {
        place(m, JS_COLUMN_PIECE_TIME, JS_GUESS);
    }
    if (!js_has_column(columns, JS_COLUMN_PIECE_TIME)) {
        return;
    }
    js_measure *measure = &js_heading_of(columns, JS_COLUMN_PIECE_TIME)->title.measure;
    measure->pieces = measure->pieces > 0 ? measure->pieces : 1;
    if (!js_has_column(columns, JS_COLUMN_TIME)) {
        rename_column(columns, JS_COLUMN_PIECE_TIME, JS_COLUMN_TIME);
    }
}

/* A mould or a nest makes several pieces in one cycle. */
static void place_pieces_per_cycle(const matcher *m) {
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
        if (is_free(m, i) && js_says_pieces_per_cycle(&m->headings[i].title) &&
            m->headings[i].cells.numbers > 0 && !js_title_has_any(&own->title, "piece unit ")) {
            columns->rivals[JS_COLUMN_BASE_QUANTITY] = columns->positions[JS_COLUMN_BASE_QUANTITY];
            js_put_column(columns, JS_COLUMN_BASE_QUANTITY, i);
        }
    }
}

/* A list of open work may have no other time than what is left. */
static void place_time_to_go(const matcher *m) {
    for (size_t i = 0; i < m->width && !js_has_column(m->columns, JS_COLUMN_TIME) &&
                       js_has_column(m->columns, JS_COLUMN_MACHINE);
         i++) {
        if (is_free(m, i) && js_progress_column_of(&m->headings[i]) == JS_COLUMN_REMAINING &&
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
static bool holds_units(const matcher *m, size_t position) {
    const js_heading *heading = &m->headings[position];
    bool follows_duration = position > 0 && is_duration_at(m->columns, position - 1);
    bool follows_quantity =
        position > 0 && m->columns->meanings[position - 1] == JS_COLUMN_QUANTITY;
    bool is_titled = js_title_has_any(&heading->title, "unit units uom um un einheit zeiteinheit "
                                                       "timeunit measure basis unité unidad ");
    return heading->chosen == JS_COLUMN_UNIT ||
           (is_free(m, position) && !js_has_choice(m->choices, JS_COLUMN_UNIT, "") &&
            heading->cells.units > 0 && !js_title_has_any(&heading->title, "lead ") &&
            (is_titled ? 2 * heading->cells.units >= heading->cells.filled &&
                             !(follows_quantity && heading->cells.unit == 60)
                       : follows_duration && heading->cells.units == heading->cells.filled));
}

/* The duration that its title names, or else the nearest before it, or else the processing time. */
static js_column owner_of_units(const matcher *m, size_t position) {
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
static void place_units(const matcher *m) {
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

static bool has_steps(const js_columns *columns) {
    return js_has_column(columns, JS_COLUMN_SEQUENCE) ||
           (js_has_column(columns, JS_COLUMN_OPERATION) &&
            !holds_words(js_heading_of(columns, JS_COLUMN_OPERATION)));
}

static bool states_its_unit(const js_columns *columns, js_column column) {
    const js_heading *heading = js_heading_of(columns, column);
    return heading->title.measure.timed || heading->cells.durations > 0 ||
           heading->chosen == column || columns->companions[column] != JS_NO_POSITION;
}

/* Timestamps count where the table lacks what they can give: durations, or the steps' order. */
static bool place_events(const matcher *m) {
    js_columns *columns = m->columns;
    bool has_time = js_has_column(columns, JS_COLUMN_TIME);
    for (js_column column = JS_COLUMN_START; column <= JS_COLUMN_DAY; column++) {
        place(m, column, JS_GUESS);
    }
    bool has_start = js_has_column(columns, JS_COLUMN_START);
    bool has_spans = has_start && js_has_column(columns, JS_COLUMN_END);
    bool has_transitions = !has_spans && js_has_column(columns, JS_COLUMN_TIMESTAMP) &&
                           js_has_column(columns, JS_COLUMN_LIFECYCLE);
    bool is_log = has_time ? has_start && !has_steps(columns) &&
                                 js_heading_of(columns, JS_COLUMN_START)->cells.filled + 1 >=
                                     columns->header.sampled_rows
                           : has_spans || has_transitions;
    for (js_column column = JS_COLUMN_START; column <= JS_COLUMN_LIFECYCLE; column++) {
        bool is_transition = column >= JS_COLUMN_TIMESTAMP;
        if (!is_log || is_transition != (has_transitions && !has_time)) {
            js_drop_column(columns, column);
        }
    }
    if (is_log && has_time) {
        bool keeps_time = !has_spans || states_its_unit(columns, JS_COLUMN_TIME);
        js_drop_column(columns, keeps_time ? JS_COLUMN_END : JS_COLUMN_TIME);
    }
    return is_log;
}

/* A bare "Start" may be a plan, so the title has to say that it happened. */
static void place_progress(const matcher *m) {
    for (js_column column = JS_COLUMN_START; column <= JS_COLUMN_END; column++) {
        for (size_t i = 0; i < m->width && !js_has_column(m->columns, column) &&
                           !js_has_choice(m->choices, column, "");
             i++) {
            const js_heading *heading = &m->headings[i];
            /* "Completed" may also ask for yes or no, or for pieces. */
            bool holds_other =
                heading->cells.filled > 0 && heading->cells.dates + heading->cells.clocks == 0 &&
                js_progress_column_of(heading) != JS_COLUMN_COUNT &&
                (js_is_flag_column(heading) || m->columns->header.has_recent_dates) &&
                !js_title_has_any(&heading->title, "at on date time actual ");
            if (match_at(m, i, column) && !holds_other &&
                js_title_has_any(&heading->title, "started finished ended completed actual ")) {
                js_put_column(m->columns, column, i);
                pair_date_and_clock(m, column);
            }
        }
    }
    place(m, JS_COLUMN_DAY, JS_GUESS);
}

/* Times of day may share one column of dates. */
static void place_day(js_columns *columns) {
    bool is_used = false;
    for (js_column column = JS_COLUMN_START; column <= JS_COLUMN_TIMESTAMP; column++) {
        if (js_has_column(columns, column) && js_heading_of(columns, column)->cells.clocks > 0 &&
            columns->companions[column] == JS_NO_POSITION) {
            columns->companions[column] = columns->positions[JS_COLUMN_DAY];
            is_used = true;
        }
    }
    if (!is_used) {
        js_drop_column(columns, JS_COLUMN_DAY);
    }
}

static js_layout choose_layout(const matcher *m, const js_shop_outline *shop) {
    js_columns *columns = m->columns;
    bool has_machine = js_has_column(columns, JS_COLUMN_MACHINE);
    bool has_progress = columns->has_now && has_machine && js_has_column(columns, JS_COLUMN_TIME);
    bool is_log = has_machine && !has_progress && place_events(m);
    if (columns->has_now && !is_log && (has_machine || has_steps(columns))) {
        place_progress(m);
    }
    place_day(columns);
    if (is_log) {
        place(m, JS_COLUMN_ACTIVITY, JS_GUESS);
        return JS_EVENT_LOG;
    }
    bool has_rows = has_machine || js_has_column(columns, JS_COLUMN_TIME);
    columns->layout = has_rows || has_steps(columns) ? JS_OPERATIONS : JS_ORDERS;
    if (columns->has_now) {
        js_place_progress_columns(columns, m->choices, false);
        place_units(m);
    }
    if (!has_rows) {
        js_find_machine_columns(columns, m->choices, shop);
    }
    return columns->layout;
}

void js_take_as_bookings(js_columns *columns, const char *choices) {
    matcher m = {columns, columns->header.headings, columns->header.width, choices};
    static const js_column kept[] = {JS_COLUMN_JOB, JS_COLUMN_OPERATION, JS_COLUMN_SEQUENCE,
                                     JS_COLUMN_MACHINE, JS_COLUMN_UNREAD};
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        bool stays = column >= JS_COLUMN_START && js_is_chosen(columns, column);
        for (size_t i = 0; i < JS_COUNT(kept); i++) {
            stays |= column == kept[i];
        }
        if (!stays) {
            js_drop_column(columns, column);
        }
    }
    for (size_t i = 0; i < m.width; i++) { /* it may have looked like a column for each machine */
        bool is_other =
            columns->meanings[i] == JS_COLUMN_UNIT || (columns->meanings[i] == JS_COLUMN_MACHINE &&
                                                       i != columns->positions[JS_COLUMN_MACHINE]);
        columns->meanings[i] = is_other ? JS_COLUMN_COUNT : columns->meanings[i];
    }
    columns->layout = JS_BOOKINGS;
    place_progress(&m);
    js_place_progress_columns(columns, choices, true);
    /* Each of the first stands in for the second, if that is missing. */
    static const js_column stand_ins[][2] = {{JS_COLUMN_START, JS_COLUMN_START},
                                             {JS_COLUMN_END, JS_COLUMN_END},
                                             {JS_COLUMN_QUANTITY, JS_COLUMN_DONE},
                                             {JS_COLUMN_LIFECYCLE, JS_COLUMN_STATUS},
                                             {JS_COLUMN_ACTIVITY, JS_COLUMN_OPERATION}};
    for (size_t i = 0; i < JS_COUNT(stand_ins); i++) {
        js_column own = stand_ins[i][0];
        if (!js_has_column(columns, stand_ins[i][1]) &&
            !js_has_choice(choices, stand_ins[i][1], "")) {
            place(&m, own, JS_GUESS);
            bool is_of_order = own == JS_COLUMN_QUANTITY && js_has_column(columns, own) &&
                               js_title_has_any(&js_heading_of(columns, own)->title,
                                                "order ordered lot planned required open job wo ");
            if (is_of_order) {
                js_drop_column(columns, own);
            } else if (own != stand_ins[i][1] && js_has_column(columns, own)) {
                rename_column(columns, own, stand_ins[i][1]);
            }
        }
    }
    bool has_span =
        js_has_column(columns, JS_COLUMN_START) || js_has_column(columns, JS_COLUMN_END);
    if (!has_span) {
        js_drop_column(columns, JS_COLUMN_DAY);
    }
    for (size_t i = 0; !has_span && i < m.width; i++) { /* any date is that of the booking */
        if (is_free(&m, i) && m.headings[i].cells.dates > 0 &&
            !js_title_has_any(&m.headings[i].title, "due delivery planned scheduled release ")) {
            js_put_column(columns, JS_COLUMN_END, i);
            has_span = true;
        }
    }
    place_day(columns);
}

static bool has_plain_titles(const js_columns *columns) {
    static const js_column seven[] = {JS_COLUMN_JOB,    JS_COLUMN_RELEASE,   JS_COLUMN_DUE,
                                      JS_COLUMN_WEIGHT, JS_COLUMN_OPERATION, JS_COLUMN_MACHINE,
                                      JS_COLUMN_TIME};
    bool plain = true;
    for (size_t i = 0; i < JS_COUNT(seven); i++) {
        plain = plain && js_has_column(columns, seven[i]) &&
                js_match_title(&js_heading_of(columns, seven[i])->title, seven[i]) == JS_OWN_NAME;
    }
    return plain;
}

/* A file with the plain format's own seven titles may have any other columns. So that those keep
 * being ignored, a feature's column needs its own name there, unless a shop file asks for more. */
bool js_columns_match(js_columns *columns, const js_read_options *reading,
                      const js_shop_outline *shop, js_pool *pool, js_error *error) {
    matcher m = {columns, columns->header.headings, columns->header.width,
                 reading->values[JS_READ_COLUMNS]};
    columns->has_now = reading->values[JS_READ_NOW][0] != '\0';
    columns->meanings = js_pool_array(pool, m.width, sizeof *columns->meanings, error);
    for (size_t i = 0; columns->meanings && i < m.width; i++) {
        columns->meanings[i] = JS_COLUMN_COUNT;
    }
    for (js_column column = 0; column < JS_COLUMN_COUNT; column++) {
        columns->positions[column] = columns->rivals[column] = JS_NO_POSITION;
        columns->companions[column] = JS_NO_POSITION;
    }
    if (!columns->meanings || !m.headings) {
        return columns->meanings != NULL;
    }
    place_chosen(&m);
    place_job(&m);
    place_corner(&m);
    if (strstr(m.choices, "=*") && js_has_pairs(columns)) {
        js_place_pairs(columns);
    }
    place(&m, JS_COLUMN_MACHINE, JS_GUESS);
    place_times(&m);
    place_time_to_go(&m);
    place_steps(&m);
    for (js_column column = 0; column < JS_COLUMN_UNIT; column++) {
        if (!js_is_feature_column(column) &&
            (column < JS_COLUMN_JOB || column == JS_COLUMN_BASE_QUANTITY)) {
            place(&m, column, JS_GUESS);
        }
    }
    place_pieces_per_cycle(&m);
    columns->is_plain = has_plain_titles(columns);
    for (js_column column = 0; column < JS_COLUMN_UNIT; column++) {
        if (js_is_feature_column(column) &&
            (column != JS_COLUMN_SIZE || js_json_has(shop->object, "batches"))) {
            bool lacks_resources = (column == JS_COLUMN_NEEDS || column == JS_COLUMN_SETUP_NEEDS) &&
                                   !js_json_has(shop->object, "resources");
            place(&m, column,
                  lacks_resources || (columns->is_plain && !shop->object.item) ? JS_OWN_NAME
                                                                               : JS_GUESS);
        }
    }
    place_units(&m);
    columns->layout = choose_layout(&m, shop);
    return true;
}
