#include "model_check/plant_policy.h"

#include "base/memory.h"
#include "model_check/findings.h"

#define SHARE_OF_TIME 0.3

bool js_model_check_in_time(js_model_check *check, const js_source *history,
                            const js_policy_set *baseline, js_evaluator_settings settings,
                            js_error *error) {
    if (!history || !history->instance || !history->instance->booked) {
        return true;
    }
    bool has_baseline = baseline && baseline->count > 0;
    settings.stop = js_stop_within(settings.stop, SHARE_OF_TIME);
    return js_model_check_run(check, history, has_baseline ? baseline->policies : NULL,
                              has_baseline ? baseline->ids[0] : NULL, settings, error) ||
           js_timed_out(&settings.stop, error);
}

static bool choose(js_policy_set *chosen, const js_policy_choice *choice, const js_source *history,
                   js_error *error) {
    js_model_check check = {0};
    js_evaluator_settings settings = choice->evaluator;
    settings.stop =
        choice->deadline > 0 ? js_stop_by(settings.stop, choice->deadline) : settings.stop;
    bool ok = js_model_check_in_time(&check, history, chosen, settings, error);
    if (ok && check.orders == 0 && history && history->instance && history->instance->booked) {
        js_text_add(choice->warnings,
                    "the time limit left no room to compare the simulation with the bookings\n");
    }
    if (ok && choice->use == JS_FOR_SAVINGS) {
        js_warn_of_mismatch(&check, choice->warnings);
    }
    if (ok && chosen->count == 0) {
        const char *id = check.orders > 0 ? check.closest.id : JS_USUAL_POLICY;
        ok = js_policy_set_add_classic(chosen, id, error);
        js_text_printf(choice->notes, "no policy is given, so the shop follows %s, %s\n", id,
                       check.orders > 0 ? "which comes closest to the history's bookings"
                                        : "in which each work centre works its list by due date");
    }
    js_model_check_destroy(&check);
    return ok;
}

bool js_choose_plant_policy(js_policy_set *chosen, const js_policy_choice *choice,
                            js_error *error) {
    const js_source *history = choice->history;
    if (chosen->count > 0 && choice->use != JS_FOR_SAVINGS) {
        return true;
    }
    if (choice->use != JS_FOR_BACK_TEST) {
        return choose(chosen, choice, history, error);
    }
    size_t count = (history->instance->job_count * 2 + 4) / 5;
    js_job *jobs = js_allocate(count + 1, sizeof *jobs, error);
    js_instance earlier;
    if (jobs) {
        js_view_early_jobs(&earlier, history->instance, count, jobs);
    }
    /* An assembly's links may lead past the cut. */
    bool has_links =
        history->instance->constraints && history->instance->constraints->link_count > 0;
    js_source part = {.name = history->name, .instance = has_links ? history->instance : &earlier};
    bool ok = jobs && choose(chosen, choice, &part, error);
    free(jobs);
    return ok;
}
