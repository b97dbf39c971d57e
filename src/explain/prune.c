#include "explain/prune.h"

#include "base/memory.h"
#include "explain/simplify.h"
#include "front/policy_set.h"

enum { DECISIONS_ASKED = 1500, CUTS_AT_ONCE = 8, MOST_CUTS_TRIED = 96 };

typedef struct {
    js_rule_kind kind;
    size_t at;    /* the function that goes */
    size_t which; /* its argument that stays */
    size_t saved; /* nodes */
    double cost;
} cut;

typedef struct {
    const js_prune_request *request;
    js_evaluator *evaluator;
    js_score whole;     /* on the search's replications */
    js_policy_set path; /* the whole policy, then each cut that was kept */
} search;

static bool score_all(const search *s, const js_policy *policies, size_t count, bool further,
                      js_score *scores, js_error *error) {
    const js_explain_settings *settings = s->request->settings;
    js_evaluation evaluation = {.policies = policies,
                                .count = count,
                                .first_replication = settings->first_replication +
                                                     (further ? settings->replications : 0),
                                .replications = settings->replications,
                                .scores = scores};
    return js_evaluate(s->evaluator, &evaluation, error);
}

static bool keeps_bound(const js_prune_request *request, const js_score *score,
                        const js_score *whole) {
    bool kept = js_score_is_stable(score);
    JS_EACH_OBJECTIVE(k, request->objectives) {
        kept = kept && score->values[k] <= whole->values[k] * (1 + request->percent / 100);
    }
    return kept;
}

/* Gives the rule after the cut, simplified. */
static bool make_cut(js_rule *result, const js_rule *rule, cut c, js_error *error) {
    js_rule shorter = {0};
    if (!js_rule_copy(&shorter, rule, error)) {
        return false;
    }
    size_t kept = js_node_argument(rule->nodes, c.at, c.which);
    shorter.length = 0;
    for (size_t i = 0; i < rule->length; i++) {
        bool in_function = i <= c.at && i + rule->nodes[c.at].size > c.at;
        bool in_argument = i <= kept && i + rule->nodes[kept].size > kept;
        if (!in_function || in_argument) {
            shorter.length = js_nodes_append(shorter.nodes, shorter.length, rule->nodes[i]);
        }
    }
    bool ok = js_rule_simplify(result, &shorter, error);
    js_rule_destroy(&shorter);
    return ok;
}

static bool price_cut(const search *s, const js_rule *rule, cut *c, js_error *error) {
    js_rule shorter = {0};
    double changed = 0;
    bool ok =
        make_cut(&shorter, rule, *c, error) &&
        js_log_disagreement(&s->request->logs[c->kind], &shorter, DECISIONS_ASKED, &changed, error);
    c->saved = rule->length - shorter.length;
    c->cost = changed;
    js_rule_destroy(&shorter);
    return ok;
}

static int compare_cuts(const void *first, const void *second) {
    const cut *a = first;
    const cut *b = second;
    int by_place =
        JS_ORDER(a->kind, b->kind, JS_ORDER(a->at, b->at, JS_ORDER(a->which, b->which, 0)));
    return JS_ORDER(a->cost, b->cost, JS_ORDER(b->saved, a->saved, by_place));
}

/* A rule that was never asked is left whole: nothing is known of what it would lose. */
static bool list_cuts(const search *s, const js_rule *rule, cut *cuts, size_t *count,
                      js_error *error) {
    const js_decision_log *log = &s->request->logs[rule->kind];
    double changed_already = 0;
    bool ok = js_log_disagreement(log, rule, DECISIONS_ASKED, &changed_already, error);
    for (size_t at = 0; log->count > 0 && at < rule->length; at++) {
        for (size_t which = 0; ok && which < js_functions[rule->nodes[at].op].arity; which++) {
            cut *c = &cuts[(*count)++];
            *c = (cut){.kind = rule->kind, .at = at, .which = which};
            ok = price_cut(s, rule, c, error);
            c->cost = (c->cost - changed_already) / (double)c->saved;
        }
    }
    return ok;
}

/* Of those that keep the bound, the one that saves most joins the path. */
static bool try_cuts(search *s, const cut *cuts, size_t count, js_error *error) {
    js_policy from = s->path.policies[s->path.count - 1];
    js_rule shorter[CUTS_AT_ONCE] = {0};
    js_policy tried[CUTS_AT_ONCE];
    js_score scores[CUTS_AT_ONCE];
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = make_cut(&shorter[i], &from.rules[cuts[i].kind], cuts[i], error);
        tried[i] = from;
        tried[i].rules[cuts[i].kind] = shorter[i];
    }
    ok = ok && score_all(s, tried, count, false, scores, error);
    size_t best = count;
    for (size_t i = 0; ok && i < count; i++) {
        if (keeps_bound(s->request, &scores[i], &s->whole) &&
            (best == count || cuts[i].saved > cuts[best].saved)) {
            best = i;
        }
    }
    ok =
        ok && (best == count || js_policy_set_add(&s->path, "", &tried[best], scores[best], error));
    for (size_t i = 0; i < count; i++) {
        js_rule_destroy(&shorter[i]);
    }
    return ok;
}

static bool extend_path(search *s, js_error *error) {
    size_t steps = s->path.count;
    js_policy from = s->path.policies[steps - 1];
    cut *cuts = js_array(js_policy_size(&from), sizeof *cuts); /* each node is one argument */
    size_t count = 0;
    bool ok = (cuts || js_out_of_memory(error)) &&
              list_cuts(s, &from.rules[JS_JSR], cuts, &count, error) &&
              list_cuts(s, &from.rules[JS_MAR], cuts, &count, error);
    if (ok) {
        qsort(cuts, count, sizeof *cuts, compare_cuts);
    }
    count = js_min_size(count, MOST_CUTS_TRIED);
    for (size_t first = 0; ok && first < count && s->path.count == steps; first += CUTS_AT_ONCE) {
        ok = try_cuts(s, cuts + first, js_min_size(CUTS_AT_ONCE, count - first), error);
    }
    free(cuts);
    return ok;
}

static bool check_stable(const js_score *score, js_error *error) {
    return js_score_is_stable(score) ||
           JS_FAIL_INPUT(error, "this policy is unstable here, so there is no score to keep");
}

static bool choose_from_path(search *s, js_pruned *pruned, js_error *error) {
    js_policy_set *path = &s->path;
    if (!score_all(s, path->policies, path->count, true, path->scores, error) ||
        !check_stable(path->scores, error)) {
        return false;
    }
    size_t step = path->count - 1;
    while (step > 0 && !keeps_bound(s->request, &path->scores[step], path->scores)) {
        step--;
    }
    pruned->before = path->scores[0];
    pruned->after = path->scores[step];
    return js_policy_copy(&pruned->policy, &path->policies[step], error);
}

bool js_prune(js_pruned *pruned, const js_policy *policy, const js_prune_request *request,
              js_error *error) {
    *pruned = (js_pruned){0};
    const js_explain_settings *settings = request->settings;
    search s = {.request = request,
                .evaluator = js_evaluator_create(settings->workload, settings->evaluator, error)};
    bool ok = s.evaluator && score_all(&s, policy, 1, false, &s.whole, error) &&
              check_stable(&s.whole, error) &&
              js_policy_set_add(&s.path, "", policy, s.whole, error);
    for (size_t steps = 0; ok && steps < s.path.count; steps++) {
        if (request->progress) {
            request->progress(request->progress_context, js_policy_size(&s.path.policies[steps]));
        }
        ok = extend_path(&s, error);
    }
    ok = ok && choose_from_path(&s, pruned, error);
    js_policy_set_destroy(&s.path);
    js_evaluator_destroy(s.evaluator);
    return ok;
}
