/* Each machine picks among the operations that it could start now. A pick that needs no resource
 * starts. Of the others the sequencing rule chooses one, and then the machines pick again. */
#include "sim/constrained_starts.h"

#include "sim/batches.h"
#include "sim/pull.h"
#include "sim/resources.h"
#include "sim/work_lists.h"

typedef struct {
    js_shop_state *state;
    size_t route_count;
    size_t count;
} pass;

static uint32_t bring_startable_forward(js_shop_state *state, uint32_t number) {
    const js_machine *machine = js_machine_at(state, number);
    if (!state->resources) {
        return machine->queued;
    }
    js_needs held = state->shop->machines[number].needs;
    if (!state->instance->constraints->has_own_needs[number] &&
        state->resources->paused_count == 0 && js_needs_can_be_met(state, &held)) {
        return machine->queued;
    }
    held.count = held.held;
    uint32_t count = 0;
    for (uint32_t place = js_needs_can_be_met(state, &held) ? 0 : machine->queued;
         place < machine->queued; place++) {
        if (js_can_start_on(state, machine->queue[place].operation, number)) {
            js_swap_rows(machine->queue, place, count++);
        }
    }
    return count;
}

static bool can_take(js_shop_state *state, const js_operation *operation, uint32_t number) {
    return !(state->lists && js_follows_list(state, number)) &&
           js_can_start_on(state, operation, number);
}

static bool pick_listed(js_shop_state *state, uint32_t number, js_pick *picked) {
    uint32_t job = js_pick_from_list(state, number);
    if (job != JS_NO_JOB) {
        *picked = (js_pick){job, number, number, JS_QUEUED,
                            js_needs_on(state, js_state_operation(state, job), number)};
    }
    return job != JS_NO_JOB;
}

/* Under pull routing, the machine may pass operations over for busy ones. */
static bool pick(js_shop_state *state, uint32_t number, js_pick *picked) {
    if (state->lists && js_follows_list(state, number)) {
        return pick_listed(state, number, picked);
    }
    js_machine *machine = js_machine_at(state, number);
    js_waiting *queue = machine->queue;
    uint32_t count = bring_startable_forward(state, number);
    for (uint32_t passed = 0; passed < count;) {
        uint32_t place = js_choose_row(state, machine, count - passed);
        const js_operation *operation = queue[place].operation;
        uint32_t job = js_job_of_row(state, &queue[place]);
        js_machine *taker =
            state->jobs[job].stage == JS_SHARED
                ? choose_taker(state, job, operation, machine,
                               state->passes_over && passed < JS_MOST_PASSED_OVER, can_take)
                : machine;
        if (js_is_idle(taker)) {
            *picked = (js_pick){job, number, taker->number, state->jobs[job].stage,
                                js_needs_on(state, operation, taker->number)};
            return true;
        }
        js_swap_rows(queue, place, count - ++passed);
    }
    return false;
}

static void add_start(pass *p, uint32_t job, uint32_t number) {
    js_shop_state *state = p->state;
    if (state->jobs[job].stage == JS_SHARED) {
        js_decision *first_start = state->decisions + p->route_count++;
        memmove(first_start + 1, first_start,
                (p->count++ + 1 - p->route_count) * sizeof *first_start);
        *first_start = (js_decision){.job = job, .action = JS_ROUTE};
        js_take_shared(state, job, js_state_operation(state, job), number, 0);
    }
    state->decisions[p->count++] = (js_decision){.job = job, .action = JS_START};
}

/* Those that are chosen gather at the end of the queue. */
static void fill_batch(pass *p, const js_pick *leader) {
    js_shop_state *state = p->state;
    uint32_t number = leader->taker;
    js_machine *machine = js_machine_at(state, number);
    const js_operation *first = js_state_operation(state, leader->job);
    double room = state->shop->machines[number].capacity - js_size_of(state, leader->job);
    uint32_t count = machine->queued - 1;
    js_swap_rows(machine->queue, (uint32_t)(js_find_row(machine, first, 0) - machine->queue),
                 count);
    for (;;) {
        uint32_t fitting = 0;
        for (uint32_t place = 0; place < count; place++) {
            if (js_may_join_batch(state, machine->queue[place].operation, number, first, room)) {
                js_swap_rows(machine->queue, place, fitting++);
            }
        }
        if (fitting == 0) {
            return;
        }
        uint32_t place = js_choose_row(state, machine, fitting);
        uint32_t job = js_job_of_row(state, &machine->queue[place]);
        js_swap_rows(machine->queue, place, count = fitting - 1);
        room -= js_size_of(state, job);
        add_start(p, job, number);
    }
}

static void take_listed_batch(pass *p, const js_pick *leader) {
    js_shop_state *state = p->state;
    double room = state->shop->machines[leader->taker].capacity - js_size_of(state, leader->job);
    uint32_t at = (uint32_t)(js_state_operation(state, leader->job) - state->queues.operations);
    state->is_taken[at] = true;
    while ((at = js_next_in_listed_batch(state, leader, at, &room)) != JS_NO_OPERATION &&
           js_is_queued(state, at)) {
        state->is_taken[at] = true;
        add_start(p, state->instance->job_of_operation[at], leader->taker);
    }
}

static void commit(pass *p, const js_pick *picked) {
    js_shop_state *state = p->state;
    add_start(p, picked->job, picked->taker);
    js_machine_at(state, picked->taker)->advised = picked->job;
    if (picked->needs.count > 0) {
        js_resources_take(state, picked->taker, picked->needs);
    }
    if (state->lists && js_follows_list(state, picked->taker)) {
        take_listed_batch(p, picked);
    } else if (state->shop->machines[picked->taker].capacity > 0) {
        fill_batch(p, picked);
    }
}

/* Each is rated as in its machine's whole queue, but for the means, which are the picks'. */
static const js_pick *choose_among(js_shop_state *state, const js_pick *picks, uint32_t count) {
    js_queues *queues = &state->queues;
    js_waiting *rows = state->resources->contenders;
    double time = 0;
    double setup = 0;
    for (uint32_t i = 0; count > 1 && i < count; i++) {
        const js_machine *machine = &queues->view.machines[picks[i].picker];
        if (JS_READS(queues->jsr, JS_QUEUE_INPUTS)) {
            js_prepare_queue(state, machine, machine->queued);
        }
        rows[i] = *js_find_row(machine, js_state_operation(state, picks[i].job), 0);
        rows[i].ticket = (rows[i].ticket & ~(uint64_t)UINT32_MAX) | i;
        time += rows[i].time;
        setup += JS_READS(queues->jsr, JS_INPUT_MEAN_QUEUED_SETUP) ? rows[i].setup : 0;
    }
    js_set_queue_sums(&queues->view, count, time);
    queues->view.mean_queued_setup = setup / count;
    return count > 1 ? picks + queues->jsr.choose(rows, count, state->now, &queues->view,
                                                  queues->jsr.context)
                     : picks;
}

/* Keeps those that no start has overtaken, and of those the urgent ones if there are any. */
static uint32_t keep_contenders(const js_shop_state *state, js_pick *picks, uint32_t count) {
    uint32_t kept = 0;
    bool has_urgent = false;
    for (uint32_t i = 0; i < count; i++) {
        bool is_urgent = state->instance->job_details[picks[i].job].urgent;
        if (js_is_idle(js_machine_at(state, picks[i].picker)) &&
            js_is_idle(js_machine_at(state, picks[i].taker)) &&
            state->jobs[picks[i].job].stage == picks[i].stage && is_urgent >= has_urgent) {
            kept = is_urgent > has_urgent ? 0 : kept;
            has_urgent = is_urgent;
            picks[kept++] = picks[i];
        }
    }
    return kept;
}

static void await_members(js_shop_state *state, uint32_t number) {
    if (state->resources && js_is_idle(js_machine_at(state, number)) &&
        js_machine_at(state, number)->queued > 0) {
        js_resources_await(state, number);
    }
}

/* Returns how many machines pick again. Members only get fewer, so one that found nothing is done,
 * unless it has passed work over. */
static size_t run_round(pass *p, size_t machines) {
    js_shop_state *state = p->state;
    uint32_t count = 0;
    size_t again = 0;
    for (size_t i = 0; i < machines; i++) {
        uint32_t number = state->starters[i];
        js_pick picked;
        bool contends = false;
        while (!contends && js_is_idle(js_machine_at(state, number)) &&
               pick(state, number, &picked)) {
            contends = picked.needs.count > 0;
            if (contends) {
                state->resources->picks[count++] = picked;
            } else {
                commit(p, &picked);
            }
        }
        if (!contends) {
            await_members(state, number);
        }
        state->starters[again] = number;
        again += contends || state->passes_over;
    }
    uint32_t kept = count > 0 ? keep_contenders(state, state->resources->picks, count) : 0;
    if (kept > 0) {
        commit(p, choose_among(state, state->resources->picks, kept));
    }
    return count > 0 ? again : 0;
}

size_t js_choose_constrained_starts(js_shop_state *state, size_t count) {
    pass p = {state, count, count};
    size_t machines = 0;
    js_sort_machines(state->pending, state->pending_count);
    for (size_t i = 0; i < state->pending_count; i++) {
        js_machine *machine = js_machine_at(state, state->pending[i]);
        machine->pending = false;
        if (machine->queued > 0 && js_is_idle(machine) && js_can_start(state, machine)) {
            state->starters[machines++] = machine->number;
        }
    }
    state->pending_count = 0;
    while (machines > 0) {
        machines = run_round(&p, machines);
    }
    return p.count;
}
