#include "problem/instance/read_options.h"

#include "base/timeline.h"
#include "problem/instance/columns.h"

#include <stdio.h>
#include <string.h>

static bool is_date_order(const char *name) {
    size_t order = 0;
    while (js_date_order_name(order) && strcmp(name, js_date_order_name(order)) != 0) {
        order++;
    }
    return order < JS_DATE_ORDER_COUNT || strcmp(name, "serial") == 0 || strcmp(name, "none") == 0;
}

/* NULL when the value will do. */
static const char *wanted_instead(js_read_option key, const char *value) {
    js_date date;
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
    case JS_READ_COLUMNS:
        return js_column_choices_are_sound(value)
                   ? NULL
                   : "like job=Auftrag,machine=Platz, for any of job, release, due, weight, "
                     "operation, machine, processing_time, family, setup_time, actual_time, urgent "
                     "and cancelled_at";
    default:
        return NULL;
    }
}

bool js_read_options_set(js_read_options *reading, js_read_option key, const char *value,
                         js_error *error) {
    const char *wanted = wanted_instead(key, value);
    if (wanted) {
        return JS_FAIL_INPUT(error, "must be %s, not '%.64s'", wanted, value);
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
