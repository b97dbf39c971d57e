#include "jitshop/schedule.h"

#include "api/handles.h"
#include "base/memory.h"
#include "eval/replication.h"
#include "problem/instance/waits.h"
#include "report/gantt/presentation.h"
#include "report/gantt/schedule_forms.h"

#include <string.h>

_Static_assert((size_t)JITSHOP_SCHEDULE_HTML == (size_t)JS_SCHEDULE_PAGE,
               "the forms are in one order");

typedef struct {
    jitshop_schedule visible;
    js_shown_schedule shown; /* it owns all that this points to, but the instance */
    js_holdings holdings;
} whole_schedule;

static jitshop_completion *publish_completions(const js_shown_schedule *shown, js_error *error) {
    const js_instance *jobs = shown->instance;
    jitshop_completion *completions = js_allocate(jobs->job_count, sizeof *completions, error);
    for (size_t job = 0; completions && job < jobs->job_count; job++) {
        size_t last = jobs->jobs[job + 1].first_operation - 1;
        completions[job] = (jitshop_completion){
            jobs->job_names[job], js_operation_as_counted(jobs, job, &jobs->operations[last]).due,
            js_is_cancelled(jobs, job) ? NAN : js_completion_in(jobs, shown->placements, job),
            shown->on_time ? shown->on_time[job] : NAN};
    }
    return completions;
}

static void release(const whole_schedule *s) {
    const void *const arrays[] = {
        s->visible.placements, s->visible.holdings, s->visible.completions, s->shown.title,
        s->shown.placements,   s->shown.on_time,    s->shown.advice,        s->holdings.items};
    for (size_t i = 0; i < JS_COUNT(arrays); i++) {
        free((void *)arrays[i]);
    }
}

jitshop_schedule *js_schedule_adopt(js_shown_schedule shown, const js_tally *tally,
                                    js_error *error) {
    const js_instance *jobs = shown.instance;
    js_score score = js_score_of(tally);
    jitshop_placement *placements = js_array(jobs->operation_count, sizeof *placements);
    whole_schedule made = {{js_score_publish(&score, JS_ALL_OBJECTIVES), placements,
                            jobs->operation_labels, jobs->operation_count,
                            js_holdings_publish(jobs, shown.holdings, error), shown.holdings->count,
                            publish_completions(&shown, error), jobs->job_count},
                           shown,
                           *shown.holdings};
    made.shown.title = strdup(shown.title);
    made.shown.advice = strdup(shown.advice ? shown.advice : "");
    whole_schedule *s = placements && made.visible.holdings && made.visible.completions &&
                                made.shown.title && made.shown.advice
                            ? malloc(sizeof *s)
                            : NULL;
    if (!s) {
        release(&made);
        js_out_of_memory(error);
        return NULL;
    }
    js_schedule_publish(jobs, shown.placements, placements);
    *s = made;
    s->shown.holdings = &s->holdings;
    return &s->visible;
}

static jitshop_schedule *simulate(const js_source *source, const js_policy_set *chosen,
                                  js_evaluator_settings settings, js_error *error) {
    js_placement *placed = js_allocate(source->instance->operation_count, sizeof *placed, error);
    js_holdings held = {0};
    js_run_result result;
    if (!placed ||
        !js_schedule_instance(source, chosen->policies, settings, placed, &held, &result, error)) {
        free(placed);
        free(held.items);
        return NULL;
    }
    js_path title;
    return js_schedule_adopt(
        js_present_simulation(placed, &held, source, chosen->ids[0], &settings, &title),
        &result.tally, error);
}

jitshop_schedule *jitshop_schedule_create(const jitshop_instance *instance,
                                          const jitshop_policy *policy,
                                          const jitshop_options *options, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings settings;
    bool ok = js_given(instance, "instance", &cause) &&
              js_policy_options_read(&settings, policy, options, &cause);
    return js_publish_result(
        ok ? simulate(&instance->source, &policy->set, settings, &cause) : NULL, &cause, error);
}

void jitshop_schedule_destroy(jitshop_schedule *schedule) {
    if (schedule) {
        release((whole_schedule *)schedule);
        free(schedule);
    }
}

char *jitshop_schedule_render(const jitshop_schedule *schedule, jitshop_schedule_form form,
                              size_t *length, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text file = {0};
    bool ok = js_given(schedule, "schedule", &cause) && js_given(length, "length", &cause) &&
              ((unsigned)form < JS_SCHEDULE_FORM_COUNT ||
               JS_FAIL_INPUT(&cause, "%d is no form of a schedule", (int)form)) &&
              js_schedule_render(&((const whole_schedule *)schedule)->shown, (js_schedule_form)form,
                                 &file, &cause);
    if (ok) {
        *length = file.length;
    }
    return js_publish_text(&file, ok, &cause, error);
}

double jitshop_instance_date(const jitshop_instance *instance, double time) {
    JS_WITH_OWN_SETTINGS;
    const js_timeline *t = &instance->source.instance->shop->timeline;
    return t->dated && isfinite(time) ? t->origin + (time + js_timeline_lead(t, time)) * t->unit
                                      : NAN;
}

double jitshop_instance_offset(const jitshop_instance *instance) {
    const js_timeline *t = &instance->source.instance->shop->timeline;
    return js_timeline_needs_offset(t) ? (double)t->offset : NAN;
}
