#include "evo/train.h"

#include "base/memory.h"
#include "base/usage.h"
#include "evo/front.h"
#include "evo/method.h"
#include "rule/parse.h"

typedef struct {
    js_training *result;
    const js_train_settings *settings;
    const js_method *method;
    js_evaluator *evaluator;
    void *population;
    size_t count;
    js_score *scores;
    js_standing *standings;
    js_rule stand_in_mar; /* when the workload has no routing */
    js_policy *scored;    /* borrowing from the population */
    double started;
} run;

size_t js_evaluations_per_generation(const js_train_settings *settings) {
    return js_methods[settings->method].representation->policy_count(settings);
}

size_t js_planned_generations(const js_train_settings *settings) {
    if (settings->evaluations == 0) {
        return settings->generations;
    }
    size_t affordable = settings->evaluations / js_evaluations_per_generation(settings);
    return settings->generations == 0 ? affordable : js_min_size(affordable, settings->generations);
}

static bool record_generation(run *r, const js_policy *policies, js_error *error) {
    js_training *result = r->result;
    if (!JS_RESERVE(result->history, result->history_capacity, result->generations + 1)) {
        return js_out_of_memory(error);
    }
    js_generation_report report = {
        .generation = result->generations + 1,
        .evaluations = (result->generations + 1) * r->count,
        .best = js_score_unstable(),
        .front_size = result->front.count,
        .seconds = js_seconds() - r->started,
    };
    js_points front = js_score_points(result->front.scores, result->front.count);
    for (size_t k = 0; front.count > 0 && k < JS_OBJECTIVE_COUNT; k++) {
        report.best.values[k] = js_point(front, js_least_point(front, k))[k];
    }
    for (size_t i = 0; i < r->count; i++) {
        report.unstable += !js_score_is_stable(&r->scores[i]);
    }
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        size_t nodes = 0;
        for (size_t i = 0; i < r->count; i++) {
            nodes += policies[i].rules[kind].length;
        }
        report.mean_nodes[kind] = (double)nodes / (double)r->count;
    }
    result->history[result->generations++] = report;
    return true;
}

/* Without routing an assignment rule is never asked, so evolution leaves it random. The front may
 * meet a shop with routing later, and gets a sound rule instead. */
static const js_policy *propose(run *r) {
    const js_policy *proposed = r->method->representation->propose(r->population);
    for (size_t i = 0; i < r->count; i++) {
        r->scored[i] = proposed[i];
        if (r->stand_in_mar.nodes) {
            r->scored[i].rules[JS_MAR] = r->stand_in_mar;
        }
    }
    return r->scored;
}

static bool evaluate_generation(run *r, js_error *error) {
    js_training *result = r->result;
    if (result->generations > 0 && r->settings->resample == JS_RESAMPLE_EACH_GENERATION &&
        js_workload_has_scenarios(js_evaluator_workload(r->evaluator))) {
        /* Scores from different instances do not compare, so the front starts afresh. */
        result->front_replication += r->settings->replications;
        js_policy_set_destroy(&result->front);
    }
    js_evaluation evaluation = {
        .policies = propose(r),
        .count = r->count,
        .first_replication = result->front_replication,
        .replications = r->settings->replications,
        .scores = r->scores,
    };
    return js_evaluate(r->evaluator, &evaluation, error) &&
           js_front_merge(&result->front, evaluation.policies, r->scores, r->count,
                          r->settings->population, error) &&
           record_generation(r, evaluation.policies, error);
}

static bool breed_generation(run *r, js_error *error) {
    return r->method->sort(js_score_points(r->scores, r->count), r->standings, error) &&
           r->method->representation->breed(r->population, r->standings, error);
}

bool js_train(js_training *training, const js_train_settings *settings, js_evaluator *evaluator,
              js_train_observer observer, js_error *error) {
    *training = (js_training){.front_replication = JS_FIRST_TRAINING_REPLICATION};
    js_random random = js_random_stream(settings->seed, JS_STREAM_EVOLUTION);
    run r = {.result = training,
             .settings = settings,
             .method = &js_methods[settings->method],
             .evaluator = evaluator,
             .count = js_evaluations_per_generation(settings),
             .started = js_seconds()};
    r.population = r.method->representation->create(settings, &random, error);
    if (!r.population) {
        return false;
    }
    r.scores = js_array(r.count, sizeof *r.scores);
    r.standings = js_array(r.count, sizeof *r.standings);
    r.scored = js_array(r.count, sizeof *r.scored);
    bool ok = (r.scores && r.standings && r.scored) || js_out_of_memory(error);
    if (ok && js_workload_flexibility(js_evaluator_workload(evaluator)) == 1) {
        ok = js_rule_parse(&r.stand_in_mar, JS_MAR, "-WQT", error);
    }
    for (size_t done = 0; ok && done < js_planned_generations(settings); done++) {
        ok = (done == 0 || breed_generation(&r, error)) && evaluate_generation(&r, error);
        if (ok && observer.report) {
            observer.report(observer.context, &training->history[done]);
        }
    }
    r.method->representation->destroy(r.population);
    js_rule_destroy(&r.stand_in_mar);
    free(r.scored);
    free(r.scores);
    free(r.standings);
    return ok;
}

void js_training_destroy(js_training *training) {
    js_policy_set_destroy(&training->front);
    free(training->history);
    *training = (js_training){0};
}
