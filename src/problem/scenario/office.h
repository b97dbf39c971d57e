/* When orders come in and when they are due, on the calendar of a shop's office. */
#ifndef JS_PROBLEM_SCENARIO_OFFICE_H
#define JS_PROBLEM_SCENARIO_OFFICE_H

#include "base/pool.h"
#include "base/timeline.h"
#include "problem/shop/hours.h"

enum { JS_WEEKDAYS = 7, JS_DAY_HOURS = 24 };

/* {0} is an office that never closes. Weeks start on Monday. */
typedef struct {
    double opens; /* no order comes before this time */
    bool has_pattern;
    double day_rates[JS_WEEKDAYS]; /* an hour's arrivals are in proportion to the product of these
                                      two */
    double hour_rates[JS_DAY_HOURS];
    unsigned working_days; /* a bit for each weekday that counts towards a lead time; 0 for all */
    bool leads_from_midnight; /* of the day of release */
    double *days_off;         /* a time in each, in order: no order comes, and no lead time runs */
    size_t day_off_count;

    /* The rest is js_office_finish_building's. Its spans are on a clock that starts on a Monday. */
    double day;
    double phase; /* that clock at time 0 */
    js_timeline timeline;
    js_hours working; /* the days that count */
    double even_by_hour[JS_WEEKDAYS * JS_DAY_HOURS + 1];
} js_office;

/* The timeline must have a unit, and a pattern must have a day and an hour above 0. */
bool js_office_finish_building(js_office *office, const js_timeline *timeline, js_pool *pool,
                               js_error *error);

/* A time on that clock, and back. */
double js_office_clock(const js_office *office, double time);
double js_office_time(const js_office *office, double clock);

/* The day that a time is in, counted from the Monday of time 0's week. */
double js_office_day_of(const js_office *office, double time);

/* Even time runs fast when orders come fast, so that on it they come at one rate. It stands still
 * on days off, and a full week of it is a week. This is how much passes from `opens` to `time`. */
double js_even_time(const js_office *office, double time);

/* The other way, for times that do not decrease. Starts as {office}. */
typedef struct {
    const js_office *office;
    size_t days_off_passed;
    double skipped; /* the even time that those would have had */
    double latest;
} js_arrival_clock;

double js_arrival_time(js_arrival_clock *clock, double even_time);

/* These two are each other's inverse. No due date is before its release. */
double js_office_lead(const js_office *office, double release, double due);
double js_office_due(const js_office *office, double release, double lead);

#endif
