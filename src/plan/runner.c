#include "plan/runner.h"

#include "base/memory.h"
#include "eval/stoppable_run.h"
#include "plan/reservations.h"

#include <string.h>

static bool reserve(js_plan_runner *r, js_error *error) {
    r->not_before = js_pool_array(&r->pool, r->instance.operation_count, sizeof(double), error);
    if (!r->not_before || !js_reservations_create(&r->reservations, &r->pool, r->book, error)) {
        return false;
    }
    for (size_t i = 0; i < r->reservations.count; i++) {
        const js_reservation *own = &r->reservations.items[i];
        js_operation *operation = &r->instance.operations[own->operation];
        operation->first_candidate = js_candidate_on(r->book, own->operation, own->machine);
        operation->candidate_count = 1;
    }
    return true;
}

bool js_runner_create(js_plan_runner *runner, const js_order_book *book, uint64_t seed,
                      js_error *error) {
    js_plan_runner *r = runner;
    size_t count = book->instance.operation_count;
    size_t machines = book->instance.machine_count;
    *r = (js_plan_runner){.book = book, .instance = book->instance, .seed = seed};
    js_operation *operations = js_pool_array(&r->pool, 2 * count, sizeof *operations, error);
    uint32_t *numbers = js_pool_array(&r->pool, 2 * count + 3 * machines, sizeof *numbers, error);
    r->joins_batch = js_pool_array(&r->pool, count, sizeof(bool), error);
    r->schedule = js_pool_array(&r->pool, count, sizeof *r->schedule, error);
    r->simulation = js_simulation_create(error);
    if (!operations || !numbers || !r->joins_batch || !r->schedule || !r->simulation) {
        return false;
    }
    r->instance.operations =
        memcpy(operations, book->instance.operations, count * sizeof *operations);
    r->pinned = memcpy(operations + count, operations, count * sizeof *operations);
    r->next = numbers;
    r->ranks = r->next + count;
    r->first = r->ranks + count;
    r->latest = r->first + machines;
    r->leader_ranks = r->latest + machines;
    return book->pin_count == 0 || reserve(r, error);
}

void js_runner_destroy(js_plan_runner *runner) {
    js_simulation_destroy(runner->simulation);
    js_pool_destroy(&runner->pool);
}

void js_runner_use_jobs(js_plan_runner *runner, const js_instance *jobs) {
    js_operation *own = runner->instance.operations;
    runner->instance = *jobs;
    runner->instance.operations = own;
}

/* A batch that waited for work which comes after its leader might wait for ever. */
static bool may_be_waited_for(const js_plan_runner *r, const js_plan_step *step) {
    const js_order_book *book = r->book;
    uint32_t before = r->latest[step->machine];
    bool may = before != JS_NO_OPERATION &&
               js_is_fixed(book, before) == js_is_fixed(book, step->operation);
    JS_EACH_PREDECESSOR(other, book, step->operation) {
        may = may &&
              (book->tasks[*other].is_started || r->ranks[*other] < r->leader_ranks[step->machine]);
    }
    return may;
}

/* For steps that have their ranks. */
static void hold_back_for_pins(js_plan_runner *r, const js_plan_step *steps, size_t count) {
    const js_order_book *book = r->book;
    for (uint32_t rank = 0; rank < count; rank++) {
        uint32_t at = steps[rank].operation;
        r->not_before[at] = fmax(js_pin_of(book, at), 0);
        for (size_t i = 0; book->member_bits && !js_is_fixed(book, at) && i < book->pin_count;
             i++) {
            const js_pin *pin = &book->pins[i];
            if (js_yields_to_pin(book, steps[rank].candidate, pin) &&
                r->ranks[pin->operation] < rank) {
                r->not_before[at] = fmax(r->not_before[at], pin->time);
            }
        }
    }
}

static js_work_lists make_lists(js_plan_runner *r, const js_plan_step *steps, size_t count) {
    memset(r->first, 0xFF, r->instance.machine_count * sizeof *r->first);
    memset(r->latest, 0xFF, r->instance.machine_count * sizeof *r->latest);
    for (uint32_t rank = 0; rank < count; rank++) {
        const js_plan_step *step = &steps[rank];
        uint32_t at = step->operation;
        uint32_t *latest = &r->latest[step->machine];
        r->joins_batch[at] = step->joins_batch && may_be_waited_for(r, step);
        if (!r->joins_batch[at]) {
            r->leader_ranks[step->machine] = rank;
        }
        *(*latest == JS_NO_OPERATION ? &r->first[step->machine] : &r->next[*latest]) = at;
        *latest = at;
        r->next[at] = JS_NO_OPERATION;
        r->ranks[at] = rank;
        r->pinned[at].first_candidate = step->candidate;
        r->pinned[at].candidate_count = 1;
    }
    if (r->not_before) {
        hold_back_for_pins(r, steps, count);
    }
    return (js_work_lists){r->first,
                           r->next,
                           r->ranks,
                           r->joins_batch,
                           r->book->frozen_starts,
                           r->book->frozen_until,
                           .named = r->book->named,
                           .reservations = r->not_before ? &r->reservations : NULL,
                           .not_before = r->not_before};
}

static bool simulate(js_plan_runner *r, js_run run, js_operation *operations, js_error *error) {
    js_instance instance = r->instance;
    instance.operations = operations;
    if (r->meets_chance) {
        instance.shop = r->book->given->shop;
        instance.features |= r->book->given->features;
    }
    if (r->holdings) {
        r->holdings->count = 0;
    }
    run.future = (js_future){.instance = &instance, .seed = r->seed};
    run.schedule = r->schedule;
    run.holdings = r->holdings;
    return js_simulate_unless_stopped(r->simulation, &run, r->stop, &r->result, error);
}

bool js_run_policy(js_plan_runner *runner, const js_policy_code *code, js_error *error) {
    const js_order_book *book = runner->book;
    js_work_lists lists = make_lists(runner, book->frozen, book->frozen_count);
    js_run run = {.jsr = code->choosers[JS_JSR],
                  .mar = code->choosers[JS_MAR],
                  .routing = code->routing,
                  .passes_over = code->passes_over,
                  .lists = book->frozen_count + book->pin_count > 0 ? &lists : NULL};
    return simulate(runner, run, runner->instance.operations, error);
}

/* It is asked only which of several machines gets a resource. */
static uint32_t choose_by_rank(const void *rows, uint32_t count, double now,
                               const js_shop_view *shop, const void *context) {
    (void)now;
    (void)shop;
    const js_waiting *waiting = rows;
    const uint32_t *ranks = context;
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++) {
        best = ranks[waiting[i].ticket >> 32] < ranks[waiting[best].ticket >> 32] ? i : best;
    }
    return best;
}

bool js_run_steps(js_plan_runner *runner, const js_plan_step *steps, js_error *error) {
    const js_order_book *book = runner->book;
    size_t started = book->fixed_count - book->frozen_count;
    js_work_lists lists = make_lists(runner, steps + started, book->step_count - started);
    lists.planned = runner->planned;
    js_run run = {.jsr = {.choose = choose_by_rank, .context = runner->ranks}, .lists = &lists};
    return simulate(runner, run, runner->pinned, error);
}

void js_keep_run(js_kept_run *kept, js_plan_runner *runner) {
    memcpy(kept->schedule, runner->schedule,
           runner->instance.operation_count * sizeof *kept->schedule);
    kept->result = runner->result;
    if (runner->holdings) {
        js_holdings old = kept->holdings;
        kept->holdings = *runner->holdings;
        *runner->holdings = old;
    }
}

void js_steps_of_run(js_plan_runner *runner, const js_placement *schedule, js_plan_step *steps) {
    js_steps_of_schedule(runner->book, schedule, steps);
    js_mark_batches(runner->book, schedule, steps, runner->latest);
}

/* Whether one operation would have taken a member of the other's, had it chosen first. */
static bool would_take_member(const js_order_book *book, const js_plan_step *step, uint32_t other,
                              const js_held *first, const js_held *past) {
    const js_needs *needs = &book->needs[step->candidate];
    bool would = false;
    for (size_t need = 0; need < needs->count; need++) {
        js_machine_list list = book->shop.resources[needs->resources[need]];
        bool has_passed_others = false;
        for (const uint32_t *member = list.machines; member < list.machines + list.count;
             member++) {
            for (const js_held *h = first; h < past; h++) {
                has_passed_others |= h->member == *member && h->operation == other;
                would |=
                    h->member == *member && h->operation == step->operation && has_passed_others;
            }
        }
    }
    return would;
}

/* For steps that start together and take time, with the holdings that begin then. */
static void order_by_members(const js_order_book *book, js_plan_step *steps, size_t count,
                             const js_held *first, const js_held *past) {
    for (size_t place = 0; place < count; place++) {
        size_t chosen = place;
        for (bool must_wait = true; must_wait && chosen < count; chosen += must_wait) {
            must_wait = false;
            for (size_t i = place; !must_wait && i < count; i++) {
                must_wait =
                    i != chosen && (steps[i].machine == steps[chosen].machine
                                        ? i < chosen
                                        : would_take_member(book, &steps[chosen],
                                                            steps[i].operation, first, past));
            }
        }
        if (chosen < count) {
            js_plan_step step = steps[chosen];
            memmove(steps + place + 1, steps + place, (chosen - place) * sizeof *steps);
            steps[place] = step;
        }
    }
}

void js_order_by_members(const js_order_book *book, const js_kept_run *run, js_plan_step *steps) {
    enum { MOST_AT_ONCE = 32 }; /* since the time grows with their cube */
    size_t from = book->fixed_count;
    for (size_t held = 0, past = 0; held < run->holdings.count; held = past) {
        const js_held *items = run->holdings.items;
        double time = items[held].from;
        while (past < run->holdings.count && items[past].from == time) {
            past++;
        }
        while (from < book->step_count && (run->schedule[steps[from].operation].start < time ||
                                           run->schedule[steps[from].operation].end == time)) {
            from++;
        }
        size_t to = from;
        while (to < book->step_count && run->schedule[steps[to].operation].start == time) {
            to++;
        }
        if (to - from <= MOST_AT_ONCE) {
            order_by_members(book, steps + from, to - from, items + held, items + past);
        }
    }
}

void js_steps_of_kept_run(js_plan_runner *runner, const js_kept_run *run, js_plan_step *steps) {
    js_steps_of_run(runner, run->schedule, steps);
    js_order_by_members(runner->book, run, steps);
}
