#include "cli/fit_report.h"

#include "base/memory.h"
#include "cli/console.h"
#include "model_check/findings.h"

#include <math.h>

bool js_print_loads(FILE *stream, const js_fit_findings *found, const js_model_check *model,
                    js_format format, js_error *error) {
    js_table table = {.infinity = "never open"};
    for (size_t i = 0; i < found->history->machine_count; i++) {
        js_table_add_text(&table, "machine",
                          js_interner_key(&found->history->shop->machine_names, i));
        js_table_add_count(&table, "operations", found->loads[i].operations);
        js_table_add_number(&table, "available", found->loads[i].available);
        js_table_add_number(&table, "processing", found->loads[i].processing);
        js_table_add_number(&table, "setups", found->loads[i].setups);
        js_table_add_number(&table, "load", js_fit_load(found, i));
        js_table_end_row(&table);
    }
    if (format != JS_FORMAT_JSON || model->orders == 0) {
        return js_print_table(stream, &table, format, "machines", error);
    }
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_table_write_rows(&table, &json, "machines");
    js_table_destroy(&table);
    js_json_write_string(&json, "closest", model->closest.id);
    js_json_write_switch(&json, "closest_matches", model->closest.matches);
    if (model->baseline.id) {
        js_json_write_switch(&json, "baseline_matches", model->baseline.matches);
    }
    js_tabulate_model_check(model, false, &table);
    js_table_write_rows(&table, &json, "comparison");
    js_table_destroy(&table);
    js_json_end_line(&json);
    return js_print_text(stream, &text, error);
}

void js_describe_fit(const js_fit_findings *found) {
    const js_instance *history = found->history;
    const js_timeline *timeline = &history->shop->timeline;
    const js_scenario *scenario = &found->fit.scenario;
    size_t jobs = history->job_count;
    size_t unique = 0;
    for (size_t i = 0; i < scenario->product_count; i++) {
        unique += scenario->products[i].share == 1;
    }
    fprintf(stderr, "\n%zu jobs, released from %s", jobs,
            js_timeline_format(timeline, history->jobs[0].release).text);
    fprintf(stderr, " to %s: one every %g %s.\n",
            js_timeline_format(timeline, history->jobs[jobs - 1].release).text,
            js_distribution_mean(&scenario->arrival_gap),
            timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "time units");
    fprintf(stderr,
            "%zu products, %zu of them with a single job. A job has %.1f operations and %.4g of "
            "work, and is due after %.1f times that.\n",
            scenario->product_count, unique, js_scenario_mean_operations(scenario),
            js_scenario_mean_work(scenario), found->fit.mean_allowance);
    size_t tardiness = js_objective_find("wt_mean");
    fprintf(stderr,
            "The loads are under %s. Its mean flow time is %.5g on the history, and %.5g on the "
            "scenario.\nIts mean weighted tardiness is %.4g on the history, and %.4g on the "
            "scenario.\n",
            found->classic.ids[0], found->on_history.values[js_objective_find("f_mean")],
            js_fit_spread(found, js_objective_find("f_mean")).mean,
            found->on_history.values[tardiness], js_fit_spread(found, tardiness).mean);
}
