/* What a user can say about how files of jobs are read, by flags or by config keys. */
#ifndef JS_PROBLEM_JOB_FILE_READ_OPTIONS_H
#define JS_PROBLEM_JOB_FILE_READ_OPTIONS_H

#include "base/text.h"
#include "format/name_index.h"
#include "problem/shop/shop.h"

#include <stddef.h>

typedef enum {
    JS_READ_SHOP,
    JS_READ_TIME_UNIT,
    JS_READ_DATE_ORDER,
    JS_READ_START,
    JS_READ_COLUMNS,
    JS_READ_ROUTINGS,
    JS_READ_NAMES,
    JS_READ_NOW,
    JS_READ_BOOKINGS,
    JS_READ_DUE_TIME,
    JS_READ_WHERE,
    JS_READ_DOWN,
    JS_READ_OPTION_COUNT
} js_read_option;

enum { JS_MAX_READ_OPTION = 4096 };

/* Each is "" until it is set. */
typedef struct {
    char values[JS_READ_OPTION_COUNT][JS_MAX_READ_OPTION];
    bool may_precede_start; /* a history of arrivals, whose time 0 then moves back */
    bool is_history;        /* so a workload reads it with js_history_read */
    bool shares_routings;   /* with another file, so this one may have routes of its own */
    bool carries_nothing;   /* no list of its jobs will be shown */

    /* The rest is for history_file.c. */
    bool leaves_progress; /* to a later reading */
    bool reads_bookings;  /* without --now */
    bool is_past_day;     /* so only dates say how far the work was at --now */
    bool is_event_log;    /* as an earlier reading has found */
    const js_shop *shop;  /* in place of a shop file */
} js_read_options;

/* Checks the value. An error reads on from the key's name: "must be ...". */
bool js_read_options_set(js_read_options *reading, js_read_option key, const char *value,
                         js_error *error);

static inline bool js_read_option_is_path(js_read_option key) {
    return key == JS_READ_SHOP || key == JS_READ_ROUTINGS || key == JS_READ_BOOKINGS;
}

/* Whether a table's columns and bookings are to say how far its work is. */
static inline bool js_reads_progress(const js_read_options *reading) {
    return (reading->values[JS_READ_NOW][0] != '\0' || reading->reads_bookings) &&
           !reading->is_event_log;
}

bool js_read_options_are_empty(const js_read_options *reading);

js_likeness js_read_options_likeness(const js_read_options *reading);

/* The values, each with its NUL. */
void js_read_options_pack(const js_read_options *reading, js_text *packed);
void js_read_options_unpack(js_read_options *reading, const js_text *packed);

#endif
