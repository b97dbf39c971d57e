#include "cli/evaluation_flags.h"

#include "cli/notes.h"
#include "front/front_file.h"
#include "notes/policy_notes.h"
#include "notes/workload_notes.h"

bool js_evaluation_flags_name_policies(const js_arguments *arguments) {
    return js_argument_value(arguments, "--front") ||
           js_argument_value(arguments, "--benchmarks") || js_policy_flags_given(arguments);
}

/* No stored policy of the user's contradicts --routing here, so it applies. */
static bool read_fallback(js_policy_set *all, const js_arguments *arguments, const char *fallback,
                          js_error *error) {
    js_routing routing = JS_PUSH;
    bool ok = js_routing_flag_read(&routing, arguments, error) &&
              js_front_parse(all, "the built-in front", fallback, error);
    for (size_t i = 0; ok && i < all->count; i++) {
        all->policies[i].routing = routing;
    }
    return ok;
}

static bool read_policies(js_evaluation_request *r, const js_arguments *arguments,
                          js_error *error) {
    js_policy_set *all = &r->policies.all;
    const char *front = js_argument_value(arguments, "--front");
    if ((front &&
         !(js_front_read(all, front, error) && js_check_stored_routing(all, arguments, error))) ||
        (js_policy_flags_given(arguments) &&
         !js_policy_flags_read(all, arguments, &r->workload, error))) {
        return false;
    }
    r->policies.front_count = all->count;
    if (js_argument_value(arguments, "--benchmarks")) {
        js_routing routing;
        return js_routing_flag_read(&routing, arguments, error) &&
               js_policy_set_add_benchmarks(all, js_workload_rule_range(&r->workload), routing,
                                            error);
    }
    return all->count > 0 ||
           JS_FAIL_INPUT(error, "evaluate needs policies: --front FILE, --benchmarks, "
                                "--policy FRONT.json, or --jsr NAME --mar NAME");
}

static void print_notes(const js_evaluation_request *r, const js_arguments *arguments) {
    js_text notes = {0};
    js_note_workload(&r->workload, &r->limits,
                     js_argument_value(arguments, "--replications") != NULL, &notes);
    if (r->policies.all.count == r->policies.front_count) {
        js_note_policies_on(&r->workload, &r->policies.all, &notes);
    }
    js_print_notes(&notes);
}

bool js_evaluation_flags_read(js_evaluation_request *r, const js_arguments *arguments,
                              const char *fallback, js_error *error) {
    js_policy_set *all = &r->policies.all;
    bool falls_back = fallback && !js_evaluation_flags_name_policies(arguments);
    r->limits = JS_NO_LIMIT_OVERRIDES;
    bool ok = js_replication_flags_read(&r->evaluation, arguments, error) &&
              js_workload_flags_read(&r->workload, &r->limits, arguments, error) &&
              (falls_back ? read_fallback(all, arguments, fallback, error)
                          : read_policies(r, arguments, error)) &&
              js_rollout_flags_read(&r->rollouts, arguments, all, &r->workload, error) &&
              js_objectives_flag_read(&all->objectives, arguments, error);
    if (ok && !falls_back) {
        js_print_event_order_warning(all, &r->workload);
    }
    if (ok && !js_argument_value(arguments, "--quiet")) {
        print_notes(r, arguments);
    }
    return ok;
}

void js_evaluation_request_destroy(js_evaluation_request *r) {
    js_rollout_request_destroy(&r->rollouts);
    js_comparison_destroy(&r->policies);
    js_workload_destroy(&r->workload);
}
