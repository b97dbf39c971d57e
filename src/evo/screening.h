/* Finds the few policies of a long list that are worth scoring in full. */
#ifndef JS_EVO_SCREENING_H
#define JS_EVO_SCREENING_H

#include "eval/evaluator.h"
#include "front/policy_set.h"

/* Appends those of `from` that are among its first `places` in some objective. */
bool js_add_leaders(js_policy_set *to, const js_policy_set *from, js_objective_set objectives,
                    size_t places, js_error *error);

/* Keeps only those that are, on one replication of a few of the evaluator's histories. */
bool js_screen(js_policy_set *policies, js_evaluator *evaluator, size_t replication,
               js_objective_set objectives, size_t places, js_error *error);

enum { JS_SCREENING_HISTORIES = 3 };

#endif
