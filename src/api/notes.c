#include "jitshop/notes.h"

#include "api/handles.h"
#include "notes/dispatcher_notes.h"
#include "notes/policy_notes.h"
#include "notes/rollout_notes.h"
#include "notes/training_notes.h"
#include "notes/workload_notes.h"

#include <string.h>

char *jitshop_simulation_notes(const jitshop_instance *instance, const jitshop_policy *policy,
                               jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text notes = {0};
    bool ok = js_given(instance, "instance", &cause);
    if (ok) {
        js_source source = instance->source;
        js_workload workload = {&source, .count = 1};
        js_note_workload(&workload, &JS_NO_LIMIT_OVERRIDES, false, &notes);
        if (policy) {
            js_note_policies_on(&workload, &policy->set, &notes);
            js_note_rollouts(&policy->rollouts, &policy->set, false, &notes);
        }
    }
    return js_publish_text(&notes, ok, &cause, error);
}

char *jitshop_training_notes(const jitshop_config *config, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text notes = {0};
    bool ok = js_given(config, "config", &cause);
    if (ok) {
        js_note_training(&config->config, &notes);
    }
    return js_publish_text(&notes, ok, &cause, error);
}

char *jitshop_evaluator_notes(const jitshop_evaluator *evaluator, bool is_replicated,
                              jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text notes = {0};
    bool ok = js_given(evaluator, "evaluator", &cause);
    if (ok) {
        js_note_workload(evaluator->workload, evaluator->overrides, is_replicated, &notes);
    }
    return js_publish_text(&notes, ok, &cause, error);
}

/* The set counts as trained if any of them is. */
static bool gather(js_policy_set *set, const jitshop_policy *const *policies, size_t count,
                   const jitshop_score *scores, js_error *error) {
    bool ok = js_given((const void *)policies, "list of policies", error) &&
              js_given(scores, "list of scores", error);
    for (size_t i = 0; ok && i < count; i++) {
        js_score score;
        memcpy(&score, &scores[i], sizeof score);
        ok = js_given(policies[i], "policy", error) &&
             js_policy_set_add(set, "", policies[i]->set.policies, score, error) &&
             js_policy_set_note_origin(set, policies[i]->set.trained_on, error);
    }
    return ok;
}

char *jitshop_score_notes(const jitshop_evaluator *evaluator, const jitshop_policy *const *policies,
                          size_t count, const jitshop_score *scores, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text notes = {0};
    js_policy_set scored = {0};
    bool ok = js_given(evaluator, "evaluator", &cause) &&
              gather(&scored, policies, count, scores, &cause);
    if (ok) {
        js_note_policies_on(evaluator->workload, &scored, &notes);
        js_note_unstable(&scored, &notes);
    }
    if (ok && count > 0) {
        js_note_rollouts(&policies[0]->rollouts, &policies[0]->set,
                         !js_workload_has_files(evaluator->workload), &notes);
    }
    js_policy_set_destroy(&scored);
    return js_publish_text(&notes, ok, &cause, error);
}

char *jitshop_policy_warnings(const jitshop_policy *policy, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text warnings = {0};
    bool ok = js_given(policy, "policy", &cause);
    if (ok) {
        js_warn_about_policy(policy->set.policies, &warnings);
        js_warn_about_event_order(&policy->set, NULL, &warnings);
    }
    return js_publish_text(&warnings, ok, &cause, error);
}

char *jitshop_run_warnings(const jitshop_policy *policy, const jitshop_evaluator *evaluator,
                           jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text warnings = {0};
    bool ok = js_given(policy, "policy", &cause);
    if (ok) {
        js_warn_about_event_order(&policy->set, evaluator ? evaluator->workload : NULL, &warnings);
    }
    return js_publish_text(&warnings, ok, &cause, error);
}

char *jitshop_dispatcher_warnings(const jitshop_dispatcher *dispatcher,
                                  const jitshop_policy *policy, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text warnings = {0};
    bool ok = js_given(dispatcher, "dispatcher", &cause) && js_given(policy, "policy", &cause);
    if (ok) {
        js_warn_about_journal("the state", dispatcher->torn_line, &warnings);
        js_warn_about_dispatcher(dispatcher, &policy->set, &warnings);
    }
    return js_publish_text(&warnings, ok, &cause, error);
}

char *jitshop_dispatcher_notes(const jitshop_dispatcher *dispatcher, const jitshop_policy *policy,
                               jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text notes = {0};
    bool ok = js_given(dispatcher, "dispatcher", &cause) && js_given(policy, "policy", &cause);
    if (ok) {
        js_note_dispatcher(dispatcher, &policy->set, &notes);
    }
    return js_publish_text(&notes, ok, &cause, error);
}

const char *jitshop_dispatcher_event_notes(const jitshop_dispatcher *dispatcher) {
    return dispatcher->event_notes ? dispatcher->event_notes : "";
}
