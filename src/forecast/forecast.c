#include "forecast/forecast.h"

#include "base/memory.h"
#include "base/student.h"
#include "base/usage.h"
#include "forecast/quote.h"

#include <string.h>

enum {
    MOST_COMPLETIONS = 200000000, /* orders times futures */
    QUOTING_PASSES = 25,          /* about so many times the work of a plain forecast */
    USUAL_MISSES = 10,            /* futures in which a quoted order is late */
};

#define FALSE_ALARM_CHANCE 0.05 /* that any order is listed as delayed by noise alone */

typedef struct {
    js_forecast *forecast;
    const js_forecast_settings *given;
    js_evaluator_settings running;
    js_forecast_model model;
    size_t stride;
    double *before; /* completions, without the new orders and with them */
    double *after;
    double *dues; /* these three for each new order */
    double *rushed;
    double *requested_chances;
    js_pool scratch;
} forecaster;

static double due_date_of(const js_instance *jobs, size_t job) {
    if (jobs->lacks_due && jobs->lacks_due[job]) {
        return INFINITY;
    }
    return js_operation_as_counted(jobs, job, &jobs->operations[jobs->jobs[job].first_operation])
        .due;
}

js_code_cache *js_forecast_code(js_policy_code *code, const js_policy *policy, js_engine engine,
                                double operations, js_error *error) {
    js_code_cache *cache = js_code_cache_create(engine, 1, SIZE_MAX, error);
    if (cache && !js_code_cache_load(cache, policy, 1, operations, code, error)) {
        js_code_cache_destroy(cache);
        return NULL;
    }
    return cache;
}

static bool choose_futures(js_forecast *forecast, const js_forecast_settings *given, size_t orders,
                           js_error *error) {
    double confidence = given->confidence > 0 ? given->confidence : JS_USUAL_CONFIDENCE;
    size_t needed = given->new_orders ? js_futures_for(confidence) : 0;
    size_t futures =
        given->futures > 0 ? given->futures : js_max_size(JS_USUAL_FUTURES, USUAL_MISSES * needed);
    forecast->confidence = confidence;
    forecast->futures = forecast->wanted_futures = futures;
    if (futures < needed) {
        return JS_FAIL_INPUT(error, "a quote with a confidence of %g %% needs %zu futures or more",
                             100 * confidence, needed);
    }
    return (double)futures * (double)orders <= (double)MOST_COMPLETIONS ||
           JS_FAIL_INPUT(error, "%zu orders may have %zu futures at most", orders,
                         MOST_COMPLETIONS / orders);
}

/* One future shows how long the open orders will take. A few stragglers do not count. */
static bool begin_load(forecaster *f, js_error *error) {
    js_forecast *forecast = f->forecast;
    js_futures one = {1, .completions = f->before, .stride = 1};
    if (!js_futures_run(&one, &f->model, &f->running, error)) {
        return false;
    }
    size_t count = 0;
    for (size_t order = 0; order < js_order_count(&f->model); order++) {
        f->before[count] = f->before[order];
        count += isfinite(f->before[order]) != 0;
    }
    js_sample_sort(f->before, count);
    double end = count > 0 ? js_sample_quantile(f->before, count, 0.95) : forecast->now;
    return js_coming_load_begin(&forecast->load, forecast->open, forecast->now, end,
                                &forecast->pool, error);
}

static bool run_open_orders(forecaster *f, js_error *error) {
    js_forecast *forecast = f->forecast;
    bool quotes = f->given->new_orders != NULL;
    double now = js_seconds();
    double share = quotes ? 1.0 / (double)QUOTING_PASSES : 0.95;
    js_futures futures = {
        forecast->futures,
        .soft_deadline = f->given->deadline > 0 ? now + share * (f->given->deadline - now) : 0,
        .least = js_max_size(JS_FEWEST_FUTURES, quotes ? js_futures_for(forecast->confidence) : 0),
        .completions = f->before,
        .stride = f->stride,
        .load = quotes ? NULL : &forecast->load};
    bool ok = js_futures_run(&futures, &f->model, &f->running, error);
    forecast->futures = futures.count;
    forecast->cut_short = futures.cut_short;
    return ok;
}

static double requested_date(const js_instance *read, size_t job) {
    return js_is_part(read, job) || isinf(due_date_of(read, job)) ? NAN : due_date_of(read, job);
}

static bool try_requested_dates(forecaster *f, js_error *error) {
    const js_instance *read = f->given->new_orders;
    double *dates = js_pool_array(&f->scratch, read->job_count, sizeof *dates, error);
    bool has_any = false;
    for (size_t job = 0; dates && job < read->job_count; job++) {
        double own = requested_date(read, job);
        has_any |= !isnan(own);
        dates[job] = isnan(own) ? f->dues[job] : own;
    }
    return dates && (!has_any || js_try_due_dates(dates, f->forecast->futures, f->requested_chances,
                                                  &f->model, &f->running, error));
}

static bool run_new_orders(forecaster *f, js_error *error) {
    js_forecast *forecast = f->forecast;
    size_t count = f->given->new_orders->job_count;
    f->after =
        js_pool_array(&f->scratch, js_order_count(&f->model) * f->stride, sizeof(double), error);
    f->dues = js_pool_array(&f->scratch, count, sizeof(double), error);
    f->rushed = js_pool_array(&f->scratch, count, sizeof(double), error);
    f->requested_chances = js_pool_array(&f->scratch, count, sizeof(double), error);
    double now = js_seconds();
    js_quoting quoting = {forecast->confidence,
                          forecast->futures,
                          f->given->deadline > 0 ? now + 0.9 * (f->given->deadline - now) : 0,
                          f->dues,
                          f->rushed,
                          false};
    js_futures futures = {forecast->futures, true, .completions = f->after, .stride = f->stride,
                          .load = &forecast->load};
    bool ok = f->after && f->dues && f->rushed && f->requested_chances &&
              js_quote(&quoting, &f->model, &f->running, error) && try_requested_dates(f, error) &&
              js_set_new_due_dates(&f->model, f->dues, error) &&
              js_futures_run(&futures, &f->model, &f->running, error);
    forecast->cut_short = futures.cut_short;
    forecast->has_rough_quotes = quoting.is_cut_short;
    return ok;
}

static double share_by(const double *completions, size_t count, double due) {
    size_t met = 0;
    for (size_t i = 0; i < count; i++) {
        met += completions[i] <= due;
    }
    return (double)met / (double)count;
}

/* It sorts the completions. */
static js_order_forecast *add_order(js_forecast *forecast, const char *name, double due,
                                    double *completions) {
    size_t count = forecast->futures;
    js_order_forecast *order = &forecast->orders[forecast->order_count++];
    js_sample_sort(completions, count);
    *order = (js_order_forecast){name,
                                 due,
                                 js_sample_quantile(completions, count, 0.1),
                                 js_sample_quantile(completions, count, 0.5),
                                 js_sample_quantile(completions, count, 0.9),
                                 share_by(completions, count, due),
                                 .requested = NAN,
                                 .requested_chance = NAN};
    return order;
}

/* Any change stirs the whole schedule, so each order is tested at a level that allows for their
 * number. */
static bool is_beyond_chance(const js_moments *delay, size_t orders) {
    double error = js_standard_error(delay);
    return delay->mean > 0 &&
           (error == 0 || js_student_two_sided(delay->mean / error, delay->count - 1) / 2 <
                              FALSE_ALARM_CHANCE / (double)orders);
}

/* Sums for each future. */
typedef struct {
    double late;
    double more_late;
    double more_tardiness;
} totals;

static void note_delay(forecaster *f, size_t job, double due, totals *sums) {
    js_forecast *forecast = f->forecast;
    const double *before = f->before + job * f->stride;
    const double *after = f->after + job * f->stride;
    js_order_delay own = {forecast->order_count,
                          .chance_before = share_by(before, forecast->futures, due)};
    for (size_t i = 0; i < forecast->futures; i++) {
        double more = fmax(after[i] - due, 0) - fmax(before[i] - due, 0);
        js_moments_add(&own.delay, after[i] - before[i]);
        js_moments_add(&own.tardiness, more);
        sums[i].more_late += (after[i] > due) - (before[i] > due);
        sums[i].more_tardiness += more;
    }
    if (is_beyond_chance(&own.delay, forecast->open->job_count)) {
        forecast->delays[forecast->delay_count++] = own;
    }
}

static int worst_first(const void *first, const void *second) {
    const js_order_delay *a = first;
    const js_order_delay *b = second;
    return JS_ORDER(b->tardiness.mean, a->tardiness.mean,
                    JS_ORDER(b->delay.mean, a->delay.mean, JS_ORDER(a->order, b->order, 0)));
}

static void add_open_orders(forecaster *f, totals *sums) {
    js_forecast *forecast = f->forecast;
    const js_instance *open = forecast->open;
    for (size_t job = 0; job < open->job_count; job++) {
        double due = due_date_of(open, job);
        double *completions = (f->after ? f->after : f->before) + job * f->stride;
        if (js_is_cancelled(open, job)) {
            continue;
        }
        if (f->after) {
            note_delay(f, job, due, sums);
        }
        for (size_t i = 0; i < forecast->futures; i++) {
            sums[i].late += completions[i] > due;
        }
        add_order(forecast, open->job_names[job], due, completions);
    }
    for (size_t i = 0; i < forecast->futures; i++) {
        js_moments_add(&forecast->late_orders, sums[i].late);
        js_moments_add(&forecast->more_late_orders, sums[i].more_late);
        js_moments_add(&forecast->more_tardiness, sums[i].more_tardiness);
    }
    qsort(forecast->delays, forecast->delay_count, sizeof *forecast->delays, worst_first);
}

static void add_new_orders(forecaster *f) {
    const js_instance *read = f->given->new_orders;
    for (size_t job = 0; read && job < read->job_count; job++) {
        if (js_is_part(read, job)) {
            continue;
        }
        js_order_forecast *order =
            add_order(f->forecast, read->job_names[job], f->dues[job],
                      f->after + (f->forecast->open->job_count + job) * f->stride);
        order->is_new = true;
        order->rushed = f->rushed[job];
        order->requested = requested_date(read, job);
        order->requested_chance = isnan(order->requested) ? NAN : f->requested_chances[job];
        f->forecast->new_count++;
    }
}

static bool run(forecaster *f, js_error *error) {
    js_forecast *forecast = f->forecast;
    size_t orders = js_order_count(&f->model);
    f->stride = forecast->futures;
    f->before = js_pool_array(&f->scratch, orders * f->stride, sizeof(double), error);
    totals *sums = js_pool_array(&f->scratch, f->stride, sizeof *sums, error);
    forecast->orders = js_pool_array(&forecast->pool, orders, sizeof *forecast->orders, error);
    forecast->delays = js_pool_array(&forecast->pool, orders, sizeof *forecast->delays, error);
    forecast->now = f->model.now;
    forecast->has_arrivals = f->model.arrivals != NULL;
    forecast->has_actual_times = js_distribution_given(&f->model.shop.actual_time_factor);
    if (!f->before || !sums || !forecast->orders || !forecast->delays || !begin_load(f, error) ||
        !run_open_orders(f, error) || (f->given->new_orders && !run_new_orders(f, error))) {
        return false;
    }
    add_open_orders(f, sums);
    add_new_orders(f);
    return true;
}

static bool check_names_are_new(const js_instance *open, const js_instance *added,
                                js_error *error) {
    js_interner names = {0};
    bool ok = true;
    for (size_t job = 0; ok && added && job < added->job_count; job++) {
        const char *name = added->job_names[job];
        ok = js_intern(&names, name, strlen(name), &(size_t){0}) || js_out_of_memory(error);
    }
    for (size_t job = 0; ok && added && job < open->job_count; job++) {
        const char *name = open->job_names[job];
        ok = js_interner_find(&names, name, strlen(name)) == JS_NOT_FOUND ||
             JS_FAIL_INPUT(error,
                           "'%.64s' is both an open order and a new one; take it out of "
                           "one file",
                           name);
    }
    js_interner_destroy(&names);
    return ok;
}

bool js_forecast_create(js_forecast *forecast, const js_instance *open,
                        const js_forecast_settings *settings, js_error *error) {
    *forecast = (js_forecast){.open = open};
    forecaster f = {forecast, settings, settings->evaluator,
                    .model = {.open = open, .is_announced = true}};
    if (settings->deadline > 0) {
        f.running.stop = js_stop_by(f.running.stop, settings->deadline + JS_GRACE_SECONDS);
    }
    size_t orders = open->job_count + (settings->new_orders ? settings->new_orders->job_count : 0);
    if (!choose_futures(forecast, settings, orders, error) ||
        !check_names_are_new(open, settings->new_orders, error)) {
        return false;
    }
    double runs = (double)forecast->futures * (settings->new_orders ? QUOTING_PASSES : 2);
    js_code_cache *cache = js_forecast_code(&f.model.code, settings->policy, f.running.engine,
                                            runs * (double)open->operation_count, error);
    bool ok = cache &&
              js_forecast_model_build(&f.model, settings->arrivals, settings->new_orders, error) &&
              run(&f, error);
    if (!ok && js_timed_out(&f.running.stop, error)) {
        js_error_set(error, JS_ERROR_INPUT,
                     "the time limit is too short for even a rough forecast of these orders");
    }
    js_forecast_model_destroy(&f.model);
    js_code_cache_destroy(cache);
    js_pool_destroy(&f.scratch);
    return ok;
}

void js_forecast_destroy(js_forecast *forecast) {
    js_pool_destroy(&forecast->pool);
}
