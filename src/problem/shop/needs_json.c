#include "problem/shop/needs_json.h"

static const char *const keys[] = {"needs", "setup_needs"};

bool js_needs_text_read(js_text *text, js_json value, js_error *error) {
    JS_JSON_EACH(item, value) {
        if (!js_json_string(item)) {
            return js_json_fail_wanting(value, "a resource's name, or a list of them", error);
        }
        js_text_printf(text, "%s%s", text->length > 0 ? "+" : "", js_json_string(item));
    }
    return js_text_check(text, error);
}

bool js_needs_read(js_needs *needs, const js_shop *shop, js_json object, js_error *error) {
    bool ok = true;
    for (size_t for_setup = 0; ok && for_setup < 2; for_setup++) {
        js_json value = js_json_member(object, keys[for_setup]);
        js_text text = {0};
        ok = js_needs_text_read(&text, value, error) &&
             (js_needs_parse(needs, shop, text.data, for_setup, error) ||
              js_json_fail_at(value, error));
        js_text_destroy(&text);
    }
    return ok;
}
