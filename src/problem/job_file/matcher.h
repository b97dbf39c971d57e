/* The steps that give a table's columns their meanings. column_matching.c runs them. */
#ifndef JS_PROBLEM_JOB_FILE_MATCHER_H
#define JS_PROBLEM_JOB_FILE_MATCHER_H

#include "problem/job_file/columns.h"

typedef struct {
    js_columns *columns;
    const js_heading *headings;
    size_t width;
    const char *choices;
} js_matcher;

static inline bool js_is_free(const js_matcher *m, size_t position) {
    return m->columns->meanings[position] == JS_COLUMN_COUNT;
}

static inline bool js_holds_words(const js_heading *heading) {
    return 2 * heading->cells.without_digits > heading->cells.filled;
}

static inline bool js_has_step_numbers(const js_columns *columns) {
    return js_has_column(columns, JS_COLUMN_SEQUENCE) ||
           (js_has_column(columns, JS_COLUMN_OPERATION) &&
            !js_holds_words(js_heading_of(columns, JS_COLUMN_OPERATION)));
}

/* No match, unless it is free and its cells fit where its title leaves a doubt. */
js_match js_match_at(const js_matcher *m, size_t position, js_column column);

/* Takes the title that fits best, and keeps one that fits as well as its rival. */
void js_place_column(const js_matcher *m, js_column column, js_match least);

void js_pair_date_and_clock(const js_matcher *m, js_column column);
void js_rename_column(js_columns *columns, js_column from, js_column to);

/* time_columns.c has these. */

void js_place_times(const js_matcher *m);
void js_place_time_to_go(const js_matcher *m);
void js_place_pieces_per_cycle(const js_matcher *m);
void js_place_units(const js_matcher *m);

/* event_columns.c has these. The first is true for an event log. */

bool js_place_events(const js_matcher *m);
void js_place_actual_dates(const js_matcher *m);
void js_place_day(js_columns *columns);

#endif
