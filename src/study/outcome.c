#include "study/outcome.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/student.h"
#include "eval/batch.h"
#include "problem/instance/waits.h"

#include <math.h>

typedef struct {
    js_outcome *outcomes;
    size_t count;
    js_policy_code *codes;
    js_simulations simulations;
    js_replication replication;
    size_t sample;
    double weight; /* of this run in the means */
    js_stop stop;
} measurer;

/* A run's schedule, and when it stopped. */
typedef struct {
    const js_instance *instance;
    const js_placement *schedule;
    double end;
} finished_run;

static bool is_measured(const finished_run *run, size_t job) {
    const js_instance *instance = run->instance;
    size_t warmup = instance->limits.warmup_jobs;
    if (instance->conventions.measuring == JS_MEASURE_BY_RELEASE) {
        return job >= warmup;
    }
    double end = run->schedule[instance->jobs[job + 1].first_operation - 1].end;
    return end > (warmup > 0 ? instance->jobs[warmup - 1].release : 0) && end <= run->end;
}

/* With JS_BLOCKS for `left_out`, of all measured jobs. */
static js_tally tally_without(const finished_run *run, size_t left_out) {
    const js_instance *instance = run->instance;
    const js_placement *schedule = run->schedule;
    const js_run_limits *limits = &instance->limits;
    js_tally tally = {0};
    for (size_t job = 0; job < limits->warmup_jobs + limits->measured_jobs; job++) {
        size_t i = job - js_min_size(job, limits->warmup_jobs);
        size_t last = instance->jobs[job + 1].first_operation - 1;
        bool is_cancelled = js_is_cancelled(instance, job);
        if (is_measured(run, job) && !is_cancelled &&
            i * JS_BLOCKS / limits->measured_jobs != left_out) {
            double end = js_completion_in(instance, schedule, job);
            js_operation counted =
                js_operation_as_completed(instance, job, &instance->operations[last], end);
            js_tally_add(&tally, &counted, end);
            for (size_t at = instance->jobs[job].first_operation; at <= last; at++) {
                tally.setup_time += schedule[at].setup;
            }
        }
    }
    return tally;
}

/* Totals are scaled up to so many jobs. */
static js_outcome_values figures_of(js_tally tally, size_t jobs) {
    js_outcome_values figures;
    js_score score = js_score_of(&tally);
    memcpy(figures.values, score.values, sizeof score.values);
    double scale = tally.jobs > 0 ? (double)jobs / (double)tally.jobs : 0;
    figures.values[js_objective_find("setup_total")] *= scale;
    figures.values[JS_LATE_JOBS] = (double)tally.tardy_jobs * scale;
    figures.values[JS_TOTAL_TARDINESS] = tally.tardiness * scale;
    return figures;
}

static void add_run(const measurer *m, js_outcome *outcome, const finished_run *run) {
    js_tally all = tally_without(run, JS_BLOCKS);
    js_outcome_values whole = figures_of(all, all.jobs);
    outcome->jobs += m->weight * (double)all.jobs;
    for (size_t k = 0; k < JS_FIGURE_COUNT; k++) {
        outcome->mean.values[k] += m->weight * whole.values[k];
    }
    for (size_t block = 0; block < JS_BLOCKS; block++) {
        js_outcome_values rest = figures_of(tally_without(run, block), all.jobs);
        for (size_t k = 0; k < JS_FIGURE_COUNT; k++) {
            outcome->changes[m->sample * JS_BLOCKS + block].values[k] +=
                m->weight * (rest.values[k] - whole.values[k]);
        }
    }
}

/* A schedule needs its room beforehand, so a first run finds out how many jobs it takes. */
static bool lengthen(void *context, size_t policy, size_t worker, js_error *error) {
    const measurer *m = context;
    js_run_result result;
    return js_replication_run(&m->replication, m->simulations.items[worker], &m->codes[policy],
                              NULL, &m->stop, &result, error);
}

static bool measure_one(void *context, size_t policy, size_t worker, js_error *error) {
    const measurer *m = context;
    const js_instance *instance = js_replication_instance(&m->replication);
    js_placement *schedule = js_allocate(instance->operation_count, sizeof *schedule, error);
    js_run_result result;
    bool ok = schedule && js_replication_run(&m->replication, m->simulations.items[worker],
                                             &m->codes[policy], schedule, &m->stop, &result, error);
    if (ok && result.status == JS_RUN_COMPLETE) {
        add_run(m, &m->outcomes[policy],
                &(finished_run){instance, schedule, result.tally.makespan});
    }
    for (size_t k = 0; ok && result.status != JS_RUN_COMPLETE && k < JS_FIGURE_COUNT; k++) {
        m->outcomes[policy].mean.values[k] = INFINITY;
    }
    free(schedule);
    return ok;
}

static bool measure_source(measurer *m, const js_evaluator *evaluator, const js_source *source,
                           size_t replications, js_error *error) {
    js_evaluator_settings settings = js_evaluator_settings_of(evaluator);
    size_t runs = js_source_varies(source) ? replications : 1;
    m->weight = 1 / (double)(runs * js_evaluator_workload(evaluator)->count);
    bool ok = true;
    for (size_t run = 0; ok && run < runs; run++) {
        m->replication = (js_replication){source, settings.seed, run, .jobs = NULL};
        ok = js_replication_open(&m->replication, error) &&
             (!js_replication_instance(&m->replication)->endless ||
              js_parallel_for(settings.threads, m->count, lengthen, m, error)) &&
             js_parallel_for(settings.threads, m->count, measure_one, m, error);
        js_replication_close(&m->replication);
        m->sample += !source->instance || run + 1 == runs;
    }
    return ok;
}

bool js_measure_outcomes(js_outcome *outcomes, const js_policy *policies, size_t count,
                         const js_evaluator *evaluator, size_t replications, js_error *error) {
    const js_workload *workload = js_evaluator_workload(evaluator);
    js_evaluator_settings settings = js_evaluator_settings_of(evaluator);
    size_t samples = 0;
    for (size_t i = 0; i < workload->count; i++) {
        samples += workload->sources[i].instance ? 1 : replications;
    }
    measurer m = {outcomes, count, .codes = js_allocate(count, sizeof *m.codes, error),
                  .stop = settings.stop};
    js_code_cache *cache =
        js_code_cache_create(settings.engine, 1, js_workload_code_flexibility(workload), error);
    bool ok = m.codes && cache && js_code_cache_load(cache, policies, count, 0, m.codes, error) &&
              js_simulations_create(&m.simulations, settings.threads, error);
    for (size_t i = 0; ok && i < count; i++) {
        outcomes[i] = (js_outcome){
            .changes = js_allocate(samples * JS_BLOCKS, sizeof(js_outcome_values), error),
            .sample_count = samples};
        ok = outcomes[i].changes != NULL;
    }
    for (size_t i = 0; ok && i < workload->count; i++) {
        ok = measure_source(&m, evaluator, &workload->sources[i], replications, error);
    }
    js_simulations_destroy(&m.simulations);
    js_code_cache_destroy(cache);
    free(m.codes);
    return ok;
}

/* Of the difference, from one sample's blocks. */
static double jackknife_variance(const js_outcome_values *ours, const js_outcome_values *theirs,
                                 size_t figure) {
    double total = 0;
    double squares = 0;
    for (size_t block = 0; block < JS_BLOCKS; block++) {
        double change = ours[block].values[figure] - theirs[block].values[figure];
        total += change;
        squares += change * change;
    }
    double n = (double)JS_BLOCKS;
    return (n - 1) / n * fmax(squares - total * total / n, 0);
}

js_gain js_gain_of(const js_outcome *ours, const js_outcome *theirs, size_t figure) {
    js_gain gain = {ours->mean.values[figure], theirs->mean.values[figure], NAN};
    if (isinf(gain.value) || isinf(gain.rival_value) || ours->sample_count == 0 ||
        ours->jobs < 2 * (double)JS_BLOCKS) {
        return gain;
    }
    double variance = 0;
    double squares = 0;
    for (size_t first = 0; first < ours->sample_count * JS_BLOCKS; first += JS_BLOCKS) {
        double part = jackknife_variance(ours->changes + first, theirs->changes + first, figure);
        variance += part;
        squares += part * part;
    }
    /* Satterthwaite's degrees of freedom, since a few busy scenarios may have most of the variance.
     */
    double samples = squares > 0 ? variance * variance / squares : 1;
    gain.margin =
        js_student_critical((size_t)round(samples * ((double)JS_BLOCKS - 1))) * sqrt(variance);
    return gain;
}
