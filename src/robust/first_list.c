/* The list that the tuning starts from, chosen by successive halving. */
#include "base/memory.h"
#include "robust/list_search.h"

#include <string.h>

enum { MOST_FUTURES_A_ROUND = 64, POLICY_FUTURES = 4 };

typedef struct {
    js_dispatch_list list;
    double cost;
    size_t number;
} entrant;

typedef struct {
    const js_cost_model *model;
    size_t count;
    double *costs; /* for each future and entrant */
} race;

static void note_cost(const js_trial *trial, void *context) {
    const race *r = context;
    r->costs[trial->future * r->count + trial->list] = js_trial_cost(r->model, trial);
}

static int by_cost(const void *first, const void *second) {
    const entrant *a = first;
    const entrant *b = second;
    return JS_ORDER(a->cost, b->cost, JS_ORDER(a->number, b->number, 0));
}

/* Each stage gets the same part of the budget, and the better half goes on. */
static bool run_race(const js_list_search *search, entrant *entrants, race *r,
                     js_dispatch_list *lists, double share, js_error *error) {
    double used = js_list_share_used(search);
    double end = used + share;
    for (; r->count > 1 && used < 1; r->count = (r->count + 1) / 2) {
        double stage_end = used + (end - used) / ceil(log2((double)r->count));
        for (size_t i = 0; i < r->count; i++) {
            lists[i] = entrants[i].list;
        }
        size_t done = 0;
        do {
            size_t futures = js_max_size(done / 2, 2);
            js_trial_round round = {futures, lists, r->count, 0, note_cost, r};
            if (!js_try_lists(search->trials, &round, error)) {
                return false;
            }
            for (size_t i = 0; i < futures * r->count; i++) {
                entrants[i % r->count].cost += r->costs[i];
            }
            done += futures;
            used = js_list_share_used(search);
        } while (used < stage_end && done <= (size_t)2 * MOST_FUTURES_A_ROUND);
        qsort(entrants, r->count, sizeof *entrants, by_cost);
    }
    return true;
}

/* `context` has room for the starts in each future. */
static void note_starts(const js_trial *trial, void *context) {
    const js_snapshot *snapshot = trial->drawn->snapshot;
    const js_instance *jobs = snapshot->jobs;
    double *starts = (double *)context + trial->future * jobs->operation_count;
    for (size_t job = 0; job < jobs->job_count; job++) {
        const js_placement *placed = trial->schedule + js_first_in_future(trial->drawn, job);
        for (size_t at = jobs->jobs[job].first_operation; at < jobs->jobs[job + 1].first_operation;
             at++, placed++) {
            starts[at] = isnan(placed->start) ? snapshot->state.now : placed->start;
        }
    }
}

/* Each key is the operation's mean start under the policy. */
static bool list_as_policy(const js_list_search *search, js_list_entry *entries, js_error *error) {
    size_t size = search->snapshot->jobs->operation_count;
    double *starts = js_allocate(POLICY_FUTURES * size, sizeof *starts, error);
    js_trial_round round = {POLICY_FUTURES, &(js_dispatch_list){0}, 1, 0, note_starts, starts};
    bool ok = starts && js_try_lists(search->trials, &round, error);
    for (size_t i = 0; ok && i < POLICY_FUTURES * size; i++) {
        entries[i % size].key += starts[i] / (double)POLICY_FUTURES;
    }
    free(starts);
    return ok;
}

static void fill(js_dispatch_list *list, const js_instance *jobs) {
    for (size_t at = 0; at < jobs->operation_count; at++) {
        list->entries[at] = js_entry_by(list->unplanned, jobs, at);
    }
}

/* Each order comes twice, with and without waiting for the soonest machine, unless there is no
 * choice of machines. `entries` starts with the policy's. */
static size_t list_entrants(const js_list_search *search, const js_dispatch_list *given,
                            js_list_entry *entries, entrant *entrants) {
    const js_instance *jobs = search->snapshot->jobs;
    size_t size = jobs->operation_count;
    size_t count = 0;
    if (given) {
        entrants[count++].list = *given;
    }
    size_t step = jobs->flexibility > 1 ? 1 : 2;
    for (size_t i = 0; i < JS_LIST_FORMULAS; i += step, count++) {
        entrants[count] = (entrant){{entries + (2 + i) * size, &search->formulas[i]}, 0, count};
        fill(&entrants[count].list, jobs);
    }
    for (size_t i = 0; i < 2; i += step, count++) {
        js_dispatch_list list = {entries + i * size, &search->formulas[i]};
        for (size_t at = 0; at < size; at++) {
            list.entries[at] = (js_list_entry){entries[at].key, list.unplanned->waits_for_soonest};
        }
        entrants[count] = (entrant){list, 0, count};
    }
    return count;
}

bool js_choose_first_list(js_list_search *search, const js_dispatch_list *given, double share,
                          js_error *error) {
    enum { MOST = JS_LIST_FORMULAS + 3 };
    size_t size = search->snapshot->jobs->operation_count;
    double costs[MOST_FUTURES_A_ROUND * MOST];
    entrant entrants[MOST] = {0};
    js_dispatch_list lists[MOST];
    js_list_entry *entries = js_allocate(MOST * size, sizeof *entries, error);
    search->list.unplanned = search->formulas;
    fill(&search->list, search->snapshot->jobs);
    bool ok = entries && list_as_policy(search, entries, error);
    if (ok) {
        race r = {&search->cost, list_entrants(search, given, entries, entrants), costs};
        ok = run_race(search, entrants, &r, lists, share, error);
        memcpy(search->list.entries, entrants->list.entries, size * sizeof *entries);
        search->list.unplanned = entrants->list.unplanned;
    }
    free(entries);
    return ok;
}
