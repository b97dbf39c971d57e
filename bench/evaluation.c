/* Benchmarks of the product's own path, each time from a new evaluator with nothing cached. */
#include "base/memory.h"
#include "base/usage.h"
#include "bench/bench.h"
#include "jit/jit.h"
#include "train/config.h"
#include "train/train.h"

#include <stdio.h>

bool js_time_evaluation(const js_bench *bench, js_engine engine, size_t threads,
                        size_t replications, js_evaluation_time *result, js_error *error) {
    js_evaluation evaluation = {.policies = bench->front->policies,
                                .count = bench->front->count,
                                .replications = replications,
                                .scores = js_array(bench->front->count, sizeof(js_score))};
    double started = js_seconds();
    js_evaluator *evaluator = js_evaluator_create(
        bench->workload,
        (js_evaluator_settings){.engine = engine, .threads = threads, .seed = bench->seed}, error);
    bool ok = evaluator && (evaluation.scores || js_out_of_memory(error)) &&
              js_evaluate(evaluator, &evaluation, error);
    if (ok) {
        *result = (js_evaluation_time){js_seconds() - started, js_evaluator_totals_of(evaluator)};
    }
    js_evaluator_destroy(evaluator);
    free(evaluation.scores);
    return ok;
}

static bool compare_engines(const js_bench *bench, size_t replications, js_error *error) {
    static const char table[] = "whole evaluation on one thread, compiling included";
    enum { JIT, INTERP, ENGINES };
    static const js_engine engines[ENGINES] = {[JIT] = JS_ENGINE_JIT, [INTERP] = JS_ENGINE_INTERP};
    js_evaluation_time times[ENGINES];
    for (size_t engine = 0; engine < ENGINES; engine++) {
        if (!js_time_evaluation(bench, engines[engine], 1, replications, &times[engine], error)) {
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
    bool ok = true;
    for (size_t repeat = 0; ok && repeat < bench->repeats; repeat++) {
        ok = compare_engines(bench, 1, error) && compare_engines(bench, 10, error);
    }
    return ok;
}

bool js_bench_threads(const js_bench *bench, js_error *error) {
    enum { REPLICATIONS = 4 };
    static const char table[] = "threads, on 4 replications";
    for (size_t repeat = 0; repeat < bench->repeats; repeat++) {
        double alone = 0;
        for (size_t doubled = 1; doubled < 2 * bench->threads; doubled *= 2) {
            size_t threads = js_min_size(doubled, bench->threads);
            js_evaluation_time time;
            if (!js_time_evaluation(bench, JS_ENGINE_JIT, threads, REPLICATIONS, &time, error)) {
                return false;
            }
            alone = threads == 1 ? time.seconds : alone;
            char row[32];
            snprintf(row, sizeof row, "%zu", threads);
            js_figures_add(bench->figures, table, row, "evaluations a second",
                           (double)bench->front->count / time.seconds);
            js_figures_add(bench->figures, table, row, "one/this", alone / time.seconds);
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
