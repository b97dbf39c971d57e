/* What a column of a table of jobs can mean, and the titles that people give it. */
#ifndef JS_PROBLEM_JOB_FILE_MEANINGS_H
#define JS_PROBLEM_JOB_FILE_MEANINGS_H

#include "problem/instance/attributes.h"
#include "problem/job_file/title.h"

/* NOLINTNEXTLINE(readability-enum-initial-value): one value leaves room for further attributes */
typedef enum {
    /* The job's own. */
    JS_COLUMN_RELEASE,
    JS_COLUMN_DUE,
    JS_COLUMN_CANCELLED,
    JS_COLUMN_ORDER_AVAILABLE,
    JS_COLUMN_WEIGHT,
    JS_COLUMN_FAMILY,
    JS_COLUMN_URGENT,
    JS_COLUMN_QUANTITY,
    JS_COLUMN_PRODUCT,
    JS_COLUMN_AFTER,
    JS_COLUMN_SIZE,
    JS_COLUMN_ORDER_STATUS,
    JS_COLUMN_ORDER_DONE,
    JS_COLUMN_FIRST_ROW, /* no column, but where a job without operations was named */

    JS_COLUMN_JOB,
    JS_COLUMN_OPERATION,
    JS_COLUMN_SEQUENCE,
    JS_COLUMN_MACHINE,
    JS_COLUMN_TIME,
    JS_COLUMN_PIECE_TIME,
    JS_COLUMN_BASE_QUANTITY,
    /* An operation's attributes in the order of their table, but for the two that are above. */
    JS_COLUMN_SETUP,
    JS_COLUMN_ACTUAL,
    JS_COLUMN_NEEDS,
    JS_COLUMN_SETUP_NEEDS,
    JS_COLUMN_WAIT,
    JS_COLUMN_TRANSFER,
    JS_COLUMN_WAIT_DAYS,
    JS_COLUMN_OUTSIDE_AFTER,
    JS_COLUMN_OUTSIDE_AFTER_DAYS,
    JS_COLUMN_OUTSIDE_BEFORE,
    JS_COLUMN_OUTSIDE_BEFORE_DAYS,
    JS_COLUMN_AVAILABLE,
    JS_COLUMN_PINNED,
    JS_COLUMN_UNIT = JS_COLUMN_SETUP + JS_ATTRIBUTE_COUNT - 2,
    JS_COLUMN_LEAD_TIME, /* outside_rows.c finds it */
    /* Of an event log, or of work in process. */
    JS_COLUMN_ACTIVITY,
    JS_COLUMN_START,
    JS_COLUMN_END,
    JS_COLUMN_TIMESTAMP,
    JS_COLUMN_LIFECYCLE,
    JS_COLUMN_DAY,
    /* progress_columns.c finds these, and the two of an order. */
    JS_COLUMN_STATUS,
    JS_COLUMN_REMAINING,
    JS_COLUMN_DONE,
    JS_COLUMN_LEFT,
    JS_COLUMN_SCRAPPED,
    JS_COLUMN_PERCENT_DONE,
    JS_COLUMN_EFFICIENCY, /* only as a choice */
    JS_COLUMN_UNREAD,     /* likewise */
    JS_COLUMN_COUNT
} js_column;

enum { JS_JOB_COLUMNS = JS_COLUMN_JOB };

static inline js_column js_column_of_attribute(size_t index) {
    if (index == JS_FAMILY || index == JS_QUANTITY) {
        return index == JS_FAMILY ? JS_COLUMN_FAMILY : JS_COLUMN_QUANTITY;
    }
    return (js_column)(JS_COLUMN_SETUP + index - JS_SETUP - (index > JS_QUANTITY));
}

typedef enum { JS_HOLDS_NAMES, JS_HOLDS_NUMBERS, JS_HOLDS_DURATIONS, JS_HOLDS_MOMENTS } js_content;

/* Where two titles could be one column, the better match is. A guess also needs cells that fit. */
typedef enum { JS_NO_MATCH, JS_GUESS, JS_SYNONYM, JS_OWN_NAME_AND_MORE, JS_OWN_NAME } js_match;

const char *js_column_name(js_column column);
js_content js_column_content(js_column column);
double js_column_most(js_column column);

/* One that switches a feature of the shop on. */
bool js_is_feature_column(js_column column);

js_match js_match_title(const js_title *title, js_column column);

/* Such as "Cavities" and "Pieces per cycle". */
bool js_says_pieces_per_cycle(const js_title *title);

/* One of the choices in "job=Auftrag,urgent=". No title leaves the column unread. */
typedef struct {
    js_column column; /* JS_COLUMN_COUNT if it names none */
    const char *title;
    size_t length;
    bool is_second; /* the Part of job=Order+Part */
} js_choice;

/* Moves *choices past the next. False after the last. `choice` starts as {0}. */
bool js_next_choice(const char **choices, js_choice *choice);

/* Whether the user has written NAME= with this value after it. */
bool js_has_choice(const char *choices, js_column column, const char *value);

/* One of the conditions in "Status!=Closed,Version=2". */
typedef struct {
    js_choice title;
    const char *value; /* NULL if it has no = */
    int value_length;
    bool is_equal;
} js_condition;

bool js_next_condition(const char **conditions, js_condition *condition);

#endif
