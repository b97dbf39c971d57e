/* Says why a pin cannot hold. */
#ifndef JS_PLAN_PINS_H
#define JS_PLAN_PINS_H

#include "plan/order_book.h"

/* Fails if no plan can keep one. For a book whose frozen steps are settled. */
bool js_check_pins(const js_order_book *book, js_error *error);

/* Fails if the schedule that a search has ended with misses one. */
bool js_check_pins_held(const js_order_book *book, const js_placement *schedule, js_error *error);

#endif
