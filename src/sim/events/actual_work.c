#include "sim/events/actual_work.h"

#include "problem/instance/lot_shares.h"
#include "problem/instance/waits.h"
#include "sim/events/run_log.h"
#include "sim/events/work.h"
#include "sim/state/batches.h"
#include "sim/state/portions.h"
#include "sim/state/resources.h"
#include "sim/state/updates.h"

static size_t running_on(const js_simulation *s, uint32_t number) {
    return (size_t)(js_machine_at(&s->state, number)->running - s->state.instance->operations);
}

/* Infinity until the lot is done. */
static double arrival_of(const js_simulation *s, size_t operation, uint32_t lot, uint32_t number) {
    const js_operation_constraints *from = js_supplier_of(s->state.instance, operation);
    double done = s->state.lot_ends[from->first_lot + lot];
    double transport = js_shop_transport(s->state.shop, s->state.machine_of[operation - 1], number);
    return js_arrival_after(&s->state, js_lag_end(s->state.shop, from, done), transport);
}

static void begin_portion(js_simulation *s, uint32_t number, double setup) {
    js_actual_work *e = &s->actual[number];
    js_portion *p = &s->state.portions[number];
    size_t operation = running_on(s, number);
    const js_operation_constraints *from = js_supplier_of(s->state.instance, operation);
    double target =
        js_lot_share(&s->state.instance->constraints->operations[operation], p->lots_done + 1);
    double next_arrival = INFINITY;
    while (from && p->lots_here < from->lots &&
           (next_arrival = arrival_of(s, operation, p->lots_here, number)) <= s->state.now) {
        p->lots_here++;
    }
    target = from ? js_earlier(target, js_lot_share(from, p->lots_here)) : target;
    p->is_starved = target <= e->share + JS_SAME_SHARE;
    if (p->is_starved) {
        s->ends[number] = next_arrival;
        js_event_list_set(s->events, number,
                          next_arrival < INFINITY ? js_event_at(s->events, next_arrival, number)
                                                  : JS_NO_EVENT);
        return;
    }
    p->from = p->to;
    p->to = target;
    e->processing = js_portion_time(e->total, e->share, target);
    e->share = target;
    js_work_on(s, number, setup + e->processing);
}

static void begin_next_portion(js_simulation *s, uint32_t number) {
    js_set_time_processed(&s->state, number, 0);
    begin_portion(s, number, 0);
}

/* Returns the set-up that is left. Pieces that were done before the run are there at once. */
static double skip_done_work(js_simulation *s, uint32_t number, double setup, double age) {
    js_actual_work *e = &s->actual[number];
    js_portion *p = &s->state.portions[number];
    const js_operation_constraints *own =
        &s->state.instance->constraints->operations[running_on(s, number)];
    if (age <= setup) {
        return setup - age;
    }
    /* One that overruns ends now, but it still takes its last portion for that. */
    e->share = js_earlier(e->total > 0 ? (age - setup) / e->total : 0, 1 - 2 * JS_SAME_SHARE);
    while (p->lots_done + 1 < own->lots &&
           js_lot_share(own, p->lots_done + 1) <= e->share + JS_SAME_SHARE) {
        s->state.lot_ends[own->first_lot + p->lots_done++] = -INFINITY;
        p->to = js_lot_share(own, p->lots_done);
    }
    js_set_time_processed(&s->state, number, age - setup - js_portion_time(e->total, 0, p->to));
    e->total = age - setup >= e->total ? 0 : e->total;
    return 0;
}

void js_start_work(js_simulation *s, uint32_t job, const js_candidate *chosen, double started_at) {
    js_shop_state *state = &s->state;
    uint32_t number = chosen->machine;
    js_actual_work *e = &s->actual[number];
    js_portion *p = &s->state.portions[number];
    const js_operation *operation = js_state_operation(state, job);
    size_t at = (size_t)(operation - s->state.instance->operations);
    /* Jobs advance in no order that the processor could foresee. */
    __builtin_prefetch(operation + 1);
    __builtin_prefetch(state->queues.candidates + operation->first_candidate +
                       operation->candidate_count);
    __builtin_prefetch(&s->state.instance->constraints->operations[at + 1]);
    bool joins_batch = js_machine_at(state, number)->running != NULL;
    double age = started_at < state->now
                     ? js_open_time(state->shop->machines[number].hours, started_at, state->now)
                     : 0;
    double setup = js_state_start(state, job, chosen, age);
    double total = js_actual_time_of(s, job, operation, chosen->time);
    js_count_setup(s, job, setup);
    if (s->run.schedule) {
        double setup_end = js_work_end(state->shop->machines[number].hours, started_at, setup);
        s->run.schedule[at] =
            (js_placement){started_at, state->now, number,
                           js_later(js_shop_moment(state->shop, setup_end), started_at), setup};
    }
    if (joins_batch) {
        e->processing = js_later(e->processing, total - age);
        js_work_on(s, number, e->setup + e->processing);
        return;
    }
    const js_operation_constraints *own = &s->state.instance->constraints->operations[at];
    if (age == 0 && !(state->lot_ends && js_goes_in_portions(state, operation))) {
        *e = (js_actual_work){.processing = total, .total = total, .share = 1, .setup = setup};
        *p = (js_portion){.lots_here = 1, .to = 1};
        js_work_on(s, number, setup + total);
        return;
    }
    for (uint32_t lot = 0; lot < own->lots; lot++) {
        s->state.lot_ends[own->first_lot + lot] = INFINITY;
    }
    if (state->machine_of) { /* the next one's is read before it has started */
        state->machine_of[at] = state->machine_of[at + (own->lots > 0)] = number;
    }
    *e = (js_actual_work){.total = total};
    *p = (js_portion){.lots_here = 1};
    e->setup = skip_done_work(s, number, setup, age);
    begin_portion(s, number, e->setup);
}

void js_resume_work(js_simulation *s, uint32_t number, const js_drawn_work *work) {
    js_shop_state *state = &s->state;
    const js_machine *machine = js_machine_at(state, number);
    const js_portion *p = &state->portions[number];
    js_actual_work *e = &s->actual[number];
    *e = (js_actual_work){.processing = work->portion,
                          .paused_work = p->is_starved ? 0 : work->left,
                          .is_halted = js_is_halted(state, number),
                          .total = work->total,
                          .share = js_goes_in_portions(state, machine->running) ? p->to : 1};
    for (const js_operation *operation = machine->running; s->run.schedule && operation;
         operation = js_next_operation_in_batch(state, number, operation)) {
        s->run.schedule[operation - state->queues.operations] =
            (js_placement){machine->since, state->now, number, machine->since, 0};
    }
    if (!e->is_halted && p->is_starved) {
        begin_next_portion(s, number);
    } else if (!e->is_halted) {
        js_work_on(s, number, work->left);
    }
}

/* The schedule follows the one that the machine names, and the others end with that. */
static void share_placement(const js_simulation *s, uint32_t number) {
    const js_shop_state *state = &s->state;
    uint32_t job = js_job_running_on(state, number);
    while (s->run.schedule && (job = js_next_in_batch(state, job)) != JS_NO_JOB) {
        js_placement *own =
            &s->run.schedule[js_state_operation(state, job) - s->state.instance->operations];
        own->end = js_placement_on(s, number)->end;
        own->setup_end = js_later(js_placement_on(s, number)->setup_end, own->start);
    }
}

void js_complete_job(js_simulation *s, uint32_t job) {
    const js_instance *instance = s->state.instance;
    double end = js_completion(instance, job, s->state.now);
    js_operation last = js_operation_as_completed(
        instance, job, &instance->operations[instance->jobs[job + 1].first_operation - 1], end);
    js_count_completion(s, job, &last, end);
}

static void finish_all(js_simulation *s, uint32_t number) {
    js_shop_state *state = &s->state;
    size_t moves = 0;
    share_placement(s, number);
    for (const js_operation *operation = NULL;
         (operation = js_machine_at(state, number)->running);) {
        uint32_t job = js_state_job_of(state, operation);
        s->result.operations++;
        js_state_count_move(state, &moves);
        if (js_state_finish(state, job, number)) {
            js_complete_job(s, job);
        }
    }
    js_state_end_moves(state, moves);
}

void js_hand_job_on(js_simulation *s, uint32_t job) {
    if (s->logged_jobs) {
        js_log_job(s, job, JS_HANDS_FIRST_LOT_ON);
    }
    js_state_transfer(&s->state, job);
}

static void hand_lot_on(js_simulation *s, uint32_t number, size_t operation) {
    js_portion *p = &s->state.portions[number];
    const js_operation_constraints *own = &s->state.instance->constraints->operations[operation];
    uint32_t job = s->state.instance->job_of_operation[operation];
    s->state.lot_ends[own->first_lot + p->lots_done++] = s->state.now;
    if (js_state_operation(&s->state, job) == &s->state.instance->operations[operation]) {
        if (p->lots_done < own->lots) {
            js_hand_job_on(s, job);
        }
        return;
    }
    uint32_t next = s->state.machine_of[operation + 1];
    if (js_machine_at(&s->state, next)->running == &s->state.instance->operations[operation + 1] &&
        s->state.portions[next].is_starved && !s->actual[next].is_halted &&
        s->ends[next] == INFINITY) {
        begin_next_portion(s, next);
    }
}

void js_end_portion(js_simulation *s, uint32_t number) {
    js_actual_work *e = &s->actual[number];
    js_portion *p = &s->state.portions[number];
    if (s->state.lot_ends) {
        size_t operation = running_on(s, number);
        const js_operation_constraints *own =
            &s->state.instance->constraints->operations[operation];
        if (!p->is_starved && p->lots_done < own->lots &&
            e->share >= js_lot_share(own, p->lots_done + 1) - JS_SAME_SHARE) {
            hand_lot_on(s, number, operation);
        }
        if (e->share < 1) {
            begin_next_portion(s, number);
            return;
        }
    }
    finish_all(s, number);
}

void js_follow_halt(js_simulation *s, uint32_t number) {
    js_shop_state *state = &s->state;
    js_actual_work *e = &s->actual[number];
    js_portion *p = &s->state.portions[number];
    bool is_halted = js_is_halted(state, number) && js_machine_at(state, number)->running;
    if (is_halted == e->is_halted) {
        return;
    }
    e->is_halted = is_halted;
    if (is_halted) {
        e->paused_work = p->is_starved ? 0
                                       : js_open_time(state->shop->machines[number].hours,
                                                      state->now, s->ends[number]);
        js_event_list_set(s->events, number, JS_NO_EVENT);
    } else if (p->is_starved) {
        begin_next_portion(s, number);
    } else {
        double setup = e->paused_work - e->processing;
        js_note_setup(s, number, setup > js_time_tolerance(state->now) ? setup : 0);
        js_work_on(s, number, e->paused_work);
    }
}

static void cut_placement(const js_simulation *s, uint32_t number, const js_operation *operation) {
    const js_actual_work *e = &s->actual[number];
    double now = s->state.now;
    js_placement *placed = &s->run.schedule[operation - s->state.instance->operations];
    bool is_set_up = placed->setup_end < now && !(e->is_halted && e->paused_work > e->processing);
    placed->end = now;
    placed->setup_end = is_set_up ? placed->setup_end : now;
}

void js_cut_work_short(js_simulation *s, uint32_t job) {
    const js_shop_state *state = &s->state;
    if (s->open_holdings) { /* a batch that loses its first job goes by another's name */
        js_resources_note_all_changed(state);
    }
    for (uint32_t number = 0; number < state->machine_count; number++) {
        const js_operation *first = js_machine_at(state, number)->running;
        bool is_first = js_state_job_of(state, first) == job;
        if (!is_first &&
            (state->jobs[job].stage != JS_RUNNING || state->jobs[job].machine != number)) {
            continue;
        }
        if (s->run.schedule) {
            share_placement(s, number);
            cut_placement(s, number, is_first ? first : js_state_operation(state, job));
        }
        if (is_first && js_next_in_batch(state, job) == JS_NO_JOB) {
            js_event_list_set(s->events, number, JS_NO_EVENT);
            s->actual[number].is_halted = false;
        }
    }
}
