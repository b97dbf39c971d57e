#include "jitshop/what_if.h"

#include "api/outlook.h"
#include "base/memory.h"
#include "notes/forecast_notes.h"
#include "report/outlook/outlook_pages.h"
#include "what_if/what_if_tables.h"

typedef struct {
    jitshop_what_if visible;
    const js_source *source;
    js_outlook_call call;
    js_what_if result;
} whole_what_if;

static double mean_of(const js_moments *moments) {
    return moments->mean;
}

static jitshop_outcome outcome_of(const js_moments *figures, double (*value)(const js_moments *)) {
    js_score score;
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        score.values[k] = value(&figures[k]);
    }
    return (jitshop_outcome){js_score_publish(&score, JS_ALL_OBJECTIVES),
                             value(&figures[JS_WHAT_IF_ORDERS]),
                             value(&figures[JS_WHAT_IF_LATE_ORDERS]),
                             value(&figures[JS_WHAT_IF_WIP]),
                             value(&figures[JS_WHAT_IF_OVERTIME]),
                             .operator_overtime = value(&figures[JS_WHAT_IF_MEMBER_OVERTIME])};
}

static bool publish(whole_what_if *w, js_error *error) {
    const js_what_if *result = &w->result;
    jitshop_what_if_row *rows = js_allocate(result->row_count, sizeof *rows, error);
    for (size_t i = 0; rows && i < result->row_count; i++) {
        const js_what_if_row *own = &result->rows[i];
        rows[i] = (jitshop_what_if_row){
            js_text_string(&own->option.name), js_text_string(&own->option.changes),
            own->option.added_hours,           outcome_of(own->values, mean_of),
            outcome_of(own->changes, mean_of), outcome_of(own->changes, js_margin)};
    }
    js_note_what_if(result, &w->call.notes, &w->call.warnings);
    w->visible = (jitshop_what_if){rows,
                                   result->row_count,
                                   result->runs,
                                   w->call.chosen.ids[0],
                                   js_text_string(&w->call.notes),
                                   js_text_string(&w->call.warnings)};
    return rows && js_outlook_call_check(&w->call, error);
}

static bool make(whole_what_if *w, const jitshop_what_if_request *given, js_error *error) {
    js_what_if_settings settings = {w->call.running,
                                    .options = given->options,
                                    .objective =
                                        given->objective ? js_objective_find(given->objective) : 0,
                                    .replays = given->replays,
                                    .runs = given->replications,
                                    .deadline = w->call.deadline};
    while (given->options && given->options[settings.option_count]) {
        settings.option_count++;
    }
    if (settings.objective == JS_OBJECTIVE_COUNT) {
        return JS_FAIL_INPUT(error, "no objective is named '%.64s'", given->objective);
    }
    bool ok = js_check_count(settings.runs, 2, JS_MOST_WHAT_IF_RUNS, "replications", error) &&
              js_outlook_call_choose(&w->call, w->source, JS_FOR_SAVINGS, error);
    settings.policy = w->call.chosen.policies;
    return ok && js_what_if_run(&w->result, w->source, &settings, error) && publish(w, error);
}

jitshop_what_if *jitshop_what_if_create(const jitshop_instance *history,
                                        const jitshop_policy *policy,
                                        const jitshop_what_if_request *request,
                                        const jitshop_options *options, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    jitshop_what_if_request given = request ? *request : (jitshop_what_if_request){0};
    whole_what_if *w =
        js_given(history, "history", &cause) ? js_allocate(1, sizeof *w, &cause) : NULL;
    if (w) {
        w->source = &history->source;
    }
    if (w && !(js_outlook_call_begin(&w->call, policy, given.time, given.stop, options, &cause) &&
               make(w, &given, &cause))) {
        jitshop_what_if_destroy(&w->visible);
        w = NULL;
    }
    return js_publish_result(w, &cause, error);
}

void jitshop_what_if_destroy(jitshop_what_if *result) {
    whole_what_if *w = (whole_what_if *)result;
    if (w) {
        free((void *)result->rows);
        js_what_if_destroy(&w->result);
        js_outlook_call_destroy(&w->call);
        free(w);
    }
}

char *jitshop_what_if_csv(const jitshop_what_if *result, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text csv = {0};
    bool ok = js_given(result, "what-if", &cause);
    if (ok) {
        js_what_if_write(&((const whole_what_if *)result)->result, 0, JS_FORMAT_CSV, &csv);
    }
    return js_publish_text(&csv, ok, &cause, error);
}

char *jitshop_what_if_page(const jitshop_what_if *result, jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_text page = {0};
    const whole_what_if *w = (const whole_what_if *)result;
    bool ok =
        js_given(result, "what-if", &cause) &&
        js_write_what_if_page(
            &w->result, &(js_page_remarks){w->source->name, result->policy, "", result->warnings},
            &page, &cause);
    return js_publish_text(&page, ok, &cause, error);
}
