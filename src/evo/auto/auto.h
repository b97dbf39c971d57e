/* The auto method, a steady-state algorithm. Each step breeds 50 children from the archive, races
 * them, learns from their scores, and selects the next archive. docs/reference/auto.md describes
 * it. */
#ifndef JS_EVO_AUTO_AUTO_H
#define JS_EVO_AUTO_AUTO_H

#include "evo/method.h"

extern const js_algorithm js_auto_algorithm;

/* For the parts that are only for scenarios: short runs, rotation, tuning and selection. */
static inline bool js_part_applies(const js_train_settings *settings, const js_workload *workload,
                                   js_auto_part part) {
    return js_uses_part(settings, part) && settings->histories == 0 &&
           js_workload_has_scenarios(workload);
}

#endif
