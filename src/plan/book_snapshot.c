#include "plan/book_snapshot.h"

#include "base/memory.h"

/* By Little's law, as many orders come during a mean flow time as there are in the shop. */
#define HORIZON 1.5

/* A snapshot forgets cancellations that are yet to come, and a plan gives those jobs no work. */
static bool cancel_at_once(js_book_snapshot *s, js_error *error) {
    const js_job_detail *given = s->open.job_details;
    js_job_detail *own = js_pool_array(&s->pool, s->open.job_count, sizeof *own, error);
    for (size_t job = 0; given && own && job < s->open.job_count; job++) {
        own[job] = given[job];
        own[job].cancelled = isfinite(given[job].cancelled) ? 0 : INFINITY;
    }
    s->open.job_details = given ? own : NULL;
    return own != NULL;
}

/* Frozen and pinned work heads the lists. */
static bool fix_keys(js_book_snapshot *s, js_error *error) {
    const js_order_book *book = s->book;
    if (book->frozen_count == 0 && !(book->features & JS_HAS_PINS)) {
        return true;
    }
    double *keys =
        js_pool_array(&s->pool, s->start.snapshot->jobs->operation_count, sizeof *keys, error);
    for (uint32_t at = 0; keys && at < book->instance.operation_count; at++) {
        uint32_t own = js_in_snapshot(s, at);
        double start = book->frozen_starts[at];
        if (isnan(start) && book->instance.constraints) {
            start = book->instance.constraints->operations[at].pinned;
        }
        if (own != JS_NO_OPERATION) {
            keys[own] = start - JS_MAX_TIME;
        }
    }
    s->trials.fixed_keys = keys;
    return keys != NULL;
}

bool js_book_snapshot_take(js_book_snapshot *s, const js_order_book *book, const js_instance *jobs,
                           const js_policy_code *code, const js_scenario *arrivals,
                           js_error *error) {
    *s = (js_book_snapshot){book, *jobs, .model = {&s->open, *code, .is_announced = true}};
    s->open.shop = book->given->shop;
    s->open.features |= book->given->features;
    if (!cancel_at_once(s, error) || !js_forecast_model_build(&s->model, arrivals, NULL, error) ||
        !js_forecast_start_take(&s->start, &s->model, false, error)) {
        return false;
    }
    s->trials = (js_trial_settings){s->start.snapshot, s->model.arrivals, .horizon = HORIZON};
    return fix_keys(s, error);
}

void js_book_snapshot_destroy(js_book_snapshot *s) {
    js_forecast_start_destroy(&s->start);
    js_forecast_model_destroy(&s->model);
    js_pool_destroy(&s->pool);
}

uint32_t js_in_snapshot(const js_book_snapshot *s, size_t operation) {
    uint32_t job = s->book->tasks[operation].job;
    uint32_t own = s->start.jobs[job];
    return own == JS_NO_JOB ? JS_NO_OPERATION
                            : s->start.snapshot->jobs->jobs[own].first_operation +
                                  (uint32_t)operation - s->open.jobs[job].first_operation;
}

void js_entries_to_snapshot(const js_book_snapshot *s, const js_list_entry *books,
                            js_list_entry *own) {
    for (size_t at = 0; at < s->open.operation_count; at++) {
        uint32_t place = js_in_snapshot(s, at);
        if (place != JS_NO_OPERATION) {
            own[place] = books[at];
        }
    }
}

void js_entries_to_book(const js_book_snapshot *s, const js_list_entry *own, js_list_entry *books) {
    const double *fixed = s->trials.fixed_keys;
    for (size_t at = 0; at < s->open.operation_count; at++) {
        uint32_t place = js_in_snapshot(s, at);
        books[at] = place != JS_NO_OPERATION ? own[place] : (js_list_entry){0};
        if (fixed && place != JS_NO_OPERATION && !isnan(fixed[place])) {
            books[at].key = fixed[place];
        }
    }
}

js_policy_code js_list_code(js_list_entry *const *entries) {
    js_policy_code code = {.routing = JS_PULL, .passes_over = true};
    js_list_rules(entries, code.choosers);
    return code;
}
