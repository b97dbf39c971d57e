#include "base/file.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "eval/replication.h"
#include "front/table_cells.h"
#include "problem/instance/schedule_write.h"
#include "report/gantt.h"
#include "report/page.h"

#include <string.h>
#include <strings.h>

/* Where the schedule goes. Either may be NULL. */
typedef struct {
    const char *schedule;
    const char *gantt;
} outputs;

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool write_gantt(const js_source *source, const char *policy, const js_placement *schedule,
                        const js_holdings *holdings, uint64_t seed, const char *path,
                        js_error *error) {
    js_text title = {0};
    js_text picture = {0};
    js_gantt gantt;
    js_text_printf(&title, "%s, scheduled by %s", basename(source->name), policy);
    bool ok = js_gantt_create(&gantt, js_text_string(&title), source->instance, schedule, holdings,
                              seed, error) &&
              js_text_check(&title, error);
    if (ok) {
        (has_extension(path, ".svg") ? js_gantt_write_svg : js_gantt_write_page)(&gantt, &picture);
        ok = js_folder_create_for(path, error) && js_file_write(path, &picture, error);
    }
    js_gantt_destroy(&gantt);
    js_text_destroy(&picture);
    js_text_destroy(&title);
    return ok;
}

static bool write_schedule(const js_instance *instance, const js_placement *schedule,
                           const js_holdings *holdings, const char *path, js_error *error) {
    js_text file = {0};
    bool ok = true;
    if (has_extension(path, ".xlsx")) {
        ok = js_schedule_write_xlsx(instance, schedule, holdings, &file, error) ||
             JS_FAIL_WITHIN(error, "%s", path);
    } else {
        js_schedule_write(instance, schedule, holdings, &file);
    }
    if (strcmp(path, "-") == 0) {
        return js_print_text(stdout, &file, error);
    }
    ok = ok && js_file_write(path, &file, error);
    js_text_destroy(&file);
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
                     const js_common *common, outputs to, js_error *error) {
    const js_source *source = workload->sources;
    const js_instance *instance = source->instance;
    if (!common->quiet) {
        js_note_workload(workload, &JS_NO_LIMIT_OVERRIDES, false);
        if (js_workload_rule_range(workload) == JS_PAPER_RULES) {
            js_note_missing_shop(chosen);
        }
    }
    js_placement *schedule = js_array(instance->operation_count, sizeof *schedule);
    js_holdings holdings = {0};
    js_run_result result;
    bool ok = schedule
                  ? js_schedule_instance(source, chosen->policies, common->evaluator.engine,
                                         common->evaluator.seed, schedule,
                                         to.schedule || to.gantt ? &holdings : NULL, &result, error)
                  : js_out_of_memory(error);
    ok = ok &&
         (!to.schedule || write_schedule(instance, schedule, &holdings, to.schedule, error)) &&
         (!to.gantt || write_gantt(source, chosen->ids[0], schedule, &holdings,
                                   common->evaluator.seed, to.gantt, error));
    free(schedule);
    free(holdings.items);
    bool output_taken = to.schedule && strcmp(to.schedule, "-") == 0;
    return ok && ((output_taken && common->quiet) ||
                  print_summary(output_taken ? stderr : stdout, chosen->ids[0], &result,
                                chosen->objectives, common->format, error));
}

static bool spares_inputs(const js_arguments *arguments, const char *flag, const char *path,
                          js_error *error) {
    return !path ||
           !(js_is_instance_input(arguments, path) || js_policy_flags_read_file(arguments, path)) ||
           JS_FAIL_INPUT(error, "%s %s would overwrite an input", flag, path);
}

static bool check_gantt(outputs to, js_error *error) {
    if (to.schedule &&
        (strcmp(to.gantt, to.schedule) == 0 || js_same_file(to.gantt, to.schedule))) {
        return JS_FAIL_INPUT(error, "--gantt and --schedule both name %s", to.gantt);
    }
    if (has_extension(to.gantt, ".html") || has_extension(to.gantt, ".htm")) {
        return js_check_pages_are_built_in(error);
    }
    return has_extension(to.gantt, ".svg") ||
           JS_FAIL_INPUT(error, "--gantt %s: the name must end in .html or .svg", to.gantt);
}

static bool read_outputs(outputs *to, const js_arguments *arguments, js_error *error) {
    *to = (outputs){js_argument_value(arguments, "--schedule"),
                    js_argument_value(arguments, "--gantt")};
    if (to->schedule && js_same_file(to->schedule, "/dev/stdout") &&
        !js_same_file(to->schedule, "/dev/null")) {
        to->schedule = "-";
    }
    return spares_inputs(arguments, "--schedule", to->schedule, error) &&
           spares_inputs(arguments, "--gantt", to->gantt, error) &&
           (!to->gantt || check_gantt(*to, error));
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    outputs to;
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "simulate needs an instance: a CSV file of jobs, such as "
                                    "'jitshop generate' writes");
    }
    if (!read_outputs(&to, arguments, error)) {
        return false;
    }
    js_workload workload = {0};
    js_policy_set chosen = {0};
    bool ok = js_instance_argument_read(&workload, arguments, error) &&
              js_policy_flags_read(&chosen, arguments, &workload, error) &&
              js_objectives_flag_read(&chosen.objectives, arguments, error) &&
              simulate(&workload, &chosen, common, to, error);
    js_policy_set_destroy(&chosen);
    js_workload_destroy(&workload);
    return ok;
}

static const js_flag flags[] = {
    JS_POLICY_FLAGS,
    {"--schedule", "FILE|-", "write each operation's machine, start and end, as CSV or .xlsx",
     false},
    {"--gantt", "FILE", "draw the schedule, as .html or .svg", false},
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
    .examples =
        "  jitshop generate 10-m-U-4-90-3 --jobs 200 > jobs.csv\n"
        "  jitshop simulate jobs.csv --jsr SPT --mar WQT --schedule -\n"
        "  jitshop simulate jobs.csv --jsr-formula 'W/PT' --mar-formula '-(WQT+WPT)'\n"
        "  jitshop simulate jobs.csv --policy runs/first/front.json:t_max --gantt plan.html\n",
    .positional = "INSTANCE",
    .flags = flags,
    .run = run,
};
