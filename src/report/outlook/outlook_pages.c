#include "report/outlook/outlook_pages.h"

#include "base/memory.h"
#include "report/page/page.h"

#include <string.h>

static void begin_page(js_json_writer *json, const js_page_remarks *remarks,
                       const js_timeline *timeline, double from, double to) {
    js_json_begin_object(json, NULL);
    js_json_hanging(json, 0);
    js_json_write_string(json, "policy", remarks->policy_id);
    js_json_write_string(json, "notes", remarks->notes);
    js_json_write_string(json, "warnings", remarks->warnings);
    js_page_write_calendar(json, timeline, from, to);
}

static bool end_page(js_json_writer *json, const char *title, const js_page_remarks *remarks,
                     const char *script, js_text *page, js_error *error) {
    js_json_end(json);
    bool ok = js_check_pages_are_built_in(error);
    if (ok) {
        js_page_write(js_path_format("%s %s", title, basename(remarks->path)).text, json->text,
                      script, page);
    }
    js_text_destroy(json->text);
    return ok && js_text_check(page, error);
}

static void write_estimate(js_json_writer *json, const char *key, const js_moments *moments) {
    js_json_write_numbers(json, key, (double[]){moments->mean, js_margin(moments)}, 2);
}

static void write_orders(js_json_writer *json, const js_forecast *forecast) {
    js_json_begin_lines(json, "orders", 0);
    for (size_t i = 0; i < forecast->order_count; i++) {
        const js_order_forecast *order = &forecast->orders[i];
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "name", order->name);
        js_json_write_number(json, "due", order->due);
        js_json_write_numbers(json, "range", (double[]){order->p10, order->p50, order->p90}, 3);
        js_json_write_number(json, "chance", order->on_time_chance);
        if (order->is_new) {
            js_json_write_numbers(json, "request",
                                  (double[]){order->requested, order->requested_chance}, 2);
        }
        js_json_end(json);
    }
    js_json_end(json);
    js_json_begin_lines(json, "delays", 0);
    for (size_t i = 0; i < forecast->delay_count; i++) {
        const js_order_delay *own = &forecast->delays[i];
        js_json_begin_object(json, NULL);
        js_json_write_count(json, "order", own->order);
        write_estimate(json, "delay", &own->delay);
        js_json_write_number(json, "chanceBefore", own->chance_before);
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_load(js_json_writer *json, const js_coming_load *load) {
    js_json_write_numbers(json, "edges", load->edges, load->period_count + 1);
    js_json_write_number(json, "periodDays", load->period_days);
    js_json_begin_lines(json, "centres", 0);
    for (size_t centre = 0; centre < load->centres.count; centre++) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "name", load->centres.names[centre]);
        js_json_begin_list(json, "periods");
        for (size_t period = 0; period < load->period_count; period++) {
            js_json_write_numbers(json, NULL, &load->values[js_load_place(load, centre, period, 0)],
                                  JS_LOAD_PARTS);
        }
        js_json_end(json);
        js_json_end(json);
    }
    js_json_end(json);
}

bool js_write_forecast_page(const js_forecast *forecast, const js_page_remarks *remarks,
                            js_text *page, js_error *error) {
    js_text data = {0};
    js_json_writer json = {.text = &data};
    double end = forecast->now;
    for (size_t i = 0; i < forecast->order_count; i++) {
        end = fmax(end, forecast->orders[i].p90);
    }
    begin_page(&json, remarks, &forecast->open->shop->timeline, forecast->now, end);
    js_json_write_count(&json, "futures", forecast->futures);
    js_json_write_number(&json, "confidence", forecast->confidence);
    write_estimate(&json, "lateOrders", &forecast->late_orders);
    write_estimate(&json, "moreLateOrders", &forecast->more_late_orders);
    write_orders(&json, forecast);
    write_load(&json, &forecast->load);
    return end_page(&json, "Forecast for", remarks, js_forecast_script, page, error);
}

static void write_row(js_json_writer *json, const js_what_if_row *row) {
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "name", js_text_string(&row->option.name));
    js_json_write_string(json, "changes", js_text_string(&row->option.changes));
    js_json_begin_object(json, "figures");
    for (size_t k = 0; k < JS_WHAT_IF_FIGURES; k++) {
        const double own[] = {row->values[k].mean, row->changes[k].mean,
                              js_margin(&row->changes[k])};
        js_json_write_numbers(json, js_what_if_figure_name(k), own, JS_COUNT(own));
    }
    js_json_end(json);
    js_json_end(json);
}

bool js_write_what_if_page(const js_what_if *result, const js_page_remarks *remarks, js_text *page,
                           js_error *error) {
    js_text data = {0};
    js_json_writer json = {.text = &data};
    begin_page(&json, remarks, &result->history->shop->timeline, 0, result->period);
    js_json_write_count(&json, "runs", result->runs);
    js_json_write_switch(&json, "replays", result->replays);
    js_json_write_switch(&json, "findsBottlenecks", result->finds_bottlenecks);
    js_json_write_string(&json, "objective", js_objective_name(result->objective));
    js_json_write_string(&json, "meaning", js_objectives[result->objective].meaning);
    js_json_begin_lines(&json, "rows", 0);
    for (size_t row = 0; row < result->row_count; row++) {
        write_row(&json, &result->rows[row]);
    }
    js_json_end(&json);
    return end_page(&json, result->finds_bottlenecks ? "Bottlenecks in" : "Options for", remarks,
                    js_what_if_script, page, error);
}
