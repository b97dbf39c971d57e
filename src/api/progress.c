#include "api/progress.h"

#include "api/handles.h"

static void enter_caller(const js_progress_relay *relay) {
    js_use_settings(relay->host);
}

/* What the caller's function has changed holds again once the public function returns. */
static void leave_caller(js_progress_relay *relay) {
    *relay->host = js_use_own_settings();
}

void js_relay_evaluation(void *context, double share) {
    js_progress_relay *relay = context;
    enter_caller(relay);
    relay->on_evaluation(share, relay->context);
    leave_caller(relay);
}

bool js_relay_planning(const js_plan_progress *progress, void *context) {
    jitshop_plan_progress shown = {progress->share_done, progress->evaluations, progress->best};
    js_progress_relay *relay = context;
    enter_caller(relay);
    bool goes_on = relay->on_planning(&shown, relay->context);
    leave_caller(relay);
    return goes_on;
}

bool js_relay_training(void *context, const js_training *so_far, js_error *error) {
    js_progress_relay *relay = context;
    const js_generation_report *last = &so_far->history[so_far->generations - 1];
    jitshop_progress shown = {last->generation, last->evaluations,
                              last->front_size, js_training_share_done(so_far, relay->settings),
                              last->seconds,    js_score_publish(&last->best, JS_ALL_OBJECTIVES)};
    enter_caller(relay);
    relay->is_stopped = !relay->on_training(&shown, relay->context);
    leave_caller(relay);
    return !relay->is_stopped || JS_FAIL_INPUT(error, "stopped");
}
