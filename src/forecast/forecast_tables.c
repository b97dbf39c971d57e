#include "forecast/forecast_tables.h"

#include "base/file.h"
#include "base/memory.h"

#include <string.h>

typedef struct {
    const js_forecast *forecast;
    bool for_reading;
    js_table *table;
} writer;

static void add_moment(const writer *w, const char *column, double time) {
    const js_timeline *timeline = &w->forecast->open->shop->timeline;
    if (!timeline->dated || (!isfinite(time) && !w->for_reading)) {
        js_table_add_number(w->table, column, isfinite(time) ? time : NAN);
        return;
    }
    double step = w->for_reading ? 60 : 1;
    double seconds = timeline->origin + time * timeline->unit;
    double later = ceil(seconds / step - 1e-5) * step - seconds;
    js_time_text date = isfinite(time) ? js_timeline_format(timeline, time + later / timeline->unit)
                                       : (js_time_text){""};
    size_t minutes = strlen("2026-03-02 08:15");
    if (w->for_reading && strlen(date.text) >= minutes + 3 && date.text[minutes] == ':') {
        memmove(date.text + minutes, date.text + minutes + 3, strlen(date.text + minutes + 3) + 1);
    }
    js_table_add_text(w->table, column, date.text);
}

/* Rounded down, so that only a certain order shows 100. */
static void add_chance(const writer *w, const char *column, double chance) {
    if (w->for_reading) {
        js_table_add_text(
            w->table, column,
            isnan(chance) ? "" : js_path_format("%3.0f %%", floor(100 * chance + 1e-9)).text);
    } else {
        js_table_add_number(w->table, column, chance);
    }
}

static void add_order(const writer *w, const js_order_forecast *order) {
    js_table_add_text(w->table, "job", order->name);
    add_moment(w, "due", order->due);
    add_moment(w, "p10", order->p10);
    add_moment(w, "p50", order->p50);
    add_moment(w, "p90", order->p90);
    add_chance(w, "on_time_chance", order->on_time_chance);
}

void js_tabulate_orders(const js_forecast *forecast, bool for_reading, js_table *table) {
    for (size_t i = 0; i < forecast->order_count; i++) {
        add_order(&(writer){forecast, for_reading, table}, &forecast->orders[i]);
        js_table_end_row(table);
    }
}

void js_tabulate_quotes(const js_forecast *forecast, bool for_reading, js_table *table) {
    writer w = {forecast, for_reading, table};
    const js_order_forecast *past = forecast->orders + forecast->order_count;
    bool has_requests = !for_reading;
    for (const js_order_forecast *order = past - forecast->new_count; order < past; order++) {
        has_requests |= !isnan(order->requested);
    }
    for (const js_order_forecast *order = past - forecast->new_count; order < past; order++) {
        js_table_add_text(table, "job", order->name);
        add_moment(&w, "quote", js_is_at_risk(forecast, order) ? NAN : order->due);
        add_chance(&w, "on_time_chance", order->on_time_chance);
        add_moment(&w, "p50", order->p50);
        if (has_requests) {
            add_moment(&w, "requested", order->requested);
            add_chance(&w, "requested_chance", order->requested_chance);
        }
        js_table_end_row(table);
    }
}

void js_tabulate_delays(const js_forecast *forecast, bool for_reading, js_table *table) {
    writer w = {forecast, for_reading, table};
    for (size_t i = 0; i < forecast->delay_count; i++) {
        const js_order_delay *own = &forecast->delays[i];
        const js_order_forecast *order = &forecast->orders[own->order];
        js_table_add_text(table, "job", order->name);
        js_table_add_number(table, "delay", own->delay.mean);
        js_table_add_number(table, "delay_low", own->delay.mean - js_margin(&own->delay));
        js_table_add_number(table, "delay_high", own->delay.mean + js_margin(&own->delay));
        js_table_add_number(table, "more_tardiness", own->tardiness.mean);
        add_chance(&w, "chance_before", own->chance_before);
        add_chance(&w, "chance_after", order->on_time_chance);
        js_table_end_row(table);
    }
}

static int least_likely_first(const void *first, const void *second) {
    const js_order_forecast *a = first;
    const js_order_forecast *b = second;
    return JS_ORDER(a->on_time_chance, b->on_time_chance,
                    JS_ORDER(a->due, b->due, strcmp(a->name, b->name)));
}

void js_tabulate_risks(const js_forecast *forecast, js_table *table) {
    size_t count = forecast->order_count - forecast->new_count;
    js_order_forecast *sorted = js_array(count, sizeof *sorted);
    if (!sorted) {
        table->strings.failed = true;
        return;
    }
    memcpy(sorted, forecast->orders, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, least_likely_first);
    for (size_t i = 0; i < count && js_is_at_risk(forecast, &sorted[i]); i++) {
        add_order(&(writer){forecast, true, table}, &sorted[i]);
        js_table_end_row(table);
    }
    free(sorted);
}

void js_forecast_write_orders(const js_forecast *forecast, js_text *csv) {
    js_table table = {0};
    js_tabulate_orders(forecast, false, &table);
    js_table_write(&table, JS_FORMAT_CSV, "", csv);
    js_table_destroy(&table);
}
