/* A forecast as tables. Moments are dates if the orders have dates, and durations are in their
 * unit. */
#ifndef JS_FORECAST_FORECAST_TABLES_H
#define JS_FORECAST_FORECAST_TABLES_H

#include "forecast/forecast.h"
#include "format/table.h"

/* For reading, dates are rounded up to the minute and chances shown in per cent. */
void js_tabulate_orders(const js_forecast *forecast, bool for_reading, js_table *table);
void js_tabulate_quotes(const js_forecast *forecast, bool for_reading, js_table *table);
void js_tabulate_delays(const js_forecast *forecast, bool for_reading, js_table *table);

/* For reading, and the least likely first. */
void js_tabulate_risks(const js_forecast *forecast, js_table *table);

/* What --orders writes. */
void js_forecast_write_orders(const js_forecast *forecast, js_text *csv);

#endif
