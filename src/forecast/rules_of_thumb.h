/* The textbook ways to quote a date, for forecasts to be measured against. Each is a straight line
 * for an order's remaining time in working hours, fitted to a history's earlier orders for the
 * least absolute error. */
#ifndef JS_FORECAST_RULES_OF_THUMB_H
#define JS_FORECAST_RULES_OF_THUMB_H

#include "problem/instance/work_centres.h"

/* The first reads an order's remaining work and operations. The second also reads the jobs that
 * wait at the work centres on its remaining route. */
typedef enum { JS_BY_WORK_CONTENT, JS_BY_JOBS_IN_QUEUES, JS_RULE_OF_THUMB_COUNT } js_rule_of_thumb;

enum { JS_THUMB_TERMS = 4 };

typedef struct {
    const js_instance *history;
    js_work_centres centres;
    const js_hours *hours; /* of the machine with the most work */
    double *queues;        /* the jobs at each centre, at `time` */
    double time;
    double slopes[JS_RULE_OF_THUMB_COUNT][JS_THUMB_TERMS];
} js_rules_of_thumb;

/* For a history with bookings. It learns from the orders that were complete by `until`. */
bool js_fit_rules_of_thumb(js_rules_of_thumb *rules, const js_instance *history, double until,
                           js_pool *pool, js_error *error);

/* When a job that is open at `time` will be complete. */
double js_quote_by_thumb(js_rules_of_thumb *rules, js_rule_of_thumb rule, size_t job, double time);

#endif
