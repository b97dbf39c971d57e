#include "forecast/rules_of_thumb.h"

#include "base/memory.h"

#include <string.h>

enum { FITTED_DATES = 60, REWEIGHTINGS = 30 };

typedef struct {
    double terms[JS_THUMB_TERMS];
    double remaining;
} observation;

static bool is_open_at(const js_instance *history, size_t job, double time) {
    return history->jobs[job].release <= time && history->booked->completions[job] > time;
}

/* Its first operation that is not over, or else past its last. */
static size_t operation_at(const js_instance *history, size_t job, double time) {
    size_t at = history->jobs[job + 1].first_operation;
    while (at > history->jobs[job].first_operation &&
           !(history->booked->operations[at - 1].end <= time)) {
        at--;
    }
    return at;
}

static uint32_t centre_of(const js_rules_of_thumb *rules, size_t operation) {
    const js_instance *history = rules->history;
    return rules->centres
        .of_machine[history->candidates[history->operations[operation].first_candidate].machine];
}

static void count_queues(js_rules_of_thumb *rules, double time) {
    const js_instance *history = rules->history;
    if (time == rules->time) {
        return;
    }
    rules->time = time;
    memset(rules->queues, 0, rules->centres.count * sizeof *rules->queues);
    for (size_t job = 0; history->jobs[job].release <= time; job++) {
        size_t at = is_open_at(history, job, time) ? operation_at(history, job, time) : SIZE_MAX;
        if (at < history->jobs[job + 1].first_operation) {
            rules->queues[centre_of(rules, at)]++;
        }
    }
}

static observation observe(js_rules_of_thumb *rules, size_t job, double time) {
    const js_instance *history = rules->history;
    observation seen = {{1}, 0};
    count_queues(rules, time);
    for (size_t at = operation_at(history, job, time); at < history->jobs[job + 1].first_operation;
         at++) {
        const js_operation *operation = &history->operations[at];
        double start = history->booked->operations[at].start;
        double work = 0;
        for (size_t i = 0; i < operation->candidate_count; i++) {
            work += history->candidates[operation->first_candidate + i].time;
        }
        work /= operation->candidate_count;
        seen.terms[1] +=
            start <= time ? fmax(work - js_open_time(rules->hours, fmax(start, 0), time), 0) : work;
        seen.terms[2] += !(start <= time);
        seen.terms[3] += start <= time ? 0 : rules->queues[centre_of(rules, at)];
    }
    return seen;
}

static double predict(const double *slopes, const observation *seen) {
    double sum = 0;
    for (size_t k = 0; k < JS_THUMB_TERMS; k++) {
        sum += slopes[k] * seen->terms[k];
    }
    return sum;
}

/* Gauss-Jordan on the normal equations. A term that adds nothing gets no slope. */
static void solve(double rows[JS_THUMB_TERMS][JS_THUMB_TERMS + 1], size_t terms, double *slopes) {
    double least[JS_THUMB_TERMS];
    for (size_t k = 0; k < terms; k++) {
        least[k] = 1e-9 * rows[k][k];
    }
    for (size_t k = 0; k < terms; k++) {
        for (size_t i = 0; rows[k][k] > least[k] && i < terms; i++) {
            double share = i == k ? 0 : rows[i][k] / rows[k][k];
            for (size_t j = 0; j <= JS_THUMB_TERMS; j++) {
                rows[i][j] -= share * rows[k][j];
            }
        }
    }
    for (size_t k = 0; k < terms; k++) {
        slopes[k] = rows[k][k] > least[k] ? rows[k][JS_THUMB_TERMS] / rows[k][k] : 0;
    }
}

/* Least squares, with each observation weighed down by its last error. */
static void fit_line(double *slopes, size_t terms, const observation *all, size_t count) {
    double small = 0;
    for (size_t i = 0; i < count; i++) {
        small += 1e-3 * all[i].remaining / (double)count;
    }
    for (size_t round = 0; small > 0 && round < REWEIGHTINGS; round++) {
        double rows[JS_THUMB_TERMS][JS_THUMB_TERMS + 1] = {0};
        for (const observation *seen = all; seen < all + count; seen++) {
            double off = fabs(seen->remaining - predict(slopes, seen));
            double weight = round == 0 ? 1 : 1 / fmax(off, small);
            for (size_t i = 0; i < terms; i++) {
                for (size_t j = 0; j < terms; j++) {
                    rows[i][j] += weight * seen->terms[i] * seen->terms[j];
                }
                rows[i][JS_THUMB_TERMS] += weight * seen->terms[i] * seen->remaining;
            }
        }
        solve(rows, terms, slopes);
    }
}

static bool find_usual_hours(js_rules_of_thumb *rules, js_pool *pool, js_error *error) {
    const js_instance *history = rules->history;
    double *work = js_pool_array(pool, history->machine_count, sizeof *work, error);
    size_t busiest = 0;
    for (size_t at = 0; work && at < history->operation_count; at++) {
        const js_operation *operation = &history->operations[at];
        for (size_t i = 0; i < operation->candidate_count; i++) {
            js_candidate own = history->candidates[operation->first_candidate + i];
            work[own.machine] += own.time / operation->candidate_count;
            busiest = work[own.machine] > work[busiest] ? own.machine : busiest;
        }
    }
    rules->hours = history->shop->machines[busiest].hours;
    return work != NULL;
}

bool js_fit_rules_of_thumb(js_rules_of_thumb *rules, const js_instance *history, double until,
                           js_pool *pool, js_error *error) {
    *rules = (js_rules_of_thumb){history, .time = NAN};
    rules->queues = js_find_work_centres(&rules->centres, history, pool, error) &&
                            find_usual_hours(rules, pool, error)
                        ? js_pool_array(pool, rules->centres.count, sizeof(double), error)
                        : NULL;
    if (!rules->queues) {
        return false;
    }
    size_t earlier = 0;
    while (history->jobs[earlier].release < until) {
        earlier++;
    }
    observation *all = NULL;
    size_t count = 0;
    size_t capacity = 0;
    bool ok = true;
    for (size_t date = 0; ok && date < FITTED_DATES; date++) {
        double time = history->jobs[earlier * date / FITTED_DATES].release;
        for (size_t job = 0; ok && job < earlier; job++) {
            double end = history->booked->completions[job];
            bool counts = is_open_at(history, job, time) && end <= until;
            ok = !counts || JS_RESERVE(all, capacity, count + 1) || js_out_of_memory(error);
            if (ok && counts) {
                all[count] = observe(rules, job, time);
                all[count++].remaining = js_open_time(rules->hours, time, end);
            }
        }
    }
    fit_line(rules->slopes[JS_BY_WORK_CONTENT], JS_THUMB_TERMS - 1, all, count);
    fit_line(rules->slopes[JS_BY_JOBS_IN_QUEUES], JS_THUMB_TERMS, all, count);
    free(all);
    return ok;
}

double js_quote_by_thumb(js_rules_of_thumb *rules, js_rule_of_thumb rule, size_t job, double time) {
    observation seen = observe(rules, job, time);
    return js_work_end(rules->hours, time, fmax(predict(rules->slopes[rule], &seen), 0));
}
