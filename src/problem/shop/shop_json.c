#include "problem/shop/shop_json.h"

#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/shop/shop_reader.h"

/* These are written back as they were read. The others follow from the shop. */
#define VERBATIM_KEYS                                                                              \
    "groups", "setups", "transport", "shifts", "holidays", "maintenance", "breakdowns",            \
        "keep_queues", "resources", "needs", "batches", "breaks"

static bool read_timeline(js_timeline *timeline, js_json object, js_error *error) {
    js_json unit = js_json_member(object, "time_unit");
    js_json start = js_json_member(object, "start");
    if (unit.item) {
        timeline->unit = js_json_string(unit) ? js_time_unit_seconds(js_json_string(unit)) : 0;
        if (timeline->unit == 0) {
            return js_json_fail_wanting(unit, "\"seconds\", \"minutes\", \"hours\" or \"days\"",
                                        error);
        }
    }
    js_json zone = js_json_member(object, "time_zone");
    if (zone.item && !js_json_string(zone)) {
        return js_json_fail_wanting(zone, "a name such as \"Europe/Berlin\"", error);
    }
    timeline->zone = zone.item ? js_zone_find(js_json_string(zone), error) : NULL;
    if (zone.item && !timeline->zone) {
        return js_json_fail_at(zone, error);
    }
    js_json due = js_json_member(object, "due_time");
    if (due.item &&
        !(js_json_string(due) && js_due_time_parse(js_json_string(due), &timeline->due_time))) {
        return js_json_fail_wanting(due, JS_DUE_TIME_FORMS, error);
    }
    js_date date;
    if (!start.item) {
        return true;
    }
    if (!js_json_string(start) || !js_plain_date_parse(js_json_string(start), &date)) {
        return js_json_fail_wanting(start, "a date such as \"2026-03-02 06:00\"", error);
    }
    js_timeline_start_at(timeline, &date, JS_YEAR_FIRST);
    return unit.item ||
           JS_FAIL_AT(start, error, "'start' needs a 'time_unit' beside it" JS_UNIT_ADVICE);
}

static bool read_outline(js_shop_outline *outline, js_json object, js_error *error) {
    js_json machines = js_json_member(object, "machines");
    js_json groups = js_json_member(object, "groups");
    double format = 1;
    outline->object = object;
    outline->listed = machines.item ? machines : outline->listed;
    bool ok =
        js_json_check_object(object,
                             JS_KEYS("format", "description", "time_unit", "time_zone", "start",
                                     "due_time", "machines", "actual_time_factor", VERBATIM_KEYS),
                             error) &&
        js_json_read_number(js_json_member(object, "format"), 1, 1, &format, error) &&
        read_timeline(&outline->timeline, object, error) &&
        (!groups.item || js_json_is_object(groups) ||
         js_json_fail_wanting(groups, "like {\"Lathes\": [\"Lathe 1\", \"Lathe 2\"]}", error));
    return ok && js_shop_outline_settle(outline, NULL, error);
}

bool js_shop_outline_read(js_shop_outline *outline, const char *path, js_error *error) {
    if (!js_json_read_file(&outline->file, path, error)) {
        return false;
    }
    js_json root = js_json_root(&outline->file, "shop");
    js_json inner = js_json_member(root, "shop");
    /* A scenario may list the machines beside its shop. */
    outline->listed = js_json_member(root, "machines");
    return read_outline(outline, js_json_is_object(inner) ? inner : root, error);
}

bool js_shop_outline_of(js_shop_outline *outline, js_json value, js_error *error) {
    if (!js_json_string(value)) {
        return read_outline(outline, value, error);
    }
    outline->path = js_json_path(value);
    return js_shop_outline_read(outline, outline->path.text, error) ||
           js_json_fail_at(value, error);
}

bool js_shop_outline_like(js_shop_outline *outline, const js_shop *shop, js_error *error) {
    js_text text = {0};
    js_shop_write(shop, &(js_json_writer){.text = &text}, 0);
    bool ok = js_text_check(&text, error) &&
              js_json_parse(&outline->file, "the shop", text.data, error) &&
              read_outline(outline, js_json_root(&outline->file, "shop"), error);
    outline->timeline = shop->timeline;
    js_text_destroy(&text);
    return ok;
}

void js_shop_outline_destroy(js_shop_outline *outline) {
    js_json_destroy(&outline->file);
    js_interner_destroy(&outline->machines);
    js_interner_destroy(&outline->groups);
    js_text_destroy(&outline->warnings);
}

bool js_shop_resource_names(const js_shop_outline *outline, js_interner *names) {
    size_t number = 0;
    bool ok = true;
    JS_JSON_EACH_MEMBER(resource, js_json_member(outline->object, "resources")) {
        ok = ok && js_intern(names, resource.name, strlen(resource.name), &number);
        JS_JSON_EACH(member, resource) {
            const char *name = js_json_string(member);
            ok = ok && (!name || js_intern(names, name, strlen(name), &number));
        }
    }
    return ok;
}

bool js_shop_lacks_zone(const js_shop_outline *outline, bool jobs_have_offsets) {
    return (jobs_have_offsets || outline->timeline.zoned) && !outline->timeline.zone &&
           (js_json_has(outline->object, "shifts") || js_json_has(outline->object, "breaks") ||
            js_json_has(outline->object, "holidays"));
}

static bool keep_definition(js_shop *shop, js_json object, js_error *error) {
    static const char *const names[] = {VERBATIM_KEYS};
    js_shop_key *key = js_pool_array(&shop->pool, JS_COUNT(names) + 1, sizeof *key, error);
    shop->definition = key;
    bool ok = key != NULL;
    for (size_t i = 0; ok && i < JS_COUNT(names); i++) {
        if (js_json_has(object, names[i])) {
            js_text value = {0};
            js_json_write_value(&(js_json_writer){.text = &value}, NULL,
                                js_json_member(object, names[i]));
            key->name = names[i];
            key->value = js_text_check(&value, error)
                             ? js_pool_string(&shop->pool, value.data, error)
                             : NULL;
            ok = key++->value != NULL;
            js_text_destroy(&value);
        }
    }
    return ok;
}

static bool read_features(js_shop *shop, const js_shop_outline *outline, double start,
                          js_error *error) {
    js_json object = outline->object;
    shop->warnings = js_pool_string(&shop->pool, js_text_string(&outline->warnings), error);
    js_shop_reader r = {.shop = shop, .object = object, .start = start, .error = error};
    bool ok =
        shop->warnings && js_shop_read_groups(&r, outline) && js_shop_read_setups(&r) &&
        js_shop_read_transport(&r) && js_shop_read_resources(&r) && js_shop_read_times_off(&r) &&
        js_shop_read_needs_and_batches(&r) &&
        js_json_read_switch(js_json_member(object, "keep_queues"), &shop->keep_queues, error) &&
        js_distribution_read(&shop->actual_time_factor,
                             js_json_member(object, "actual_time_factor"), JS_LEAST_MEAN_TIME,
                             &shop->pool, error) &&
        keep_definition(shop, object, error);
    if (js_distribution_given(&shop->actual_time_factor)) {
        shop->features |= JS_HAS_ACTUAL_TIMES | JS_HAS_CHANCE;
    }
    js_pool_destroy(&r.scratch);
    return ok;
}

js_shop *js_shop_build(const js_shop_outline *outline, const js_interner *names,
                       size_t machine_count, double start, js_error *error) {
    if (outline->timeline.zone && !outline->timeline.dated) {
        (void)JS_FAIL_AT(js_json_member(outline->object, "time_zone"), error,
                         "'time_zone' needs dates; give the shop a 'start', the date of time 0%s",
                         js_start_advice(&outline->timeline));
        return NULL;
    }
    js_shop *shop = js_shop_create(names, machine_count, error);
    if (!shop) {
        return NULL;
    }
    shop->timeline = outline->timeline;
    shop->lacks_zone = js_shop_lacks_zone(outline, false);
    if (!(outline->object.item ? read_features(shop, outline, start, error)
                               : js_working_days_build(&shop->working_days, &shop->timeline, start,
                                                       0, NULL, 0, &shop->pool, error))) {
        js_shop_destroy(shop);
        return NULL;
    }
    return shop;
}

void js_shop_write(const js_shop *shop, js_json_writer *json, int indent) {
    js_json_begin_object(json, "shop");
    js_json_one_a_line(json, indent);
    js_json_begin_list(json, "machines");
    for (size_t i = 0; i < shop->machine_names.count; i++) {
        js_json_write_string(json, NULL, js_interner_key(&shop->machine_names, i));
    }
    js_json_end(json);
    if (shop->timeline.unit > 0) {
        js_json_write_string(json, "time_unit", js_time_unit_name(shop->timeline.unit));
    }
    if (shop->timeline.zone) {
        js_json_write_string(json, "time_zone", shop->timeline.zone->name);
    }
    if (shop->timeline.dated) {
        js_json_write_string(json, "start", js_timeline_format_start(&shop->timeline).text);
    }
    int due = (int)shop->timeline.due_time;
    if (due > 0) {
        js_path clock = js_path_format("%02d:%02d:%02d", due / 3600, due / 60 % 60, due % 60);
        js_json_write_string(json, "due_time", due == JS_DAY ? "end" : clock.text);
    }
    for (const js_shop_key *key = shop->definition; key && key->name; key++) {
        js_json_write_verbatim(json, key->name, key->value);
    }
    js_distribution_write(&shop->actual_time_factor, json, "actual_time_factor");
    js_json_end(json);
}
