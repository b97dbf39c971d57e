#include "forecast/quote.h"

#include "base/memory.h"
#include "base/sample.h"
#include "base/usage.h"

enum { MOST_DATES = 40, DATES_A_LEAD = 6, SURE_DATES = 2, MOST_CORRECTIONS = 30 };
enum { MOST_TURNS = 8 };

/* Beyond the open orders' due dates, a few dates with this chance end the search. */
#define SURE 0.99
#define STEP_GROWTH 1.08

/* Dates are counted in ticks, so that they are whole minutes. */
typedef struct {
    double unsafe; /* the latest date that was too early */
    double safe;   /* the date after it, or infinity */
    double tried;
    double soonest; /* its likely completion if it is due at once */
    double step;
    size_t sure_dates; /* in a row */
    bool is_open;
} search;

typedef struct {
    js_quoting *request;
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

/* Unless it `needs_ends`, the futures end at the latest date of the searches that are open. */
static bool try_dates(quoter *q, bool needs_ends, js_error *error) {
    size_t count = q->request->futures;
    js_futures futures = {count, .completions = q->completions};
    for (size_t i = 0; i < q->count; i++) {
        q->request->dues[i] = q->searches[i].tried / q->ticks;
        if (!needs_ends && q->searches[i].is_open) {
            futures.until = fmax(futures.until, q->request->dues[i]);
        }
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

/* Among many dates, noise alone makes some fall a little short. */
static bool is_nearly_safe(const quoter *q, size_t order) {
    double confidence = q->request->confidence;
    double noise = sqrt(confidence * (1 - confidence) / (double)q->request->futures);
    return date_met(q, order, confidence - noise) <= q->searches[order].tried;
}

static bool has_time(const quoter *q) {
    js_quoting *request = q->request;
    request->is_cut_short |=
        request->soft_deadline > 0 && js_seconds() + 3 * q->pass_seconds >= request->soft_deadline;
    return !request->is_cut_short;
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
        q->searches[i].soonest = date_met(q, i, 0.5);
        q->searches[i].tried = date_met(q, i, q->request->confidence);
    }
    return true;
}

static void open_search(quoter *q, size_t order) {
    search *s = &q->searches[order];
    double release = ticks_by(q, q->model->new_orders->jobs[order].release);
    *s = (search){.unsafe = release - 1,
                  .safe = INFINITY,
                  .tried = s->soonest,
                  .soonest = s->soonest,
                  .step = fmax((s->soonest - release) / (double)DATES_A_LEAD, 1),
                  .is_open = !js_is_part(q->model->new_orders, order)};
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
            bool holds = isfinite(s->safe) ? is_nearly_safe(q, i) : is_safe(q, i);
            s->unsafe = holds ? s->unsafe : s->tried;
            s->safe = holds ? fmin(s->safe, s->tried) : INFINITY;
            bool is_sure = holds && date_met(q, i, SURE) <= s->tried;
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
            s->is_open = middle > s->unsafe && middle < s->safe && has_time(q);
            s->tried = isfinite(s->safe) && s->step > 0 ? s->safe : s->tried;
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

/* Moves the dates later until they all hold together. */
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

/* An order's date is searched for while the others keep theirs, or they would all crowd around each
 * date that is tried. Many orders share a few turns. One that time cuts short changes nothing. */
static bool search_in_turns(quoter *q, js_error *error) {
    double *rushed = q->request->rushed;
    for (size_t i = 0; i < q->count; i++) {
        rushed[i] = q->request->dues[i];
    }
    size_t turns = js_min_size(q->count, MOST_TURNS);
    for (size_t turn = 0; turn < turns && has_time(q); turn++) {
        for (size_t i = turn; i < q->count; i += turns) {
            open_search(q, i);
        }
        if (!scan(q, error) || !bisect(q, error)) {
            return false;
        }
        for (size_t i = turn; i < q->count; i += turns) {
            search *s = &q->searches[i];
            *s = (search){.tried =
                              q->request->is_cut_short ? round(rushed[i] * q->ticks) : s->tried};
        }
    }
    return true;
}

bool js_quote(js_quoting *quoting, js_forecast_model *model, const js_evaluator_settings *settings,
              js_error *error) {
    size_t count = model->new_orders->job_count;
    quoter q = {quoting,
                model,
                settings,
                count,
                js_allocate(count, sizeof(search), error),
                js_allocate(count * quoting->futures, sizeof(double), error),
                ticks_a_unit(model->new_orders),
                0};
    bool ok = q.searches && q.completions && begin(&q, error) && correct(&q, error) &&
              search_in_turns(&q, error) && correct(&q, error);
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
