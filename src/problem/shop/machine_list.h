/* Machines as JSON names them: "Saw", a group such as "Lathes", or a list of those. */
#ifndef JS_PROBLEM_SHOP_MACHINE_LIST_H
#define JS_PROBLEM_SHOP_MACHINE_LIST_H

#include "format/json.h"
#include "problem/shop/shop.h"

/* Reads a machine, a group or a list of those; all machines when the value is absent. The pool
 * owns the list, which is in order. */
bool js_machine_list_read(js_machine_list *list, js_json value, js_shop *shop, js_pool *pool,
                          js_error *error);

#endif
