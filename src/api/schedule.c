#include "jitshop/schedule.h"

#include "api/handles.h"
#include "base/memory.h"
#include "eval/replication.h"
#include "problem/instance/schedule_write.h"
#include "problem/instance/waits.h"
#include "report/gantt/presentation.h"
#include "report/gantt/schedule_forms.h"
#include "report/gantt/trace.h"

#include <string.h>

_Static_assert((size_t)JITSHOP_SCHEDULE_HTML == (size_t)JS_SCHEDULE_PAGE,
               "the forms are in one order");

typedef struct {
    jitshop_schedule visible;
    js_shown_schedule shown; /* it owns all that this points to, but the instance */
    js_holdings holdings;
    jitshop_schedule_details details;
    js_pool pool; /* for those, and for what `shown` has of them */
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

/* NULL stays that. */
static void *copy_of(js_pool *pool, const void *array, size_t count, size_t item_size, bool *ok) {
    js_error lack_of_memory;
    void *copy = array && *ok ? js_pool_array(pool, count, item_size, &lack_of_memory) : NULL;
    *ok = *ok && (copy || !array);
    return copy ? memcpy(copy, array, count * item_size) : NULL;
}

static const char *machine_name(const js_instance *jobs, uint32_t machine) {
    return machine == JS_NO_MACHINE ? NULL : js_interner_key(&jobs->shop->machine_names, machine);
}

static bool adopt_changes(whole_schedule *s, js_error *error) {
    js_shown_schedule *shown = &s->shown;
    size_t count = shown->change_count;
    jitshop_change *published = js_pool_array(&s->pool, count, sizeof *published, error);
    if (!published) {
        return false;
    }
    bool ok = true;
    js_plan_change *own = copy_of(&s->pool, shown->changes, count, sizeof *own, &ok);
    for (size_t i = 0; ok && own && i < count; i++) {
        const char *reason = own[i].reason ? own[i].reason : "";
        own[i].reason = copy_of(&s->pool, reason, strlen(reason) + 1, 1, &ok);
        published[i] =
            (jitshop_change){own[i].operation, machine_name(shown->instance, own[i].old_machine),
                             own[i].old_start, own[i].reason};
    }
    shown->changes = own;
    s->details.changes = count > 0 ? published : NULL;
    s->details.change_count = count;
    return ok;
}

static bool publish_carried(whole_schedule *s, js_error *error) {
    const js_instance *jobs = s->shown.instance;
    const js_carried *carried = jobs->carried;
    size_t count = carried->count;
    const char **cells = (const char **)js_pool_array(
        &s->pool, (jobs->operation_count + jobs->job_count) * count, sizeof *cells, error);
    if (!cells) {
        return false;
    }
    s->details.carried_titles = carried->titles;
    s->details.carried_count = count;
    s->details.carried_cells = cells;
    for (size_t i = 0; i < jobs->operation_count * count; i++) {
        *cells++ = js_carried_cell(carried, i / count, i % count);
    }
    s->details.job_cells = cells;
    js_text room = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < jobs->job_count * count; i++) {
        cells[i] =
            js_pool_string(&s->pool, js_carried_by_job(jobs, i / count, i % count, &room), error);
        ok = cells[i] && !room.failed;
    }
    js_text_destroy(&room);
    return ok;
}

static bool adopt_details(whole_schedule *s, js_error *error) {
    js_shown_schedule *shown = &s->shown;
    const js_instance *jobs = shown->instance;
    bool ok = true;
    s->details.priorities = shown->priorities =
        copy_of(&s->pool, shown->priorities, jobs->operation_count, sizeof(uint32_t), &ok);
    s->details.waits_for_soonest = shown->waits_for_soonest =
        copy_of(&s->pool, shown->waits_for_soonest, jobs->operation_count, sizeof(bool), &ok);
    s->details.latest_starts = shown->latest_starts =
        copy_of(&s->pool, shown->latest_starts, jobs->job_count, sizeof(double), &ok);
    s->details.became_late = shown->became_late =
        copy_of(&s->pool, shown->became_late, jobs->job_count, sizeof(bool), &ok);
    return ok && adopt_changes(s, error) && (!jobs->carried || publish_carried(s, error));
}

static void release(whole_schedule *s) {
    const void *const arrays[] = {
        s->visible.placements, s->visible.holdings, s->visible.completions, s->shown.title,
        s->shown.placements,   s->shown.on_time,    s->shown.advice,        s->holdings.items};
    for (size_t i = 0; i < JS_COUNT(arrays); i++) {
        free((void *)arrays[i]);
    }
    js_pool_destroy(&s->pool);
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
                           .shown = shown,
                           .holdings = *shown.holdings};
    made.shown.title = strdup(shown.title);
    made.shown.advice = strdup(shown.advice ? shown.advice : "");
    whole_schedule *s = placements && made.visible.holdings && made.visible.completions &&
                                made.shown.title && made.shown.advice && adopt_details(&made, error)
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

const jitshop_schedule_details *jitshop_schedule_get_details(const jitshop_schedule *schedule) {
    return &((const whole_schedule *)schedule)->details;
}

static jitshop_spent_time *publish_trace(const js_shown_schedule *shown, size_t *count,
                                         js_error *error) {
    js_trace trace;
    jitshop_spent_time *published =
        js_trace_create(&trace, shown->instance, shown->placements, shown->holdings, error)
            ? js_allocate(trace.count, sizeof *published, error)
            : NULL;
    for (size_t i = 0; published && i < trace.count; i++) {
        const js_spent_time *spent = &trace.items[i];
        published[i] = (jitshop_spent_time){spent->operation,
                                            js_cause_name(spent->cause),
                                            machine_name(shown->instance, spent->machine),
                                            spent->from,
                                            spent->to,
                                            spent->duration};
    }
    *count = published ? trace.count : 0;
    js_trace_destroy(&trace);
    return published;
}

jitshop_spent_time *jitshop_schedule_trace(const jitshop_schedule *schedule, size_t *count,
                                           jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    bool ok = js_given(schedule, "schedule", &cause) && js_given(count, "count", &cause);
    return js_publish_result(
        ok ? publish_trace(&((const whole_schedule *)schedule)->shown, count, &cause) : NULL,
        &cause, error);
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
