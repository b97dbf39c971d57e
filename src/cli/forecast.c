#include "base/memory.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "cli/outlook_flags.h"
#include "cli/rollout_flags.h"
#include "cli/schedule_output.h"
#include "forecast/forecast_tables.h"
#include "notes/forecast_notes.h"
#include "problem/job_file/history_file.h"
#include "report/outlook/outlook_pages.h"

#include <string.h>

typedef struct {
    const js_arguments *arguments;
    const js_common *common;
    js_outlook_request request;
    js_schedule_outputs to;
    js_workload files; /* the open orders, and any new ones */
    js_arrival_source arrivals;
    js_forecast forecast;
} job;

static bool read_settings(js_forecast_settings *settings, const js_arguments *arguments,
                          js_error *error) {
    const char *text = js_argument_value(arguments, "--confidence");
    double percent = 100 * JS_USUAL_CONFIDENCE;
    if (!js_argument_percent(arguments, "--confidence", 100, &percent, error) ||
        !js_is_confidence(percent / 100)) {
        return JS_FAIL_INPUT(
            error, "--confidence must be a percentage from 50 to 99.9, not '%.64s'", text);
    }
    settings->confidence = percent / 100;
    return js_argument_whole(arguments, "--futures", 1, JS_MOST_FUTURES, &settings->futures, error);
}

static bool read_new_orders(job *j, js_error *error) {
    const char *path = js_argument_value(j->arguments, "--quote");
    js_instance *added = path ? js_new_orders_read(path, j->files.sources->instance, error) : NULL;
    return !path || (added && js_workload_add_instance(&j->files, path, added, error) &&
                     js_print_file_warnings(&(js_workload){j->files.sources + 1, 1, 1, true}));
}

static void add_json(const js_forecast *forecast, js_text *text) {
    static const struct {
        const char *key;
        void (*fill)(const js_forecast *, bool, js_table *);
    } tables[] = {{"orders", js_tabulate_orders},
                  {"quotes", js_tabulate_quotes},
                  {"delays", js_tabulate_delays}};
    js_json_writer json = {.text = text};
    js_json_begin_object(&json, NULL);
    js_json_write_count(&json, "futures", forecast->futures);
    js_json_write_number(&json, "late_orders", forecast->late_orders.mean);
    for (size_t i = 0; i < JS_COUNT(tables); i++) {
        js_table table = {0};
        tables[i].fill(forecast, false, &table);
        js_table_write_rows(&table, &json, tables[i].key);
        js_table_destroy(&table);
    }
    js_json_end_line(&json);
}

static void add_table(js_text *text, js_table *table, js_format format) {
    js_table_write(table, format, "", text);
    js_table_destroy(table);
}

static void describe_quotes(const js_forecast *forecast, js_text *text) {
    const js_timeline *timeline = &forecast->open->shop->timeline;
    const char *unit = timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "units of time";
    js_table table = {0};
    js_text_printf(text, "The earliest dates that hold with a confidence of %g %%:\n",
                   100 * forecast->confidence);
    js_tabulate_quotes(forecast, true, &table);
    add_table(text, &table, JS_FORMAT_TABLE);
    js_text_printf(
        text, "\nAmong the open orders, that changes the number of late ones by %+.2f ± %.2f.\n",
        forecast->more_late_orders.mean, js_margin(&forecast->more_late_orders));
    if (forecast->delay_count == 0) {
        js_text_add(text, "None is delayed by more than chance explains.\n");
        return;
    }
    js_text_printf(text, "These are delayed by more than chance explains, in %s:\n", unit);
    js_tabulate_delays(forecast, true, &table);
    add_table(text, &table, JS_FORMAT_TABLE);
}

static void describe_risks(const js_forecast *forecast, js_text *text) {
    js_table table = {0};
    js_tabulate_risks(forecast, &table);
    js_text_printf(text, "Of %zu open orders, %.1f will be late on average over %zu futures.\n",
                   forecast->order_count, forecast->late_orders.mean, forecast->futures);
    js_text_printf(text, "%zu %s a chance below %g %% of being on time%s\n", table.row_count,
                   table.row_count == 1 ? "has" : "have", 100 * forecast->confidence,
                   table.row_count > 0 ? ":" : ".");
    add_table(text, &table, JS_FORMAT_TABLE);
}

static bool print_result(const job *j, js_error *error) {
    const js_forecast *forecast = &j->forecast;
    js_format format = j->common->format;
    js_text text = {0};
    if (j->to.takes_stdout && j->common->quiet) {
        return true;
    }
    if (format == JS_FORMAT_JSON) {
        add_json(forecast, &text);
    } else if (format == JS_FORMAT_CSV) {
        js_table table = {0};
        (forecast->new_count > 0 ? js_tabulate_quotes : js_tabulate_orders)(forecast, false,
                                                                            &table);
        add_table(&text, &table, format);
    } else {
        (forecast->new_count > 0 ? describe_quotes : describe_risks)(forecast, &text);
    }
    return js_print_text(j->to.takes_stdout ? stderr : stdout, &text, error);
}

/* It writes all that it can. */
static bool write_files(const job *j, js_error *error) {
    js_page_remarks remarks = {j->files.sources->name, j->request.policy.ids[0],
                               js_text_string(&j->request.notes),
                               js_text_string(&j->request.warnings)};
    js_text file = {0};
    bool ok = !j->to.gantt || (js_write_forecast_page(&j->forecast, &remarks, &file, error) &&
                               js_save_page(j->to.gantt, &file, error));
    js_text_destroy(&file);
    if (j->to.orders) {
        js_forecast_write_orders(&j->forecast, &file);
        ok = (j->to.takes_stdout ? js_print_text(stdout, &file, error)
                                 : js_folder_create_for(j->to.orders, error) &&
                                       js_file_write(j->to.orders, &file, error)) &&
             ok;
    }
    js_text_destroy(&file);
    return ok;
}

static bool forecast(job *j, js_error *error) {
    const js_arguments *arguments = j->arguments;
    js_forecast_settings settings = {j->common->evaluator, .deadline = j->request.deadline};
    if (!read_settings(&settings, arguments, error) ||
        !js_check_page_flag(arguments, "--gantt", error) ||
        !js_schedule_flags_read(&j->to, arguments, error) ||
        !js_instance_argument_read(&j->files, arguments, false, error) ||
        !read_new_orders(j, error)) {
        return false;
    }
    if (!j->common->quiet) {
        js_print_file_notes(&(js_workload){j->files.sources, 1, 1, true});
    }
    if (!js_arrivals_flag_read(&j->arrivals, arguments, &j->files, error) ||
        !js_outlook_choose_policy(&j->request, arguments, j->common, &j->files,
                                  j->arrivals.read.sources, JS_FOR_FORECAST, error)) {
        return false;
    }
    settings.policy = j->request.policy.policies;
    settings.arrivals = j->arrivals.scenario;
    settings.new_orders = j->files.count > 1 ? j->files.sources[1].instance : NULL;
    if (!js_forecast_create(&j->forecast, j->files.sources->instance, &settings, error)) {
        return false;
    }
    js_note_forecast(&j->forecast, &j->request.notes, &j->request.warnings);
    js_outlook_print_notes(&j->request, j->common);
    bool is_written = write_files(j, error);
    return print_result(j, error) && is_written;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "forecast needs a file of jobs: an export of the open orders");
    }
    job j = {arguments, common, .files = {0}};
    bool ok = js_outlook_begin(&j.request, arguments, error) && forecast(&j, error);
    js_forecast_destroy(&j.forecast);
    js_arrival_source_destroy(&j.arrivals);
    js_workload_destroy(&j.files);
    js_outlook_destroy(&j.request);
    return ok;
}

static const js_flag flags[] = {
    {"--arrivals", "FILE", "a history or scenario for the orders still to come (none)", false},
    {"--quote", "FILE", "new orders to find the earliest safe dates for", false},
    {"--confidence", "PERCENT", "of a quote; an order with less is at risk (90)", false},
    {"--orders", "FILE|-", "write each order's due, p10, p50, p90 and chance, as CSV", false},
    {"--gantt", "FILE", "draw the orders' ranges and the load to come, as .html", false},
    {"--futures", "N", "how many to draw (200)", false},
    JS_TIME_LIMIT_FLAG,
    JS_POLICY_FLAGS,
    JS_READING_FLAGS,
    {"--seed", "N", "for the futures (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_forecast_command = {
    .name = "forecast",
    .summary = "Say when the open orders will be done, and quote dates for new ones",
    .usage = "OPEN_ORDERS [POLICY] [--shop FILE] [--now TIME] [--arrivals HISTORY] [--quote FILE]",
    .examples =
        "  jitshop generate 10-m-U-4-90-3 --jobs 20 > open.csv\n"
        "  jitshop forecast open.csv --arrivals 10-m-U-4-90-3 --orders - --gantt forecast.html\n"
        "  printf 'job,machine,duration\\nNew,1,40\\nNew,2,25\\n' > new.csv\n"
        "  jitshop forecast open.csv EDD:WQT --arrivals 10-m-U-4-90-3 --quote new.csv --futures "
        "50\n",
    .positional = "OPEN_ORDERS",
    .positional_flag = "--policy",
    .flags = flags,
    .run = run,
};
