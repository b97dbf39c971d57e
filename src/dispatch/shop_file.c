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

static bool add_all(js_interner *names, const js_interner *more) {
    bool ok = true;
    for (size_t i = 0; ok && i < more->count; i++) {
        ok = js_intern(names, js_interner_key(more, i), more->keys[i].length, &(size_t){0});
    }
    return ok;
}

/* Those from `first` on as a JSON list, as far as a message has room. */
static void append_names(const js_interner *names, size_t first, js_error *error) {
    enum { MOST_BYTES = 1200 };
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_list(&json, NULL);
    for (; first < names->count && text.length < MOST_BYTES; first++) {
        js_json_write_string(&json, NULL, js_interner_key(names, first));
    }
    js_json_end(&json);
    js_error_append(error, "%s", js_text_string(&text));
    if (first < names->count) {
        js_error_append(error, " and %zu more", names->count - first);
    }
    js_text_destroy(&text);
}

/* `plan` takes the machines that a shop file does not list from the jobs. */
static void advise_listing(const js_shop_outline *outline, const js_interner *own,
                           js_error *error) {
    js_interner all = {0};
    js_error_append(error, "\nA dispatcher has to know all machines before the first job. List "
                           "them in the shop file, as in \"machines\": ");
    if (add_all(&all, own) && js_shop_entry_machines(outline, &all) && all.count > 0) {
        append_names(&all, 0, error);
        js_error_append(error, ", with any others that jobs use");
    } else {
        js_error_append(error, "[\"Saw\", \"Lathe\"]");
    }
    js_interner_destroy(&all);
}

static bool check_has_machines(const js_interner *own, const js_shop_outline *outline,
                               js_error *error) {
    js_interner all = {0};
    bool ok = (add_all(&all, own) && add_all(&all, &outline->machines)) || js_out_of_memory(error);
    if (ok && all.count > own->count) {
        ok = JS_FAIL_AT(outline->object, error,
                        "'%.64s' is not among the dispatcher's machines; add to them ",
                        js_interner_key(&all, own->count));
        append_names(&all, own->count, error);
    }
    js_interner_destroy(&all);
    return ok;
}

static bool install(jitshop_dispatcher *d, js_shop_outline *outline, js_error *error) {
    const js_timeline *old = &d->shop->timeline;
    if ((old->unit > 0 && old->unit != outline->timeline.unit) ||
        (old->dated && !has_same_start(old, &outline->timeline))) {
        return JS_FAIL_AT(outline->object, error,
                          "the dispatcher's clock counts %s from %s, so 'time_unit' and 'start' "
                          "have to stay",
                          js_time_unit_name(old->unit), js_timeline_format(old, 0).text);
    }
    const js_interner *own = &d->shop->machine_names;
    if (!js_shop_outline_settle(outline, own, error) || !check_has_machines(own, outline, error)) {
        return false;
    }
    js_shop *shop = js_shop_build(outline, own, own->count, d->start, error);
    if (!shop && !outline->lists_machines && error->kind == JS_ERROR_UNKNOWN_MACHINE) {
        advise_listing(outline, own, error);
    }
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

bool js_shop_file_machines(js_interner *names, const char *path, bool needs_some, js_error *error) {
    js_shop_outline outline = {0};
    bool ok = js_shop_outline_read(&outline, path, error) &&
              js_shop_outline_settle(&outline, names, error) &&
              (add_all(names, &outline.machines) || js_out_of_memory(error));
    if (ok && needs_some && names->count == 0) {
        ok = JS_FAIL_INPUT(error, "%s lists no machines, and has no groups", path);
        advise_listing(&outline, names, error);
    }
    js_shop_outline_destroy(&outline);
    return ok;
}
