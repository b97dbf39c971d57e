#include "train/finals.h"

#include "base/memory.h"
#include "evo/auto/auto.h"
#include "evo/auto/tuning.h"
#include "evo/screening.h"
#include "front/front.h"
#include "front/score_points.h"
#include "problem/workload/short_runs.h"
#include "train/methods.h"

#include <math.h>

enum { EARLY_EVALUATIONS = 5000, LEADERS = 4, MOST_REPLICATIONS = 400, USUAL_FINALISTS = 80 };

/* Of what the search would have simulated if no policy had left its race. */
#define SHARE_FOR_A_ROUND 0.01

static bool applies(const js_train_settings *settings, const js_workload *workload,
                    js_auto_part part) {
    return js_method_reads(&js_methods[settings->method], JS_SCOPE_AUTO) &&
           js_part_applies(settings, workload, part);
}

bool js_uses_short_runs(const js_train_settings *settings, const js_workload *workload) {
    return applies(settings, workload, JS_PART_SHORT_RUNS) && js_suits_short_runs(workload);
}

/* With many scenarios, the first edits gain far more than luck could. The time is then better spent
 * on searching, and a front that keeps its instances gets many more members. */
static size_t early_evaluations(const js_workload *workload) {
    return js_suits_short_runs(workload) ? 0 : EARLY_EVALUATIONS;
}

bool js_is_rotating(const js_train_settings *settings, const js_workload *workload,
                    size_t evaluations) {
    return applies(settings, workload, JS_PART_ROTATION) &&
           evaluations >= early_evaluations(workload);
}

/* After other instances, the front has to get its scores on the training instances. */
bool js_holds_finals(const js_train_settings *settings, const js_workload *workload,
                     size_t evaluations) {
    return evaluations > early_evaluations(workload) &&
           (js_uses_short_runs(settings, workload) ||
            applies(settings, workload, JS_PART_ROTATION) ||
            applies(settings, workload, JS_PART_TUNING) ||
            applies(settings, workload, JS_PART_SELECTION));
}

static size_t later_evaluations(const js_finals *f) {
    return f->evaluations - early_evaluations(js_evaluator_workload(f->real));
}

static double operations_for_a_round(const js_finals *f) {
    double runs = SHARE_FOR_A_ROUND * (double)(later_evaluations(f) * f->settings->replications);
    return js_uses_part(f->settings, JS_PART_SELECTION)
               ? runs * js_workload_operations(js_evaluator_workload(f->searched))
               : 0;
}

static bool score(js_policy_set *set, const js_finals *f, size_t first, size_t replications,
                  js_error *error) {
    js_evaluation evaluation = {.policies = set->policies,
                                .count = set->count,
                                .first_replication = first,
                                .replications = replications,
                                .scores = set->scores};
    return set->count == 0 || js_evaluate(f->real, &evaluation, error);
}

static bool score_round(js_policy_set *set, const js_finals *f, size_t round, js_error *error) {
    double replications = operations_for_a_round(f) /
                          js_workload_operations(js_evaluator_workload(f->real)) /
                          (double)(set->count + 1);
    return score(set, f, JS_FIRST_SELECTION_REPLICATION + round * MOST_REPLICATIONS,
                 (size_t)fmin(floor(replications) + 1, MOST_REPLICATIONS), error);
}

static double operations_to_tune(const js_finals *f) {
    return js_tuning_operations(f->settings, later_evaluations(f),
                                js_evaluator_workload(f->searched));
}

/* A round takes at least one replication, and at last the finalists meet the training instances. */
static double operations_to_score(const js_finals *f) {
    double pass = (double)USUAL_FINALISTS * js_workload_operations(js_evaluator_workload(f->real));
    return fmax(operations_for_a_round(f), pass) + operations_for_a_round(f) +
           pass * (double)f->settings->replications;
}

/* Adds a tuned copy of the best for each objective. Under a time limit, each tuning ends when it
 * has had its share of the time, so that the scoring can still follow. */
static bool add_tuned(js_policy_set *leaders, const js_finals *f, js_error *error) {
    size_t steps = js_tuning_steps(f->settings, later_evaluations(f));
    size_t count = leaders->count;
    js_stop stop = js_evaluator_settings_of(f->searched).stop;
    double each = operations_to_tune(f) / (double)js_objective_count(f->settings->objectives);
    double left = js_finals_operations(f);
    bool ok = true;
    JS_EACH_OBJECTIVE(k, steps > 0 && count > 0 ? f->settings->objectives : 0) {
        js_policy best = leaders->policies[js_least_score(leaders->scores, count, k)];
        js_evaluator_set_stop(f->searched, js_stop_within(stop, each / left));
        left -= each;
        ok = ok && js_policy_set_add(leaders, "", &best, js_score_unstable(), error) &&
             js_tune(&leaders->policies[leaders->count - 1], k, steps, f->settings->seed,
                     f->searched, error);
    }
    js_evaluator_set_stop(f->searched, stop);
    return ok;
}

/* Sets the winner of each objective, and leaves the finalists that were stable. */
static bool choose(js_policy_set *finalists, js_policy_set *winners, const js_finals *f,
                   js_error *error) {
    js_objective_set objectives = f->settings->objectives;
    js_policy_set leaders = {0};
    js_policy_set stable = {0};
    bool ok = score_round(finalists, f, 0, error) &&
              js_add_leaders(&leaders, finalists, objectives, LEADERS, error) &&
              add_tuned(&leaders, f, error) && score_round(&leaders, f, 1, error) &&
              js_add_leaders(winners, &leaders, objectives, 1, error);
    for (size_t i = 0; ok && i < finalists->count; i++) {
        ok = !js_score_is_stable(&finalists->scores[i]) ||
             js_policy_set_append(&stable, finalists, i, 1, error);
    }
    js_policy_set_destroy(&leaders);
    js_policy_set_destroy(finalists);
    *finalists = stable;
    return ok;
}

/* One that leads only on the training instances would be picked in the winner's place. */
static void rule_out_lucky(js_policy_set *others, const js_policy_set *winners,
                           js_objective_set objectives) {
    JS_EACH_OBJECTIVE(k, winners->count > 0 ? objectives : 0) {
        double best = winners->scores[js_least_score(winners->scores, winners->count, k)].values[k];
        for (size_t i = 0; isfinite(best) && i < others->count; i++) {
            others->scores[i] =
                others->scores[i].values[k] < best ? js_score_unstable() : others->scores[i];
        }
    }
}

bool js_hold_finals(js_policy_set *front, js_policy_set *finalists, const js_finals *finals,
                    js_error *error) {
    const js_train_settings *settings = finals->settings;
    js_policy_set winners = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < front->count; i++) {
        ok = js_policy_set_has(finalists, &front->policies[i]) ||
             js_policy_set_append(finalists, front, i, 1, error);
    }
    ok = ok && choose(finalists, &winners, finals, error) &&
         score(&winners, finals, finals->replication, settings->replications, error) &&
         score(finalists, finals, finals->replication, settings->replications, error);
    if (ok) {
        rule_out_lucky(finalists, &winners, settings->objectives);
        js_policy_set_destroy(front);
        front->objectives = settings->objectives;
        ok = js_policy_set_append(finalists, &winners, 0, winners.count, error) &&
             js_front_merge(front, finalists->policies, finalists->scores, finalists->count,
                            settings->population, error);
    }
    js_policy_set_destroy(&winners);
    return ok;
}

double js_finals_operations(const js_finals *finals) {
    return operations_to_tune(finals) + operations_to_score(finals);
}
