#include "train/first_front.h"

#include "base/memory.h"
#include "eval/evaluator.h"
#include "front/front.h"

bool js_first_front_note(void *context, const js_batch *batch, js_error *error) {
    js_first_front *first = context;
    js_policy *policies = js_array(batch->policy_count, sizeof *policies);
    js_score *scores = js_array(batch->policy_count, sizeof *scores);
    size_t count = 0;
    for (size_t i = 0; policies && scores && i < batch->task_count; i++) {
        const js_task *task = &batch->tasks[i];
        const js_replication *replication = &batch->replications[task->replication];
        if (task->done && !first->source) {
            first->source = replication->source;
            first->replication = replication->number;
        }
        if (task->done && replication->source == first->source &&
            replication->number == first->replication) {
            policies[count] = batch->policies[task->policy];
            scores[count++] = task->score;
        }
    }
    first->evaluations += count;
    bool ok = policies && scores
                  ? js_front_merge(&first->front, policies, scores, count, SIZE_MAX, error)
                  : js_out_of_memory(error);
    free(policies);
    free(scores);
    return ok;
}

bool js_first_front_fill(js_first_front *first, const js_train_settings *settings,
                         const js_workload *workload, js_evaluator_settings running,
                         js_error *error) {
    if (first->front.count > 0) {
        return true;
    }
    js_workload one = *workload;
    one.count = 1;
    js_policy_set classic = {0};
    js_score score;
    bool ok = js_policy_set_add_named(&classic, "WSPT",
                                      js_workload_flexibility(workload) > 1 ? "EFT" : "WQT",
                                      js_usual_routing(settings), error);
    js_evaluation evaluation = {.policies = classic.policies,
                                .count = 1,
                                .first_replication = JS_FIRST_TRAINING_REPLICATION,
                                .replications = 1,
                                .scores = &score};
    js_evaluator_settings plain = {.engine = running.engine, .threads = 1, .seed = running.seed};
    ok = ok && js_evaluate_once(&one, plain, &evaluation, error) &&
         js_front_merge(&first->front, classic.policies, &score, 1, SIZE_MAX, error);
    first->evaluations++;
    js_policy_set_destroy(&classic);
    return ok;
}
