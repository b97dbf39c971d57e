#include "plan/order_book.h"

#include "base/memory.h"
#include "problem/instance/instance_write.h"
#include "sim/decision/working_times.h"

#include <stdio.h>
#include <string.h>

static void *copy_of(js_order_book *book, const void *items, size_t count, size_t size,
                     js_error *error) {
    void *copy = js_pool_array(&book->pool, count, size, error);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

static bool hide_chance(js_order_book *book, js_error *error) {
    js_shop *shop = &book->shop;
    *shop = *book->given->shop;
    shop->actual_time_factor = (js_distribution){0};
    shop->machines =
        copy_of(book, shop->machines, book->given->machine_count, sizeof *shop->machines, error);
    book->features =
        book->given->features & ~(js_features)(JS_HAS_ACTUAL_TIMES | JS_HAS_CHANCE |
                                               JS_HAS_BREAKDOWNS | JS_HAS_CANCELLATIONS);
    for (size_t i = 0; shop->machines && i < book->given->machine_count; i++) {
        shop->machines[i].uptime = shop->machines[i].repair = (js_distribution){0};
        book->features |= shop->machines[i].outage_count > 0 ? JS_HAS_BREAKDOWNS : 0;
    }
    book->instance.shop = shop;
    book->instance.features = book->features | (book->given->features & JS_HAS_CANCELLATIONS);
    return shop->machines;
}

static bool hide_outcomes(js_order_book *book, js_error *error) {
    js_instance *own = &book->instance;
    if (!own->job_details) {
        return true;
    }
    js_instance_plan_outlooks(book->given); /* before any operation loses candidates */
    own->job_details =
        copy_of(book, own->job_details, own->job_count, sizeof(js_job_detail), error);
    size_t details = own->candidate_details ? own->candidate_count : 0;
    if (details > 0) {
        own->candidate_details =
            copy_of(book, own->candidate_details, details, sizeof(js_candidate_detail), error);
    }
    if (!own->job_details || (details > 0 && !own->candidate_details)) {
        return false;
    }
    for (size_t i = 0; i < details; i++) {
        own->candidate_details[i] = js_without_outcomes(own->candidate_details[i]);
    }
    for (size_t job = 0; job < own->job_count; job++) {
        double *cancelled = &own->job_details[job].cancelled;
        *cancelled = isfinite(*cancelled) ? own->jobs[job].release : INFINITY;
    }
    return true;
}

static bool join_needs(js_order_book *book, js_error *error) {
    const js_instance *own = &book->instance;
    if (book->shop.member_count == 0) {
        return true;
    }
    book->needs = js_pool_array(&book->pool, own->candidate_count, sizeof *book->needs, error);
    for (size_t i = 0; book->needs && i < own->candidate_count; i++) {
        book->needs[i] = own->constraints->needs[i];
        js_needs_join(&book->needs[i], book->shop.machines[own->candidates[i].machine].needs);
    }
    return book->needs;
}

/* When a job can go on to the operation, if it is free from `time` on. */
static double ready_for(const js_order_book *book, size_t operation, double time) {
    const js_constraints *c = book->instance.constraints;
    return c ? js_delay_end(&book->shop, c->operations[operation].outside_before, time) : time;
}

double js_ready_after(const js_order_book *book, uint32_t before, double end, uint32_t operation) {
    return ready_for(book, operation,
                     js_lag_end(&book->shop, &book->instance.constraints->operations[before], end));
}

static void describe_job(js_order_book *book, uint32_t job) {
    const js_instance *instance = &book->instance;
    const js_constraints *c = instance->constraints;
    size_t first = instance->jobs[job].first_operation;
    for (size_t at = first; at < instance->jobs[job + 1].first_operation; at++) {
        const js_operation *operation = &instance->operations[at];
        js_task *task = &book->tasks[at];
        double free_from = fmax(operation->release, c ? c->jobs[job].ready : 0);
        *task = (js_task){.earliest = fmax(ready_for(book, at, free_from), c ? c->now : 0),
                          .wait = c ? js_mean_lag(&book->shop, &c->operations[at]) : 0,
                          .job = job,
                          .family = instance->families ? instance->families[at] : JS_NO_FAMILY,
                          .place = c ? c->jobs[job].place - 1 : JS_NO_MACHINE,
                          .is_last = operation->operations_left == 1,
                          .is_urgent = instance->job_details && instance->job_details[job].urgent,
                          .is_cancelled =
                              js_is_cancelled(instance, job) || js_is_outside_only(instance, job)};
        task->has_lots = c && c->operations[at].lots > 0;
        task->gets_lots = at > first && task[-1].has_lots;
        task->is_started = c && c->operations[at].is_started && !task->is_cancelled;
        if (c && !task->is_started && !task->is_cancelled) {
            task->earliest = js_when_available(&c->operations[at], task->earliest);
            task->is_pinned = js_is_pinned(&c->operations[at]);
        }
        book->pin_count += task->is_pinned;
        book->frozen_starts[at] = NAN;
        book->step_count += !task->is_cancelled;
        book->fixed_count += task->is_started;
        book->mean_time +=
            task->is_cancelled ? 0 : instance->candidates[operation->first_candidate].time;
    }
}

static uint32_t link_to_parts(js_order_book *book, js_task *task, uint32_t count) {
    const js_instance *instance = &book->instance;
    const js_constraints *c = instance->constraints;
    JS_EACH_LINK(link, c, c->jobs[task->job].first_as_assembly, next_of_assembly) {
        if (book->tasks[instance->jobs[link->part].first_operation].is_cancelled) {
            double left = js_is_cancelled(instance, link->part) ? instance->jobs[link->part].release
                                                                : c->jobs[link->part].ready;
            task->earliest =
                fmax(task->earliest, ready_for(book, (size_t)(task - book->tasks), left));
        } else {
            book->predecessors[count++] = instance->jobs[link->part + 1].first_operation - 1;
        }
    }
    return count;
}

static void find_predecessors(js_order_book *book) {
    const js_instance *instance = &book->instance;
    uint32_t count = 0;
    for (uint32_t at = 0; at < instance->operation_count; at++) {
        js_task *task = &book->tasks[at];
        task->first_predecessor = count;
        if (task->is_cancelled) {
            continue;
        }
        if (at > instance->jobs[task->job].first_operation) {
            book->predecessors[count++] = at - 1;
        } else if (instance->constraints && !task->is_started) {
            count = link_to_parts(book, task, count);
        }
    }
    book->tasks[instance->operation_count].first_predecessor = count;
}

static void find_successors(js_order_book *book) {
    uint32_t count = (uint32_t)book->instance.operation_count;
    js_task *tasks = book->tasks;
    for (size_t i = 0; i < tasks[count].first_predecessor; i++) {
        tasks[book->predecessors[i]].first_successor++;
    }
    for (uint32_t at = 0; at < count; at++) {
        tasks[at + 1].first_successor += tasks[at].first_successor;
    }
    for (uint32_t at = 0; at < count; at++) {
        JS_EACH_PREDECESSOR(before, book, at) {
            book->successors[--tasks[*before].first_successor] = at;
        }
    }
}

/* `work` has room for two numbers an operation. */
static void find_depths(js_order_book *book, uint32_t *work) {
    size_t count = book->instance.operation_count;
    uint32_t *waiting = work + count;
    size_t found = 0;
    for (uint32_t at = 0; at < count; at++) {
        waiting[at] = book->tasks[at + 1].first_predecessor - book->tasks[at].first_predecessor;
        work[found] = at;
        found += waiting[at] == 0;
    }
    for (uint32_t depth = 0; depth < found; depth++) {
        book->tasks[work[depth]].depth = depth;
        JS_EACH_SUCCESSOR(after, book, work[depth]) {
            if (--waiting[*after] == 0) {
                work[found++] = *after;
            }
        }
    }
}

static int by_time(const void *first, const void *second) {
    const js_pin *a = first;
    const js_pin *b = second;
    return JS_ORDER(a->time, b->time, JS_ORDER(a->operation, b->operation, 0));
}

/* `bits` has room for each operation. */
static void describe_pins(js_order_book *book, const uint32_t *by_depth, uint64_t *bits) {
    const js_instance *instance = &book->instance;
    for (size_t depth = instance->operation_count; depth-- > 0;) {
        js_task *task = &book->tasks[by_depth[depth]];
        JS_EACH_SUCCESSOR(after, book, by_depth[depth]) {
            task->feeds_pin |=
                js_serves_pin(&book->tasks[*after]) && !task->is_pinned && !task->is_started;
        }
    }
    size_t count = 0;
    for (size_t depth = 0; depth < instance->operation_count; depth++) {
        uint32_t at = by_depth[depth];
        const js_operation *operation = &instance->operations[at];
        for (size_t i = 0; book->member_bits && i < operation->candidate_count; i++) {
            size_t candidate = operation->first_candidate + i;
            bits[at] |= book->member_bits[candidate] =
                js_member_bits(&book->shop, &book->needs[candidate]);
        }
        JS_EACH_PREDECESSOR(before, book, at) {
            bits[at] |= book->tasks[*before].feeds_pin ? bits[*before] : 0;
        }
        if (book->tasks[at].is_pinned) {
            book->pins[count++] = (js_pin){js_pin_of(book, at), bits[at], at};
        }
    }
    qsort(book->pins, count, sizeof *book->pins, by_time);
}

static bool list_pins(js_order_book *book, const uint32_t *by_depth, js_error *error) {
    const js_instance *instance = &book->instance;
    uint64_t *bits = js_pool_array(&book->pool, instance->operation_count, sizeof *bits, error);
    book->pins = js_pool_array(&book->pool, book->pin_count, sizeof *book->pins, error);
    if (book->needs) {
        book->member_bits =
            js_pool_array(&book->pool, instance->candidate_count, sizeof *bits, error);
    }
    bool ok = bits && book->pins && (book->member_bits || !book->needs);
    if (ok) {
        describe_pins(book, by_depth, bits);
    }
    return ok;
}

bool js_order_book_create(js_order_book *book, const js_instance *given, js_error *error) {
    size_t count = given->operation_count;
    size_t arcs = count + (given->constraints ? given->constraints->link_count : 0);
    *book = (js_order_book){.given = given, .instance = *given, .now = js_instance_start(given)};
    js_pool *pool = &book->pool;
    book->instance.operations =
        copy_of(book, given->operations, count, sizeof(js_operation), error);
    book->tasks = js_pool_array(pool, count + 1, sizeof *book->tasks, error);
    book->predecessors = js_pool_array(pool, arcs, sizeof(uint32_t), error);
    book->successors = js_pool_array(pool, arcs, sizeof(uint32_t), error);
    book->frozen = js_pool_array(pool, count, sizeof *book->frozen, error);
    book->frozen_starts = js_pool_array(pool, count, sizeof(double), error);
    uint32_t *work = js_pool_array(pool, 2 * count, sizeof *work, error);
    if (!book->instance.operations || !book->tasks || !book->predecessors || !book->successors ||
        !book->frozen || !book->frozen_starts || !work || !hide_chance(book, error) ||
        !hide_outcomes(book, error) || !join_needs(book, error)) {
        return false;
    }
    for (uint32_t job = 0; job < given->job_count; job++) {
        describe_job(book, job);
    }
    book->mean_time = book->mean_time > 0 ? book->mean_time / (double)book->step_count : 1;
    find_predecessors(book);
    find_successors(book);
    find_depths(book, work);
    return book->pin_count == 0 || list_pins(book, work, error);
}

void js_order_book_destroy(js_order_book *book) {
    js_pool_destroy(&book->pool);
}

void js_order_book_freeze(js_order_book *book, js_plan_step step, double start) {
    js_operation *operation = &book->instance.operations[step.operation];
    operation->first_candidate = step.candidate;
    operation->candidate_count = 1;
    book->frozen[book->frozen_count++] = step;
    book->fixed_count++;
    book->frozen_starts[step.operation] = start;
    book->frozen_until = start;
}

js_step_name js_name_step(const js_order_book *book, uint32_t operation) {
    js_step_name name;
    js_number_text rooms[2];
    uint32_t job = book->tasks[operation].job;
    (void)snprintf(name.text, sizeof name.text, "job '%.64s', operation '%.64s'",
                   js_job_name(book->given, job, &rooms[0]),
                   js_operation_name(book->given, job, operation, &rooms[1]));
    return name;
}

uint32_t js_candidate_on(const js_order_book *book, uint32_t operation, uint32_t machine) {
    const js_operation *own = &book->instance.operations[operation];
    for (uint32_t at = own->first_candidate; at < own->first_candidate + own->candidate_count;
         at++) {
        if (book->instance.candidates[at].machine == machine) {
            return at;
        }
    }
    return JS_NO_OPERATION;
}

typedef struct {
    uint8_t needs;
    double own_setup;
} lead;

static lead lead_of(const js_order_book *book, js_timed_step step) {
    uint32_t candidate = js_candidate_on(book, step.operation, step.machine);
    if (candidate == JS_NO_OPERATION || !js_runs_batches(book, step.machine) ||
        step.start == step.end) {
        return (lead){0};
    }
    const js_instance *instance = &book->instance;
    return (lead){book->needs ? book->needs[candidate].held : 0,
                  instance->has_own_setups ? instance->candidate_details[candidate].setup : 0};
}

/* A batch is led by the operation with the set-up. Without one, the leader has all that the others
 * need, and brings no set-up of its own. Depths order those that take no time. */
int js_compare_steps(const js_order_book *book, js_timed_step a, js_timed_step b) {
    int order = JS_ORDER(a.start, b.start, JS_ORDER(a.end, b.end, JS_ORDER(b.setup, a.setup, 0)));
    if (order != 0) {
        return order;
    }
    lead x = lead_of(book, a);
    lead y = lead_of(book, b);
    int tie = JS_ORDER(book->tasks[a.operation].depth, book->tasks[b.operation].depth, 0);
    return JS_ORDER(y.needs, x.needs, JS_ORDER(x.own_setup, y.own_setup, tie));
}

typedef struct {
    const js_order_book *book;
    const js_placement *schedule;
} ordering;

static js_timed_step timed(const ordering *o, uint32_t operation) {
    const js_placement *own = &o->schedule[operation];
    return (js_timed_step){operation, own->machine, own->start, own->end, own->setup};
}

/* Work that starts with a pinned operation may have waited for it, unless it takes no time. */
static int turn_of(const ordering *o, uint32_t operation) {
    return o->schedule[operation].start == o->schedule[operation].end
               ? 0
               : 2 - o->book->tasks[operation].is_pinned;
}

static int by_start(const void *first, const void *second, void *context) {
    const ordering *o = context;
    uint32_t a = ((const js_plan_step *)first)->operation;
    uint32_t b = ((const js_plan_step *)second)->operation;
    int order = JS_ORDER(o->book->tasks[b].is_started, o->book->tasks[a].is_started,
                         JS_ORDER(o->schedule[a].start, o->schedule[b].start, 0));
    if (order == 0 && o->book->pin_count > 0) {
        order = JS_ORDER(turn_of(o, a), turn_of(o, b), 0);
    }
    return order != 0 ? order : js_compare_steps(o->book, timed(o, a), timed(o, b));
}

void js_steps_of_schedule(const js_order_book *book, const js_placement *schedule,
                          js_plan_step *steps) {
    size_t count = 0;
    for (uint32_t at = 0; at < book->instance.operation_count; at++) {
        if (!book->tasks[at].is_cancelled && isnan(book->frozen_starts[at])) {
            uint32_t machine = schedule[at].machine;
            steps[count++] = (js_plan_step){at, js_candidate_on(book, at, machine), machine, false};
        }
    }
    qsort_r(steps, count, sizeof *steps, by_start, &(ordering){book, schedule});
    size_t started = book->fixed_count - book->frozen_count;
    memmove(steps + book->fixed_count, steps + started, (count - started) * sizeof *steps);
    memcpy(steps + started, book->frozen, book->frozen_count * sizeof *steps);
}

void js_mark_batches(const js_order_book *book, const js_placement *schedule, js_plan_step *steps,
                     uint32_t *latest) {
    memset(latest, 0xFF, book->instance.machine_count * sizeof *latest);
    for (js_plan_step *step = steps + book->fixed_count; step < steps + book->step_count; step++) {
        uint32_t before = latest[step->machine];
        step->joins_batch = book->shop.machines[step->machine].capacity > 0 &&
                            before != JS_NO_OPERATION &&
                            schedule[before].start == schedule[step->operation].start;
        latest[step->machine] = step->operation;
    }
}
