/* Benchmarks of the product's own path, each time from a new evaluator with nothing cached. */
#include "base/memory.h"
#include "base/usage.h"
#include "bench/bench.h"
#include "jit/jit.h"
#include "train/config.h"
#include "train/train.h"

#include <stdio.h>

static void note_unstable(const js_bench *bench, const js_score *scores) {
    for (size_t i = 0; i < bench->front->count; i++) {
        if (!js_score_is_stable(&scores[i])) {
            js_figures_note(bench->figures, "an unstable run ends early, and so does its policy's "
                                            "evaluation; some were unstable here");
        }
    }
}

static bool time_evaluation(const js_bench *bench, js_evaluator_settings settings,
                            js_evaluation evaluation, js_evaluation_time *result, js_error *error) {
    evaluation.policies = bench->front->policies;
    evaluation.count = bench->front->count;
    evaluation.scores = js_array(evaluation.count, sizeof(js_score));
    if (!evaluation.scores) {
        return js_out_of_memory(error);
    }
    double clock = js_seconds();
    double processor = js_cpu_seconds();
    js_evaluator *evaluator = js_evaluator_create(bench->workload, settings, error);
    if (evaluator) {
        js_evaluator_set_clock(evaluator, js_cpu_seconds);
    }
    bool ok = evaluator && js_evaluate(evaluator, &evaluation, error);
    if (ok) {
        result->seconds = js_cpu_seconds() - processor;
        result->clock_seconds = js_seconds() - clock;
        result->totals = js_evaluator_totals_of(evaluator);
        note_unstable(bench, evaluation.scores);
    }
    js_evaluator_destroy(evaluator);
    free(evaluation.scores);
    return ok;
}

bool js_time_evaluation(const js_bench *bench, js_engine engine, size_t threads,
                        size_t replications, js_evaluation_time *result, js_error *error) {
    return time_evaluation(bench, (js_evaluator_settings){engine, threads, .seed = bench->seed},
                           (js_evaluation){.replications = replications}, result, error);
}

/* The same with the rollouts and the instances that the user has asked for. */
static bool time_as_asked(const js_bench *bench, js_engine engine, size_t threads,
                          size_t replications, js_evaluation_time *result, js_error *error) {
    return time_evaluation(
        bench, (js_evaluator_settings){engine, threads, bench->seed, .rollouts = bench->rollouts},
        (js_evaluation){.first_replication = bench->first_replication,
                        .replications = replications},
        result, error);
}

static size_t replications_or(const js_bench *bench, size_t usual) {
    if (!js_workload_varies(bench->workload)) {
        return 1;
    }
    return bench->replications > 0 ? bench->replications : usual;
}

static bool compare_engines(const js_bench *bench, size_t replications, js_error *error) {
    static const char table[] = "whole evaluation on one thread, compiling included";
    enum { JIT, INTERP, ENGINES };
    static const js_engine engines[ENGINES] = {[JIT] = JS_ENGINE_JIT, [INTERP] = JS_ENGINE_INTERP};
    js_evaluation_time times[ENGINES];
    for (size_t engine = 0; engine < ENGINES; engine++) {
        if (!time_as_asked(bench, engines[engine], 1, replications, &times[engine], error)) {
            return false;
        }
    }
    for (size_t engine = 0; engine < ENGINES; engine++) {
        const js_evaluation_time *time = &times[engine];
        char row[64];
        snprintf(row, sizeof row, "%s, %zu replication%s", js_engine_name(engines[engine]),
                 replications, replications == 1 ? "" : "s");
        js_figures_add(bench->figures, table, row, "evaluations a second",
                       (double)bench->front->count / time->seconds);
        js_figures_add(bench->figures, table, row, "ns an operation",
                       1e9 * time->seconds / (double)js_max_size(time->totals.operations, 1));
        js_figures_add(bench->figures, table, row, "% compiling",
                       100 * time->totals.compile_seconds / time->seconds);
        js_figures_add(bench->figures, table, row, "interpreter/this",
                       times[INTERP].seconds / time->seconds);
    }
    return true;
}

bool js_bench_evaluation(const js_bench *bench, js_error *error) {
    size_t few = replications_or(bench, 1);
    size_t many = replications_or(bench, 10);
    bool ok = true;
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = compare_engines(bench, few, error) &&
             (many == few || compare_engines(bench, many, error));
    }
    return ok;
}

bool js_bench_threads(const js_bench *bench, js_error *error) {
    size_t replications = replications_or(bench, 4);
    if (bench->front->count * bench->workload->count * replications == 1 &&
        bench->rollouts.futures == 0) {
        js_figures_note(bench->figures, "'threads' is left out: one policy on one instance is one "
                                        "simulation, which threads cannot share");
        return true;
    }
    char table[64];
    snprintf(table, sizeof table, "threads, on %zu replication%s", replications,
             replications == 1 ? "" : "s");
    for (size_t repeat = 0; repeat < bench->repeats; repeat++) {
        js_evaluation_time alone = {0};
        for (size_t doubled = 1; doubled < 2 * bench->threads; doubled *= 2) {
            size_t threads = js_min_size(doubled, bench->threads);
            js_evaluation_time time;
            if (!time_as_asked(bench, JS_ENGINE_JIT, threads, replications, &time, error)) {
                return false;
            }
            alone = threads == 1 ? time : alone;
            char row[32];
            snprintf(row, sizeof row, "%zu", threads);
            js_figures_add(bench->figures, table, row, "evaluations a second",
                           (double)bench->front->count / time.clock_seconds);
            js_figures_add(bench->figures, table, row, "one/this",
                           alone.clock_seconds / time.clock_seconds);
            js_figures_add(bench->figures, table, row, "processor time, this/one",
                           time.seconds / alone.seconds);
        }
    }
    return true;
}

static bool time_training(const js_bench *bench, const js_train_settings *settings,
                          js_error *error) {
    static const char table[] = "the paper's training run";
    js_evaluator *evaluator = js_evaluator_create(bench->workload,
                                                  (js_evaluator_settings){.engine = JS_ENGINE_JIT,
                                                                          .threads = bench->threads,
                                                                          .seed = settings->seed},
                                                  error);
    js_training training = {0};
    double started = js_cpu_seconds();
    bool ok = evaluator &&
              js_train(&training, &(js_train_request){.settings = settings, .evaluator = evaluator},
                       error);
    if (ok) {
        const js_generation_report *last = &training.history[training.generations - 1];
        js_figures_add(bench->figures, table, "jit", "seconds", last->seconds);
        js_figures_add(bench->figures, table, "jit", "evaluations a second",
                       (double)last->evaluations / last->seconds);
        js_figures_add(bench->figures, table, "jit", "% compiling",
                       100 * js_evaluator_totals_of(evaluator).compile_seconds / last->seconds);
        js_figures_add(bench->figures, table, "jit", "peak MB", js_peak_megabytes());
        js_figures_add(bench->figures, table, "jit", "processor seconds",
                       js_cpu_seconds() - started);
    }
    js_training_destroy(&training);
    js_evaluator_destroy(evaluator);
    return ok;
}

/* How long a run takes depends on the rules that it finds, so each repeat has another seed. */
bool js_bench_training(const js_bench *bench, js_error *error) {
    js_config config = js_config_defaults();
    bool ok = js_config_finish(&config, error);
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        config.train.seed = bench->seed + repeat;
        ok = time_training(bench, &config.train, error);
    }
    js_config_destroy(&config);
    return ok;
}
