#include "evo/auto/tuning.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/random.h"

#include <math.h>

enum {
    PAIRS = 12,
    TRIALS = 2 * PAIRS,
    MOST_CONSTANTS = 64,
    STEPS_ON_AN_INSTANCE = 4,
    LEAST_STEPS = 8,
    EVALUATIONS_FOR_A_STEP = 100,
    DIGITS = 2
};

/* Both are on the logarithms of the constants. */
#define SPREAD 0.25
#define STEP_SIZE 0.3

#define LARGEST_DIFFERENCE 2.5 /* in the root mean square of a step's */

/* The logarithm of a factor for each constant. */
typedef struct {
    double of[MOST_CONSTANTS];
} factors;

typedef struct {
    const js_policy *original;
    size_t objective;
    js_evaluator *evaluator;
    size_t sources;
    js_policy trials[TRIALS];
    js_score *by_source;
    bool *wanted;
    js_random random;
    factors centre;
} tuner;

static size_t sources_for_a_trial(size_t sources) {
    return (sources + 3) / 4;
}

/* `policy` is a copy of the original, or the original itself. */
static void scale_constants(js_policy *policy, const js_policy *original, const factors *logs,
                            bool rounds) {
    size_t next = 0;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        for (size_t i = 0; i < original->rules[kind].length && next < MOST_CONSTANTS; i++) {
            js_node node = original->rules[kind].nodes[i];
            if (node.op == JS_OP_CONSTANT) {
                double value = node.value * exp(logs->of[next++]);
                policy->rules[kind].nodes[i].value =
                    rounds ? js_round_to_digits(value, DIGITS) : value;
            }
        }
    }
}

/* The two trials of a pair lie on opposite sides of the centre, and meet the same sources. */
static void plan_pair(tuner *t, size_t pair, factors *direction) {
    for (size_t i = 0; i < MOST_CONSTANTS; i++) {
        direction->of[i] = js_random_below(&t->random, 2) ? 1 : -1;
    }
    size_t first = js_random_below(&t->random, t->sources);
    size_t count = sources_for_a_trial(t->sources);
    for (size_t trial = 2 * pair; trial < 2 * pair + 2; trial++) {
        factors logs = t->centre;
        for (size_t i = 0; i < MOST_CONSTANTS; i++) {
            logs.of[i] += (trial % 2 ? -SPREAD : SPREAD) * direction->of[i];
        }
        scale_constants(&t->trials[trial], t->original, &logs, false);
        for (size_t i = 0; i < t->sources; i++) {
            t->wanted[trial * t->sources + (first + i) % t->sources] = i < count;
            t->by_source[trial * t->sources + i] = (js_score){0};
        }
    }
}

/* Moves towards the better trial of each pair. One difference counts only up to a limit, and an
 * unstable trial as that limit. */
static void move_centre(tuner *t, const js_score *scores, const factors *directions) {
    double differences[PAIRS];
    double squares = 0;
    for (size_t pair = 0; pair < PAIRS; pair++) {
        differences[pair] =
            scores[2 * pair + 1].values[t->objective] - scores[2 * pair].values[t->objective];
        squares += isfinite(differences[pair]) ? differences[pair] * differences[pair] : 0;
    }
    for (size_t pair = 0; pair < PAIRS; pair++) {
        double weight = differences[pair] / sqrt(squares / (double)PAIRS);
        weight = isnan(weight) ? 0 : fmax(fmin(weight, LARGEST_DIFFERENCE), -LARGEST_DIFFERENCE);
        for (size_t i = 0; i < MOST_CONSTANTS; i++) {
            t->centre.of[i] += STEP_SIZE * weight * directions[pair].of[i] / (double)PAIRS;
        }
    }
}

static bool take_step(tuner *t, size_t step, js_error *error) {
    factors directions[PAIRS];
    js_score scores[TRIALS];
    for (size_t pair = 0; pair < PAIRS; pair++) {
        plan_pair(t, pair, &directions[pair]);
    }
    js_evaluation evaluation = {.policies = t->trials,
                                .count = TRIALS,
                                .first_replication =
                                    JS_FIRST_TUNING_REPLICATION + step / STEPS_ON_AN_INSTANCE,
                                .replications = 1,
                                .keeps_instances = true,
                                .scores = scores,
                                .source_scores = t->by_source,
                                .wanted = t->wanted};
    bool ok = js_evaluate(t->evaluator, &evaluation, error);
    if (ok) {
        move_centre(t, scores, directions);
    }
    return ok;
}

bool js_tune(js_policy *policy, size_t objective, size_t steps, uint64_t seed,
             js_evaluator *evaluator, js_error *error) {
    size_t sources = js_evaluator_workload(evaluator)->count;
    tuner t = {policy,
               objective,
               evaluator,
               sources,
               .by_source = js_array(TRIALS * sources, sizeof(js_score)),
               .wanted = js_array(TRIALS * sources, sizeof(bool)),
               .random = js_random_stream(js_hash(seed, objective), JS_STREAM_TUNING)};
    bool ok = (t.by_source && t.wanted) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < TRIALS; i++) {
        ok = js_policy_copy(&t.trials[i], policy, error);
    }
    /* The centre wanders around the best place, so its mean over the later steps is nearer. */
    size_t averaged = (steps + 1) / 2;
    factors mean = {0};
    for (size_t step = 0; ok && step < steps; step++) {
        ok = take_step(&t, step, error);
        for (size_t i = 0; step + averaged >= steps && i < MOST_CONSTANTS; i++) {
            mean.of[i] += t.centre.of[i] / (double)averaged;
        }
    }
    bool is_cut_short = !ok && error->kind == JS_ERROR_STOPPED;
    scale_constants(policy, policy, is_cut_short ? &t.centre : &mean, true);
    for (size_t i = 0; i < TRIALS; i++) {
        js_policy_destroy(&t.trials[i]);
    }
    free(t.by_source);
    free(t.wanted);
    return ok || is_cut_short;
}

size_t js_tuning_steps(const js_train_settings *settings, size_t evaluations) {
    size_t steps = evaluations * settings->replications / EVALUATIONS_FOR_A_STEP /
                   js_objective_count(settings->objectives);
    return js_uses_part(settings, JS_PART_TUNING) && steps >= LEAST_STEPS ? steps : 0;
}

double js_tuning_operations(const js_train_settings *settings, size_t evaluations,
                            const js_workload *workload) {
    size_t runs = js_tuning_steps(settings, evaluations) *
                  js_objective_count(settings->objectives) * TRIALS *
                  sources_for_a_trial(workload->count);
    return (double)runs * js_workload_operations(workload) / (double)workload->count;
}
