#include "sim/future/drawn_future.h"

#include "sim/state/batches.h"
#include "sim/state/portions.h"

/* Drawing until a value is large enough gives up after so many. */
enum { MOST_TRIES = 1000 };

enum { FACTORS = 16384 };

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

static bool list_jobs(js_job_moves *moves, js_job_range range, bool has_outlooks,
                      js_instance_capacity *capacity, js_error *error) {
    moves->from = range.jobs;
    moves->count = 0;
    moves->has_outlooks = has_outlooks;
    if (range.first == range.past) {
        return true;
    }
    if (!JS_RESERVE(moves->items, moves->capacity, range.past - range.first)) {
        return js_out_of_memory(error);
    }
    for (uint32_t job = range.first; job < range.past; job++) {
        moves->items[moves->count++].from = job;
    }
    const js_job *jobs = range.jobs->jobs;
    capacity->jobs += moves->count;
    capacity->operations += jobs[range.past].first_operation - jobs[range.first].first_operation;
    capacity->candidates += jobs[range.past].first_candidate - jobs[range.first].first_candidate;
    return true;
}

/* The last future's instance serves again if it is large enough. */
static bool make_room(js_drawn_future *drawn, js_instance_capacity needed, bool has_constraints,
                      js_error *error) {
    js_instance_capacity *room = &drawn->room;
    if (drawn->jobs && needed.machines == room->machines && needed.jobs <= room->jobs &&
        needed.operations <= room->operations && needed.candidates <= room->candidates &&
        has_constraints == (drawn->jobs->constraints != NULL)) {
        js_instance_clear(drawn->jobs);
        return true;
    }
    js_instance_destroy(drawn->jobs);
    free(drawn->work);
    free(drawn->future.draws.breakdowns);
    size_t spare = drawn->jobs ? 2 : 1;
    *room = (js_instance_capacity){needed.machines, spare * needed.jobs, spare * needed.operations,
                                   spare * needed.candidates};
    drawn->work = js_allocate(room->machines, sizeof *drawn->work, error);
    drawn->future.draws.breakdowns = js_allocate(room->machines, sizeof(js_breakdowns), error);
    drawn->jobs = drawn->work && drawn->future.draws.breakdowns
                      ? js_instance_create_detailed(*room, NULL, has_constraints, error)
                      : NULL;
    return drawn->jobs != NULL;
}

static bool gather_jobs(js_drawn_future *drawn, const js_future_parts *parts, js_error *error) {
    const js_instance *known = drawn->snapshot->jobs;
    const js_instance *arrivals = parts->arrivals.jobs;
    js_instance_capacity needed = {.machines = known->machine_count};
    bool ok = list_jobs(&drawn->known, (js_job_range){known, 0, (uint32_t)known->job_count},
                        drawn->snapshot->moves.has_outlooks, &needed, error) &&
              list_jobs(&drawn->later, parts->arrivals, parts->has_outlooks, &needed, error) &&
              make_room(drawn, needed, known->constraints || (arrivals && arrivals->constraints),
                        error) &&
              js_instance_copy_jobs(drawn->jobs, &drawn->known, &drawn->later, error);
    drawn->later.from = NULL;
    if (ok) {
        js_instance *jobs = drawn->jobs;
        jobs->shop = known->shop;
        jobs->limits.measured_jobs = jobs->job_count;
        jobs->conventions = known->conventions;
        jobs->features = known->shop->features | (arrivals ? arrivals->features : 0);
        jobs->features &= ~(js_features)JS_HAS_WORK_IN_PROCESS;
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
static double draw_total(const js_shop_state *state, uint32_t number, const js_distribution *factor,
                         js_random *random) {
    double total = 0;
    for (const js_operation *operation = js_machine_at(state, number)->running; operation;
         operation = js_next_operation_in_batch(state, number, operation)) {
        double time = js_state_candidate(state, operation, number)->time;
        time *= js_distribution_given(factor) ? js_distribution_draw(factor, random) : 1;
        total = js_later(total, lag_in_batch(state, number, operation) + time);
    }
    return total;
}

static js_drawn_work draw_work(const js_shop_state *state, uint32_t number,
                               const js_distribution *factor, js_random *random) {
    const js_portion *portion = &state->portions[number];
    bool is_whole = !js_goes_in_portions(state, js_machine_at(state, number)->running);
    double processed = js_time_processed(state, number);
    size_t tries = js_distribution_given(factor) ? MOST_TRIES : 1;
    js_drawn_work work;
    do {
        work.total = draw_total(state, number, factor, random);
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
    b.broken = state->down[number];
    bool has_memory = b.broken || (is_random && m->uptime.kind != JS_EXPONENTIAL);
    double age =
        has_memory ? js_open_time(m->hours, js_machine_at(state, number)->changed_at, now) : 0;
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

/* The machine goes through its random breakdowns from time 0 on, and is spared one that would be
 * under way now. Listed ones take place. */
static js_breakdowns draw_unknown_past(const js_shop_state *state, uint32_t number, uint64_t seed) {
    js_breakdowns b = js_breakdowns_of(state->shop, number, seed);
    if (js_breakdowns_reach(&b, state->now) && b.drawn.from <= state->now) {
        js_breakdowns_reach(&b, b.drawn.to);
        b.listed = 0;
        js_breakdowns_reach(&b, state->now);
    }
    return b;
}

static void draw_chance(js_drawn_future *drawn, const js_future_parts *parts) {
    const js_shop_state *state = &drawn->snapshot->state;
    uint64_t seed = js_hash(parts->seed, JS_STREAM_FUTURES);
    js_draws draws = {.breakdowns = drawn->future.draws.breakdowns};
    js_distribution factor = state->shop->actual_time_factor;
    if (parts->factors) {
        size_t first = js_mix(seed) % (FACTORS / 2);
        draws.factors = parts->factors + first;
        draws.factor_count = FACTORS - first;
        factor = (js_distribution){
            .kind = JS_EMPIRICAL, .values = parts->factors, .value_count = FACTORS};
    }
    drawn->future = (js_future){drawn->jobs, seed, draws};
    for (uint32_t number = 0; number < state->machine_count; number++) {
        const js_shop_machine *machine = &state->shop->machines[number];
        bool needs_past =
            machine->outage_count > 0 || (drawn->snapshot->is_of_file && !state->down[number] &&
                                          machine->uptime.kind != JS_EXPONENTIAL);
        draws.breakdowns[number] =
            (needs_past ? draw_unknown_past : draw_breakdowns)(state, number, seed);
        if (js_machine_at(state, number)->running) {
            js_random random = js_random_stream(js_hash(seed, number), JS_STREAM_WORK_IN_PROCESS);
            drawn->work[number] = draw_work(state, number, &factor, &random);
        }
    }
}

bool js_future_redraw(js_drawn_future *future, const js_snapshot *snapshot,
                      const js_future_parts *parts, js_error *error) {
    future->snapshot = snapshot;
    if (!gather_jobs(future, parts, error)) {
        return false;
    }
    draw_chance(future, parts);
    return true;
}

double *js_future_factors(const js_shop *shop, js_error *error) {
    double *factors = js_allocate(FACTORS, sizeof *factors, error);
    for (size_t i = 0; factors && i < FACTORS; i++) {
        factors[i] = js_draw_time_factor(shop, JS_STREAM_FUTURES, i);
    }
    return factors;
}

js_drawn_future *js_future_create(js_error *error) {
    return js_allocate(1, sizeof(js_drawn_future), error);
}

js_drawn_future *js_future_draw(const js_snapshot *snapshot, const js_instance *arrivals,
                                uint64_t seed, js_error *error) {
    if (arrivals && !check_arrivals(snapshot, arrivals, error)) {
        return NULL;
    }
    js_future_parts parts = {
        .arrivals = {arrivals, 0, arrivals ? (uint32_t)arrivals->job_count : 0}, .seed = seed};
    js_drawn_future *drawn = js_future_create(error);
    if (drawn && !js_future_redraw(drawn, snapshot, &parts, error)) {
        js_future_destroy(drawn);
        return NULL;
    }
    return drawn;
}

void js_future_destroy(js_drawn_future *future) {
    if (future) {
        free(future->future.draws.breakdowns);
        js_instance_destroy(future->jobs);
        free(future->known.items);
        free(future->later.items);
        free(future->work);
        free(future);
    }
}
