#include "plan/list_plan.h"

#include "base/memory.h"

/* A run of so many operations takes about as long as a move of the annealing. */
enum { OPERATIONS_AN_EVALUATION = 10 };

enum { REPORTS = 40 };

#define FOR_FIRST_LIST 0.08

static size_t evaluations_a_run(const js_search *search) {
    return 1 + search->book->step_count / OPERATIONS_AN_EVALUATION;
}

bool js_has_room_for_lists(js_search *search) {
    return !js_search_is_over(search) &&
           (search->most_evaluations - search->evaluations) / evaluations_a_run(search) >=
               (size_t)2 * JS_LIST_FORMULAS;
}

static double share_used(size_t runs, void *context) {
    js_list_plan *plan = context;
    js_search *search = plan->search;
    size_t each = evaluations_a_run(search);
    search->evaluations = js_min_size(search->evaluations + (runs - plan->counted_runs) * each,
                                      search->most_evaluations);
    plan->counted_runs = runs;
    if (js_share_done(search) >= plan->next_report && js_share_done(search) < 1) {
        plan->next_report = js_share_done(search) + 1 / (double)REPORTS;
        js_search_report(search);
    }
    return js_search_is_over(search)
               ? 1
               : (js_share_done(search) - plan->stage.from) / (plan->stage.to - plan->stage.from);
}

static void begin_stage(js_list_plan *plan, double share) {
    double done = js_share_done(plan->search);
    plan->search->value = JS_NO_PLAN_VALUE; /* lists have none that progress could show */
    plan->stage = (js_span){.from = done, .to = done + share * (1 - done)};
}

bool js_list_plan_create(js_list_plan *plan, js_search *search, const js_policy_code *policy,
                         js_error *error) {
    const js_order_book *book = search->book;
    js_policy_code pulling = *policy;
    pulling.routing = JS_PULL;
    pulling.choosers[JS_JSR].in_columns = NULL;
    plan->search = search;
    plan->list.entries = js_allocate(book->instance.operation_count, sizeof(js_list_entry), error);
    if (!plan->list.entries || !js_book_snapshot_take(&plan->snapshot, book, &book->instance,
                                                      &pulling, search->arrivals, error)) {
        return false;
    }
    js_trial_settings settings = plan->snapshot.trials;
    settings.seed = js_hash(search->seed, JS_STREAM_PLANNING);
    settings.threads = search->threads;
    settings.stop = &search->stop;
    return js_list_search_create(&plan->lists, &settings, search->goal->objective, share_used, plan,
                                 error);
}

void js_list_plan_destroy(js_list_plan *plan) {
    js_list_search_destroy(&plan->lists);
    js_book_snapshot_destroy(&plan->snapshot);
    free(plan->list.entries);
}

static bool end_stage(js_list_plan *plan, bool ok, const js_error *error) {
    js_entries_to_book(&plan->snapshot, plan->lists.list.entries, plan->list.entries);
    plan->list.unplanned = plan->lists.list.unplanned;
    return ok || error->kind == JS_ERROR_STOPPED;
}

bool js_list_plan_begin(js_list_plan *plan, const js_placement *schedule, js_error *error) {
    js_dispatch_list given = {
        js_allocate(plan->lists.snapshot->jobs->operation_count, sizeof *given.entries, error),
        plan->lists.formulas};
    if (!given.entries) {
        return false;
    }
    for (size_t at = 0; schedule && at < plan->snapshot.open.operation_count; at++) {
        plan->list.entries[at] = (js_list_entry){fmax(schedule[at].start, 0), true};
    }
    js_entries_to_snapshot(&plan->snapshot, plan->list.entries, given.entries);
    begin_stage(plan, 1);
    bool ok = js_choose_first_list(&plan->lists, schedule ? &given : NULL, FOR_FIRST_LIST, error);
    free(given.entries);
    return end_stage(plan, ok, error);
}

bool js_list_plan_tune(js_list_plan *plan, const bool *is_free, double share, js_error *error) {
    bool *own = js_allocate(plan->lists.snapshot->jobs->job_count, sizeof *own, error);
    for (size_t job = 0; own && job < plan->snapshot.open.job_count; job++) {
        if (plan->snapshot.start.jobs[job] != JS_NO_JOB) {
            own[plan->snapshot.start.jobs[job]] = !is_free || is_free[job];
        }
    }
    begin_stage(plan, share);
    bool ok = own && js_tune_list(&plan->lists, own, error);
    free(own);
    return end_stage(plan, ok, error);
}

typedef struct {
    double key;
    uint32_t operation;
} keyed;

static int by_key(const void *first, const void *second) {
    const keyed *a = first;
    const keyed *b = second;
    return JS_ORDER(a->key, b->key, JS_ORDER(a->operation, b->operation, 0));
}

static bool is_listed(const js_order_book *book, size_t operation) {
    return !book->tasks[operation].is_started && !book->tasks[operation].is_cancelled;
}

/* They share out the keys that they have among themselves. */
bool js_list_plan_take_over(js_list_plan *plan, const uint32_t *priorities,
                            const bool *waits_for_soonest, js_error *error) {
    const js_order_book *book = plan->search->book;
    size_t size = book->instance.operation_count;
    keyed *keys = js_allocate(2 * size, sizeof *keys, error);
    if (!keys) {
        return false;
    }
    keyed *order = keys + size;
    size_t count = 0;
    for (uint32_t at = 0; at < size; at++) {
        const double *fixed = plan->snapshot.trials.fixed_keys;
        if (is_listed(book, at) && priorities[at] > 0 &&
            (!fixed || isnan(fixed[js_in_snapshot(&plan->snapshot, at)]))) {
            keys[count] = (keyed){plan->list.entries[at].key, at};
            order[count++] = (keyed){priorities[at], at};
        }
    }
    qsort(keys, count, sizeof *keys, by_key);
    qsort(order, count, sizeof *order, by_key);
    double key = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        key = fmax(keys[i].key, nextafter(key, INFINITY));
        plan->list.entries[order[i].operation] =
            (js_list_entry){key, waits_for_soonest[order[i].operation]};
    }
    js_entries_to_snapshot(&plan->snapshot, plan->list.entries, plan->lists.list.entries);
    free(keys);
    return end_stage(plan, true, error);
}

bool js_number_list(const js_list_plan *plan, uint32_t *priorities, bool *waits_for_soonest,
                    js_error *error) {
    const js_order_book *book = plan->search->book;
    keyed *order = js_allocate(book->instance.operation_count, sizeof *order, error);
    if (!order) {
        return false;
    }
    uint32_t count = 0;
    for (uint32_t at = 0; at < book->instance.operation_count; at++) {
        if (is_listed(book, at)) {
            order[count++] = (keyed){plan->list.entries[at].key, at};
            waits_for_soonest[at] = plan->list.entries[at].waits_for_soonest &&
                                    book->instance.operations[at].candidate_count > 1;
        }
    }
    qsort(order, count, sizeof *order, by_key);
    for (uint32_t i = 0; i < count; i++) {
        priorities[order[i].operation] = i + 1;
    }
    free(order);
    return true;
}
