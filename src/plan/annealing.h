/* Simulated annealing on the machines' orders and the choice of machines, for any objective and any
 * shop. */
#ifndef JS_PLAN_ANNEALING_H
#define JS_PLAN_ANNEALING_H

#include "plan/moved_work.h"
#include "plan/search.h"

/* Lowers the objective. It ends early if that reaches 0. */
bool js_anneal(js_search *search, double share, js_error *error);

/* Lowers the flow time, and lets the objective get no worse. */
bool js_anneal_flow_time(js_search *search, double share, js_error *error);

/* Either of those, where each operation that has left its old place costs `price` of the objective.
 * The search's value then includes that. */
bool js_anneal_near(js_search *search, const js_old_place *old, double price, double share,
                    bool is_for_flow_time, js_error *error);

#endif
