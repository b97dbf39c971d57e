#include "dispatch/job_json.h"

#include <math.h>
#include <stdio.h>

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

/* Its time is NaN unless it is a time, or an object of a time and a set-up. */
static jitshop_candidate candidate_of(js_json value) {
    js_json setup = js_json_member(value, "setup");
    if (js_json_member_count(value) == 2 && js_json_is_number(setup)) {
        return (jitshop_candidate){value.name, js_json_number(js_json_member(value, "time")),
                                   js_json_number(setup)};
    }
    return (jitshop_candidate){value.name, js_json_number(value), 0};
}

bool js_job_route_read(js_json job, jitshop_event *event, js_pool *pool, js_error *error) {
    js_json list = js_json_member(job, "operations");
    size_t candidates = 0;
    JS_JSON_EACH(item, list) {
        candidates += js_json_member_count(item);
    }
    jitshop_operation *operations =
        js_pool_array(pool, js_json_length(list), sizeof *operations, error);
    jitshop_candidate *candidate = js_pool_array(pool, candidates, sizeof *candidate, error);
    if (!operations || !candidate) {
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
            *candidate = candidate_of(machine);
            ok = !isnan(candidate++->time) && ok;
        }
    }
    return ok ||
           JS_FAIL_AT(job, error,
                      "'operations' must list each operation's machines and times, "
                      "as in [{\"M1\": 3, \"M2\": 5}, {\"M2\": {\"time\": 4, \"setup\": 2}}]");
}
