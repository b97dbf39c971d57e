#include "notes/forecast_notes.h"

#include "what_if/bottlenecks.h"

/* Shares that met their p90 and their p50, outside which a forecast misleads. */
#define LEAST_AT_P90 0.8
#define LEAST_AT_P50 0.35
#define MOST_AT_P50 0.65
#define NOTABLY_LATER 1.25
#define SMALL_ERROR 0.05 /* of the remaining time. Many orders then end just at their p50 */

static void warn_of_quotes(const js_forecast *forecast, js_text *warnings) {
    if (forecast->has_rough_quotes) {
        js_text_add(warnings, "the time limit cut the search for dates short. A quote may be "
                              "missing or later than need be, and a later date may be less safe\n");
    }
    for (size_t i = forecast->order_count - forecast->new_count; i < forecast->order_count; i++) {
        const js_order_forecast *order = &forecast->orders[i];
        if (js_is_at_risk(forecast, order)) {
            js_text_add(warnings, "no date was found that '");
            js_text_add_printable(warnings, order->name);
            js_text_printf(
                warnings,
                "' meets with a confidence of %g %%. The last one tried, %s, has %.0f %%\n",
                100 * forecast->confidence,
                js_timeline_format(&forecast->open->shop->timeline, order->due).text,
                floor(100 * order->on_time_chance));
        }
    }
}

static void note_rushed_dates(const js_forecast *forecast, js_text *notes) {
    for (size_t i = forecast->order_count - forecast->new_count; i < forecast->order_count; i++) {
        const js_order_forecast *order = &forecast->orders[i];
        if (order->due - forecast->now > NOTABLY_LATER * (order->rushed - forecast->now)) {
            js_text_add(notes, "'");
            js_text_add_printable(notes, order->name);
            js_text_printf(notes,
                           "' could be done by %s if it went ahead of other orders. Its quote is "
                           "later, because some dates in between do not hold\n",
                           js_timeline_format(&forecast->open->shop->timeline, order->rushed).text);
        }
    }
}

static void warn_of_overload(size_t cut_short, size_t futures, js_text *warnings) {
    if (10 * cut_short > futures) {
        js_text_printf(warnings,
                       "in %zu of %zu futures, some order still waited after thousands of new ones "
                       "had come. The shop is overloaded or the policy starves orders, so the "
                       "latest dates mean little\n",
                       cut_short, futures);
    }
}

void js_note_forecast(const js_forecast *forecast, js_text *notes, js_text *warnings) {
    if (!(forecast->open->features & JS_HAS_WORK_IN_PROCESS)) {
        js_text_add(notes, "without --now, the shop starts empty at time 0\n");
    }
    if (!forecast->has_arrivals) {
        js_text_add(notes, "without --arrivals, no more orders come, so the dates are too early\n");
    }
    if (!forecast->has_actual_times) {
        js_text_add(notes,
                    "every operation takes its planned time, so the ranges are too narrow. "
                    "Give the shop an 'actual_time_factor', or --arrivals with actual times\n");
    }
    if (forecast->futures < forecast->wanted_futures) {
        js_text_printf(
            warnings,
            "the time limit left room for %zu of %zu futures, so the dates are less exact\n",
            forecast->futures, forecast->wanted_futures);
    }
    warn_of_overload(forecast->cut_short, forecast->futures, warnings);
    note_rushed_dates(forecast, notes);
    warn_of_quotes(forecast, warnings);
}

void js_note_back_test(const js_back_test *test, const js_instance *history, js_text *notes,
                       js_text *warnings) {
    const js_calibration *open = &test->classes[JS_OPEN_ORDERS];
    const double *met = open->met;
    if (history->booked->is_event_log) {
        js_text_add(notes, "an event log has no plans, so these forecasts knew each order's true "
                           "route and times. Real ones will be less exact\n");
    }
    if (test->dates < test->wanted_dates) {
        js_text_printf(warnings, "the time limit left room for %zu of %zu dates\n", test->dates,
                       test->wanted_dates);
    }
    warn_of_overload(test->cut_short, test->futures, warnings);
    bool is_exact = open->error <= SMALL_ERROR * open->remaining;
    if (met[2] >= LEAST_AT_P90 && met[1] > MOST_AT_P50 && !is_exact) {
        js_text_printf(warnings,
                       "the dates are later than need be: %.0f %% of the orders met their p50\n",
                       100 * met[1]);
    } else if (met[2] < LEAST_AT_P90 || (met[1] < LEAST_AT_P50 && !is_exact)) {
        js_text_printf(
            warnings,
            "do not promise dates from this model: %.0f %% of the orders met their p90, "
            "and %.0f %% their p50. 'jitshop fit' shows where it differs from the plant\n",
            100 * met[2], 100 * met[1]);
    }
}

void js_note_what_if(const js_what_if *result, js_text *notes, js_text *warnings) {
    for (size_t row = 1; !result->finds_bottlenecks && row < result->row_count; row++) {
        const js_what_if_option *option = &result->rows[row].option;
        js_text_add_printable(notes, js_text_string(&option->name));
        js_text_printf(notes, ": %s\n",
                       option->changes.length > 0 ? option->changes.data : "the same as today");
    }
    if (result->left_out > 0) {
        js_text_printf(notes,
                       "only the %d work centres and resources with the highest loads are tried\n",
                       JS_MOST_SUSPECTS);
    }
    js_text_add(warnings, js_text_string(&result->warnings));
    if (result->runs < result->wanted_runs) {
        js_text_printf(warnings,
                       "the time limit left room for %zu of %zu runs, so the intervals are wider\n",
                       result->runs, result->wanted_runs);
    }
}
