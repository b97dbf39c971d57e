/* A front's chosen policies beside a few named rivals, on the jobs of its validation. */
#ifndef JS_STUDY_GAINS_H
#define JS_STUDY_GAINS_H

#include "study/comparison.h"
#include "study/outcome.h"

#define JS_NO_POLICY SIZE_MAX

enum { JS_MOST_SHORTLISTED = 2 + 3 * JS_OBJECTIVE_COUNT };

/* Policies are places in the comparison, or JS_NO_POLICY. Arrays go by objective. {0} may be
 * destroyed. */
typedef struct {
    size_t knee;
    size_t specialists[JS_OBJECTIVE_COUNT]; /* the front's best by its stored scores, as
                                               FRONT:OBJECTIVE picks */
    size_t classics[JS_OBJECTIVE_COUNT];    /* these two are the best on the very jobs that are
                                               compared */
    size_t pulling_classics[JS_OBJECTIVE_COUNT];
    size_t baseline;
    size_t main_rival; /* the baseline, or else the best classic pair for the first objective */

    size_t shortlist[JS_MOST_SHORTLISTED]; /* all of those, once each */
    js_policy policies[JS_MOST_SHORTLISTED];
    js_outcome outcomes[JS_MOST_SHORTLISTED];
    size_t count;
    double unit; /* of all times, in seconds; 0 if it is not known */
} js_gains;

/* Borrows from the comparison, which has its scores. */
bool js_gains_choose(js_gains *gains, const js_comparison *comparison, const js_policy_set *front,
                     js_error *error);

/* On the jobs that training saw, an interval would promise what they cannot show. */
bool js_gains_measure(js_gains *gains, const js_evaluator *evaluator, size_t replications,
                      bool with_intervals, js_error *error);

void js_gains_destroy(js_gains *gains);

/* For two on the shortlist. */
js_gain js_gain_over(const js_gains *gains, size_t policy, size_t rival, size_t figure);

/* The classic pair that a member of the front is, or JS_NO_POLICY. */
size_t js_classic_twin(const js_comparison *comparison, size_t member);

#endif
