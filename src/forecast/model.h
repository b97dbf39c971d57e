/* What a forecast's futures start from: the open orders, any new ones, the shop and the policy.
 * Orders are numbered with the open ones first. */
#ifndef JS_FORECAST_MODEL_H
#define JS_FORECAST_MODEL_H

#include "eval/code_cache.h"
#include "problem/scenario/adapt.h"
#include "sim/copy/snapshot.h"

/* Set the first three fields. It must not move. */
typedef struct {
    const js_instance *open;
    js_policy_code code;
    bool is_announced; /* as js_snapshot_of_file takes it */

    js_instance *new_orders;     /* owned, or NULL. Their due dates change as quotes are tried */
    const js_scenario *arrivals; /* for this shop, or NULL */
    js_adapted_scenario adapted;
    js_shop shop; /* with the families of all three kinds of order, and the actual times */
    double now;
} js_forecast_model;

/* `arrivals` may be NULL. So may `new_orders`, from js_new_orders_read; they are copied. Destroy
 * the model afterwards, also on failure. */
bool js_forecast_model_build(js_forecast_model *model, const js_scenario *arrivals,
                             const js_instance *new_orders, js_error *error);
void js_forecast_model_destroy(js_forecast_model *model);

static inline size_t js_order_count(const js_forecast_model *model) {
    return model->open->job_count + (model->new_orders ? model->new_orders->job_count : 0);
}

/* One for each new order. A part's is not read, since it gets its due date from its assembly. */
bool js_set_new_due_dates(js_forecast_model *model, const double *dues, js_error *error);

static inline bool js_is_part(const js_instance *jobs, size_t job) {
    return jobs->constraints && jobs->constraints->jobs[job].first_as_part > 0;
}

/* Starts as {0}. */
typedef struct {
    js_snapshot *snapshot;
    /* For each order: its job in the snapshot, or JS_NO_JOB and then when it is complete. That is
     * NaN for one that is cancelled or not known. */
    uint32_t *jobs;
    double *completions;
    size_t *first_keys; /* for each of the snapshot's jobs; they number the orders' operations */
    double *ready;      /* likewise: since when it has been ready for its next operation */
    js_pool pool;
} js_forecast_start;

/* Destroy it afterwards, also on failure. */
bool js_forecast_start_take(js_forecast_start *start, const js_forecast_model *model,
                            bool with_new_orders, js_error *error);
void js_forecast_start_destroy(js_forecast_start *start);

#endif
