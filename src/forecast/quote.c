#include "forecast/quote.h"

#include "base/memory.h"
#include "base/sample.h"
#include "base/usage.h"

enum { MOST_DATES = 40, DATES_A_LEAD = 6, SURE_DATES = 2, MOST_CORRECTIONS = 30 };

/* Beyond the open orders' due dates, a few dates with this chance end the search. */
#define SURE 0.99
#define STEP_GROWTH 1.08

/* Dates are counted in ticks, so that they are whole minutes. */
typedef struct {
    double unsafe; /* the latest date that was too early */
    double safe;   /* the date after it, or infinity */
    double tried;
    double step;
    size_t sure_dates; /* in a row */
    bool is_open;
} search;

typedef struct {
    const js_quoting *request;
    js_forecast_model *model;
    const js_evaluator_settings *settings;
    size_t count;
    search *searches;
    double *completions; /* each order's are sorted */
    double ticks;        /* in a unit of time */
    double pass_seconds;
} quoter;

size_t js_futures_for(double confidence) {
    return (size_t)ceil(confidence / (1 - confidence) - 1e-9);
}

/* A minute, unless the operations are too short for that or have no unit. */
static double ticks_a_unit(const js_instance *orders) {
    double unit = orders->shop->timeline.unit;
    double work = INFINITY;
    for (size_t job = 0; job < orders->job_count; job++) {
        work = js_job_work(orders, job) > 0 ? fmin(work, js_job_work(orders, job)) : work;
    }
    if (unit > 0) {
        return work * unit < 600 ? unit : unit / 60;
    }
    return isfinite(work) ? fmax(pow(10, 2 - floor(log10(work))), 1) : 1;
}

static double ticks_by(const quoter *q, double time) {
    double ticks = round(time * q->ticks);
    return ticks / q->ticks < time ? ticks + 1 : ticks;
}

static bool run(js_forecast_model *model, const double *dues, js_futures futures,
                const js_evaluator_settings *settings, js_error *error) {
    futures.with_new_orders = true;
    futures.first_order = model->open->job_count;
    futures.stride = futures.count;
    return js_set_new_due_dates(model, dues, error) &&
           js_futures_run(&futures, model, settings, error);
}

/* Unless it `needs_ends`, an order that misses the latest date has no completion. */
static bool try_dates(quoter *q, bool needs_ends, js_error *error) {
    size_t count = q->request->futures;
    js_futures futures = {count, .completions = q->completions};
    for (size_t i = 0; i < q->count; i++) {
        q->request->dues[i] = q->searches[i].tried / q->ticks;
        futures.until = needs_ends ? 0 : fmax(futures.until, q->request->dues[i]);
    }
    double began = js_seconds();
    bool ok = run(q->model, q->request->dues, futures, q->settings, error);
    for (size_t i = 0; ok && i < q->count; i++) {
        js_sample_sort(q->completions + i * count, count);
    }
    q->pass_seconds = js_seconds() - began;
    return ok;
}

/* The date that one more future meets with at least this chance, in ticks. */
static double date_met(const quoter *q, size_t order, double chance) {
    size_t count = q->request->futures;
    double rank = fmin(fmax(ceil(chance * (double)(count + 1) - 1e-9), 1), (double)count);
    return ticks_by(q, q->completions[order * count + (size_t)rank - 1]);
}

static bool is_safe(const quoter *q, size_t order) {
    return date_met(q, order, q->request->confidence) <= q->searches[order].tried;
}

static bool has_time(const quoter *q) {
    return q->request->soft_deadline == 0 ||
           js_seconds() + 3 * q->pass_seconds < q->request->soft_deadline;
}

static bool is_any_open(const quoter *q) {
    bool found = false;
    for (size_t i = 0; i < q->count; i++) {
        found |= q->searches[i].is_open;
    }
    return found;
}

/* How soon each could be done if it were due at once gives the scale of its dates. */
static bool begin(quoter *q, js_error *error) {
    const js_instance *orders = q->model->new_orders;
    for (size_t i = 0; i < q->count; i++) {
        q->searches[i].tried = ticks_by(q, orders->jobs[i].release);
    }
    if (!try_dates(q, true, error)) {
        return false;
    }
    for (size_t i = 0; i < q->count; i++) {
        search *s = &q->searches[i];
        double middle = date_met(q, i, 0.5);
        *s = (search){s->tried - 1,
                      INFINITY,
                      middle,
                      fmax((middle - s->tried) / (double)DATES_A_LEAD, 1),
                      0,
                      !js_is_part(orders, i)};
    }
    return true;
}

static double last_due_date(const js_instance *open) {
    double last = 0;
    for (size_t job = 0; job < open->job_count; job++) {
        double due = open->operations[open->jobs[job].first_operation].due;
        last = isfinite(due) ? fmax(last, due) : last;
    }
    return last;
}

/* A later date gives an order less priority, so its chance can fall again. The scan goes on past
 * the first safe date, and starts anew after any that is not. */
static bool scan(quoter *q, js_error *error) {
    double last_due = ticks_by(q, last_due_date(q->model->open));
    for (size_t dates = 0; dates < MOST_DATES && is_any_open(q) && has_time(q); dates++) {
        if (!try_dates(q, false, error)) {
            return false;
        }
        for (size_t i = 0; i < q->count; i++) {
            search *s = &q->searches[i];
            if (!s->is_open) {
                continue;
            }
            s->unsafe = is_safe(q, i) ? s->unsafe : s->tried;
            s->safe = is_safe(q, i) ? fmin(s->safe, s->tried) : INFINITY;
            bool is_sure = is_safe(q, i) && date_met(q, i, SURE) <= s->tried;
            s->sure_dates = is_sure ? s->sure_dates + 1 : 0;
            s->is_open = s->sure_dates <= SURE_DATES || s->tried <= last_due;
            s->tried = s->is_open ? ceil(s->tried + s->step) : s->safe;
            s->step *= STEP_GROWTH;
        }
    }
    return true;
}

static bool bisect(quoter *q, js_error *error) {
    for (;;) {
        for (search *s = q->searches; s < q->searches + q->count; s++) {
            double middle = floor((s->unsafe + s->safe) / 2);
            s->is_open = has_time(q) && middle > s->unsafe && middle < s->safe;
            s->tried = isfinite(s->safe) ? s->safe : s->tried;
            s->tried = s->is_open ? middle : s->tried;
        }
        if (!is_any_open(q)) {
            return true;
        }
        if (!try_dates(q, false, error)) {
            return false;
        }
        for (size_t i = 0; i < q->count; i++) {
            search *s = &q->searches[i];
            if (s->is_open) {
                *(is_safe(q, i) ? &s->safe : &s->unsafe) = s->tried;
            }
        }
    }
}

/* Each date was found while the other orders had other dates, so all are tried together. */
static bool correct(quoter *q, js_error *error) {
    for (size_t round = 1;; round++) {
        if (!try_dates(q, true, error)) {
            return false;
        }
        bool holds = true;
        for (size_t i = 0; i < q->count; i++) {
            holds &= js_is_part(q->model->new_orders, i) || is_safe(q, i);
        }
        if (holds || round == MOST_CORRECTIONS || !has_time(q)) {
            return true;
        }
        for (size_t i = 0; i < q->count; i++) {
            q->searches[i].tried =
                fmax(q->searches[i].tried, date_met(q, i, q->request->confidence));
        }
    }
}

bool js_quote(const js_quoting *quoting, js_forecast_model *model,
              const js_evaluator_settings *settings, js_error *error) {
    size_t count = model->new_orders->job_count;
    quoter q = {quoting,
                model,
                settings,
                count,
                js_allocate(count, sizeof(search), error),
                js_allocate(count * quoting->futures, sizeof(double), error),
                ticks_a_unit(model->new_orders),
                0};
    bool ok = q.searches && q.completions && begin(&q, error) && scan(&q, error) &&
              bisect(&q, error) && correct(&q, error);
    free(q.searches);
    free(q.completions);
    return ok;
}

bool js_try_due_dates(const double *dues, size_t futures, double *chances, js_forecast_model *model,
                      const js_evaluator_settings *settings, js_error *error) {
    size_t count = model->new_orders->job_count;
    js_futures request = {futures,
                          .completions = js_allocate(count * futures, sizeof(double), error)};
    bool ok = request.completions && run(model, dues, request, settings, error);
    for (size_t i = 0; ok && i < count; i++) {
        size_t met = 0;
        for (size_t k = 0; k < futures; k++) {
            met += request.completions[i * futures + k] <= dues[i];
        }
        chances[i] = (double)met / (double)futures;
    }
    free(request.completions);
    return ok;
}
