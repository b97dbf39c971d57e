#include "plan/latest_starts.h"

#include "base/memory.h"
#include "plan/runner.h"
#include "problem/instance/copy_jobs.h"

#include <string.h>

/* By so much may holding all orders back raise the mean tardiness of the replays. */
#define TOLERATED_RISE 0.05

typedef struct {
    js_search *search;
    const js_order_book *book;
    const js_placement *schedule;
    double *starts;    /* the latest, for each operation */
    js_instance held;  /* the book's, with the orders held back */
    js_instance *copy; /* lends it constraints, if the book has none */
    js_constraints constraints;
    js_pool pool;
} holding;

static double due_of(const js_instance *instance, size_t job) {
    const js_operation *first = &instance->operations[instance->jobs[job].first_operation];
    return js_operation_as_counted(instance, job, first).due;
}

static double before_delay(const js_order_book *book, js_delay delay, double end) {
    return isfinite(end) ? js_delay_start(&book->shop, delay, end) : end;
}

/* For its order and for what waits for it. */
static double latest_end(const holding *h, uint32_t at) {
    const js_order_book *book = h->book;
    const js_constraints *c = book->instance.constraints;
    js_operation_constraints own = c ? c->operations[at] : (js_operation_constraints){0};
    double ready = INFINITY;
    JS_EACH_SUCCESSOR(after, book, at) {
        double start = h->starts[*after];
        if (!book->tasks[at].is_last) {
            start -= js_shop_transport(&book->shop, h->schedule[at].machine,
                                       h->schedule[*after].machine);
        }
        ready = fmin(ready,
                     c ? before_delay(book, c->operations[*after].outside_before, start) : start);
    }
    double due = book->tasks[at].is_last ? due_of(&book->instance, book->tasks[at].job) : INFINITY;
    if (js_takes_time(own.outside_after)) {
        ready = fmin(ready, due);
    }
    return fmin(due,
                before_delay(book, js_wait_of(&own), before_delay(book, own.outside_after, ready)));
}

/* Each machine keeps its order. Operators, batches and listed breakdowns are left to the check. */
static void go_backwards(holding *h, double *next_starts) {
    const js_order_book *book = h->book;
    for (size_t machine = 0; machine < book->instance.machine_count; machine++) {
        next_starts[machine] = INFINITY;
    }
    for (size_t place = book->step_count; place-- > 0;) {
        js_plan_step step = h->search->best[place];
        const js_placement *planned = &h->schedule[step.operation];
        const js_constraints *c = book->instance.constraints;
        const js_hours *hours = book->shop.machines[step.machine].hours;
        double end = fmin(latest_end(h, step.operation), next_starts[step.machine]);
        double start = planned->start;
        if (end > planned->end && end < JS_MAX_TIME && !js_is_fixed(book, step.operation) &&
            !(c && js_is_pinned(&c->operations[step.operation]))) {
            double slack = js_open_time(hours, planned->end, end);
            start = fmax(js_last_moment_with(hours, js_open_by(hours, start) + slack), start);
        }
        h->starts[step.operation] = start;
        next_starts[step.machine] = step.joins_batch ? fmin(end, next_starts[step.machine]) : start;
    }
}

static bool lend_constraints(holding *h, js_error *error) {
    const js_instance *given = h->book->given;
    js_job_moves moves = {.from = given};
    js_instance_capacity capacity = {.machines = given->machine_count};
    bool ok = true;
    for (uint32_t job = 0; ok && job < given->job_count; job++) {
        ok = js_job_moves_add(&moves, job, error);
    }
    js_job_moves_measure(&moves, &capacity);
    ok = ok && (h->copy = js_instance_create_detailed(capacity, &h->book->shop, true, error)) &&
         js_instance_copy_jobs(h->copy, &moves, NULL, error);
    free(moves.items);
    if (ok && !h->held.job_details) {
        h->held = *h->copy;
        h->held.operations = h->book->instance.operations;
        h->held.limits = given->limits;
    }
    h->held.constraints = ok ? h->copy->constraints : NULL;
    return ok;
}

static bool prepare(holding *h, js_error *error) {
    const js_instance *own = &h->book->instance;
    js_job_constraints *jobs = js_pool_array(&h->pool, own->job_count, sizeof *jobs, error);
    double *next_starts = js_pool_array(&h->pool, own->machine_count, sizeof(double), error);
    h->starts = js_pool_array(&h->pool, own->operation_count, sizeof(double), error);
    h->held = *own;
    if (!jobs || !next_starts || !h->starts || (!own->constraints && !lend_constraints(h, error))) {
        return false;
    }
    h->constraints = *h->held.constraints;
    h->constraints.jobs = memcpy(jobs, h->constraints.jobs, own->job_count * sizeof *jobs);
    h->held.constraints = &h->constraints;
    h->held.features |= JS_HAS_WAITS;
    go_backwards(h, next_starts);
    return true;
}

/* Gives each order this share of its slack, in its first machine's open time. False if none has
 * any.
 */
static bool hold_back(holding *h, double share, double *starts) {
    const js_order_book *book = h->book;
    bool has_slack = false;
    for (size_t job = 0; job < book->instance.job_count; job++) {
        uint32_t at = book->instance.jobs[job].first_operation;
        const js_task *task = &book->tasks[at];
        starts[job] = NAN;
        if (task->is_started || task->is_cancelled ||
            (book->given->constraints && book->given->constraints->jobs[job].place > 0)) {
            continue;
        }
        const js_hours *hours = book->shop.machines[h->schedule[at].machine].hours;
        double planned = h->schedule[at].start;
        double slack = share * js_open_time(hours, planned, h->starts[at]);
        double start = js_last_moment_with(hours, js_open_by(hours, planned) + slack);
        starts[job] = slack > 0 ? fmax(js_shop_moment(&book->shop, start), planned) : planned;
        has_slack |= starts[job] > planned;
        const js_constraints *c = book->instance.constraints;
        double ready = fmax(c ? c->jobs[job].ready : 0, book->instance.jobs[job].release);
        starts[job] = fmax(
            before_delay(book, h->constraints.operations[at].outside_before, starts[job]), ready);
        h->constraints.jobs[job].ready = starts[job];
    }
    return has_slack;
}

/* With the planned times, no order may become late or later, and no pin may move. */
static bool holds_as_planned(holding *h, js_plan_runner *runner, bool *holds, js_error *error) {
    const js_instance *instance = &h->book->instance;
    if (!js_run_steps(runner, h->search->best, error)) {
        return false;
    }
    js_plan_value planned = js_value_of_schedule(h->search->goal, h->book, h->schedule);
    *holds = js_value_of_schedule(h->search->goal, h->book, runner->schedule).pin_delay <=
             planned.pin_delay;
    for (size_t job = 0; job < instance->job_count; job++) {
        double limit = fmax(due_of(instance, job), js_completion_in(instance, h->schedule, job));
        *holds = *holds && !(js_completion_in(instance, runner->schedule, job) > limit);
    }
    return true;
}

static bool holds_in_replays(holding *h, const js_follower *follower, const js_stop *stop,
                             bool *holds, js_error *error) {
    js_follower both[] = {*follower, *follower};
    both[0].jobs = &h->held;
    js_replays replays;
    if (!js_replay_both(&replays, h->search, both, JS_TO_CHOOSE, stop, error)) {
        return false;
    }
    size_t tardiness = js_objective_find("wt_mean");
    *holds = replays.count > 0 && replays.first.values[tardiness] <=
                                      (1 + TOLERATED_RISE) * replays.second.values[tardiness] +
                                          0.01 * h->book->mean_time;
    free(replays.on_time);
    return true;
}

bool js_find_latest_starts(double *starts, js_search *search, const js_placement *schedule,
                           const js_follower *follower, const js_stop *stop, js_error *error) {
    static const double shares[] = {1, 0.75, 0.5, 0.25, 0.1};
    holding h = {search, search->book, .schedule = schedule};
    js_plan_runner runner = {0};
    bool ok = prepare(&h, error) && js_runner_create(&runner, h.book, search->seed, error);
    bool is_ready = ok;
    bool has_chance = js_replay_count(search) > 0;
    bool holds = false;
    if (ok) {
        js_runner_use_jobs(&runner, &h.held);
        runner.stop = stop;
    }
    for (size_t i = has_chance; ok && !holds && i < JS_COUNT(shares) &&
                                !js_search_is_stopped(search) && !js_is_stopped(stop);
         i++) {
        holds = !hold_back(&h, shares[i], starts);
        if (!holds) {
            ok = holds_as_planned(&h, &runner, &holds, error) &&
                 (!holds || !has_chance || holds_in_replays(&h, follower, stop, &holds, error));
        }
    }
    if (is_ready && !(ok && holds)) {
        hold_back(&h, 0, starts);
    }
    js_runner_destroy(&runner);
    js_instance_destroy(h.copy);
    js_pool_destroy(&h.pool);
    return ok || (is_ready && error->kind == JS_ERROR_STOPPED);
}
