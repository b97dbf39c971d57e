#include "base/memory.h"
#include "cli/commands.h"
#include "cli/notes.h"
#include "cli/rollout_flags.h"
#include "cli/schedule_output.h"
#include "eval/replication.h"
#include "notes/policy_notes.h"
#include "report/gantt/presentation.h"

static bool simulate(const js_workload *workload, const js_policy_set *chosen,
                     const js_common *common, const js_schedule_outputs *to, js_error *error) {
    const js_source *source = workload->sources;
    const js_instance *instance = source->instance;
    js_print_event_order_warning(chosen, workload);
    if (!common->quiet) {
        js_print_file_notes(workload);
        js_text notes = {0};
        js_note_policies_on(workload, chosen, &notes);
        js_print_notes(&notes);
    }
    js_placement *schedule = js_array(instance->operation_count, sizeof *schedule);
    js_holdings holdings = {.skips_waits = !to->gantt};
    js_run_result result;
    bool ok = schedule ? js_schedule_instance(source, chosen->policies, common->evaluator, schedule,
                                              to->schedule || to->gantt ? &holdings : NULL, &result,
                                              error)
                       : js_out_of_memory(error);
    js_path title;
    js_shown_schedule shown = js_present_simulation(schedule, &holdings, source, chosen->ids[0],
                                                    &common->evaluator, &title);
    ok = ok && js_write_schedule_outputs(to, &shown, error);
    free(schedule);
    free(holdings.items);
    if (!ok) {
        return false;
    }
    js_table table = {0};
    js_score score = js_score_of(&result.tally);
    js_table_add_run(&table, chosen->ids[0], &score, &result, chosen->objectives);
    return js_print_runs(&table, to, common, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    js_schedule_outputs to;
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "simulate needs an instance: a CSV file of jobs, such as "
                                    "'jitshop generate' writes");
    }
    if (!js_schedule_flags_read(&to, arguments, error)) {
        return false;
    }
    js_workload workload = {0};
    js_policy_set chosen = {0};
    js_rollout_request rollouts = {0};
    bool ok = js_instance_argument_read(&workload, arguments, false, error) &&
              js_policy_flags_read(&chosen, arguments, &workload, error) &&
              js_rollout_flags_read(&rollouts, arguments, &chosen, &workload, error) &&
              js_objectives_flag_read(&chosen.objectives, arguments, error);
    js_common running = *common;
    running.evaluator.rollouts = rollouts.settings;
    ok = ok && simulate(&workload, &chosen, &running, &to, error);
    if (ok && !common->quiet) {
        js_print_rollout_counts(&rollouts);
    }
    js_rollout_request_destroy(&rollouts);
    js_policy_set_destroy(&chosen);
    js_workload_destroy(&workload);
    return ok;
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    JS_ROLLOUT_FLAGS,
    JS_REPLANNING_FLAGS,
    JS_SCHEDULE_FLAGS,
    {"--objectives", "NAME,...", "further columns (those of the policy's front)", false},
    JS_READING_FLAGS,
    {"--seed", "N", "for RND, random breakdowns and actual times (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_simulate_command = {
    .name = "simulate",
    .summary = "Schedule a file of jobs with one policy",
    .usage = "INSTANCE (FRONT.json[:ID] | --jsr NAME --mar NAME) [--schedule FILE|-]",
    .examples =
        "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
        "  jitshop simulate jobs.csv --jsr SPT --mar WQT --schedule -\n"
        "  jitshop simulate jobs.csv --jsr-formula 'W/PT' --mar-formula '-(WQT+WPT)'\n"
        "  jitshop simulate jobs.csv --policy runs/first/front.json:t_max --gantt plan.html\n"
        "  jitshop simulate jobs.csv runs/first/front.json --rollouts 4\n",
    .positional = "INSTANCE",
    .positional_flag = "--policy",
    .flags = flags,
    .run = run,
};
