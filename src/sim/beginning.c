/* The three ways in which a simulation comes to be: at the start of a run, from a snapshot, and as
 * a copy. All lay its arrays out alike. */
#include "sim/fast/paper_loop.h"
#include "sim/simulation.h"

#include "sim/copy/layout.h"
#include "sim/events/actual_work.h"
#include "sim/events/instant.h"
#include "sim/events/plain_shop.h"
#include "sim/events/run_log.h"
#include "sim/state/resources.h"
#include "sim/state/updates.h"

enum { MOST_FAMILY_COUNTS = 1 << 16 };

static void place_own_arrays(js_simulation *s, js_arena *arena) {
    size_t machines = s->state.machine_count;
    JS_PLACE(arena, s->actual, machines);
    JS_PLACE(arena, s->breakdowns, machines);
    JS_PLACE(arena, s->ends, machines);
    JS_PLACE(arena, s->events.tree, 2 * s->events.leaves);
    JS_PLACE_PART(arena, s->changes, machines, 0, s->uses_own_changes ? machines : 0);
    JS_PLACE_EMPTY(arena, s->close_ends, machines);
    JS_PLACE_PART(arena, s->to_cancel, s->state.room.jobs, 0, s->to_cancel_count);
    if (s->run.holdings && s->state.shop->member_count > 0) {
        JS_PLACE(arena, s->open_holdings, s->state.shop->member_count);
    }
    if (js_wants_waits(&s->run)) {
        JS_PLACE(arena, s->logged_jobs, s->state.instance->job_count);
        JS_PLACE(arena, s->logged_hindrances, machines);
    }
}

static void place_arrays(js_arena *arena, void *context) {
    js_simulation *s = context;
    place_own_arrays(s, arena);
    js_state_place(&s->state, arena);
}

static js_prefetcher prefetcher_for(const js_shop_state *state, const js_draws *draws) {
    const js_instance *instance = state->instance;
    js_prefetcher p = js_prefetcher_for(instance);
    js_prefetcher_add(&p, instance, instance->job_of_operation, sizeof(uint32_t), JS_BY_OPERATION);
    js_prefetcher_add(&p, instance, instance->families, sizeof(uint32_t), JS_BY_OPERATION);
    js_prefetcher_add(&p, instance, draws->factors, sizeof(double), JS_BY_OPERATION);
    if (JS_READS(state->queues.jsr, JS_INPUT_NEXT_FREE_AT) || state->passes_over) {
        js_prefetcher_add(&p, instance, instance->machine_sets, sizeof(js_machine_sets),
                          JS_BY_OPERATION);
    }
    if (instance->constraints) {
        const js_constraints *c = instance->constraints;
        js_prefetcher_add(&p, instance, c->operations, sizeof *c->operations, JS_BY_OPERATION);
        js_prefetcher_add(&p, instance, state->resources ? c->needs : NULL, sizeof *c->needs,
                          JS_BY_CANDIDATE);
    }
    if (js_reads_outlooks(&state->queues)) {
        js_prefetcher_add(&p, instance, instance->outlooks, sizeof(js_outlook), JS_BY_CANDIDATE);
    }
    if (instance->has_own_setups || (instance->features & JS_HAS_ACTUAL_TIMES && !draws->factors)) {
        js_prefetcher_add(&p, instance, instance->candidate_details, sizeof(js_candidate_detail),
                          JS_BY_CANDIDATE);
    }
    return p;
}

/* It has no arrays of its own yet. */
static void reset(js_simulation *s, const js_run *run, const js_shop_state *state) {
    const js_instance *instance = run->future.instance;
    *s = (js_simulation){
        .state = *state,
        .run = *run,
        .events.leaves =
            js_event_list_leaves(js_max_size(instance->machine_count, JS_USUAL_LEAVES)),
        .stop_job = js_stop_job(instance),
        .measured_left = instance->limits.measured_jobs,
        .workspace = s->workspace,
    };
    s->state.instance = instance;
    s->state.shop = instance->shop;
    s->state.room = js_room_for(instance);
    s->state.queues.columns.vectors = js_vectors_for(s->workspace.loops);
    s->state.queues.random = js_random_stream(run->future.seed, JS_STREAM_RND);
}

/* For a simulation whose arrays are placed, and which has no operation in process yet. */
static void enter_future(js_simulation *s) {
    const js_future *future = &s->run.future;
    const js_draws *draws = &future->draws;
    if (js_reads_outlooks(&s->state.queues)) {
        js_instance_plan_outlooks(future->instance);
    }
    js_event_list_clear(s->events);
    for (uint32_t number = 0; number < s->state.machine_count; number++) {
        s->breakdowns[number] = draws->breakdowns
                                    ? draws->breakdowns[number]
                                    : js_breakdowns_of(s->state.shop, number, future->seed);
    }
    if (draws->changes) {
        s->next_change = draws->changes;
        s->past_changes = draws->changes + draws->change_count;
    } else {
        js_draw_next_changes(s);
    }
    s->prefetcher = prefetcher_for(&s->state, draws);
    for (size_t i = 0; s->run.schedule && i < future->instance->operation_count; i++) {
        s->run.schedule[i] = (js_placement){NAN, NAN, JS_NO_MACHINE, NAN, 0};
    }
}

/* From a job, the shop state goes to an assembly, and from there to its other parts. */
static uint32_t link_reach_of(const js_instance *instance) {
    const js_constraints *c = instance->constraints;
    size_t longest = 0;
    for (size_t i = 0; c && i < c->link_count; i++) {
        js_part_link link = c->links[i];
        longest = js_max_size(longest, js_max_size(link.part, link.assembly) -
                                           js_min_size(link.part, link.assembly));
    }
    return (uint32_t)js_min_size(2 * longest, instance->job_count);
}

/* Work in process is on its machines before any can be found broken. */
static void begin_constrained(js_simulation *s) {
    js_shop_state *state = &s->state;
    state->now = js_instance_start(state->instance);
    for (uint32_t number = 0; number < state->machine_count; number++) {
        js_set_family(js_machine_at(state, number),
                      state->instance->constraints->machine_families[number]);
    }
    if (state->resources) {
        js_resources_reload(state);
    }
    js_release_jobs(s);
}

bool js_simulation_begin(js_simulation *s, const js_run *run, js_error *error) {
    js_run detailed = *run;
    js_shop_state empty = {.queues = js_queues_for(run, s->workspace.loops),
                           .pulls = run->routing == JS_PULL,
                           .passes_over = run->passes_over,
                           .keeps_busy_time = JS_READS(run->mar, JS_INPUT_STARTED_WORK),
                           .is_never_delayed = js_suits_paper_loop(run),
                           .lists = run->lists,
                           .machine_count = (uint32_t)run->future.instance->machine_count,
                           .link_reach = link_reach_of(run->future.instance)};
    if (!js_give_details(&detailed.future.instance, js_reads_outlooks(&empty.queues),
                         &s->workspace.plain_shop, error)) {
        return false;
    }
    reset(s, &detailed, &empty);
    js_shop_state *state = &s->state;
    state->counts_families = !state->pulls && JS_READS(run->mar, JS_INPUT_OFFER_SETUP) &&
                             state->machine_count * state->room.families <= MOST_FAMILY_COUNTS;
    if (!js_block_fill(&s->workspace.arrays, place_arrays, s, error)) {
        return false;
    }
    js_state_begin(state);
    js_begin_log(s);
    enter_future(s);
    if (state->instance->constraints) {
        begin_constrained(s);
    }
    return s->stopped || js_begin_instant(s, INFINITY, error);
}

typedef struct {
    js_simulation *simulation;
    const js_job_moves *known;
} resuming;

static void place_resumed_arrays(js_arena *arena, void *context) {
    const resuming *r = context;
    place_own_arrays(r->simulation, arena);
    js_state_place_moved(&r->simulation->state, arena, r->known);
}

bool js_simulation_resume(js_simulation *s, const js_drawn_future *future, js_placement *schedule,
                          js_error *error) {
    js_shop_state *state = &s->state;
    reset(s, &(js_run){.future = future->future, .schedule = schedule}, &future->snapshot->state);
    if (!js_block_fill(&s->workspace.arrays, place_resumed_arrays, &(resuming){s, &future->known},
                       error)) {
        return false;
    }
    enter_future(s);
    state->is_never_delayed &= !state->instance->features;
    for (uint32_t job = 0; job < state->released; job++) {
        s->jobs_in_shop += state->jobs[job].stage != JS_ABSENT;
    }
    s->measured_left -= state->released - s->jobs_in_shop;
    s->stopped = s->measured_left == 0;
    state->queues.rows = 0;
    for (uint32_t number = 0; number < state->machine_count; number++) {
        if (js_machine_at(state, number)->running) {
            js_resume_work(s, number, &future->work[number]);
        }
    }
    s->next_disruption = s->next_change->time;
    s->has_old_advice = true;
    if (state->pass.phase == JS_NO_PASS) {
        /* A dispatcher may have been told of events, and not been asked yet. */
        bool has_news = state->pending_count + state->waiting_count > 0;
        s->next_disruption = has_news ? state->now : s->next_disruption;
        js_renew_advice(s);
    }
    return true;
}

bool js_simulation_copy(js_simulation *to, const js_simulation *from, js_error *error) {
    js_workspace own = to->workspace;
    *to = *from;
    to->workspace = own;
    to->run.schedule = NULL;
    to->run.holdings = NULL;
    to->open_holdings = NULL;
    to->logged_jobs = NULL;
    to->logged_hindrances = NULL;
    to->completions = NULL;
    if (!js_block_fill(&to->workspace.arrays, place_arrays, to, error)) {
        return false;
    }
    if (from->uses_own_changes) {
        to->next_change = to->changes + (from->next_change - from->changes);
        to->past_changes = to->changes + (from->past_changes - from->changes);
    }
    return true;
}
