#include "plan/improve.h"

#include "plan/annealing.h"
#include "plan/rule_search.h"
#include "plan/tabu_search.h"

bool js_improve(js_search *search, const js_policy *given, double share, js_error *error) {
    bool is_tabu = js_suits_tabu_search(search->book, search->goal);
    double for_rules = is_tabu ? 0.03 : fmin(0.2 + (double)search->book->step_count / 100000, 0.5);
    if (js_counts_evaluations(search)) {
        for_rules /= 10; /* a simulation takes much longer than a move */
    }
    double for_moves = share * (1 - for_rules) / (1 - share * for_rules);
    bool ok = js_check_not_stopped(&search->stop, error) &&
              js_search_rules(search, given, share * for_rules, error) &&
              (is_tabu ? js_tabu_search(search, 0.98 * for_moves, error)
                       : js_anneal(search, 0.93 * for_moves, error)) &&
              (share < 1 || js_anneal_flow_time(search, 1, error));
    return ok || error->kind == JS_ERROR_STOPPED;
}
