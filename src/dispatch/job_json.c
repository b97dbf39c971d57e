#include "dispatch/job_json.h"

#include "problem/shop/needs_json.h"
#include "problem/shop/shop_json.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

js_json js_optional_member(js_json object, const char *key) {
    js_json value = js_json_member(object, key);
    value.item = js_json_is_null(value) ? NULL : value.item;
    return value;
}

bool js_read_number_member(js_json object, const char *key, bool needed, double *number,
                           js_error *error) {
    js_json value = js_optional_member(object, key);
    return value.item ? js_json_read_finite(value, number, error)
                      : !needed || JS_FAIL_AT(object, error, "'%s' is missing", key);
}

bool js_read_count_member(js_json object, const char *key, double least, size_t *count,
                          js_error *error) {
    js_json value = js_optional_member(object, key);
    if (value.item && !js_json_is_whole(value, least, UINT32_MAX)) {
        char wanted[48];
        snprintf(wanted, sizeof wanted, "a whole number from %.0f up", least);
        return js_json_fail_wanting(value, wanted, error);
    }
    return js_json_read_whole(value, least, UINT32_MAX, count, error);
}

bool js_read_switch_member(js_json object, const char *key, bool *on, js_error *error) {
    return js_json_read_switch(js_optional_member(object, key), on, error);
}

bool js_read_moment_member(const js_timeline *timeline, js_json object, const char *key,
                           bool needed, double *time, js_error *error) {
    js_json value = js_json_member(object, key);
    js_date date;
    if (!js_json_string(value)) {
        return js_read_number_member(object, key, needed, time, error) &&
               js_check_is_no_stamp(value, timeline, error);
    }
    if (!js_plain_date_parse(js_json_string(value), &date)) {
        return js_json_fail_wanting(
            value,
            timeline->dated ? "a number, or a date such as \"2026-03-02 08:15\"" : "a number",
            error);
    }
    if (!timeline->dated) {
        return JS_FAIL_INPUT(
            error, "'%s' is a date, which needs a shop file with a 'time_unit' and a 'start'", key);
    }
    if (date.zoned && !timeline->zoned) {
        return JS_FAIL_INPUT(
            error, "'%s' has an offset from UTC, so the shop file needs a 'time_zone'", key);
    }
    date.seconds = strcmp(key, "due") == 0 && !date.timed ? timeline->due_time : date.seconds;
    *time = js_timeline_time(timeline, &date, JS_YEAR_FIRST);
    return true;
}

static bool read_needs(js_json value, const char **needs, js_pool *pool, js_error *error) {
    js_text text = {0};
    bool ok =
        !value.item || (js_needs_text_read(&text, value, error) && js_text_check(&text, error) &&
                        (*needs = js_pool_string(pool, js_text_string(&text), error)));
    js_text_destroy(&text);
    return ok;
}

/* A string, or a whole number. */
static bool read_name(js_json value, const char **name, js_pool *pool, js_error *error) {
    js_number_text room;
    const char *text =
        js_json_string(value) ? js_json_string(value) : js_json_read_name(value, &room, error);
    return text && (*name = js_pool_string(pool, text, error));
}

/* The time is NaN if the value is neither a time nor an object with one. */
static bool read_candidate(js_json value, const js_timeline *timeline, jitshop_candidate *candidate,
                           jitshop_candidate_details *details, js_attributes *numbers,
                           js_pool *pool, js_error *error) {
    js_json family = js_optional_member(value, "family");
    *candidate = (jitshop_candidate){
        value.name,
        js_json_number(js_json_is_object(value) ? js_json_member(value, "time") : value), 0};
    *numbers = js_no_attributes();
    if (!js_json_is_object(value) || isnan(candidate->time)) {
        return true;
    }
    bool ok = js_attributes_check_object(value, "time", NULL, JS_IN_EVENTS, error);
    JS_EACH_ATTRIBUTE(a) {
        ok = ok && (a->use != JS_IN_EVENTS || !js_is_number_of(a, JS_OF_EITHER) ||
                    (a->kind == JS_MOMENT ? js_read_moment_member(timeline, value, a->key, false,
                                                                  &JS_VALUE(numbers, a), error)
                                          : js_read_number_member(value, a->key, false,
                                                                  &JS_VALUE(numbers, a), error)));
    }
    return ok && read_needs(js_optional_member(value, "needs"), &details->needs, pool, error) &&
           read_needs(js_optional_member(value, "setup_needs"), &details->setup_needs, pool,
                      error) &&
           (!family.item || read_name(family, &details->family, pool, error));
}

static bool read_parts(js_json list, jitshop_job_details *details, js_pool *pool, js_error *error) {
    const char **parts =
        (const char **)js_pool_array(pool, js_json_length(list), sizeof *parts, error);
    bool ok = parts != NULL;
    details->after = parts;
    JS_JSON_EACH(item, list) {
        ok = ok && read_name(item, &parts[details->after_count++], pool, error);
    }
    return ok;
}

bool js_job_route_read(js_json job, const js_timeline *timeline, jitshop_event *event,
                       js_job_details *details, js_pool *pool, js_error *error) {
    js_json list = js_json_member(job, "operations");
    size_t candidates = 0;
    JS_JSON_EACH(item, list) {
        candidates += js_json_member_count(item);
    }
    jitshop_operation *operations =
        js_pool_array(pool, js_json_length(list), sizeof *operations, error);
    jitshop_candidate *candidate = js_pool_array(pool, candidates, sizeof *candidate, error);
    jitshop_candidate_details *own = js_pool_array(pool, candidates, sizeof *own, error);
    js_attributes *numbers = js_pool_array(pool, candidates, sizeof *numbers, error);
    js_json after = js_optional_member(job, "after");
    *details = (js_job_details){.given.candidates = own, .numbers = numbers};
    if (!operations || !candidate || !own || !numbers ||
        !js_read_number_member(job, "size", false, &details->given.size, error) ||
        (after.item && !read_parts(after, &details->given, pool, error))) {
        return false;
    }
    event->operations = operations;
    event->operation_count = 0;

    bool ok = js_json_is_list(list);
    JS_JSON_EACH(item, list) {
        operations[event->operation_count++] =
            (jitshop_operation){candidate, js_json_member_count(item)};
        ok = ok && js_json_is_object(item);
        JS_JSON_EACH_MEMBER(machine, item) {
            if (!read_candidate(machine, timeline, candidate, own++, numbers++, pool, error)) {
                return false;
            }
            ok = !isnan(candidate++->time) && ok;
        }
    }
    return ok ||
           JS_FAIL_AT(job, error,
                      "'operations' must list each operation's machines and times, "
                      "as in [{\"M1\": 3, \"M2\": 5}, {\"M2\": {\"time\": 4, \"setup\": 2}}]");
}
