#include "sim/decision/contest.h"

#include "sim/decision/pull.h"
#include "sim/decision/ranking.h"
#include "sim/decision/reserved_work.h"
#include "sim/decision/starts.h"
#include "sim/state/resources.h"

/* Frozen and reserved operations come first, and then urgent ones. */
static int claim_of(const js_shop_state *state, uint32_t job) {
    size_t at =
        state->lists ? (size_t)(js_state_operation(state, job) - state->queues.operations) : 0;
    return state->lists && (!isnan(state->lists->frozen_starts[at]) || js_reservation_of(state, at))
               ? 2
               : state->instance->job_details[job].urgent;
}

/* Keeps those that no start has overtaken, and of those the ones with the best claim. */
static uint32_t keep_contenders(const js_shop_state *state, js_pick *picks, uint32_t count) {
    uint32_t kept = 0;
    int best = 0;
    for (uint32_t i = 0; i < count; i++) {
        int claim = claim_of(state, picks[i].job);
        if (js_is_idle(js_machine_at(state, picks[i].picker)) &&
            js_is_idle(js_machine_at(state, picks[i].taker)) &&
            state->jobs[picks[i].job].stage == picks[i].stage && claim >= best) {
            kept = claim > best ? 0 : kept;
            best = claim;
            picks[kept++] = picks[i];
        }
    }
    return kept;
}

/* Each is rated as in its machine's whole queue, but for the means, which are the picks'. */
static uint32_t choose_among(js_shop_state *state, const js_pick *picks, uint32_t count) {
    if (js_is_at_decision(state, true)) {
        return js_take_choice(state);
    }
    js_queues *queues = &state->queues;
    js_waiting *rows = state->resources->contenders;
    double time = 0;
    double setup = 0;
    for (uint32_t i = 0; i < count; i++) {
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
    uint32_t best = queues->jsr.choose(rows, count, state->now, &queues->view, queues->jsr.context);
    return js_sequencing_choice(state, JS_NO_MACHINE, count, best, true);
}

/* Of all that the contending machines could pick. */
static void note_most_needs(js_shop_state *state) {
    js_member_pool *pools = state->resources->free.pools;
    for (uint32_t i = 0; i < state->pass.again_count; i++) {
        const js_machine *machine = js_machine_at(state, state->starters[i]);
        for (const js_waiting *row = machine->queue; row < machine->queue + machine->queued;
             row++) {
            js_needs needs = js_needs_on(state, row->operation, machine->number);
            for (size_t k = 0; k < needs.count; k++) {
                uint32_t *most = &pools[needs.resources[k]].most_needs;
                *most = needs.count > *most ? needs.count : *most;
            }
        }
    }
}

/* Whether so many members are left beside the winner's that every machine would pick as before. */
static bool leaves_enough(const js_shop_state *state, const js_pick *winner) {
    const js_free_members *free = &state->resources->free;
    const js_holding *h = &state->resources->holdings[winner->taker];
    bool does = true;
    for (size_t i = 0; i < h->needs.count; i++) {
        JS_EACH_SKILL(s, free, h->members[i]) {
            does &= free->pools[s->resource].free_count >= free->pools[s->resource].most_needs;
        }
    }
    return does;
}

/* Stands for the rounds that would follow with the same picks, until a batch has to be filled. */
static void advise_runners_up(js_shop_state *state, const js_pick *picks, uint32_t count,
                              const js_pick *winner) {
    if (state->pulls || state->lists || !js_priorities_stand(state) ||
        !leaves_enough(state, winner)) {
        return;
    }
    note_most_needs(state);
    js_rank_rows(state, state->resources->contenders, count);
    for (uint32_t rank = 1;
         rank < count && state->pass.batch.leader == JS_NO_JOB && leaves_enough(state, winner);
         rank++) {
        winner = &picks[state->ranked[rank].place];
        js_advise_start(state, winner);
    }
}

bool js_hold_contest(js_shop_state *state) {
    js_pick *picks = state->resources->picks;
    uint32_t count = state->pass.pick_count = keep_contenders(state, picks, state->pass.pick_count);
    bool is_the_rules_choice = !js_is_at_decision(state, true);
    uint32_t winner = count > 1 ? choose_among(state, picks, count) : 0;
    if (count > 0 && winner != JS_UNDECIDED) {
        js_advise_start(state, &picks[winner]);
        if (count >= JS_MANY_ROWS && is_the_rules_choice) {
            advise_runners_up(state, picks, count, &picks[winner]);
        }
    }
    return winner != JS_UNDECIDED;
}
