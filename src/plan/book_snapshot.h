/* An order book as a snapshot, from which futures are drawn. It has the shop's random times and
 * breakdowns, and any orders that are still to come. */
#ifndef JS_PLAN_BOOK_SNAPSHOT_H
#define JS_PLAN_BOOK_SNAPSHOT_H

#include "forecast/model.h"
#include "plan/order_book.h"
#include "robust/list_trials.h"

/* It must not move. */
typedef struct {
    const js_order_book *book;
    js_instance open;
    js_forecast_model model;
    js_forecast_start start;
    js_trial_settings trials; /* its user sets the seed, the threads and the stop */
    js_pool pool;
} js_book_snapshot;

/* `jobs` is the book's instance, or one with the same numbers. `arrivals` may be NULL. It borrows
 * all. Destroy it afterwards, also on failure. */
bool js_book_snapshot_take(js_book_snapshot *snapshot, const js_order_book *book,
                           const js_instance *jobs, const js_policy_code *code,
                           const js_scenario *arrivals, js_error *error);
void js_book_snapshot_destroy(js_book_snapshot *snapshot);

/* The snapshot's number for one of the book's operations, or JS_NO_OPERATION. */
uint32_t js_in_snapshot(const js_book_snapshot *snapshot, size_t operation);

/* These copy the entries of a list from one numbering to the other. */
void js_entries_to_snapshot(const js_book_snapshot *snapshot, const js_list_entry *books,
                            js_list_entry *own);
void js_entries_to_book(const js_book_snapshot *snapshot, const js_list_entry *own,
                        js_list_entry *books);

/* What runs a shop by the lists. It borrows `*entries`. */
js_policy_code js_list_code(js_list_entry *const *entries);

#endif
