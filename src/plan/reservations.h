/* Sets times aside for the pinned operations, and for all that they wait for. */
#ifndef JS_PLAN_RESERVATIONS_H
#define JS_PLAN_RESERVATIONS_H

#include "plan/order_book.h"

/* For a book with pins, whose frozen steps are settled. Each feeder gets the earliest time that it
 * can, which leaves the most room for surprises. The times are estimates. */
bool js_reservations_create(js_reservations *reservations, js_pool *pool, const js_order_book *book,
                            js_error *error);

#endif
