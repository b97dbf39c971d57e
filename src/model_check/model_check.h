/* What really happened to a history's orders, beside simulations of the same orders. It finds the
 * classic policy that comes closest. docs/reference/model-check.md has the method. */
#ifndef JS_MODEL_CHECK_MODEL_CHECK_H
#define JS_MODEL_CHECK_MODEL_CHECK_H

#include "eval/settings.h"
#include "problem/instance/work_centres.h"
#include "problem/workload/workload.h"

/* NaN where the bookings do not say. */
typedef struct {
    double waiting; /* of an operation, on average, since the one before it ended */
    double setups;
    double setup_time;
} js_centre_figures;

typedef enum { JS_LATE_ORDERS, JS_LATENESS, JS_FLOW_TIME, JS_ORDER_FIGURES } js_order_figure;

/* Of the plant, or means over a policy's runs. */
typedef struct {
    const char *id;
    double values[JS_ORDER_FIGURES]; /* the first two are totals, and NaN without due dates */
    double least[JS_ORDER_FIGURES];  /* over the runs */
    double most[JS_ORDER_FIGURES];
    js_centre_figures *centres;
    bool matches; /* the plant */
} js_shop_figures;

/* It borrows from the history. {0} has checked nothing. */
typedef struct {
    const js_instance *history;
    js_work_centres centres;
    size_t
        orders; /* that count: they are complete, and are among those that the history measures */
    js_shop_figures plant;
    js_shop_figures closest;
    js_shop_figures baseline; /* with no id if there is none */
    js_pool pool;
} js_model_check;

/* For a source with bookings. If it holds jobs back, the figures are theirs. `baseline` may be
 * NULL. Destroy the check afterwards, also on failure. */
bool js_model_check_run(js_model_check *check, const js_source *history, const js_policy *baseline,
                        const char *baseline_id, js_evaluator_settings settings, js_error *error);
void js_model_check_destroy(js_model_check *check);

#endif
