#include "plan/annealing.h"

#include "base/memory.h"
#include "plan/event_timing.h"
#include "plan/neighbourhood.h"
#include "plan/runner.h"
#include "plan/timing.h"

#include <string.h>

enum { MOST_FAILED_CHANGES = 20, ROUNDS_APART = 5, SMALLEST_WINDOW = 1500 };
enum { FIRST_MOVES_AN_OPERATION = 1000 };

typedef enum { FOR_PINS, FOR_OBJECTIVE, FOR_FLOW_TIME } annealing_aim;

typedef struct {
    js_sequence sequence;
    js_neighbourhood neighbourhood;
    js_timing timing;
    js_event_timing events;
    js_moved_work moved;
    js_energy energy;
    js_plan_value value;
    js_plan_value best_value;
    js_plan_step *best;

    char padding[JS_CACHE_LINE];
} chain;

typedef struct {
    js_search *search;
    js_pool pool;
    chain *chains;
    js_open_times *open; /* NULL if they would be too large */
    bool has_events;     /* those give the times, and `timing` only estimates */
    annealing_aim aim;
    const js_old_place *old; /* NULL unless it repairs a plan */
    double move_price;
    bool has_windows; /* each chain works on its own part of the plan */
    double first_temperature;
    size_t rounds;
} annealing;

static js_plan_value value_of(const annealing *a, chain *c) {
    const js_goal *goal = a->search->goal;
    const js_sequence *s = &c->sequence;
    const js_instance *instance = &s->book->instance;
    js_plan_value value = {0};
    for (uint32_t job = 0; job < instance->job_count; job++) {
        size_t last = instance->jobs[job + 1].first_operation - 1;
        if (!js_is_cancelled(instance, job)) {
            js_value_add_job(&value, goal, job, s->operations[last].times.end);
        }
    }
    for (size_t at = 0; goal->kind == JS_SETUP_TIME && at < instance->operation_count; at++) {
        value.objective += s->operations[at].times.setup;
    }
    for (size_t i = 0; i < s->book->pin_count; i++) {
        uint32_t at = s->book->pins[i].operation;
        value.pin_delay += js_pin_delay(s->book, at, s->operations[at].times.start);
    }
    if (a->old) {
        js_count_all_moved(&c->moved);
        value.objective += a->move_price * (double)c->moved.total;
    }
    return value;
}

static void note_value(chain *c, js_plan_value value) {
    c->value = value;
    if (js_is_better(value, c->best_value)) {
        c->best_value = value;
        memcpy(c->best, c->sequence.steps, c->sequence.book->step_count * sizeof *c->best);
    }
}

/* A plan has no value if it never ends, or if the times show it to keep an urgent job waiting. */
static void time_all(const annealing *a, chain *c) {
    if (!a->has_events) {
        js_time_all(&c->timing);
    }
    bool has_value =
        a->has_events ? js_time_all_events(&c->events) : !js_keeps_urgent_job_waiting(&c->sequence);
    c->value = has_value ? value_of(a, c) : JS_NO_PLAN_VALUE;
}

static void load(const annealing *a, chain *c, const js_plan_step *steps) {
    js_sequence *s = &c->sequence;
    memmove(s->steps, steps, s->book->step_count * sizeof *steps);
    js_sequence_link(s);
    time_all(a, c);
}

static js_energy energy_for(const annealing *a, double best) {
    const js_goal *goal = a->search->goal;
    double time = a->search->book->mean_time;
    if (a->aim == FOR_PINS) {
        return (js_energy){goal, .flow_factor = 0.001, .pin_factor = 3, .pin_step = 0.3 * time};
    }
    js_energy e = {goal, 1 / goal->mean_weight, 0.015, .pin_factor = 1e3, .pin_step = time};
    if (a->old) {
        e.flow_factor = 0.001;
    }
    if (goal->kind == JS_COUNT_OF_JOBS) {
        e.objective_factor = 3 * time;
        e.reach = a->aim == FOR_FLOW_TIME ? 0 : 5 * time;
    } else if (goal->kind == JS_WORST_JOB) {
        e.threshold = a->aim == FOR_FLOW_TIME ? best : fmax(best - 0.5 * time, 0);
    }
    if (a->aim == FOR_FLOW_TIME) {
        e.objective_factor *= 1e6;
        e.pin_factor *= 1e6;
        e.flow_factor = 1;
    }
    return e;
}

static void refresh(const annealing *a, chain *c) {
    if (!a->has_events && !(a->search->book->features & JS_HAS_BATCHES)) {
        js_sequence_sort(&c->sequence);
        c->value = value_of(a, c);
    } else { /* the steps' order settles contests and batches, so the times may change with it */
        js_sequence_follow_times(&c->sequence);
        time_all(a, c);
    }
    c->energy = energy_for(a, a->old ? c->value.objective - a->move_price * (double)c->moved.total
                                     : c->best_value.objective);
    js_find_critical_paths(&c->neighbourhood, &c->energy);
}

/* NULL if it is not kept. Most changes are bad, and an estimate shows that sooner than events. */
static const js_effect *time_change(const annealing *a, chain *c, double limit) {
    if (!a->has_events) {
        return js_time_change(&c->timing, &c->energy, limit) ? &c->timing.effect : NULL;
    }
    return (!a->open || js_seems_worth_timing(&c->timing, &c->energy, limit)) &&
                   js_time_change_by_events(&c->events, &c->energy, limit)
               ? &c->events.effect
               : NULL;
}

/* The timing gives up early on a change that has to gain much. So one that moves work is timed if
 * it gains a little, and is taken back if that does not pay for the moves. */
static const js_effect *time_priced_change(const annealing *a, chain *c, double limit) {
    double time = a->search->book->mean_time;
    double price = c->energy.objective_factor * a->move_price;
    double allowed = limit - price * js_count_relocated(&c->moved, false);
    const js_effect *effect = time_change(a, c, js_later(allowed, -js_earlier(0.5 * time, price)));
    if (effect && effect->energy > allowed) {
        js_undo_relocations(&c->sequence);
        time_all(a, c);
        return NULL;
    }
    return effect;
}

static void try_change(const annealing *a, chain *c, double limit) {
    js_sequence *s = &c->sequence;
    const js_effect *effect = (a->old ? time_priced_change : time_change)(a, c, limit);
    if (effect) {
        js_plan_value change = effect->value;
        if (a->old) {
            change.objective += a->move_price * js_count_relocated(&c->moved, true);
        }
        s->relocation_count = 0;
        note_value(c, a->search->goal->kind == JS_WORST_JOB || change.pin_delay > 0
                          ? value_of(a, c)
                          : (js_plan_value){c->value.objective + change.objective,
                                            c->value.flow + change.flow, c->value.pin_delay});
    }
    js_undo_relocations(s);
}

static bool run_chain(void *context, size_t number, js_chain_turn *turn, js_error *error) {
    (void)error;
    const annealing *a = context;
    chain *c = &a->chains[number];
    js_sequence *s = &c->sequence;
    js_neighbourhood *n = &c->neighbourhood;
    size_t period = 20 + s->book->step_count / 4;
    double temperature = a->first_temperature * pow(0.1, turn->share) * (1 - pow(turn->share, 8));
    for (size_t i = 0; js_turn_goes_on(turn, true); i++) {
        if (i % period == 0) {
            refresh(a, c);
        }
        size_t failed = 0;
        for (; failed < MOST_FAILED_CHANGES && !js_make_random_change(n); failed++) {
            js_undo_relocations(s);
        }
        if (failed < MOST_FAILED_CHANGES) {
            try_change(a, c, js_random_exponential(&n->random, temperature));
        }
    }
    return true;
}

static void share_out_windows(annealing *a) {
    const js_order_book *book = a->search->book;
    size_t chains = a->search->chains;
    size_t count = book->step_count - book->fixed_count;
    /* The borders move from round to round. */
    double shift = 0.5 * ((double)(a->rounds % 5) / 4 - 0.5);
    for (size_t i = 1; i < chains; i++) {
        size_t border =
            book->fixed_count + (size_t)(((double)i + shift) * (double)count / (double)chains);
        a->chains[i - 1].sequence.to = a->chains[i].sequence.from = (uint32_t)border;
    }
}

/* The windows' changes mostly add up. If they do not, the best chain goes on alone. */
static void merge_windows(annealing *a, chain *best) {
    js_search *search = a->search;
    chain *other = best == a->chains ? best + 1 : a->chains;
    for (const chain *c = a->chains; c < a->chains + search->chains; c++) {
        const js_sequence *s = &c->sequence;
        memmove(other->sequence.steps + s->from, s->steps + s->from,
                (s->to - s->from) * sizeof *s->steps);
    }
    load(a, other, other->sequence.steps);
    js_search_offer(search, other->sequence.steps, other->value);
}

static chain *best_chain(const annealing *a) {
    chain *best = a->chains;
    for (chain *c = a->chains; c < a->chains + a->search->chains; c++) {
        best = js_is_better(c->value, best->value) ? c : best;
    }
    return best;
}

static bool has_reached_aim(const annealing *a) {
    const js_search *search = a->search;
    if (a->aim == FOR_PINS) {
        return search->value.pin_delay == 0;
    }
    return a->aim == FOR_OBJECTIVE ? js_meets_bound(search, search->value)
                                   : !js_is_better(search->bound, search->value);
}

static bool gather(void *context, bool *is_over, js_error *error) {
    (void)error;
    annealing *a = context;
    js_search *search = a->search;
    for (chain *c = a->chains; c < a->chains + search->chains; c++) {
        js_search_offer(search, c->best, c->best_value);
    }
    if (a->has_windows) {
        merge_windows(a, best_chain(a));
    }
    const chain *best = best_chain(a);
    bool meets = ++a->rounds % ROUNDS_APART == 0 || a->has_windows;
    for (chain *c = a->chains; meets && c < a->chains + search->chains; c++) {
        if (c != best) {
            load(a, c, best->sequence.steps);
        }
    }
    if (a->has_windows) {
        share_out_windows(a);
    }
    *is_over = has_reached_aim(a);
    return true;
}

static bool make_open_times(annealing *a, const js_placement *schedule, js_error *error) {
    const js_order_book *book = a->search->book;
    double end = book->now;
    for (size_t at = 0; at < book->instance.operation_count; at++) {
        end = fmax(end, schedule[at].end);
    }
    double week = book->shop.timeline.unit > 0 ? JS_WEEK / book->shop.timeline.unit : 0;
    return js_open_times_create(&a->open, &a->pool, book,
                                end + (end - book->now) + 4 * week + book->mean_time, error);
}

static bool create_chain(annealing *a, size_t number, const js_placement *schedule,
                         js_error *error) {
    js_search *search = a->search;
    const js_order_book *book = search->book;
    chain *c = &a->chains[number];
    c->best = js_pool_array(&a->pool, book->step_count, sizeof *c->best, error);
    c->best_value = JS_NO_PLAN_VALUE;
    if (!c->best || !js_sequence_create(&c->sequence, &a->pool, book, error) ||
        !js_neighbourhood_create(&c->neighbourhood, &a->pool, &c->sequence, error) ||
        (a->old && !js_moved_work_create(&c->moved, &a->pool, &c->sequence, a->old, error)) ||
        (a->open && !js_timing_create(&c->timing, &a->pool, &c->sequence, a->open, error)) ||
        (a->has_events && !js_event_timing_create(&c->events, &a->pool, &c->sequence, error))) {
        return false;
    }
    c->neighbourhood.moved = a->old ? &c->moved : NULL;
    c->neighbourhood.random = js_chain_stream(search, number);
    memcpy(c->sequence.steps, search->best, book->step_count * sizeof(js_plan_step));
    js_sequence_link(&c->sequence);
    js_sequence_set_times(&c->sequence, schedule);
    time_all(a, c);
    note_value(c, value_of(a, c));
    return true;
}

static bool run_annealing(annealing a, double share, js_error *error) {
    js_search *search = a.search;
    const js_order_book *book = search->book;
    size_t count = book->step_count - book->fixed_count;
    if (count == 0 || js_search_is_over(search)) {
        return true;
    }
    a.chains = js_pool_array(&a.pool, search->chains, sizeof *a.chains, error);
    js_plan_runner runner = {0};
    bool ok = a.chains && js_runner_create(&runner, book, search->seed, error) &&
              js_run_steps(&runner, search->best, error) &&
              make_open_times(&a, runner.schedule, error);
    a.has_events = !a.open || !js_suits_timing(book);
    for (size_t i = 0; ok && i < search->chains; i++) {
        ok = js_check_not_stopped(&search->stop, error) &&
             create_chain(&a, i, runner.schedule, error);
    }
    js_runner_destroy(&runner);
    a.has_windows =
        ok && !a.has_events && search->chains > 1 && count / search->chains >= SMALLEST_WINDOW;
    if (a.has_windows) {
        share_out_windows(&a);
    }
    double heat = search->goal->kind == JS_WORST_JOB ? 0.25 : 0.8;
    a.first_temperature = book->mean_time * (a.aim == FOR_FLOW_TIME ? 0.1 : heat);
    if (a.old && a.aim == FOR_OBJECTIVE) { /* or it would move work at random */
        a.first_temperature =
            fmin(a.first_temperature, 0.5 * a.move_price * energy_for(&a, 0).objective_factor);
    }
    search->value = ok ? a.chains->value : search->value;
    ok = ok && js_run_stage(search, share, (js_stage_steps){run_chain, gather, &a}, error);
    js_pool_destroy(&a.pool);
    return ok;
}

static bool anneal(js_search *search, double share, annealing_aim aim, js_error *error) {
    return run_annealing((annealing){search, .aim = aim}, share, error);
}

bool js_anneal_near(js_search *search, const js_old_place *old, double price, double share,
                    bool is_for_flow_time, js_error *error) {
    annealing a = {search, .aim = is_for_flow_time ? FOR_FLOW_TIME : FOR_OBJECTIVE, old, price};
    return run_annealing(a, share, error);
}

bool js_anneal(js_search *search, double share, js_error *error) {
    return (search->value.pin_delay == 0 || anneal(search, share, FOR_PINS, error)) &&
           (js_meets_bound(search, search->value) || anneal(search, share, FOR_OBJECTIVE, error));
}

static double flow_time_of(const js_search *search) {
    const js_instance *instance = &search->book->instance;
    double flow = search->value.flow;
    for (size_t job = 0; job < instance->job_count; job++) {
        flow -= js_is_cancelled(instance, job) ? 0 : instance->jobs[job].release;
    }
    return flow;
}

/* With the best objective in hand, it cools again and again, each time twice as slowly, for as long
 * as that pays. */
bool js_anneal_flow_time(js_search *search, double share, js_error *error) {
    if (!js_meets_bound(search, search->value)) {
        return anneal(search, share, FOR_FLOW_TIME, error);
    }
    size_t most = FIRST_MOVES_AN_OPERATION * search->book->step_count * search->chains;
    for (size_t in_vain = 0;
         in_vain < 2 && js_is_better(search->bound, search->value) && !js_search_is_over(search);
         most *= 2) {
        double before = flow_time_of(search);
        search->stage_limit = most;
        bool ok = anneal(search, share, FOR_FLOW_TIME, error);
        search->stage_limit = 0;
        if (!ok) {
            return false;
        }
        in_vain = flow_time_of(search) < 0.999 * before ? 0 : in_vain + 1;
    }
    return true;
}
