#include "jitshop/planning.h"

#include "api/handles.h"
#include "base/memory.h"
#include "base/number.h"
#include "plan/plan.h"

#include <string.h>

typedef struct {
    jitshop_planning given;
    js_host_settings *host;
} progress_relay;

static bool report_progress(const js_plan_progress *progress, void *context) {
    progress_relay *relay = context;
    jitshop_plan_progress shown = {progress->share_done, progress->evaluations, progress->best};
    js_use_settings(relay->host);
    bool goes_on = relay->given.on_progress(&shown, relay->given.context);
    *relay->host = js_use_own_settings();
    return goes_on;
}

static bool convert(js_plan_settings *settings, progress_relay *relay, js_error *error) {
    const jitshop_planning *given = &relay->given;
    settings->objective = given->objective ? js_objective_find(given->objective) : 0;
    settings->seconds = given->seconds;
    settings->evaluations = given->evaluations;
    settings->freeze = given->freeze;
    settings->freeze_for = given->freeze_for;
    settings->on_progress = given->on_progress ? report_progress : NULL;
    settings->context = relay;
    return (settings->objective < JS_OBJECTIVE_COUNT ||
            JS_FAIL_INPUT(error, "no objective is named '%.64s'", given->objective)) &&
           ((isfinite(given->seconds) && given->seconds >= 0) ||
            JS_FAIL_INPUT(error, "seconds must be a finite number from 0 up")) &&
           ((double)given->evaluations <= JS_MAX_WHOLE ||
            JS_FAIL_INPUT(error, "that is too many evaluations"));
}

static jitshop_completion *publish_completions(const js_instance *jobs, const js_plan *plan,
                                               js_error *error) {
    jitshop_completion *completions = js_allocate(jobs->job_count, sizeof *completions, error);
    for (size_t job = 0; completions && job < jobs->job_count; job++) {
        size_t last = jobs->jobs[job + 1].first_operation - 1;
        completions[job] = (jitshop_completion){
            jobs->job_names[job], js_operation_as_counted(jobs, job, &jobs->operations[last]).due,
            plan->schedule[last].end, plan->replays.on_time ? plan->replays.on_time[job] : NAN};
    }
    return completions;
}

static jitshop_plan *publish(const js_instance *jobs, const js_plan *plan, js_error *error) {
    jitshop_plan *result = js_allocate(1, sizeof *result, error);
    if (!result) {
        return NULL;
    }
    js_score score = js_score_of(&plan->result.tally);
    js_score policy_score = js_score_of(&plan->policy_result.tally);
    js_objective_set replayed = plan->replays.count > 0 ? JS_ALL_OBJECTIVES : 0;
    jitshop_placement *schedule = js_array(jobs->operation_count, sizeof *schedule);
    *result = (jitshop_plan){
        .score = js_score_publish(&score, JS_ALL_OBJECTIVES),
        .policy_score = js_score_publish(&policy_score, JS_ALL_OBJECTIVES),
        .schedule = schedule,
        .operation_count = jobs->operation_count,
        .holdings = js_holdings_publish(jobs, &plan->holdings, error),
        .holding_count = plan->holdings.count,
        .completions = publish_completions(jobs, plan, error),
        .job_count = jobs->job_count,
        .evaluations = plan->evaluations,
        .frozen_count = plan->frozen,
        .warnings = strdup(js_text_string(&plan->warnings)),
        .replay_count = plan->replays.count,
        .replayed_score = js_score_publish(&plan->replays.planned, replayed),
        .replayed_policy_score = js_score_publish(&plan->replays.live, replayed),
        .policy_is_better = plan->replays.live_is_better,
    };
    if (!schedule || !result->holdings || !result->completions || !result->warnings) {
        jitshop_plan_destroy(result);
        js_out_of_memory(error);
        return NULL;
    }
    js_schedule_publish(jobs, plan->schedule, schedule);
    return result;
}

jitshop_plan *jitshop_plan_create(const jitshop_instance *instance, const jitshop_policy *policy,
                                  const jitshop_planning *planning, const jitshop_options *options,
                                  jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_plan plan = {0};
    progress_relay relay = {planning ? *planning : (jitshop_planning){0}, &host_settings};
    js_plan_settings settings = {.policy = policy ? policy->set.policies : NULL};
    bool ok = js_given(instance, "instance", &cause) &&
              js_options_read(&settings.evaluator, options, &cause) &&
              convert(&settings, &relay, &cause) &&
              js_plan_create(&plan, instance->source.instance, &settings, &cause);
    jitshop_plan *result = ok ? publish(instance->source.instance, &plan, &cause) : NULL;
    js_plan_destroy(&plan);
    return js_publish_result(result, &cause, error);
}

void jitshop_plan_destroy(jitshop_plan *plan) {
    if (plan) {
        free((void *)plan->schedule);
        free((void *)plan->holdings);
        free((void *)plan->completions);
        free((void *)plan->warnings);
        free(plan);
    }
}
