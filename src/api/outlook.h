/* What forecasts, back-tests and what-ifs share. For use inside api only. */
#ifndef JS_API_OUTLOOK_H
#define JS_API_OUTLOOK_H

#include "api/handles.h"
#include "model_check/plant_policy.h"

/* Starts as {0}. */
typedef struct {
    js_evaluator_settings running;
    double deadline;
    js_policy_set chosen;
    js_text notes;
    js_text warnings;
} js_outlook_call;

/* Each of the four may be NULL. */
bool js_outlook_call_begin(js_outlook_call *call, const jitshop_policy *policy, const char *time,
                           const jitshop_stop *stop, const jitshop_options *options,
                           js_error *error);

/* As js_choose_plant_policy. */
bool js_outlook_call_choose(js_outlook_call *call, const js_source *history, js_policy_use use,
                            js_error *error);

bool js_outlook_call_check(const js_outlook_call *call, js_error *error);
void js_outlook_call_destroy(js_outlook_call *call);

/* 0 stands for the default. */
bool js_check_count(size_t count, size_t least, size_t most, const char *name, js_error *error);

#endif
