#include "cli/gain_summary.h"

#include "base/memory.h"
#include "explain/routing.h"

#include <math.h>
#include <stdio.h>

enum { HOUR_SECONDS = 3600 };

static void add_name(js_text *text, const js_validation *v, size_t policy) {
    js_text_add_printable(text, v->comparison.all.ids[policy]);
}

/* Such as "31 % better than EDD:WQT (12 to 50 %)". No policy is over 100 % better. */
static void add_gain(js_text *text, const js_validation *v, size_t rival, size_t objective) {
    js_gain g = js_gain_over(&v->gains, v->gains.specialists[objective], rival, objective);
    bool has_percent = g.value != g.rival_value && isfinite(g.value) && isfinite(g.rival_value) &&
                       g.rival_value > 0;
    double percent = 100 * fabs(1 - g.value / g.rival_value);
    bool is_better = g.value < g.rival_value;
    if (has_percent) {
        js_text_printf(text, "%.1f %% ", percent);
    }
    js_text_add(text, g.value == g.rival_value
                          ? "equal to "
                          : (const char *[]){"worse than ", "better than "}[is_better]);
    add_name(text, v, rival);
    if (has_percent && !isnan(g.margin)) {
        double margin = 100 * g.margin / g.rival_value;
        js_text_printf(text, " (%.1f to %.1f %%)", percent - margin,
                       fmin(percent + margin, is_better ? 100 : INFINITY));
    }
}

static void describe_objective(js_text *text, const js_validation *v, size_t objective) {
    const js_gains *gains = &v->gains;
    size_t ours = gains->specialists[objective];
    js_text_printf(text, "  %s: ", js_objectives[objective].name);
    add_name(text, v, ours);
    js_text_add(text, " is ");
    add_gain(text, v, gains->classics[objective], objective);
    if (gains->pulling_classics[objective] != JS_NO_POLICY) {
        js_text_add(text, ",\n      and ");
        add_gain(text, v, gains->pulling_classics[objective], objective);
    }
    js_text_add(text, ".\n");
    size_t twin = js_classic_twin(&v->comparison, ours);
    if (twin != JS_NO_POLICY) {
        js_text_printf(
            text, "      Training found nothing clearly better than a classic pair: it is %s.\n",
            v->comparison.all.ids[twin]);
    }
}

static void add_row(js_text *text, const char *label, js_gain gain, double scale) {
    int decimals = scale * fmax(gain.value, gain.rival_value) < 1 ? 3 : 1;
    double saved = (gain.rival_value - gain.value) * scale;
    js_text_printf(text, "  %-44s%10.*f%10.*f%10.*f", label, decimals, gain.value * scale, decimals,
                   gain.rival_value * scale, decimals, saved);
    if (!isnan(gain.margin)) {
        js_text_printf(text, "  (%.*f to %.*f)", decimals, saved - gain.margin * scale, decimals,
                       saved + gain.margin * scale);
    }
    js_text_add(text, "\n");
}

static void compare_with_rival(js_text *text, const js_validation *v, size_t ours) {
    const js_gains *gains = &v->gains;
    size_t rival = gains->main_rival;
    js_gain first = js_gain_over(gains, ours, rival, 0);
    if (isinf(first.value) || isinf(first.rival_value)) {
        js_text_add(text, "\nThese jobs make ");
        add_name(text, v, isinf(first.value) ? ours : rival);
        js_text_add(text, " unstable: its queues grow without end.\n");
        return;
    }
    double scale = gains->unit > 0 ? gains->unit / (double)HOUR_SECONDS : 1;
    const char *unit = gains->unit > 0 ? ", hours" : "";
    js_text_add(text, "\n");
    add_name(text, v, ours);
    js_text_add(text, rival == gains->baseline ? " against your baseline " : " against ");
    add_name(text, v, rival);
    js_text_printf(text, ", for %.0f orders:\n  %-44s%10.9s%10s%10s\n", gains->outcomes[0].jobs, "",
                   v->comparison.all.ids[ours], rival == gains->baseline ? "baseline" : "classic",
                   "saved");
    char label[96];
    add_row(text, "late orders", js_gain_over(gains, ours, rival, JS_LATE_JOBS), 1);
    snprintf(label, sizeof label, "lateness of all orders%s", unit);
    add_row(text, label, js_gain_over(gains, ours, rival, JS_TOTAL_TARDINESS), scale);
    JS_EACH_OBJECTIVE(k, v->comparison.all.objectives) {
        bool is_time = js_objective_is_time(k);
        snprintf(label, sizeof label, "%s%s (%s)",
                 is_time ? js_objectives[k].meaning : "share of late orders", is_time ? unit : "",
                 js_objectives[k].name);
        add_row(text, label, js_gain_over(gains, ours, rival, k), is_time ? scale : 1);
    }
}

void js_describe_gains(const js_validation *validation, js_text *text) {
    const js_policy_set *all = &validation->comparison.all;
    bool has_intervals = !isnan(
        js_gain_over(&validation->gains, validation->gains.knee, validation->gains.knee, 0).margin);
    js_text_printf(
        text, "\nAgainst the classic pair that is best for each objective on these very jobs%s:\n",
        has_intervals ? " (95 % intervals)" : "");
    JS_EACH_OBJECTIVE(k, all->objectives) {
        describe_objective(text, validation, k);
    }
    size_t first = validation->gains.specialists[js_next_objective(all->objectives, 0)];
    compare_with_rival(text, validation, first);
    if (validation->comparison.pulling_count > 0) {
        js_text_printf(text, "\nWhat %s asks of the shop floor:\n%s", all->ids[first],
                       js_routing_advice(js_routing_manner_of(&all->policies[first])));
    }
    js_text_add(text, "\n");
}
