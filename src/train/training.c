#include "train/training.h"

#include "base/memory.h"
#include "front/serialise.h"

bool js_training_finish(js_training *training, const js_workload *workload, js_error *error) {
    training->front.trained_on = js_workload_describe(workload);
    return training->front.trained_on || js_out_of_memory(error);
}

static void serialise_report(js_serialiser *io, js_generation_report *report) {
    js_serialise_size(io, &report->evaluations, SIZE_MAX);
    js_serialise_score(io, &report->best);
    js_serialise_size(io, &report->front_size, SIZE_MAX);
    js_serialise_size(io, &report->unstable, SIZE_MAX);
    js_serialise_doubles(io, report->mean_nodes, JS_RULE_KIND_COUNT);
    js_serialise_growing(io, report->terminal_use, JS_TERMINAL_COUNT);
    js_serialise_doubles(io, &report->seconds, 1);
    js_serialise_doubles(io, &report->cpu_seconds, 1);
    js_serialiser_require(io, report->seconds >= 0 && report->cpu_seconds >= 0);
}

void js_training_serialise(js_serialiser *io, js_training *training) {

    size_t generations = training->generations;
    js_serialise_count(io, &generations, SIZE_MAX);
    js_serialiser_require(io, generations > 0);
    for (size_t i = 0; !io->failed && i < generations; i++) {
        if (js_serialiser_reads(io)) {
            if (!js_serialiser_allocated(
                    io, JS_RESERVE(training->history, training->history_capacity, i + 1))) {
                return;
            }
            training->history[training->generations++] =
                (js_generation_report){.generation = i + 1};
        }
        serialise_report(io, &training->history[i]);
    }
    js_serialise_size(io, &training->front_replication, SIZE_MAX);
    js_serialise_policy_set(io, &training->front);
}

bool js_training_check_front(const js_training *training, js_error *error) {
    return training->front.count > 0 ||
           JS_FAIL_INPUT(error, "every policy was unstable, so there is no front; lower the "
                                "utilisation, or raise 'population', 'max_jobs_in_shop' or "
                                "'max_arrivals'");
}

void js_training_destroy(js_training *training) {
    js_policy_set_destroy(&training->front);
    free(training->history);
    *training = (js_training){0};
}
