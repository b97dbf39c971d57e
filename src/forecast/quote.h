/* Finds the earliest due dates that the new orders will meet. docs/reference/forecast.md has the
 * method. */
#ifndef JS_FORECAST_QUOTE_H
#define JS_FORECAST_QUOTE_H

#include "forecast/futures.h"

typedef struct {
    double confidence;
    size_t futures;
    double soft_deadline; /* 0, or when to stop making the dates more exact */
    double *dues;         /* out, for each new order; a part's is not set */
    double *rushed;       /* likewise: early dates that hold together, though later ones may not */
    bool is_cut_short;    /* out: by that deadline */
} js_quoting;

/* The fewest futures that can show such a confidence. */
size_t js_futures_for(double confidence);

/* Leaves the model's new orders due at those dates. Where it has found no safe one, the date is the
 * last that it tried. */
bool js_quote(js_quoting *quoting, js_forecast_model *model, const js_evaluator_settings *settings,
              js_error *error);

/* Gives each new order's chance of meeting its date, if all are due at these. */
bool js_try_due_dates(const double *dues, size_t futures, double *chances, js_forecast_model *model,
                      const js_evaluator_settings *settings, js_error *error);

#endif
