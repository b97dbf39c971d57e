#include "train/training.h"

#include "base/memory.h"
#include "front/serialise.h"

bool js_training_finish(js_training *training, const js_workload *workload, js_error *error) {
    training->front.trained_on = js_workload_describe(workload);
    return training->front.trained_on || js_out_of_memory(error);
}

static void transfer_report(js_wire *wire, js_generation_report *report) {
    js_wire_size(wire, &report->evaluations, SIZE_MAX);
    js_transfer_score(wire, &report->best);
    js_wire_size(wire, &report->front_size, SIZE_MAX);
    js_wire_size(wire, &report->unstable, SIZE_MAX);
    js_wire_doubles(wire, report->mean_nodes, JS_RULE_KIND_COUNT);
    js_transfer_growing(wire, report->terminal_use, JS_TERMINAL_COUNT);
    js_wire_doubles(wire, &report->seconds, 1);
    js_wire_doubles(wire, &report->cpu_seconds, 1);
    js_wire_require(wire, report->seconds >= 0 && report->cpu_seconds >= 0);
}

void js_training_transfer(js_wire *wire, js_training *training) {
    js_training *t = training;
    size_t generations = t->generations;
    js_wire_count(wire, &generations, SIZE_MAX);
    js_wire_require(wire, generations > 0);
    for (size_t i = 0; !wire->failed && i < generations; i++) {
        if (js_wire_reads(wire)) {
            if (!js_wire_obtained(wire, JS_RESERVE(t->history, t->history_capacity, i + 1))) {
                return;
            }
            t->history[t->generations++] = (js_generation_report){.generation = i + 1};
        }
        transfer_report(wire, &t->history[i]);
    }
    js_wire_size(wire, &t->front_replication, SIZE_MAX);
    js_transfer_policy_set(wire, &t->front);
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
