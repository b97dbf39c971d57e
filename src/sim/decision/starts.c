#include "sim/decision/starts.h"

#include "sim/decision/list_picks.h"
#include "sim/decision/pull.h"
#include "sim/decision/ranking.h"
#include "sim/decision/reserved_work.h"
#include "sim/state/batches.h"
#include "sim/state/resources.h"

/* `place` is where its row is likely to be. */
static void add_start(js_shop_state *state, uint32_t job, uint32_t number, uint32_t place) {
    js_pass *pass = &state->pass;
    if (state->jobs[job].stage == JS_SHARED) {
        js_take_shared(state, job, js_state_operation(state, job), number, place);
        state->decisions[pass->decision_count++] = (js_decision){.job = job, .action = JS_ROUTE};
    }
    state->starts[pass->start_count++] = job;
    if (js_has_reservations(state) && !js_follows_list(state, number)) {
        js_use_reservation(state, job);
    }
}

/* Those that are chosen gather at the end of the queue. */
static void open_batch(js_shop_state *state, const js_pick *leader, double room) {
    js_machine *machine = js_machine_at(state, leader->taker);
    const js_waiting *row = js_find_row(machine, js_state_operation(state, leader->job), 0);
    js_queues_swap(&state->queues, machine, (uint32_t)(row - machine->queue), machine->queued - 1);
    state->pass.batch = (js_open_batch){leader->job, machine->queued - 1, room};
}

/* Whether the rule would choose among all the first `fitting` rows many times. */
static bool pays_to_rank(const js_shop_state *state, const js_machine *machine, uint32_t fitting,
                         double greatest_size) {
    bool does = fitting >= JS_MANY_ROWS &&
                state->pass.batch.room >= (double)JS_MANY_ROWS * greatest_size &&
                !js_is_at_decision(state, true) && js_priorities_stand(state);
    for (uint32_t place = 0; does && machine->urgent > 0 && place < fitting; place++) {
        does = !js_urgency(state, js_job_of_row(state, &machine->queue[place]));
    }
    return does;
}

static void add_to_batch(js_shop_state *state, js_machine *machine, uint32_t place,
                         uint32_t fitting) {
    js_open_batch *batch = &state->pass.batch;
    uint32_t job = js_job_of_row(state, &machine->queue[place]);
    js_queues_swap(&state->queues, machine, place, batch->count = fitting - 1);
    batch->room -= js_size_of(state, job);
    add_start(state, job, machine->number, 0);
}

/* Makes the rule's choices for as long as every row fits. The rows move just as they would. */
static void fill_by_rank(js_shop_state *state, js_machine *machine, uint32_t fitting,
                         double greatest_size) {
    js_ranked_row *ranked = state->ranked;
    js_prepare_queue(state, machine, fitting);
    js_queues_note_length(&state->queues, fitting);
    js_rank_rows(state, machine->queue, fitting);
    for (uint32_t rank = 0; rank < fitting; rank++) {
        ranked[ranked[rank].place].rank_there = rank;
    }
    for (uint32_t rank = 0; fitting > 0 && js_fits(greatest_size, state->pass.batch.room); rank++) {
        uint32_t place = ranked[rank].place;
        add_to_batch(state, machine, place, fitting--);
        ranked[place].rank_there = ranked[fitting].rank_there;
        ranked[ranked[place].rank_there].place = place;
    }
}

bool js_fill_open_batch(js_shop_state *state) {
    js_open_batch *batch = &state->pass.batch;
    uint32_t number = state->jobs[batch->leader].machine;
    js_machine *machine = js_machine_at(state, number);
    const js_operation *first = js_state_operation(state, batch->leader);
    for (;;) {
        uint32_t fitting = 0;
        double greatest_size = 0;
        for (uint32_t place = 0; place < batch->count; place++) {
            if (js_may_join_batch(state, machine->queue[place].operation, number, first,
                                  batch->room) &&
                (!js_has_reservations(state) ||
                 js_leaves_reservations(state, machine->queue[place].operation, first, number))) {
                greatest_size = js_later(
                    greatest_size, js_size_of(state, js_job_of_row(state, &machine->queue[place])));
                js_queues_swap(&state->queues, machine, place, fitting++);
            }
        }
        if (fitting == 0) {
            batch->leader = JS_NO_JOB;
            return true;
        }
        if (pays_to_rank(state, machine, fitting, greatest_size)) {
            fill_by_rank(state, machine, fitting, greatest_size);
            continue;
        }
        uint32_t place = js_choose_row(state, machine, fitting, true);
        if (place == JS_UNDECIDED) {
            return false;
        }
        add_to_batch(state, machine, place, fitting);
    }
}

static void take_listed_batch(js_shop_state *state, const js_pick *leader, double room) {
    uint32_t at = (uint32_t)(js_state_operation(state, leader->job) - state->queues.operations);
    state->is_taken[at] = true;
    while ((at = js_next_in_listed_batch(state, leader, at, &room)) != JS_NO_OPERATION &&
           js_is_queued(state, at) && js_not_before(state, at) <= state->now) {
        state->is_taken[at] = true;
        add_start(state, state->instance->job_of_operation[at], leader->taker, 0);
    }
}

/* Hides the free members who could serve but are not named, or shows them again. */
static void hide_others(js_shop_state *state, const js_needs *needs, const js_named_members *named,
                        bool hides) {
    js_resource_state *r = state->resources;
    for (size_t need = 0; need < needs->count; need++) {
        js_machine_list list = state->shop->resources[needs->resources[need]];
        for (const uint32_t *member = list.machines; member < list.machines + list.count;
             member++) {
            js_set_free(&r->free, *member,
                        r->is_on_shift[*member] && r->holders[*member] == JS_NO_MACHINE &&
                            (!hides || js_is_named(named, needs->count, *member)));
        }
    }
}

static void take_members(js_shop_state *state, const js_pick *picked) {
    const js_needs *needs = &picked->needs;
    const js_named_members *named =
        state->lists && state->lists->named
            ? &state->lists
                   ->named[js_state_operation(state, picked->job) - state->queues.operations]
            : NULL;
    if (!named || named->count == 0) {
        js_resources_take(state, picked->taker, *needs);
        return;
    }
    hide_others(state, needs, named, true);
    if (!js_needs_can_be_met(state, needs)) {
        hide_others(state, needs, named, false);
    }
    js_resources_take(state, picked->taker, *needs);
    hide_others(state, needs, named, false);
}

void js_advise_start(js_shop_state *state, const js_pick *picked) {
    js_machine *machine = js_machine_at(state, picked->taker);
    double capacity = state->shop->machines[picked->taker].capacity;
    add_start(state, picked->job, picked->taker, picked->place);
    machine->advised = picked->job;
    machine->advised_place = picked->place;
    if (picked->needs.count > 0) {
        take_members(state, picked);
    }
    if (js_follows_list(state, picked->taker)) {
        take_listed_batch(state, picked, capacity - js_size_of(state, picked->job));
    } else if (capacity > 0) {
        open_batch(state, picked, capacity - js_size_of(state, picked->job));
    }
}
