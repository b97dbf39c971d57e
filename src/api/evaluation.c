#include "jitshop/evaluator.h"

#include "api/handles.h"
#include "api/progress.h"
#include "base/memory.h"
#include "base/number.h"
#include "problem/workload/scenario_list.h"
#include "train/training.h"

static bool run(jitshop_evaluator *e, js_evaluation *request, js_error *error) {
    e->kept = e->kept ? e->kept : js_evaluator_create(e->workload, e->settings, error);
    if (e->kept && js_evaluate(e->kept, request, error)) {
        return true;
    }
    js_evaluator_destroy(e->kept);
    e->kept = NULL;
    return false;
}

static bool have_same_rollouts(const js_rollout_settings *a, const js_rollout_settings *b) {
    return a->futures == b->futures && a->seconds == b->seconds && a->objective == b->objective &&
           a->arrivals == b->arrivals && a->replanning.length == b->replanning.length &&
           a->replanning.is_in_seconds == b->replanning.is_in_seconds &&
           a->runs_a_plan == b->runs_a_plan;
}

/* Scores with rollouts are not kept. */
static bool run_with(jitshop_evaluator *e, const js_rollout_settings *rollouts,
                     js_evaluation *request, js_error *error) {
    js_evaluator_settings settings = e->settings;
    settings.rollouts = *rollouts;
    return js_simulates_ahead(rollouts) ? js_evaluate_once(e->workload, settings, request, error)
                                        : run(e, request, error);
}

/* An evaluator that is kept may outlast an export's code, so it takes only the formulas. */
static bool score_all(jitshop_evaluator *e, const jitshop_policy *const *policies,
                      js_evaluation request, jitshop_score *scores, js_error *error) {
    if (request.replications == 0 || request.replications > JS_FIRST_TRAINING_REPLICATION) {
        return JS_FAIL_INPUT(error, "replications must be from 1 to %d",
                             JS_FIRST_TRAINING_REPLICATION);
    }
    size_t count = request.count;
    js_policy *borrowed = js_array(count, sizeof *borrowed);
    js_score *found = js_array(count, sizeof *found);
    bool ok = js_given((const void *)policies, "list of policies", error) &&
              js_given(scores, "list of scores", error) &&
              ((borrowed && found) || js_out_of_memory(error));
    for (size_t i = 0; ok && i < count; i++) {
        ok = js_given(policies[i], "policy", error);
        borrowed[i] = ok ? policies[i]->set.policies[0] : (js_policy){0};
        borrowed[i].ready = request.keeps_instances ? NULL : borrowed[i].ready;
    }
    for (size_t first = 0, past = 0; ok && first < count; first = past) {
        const js_rollout_settings *rollouts = &policies[first]->rollouts;
        while (past < count && have_same_rollouts(rollouts, &policies[past]->rollouts)) {
            past++;
        }
        request.policies = borrowed + first;
        request.scores = found + first;
        request.count = past - first;
        ok = run_with(e, rollouts, &request, error);
    }
    for (size_t i = 0; ok && i < count; i++) {
        scores[i] = js_score_publish(&found[i], JS_ALL_OBJECTIVES);
    }
    free(borrowed);
    free(found);
    return ok;
}

bool jitshop_evaluate(const jitshop_policy *const *policies, size_t count, const char *scenarios,
                      size_t replications, const jitshop_options *options, jitshop_score *scores,
                      jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_workload workload = {0};
    jitshop_evaluator once = {.workload = &workload};
    bool ok =
        js_given(scenarios, "choice of scenarios", &cause) &&
        js_options_read(&once.settings, options, &cause) &&
        (count == 0 || (js_workload_add_scenarios(&workload, scenarios, &cause) &&
                        js_workload_override_limits(&workload, &JS_NO_LIMIT_OVERRIDES, &cause))) &&
        score_all(&once, policies, (js_evaluation){.count = count, .replications = replications},
                  scores, &cause);
    js_evaluator_destroy(once.kept);
    js_workload_destroy(&workload);
    return js_publish_outcome(ok, &cause, error);
}

jitshop_evaluator *jitshop_evaluator_create(const jitshop_config *config,
                                            const jitshop_options *options,
                                            const jitshop_stop *stop, jitshop_error *error) {
    js_error cause;
    js_evaluator_settings settings;
    jitshop_evaluator *evaluator =
        js_given(config, "config", &cause) && js_options_read(&settings, options, &cause)
            ? js_allocate(1, sizeof *evaluator, &cause)
            : NULL;
    if (evaluator) {
        settings.stop.flag = stop ? &stop->is_set : NULL;
        *evaluator =
            (jitshop_evaluator){&config->config.workload, &config->config.limits, settings, NULL};
    }
    return js_publish_result(evaluator, &cause, error);
}

void jitshop_evaluator_destroy(jitshop_evaluator *evaluator) {
    if (evaluator) {
        js_evaluator_destroy(evaluator->kept);
        free(evaluator);
    }
}

bool jitshop_evaluator_run(jitshop_evaluator *evaluator, const jitshop_policy *const *policies,
                           size_t count, const jitshop_evaluation *evaluation,
                           jitshop_score *scores, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    jitshop_evaluation given = evaluation ? *evaluation : (jitshop_evaluation){0};
    js_progress_relay relay = {&host_settings, given.context, .on_evaluation = given.on_progress};
    js_evaluation request = {.count = count,
                             .first_replication = given.first_replication,
                             .replications = js_max_size(given.replications, 1),
                             .keeps_instances = true,
                             .progress = given.on_progress ? js_relay_evaluation : NULL,
                             .progress_context = &relay};
    bool ok = js_given(evaluator, "evaluator", &cause) &&
              ((double)request.first_replication <= JS_MAX_WHOLE ||
               JS_FAIL_INPUT(&cause, "first_replication is too large")) &&
              score_all(evaluator, policies, request, scores, &cause);
    return js_publish_outcome(ok, &cause, error);
}
