#include "robust/list_search.h"

#include "base/memory.h"

/* The first nine suit due dates, and the others flow time and makespan. Sizes are in mean times. */
static const js_list_formula shapes[JS_LIST_FORMULAS / 2] = {
    {.operation_due = 1, .size = 2},
    {.operation_due = 1, .size = 6},
    {.operation_due = 1},
    {.due = 1, .work_left = -1.5},
    {.due = 1, .work_left = -1.5, .size = 2},
    {.due = 1, .work_left = -1.5, .size = 6},
    {.due = 1, .work_left = -3},
    {.due = 1, .work_left = -3, .size = 2},
    {.due = 1, .work_left = -3, .size = 6},
    {.size = 8},
    {.work_left = 1, .size = 4},
    {.work_left = -1},
};

bool js_list_search_create(js_list_search *search, const js_trial_settings *settings,
                           size_t objective, js_budget_fn *share_used, void *context,
                           js_error *error) {
    const js_snapshot *snapshot = settings->snapshot;
    js_cost_model cost = js_cost_model_for(snapshot, objective);
    *search = (js_list_search){js_trials_create(settings, error),
                               snapshot,
                               cost,
                               .seed = settings->seed,
                               share_used,
                               context};
    for (size_t i = 0; i < JS_LIST_FORMULAS; i++) {
        js_list_formula *f = &search->formulas[i];
        *f = shapes[i / 2];
        f->size *= f->mean_time = cost.mean_time;
        f->weight = cost.objective->is_weighted ? -f->size : 0;
        f->origin = (1 - f->operation_due - f->due) * cost.now;
        f->waits_for_soonest = i % 2 == 0;
    }
    search->list = (js_dispatch_list){
        js_allocate(snapshot->jobs->operation_count, sizeof(js_list_entry), error),
        search->formulas};
    return search->trials && search->list.entries;
}

void js_list_search_destroy(js_list_search *search) {
    js_trials_destroy(search->trials);
    free(search->list.entries);
}
