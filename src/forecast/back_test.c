#include "forecast/back_test.h"

#include "base/memory.h"
#include "base/usage.h"
#include "problem/job_file/history_file.h"
#include "problem/scenario/arrivals.h"
#include "problem/scenario/fit.h"

#include <string.h>

enum { FEWEST_JOBS = 40 };

typedef struct {
    size_t known[JS_QUANTILES]; /* whether it was met, since it is within the bookings' time */
    size_t met[JS_QUANTILES];
    js_moments error;
    js_moments thumb_errors[JS_RULE_OF_THUMB_COUNT];
    js_moments bias;
    js_moments remaining;
} tally;

typedef struct {
    const js_source *source;
    const js_instance *history;
    const js_back_test_settings *given;
    js_evaluator_settings running;
    size_t first_tested; /* the jobs before it are learnt from */
    size_t past_dates;   /* the jobs whose releases may be dates end here */
    js_instance earlier;
    js_fit fit;
    js_rules_of_thumb rules;
    js_policy_code code;
    js_interner names;
    tally tallies[JS_ORDER_CLASSES];
    js_pool pool;
} tester;

/* Near its end a history lacks the orders that came next, and shows only those that were quick. */
static bool choose_period(tester *t, js_error *error) {
    const js_instance *history = t->history;
    double *flows = js_pool_array(&t->pool, history->job_count, sizeof *flows, error);
    size_t count = 0;
    for (size_t job = 0; flows && job < history->job_count; job++) {
        flows[count] = history->booked->completions[job] - history->jobs[job].release;
        count += isnan(flows[count]) == 0;
    }
    if (!flows) {
        return false;
    }
    js_sample_sort(flows, count);
    double last = fmin(history->jobs[history->job_count - 1].release, history->booked->end) -
                  js_sample_quantile(flows, count, 0.75);
    while (t->past_dates < history->job_count && history->jobs[t->past_dates].release <= last) {
        t->past_dates++;
    }
    t->first_tested = t->past_dates / 2;
    return t->past_dates >= FEWEST_JOBS ||
           JS_FAIL_INPUT(error,
                         "%s is too short for a back-test: it needs %d orders that came well "
                         "before its last, and has %zu",
                         t->source->name, FEWEST_JOBS, t->past_dates);
}

static bool learn(tester *t, js_error *error) {
    const js_instance *history = t->history;
    size_t count = t->first_tested;
    js_job *jobs = js_pool_array(&t->pool, count + 1, sizeof *jobs, error);
    if (!jobs) {
        return false;
    }
    js_view_early_jobs(&t->earlier, history, count, jobs);
    const char *obstacle = js_history_length(&t->earlier) > 0 ? js_obstacle_to_fit(&t->earlier)
                                                              : "its jobs are released together";
    bool ok =
        (!obstacle || JS_FAIL_INPUT(error, "%s is no history to draw orders from: %s",
                                    t->source->name, obstacle)) &&
        js_fit_history(&t->fit, &t->earlier, basename(t->source->name), error) &&
        js_fit_rules_of_thumb(&t->rules, history, history->jobs[count].release, &t->pool, error);
    for (size_t job = 0; ok && job < history->job_count; job++) {
        const char *name = history->job_names[job];
        ok = js_intern(&t->names, name, strlen(name), &(size_t){0}) || js_out_of_memory(error);
    }
    return ok;
}

static bool has_begun(const js_instance *history, size_t job, double time) {
    bool begun = false;
    for (size_t at = history->jobs[job].first_operation;
         at < history->jobs[job + 1].first_operation; at++) {
        js_booked_operation own = history->booked->operations[at];
        begun |= own.start < time || own.end < time;
    }
    return begun;
}

static void count_forecast(tester *t, tally *sums, size_t job, double time,
                           const double *quantiles) {
    const js_booked *booked = t->history->booked;
    double end = booked->completions[job];
    for (size_t k = 0; k < JS_QUANTILES; k++) {
        bool is_known = quantiles[k] <= booked->end;
        sums->known[k] += is_known;
        sums->met[k] += is_known && end <= quantiles[k] + js_time_tolerance(end);
    }
    if (isnan(end)) {
        return;
    }
    js_moments_add(&sums->error, fabs(end - quantiles[1]));
    js_moments_add(&sums->bias, end - quantiles[1]);
    js_moments_add(&sums->remaining, end - time);
    for (js_rule_of_thumb rule = 0; rule < JS_RULE_OF_THUMB_COUNT; rule++) {
        js_moments_add(&sums->thumb_errors[rule],
                       fabs(end - js_quote_by_thumb(&t->rules, rule, job, time)));
    }
}

static void count_date(tester *t, const js_instance *open, js_futures *futures, double time) {
    static const double shares[JS_QUANTILES] = {0.1, 0.5, 0.9};
    const js_instance *history = t->history;
    for (size_t order = 0; order < open->job_count; order++) {
        const char *name = open->job_names[order];
        size_t job = js_interner_find(&t->names, name, strlen(name));
        double *completions = futures->completions + order * futures->stride;
        if (isnan(*completions) || job == JS_NOT_FOUND || job < t->first_tested ||
            js_is_cancelled(history, job) || history->jobs[job].release > time ||
            history->booked->completions[job] <= time) {
            continue;
        }
        double quantiles[JS_QUANTILES];
        js_sample_sort(completions, futures->count);
        for (size_t k = 0; k < JS_QUANTILES; k++) {
            quantiles[k] =
                js_sample_quantile(completions, futures->count, shares[k]) + history->booked->shift;
        }
        count_forecast(t, &t->tallies[JS_OPEN_ORDERS], job, time, quantiles);
        if (!has_begun(history, job, time)) {
            count_forecast(t, &t->tallies[JS_NEW_ORDERS], job, time, quantiles);
        }
    }
}

static bool test_date(tester *t, js_back_test *test, double time, js_error *error) {
    js_instance *open = js_past_day_read(t->source->name, t->history, time, error);
    if (!open) {
        return JS_FAIL_WITHIN(error, "the shop as it was at %s",
                              js_timeline_format(&t->history->shop->timeline, time).text);
    }
    js_forecast_model model = {open, t->code, .is_announced = false};
    size_t count = t->given->futures > 0 ? t->given->futures : JS_USUAL_FUTURES;
    js_futures futures = {count, .stride = count,
                          .completions =
                              js_allocate(open->job_count * count, sizeof(double), error)};
    js_evaluator_settings running = t->running;
    running.seed = js_hash(running.seed, js_double_bits(time));
    bool ok = futures.completions &&
              js_forecast_model_build(&model, &t->fit.scenario, NULL, error) &&
              js_futures_run(&futures, &model, &running, error);
    if (ok) {
        count_date(t, open, &futures, time);
        test->futures += futures.count;
        test->cut_short += futures.cut_short;
    }
    free(futures.completions);
    js_forecast_model_destroy(&model);
    js_instance_destroy(open);
    return ok;
}

/* The dates go to and fro over the period, so that a time limit leaves them spread out. */
static bool test_dates(tester *t, js_back_test *test, js_error *error) {
    size_t span = t->past_dates - t->first_tested;
    size_t wanted = js_min_size(t->given->dates > 0 ? t->given->dates : JS_USUAL_TEST_DATES, span);
    size_t stride = 1;
    while (stride < wanted) {
        stride *= 2;
    }
    *test = (js_back_test){.wanted_dates = wanted, .first_date = INFINITY};
    for (; stride > 0; stride /= 2) {
        for (size_t number = stride; number <= wanted; number += 2 * stride) {
            double time = t->history->jobs[t->first_tested + number * span / wanted - 1].release;
            if (!test_date(t, test, time, error)) {
                return js_timed_out(&t->running.stop, error) &&
                       (test->dates > 0 ||
                        JS_FAIL_INPUT(error, "the time limit is too short for even one forecast"));
            }
            test->dates++;
            test->first_date = fmin(test->first_date, time);
            test->last_date = fmax(test->last_date, time);
            if (t->given->progress) {
                t->given->progress(t->given->progress_context,
                                   (double)test->dates / (double)wanted);
            }
        }
    }
    return true;
}

static double mean_of(const js_moments *moments) {
    return moments->count > 0 ? moments->mean : NAN;
}

static js_calibration calibration_of(const tally *sums) {
    js_calibration own = {sums->error.count, .error = mean_of(&sums->error),
                          .bias = mean_of(&sums->bias), .remaining = mean_of(&sums->remaining)};
    for (size_t k = 0; k < JS_QUANTILES; k++) {
        own.met[k] = sums->known[k] > 0 ? (double)sums->met[k] / (double)sums->known[k] : NAN;
    }
    for (size_t rule = 0; rule < JS_RULE_OF_THUMB_COUNT; rule++) {
        own.thumb_errors[rule] = mean_of(&sums->thumb_errors[rule]);
    }
    return own;
}

bool js_back_test_run(js_back_test *test, const js_source *history,
                      const js_back_test_settings *settings, js_error *error) {
    if (!js_check_is_booked(history, "a back-test", error)) {
        return false;
    }
    tester t = {history, history->instance, settings, settings->evaluator, .first_tested = 0};
    if (settings->deadline > 0) {
        t.running.stop = js_stop_by(t.running.stop, settings->deadline);
    }
    js_code_cache *cache =
        js_forecast_code(&t.code, settings->policy, t.running.engine, INFINITY, error);
    bool ok = cache && choose_period(&t, error) && learn(&t, error) && test_dates(&t, test, error);
    ok = ok && (t.tallies[JS_OPEN_ORDERS].error.count > 0 ||
                JS_FAIL_INPUT(error,
                              "%s: no order that was open on the dates tested has an end, so there "
                              "is nothing to check",
                              history->name));
    for (size_t i = 0; ok && i < JS_ORDER_CLASSES; i++) {
        test->classes[i] = calibration_of(&t.tallies[i]);
    }
    js_code_cache_destroy(cache);
    js_interner_destroy(&t.names);
    js_fit_destroy(&t.fit);
    js_pool_destroy(&t.pool);
    return ok;
}

void js_tabulate_back_test(const js_back_test *test, js_table *table) {
    static const char *const classes[JS_ORDER_CLASSES] = {"open", "not begun"};
    static const char *const shares[JS_QUANTILES] = {"met_p10", "met_p50", "met_p90"};
    for (size_t i = 0; i < JS_ORDER_CLASSES; i++) {
        const js_calibration *own = &test->classes[i];
        js_table_add_text(table, "orders", classes[i]);
        js_table_add_count(table, "forecasts", own->forecasts);
        for (size_t k = 0; k < JS_QUANTILES; k++) {
            js_table_add_number(table, shares[k], own->met[k]);
        }
        js_table_add_number(table, "remaining", own->remaining);
        js_table_add_number(table, "bias", own->bias);
        js_table_add_number(table, "error", own->error);
        js_table_add_number(table, "error_by_work", own->thumb_errors[JS_BY_WORK_CONTENT]);
        js_table_add_number(table, "error_by_queues", own->thumb_errors[JS_BY_JOBS_IN_QUEUES]);
        js_table_end_row(table);
    }
}
