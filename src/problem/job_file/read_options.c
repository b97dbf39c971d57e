#include "problem/job_file/read_options.h"

#include "base/timeline.h"
#include "problem/job_file/down_times.h"
#include "problem/job_file/meanings.h"

#include "base/number.h"
#include <stdio.h>
#include <string.h>

static bool is_date_order(const char *name) {
    size_t order = 0;
    while (js_date_order_name(order) && strcmp(name, js_date_order_name(order)) != 0) {
        order++;
    }
    return order < JS_DATE_ORDER_COUNT || strcmp(name, "serial") == 0 || strcmp(name, "none") == 0;
}

static bool are_choices(const char *choices) {
    size_t count = 0;
    for (js_choice choice = {0}; js_next_choice(&choices, &choice); count++) {
        if (choice.column == JS_COLUMN_COUNT) {
            return false;
        }
    }
    return count > 0;
}

static bool are_conditions(const char *conditions) {
    size_t count = 0;
    for (js_condition each; js_next_condition(&conditions, &each); count++) {
        if (!each.value || each.title.length == 0) {
            return false;
        }
    }
    return count > 0;
}

/* NULL when the value will do. */
static const char *wanted_instead(js_read_option key, const char *value) {
    js_date date;
    double number = 0;
    if (strlen(value) >= JS_MAX_READ_OPTION) {
        return "shorter";
    }
    switch (key) {
    case JS_READ_TIME_UNIT:
        return js_time_unit_seconds(value) > 0 ? NULL : "seconds, minutes, hours or days";
    case JS_READ_DATE_ORDER:
        return is_date_order(value) ? NULL : "dmy, mdy, ymd, serial or none";
    case JS_READ_START:
        return js_plain_date_parse(value, &date) ? NULL : "a date such as '2026-03-02 06:00'";
    case JS_READ_NOW:
        return js_plain_date_parse(value, &date) ||
                       (js_number_parse(value, &number) && number >= 0 && number <= JS_MAX_TIME)
                   ? NULL
                   : "a time from 0 up, or a date such as '2026-03-02 06:00'";
    case JS_READ_COLUMNS:
        return are_choices(value) ? NULL : "like job=Auftrag,machine=Platz";
    case JS_READ_NAMES:
        return strcmp(value, "exact") == 0 || strcmp(value, "loose") == 0 ? NULL : "exact or loose";
    case JS_READ_DUE_TIME:
        return js_due_time_parse(value, &number) ? NULL : JS_DUE_TIME_FORMS;
    case JS_READ_WHERE:
        return are_conditions(value) ? NULL : "like Version=2,Status!=Closed";
    case JS_READ_DOWN:
        return js_are_down_times(value) ? NULL : JS_DOWN_FORMS;
    default:
        return NULL;
    }
}

bool js_read_options_set(js_read_options *reading, js_read_option key, const char *value,
                         js_error *error) {
    const char *wanted = wanted_instead(key, value);
    if (wanted) {
        js_error_set(error, JS_ERROR_INPUT, "must be %s, not '%.64s'", wanted, value);
        for (js_column column = 0; key == JS_READ_COLUMNS && column < JS_COLUMN_COUNT; column++) {
            if (column != JS_COLUMN_FIRST_ROW) {
                js_error_append(error, "%s%s", column == 0 ? ". The names are " : ", ",
                                js_column_name(column));
            }
        }
        return false;
    }
    memcpy(reading->values[key], value, strlen(value) + 1);
    return true;
}

bool js_read_options_are_empty(const js_read_options *reading) {
    bool empty = true;
    for (size_t key = 0; key < JS_READ_OPTION_COUNT; key++) {
        empty = empty && reading->values[key][0] == '\0';
    }
    return empty;
}

void js_read_options_pack(const js_read_options *reading, js_text *packed) {
    for (size_t key = 0; key < JS_READ_OPTION_COUNT; key++) {
        js_text_add_bytes(packed, reading->values[key], strlen(reading->values[key]) + 1);
    }
}

void js_read_options_unpack(js_read_options *reading, const js_text *packed) {
    *reading = (js_read_options){0};
    for (size_t key = 0, at = 0; key < JS_READ_OPTION_COUNT && at < packed->length; key++) {
        snprintf(reading->values[key], JS_MAX_READ_OPTION, "%s", packed->data + at);
        at += strlen(packed->data + at) + 1;
    }
}

js_likeness js_read_options_likeness(const js_read_options *reading) {
    return strcmp(reading->values[JS_READ_NAMES], "exact") == 0 ? JS_SAME_LETTERS
                                                                : JS_ANY_CASE_AND_SPACES;
}
