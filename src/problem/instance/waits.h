/* When waits and outside steps end. After an operation comes its wait, and then its outside steps.
 * Simulations, plans and outputs all ask here, so they agree in every bit. */
#ifndef JS_PROBLEM_INSTANCE_WAITS_H
#define JS_PROBLEM_INSTANCE_WAITS_H

#include "problem/instance/instance.h"

#define JS_DAYS_NEED_UNIT "working days need the shop's 'time_unit'"

static inline bool js_takes_time(js_delay delay) {
    return delay.time > 0 || delay.days > 0;
}

static inline js_delay js_delay_sum(js_delay a, js_delay b) {
    return (js_delay){fmin(a.time + b.time, JS_MAX_TIME),
                      fmin(a.days + b.days, (double)JS_MOST_WORKING_DAYS)};
}

static inline js_delay js_wait_of(const js_operation_constraints *own) {
    return (js_delay){own->wait_after, own->wait_days};
}

static inline double js_delay_end(const js_shop *shop, js_delay delay, double time) {
    if (delay.time > 0) {
        time = js_later(js_shop_moment(shop, time + delay.time), time);
    }
    if (delay.days > 0) {
        double end = js_add_working_days(&shop->working_days, &shop->timeline, time, delay.days);
        time = js_later(js_shop_moment(shop, end), time);
    }
    return time;
}

/* When it has to begin, to be over by `end`. */
static inline double js_delay_start(const js_shop *shop, js_delay delay, double end) {
    if (delay.days > 0) {
        end = js_add_working_days(&shop->working_days, &shop->timeline, end, -delay.days);
    }
    return end - delay.time;
}

/* What rules count as work, since they cannot know on which day it will begin. */
static inline double js_mean_delay(const js_shop *shop, js_delay delay) {
    return delay.time + delay.days * shop->working_days.mean_length;
}

/* An operation's lag is its wait and the outside steps after it. */
static inline double js_lag_end(const js_shop *shop, const js_operation_constraints *own,
                                double end) {
    return js_delay_end(shop, own->outside_after, js_delay_end(shop, js_wait_of(own), end));
}

/* When a job is routed to an operation that it is ready for at `ready`, which is after all waits,
 * outside steps and parts. Its transport begins then. */
static inline double js_when_available(const js_operation_constraints *own, double ready) {
    return own->available > ready ? own->available : ready;
}

static inline bool js_is_pinned(const js_operation_constraints *own) {
    return !isnan(own->pinned);
}

static inline double js_mean_lag(const js_shop *shop, const js_operation_constraints *own) {
    return js_mean_delay(shop, js_wait_of(own)) + js_mean_delay(shop, own->outside_after);
}

/* With the outside steps before it. */
static inline double js_mean_delays(const js_shop *shop, const js_operation_constraints *own) {
    return js_mean_lag(shop, own) + js_mean_delay(shop, own->outside_before);
}

/* A mere wait after a job's last operation does not put off its completion. */
static inline bool js_lag_counts(const js_instance *instance, size_t operation) {
    return instance->constraints &&
           (instance->operations[operation].operations_left > 1 ||
            js_takes_time(instance->constraints->operations[operation].outside_after));
}

static inline bool js_is_outside_only(const js_instance *instance, size_t job) {
    return instance->constraints && instance->constraints->jobs[job].is_outside_only;
}

/* When a job is complete whose last operation ends at `end`. */
static inline double js_completion(const js_instance *instance, size_t job, double end) {
    const js_constraints *c = instance->constraints;
    size_t last = instance->jobs[job + 1].first_operation - 1;
    if (js_is_outside_only(instance, job)) {
        return c->jobs[job].ready;
    }
    return c && instance->shop && js_takes_time(c->operations[last].outside_after)
               ? js_lag_end(instance->shop, &c->operations[last], end)
               : end;
}

static inline double js_completion_in(const js_instance *instance, const js_placement *schedule,
                                      size_t job) {
    return js_completion(instance, job, schedule[instance->jobs[job + 1].first_operation - 1].end);
}

#endif
