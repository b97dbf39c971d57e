#include "evo/auto/runs.h"

#include "base/memory.h"

static size_t greatest_divisor(size_t a, size_t b) {
    return b == 0 ? a : greatest_divisor(b, a % b);
}

/* Steps of about the golden section spread evenly, and follow no factor of a list of scenarios. */
size_t js_run_source(const js_runs *runs, size_t number) {
    size_t step = (runs->sources * 5 + 4) / 8;
    while (greatest_divisor(step, runs->sources) != 1) {
        step++;
    }
    return runs->first_source + (runs->turn + number) % runs->sources * step % runs->sources;
}

double js_operations_in_a_run(const js_workload *workload, const js_runs *runs) {
    js_workload part = {workload->sources + runs->first_source, .count = runs->sources};
    return js_workload_operations(&part) / (double)runs->sources;
}

/* Adds up in the sources' order, as the evaluator does. */
static js_score mean_of(const js_score *by_source, const bool *wanted, size_t sources,
                        size_t count) {
    js_score mean = {0};
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        for (size_t i = 0; i < sources; i++) {
            mean.values[k] += wanted[i] ? by_source[i].values[k] : 0;
        }
        mean.values[k] /= (double)count;
    }
    return mean;
}

bool js_score_runs(js_evaluator *evaluator, js_evaluation evaluation, const js_runs *runs,
                   js_error *error) {
    size_t sources = js_evaluator_workload(evaluator)->count;
    js_score *by_run = evaluation.source_scores;
    js_score *by_source = js_array(evaluation.count * sources, sizeof *by_source);
    bool *wanted = js_array(evaluation.count * sources, sizeof *wanted);
    bool ok = (by_source && wanted) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < evaluation.count * runs->count; i++) {
        wanted[i / runs->count * sources + js_run_source(runs, i % runs->count)] = true;
    }
    evaluation.first_replication = runs->first_replication;
    evaluation.replications = runs->replications;
    evaluation.source_scores = by_source;
    evaluation.wanted = wanted;
    ok = ok && (evaluation.count == 0 || js_evaluate(evaluator, &evaluation, error));
    for (size_t i = 0; ok && i < evaluation.count; i++) {
        evaluation.scores[i] = mean_of(by_source + i * sources, wanted, sources, runs->count);
        for (size_t run = 0; by_run && run < runs->count; run++) {
            by_run[i * runs->count + run] = by_source[i * sources + js_run_source(runs, run)];
        }
    }
    free(by_source);
    free(wanted);
    return ok;
}
