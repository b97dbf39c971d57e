#include "evo/screening.h"

#include "base/memory.h"
#include "front/score_points.h"

bool js_add_leaders(js_policy_set *to, const js_policy_set *from, js_objective_set objectives,
                    size_t places, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < from->count; i++) {
        bool leads = false;
        JS_EACH_OBJECTIVE(k, objectives) {
            leads = leads || js_scores_ahead(from->scores, from->count, i, k) < places;
        }
        ok = !leads || js_policy_set_append(to, from, i, 1, error);
    }
    return ok;
}

bool js_screen(js_policy_set *policies, js_evaluator *evaluator, size_t replication,
               js_objective_set objectives, size_t places, js_error *error) {
    size_t sources = js_evaluator_workload(evaluator)->count;
    js_score *by_source = js_array(policies->count * sources, sizeof *by_source);
    bool *wanted = js_array(policies->count * sources, sizeof *wanted);
    bool ok = (by_source && wanted) || js_out_of_memory(error);
    /* Histories go up in load. In the quiet ones, too many policies have no late job. */
    for (size_t i = 0; ok && i < policies->count * JS_SCREENING_HISTORIES; i++) {
        wanted[i % policies->count * sources + (sources * 2 / 3 + i / policies->count) % sources] =
            true;
    }
    js_evaluation evaluation = {.policies = policies->policies,
                                .count = policies->count,
                                .first_replication = replication,
                                .replications = 1,
                                .scores = policies->scores,
                                .source_scores = by_source,
                                .wanted = wanted};
    js_policy_set leaders = {0};
    ok = ok && js_evaluate(evaluator, &evaluation, error) &&
         js_add_leaders(&leaders, policies, objectives, places, error);
    js_policy_set_destroy(policies);
    *policies = leaders;
    free(by_source);
    free(wanted);
    return ok;
}
