/* Searches for the dispatch lists with the least expected objective. docs/reference/plan.md
 * describes the method. */
#ifndef JS_ROBUST_LIST_SEARCH_H
#define JS_ROBUST_LIST_SEARCH_H

#include "robust/trial_cost.h"

/* The share of the budget that is used after so many runs. The search ends at 1. */
typedef double js_budget_fn(size_t runs, void *context);

enum { JS_LIST_FORMULAS = 24 };

/* It must not move, since lists point at its formulas. */
typedef struct {
    js_list_trials *trials;
    const js_snapshot *snapshot;
    js_cost_model cost;
    js_list_formula formulas[JS_LIST_FORMULAS];
    uint64_t seed;
    js_budget_fn *share_used;
    void *context;
    js_dispatch_list list; /* the best so far, with entries of its own */
} js_list_search;

/* Destroy it afterwards, also on failure. */
bool js_list_search_create(js_list_search *search, const js_trial_settings *settings,
                           size_t objective, js_budget_fn *share_used, void *context,
                           js_error *error);
void js_list_search_destroy(js_list_search *search);

static inline double js_list_share_used(const js_list_search *search) {
    return search->share_used(js_trial_count(search->trials), search->context);
}

/* Sets the list to the best of the formulas' lists, the order in which the snapshot's policy starts
 * the work, and `given`, which may be NULL. It takes about this share of the budget. After a stop,
 * the list is the best so far. */
bool js_choose_first_list(js_list_search *search, const js_dispatch_list *given, double share,
                          js_error *error);

/* Improves the list with the rest of the budget. `is_free` is NULL, or says for each job whether
 * its entries may change. After a stop, the list is where the search had got to. */
bool js_tune_list(js_list_search *search, const bool *is_free, js_error *error);

#endif
