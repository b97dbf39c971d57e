#include "cluster/work_unit.h"

#include "base/memory.h"
#include "front/serialise.h"

#include <string.h>

/* Returns the array: a new one when reading. */
static void *transfer_list(js_wire *wire, void *items, size_t *count, size_t most,
                           size_t item_size) {
    js_wire_count(wire, count, most);
    items = js_wire_reads(wire) ? js_array(*count, item_size) : items;
    if (!items) {
        js_wire_obtained(wire, false);
        *count = 0;
    }
    return items;
}

void js_errand_transfer(js_wire *wire, js_errand *errand, size_t sources) {
    js_errand *e = errand;
    js_wire_bits(wire, &e->seed);
    js_wire_size(wire, &e->evaluation, SIZE_MAX);
    js_wire_flag(wire, &e->drops_unstable);
    e->trials = transfer_list(wire, e->trials, &e->trial_count, JS_ROUND_TRIALS, sizeof *e->trials);
    for (size_t i = 0; i < e->trial_count; i++) {
        js_wire_size(wire, &e->trials[i].source, sources - 1);
        js_wire_size(wire, &e->trials[i].replication, SIZE_MAX);
    }
    e->owns_rules = e->owns_rules || js_wire_reads(wire);
    e->policies = transfer_list(wire, e->policies, &e->policy_count, SIZE_MAX, sizeof *e->policies);
    for (size_t i = 0; i < e->policy_count; i++) {
        js_transfer_policy(wire, &e->policies[i]);
    }
    js_wire_require(wire, e->trial_count > 0 && e->policy_count > 0);
    e->tasks = transfer_list(wire, e->tasks, &e->task_count, SIZE_MAX, sizeof *e->tasks);
    for (size_t i = 0; i < e->task_count; i++) {
        js_wire_size(wire, &e->tasks[i].trial, e->trial_count - 1);
        js_wire_size(wire, &e->tasks[i].policy, e->policy_count - 1);
        js_wire_flag(wire, &e->tasks[i].shared);
    }
}

void js_errand_destroy(js_errand *errand) {
    for (size_t i = 0; errand->owns_rules && i < errand->policy_count; i++) {
        js_policy_destroy(&errand->policies[i]);
    }
    free(errand->trials);
    free(errand->policies);
    free(errand->tasks);
    *errand = (js_errand){0};
}

static void transfer_results(js_wire *wire, js_errand *errand, js_evaluator_totals *cost) {
    js_totals_transfer(wire, cost);
    for (size_t i = 0; i < errand->task_count; i++) {
        js_task *task = &errand->tasks[i];
        js_wire_flag(wire, &task->done);
        if (task->done) {
            js_wire_size(wire, &task->operations, SIZE_MAX);
            js_transfer_score(wire, &task->score);
        }
    }
}

/* An answer's first byte is this, or else the kind of an error. */
enum { SUCCESS = 'S' };

void js_answer_write(js_text *answer, js_errand *errand, js_evaluator_totals cost) {
    js_text_printf(answer, "%c", SUCCESS);
    js_wire wire = js_wire_writing(answer);
    transfer_results(&wire, errand, &cost);
}

void js_answer_write_failure(js_text *answer, const js_error *cause) {
    js_text_printf(answer, "%c%s", (char)cause->kind, cause->message);
}

bool js_answer_read(const js_text *answer, js_errand *errand, js_evaluator_totals *cost,
                    js_error *error) {
    if (answer->length == 0) {
        return js_out_of_memory(error); /* it could not even say so */
    }
    if (answer->data[0] != SUCCESS) {
        return JS_FAIL(error, (js_error_kind)answer->data[0], "%s", answer->data + 1);
    }
    js_wire wire = js_wire_reading(answer->data + 1, answer->length - 1);
    transfer_results(&wire, errand, cost);
    return js_wire_finish(&wire, "its answer", error);
}
