#include "sim/future/drawn_future.h"

#include "sim/state/batches.h"
#include "sim/state/portions.h"

/* Drawing until a value is large enough gives up after so many. */
enum { MOST_TRIES = 1000 };

/* A policy's code is made for operations with at most so many candidates. */
static bool has_code_for(const js_queues *queues, size_t flexibility) {
    const js_input_set *inputs = &queues->jsr.inputs;
    return (flexibility == 1 || queues->mar.choose) &&
           (!JS_SET_HAS(*inputs, JS_INPUT_LOOKAHEAD_0) ||
            (flexibility <= JS_LOOKAHEAD &&
             JS_SET_HAS(*inputs, JS_INPUT_LOOKAHEAD_0 + flexibility - 1)));
}

/* Jobs know machines, families and resources by number. */
static bool has_same_numbers(const js_interner *own, const js_interner *other) {
    bool same = other->count <= own->count;
    for (size_t i = 0; same && other->keys != own->keys && i < other->count; i++) {
        same = strcmp(js_interner_key(own, i), js_interner_key(other, i)) == 0;
    }
    return same;
}

static bool check_arrivals(const js_snapshot *snapshot, const js_instance *arrivals,
                           js_error *error) {
    const js_shop *own = &snapshot->shop;
    const js_shop *other = arrivals->shop;
    if (arrivals->machine_count != snapshot->state.machine_count ||
        (other && !(has_same_numbers(&own->machine_names, &other->machine_names) &&
                    has_same_numbers(&own->family_names, &other->family_names) &&
                    has_same_numbers(&own->resource_names, &other->resource_names)))) {
        return JS_FAIL_INPUT(
            error, "the arrivals are for another shop, or name other families or resources");
    }
    if (!has_code_for(&snapshot->state.queues, arrivals->flexibility)) {
        return JS_FAIL_INPUT(error,
                             "the arrivals have more candidates than the policy's code allows");
    }
    return arrivals->job_count == 0 || arrivals->jobs[0].release >= snapshot->state.now ||
           JS_FAIL_INPUT(error, "the arrivals begin at %s, and the shop's clock is at %s",
                         js_number_format(arrivals->jobs[0].release).digits,
                         js_number_format(snapshot->state.now).digits);
}

static bool list_all(js_job_moves *moves, js_instance_capacity *capacity, js_error *error) {
    bool ok = true;
    for (uint32_t job = 0; ok && moves->from && job < moves->from->job_count; job++) {
        ok = js_job_moves_add(moves, job, error);
    }
    js_job_moves_measure(moves, capacity);
    return ok;
}

static bool gather_jobs(js_drawn_future *drawn, const js_instance *arrivals, js_error *error) {
    const js_instance *known = drawn->known.from = drawn->snapshot->jobs;
    js_job_moves *later = &drawn->later;
    later->from = arrivals;
    js_instance_capacity capacity = {.machines = known->machine_count};
    if (list_all(&drawn->known, &capacity, error) && list_all(later, &capacity, error)) {
        drawn->jobs = js_instance_create_detailed(
            capacity, known->shop, known->constraints || (arrivals && arrivals->constraints),
            error);
    }
    bool ok = drawn->jobs && js_instance_copy_jobs(drawn->jobs, &drawn->known, later, error);
    later->from = NULL;
    if (ok) {
        drawn->jobs->conventions = known->conventions;
        drawn->jobs->features = known->shop->features | (arrivals ? arrivals->features : 0);
        drawn->jobs->features &= ~(js_features)JS_HAS_WORK_IN_PROCESS;
    }
    return ok;
}

/* How much later than a batch's first operation another began. Only work in process can differ. */
static double lag_in_batch(const js_shop_state *state, uint32_t number,
                           const js_operation *operation) {
    const js_operation *first = js_machine_at(state, number)->running;
    if (operation == first) {
        return 0;
    }
    const js_operation_constraints *all = state->instance->constraints->operations;
    const js_operation_constraints *own = &all[operation - state->queues.operations];
    const js_operation_constraints *leader = &all[first - state->queues.operations];
    const js_hours *hours = state->shop->machines[number].hours;
    return own->is_started && leader->is_started
               ? js_open_by(hours, own->started_at) - js_open_by(hours, leader->started_at)
               : 0;
}

/* A batch lasts for the longest of its times. */
static double draw_total(const js_shop_state *state, uint32_t number, js_random *random) {
    const js_distribution *factor = &state->shop->actual_time_factor;
    double total = 0;
    for (const js_operation *operation = js_machine_at(state, number)->running; operation;
         operation = js_next_operation_in_batch(state, number, operation)) {
        double time = js_state_candidate(state, operation, number)->time;
        time *= js_distribution_given(factor) ? js_distribution_draw(factor, random) : 1;
        total = js_later(total, lag_in_batch(state, number, operation) + time);
    }
    return total;
}

static js_drawn_work draw_work(const js_shop_state *state, uint32_t number, js_random *random) {
    const js_portion *portion = &state->portions[number];
    bool is_whole = !js_goes_in_portions(state, js_machine_at(state, number)->running);
    double processed = js_time_processed(state, number);
    size_t tries = js_distribution_given(&state->shop->actual_time_factor) ? MOST_TRIES : 1;
    js_drawn_work work;
    do {
        work.total = draw_total(state, number, random);
        work.portion =
            is_whole ? work.total : js_portion_time(work.total, portion->from, portion->to);
    } while (work.portion <= processed && !portion->is_starved && --tries > 0);
    work.left = js_later(work.portion - processed, 0);
    return work;
}

/* What is left of a time that has lasted for `age`. One that has outlasted all draws starts anew.
 */
static double draw_rest(const js_distribution *time, double age, js_random *random) {
    for (size_t i = 0; time->kind != JS_EXPONENTIAL && i < MOST_TRIES; i++) {
        double drawn = js_distribution_draw(time, random);
        if (drawn >= age) {
            return drawn - age;
        }
    }
    return js_distribution_draw(time, random);
}

static js_breakdowns draw_breakdowns(const js_shop_state *state, uint32_t number, uint64_t seed) {
    js_breakdowns b = js_breakdowns_of(state->shop, number, seed);
    const js_shop_machine *m = b.machine;
    bool is_random = js_distribution_given(&m->uptime);
    double now = state->now;
    double age = js_open_time(m->hours, js_machine_at(state, number)->changed_at, now);
    b.broken = state->down[number];
    if (b.broken) {
        double rest = is_random ? draw_rest(&m->repair, age, &b.random) : age;
        b.drawn = (js_span){.from = now, .to = js_work_end(m->hours, now, rest)};
    } else if (is_random) {
        b.drawn.from = js_work_end(m->hours, now, draw_rest(&m->uptime, age, &b.random));
        b.drawn.to =
            js_work_end(m->hours, b.drawn.from, js_distribution_draw(&m->repair, &b.random));
    } else {
        b.drawn.from = b.drawn.to = INFINITY;
    }
    b.next_change = b.broken ? b.drawn.to : b.drawn.from;
    return b;
}

static bool draw_chance(js_drawn_future *drawn, uint64_t seed, js_error *error) {
    const js_shop_state *state = &drawn->snapshot->state;
    js_breakdowns *breakdowns = js_array(state->machine_count, sizeof *breakdowns);
    drawn->future = (js_future){drawn->jobs, seed, {.breakdowns = breakdowns}};
    drawn->work = js_array(state->machine_count, sizeof *drawn->work);
    if (!breakdowns || !drawn->work) {
        return js_out_of_memory(error);
    }
    for (uint32_t number = 0; number < state->machine_count; number++) {
        breakdowns[number] = draw_breakdowns(state, number, seed);
        if (js_machine_at(state, number)->running) {
            js_random random = js_random_stream(js_hash(seed, number), JS_STREAM_WORK_IN_PROCESS);
            drawn->work[number] = draw_work(state, number, &random);
        }
    }
    return js_draws_create(&drawn->future.draws, drawn->jobs, seed, error);
}

js_drawn_future *js_future_draw(const js_snapshot *snapshot, const js_instance *arrivals,
                                uint64_t seed, js_error *error) {
    if (arrivals && !check_arrivals(snapshot, arrivals, error)) {
        return NULL;
    }
    js_drawn_future *drawn = js_allocate(1, sizeof *drawn, error);
    if (drawn) {
        drawn->snapshot = snapshot;
    }
    if (drawn && !(gather_jobs(drawn, arrivals, error) &&
                   draw_chance(drawn, js_hash(seed, JS_STREAM_FUTURES), error))) {
        js_future_destroy(drawn);
        return NULL;
    }
    return drawn;
}

void js_future_destroy(js_drawn_future *future) {
    if (future) {
        js_draws_destroy(&future->future.draws);
        js_instance_destroy(future->jobs);
        free(future->known.items);
        free(future->later.items);
        free(future->work);
        free(future);
    }
}
