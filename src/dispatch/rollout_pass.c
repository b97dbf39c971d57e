/* A dispatcher's pass of decisions, which stops for the rollouts wherever a rule is asked. */
#include "base/memory.h"
#include "dispatch/dispatcher.h"
#include "sim/decision/decide.h"
#include "sim/state/resources.h"

bool js_dispatcher_use_rollouts(jitshop_dispatcher *d, const js_rollout_settings *settings,
                                size_t threads, js_error *error) {
    if (settings->replanning.length > 0) {
        return JS_FAIL_INPUT(error, "a dispatcher does not make plans; give it rollouts instead");
    }
    js_verdicts_destroy(&d->verdicts);
    d->verdicts = (js_verdicts){*settings, .threads = threads};
    return js_verdicts_check_shop(&d->verdicts, d->shop, error);
}

static bool roll_out(jitshop_dispatcher *d, js_verdict *verdict, js_error *error) {
    js_verdicts *v = &d->verdicts;
    if (!v->rollouts || v->families != d->shop->family_names.count) {
        js_verdicts_forget_shop(v);
        v->rollouts = js_rollouts_create(&v->settings, d->shop, v->threads, error);
        v->families = d->shop->family_names.count;
    }
    return v->rollouts && js_rollouts_decide(v->rollouts, &d->state, NULL, verdict, error);
}

/* The shop must get its answer, so the rule decides if the rollouts fail. */
static js_live_verdict find_verdict(jitshop_dispatcher *d) {
    js_verdict found;
    js_error cause;
    if (roll_out(d, &found, &cause)) {
        return (js_live_verdict){found.option, {.futures = found.futures, .saving = found.saving}};
    }
    d->verdicts.failure.length = 0;
    js_text_printf(&d->verdicts.failure, "the rules decided alone, as the rollouts failed: %s\n",
                   cause.message);
    return (js_live_verdict){.option = d->state.pass.point.advice};
}

static void name_choices(const jitshop_dispatcher *d, js_live_verdict *verdict) {
    const js_decision_point *point = &d->state.pass.point;
    js_choice chosen = js_state_option(&d->state, verdict->option);
    js_choice advised = js_state_option(&d->state, point->advice);
    jitshop_verdict *shown = &verdict->shown;
    shown->job = js_job_table_id(&d->job_table, chosen.job);
    shown->machine = js_dispatcher_machine_name(d, chosen.machine);
    shown->rule_job = js_job_table_id(&d->job_table, advised.job);
    shown->rule_machine = js_dispatcher_machine_name(d, advised.machine);
    shown->is_assignment = point->kind == JS_MAR;
    shown->overruled = verdict->option != point->advice;
}

/* A given verdict that does not fit is passed over. The journal then notices other decisions. */
static void decide_point(jitshop_dispatcher *d) {
    js_verdicts *v = &d->verdicts;
    js_decision_point *point = &d->state.pass.point;
    if (v->settings.futures > 0 && JS_RESERVE(v->items, v->capacity, v->count + 1)) {
        v->items[v->count] = find_verdict(d);
    } else if (v->count >= v->given || v->items[v->count].option >= point->count) {
        return;
    }
    name_choices(d, &v->items[v->count]);
    point->choice = v->items[v->count++].option;
}

static bool is_part(const js_shop_state *state, uint32_t job) {
    return state->instance->constraints->jobs[job].first_as_part > 0;
}

/* A rule is asked only about jobs that are routed, that arrive, or that an idle machine has. */
static bool may_ask_about_a_part(const js_shop_state *state) {
    bool may = js_resources_need_clock(state); /* which can take advice back */
    for (size_t i = 0; !may && i < state->waiting_count; i++) {
        may = is_part(state, state->waiting[i]);
    }
    const js_transport *next = &state->transports[state->first_moving];
    for (; !may && next->arrival <= state->now; next++) {
        may = is_part(state, next->job);
    }
    for (uint32_t number = 0; !may && number < state->machine_count; number++) {
        const js_machine *machine = js_machine_at(state, number);
        bool is_idle = !machine->running && machine->advised == JS_NO_JOB;
        for (uint32_t place = 0; is_idle && !may && place < machine->queued; place++) {
            may = is_part(state, js_state_job_of(state, machine->queue[place].operation));
        }
    }
    return may;
}

static bool needs_due_dates(const jitshop_dispatcher *d) {
    const js_shop_state *state = &d->state;
    bool has_work = state->waiting_count > 0 || state->pending_count > 0 ||
                    js_state_wake_time(state) <= state->now || js_resources_need_clock(state);
    return has_work && (d->verdicts.settings.futures > 0 || may_ask_about_a_part(state));
}

size_t js_dispatcher_run_pass(jitshop_dispatcher *d) {
    js_verdicts *v = &d->verdicts;
    js_verdicts_clear(v);
    if (!js_unpassed_is_empty(d->job_table.unpassed) && needs_due_dates(d)) {
        js_job_table_settle(&d->job_table);
    }
    js_pass_begin(&d->state, JS_NO_MACHINE);
    while (!js_pass_continue(&d->state, v->settings.futures > 0 || v->given > 0)) {
        decide_point(d);
    }
    return js_pass_end(&d->state);
}
