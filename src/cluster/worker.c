#include "cluster/worker.h"

#include "base/memory.h"

struct js_worker {
    const js_workload *workload;
    js_code_cache *code;
    js_simulations simulations;
    js_replication replications[JS_BATCH_REPLICATIONS];
};

js_worker *js_worker_create(const js_workload *workload, js_evaluator_settings settings,
                            js_error *error) {
    js_worker *worker = js_allocate(1, sizeof *worker, error);
    if (!worker) {
        return NULL;
    }
    worker->workload = workload;
    worker->code = js_code_cache_create(settings.engine, settings.threads,
                                        js_workload_code_flexibility(workload), error);
    if (!worker->code || !js_simulations_create(&worker->simulations, settings.threads, error)) {
        js_worker_destroy(worker);
        return NULL;
    }
    return worker;
}

void js_worker_destroy(js_worker *worker) {
    if (!worker) {
        return;
    }
    for (size_t i = 0; i < JS_BATCH_REPLICATIONS; i++) {
        js_replication_close(&worker->replications[i]);
    }
    js_simulations_destroy(&worker->simulations);
    js_code_cache_destroy(worker->code);
    free(worker);
}

static void renew_replications(js_worker *worker, const js_work_unit *unit) {
    for (size_t i = 0; i < JS_BATCH_REPLICATIONS; i++) {
        js_replication wanted = {0};
        if (i < unit->replication_count) {
            wanted = (js_replication){&worker->workload->sources[unit->replications[i].source],
                                      unit->seed, unit->replications[i].number, .jobs = NULL};
        }
        js_replication_replace(&worker->replications[i], wanted);
    }
}

static bool load_code(js_worker *worker, const js_work_unit *unit, js_policy_code *codes,
                      js_error *error) {
    double operations = 0;
    size_t used = 0;
    for (const js_task *task = unit->tasks; task < unit->tasks + unit->task_count; task++) {
        operations += js_source_operations(worker->replications[task->replication].source);
        used = js_max_size(used, task->policy + 1);
    }
    js_code_cache_set_stop(worker->code, unit->stop);
    js_code_cache_keep_recent(worker->code, unit->evaluation);
    return (used == unit->policy_count ||
            js_code_cache_load(worker->code, unit->policies, unit->policy_count, 0, codes,
                               error)) &&
           js_code_cache_load(worker->code, unit->policies, used, operations / (double)used, codes,
                              error);
}

bool js_worker_run(js_worker *worker, js_work_unit *unit, js_evaluator_totals *cost,
                   js_error *error) {
    renew_replications(worker, unit);
    js_policy_code *codes = js_array(unit->policy_count, sizeof *codes);
    atomic_bool *dropped = js_array(unit->policy_count, sizeof *dropped);
    js_batch batch = {.codes = codes,
                      .dropped = unit->drops_unstable ? dropped : NULL,
                      .replications = worker->replications,
                      .replication_count = unit->replication_count,
                      .tasks = unit->tasks,
                      .task_count = unit->task_count,
                      .stop = unit->stop};
    js_code_counts before = js_code_cache_counts(worker->code);
    bool ok = ((codes && dropped) || js_out_of_memory(error)) &&
              load_code(worker, unit, codes, error) &&
              js_batch_simulate(&batch, worker->code, worker->simulations, error);
    js_code_counts after = js_code_cache_counts(worker->code);
    *cost = (js_evaluator_totals){
        .code = {.rules_compiled = after.rules_compiled - before.rules_compiled,
                 .rules_optimised = after.rules_optimised - before.rules_optimised}};
    free(codes);
    free((void *)dropped);
    return ok;
}
