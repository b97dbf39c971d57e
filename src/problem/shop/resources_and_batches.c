/* The keys `resources`, `needs` and `batches` of a shop file. */
#include "base/memory.h"
#include "problem/shop/needs_json.h"
#include "problem/shop/shop_reader.h"

#include <string.h>

static bool check_name(const js_shop *shop, const char *name, js_json place, js_error *error) {
    size_t length = strlen(name);
    if (length == 0 || length > JS_LONGEST_NAME || strpbrk(name, "+;,\r\n") || name[0] == ' ' ||
        name[length - 1] == ' ') {
        return JS_FAIL_AT(place, error,
                          "'%.64s' is no name for a resource, since + ; and , separate needs",
                          name);
    }
    return (js_interner_find(&shop->machine_names, name, length) == JS_NOT_FOUND &&
            js_interner_find(&shop->group_names, name, length) == JS_NOT_FOUND) ||
           JS_FAIL_AT(place, error, "'%.64s' names both a resource and a machine or group", name);
}

static bool read_members(js_shop_reader *r, js_json value, js_interner *members,
                         js_machine_list *list) {
    bool is_count = js_json_is_number(value);
    if (is_count ? !js_json_is_whole(value, 0, JS_MOST_MEMBERS) : !js_json_is_list(value)) {
        return js_json_fail_wanting(value, "a count up to 10000, or a list of its members' names",
                                    r->error);
    }
    size_t count = is_count ? (size_t)js_json_number(value) : js_json_length(value);
    list->machines = js_pool_array(&r->shop->pool, count, sizeof *list->machines, r->error);
    js_json item = js_json_first(value);
    for (size_t i = 0, number = 0; list->machines && i < count; i++) {
        js_number_text room;
        js_path numbered = js_counted_name(value.name, i, count);
        const char *name = is_count ? numbered.text : js_json_read_name(item, &room, r->error);
        if (!name || !check_name(r->shop, name, item, r->error) ||
            !(js_intern(members, name, strlen(name), &number) || js_out_of_memory(r->error))) {
            return false;
        }
        if (members->count > JS_MOST_MEMBERS) {
            return JS_FAIL_AT(value, r->error, "resources may have %d members at most",
                              JS_MOST_MEMBERS);
        }
        for (size_t k = 0; !is_count && k < i; k++) {
            if (list->machines[k] == number) {
                return JS_FAIL_AT(item, r->error, "'%.64s' is given twice", name);
            }
        }
        list->machines[list->count++] = (uint32_t)number;
        item = is_count ? item : js_json_next(value, item);
    }
    return list->machines != NULL;
}

/* Each member is a resource too, so that an operation can ask for just that one. */
static bool add_members(js_shop_reader *r, const js_interner *names, js_json object) {
    js_shop *shop = r->shop;
    uint32_t *selves = js_pool_array(&shop->pool, names->count, sizeof *selves, r->error);
    shop->members = js_pool_array(&shop->pool, names->count, sizeof *shop->members, r->error);
    bool ok = selves && shop->members;
    for (uint32_t i = 0; ok && i < names->count; i++) {
        const char *name = js_interner_key(names, i);
        size_t known = shop->resource_names.count;
        size_t number = 0;
        selves[i] = i;
        shop->members[shop->member_count++].name = js_pool_string(&shop->pool, name, r->error);
        ok = shop->members[i].name &&
             (js_intern(&shop->resource_names, name, strlen(name), &number) ||
              js_out_of_memory(r->error));
        if (ok && number == known) {
            shop->resources[number] = (js_machine_list){&selves[i], 1};
        }
        ok = ok &&
             ((shop->resources[number].count == 1 && shop->resources[number].machines[0] == i) ||
              JS_FAIL_AT(object, r->error, "'%.64s' names both a resource and a member of another",
                         name));
    }
    return ok;
}

bool js_shop_read_resources(js_shop_reader *r) {
    js_shop *shop = r->shop;
    js_json object = js_json_member(r->object, "resources");
    if (!object.item) {
        return true;
    }
    if (!js_json_is_object(object) || js_json_member_count(object) > JS_MOST_MEMBERS) {
        return js_json_fail_wanting(
            object, "like {\"Operator\": 2, \"Setter\": [\"Early\", \"Late\"]}", r->error);
    }
    js_interner members = {0};
    shop->resources = js_pool_array(&shop->pool, js_json_member_count(object) + JS_MOST_MEMBERS,
                                    sizeof *shop->resources, r->error);
    bool ok = shop->resources != NULL;
    JS_JSON_EACH_MEMBER(value, object) {
        size_t known = shop->resource_names.count;
        size_t number = 0;
        ok = ok && check_name(shop, value.name, value, r->error) &&
             (js_intern(&shop->resource_names, value.name, strlen(value.name), &number) ||
              js_out_of_memory(r->error)) &&
             (number == known ||
              JS_FAIL_AT(value, r->error, "'%.64s' is given twice", value.name)) &&
             read_members(r, value, &members, &shop->resources[number]);
    }
    ok = ok && add_members(r, &members, object);
    shop->features |= shop->member_count > 0 ? JS_HAS_RESOURCES : 0;
    js_interner_destroy(&members);
    return ok;
}

static bool read_machine_needs(js_shop_reader *r, js_json entry) {
    js_machine_list list;
    js_needs needs = {0};
    bool ok = js_json_check_object(entry, JS_KEYS("machines", "needs", "setup_needs"), r->error) &&
              js_shop_machines(r, entry, "machines", &list) &&
              js_needs_read(&needs, r->shop, entry, r->error);
    for (size_t i = 0; ok && i < list.count; i++) {
        ok = js_check_needs(r->shop, list.machines[i], needs, r->error)
                 ? js_needs_join(&r->shop->machines[list.machines[i]].needs, needs)
                 : js_json_fail_at(entry, r->error);
    }
    return ok;
}

static bool read_batch(js_shop_reader *r, js_json entry) {
    js_machine_list list;
    double capacity = 0;
    bool ok =
        js_json_check_object(entry, JS_KEYS("machines", "!capacity"), r->error) &&
        js_shop_machines(r, entry, "machines", &list) &&
        js_json_read_number(js_json_member(entry, "capacity"), 1e-6, 1e9, &capacity, r->error);
    for (size_t i = 0; ok && i < list.count; i++) {
        r->shop->machines[list.machines[i]].capacity = capacity;
    }
    r->shop->features |= JS_HAS_BATCHES;
    return ok;
}

bool js_shop_read_needs_and_batches(js_shop_reader *r) {
    js_json needs = js_json_member(r->object, "needs");
    js_json batches = js_json_member(r->object, "batches");
    bool ok = true;
    JS_JSON_EACH(entry, needs) {
        ok = ok && read_machine_needs(r, entry);
    }
    JS_JSON_EACH(entry, batches) {
        ok = ok && read_batch(r, entry);
    }
    return ok;
}
