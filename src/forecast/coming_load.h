/* The work that each work centre will do in each of the coming days or weeks, over all futures. */
#ifndef JS_FORECAST_COMING_LOAD_H
#define JS_FORECAST_COMING_LOAD_H

#include "problem/instance/work_centres.h"

enum { JS_MOST_PERIODS = 28 };

typedef enum { JS_KNOWN_WORK, JS_DRAWN_WORK, JS_OPEN_TIME, JS_LOAD_PARTS } js_load_part;

/* {0} has no periods. */
typedef struct {
    js_work_centres centres;
    size_t period_count;
    double period_days; /* 1 or 7, or 0 if they do not follow the calendar */
    double edges[JS_MOST_PERIODS + 1];
    double *values; /* as js_load_place says */
} js_coming_load;

static inline size_t js_load_place(const js_coming_load *load, size_t centre, size_t period,
                                   js_load_part part) {
    return (centre * load->period_count + period) * JS_LOAD_PARTS + part;
}

static inline size_t js_load_size(const js_coming_load *load) {
    return load->centres.count * load->period_count * JS_LOAD_PARTS;
}

/* Chooses periods that suit the time until `end`, and fills in their open time. */
bool js_coming_load_begin(js_coming_load *load, const js_instance *open, double now, double end,
                          js_pool *pool, js_error *error);

/* Adds work that a machine begins at `start` to `values`, which are laid out like the load's. */
void js_coming_load_add(const js_coming_load *load, double *values, const js_shop *shop,
                        uint32_t machine, double start, double work, js_load_part part);

#endif
