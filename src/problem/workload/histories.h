/* Many histories made from one, so that training meets other orders than those of the file. */
#ifndef JS_PROBLEM_WORKLOAD_HISTORIES_H
#define JS_PROBLEM_WORKLOAD_HISTORIES_H

#include "base/stop.h"
#include "problem/workload/workload.h"

/* Whether every source is a fit's scenario, or a file with dates or a shop that is long enough. */
bool js_suits_histories(const js_workload *workload);

/* Fails unless every source is a fit's scenario, or a file whose jobs come one after another. */
bool js_check_histories_can_be_made(const js_workload *workload, js_error *error);

/* Whether it is a fit's scenario, or a history made from one. */
bool js_is_history(const js_scenario *scenario);

/* Leaves it no more than `jobs`, somewhere in its period. Those with successive numbers lie far
 * apart. Together they so meet all its holidays, which is where the latest orders come from. */
void js_cut_history(js_scenario *scenario, size_t jobs, size_t number);

/* Fills an empty workload with `count` scenarios, or one for each source if those are more. They
 * run from somewhat below their source's load to somewhat above. */
bool js_make_histories(js_workload *histories, const js_workload *workload, size_t count,
                       const js_stop *stop, js_error *error);

#endif
