#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "cli/outlook_flags.h"
#include "notes/forecast_notes.h"
#include "report/outlook/outlook_pages.h"
#include "what_if/what_if_tables.h"

typedef struct {
    const js_arguments *arguments;
    const js_common *common;
    js_outlook_request request;
    const char **options;
    js_objective_set objectives;
    js_workload history;
    js_what_if result;
} job;

static bool read_settings(job *j, js_what_if_settings *settings, js_error *error) {
    const js_arguments *arguments = j->arguments;
    const char *page = js_argument_value(arguments, "--page");
    settings->options = j->options =
        (const char **)js_allocate(arguments->count, sizeof(char *), error);
    size_t cursor = 0;
    for (const char *text = NULL;
         j->options && (text = js_argument_next(arguments, "--option", &cursor));) {
        j->options[settings->option_count++] = text;
        if (page && js_option_reads_file(text, page)) {
            return JS_FAIL_INPUT(error, "--page %s would overwrite an input; choose another name",
                                 page);
        }
    }
    settings->replays = js_argument_value(arguments, "--replay") != NULL;
    return j->options && js_check_page_flag(arguments, "--page", error) &&
           js_objective_flag_read(&settings->objective, arguments, "--objective", error) &&
           js_objectives_flag_read(&j->objectives, arguments, error) &&
           js_argument_whole(arguments, "--replications", 2, JS_MOST_WHAT_IF_RUNS, &settings->runs,
                             error);
}

static void describe(const js_what_if *result) {
    const js_timeline *timeline = &result->history->shop->timeline;
    fprintf(stderr, "\nEach row is from %zu run%s of %s, %.0f today. Times are in %s.\n",
            result->runs, result->runs == 1 ? "" : "s",
            result->replays ? "the history's own orders" : "orders drawn from the history",
            result->rows->values[JS_WHAT_IF_ORDERS].mean,
            timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "the file's unit");
    if (result->finds_bottlenecks) {
        fprintf(stderr,
                "add= is one more machine or member, and hour= one more hour a day. They are "
                "ranked by what they save in %s.\n",
                js_objective_name(result->objective));
    }
}

static bool present(job *j, js_error *error) {
    const char *path = js_argument_value(j->arguments, "--page");
    js_note_what_if(&j->result, &j->request.notes, &j->request.warnings);
    js_page_remarks remarks = {j->history.sources->name, j->request.policy.ids[0], "",
                               js_text_string(&j->request.warnings)};
    js_text text = {0};
    js_what_if_write(&j->result, j->objectives, j->common->format, &text);
    bool ok = js_print_text(stdout, &text, error);
    if (ok && !j->common->quiet) {
        describe(&j->result);
    }
    js_outlook_print_notes(&j->request, j->common);
    ok = ok && (!path || (js_write_what_if_page(&j->result, &remarks, &text, error) &&
                          js_save_page(path, &text, error)));
    js_text_destroy(&text);
    return ok;
}

static bool compare(job *j, js_error *error) {
    js_progress progress = js_progress_start(j->common->quiet);
    js_what_if_settings settings = {j->common->evaluator, .deadline = j->request.deadline,
                                    .progress = js_progress_show_share,
                                    .progress_context = &progress};
    if (!read_settings(j, &settings, error) ||
        !js_instance_argument_read(&j->history, j->arguments, true, error)) {
        return false;
    }
    if (!j->common->quiet) {
        js_print_file_notes(&j->history);
    }
    if (!js_outlook_choose_policy(&j->request, j->arguments, j->common, &j->history,
                                  j->history.sources, JS_FOR_SAVINGS, error)) {
        return false;
    }
    settings.policy = j->request.policy.policies;
    bool ok = js_what_if_run(&j->result, j->history.sources, &settings, error);
    js_progress_end(&progress);
    return ok && present(j, error);
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "what-if needs a history: a file of past orders");
    }
    job j = {arguments, common, .options = NULL};
    bool ok = js_outlook_begin(&j.request, arguments, error) && compare(&j, error);
    js_what_if_destroy(&j.result);
    js_workload_destroy(&j.history);
    js_outlook_destroy(&j.request);
    free((void *)j.options);
    return ok;
}

static void list_options(js_text *text) {
    js_text_add(text, "\nAn option has one or more of these parts, with commas between them:\n"
                      "  FILE.json       a whole shop file, or changes to today's\n"
                      "  orders=+15%     more orders, or fewer\n"
                      "  policy=POLICY   a classic pair such as ATCS:EFT:pull, or a policy's file\n"
                      "  add=NAME        one more of a machine, a work centre or an operator\n"
                      "  hour=NAME       one more hour a day for it\n");
}

static const js_flag flags[] = {
    {"--option", "OPTION", "a row of the table; without any, it finds the bottlenecks", true},
    {"--page", "FILE", "write the table as one screen of .html", false},
    {"--objective", "NAME", "what bottlenecks are ranked by (wt_mean)", false},
    {"--objectives", "NAME,...", "further columns", false},
    {"--replications", "N", "runs of each row (40)", false},
    {"--replay", NULL, "run the history's own orders, and none drawn from it", false},
    JS_TIME_LIMIT_FLAG,
    JS_POLICY_FLAGS,
    JS_READING_FLAGS,
    {"--seed", "N", "for the orders, actual times and breakdowns (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_what_if_command = {
    .name = "what-if",
    .summary = "Compare changes to the shop, the demand or the policy, or find the bottlenecks",
    .usage = "HISTORY [POLICY] [--shop FILE] [--option OPTION]... [--page FILE]",
    .examples =
        "  jitshop generate 10-m-U-4-90-3 --jobs 200 > history.csv\n"
        "  jitshop what-if history.csv --replications 5 --page bottlenecks.html\n"
        "  jitshop what-if history.csv EDD:WQT --option orders=+5% --option add=3,orders=+5%\n",
    .positional = "HISTORY",
    .positional_flag = "--policy",
    .flags = flags,
    .more_help = list_options,
    .run = run,
};
