#include "dispatch/shop_file.h"

#include "problem/shop/shop_json.h"

#include <string.h>

static bool install(jitshop_dispatcher *d, const js_shop_outline *shop, js_error *error) {
    const js_timeline *old = &d->plant->timeline;
    if ((old->unit > 0 && old->unit != shop->timeline.unit) ||
        (old->dated && (!shop->timeline.dated || old->origin != shop->timeline.origin))) {
        return JS_FAIL_AT(shop->object, error,
                          "the dispatcher's clock counts %s from %s, so 'time_unit' and 'start' "
                          "have to stay",
                          js_time_unit_name(old->unit), js_timeline_format(old, 0).text);
    }
    for (uint32_t i = 0, number = 0; i < shop->machines.count; i++) {
        if (!js_dispatcher_find_machine(d, js_interner_key(&shop->machines, i), &number, error)) {
            return JS_FAIL_AT(shop->object, error, "'%.64s' is not among the dispatcher's machines",
                              js_interner_key(&shop->machines, i));
        }
    }
    js_plant *plant = js_plant_create(&d->plant->machine_names, d->floor.machine_count, error);
    if (!plant) {
        return false;
    }
    plant->timeline = shop->timeline;
    if (!js_shop_build(plant, shop, d->start, error)) {
        js_plant_destroy(plant);
        return false;
    }
    return js_dispatcher_adopt_plant(d, plant, error);
}

bool js_dispatcher_read_shop(jitshop_dispatcher *d, const char *path, js_error *error) {
    js_shop_outline shop = {0};
    bool ok = js_shop_outline_read(&shop, path, error) && install(d, &shop, error);
    js_shop_outline_destroy(&shop);
    return ok;
}

bool js_dispatcher_take_shop(jitshop_dispatcher *d, js_json shop, js_error *error) {
    js_shop_outline outline = {0};
    bool ok = js_shop_outline_of(&outline, shop, error) && install(d, &outline, error);
    js_shop_outline_destroy(&outline);
    return ok;
}

bool js_shop_file_machines(js_interner *names, const char *path, js_error *error) {
    js_shop_outline shop = {0};
    bool ok = js_shop_outline_read(&shop, path, error);
    for (size_t i = 0, number = 0; ok && i < shop.machines.count; i++) {
        const char *name = js_interner_key(&shop.machines, i);
        ok = js_intern(names, name, strlen(name), &number) || js_out_of_memory(error);
    }
    js_shop_outline_destroy(&shop);
    return ok;
}
