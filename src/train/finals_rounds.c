#include "train/finals_rounds.h"

#include "base/memory.h"
#include "train/methods.h"

#include <math.h>

enum {
    LEAST_FINALISTS = 10,
    MOST_FOR_A_FRONT = 60,
    EVALUATIONS_FOR_A_FINALIST = 60,
    LEAST_FIRST_RUNS = 3,
    LEAST_SECOND_RUNS = 8,
    MOST_RUNS = 400
};

/* Of what the search has simulated. */
#define SHARE_FOR_A_ROUND 0.05

bool js_holds_finals(const js_train_settings *settings, const js_workload *workload) {
    return js_method_reads(&js_methods[settings->method], JS_SCOPE_AUTO) &&
           (settings->histories > 0 || js_uses_short_runs(settings, workload) ||
            js_rotates(settings, workload));
}

bool js_finals_on_histories(const js_finals *f) {
    return f->search.settings->histories > 0;
}

js_evaluator *js_finals_evaluator(const js_finals *f) {
    return js_finals_on_histories(f) ? f->search.evaluator : f->real;
}

bool js_finals_have_classics(const js_finals *f) {
    return js_uses_part(f->search.settings, JS_PART_CLASSICS) &&
           (js_finals_on_histories(f) || js_workload_features(js_evaluator_workload(f->real)) != 0);
}

/* One of each source, at its full length. */
static js_runs full_runs(const js_finals *f) {
    size_t sources = js_evaluator_workload(f->real)->count;
    js_runs runs = js_finals_on_histories(f) ? js_training_runs(&f->search)
                                             : (js_runs){.sources = sources, .count = sources};
    runs.replications = 1;
    return runs;
}

static double operations_in_a_run(const js_finals *f) {
    js_runs runs = full_runs(f);
    return js_operations_in_a_run(js_evaluator_workload(js_finals_evaluator(f)), &runs);
}

/* As many as the round's share allows for so many policies. */
static size_t runs_in_a_round(const js_finals *f, size_t policies, size_t least) {
    double runs = SHARE_FOR_A_ROUND * js_operations_before(&f->search) /
                  (operations_in_a_run(f) * (double)policies + 1);
    return js_max_size((size_t)fmin(runs, MOST_RUNS), least);
}

js_runs js_first_round(const js_finals *f, size_t policies) {
    js_runs runs = full_runs(f);
    size_t count = runs_in_a_round(f, policies, js_min_size(runs.sources, LEAST_FIRST_RUNS));
    runs.count = js_min_size(count, runs.sources);
    runs.replications = count / runs.count;
    runs.first_replication = JS_FIRST_SELECTION_REPLICATION + MOST_RUNS;
    return runs;
}

js_runs js_second_round(const js_finals *f, size_t policies) {
    js_runs runs = full_runs(f);
    size_t count = runs_in_a_round(f, policies, LEAST_SECOND_RUNS);
    runs.replications = (count + runs.sources - 1) / runs.sources;
    runs.first_replication = JS_FIRST_SELECTION_REPLICATION;
    return runs;
}

size_t js_most_finalists(const js_finals *f) {
    js_objective_set objectives = f->search.settings->objectives;
    size_t most =
        js_objective_count(objectives) > 1 ? MOST_FOR_A_FRONT : js_archive_capacity(objectives);
    return js_min_size(LEAST_FINALISTS + f->search.evaluations / EVALUATIONS_FOR_A_FINALIST, most);
}

static double runs_in(js_runs runs, size_t policies) {
    return (double)(runs.count * runs.replications * policies);
}

double js_finals_operations(const js_finals *f) {
    const js_train_settings *settings = f->search.settings;
    size_t dimensions = js_objective_count(settings->objectives);
    size_t finalists = js_most_finalists(f) + 4 * (dimensions - 1);
    size_t classics = js_named_rules_of(JS_JSR, JS_SHOP_RULES).count * JS_ROUTING_COUNT;
    size_t leaders =
        dimensions * (JS_LEADERS + (size_t)js_finals_have_classics(f) * JS_CLASSIC_LEADERS);
    size_t shown = dimensions > 1 ? JS_SHOWN_ON_HISTORIES : 0;
    size_t second = leaders + (js_finals_on_histories(f) ? shown / 2 : 0);
    double runs = runs_in(js_first_round(f, finalists), finalists) +
                  runs_in(js_second_round(f, second), second);
    runs += js_finals_have_classics(f) ? 2 * runs_in(js_first_round(f, 2 * classics), classics) : 0;
    runs += js_finals_on_histories(f) || dimensions == 1
                ? 0
                : runs_in(full_runs(f), finalists * settings->replications);
    return runs * operations_in_a_run(f);
}
