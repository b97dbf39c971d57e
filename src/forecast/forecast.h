/* When the open orders will be complete, and what can be promised for new ones.
 * docs/reference/forecast.md has the method. */
#ifndef JS_FORECAST_FORECAST_H
#define JS_FORECAST_FORECAST_H

#include "base/sample.h"
#include "forecast/futures.h"

enum { JS_USUAL_FUTURES = 200, JS_FEWEST_FUTURES = 10 };

#define JS_USUAL_CONFIDENCE 0.9

static inline bool js_is_confidence(double share) {
    return share >= 0.5 && share <= 0.999 + 1e-12;
}

typedef struct {
    js_evaluator_settings evaluator;
    const js_policy *policy;
    const js_scenario *arrivals;   /* or NULL */
    const js_instance *new_orders; /* NULL, or from js_new_orders_read */
    double confidence;             /* these three are 0 for the default */
    size_t futures;
    double deadline; /* by js_seconds. It makes the futures fewer */
} js_forecast_settings;

typedef struct {
    const char *name;
    double due; /* infinity if it has none */
    double p10;
    double p50;
    double p90;
    double on_time_chance;
    bool is_new;
    /* Of a new order. The first is NaN if its file gives no due date. */
    double requested;
    double requested_chance;
    double rushed; /* an early date that holds if it goes ahead of others */
} js_order_forecast;

/* What the new orders do to an open one. */
typedef struct {
    size_t order; /* its place among the forecast's */
    js_moments delay;
    js_moments tardiness;
    double chance_before;
} js_order_delay;

/* It borrows names from the orders. Starts as {0}. */
typedef struct {
    const js_instance *open;
    double now;
    double confidence; /* an order with a lower chance is at risk */
    size_t futures;
    size_t wanted_futures;
    bool has_rough_quotes; /* for lack of time */
    size_t cut_short;      /* futures in which the drawn orders ran out */
    bool has_arrivals;
    bool has_actual_times;

    js_order_forecast *orders; /* those that are not cancelled, and then the new ones */
    size_t order_count;
    size_t new_count;
    js_moments late_orders; /* among the open ones, in a future */
    js_coming_load load;

    js_order_delay *delays; /* beyond chance, and the worst first */
    size_t delay_count;
    js_moments more_late_orders; /* these two over all open orders */
    js_moments more_tardiness;
    js_pool pool;
} js_forecast;

static inline bool js_is_at_risk(const js_forecast *forecast, const js_order_forecast *order) {
    return order->on_time_chance < forecast->confidence;
}

/* For orders that were read from a file. Destroy the forecast afterwards, also on failure. */
bool js_forecast_create(js_forecast *forecast, const js_instance *open,
                        const js_forecast_settings *settings, js_error *error);
void js_forecast_destroy(js_forecast *forecast);

/* The caller destroys the cache, which holds the code. NULL on failure. */
js_code_cache *js_forecast_code(js_policy_code *code, const js_policy *policy, js_engine engine,
                                double operations, js_error *error);

#endif
