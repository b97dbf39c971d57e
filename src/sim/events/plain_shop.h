/* An instance of the paper's shop has no details. A simulation needs them, so it gets them for the
 * length of its run. For use inside sim only. */
#ifndef JS_SIM_EVENTS_PLAIN_SHOP_H
#define JS_SIM_EVENTS_PLAIN_SHOP_H

#include "base/arena.h"
#include "problem/instance/instance.h"

/* Replaces an instance that has no details by one that has, and that lives in the block. */
bool js_give_details(const js_instance **instance, bool with_outlooks, js_block *block,
                     js_error *error);

#endif
