#include "jitshop/forecast.h"

#include "api/outlook.h"
#include "base/memory.h"
#include "forecast/forecast_tables.h"
#include "notes/forecast_notes.h"
#include "notes/workload_notes.h"
#include "problem/job_file/history_file.h"
#include "report/outlook/outlook_pages.h"

typedef struct {
    jitshop_forecast visible;
    const js_source *source;
    js_outlook_call call;
    js_workload new_orders;
    js_forecast forecast; /* its pool has the visible arrays too */
} whole_forecast;

static bool publish_orders(jitshop_forecast *shown, js_forecast *forecast, js_error *error) {
    jitshop_order_forecast *orders =
        js_pool_array(&forecast->pool, forecast->order_count, sizeof *orders, error);
    jitshop_quote *quotes =
        js_pool_array(&forecast->pool, forecast->new_count, sizeof *quotes, error);
    jitshop_delay *delays =
        js_pool_array(&forecast->pool, forecast->delay_count, sizeof *delays, error);
    if (!orders || !quotes || !delays) {
        return false;
    }
    for (const js_order_forecast *o = forecast->orders;
         o < forecast->orders + forecast->order_count; o++) {
        orders[shown->order_count++] =
            (jitshop_order_forecast){o->name, o->due, o->p10, o->p50, o->p90, o->on_time_chance};
        if (o->is_new) {
            quotes[shown->quote_count++] =
                (jitshop_quote){o->name,           js_is_at_risk(forecast, o) ? NAN : o->due,
                                o->on_time_chance, o->p50,
                                o->requested,      o->requested_chance};
        }
    }
    for (const js_order_delay *d = forecast->delays; d < forecast->delays + forecast->delay_count;
         d++) {
        const js_order_forecast *o = &forecast->orders[d->order];
        delays[shown->delay_count++] =
            (jitshop_delay){o->name,           d->delay.mean,    js_margin(&d->delay),
                            d->tardiness.mean, d->chance_before, o->on_time_chance};
    }
    shown->orders = orders;
    shown->quotes = quotes;
    shown->delays = delays;
    return true;
}

static bool publish_loads(jitshop_forecast *shown, js_forecast *forecast, js_error *error) {
    const js_coming_load *load = &forecast->load;
    jitshop_coming_load *loads = js_pool_array(
        &forecast->pool, load->centres.count * load->period_count, sizeof *loads, error);
    for (size_t centre = 0; loads && centre < load->centres.count; centre++) {
        for (size_t i = 0; i < load->period_count; i++) {
            const double *own = &load->values[js_load_place(load, centre, i, 0)];
            loads[shown->load_count++] = (jitshop_coming_load){
                load->centres.names[centre], load->edges[i],     load->edges[i + 1],
                own[JS_KNOWN_WORK],          own[JS_DRAWN_WORK], own[JS_OPEN_TIME]};
        }
    }
    shown->loads = loads;
    return loads != NULL;
}

static bool read_new_orders(whole_forecast *f, const char *path, js_error *error) {
    js_instance *added = js_new_orders_read(path, f->source->instance, error);
    bool ok = added && js_workload_add_instance(&f->new_orders, path, added, error);
    js_warn_about_files(&f->new_orders, &f->call.warnings);
    return ok;
}

static bool make(whole_forecast *f, const jitshop_forecasting *given, js_error *error) {
    const js_arrival_source *arrivals = given->arrivals ? &given->arrivals->source : NULL;
    js_outlook_call *call = &f->call;
    if (!js_check_count(given->futures, 1, JS_MOST_FUTURES, "futures", error) ||
        !(given->confidence == 0 || js_is_confidence(given->confidence) ||
          JS_FAIL_INPUT(error, "confidence must be from 0.5 to 0.999")) ||
        (given->quote && !read_new_orders(f, given->quote, error)) ||
        !js_outlook_call_choose(call, arrivals ? arrivals->read.sources : NULL, JS_FOR_FORECAST,
                                error)) {
        return false;
    }
    js_forecast_settings settings = {call->running,
                                     call->chosen.policies,
                                     arrivals ? arrivals->scenario : NULL,
                                     given->quote ? f->new_orders.sources->instance : NULL,
                                     given->confidence,
                                     given->futures,
                                     call->deadline};
    if (!js_forecast_create(&f->forecast, f->source->instance, &settings, error)) {
        return false;
    }
    js_note_forecast(&f->forecast, &call->notes, &call->warnings);
    f->visible = (jitshop_forecast){.futures = f->forecast.futures,
                                    .late_orders = f->forecast.late_orders.mean,
                                    .policy = call->chosen.ids[0],
                                    .notes = js_text_string(&call->notes),
                                    .warnings = js_text_string(&call->warnings)};
    return js_outlook_call_check(call, error) && publish_orders(&f->visible, &f->forecast, error) &&
           publish_loads(&f->visible, &f->forecast, error);
}

jitshop_forecast *jitshop_forecast_create(const jitshop_instance *open_orders,
                                          const jitshop_policy *policy,
                                          const jitshop_forecasting *forecasting,
                                          const jitshop_options *options, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    jitshop_forecasting given = forecasting ? *forecasting : (jitshop_forecasting){0};
    whole_forecast *f =
        js_given(open_orders, "instance", &cause) ? js_allocate(1, sizeof *f, &cause) : NULL;
    if (f) {
        f->source = &open_orders->source;
    }
    if (f && !(js_outlook_call_begin(&f->call, policy, given.time, given.stop, options, &cause) &&
               make(f, &given, &cause))) {
        jitshop_forecast_destroy(&f->visible);
        f = NULL;
    }
    return js_publish_result(f, &cause, error);
}

void jitshop_forecast_destroy(jitshop_forecast *forecast) {
    whole_forecast *f = (whole_forecast *)forecast;
    if (f) {
        js_forecast_destroy(&f->forecast);
        js_workload_destroy(&f->new_orders);
        js_outlook_call_destroy(&f->call);
        free(f);
    }
}

char *jitshop_forecast_csv(const jitshop_forecast *forecast, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text csv = {0};
    bool ok = js_given(forecast, "forecast", &cause);
    if (ok) {
        js_forecast_write_orders(&((const whole_forecast *)forecast)->forecast, &csv);
    }
    return js_publish_text(&csv, ok, &cause, error);
}

char *jitshop_forecast_page(const jitshop_forecast *forecast, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text page = {0};
    const whole_forecast *f = (const whole_forecast *)forecast;
    bool ok = js_given(forecast, "forecast", &cause) &&
              js_write_forecast_page(&f->forecast,
                                     &(js_page_remarks){f->source->name, forecast->policy,
                                                        forecast->notes, forecast->warnings},
                                     &page, &cause);
    return js_publish_text(&page, ok, &cause, error);
}
