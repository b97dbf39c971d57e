#include "eval/batch.h"

#include "base/memory.h"
#include "base/parallel.h"

bool js_simulations_create(js_simulations *simulations, size_t threads, js_error *error) {
    *simulations =
        (js_simulations){(js_simulation **)js_array(threads, sizeof(js_simulation *)), 0};
    bool ok = simulations->items || js_out_of_memory(error);
    for (; ok && simulations->count < threads; simulations->count++) {
        simulations->items[simulations->count] = js_simulation_create(error);
        ok = simulations->items[simulations->count] != NULL;
    }
    return ok;
}

void js_simulations_destroy(js_simulations *simulations) {
    for (size_t i = 0; i < simulations->count; i++) {
        js_simulation_destroy(simulations->items[i]);
    }
    free((void *)simulations->items);
    *simulations = (js_simulations){0};
}

typedef struct {
    const js_batch *batch;
    js_simulations simulations;
    js_evaluator_settings task_settings;
    atomic_size_t tasks_left[JS_BATCH_REPLICATIONS];
} job;

/* A replication with one task is opened by that task, while its jobs are still in the cache. */
static bool open_replication(void *context, size_t item, size_t worker, js_error *error) {
    (void)worker;
    job *j = context;
    return j->tasks_left[item] <= 1 || (js_check_not_stopped(&j->batch->stop, error) &&
                                        js_replication_open(&j->batch->replications[item], error));
}

static bool simulate_task(const job *j, js_task *task, js_simulation *simulation, js_error *error) {
    const js_batch *batch = j->batch;
    js_run_result result;
    js_replication *replication = &batch->replications[task->replication];
    if (!js_check_not_stopped(&batch->stop, error) || !js_replication_open(replication, error) ||
        !js_replication_run_with(replication, simulation, &batch->codes[task->policy], NULL,
                                 &j->task_settings, &result, error)) {
        return false;
    }
    task->score =
        result.status == JS_RUN_COMPLETE ? js_score_of(&result.tally) : js_score_unstable();
    task->done = true;
    task->operations = result.operations;
    task->rows = result.rows;
    if (batch->dropped && !js_score_is_stable(&task->score)) {
        atomic_store(&batch->dropped[task->policy], true);
    }
    return true;
}

static bool run_task(void *context, size_t item, size_t worker, js_error *error) {
    job *j = context;
    const js_batch *batch = j->batch;
    js_task *task = &batch->tasks[item];
    bool wanted = task->shared || !batch->dropped || !atomic_load(&batch->dropped[task->policy]);
    bool ok = !wanted || simulate_task(j, task, j->simulations.items[worker], error);
    /* A replication can grow tenfold while it runs, so that memory goes as soon as it is done. */
    if (atomic_fetch_sub(&j->tasks_left[task->replication], 1) == 1 && batch->after_replication) {
        batch->after_replication(&batch->replications[task->replication]);
    }
    return ok;
}

bool js_batch_simulate(const js_batch *batch, js_code_cache *cache, js_simulations simulations,
                       js_error *error) {
    /* Rollouts get the threads that the tasks leave idle. */
    size_t threads_each = js_max_size(simulations.count / js_max_size(batch->task_count, 1), 1);
    job j = {batch, simulations,
             .task_settings = {
                 .threads = threads_each, .stop = batch->stop, .rollouts = batch->rollouts}};
    for (size_t i = 0; i < batch->task_count; i++) {
        j.tasks_left[batch->tasks[i].replication]++;
    }
    bool ok =
        js_parallel_for(simulations.count, batch->replication_count, open_replication, &j, error) &&
        js_parallel_for(simulations.count, batch->task_count, run_task, &j, error);
    for (size_t i = 0; batch->after_replication && i < batch->replication_count; i++) {
        batch->after_replication(&batch->replications[i]);
    }
    for (size_t i = 0; i < batch->task_count; i++) {
        js_code_cache_note_run(cache, batch->tasks[i].operations, batch->tasks[i].rows);
    }
    return ok;
}
