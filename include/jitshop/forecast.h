/* When open orders will be complete, and what can be promised for new ones, as the command
 * `forecast` says. The shop is run on in many drawn futures. Without a time limit, the result is
 * the same on either engine and any number of threads.
 *
 * Moments count from the instance's time 0, and jitshop_instance_date makes dates of them. */
#ifndef JITSHOP_FORECAST_H
#define JITSHOP_FORECAST_H

#include "jitshop/rollouts.h"

/* Start from zeros. */
typedef struct {
    const jitshop_arrivals *arrivals; /* NULL if no more orders come */
    const char *quote;        /* NULL, or a file of new orders. It is read as the open ones were */
    double confidence;        /* 0.9; from 0.5 to 0.999 */
    size_t futures;           /* 200 */
    const char *time;         /* NULL, or the most that it may take, such as "10s" */
    const jitshop_stop *stop; /* NULL, or makes it fail once it is set */
    void *reserved[6];
} jitshop_forecasting;

typedef struct {
    const char *job;
    double due; /* infinity if it has none */
    double p10;
    double p50;
    double p90;
    double on_time_chance;
} jitshop_order_forecast;

typedef struct {
    const char *job;
    double quote; /* NaN if no date is safe enough */
    double on_time_chance;
    double p50;
    double requested; /* these two are NaN if its file gives no due date */
    double requested_chance;
} jitshop_quote;

/* What the new orders do to an open one, on average over the futures. */
typedef struct {
    const char *job;
    double delay;
    double margin; /* half the width of its 95 % interval */
    double more_tardiness;
    double chance_before;
    double chance_after;
} jitshop_delay;

/* A work centre's time in one period, on average over the futures. */
typedef struct {
    const char *centre;
    double from;
    double to;
    double known_work; /* with set-ups, for the open and the new orders */
    double later_work; /* for those that are still to come */
    double open;
} jitshop_coming_load;

/* Only the library makes one, so later releases may add fields at its end. The instance must
 * outlive it. */
typedef struct {
    const jitshop_order_forecast *orders; /* the open ones, and then the new ones */
    size_t order_count;
    const jitshop_quote *quotes;
    size_t quote_count;
    const jitshop_delay *delays; /* those beyond chance, the worst first */
    size_t delay_count;
    const jitshop_coming_load *loads;
    size_t load_count;
    size_t futures;
    double late_orders; /* among the open ones, on average */
    const char *policy; /* its id */
    const char *notes;  /* these two have a line each, or are "" */
    const char *warnings;
} jitshop_forecast;

/* Read the open orders with `now`. `forecasting` and `options` may be NULL. So may `policy`, for
 * the command's default. */
JITSHOP_API jitshop_forecast *jitshop_forecast_create(const jitshop_instance *open_orders,
                                                      const jitshop_policy *policy,
                                                      const jitshop_forecasting *forecasting,
                                                      const jitshop_options *options,
                                                      jitshop_error *error);
JITSHOP_API void jitshop_forecast_destroy(jitshop_forecast *forecast);

/* What --orders and --gantt write, for you to free(). */
JITSHOP_API char *jitshop_forecast_csv(const jitshop_forecast *forecast, jitshop_error *error);
JITSHOP_API char *jitshop_forecast_page(const jitshop_forecast *forecast, jitshop_error *error);

#endif
