#include "dispatch/shop_file.h"

#include "problem/shop/shop_json.h"

#include <string.h>

static bool has_same_start(const js_timeline *old, const js_timeline *next) {
    return next->dated && (old->origin == next->origin ||
                           (old->zoned && next->zoned &&
                            old->origin - old->offset == next->origin - next->offset));
}

static bool is_same_shop(const js_shop *old, const js_shop *shop) {
    js_text texts[2] = {0};
    js_shop_write(old, &(js_json_writer){.text = &texts[0]}, 0);
    js_shop_write(shop, &(js_json_writer){.text = &texts[1]}, 0);
    bool same = old->definition && !texts[0].failed && !texts[1].failed &&
                strcmp(texts[0].data, texts[1].data) == 0;
    js_text_destroy(&texts[0]);
    js_text_destroy(&texts[1]);
    return same;
}

static bool install(jitshop_dispatcher *d, const js_shop_outline *outline, js_error *error) {
    const js_timeline *old = &d->shop->timeline;
    if ((old->unit > 0 && old->unit != outline->timeline.unit) ||
        (old->dated && !has_same_start(old, &outline->timeline))) {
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
    /* Adopting it would ask every machine's hours anew, and a restart has to change nothing. */
    if (shop && is_same_shop(d->shop, shop)) {
        js_shop_destroy(shop);
        return true;
    }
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
