#include "cluster/worker.h"

#include "base/memory.h"

struct js_hand {
    const js_workload *workload;
    const atomic_bool *stop;
    js_code_cache *code;
    js_simulators simulators;
    js_trial trials[JS_ROUND_TRIALS];
};

js_hand *js_hand_create(const js_workload *workload, js_evaluator_settings settings,
                        js_error *error) {
    js_hand *hand = js_array(1, sizeof *hand);
    if (!hand) {
        js_out_of_memory(error);
        return NULL;
    }
    hand->workload = workload;
    hand->stop = settings.stop;
    hand->code = js_code_cache_create(settings.engine, settings.threads,
                                      js_workload_code_flexibility(workload), error);
    if (!hand->code || !js_simulators_create(&hand->simulators, settings.threads, error)) {
        js_hand_destroy(hand);
        return NULL;
    }
    return hand;
}

void js_hand_destroy(js_hand *hand) {
    if (!hand) {
        return;
    }
    for (size_t i = 0; i < JS_ROUND_TRIALS; i++) {
        js_trial_close(&hand->trials[i]);
    }
    js_simulators_destroy(&hand->simulators);
    js_code_cache_destroy(hand->code);
    free(hand);
}

static void renew_trials(js_hand *hand, const js_errand *errand) {
    for (size_t i = 0; i < JS_ROUND_TRIALS; i++) {
        js_trial wanted = {0};
        if (i < errand->trial_count) {
            wanted = (js_trial){&hand->workload->sources[errand->trials[i].source], errand->seed,
                                errand->trials[i].replication, NULL};
        }
        js_trial_replace(&hand->trials[i], wanted);
    }
}

static double operations_for_each_policy(const js_hand *hand, const js_errand *errand) {
    double operations = 0;
    for (size_t i = 0; i < errand->task_count; i++) {
        operations += js_source_operations(hand->trials[errand->tasks[i].trial].source);
    }
    return operations / (double)errand->policy_count;
}

bool js_hand_run(js_hand *hand, js_errand *errand, js_evaluator_totals *cost, js_error *error) {
    renew_trials(hand, errand);
    js_policy_code *codes = js_array(errand->policy_count, sizeof *codes);
    atomic_bool *dropped = js_array(errand->policy_count, sizeof *dropped);
    js_round round = {.codes = codes,
                      .dropped = errand->drops_unstable ? dropped : NULL,
                      .trials = hand->trials,
                      .trial_count = errand->trial_count,
                      .tasks = errand->tasks,
                      .task_count = errand->task_count};
    js_code_counts before = js_code_cache_counts(hand->code);
    js_code_cache_keep_recent(hand->code, errand->evaluation);
    bool ok = ((codes && dropped) || js_out_of_memory(error)) &&
              js_code_cache_load(hand->code, errand->policies, errand->policy_count,
                                 operations_for_each_policy(hand, errand), codes, error) &&
              js_round_simulate(&round, hand->simulators, hand->stop, error);
    js_code_counts after = js_code_cache_counts(hand->code);
    *cost = (js_evaluator_totals){
        .code = {.rules_compiled = after.rules_compiled - before.rules_compiled,
                 .rules_optimised = after.rules_optimised - before.rules_optimised}};
    free(codes);
    free((void *)dropped);
    return ok;
}
