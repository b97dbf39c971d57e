#include "problem/instance/attributes.h"

bool js_attributes_check_object(js_json object, const char *first_key, const char *second_key,
                                js_attribute_use use, js_error *error) {
    const char *keys[JS_ATTRIBUTE_COUNT + 3] = {first_key, second_key};
    size_t count = second_key ? 2 : 1;
    JS_EACH_ATTRIBUTE(a) {
        if (js_is_in_use(a, use)) {
            keys[count++] = a->key;
        }
    }
    return js_json_check_object(object, keys, error);
}

void js_attributes_write(const js_attributes *own, js_attribute_owner owner, const js_shop *shop,
                         js_json_writer *json) {
    JS_EACH_ATTRIBUTE(a) {
        if (a->use == JS_OUTCOME || !js_is_of(a, owner) || !js_is_given(own, a)) {
            continue;
        }
        if (a->kind == JS_RESOURCE_LIST) {
            js_text text = {0};
            js_needs_print(own->needs, shop, JS_ATTRIBUTE_INDEX(a) == JS_SETUP_NEEDS, &text);
            js_json_write_text(json, a->key, &text);
        } else if (a->kind != JS_FAMILY_NAME) {
            js_json_write_number(json, a->key, JS_VALUE(own, a));
        }
    }
}
