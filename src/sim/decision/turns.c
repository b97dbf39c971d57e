/* In a round, each machine picks among the operations that it could start now. A pick that needs no
 * resource starts. Of the others the sequencing rule chooses one, and then another round follows.
 */
#include "sim/decision/turns.h"

#include "sim/decision/contest.h"
#include "sim/decision/list_picks.h"
#include "sim/decision/pull.h"
#include "sim/decision/reserved_work.h"
#include "sim/decision/starts.h"
#include "sim/state/resources.h"

/* With constrained starts, all machines are asked whether they are ready before any picks. Without,
 * each is asked in its turn, when another may have taken its work. Stored results depend on that,
 * since a closed machine that is asked wakes the shop when it opens. */
void js_begin_turns(js_shop_state *state) {
    js_pass *pass = &state->pass;
    bool asks_now = js_has_constrained_starts(state);
    uint32_t count = 0;
    for (uint32_t i = 0; i < pass->starter_count; i++) {
        js_machine *machine = js_machine_at(state, state->starters[i]);
        machine->pending = false;
        if (!asks_now || js_is_ready(state, machine)) {
            state->starters[count++] = machine->number;
        }
    }
    pass->starter_count = count;
}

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
    uint64_t *of_no_use = &state->resources->holdings[number].of_no_use;
    if (!js_needs_can_be_met(state, &held)) {
        *of_no_use = ~js_resource_bits(&held);
        return 0;
    }
    uint32_t count = 0;
    uint64_t wanted = 0;
    for (uint32_t place = 0; place < machine->queued; place++) {
        const js_operation *operation = machine->queue[place].operation;
        js_needs needs = js_needs_on(state, operation, number);
        wanted |= js_resource_bits(&needs);
        if (js_can_start_with(state, operation, &needs)) {
            js_queues_swap(&state->queues, machine, place, count++);
        }
    }
    *of_no_use = count == 0 && state->resources->paused_count == 0 ? ~wanted : 0;
    return count;
}

/* Of the first `count` rows. */
static uint32_t keep_clear_of_reservations(js_shop_state *state, uint32_t number, uint32_t count) {
    const js_machine *machine = js_machine_at(state, number);
    uint32_t kept = 0;
    for (uint32_t place = 0; place < count; place++) {
        const js_operation *operation = machine->queue[place].operation;
        if (js_leaves_reservations(state, operation, operation, number)) {
            js_queues_swap(&state->queues, machine, place, kept++);
        }
    }
    return kept;
}

/* What a plan has an idle machine start, before any policy is asked. */
static uint32_t pick_as_planned(js_shop_state *state, uint32_t number) {
    if (js_list_decides(state, number)) {
        return js_pick_from_list(state, number);
    }
    double wake = INFINITY;
    uint32_t job = js_has_reservations(state) ? js_pick_reserved(state, number, &wake) : JS_NO_JOB;
    return job != JS_NO_JOB || wake == INFINITY ? job : js_wait_until(state, number, wake);
}

static bool can_take(js_shop_state *state, const js_operation *operation, uint32_t number) {
    return !js_follows_list(state, number) && js_can_start_on(state, operation, number) &&
           (!js_has_reservations(state) ||
            js_leaves_reservations(state, operation, operation, number));
}

static js_pick pick_of(const js_shop_state *state, uint32_t job, uint32_t picker, uint32_t taker,
                       uint32_t place) {
    return (js_pick){job,   picker,
                     taker, state->jobs[job].stage,
                     place, js_needs_on(state, js_state_operation(state, job), taker)};
}

/* False if it picks nothing, and at a decision point. */
static bool pick(js_shop_state *state, js_machine *machine, js_pick *picked) {
    js_turn *turn = &state->pass.turn;
    uint32_t number = machine->number;
    if (!js_is_at_decision(state, true)) {
        if (js_has_constrained_starts(state) ? !js_is_idle(machine)
                                             : !js_is_ready(state, machine)) {
            return false;
        }
        if (state->resources) {
            state->resources->holdings[number].of_no_use = 0;
        }
        uint32_t job = state->lists ? pick_as_planned(state, number) : JS_NO_JOB;
        if (job != JS_NO_JOB || js_follows_list(state, number)) {
            *picked = job != JS_NO_JOB ? pick_of(state, job, number, number, 0) : (js_pick){0};
            return job != JS_NO_JOB;
        }
        if (js_takes_papers_turns(state)) {
            js_clear_rounding_of_last(state, machine);
        }
        *turn = (js_turn){bring_startable_forward(state, number), 0, JS_UNDECIDED};
        if (js_has_reservations(state)) {
            turn->count = keep_clear_of_reservations(state, number, turn->count);
        }
    }
    const js_machine *taker = js_pick_row(state, machine, turn, can_take, true);
    if (taker) {
        *picked = pick_of(state, js_job_of_row(state, &machine->queue[turn->place]), number,
                          taker->number, turn->place);
    }
    return taker != NULL;
}

/* A machine picks until it has an operation, since under pull routing another may get its pick.
 * Members only get fewer, so one that finds nothing is done, unless it has passed work over. */
static bool take_turn(js_shop_state *state, js_machine *machine) {
    js_pass *pass = &state->pass;
    js_pick picked;
    bool contends = false;
    while (!contends && js_fill_batch(state) && pick(state, machine, &picked)) {
        contends = picked.needs.count > 0;
        if (contends) {
            state->resources->picks[pass->pick_count++] = picked;
        } else {
            js_advise_start(state, &picked);
        }
    }
    if (js_is_at_decision(state, true)) {
        return false;
    }
    if (!contends && state->resources && js_is_idle(machine) && machine->queued > 0) {
        js_resources_await(state, machine->number);
    }
    state->starters[pass->again_count] = machine->number;
    pass->again_count += contends || state->passes_over;
    return true;
}

bool js_take_turns(js_shop_state *state) {
    js_pass *pass = &state->pass;
    while (pass->starter_count > 0) {
        for (; pass->next_starter < pass->starter_count; pass->next_starter++) {
            if (!take_turn(state, js_machine_at(state, state->starters[pass->next_starter]))) {
                return false;
            }
        }
        bool has_contest = pass->pick_count > 0;
        if (has_contest && !js_hold_contest(state)) {
            return false;
        }
        pass->starter_count = has_contest ? pass->again_count : 0;
        pass->next_starter = pass->again_count = pass->pick_count = 0;
    }
    return true;
}
