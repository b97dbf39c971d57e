/* Finds the columns that say when work was done: in an event log, an export or its bookings. */
#include "problem/job_file/matcher.h"

static bool states_its_unit(const js_columns *columns, js_column column) {
    const js_heading *heading = js_heading_of(columns, column);
    return heading->title.measure.timed || heading->cells.durations > 0 ||
           heading->chosen == column || columns->companions[column] != JS_NO_POSITION;
}

/* Timestamps count where the table lacks what they can give: durations, or the steps' order. */
bool js_place_events(const js_matcher *m) {
    js_columns *columns = m->columns;
    bool has_time = js_has_column(columns, JS_COLUMN_TIME);
    for (js_column column = JS_COLUMN_START; column <= JS_COLUMN_DAY; column++) {
        js_place_column(m, column, JS_GUESS);
    }
    bool has_start = js_has_column(columns, JS_COLUMN_START);
    bool has_spans = has_start && js_has_column(columns, JS_COLUMN_END);
    bool has_transitions = !has_spans && js_has_column(columns, JS_COLUMN_TIMESTAMP) &&
                           js_has_column(columns, JS_COLUMN_LIFECYCLE);
    bool is_log = has_time ? has_start && !js_has_step_numbers(columns) &&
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
void js_place_actual_dates(const js_matcher *m) {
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
            if (js_match_at(m, i, column) && !holds_other &&
                js_title_has_any(&heading->title, "started finished ended completed actual ")) {
                js_put_column(m->columns, column, i);
                js_pair_date_and_clock(m, column);
            }
        }
    }
    js_place_column(m, JS_COLUMN_DAY, JS_GUESS);
}

/* Times of day may share one column of dates. */
void js_place_day(js_columns *columns) {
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
