#include "report/gantt/presentation.h"

#include <string.h>

js_shown_schedule js_present_plan(const js_plan *plan, const js_source *source, js_path *title) {
    *title = js_path_format("Plan for %s", basename(source->name));
    return (js_shown_schedule){title->text,
                               source->instance,
                               plan->schedule,
                               &plan->holdings,
                               .is_plan = true,
                               .on_time = plan->replays.on_time,
                               .advice = js_text_string(&plan->advice),
                               .priorities = plan->priorities,
                               .waits_for_soonest = plan->waits_for_soonest,
                               .latest_starts = plan->latest_starts,
                               .became_late = plan->changes.became_late,
                               .changes = plan->changes.items,
                               .change_count = plan->changes.count};
}

js_shown_schedule js_present_simulation(const js_placement *placements, const js_holdings *holdings,
                                        const js_source *source, const char *policy_id,
                                        const js_evaluator_settings *settings, js_path *title) {
    *title = js_path_format("%s, scheduled by %s%s", basename(source->name),
                            settings->rollouts.replanning.length > 0 ? "plans" : policy_id,
                            settings->rollouts.futures > 0 ? " with rollouts" : "");
    return (js_shown_schedule){title->text, source->instance, placements, holdings,
                               .seed = settings->seed};
}
