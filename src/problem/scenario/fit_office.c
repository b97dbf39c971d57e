#include "problem/scenario/fit_office.h"

#include "base/memory.h"
#include "problem/scenario/fit_distribution.h"

enum { MOST_DAYS = 40000, DAY_MINUTES = 1440 };

/* A weekday with a smaller share of the due dates is no working day. */
#define STRAY_SHARE 0.01

typedef struct {
    const js_instance *history;
    js_office *office;
    double first_day;
    size_t day_count; /* from the first release to the last */
} fitter;

static double release_of(const fitter *f, size_t job) {
    return f->history->jobs[job].release;
}

static double due_of(const fitter *f, size_t job) {
    return f->history->operations[f->history->jobs[job].first_operation].due;
}

static size_t weekday_of(double day) {
    return (size_t)(day - (double)JS_WEEKDAYS * floor(day / (double)JS_WEEKDAYS)) % JS_WEEKDAYS;
}

static size_t minute_of(const js_office *office, double time) {
    double share = js_office_clock(office, time) / office->day - js_office_day_of(office, time);
    return (size_t)fmin(fmax(share * (double)DAY_MINUTES + 1e-4, 0), (double)DAY_MINUTES - 1);
}

static bool is_shut(const js_instance *history, double from, double to) {
    for (size_t i = 0; i < history->machine_count; i++) {
        if (js_open_time(history->shop->machines[i].hours, from, to) > 0) {
            return false;
        }
    }
    return true;
}

/* A day on which the shop is shut, and no order comes or is due, though others of its weekday have
 * some. Night shifts reach into a holiday, so only its middle has to be shut. */
static bool fit_days_off(const fitter *f, js_pool *pool, js_error *error) {
    js_office *office = f->office;
    bool *used = js_pool_array(pool, f->day_count, sizeof *used, error);
    office->days_off = js_pool_array(pool, f->day_count, sizeof(double), error);
    if (!used || !office->days_off) {
        return false;
    }
    size_t uses[JS_WEEKDAYS] = {0};
    for (size_t i = 0; i < 2 * f->history->job_count; i++) {
        double day = js_office_day_of(office, i % 2 ? due_of(f, i / 2) : release_of(f, i / 2));
        if (day >= f->first_day && day < f->first_day + (double)f->day_count) {
            uses[weekday_of(day)] += !used[(size_t)(day - f->first_day)];
            used[(size_t)(day - f->first_day)] = true;
        }
    }
    for (size_t i = 1; i < f->day_count; i++) {
        double day = f->first_day + (double)i;
        double start = js_office_time(office, day * office->day);
        if (!used[i] && 2 * uses[weekday_of(day)] > f->day_count / JS_WEEKDAYS &&
            is_shut(f->history, start + office->day / 3, start + office->day * 2 / 3)) {
            office->days_off[office->day_off_count++] = start;
        }
    }
    return true;
}

/* A weekday's rate is its orders a day, and an hour's is its share of all orders. */
static void fit_pattern(const fitter *f) {
    js_office *office = f->office;
    double days[JS_WEEKDAYS] = {0};
    for (size_t i = 0; i < f->day_count; i++) {
        days[weekday_of(f->first_day + (double)i)]++;
    }
    for (size_t i = 0; i < office->day_off_count; i++) {
        days[weekday_of(js_office_day_of(office, office->days_off[i]))]--;
    }
    for (size_t job = 0; job < f->history->job_count; job++) {
        office->day_rates[weekday_of(js_office_day_of(office, release_of(f, job)))]++;
        office->hour_rates[minute_of(office, release_of(f, job)) / 60]++;
    }
    for (size_t i = 0; i < JS_WEEKDAYS; i++) {
        office->day_rates[i] = js_four_digits(office->day_rates[i] / fmax(days[i], 1));
    }
    for (size_t i = 0; i < JS_DAY_HOURS; i++) {
        office->hour_rates[i] =
            js_four_digits(office->hour_rates[i] / (double)f->history->job_count);
    }
    office->has_pattern = true;
}

/* Dates are quoted in days if most are due at a few times of day, or at their release's. */
static void fit_quoting(const fitter *f) {
    js_office *office = f->office;
    size_t jobs = f->history->job_count;
    size_t by_minute[DAY_MINUTES] = {0};
    size_t by_weekday[JS_WEEKDAYS] = {0};
    size_t as_released = 0;
    for (size_t job = 0; job < jobs; job++) {
        size_t minute = minute_of(office, due_of(f, job));
        by_minute[minute]++;
        by_weekday[weekday_of(js_office_day_of(office, due_of(f, job)))]++;
        as_released += minute == minute_of(office, release_of(f, job));
    }
    size_t at_usual_times = 0;
    for (size_t minute = 0; minute < DAY_MINUTES; minute++) {
        at_usual_times += by_minute[minute] > jobs / 10 + 1 ? by_minute[minute] : 0;
    }
    office->leads_from_midnight = 2 * at_usual_times > jobs;
    for (unsigned i = 0; (office->leads_from_midnight || 2 * as_released > jobs) && i < JS_WEEKDAYS;
         i++) {
        office->working_days |= (unsigned)((double)by_weekday[i] > STRAY_SHARE * (double)jobs) << i;
    }
}

bool js_fit_office(js_office *office, const js_instance *history, js_pool *pool, js_error *error) {
    const js_timeline *timeline = &history->shop->timeline;
    js_office plain = {.opens = history->jobs[0].release};
    *office = plain;
    if (timeline->unit == 0 || !(timeline->dated || history->features & JS_HAS_HOURS)) {
        return true;
    }
    if (!js_office_finish_building(office, timeline, pool, error)) {
        return false;
    }
    double first_day = js_office_day_of(office, office->opens);
    double days =
        js_office_day_of(office, history->jobs[history->job_count - 1].release) - first_day + 1;
    if (days < (double)JS_WEEKDAYS || days > (double)MOST_DAYS) {
        *office = plain;
        return true;
    }
    fitter f = {history, office, first_day, (size_t)days};
    if (!fit_days_off(&f, pool, error)) {
        return false;
    }
    fit_pattern(&f);
    fit_quoting(&f);
    return js_office_finish_building(office, timeline, pool, error);
}
