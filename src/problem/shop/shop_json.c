#include "problem/shop/shop_json.h"

#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/shop/shop_reader.h"

#include <math.h>

/* These are written back as they were read. The others follow from the plant. */
#define VERBATIM_KEYS                                                                              \
    "groups", "setups", "transport", "shifts", "holidays", "maintenance", "breakdowns",            \
        "keep_queues"

static bool add_name(js_interner *names, const char *name, bool may_repeat, js_error *error) {
    size_t before = names->count;
    size_t number = 0;
    if (!js_intern(names, name, strlen(name), &number)) {
        return js_out_of_memory(error);
    }
    if (names->count > JS_MAX_MACHINES) {
        return JS_FAIL_INPUT(error, "a shop may have %d machines at most", JS_MAX_MACHINES);
    }
    return may_repeat || number == before || JS_FAIL_INPUT(error, "'%.64s' is given twice", name);
}

static bool add_names(js_interner *names, js_value list, bool may_repeat, js_error *error) {
    JS_FOR_EACH(item, list) {
        js_number_text room;
        const char *name = js_read_name(item, &room, error);
        if (!name || (!add_name(names, name, may_repeat, error) && !js_fail_there(item, error))) {
            return false;
        }
    }
    return js_length_of(list) > 0 || js_fail_wanting(list, "one or more machines", error);
}

bool js_machine_names_read(js_interner *names, js_value value, js_error *error) {
    if (cJSON_IsArray(value.item)) {
        return add_names(names, value, false, error);
    }
    double count = cJSON_GetNumberValue(value.item);
    if (!(count >= 1 && count <= (double)JS_MAX_MACHINES && count == floor(count))) {
        return js_fail_wanting(value, "a whole number from 1 to 65000, or a list of names", error);
    }
    bool ok = true;
    for (size_t i = 1; ok && i <= (size_t)count; i++) {
        ok = add_name(names, js_number_format((double)i).digits, false, error);
    }
    return ok;
}

static bool read_timeline(js_timeline *timeline, js_value shop, js_error *error) {
    js_value unit = js_member_of(shop, "time_unit");
    js_value start = js_member_of(shop, "start");
    if (unit.item) {
        timeline->unit =
            cJSON_IsString(unit.item) ? js_time_unit_seconds(unit.item->valuestring) : 0;
        if (timeline->unit == 0) {
            return js_fail_wanting(unit, "\"seconds\", \"minutes\", \"hours\" or \"days\"", error);
        }
    }
    js_date date;
    if (!start.item) {
        return true;
    }
    if (!cJSON_IsString(start.item) || !js_plain_date_parse(start.item->valuestring, &date)) {
        return js_fail_wanting(start, "a date such as \"2026-03-02 06:00\"", error);
    }
    js_timeline_start_at(timeline, &date, JS_YEAR_FIRST);
    return unit.item || JS_FAIL_AT(start, error, "'start' needs a 'time_unit' beside it");
}

static bool read_outline(js_shop_outline *outline, js_value shop, js_error *error) {
    js_value machines = js_member_of(shop, "machines");
    js_value groups = js_member_of(shop, "groups");
    double format = 1;
    outline->object = shop;
    outline->lists_machines = machines.item != NULL;
    bool ok = js_check_object(shop,
                              JS_KEYS("format", "description", "time_unit", "start", "machines",
                                      "actual_time_factor", VERBATIM_KEYS),
                              error) &&
              js_read_number(js_member_of(shop, "format"), 1, 1, &format, error) &&
              read_timeline(&outline->timeline, shop, error) &&
              (!groups.item || cJSON_IsObject(groups.item) ||
               js_fail_wanting(groups, "like {\"Lathes\": [\"Lathe 1\", \"Lathe 2\"]}", error));
    if (ok && machines.item) {
        return js_machine_names_read(&outline->machines, machines, error);
    }
    for (const cJSON *group = ok && groups.item ? groups.item->child : NULL; ok && group;
         group = group->next) {
        ok = add_names(&outline->machines, (js_value){shop.json, group, "groups"}, true, error);
    }
    return ok;
}

bool js_shop_outline_read(js_shop_outline *outline, const char *path, js_error *error) {
    if (!js_json_read(&outline->file, path, error)) {
        return false;
    }
    js_value root = {&outline->file, outline->file.root, "shop"};
    js_value inner = js_member_of(root, "shop");
    if (!cJSON_IsObject(inner.item)) {
        return read_outline(outline, root, error);
    }
    js_value machines = js_member_of(root, "machines");
    if (!read_outline(outline, inner, error)) {
        return false;
    }
    if (outline->lists_machines || !machines.item) {
        return true;
    }
    outline->lists_machines = true;
    js_interner_destroy(&outline->machines);
    return js_machine_names_read(&outline->machines, machines, error);
}

bool js_shop_outline_of(js_shop_outline *outline, js_value value, js_error *error) {
    if (!cJSON_IsString(value.item)) {
        return read_outline(outline, value, error);
    }
    js_json_resolve_path(value.json, value.item->valuestring, &outline->path);
    return (js_text_check(&outline->path, error) &&
            js_shop_outline_read(outline, outline->path.data, error)) ||
           js_fail_there(value, error);
}

void js_shop_outline_destroy(js_shop_outline *outline) {
    js_json_destroy(&outline->file);
    js_text_destroy(&outline->path);
    js_interner_destroy(&outline->machines);
}

bool js_shop_has_group(const js_shop_outline *outline, const char *name) {
    return js_member_of(js_member_of(outline->object, "groups"), name).item != NULL;
}

static bool read_groups(js_plant *plant, js_value groups, js_error *error) {
    plant->groups = js_pool_array(&plant->pool, (size_t)cJSON_GetArraySize(groups.item),
                                  sizeof *plant->groups, error);
    bool ok = plant->groups != NULL;
    for (const cJSON *item = groups.item ? groups.item->child : NULL; ok && item;
         item = item->next) {
        js_value group = {groups.json, item, groups.what};
        const char *name = item->string;
        if (js_interner_find(&plant->machine_names, name, strlen(name)) != JS_NOT_FOUND) {
            return JS_FAIL_AT(group, error, "'%.64s' names both a group and a machine", name);
        }
        ok = js_machine_list_read(&plant->groups[plant->group_names.count], group, plant,
                                  &plant->pool, error) &&
             (add_name(&plant->group_names, name, false, error) || js_fail_there(group, error));
    }
    return ok;
}

/* A line break stands where each key's line begins. */
static bool keep_definition(js_plant *plant, js_value shop, js_error *error) {
    js_text text = {0};
    for (const char *const *key = JS_KEYS(VERBATIM_KEYS); *key; key++) {
        if (js_member_of(shop, *key).item) {
            js_text_printf(&text, ",\n\"%s\": ", *key);
            js_json_add_value(&text, js_member_of(shop, *key).item);
        }
    }
    plant->definition = js_text_check(&text, error)
                            ? js_pool_string(&plant->pool, js_text_string(&text), error)
                            : NULL;
    js_text_destroy(&text);
    return plant->definition != NULL;
}

bool js_shop_build(js_plant *plant, const js_shop_outline *outline, double start, js_error *error) {
    js_value shop = outline->object;
    if (!shop.item) {
        return true;
    }
    js_shop_reader r = {.plant = plant, .shop = shop, .start = start, .error = error};
    bool ok =
        read_groups(plant, js_member_of(shop, "groups"), error) && js_shop_read_setups(&r) &&
        js_shop_read_transport(&r) && js_shop_read_times_off(&r) &&
        js_read_switch(js_member_of(shop, "keep_queues"), &plant->keep_queues, error) &&
        js_distribution_read(&plant->actual_time_factor, js_member_of(shop, "actual_time_factor"),
                             JS_LEAST_MEAN_TIME, &plant->pool, error) &&
        keep_definition(plant, shop, error);
    if (js_distribution_given(&plant->actual_time_factor)) {
        plant->features |= JS_HAS_ACTUAL_TIMES | JS_HAS_CHANCE;
    }
    js_pool_destroy(&r.scratch);
    return ok;
}

void js_plant_write(const js_plant *plant, const char *indent, js_text *text) {
    js_text lines = {0};
    for (size_t i = 0; i < plant->machine_names.count; i++) {
        js_text_add(&lines, i == 0 ? "{\n\"machines\": [" : ", ");
        js_json_add_string(&lines, js_interner_key(&plant->machine_names, i));
    }
    js_text_add(&lines, "]");
    if (plant->timeline.unit > 0) {
        js_text_printf(&lines, ",\n\"time_unit\": \"%s\"", js_time_unit_name(plant->timeline.unit));
    }
    if (plant->timeline.dated) {
        js_text_printf(&lines, ",\n\"start\": \"%s\"",
                       js_timeline_format(&plant->timeline, 0).text);
    }
    js_text_add(&lines, plant->definition ? plant->definition : "");
    js_distribution_write_member(&plant->actual_time_factor, ",\n", "actual_time_factor", &lines);
    js_text_add(&lines, "}");
    for (size_t i = 0; i < lines.length; i++) {
        js_text_add_bytes(text, &lines.data[i], 1);
        js_text_add(text, lines.data[i] == '\n' ? indent : "");
    }
    text->failed |= lines.failed;
    js_text_destroy(&lines);
}
