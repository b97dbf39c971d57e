/* Starts an operation as it really goes, and puts its end on the event list. The general path and
 * the fast loop share these steps. For use inside sim only. */
#ifndef JS_SIM_EVENTS_WORK_H
#define JS_SIM_EVENTS_WORK_H

#include "sim/events/run_state.h"
#include "sim/state/centres.h"

static inline js_placement *js_placement_on(const js_simulation *s, uint32_t number) {
    const js_queues *queues = &s->state.queues;
    return &s->run.schedule[queues->view.machines[number].running - queues->operations];
}

static inline void js_note_setup(const js_simulation *s, uint32_t number, double setup) {
    if (JS_RARELY(s->run.schedule) && setup > 0) {
        const js_shop_state *state = &s->state;
        double end = js_work_end(state->shop->machines[number].hours, state->now, setup);
        js_placement_on(s, number)->setup_end =
            js_later(js_shop_moment(state->shop, end), state->now);
    }
}

JS_HOT void js_set_end(js_simulation *s, js_event_list events, uint32_t number, double end) {
    s->ends[number] = end;
    js_event event = js_event_at(events, end, number);
    js_event_list_set(events, number, event);
    if (JS_RARELY(event < s->first_end)) {
        JS_KEEP_BRANCH();
        s->first_end = event;
    }
}

JS_HOT void js_end_work_after(js_simulation *s, js_event_list events, const js_machine *machine,
                              double work) {
    double now = s->state.now;
    double end = now + work;
    if (end > machine->open_until && machine->cursor && work > 0) {
        end = js_later(js_cursor_after_work(js_cursor_of(machine, now), now, work, -1), now);
    }
    js_set_end(s, events, machine->number, js_later(js_shop_moment(s->state.shop, end), now));
}

/* The same for an operation that has its place in the schedule. */
static inline void js_work_on(js_simulation *s, uint32_t number, double work) {
    JS_WITH_EVENTS(js_end_work_after, s, js_machine_at(&s->state, number), work);
    if (s->run.schedule) {
        js_placement_on(s, number)->end = s->ends[number];
    }
}

/* For a job that has been routed. */
JS_HOT double js_actual_time_of(const js_simulation *s, uint32_t job, const js_operation *operation,
                                double planned) {
    return js_actual_time(&s->run.future, (size_t)(operation - s->state.queues.operations),
                          operation->first_candidate + (size_t)s->state.jobs[job].candidate,
                          planned);
}

JS_APART void js_place_in_schedule(js_simulation *s, uint32_t number, double setup) {
    double now = s->state.now;
    *js_placement_on(s, number) = (js_placement){now, s->ends[number], number, now, setup};
    js_note_setup(s, number, setup);
}

/* For an operation that has just been put on its machine, in an instance without constraints. */
JS_HOT void js_begin_work(js_simulation *s, js_event_list events, uint32_t job,
                          const js_machine *machine, double planned, double setup) {
    const js_operation *operation = machine->running;
    const js_candidate *next =
        s->state.queues.candidates + operation->first_candidate + operation->candidate_count;
    /* Jobs advance in no order that the processor could foresee. */
    __builtin_prefetch(operation + 1);
    __builtin_prefetch(next);
    __builtin_prefetch(next + 4);
    js_count_setup(s, job, setup);
    double processing = js_actual_time_of(s, job, operation, planned);
    s->actual[machine->number].processing = processing;
    js_end_work_after(s, events, machine, setup + processing);
    if (JS_RARELY(s->run.schedule)) {
        js_place_in_schedule(s, machine->number, setup);
    }
}

JS_HOT void js_begin_row(js_simulation *s, js_event_list events, js_machine *machine,
                         js_waiting *row) {
    uint32_t job = js_job_of_row(&s->state, row);
    double planned = row->time;
    js_begin_work(s, events, job, machine, planned, js_start_row(&s->state, job, machine, row, 0));
}

/* Under pull routing, other machines' choices may have moved the row since. */
JS_HOT void js_begin_advised(js_simulation *s, js_event_list events, js_machine *machine) {
    js_shop_state *state = &s->state;
    uint32_t job = machine->advised;
    machine->advised = JS_NO_JOB;
    if (js_centre_of(state, machine->number)) {
        js_begin_work(s, events, job, machine, state->memberships[machine->number].time,
                      js_start_member(state, job, machine));
    } else {
        js_begin_row(s, events, machine,
                     js_find_row(machine, js_state_operation(state, job), machine->advised_place));
    }
}

JS_HOT void js_begin_hidden_pick(js_simulation *s, js_event_list events, js_machine *machine,
                                 js_hidden_pick pick) {
    js_shop_state *state = &s->state;
    uint32_t job = js_state_job_of(state, pick.operation);
    js_queues_show_pick(&state->queues, machine->number, pick);
    js_begin_work(s, events, job, machine, pick.time,
                  js_occupy(state, job, machine, pick.operation, pick.time, 0));
}

#endif
