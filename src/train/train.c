#include "train/train.h"

#include "base/memory.h"
#include "base/usage.h"
#include "front/front.h"
#include "front/score_points.h"
#include "train/methods.h"

#include <math.h>

/* Generations can be far quicker than a disk. Saving gets a twentieth of the time at most. */
#define WORK_BETWEEN_SAVINGS 20.0

typedef struct {
    const js_train_request *request;
    const js_algorithm *algorithm;
    void *search;
    js_training *result;
    size_t count; /* of a generation's policies */
    double started;
    double cpu_started;
    double next_saving;
    js_evaluator_totals earlier; /* from before it was resumed */
} run;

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

static double cpu_seconds(const run *r) {
    return js_cpu_seconds() + js_evaluator_totals_of(r->request->evaluator).other_ranks_cpu_seconds;
}

static bool record_generation(run *r, const js_generation *generation, js_error *error) {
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
        .unstable = generation->unstable,
        .seconds = js_seconds() - r->started,
        .cpu_seconds = cpu_seconds(r) - r->cpu_started,
    };
    for (size_t k = 0; front->count > 0 && k < JS_OBJECTIVE_COUNT; k++) {
        report.best.values[k] =
            front->scores[js_least_score(front->scores, front->count, k)].values[k];
    }
    describe_rules(&report, generation->policies, r->count);
    result->history[result->generations++] = report;
    size_t operations =
        js_evaluator_totals_of(r->request->evaluator).operations + r->earlier.operations;
    result->reserved_seconds =
        fmin(r->request->seconds_spent +
                 r->request->operations_to_follow * report.seconds / (double)(operations + 1),
             r->request->settings->seconds / 2);
    return true;
}

static bool advance(run *r, js_error *error) {
    const js_train_settings *settings = r->request->settings;
    js_policy_set *front = &r->result->front;
    bool resampled = r->result->generations > 0 &&
                     settings->resample == JS_RESAMPLE_EACH_GENERATION &&
                     js_workload_varies(js_evaluator_workload(r->request->evaluator));
    r->result->front_replication += resampled ? settings->replications : 0;
    js_generation generation;
    if (!r->algorithm->advance(r->search, r->result->front_replication, &generation, error)) {
        return false;
    }
    /* Scores from different instances do not compare, so new ones restart the front. */
    if (resampled || generation.replaces_front) {
        const js_policy_set *archive = generation.archive;
        js_policy_set_destroy(front);
        front->objectives = settings->objectives;
        if (archive && !js_front_merge(front, archive->policies, archive->scores, archive->count,
                                       SIZE_MAX, error)) {
            return false;
        }
    }
    return js_front_merge(front, generation.policies, generation.scores, r->count,
                          settings->population, error) &&
           record_generation(r, &generation, error);
}

static bool is_done(const run *r) {
    return r->result->generations > 0 &&
           js_training_share_done(r->result, r->request->settings) >= 1;
}

static bool serialise_state(run *r, js_serialiser io, const char *what, js_error *error) {
    js_training_serialise(&io, r->result);
    r->algorithm->serialise(&io, r->search);
    return js_serialiser_finish(&io, what, error);
}

/* A new run saves its config at once, so that --resume finds it. */
static bool resume(run *r, js_checkpoint *checkpoint, js_error *error) {
    r->earlier = checkpoint->totals;
    if (checkpoint->state.length == 0) {
        return js_checkpoint_save(checkpoint, error);
    }
    if (!serialise_state(r, js_serialiser_reading(checkpoint->state.data, checkpoint->state.length),
                         checkpoint->path.data, error)) {
        return false;
    }
    const js_generation_report *last = &r->result->history[r->result->generations - 1];
    r->started = js_seconds() - last->seconds;
    r->cpu_started = cpu_seconds(r) - last->cpu_seconds;
    return true;
}

static bool save_if_due(run *r, js_checkpoint *checkpoint, js_error *error) {
    double started = js_seconds();
    if (started < r->next_saving && !is_done(r)) {
        return true;
    }
    checkpoint->totals = js_evaluator_totals_of(r->request->evaluator);
    js_totals_add(&checkpoint->totals, &r->earlier);
    js_text_destroy(&checkpoint->state);
    bool ok =
        serialise_state(r, js_serialiser_writing(&checkpoint->state), "the run's state", error) &&
        js_checkpoint_save(checkpoint, error);
    r->next_saving = started + WORK_BETWEEN_SAVINGS * (js_seconds() - started);
    return ok;
}

bool js_train(js_training *training, const js_train_request *request, js_error *error) {
    const js_train_settings *settings = request->settings;
    const js_method *method = &js_methods[settings->method];
    js_checkpoint *checkpoint = request->checkpoint;
    *training = (js_training){.front = {.objectives = settings->objectives},
                              .front_replication = JS_FIRST_TRAINING_REPLICATION};
    run r = {.request = request,
             .algorithm = method->algorithm,
             .result = training,
             .count = js_evaluations_per_generation(settings),
             .started = js_seconds()};
    r.cpu_started = cpu_seconds(&r);
    r.search = r.algorithm->create(method, settings, request->evaluator, error);
    if (!r.search) {
        return false;
    }

    bool ok = !checkpoint || resume(&r, checkpoint, error);
    while (ok && !is_done(&r)) {
        ok = advance(&r, error) &&
             (!request->on_generation ||
              request->on_generation(request->context, training, error)) &&
             (!checkpoint || save_if_due(&r, checkpoint, error));
    }
    r.algorithm->destroy(r.search);
    /* Also after a failure: a caller may end the run, and keep its front. */
    return js_training_finish(training, js_evaluator_workload(request->evaluator), error) && ok;
}
