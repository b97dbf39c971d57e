#include "notes/rollout_notes.h"

#include "base/file.h"
#include "notes/workload_notes.h"

void js_note_arrivals(const js_arrival_source *arrivals, const js_workload *workload,
                      js_text *notes) {
    const js_source *source = arrivals->read.sources;
    const js_instance *history = source->instance;
    if (!history) {
        return;
    }
    js_note_workload(&arrivals->read, &JS_NO_LIMIT_OVERRIDES, false, notes);
    double jobs = (double)history->job_count;
    double unit = history->shop->timeline.unit;
    js_text_printf(notes,
                   "%s: new orders are drawn from these %zu; on average one comes every %.4g %s, "
                   "and takes %.4g to make\n",
                   source->name, history->job_count, js_history_length(history) / jobs,
                   unit > 0 ? js_time_unit_name(unit) : "of the shop's units of time",
                   js_source_mean_time(source) * (double)history->operation_count / jobs);
    for (size_t i = 0; workload && i < workload->count; i++) {
        if (workload->sources[i].instance &&
            js_same_file(workload->sources[i].name, source->name)) {
            js_text_printf(notes,
                           "%s is its own --arrivals, so the rollouts know what its later orders "
                           "are like; an earlier history gives a fairer test\n",
                           source->name);
        }
    }
}

void js_note_rollouts(const js_rollout_settings *settings, const js_policy_set *chosen,
                      bool has_own_arrivals, js_text *notes) {
    const js_rollout_gain *found = &chosen->rollouts;
    if (settings->futures > 0 && found->futures > 0 && found->objective == settings->objective &&
        !js_is_clear_gain(found)) {
        js_text_add(notes, "training found this: ");
        js_rollout_gain_describe(found, chosen->ids[found->member], notes);
        js_text_add(notes, "\n");
    }
    if (settings->futures > 0 && settings->futures < JS_LEAST_FUTURES) {
        js_text_printf(notes,
                       "with fewer than %d futures, rollouts overrule a rule only where nothing is "
                       "left to chance\n",
                       JS_LEAST_FUTURES);
    }
    if (js_simulates_ahead(settings) && !settings->arrivals && !has_own_arrivals) {
        js_text_printf(notes, "without --arrivals, the %s assume that no more orders come\n",
                       settings->futures > 0 ? "rollouts" : "plans");
    }
}

void js_note_rollout_counts(const js_rollout_settings *settings, js_text *notes) {
    const js_rollout_counts *counts = settings->counts;
    if (counts && counts->plans > 0) {
        js_text_printf(
            notes,
            "the shop followed %zu plans for %s; the policy only gave each search a first list\n",
            (size_t)counts->plans, js_objective_name(settings->objective));
    }
    if (counts && counts->decisions > 0) {
        double decisions = (double)counts->decisions;
        js_text_printf(notes,
                       "rollouts for %s overruled the rules in %zu of %zu decisions; a decision "
                       "took %.1f futures and %.0f simulated operations on average\n",
                       js_objective_name(settings->objective), (size_t)counts->overruled,
                       (size_t)counts->decisions, (double)counts->futures / decisions,
                       (double)counts->operations / decisions);
    }
}
