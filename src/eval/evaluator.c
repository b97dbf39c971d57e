/* An evaluation goes in rounds. A round takes as many trials as fit comfortably in memory, looks
 * every (trial, policy) up in the score cache, simulates the rest, and adds the scores up in a
 * fixed order. */
#include "eval/evaluator.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/usage.h"
#include "eval/score_cache.h"
#include "eval/workers.h"

enum { ROUND_OPERATIONS = 300000, KEPT_OPERATIONS = 600000, CACHED_RUNS = 200000 };

struct js_evaluator {
    const js_workload *workload;
    js_evaluator_settings settings;
    size_t *source_order;
    js_code_cache *code;
    js_score_cache scores;
    js_simulators simulators;
    js_shift *shift; /* with a crew, which then simulates */
    js_evaluator_totals totals;
    js_trial trials[JS_ROUND_TRIALS]; /* open between evaluations only if they are kept */
};

typedef struct {
    js_evaluator *evaluator;
    const js_evaluation *request;
    js_policy_code *codes;
    atomic_bool *dropped; /* for each policy */
    js_score *sums;       /* for each policy and source */
    size_t trials_passed;
    bool keeps_trials;

    js_trial *trials; /* the round's, among the evaluator's */
    size_t trial_count;
    size_t *slots; /* for each trial and policy */
    size_t slot_capacity;
    js_task *tasks;
    size_t task_count;
    size_t task_capacity;
} batch;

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

static bool equip(js_evaluator *evaluator, js_error *error) {
    const js_workload *workload = evaluator->workload;
    js_evaluator_settings settings = evaluator->settings;
    evaluator->source_order = js_array(workload->count, sizeof(size_t));
    if (!evaluator->source_order) {
        return js_out_of_memory(error);
    }
    order_sources(evaluator);
    /* A crew compiles for itself. The cache then only tells which rules are the same. */
    evaluator->code =
        js_code_cache_create(settings.crew ? JS_ENGINE_INTERP : settings.engine, settings.threads,
                             js_workload_code_flexibility(workload), error);
    if (evaluator->code && settings.crew) {
        evaluator->shift = settings.crew->begin(settings.crew, workload, settings, error);
        return evaluator->shift != NULL;
    }
    return evaluator->code && js_simulators_create(&evaluator->simulators, settings.threads, error);
}

js_evaluator *js_evaluator_create(const js_workload *workload, js_evaluator_settings settings,
                                  js_error *error) {
    js_evaluator *evaluator = js_array(1, sizeof *evaluator);
    if (!evaluator) {
        js_out_of_memory(error);
        return NULL;
    }
    evaluator->workload = workload;
    evaluator->settings = settings;
    if (!equip(evaluator, error)) {
        js_evaluator_destroy(evaluator);
        return NULL;
    }
    return evaluator;
}

static void close_trials(js_evaluator *evaluator) {
    for (size_t i = 0; i < JS_ROUND_TRIALS; i++) {
        js_trial_close(&evaluator->trials[i]);
    }
}

void js_evaluator_destroy(js_evaluator *evaluator) {
    if (!evaluator) {
        return;
    }
    if (evaluator->shift) {
        evaluator->settings.crew->end(evaluator->shift);
    }
    close_trials(evaluator);
    js_simulators_destroy(&evaluator->simulators);
    js_code_cache_destroy(evaluator->code);
    js_score_cache_destroy(&evaluator->scores);
    free(evaluator->source_order);
    free(evaluator);
}

static size_t replications_of(const js_source *source, const js_evaluation *request) {
    return js_source_varies(source) ? request->replications : 1;
}

static size_t trial_total(const batch *b) {
    return b->evaluator->workload->count * b->request->replications;
}

static bool can_keep_trials(const batch *b) {
    const js_workload *workload = b->evaluator->workload;
    double operations = 0;
    for (size_t i = 0; i < workload->count; i++) {
        operations += js_source_operations(&workload->sources[i]);
    }
    return trial_total(b) <= JS_ROUND_TRIALS &&
           operations * (double)b->request->replications <= (double)KEPT_OPERATIONS;
}

/* Takes the next trials, replication by replication. */
static void choose_trials(batch *b) {
    const js_evaluator *evaluator = b->evaluator;
    const js_workload *workload = evaluator->workload;
    double operations = 0;
    b->trials += b->keeps_trials ? b->trial_count : 0;
    b->trial_count = 0;
    while (b->trials_passed < trial_total(b) && b->trial_count < JS_ROUND_TRIALS &&
           (operations < (double)ROUND_OPERATIONS ||
            b->trial_count % evaluator->settings.threads != 0)) {
        size_t repeat = b->trials_passed / workload->count;
        const js_source *source =
            &workload->sources[evaluator->source_order[b->trials_passed++ % workload->count]];
        if (repeat < replications_of(source, b->request)) {
            size_t replication =
                js_source_varies(source) ? b->request->first_replication + repeat : 0;
            js_trial_replace(&b->trials[b->trial_count++],
                             (js_trial){source, evaluator->settings.seed, replication, NULL});
            operations += js_source_operations(source);
        }
    }
}

static size_t source_number(const batch *b, size_t trial) {
    return (size_t)(b->trials[trial].source - b->evaluator->workload->sources);
}

static bool is_wanted(const batch *b, size_t policy, size_t source) {
    const bool *wanted = b->request->wanted;
    return !wanted || wanted[policy * b->evaluator->workload->count + source];
}

static bool drops_unstable(const batch *b) {
    return !b->request->source_scores || b->request->wanted;
}

static void note_score(batch *b, size_t policy, const js_score *score) {
    if (drops_unstable(b) && !js_score_is_stable(score)) {
        atomic_store(&b->dropped[policy], true);
    }
}

static bool plan_run(batch *b, size_t trial, size_t policy, js_error *error) {
    const uint64_t *ids = b->codes[policy].ids;
    bool routed = js_source_flexibility(b->trials[trial].source) > 1;
    js_run_key key = {ids[JS_JSR], routed ? ids[JS_MAR] : 0, source_number(b, trial),
                      b->trials[trial].replication};
    size_t *slot = &b->slots[trial * b->request->count + policy];
    if (!js_score_cache_slot(&b->evaluator->scores, key, slot, error)) {
        return false;
    }
    js_cached_score *cached = &b->evaluator->scores.current.scores[*slot];
    if (cached->known) {
        note_score(b, policy, &cached->score);
    } else if (cached->task > 0) {
        js_task *planned = &b->tasks[cached->task - 1];
        planned->shared |=
            b->request->wanted || b->codes[planned->policy].ids[JS_MAR] != ids[JS_MAR];
    } else if (!atomic_load(&b->dropped[policy])) {
        if (!JS_RESERVE(b->tasks, b->task_capacity, b->task_count + 1)) {
            return js_out_of_memory(error);
        }
        b->tasks[b->task_count++] = (js_task){.trial = trial, .policy = policy};
        cached->task = b->task_count;
    }
    return true;
}

static bool plan_round(batch *b, js_error *error) {
    size_t count = b->request->count;
    choose_trials(b);
    b->task_count = 0;
    if (!JS_RESERVE(b->slots, b->slot_capacity, b->trial_count * count)) {
        return js_out_of_memory(error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < b->trial_count * count; i++) {
        ok = !is_wanted(b, i % count, source_number(b, i / count)) ||
             plan_run(b, i / count, i % count, error);
    }
    return ok;
}

static bool simulate_round(batch *b, bool is_first, js_error *error) {
    js_evaluator *evaluator = b->evaluator;
    js_round round = {.policies = b->request->policies,
                      .codes = b->codes,
                      .policy_count = b->request->count,
                      .dropped = drops_unstable(b) ? b->dropped : NULL,
                      .trials = b->trials,
                      .trial_count = b->trial_count,
                      .after_trial = b->keeps_trials ? js_trial_shrink : js_trial_close,
                      .tasks = b->tasks,
                      .task_count = b->task_count,
                      .begins_evaluation = is_first};
    bool ok = evaluator->shift ? evaluator->settings.crew->simulate(evaluator->shift, &round,
                                                                    &evaluator->totals, error)
                               : js_round_simulate(&round, evaluator->simulators,
                                                   evaluator->settings.stop, error);
    for (size_t i = 0; ok && i < b->task_count; i++) {
        const js_task *task = &b->tasks[i];
        size_t slot = b->slots[task->trial * b->request->count + task->policy];
        evaluator->scores.current.scores[slot].score = task->score;
        evaluator->scores.current.scores[slot].known = task->done;
        evaluator->totals.simulations += task->operations > 0;
        evaluator->totals.operations += task->operations;
    }
    return ok;
}

/* A score is unknown only when its policy was dropped, which makes the mean unstable anyway. */
static void add_up_round(batch *b) {
    js_evaluator *evaluator = b->evaluator;
    size_t count = b->request->count;
    for (size_t i = 0; i < b->trial_count * count; i++) {
        if (!is_wanted(b, i % count, source_number(b, i / count))) {
            continue;
        }
        const js_cached_score *cached = &evaluator->scores.current.scores[b->slots[i]];
        js_score score = cached->known ? cached->score : js_score_unstable();
        js_score *sum =
            &b->sums[i % count * evaluator->workload->count + source_number(b, i / count)];
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            sum->values[k] += score.values[k];
        }
        note_score(b, i % count, &score);
    }
}

static bool run_round(batch *b, js_error *error) {
    bool is_first = b->trials_passed == 0;
    if (is_first || b->evaluator->scores.current.keys.count > CACHED_RUNS) {
        js_score_cache_age(&b->evaluator->scores);
    }
    bool ok = js_check_not_stopped(b->evaluator->settings.stop, error) && plan_round(b, error) &&
              simulate_round(b, is_first, error);
    if (ok) {
        add_up_round(b);
    }
    return ok;
}

static void write_means(const batch *b) {
    const js_workload *workload = b->evaluator->workload;
    const js_evaluation *request = b->request;
    for (size_t policy = 0; policy < request->count; policy++) {
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            double total = 0;
            for (size_t source = 0; source < workload->count; source++) {
                size_t at = policy * workload->count + source;
                double mean = b->sums[at].values[k] /
                              (double)replications_of(&workload->sources[source], request);
                if (request->source_scores && !is_wanted(b, policy, source)) {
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

static double operations_for_each_policy(const batch *b) {
    const js_workload *workload = b->evaluator->workload;
    double operations = 0;
    for (size_t i = 0; i < workload->count; i++) {
        const js_source *source = &workload->sources[i];
        size_t takers = 0;
        for (size_t policy = 0; policy < b->request->count; policy++) {
            takers += is_wanted(b, policy, i);
        }
        operations +=
            js_source_operations(source) * (double)(replications_of(source, b->request) * takers);
    }
    return operations / (double)js_max_size(b->request->count, 1);
}

static bool run_batch(batch *b, js_error *error) {
    js_evaluator *evaluator = b->evaluator;
    const js_evaluation *request = b->request;
    double operations = operations_for_each_policy(b);
    double started = js_seconds();
    bool ok = js_code_cache_load(evaluator->code, request->policies, request->count, operations,
                                 b->codes, error);
    double compiled = js_seconds();
    b->keeps_trials = request->keeps_instances && can_keep_trials(b);
    if (!b->keeps_trials) {
        close_trials(evaluator);
    }
    while (ok && b->trials_passed < trial_total(b)) {
        ok = run_round(b, error);
        if (ok && request->progress) {
            request->progress(request->progress_context,
                              (double)b->trials_passed / (double)trial_total(b));
        }
    }
    if (ok) {
        write_means(b);
    }
    evaluator->totals.compile_seconds += compiled - started;
    evaluator->totals.simulate_seconds += js_seconds() - compiled;
    return ok;
}

bool js_evaluate(js_evaluator *evaluator, const js_evaluation *evaluation, js_error *error) {
    batch b = {
        .evaluator = evaluator,
        .request = evaluation,
        .trials = evaluator->trials,
        .codes = js_array(evaluation->count, sizeof(js_policy_code)),
        .dropped = js_array(evaluation->count, sizeof(atomic_bool)),
        .sums = js_array(evaluation->count * evaluator->workload->count, sizeof(js_score)),
    };
    bool ok = b.codes && b.dropped && b.sums ? run_batch(&b, error) : js_out_of_memory(error);
    free(b.codes);
    free((void *)b.dropped);
    free(b.sums);
    free(b.slots);
    free(b.tasks);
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
