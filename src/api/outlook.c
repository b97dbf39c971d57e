#include "api/outlook.h"

#include "base/usage.h"
#include "notes/policy_notes.h"

bool js_outlook_call_begin(js_outlook_call *call, const jitshop_policy *policy, const char *time,
                           const jitshop_stop *stop, const jitshop_options *options,
                           js_error *error) {
    double seconds = 0;
    bool ok = js_options_read(&call->running, options, error) &&
              (!time || js_duration_read("time", time, &seconds, error)) &&
              (!policy || js_policy_set_take(&call->chosen, &policy->set, 0, error));
    call->deadline = time ? js_seconds() + seconds : 0;
    call->running.stop.flag = stop ? &stop->is_set : NULL;
    if (ok && policy && js_simulates_ahead(&policy->rollouts)) {
        js_text_add(&call->notes, "this takes the policy's rules alone, without its rollouts\n");
    }
    return ok;
}

bool js_outlook_call_choose(js_outlook_call *call, const js_source *history, js_policy_use use,
                            js_error *error) {
    js_policy_choice choice = {history,        use,          call->running,
                               call->deadline, &call->notes, &call->warnings};
    js_warn_about_event_order(&call->chosen, NULL, &call->warnings);
    return js_choose_plant_policy(&call->chosen, &choice, error);
}

bool js_outlook_call_check(const js_outlook_call *call, js_error *error) {
    return js_text_check(&call->notes, error) && js_text_check(&call->warnings, error);
}

void js_outlook_call_destroy(js_outlook_call *call) {
    js_policy_set_destroy(&call->chosen);
    js_text_destroy(&call->notes);
    js_text_destroy(&call->warnings);
}

bool js_check_count(size_t count, size_t least, size_t most, const char *name, js_error *error) {
    return count == 0 || (count >= least && count <= most) ||
           JS_FAIL_INPUT(error, "%s must be from %zu to %zu", name, least, most);
}
