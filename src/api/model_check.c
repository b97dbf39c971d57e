#include "jitshop/model_check.h"

#include "api/outlook.h"
#include "base/memory.h"
#include "model_check/draft.h"
#include "model_check/findings.h"
#include "notes/forecast_notes.h"

bool jitshop_instance_has_bookings(const jitshop_instance *history) {
    return history->source.instance->booked != NULL;
}

typedef struct {
    jitshop_model_check visible;
    js_outlook_call call;
    js_model_check check; /* its pool has the figures too */
    js_table table;
    js_text draft;
} whole_check;

static bool publish_figures(whole_check *c, js_error *error) {
    const js_table *table = &c->table;
    js_tabulate_model_check(&c->check, false, &c->table);
    jitshop_plant_figure *figures =
        js_text_check(&table->strings, error)
            ? js_pool_array(&c->check.pool, table->row_count, sizeof *figures, error)
            : NULL;
    for (size_t row = 0; figures && row < table->row_count; row++) {
        const js_cell *cells = table->cells + row * table->column_count;
        figures[row] = (jitshop_plant_figure){
            table->strings.data + cells[0].text, table->strings.data + cells[1].text,
            cells[2].number, cells[3].number, c->check.baseline.id ? cells[4].number : NAN};
    }
    c->visible.figures = figures;
    c->visible.figure_count = table->row_count;
    return figures != NULL;
}

static bool check_model(whole_check *c, const js_source *history, js_error *error) {
    js_outlook_call *call = &c->call;
    js_evaluator_settings running = call->running;
    running.stop = call->deadline > 0 ? js_stop_by(running.stop, call->deadline) : running.stop;
    if (!js_model_check_run(&c->check, history, call->chosen.policies,
                            call->chosen.count > 0 ? call->chosen.ids[0] : NULL, running, error)) {
        return js_timed_out(&running.stop, error) &&
               JS_FAIL_INPUT(error, "the time limit is too short to try the classic policies");
    }
    js_warn_of_mismatch(&c->check, &call->warnings);
    js_text_destroy(&call->notes);
    bool ok = js_draft_from_bookings(history, &c->draft, &call->notes, error);
    c->visible = (jitshop_model_check){.orders = c->check.orders,
                                       .closest = c->check.closest.id,
                                       .closest_matches = c->check.closest.matches,
                                       .baseline_matches = c->check.baseline.matches,
                                       .draft_shop = js_text_string(&c->draft),
                                       .draft_notes = js_text_string(&call->notes),
                                       .warnings = js_text_string(&call->warnings)};
    return ok && js_outlook_call_check(call, error) && publish_figures(c, error);
}

jitshop_model_check *jitshop_model_check_create(const jitshop_instance *history,
                                                const jitshop_policy *baseline,
                                                const jitshop_checking *checking,
                                                const jitshop_options *options,
                                                jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    jitshop_checking given = checking ? *checking : (jitshop_checking){0};
    whole_check *c =
        js_given(history, "history", &cause) ? js_allocate(1, sizeof *c, &cause) : NULL;
    if (c && !(js_outlook_call_begin(&c->call, baseline, given.time, given.stop, options, &cause) &&
               check_model(c, &history->source, &cause))) {
        jitshop_model_check_destroy(&c->visible);
        c = NULL;
    }
    return js_publish_result(c, &cause, error);
}

void jitshop_model_check_destroy(jitshop_model_check *check) {
    whole_check *c = (whole_check *)check;
    if (c) {
        js_model_check_destroy(&c->check);
        js_table_destroy(&c->table);
        js_text_destroy(&c->draft);
        js_outlook_call_destroy(&c->call);
        free(c);
    }
}

typedef struct {
    jitshop_back_test visible;
    js_outlook_call call;
} whole_test;

static jitshop_calibration publish_calibration(const js_calibration *own) {
    return (jitshop_calibration){own->forecasts,
                                 own->met[0],
                                 own->met[1],
                                 own->met[2],
                                 own->remaining,
                                 own->bias,
                                 own->error,
                                 own->thumb_errors[JS_BY_WORK_CONTENT],
                                 own->thumb_errors[JS_BY_JOBS_IN_QUEUES]};
}

static bool test_forecasts(whole_test *t, const js_source *history, const jitshop_checking *given,
                           js_error *error) {
    js_outlook_call *call = &t->call;
    if (!js_check_count(given->dates, 1, JS_MOST_TEST_DATES, "dates", error) ||
        !js_check_count(given->futures, 1, JS_MOST_FUTURES, "futures", error) ||
        !js_check_is_booked(history, "a back-test", error) ||
        !js_outlook_call_choose(call, history, JS_FOR_BACK_TEST, error)) {
        return false;
    }
    js_back_test_settings settings = {call->running, call->chosen.policies, given->dates,
                                      given->futures, .deadline = call->deadline};
    js_back_test test;
    if (!js_back_test_run(&test, history, &settings, error)) {
        return false;
    }
    js_note_back_test(&test, history->instance, &call->notes, &call->warnings);
    t->visible = (jitshop_back_test){publish_calibration(&test.classes[JS_OPEN_ORDERS]),
                                     publish_calibration(&test.classes[JS_NEW_ORDERS]),
                                     test.dates,
                                     call->chosen.ids[0],
                                     js_text_string(&call->notes),
                                     js_text_string(&call->warnings)};
    return js_outlook_call_check(call, error);
}

jitshop_back_test *jitshop_back_test_create(const jitshop_instance *history,
                                            const jitshop_policy *policy,
                                            const jitshop_checking *checking,
                                            const jitshop_options *options, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    jitshop_checking given = checking ? *checking : (jitshop_checking){0};
    whole_test *t = js_given(history, "history", &cause) ? js_allocate(1, sizeof *t, &cause) : NULL;
    if (t && !(js_outlook_call_begin(&t->call, policy, given.time, given.stop, options, &cause) &&
               test_forecasts(t, &history->source, &given, &cause))) {
        jitshop_back_test_destroy(&t->visible);
        t = NULL;
    }
    return js_publish_result(t, &cause, error);
}

void jitshop_back_test_destroy(jitshop_back_test *test) {
    if (test) {
        js_outlook_call_destroy(&((whole_test *)test)->call);
        free(test);
    }
}
