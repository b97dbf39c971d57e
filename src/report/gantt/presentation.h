/* How a plan or a simulation is shown, by the command line and the library alike. */
#ifndef JS_REPORT_GANTT_PRESENTATION_H
#define JS_REPORT_GANTT_PRESENTATION_H

#include "base/file.h"
#include "eval/settings.h"
#include "plan/plan.h"
#include "problem/workload/workload.h"
#include "report/gantt/gantt.h"

/* Both fill in the title, and their result borrows that and all else. */
js_shown_schedule js_present_plan(const js_plan *plan, const js_source *source, js_path *title);
js_shown_schedule js_present_simulation(const js_placement *placements, const js_holdings *holdings,
                                        const js_source *source, const char *policy_id,
                                        const js_evaluator_settings *settings, js_path *title);

#endif
