/* Makes the forecasts that could have been made on past days, and holds them against what the
 * bookings say happened. docs/reference/forecast.md has the method. */
#ifndef JS_FORECAST_BACK_TEST_H
#define JS_FORECAST_BACK_TEST_H

#include "forecast/forecast.h"
#include "forecast/rules_of_thumb.h"
#include "format/table.h"
#include "problem/workload/workload.h"

enum { JS_USUAL_TEST_DATES = 30, JS_MOST_TEST_DATES = 10000 };

typedef struct {
    js_evaluator_settings evaluator;
    const js_policy *policy;
    size_t dates; /* these three are 0 for the default */
    size_t futures;
    double deadline;                               /* by js_seconds. It makes the dates fewer */
    void (*progress)(void *context, double share); /* optional */
    void *progress_context;
} js_back_test_settings;

/* All orders that were open on a date, and those of them that had not begun. */
enum { JS_OPEN_ORDERS, JS_NEW_ORDERS, JS_ORDER_CLASSES };
enum { JS_QUANTILES = 3 };

typedef struct {
    size_t forecasts;
    double met[JS_QUANTILES]; /* the shares that met their p10, p50 and p90 */
    /* Means of absolute errors; the forecast's is that of its p50. */
    double error;
    double thumb_errors[JS_RULE_OF_THUMB_COUNT];
    double bias;      /* the mean of how much later than its p50 an order was */
    double remaining; /* the mean time that an order still took */
} js_calibration;

typedef struct {
    js_calibration classes[JS_ORDER_CLASSES];
    size_t dates;
    size_t wanted_dates;
    size_t futures; /* of all dates */
    size_t cut_short;
    double first_date;
    double last_date;
} js_back_test;

/* For a source that js_history_read has read. Its files are read again. */
bool js_back_test_run(js_back_test *test, const js_source *history,
                      const js_back_test_settings *settings, js_error *error);

void js_tabulate_back_test(const js_back_test *test, js_table *table);

#endif
