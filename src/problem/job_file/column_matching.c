/* Gives all columns their meanings in turn, and the table its layout. */
#include "base/memory.h"
#include "problem/job_file/matcher.h"

#include <string.h>

static void place_chosen(const js_matcher *m) {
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

/* In Odoo's lists a work order is one step, and the manufacturing order is the job. */
static void place_job(const js_matcher *m) {
    js_columns *columns = m->columns;
    js_place_column(m, JS_COLUMN_JOB, JS_GUESS);
    size_t own = columns->positions[JS_COLUMN_JOB];
    if (own == JS_NO_POSITION || js_is_chosen(columns, JS_COLUMN_JOB)) {
        return;
    }
    size_t *rival = &columns->rivals[JS_COLUMN_JOB];
    for (size_t i = 0; *rival == JS_NO_POSITION && i < m->width; i++) {
        const js_heading *other = &m->headings[i];
        if (strcmp(m->headings[own].title.joined, "workorder") == 0 &&
            js_holds_words(&m->headings[own]) && js_is_free(m, i) && !js_holds_words(other) &&
            (js_match_title(&other->title, JS_COLUMN_JOB) ||
             js_word_is_listed(other->title.joined, "reference production origin source "))) {
            *rival = i;
        }
    }
    size_t both[] = {own, *rival};
    for (size_t i = 0; *rival != JS_NO_POSITION && i < 2; i++) {
        const js_heading *step = &m->headings[both[i]];
        const js_heading *job = &m->headings[both[1 - i]];
        if (strcmp(step->title.joined, "workorder") == 0 && js_holds_words(step) &&
            !js_holds_words(job) && js_title_has_any(&job->title, "manufacturing production mo ")) {
            js_drop_column(columns, JS_COLUMN_JOB);
            js_put_column(columns, JS_COLUMN_JOB, both[1 - i]);
        }
    }
}

/* A matrix may have anything in its corner, or nothing. */
static void place_corner(const js_matcher *m) {
    js_columns *columns = m->columns;
    bool is_corner = columns->header.is_matrix || js_is_corner_title(m->headings->text) ||
                     (m->headings->text[0] == '\0' && strstr(m->choices, "=*") != NULL);
    if (!is_corner) {
        return;
    }
    js_place_column(m, JS_COLUMN_PRODUCT, JS_GUESS);
    if (js_is_free(m, 0) && !js_has_column(columns, JS_COLUMN_JOB) &&
        !js_has_column(columns, JS_COLUMN_PRODUCT) &&
        !js_match_title(&m->headings->title, JS_COLUMN_OPERATION)) {
        js_put_column(columns, JS_COLUMN_JOB, 0);
    }
}

/* How surely a column of steps gives their order. An id may be just a key. */
static int rank_as_order(const js_heading *heading) {
    if (js_holds_words(heading)) {
        return 0;
    }
    if (js_title_has_any(&heading->title, "id key code ")) {
        return 1;
    }
    return js_title_has_any(&heading->title, "step no nr num number ") ? 3 : 2;
}

/* Of two columns such as "Task" and "Step", the second gives the order. */
static void place_steps(const js_matcher *m) {
    js_columns *columns = m->columns;
    if (js_is_chosen(columns, JS_COLUMN_OPERATION) || js_is_chosen(columns, JS_COLUMN_SEQUENCE)) {
        return;
    }
    js_place_column(m, JS_COLUMN_SEQUENCE, JS_SYNONYM);
    js_place_column(m, JS_COLUMN_OPERATION, JS_GUESS);
    if (js_has_column(columns, JS_COLUMN_SEQUENCE) ||
        js_has_choice(m->choices, JS_COLUMN_SEQUENCE, "")) {
        return;
    }
    if (!js_has_column(columns, JS_COLUMN_OPERATION)) {
        js_place_column(m, JS_COLUMN_SEQUENCE, JS_GUESS);
        return;
    }
    size_t *rival = &columns->rivals[JS_COLUMN_OPERATION];
    size_t best = columns->positions[JS_COLUMN_OPERATION];
    for (size_t i = 0; i < m->width; i++) {
        if (js_match_at(m, i, JS_COLUMN_OPERATION) &&
            rank_as_order(&m->headings[i]) > rank_as_order(&m->headings[best])) {
            best = i;
        }
    }
    if (js_is_free(m, best)) {
        js_put_column(columns, JS_COLUMN_SEQUENCE, best);
        *rival = JS_NO_POSITION;
    } else if (*rival != JS_NO_POSITION &&
               rank_as_order(&m->headings[*rival]) < rank_as_order(&m->headings[best])) {
        *rival = JS_NO_POSITION;
    } else if (rank_as_order(&m->headings[best]) < 2) {
        js_place_column(m, JS_COLUMN_SEQUENCE, JS_GUESS);
    }
}

static js_layout choose_layout(const js_matcher *m, const js_shop_outline *shop) {
    js_columns *columns = m->columns;
    bool has_machine = js_has_column(columns, JS_COLUMN_MACHINE);
    bool has_progress = columns->has_now && has_machine && js_has_column(columns, JS_COLUMN_TIME);
    bool is_log = has_machine && !has_progress && js_place_events(m);
    if (columns->has_now && !is_log && (has_machine || js_has_step_numbers(columns))) {
        js_place_actual_dates(m);
    }
    js_place_day(columns);
    if (is_log) {
        js_place_column(m, JS_COLUMN_ACTIVITY, JS_GUESS);
        return JS_EVENT_LOG;
    }
    bool has_rows = has_machine || js_has_column(columns, JS_COLUMN_TIME);
    columns->layout = has_rows || js_has_step_numbers(columns) ? JS_OPERATIONS : JS_ORDERS;
    if (columns->has_now) {
        js_place_progress_columns(columns, m->choices);
        js_place_units(m);
    }
    if (!has_rows) {
        js_find_machine_columns(columns, m->choices, shop);
    }
    return columns->layout;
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
    js_matcher m = {columns, columns->header.headings, columns->header.width,
                    reading->values[JS_READ_COLUMNS]};
    columns->has_now = js_reads_progress(reading);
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
    js_mark_pairs(columns, m.choices);
    place_chosen(&m);
    place_job(&m);
    place_corner(&m);
    if (strstr(m.choices, "=*") && js_has_pairs(columns)) {
        js_place_pairs(columns);
    }
    js_place_column(&m, JS_COLUMN_MACHINE, JS_GUESS);
    js_place_times(&m);
    js_place_time_to_go(&m);
    place_steps(&m);
    for (js_column column = 0; column < JS_COLUMN_UNIT; column++) {
        if (!js_is_feature_column(column) &&
            (column < JS_COLUMN_JOB || column == JS_COLUMN_BASE_QUANTITY)) {
            js_place_column(&m, column, JS_GUESS);
        }
    }
    js_place_pieces_per_cycle(&m);
    columns->is_plain = has_plain_titles(columns);
    for (js_column column = 0; column < JS_COLUMN_UNIT; column++) {
        if (js_is_feature_column(column) &&
            (column != JS_COLUMN_SIZE || js_json_has(shop->object, "batches"))) {
            bool lacks_resources = (column == JS_COLUMN_NEEDS || column == JS_COLUMN_SETUP_NEEDS) &&
                                   !js_json_has(shop->object, "resources");
            js_place_column(&m, column,
                            lacks_resources || (columns->is_plain && !shop->object.item)
                                ? JS_OWN_NAME
                                : JS_GUESS);
        }
    }
    js_place_units(&m);
    columns->layout = choose_layout(&m, shop);
    return true;
}
