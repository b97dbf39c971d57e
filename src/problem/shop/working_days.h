/* The days on which a shop works, for waits that are counted in them. Such a wait runs through all
 * 24 hours of a working day on the wall clock, and stands still on any other day. */
#ifndef JS_PROBLEM_SHOP_WORKING_DAYS_H
#define JS_PROBLEM_SHOP_WORKING_DAYS_H

#include "base/pool.h"
#include "base/timeline.h"
#include "problem/shop/hours.h"

enum { JS_MOST_WORKING_DAYS = 100000 };

#define JS_WEEKDAYS_NOTE "the shop has no shifts, so its working days are Monday to Friday"

/* {0} in a shop without a unit of time. */
typedef struct {
    const js_hours *hours; /* in seconds on the wall clock, from a Monday long before time 0 */
    double start;          /* the timeline's time that is the shop's 0 */
    double origin;         /* the timeline's 0 in those seconds */
    double mean_length;    /* in the shop's unit, with its share of the weekend */
    bool are_assumed;      /* for want of shifts */
} js_working_days;

/* `weekdays` has a bit for each day with a shift, from Monday on. The holidays are in the shop's
 * times. */
bool js_working_days_build(js_working_days *days, const js_timeline *timeline, double start,
                           unsigned weekdays, const js_span *holidays, size_t holiday_count,
                           js_pool *pool, js_error *error);

/* So many working days later, or earlier for a negative count. It is never on a day off. */
double js_add_working_days(const js_working_days *days, const js_timeline *timeline, double time,
                           double count);

#endif
