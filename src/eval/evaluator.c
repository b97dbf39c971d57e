/* An evaluation goes in batches. A batch takes as many replications as fit comfortably in memory,
 * looks every pair of a replication and a policy up in the score cache, simulates the rest, and
 * adds the scores up in a fixed order. */
#include "eval/evaluator.h"

#include "base/account.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/usage.h"
#include "eval/score_cache.h"
#include "eval/workers.h"

enum { BATCH_OPERATIONS = 300000, KEPT_OPERATIONS = 600000, CACHED_RUNS = 200000 };

struct js_evaluator {
    const js_workload *workload;
    js_evaluator_settings settings;
    size_t *source_order;
    js_code_cache *code;
    js_score_cache scores;
    js_simulations simulations;
    js_worker_session *session; /* with workers, which then simulate */
    js_evaluator_totals totals;
    double (*seconds)(void);
    js_batch_watcher *watcher;
    void *watcher_context;
    js_replication
        replications[JS_BATCH_REPLICATIONS]; /* open between evaluations only if they are kept */
};

typedef struct {
    js_evaluator *evaluator;
    const js_evaluation *request;
    js_policy_code *codes;
    atomic_bool *dropped; /* for each policy */
    js_score *sums;       /* for each policy and source */
    size_t replications_passed;
    double share_done;
    bool keeps_replications;

    js_replication *replications; /* the batch's, among the evaluator's */
    size_t replication_count;
    size_t *slots; /* for each replication and policy */
    size_t slot_capacity;
    js_task *tasks;
    size_t task_count;
    size_t task_capacity;
} evaluation_state;

/* Unstable policies mostly show in busy shops with routing, so those are tried first. */
static double risk(const js_source *source) {
    if (source->instance) {
        return 0;
    }
    return source->scenario.utilisation + (js_source_flexibility(source) > 1);
}

static void order_sources(js_evaluator *evaluator) {
    const js_source *sources = evaluator->workload->sources;
    size_t *order = evaluator->source_order;
    for (size_t i = 0; i < evaluator->workload->count; i++) {
        size_t place = i;
        for (; place > 0 && risk(&sources[order[place - 1]]) < risk(&sources[i]); place--) {
            order[place] = order[place - 1];
        }
        order[place] = i;
    }
}

static bool prepare(js_evaluator *evaluator, js_error *error) {
    const js_workload *workload = evaluator->workload;
    js_evaluator_settings settings = evaluator->settings;
    evaluator->source_order = js_array(workload->count, sizeof(size_t));
    if (!evaluator->source_order) {
        return js_out_of_memory(error);
    }
    order_sources(evaluator);
    size_t flexibility =
        js_simulates_ahead(&settings.rollouts) ? SIZE_MAX : js_workload_code_flexibility(workload);
    /* Workers compile for themselves. The cache then only tells which rules are the same. */
    evaluator->code = js_code_cache_create(settings.workers ? JS_ENGINE_INTERP : settings.engine,
                                           settings.threads, flexibility, error);
    if (evaluator->code && settings.workers) {
        evaluator->session = settings.workers->begin(settings.workers, workload, settings, error);
        return evaluator->session != NULL;
    }
    return evaluator->code &&
           js_simulations_create(&evaluator->simulations, settings.threads, error);
}

js_evaluator *js_evaluator_create(const js_workload *workload, js_evaluator_settings settings,
                                  js_error *error) {
    js_evaluator *evaluator = js_allocate(1, sizeof *evaluator, error);
    if (!evaluator) {
        return NULL;
    }
    evaluator->workload = workload;
    evaluator->settings = settings;
    evaluator->seconds = js_seconds;
    if (!prepare(evaluator, error)) {
        js_evaluator_destroy(evaluator);
        return NULL;
    }
    return evaluator;
}

void js_evaluator_set_stop(js_evaluator *evaluator, js_stop stop) {
    evaluator->settings.stop = stop;
}

void js_evaluator_set_clock(js_evaluator *evaluator, double (*seconds)(void)) {
    evaluator->seconds = seconds;
}

void js_evaluator_watch(js_evaluator *evaluator, js_batch_watcher *watcher, void *context) {
    evaluator->watcher = watcher;
    evaluator->watcher_context = context;
}

static void close_replications(js_evaluator *evaluator) {
    for (size_t i = 0; i < JS_BATCH_REPLICATIONS; i++) {
        js_replication_close(&evaluator->replications[i]);
    }
}

void js_evaluator_destroy(js_evaluator *evaluator) {
    if (!evaluator) {
        return;
    }
    if (evaluator->session) {
        evaluator->settings.workers->end(evaluator->session);
    }
    close_replications(evaluator);
    js_simulations_destroy(&evaluator->simulations);
    js_code_cache_destroy(evaluator->code);
    js_score_cache_destroy(&evaluator->scores);
    free(evaluator->source_order);
    free(evaluator);
}

static size_t replications_of(const js_source *source, const js_evaluation *request) {
    return js_source_varies(source) ? request->replications : 1;
}

static size_t replication_total(const evaluation_state *e) {
    return e->evaluator->workload->count * e->request->replications;
}

/* How many usual operations take as much memory as one with so many candidates. */
static double size_of_an_operation(size_t flexibility) {
    return (double)js_max_size(flexibility / 4, 1);
}

static bool can_keep_replications(const evaluation_state *e) {
    const js_workload *workload = e->evaluator->workload;
    double operations =
        js_workload_operations(workload) * size_of_an_operation(js_workload_flexibility(workload));
    return replication_total(e) <= JS_BATCH_REPLICATIONS &&
           operations * (double)e->request->replications <= (double)KEPT_OPERATIONS;
}

/* Takes the next replications: every source's first, then every source's second, and so on. */
static void choose_replications(evaluation_state *e) {
    const js_evaluator *evaluator = e->evaluator;
    const js_workload *workload = evaluator->workload;
    double operations = 0;
    /* Jobs side by side share the memory, and have few threads to keep busy. */
    double room = (double)BATCH_OPERATIONS / (js_has_company() ? 8 : 1);
    e->replications += e->keeps_replications ? e->replication_count : 0;
    e->replication_count = 0;
    while (e->replications_passed < replication_total(e) &&
           e->replication_count < JS_BATCH_REPLICATIONS &&
           (operations < room || e->replication_count % evaluator->settings.threads != 0)) {
        size_t repeat = e->replications_passed / workload->count;
        const js_source *source =
            &workload->sources[evaluator->source_order[e->replications_passed++ % workload->count]];
        if (repeat < replications_of(source, e->request)) {
            size_t number = js_source_varies(source) ? e->request->first_replication + repeat : 0;
            js_replication_replace(
                &e->replications[e->replication_count++],
                (js_replication){source, evaluator->settings.seed, number, .jobs = NULL});
            operations +=
                js_source_operations(source) * size_of_an_operation(js_source_flexibility(source));
        }
    }
}

static size_t source_number(const evaluation_state *e, size_t replication) {
    return (size_t)(e->replications[replication].source - e->evaluator->workload->sources);
}

static bool is_wanted(const evaluation_state *e, size_t policy, size_t source) {
    const bool *wanted = e->request->wanted;
    return !wanted || wanted[policy * e->evaluator->workload->count + source];
}

static bool drops_unstable(const evaluation_state *e) {
    return !e->request->source_scores || e->request->wanted;
}

static void note_score(evaluation_state *e, size_t policy, const js_score *score) {
    if (drops_unstable(e) && !js_score_is_stable(score)) {
        atomic_store(&e->dropped[policy], true);
    }
}

static bool plan_run(evaluation_state *e, size_t replication, size_t policy, js_error *error) {
    const js_policy_code *code = &e->codes[policy];
    const uint64_t *ids = code->ids;
    bool routed = js_source_flexibility(e->replications[replication].source) > 1 ||
                  e->evaluator->settings.rollouts.arrivals;
    js_run_key key = {
        ids[JS_JSR],       routed ? ids[JS_MAR] : 0,      code->routing,
        code->passes_over, source_number(e, replication), e->replications[replication].number};
    size_t *slot = &e->slots[replication * e->request->count + policy];
    if (!js_score_cache_slot(&e->evaluator->scores, key, slot, error)) {
        return false;
    }
    js_cached_score *cached = &e->evaluator->scores.current.scores[*slot];
    if (cached->known) {
        note_score(e, policy, &cached->score);
    } else if (cached->task > 0) {
        js_task *planned = &e->tasks[cached->task - 1];
        planned->shared |=
            e->request->wanted || e->codes[planned->policy].ids[JS_MAR] != ids[JS_MAR];
    } else if (!atomic_load(&e->dropped[policy])) {
        if (!JS_RESERVE(e->tasks, e->task_capacity, e->task_count + 1)) {
            return js_out_of_memory(error);
        }
        e->tasks[e->task_count++] = (js_task){.replication = replication, .policy = policy};
        cached->task = e->task_count;
    }
    return true;
}

static bool plan_batch(evaluation_state *e, js_error *error) {
    size_t count = e->request->count;
    choose_replications(e);
    e->task_count = 0;
    if (!JS_RESERVE(e->slots, e->slot_capacity, e->replication_count * count)) {
        return js_out_of_memory(error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < e->replication_count * count; i++) {
        ok = !is_wanted(e, i % count, source_number(e, i / count)) ||
             plan_run(e, i / count, i % count, error);
    }
    return ok;
}

static bool simulate_batch(evaluation_state *e, bool is_first, js_error *error) {
    js_evaluator *evaluator = e->evaluator;
    js_batch batch = {.policies = e->request->policies,
                      .codes = e->codes,
                      .policy_count = e->request->count,
                      .dropped = drops_unstable(e) ? e->dropped : NULL,
                      .replications = e->replications,
                      .replication_count = e->replication_count,
                      .after_replication =
                          e->keeps_replications ? js_replication_shrink : js_replication_close,
                      .tasks = e->tasks,
                      .task_count = e->task_count,
                      .begins_evaluation = is_first,
                      .stop = evaluator->settings.stop,
                      .rollouts = evaluator->settings.rollouts};
    bool ok = evaluator->session
                  ? evaluator->settings.workers->simulate(evaluator->session, &batch,
                                                          &evaluator->totals, error)
                  : js_batch_simulate(&batch, evaluator->code, evaluator->simulations, error);
    size_t done = 0;
    for (size_t i = 0; i < e->task_count; i++) {
        const js_task *task = &e->tasks[i];
        size_t slot = e->slots[task->replication * e->request->count + task->policy];
        evaluator->scores.current.scores[slot].score = task->score;
        evaluator->scores.current.scores[slot].known = task->done;
        evaluator->totals.simulations += task->operations > 0;
        evaluator->totals.operations += task->operations;
        done += task->done;
    }
    double passed = (double)e->replications_passed / (double)replication_total(e);
    e->share_done = ok ? passed
                       : e->share_done + (passed - e->share_done) * (double)done /
                                             (double)js_max_size(e->task_count, 1);
    return (!evaluator->watcher || evaluator->watcher(evaluator->watcher_context, &batch, error)) &&
           ok;
}

/* A score is unknown only when its policy was dropped, which makes the mean unstable anyway. */
static void add_up_batch(evaluation_state *e) {
    js_evaluator *evaluator = e->evaluator;
    size_t count = e->request->count;
    for (size_t i = 0; i < e->replication_count * count; i++) {
        if (!is_wanted(e, i % count, source_number(e, i / count))) {
            continue;
        }
        const js_cached_score *cached = &evaluator->scores.current.scores[e->slots[i]];
        js_score score = cached->known ? cached->score : js_score_unstable();
        js_score *sum =
            &e->sums[i % count * evaluator->workload->count + source_number(e, i / count)];
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            sum->values[k] += score.values[k];
        }
        note_score(e, i % count, &score);
    }
}

static bool run_batch(evaluation_state *e, js_error *error) {
    bool is_first = e->replications_passed == 0;
    if (is_first || e->evaluator->scores.current.keys.count > CACHED_RUNS) {
        js_score_cache_age(&e->evaluator->scores);
    }
    bool ok = js_check_not_stopped(&e->evaluator->settings.stop, error) && plan_batch(e, error) &&
              simulate_batch(e, is_first, error);
    if (ok) {
        add_up_batch(e);
    }
    return ok;
}

static void write_means(const evaluation_state *e) {
    const js_workload *workload = e->evaluator->workload;
    const js_evaluation *request = e->request;
    for (size_t policy = 0; policy < request->count; policy++) {
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            double total = 0;
            for (size_t source = 0; source < workload->count; source++) {
                size_t at = policy * workload->count + source;
                double mean = e->sums[at].values[k] /
                              (double)replications_of(&workload->sources[source], request);
                if (request->source_scores && !is_wanted(e, policy, source)) {
                    mean = request->source_scores[at].values[k];
                } else if (request->source_scores) {
                    request->source_scores[at].values[k] = mean;
                }
                total += mean;
            }
            request->scores[policy].values[k] = total / (double)workload->count;
        }
    }
}

static double operations_for_each_policy(const evaluation_state *e) {
    const js_workload *workload = e->evaluator->workload;
    double operations = 0;
    for (size_t i = 0; i < workload->count; i++) {
        const js_source *source = &workload->sources[i];
        size_t policies = 0;
        for (size_t policy = 0; policy < e->request->count; policy++) {
            policies += is_wanted(e, policy, i);
        }
        operations +=
            js_source_operations(source) * (double)(replications_of(source, e->request) * policies);
    }
    return operations / (double)js_max_size(e->request->count, 1);
}

static bool run_evaluation(evaluation_state *e, js_error *error) {
    js_evaluator *evaluator = e->evaluator;
    const js_evaluation *request = e->request;
    double operations = js_simulates_ahead(&evaluator->settings.rollouts)
                            ? INFINITY
                            : operations_for_each_policy(e);
    double started = evaluator->seconds();
    js_code_cache_set_stop(evaluator->code, evaluator->settings.stop);
    bool ok = js_code_cache_load(evaluator->code, request->policies, request->count, operations,
                                 e->codes, error);
    double in_runs = js_code_cache_counts(evaluator->code).seconds_in_runs;
    double compiled = evaluator->seconds();
    e->keeps_replications = request->keeps_instances && can_keep_replications(e);
    if (!e->keeps_replications) {
        close_replications(evaluator);
    }
    while (ok && e->replications_passed < replication_total(e)) {
        ok = run_batch(e, error);
        if (request->progress) {
            request->progress(request->progress_context, e->share_done);
        }
    }
    if (ok) {
        write_means(e);
    }
    compiled += (js_code_cache_counts(evaluator->code).seconds_in_runs - in_runs) /
                (double)evaluator->settings.threads;
    evaluator->totals.compile_seconds += compiled - started;
    evaluator->totals.simulate_seconds += evaluator->seconds() - compiled;
    return ok;
}

bool js_evaluate(js_evaluator *evaluator, const js_evaluation *evaluation, js_error *error) {
    evaluation_state e = {
        .evaluator = evaluator,
        .request = evaluation,
        .replications = evaluator->replications,
        .codes = js_array(evaluation->count, sizeof(js_policy_code)),
        .dropped = js_array(evaluation->count, sizeof(atomic_bool)),
        .sums = js_array(evaluation->count * evaluator->workload->count, sizeof(js_score)),
    };
    bool ok = e.codes && e.dropped && e.sums ? run_evaluation(&e, error) : js_out_of_memory(error);
    free(e.codes);
    free((void *)e.dropped);
    free(e.sums);
    free(e.slots);
    free(e.tasks);
    return ok;
}

bool js_evaluate_once(const js_workload *workload, js_evaluator_settings settings,
                      const js_evaluation *evaluation, js_error *error) {
    js_evaluator *evaluator = js_evaluator_create(workload, settings, error);
    bool ok = evaluator && js_evaluate(evaluator, evaluation, error);
    js_evaluator_destroy(evaluator);
    return ok;
}

const js_workload *js_evaluator_workload(const js_evaluator *evaluator) {
    return evaluator->workload;
}

js_evaluator_settings js_evaluator_settings_of(const js_evaluator *evaluator) {
    return evaluator->settings;
}

js_evaluator_totals js_evaluator_totals_of(const js_evaluator *evaluator) {
    js_evaluator_totals totals = {.code = js_code_cache_counts(evaluator->code)};
    js_totals_add(&totals, &evaluator->totals);
    return totals;
}
