#include "forecast/futures.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/usage.h"
#include "problem/instance/waits.h"
#include "problem/scenario/generate.h"
#include "sim/simulation.h"
#include "sim/state/batches.h"
#include "sim/state/portions.h"

#include <string.h>

enum { FEWEST_ARRIVALS = 64, MOST_ARRIVALS = 5000, FUTURES_A_THREAD = 8 };

typedef struct {
    js_drawn_future *future;
    js_simulation *simulation;
    js_placement *schedule;
    size_t schedule_capacity;
    double *factors;
    size_t factor_capacity;
    js_past_wait *waits;
    size_t wait_capacity;
    size_t arrivals; /* as many as its futures have needed so far; more change no result */
} worker;

typedef struct {
    js_futures *request;
    const js_forecast_model *model;
    const js_evaluator_settings *settings;
    js_forecast_start start;
    size_t most_arrivals;
    worker *workers;
    size_t first;  /* the future that the round begins with */
    double *loads; /* for each of the round's */
    bool *ran_out; /* likewise */
    js_pool pool;
} runner;

/* A known order that is yet to be released is one of those that the arrivals stand for. So each
 * takes the place of the next drawn one. Parts come just before their assembly. */
static bool leave_room(const runner *r, js_instance **drawn, js_error *error) {
    const js_instance *open = r->model->open;
    const js_instance *all = *drawn;
    if (!r->model->is_announced || open->jobs[open->job_count - 1].release <= r->model->now) {
        return true;
    }
    js_job_moves kept = {.from = all};
    size_t known = 0;
    bool ok = true;
    for (uint32_t job = 0; ok && job < all->job_count; job++) {
        while (known < open->job_count &&
               (open->jobs[known].release <= r->model->now || js_is_part(open, known) ||
                js_is_cancelled(open, known))) {
            known++;
        }
        bool is_replaced = open->jobs[known].release <= all->jobs[job].release;
        known += is_replaced && !js_is_part(all, job);
        ok = is_replaced || js_job_moves_add(&kept, job, error);
    }
    js_instance_capacity capacity = {.machines = all->machine_count};
    js_job_moves_measure(&kept, &capacity);
    js_instance *fewer =
        ok ? js_instance_create_detailed(capacity, all->shop, all->constraints != NULL, error)
           : NULL;
    ok = fewer && js_instance_copy_jobs(fewer, &kept, NULL, error);
    if (fewer) {
        fewer->features = all->features;
    }
    js_instance_destroy(*drawn);
    *drawn = fewer;
    free(kept.items);
    return ok;
}

static void draw_factors(double *factors, const js_instance *jobs, uint32_t job, uint64_t seed,
                         size_t key) {
    for (size_t at = jobs->jobs[job].first_operation; at < jobs->jobs[job + 1].first_operation;
         at++) {
        factors[at] = js_draw_time_factor(jobs->shop, seed, key++);
    }
}

/* By what each operation is, and not by its place, which a new order moves. */
static void fix_actual_times(const runner *r, worker *w, const js_instance *drawn, uint64_t seed) {
    js_drawn_future *future = w->future;
    for (size_t i = 0; i < future->known.count; i++) {
        draw_factors(w->factors, future->jobs, future->known.items[i].to, seed,
                     r->start.first_keys[i]);
    }
    for (size_t i = 0; drawn && i < future->later.count; i++) {
        draw_factors(w->factors, future->jobs, future->later.items[i].to,
                     js_hash(seed, JS_STREAM_JOBS), drawn->jobs[i].first_operation);
    }
    future->future.draws.factors = w->factors;
    future->future.draws.factor_count = future->jobs->operation_count;
}

/* Sets the time up to which the future has all its orders. */
static bool draw_future(const runner *r, worker *w, size_t number, double *covered,
                        js_error *error) {
    const js_forecast_model *model = r->model;
    js_future_parts parts = {.seed =
                                 js_hash(js_hash(r->settings->seed, JS_STREAM_FORECASTS), number)};
    js_instance *drawn = model->arrivals ? js_generate_after(model->arrivals, parts.seed,
                                                             model->now, w->arrivals, error)
                                         : NULL;
    *covered = drawn ? drawn->jobs[drawn->job_count - 1].release : INFINITY;
    bool ok = !model->arrivals || (drawn && leave_room(r, &drawn, error));
    parts.arrivals = (js_job_range){drawn, 0, drawn ? (uint32_t)drawn->job_count : 0};
    ok = ok && js_future_redraw(w->future, r->start.snapshot, &parts, error);
    size_t operations = ok ? w->future->jobs->operation_count + 1 : 0;
    ok = ok && ((JS_RESERVE(w->schedule, w->schedule_capacity, operations) &&
                 JS_RESERVE(w->factors, w->factor_capacity, operations)) ||
                js_out_of_memory(error));
    if (ok && js_distribution_given(&model->shop.actual_time_factor)) {
        fix_actual_times(r, w, drawn, parts.seed);
    }
    js_instance_destroy(drawn);
    return ok;
}

/* A file seldom says in which machine's queue a job is, so each future deals them out anew. With
 * nothing else left to chance, the one future is the schedule that `simulate` gives. */
static bool resume(const runner *r, worker *w, js_error *error) {
    const js_drawn_future *future = w->future;
    if (!js_simulation_resume(w->simulation, future, w->schedule, error)) {
        return false;
    }
    if (!r->model->arrivals && !(r->model->shop.features & JS_HAS_CHANCE)) {
        return true;
    }
    if (!JS_RESERVE(w->waits, w->wait_capacity, future->jobs->job_count + 1)) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < future->known.count; i++) {
        double since = r->start.ready[i];
        js_random random = js_random_stream(js_hash(future->future.seed, r->start.first_keys[i]),
                                            JS_STREAM_WORK_IN_PROCESS);
        w->waits[future->known.items[i].to] =
            (js_past_wait){since, .turn = since < r->model->now ? js_random_unit(&random) : 1};
    }
    js_simulation_route_waiting(w->simulation, w->waits);
    return true;
}

static double completion_of(const runner *r, const worker *w, size_t order) {
    if (r->start.jobs[order] == JS_NO_JOB) {
        return r->start.completions[order];
    }
    const js_shop_state *state = js_simulation_state(w->simulation);
    uint32_t job = w->future->known.items[r->start.jobs[order]].to;
    return job < state->released && !js_is_in_shop(state, job)
               ? js_completion_in(w->future->jobs, w->schedule, job)
               : INFINITY;
}

/* In steps, so that it need not work off all drawn orders. It ends early at `covered`. */
static bool run_until_complete(const runner *r, worker *w, double covered, js_error *error) {
    const js_futures *request = r->request;
    const js_instance *jobs = w->future->jobs;
    const js_shop_state *state = js_simulation_state(w->simulation);
    double least_end = request->load ? request->load->edges[request->load->period_count] : 0;
    double until = request->until > 0 ? nextafter(request->until, INFINITY) : INFINITY;
    double step = js_later(r->model->open->candidates->time, 1e-3);
    size_t order = request->first_order;
    while (jobs->job_count > 0 && state->now < js_earlier(until, covered) &&
           js_simulation_result(w->simulation).status == JS_RUN_UNFINISHED) {
        while (order < js_order_count(r->model) && !isinf(completion_of(r, w, order))) {
            order++;
        }
        if (order == js_order_count(r->model) && state->now >= least_end) {
            break;
        }
        double next = state->now + js_later(step, (state->now - r->model->now) / 8);
        if (!js_check_not_stopped(&r->settings->stop, error) ||
            !js_simulation_run(w->simulation, next < JS_MAX_TIME ? js_earlier(next, until) : until,
                               error)) {
            return false;
        }
    }
    return true;
}

static void add_operation(const runner *r, const worker *w, size_t at, js_load_part part,
                          double *values) {
    const js_instance *jobs = w->future->jobs;
    js_placement placed = w->schedule[at];
    const js_candidate *own =
        js_find_candidate(jobs->candidates, &jobs->operations[at], placed.machine);
    double time =
        js_actual_time(&w->future->future, at, (size_t)(own - jobs->candidates), own->time);
    double setup = jobs->constraints ? placed.setup
                                     : js_open_time(jobs->shop->machines[placed.machine].hours,
                                                    placed.start, placed.setup_end);
    js_coming_load_add(r->request->load, values, jobs->shop, placed.machine, placed.start,
                       setup + time * js_share_of_machine(jobs, at, placed.machine), part);
}

/* It takes the operations that were running off their machines in the schedule. */
static void measure_load(const runner *r, worker *w, double *values) {
    const js_drawn_future *future = w->future;
    const js_shop_state *before = &r->start.snapshot->state;
    for (uint32_t machine = 0; machine < before->machine_count; machine++) {
        const js_operation *running = js_machine_at(before, machine)->running;
        if (running) {
            const js_drawn_work *work = &future->work[machine];
            double later = js_goes_in_portions(before, running)
                               ? work->total * (1 - before->portions[machine].to)
                               : 0;
            js_coming_load_add(r->request->load, values, before->shop, machine, before->now,
                               work->left + later, JS_KNOWN_WORK);
        }
        for (; running; running = js_next_operation_in_batch(before, machine, running)) {
            uint32_t job = js_state_job_of(before, running);
            size_t place = (size_t)(running - before->instance->operations) -
                           before->instance->jobs[job].first_operation;
            w->schedule[future->jobs->jobs[future->known.items[job].to].first_operation + place]
                .machine = JS_NO_MACHINE;
        }
    }
    for (uint32_t job = 0, known = 0; job < future->jobs->job_count; job++) {
        bool is_known = known < future->known.count && future->known.items[known].to == job;
        known += is_known;
        for (size_t at = future->jobs->jobs[job].first_operation;
             at < future->jobs->jobs[job + 1].first_operation; at++) {
            if (w->schedule[at].machine != JS_NO_MACHINE) {
                add_operation(r, w, at, is_known ? JS_KNOWN_WORK : JS_DRAWN_WORK, values);
            }
        }
    }
}

static bool run_future(void *context, size_t item, size_t worker_number, js_error *error) {
    const runner *r = context;
    js_futures *request = r->request;
    worker *w = &r->workers[worker_number];
    for (;; w->arrivals = js_min_size(2 * w->arrivals, r->most_arrivals)) {
        bool is_last_try = w->arrivals == r->most_arrivals;
        double covered = 0;
        if (!draw_future(r, w, r->first + item, &covered, error) || !resume(r, w, error) ||
            !run_until_complete(r, w, is_last_try ? INFINITY : covered, error)) {
            return false;
        }
        const js_shop_state *state = js_simulation_state(w->simulation);
        r->ran_out[item] = isfinite(covered) &&
                           (state->now >= covered || state->released == w->future->jobs->job_count);
        if (!r->ran_out[item] || is_last_try) {
            break;
        }
    }
    for (size_t order = request->first_order; order < js_order_count(r->model); order++) {
        request->completions[(order - request->first_order) * request->stride + r->first + item] =
            completion_of(r, w, order);
    }
    if (request->load) {
        size_t size = js_load_size(request->load);
        measure_load(r, w, memset(r->loads + item * size, 0, size * sizeof *r->loads));
    }
    return true;
}

/* The pace so far says how many there is time for. */
static size_t next_round(const runner *r, size_t most, double began) {
    const js_futures *request = r->request;
    size_t count = js_min_size(most, request->count - r->first);
    if (request->soft_deadline == 0) {
        return count;
    }
    if (r->first < request->least) {
        return js_min_size(count, request->least - r->first);
    }
    double now = js_seconds();
    double room = (request->soft_deadline - now) * (double)r->first / (now - began);
    return (size_t)fmin(fmax(room, 0), (double)count);
}

static bool run_rounds(runner *r, size_t threads, js_error *error) {
    js_futures *request = r->request;
    js_coming_load *load = request->load;
    size_t most = FUTURES_A_THREAD * threads;
    size_t size = load ? js_load_size(load) : 0;
    double *sums = js_pool_array(&r->pool, size, sizeof *sums, error);
    r->loads = js_pool_array(&r->pool, most * size, sizeof *r->loads, error);
    r->ran_out = js_pool_array(&r->pool, most, sizeof *r->ran_out, error);
    bool ok = sums && r->loads && r->ran_out;
    double began = js_seconds();
    for (size_t count = 0; ok && (count = next_round(r, most, began)) > 0; r->first += count) {
        ok = js_parallel_for(threads, count, run_future, r, error);
        for (size_t i = 0; ok && i < count * size; i++) {
            sums[i % size] += r->loads[i];
        }
        for (size_t i = 0; ok && i < count; i++) {
            request->cut_short += r->ran_out[i];
        }
    }
    request->count = r->first;
    for (size_t i = 0; ok && i < size; i++) {
        load->values[i] += sums[i] / (double)request->count;
    }
    return ok;
}

bool js_futures_run(js_futures *futures, const js_forecast_model *model,
                    const js_evaluator_settings *settings, js_error *error) {
    size_t threads = js_min_size(settings->threads, futures->count);
    runner r = {futures, model, settings, .first = 0};
    r.workers = js_pool_array(&r.pool, threads, sizeof *r.workers, error);
    bool ok = r.workers && js_forecast_start_take(&r.start, model, futures->with_new_orders, error);
    size_t open = model->open->job_count;
    r.most_arrivals = MOST_ARRIVALS + 4 * open;
    for (size_t i = 0; ok && i < threads; i++) {
        worker *w = &r.workers[i];
        w->arrivals =
            js_min_size(FEWEST_ARRIVALS + r.start.snapshot->jobs->job_count, r.most_arrivals);
        ok = (w->future = js_future_create(error)) && (w->simulation = js_simulation_create(error));
    }
    ok = ok && run_rounds(&r, threads, error);
    for (size_t i = 0; r.workers && i < threads; i++) {
        js_future_destroy(r.workers[i].future);
        js_simulation_destroy(r.workers[i].simulation);
        free(r.workers[i].schedule);
        free(r.workers[i].factors);
        free(r.workers[i].waits);
    }
    js_forecast_start_destroy(&r.start);
    js_pool_destroy(&r.pool);
    return ok;
}
