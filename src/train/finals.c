#include "train/finals.h"

#include "base/memory.h"
#include "front/front.h"
#include "front/score_points.h"

#include <math.h>

enum { SETS_OF_TRAINING_INSTANCES = 8 };

/* In standard errors: about what chance passes once in 20 times. */
#define CLEAR_LEAD 1.75

/* Every sequencing rule beside EFT, with each routing that is allowed. */
static bool list_classics(js_policy_set *classics, const js_finals *f, js_error *error) {
    const js_workload *workload = js_evaluator_workload(js_finals_evaluator(f));
    js_named_rules rules = js_named_rules_of(JS_JSR, js_workload_rule_range(workload));
    bool has_routing = js_workload_flexibility(workload) > 1;
    bool ok = true;
    for (size_t i = 0; ok && i < rules.count * JS_ROUTING_COUNT; i++) {
        js_routing routing = (js_routing)(i / rules.count);
        if (js_tries_routing(f->search.settings, routing, has_routing)) {
            ok = js_policy_set_add_named(classics, rules.items[i % rules.count].name,
                                         has_routing ? "EFT" : "WQT", routing, error);
        }
    }
    return ok;
}

static bool score(js_policy_set *set, js_evaluator *evaluator, js_runs runs, js_error *error) {
    js_evaluation evaluation = {set->policies, set->count, .scores = set->scores};
    return js_score_runs(evaluator, evaluation, &runs, error);
}

static bool add_once(js_policy_set *to, const js_policy_set *from, size_t index, js_error *error) {
    return js_policy_set_has(to, &from->policies[index]) ||
           js_policy_set_append(to, from, index, 1, error);
}

/* Appends those of `from` that are among its first `places` in some objective. */
static bool add_leaders(js_policy_set *to, const js_policy_set *from, size_t places,
                        js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < from->count; i++) {
        JS_EACH_OBJECTIVE(k, to->objectives) {
            ok = ok && (js_scores_ahead(from->scores, from->count, i, k) >= places ||
                        add_once(to, from, i, error));
        }
    }
    return ok;
}

/* Those in the second round. The classic pairs come first. */
typedef struct {
    js_policy_set set;
    size_t classics;
    js_score *by_run; /* by replication, policy and source */
    js_runs runs;
    size_t winners[JS_OBJECTIVE_COUNT];
} contenders;

/* The classic pairs that lead on a few runs are worth a closer look. */
static bool add_best_classics(contenders *c, const js_finals *f, js_error *error) {
    js_policy_set all = {0};
    js_policy_set few = {.objectives = c->set.objectives};
    bool ok = list_classics(&all, f, error);
    js_runs runs = js_first_round(f, 2 * all.count);
    ok = ok && score(&all, js_finals_evaluator(f), runs, error) &&
         add_leaders(&few, &all, 2 * (size_t)JS_CLASSIC_LEADERS, error);
    runs = js_first_round(f, 2 * few.count);
    ok = ok && score(&few, js_finals_evaluator(f), runs, error) &&
         add_leaders(&c->set, &few, JS_CLASSIC_LEADERS, error);
    c->classics = c->set.count;
    js_policy_set_destroy(&all);
    js_policy_set_destroy(&few);
    return ok;
}

/* On histories the second round gives the front its scores, so some from all its parts go on. */
static bool hold_first_round(contenders *c, js_policy_set *finalists, const js_finals *f,
                             js_error *error) {
    js_policy_set spread = {.objectives = c->set.objectives};
    bool ok =
        (!js_finals_have_classics(f) || add_best_classics(c, f, error)) &&
        score(finalists, js_finals_evaluator(f), js_first_round(f, finalists->count), error) &&
        add_leaders(&c->set, finalists, JS_LEADERS, error) &&
        (!js_finals_on_histories(f) ||
         js_front_merge(&spread, finalists->policies, finalists->scores, finalists->count,
                        JS_SHOWN_ON_HISTORIES, error));
    for (size_t i = 0; ok && i < spread.count; i++) {
        ok = add_once(&c->set, &spread, i, error);
    }
    js_policy_set_destroy(&spread);
    return ok;
}

static double value_in(const contenders *c, size_t run, size_t policy, size_t objective) {
    size_t sources = c->runs.count;
    return c->by_run[(run / sources * c->set.count + policy) * sources + run % sources]
        .values[objective];
}

static bool hold_second_round(contenders *c, const js_finals *f, js_error *error) {
    c->runs = js_second_round(f, c->set.count);
    size_t cells = c->set.count * c->runs.count;
    c->by_run = js_allocate(c->runs.replications * cells, sizeof(js_score), error);
    bool ok = c->by_run != NULL;
    for (size_t i = 0; ok && i < c->runs.replications; i++) {
        js_runs one = c->runs;
        one.first_replication += i;
        one.replications = 1;
        js_evaluation evaluation = {c->set.policies, c->set.count, .scores = c->set.scores,
                                    .source_scores = c->by_run + i * cells};
        ok = js_score_runs(js_finals_evaluator(f), evaluation, &one, error);
    }
    size_t runs = c->runs.replications * c->runs.count;
    for (size_t i = 0; ok && i < c->set.count * JS_OBJECTIVE_COUNT; i++) {
        double total = 0;
        for (size_t run = 0; run < runs; run++) {
            total += value_in(c, run, i / JS_OBJECTIVE_COUNT, i % JS_OBJECTIVE_COUNT);
        }
        c->set.scores[i / JS_OBJECTIVE_COUNT].values[i % JS_OBJECTIVE_COUNT] = total / (double)runs;
    }
    return ok;
}

/* By paired differences. Those of the busiest runs are scaled down, or a few would drown the
 * rest. */
static bool is_clearly_better(const contenders *c, size_t ours, size_t theirs, size_t objective) {
    double usual = c->set.scores[theirs].values[objective];
    if (!(c->set.scores[ours].values[objective] < usual) || usual == INFINITY) {
        return usual == INFINITY;
    }
    size_t runs = c->runs.replications * c->runs.count;
    double mean = 0;
    double squares = 0;
    for (size_t run = 0; run < runs; run++) {
        double a = value_in(c, run, ours, objective);
        double b = value_in(c, run, theirs, objective);
        double lead = (b - a) / (a + b + 2 * usual);
        mean += lead / (double)runs;
        squares += lead * lead / (double)runs;
    }
    return mean > CLEAR_LEAD * sqrt(fmax(squares - mean * mean, 0) / (double)(runs - 1));
}

static void choose_winners(contenders *c) {
    const js_score *scores = c->set.scores;
    JS_EACH_OBJECTIVE(k, c->set.objectives) {
        size_t best = js_least_score(scores, c->set.count, k);
        size_t classic = c->classics > 0 ? js_least_score(scores, c->classics, k) : best;
        c->winners[k] = is_clearly_better(c, best, classic, k) ? best : classic;
    }
}

/* Whether those scores would make a user pick, for some objective, another's winner that is clearly
 * worse in it. */
static bool misleads(const js_policy_set *winners, const contenders *c) {
    size_t in_order[JS_MAX_CHOSEN_OBJECTIVES] = {0};
    size_t count = 0;
    JS_EACH_OBJECTIVE(k, winners->objectives) {
        in_order[count++] = c->winners[k];
    }
    bool does = false;
    JS_EACH_OBJECTIVE(k, winners->objectives) {
        size_t picked = js_least_score(winners->scores, count, k);
        does = does || !js_score_is_stable(&winners->scores[picked]) ||
               is_clearly_better(c, c->winners[k], in_order[picked], k);
    }
    return does;
}

/* One set of a scenario's instances can mislead, most of all about a maximum. Then the next is
 * taken, and if all do, the first again. */
static bool score_winners(js_policy_set *winners, js_runs *runs, const contenders *c,
                          const js_finals *f, js_error *error) {
    size_t first = runs->first_replication;
    bool ok = score(winners, f->real, *runs, error);
    size_t sets =
        js_workload_has_scenarios(js_evaluator_workload(f->real)) ? SETS_OF_TRAINING_INSTANCES : 0;
    for (size_t i = 1; ok && i <= sets && misleads(winners, c); i++) {
        runs->first_replication = first + i % SETS_OF_TRAINING_INSTANCES * runs->replications;
        ok = score(winners, f->real, *runs, error);
    }
    return ok;
}

/* One that leads only by luck would be picked in the winner's place. */
static void rule_out_lucky(js_policy_set *others, const js_policy_set *winners) {
    JS_EACH_OBJECTIVE(k, winners->objectives) {
        double best = INFINITY;
        for (size_t i = 0; i < winners->count; i++) {
            best = fmin(best, winners->scores[i].values[k]);
        }
        for (size_t i = 0; isfinite(best) && i < others->count; i++) {
            others->scores[i] =
                others->scores[i].values[k] <= best ? js_score_unstable() : others->scores[i];
        }
    }
}

static bool make_front(js_policy_set *front, size_t *replication, contenders *c,
                       const js_policy_set *finalists, const js_finals *f, js_error *error) {
    js_policy_set winners = {.objectives = front->objectives}; /* one for each objective */
    js_policy_set stable = {0};
    js_policy_set *others = js_finals_on_histories(f) ? &c->set : &stable;
    js_runs runs = c->runs;
    bool ok = true;
    choose_winners(c);
    JS_EACH_OBJECTIVE(k, front->objectives) {
        ok = ok && js_policy_set_append(&winners, &c->set, c->winners[k], 1, error);
    }
    if (!js_finals_on_histories(f)) {
        for (size_t i = 0; ok && winners.count > 1 && i < finalists->count; i++) {
            ok = !js_score_is_stable(&finalists->scores[i]) ||
                 js_policy_set_append(&stable, finalists, i, 1, error);
        }
        runs.first_replication = f->search.first_replication;
        runs.replications = f->search.settings->replications;
        ok = ok && score_winners(&winners, &runs, c, f, error) &&
             score(&stable, f->real, runs, error);
    }
    if (ok) {
        rule_out_lucky(others, &winners);
        js_policy_set_destroy(front);
        front->objectives = winners.objectives;
        *replication = runs.first_replication;
        ok = js_policy_set_append(&winners, others, 0, others->count, error) &&
             js_front_merge(front, winners.policies, winners.scores, winners.count,
                            f->search.settings->population, error);
    }
    js_policy_set_destroy(&winners);
    js_policy_set_destroy(&stable);
    return ok;
}

bool js_hold_finals(js_policy_set *front, size_t *replication, const js_policy_set *archive,
                    const js_finals *finals, js_error *error) {
    contenders c = {.set = {.objectives = front->objectives}};
    js_policy_set finalists = {0};
    bool ok = js_policy_set_append(&finalists, archive, 0,
                                   js_min_size(archive->count, js_most_finalists(finals)), error);
    for (size_t i = 0; ok && i < front->count; i++) {
        ok = add_once(&finalists, front, i, error);
    }
    ok = ok && hold_first_round(&c, &finalists, finals, error) &&
         (c.set.count == 0 || (hold_second_round(&c, finals, error) &&
                               make_front(front, replication, &c, &finalists, finals, error)));
    js_policy_set_destroy(&finalists);
    js_policy_set_destroy(&c.set);
    free(c.by_run);
    return ok;
}
