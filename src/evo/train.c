#include "evo/train.h"

#include "base/memory.h"
#include "base/usage.h"
#include "eval/transfer.h"
#include "evo/auto.h"
#include "evo/front.h"
#include "evo/score_points.h"
#include "rule/parse.h"

/* Complete collaboration proposes far more. In parts, they need no more memory than this many. */
enum { POLICIES_AT_ONCE = 20000 };

struct js_trainer {
    js_training *result;
    const js_train_settings *settings;
    js_evaluator *evaluator;
    js_auto *search; /* or else the population */
    js_population *population;
    size_t count;
    js_score *scores;
    js_rule stand_in_mar; /* when the workload has no routing */
    double started;
    double cpu_started;
    js_random random;
    js_random before_proposing;
};

static void describe_rules(js_generation_report *report, const js_policy *policies, size_t count) {
    size_t readers[JS_TERMINAL_COUNT] = {0};
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        size_t nodes = 0;
        for (size_t i = 0; i < count; i++) {
            nodes += policies[i].rules[kind].length;
            uint64_t read = js_rule_terminals(&policies[i].rules[kind]);
            for (; read != 0; read &= read - 1) {
                readers[__builtin_ctzll(read)]++;
            }
        }
        report->mean_nodes[kind] = (double)nodes / (double)count;
    }
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        report->terminal_use[i] = (double)readers[i] / (double)count;
    }
}

static double cpu_seconds(const js_trainer *r) {
    return js_cpu_seconds() + js_evaluator_totals_of(r->evaluator).other_ranks_cpu_seconds;
}

static bool record_generation(js_trainer *r, const js_policy *policies, size_t unstable,
                              js_error *error) {
    js_training *result = r->result;
    if (!JS_RESERVE(result->history, result->history_capacity, result->generations + 1)) {
        return js_out_of_memory(error);
    }
    const js_policy_set *front = &result->front;
    js_generation_report report = {
        .generation = result->generations + 1,
        .evaluations = (result->generations + 1) * r->count,
        .best = js_score_unstable(),
        .front_size = front->count,
        .unstable = unstable,
        .seconds = js_seconds() - r->started,
        .cpu_seconds = cpu_seconds(r) - r->cpu_started,
    };
    for (size_t k = 0; front->count > 0 && k < JS_OBJECTIVE_COUNT; k++) {
        report.best.values[k] =
            front->scores[js_least_score(front->scores, front->count, k)].values[k];
    }
    describe_rules(&report, policies, r->count);
    result->history[result->generations++] = report;
    return true;
}

/* Without routing an assignment rule is never asked, so evolution leaves it random. The front may
 * meet a shop with routing later, and gets a sound rule instead. */
static const js_policy *propose(js_trainer *r, js_error *error) {
    r->before_proposing = r->random;
    js_policy *proposed = js_population_propose(r->population, error);
    for (size_t i = 0; proposed && r->stand_in_mar.nodes && i < r->count; i++) {
        proposed[i].rules[JS_MAR] = r->stand_in_mar;
    }
    return proposed;
}

static bool score(js_trainer *r, const js_policy *policies, js_error *error) {
    bool ok = true;
    for (size_t first = 0; ok && first < r->count; first += POLICIES_AT_ONCE) {
        js_evaluation evaluation = {
            .policies = policies + first,
            .count = js_min_size(r->count - first, POLICIES_AT_ONCE),
            .first_replication = r->result->front_replication,
            .replications = r->settings->replications,
            .scores = r->scores + first,
        };
        ok = js_evaluate(r->evaluator, &evaluation, error);
    }
    return ok;
}

static bool merge_into_front(js_trainer *r, const js_policy *policies, const js_score *scores,
                             js_error *error) {
    return js_front_merge(&r->result->front, policies, scores, r->count, r->settings->population,
                          error);
}

/* A front that restarts keeps what the population's archive holds. */
static bool advance_population(js_trainer *r, bool restarts, js_error *error) {
    if (r->result->generations > 0 && !js_population_breed(r->population, r->scores, error)) {
        return false;
    }
    const js_policy *policies = propose(r, error);
    const js_policy_set *archive = js_population_archive(r->population);
    bool ok = policies && score(r, policies, error) &&
              (!restarts || js_front_merge(&r->result->front, archive->policies, archive->scores,
                                           archive->count, SIZE_MAX, error));
    size_t unstable = 0;
    for (size_t i = 0; i < r->count; i++) {
        unstable += !js_score_is_stable(&r->scores[i]);
    }
    return ok && merge_into_front(r, policies, r->scores, error) &&
           record_generation(r, policies, unstable, error);
}

static bool advance_auto(js_trainer *r, js_error *error) {
    js_policy_set tried = {0};
    size_t unstable = 0;
    bool ok = js_auto_advance(r->search, r->result->front_replication, &tried, &unstable, error) &&
              merge_into_front(r, tried.policies, tried.scores, error) &&
              record_generation(r, tried.policies, unstable, error);
    js_policy_set_destroy(&tried);
    return ok;
}

bool js_trainer_advance(js_trainer *trainer, js_error *error) {
    js_trainer *r = trainer;
    js_training *result = r->result;
    /* Scores from different instances do not compare, so new ones restart the front. */
    bool resampled = result->generations > 0 &&
                     r->settings->resample == JS_RESAMPLE_EACH_GENERATION &&
                     js_workload_varies(js_evaluator_workload(r->evaluator));
    result->front_replication += resampled ? r->settings->replications : 0;
    bool restarts =
        resampled || (r->population && r->settings->front_from == JS_FRONT_FROM_LAST_GENERATION);
    if (restarts) {
        js_policy_set_destroy(&result->front);
        result->front.objectives = r->settings->objectives;
    }
    return r->search ? advance_auto(r, error) : advance_population(r, restarts, error);
}

static bool prepare(js_trainer *r, js_error *error) {
    if (r->settings->method == JS_METHOD_AUTO) {
        r->search = js_auto_create(r->settings, r->evaluator, error);
        return r->search != NULL;
    }
    r->population = js_population_create(r->settings, &r->random, error);
    r->scores = js_array(r->count, sizeof *r->scores);
    return r->population && (r->scores || js_out_of_memory(error)) &&
           (js_workload_flexibility(js_evaluator_workload(r->evaluator)) > 1 ||
            js_rule_parse(&r->stand_in_mar, JS_MAR, "-WQT", error));
}

js_trainer *js_trainer_create(js_training *training, const js_train_settings *settings,
                              js_evaluator *evaluator, js_error *error) {
    *training = (js_training){.front = {.objectives = settings->objectives},
                              .front_replication = JS_FIRST_TRAINING_REPLICATION};
    js_trainer *r = js_array(1, sizeof *r);
    if (!r) {
        js_out_of_memory(error);
        return NULL;
    }
    *r = (js_trainer){.result = training,
                      .settings = settings,
                      .evaluator = evaluator,
                      .count = js_evaluations_per_generation(settings),
                      .started = js_seconds(),
                      .random = js_random_stream(settings->seed, JS_STREAM_EVOLUTION)};
    r->cpu_started = cpu_seconds(r);
    if (!prepare(r, error)) {
        js_trainer_destroy(r);
        return NULL;
    }
    return r;
}

bool js_trainer_is_done(const js_trainer *trainer) {
    return trainer->result->generations > 0 &&
           js_training_share_done(trainer->result, trainer->settings) >= 1;
}

void js_trainer_destroy(js_trainer *trainer) {
    if (trainer) {
        js_auto_destroy(trainer->search);
        js_population_destroy(trainer->population);
        js_rule_destroy(&trainer->stand_in_mar);
        free(trainer->scores);
        free(trainer);
    }
}

/* The same draws form the same teams again, so those are not stored. */
static void transfer_population(js_wire *wire, js_trainer *r) {
    js_wire_bits(wire, &r->before_proposing.counter);
    js_population_transfer(wire, r->population);
    for (size_t i = 0; i < r->count; i++) {
        js_transfer_score(wire, &r->scores[i]);
    }
    if (js_wire_reads(wire) && !wire->failed) {
        js_error no_memory;
        r->random = r->before_proposing;
        js_wire_obtained(wire, propose(r, &no_memory) != NULL);
    }
}

void js_trainer_transfer(js_wire *wire, js_trainer *trainer) {
    js_training_transfer(wire, trainer->result);
    if (trainer->search) {
        js_auto_transfer(wire, trainer->search);
    } else {
        transfer_population(wire, trainer);
    }
    if (js_wire_reads(wire) && !wire->failed) {
        const js_generation_report *last =
            &trainer->result->history[trainer->result->generations - 1];
        trainer->started = js_seconds() - last->seconds;
        trainer->cpu_started = cpu_seconds(trainer) - last->cpu_seconds;
    }
}

bool js_train(js_training *training, const js_train_settings *settings, js_evaluator *evaluator,
              js_train_observer observer, js_error *error) {
    js_trainer *trainer = js_trainer_create(training, settings, evaluator, error);
    bool ok = trainer != NULL;
    while (ok && !js_trainer_is_done(trainer)) {
        ok = js_trainer_advance(trainer, error) &&
             (!observer.report || observer.report(observer.context, training, error));
    }
    js_trainer_destroy(trainer);
    /* Also after a failure: an observer may end a run, and keep its front. */
    return js_training_finish(training, js_evaluator_workload(evaluator), error) && ok;
}
