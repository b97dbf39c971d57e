/* The working hours of several machines or members, added up. */
#ifndef JS_PROBLEM_SHOP_CAPACITY_H
#define JS_PROBLEM_SHOP_CAPACITY_H

#include "base/interner.h"
#include "problem/shop/hours.h"

typedef struct {
    const js_hours *hours; /* NULL: always open */
    size_t count;          /* of those that have them */
} js_calendar_use;

/* Starts as {0}. */
typedef struct {
    js_interner distinct;
    js_calendar_use *calendars;
    size_t room;
} js_capacity;

/* False when out of memory. */
bool js_capacity_add(js_capacity *capacity, const js_hours *hours);
void js_capacity_destroy(js_capacity *capacity);

/* These count only the time in which one of `within` is open, unless that is empty. They give NaN
 * if the answer is many thousands of shifts away, or if there is none. */
double js_capacity_time(const js_capacity *capacity, const js_capacity *within, js_span period);
double js_capacity_end(const js_capacity *capacity, const js_capacity *within, double from,
                       double work);

#endif
