#include "problem/shop/machine_list.h"

#include "base/memory.h"

enum { MOST_LISTED_MACHINES = 100000000 };

static bool mark_machines(bool *chosen, js_json value, const js_shop *shop, js_error *error) {
    JS_JSON_EACH(item, value) {
        js_number_text room;
        uint32_t only = 0;
        js_machine_list found;
        const char *name = js_json_read_name(item, &room, error);
        if (!name) {
            return false;
        }
        if (!js_shop_find(shop, name, &only, &found, error)) {
            return js_json_fail_at(item, error);
        }
        for (size_t i = 0; i < found.count; i++) {
            chosen[found.machines[i]] = true;
        }
    }
    return !value.item || js_json_length(value) > 0 ||
           js_json_fail_wanting(value, "one or more machines", error);
}

bool js_machine_list_read(js_machine_list *list, js_json value, js_shop *shop, js_pool *pool,
                          js_error *error) {
    size_t machines = shop->machine_names.count;
    bool *chosen = js_allocate(machines, sizeof *chosen, error);
    if (!chosen) {
        return false;
    }
    *list = (js_machine_list){0};
    if (mark_machines(chosen, value, shop, error)) {
        size_t count = 0;
        for (size_t i = 0; i < machines; i++) {
            count += chosen[i] || !value.item;
        }
        shop->listed_machines += count;
        if (shop->listed_machines <= MOST_LISTED_MACHINES ||
            JS_FAIL_AT(value, error,
                       "the lists of a shop or a scenario may name %d machines at most, counting "
                       "each machine of a group each time",
                       MOST_LISTED_MACHINES)) {
            list->machines = js_pool_array(pool, count, sizeof *list->machines, error);
        }
    }
    for (uint32_t i = 0; list->machines && i < machines; i++) {
        if (chosen[i] || !value.item) {
            list->machines[list->count++] = i;
        }
    }
    free(chosen);
    return list->machines != NULL;
}
