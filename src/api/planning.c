#include "jitshop/planning.h"

#include "api/handles.h"
#include "api/progress.h"
#include "base/memory.h"
#include "base/number.h"
#include "plan/plan.h"
#include "report/gantt/presentation.h"

#include <string.h>

static bool convert(js_plan_settings *settings, const jitshop_planning *given, js_error *error) {
    settings->objective = given->objective ? js_objective_find(given->objective) : 0;
    settings->seconds = given->seconds;
    settings->evaluations = given->evaluations;
    settings->evaluator.stop.flag = given->stop ? &given->stop->is_set : NULL;
    settings->freeze = given->freeze;
    settings->freeze_for = given->freeze_for;
    settings->repair = given->repair;
    settings->arrivals = given->arrivals ? given->arrivals->source.scenario : NULL;
    settings->on_progress = given->on_progress ? js_relay_planning : NULL;
    if (given->time && !js_duration_read("time", given->time, &settings->seconds, error)) {
        return false;
    }
    return (settings->objective < JS_OBJECTIVE_COUNT ||
            JS_FAIL_INPUT(error, "no objective is named '%.64s'", given->objective)) &&
           ((isfinite(given->seconds) && given->seconds >= 0) ||
            JS_FAIL_INPUT(error, "seconds must be a finite number from 0 up")) &&
           ((double)given->evaluations <= JS_MAX_WHOLE ||
            JS_FAIL_INPUT(error, "that is too many evaluations"));
}

/* It takes the plan's arrays. */
static jitshop_plan *publish(const js_source *source, js_plan *plan, js_error *error) {
    jitshop_plan *result = js_allocate(1, sizeof *result, error);
    if (!result) {
        return NULL;
    }
    js_path title;
    js_shown_schedule shown = js_present_plan(plan, source, &title);
    js_score policy_score = js_score_of(&plan->policy_result.tally);
    js_score old_score = js_score_of(&plan->old_result.tally);
    js_objective_set replayed = plan->replays.count > 0 ? JS_ALL_OBJECTIVES : 0;
    *result = (jitshop_plan){
        .schedule = js_schedule_adopt(shown, &plan->result.tally, error),
        .policy_score = js_score_publish(&policy_score, JS_ALL_OBJECTIVES),
        .evaluations = plan->evaluations,
        .frozen_count = plan->frozen,
        .warnings = strdup(js_text_string(&plan->warnings)),
        .replay_count = plan->replays.count,
        .replayed_score = js_score_publish(&plan->replays.first, replayed),
        .replayed_policy_score = js_score_publish(&plan->replays.second, replayed),
        .policy_is_better = plan->replays.second_is_better,
        .advice = strdup(shown.advice),
        .makespan_bound = plan->makespan_bound,
        .is_optimal = plan->is_optimal,
        .old_score =
            js_score_publish(&old_score, plan->changes.became_late ? JS_ALL_OBJECTIVES : 0),
        .moved_count = plan->changes.moved,
    };
    plan->schedule = NULL;
    plan->holdings.items = NULL;
    plan->replays.on_time = NULL;
    if (!result->schedule || !result->warnings || !result->advice) {
        jitshop_plan_destroy(result);
        js_out_of_memory(error);
        return NULL;
    }
    return result;
}

jitshop_plan *jitshop_plan_create(const jitshop_instance *instance, const jitshop_policy *policy,
                                  const jitshop_planning *planning, const jitshop_options *options,
                                  jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_plan plan = {0};
    jitshop_planning given = planning ? *planning : (jitshop_planning){0};
    js_progress_relay relay = {&host_settings, given.context, .on_planning = given.on_progress};
    js_plan_settings settings = {.policy = policy ? policy->set.policies : NULL,
                                 .context = &relay,
                                 .policy_id = policy ? policy->set.ids[0] : NULL};
    bool ok = js_given(instance, "instance", &cause) &&
              js_options_read(&settings.evaluator, options, &cause) &&
              convert(&settings, &given, &cause) &&
              js_plan_create(&plan, instance->source.instance, &settings, &cause);
    jitshop_plan *result = ok ? publish(&instance->source, &plan, &cause) : NULL;
    js_plan_destroy(&plan);
    return js_publish_result(result, &cause, error);
}

void jitshop_plan_destroy(jitshop_plan *plan) {
    if (plan) {
        jitshop_schedule_destroy((jitshop_schedule *)plan->schedule);
        free((void *)plan->warnings);
        free((void *)plan->advice);
        free(plan);
    }
}
