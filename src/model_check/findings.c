#include "model_check/findings.h"

#include "base/file.h"
#include "problem/instance/instance_write.h"

#include <string.h>

enum { HOUR_SECONDS = 3600, FEWEST_SPANS = 20, FEWEST_ORDERS = 20 };

#define MOST_AT_ONCE 1.5 /* late bookings alone make a machine's overlap a little */

typedef struct {
    const js_model_check *check;
    bool in_hours;
    js_table *table;
} writer;

static double hours_scale(const js_model_check *check) {
    double unit = check->history->shop->timeline.unit;
    return unit > 0 ? unit / (double)HOUR_SECONDS : 1;
}

static void add_row(const writer *w, const char *figure, const char *centre, bool is_time,
                    const double *values) {
    const js_model_check *check = w->check;
    bool is_scaled = is_time && w->in_hours && check->history->shop->timeline.unit > 0;
    double scale = is_scaled ? hours_scale(check) : 1;
    if (isnan(values[0])) {
        return;
    }
    js_table_add_text(w->table, "figure",
                      js_path_format("%s%s", figure, is_scaled ? ", hours" : "").text);
    js_table_add_text(w->table, "centre", centre);
    js_table_add_number(w->table, "plant", scale * values[0]);
    js_table_add_number(w->table, "closest", scale * values[1]);
    if (check->baseline.id) {
        js_table_add_number(w->table, "baseline", scale * values[2]);
    }
    js_table_end_row(w->table);
}

static void add_centres(const writer *w, const char *figure, bool is_time, size_t offset) {
    const js_model_check *check = w->check;
    const js_shop_figures *const sides[] = {&check->plant, &check->closest, &check->baseline};
    for (size_t i = 0; i < check->centres.count; i++) {
        double values[3] = {0};
        for (size_t k = 0; k < 3 && sides[k]->id; k++) {
            memcpy(&values[k], (const char *)&sides[k]->centres[i] + offset, sizeof(double));
        }
        if (offset == offsetof(js_centre_figures, waiting) ||
            values[0] + values[1] + values[2] > 0) {
            add_row(w, figure, check->centres.names[i], is_time, values);
        }
    }
}

void js_tabulate_model_check(const js_model_check *check, bool in_hours, js_table *table) {
    static const char *const names[JS_ORDER_FIGURES] = {"late orders", "lateness of all orders",
                                                        "mean flow time"};
    writer w = {check, in_hours, table};
    for (js_order_figure k = 0; k < JS_ORDER_FIGURES; k++) {
        add_row(&w, names[k], "", k != JS_LATE_ORDERS,
                (double[]){check->plant.values[k], check->closest.values[k],
                           check->baseline.values[k]});
    }
    add_centres(&w, "mean wait", true, offsetof(js_centre_figures, waiting));
    add_centres(&w, "set-ups", false, offsetof(js_centre_figures, setups));
    add_centres(&w, "set-up time", true, offsetof(js_centre_figures, setup_time));
}

void js_describe_closest(const js_model_check *check, js_text *text) {
    const js_shop_figures *closest = &check->closest;
    js_text_printf(text, "The classic policy that comes closest to the plant is %s, %s.",
                   closest->id, closest->matches ? "and it matches" : "but it does not match");
    if (check->baseline.id) {
        js_text_add(text, " The baseline, ");
        js_text_add_printable(text, check->baseline.id);
        js_text_add(text, check->baseline.matches ? ", matches." : ", does not match.");
    }
    if (!check->baseline.id || (closest->matches && !check->baseline.matches)) {
        js_text_printf(text, " To compare with it, give --baseline %s.", closest->id);
    }
}

void js_describe_model_check(const js_model_check *check, js_text *text) {
    js_table table = {0};
    js_tabulate_model_check(check, true, &table);
    js_text_printf(text,
                   "What really happened to %s%zu complete orders, beside their simulation:\n",
                   check->history->limits.warmup_jobs > 0 ? "the latest " : "", check->orders);
    js_table_write(&table, JS_FORMAT_TABLE, "", text);
    js_describe_closest(check, text);
    js_text_add(text, "\n");
    js_table_destroy(&table);
}

static void add_figures(const js_model_check *check, const js_shop_figures *own, js_text *text) {
    const char *unit = check->history->shop->timeline.unit > 0 ? " hours" : "";
    double scale = hours_scale(check);
    if (!isnan(own->values[JS_LATE_ORDERS])) {
        js_text_printf(text, "%.0f late orders, %.1f%s of lateness and ",
                       own->values[JS_LATE_ORDERS], scale * own->values[JS_LATENESS], unit);
    }
    js_text_printf(text, "a flow time of %.1f%s", scale * own->values[JS_FLOW_TIME], unit);
}

static void warn_of_overlaps(const js_instance *history, js_text *warnings) {
    const js_booked_span *span = history->booked->spans;
    const js_booked_span *end = span + history->booked->span_count;
    while (span < end) {
        uint32_t machine = span->machine;
        size_t count = 0;
        double booked = 0;
        double busy = 0;
        for (double until = -INFINITY; span < end && span->machine == machine; span++) {
            if (span->kind != JS_BOOKED_DOWN) {
                count++;
                booked += span->to - span->from;
                busy += fmax(span->to - fmax(span->from, until), 0);
                until = fmax(until, span->to);
            }
        }
        if (machine != JS_NO_MACHINE && history->shop->machines[machine].capacity == 0 &&
            count >= FEWEST_SPANS && booked > MOST_AT_ONCE * busy) {
            js_text_add(warnings, "'");
            js_text_add_printable(warnings,
                                  js_machine_name(history, machine, &(js_number_text){0}));
            js_text_printf(warnings,
                           "' has %.1f bookings at once on average, but is simulated with one job "
                           "at a time. Make it a group of machines, or a batch machine\n",
                           booked / busy);
        }
    }
}

/* One slip in a year can outweigh all other orders. */
static void warn_of_outlier(const js_model_check *check, js_text *warnings) {
    const js_instance *history = check->history;
    double total = check->plant.values[JS_FLOW_TIME] * (double)check->orders;
    for (size_t job = history->limits.warmup_jobs;
         check->orders >= FEWEST_ORDERS && job < history->job_count; job++) {
        double end = history->booked->completions[job];
        if (end - history->jobs[job].release > total / 4) {
            js_text_add(warnings, "'");
            js_text_add_printable(warnings, history->job_names[job]);
            js_text_printf(
                warnings, "' alone has over a quarter of all flow time. Did it really end at %s?\n",
                js_timeline_format(&history->shop->timeline, end).text);
        }
    }
}

void js_warn_of_mismatch(const js_model_check *check, js_text *warnings) {
    const js_shop_figures *own = check->baseline.id ? &check->baseline : &check->closest;
    if (check->orders > 0) {
        warn_of_outlier(check, warnings);
    }
    if (check->orders == 0 || own->matches) {
        return;
    }
    warn_of_overlaps(check->history, warnings);
    js_text_add(warnings, check->baseline.id
                              ? "the baseline does not match the plant: "
                              : "no classic policy matches the plant: the closest, ");
    js_text_add_printable(warnings, own->id);
    js_text_add(warnings, check->baseline.id ? " has " : ", has ");
    add_figures(check, own, warnings);
    js_text_add(warnings, ", where the plant had ");
    add_figures(check, &check->plant, warnings);
    js_text_add(warnings, ". So a saving in the simulation is not one in the plant. ");
    if (check->closest.matches) {
        js_text_printf(warnings, "%s does match\n", check->closest.id);
    } else {
        js_text_add(warnings, "Check the shop file's hours and set-ups; 'fit --draft-shop' adds "
                              "actual times and breakdowns\n");
    }
}
