/* Plain values, between their public form and the one inside. */
#include "api/handles.h"
#include "base/parallel.h"
#include "jitshop/version.h"

#include "base/cores.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(js_error) == sizeof(jitshop_error), "a message fits in a public error");

bool js_publish_outcome(bool ok, const js_error *cause, jitshop_error *error) {
    if (!ok) {
        error->kind = js_error_is_input(cause) ? JITSHOP_ERROR_INPUT : JITSHOP_ERROR_SYSTEM;
        memcpy(error->message, cause->message, strlen(cause->message) + 1);
    }
    return ok;
}

char *js_publish_text(js_text *text, bool ok, js_error *cause, jitshop_error *error) {
    js_text_reserve(text, 0); /* NULL would stand for a failure */
    if (!ok || !js_text_check(text, cause)) {
        js_text_destroy(text);
    }
    return js_publish_result(text->data, cause, error);
}

void jitshop_free(void *memory) {
    free(memory);
}

bool js_options_read(js_evaluator_settings *settings, const jitshop_options *options,
                     js_error *error) {
    jitshop_options given = options ? *options : (jitshop_options){0};
    if (given.engine && strcmp(given.engine->version, JITSHOP_VERSION) != 0) {
        return JS_FAIL_INPUT(error, "libjitshop is version %s, but libjitshop-jit is %.32s",
                             JITSHOP_VERSION, given.engine->version);
    }
    if (given.threads > JS_MAX_THREADS) {
        return JS_FAIL_INPUT(error, "threads must be %d at most", JS_MAX_THREADS);
    }
    *settings =
        (js_evaluator_settings){.engine = given.engine,
                                .threads = given.threads > 0 ? given.threads : js_core_count(),
                                .seed = given.seed > 0 ? given.seed : 1};
    return true;
}

bool js_policy_options_read(js_evaluator_settings *settings, const jitshop_policy *policy,
                            const jitshop_options *options, js_error *error) {
    if (!js_given(policy, "policy", error) || !js_options_read(settings, options, error)) {
        return false;
    }
    settings->rollouts = policy->rollouts;
    settings->stop.flag = policy->stop;
    return true;
}

bool js_reading_read(js_read_options *reading, const jitshop_reading *given, js_error *error) {
    static const char *const names[] = {"shop",     "time_unit", "date_order", "start",
                                        "columns",  "routings",  "names",      "now",
                                        "bookings", "due_time",  "where",      "down"};
    if (!given) {
        return true;
    }
    const char *const values[JS_READ_OPTION_COUNT] = {
        given->shop,     given->time_unit, given->date_order, given->start,
        given->columns,  given->routings,  given->names,      given->now,
        given->bookings, given->due_time,  given->where,      given->down};
    for (js_read_option key = 0; key < JS_READ_OPTION_COUNT; key++) {
        if (values[key] && !js_read_options_set(reading, key, values[key], error)) {
            return JS_FAIL_WITHIN(error, "%s", names[key]);
        }
    }
    return true;
}

_Static_assert(offsetof(jitshop_score, reserved) == sizeof(js_score),
               "jitshop_score names each row of js_objectives, in order");

jitshop_score js_score_publish(const js_score *score, js_objective_set known) {
    js_score shown = *score;
    JS_EACH_OBJECTIVE(k, JS_ALL_OBJECTIVES & ~known) {
        shown.values[k] = NAN;
    }
    jitshop_score result = {0};
    memcpy(&result, &shown, sizeof shown);
    return result;
}
