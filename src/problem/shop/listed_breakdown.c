/* Adds a breakdown to a shop that is built. */
#include "problem/shop/shop_json.h"

#include <string.h>

static bool add_outage(js_shop *shop, js_shop_machine *machine, js_span span, js_error *error) {
    js_span *all = js_pool_array(&shop->pool, machine->outage_count + 1, sizeof *all, error);
    if (!all) {
        return false;
    }
    for (size_t i = 0; i < machine->outage_count; i++) {
        all[i] = machine->outages[i];
    }
    all[machine->outage_count] = span;
    machine->outages = all;
    machine->outage_count = js_spans_merge(all, machine->outage_count + 1);
    return true;
}

/* `before` is a list of entries or a single one, as JSON without spaces around it. */
static void write_entries(const js_shop *shop, const char *before, js_machine_list machines,
                          js_span span, js_text *text) {
    bool is_list = before[0] == '[';
    size_t length = strlen(before) - (is_list ? 2 : 0);
    js_text_add(text, "[");
    js_text_add_bytes(text, before + is_list, length);
    js_text_add(text, length > 0 ? ", " : "");
    js_json_writer json = {.text = text};
    js_json_begin_object(&json, NULL);
    js_json_begin_list(&json, "machines");
    for (size_t i = 0; i < machines.count; i++) {
        js_json_write_string(&json, NULL,
                             js_interner_key(&shop->machine_names, machines.machines[i]));
    }
    js_json_end(&json);
    js_json_write_number(&json, "from", span.from);
    js_json_write_number(&json, "to", span.to);
    js_json_end(&json);
    js_text_add(text, "]");
}

/* What-ifs and fitted scenarios build the shop again from its definition. */
static bool add_to_definition(js_shop *shop, js_machine_list machines, js_span span,
                              js_error *error) {
    size_t count = 0;
    while (shop->definition && shop->definition[count].name) {
        count++;
    }
    js_shop_key *keys = js_pool_array(&shop->pool, count + 2, sizeof *keys, error);
    if (!keys) {
        return false;
    }
    js_shop_key *own = &keys[count];
    for (size_t i = 0; i < count; i++) {
        keys[i] = shop->definition[i];
        own = strcmp(keys[i].name, "breakdowns") == 0 ? &keys[i] : own;
    }
    js_text text = {0};
    write_entries(shop, own->name ? own->value : "[]", machines, span, &text);
    const char *value =
        js_text_check(&text, error) ? js_pool_string(&shop->pool, text.data, error) : NULL;
    js_text_destroy(&text);
    *own = (js_shop_key){"breakdowns", value};
    shop->definition = value ? keys : shop->definition;
    return value != NULL;
}

bool js_shop_list_breakdown(js_shop *shop, js_machine_list machines, js_span span,
                            js_error *error) {
    bool ok = add_to_definition(shop, machines, span, error);
    for (size_t i = 0; ok && i < machines.count; i++) {
        ok = add_outage(shop, &shop->machines[machines.machines[i]], span, error);
    }
    shop->features |= JS_HAS_BREAKDOWNS;
    return ok;
}
