#include "train/selection.h"

#include "base/memory.h"
#include "evo/screening.h"
#include "front/front.h"
#include "front/score_points.h"

#include <math.h>

enum { CLASSIC_LEADERS = 3, LEADERS = 3, FINALISTS = 12, FINAL_REPLICATIONS = 4 };

/* In standard errors: about what chance passes once in 20 times. */
#define CLEAR_LEAD 1.75

typedef struct {
    const js_train_settings *settings;
    js_evaluator *evaluator;
    size_t sources;
} selector;

static bool score(const selector *s, js_policy_set *set, size_t replication, js_score *by_source,
                  js_error *error) {
    js_evaluation evaluation = {.policies = set->policies,
                                .count = set->count,
                                .first_replication = JS_FIRST_SELECTION_REPLICATION + replication,
                                .replications = 1,
                                .keeps_instances = true,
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
        if (js_tries_routing(s->settings, routing, has_routing)) {
            ok = js_policy_set_add_named(classics, rules.items[i % rules.count].name,
                                         has_routing ? "EFT" : "WQT", routing, error);
        }
    }
    return ok;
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
        score(s, &classics, 0, NULL, error) &&
        js_add_leaders(finalists, &classics, front->objectives, 1, error) &&
        score(s, front, 0, NULL, error) &&
        js_front_merge(&spread, front->policies, front->scores, front->count, FINALISTS, error) &&
        js_add_leaders(&spread, front, front->objectives, LEADERS, error);
    *classic_count = finalists->count;
    for (size_t i = 0; ok && i < spread.count; i++) {
        ok = js_policy_set_has(finalists, &spread.policies[i]) ||
             js_policy_set_append(finalists, &spread, i, 1, error);
    }
    js_policy_set_destroy(&classics);
    js_policy_set_destroy(&spread);
    return ok;
}

/* The finalists' runs, by replication, policy and history. */
typedef struct {
    js_score *scores;
    size_t policies;
    size_t sources;
} final_runs;

static js_score *runs_of(const final_runs *r, size_t replication, size_t policy) {
    return r->scores + (replication * r->policies + policy) * r->sources;
}

static bool score_finalists(const selector *s, js_policy_set *finalists, const final_runs *r,
                            js_error *error) {
    bool ok = true;
    for (size_t replication = 0; ok && replication < FINAL_REPLICATIONS; replication++) {
        ok = score(s, finalists, replication, runs_of(r, replication, 0), error);
    }
    for (size_t i = 0; ok && i < finalists->count * JS_OBJECTIVE_COUNT; i++) {
        double total = 0;
        for (size_t run = 0; run < FINAL_REPLICATIONS * r->sources; run++) {
            total += runs_of(r, run / r->sources, i / JS_OBJECTIVE_COUNT)[run % r->sources]
                         .values[i % JS_OBJECTIVE_COUNT];
        }
        finalists->scores[i / JS_OBJECTIVE_COUNT].values[i % JS_OBJECTIVE_COUNT] =
            total / (double)(FINAL_REPLICATIONS * r->sources);
    }
    return ok;
}

/* By paired differences. Their noise is judged within each history, since its load is no chance. */
static bool is_clearly_better(const final_runs *r, size_t ours, size_t theirs, size_t objective) {
    const double n = (double)FINAL_REPLICATIONS;
    double lead = 0;
    double variance = 0;
    for (size_t source = 0; source < r->sources; source++) {
        double total = 0;
        double squares = 0;
        for (size_t replication = 0; replication < FINAL_REPLICATIONS; replication++) {
            double difference = runs_of(r, replication, theirs)[source].values[objective] -
                                runs_of(r, replication, ours)[source].values[objective];
            total += difference;
            squares += difference * difference;
        }
        lead += total / n;
        variance += fmax(squares - total * total / n, 0) / (n - 1) / n;
    }
    return lead == INFINITY || lead > CLEAR_LEAD * sqrt(variance);
}

/* Makes those unstable that would take an objective from a classic pair on luck alone. */
static void rule_out_lucky(const selector *s, js_policy_set *finalists, size_t classic_count,
                           const final_runs *r) {
    for (size_t i = classic_count; i < finalists->count; i++) {
        bool leads = false;
        bool leads_clearly = false;
        JS_EACH_OBJECTIVE(k, s->settings->objectives) {
            size_t classic = js_least_score(finalists->scores, classic_count, k);
            leads = leads || finalists->scores[i].values[k] <= finalists->scores[classic].values[k];
            leads_clearly = leads_clearly || is_clearly_better(r, i, classic, k);
        }
        finalists->scores[i] = leads && !leads_clearly ? js_score_unstable() : finalists->scores[i];
    }
}

bool js_select_front(js_policy_set *front, const js_train_settings *settings,
                     js_evaluator *evaluator, js_error *error) {
    selector s = {settings, evaluator, js_evaluator_workload(evaluator)->count};
    js_policy_set finalists = {0};
    size_t classic_count = 0;
    js_policy_set copy = {.objectives = front->objectives};
    bool ok = js_policy_set_append(&copy, front, 0, front->count, error) &&
              choose_finalists(&s, &finalists, &classic_count, &copy, error);
    js_policy_set_destroy(&copy);
    final_runs r = {
        ok ? js_allocate(FINAL_REPLICATIONS * finalists.count * s.sources, sizeof(js_score), error)
           : NULL,
        finalists.count, s.sources};
    ok = r.scores && score_finalists(&s, &finalists, &r, error);
    if (ok) {
        rule_out_lucky(&s, &finalists, classic_count, &r);
        js_policy_set_destroy(front);
        front->objectives = settings->objectives;
        ok = js_front_merge(front, finalists.policies, finalists.scores, finalists.count, SIZE_MAX,
                            error);
    }
    free(r.scores);
    js_policy_set_destroy(&finalists);
    return ok;
}

double js_selection_operations(const js_policy_set *front, const js_workload *histories) {
    size_t objectives = js_objective_count(front->objectives);
    size_t finalists = js_min_size(front->count, FINALISTS + objectives) + objectives;
    size_t runs =
        js_named_rules_of(JS_JSR, JS_SHOP_RULES).count * JS_ROUTING_COUNT * JS_SCREENING_HISTORIES +
        histories->count *
            (front->count + objectives * CLASSIC_LEADERS + finalists * FINAL_REPLICATIONS);
    return (double)runs * js_source_operations(histories->sources);
}
