#include "sim/copy/snapshot.h"

#include "sim/copy/layout.h"
#include "sim/state/used_constraints.h"

static bool announce(const js_shop_state *state, uint32_t job, js_interner *seen,
                     js_job_moves *moves, js_error *error) {
    if (job < state->released || job >= state->instance->job_count) {
        return true;
    }
    size_t before = seen->count;
    size_t number = 0;
    return (js_intern(seen, &job, sizeof job, &number) || js_out_of_memory(error)) &&
           (number < before || js_job_moves_add(moves, job, error));
}

/* Rules see a job's parts and assemblies before those are released, so the shop knows of them. */
static bool list_announced_jobs(const js_shop_state *state, js_job_moves *moves, js_error *error) {
    const js_constraints *c = state->instance->constraints;
    js_interner seen = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < moves->count; i++) {
        const js_job_constraints *own = &c->jobs[moves->items[i].from];
        JS_EACH_LINK(link, c, own->first_as_part, next_of_part) {
            ok = ok && announce(state, link->assembly, &seen, moves, error);
        }
        JS_EACH_LINK(link, c, own->first_as_assembly, next_of_assembly) {
            ok = ok && announce(state, link->part, &seen, moves, error);
        }
    }
    if (seen.count > 0) {
        js_job_moves_sort(moves);
    }
    js_interner_destroy(&seen);
    return ok;
}

static void forget_outcomes(js_instance *jobs) {
    for (size_t job = 0; job < jobs->job_count; job++) {
        jobs->job_details[job].cancelled = INFINITY;
    }
    for (size_t i = 0; i < jobs->candidate_count; i++) {
        jobs->candidate_details[i] = js_without_outcomes(jobs->candidate_details[i]);
    }
}

static bool list_later_jobs(const js_shop_state *state, js_job_moves *moves, js_error *error) {
    bool ok = true;
    for (uint32_t job = state->released; ok && job < state->instance->job_count; job++) {
        ok = js_job_moves_add(moves, job, error);
    }
    return ok;
}

static bool copy_known_jobs(js_snapshot *snapshot, const js_shop_state *state, bool is_announced,
                            js_error *error) {
    js_job_moves *moves = &snapshot->moves;
    const js_instance *from = moves->from = state->instance;
    js_instance_capacity capacity = {.machines = from->machine_count};
    moves->has_outlooks = js_reads_outlooks(&state->queues);
    if (!js_state_list_jobs(state, moves, error) ||
        (is_announced ? !list_later_jobs(state, moves, error)
                      : js_has_links(from) && !list_announced_jobs(state, moves, error))) {
        return false;
    }
    js_job_moves_measure(moves, &capacity);
    bool has_constraints = js_has_links(from) || js_state_uses_constraints(state);
    snapshot->jobs = js_instance_create_detailed(capacity, &snapshot->shop, has_constraints, error);
    if (!snapshot->jobs || !js_instance_copy_jobs(snapshot->jobs, moves, NULL, error)) {
        return false;
    }
    forget_outcomes(snapshot->jobs);
    snapshot->jobs->conventions.event_order = from->conventions.event_order;
    return true;
}

static void place_arrays(js_arena *arena, void *context) {
    js_snapshot *snapshot = context;
    JS_PLACE(arena, snapshot->shop.machines, snapshot->state.machine_count);
    js_state_place_moved(&snapshot->state, arena, &snapshot->moves);
}

/* Listed breakdowns are what really happens. Maintenance is planned, and stays. */
static void forget_breakdowns(js_shop *shop, size_t machine_count) {
    for (size_t i = 0; i < machine_count; i++) {
        shop->machines[i].outages = NULL;
        shop->machines[i].outage_count = 0;
    }
}

static js_snapshot *take(const js_shop_state *state, bool is_announced, js_error *error) {
    if (state->lists) {
        js_error_set(error, JS_ERROR_INPUT, "a shop that follows a plan has no snapshot");
        return NULL;
    }
    js_snapshot *snapshot = js_allocate(1, sizeof *snapshot, error);
    bool ok = snapshot && copy_known_jobs(snapshot, state, is_announced, error);
    if (ok) {
        snapshot->shop = *state->shop;
        snapshot->state = *state;
        snapshot->state.instance = snapshot->jobs;
        snapshot->state.shop = &snapshot->shop;
        snapshot->state.room = js_room_for(snapshot->jobs);
        snapshot->state.queues.random = (js_random){0};
        ok = js_block_fill(&snapshot->memory, place_arrays, snapshot, error);
    }
    if (!ok) {
        js_snapshot_destroy(snapshot);
        return NULL;
    }
    snapshot->moves.from = NULL;
    snapshot->shop.pool = (js_pool){0};
    snapshot->shop.definition = NULL;
    if (!is_announced) {
        forget_breakdowns(&snapshot->shop, state->machine_count);
    }
    return snapshot;
}

js_snapshot *js_snapshot_take(const js_shop_state *state, js_error *error) {
    return take(state, false, error);
}

js_snapshot *js_snapshot_of_file(const js_shop_state *state, bool is_announced, js_error *error) {
    js_snapshot *snapshot = take(state, is_announced, error);
    if (snapshot) {
        snapshot->is_of_file = true;
    }
    return snapshot;
}

void js_snapshot_expect(js_snapshot *snapshot, const js_shop *of_arrivals) {
    js_shop *shop = &snapshot->shop;
    if (of_arrivals->family_names.count > shop->family_names.count) {
        shop->family_names = of_arrivals->family_names;
        snapshot->state.counts_families = false; /* its table has no room for the new ones */
        snapshot->state.queued_families = NULL;
    }
    shop->actual_time_factor = of_arrivals->actual_time_factor;
    shop->features |= of_arrivals->features & (JS_HAS_ACTUAL_TIMES | JS_HAS_CHANCE);
}

void js_snapshot_destroy(js_snapshot *snapshot) {
    if (snapshot) {
        js_instance_destroy(snapshot->jobs);
        free(snapshot->moves.items);
        free(snapshot->memory.memory);
        free(snapshot);
    }
}
