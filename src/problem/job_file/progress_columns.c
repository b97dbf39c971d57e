/* Finds the columns that say how far the work has come. Their titles vary too much for a list, so
 * these go by a title's words. One word that is not known, as in "Prev op status", may change all,
 * and such a column is not read. */
#include "problem/job_file/progress_columns.h"

#include <string.h>

#define ORDER_WORDS "order job wo mo header head auftrag auftragsstatus "
#define STEP_WORDS "operation operations op oper opr step task card workorders orders "
/* These may stand in any of the titles. */
#define PLAIN_WORDS                                                                                \
    STEP_WORDS ORDER_WORDS "work workorder ids production prod manufacturing activity / is of no " \
                           "number actual act current total "
#define STATUS_WORDS "status state statut stato zustand auftragsstatus systemstatus vorgangsstatus "
#define FINISHED_WORDS "done complete completed compl finished fertig erledigt "
#define DONE_WORDS                                                                                 \
    FINISHED_WORDS "produced manufactured made reported good gutmenge istmenge rückmeldemenge "
/* Only in bookings do these surely speak of work that was done. */
#define BOOKED_WORDS "confirmed conf booked posted output labor labour yield "
#define LEFT_WORDS "remaining remain rem left go open outstanding balance rest offen offene "
#define SCRAP_WORDS "scrap scrapped rejected reject rejects ausschuss "
#define COUNT_WORDS JS_PIECE_WORDS "parts units count ea meinh gmein "
#define WORK_WORDS "time duration run "
#define START_WORDS "start started begin beginn "
#define END_WORDS "end ended finish finished completed completion ende "
#define MOMENT_WORDS "date time datetime timestamp at on of execution ist "
/* What else has a status, or is open or complete. */
#define OTHER_WORDS                                                                                \
    "setup machine resource material component stock tool version bom quality payment invoice "    \
    "delivery approval drawing program "

static const js_progress_title none = {JS_COLUMN_COUNT, false};

bool js_says_left(const js_title *title) {
    return js_title_has_any(title, LEFT_WORDS "%remaining remaining% restmenge ");
}

static js_progress_title as_status(const js_heading *heading, const js_title *title) {
    const js_cell_counts *cells = &heading->cells;
    if (js_title_has_any(title, "state stato ") && cells->statuses == 0 && cells->numbers == 0) {
        return none; /* of an address */
    }
    /* Business Central's is the operation's, but others say whether the routing is valid. */
    bool is_routing = strcmp(title->joined, "routingstatus") == 0;
    return (js_progress_title){
        JS_COLUMN_STATUS,
        is_routing ? cells->statuses == cells->filled
                   : js_title_has_only(title, PLAIN_WORDS STATUS_WORDS
                                       "system sys progress completion description text code ")};
}

static js_progress_title as_moment(const js_title *title, bool are_bookings) {
    bool is_clocked = are_bookings && js_title_has_any(title, "clock clocked punch log time ");
    bool starts =
        js_title_has_any(title, START_WORDS) || (is_clocked && js_title_has_any(title, "in on "));
    bool ends =
        js_title_has_any(title, END_WORDS) || (is_clocked && js_title_has_any(title, "out off "));
    if ((!starts && !ends) ||
        !(is_clocked || js_title_has_any(title, "actual act ist started finished completed "))) {
        return none;
    }
    return (js_progress_title){ends ? JS_COLUMN_END : JS_COLUMN_START,
                               js_title_has_only(title,
                                                 PLAIN_WORDS MOMENT_WORDS START_WORDS END_WORDS
                                                 "clock clocked punch log in out off ")};
}

static js_progress_title as_share(const js_heading *heading, const js_title *title) {
    if (!js_title_has_any(title,
                          FINISHED_WORDS LEFT_WORDS "comp completion progress fortschritt ")) {
        return none;
    }
    return (js_progress_title){
        heading->cells.without_digits > 0 ? JS_COLUMN_STATUS : JS_COLUMN_PERCENT_DONE,
        js_title_has_only(title, PLAIN_WORDS FINISHED_WORDS
                          "percent percentage pct comp completion progress fortschritt run in "
                          "remaining left ")};
}

static js_progress_title as_pieces(const js_title *title, bool are_bookings) {
    if (js_says_left(title) ||
        (js_title_has_any(title, "not be ") && js_title_has_any(title, DONE_WORDS)) ||
        strstr(title->joined, "tocomplete")) {
        return (js_progress_title){
            JS_COLUMN_LEFT,
            js_says_left(title) &&
                js_title_has_only(title, PLAIN_WORDS COUNT_WORDS LEFT_WORDS "to restmenge ")};
    }
    if (!js_title_has_any(title, DONE_WORDS BOOKED_WORDS "comp actual act delivered ")) {
        return none;
    }
    bool says_done = are_bookings || js_title_has_any(title, DONE_WORDS "yield ");
    return (js_progress_title){
        JS_COLUMN_DONE,
        says_done && js_title_has_only(title, PLAIN_WORDS COUNT_WORDS DONE_WORDS BOOKED_WORDS
                                       "as cum cumulative to date so far ")};
}

/* "Days left" are those until it is due. */
static js_progress_title as_time_left(const js_title *title) {
    bool is_long = title->measure.unit >= JS_DAY || title->measure.in_working_days;
    if (!js_says_left(title) || js_title_has_any(title, "setup due slack until queue wait lead ") ||
        (is_long && !js_title_has_any(title, WORK_WORDS "work "))) {
        return none;
    }
    return (js_progress_title){
        JS_COLUMN_REMAINING,
        (!is_long || (title->measure.unit > 0 && js_title_has_any(title, "duration work "))) &&
            js_title_has_only(title, PLAIN_WORDS LEFT_WORDS WORK_WORDS
                              "to est estimated planned std standard processing machine ")};
}

static js_progress_title as_flag(const js_title *title, bool are_bookings) {
    if (js_word_is_listed(title->joined,
                          "finalconfirmation finalconf finallyconfirmed endrückmeldung ") ||
        (are_bookings && strcmp(title->joined, "final") == 0)) {
        return (js_progress_title){JS_COLUMN_STATUS, true};
    }
    if (!js_title_has_any(title, FINISHED_WORDS "closed confirmed final ")) {
        return none;
    }
    return (js_progress_title){
        JS_COLUMN_STATUS,
        js_title_has_only(title, PLAIN_WORDS FINISHED_WORDS "closed reported as flag y n yes ")};
}

/* Its title names no kind of value, so its cells have to show that. */
static js_progress_title by_cells(const js_heading *heading, const js_title *title,
                                  bool are_bookings) {
    const js_cell_counts *cells = &heading->cells;
    bool has_flags = js_is_flag_column(heading) || (cells->numbers == 0 && cells->flags > 0);
    if (has_flags || cells->numbers == 0) {
        js_progress_title found = as_flag(title, are_bookings);
        found.is_sure &= has_flags;
        if (found.column != JS_COLUMN_COUNT || cells->numbers == 0) {
            return found;
        }
    }
    if (js_says_left(title)) {
        return js_title_has_only(title, PLAIN_WORDS LEFT_WORDS "to ")
                   ? (js_progress_title){JS_COLUMN_LEFT, false}
                   : none;
    }
    if (!js_title_has_any(title, DONE_WORDS "yield confirmed output ") ||
        (js_title_has_any(title, "yield ") && cells->most <= 1 && cells->zeros < cells->numbers &&
         !are_bookings)) {
        return none;
    }
    js_progress_title found = as_pieces(title, are_bookings);
    /* A bare "Yield" is as often a planned percentage, and "Manufactured" may ask for yes or no. */
    found.is_sure &= are_bookings || (strcmp(title->joined, "yield") != 0 && !has_flags &&
                                      !js_title_has_any(title, "work "));
    return found;
}

js_progress_title js_progress_title_of(const js_heading *heading, bool are_bookings) {
    js_title title = heading->title;
    bool is_percent = strchr(title.whole, '%') ||
                      js_title_has_any(&title, "percent percentage pct progress fortschritt ");
    for (char *sign = title.spaced; (sign = strchr(sign, '%'));) {
        *sign = ' ';
    }
    if ((js_title_has_any(&title, OTHER_WORDS) && !title.measure.timed) ||
        title.measure.pieces > 0) {
        return none;
    }
    if (js_title_has_any(&title, STATUS_WORDS) && heading->cells.dates == 0) {
        return as_status(heading, &title);
    }
    if (heading->cells.dates > 0 || js_title_has_any(&title, "start end finish clock ") ||
        (heading->cells.clocks > 0 && !js_says_left(&title))) {
        return as_moment(&title, are_bookings);
    }
    if (is_percent) {
        return as_share(heading, &title);
    }
    if (js_title_has_any(&title, SCRAP_WORDS)) {
        return (js_progress_title){
            JS_COLUMN_SCRAPPED,
            2 * heading->cells.numbers >= heading->cells.filled &&
                js_title_has_only(&title,
                                  PLAIN_WORDS COUNT_WORDS SCRAP_WORDS BOOKED_WORDS "reported ")};
    }
    if (js_title_has_any(&title, JS_PIECE_WORDS "gutmenge istmenge rückmeldemenge restmenge ") ||
        strstr(title.joined, "confirmedyield")) {
        return as_pieces(&title, are_bookings);
    }
    if (js_title_has_any(&title, COUNT_WORDS)) { /* they may count other things, such as issues */
        js_progress_title found = as_pieces(&title, are_bookings);
        return found.is_sure ? found : none;
    }
    if (js_word_is_listed(title.joined, "restzeit restdauer restaufwand ")) {
        return (js_progress_title){JS_COLUMN_REMAINING, true};
    }
    bool is_time = title.measure.timed || js_title_has_any(&title, WORK_WORDS) ||
                   (js_title_has_any(&title, "work ") && js_says_left(&title));
    return is_time ? as_time_left(&title) : by_cells(heading, &title, are_bookings);
}

js_column js_progress_column_of(const js_heading *heading) {
    js_progress_title found = js_progress_title_of(heading, false);
    return found.is_sure && found.column >= JS_COLUMN_STATUS ? found.column : JS_COLUMN_COUNT;
}

bool js_is_of_order(const js_columns *columns, const js_heading *heading) {
    return columns->layout == JS_ORDERS ||
           (!js_title_has_any(&heading->title, STEP_WORDS) &&
            (js_title_has_any(&heading->title, ORDER_WORDS) ||
             (columns->layout != JS_BOOKINGS && js_is_in_first_rows_only(columns, heading))));
}

/* What is left of a whole order says nothing about one of its operations. */
static js_column column_at(const js_columns *columns, size_t position, const char *choices) {
    const js_heading *heading = &columns->header.headings[position];
    bool are_bookings = columns->layout == JS_BOOKINGS;
    js_progress_title found = js_progress_title_of(heading, are_bookings);
    if (columns->meanings[position] != JS_COLUMN_COUNT || !found.is_sure ||
        js_has_choice(choices, found.column, "")) {
        return JS_COLUMN_COUNT;
    }
    if (!js_is_of_order(columns, heading)) {
        return found.column;
    }
    if (!are_bookings && found.column == JS_COLUMN_STATUS) {
        return JS_COLUMN_ORDER_STATUS;
    }
    return !are_bookings && found.column == JS_COLUMN_DONE ? JS_COLUMN_ORDER_DONE : JS_COLUMN_COUNT;
}

/* A date and its time of day may have a column each. */
static void place_moment(js_columns *columns, js_column column, size_t position) {
    const js_cell_counts *cells = &columns->header.headings[position].cells;
    size_t other = columns->positions[column];
    if (other == JS_NO_POSITION) {
        js_put_column(columns, column, position);
        return;
    }
    const js_cell_counts *known = &columns->header.headings[other].cells;
    bool is_clock = cells->clocks > 0 && known->dates > 0;
    if (columns->companions[column] == JS_NO_POSITION &&
        (is_clock || (cells->dates > 0 && known->clocks > 0))) {
        columns->meanings[position] = column;
        columns->positions[column] = is_clock ? position : other;
        columns->companions[column] = is_clock ? other : position;
    }
}

/* Of two columns, the one that speaks of the operation, or whose words are known. */
static int rank(const js_heading *heading) {
    return 2 * js_title_has_any(&heading->title, STEP_WORDS "routing ") +
           (heading->cells.statuses == heading->cells.filled);
}

static void place_better(js_columns *columns, js_column column, size_t position) {
    int lead = js_has_column(columns, column) ? rank(&columns->header.headings[position]) -
                                                    rank(js_heading_of(columns, column))
                                              : 1;
    if (lead > 0) {
        js_drop_column(columns, column);
        js_put_column(columns, column, position);
    } else if (lead == 0 && column != JS_COLUMN_SCRAPPED) {
        columns->rivals[column] = position;
    }
}

/* The pieces that those done are a share of, under a title that is too vague for anything else. */
static void place_whole_quantity(js_columns *columns, const char *choices) {
    if (columns->layout != JS_OPERATIONS || js_has_column(columns, JS_COLUMN_QUANTITY) ||
        js_has_choice(choices, JS_COLUMN_QUANTITY, "") ||
        !(js_has_column(columns, JS_COLUMN_DONE) || js_has_column(columns, JS_COLUMN_LEFT))) {
        return;
    }
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        if (columns->meanings[i] == JS_COLUMN_COUNT && heading->cells.numbers > 0 &&
            !heading->title.measure.timed && js_title_has_any(&heading->title, JS_PIECE_WORDS) &&
            js_title_has_only(&heading->title,
                              JS_PIECE_WORDS "operation op oper run input meinh ")) {
            place_better(columns, JS_COLUMN_QUANTITY, i);
        }
    }
}

void js_place_progress_columns(js_columns *columns, const char *choices) {
    if (columns->layout == JS_ORDERS && js_is_chosen(columns, JS_COLUMN_STATUS)) {
        size_t position = columns->positions[JS_COLUMN_STATUS];
        js_drop_column(columns, JS_COLUMN_STATUS);
        columns->header.headings[position].chosen = JS_COLUMN_ORDER_STATUS;
        js_put_column(columns, JS_COLUMN_ORDER_STATUS, position);
    }
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column column = column_at(columns, i, choices);
        if (column == JS_COLUMN_COUNT || js_has_choice(choices, column, "") ||
            js_is_chosen(columns, column)) {
            continue;
        }
        if (column == JS_COLUMN_START || column == JS_COLUMN_END) {
            place_moment(columns, column, i);
        } else {
            place_better(columns, column, i);
        }
    }
    place_whole_quantity(columns, choices);
}

void js_drop_progress_columns(js_columns *columns) {
    for (js_column column = JS_COLUMN_START; column <= JS_COLUMN_PERCENT_DONE; column++) {
        js_drop_column(columns, column);
    }
    js_drop_column(columns, JS_COLUMN_ORDER_STATUS);
    js_drop_column(columns, JS_COLUMN_ORDER_DONE);
    columns->is_of_products = true;
}
