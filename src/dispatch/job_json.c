#include "dispatch/job_json.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>

static const cJSON *member(const cJSON *object, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);
    return cJSON_IsNull(item) ? NULL : item;
}

static bool fail_wanting(const cJSON *item, const char *wanted, js_error *error) {
    js_json_say_wanted(item, item->string, wanted, error);
    return false;
}

bool js_member_number(const cJSON *object, const char *key, bool needed, double *value,
                      js_error *error) {
    const cJSON *item = member(object, key);
    if (!item) {
        return !needed || JS_FAIL_INPUT(error, "'%s' is missing", key);
    }
    if (!cJSON_IsNumber(item) || !isfinite(item->valuedouble)) {
        return fail_wanting(item, "a number", error);
    }
    *value = item->valuedouble;
    return true;
}

bool js_member_moment(const cJSON *object, const char *key, bool needed,
                      const js_timeline *timeline, double *value, js_error *error) {
    const cJSON *item = member(object, key);
    js_date date;
    if (!item || !cJSON_IsString(item)) {
        return js_member_number(object, key, needed, value, error);
    }
    if (!js_plain_date_parse(item->valuestring, &date)) {
        return fail_wanting(
            item, timeline->dated ? "a number, or a date such as \"2026-03-02 08:15\"" : "a number",
            error);
    }
    if (!timeline->dated) {
        return JS_FAIL_INPUT(
            error, "'%s' is a date, which needs a shop file with a 'time_unit' and a 'start'", key);
    }
    if (date.zoned && !timeline->zoned) {
        return JS_FAIL_INPUT(error, "'%s' has a time zone, so the shop's 'start' needs one too",
                             key);
    }
    *value = js_timeline_time(timeline, &date, JS_YEAR_FIRST);
    return true;
}

static bool is_whole(const cJSON *item, double least, double most) {
    double value = cJSON_GetNumberValue(item);
    return value >= least && value <= most && value == floor(value);
}

bool js_member_whole(const cJSON *object, const char *key, double least, size_t *value,
                     js_error *error) {
    const cJSON *item = member(object, key);
    if (item && !is_whole(item, least, UINT32_MAX)) {
        char wanted[48];
        snprintf(wanted, sizeof wanted, "a whole number from %.0f up", least);
        return fail_wanting(item, wanted, error);
    }
    *value = item ? (size_t)item->valuedouble : *value;
    return true;
}

bool js_member_switch(const cJSON *object, const char *key, bool *value, js_error *error) {
    const cJSON *item = member(object, key);
    if (item && !cJSON_IsBool(item)) {
        return fail_wanting(item, "true or false", error);
    }
    *value = item ? cJSON_IsTrue(item) != 0 : *value;
    return true;
}

bool js_member_name(const cJSON *object, const char *key, js_number_text *room, const char **value,
                    js_error *error) {
    const cJSON *item = member(object, key);
    if (!item) {
        return true;
    }
    if (cJSON_IsString(item)) {
        *value = item->valuestring;
        return true;
    }
    if (!is_whole(item, 0, JS_MAX_WHOLE)) {
        return fail_wanting(item, "a string, or a whole number of up to 15 digits", error);
    }
    snprintf(room->digits, sizeof room->digits, "%llu", (unsigned long long)item->valuedouble);
    *value = room->digits;
    return true;
}

static bool is_time_with_setup(const cJSON *item) {
    return cJSON_IsObject(item) && cJSON_GetArraySize(item) == 2 &&
           cJSON_IsNumber(member(item, "time")) && cJSON_IsNumber(member(item, "setup"));
}

static jitshop_candidate candidate_of(const cJSON *item) {
    if (cJSON_IsNumber(item)) {
        return (jitshop_candidate){item->string, item->valuedouble, 0};
    }
    return (jitshop_candidate){item->string, cJSON_GetNumberValue(member(item, "time")),
                               cJSON_GetNumberValue(member(item, "setup"))};
}

static bool count_route(const cJSON *list, size_t *operations, size_t *candidates) {
    bool ok = cJSON_IsArray(list);
    for (const cJSON *operation = list->child; ok && operation; operation = operation->next) {
        ok = cJSON_IsObject(operation);
        for (const cJSON *time = operation->child; ok && time; time = time->next) {
            ok = cJSON_IsNumber(time) || is_time_with_setup(time);
            ++*candidates;
        }
        ++*operations;
    }
    return ok;
}

bool js_job_route_read(js_job_route *route, const cJSON *job, jitshop_event *event,
                       js_error *error) {
    const cJSON *list = member(job, "operations");
    size_t operations = 0;
    size_t candidates = 0;
    if (!list || !count_route(list, &operations, &candidates)) {
        return JS_FAIL_INPUT(
            error, "'operations' must list each operation's machines and times, "
                   "as in [{\"M1\": 3, \"M2\": 5}, {\"M2\": {\"time\": 4, \"setup\": 2}}]");
    }
    route->operations = js_array(operations, sizeof *route->operations);
    route->candidates = js_array(candidates, sizeof *route->candidates);
    if (!route->operations || !route->candidates) {
        return js_out_of_memory(error);
    }
    jitshop_operation *operation = route->operations;
    jitshop_candidate *candidate = route->candidates;
    for (const cJSON *item = list->child; item; item = item->next, operation++) {
        operation->candidates = candidate;
        for (const cJSON *time = item->child; time; time = time->next) {
            *candidate++ = candidate_of(time);
            operation->candidate_count++;
        }
    }
    event->operations = route->operations;
    event->operation_count = operations;
    return true;
}

void js_job_route_destroy(js_job_route *route) {
    free(route->operations);
    free(route->candidates);
    *route = (js_job_route){0};
}

void js_add_number_member(js_text *text, const char *key, double value) {
    js_text_printf(text, ", \"%s\": ", key);
    js_json_add_number(text, value);
}

void js_add_switch_member(js_text *text, const char *key, bool value) {
    js_text_printf(text, ", \"%s\": %s", key, value ? "true" : "false");
}

void js_add_name_member(js_text *text, const char *key, const char *name) {
    js_text_printf(text, ", \"%s\": %s", key, name ? "" : "null");
    if (name) {
        js_json_add_string(text, name);
    }
}
