#include "problem/scenario/office_json.h"

#include "format/json_keys.h"
#include "problem/shop/shop.h"

static const char *weekday_name(size_t day) {
    static const char *const names[JS_WEEKDAYS] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    return day < JS_WEEKDAYS ? names[day] : NULL;
}

static const js_key working_days_key = {"working_days", &js_set_key,  0,   1,
                                        JS_WEEKDAYS,    weekday_name, NULL};

/* Left out, they are all 1. */
static bool read_rates(js_json list, double *rates, size_t count, js_error *error) {
    for (size_t i = 0; i < count; i++) {
        rates[i] = 1;
    }
    if (!list.item) {
        return true;
    }
    if (!js_json_is_list(list) || js_json_length(list) != count) {
        return JS_FAIL_AT(list, error, "'%s' must be a list of %zu numbers", list.name, count);
    }
    double most = 0;
    JS_JSON_EACH(item, list) {
        if (!js_json_read_number(item, 0, 1e9, rates, error)) {
            return false;
        }
        most = fmax(most, *rates++);
    }
    return most >= 1e-9 || JS_FAIL_AT(list, error, "one of '%s' must be above 0", list.name);
}

static bool read_days_off(js_office *office, js_json list, js_pool *pool, js_error *error) {
    if (!list.item) {
        return true;
    }
    if (!js_json_is_list(list)) {
        return js_json_fail_wanting(list, "a list of times", error);
    }
    office->days_off = js_pool_array(pool, js_json_length(list), sizeof(double), error);
    bool ok = office->days_off != NULL;
    JS_JSON_EACH(item, list) {
        ok = ok && js_json_read_number(item, 0, JS_MAX_TIME,
                                       &office->days_off[office->day_off_count++], error);
    }
    return ok;
}

bool js_office_read(js_office *office, js_json value, const js_timeline *timeline, js_pool *pool,
                    js_error *error) {
    js_json days = js_json_member(value, "arrivals_by_day");
    js_json hours = js_json_member(value, "arrivals_by_hour");
    js_json working = js_json_member(value, working_days_key.name);
    uint64_t working_days = 0;
    if (!js_json_check_object(value,
                              JS_KEYS("opens", "arrivals_by_day", "arrivals_by_hour",
                                      "working_days", "leads_from_midnight", "days_off"),
                              error) ||
        !js_json_read_number(js_json_member(value, "opens"), 0, JS_MAX_TIME, &office->opens,
                             error) ||
        !read_rates(days, office->day_rates, JS_WEEKDAYS, error) ||
        !read_rates(hours, office->hour_rates, JS_DAY_HOURS, error) ||
        (working.item && !js_set_key.read(&working_days_key, working, &working_days, error)) ||
        !js_json_read_switch(js_json_member(value, "leads_from_midnight"),
                             &office->leads_from_midnight, error) ||
        !read_days_off(office, js_json_member(value, "days_off"), pool, error)) {
        return false;
    }
    office->has_pattern = days.item || hours.item;
    office->working_days = (unsigned)working_days;
    if (!office->has_pattern && !working.item && !office->leads_from_midnight &&
        office->day_off_count == 0) {
        return true;
    }
    return timeline->unit > 0
               ? js_office_finish_building(office, timeline, pool, error)
               : JS_FAIL_AT(value, error, "days and hours need a shop with a 'time_unit'");
}

void js_office_write(const js_office *office, js_json_writer *json, int indent) {
    if (office->opens == 0 && office->day == 0) {
        return;
    }
    js_json_begin_object(json, "office");
    js_json_write_number(json, "opens", office->opens);
    js_json_hanging(json, indent + 2);
    if (office->has_pattern) {
        js_json_write_numbers(json, "arrivals_by_day", office->day_rates, JS_WEEKDAYS);
        js_json_write_numbers(json, "arrivals_by_hour", office->hour_rates, JS_DAY_HOURS);
    }
    if (office->working_days != 0) {
        js_set_key.write(&working_days_key, &(uint64_t){office->working_days}, json);
    }
    if (office->leads_from_midnight) {
        js_json_write_switch(json, "leads_from_midnight", true);
    }
    if (office->day_off_count > 0) {
        js_json_write_numbers(json, "days_off", office->days_off, office->day_off_count);
    }
    js_json_end(json);
}
