#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "eval/trial.h"
#include "io/instance_write.h"

#include <string.h>

static bool write_schedule(const js_instance *instance, const js_placement *schedule,
                           const char *path, js_error *error) {
    js_text csv = {0};
    js_schedule_write(instance, schedule, &csv);
    if (strcmp(path, "-") == 0) {
        return js_print_text(stdout, &csv, error);
    }
    bool ok = js_file_write(path, &csv, error);
    js_text_destroy(&csv);
    return ok;
}

static bool print_summary(FILE *stream, const char *id, const js_run_result *result,
                          js_objective_set objectives, js_format format, js_error *error) {
    js_objective_set columns_above = JS_PAPER_OBJECTIVES | 1U << js_objective_find("makespan");
    js_table table = {0};
    js_score score = js_score_of(&result->tally);
    js_table_add_text(&table, "id", id);
    js_table_add_score(&table, &score, JS_PAPER_OBJECTIVES);
    js_table_add_number(&table, "makespan", result->tally.makespan);
    js_table_add_count(&table, "jobs", result->tally.jobs);
    js_table_add_count(&table, "operations", result->operations);
    js_table_add_score(&table, &score, objectives & ~columns_above);
    js_table_end_row(&table);
    return js_print_table(stream, &table, format, "policies", error);
}

static bool simulate(const js_workload *workload, const js_policy_set *chosen,
                     const js_common *common, const char *schedule_path, js_error *error) {
    const js_source *source = workload->sources;
    const js_instance *instance = source->instance;
    if (!common->quiet) {
        js_note_workload(workload, &JS_NO_LIMIT_OVERRIDES, false);
        if (js_workload_rule_range(workload) == JS_PAPER_RULES) {
            js_note_missing_shop(chosen);
        }
    }
    js_placement *schedule = js_array(instance->operation_count, sizeof *schedule);
    js_run_result result;
    bool ok = schedule ? js_schedule_instance(source, chosen->policies, common->evaluator.engine,
                                              common->evaluator.seed, schedule, &result, error)
                       : js_out_of_memory(error);
    ok = ok && (!schedule_path || write_schedule(instance, schedule, schedule_path, error));
    free(schedule);
    bool output_taken = schedule_path && strcmp(schedule_path, "-") == 0;
    return ok && ((output_taken && common->quiet) ||
                  print_summary(output_taken ? stderr : stdout, chosen->ids[0], &result,
                                chosen->objectives, common->format, error));
}

static bool run(const js_arguments *arguments, js_error *error) {
    js_common common;
    const char *path = js_argument_value(arguments, NULL);
    const char *schedule_path = js_argument_value(arguments, "--schedule");
    if (!js_common_read(&common, arguments, error)) {
        return false;
    }
    if (schedule_path && js_same_file(schedule_path, "/dev/stdout") &&
        !js_same_file(schedule_path, "/dev/null")) {
        schedule_path = "-";
    }
    if (!path) {
        return JS_FAIL_INPUT(error, "simulate needs an instance: a CSV file of jobs, such as "
                                    "'jitshop generate' writes");
    }
    if (schedule_path && (js_is_instance_input(arguments, schedule_path) ||
                          js_policy_flags_read_file(arguments, schedule_path))) {
        return JS_FAIL_INPUT(error, "--schedule %s would overwrite an input", schedule_path);
    }
    js_workload workload = {0};
    js_policy_set chosen = {0};
    bool ok = js_instance_argument_read(&workload, arguments, error) &&
              js_policy_flags_read(&chosen, arguments, &workload, error) &&
              js_objectives_flag_read(&chosen.objectives, arguments, error) &&
              simulate(&workload, &chosen, &common, schedule_path, error);
    js_policy_set_destroy(&chosen);
    js_workload_destroy(&workload);
    return ok;
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    {"--schedule", "FILE|-", "write each operation's machine, start and end as CSV", false},
    {"--objectives", "NAME,...", "further columns (those of the policy's front)", false},
    JS_READING_FLAGS,
    {"--seed", "N", "for RND, random breakdowns and actual times (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_simulate_command = {
    .name = "simulate",
    .summary = "Schedule a file of jobs with one policy",
    .usage = "INSTANCE (--policy FRONT.json[:ID] | --jsr NAME --mar NAME) [--schedule FILE|-]",
    .examples = "  jitshop simulate examples/jobs.csv --jsr SPT --mar WQT --schedule -\n"
                "  jitshop simulate examples/jobs.csv --jsr-formula 'W/PT' --mar-formula "
                "'-(WQT+WPT)'\n"
                "  jitshop simulate examples/jobs.csv --policy runs/first/front.json:t_max\n",
    .positional = "INSTANCE",
    .flags = flags,
    .run = run,
};
