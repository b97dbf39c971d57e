/* What an operation needs beside its machine: operators, tools and other resources. A resource has
 * members, and one member may belong to several, as a person has several skills. */
#ifndef JS_PROBLEM_SHOP_NEEDS_H
#define JS_PROBLEM_SHOP_NEEDS_H

#include "base/text.h"
#include "problem/shop/shop.h"

/* JS_NO_MEMBER if the shop has none of that name. */
uint32_t js_shop_member_named(const js_shop *shop, const char *name);

/* Widens `needs` to cover `other` too, so what both name counts once. False if that is too many. */
bool js_needs_join(js_needs *needs, js_needs other);

/* Joins a text such as "Operator+Fixture" or "Operator; Operator". NULL is nothing. */
bool js_needs_parse(js_needs *needs, const js_shop *shop, const char *text, bool for_setup,
                    js_error *error);

/* Appends those of one kind in that form. */
void js_needs_print(js_needs needs, const js_shop *shop, bool for_setup, js_text *text);

/* Gives each need that has JS_NO_MEMBER a member of its own among the free ones, the first in its
 * resource's list that leaves the others one. If it fails, some have one all the same. */
bool js_find_members(const js_shop *shop, const js_needs *needs, const bool *is_free,
                     uint32_t members[JS_MOST_NEEDS]);

/* Fails unless these and the machine's own can all be there while it is open, in a usual week. */
bool js_check_needs(const js_shop *shop, uint32_t machine, js_needs needs, js_error *error);

/* The same, and unless a job of this size fits into its batches. */
bool js_check_can_run(const js_shop *shop, uint32_t machine, js_needs needs, double size,
                      js_error *error);

/* Fails if work of this length would meet more breakdowns or changes of shift than a run follows.
 */
bool js_check_can_end(const js_shop *shop, uint32_t machine, js_needs needs, double time,
                      js_error *error);

#endif
