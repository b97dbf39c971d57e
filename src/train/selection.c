#include "train/selection.h"

#include "base/memory.h"
#include "evo/screening.h"
#include "front/front.h"
#include "front/score_points.h"

#include <math.h>

enum {

    CLASSIC_LEADERS = 3,
    LEADERS = 3,
    FINALISTS = 12,
    FINAL_REPLICATIONS = 4
};

/* In standard errors: about what chance passes once in 20 times. */
#define CLEAR_LEAD 1.75

typedef struct {
    const js_train_settings *settings;
    js_evaluator *evaluator;
    size_t sources;
} selector;

static bool score(const selector *s, js_policy_set *set, size_t replications, js_score *by_source,
                  js_error *error) {
    js_evaluation evaluation = {.policies = set->policies,
                                .count = set->count,
                                .first_replication = JS_FIRST_SELECTION_REPLICATION,
                                .replications = replications,
                                .scores = set->scores,
                                .source_scores = by_source};
    return js_evaluate(s->evaluator, &evaluation, error);
}

/* Every sequencing rule beside EFT, with each routing that is allowed. */
static bool list_classics(const selector *s, js_policy_set *classics, js_error *error) {
    const js_workload *workload = js_evaluator_workload(s->evaluator);
    js_named_rules rules = js_named_rules_of(JS_JSR, js_workload_rule_range(workload));
    bool has_routing = js_workload_flexibility(workload) > 1;
    bool ok = true;
    for (size_t i = 0; ok && i < rules.count * JS_ROUTING_COUNT; i++) {
        js_routing routing = (js_routing)(i / rules.count);
        if (has_routing ? js_may_route(s->settings, routing)
                        : routing == js_usual_routing(s->settings)) {
            ok = js_policy_set_add_named(classics, rules.items[i % rules.count].name,
                                         has_routing ? "EFT" : "WQT", routing, error);
        }
    }
    return ok;
}

static bool has_policy(const js_policy_set *set, const js_policy *policy) {
    for (size_t i = 0; i < set->count; i++) {
        if (js_policies_equal(&set->policies[i], policy)) {
            return true;
        }
    }
    return false;
}

/* The classic pairs come first. `front` gets other scores. */
static bool choose_finalists(const selector *s, js_policy_set *finalists, size_t *classic_count,
                             js_policy_set *front, js_error *error) {
    js_policy_set classics = {0};
    js_policy_set spread = {.objectives = front->objectives};
    bool ok =
        list_classics(s, &classics, error) &&
        js_screen(&classics, s->evaluator, JS_FIRST_SELECTION_REPLICATION, front->objectives,
                  CLASSIC_LEADERS, error) &&
        score(s, &classics, 1, NULL, error) &&
        js_add_leaders(finalists, &classics, front->objectives, 1, error) &&
        score(s, front, 1, NULL, error) &&
        js_front_merge(&spread, front->policies, front->scores, front->count, FINALISTS, error) &&
        js_add_leaders(&spread, front, front->objectives, LEADERS, error);
    *classic_count = finalists->count;
    for (size_t i = 0; ok && i < spread.count; i++) {
        ok = has_policy(finalists, &spread.policies[i]) ||
             js_policy_set_append(finalists, &spread, i, 1, error);
    }
    js_policy_set_destroy(&classics);
    js_policy_set_destroy(&spread);
    return ok;
}

/* By the paired differences over the histories. */
static bool is_clearly_better(const js_score *ours, const js_score *theirs, size_t count,
                              size_t objective) {
    double total = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double lead = theirs[i].values[objective] - ours[i].values[objective];
        total += lead;
        squares += lead * lead;
    }
    double n = (double)count;
    double variance = count > 1 ? fmax(squares - total * total / n, 0) / (n - 1) : 0;
    return total == INFINITY || total / n > CLEAR_LEAD * sqrt(variance / n);
}

/* Makes those unstable that would take an objective from a classic pair on luck alone. */
static void rule_out_lucky(const selector *s, js_policy_set *finalists, size_t classic_count,
                           const js_score *by_source) {
    for (size_t i = classic_count; i < finalists->count; i++) {
        bool leads = false;
        bool leads_clearly = false;
        JS_EACH_OBJECTIVE(k, s->settings->objectives) {
            size_t classic = js_least_score(finalists->scores, classic_count, k);
            leads = leads || finalists->scores[i].values[k] <= finalists->scores[classic].values[k];
            leads_clearly =
                leads_clearly || is_clearly_better(by_source + i * s->sources,
                                                   by_source + classic * s->sources, s->sources, k);
        }
        finalists->scores[i] = leads && !leads_clearly ? js_score_unstable() : finalists->scores[i];
    }
}

bool js_select_front(js_policy_set *front, const js_train_settings *settings,
                     js_evaluator *evaluator, js_error *error) {
    selector s = {settings, evaluator, js_evaluator_workload(evaluator)->count};
    js_policy_set finalists = {0};
    size_t classic_count = 0;
    bool ok = choose_finalists(&s, &finalists, &classic_count, front, error);
    js_score *by_source =
        ok ? js_allocate(finalists.count * s.sources, sizeof *by_source, error) : NULL;
    ok = by_source && score(&s, &finalists, FINAL_REPLICATIONS, by_source, error);
    if (ok) {
        rule_out_lucky(&s, &finalists, classic_count, by_source);
        js_policy_set_destroy(front);
        front->objectives = settings->objectives;
        ok = js_front_merge(front, finalists.policies, finalists.scores, finalists.count, SIZE_MAX,
                            error);
    }
    free(by_source);
    js_policy_set_destroy(&finalists);
    return ok;
}

double js_selection_operations(const js_policy_set *front, const js_workload *histories) {
    size_t objectives = js_objective_count(front->objectives);
    size_t finalists = js_min_size(front->count, FINALISTS + objectives) + objectives;
    size_t runs =
        js_named_rules_of(JS_JSR, JS_ALL_RULES).count * JS_ROUTING_COUNT * JS_SCREENING_HISTORIES +
        histories->count *
            (front->count + objectives * CLASSIC_LEADERS + finalists * FINAL_REPLICATIONS);
    return (double)runs * js_source_operations(histories->sources);
}
