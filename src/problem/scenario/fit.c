#include "problem/scenario/fit.h"

#include "base/memory.h"
#include "base/sample.h"
#include "base/words.h"
#include "problem/scenario/fit_distribution.h"
#include "problem/scenario/fit_office.h"
#include "problem/scenario/fit_products.h"

#include <math.h>
#include <stdio.h>

enum { JOBS_A_STRETCH = 16, LEAST_STRETCHES = 12 };

#define CLEAR_DEVIATIONS 3.5

typedef struct {
    const js_instance *history;
    js_scenario *scenario;
    double *works;  /* of each job */
    double *sample; /* room for a value of each operation */
    bool all_urgent;
    js_error *error;
} fitter;

static const js_operation *first_of(const js_instance *history, size_t job) {
    return &history->operations[history->jobs[job].first_operation];
}

static double lead_of(const js_instance *history, size_t job) {
    return fmax(first_of(history, job)->due - history->jobs[job].release, 0);
}

static bool is_urgent(const js_instance *history, size_t job) {
    return history->job_details && history->job_details[job].urgent;
}

/* Due dates and weights are fitted to these, and urgent jobs are described relative to them. */
static bool is_usual(const fitter *f, size_t job) {
    return f->all_urgent || !is_urgent(f->history, job);
}

bool js_can_be_fitted(const js_instance *history) {
    return !js_obstacle_to_fit(history);
}

double js_history_length(const js_instance *history) {
    size_t jobs = history->job_count;
    double span = history->jobs[jobs - 1].release - history->jobs[0].release;
    return jobs > 1 ? span * (double)jobs / (double)(jobs - 1) : 0;
}

/* How lead time grows with work, by least squares; infinity if all have the same work. */
static double lead_slope(const fitter *f) {
    double count = 0;
    double mean_work = 0;
    for (size_t job = 0; job < f->history->job_count; job++) {
        count += is_usual(f, job);
        mean_work += is_usual(f, job) ? f->works[job] : 0;
    }
    mean_work /= count;
    double products = 0;
    double squares = 0;
    for (size_t job = 0; job < f->history->job_count; job++) {
        double off = is_usual(f, job) ? f->works[job] - mean_work : 0;
        products += off * lead_of(f->history, job);
        squares += off * off;
    }
    return squares > 1e-12 * count * mean_work * mean_work ? products / squares : INFINITY;
}

/* Lead time = allowance x work + a rest that is drawn. The allowance is held low enough to leave
 * 19 of 20 jobs a rest that is not negative. */
static bool fit_due_dates(const fitter *f) {
    js_scenario *scenario = f->scenario;
    size_t count = 0;
    for (size_t job = 0; job < f->history->job_count; job++) {
        if (is_usual(f, job) && f->works[job] > 0) {
            f->sample[count++] = lead_of(f->history, job) / f->works[job];
        }
    }
    js_sample_sort(f->sample, count);
    double allowance = count > 0 ? fmin(fmax(lead_slope(f), 0), f->sample[count / 20]) : 0;
    scenario->allowance = js_four_digits(fmin(allowance, 1e4));
    count = 0;
    double leads = 0;
    for (size_t job = 0; job < f->history->job_count; job++) {
        double lead = lead_of(f->history, job);
        if (is_usual(f, job)) {
            f->sample[count++] = fmax(lead - scenario->allowance * f->works[job], 0);
            leads += lead;
        }
    }
    bool only_rounding = js_sample_mean(f->sample, count) * (double)count <= 1e-3 * leads;
    return only_rounding ||
           js_fit_empirical(&scenario->lead_time, f->sample, count, &scenario->pool, f->error);
}

static bool fit_weights(const fitter *f) {
    js_scenario *scenario = f->scenario;
    size_t count = 0;
    for (size_t job = 0; job < f->history->job_count; job++) {
        if (is_usual(f, job)) {
            f->sample[count++] = first_of(f->history, job)->weight;
        }
    }
    js_sample_sort(f->sample, count);
    size_t distinct = 1;
    for (size_t i = 1; i < count; i++) {
        distinct += f->sample[i] != f->sample[i - 1];
    }
    js_distribution slices = {.values = f->sample, .value_count = count};
    if (distinct > JS_MAX_WEIGHT_CLASSES &&
        !js_fit_empirical(&slices, f->sample, count, &scenario->pool, f->error)) {
        return false;
    }
    const double *values = slices.values ? slices.values : slices.parameters;
    count = js_max_size(slices.value_count, 1);
    scenario->weight_count = 0;
    for (size_t i = 0, first = 0; i < count; i++) {
        if (i + 1 == count || values[i + 1] != values[i]) {
            scenario->weights[scenario->weight_count++] =
                (js_weight_class){values[i], (double)(i + 1 - first) / (double)count};
            first = i + 1;
        }
    }
    return true;
}

static void fit_urgency(const fitter *f) {
    js_scenario *scenario = f->scenario;
    double count = 0;
    double leads = 0;
    double usual_leads = 0;
    double weights = 0;
    for (size_t job = 0; job < f->history->job_count; job++) {
        if (is_urgent(f->history, job)) {
            count++;
            leads += lead_of(f->history, job);
            usual_leads +=
                scenario->allowance * f->works[job] + js_distribution_mean(&scenario->lead_time);
            weights += first_of(f->history, job)->weight;
        }
    }
    if (count > 0) {
        scenario->urgent = (js_urgency){js_four_digits(count / (double)f->history->job_count),
                                        usual_leads > 0 ? js_four_digits(leads / usual_leads) : 1,
                                        f->all_urgent ? -1 : js_four_digits(weights / count)};
    }
}

static bool fit_cancellations(const fitter *f) {
    const js_instance *history = f->history;
    js_cancellations *fitted = &f->scenario->cancellations;
    size_t count = 0;
    for (size_t job = 0; history->job_details && job < history->job_count; job++) {
        double after = history->job_details[job].cancelled - history->jobs[job].release;
        if (isfinite(after)) {
            f->sample[count++] = fmax(after, 0);
        }
    }
    fitted->share = js_four_digits(fmin((double)count / (double)history->job_count, 0.9));
    return count == 0 ||
           js_fit_empirical(&fitted->after, f->sample, count, &f->scenario->pool, f->error);
}

/* Its mean is that of the totals, which keeps the load. */
static void fit_actual_times(const fitter *f) {
    const js_instance *history = f->history;
    size_t count = 0;
    double planned = 0;
    double actual = 0;
    for (size_t i = 0; history->candidate_details && i < history->operation_count; i++) {
        size_t first = history->operations[i].first_candidate;
        double time = history->candidates[first].time;
        double recorded = history->candidate_details[first].actual;
        if (time > 0 && !isnan(recorded)) {
            f->sample[count++] = recorded / time;
            planned += time;
            actual += recorded;
        }
    }
    if (actual > 0) {
        f->scenario->shop->actual_time_factor = js_fit_scatter(actual / planned, f->sample, count);
    }
}

static void begin_scenario(js_fit *fit, const js_instance *history, const char *name) {
    js_scenario *scenario = &fit->scenario;
    *scenario = js_default_scenario();
    fit->shop = *history->shop;
    scenario->shop = &fit->shop;
    scenario->machines = history->machine_count;
    snprintf(scenario->name, sizeof scenario->name, "%s", name);
    scenario->name[js_utf8_span(scenario->name)] = '\0';
    scenario->finite = true;
    scenario->limits.warmup_jobs = 0;
    scenario->limits.measured_jobs = history->job_count;
}

/* The variance of the arrivals in equal stretches of even time, over their mean. It is 1 for orders
 * that come at random, more for batches, and less for a levelled plan. Returns 1 unless the history
 * clearly differs from that. */
static double dispersion_of_arrivals(const fitter *f, double span) {
    size_t jobs = f->history->job_count;
    size_t stretches = jobs / JOBS_A_STRETCH;
    if (stretches < LEAST_STRETCHES) {
        return 1;
    }
    memset(f->sample, 0, stretches * sizeof *f->sample);
    for (size_t job = 0; job < jobs; job++) {
        double share =
            fmax(js_even_time(&f->scenario->office, f->history->jobs[job].release) / span, 0);
        f->sample[(size_t)fmin(share * (double)stretches, (double)stretches - 1)]++;
    }
    double mean = (double)jobs / (double)stretches;
    double squares = 0;
    for (size_t i = 0; i < stretches; i++) {
        squares += (f->sample[i] - mean) * (f->sample[i] - mean);
    }
    double freedom = (double)stretches - 1;
    double dispersion = squares / freedom / mean;
    return fabs(log(dispersion)) > CLEAR_DEVIATIONS * sqrt(2 / freedom) ? dispersion : 1;
}

static bool fit_arrivals(const fitter *f) {
    js_scenario *scenario = f->scenario;
    size_t last = f->history->job_count - 1;
    if (!js_fit_office(&scenario->office, f->history, &scenario->pool, f->error)) {
        return false;
    }
    double span = js_even_time(&scenario->office, f->history->jobs[last].release);
    double gap = js_four_digits(span / (double)last);
    double dispersion = dispersion_of_arrivals(f, span);
    scenario->arrival_gap =
        dispersion == 1
            ? (js_distribution){.kind = JS_EXPONENTIAL, .parameters = {gap}}
            : (js_distribution){.kind = JS_LOGNORMAL,
                                .parameters = {gap, js_four_digits(gap * sqrt(dispersion))}};
    return true;
}

bool js_fit_history(js_fit *fit, const js_instance *history, const char *name, js_error *error) {
    begin_scenario(fit, history, name);
    js_pool *pool = &fit->scenario.pool;
    js_arrivals arrivals;
    const char *obstacle = js_obstacle_to_fit(history);
    if (obstacle) {
        return JS_FAIL_INPUT(error, "%s; 'train --instance' takes the file as it is", obstacle);
    }
    if (!js_arrivals_of(&arrivals, history, pool, error)) {
        return false;
    }
    history = &arrivals.view;
    if (js_history_length(history) == 0) {
        return JS_FAIL_INPUT(error,
                             "all jobs are released together, so there is no arrival rate to "
                             "fit; 'train --instance' takes the file as it is");
    }
    fitter f = {
        history,        &fit->scenario,
        arrivals.works, js_pool_array(pool, history->operation_count, sizeof(double), error),
        true,           error};
    if (!f.sample) {
        return false;
    }
    double leads = 0;
    double work = 0;
    for (size_t job = 0; job < history->job_count; job++) {

        f.all_urgent = f.all_urgent && is_urgent(history, job);
        leads += lead_of(history, job);
        work += f.works[job];
    }
    fit->mean_allowance = leads / work;
    if (!fit_arrivals(&f) || !js_fit_products(f.scenario, &arrivals, error) || !fit_due_dates(&f) ||
        !fit_weights(&f) || !fit_cancellations(&f)) {
        return false;
    }
    fit_urgency(&f);
    fit_actual_times(&f);
    return true;
}

void js_fit_destroy(js_fit *fit) {
    js_pool_destroy(&fit->scenario.pool);
}
