/* When each machine can work, as plain tables: its hours less its listed breakdowns. A search
 * moves an operation by little, so it finds its stretch again in a step or two. */
#ifndef JS_PLAN_OPEN_TIMES_H
#define JS_PLAN_OPEN_TIMES_H

#include "plan/order_book.h"

typedef struct {
    double from;
    double to;
} js_stretch;

/* The last stretch never ends. Past the horizon it also never begins. */
typedef struct {
    const js_stretch *stretches; /* NULL if the machine is always open */
    uint32_t count;
} js_open_times;

/* Sets *tables to one for each machine, or to NULL if they would be too large. */
bool js_open_times_create(js_open_times **tables, js_pool *pool, const js_order_book *book,
                          double horizon, js_error *error);

/* When work that could begin at `ready` starts and ends. *hint is the stretch of its start. */
static inline js_stretch js_fit_work(const js_open_times *open, double ready, double work,
                                     uint32_t *hint) {
    if (!open->stretches || ready == INFINITY) {
        return (js_stretch){ready, ready + work};
    }
    double tolerance = js_time_tolerance(ready);
    const js_stretch *at = open->stretches + (*hint < open->count ? *hint : open->count - 1);
    while (at > open->stretches && at[-1].to > ready + tolerance) {
        at--;
    }
    while (at->to <= ready + tolerance) {
        at++;
    }
    *hint = (uint32_t)(at - open->stretches);
    double start = js_later(ready, at->from);
    double end = start + work;
    for (; end > at->to + js_time_tolerance(at->to); at++) {
        end = at[1].from + (end - at->to);
    }
    return (js_stretch){start, js_earlier(end, at->to)};
}

#endif
