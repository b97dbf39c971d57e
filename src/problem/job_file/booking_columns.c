/* Gives the columns of a table of bookings their meanings. */
#include "base/memory.h"
#include "problem/job_file/matcher.h"
#include "problem/job_file/progress_columns.h"

static void keep_only_names(js_columns *columns) {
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
    /* It may have looked like a column for each machine, or like a table of orders. */
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column *meaning = &columns->meanings[i];
        if (*meaning == JS_COLUMN_UNIT ||
            (*meaning == JS_COLUMN_MACHINE && i != columns->positions[JS_COLUMN_MACHINE])) {
            *meaning = JS_COLUMN_COUNT;
        }
        if (columns->header.headings[i].chosen == JS_COLUMN_ORDER_STATUS &&
            !js_title_has_any(&columns->header.headings[i].title, "order job ")) {
            js_put_column(columns, JS_COLUMN_STATUS, i);
        }
    }
}

static bool is_wanted(const js_matcher *m, js_column column) {
    return !js_has_column(m->columns, column) && !js_has_choice(m->choices, column, "");
}

/* Here a bare "Qty" is what was made, and an "Action" says what happened. */
static void place_bare_titles(const js_matcher *m) {
    js_columns *columns = m->columns;
    for (size_t i = 0; i < m->width; i++) {
        const js_heading *heading = &m->headings[i];
        if (js_is_free(m, i) && is_wanted(m, JS_COLUMN_DONE) && !js_holds_words(heading) &&
            js_match_title(&heading->title, JS_COLUMN_QUANTITY) &&
            js_title_has_only(&heading->title, JS_PIECE_WORDS
                              "parts count ea no number of stückzahl quantité cantidad ")) {
            js_put_column(columns, JS_COLUMN_DONE, i);
        }
        if (js_is_free(m, i) && is_wanted(m, JS_COLUMN_STATUS) && js_holds_words(heading) &&
            (js_match_title(&heading->title, JS_COLUMN_LIFECYCLE) ||
             js_word_is_listed(heading->title.joined, "action aktion ereignis "))) {
            js_put_column(columns, JS_COLUMN_STATUS, i);
        }
    }
    if (is_wanted(m, JS_COLUMN_OPERATION)) {
        js_place_column(m, JS_COLUMN_ACTIVITY, JS_GUESS);
        if (js_has_column(columns, JS_COLUMN_ACTIVITY)) {
            js_rename_column(columns, JS_COLUMN_ACTIVITY, JS_COLUMN_OPERATION);
        }
    }
}

/* Without a start or an end, any date is that of the booking. */
static void place_single_date(const js_matcher *m) {
    js_drop_column(m->columns, JS_COLUMN_DAY);
    for (size_t i = 0; i < m->width && !js_has_column(m->columns, JS_COLUMN_END); i++) {
        if (js_is_free(m, i) && m->headings[i].cells.dates > 0 &&
            !js_title_has_any(&m->headings[i].title, "due delivery planned scheduled release ")) {
            js_put_column(m->columns, JS_COLUMN_END, i);
        }
    }
    size_t date = m->columns->positions[JS_COLUMN_END];
    for (size_t i = 0; date != JS_NO_POSITION && i < m->width; i++) {
        if (js_is_free(m, i) && m->headings[i].cells.clocks > 0 && i == date + 1 &&
            js_word_is_listed(m->headings[i].title.whole, "time uhrzeit postingtime ")) {
            js_put_column(m->columns, JS_COLUMN_END, i);
            m->columns->companions[JS_COLUMN_END] = date;
        }
    }
}

void js_take_as_bookings(js_columns *columns, const char *choices) {
    js_matcher m = {columns, columns->header.headings, columns->header.width, choices};
    keep_only_names(columns);
    columns->layout = JS_BOOKINGS;
    js_place_actual_dates(&m);
    js_place_progress_columns(columns, choices);
    js_place_column(&m, JS_COLUMN_START, JS_GUESS);
    js_place_column(&m, JS_COLUMN_END, JS_GUESS);
    place_bare_titles(&m);
    if (!js_has_column(columns, JS_COLUMN_START) && !js_has_column(columns, JS_COLUMN_END)) {
        place_single_date(&m);
    }
    js_place_day(columns);
    if (js_has_column(columns, JS_COLUMN_END) &&
        js_heading_of(columns, JS_COLUMN_END)->cells.clocks > 0 &&
        columns->companions[JS_COLUMN_END] == JS_NO_POSITION) {
        columns->companions[JS_COLUMN_END] = columns->companions[JS_COLUMN_START];
    }
}
