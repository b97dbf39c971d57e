/* The policy that stands for the plant in forecasts and what-ifs. */
#ifndef JS_MODEL_CHECK_PLANT_POLICY_H
#define JS_MODEL_CHECK_PLANT_POLICY_H

#include "front/policy_set.h"
#include "model_check/model_check.h"

/* Each work centre works its list by due date. */
#define JS_USUAL_POLICY "EDD:EFT:pull"

typedef enum {
    JS_FOR_FORECAST,
    JS_FOR_BACK_TEST, /* which must not learn from the orders that it tests */
    JS_FOR_SAVINGS,   /* so a policy that the user has given is checked too */
} js_policy_use;

typedef struct {
    const js_source *history; /* or NULL */
    js_policy_use use;
    js_evaluator_settings evaluator;
    double deadline; /* 0, or that of all the work, of which this takes a part */
    js_text *notes;
    js_text *warnings;
} js_policy_choice;

/* Gives an empty set the classic policy that is closest to the history's bookings, or else the
 * usual one. */
bool js_choose_plant_policy(js_policy_set *chosen, const js_policy_choice *choice, js_error *error);

/* As js_model_check_run, but with a share of the time that the settings' stop has left. If that is
 * too little, or there are no bookings, it succeeds with nothing checked. */
bool js_model_check_in_time(js_model_check *check, const js_source *history,
                            const js_policy_set *baseline, js_evaluator_settings settings,
                            js_error *error);

#endif
