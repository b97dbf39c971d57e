/* Lines of events. Before a form feed comes a state to start from. */
#include "dispatch/journal.h"
#include "dispatch/json_lines.h"
#include "format/text_file.h"
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

static void tell(jitshop_dispatcher *d, const char *line) {
    js_text before = {0};
    js_text after = {0};
    js_text answer = {0};
    js_line_effect effect;
    js_dispatch_state_write(d, &before);
    if (!accepted(js_dispatch_line(d, line, &answer, &effect, &failure))) {
        js_dispatch_state_write(d, &after);
        insist_same(&before, &after);
    }
    js_text_destroy(&before);
    js_text_destroy(&answer);
}

static void serve(char *text, js_routing routing) {
    static const char *const machines[] = {"Lathe", "Mill", "Saw"};
    js_policy policy = *any_policy();
    policy.routing = routing;
    js_dispatch_settings settings = {&policy, JS_ENGINE_INTERP, 1};
    const char *state = strchr(text, '\f') ? strsep(&text, "\f") : NULL;
    jitshop_dispatcher *d =
        state ? js_dispatcher_restore(settings, "the state", state, (js_machine_names){0},
                                      &(size_t){0}, &failure)
              : js_dispatcher_create(settings, machines, 3, 0, &failure);
    if (!accepted(d != NULL)) {
        return;
    }
    for (const char *line = NULL; (line = strsep(&text, "\n"));) {
        tell(d, line);
    }
    js_text saved = {0};
    js_text again = {0};
    js_dispatch_state_write(d, &saved);
    js_dispatcher_destroy(d);
    d = js_dispatch_state_read(settings, "the state", saved.data, (js_machine_names){0}, &failure);
    insist(d != NULL, "a state that was saved can be restored");
    js_dispatch_state_write(d, &again);
    insist_same(&saved, &again);
    js_dispatcher_destroy(d);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    js_text text = {0};
    if (accepted(js_text_file_read(as_file(0, data, size), size, &text, &failure))) {
        char *copy = strdup(text.data);
        serve(text.data, JS_PUSH);
        serve(copy, JS_PULL);
        free(copy);
    }
    js_text_destroy(&text);
    return 0;
}
