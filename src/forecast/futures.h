/* Runs a shop on in many drawn futures. A future follows from the seed and its number alone. So its
 * later orders, actual times and breakdowns are the same with the new orders and without, whatever
 * their due dates. */
#ifndef JS_FORECAST_FUTURES_H
#define JS_FORECAST_FUTURES_H

#include "eval/settings.h"
#include "forecast/coming_load.h"
#include "forecast/model.h"

typedef struct {
    size_t count; /* in: the most; out: how many were run */
    bool with_new_orders;
    size_t first_order; /* a future ends when this order and all after it are complete */
    double until;       /* or at this time, if it is above 0 */
    /* Optional. Once that has come and there are `least` futures, no more are begun. */
    double soft_deadline;
    size_t least;

    /* Out: for each order from the first, `stride` apart, a value for each future. It is infinity
     * if the order is not complete, and NaN if it is cancelled or not known. */
    double *completions;
    size_t stride;
    js_coming_load *load; /* NULL, or one that is begun and gets the means */
    size_t cut_short;     /* out: futures in which the drawn orders ran out */
} js_futures;

bool js_futures_run(js_futures *futures, const js_forecast_model *model,
                    const js_evaluator_settings *settings, js_error *error);

#endif
