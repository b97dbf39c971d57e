#include "cli/rollout_flags.h"

#include "base/memory.h"
#include "base/timeline.h"
#include "cli/notes.h"
#include "notes/rollout_notes.h"
#include "robust/replanning.h"

#include <string.h>

static bool check_unused(const js_arguments *arguments, js_error *error) {
    static const char *const flags[] = {"--arrivals", "--rollout-objective"};
    for (size_t i = 0; i < JS_COUNT(flags); i++) {
        if (js_argument_value(arguments, flags[i])) {
            return JS_FAIL_INPUT(error, "%s goes with --rollouts N", flags[i]);
        }
    }
    return true;
}

static bool read_futures(size_t *futures, const js_arguments *arguments,
                         const js_policy_set *chosen, js_error *error) {
    const char *text = js_argument_value(arguments, "--rollouts");
    if (!text || strcmp(text, "stored") != 0) {
        return js_argument_whole(arguments, "--rollouts", 0, JS_MOST_FUTURES, futures, error);
    }
    *futures = chosen->rollouts.futures;
    return *futures > 0 ||
           JS_FAIL_INPUT(error, "no rollouts are stored for this policy; 'train --rollouts N' "
                                "stores them for a front's best in its first objective, such as "
                                "front.json:wt_mean");
}

bool js_arrivals_flag_read(js_arrival_source *arrivals, const js_arguments *arguments,
                           const js_workload *workload, js_error *error) {
    const char *reference = js_argument_value(arguments, "--arrivals");
    if (!reference) {
        return true;
    }
    if (workload && !js_workload_has_files(workload)) {
        return JS_FAIL_INPUT(error, "a scenario has its own arrivals, so leave out --arrivals");
    }
    /* A dispatcher's --start is on its events' clock, and no flag for reading. */
    const char *shop = js_argument_value(arguments, "--shop");
    js_read_options reading = {0};
    bool ok = (workload ? js_reading_flags_read(&reading, arguments, error)
                        : !shop || js_read_options_set(&reading, JS_READ_SHOP, shop, error)) &&
              (js_arrival_source_read(arrivals, reference, &reading, error) ||
               JS_FAIL_WITHIN(error, "--arrivals"));
    if (ok && !js_argument_value(arguments, "--quiet")) {
        js_text notes = {0};
        js_note_arrivals(arrivals, workload, &notes);
        js_print_notes(&notes);
    }
    return ok && js_print_file_warnings(&arrivals->read);
}

/* Elsewhere a bare number is in seconds. Here it could as well mean milliseconds. */
static bool read_time(double *seconds, const char *text, js_error *error) {
    return (text[strspn(text, "0123456789. ")] != '\0' && js_duration_parse(text, seconds)) ||
           JS_FAIL_INPUT(error, "--decision-time takes a time such as 50ms or 2s, not '%.64s'",
                         text);
}

bool js_rollout_flags_read(js_rollout_request *request, const js_arguments *arguments,
                           const js_policy_set *chosen, const js_workload *workload,
                           js_error *error) {
    js_rollout_settings *settings = &request->settings;
    const char *time = js_argument_value(arguments, "--decision-time");
    settings->futures = time ? JS_MOST_FUTURES : 0;
    if (!read_futures(&settings->futures, arguments, chosen, error) ||
        (time && !read_time(&settings->seconds, time, error))) {
        return false;
    }
    const char *interval = js_argument_value(arguments, "--replan");
    size_t runs = 0;
    if (!js_argument_whole(arguments, "--replan-runs", 1, JS_MOST_RUNS_A_PLAN, &runs, error) ||
        (interval && !js_replanning_read(settings, interval, runs, error))) {
        return false;
    }
    if (runs > 0 && !interval) {
        return JS_FAIL_INPUT(error, "--replan-runs goes with --replan TIME");
    }
    if (!js_simulates_ahead(settings)) {
        return js_argument_value(arguments, "--rollouts") || check_unused(arguments, error);
    }
    settings->objective = js_policy_set_objective(chosen);
    settings->counts = &request->counts;
    if (!js_objective_flag_read(&settings->objective, arguments, "--rollout-objective", error) ||
        !js_arrivals_flag_read(&request->arrivals, arguments, workload, error)) {
        return false;
    }
    settings->arrivals = request->arrivals.scenario;
    if (workload && !js_argument_value(arguments, "--quiet")) {
        js_text notes = {0};
        js_note_rollouts(settings, chosen, !js_workload_has_files(workload), &notes);
        js_print_notes(&notes);
    }
    return true;
}

void js_print_rollout_counts(const js_rollout_request *request) {
    js_text notes = {0};
    js_note_rollout_counts(&request->settings, &notes);
    js_print_notes(&notes);
}

void js_rollout_request_destroy(js_rollout_request *request) {
    js_arrival_source_destroy(&request->arrivals);
}
