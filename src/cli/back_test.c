#include "forecast/back_test.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "cli/outlook_flags.h"
#include "notes/forecast_notes.h"

static void describe(const js_back_test *test, const js_timeline *timeline) {
    const js_calibration *all = &test->classes[JS_OPEN_ORDERS];
    double simplest = fmin(all->thumb_errors[0], all->thumb_errors[1]);
    fprintf(stderr, "\nForecasts on %zu dates from %s", test->dates,
            js_timeline_format(timeline, test->first_date).text);
    fprintf(stderr, " to %s. Times are in %s.\n",
            js_timeline_format(timeline, test->last_date).text,
            timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "the file's unit");
    if (all->forecasts > 0 && simplest > 0) {
        fprintf(
            stderr,
            "%.0f %% of the open orders met their p90, and %.0f %% their p50. The error is %.0f %% "
            "%s that of the better rule of thumb.\n",
            100 * all->met[2], 100 * all->met[1], 100 * fabs(1 - all->error / simplest),
            all->error < simplest ? "below" : "above");
    }
}

static bool test_history(js_outlook_request *request, const js_source *history,
                         js_back_test_settings settings, const js_common *common, js_error *error) {
    js_progress progress = js_progress_start(common->quiet);
    settings.policy = request->policy.policies;
    settings.deadline = request->deadline;
    settings.progress = js_progress_show_share;
    settings.progress_context = &progress;
    js_back_test test;
    bool ok = js_back_test_run(&test, history, &settings, error);
    js_progress_end(&progress);
    if (!ok) {
        return false;
    }
    js_table table = {0};
    js_tabulate_back_test(&test, &table);
    ok = js_print_table(stdout, &table, common->format, "calibration", error);
    if (ok && !common->quiet) {
        describe(&test, &history->instance->shop->timeline);
    }
    js_note_back_test(&test, history->instance, &request->notes, &request->warnings);
    js_outlook_print_notes(request, common);
    return ok;
}

static bool run(const js_arguments *arguments, const js_common *common, js_error *error) {
    if (!js_argument_value(arguments, NULL)) {
        return JS_FAIL_INPUT(error, "back-test needs a history: past orders with their bookings");
    }
    if (js_argument_value(arguments, "--now")) {
        return JS_FAIL_INPUT(error, "back-test chooses its own dates, so leave out --now");
    }
    js_outlook_request request = {0};
    js_back_test_settings settings = {.evaluator = common->evaluator};
    js_workload history = {0};
    bool ok =
        js_outlook_begin(&request, arguments, error) &&
        js_argument_whole(arguments, "--dates", 1, JS_MOST_TEST_DATES, &settings.dates, error) &&
        js_argument_whole(arguments, "--futures", 1, JS_MOST_FUTURES, &settings.futures, error) &&
        js_instance_argument_read(&history, arguments, true, error) &&
        js_check_is_booked(history.sources, "a back-test", error);
    if (ok && !common->quiet) {
        js_print_file_notes(&history);
    }
    ok = ok &&
         js_outlook_choose_policy(&request, arguments, common, &history, history.sources,
                                  JS_FOR_BACK_TEST, error) &&
         test_history(&request, history.sources, settings, common, error);
    js_workload_destroy(&history);
    js_outlook_destroy(&request);
    return ok;
}

static const js_flag flags[] = {
    {"--dates", "N", "past moments to forecast from (30)", false},
    {"--futures", "N", "for each forecast (200)", false},
    JS_TIME_LIMIT_FLAG,
    JS_POLICY_FLAGS,
    JS_READING_FLAGS,
    {"--seed", "N", "for the futures (1)", false},
    JS_COMMON_FLAGS,
    {0},
};

const js_command js_back_test_command = {
    .name = "back-test",
    .summary = "Check forecasts against a history's bookings",
    .usage = "HISTORY [POLICY] [--shop FILE] [--bookings FILE]",
    .examples =
        "  jitshop generate 10-m-U-4-90-3 --jobs 300 > history.csv\n"
        "  jitshop simulate history.csv --jsr EDD --mar WQT --schedule bookings.csv\n"
        "  jitshop back-test history.csv EDD:WQT --bookings bookings.csv --dates 5 --futures 20\n",
    .positional = "HISTORY",
    .positional_flag = "--policy",
    .flags = flags,
    .run = run,
};
