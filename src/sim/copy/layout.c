#include "sim/copy/layout.h"

#include "sim/copy/renumber.h"

enum { SPARE_ROWS = 8, SPARE_TRANSPORTS = 64 };

js_state_room js_room_for(const js_instance *instance) {
    return (js_state_room){
        .jobs = instance->job_count,
        .in_shop = js_min_size(instance->job_count - 1, instance->limits.max_jobs_in_shop) + 1,
        .families = instance->shop ? instance->shop->family_names.count + 1 : 1};
}

/* A queue never holds more than the machine's demand, nor more than one operation of a job. */
static size_t queue_room(const js_instance *instance, size_t number, js_state_room room) {
    size_t demand = instance->machine_demand[number];
    return js_min_size(room.grows ? 2 * demand + SPARE_ROWS : demand, room.in_shop);
}

/* Only the paper's loop meets an instance without details, and it needs none. */
static size_t facts_for(js_chooser rule, const js_instance *instance) {
    if (!instance->families || !JS_READS(rule, JS_USUAL_QUEUE_INPUTS)) {
        return 0;
    }
    return JS_READS(rule, JS_OUTLOOK_INPUTS) ? JS_FACT_COUNT : JS_FACT_LATEST_START;
}

void js_queues_place(js_queues *queues, js_arena *arena, const js_instance *instance,
                     js_state_room room) {
    size_t count = instance->machine_count;
    js_shop_view *view = &queues->view;
    char *look_ahead = NULL;
    JS_PLACE(arena, view->machines, count + 1);
    JS_PLACE(arena, view->free_at, count + 1);
    JS_PLACE(arena, look_ahead, js_look_ahead_size(count));
    if (arena->memory) {
        queues->operations = instance->operations;
        queues->candidates = instance->candidates;
        queues->look_ahead = js_look_ahead_in(look_ahead, view->machines, count);
        queues->look_ahead.has_no_choice = !room.grows && instance->flexibility == 1;
    }
    /* A live shop's jobs may be changed while they wait, which columns would not follow. */
    queues->columns = js_columns_for(room.grows ? &(js_chooser){0} : &queues->jsr, instance,
                                     facts_for(queues->jsr, instance), queues->columns.vectors);
    js_columns_place(&queues->columns, arena, room.in_shop);
    for (size_t number = 0; number < count; number++) {
        js_waiting *rows = NULL;
        size_t row_count = queue_room(instance, number, room);
        JS_PLACE_EMPTY(arena, rows, row_count);
        js_columns_place_queue(&queues->columns, arena, number, row_count);
        if (arena->memory) {
            js_machine *machine = &view->machines[number];
            /* The rest of a row is filled in anew for each decision. */
            for (size_t place = 0; place < machine->queued; place++) {
                memcpy(&rows[place], &machine->queue[place], offsetof(js_waiting, random));
            }
            machine->queue = rows;
            machine->queue_room = (uint32_t)row_count;
        }
    }
}

static void place_machine_lists(js_shop_state *state, js_arena *arena) {
    size_t machines = state->machine_count;
    const js_pass *pass = &state->pass;
    JS_PLACE(arena, state->down, machines);
    JS_PLACE(arena, state->cursors, machines);
    JS_PLACE(arena, state->portions, machines);
    JS_PLACE_PART(arena, state->pending, machines + 1, 0, state->pending_count);
    JS_PLACE_PART(arena, state->starters, machines, 0, pass->starter_count);
    JS_PLACE_PART(arena, state->choices, machines, 0,
                  pass->point.kind == JS_MAR ? pass->point.count : 0);
    state->family_work = NULL;
    if (JS_READS(state->queues.jsr, JS_INPUT_FAMILY_WORK, JS_INPUT_BATCH_FILL)) {
        JS_PLACE(arena, state->family_work, state->room.families);
    }
    if (state->counts_families) {
        JS_PLACE(arena, state->queued_families, machines * state->room.families);
    }
}

static void place_transports(js_shop_state *state, js_arena *arena) {
    const js_transport *old = state->transports;
    state->transport_capacity = state->room.in_shop + SPARE_TRANSPORTS;
    JS_PLACE_EMPTY(arena, state->transports, state->transport_capacity);
    if (arena->memory) {
        for (size_t i = 0; i < state->moving_count; i++) {
            state->transports[1 + i] = old[state->first_moving + i];
        }
        state->transports[0] = (js_transport){.arrival = -INFINITY};
        state->transports[1 + state->moving_count] = (js_transport){.arrival = INFINITY};
        state->first_moving = 1;
    }
}

static void place_job_lists(js_shop_state *state, js_arena *arena) {
    size_t in_shop = state->room.in_shop;
    const js_pass *pass = &state->pass;
    JS_PLACE_PART(arena, state->waiting, in_shop, 0, js_listed_as_waiting(state));
    JS_PLACE_PART(arena, state->starts, in_shop, 0, pass->start_count);
    JS_PLACE_PART(arena, state->decisions, 2 * in_shop + state->machine_count, 0,
                  pass->decision_count);
    place_transports(state, arena);
    if (state->instance->constraints) {
        JS_PLACE_EMPTY(arena, state->ranked, js_max_size(in_shop, state->machine_count));
    }
    state->batch_totals.machine = NULL;
}

static size_t first_lot_of(const js_instance *instance, size_t job) {
    const js_constraints *c = instance->constraints;
    return job < instance->job_count ? c->operations[instance->jobs[job].first_operation].first_lot
                                     : c->lot_count;
}

static void place_job_records(js_shop_state *state, js_arena *arena) {
    const js_instance *instance = state->instance;
    const js_constraints *c = instance->constraints;
    size_t first = state->first_open - js_min_size(state->first_open, state->link_reach);
    size_t past = js_min_size((size_t)state->released + state->link_reach, instance->job_count);
    JS_PLACE_PART(arena, state->jobs, state->room.jobs, first, past);
    if (c) {
        JS_PLACE_PART(arena, state->ties, state->room.jobs, first, past);
    }
    if (c && c->lot_count > 0) {
        JS_PLACE_PART(arena, state->lot_ends, c->lot_count, first_lot_of(instance, first),
                      first_lot_of(instance, past));
        JS_PLACE_PART(arena, state->machine_of, instance->operation_count,
                      instance->jobs[first].first_operation, instance->jobs[past].first_operation);
    }
    if (state->lists) {
        JS_PLACE(arena, state->list_heads, state->machine_count);
        JS_PLACE(arena, state->is_taken, instance->operation_count);
    }
}

static void place_resources(js_shop_state *state, js_arena *arena) {
    size_t machines = state->machine_count;
    size_t members = state->shop->member_count;
    const js_decision_point *point = &state->pass.point;
    js_resource_state r = state->resources ? *state->resources : (js_resource_state){0};
    size_t kept = js_min_size(members, r.member_count);
    JS_PLACE(arena, r.holdings, machines);
    JS_PLACE_PART(arena, r.blocked, machines, 0, r.blocked_count);
    JS_PLACE_PART(arena, r.picks, machines, 0, state->pass.pick_count);
    JS_PLACE_PART(arena, r.contenders, machines, 0, js_is_contest(point) ? point->count : 0);
    JS_PLACE_PART(arena, r.holders, members, 0, kept);
    JS_PLACE_PART(arena, r.is_on_shift, members, 0, kept);
    JS_PLACE_PART(arena, r.changed, members / 64 + 1, 0, kept / 64 + 1);
    js_free_members_place(&r.free, arena, state->shop);
    JS_PLACE_EMPTY(arena, state->resources, 1);
    if (arena->memory) {
        r.member_count = members;
        *state->resources = r;
    }
}

/* A machine's record points at the state's other arrays. */
static void relink_machines(js_shop_state *state, const js_hours_cursor *old_cursors) {
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_machine *machine = js_machine_at(state, number);
        machine->free_at = &state->queues.view.free_at[number];
        machine->cursor = machine->cursor ? state->cursors + (machine->cursor - old_cursors) : NULL;
    }
    state->queues.down = state->down_count > 0 ? state->down : NULL;
}

void js_state_place(js_shop_state *state, js_arena *arena) {
    const js_hours_cursor *old_cursors = state->cursors;
    const js_decision_point *point = &state->pass.point;
    bool is_asked = point->count > 0 && point->machine != JS_NO_MACHINE;
    const js_waiting *asked = is_asked ? js_machine_at(state, point->machine)->queue : NULL;
    place_machine_lists(state, arena);
    place_job_lists(state, arena);
    place_job_records(state, arena);
    if (state->instance->constraints && state->shop->member_count > 0) {
        place_resources(state, arena);
    } else if (arena->memory) {
        state->resources = NULL;
    }
    js_queues_place(&state->queues, arena, state->instance, state->room);
    if (!arena->memory) {
        return;
    }
    relink_machines(state, old_cursors);
    if (asked) { /* with all that the rule was shown */
        memcpy(js_machine_at(state, point->machine)->queue, asked, point->count * sizeof *asked);
    }
}

bool js_state_list_jobs(const js_shop_state *state, js_job_moves *moves, js_error *error) {
    bool ok = true;
    for (uint32_t job = state->first_open; ok && job < state->released; job++) {
        ok = !js_is_in_shop(state, job) || js_job_moves_add(moves, job, error);
    }
    return ok;
}

void js_state_place_moved(js_shop_state *state, js_arena *arena, const js_job_moves *moves) {
    js_shop_state from = *state;
    js_shop_state to = *state;
    to.jobs = NULL;
    to.ties = NULL;
    to.lot_ends = NULL;
    to.machine_of = NULL;
    to.first_open = to.released = 0;
    while (to.released < moves->count && moves->items[to.released].from < from.released) {
        to.released++;
    }
    to.link_reach = js_has_links(to.instance) && !to.room.grows ? (uint32_t)to.room.jobs : 0;
    js_state_place(&to, arena);
    if (arena->memory) {
        from.instance = moves->from;
        js_state_renumber(&to, &from, moves);
        *state = to;
    }
}

void js_state_pass_departed(js_shop_state *state) {
    while (state->first_open < state->released && !js_is_in_shop(state, state->first_open)) {
        state->first_open++;
    }
}
