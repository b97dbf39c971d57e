/* Makes another shop of one: from a whole shop file, from a few lines of changes, or by adding a
 * machine, a member or an hour. docs/reference/what-if.md has the format. */
#ifndef JS_WHAT_IF_SHOP_CHANGES_H
#define JS_WHAT_IF_SHOP_CHANGES_H

#include "problem/shop/shop_json.h"
#include "what_if/variant.h"

enum { JS_MOST_OPTION_BYTES = 1000000 }; /* of a file of changes */

/* The shop so far, which each change replaces. Start with js_changed_shop_begin. */
typedef struct {
    js_shop *shop; /* owned */
    js_copies copies;
} js_changed_shop;

bool js_changed_shop_begin(js_changed_shop *changed, const js_shop *today, js_error *error);
void js_changed_shop_destroy(js_changed_shop *changed);

/* The document is a whole shop or changes to one. It is edited. */
bool js_change_by_file(js_changed_shop *changed, js_json_document *file, js_error *error);

/* These take the name of a machine, a group, a resource or a member. Of several, the first copies
 * the one with the most hours. */
bool js_add_one_more(js_changed_shop *changed, const char *name, js_error *error);
bool js_add_an_hour(js_changed_shop *changed, const char *name, js_error *error);

/* For longer than a break, in a usual week. */
bool js_ever_closes(const js_shop *shop, const js_hours *hours);

/* A usual week's. */
double js_weekly_hours(const js_shop *shop, const js_hours *hours);

#endif
