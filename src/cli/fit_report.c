#include "cli/fit_report.h"

#include "base/memory.h"
#include "cli/console.h"

#include <math.h>

/* A history needs about as many jobs as a scenario's warm-up, and has to be long beside the time
 * that a job stays, or it is mostly a shop filling up and running empty. */
enum { LEAST_JOBS = 300, LEAST_JOBS_A_MACHINE = 20, LEAST_FLOW_TIMES = 10 };

#define NEARLY_FULL 0.95
#define NEGLIGIBLE_SHARE 0.005 /* of the flow time */

static double load_of(const js_fit_findings *found, size_t machine) {
    return found->loads[machine].processing + found->loads[machine].setups;
}

static const char *name_of(const js_fit_findings *found, size_t machine) {
    return js_interner_key(&found->history->shop->machine_names, machine);
}

static double flow_time(const js_score *score) {
    return score->values[js_objective_find("f_mean")];
}

typedef struct {
    double least;
    double mean;
    double most;
} spread;

static spread on_scenario(const js_fit_findings *found, size_t objective) {
    spread s = {INFINITY, 0, 0};
    for (size_t i = 0; i < JS_FIT_CHECKS; i++) {
        double value = found->on_scenario[i].values[objective];
        s = (spread){fmin(s.least, value), s.mean + value / (double)JS_FIT_CHECKS,
                     fmax(s.most, value)};
    }
    return s;
}

bool js_print_loads(FILE *stream, const js_fit_findings *found, js_format format, js_error *error) {
    js_table table = {.infinity = "never open"};
    for (size_t i = 0; i < found->history->machine_count; i++) {
        js_table_add_text(&table, "machine", name_of(found, i));
        js_table_add_count(&table, "operations", found->loads[i].operations);
        js_table_add_number(&table, "available", found->loads[i].available);
        js_table_add_number(&table, "processing", found->loads[i].processing);
        js_table_add_number(&table, "setups", found->loads[i].setups);
        js_table_add_number(&table, "load", load_of(found, i));
        js_table_end_row(&table);
    }
    return js_print_table(stream, &table, format, "machines", error);
}

void js_describe_fit(const js_fit_findings *found) {
    const js_instance *history = found->history;
    const js_timeline *timeline = &history->shop->timeline;
    const js_scenario *scenario = &found->fit->scenario;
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
            js_scenario_mean_work(scenario), found->fit->mean_allowance);
    size_t tardiness = js_objective_find("wt_mean");
    fprintf(stderr,
            "The loads are under %s. Its mean flow time is %.5g on the history, and %.5g on the "
            "scenario.\nIts mean weighted tardiness is %.4g on the history, and %.4g on the "
            "scenario.\n",
            found->policy, flow_time(&found->on_history),
            on_scenario(found, js_objective_find("f_mean")).mean,
            found->on_history.values[tardiness], on_scenario(found, tardiness).mean);
}

static void warn_about_load(const js_fit_findings *found) {
    size_t busiest = 0;
    size_t overloaded = 0;
    for (size_t i = 0; i < found->history->machine_count; i++) {
        busiest = load_of(found, i) > load_of(found, busiest) ? i : busiest;
        overloaded += load_of(found, i) >= 1;
    }
    js_text name = {0};
    js_text_add_printable(&name, name_of(found, busiest));
    if (overloaded > 0) {
        fprintf(
            stderr,
            "warning: the shop is overloaded: %zu of %zu machines have more work than time, and "
            "'%s' has %.0f %%. Queues grow without end; check the time unit and the shifts\n",
            overloaded, found->history->machine_count, js_text_string(&name),
            100 * load_of(found, busiest));
    } else if (load_of(found, busiest) > NEARLY_FULL) {
        fprintf(stderr,
                "warning: '%s' is nearly overloaded, at %.0f %%; results will vary widely\n",
                js_text_string(&name), 100 * load_of(found, busiest));
    }

    js_text_destroy(&name);
}

/* One order with a stray date would dilute the arrival rate and every load. */
static void warn_about_gap(const js_instance *history) {
    const js_job *jobs = history->jobs;
    size_t after = 1;
    for (size_t job = 2; job < history->job_count; job++) {
        double gap = jobs[job].release - jobs[job - 1].release;
        after = gap > jobs[after].release - jobs[after - 1].release ? job : after;
    }
    double share = (jobs[after].release - jobs[after - 1].release) / js_history_length(history);
    if (share > 0.1 && share * (double)history->job_count > 20) {
        fprintf(stderr,
                "warning: no job is released for %.0f %% of the history, after %s. That lowers the "
                "rate and the loads; take stray jobs out\n",
                100 * share,
                js_timeline_format(&history->shop->timeline, jobs[after - 1].release).text);
    }
}

/* The history is one draw, so it may lie anywhere among the scenario's, or a little outside. */
static bool warn_about_disagreement(const js_fit_findings *found, const char *name, double slack) {
    size_t objective = js_objective_find(name);
    double value = found->on_history.values[objective];
    spread s = on_scenario(found, objective);
    double negligible = NEGLIGIBLE_SHARE * flow_time(&found->on_history);
    bool disagree = value > s.most * slack + negligible || value < s.least / slack - negligible;
    if (disagree) {
        fprintf(stderr,
                "warning: the scenario and the history disagree: %s has %s %.4g on the history, "
                "but %.4g to %.4g in %d runs of the scenario. The history may have seasons, a "
                "trend or orders that come in batches; fit a steadier period\n",
                found->policy, name, value, s.least, s.most, JS_FIT_CHECKS);
    }
    return disagree;
}

void js_warn_about_fit(const js_fit_findings *found) {
    const js_instance *history = found->history;
    size_t enough = js_max_size(LEAST_JOBS, LEAST_JOBS_A_MACHINE * history->machine_count);
    double flow_times = js_history_length(history) / flow_time(&found->on_history);
    warn_about_load(found);
    warn_about_gap(history);
    if (!warn_about_disagreement(found, "f_mean", 1.03)) {
        warn_about_disagreement(found, "wt_mean", 1.5);
    }
    if (history->job_count < enough) {
        fprintf(stderr,
                "warning: the history is too short to train on: %zu jobs, where this shop needs "
                "about %zu. Export a longer period, or train on the scenario\n",
                history->job_count, enough);
    } else if (flow_times < (double)LEAST_FLOW_TIMES) {
        fprintf(
            stderr,
            "warning: the history is too short to train on: it spans %.1f times a job's stay in "
            "the shop, and should span %d\n",
            flow_times, LEAST_FLOW_TIMES);
    }
}
