/* Tabu search for the makespan. It moves operations of a critical path to either end of their block
 * (Zhang, Li, Guan and Rao's N7), or to another machine (Mastrolilli and Gambardella). Heads and
 * tails give an estimate for each move, so only the chosen one is worked out. */
#ifndef JS_PLAN_TABU_SEARCH_H
#define JS_PLAN_TABU_SEARCH_H

#include "plan/search.h"

bool js_suits_tabu_search(const js_order_book *book, const js_goal *goal);

bool js_tabu_search(js_search *search, double share, js_error *error);

#endif
