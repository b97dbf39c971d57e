/* How much a front's chosen policies gain over the best classic policy of each objective. */
#ifndef JS_STUDY_GAINS_H
#define JS_STUDY_GAINS_H

#include "study/validation.h"

typedef struct {
    double value; /* the two means */
    double classic_value;
    double gain; /* 1 - value / classic_value; NaN where that has no meaning */
    double low;  /* its 95 % confidence interval; NaN without one */
    double high;
} js_gain;

/* From paired samples. The interval is the delta method's for a ratio, with Student's t. */
js_gain js_gain_of(const double *values, const double *classic_values, size_t count);

/* Policies are places in the validation's comparison. */
typedef struct {
    size_t classic;
    size_t specialist; /* the front's best in training */
    js_gain of_knee;
    js_gain of_specialist;
} js_objective_gains;

typedef struct {
    size_t knee;
    size_t replications;
    js_objective_gains objectives[JS_OBJECTIVE_COUNT]; /* set for those of the front */
} js_gains;

/* About how many operations it takes to conclude a run: the rest of a race, the classic
 * policies in training if jobs were held back, and for a report, the gains. */
double js_operations_to_conclude(const js_config *config, bool with_report);

/* The validation names each objective's three best classic policies. They and the front's choices
 * then meet ten times as many further replications, where the best of the three is the one to beat.
 * Without a validation, only the knee and the specialists are set. */
bool js_measure_gains(js_gains *gains, const js_validation *validation, const js_policy_set *front,
                      js_error *error);

#endif
