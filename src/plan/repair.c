#include "plan/repair.h"

#include "base/memory.h"
#include "plan/annealing.h"
#include "plan/improve.h"
#include "plan/news.h"
#include "plan/old_plan.h"
#include "problem/job_file/schedule_file.h"

#include <string.h>

/* Of a new plan's gain. That plan gets less time than it would alone, so this is above nine tenths.
 */
#define WANTED_GAIN 0.95

bool js_repair_read(js_repair *r, js_order_book *book, const char *path, js_error *error) {
    size_t count = book->instance.operation_count;
    bool has_now = book->features & JS_HAS_WORK_IN_PROCESS;
    r->rows = (const js_scheduled **)js_pool_array(&r->pool, count, sizeof(void *), error);
    r->places = js_pool_array(&r->pool, count, sizeof *r->places, error);
    r->followed = js_pool_array(&r->pool, count, sizeof *r->followed, error);
    if (!r->rows || !r->places || !r->followed ||
        !js_schedule_file_read(&r->file, path, book->given, has_now ? book->now : -INFINITY,
                               error) ||
        !js_end_past_transports(book, &r->file, error) ||
        !js_sort_old_plan(book, &r->file, error)) {
        return false;
    }
    memset(r->places, 0xFF, count * sizeof *r->places);
    uint32_t rank = 0;
    for (const js_scheduled *row = r->file.rows; row < r->file.rows + r->file.count; row++) {
        r->rows[row->operation] = row;
        rank += row > r->file.rows && row->start > row[-1].start;
        bool may_stay = !js_is_fixed(book, row->operation) &&
                        js_candidate_on(book, row->operation, row->machine) != JS_NO_OPERATION;
        r->places[row->operation] = (js_old_place){may_stay ? row->machine : JS_NO_MACHINE, rank};
    }
    return true;
}

void js_repair_destroy(js_repair *repair) {
    free(repair->file.rows);
    js_pool_destroy(&repair->pool);
}

/* A step comes after those with an earlier time, or else a lower rank. */
typedef struct {
    double time;
    uint32_t rank;
} step_key;

typedef struct {
    const js_order_book *book;
    step_key *keys;
} ordering;

static int compare_keys(step_key a, step_key b) {
    return JS_ORDER(a.time, b.time, JS_ORDER(a.rank, b.rank, 0));
}

static int by_key(const void *first, const void *second, void *context) {
    const ordering *o = context;
    uint32_t a = ((const js_plan_step *)first)->operation;
    uint32_t b = ((const js_plan_step *)second)->operation;
    int order = compare_keys(o->keys[a], o->keys[b]);
    return order != 0 ? order : JS_ORDER(o->book->tasks[a].depth, o->book->tasks[b].depth, 0);
}

/* The steps come in the order of `others`, so each comes after all that it waits for. */
static void take_old_places(const js_repair *r, js_search *search, const js_placement *others,
                            step_key *keys) {
    const js_order_book *book = search->book;
    const js_constraints *c = book->instance.constraints;
    js_plan_step *first = search->best + book->fixed_count;
    for (js_plan_step *step = first; step < search->best + book->step_count; step++) {
        uint32_t at = step->operation;
        js_old_place old = r->places[at];
        keys[at] = r->rows[at]
                       ? (step_key){r->rows[at]->start, (uint32_t)(r->rows[at] - r->file.rows)}
                       : (step_key){others[at].start, UINT32_MAX};
        if (c && fabs(c->operations[at].pinned - keys[at].time) > 0) {
            keys[at].time = c->operations[at].pinned;
        }
        JS_EACH_PREDECESSOR(before, book, at) {
            if (!js_is_fixed(book, *before) && compare_keys(keys[*before], keys[at]) > 0) {
                keys[at] = keys[*before];
            }
        }
        if (old.machine != JS_NO_MACHINE) {
            *step = (js_plan_step){at, js_candidate_on(book, at, old.machine), old.machine, false};
        }
    }
    qsort_r(first, book->step_count - book->fixed_count, sizeof *first, by_key,
            &(ordering){book, keys});
}

/* Where all is as it was, the same operators can do the work. */
static bool take_old_members(js_repair *r, js_search *search, const step_key *keys,
                             js_error *error) {
    const js_order_book *book = search->book;
    js_kept_run run = {.schedule = r->followed};
    run.holdings.items = js_pool_array(&r->pool, book->needs ? JS_MOST_NEEDS * book->step_count : 0,
                                       sizeof(js_held), error);
    bool is_as_it_was = book->needs && run.holdings.items;
    for (size_t i = book->fixed_count; is_as_it_was && i < book->step_count; i++) {
        uint32_t at = search->best[i].operation;
        const js_scheduled *row = r->rows[at];
        is_as_it_was = row && row->has_end && keys[at].time == row->start &&
                       keys[at].rank == (uint32_t)(row - r->file.rows);
        for (size_t k = 0; is_as_it_was && k < row->member_count; k++) {
            run.holdings.items[run.holdings.count++] =
                (js_held){row->start, row->end, at, row->members[k]};
        }
        run.schedule[at] =
            is_as_it_was ? (js_placement){.start = row->start, .end = row->end} : (js_placement){0};
    }
    if (is_as_it_was) {
        js_order_by_members(book, &run, search->best);
    }
    return run.holdings.items != NULL;
}

static void take_old_batches(const js_repair *r, js_search *search, uint32_t *latest) {
    const js_order_book *book = search->book;
    memset(latest, 0xFF, book->instance.machine_count * sizeof *latest);
    for (js_plan_step *step = search->best + book->fixed_count;
         step < search->best + book->step_count; step++) {
        uint32_t before = latest[step->machine];
        step->joins_batch = before != JS_NO_OPERATION &&
                            r->places[before].machine != JS_NO_MACHINE &&
                            r->places[step->operation].machine != JS_NO_MACHINE &&
                            js_share_batch(book, r->rows[before], r->rows[step->operation]);
        latest[step->machine] = step->operation;
    }
}

/* The steps then have the order of the run, in which an urgent job may have gone first. */
static bool run_best(js_search *search, js_plan_runner *runner, js_error *error) {
    if (!js_run_steps(runner, search->best, error)) {
        return false;
    }
    search->value = js_value_of_schedule(search->goal, search->book, runner->schedule);
    js_kept_run run = {runner->schedule, .holdings = *runner->holdings};
    js_steps_of_kept_run(runner, &run, search->best);
    return true;
}

/* The objective with the old plan's own times, and today's due dates and weights. */
static double old_objective(const js_repair *r, const js_search *search) {
    const js_order_book *book = search->book;
    js_plan_value value = {0};
    for (uint32_t at = 0; at < book->instance.operation_count; at++) {
        const js_scheduled *row = r->rows[at];
        if (row && book->tasks[at].is_last) {
            js_value_add_job(&value, search->goal, book->tasks[at].job,
                             row->has_end ? row->end : r->followed[at].end);
        }
    }
    return search->goal->kind == JS_SETUP_TIME ? search->value.objective : value.objective;
}

static double least_that_counts(const js_search *search) {
    const js_goal *goal = search->goal;
    return goal->kind == JS_COUNT_OF_JOBS ? 0.5 : goal->mean_weight * search->book->mean_time;
}

bool js_follow_old_plan(js_repair *r, js_search *search, js_plan_runner *runner,
                        const js_placement *others, js_error *error) {
    const js_order_book *book = search->book;
    size_t count = book->instance.operation_count;
    step_key *keys = js_pool_array(&r->pool, count, sizeof *keys, error);
    if (!keys) {
        return false;
    }
    js_steps_of_run(runner, others, search->best);
    take_old_places(r, search, others, keys);
    take_old_batches(r, search, runner->latest);
    if (!take_old_members(r, search, keys, error) || !run_best(search, runner, error)) {
        return false;
    }
    memcpy(r->followed, runner->schedule, count * sizeof *r->followed);
    r->followed_result = runner->result;
    r->has_changed =
        r->file.unknown_line > 0 || search->value.pin_delay > 0 ||
        js_has_news(book, search->best, r->rows, r->followed, runner->latest) ||
        search->value.objective >= old_objective(r, search) + least_that_counts(search);
    return true;
}

/* A plan that is kept aside. */
typedef struct {
    js_plan_step *steps;
    js_plan_value value;
    size_t moved;
} candidate;

typedef struct {
    const js_repair *repair;
    js_search *search;
    js_plan_runner *runner;
    js_sequence sequence;
    js_moved_work moved;
    double end; /* the share of the budget by which it is done */
} repairing;

/* Of what is left of the search's budget, the part that is the repair's. */
static double share_left(const repairing *r) {
    return fmax(1 - (1 - r->end) / fmax(1 - js_share_done(r->search), 1e-9), 0);
}

static bool anneal_at(repairing *r, double price, double share, js_error *error) {
    return (js_anneal_near(r->search, r->repair->places, price, share, false, error) ||
            error->kind == JS_ERROR_STOPPED) &&
           run_best(r->search, r->runner, error);
}

static size_t count_moved(repairing *r) {
    memcpy(r->sequence.steps, r->search->best, r->search->book->step_count * sizeof(js_plan_step));
    js_sequence_link(&r->sequence);
    js_count_all_moved(&r->moved);
    return r->moved.total;
}

static void put_aside(repairing *r, candidate *c) {
    memcpy(c->steps, r->search->best, r->search->book->step_count * sizeof *c->steps);
    c->value = r->search->value;
    c->moved = count_moved(r);
}

static void take_up(repairing *r, const candidate *c) {
    memcpy(r->search->best, c->steps, r->search->book->step_count * sizeof *c->steps);
    r->search->value = c->value;
}

/* The price of a move falls while the plan gains too little, and rises while it gains enough.
 * `fewest` begins as the new plan, and ends as the one with the fewest moves that gains enough. */
static bool close_gap(repairing *r, candidate *fewest, js_error *error) {
    enum { ROUNDS = 8, ROUNDS_FROM_OLD_PLAN = 2 };
    js_search *search = r->search;
    double gain = search->value.objective - fewest->value.objective;
    gain = gain > 0 ? gain : search->goal->mean_weight * search->book->mean_time;
    js_plan_value wanted = {fewest->value.objective + (1 - WANTED_GAIN) * gain, INFINITY,
                            fewest->value.pin_delay};
    double price = 0.01 * gain;
    double factor = 4;
    bool was_enough = false;
    bool has_been_enough = false;
    for (size_t round = 0; round < ROUNDS && fewest->moved > 0; round++) {
        double share = share_left(r) / (double)(ROUNDS + 2 - round);
        if (round == ROUNDS_FROM_OLD_PLAN && !has_been_enough) {
            take_up(r, fewest);
            price = (1 - WANTED_GAIN) * gain / (double)fewest->moved * factor;
            was_enough = true;
        }
        if (!anneal_at(r, price, share, error)) {
            return false;
        }
        bool is_enough = !js_is_better(wanted, search->value);
        if (is_enough && count_moved(r) < fewest->moved) {
            put_aside(r, fewest);
        }
        factor = round > 0 && is_enough != was_enough ? fmax(sqrt(factor), 1.5) : factor;
        price *= is_enough ? factor : 1 / factor;
        has_been_enough |= was_enough = is_enough;
    }
    take_up(r, fewest);
    return true;
}

/* The last few per cent may be whole late orders, and often take only a few more moves. */
static bool use_spare_moves(repairing *r, candidate *found, double gain, size_t most,
                            js_error *error) {
    if (found->moved >= most || js_meets_bound(r->search, found->value)) {
        return true;
    }
    if (!anneal_at(r, (1 - WANTED_GAIN) * gain / (double)most, share_left(r), error)) {
        return false;
    }
    if (count_moved(r) > most || js_is_better(found->value, r->search->value)) {
        take_up(r, found);
    }
    return true;
}

/* More than a search would have left undone, so a due date or a weight must have changed. */
static bool is_striking(const repairing *r, double objective, size_t moved) {
    double old = old_objective(r->repair, r->search);
    return old - objective >= (double)moved * fmax(least_that_counts(r->search), 0.1 * old);
}

static bool seek_gain(repairing *r, js_pool *pool, const js_policy *given, double share,
                      js_error *error) {
    js_search *search = r->search;
    size_t count = search->book->step_count;
    bool is_in_doubt = !r->repair->has_changed;
    candidate old = {.steps = js_pool_array(pool, count, sizeof *old.steps, error)};
    candidate fresh = {.steps = js_pool_array(pool, count, sizeof *fresh.steps, error)};
    if (!old.steps || !fresh.steps) {
        return false;
    }
    put_aside(r, &old);
    if (!js_improve(search, given, share, error) || !run_best(search, r->runner, error)) {
        return false;
    }
    put_aside(r, &fresh);
    take_up(r, &old);
    js_plan_value without_flow = {fresh.value.objective, INFINITY, fresh.value.pin_delay};
    if (!js_is_better(without_flow, old.value) ||
        (is_in_doubt && !is_striking(r, fresh.value.objective, 1))) {
        return true;
    }
    double gain = old.value.objective - fresh.value.objective;
    size_t spare = fresh.moved / 5;
    bool ok = close_gap(r, &fresh, error) &&
              (is_in_doubt || !(gain > 0) || use_spare_moves(r, &fresh, gain, spare, error));
    if (is_in_doubt && !is_striking(r, fresh.value.objective, fresh.moved)) {
        take_up(r, &old);
    }
    return ok;
}

/* All other work stays where the repair has put it. */
static bool hasten_new_work(repairing *r, double too_dear, js_error *error) {
    js_search *search = r->search;
    js_old_place *places =
        js_allocate(search->book->instance.operation_count, sizeof *places, error);
    for (uint32_t rank = 0; places && rank < search->book->step_count; rank++) {
        js_plan_step step = search->best[rank];
        bool is_free = r->repair->places[step.operation].machine == JS_NO_MACHINE;
        places[step.operation] = (js_old_place){is_free ? JS_NO_MACHINE : step.machine, rank};
    }
    bool ok = places && (js_anneal_near(search, places, too_dear, 0.03, true, error) ||
                         error->kind == JS_ERROR_STOPPED);
    free(places);
    return ok;
}

/* New work has no old place, so it may go anywhere even at a price that no move can pay. */
bool js_repair_plan(js_repair *repair, js_search *search, js_plan_runner *runner,
                    const js_policy *given, double share, js_error *error) {
    const js_order_book *book = search->book;
    if (!repair->has_changed && (repair->file.has_due_dates || !search->goal->has_due_dates)) {
        return true;
    }
    bool has_new_work = false;
    for (size_t i = book->fixed_count; i < book->step_count; i++) {
        has_new_work |= repair->places[search->best[i].operation].machine == JS_NO_MACHINE;
    }
    repairing r = {repair, search, runner,
                   .end = 1 - (1 - js_share_done(search)) * (1 - 0.97 * share)};
    double too_dear = search->value.objective + search->goal->mean_weight * book->mean_time;
    return js_sequence_create(&r.sequence, &repair->pool, book, error) &&
           js_moved_work_create(&r.moved, &repair->pool, &r.sequence, repair->places, error) &&
           (!has_new_work || anneal_at(&r, too_dear, 0.04 * share, error)) &&
           (js_meets_bound(search, search->value) ||
            (!repair->has_changed && !is_striking(&r, search->bound.objective, 1)) ||
            seek_gain(&r, &repair->pool, given, 0.4 * share, error)) &&
           (!has_new_work || hasten_new_work(&r, too_dear, error));
}
