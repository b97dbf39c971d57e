#include "sim/copy/renumber.h"

#include <string.h>

static void copy_lots(js_shop_state *state, const js_shop_state *from, js_job_move move) {
    const js_job *old = &from->instance->jobs[move.from];
    size_t at = state->instance->jobs[move.to].first_operation;
    for (size_t k = old[0].first_operation; k < old[1].first_operation; k++, at++) {
        const js_operation_constraints *own = &from->instance->constraints->operations[k];
        memcpy(state->lot_ends + state->instance->constraints->operations[at].first_lot,
               from->lot_ends + own->first_lot, own->lots * sizeof(double));
        state->machine_of[at] = from->machine_of[k];
    }
}

static void copy_records(js_shop_state *state, const js_shop_state *from,
                         const js_job_moves *moves) {
    /* Jobs beyond these have no record yet. */
    size_t past = (size_t)from->released + from->link_reach;
    for (size_t i = 0; i < moves->count && moves->items[i].from < past; i++) {
        js_job_move move = moves->items[i];
        state->jobs[move.to] = from->jobs[move.from];
        if (from->ties && state->ties) {
            js_job_ties *ties = &state->ties[move.to];
            *ties = from->ties[move.from];
            ties->next_in_batch = js_moved_job(moves, ties->next_in_batch - 1) + 1;
        }
        if (from->lot_ends && state->lot_ends && move.from < from->released) {
            copy_lots(state, from, move);
        }
    }
}

static const js_operation *moved_operation(const js_shop_state *state, const js_job_moves *moves,
                                           const js_operation *operation) {
    if (!operation) {
        return NULL;
    }
    size_t at = (size_t)(operation - moves->from->operations);
    uint32_t job = moves->from->job_of_operation[at];
    return state->queues.operations +
           state->instance->jobs[js_moved_job(moves, job)].first_operation +
           (at - moves->from->jobs[job].first_operation);
}

static void move_rows(const js_shop_state *state, const js_job_moves *moves, js_waiting *rows,
                      uint32_t count) {
    for (uint32_t place = 0; place < count; place++) {
        rows[place].operation = moved_operation(state, moves, rows[place].operation);
        rows[place].ticket = js_ticket_of(&state->queues, rows[place].operation) | place;
    }
}

static void move_job(const js_job_moves *moves, uint32_t *job) {
    *job = js_moved_job(moves, *job);
}

static void move_pass(js_shop_state *state, const js_job_moves *moves) {
    js_pass *pass = &state->pass;
    move_job(moves, &pass->point.job);
    move_job(moves, &pass->batch.leader);
    pass->first_pick.operation = moved_operation(state, moves, pass->first_pick.operation);
    for (size_t i = 0; i < pass->decision_count; i++) {
        move_job(moves, &state->decisions[i].job);
    }
    for (size_t i = 0; i < pass->start_count; i++) {
        move_job(moves, &state->starts[i]);
    }
    for (size_t i = 0; i < pass->pick_count; i++) {
        move_job(moves, &state->resources->picks[i].job);
    }
    if (js_is_contest(&pass->point)) {
        move_rows(state, moves, state->resources->contenders, pass->point.count);
    }
}

void js_state_renumber(js_shop_state *state, const js_shop_state *from, const js_job_moves *moves) {
    copy_records(state, from, moves);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine *machine = js_machine_at(state, number);
        machine->running = moved_operation(state, moves, machine->running);
        move_job(moves, &machine->advised);
        move_rows(state, moves, machine->queue, machine->queued);
    }
    for (size_t i = 0; i < js_listed_as_waiting(state); i++) {
        move_job(moves, &state->waiting[i]);
    }
    for (size_t i = 0; i < state->moving_count; i++) {
        js_transport *transport = &state->transports[state->first_moving + i];
        transport->operation = moved_operation(state, moves, transport->operation);
        move_job(moves, &transport->job);
    }
    if (state->pass.phase != JS_NO_PASS) {
        move_pass(state, moves);
    }
}
