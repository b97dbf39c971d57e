#include "cluster/work_unit.h"

#include "base/memory.h"
#include "front/serialise.h"

#include <string.h>

/* Returns the array: a new one when reading. */
static void *serialise_list(js_serialiser *io, void *items, size_t *count, size_t most,
                            size_t item_size) {
    js_serialise_count(io, count, most);
    items = js_serialiser_reads(io) ? js_array(*count, item_size) : items;
    if (!items) {
        js_serialiser_allocated(io, false);
        *count = 0;
    }
    return items;
}

/* As the time that is left, since the ranks' clocks differ. */
static void serialise_deadline(js_serialiser *io, js_stop *stop) {
    double left = stop->deadline > 0 ? stop->deadline - js_stop_now(stop) : INFINITY;
    js_serialise_doubles(io, &left, 1);
    if (js_serialiser_reads(io) && left < INFINITY) {
        stop->deadline = js_stop_now(stop) + fmax(left, 0);
    }
}

void js_work_unit_serialise(js_serialiser *io, js_work_unit *unit, size_t sources) {
    js_work_unit *u = unit;
    js_serialise_bits(io, &u->seed);
    js_serialise_size(io, &u->evaluation, SIZE_MAX);
    serialise_deadline(io, &u->stop);
    js_serialise_flag(io, &u->drops_unstable);
    u->replications = serialise_list(io, u->replications, &u->replication_count,
                                     JS_BATCH_REPLICATIONS, sizeof *u->replications);
    for (size_t i = 0; i < u->replication_count; i++) {
        js_serialise_size(io, &u->replications[i].source, sources - 1);
        js_serialise_size(io, &u->replications[i].number, SIZE_MAX);
    }
    u->owns_rules = u->owns_rules || js_serialiser_reads(io);
    u->policies = serialise_list(io, u->policies, &u->policy_count, SIZE_MAX, sizeof *u->policies);
    for (size_t i = 0; i < u->policy_count; i++) {
        js_serialise_policy(io, &u->policies[i]);
    }
    js_serialiser_require(io, u->replication_count > 0 && u->policy_count > 0);
    u->tasks = serialise_list(io, u->tasks, &u->task_count, SIZE_MAX, sizeof *u->tasks);
    for (size_t i = 0; i < u->task_count; i++) {
        js_serialise_size(io, &u->tasks[i].replication, u->replication_count - 1);
        js_serialise_size(io, &u->tasks[i].policy, u->policy_count - 1);
        js_serialise_flag(io, &u->tasks[i].shared);
    }
}

void js_work_unit_destroy(js_work_unit *unit) {
    for (size_t i = 0; unit->owns_rules && i < unit->policy_count; i++) {
        js_policy_destroy(&unit->policies[i]);
    }
    free(unit->replications);
    free(unit->policies);
    free(unit->tasks);
    *unit = (js_work_unit){0};
}

static void serialise_results(js_serialiser *io, js_work_unit *unit, js_evaluator_totals *cost) {
    js_totals_serialise(io, cost);
    for (size_t i = 0; i < unit->task_count; i++) {
        js_task *task = &unit->tasks[i];
        js_serialise_flag(io, &task->done);
        if (task->done) {
            js_serialise_size(io, &task->operations, SIZE_MAX);
            js_serialise_score(io, &task->score);
        }
    }
}

/* An answer's first byte is this, or else the kind of an error. */
enum { SUCCESS = 'S' };

void js_answer_write(js_text *answer, js_work_unit *unit, js_evaluator_totals cost) {
    js_text_printf(answer, "%c", SUCCESS);
    js_serialiser io = js_serialiser_writing(answer);
    serialise_results(&io, unit, &cost);
}

void js_answer_write_failure(js_text *answer, const js_error *cause) {
    js_text_printf(answer, "%c%s", (char)cause->kind, cause->message);
}

bool js_answer_read(const js_text *answer, js_work_unit *unit, js_evaluator_totals *cost,
                    js_error *error) {
    if (answer->length == 0) {
        return js_out_of_memory(error); /* it could not even say so */
    }
    if (answer->data[0] != SUCCESS) {
        return JS_FAIL(error, (js_error_kind)answer->data[0], "%s", answer->data + 1);
    }
    js_serialiser io = js_serialiser_reading(answer->data + 1, answer->length - 1);
    serialise_results(&io, unit, cost);
    return js_serialiser_finish(&io, "its answer", error);
}
