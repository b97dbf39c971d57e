#include "plan/plan.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/usage.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/notes.h"
#include "cli/plan_summary.h"
#include "cli/rollout_flags.h"
#include "cli/schedule_output.h"
#include "report/gantt/presentation.h"

typedef struct {
    js_progress line;
    const char *objective;
} shown_progress;

static bool show_progress(const js_plan_progress *progress, void *context) {
    shown_progress *shown = context;
    if (isinf(progress->best)) {
        if (progress->evaluations > 0) {
            js_progress_show(&shown->line, false, "%3.0f %%  %zu schedules tried",
                             100 * progress->share_done, progress->evaluations);
        }
        return true;
    }
    js_progress_show(&shown->line, false, "%3.0f %%  %zu schedules tried, best %s %.6g",
                     100 * progress->share_done, progress->evaluations, shown->objective,
                     progress->best);
    return true;
}

static bool read_settings(js_plan_settings *settings, const js_arguments *arguments,
                          js_error *error) {
    const char *time = js_argument_value(arguments, "--time");
    settings->freeze = js_argument_value(arguments, "--freeze");
    settings->freeze_for = js_argument_value(arguments, "--freeze-for");
    settings->repair = js_argument_value(arguments, "--repair");
    if (js_argument_value(arguments, "--changes") && !settings->repair) {
        return JS_FAIL_INPUT(error,
                             "--changes goes with --repair, which names the earlier schedule");
    }
    if (js_argument_value(arguments, "--routing") && !js_policy_flags_given(arguments)) {
        return JS_FAIL_INPUT(error, "--routing goes with the rules of a starting policy");
    }
    return js_objective_flag_read(&settings->objective, arguments, "--objective", error) &&
           (!time || js_duration_read("--time", time, &settings->seconds, error)) &&
           js_argument_whole(arguments, "--evaluations", 1, JS_MAX_WHOLE, &settings->evaluations,
                             error);
}

/* It destroys the table. */
static bool print_json(js_table *table, const js_plan *plan, FILE *stream, js_error *error) {
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_table_write_rows(table, &json, "policies");
    js_json_write_number(&json, "makespan_bound", plan->makespan_bound);
    js_json_write_switch(&json, "is_optimal", plan->is_optimal);
    js_json_end_line(&json);
    js_table_destroy(table);
    return js_print_text(stream, &text, error);
}

static bool print_scores(const js_plan *plan, const char *id, size_t objective,
                         const js_schedule_outputs *to, const js_common *common, js_error *error) {
    js_table table = {0};
    js_score planned = js_score_of(&plan->result.tally);
    js_score started = js_score_of(&plan->policy_result.tally);
    js_table_add_run(&table, "plan", &planned, &plan->result, JS_BIT(objective));
    js_table_add_run(&table, id, &started, &plan->policy_result, JS_BIT(objective));
    if (plan->replays.count > 0) {
        char replayed[128];
        snprintf(replayed, sizeof replayed, "%.100s replayed", id);
        js_table_add_run(&table, "plan replayed", &plan->replays.first, &plan->result,
                         JS_BIT(objective));
        js_table_add_run(&table, replayed, &plan->replays.second, &plan->policy_result,
                         JS_BIT(objective));
    }
    if (plan->changes.became_late) {
        js_score old = js_score_of(&plan->old_result.tally);
        js_table_add_run(&table, "old plan", &old, &plan->old_result, JS_BIT(objective));
    }
    return common->format == JS_FORMAT_JSON && !(to->takes_stdout && common->quiet)
               ? print_json(&table, plan, to->takes_stdout ? stderr : stdout, error)
               : js_print_runs(&table, to, common, error);
}

static bool present(const js_plan *plan, const js_source *source, const js_plan_settings *settings,
                    const js_schedule_outputs *to, const js_common *common, js_error *error) {
    js_text summary = {0};
    js_summarise_plan(plan, source->instance, &summary);
    js_path title;
    js_shown_schedule shown = js_present_plan(plan, source, &title);
    js_print_lines(stderr, "warning", js_text_string(&plan->warnings));
    bool ok = js_text_check(&summary, error) && js_write_schedule_outputs(to, &shown, error) &&
              print_scores(plan, settings->policy_id, settings->objective, to, common, error);
    if (ok && !common->quiet) {
        fprintf(stderr, "\n%s", js_text_string(&summary));
    }
    if (ok) {
        js_print_lines(stderr, "note", js_text_string(&plan->advice));
    }
    js_text_destroy(&summary);
    return ok;
}

static bool search(const js_source *source, js_plan_settings settings,
                   const js_schedule_outputs *to, const js_common *common, js_error *error) {
    shown_progress progress = {js_progress_start(common->quiet),
                               js_objective_name(settings.objective)};
    settings.on_progress = show_progress;
    settings.context = &progress;
    settings.evaluator.stop.flag = js_catch_interrupts();
    js_plan plan;
    bool ok = js_plan_create(&plan, source->instance, &settings, error);
    js_progress_end(&progress.line);
    if (js_release_interrupts() && ok) {
        fputs("Interrupted, so this is the best plan so far.\n", stderr);
    }
    ok = ok && present(&plan, source, &settings, to, common, error);
    js_plan_destroy(&plan);
    if (ok) {
        js_pass_on_interrupt();
    }
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error,
                             "plan needs a file of jobs, such as an export of the open orders");
    }
    double started = js_seconds();
    js_plan_settings settings = {.evaluator = common->evaluator};
    js_schedule_outputs to;
    js_workload workload = {0};
    js_policy_set chosen = {0};
    js_arrival_source arrivals = {0};
    bool ok = read_settings(&settings, arguments, error) &&
              js_schedule_flags_read(&to, arguments, error) &&
              js_instance_argument_read(&workload, arguments, false, error) &&
              (!js_policy_flags_given(arguments) ||
               js_policy_flags_read(&chosen, arguments, &workload, error));
    if (ok && !common->quiet) {
        js_print_file_notes(&workload);
    }
    ok = ok && js_arrivals_flag_read(&arrivals, arguments, &workload, error);
    settings.arrivals = arrivals.scenario;
    settings.seconds_spent = js_seconds() - started;
    js_print_event_order_warning(&chosen, NULL);
    settings.policy = chosen.policies;
    settings.policy_id = chosen.count > 0 ? chosen.ids[0] : JS_BUILT_IN_ID;
    ok = ok && search(workload.sources, settings, &to, common, error);
    js_policy_set_destroy(&chosen);
    js_arrival_source_destroy(&arrivals);
    js_workload_destroy(&workload);
    return ok;
}

static const js_flag flags[] = {
    {"--objective", "NAME", "what to minimise; flow time breaks ties (wt_mean)", false},
    {"--time", "TIME", "how long to take, such as 30s or 2m (5s)", false},
    {"--evaluations", "N", "try so many schedules instead, which repeats exactly", false},
    {"--arrivals", "FILE", "leave room for new orders like this history's or scenario's", false},
    {"--repair", "FILE", "start from this earlier --schedule, and move only what pays", false},
    {"--changes", "FILE|-", "write what the repair has changed and why, as CSV", false},
    {"--freeze", "FILE", "keep the first hours of this earlier --schedule", false},
    {"--freeze-for", "TIME", "how many, from --now or else from its first start (8h)", false},
    JS_SCHEDULE_FLAGS,
    JS_POLICY_FLAGS,
    JS_READING_FLAGS,
    {"--seed", "N", "for the search and the replays (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_plan_command = {
    .name = "plan",
    .summary = "Search for the best schedule of a file of jobs",
    .usage = "INSTANCE [--shop FILE] [--now TIME] [--objective NAME] [--time 5s] [--gantt FILE]",
    .examples = "  jitshop generate 10-m-U-4-90-3 --jobs 50 > open.csv\n"
                "  jitshop plan open.csv --time 1s --schedule plan.csv --gantt plan.html\n"
                "  jitshop plan open.csv --objective makespan --evaluations 20000\n"
                "  jitshop plan open.csv --time 1s --repair plan.csv --changes -\n",
    .positional = "INSTANCE",
    .flags = flags,
    .run = run,
};
