/* The members "needs" and "setup_needs" of an object. Each is a text such as "Operator+Fixture", or
 * a list of names. */
#ifndef JS_PROBLEM_SHOP_NEEDS_JSON_H
#define JS_PROBLEM_SHOP_NEEDS_JSON_H

#include "format/json.h"
#include "problem/shop/needs.h"

/* Appends the value as such a text. */
bool js_needs_text_read(js_text *text, js_json value, js_error *error);

bool js_needs_read(js_needs *needs, const js_shop *shop, js_json object, js_error *error);

#endif
