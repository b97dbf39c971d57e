/* Making and storing a dispatcher. src/dispatch has the rest of its public functions. */
#include "api/handles.h"
#include "dispatch/shop_file.h"
#include "dispatch/state.h"

static bool read_settings(js_dispatch_settings *settings, const jitshop_policy *policy,
                          const jitshop_options *options, js_error *error) {
    js_evaluator_settings running;
    if (!js_given(policy, "policy", error) || !js_options_read(&running, options, error)) {
        return false;
    }
    *settings = (js_dispatch_settings){policy->set.policies, running.engine, running.seed};
    return true;
}

jitshop_dispatcher *jitshop_dispatcher_create(const jitshop_policy *policy,
                                              const char *const *machines, size_t machine_count,
                                              double start, const jitshop_options *options,
                                              jitshop_error *error) {
    js_dispatch_settings settings;
    return read_settings(&settings, policy, options, error)
               ? js_dispatcher_create(settings, machines, machine_count, start, error)
               : NULL;
}

bool jitshop_dispatcher_read_shop(jitshop_dispatcher *dispatcher, const char *path,
                                  jitshop_error *error) {
    return js_given(path, "path", error) && js_dispatcher_read_shop(dispatcher, path, error);
}

char *jitshop_dispatcher_save(const jitshop_dispatcher *dispatcher, jitshop_error *error) {
    js_text text = {0};
    js_dispatch_state_write(dispatcher, &text);
    if (!js_text_check(&text, error)) {
        js_text_destroy(&text);
    }
    return text.data;
}

jitshop_dispatcher *jitshop_dispatcher_restore(const jitshop_policy *policy, const char *state,
                                               const char *const *machines, size_t machine_count,
                                               const jitshop_options *options,
                                               jitshop_error *error) {
    js_dispatch_settings settings;
    return js_given(state, "state", error) && read_settings(&settings, policy, options, error)
               ? js_dispatch_state_parse(settings, state,
                                         (js_machine_names){machines, machine_count}, error)
               : NULL;
}

bool jitshop_dispatcher_save_file(const jitshop_dispatcher *dispatcher, const char *path,
                                  jitshop_error *error) {
    return js_given(path, "path", error) && js_dispatch_state_save(dispatcher, path, error);
}

jitshop_dispatcher *jitshop_dispatcher_restore_file(const jitshop_policy *policy, const char *path,
                                                    const char *const *machines,
                                                    size_t machine_count,
                                                    const jitshop_options *options,
                                                    jitshop_error *error) {
    js_dispatch_settings settings;
    return js_given(path, "path", error) && read_settings(&settings, policy, options, error)
               ? js_dispatch_state_read(settings, path, (js_machine_names){machines, machine_count},
                                        error)
               : NULL;
}
