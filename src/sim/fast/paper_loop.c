/* It calls rules through pointers: compiling the loop around each policy gains under 5 %, which
 * does not pay for the compiling. */
#include "sim/fast/paper_loop.h"

#include "sim/copy/layout.h"
#include "sim/events/event_list.h"
#include "sim/events/prefetch.h"
#include "sim/run/limits.h"

#include <math.h>

/* The arrivals are one more source after the machines, with its next time in busy_until. */
typedef struct {
    js_queues queues;
    js_event_list events;
    size_t arrivals_source;
    const js_run *run;
    const js_instance *instance;
    const js_job *next_job;
    const js_job *stop_job; /* the arrival that ends the run, or NULL */
    const js_operation *first_measured;
    const js_operation *past_measured;
    size_t jobs_in_shop;
    js_placement *schedule;
    uint32_t *close_sources; /* scratch lists for an instant with several events */
    uint32_t *starters;
    size_t starter_count;
    bool looks_ahead;
    bool stopped;
    js_run_result result;
    js_prefetcher prefetcher;
} paper_run;

/* Machines may still choose in this instant, and that no longer counts. */
static void stop_run(paper_run *s, js_run_status status) {
    s->stopped = true;
    s->result.status = js_queue_overflowed(s->run, &s->queues) ? JS_RUN_UNSTABLE : status;
}

/* Puts the end of the operation that has just started on the event list, and returns it. */
JS_HOT js_event await_end(paper_run *s, js_event_list events, size_t number, double now,
                          double end) {
    js_event event = js_event_at(events, end, number);
    js_event_list_set(events, number, event);
    if (JS_RARELY(s->looks_ahead)) {
        js_note_successor(&s->queues.look_ahead, number);
    }
    if (JS_RARELY(s->schedule)) {
        s->schedule[s->queues.view.machines[number].running - s->queues.operations] =
            (js_placement){now, end, (uint32_t)number, now, 0};
    }
    return event;
}

/* Starts the next operation of a machine that has become free, and returns its end. */
JS_HOT js_event restart_machine(paper_run *s, js_event_list events, size_t number, double now) {
    js_machine *machine = &s->queues.view.machines[number];
    if (machine->queued == 0) {
        machine->running = NULL;
        js_event_list_set(events, number, JS_NO_EVENT);
        return JS_NO_EVENT;
    }
    return await_end(s, events, number, now, js_queues_start_best(&s->queues, number, now));
}

/* Returns the job's next operation, or NULL when the job is complete. */
JS_HOT const js_operation *finish_operation(paper_run *s, const js_operation *operation,
                                            double now) {
    s->result.operations++;
    if (operation->operations_left > 1) {
        return operation + 1;
    }
    s->jobs_in_shop--;
    if (operation < s->past_measured &&
        (operation >= s->first_measured ||
         js_counts_warmup_jobs(s->instance, (size_t)(s->next_job - s->instance->jobs)))) {
        js_tally_add(&s->result.tally, operation, now);
        if (s->result.tally.jobs == s->instance->limits.measured_jobs) {
            stop_run(s, JS_RUN_COMPLETE);
        }
    }
    return NULL;
}

/* Lets the next job in, and returns its first operation. */
JS_HOT const js_operation *release_job(paper_run *s) {
    const js_job *job = s->next_job++;
    const js_instance *instance = s->instance;
    if (JS_RARELY(++s->jobs_in_shop > instance->limits.max_jobs_in_shop ||
                  js_queue_overflowed(s->run, &s->queues))) {
        stop_run(s, JS_RUN_UNSTABLE);
    } else if (JS_RARELY(job == s->stop_job)) {
        stop_run(s, js_stop_status(instance));
    }
    js_fetch_jobs_after(&s->prefetcher, job);
    return s->queues.operations + job->first_operation;
}

JS_HOT js_event await_arrival(paper_run *s, js_event_list events) {
    double release = s->next_job->release;
    s->queues.view.machines[s->arrivals_source].busy_until = release;
    js_event arrival = js_event_at(events, release, s->arrivals_source);
    js_event_list_set(events, s->arrivals_source, arrival);
    return arrival;
}

/* Jobs advance in no order that the processor could foresee, and an instance outgrows its caches,
 * so fetch what will be read once this operation is done. */
JS_HOT void fetch_successor(const paper_run *s, const js_operation *operation) {
    __builtin_prefetch(operation + 1);
    __builtin_prefetch(s->queues.candidates + operation->first_candidate +
                       operation->candidate_count);
}

/* In an instant with several events an idle machine waits for all routing before it chooses. */
JS_HOT void route_to_queue(paper_run *s, const js_operation *operation, double now) {
    js_candidate chosen = js_queues_route(&s->queues, operation, now);
    fetch_successor(s, operation);
    js_machine *machine = &s->queues.view.machines[chosen.machine];
    if (!machine->running && machine->queued == 0) {
        s->starters[s->starter_count++] = chosen.machine;
    }
    js_queues_enqueue(&s->queues, machine, operation, chosen.time, now);
}

JS_HOT void handle_source(paper_run *s, size_t source, double now) {
    if (source == s->arrivals_source) {
        while (!s->stopped && s->next_job->release == now) {
            route_to_queue(s, release_job(s), now);
        }
        return;
    }
    /* `running` stays set until step 3, so that the machine is listed only once. */
    s->starters[s->starter_count++] = (uint32_t)source;
    const js_operation *next = finish_operation(s, s->queues.view.machines[source].running, now);
    if (next) {
        route_to_queue(s, next, now);
    }
}

/* The general case: any number of events at one instant. Returns the next event. */
JS_HOT js_event run_simultaneous_events(paper_run *s, js_event_list events, js_event first) {
    const js_machine *machines = s->queues.view.machines;
    double now = INFINITY;
    size_t close_count = 0;
    js_event next = first;
    while (js_events_close(events, next, first)) {
        size_t source = js_event_source(events, next);
        s->close_sources[close_count++] = (uint32_t)source;
        now = machines[source].busy_until < now ? machines[source].busy_until : now;
        js_event_list_set(events, source, JS_NO_EVENT);
        next = js_event_list_first(events);
    }
    /* Close events come out in the order of their sources, which is the order of step 2. */
    for (size_t i = 0; i < close_count && !s->stopped; i++) {
        size_t source = s->close_sources[i];
        double time = machines[source].busy_until;
        if (time == now) {
            handle_source(s, source, now);
        }
        if (source == s->arrivals_source) {
            await_arrival(s, events);
        } else if (time != now) {
            js_event_list_set(events, source, js_event_at(events, time, source));
        }
    }
    for (size_t i = 0; i < s->starter_count; i++) {
        restart_machine(s, events, s->starters[i], now);
    }
    s->starter_count = 0;
    return js_event_list_first(events);
}

/* The usual case: one event, so an idle machine that gets an operation can start it at once.
 * Returns the end of that operation, or JS_NO_EVENT if it has to queue. */
JS_HOT js_event queue_or_start(paper_run *s, js_event_list events, const js_operation *operation,
                               js_candidate chosen, double now) {
    fetch_successor(s, operation);
    js_machine *machine = &s->queues.view.machines[chosen.machine];
    if (machine->running) {
        js_queues_enqueue(&s->queues, machine, operation, chosen.time, now);
        return JS_NO_EVENT;
    }
    double end = js_queues_start(&s->queues, machine, operation, chosen.time, now);
    return await_end(s, events, chosen.machine, now, end);
}

/* These two handle an event that is alone in its instant. `pending` is the first of the other
 * events; they return the next, which is that or one just made. */
JS_HOT js_event run_arrival(paper_run *s, js_event_list events, js_event pending, double now) {
    const js_operation *first = release_job(s);
    pending = js_first_event(pending, await_arrival(s, events));
    js_candidate chosen = js_queues_route(&s->queues, first, now);
    return js_first_event(pending, queue_or_start(s, events, first, chosen, now));
}

JS_HOT js_event run_completion(paper_run *s, js_event_list events, size_t number, js_event pending,
                               double now) {
    const js_operation *finished = s->queues.view.machines[number].running;
    const js_operation *next = finish_operation(s, finished, now);
    if (next) {
        js_candidate chosen = js_queues_route_next(&s->queues, finished, now);
        pending = js_first_event(pending, queue_or_start(s, events, next, chosen, now));
    }
    js_event end = restart_machine(s, events, number, now);
    /* The operation just chosen seldom ends first. With a branch, the processor can begin the
     * next event while the rule is still being worked out. */
    if (JS_RARELY(end < pending)) {
        JS_KEEP_BRANCH();
        return end;
    }
    return pending;
}

JS_HOT js_event run_completion_picking_first(paper_run *s, js_event_list events, size_t number,
                                             js_event pending, double now) {
    js_queues *queues = &s->queues;
    js_machine *machine = &queues->view.machines[number];
    if (machine->queued == 0) {
        return run_completion(s, events, number, pending, now);
    }
    js_waiting *row = js_queues_choose_row(queues, number, now);
    js_hidden_pick pick = js_queues_hide_pick(queues, number, row, now);
    js_queues_dequeue(queues, machine, row, now);
    const js_operation *next = finish_operation(s, machine->running, now);
    if (next) {
        js_candidate chosen = js_queues_route_next(queues, machine->running, now);
        pending = js_first_event(pending, queue_or_start(s, events, next, chosen, now));
    }
    js_queues_show_pick(queues, number, pick);
    double end = js_queues_start(queues, machine, pick.operation, pick.time, now);
    return js_first_event(pending, await_end(s, events, number, now, end));
}

/* Close events may differ in their last bits, and then the first is still alone in its instant.
 * Returns its machine, or else the source of the arrivals. */
static size_t find_lone_end(const paper_run *s) {
    const js_machine *machines = s->queues.view.machines;
    size_t lone = s->arrivals_source;
    double now = s->next_job->release;
    for (size_t number = 0; number < s->arrivals_source; number++) {
        if (machines[number].running && machines[number].busy_until <= now) {
            lone = machines[number].busy_until < now ? number : s->arrivals_source;
            now = machines[number].busy_until;
        }
    }
    return lone;
}

static __attribute__((noinline)) js_event run_lone_close_end(paper_run *s, js_event_list events,
                                                             size_t number) {
    return run_completion_picking_first(s, events, number,
                                        js_event_list_first_other(events, number),
                                        s->queues.view.machines[number].busy_until);
}

JS_HOT void run_events(paper_run *s, js_event_list events, bool picks_first) {
    js_event event = await_arrival(s, events);
    while (!s->stopped) {
        size_t source = js_event_source(events, event);
        double now = s->queues.view.machines[source].busy_until;
        js_event pending = js_event_list_first_other(events, source);
        bool arrival = source == s->arrivals_source;
        if (JS_RARELY(js_events_close(events, event, pending) ||
                      (arrival && s->next_job[1].release == now))) {
            source = picks_first ? find_lone_end(s) : s->arrivals_source;
            event = source == s->arrivals_source ? run_simultaneous_events(s, events, event)
                                                 : run_lone_close_end(s, events, source);
        } else if (arrival) {
            event = run_arrival(s, events, pending, now);
        } else if (picks_first) {
            event = run_completion_picking_first(s, events, source, pending, now);
        } else {
            event = run_completion(s, events, source, pending, now);
        }
    }
}

/* With the tree's size as a constant, the compiler unrolls the walks along it. */
JS_HOT void run_all_events(paper_run *s, bool picks_first) {
    switch (s->events.leaves) {
    case 16:
        run_events(s, (js_event_list){s->events.tree, 16}, picks_first);
        break;
    case 32:
        run_events(s, (js_event_list){s->events.tree, 32}, picks_first);
        break;
    default:
        run_events(s, s->events, picks_first);
    }
}

static __attribute__((noinline)) void run_routing_first(paper_run *s) {
    run_all_events(s, false);
}

static __attribute__((noinline)) void run_picking_first(paper_run *s) {
    run_all_events(s, true);
}

static void place_arrays(js_arena *arena, void *context) {
    paper_run *s = context;
    size_t sources = s->instance->machine_count + 1;
    JS_PLACE_EMPTY(arena, s->events.tree, 2 * s->events.leaves);
    JS_PLACE_EMPTY(arena, s->close_sources, sources);
    JS_PLACE_EMPTY(arena, s->starters, sources);
    js_queues_place(&s->queues, arena, s->instance, js_room_for(s->instance));
}

static const js_operation *first_operation_of(const js_instance *instance, size_t job) {
    return instance->operations +
           instance->jobs[js_min_size(job, instance->job_count)].first_operation;
}

bool js_suits_paper_loop(const js_run *run) {
    return !run->future.instance->features && !run->lists && run->routing == JS_PUSH &&
           !JS_READS(run->jsr, JS_STATE_QUEUE_INPUTS) && !JS_READS(run->mar, JS_STATE_OFFER_INPUTS);
}

bool js_run_paper_loop(const js_run *run, js_loops loops, js_block *memory, js_run_result *result,
                       js_error *error) {
    const js_instance *instance = run->future.instance;
    const js_run_limits *limits = &instance->limits;
    paper_run s = {
        .queues = js_queues_for(run, loops),
        .events = {.leaves = js_event_list_leaves(instance->machine_count + 1)},
        .arrivals_source = instance->machine_count,
        .run = run,
        .instance = instance,
        .next_job = instance->jobs,
        .stop_job = js_stop_job(instance),
        .first_measured = first_operation_of(instance, limits->warmup_jobs),
        .past_measured = first_operation_of(instance, limits->warmup_jobs + limits->measured_jobs),
        .schedule = run->schedule,
        .prefetcher = js_prefetcher_for(instance),
        .looks_ahead =
            JS_READS(run->jsr, JS_SUCCESSOR_INPUTS) || JS_READS(run->mar, JS_SUCCESSOR_INPUTS),
    };
    if (!js_block_fill(memory, place_arrays, &s, error)) {
        return false;
    }
    if (run->holdings) { /* work only ever waits behind other work here */
        run->holdings->event_count = 0;
        run->holdings->is_pulled = false;
    }
    js_event_list_clear(s.events);
    (instance->conventions.event_order == JS_PICK_FIRST ? run_picking_first
                                                        : run_routing_first)(&s);
    *result = s.result;
    result->rows = s.queues.rows;
    return true;
}
