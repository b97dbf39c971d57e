#include "evo/auto/race.h"

#include "base/memory.h"
#include "evo/auto/estimates.h"
#include "problem/workload/short_runs.h"

#include <math.h>

enum {
    LEAST_CHILDREN_THAT_GO_ON = 5,
    SEVERAL_SOURCES = 4,
    LEAST_FIXED_RUNS = 4,
    MOST_RUNS = 64,
    REPLICATIONS_FOR_A_STAGE = 1 << 20
};

#define SHARE_THAT_GOES_ON 0.4
#define FIRST_STAGE_VARIANCE 3.0
#define FIRST_STAGE_NICHE 0.7 /* of the second's */

/* The second stage's operations for each machine: at first, and times the root of the
 * evaluations for each objective. */
#define FIRST_EFFORT 250.0
#define EFFORT_GROWTH 13.0

bool js_uses_short_runs(const js_train_settings *settings, const js_workload *workload) {
    return js_uses_part(settings, JS_PART_SHORT_RUNS) &&
           (settings->histories > 0 || !js_workload_has_files(workload));
}

bool js_rotates(const js_train_settings *settings, const js_workload *workload) {
    return (settings->histories > 0 || js_workload_varies(workload)) &&
           (js_uses_part(settings, JS_PART_ROTATION) ||
            settings->resample == JS_RESAMPLE_EACH_GENERATION);
}

static const js_workload *workload_of(const js_race *race) {
    return js_evaluator_workload(race->evaluator);
}

static size_t lengths_of(const js_race *race) {
    return js_uses_short_runs(race->settings, workload_of(race)) ? JS_RUN_LENGTHS : 1;
}

/* One training run of each source. */
static js_runs runs_of_length(const js_race *race, size_t length) {
    size_t sources = workload_of(race)->count / lengths_of(race);
    return (js_runs){length * sources,
                     sources,
                     0,
                     sources,
                     race->first_replication,
                     race->settings->replications};
}

static double operations_in_one(const js_race *race, const js_runs *runs) {
    return js_operations_in_a_run(workload_of(race), runs);
}

js_runs js_training_runs(const js_race *race) {
    js_runs runs = runs_of_length(race, lengths_of(race) - 1);
    /* The search would soon learn a single instance by heart. */
    if (lengths_of(race) > 1 && !js_rotates(race->settings, workload_of(race))) {
        runs.replications *= (LEAST_FIXED_RUNS + runs.sources - 1) / runs.sources;
    }
    return runs;
}

static size_t new_replication(const js_race *race, size_t stage) {
    return JS_FIRST_RACE_REPLICATION + (2 * race->number + stage) * REPLICATIONS_FOR_A_STAGE;
}

js_runs js_first_stage(const js_race *race) {
    js_runs runs = runs_of_length(race, 0);
    runs.turn = race->turn;
    runs.count = 1;
    if (js_rotates(race->settings, workload_of(race))) {
        runs.first_replication = new_replication(race, 0);
    }
    return runs;
}

/* Sources differ, so a stage meets several before it makes their runs longer. */
static js_runs second_stage(const js_race *race) {
    if (!js_rotates(race->settings, workload_of(race))) {
        return js_training_runs(race);
    }
    js_runs runs = runs_of_length(race, 0);
    size_t several = js_min_size(runs.sources, SEVERAL_SOURCES);
    double evaluations =
        (double)race->evaluations / (double)js_objective_count(race->settings->objectives);
    double effort = (FIRST_EFFORT + EFFORT_GROWTH * sqrt(evaluations)) *
                    (double)js_workload_machines(workload_of(race)) * sqrt((double)several);
    for (size_t length = 1; length < lengths_of(race); length++) {
        js_runs longer = runs_of_length(race, length);
        runs = operations_in_one(race, &longer) * (double)several <= effort ? longer : runs;
    }
    double fit = fmin(effort / fmax(operations_in_one(race, &runs), 1), MOST_RUNS);
    size_t count = js_max_size((size_t)fit, several);
    runs.count = js_min_size(count, runs.sources);
    runs.turn = race->turn * runs.count;
    runs.replications *= count / runs.count;
    runs.first_replication = new_replication(race, 1);
    return runs;
}

static bool run_stage(const js_race *race, js_runs runs, js_archive *archive, double variance,
                      js_policy_set *scored, js_error *error) {
    js_policy policies[JS_COUNT(archive->members)];
    js_score scores[JS_COUNT(archive->members)];
    for (size_t i = 0; i < archive->count; i++) {
        policies[i] = archive->members[i].policy;
    }
    js_evaluation evaluation = {.policies = policies,
                                .count = archive->count,
                                .keeps_instances = !js_rotates(race->settings, workload_of(race)),
                                .scores = scores};
    bool ok = js_score_runs(race->evaluator, evaluation, &runs, error);
    for (size_t i = 0; ok && variance == 0 && i < archive->count; i++) {
        ok = js_policy_set_add(scored, "", &policies[i], scores[i], error);
    }
    if (ok) {
        js_archive_observe(archive, scores, variance);
    }
    return ok;
}

bool js_hold_race(const js_race *race, js_archive *archive, double niche, js_policy_set *scored,
                  js_error *error) {
    bool rotates = js_rotates(race->settings, workload_of(race));
    size_t capacity = js_archive_capacity(archive->objectives);
    if (js_uses_part(race->settings, JS_PART_RACING) && (rotates || workload_of(race)->count > 1)) {
        size_t go_on = (size_t)(SHARE_THAT_GOES_ON * (double)archive->count);
        if (!run_stage(race, js_first_stage(race), archive, FIRST_STAGE_VARIANCE, NULL, error)) {
            return false;
        }
        js_archive_select(archive, js_max_size(go_on, capacity + LEAST_CHILDREN_THAT_GO_ON),
                          FIRST_STAGE_NICHE * niche);
    }
    if (!run_stage(race, second_stage(race), archive, rotates, scored, error)) {
        return false;
    }
    js_archive_select(archive, capacity, niche);
    for (size_t i = 0; i < archive->count; i++) {
        archive->members[i].is_new = false;
    }
    return true;
}

/* The effort grows as a root, so its mean is that at four ninths of the way. */
double js_operations_before(const js_race *race) {
    js_race usual = *race;
    usual.evaluations = race->evaluations * 4 / 9;
    js_runs first = js_first_stage(&usual);
    js_runs second = second_stage(&usual);
    return (double)race->evaluations *
           (operations_in_one(race, &first) * (double)first.replications +
            operations_in_one(race, &second) * (double)(second.count * second.replications) / 2);
}
