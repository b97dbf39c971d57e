#include "plan/rule_search.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "plan/built_in.h"
#include "plan/runner.h"

#include <string.h>

#define MANY_OPERATIONS 1e7 /* for which the best code pays */

enum { RUNS_A_JOB = 1000 };

typedef struct {
    js_plan_runner runner;
    js_code_cache *cache;
    js_policy policy;
    double *weights; /* for each job: these three are the best so far */
    js_kept_run best;
    js_plan_value value;
    size_t start; /* that gave them */
    js_holdings holdings;
    js_random random;
} chain;

typedef struct {
    js_search *search;
    js_pool pool;
    chain *chains;
    js_policy_set starts;
    js_plan_value *values; /* of those */
    size_t given_count;    /* which see the true weights */
    js_stop stop_of_starts;
    bool is_first;                /* so one start has to run, and the holdings count */
    const js_stop *stop_of_first; /* NULL if that one may take any time */
    double first_seconds;

    js_policy_code code; /* once the constants are settled */
} rule_search;

js_code_cache *js_plan_code_cache(const js_order_book *book, js_engine engine, js_error *error) {
    return js_code_cache_create(
        engine, 1,
        book->given->features || book->frozen_count > 0 ? SIZE_MAX : book->instance.flexibility,
        error);
}

/* For a smaller one, compiling a policy would take longer than its one run. */
static bool is_large(const js_order_book *book) {
    return book->step_count >= 20000;
}

static bool create(rule_search *r, js_search *search, js_error *error) {
    const js_order_book *book = search->book;
    r->search = search;
    r->chains = js_pool_array(&r->pool, search->chains, sizeof *r->chains, error);

    r->values = js_pool_array(&r->pool, r->starts.count, sizeof *r->values, error);
    bool ok = r->chains && r->values;
    for (size_t i = 0; ok && i < search->chains; i++) {
        chain *c = &r->chains[i];
        c->weights = js_pool_array(&r->pool, book->instance.job_count, sizeof *c->weights, error);
        c->best.schedule = js_pool_array(&r->pool, book->instance.operation_count,
                                         sizeof *c->best.schedule, error);
        c->cache =
            js_plan_code_cache(book, is_large(book) ? search->engine : JS_ENGINE_INTERP, error);
        c->random = js_chain_stream(search, i);
        ok = c->weights && c->best.schedule && c->cache &&
             js_runner_create(&c->runner, book, search->seed, error);
        c->runner.holdings = r->is_first ? &c->holdings : NULL;
        c->value = JS_NO_PLAN_VALUE;
        c->start = SIZE_MAX;
    }
    return ok;
}

static void destroy(rule_search *r) {
    for (size_t i = 0; r->chains && i < r->search->chains; i++) {
        js_runner_destroy(&r->chains[i].runner);
        js_code_cache_destroy(r->chains[i].cache);
        js_policy_destroy(&r->chains[i].policy);
        free(r->chains[i].holdings.items);
        free(r->chains[i].best.holdings.items);
    }
    js_policy_set_destroy(&r->starts);
    js_pool_destroy(&r->pool);
}

static void show_weight(chain *c, size_t job, double weight) {
    js_instance *instance = &c->runner.instance;
    for (size_t at = instance->jobs[job].first_operation;
         at < instance->jobs[job + 1].first_operation; at++) {
        instance->operations[at].weight = weight;
    }
}

static void show_best_weights(chain *c) {
    for (size_t job = 0; job < c->runner.instance.job_count; job++) {
        show_weight(c, job, c->weights[job]);
    }
}

static void reset_weights(const rule_search *r, chain *c, size_t start) {
    const js_instance *instance = &r->search->book->instance;
    bool are_true = start < r->given_count || r->search->goal->is_weighted;
    for (size_t job = 0; job < instance->job_count; job++) {
        c->weights[job] =
            are_true ? instance->operations[instance->jobs[job].first_operation].weight : 1;
    }
    show_best_weights(c);
}

static bool run_once(chain *c, const js_policy *policy, js_error *error) {
    js_policy_code code;
    return js_code_cache_load(c->cache, policy, 1, is_large(c->runner.book) ? MANY_OPERATIONS : 0,
                              &code, error) &&
           js_run_policy(&c->runner, &code, error);
}

static js_plan_value value_of_run(const rule_search *r, const chain *c) {
    return js_value_of_schedule(r->search->goal, r->search->book, c->runner.schedule);
}

static bool run_start(rule_search *r, chain *c, size_t start, const js_stop *stop,
                      js_error *error) {
    reset_weights(r, c, start);
    c->runner.stop = stop;
    return run_once(c, &r->starts.policies[start], error);
}

static void keep_start(const rule_search *r, chain *c, size_t start) {
    js_keep_run(&c->best, &c->runner);
    c->value = r->values[start];
    c->start = start;
}

static bool try_start(void *context, size_t start, size_t worker, js_error *error) {
    rule_search *r = context;
    chain *c = &r->chains[worker];
    bool must_run = r->is_first && start == 0;
    double begun = js_stop_now(&r->stop_of_starts);
    r->values[start] = JS_NO_PLAN_VALUE;
    if (!must_run && js_search_is_over(r->search)) {
        return true;
    }
    if (!run_start(r, c, start, must_run ? r->stop_of_first : &r->stop_of_starts, error)) {
        return error->kind == JS_ERROR_STOPPED;
    }
    if (must_run) {
        r->first_seconds = js_stop_now(&r->stop_of_starts) - begun;
    }
    r->values[start] = value_of_run(r, c);
    if (c->start == SIZE_MAX || js_is_better(r->values[start], c->value)) {
        keep_start(r, c, start);
    }
    return true;
}

/* Sets *holder to the chain that has the best start's run, or NULL if there was time for none.
 * Under a time limit the starts get a third of it, since a large book has time for only a few. */
static bool find_best_start(rule_search *r, chain **holder, js_error *error) {
    js_search *s = r->search;
    r->stop_of_starts = js_stop_within(s->stop, js_counts_evaluations(s) ? 1 : 1.0 / 3);
    if (!js_parallel_for(js_min_size(s->threads, s->chains), r->starts.count, try_start, r,
                         error)) {
        return false;
    }
    size_t best = 0;
    for (size_t i = 1; i < r->starts.count; i++) {
        best =
            isinf(r->values[best].flow) || js_is_better(r->values[i], r->values[best]) ? i : best;
    }
    *holder = NULL;
    for (chain *c = r->chains; c < r->chains + s->chains; c++) {
        *holder = c->start == best ? c : *holder;
    }
    if (*holder || isinf(r->values[best].flow)) {
        return true;
    }
    /* Its chain has kept another, which was as good but for rounding. */
    *holder = r->chains;
    bool ok = run_start(r, *holder, best, NULL, error);
    keep_start(r, *holder, best);
    return ok;
}

/* A built-in rule takes several times as long as this one, where thousands of jobs wait. */
static bool fall_back(rule_search *r, chain **holder, js_error *error) {
    js_policy_set_destroy(&r->starts);
    r->stop_of_first = NULL;
    return js_policy_set_add_named(&r->starts, "WSPT", "EFT", JS_PUSH, error) &&
           find_best_start(r, holder, error);
}

bool js_run_first_policy(js_search *search, const js_policy *given, js_policy *chosen,
                         js_kept_run *run, double *seconds, js_error *error) {
    js_stop with_grace = search->stop;
    with_grace.deadline += JS_GRACE_SECONDS;
    rule_search r = {.given_count = SIZE_MAX,
                     .is_first = true,
                     .stop_of_first = !given && is_large(search->book) ? &with_grace : NULL};
    chain *best = NULL;
    bool ok =
        (given ? js_policy_set_add(&r.starts, "given", given, js_score_unstable(), error)
               : js_add_built_in_policies(&r.starts, search->book, search->goal, false, error)) &&
        create(&r, search, error) && find_best_start(&r, &best, error) &&
        (best || fall_back(&r, &best, error)) && best &&
        js_policy_copy(chosen, &r.starts.policies[best->start], error);
    if (ok) {
        memcpy(run->schedule, best->best.schedule,
               search->book->instance.operation_count * sizeof *run->schedule);
        run->result = best->best.result;
        run->holdings = best->best.holdings;
        best->best.holdings = (js_holdings){0};
        *seconds = r.first_seconds;
    }
    destroy(&r);
    return ok;
}

/* Ties count, so that a chain drifts where it cannot climb. */
static bool keep_if_no_worse(const rule_search *r, chain *c) {
    js_plan_value value = value_of_run(r, c);
    if (js_is_better(c->value, value)) {
        return false;
    }
    c->value = value;
    js_keep_run(&c->best, &c->runner);
    return true;
}

static void vary_constants(js_policy *policy, js_random *random) {
    double spread = js_chance(random, 0.5) ? 0.8 : 0.25;
    for (js_rule *rule = policy->rules; rule < policy->rules + JS_RULE_KIND_COUNT; rule++) {
        for (js_node *node = rule->nodes; node < rule->nodes + rule->length; node++) {
            if (node->op == JS_OP_CONSTANT && js_chance(random, 0.4)) {
                double value = node->value * exp(js_random_normal(random, 0, spread));
                node->value = isfinite(value) ? value : node->value;
            }
        }
    }
}

static bool tune_constants(void *context, size_t number, js_chain_turn *turn, js_error *error) {
    rule_search *r = context;
    chain *c = &r->chains[number];
    bool ok = true;
    while (ok && js_turn_goes_on(turn, false)) {
        js_policy varied = {0};
        ok = js_policy_copy(&varied, &c->policy, error);
        if (ok) {
            vary_constants(&varied, &c->random);
            ok = run_once(c, &varied, error);
        }
        if (ok && keep_if_no_worse(r, c)) {
            js_policy_destroy(&c->policy);
            c->policy = varied;
        } else {
            js_policy_destroy(&varied);
        }
    }
    return ok;
}

/* A job that costs something mostly gets heavier, and any other lighter. */
static void vary_weights(const rule_search *r, chain *c) {
    const js_instance *instance = &c->runner.instance;
    const js_goal *goal = r->search->goal;
    size_t count =
        (size_t)pow(fmax((double)instance->job_count * 0.3, 3), js_random_unit(&c->random));
    for (size_t i = 0; i < count; i++) {
        uint32_t job = (uint32_t)js_random_below(&c->random, instance->job_count);
        double end = c->best.schedule[instance->jobs[job + 1].first_operation - 1].end;
        double least =
            goal->kind == JS_WORST_JOB ? c->value.objective - 2 * r->search->book->mean_time : 0;
        double drift = js_job_cost(goal, job, end) > least ? 0.3 : -0.3;
        double factor = exp(js_random_normal(&c->random, drift, 0.8));
        show_weight(c, job, fmin(c->weights[job] * factor, JS_MAX_TIME));
    }
}

static bool tune_weights(void *context, size_t number, js_chain_turn *turn, js_error *error) {
    rule_search *r = context;
    chain *c = &r->chains[number];
    const js_instance *instance = &c->runner.instance;
    while (js_turn_goes_on(turn, false)) {
        vary_weights(r, c);
        if (!js_run_policy(&c->runner, &r->code, error)) {
            return false;
        }
        bool is_kept = keep_if_no_worse(r, c);
        for (size_t job = 0; job < instance->job_count; job++) {
            double shown = instance->operations[instance->jobs[job].first_operation].weight;
            if (is_kept) {
                c->weights[job] = shown;
            } else if (shown != c->weights[job]) {
                show_weight(c, job, c->weights[job]);
            }
        }
    }
    return true;
}

/* Once only flow time can fall, rules do more than moves only in a book of many operations. */
static bool leaves_rest_to_annealing(const js_search *search) {
    return js_meets_bound(search, search->value) &&
           (search->book->step_count < 2000 || !js_is_better(search->bound, search->value));
}

/* All chains go on from the best. */
static bool gather(void *context, bool *is_over, js_error *error) {
    rule_search *r = context;
    js_search *s = r->search;
    const js_instance *instance = &s->book->instance;
    chain *best = r->chains;
    for (chain *c = r->chains; c < r->chains + s->chains; c++) {
        best = js_is_better(c->value, best->value) ? c : best;
    }
    for (chain *c = r->chains; c < r->chains + s->chains; c++) {
        if (c != best) {
            js_policy_destroy(&c->policy);
            if (!js_policy_copy(&c->policy, &best->policy, error)) {
                return false;
            }
            memcpy(c->weights, best->weights, instance->job_count * sizeof *c->weights);
            memcpy(c->best.schedule, best->best.schedule,
                   instance->operation_count * sizeof *c->best.schedule);
            c->value = best->value;
            show_best_weights(c);
        }
    }
    s->value = js_is_better(best->value, s->value) ? best->value : s->value;
    *is_over = leaves_rest_to_annealing(s);
    return true;
}

static bool begin_with(rule_search *r, chain *holder, js_error *error) {
    for (chain *c = r->chains; c < r->chains + r->search->chains; c++) {
        c->value = c == holder ? c->value : JS_NO_PLAN_VALUE;
        c->runner.stop = &r->search->stop;
    }
    reset_weights(r, holder, holder->start);
    bool is_over = false;
    return js_policy_copy(&holder->policy, &r->starts.policies[holder->start], error) &&
           gather(r, &is_over, error);
}

/* Machines that follow the lists may start a little otherwise than the policy did. */
static bool hand_over(rule_search *r, js_error *error) {
    js_search *s = r->search;
    chain *c = r->chains;
    js_steps_of_run(&c->runner, c->best.schedule, s->best);
    if (!js_run_steps(&c->runner, s->best, error)) {
        return false;
    }
    js_steps_of_run(&c->runner, c->runner.schedule, s->best);
    s->value = value_of_run(r, c);
    return true;
}

static bool tune(rule_search *r, double share, js_error *error) {
    js_search *search = r->search;
    /* A large book gets few runs, and a constant does more with one than a weight does. */
    double for_constants = fmin(0.15 + (double)search->book->step_count / 20000, 0.8);
    double first_share = r->chains->policy.ready ? 0 : for_constants * share;
    if (leaves_rest_to_annealing(search)) {
        return true;
    }
    js_code_cache *cache = js_plan_code_cache(search->book, search->engine, error);
    bool ok = cache &&
              js_run_stage(search, first_share, (js_stage_steps){tune_constants, gather, r}, error);
    if (ok && !js_search_is_over(search) && !leaves_rest_to_annealing(search)) {
        ok = js_code_cache_load(cache, &r->chains->policy, 1, MANY_OPERATIONS, &r->code, error) &&
             js_run_stage(search, (share - first_share) / (1 - first_share),
                          (js_stage_steps){tune_weights, gather, r}, error);
    }
    js_code_cache_destroy(cache);
    return ok;
}

bool js_search_rules(js_search *search, const js_policy *given, double share, js_error *error) {
    rule_search r = {.given_count = given != NULL};
    chain *best = NULL;
    /* A small book's rules are soon tuned, however much time there is. */
    search->stage_limit = RUNS_A_JOB * search->book->instance.job_count * search->chains;
    bool ok =
        (!given || js_policy_set_add(&r.starts, "given", given, js_score_unstable(), error)) &&
        js_add_built_in_policies(&r.starts, search->book, search->goal, true, error) &&
        create(&r, search, error) && find_best_start(&r, &best, error) &&
        (!best || (begin_with(&r, best, error) && tune(&r, share, error) && hand_over(&r, error)));
    search->stage_limit = 0;
    destroy(&r);
    return ok;
}
