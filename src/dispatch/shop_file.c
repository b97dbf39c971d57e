#include "dispatch/shop_file.h"

#include "problem/shop/shop_json.h"

#include <string.h>

static bool install(jitshop_dispatcher *d, const js_shop_outline *outline, js_error *error) {
    const js_timeline *old = &d->shop->timeline;
    if ((old->unit > 0 && old->unit != outline->timeline.unit) ||
        (old->dated && (!outline->timeline.dated || old->origin != outline->timeline.origin))) {
        return JS_FAIL_AT(outline->object, error,
                          "the dispatcher's clock counts %s from %s, so 'time_unit' and 'start' "
                          "have to stay",
                          js_time_unit_name(old->unit), js_timeline_format(old, 0).text);
    }
    for (uint32_t i = 0, number = 0; i < outline->machines.count; i++) {
        if (!js_dispatcher_find_machine(d, js_interner_key(&outline->machines, i), &number,
                                        error)) {
            return JS_FAIL_AT(outline->object, error,
                              "'%.64s' is not among the dispatcher's machines",
                              js_interner_key(&outline->machines, i));
        }
    }
    js_shop *shop =
        js_shop_build(outline, &d->shop->machine_names, d->state.machine_count, d->start, error);
    return shop && js_dispatcher_adopt_shop(d, shop, error);
}

bool js_dispatcher_read_shop(jitshop_dispatcher *d, const char *path, js_error *error) {
    js_shop_outline outline = {0};
    bool ok = js_shop_outline_read(&outline, path, error) && install(d, &outline, error);
    js_shop_outline_destroy(&outline);
    return ok;
}

bool js_dispatcher_take_shop(jitshop_dispatcher *d, js_json value, js_error *error) {
    js_shop_outline outline = {0};
    bool ok = js_shop_outline_of(&outline, value, error) && install(d, &outline, error);
    js_shop_outline_destroy(&outline);
    return ok;
}

bool js_shop_file_machines(js_interner *names, const char *path, js_error *error) {
    js_shop_outline outline = {0};
    bool ok = js_shop_outline_read(&outline, path, error);
    for (size_t i = 0, number = 0; ok && i < outline.machines.count; i++) {
        const char *name = js_interner_key(&outline.machines, i);
        ok = js_intern(names, name, strlen(name), &number) || js_out_of_memory(error);
    }
    js_shop_outline_destroy(&outline);
    return ok;
}
