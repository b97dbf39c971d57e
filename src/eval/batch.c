#include "eval/batch.h"

#include "base/memory.h"
#include "base/parallel.h"

bool js_simulators_create(js_simulators *simulators, size_t threads, js_error *error) {
    *simulators = (js_simulators){(js_simulator **)js_array(threads, sizeof(js_simulator *)), 0};
    bool ok = simulators->items || js_out_of_memory(error);
    for (; ok && simulators->count < threads; simulators->count++) {
        simulators->items[simulators->count] = js_simulator_create(error);
        ok = simulators->items[simulators->count] != NULL;
    }
    return ok;
}

void js_simulators_destroy(js_simulators *simulators) {
    for (size_t i = 0; i < simulators->count; i++) {
        js_simulator_destroy(simulators->items[i]);
    }
    free((void *)simulators->items);
    *simulators = (js_simulators){0};
}

typedef struct {
    const js_round *round;
    js_simulators simulators;
    const atomic_bool *stop;
    atomic_size_t tasks_left[JS_ROUND_TRIALS];
} job;

/* A trial with one task is opened by that task, while its jobs are still in the cache. */
static bool open_trial(void *context, size_t item, size_t worker, js_error *error) {
    (void)worker;
    job *j = context;
    return j->tasks_left[item] <= 1 || js_trial_open(&j->round->trials[item], error);
}

static bool simulate_task(const js_round *round, js_task *task, js_simulator *simulator,
                          js_error *error) {
    js_run_result result;
    js_trial *trial = &round->trials[task->trial];
    if (!js_trial_open(trial, error) ||
        !js_trial_run(trial, simulator, &round->codes[task->policy], NULL, &result, error)) {
        return false;
    }
    task->score =
        result.status == JS_RUN_COMPLETE ? js_score_of(&result.tally) : js_score_unstable();
    task->done = true;
    task->operations = result.operations;
    if (round->dropped && !js_score_is_stable(&task->score)) {
        atomic_store(&round->dropped[task->policy], true);
    }
    return true;
}

static bool run_task(void *context, size_t item, size_t worker, js_error *error) {
    job *j = context;
    const js_round *round = j->round;
    js_task *task = &round->tasks[item];
    bool wanted = task->shared || !round->dropped || !atomic_load(&round->dropped[task->policy]);
    bool ok = js_check_not_stopped(j->stop, error) &&
              (!wanted || simulate_task(round, task, j->simulators.items[worker], error));
    /* A trial can grow tenfold while it runs, so that memory goes as soon as it is done. */
    if (atomic_fetch_sub(&j->tasks_left[task->trial], 1) == 1 && round->after_trial) {
        round->after_trial(&round->trials[task->trial]);
    }
    return ok;
}

bool js_round_simulate(const js_round *round, js_simulators simulators, const atomic_bool *stop,
                       js_error *error) {
    job j = {.round = round, .simulators = simulators, .stop = stop};
    for (size_t i = 0; i < round->task_count; i++) {
        j.tasks_left[round->tasks[i].trial]++;
    }
    bool ok = js_parallel_for(simulators.count, round->trial_count, open_trial, &j, error) &&
              js_parallel_for(simulators.count, round->task_count, run_task, &j, error);
    for (size_t i = 0; round->after_trial && i < round->trial_count; i++) {
        round->after_trial(&round->trials[i]);
    }
    return ok;
}
