/* Finds the columns that say how far the work has come. Their titles vary too much for a list, so
 * these go by a title's words. */
#include "problem/job_file/columns.h"

#include <string.h>

#define DONE_WORDS                                                                                 \
    "done complete completed comp compl finished confirmed produced manufactured made reported "   \
    "booked good yield fertig erledigt "
#define LEFT_WORDS "remaining remain rem left go open outstanding balance rest offen offene "
#define PIECE_WORDS "qty quantity quantities pieces pcs parts units count menge yield "
#define ORDER_WORDS "order job wo mo header auftrag auftragsstatus "
#define STEP_WORDS "operation operations op oper opr step task workorders orders "
#define OTHER_WORDS                                                                                \
    "setup machine resource material component stock tool version routing bom quality payment "    \
    "invoice delivery approval drawing program "

js_column js_progress_column_of(const js_heading *heading) {
    const js_title *title = &heading->title;
    bool says_done = js_title_has_any(title, DONE_WORDS);
    bool says_left = js_title_has_any(title, LEFT_WORDS);
    bool counts_pieces = js_title_has_any(title, PIECE_WORDS);
    if (js_title_has_any(title, OTHER_WORDS) && !title->measure.timed) {
        return JS_COLUMN_COUNT;
    }
    if (js_title_has_any(title, "status state zustand auftragsstatus systemstatus ")) {
        return JS_COLUMN_STATUS;
    }
    if (heading->cells.dates > 0 || title->measure.pieces > 0) {
        return JS_COLUMN_COUNT;
    }
    bool is_percent = strchr(title->whole, '%') || js_title_has_any(title, "percent pct ");
    if (js_title_has_any(title, "progress fortschritt ") ||
        (is_percent && (strstr(title->whole, "comp") || strstr(title->whole, "done")))) {
        return heading->cells.without_digits > 0 ? JS_COLUMN_STATUS : JS_COLUMN_PERCENT_DONE;
    }
    if (is_percent) {
        return JS_COLUMN_COUNT;
    }
    if (js_title_has_any(title, "scrap scrapped rejected reject rejects ausschuss ")) {
        return js_title_has_any(title, "rate factor planned expected allowance cost ")
                   ? JS_COLUMN_COUNT
                   : JS_COLUMN_SCRAPPED;
    }
    if (js_word_is_listed(title->joined, "gutmenge istmenge rückmeldemenge ") ||
        (counts_pieces && says_done && !says_left && !js_title_has_any(title, "to be "))) {
        return JS_COLUMN_DONE;
    }
    if (strcmp(title->joined, "restmenge") == 0 || (counts_pieces && says_left)) {
        return JS_COLUMN_LEFT;
    }
    bool is_time = title->measure.timed || js_title_has_any(title, "time duration work run ");
    if (js_word_is_listed(title->joined, "restzeit restdauer restaufwand ") ||
        (says_left && is_time && title->measure.unit < JS_DAY &&
         !js_title_has_any(title, "setup due slack until queue wait lead "))) {
        return JS_COLUMN_REMAINING;
    }
    bool is_bare = strlen(title->spaced) == strlen(title->joined) + 2; /* one word */
    if (!is_time && js_is_flag_column(heading) &&
        !js_title_has_any(title, "good reported booked ") &&
        (says_done || js_title_has_any(title, "final closed endrückmeldung "))) {
        return JS_COLUMN_STATUS;
    }
    return is_bare && says_done && !is_time && heading->cells.numbers > 0 ? JS_COLUMN_DONE
                                                                          : JS_COLUMN_COUNT;
}

/* By its title, or because only the first of a job's rows has it. */
static bool is_of_order(const js_columns *columns, const js_heading *heading) {
    return columns->layout == JS_ORDERS || (!js_title_has_any(&heading->title, STEP_WORDS) &&
                                            (js_title_has_any(&heading->title, ORDER_WORDS) ||
                                             js_is_in_first_rows_only(columns, heading)));
}

/* Of two columns, the one that speaks of the operation, or whose words are known. */
static int rank(const js_heading *heading) {
    return 2 * js_title_has_any(&heading->title, STEP_WORDS) +
           (heading->cells.statuses == heading->cells.filled);
}

void js_place_progress_columns(js_columns *columns, const char *choices, bool are_bookings) {
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        js_column column = columns->meanings[i] == JS_COLUMN_COUNT ? js_progress_column_of(heading)
                                                                   : JS_COLUMN_JOB;
        if (column == JS_COLUMN_JOB || column == JS_COLUMN_COUNT ||
            js_has_choice(choices, column, "")) {
            continue;
        }
        if (!are_bookings && is_of_order(columns, heading)) {
            column = column == JS_COLUMN_STATUS ? JS_COLUMN_ORDER_STATUS
                     : column == JS_COLUMN_DONE ? JS_COLUMN_ORDER_DONE
                                                : column;
        }
        if (js_has_choice(choices, column, "") || js_is_chosen(columns, column)) {
            continue;
        }
        int lead = js_has_column(columns, column)
                       ? rank(heading) - rank(js_heading_of(columns, column))
                       : 1;
        if (lead > 0) {
            js_drop_column(columns, column);
            js_put_column(columns, column, i);
        } else if (lead == 0 && column != JS_COLUMN_SCRAPPED) {
            columns->rivals[column] = i;
        }
    }
}
