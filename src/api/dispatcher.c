#include "api/handles.h"
#include "dispatch/journal.h"
#include "dispatch/json_lines.h"
#include "dispatch/opening.h"
#include "dispatch/shop_file.h"
#include "notes/dispatcher_notes.h"

static bool read_settings(js_dispatch_settings *settings, const jitshop_policy *policy,
                          const jitshop_options *options, js_error *error) {
    js_evaluator_settings running;
    if (!js_given(policy, "policy", error) || !js_options_read(&running, options, error)) {
        return false;
    }
    *settings = (js_dispatch_settings){policy->set.policies, running.engine, running.seed};
    return true;
}

/* Gives it the policy's rollouts. It takes over the dispatcher, which may be NULL. */
static jitshop_dispatcher *equip(jitshop_dispatcher *dispatcher, const jitshop_policy *policy,
                                 const jitshop_options *options, js_error *error) {
    js_evaluator_settings running;
    if (dispatcher &&
        !(js_options_read(&running, options, error) &&
          js_dispatcher_use_rollouts(dispatcher, &policy->rollouts, running.threads, error))) {
        js_dispatcher_destroy(dispatcher);
        return NULL;
    }
    return dispatcher;
}

jitshop_dispatcher *jitshop_dispatcher_create(const jitshop_policy *policy,
                                              const char *const *machines, size_t machine_count,
                                              double start, const jitshop_options *options,
                                              jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_dispatch_settings settings;
    bool ok = read_settings(&settings, policy, options, &cause);
    jitshop_dispatcher *dispatcher =
        ok ? js_dispatcher_create(settings, machines, machine_count, start, &cause) : NULL;
    return js_publish_result(equip(dispatcher, policy, options, &cause), &cause, error);
}

static jitshop_dispatcher *open_shop(js_dispatch_settings settings, const char *path, double start,
                                     js_error *error) {
    js_interner names = {0};
    bool ok = js_shop_file_machines(&names, path, true, error);
    js_opening opening = {&names, .shop = path, .start = &start};
    jitshop_dispatcher *dispatcher =
        ok ? js_dispatcher_open(settings, &opening, &(size_t){0}, error) : NULL;
    js_interner_destroy(&names);
    return dispatcher;
}

jitshop_dispatcher *jitshop_dispatcher_create_for_shop(const jitshop_policy *policy,
                                                       const char *path, double start,
                                                       const jitshop_options *options,
                                                       jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_dispatch_settings settings;
    bool ok = js_given(path, "path", &cause) && read_settings(&settings, policy, options, &cause);
    jitshop_dispatcher *dispatcher = ok ? open_shop(settings, path, start, &cause) : NULL;
    return js_publish_result(equip(dispatcher, policy, options, &cause), &cause, error);
}

char *jitshop_dispatcher_answer(jitshop_dispatcher *dispatcher, const char *line,
                                jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text answer = {0};
    js_line_effect effect;
    double time_before = dispatcher->told_time;
    bool ok = js_given(line, "line", &cause) &&
              js_dispatch_line(dispatcher, line, &answer, &effect, &cause) &&
              (!effect.asks_reload ||
               JS_FAIL_INPUT(&cause, "the library has no file to reload; set the policy instead"));
    dispatcher->event_notes = js_event_notes(dispatcher, time_before);
    return js_publish_text(&answer, ok, &cause, error);
}

bool jitshop_dispatcher_read_shop(jitshop_dispatcher *dispatcher, const char *path,
                                  jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    bool ok = js_given(path, "path", &cause) && js_dispatcher_read_shop(dispatcher, path, &cause);
    return js_publish_outcome(ok, &cause, error);
}

bool jitshop_dispatcher_set_policy(jitshop_dispatcher *dispatcher, const jitshop_policy *policy,
                                   const jitshop_options *options, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_dispatch_settings settings;
    jitshop_dispatcher *other =
        read_settings(&settings, policy, options, &cause)
            ? js_dispatcher_copy(dispatcher, settings, "the state", (js_machine_names){0}, &cause)
            : NULL;
    other = equip(other, policy, options, &cause);
    bool ok = other != NULL;
    if (ok) {
        jitshop_dispatcher old = *dispatcher;
        *dispatcher = *other;
        *other = old;
        js_dispatcher_destroy(other);
    }
    return js_publish_outcome(ok, &cause, error);
}

void jitshop_dispatcher_destroy(jitshop_dispatcher *dispatcher) {
    js_dispatcher_destroy(dispatcher);
}

static bool tell(jitshop_dispatcher *dispatcher, const jitshop_event *event,
                 const js_job_details *details, js_error *error) {
    double time_before = dispatcher->told_time;
    dispatcher->verdicts.failure.length = 0;
    bool ok = js_dispatcher_tell(dispatcher, event, details, error);
    dispatcher->event_notes = js_event_notes(dispatcher, time_before);
    return ok;
}

bool jitshop_dispatcher_tell(jitshop_dispatcher *dispatcher, const jitshop_event *event,
                             jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    return js_publish_outcome(tell(dispatcher, event, NULL, &cause), &cause, error);
}

bool jitshop_dispatcher_release(jitshop_dispatcher *dispatcher, const jitshop_event *event,
                                const jitshop_job_details *details, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    bool ok =
        (event->kind == JITSHOP_JOB_RELEASED ||
         JS_FAIL_INPUT(&cause, "the event must be a job's release")) &&
        tell(dispatcher, event, details ? &(js_job_details){.given = *details} : NULL, &cause);
    return js_publish_outcome(ok, &cause, error);
}

const char *jitshop_dispatcher_resource(const jitshop_dispatcher *dispatcher, const char *machine,
                                        size_t index) {
    js_error ignored;
    uint32_t number = 0;
    return js_dispatcher_find_machine(dispatcher, machine, &number, &ignored)
               ? js_dispatcher_member(dispatcher, number, index)
               : NULL;
}

size_t jitshop_dispatcher_decide(jitshop_dispatcher *dispatcher,
                                 const jitshop_decision **decisions) {
    JS_WITH_OWN_SETTINGS;
    size_t count = js_dispatcher_decide(dispatcher, decisions);
    if (dispatcher->verdicts.failure.length > 0) {
        dispatcher->event_notes = js_event_notes(dispatcher, dispatcher->told_time);
    }
    return count;
}

jitshop_verdict jitshop_dispatcher_verdict(const jitshop_dispatcher *dispatcher, size_t index) {
    const js_verdicts *verdicts = &dispatcher->verdicts;
    return index < verdicts->count ? verdicts->items[index].shown : (jitshop_verdict){0};
}

double jitshop_dispatcher_wake_time(const jitshop_dispatcher *dispatcher) {
    JS_WITH_OWN_SETTINGS;
    return js_dispatcher_wake_time(dispatcher);
}

jitshop_job_status jitshop_dispatcher_job(const jitshop_dispatcher *dispatcher, const char *job) {
    return js_dispatcher_job(dispatcher, job);
}

jitshop_machine_status jitshop_dispatcher_machine(const jitshop_dispatcher *dispatcher,
                                                  size_t index) {
    JS_WITH_OWN_SETTINGS;
    return js_dispatcher_machine(dispatcher, index);
}

char *jitshop_dispatcher_save(const jitshop_dispatcher *dispatcher, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text text = {0};
    js_dispatch_state_write(dispatcher, &text);
    return js_publish_text(&text, true, &cause, error);
}

static jitshop_dispatcher *restore(js_dispatch_settings settings, const char *origin,
                                   const char *text, js_machine_names today, js_error *error) {
    size_t torn_line = 0;
    jitshop_dispatcher *dispatcher =
        js_dispatcher_restore(settings, origin, text, today, &torn_line, error);
    if (dispatcher) {
        dispatcher->torn_line = torn_line;
    }
    return dispatcher;
}

jitshop_dispatcher *jitshop_dispatcher_restore(const jitshop_policy *policy, const char *state,
                                               const char *const *machines, size_t machine_count,
                                               const jitshop_options *options,
                                               jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_dispatch_settings settings;
    bool ok = js_given(state, "state", &cause) && read_settings(&settings, policy, options, &cause);
    jitshop_dispatcher *dispatcher =
        ok ? restore(settings, "the state", state, (js_machine_names){machines, machine_count},
                     &cause)
           : NULL;
    return js_publish_result(equip(dispatcher, policy, options, &cause), &cause, error);
}

bool jitshop_dispatcher_save_file(const jitshop_dispatcher *dispatcher, const char *path,
                                  jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    bool ok = js_given(path, "path", &cause) && js_dispatch_state_save(dispatcher, path, &cause);
    return js_publish_outcome(ok, &cause, error);
}

jitshop_dispatcher *jitshop_dispatcher_restore_file(const jitshop_policy *policy, const char *path,
                                                    const char *const *machines,
                                                    size_t machine_count,
                                                    const jitshop_options *options,
                                                    jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_dispatch_settings settings;
    bool ok = js_given(path, "path", &cause) && read_settings(&settings, policy, options, &cause);
    jitshop_dispatcher *dispatcher =
        ok ? restore(settings, path, NULL, (js_machine_names){machines, machine_count}, &cause)
           : NULL;
    return js_publish_result(equip(dispatcher, policy, options, &cause), &cause, error);
}
