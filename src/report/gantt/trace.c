#include "report/gantt/trace.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "sim/run/wait_event.h"

const char *js_cause_name(js_cause cause) {
    static const char *const names[JS_CAUSE_COUNT] = {
        [JS_SPENT_IN_WORK] = "work",
        [JS_SPENT_IN_SETUP] = "setup",
        [JS_SPENT_BEHIND_WORK] = "busy",
        [JS_SPENT_WITHOUT_MEMBER] = "resource",
        [JS_SPENT_WITHOUT_PIECES] = "pieces",
        [JS_SPENT_KEPT_IDLE] = "kept_idle",
        [JS_SPENT_PASSED_OVER] = "passed_over",
        [JS_SPENT_CLOSED] = "closed",
        [JS_SPENT_IN_MAINTENANCE] = "maintenance",
        [JS_SPENT_DOWN] = "down",
        [JS_SPENT_IN_TRANSPORT] = "transport",
        [JS_SPENT_STRANDED] = "all_down",
        [JS_SPENT_RESTING] = "wait",
        [JS_SPENT_OUTSIDE] = "outside",
        [JS_SPENT_AWAY] = "wait_or_outside",
        [JS_SPENT_WITHOUT_PARTS] = "parts",
        [JS_SPENT_WITHOUT_MATERIAL] = "material",
        [JS_SPENT_UNTIL_PIN] = "pinned",
        [JS_SPENT_HELD_BACK] = "held_back",
        [JS_SPENT_BEFORE_RUN] = "before_now",
    };
    return names[cause];
}

typedef struct {
    js_trace *trace;
    const js_instance *instance;
    const js_placement *schedule;
    const js_holdings *log;
    size_t *first_events; /* of each operation, and the next of each event; both count from 1 */
    size_t *next_events;
    bool has_failed;

    uint32_t operation;
    double now; /* the job's time is accounted for until here */
} tracer;

static void add(tracer *t, js_cause cause, uint32_t machine, double to, double duration) {
    js_trace *trace = t->trace;
    if (!(duration > js_time_tolerance(to))) {
        return;
    }
    if (!JS_RESERVE(trace->items, trace->capacity, trace->count + 1)) {
        t->has_failed = true;
        return;
    }
    trace->items[trace->count++] =
        (js_spent_time){t->now, to, duration, t->operation, machine, JS_NO_JOB, cause};
}

static void spend(tracer *t, js_cause cause, uint32_t machine, double until) {
    add(t, cause, machine, until, until - t->now);
    t->now = fmax(t->now, until);
}

/* `busy` is what the machine's work means to the operation. */
static void spend_at(tracer *t, uint32_t machine, js_cause busy, double until) {
    if (!(until > t->now)) {
        return;
    }
    bool is_queued = busy == JS_SPENT_BEHIND_WORK;
    const js_cause causes[JS_MACHINE_STATE_COUNT] = {
        [JS_MACHINE_WORKS] = busy,
        [JS_MACHINE_PAUSED] = is_queued ? busy : JS_SPENT_WITHOUT_MEMBER,
        [JS_MACHINE_STARVED] = is_queued ? busy : JS_SPENT_WITHOUT_PIECES,
        [JS_MACHINE_BLOCKED] = JS_SPENT_WITHOUT_MEMBER,
        [JS_MACHINE_KEPT_IDLE] = JS_SPENT_KEPT_IDLE,
        [JS_MACHINE_IDLE] = JS_SPENT_PASSED_OVER,
        [JS_MACHINE_DOWN] = JS_SPENT_DOWN,
        [JS_MACHINE_IN_MAINTENANCE] = JS_SPENT_IN_MAINTENANCE,
        [JS_MACHINE_CLOSED] = JS_SPENT_CLOSED,
    };
    double in_state[JS_MACHINE_STATE_COUNT];
    double by_cause[JS_CAUSE_COUNT] = {0};
    js_machine_times_split(&t->trace->machines, machine, t->now, until, in_state);
    for (size_t state = 0; state < JS_MACHINE_STATE_COUNT; state++) {
        by_cause[causes[state]] += in_state[state];
    }
    for (js_cause cause = 0; cause < JS_CAUSE_COUNT; cause++) {
        add(t, cause, machine, until, by_cause[cause]);
    }
    t->now = until;
}

static void stay(tracer *t, uint32_t place, uint32_t machine, double until) {
    const js_shop *shop = t->instance->shop;
    double transport = shop ? js_shop_transport(shop, place, machine) : 0;
    if (shop && transport > 0) {
        spend(t, JS_SPENT_IN_TRANSPORT, machine,
              fmin(js_shop_moment(shop, t->now + transport), until));
    }
    spend_at(t, machine, JS_SPENT_BEHIND_WORK, until);
}

static bool has_ended(const tracer *t, size_t operation) {
    bool has = t->schedule[operation].machine != JS_NO_MACHINE;
    for (size_t at = t->first_events[operation]; at > 0; at = t->next_events[at - 1]) {
        has = has && t->log->events[at - 1].kind != JS_IS_CANCELLED;
    }
    return has;
}

/* When it no longer holds up its assemblies. */
static double part_is_there(const tracer *t, uint32_t part) {
    const js_instance *instance = t->instance;
    const js_constraints *c = instance->constraints;
    size_t last = instance->jobs[part + 1].first_operation - 1;
    double release = instance->jobs[part].release;
    double cancelled = instance->job_details[part].cancelled;
    if (js_is_outside_only(instance, part) && cancelled > release) {
        return fmax(release, c->jobs[part].ready);
    }
    return has_ended(t, last)
               ? js_lag_end(instance->shop, &c->operations[last], t->schedule[last].end)
               : fmax(release, cancelled);
}

static void await_parts(tracer *t, size_t job, double until) {
    const js_constraints *c = t->instance->constraints;
    uint32_t last = JS_NO_JOB;
    double time = t->now;
    JS_EACH_LINK(link, c, c->jobs[job].first_as_assembly, next_of_assembly) {
        double there = part_is_there(t, link->part);
        last = there > time ? link->part : last;
        time = fmax(time, there);
    }
    size_t count = t->trace->count;
    spend(t, JS_SPENT_WITHOUT_PARTS, JS_NO_MACHINE, fmin(time, until));
    if (t->trace->count > count) {
        t->trace->items[count].part = last;
    }
}

/* The wait and the outside steps after an operation that has just ended. */
static void spend_lag(tracer *t, size_t operation, double until) {
    const js_shop *shop = t->instance->shop;
    const js_operation_constraints *own = &t->instance->constraints->operations[operation];
    spend(t, JS_SPENT_RESTING, JS_NO_MACHINE,
          fmin(js_delay_end(shop, js_wait_of(own), t->now), until));
    spend(t, JS_SPENT_OUTSIDE, JS_NO_MACHINE,
          fmin(js_delay_end(shop, own->outside_after, t->now), until));
}

/* The log says when the operation became ready, and its constraints what came before that. */
static void become_ready(tracer *t, size_t job, double ready) {
    const js_instance *instance = t->instance;
    const js_constraints *c = instance->constraints;
    if (c && t->operation > instance->jobs[job].first_operation) {
        spend_lag(t, t->operation - 1, ready);
    } else if (c) {
        spend(t, JS_SPENT_AWAY, JS_NO_MACHINE, fmin(c->jobs[job].ready, ready));
        await_parts(t, job, ready);
        js_delay outside = c->operations[t->operation].outside_before;
        spend(t, JS_SPENT_OUTSIDE, JS_NO_MACHINE,
              fmin(js_delay_end(instance->shop, outside, t->now), ready));
    }
    const js_operation_constraints *own = c ? &c->operations[t->operation] : NULL;
    if (own) {
        spend(t, JS_SPENT_WITHOUT_MATERIAL, JS_NO_MACHINE,
              fmin(js_when_available(own, t->now), ready));
    }
    spend(t, own && js_is_pinned(own) ? JS_SPENT_UNTIL_PIN : JS_SPENT_HELD_BACK, JS_NO_MACHINE,
          ready);
}

static void trace_operation(tracer *t, size_t job) {
    const js_placement *placed = &t->schedule[t->operation];
    bool is_first = t->operation == t->instance->jobs[job].first_operation;
    uint32_t place = is_first ? JS_NO_MACHINE : placed[-1].machine;
    double end = placed->end;
    bool is_stranded = false;
    for (size_t at = t->first_events[t->operation]; at > 0; at = t->next_events[at - 1]) {
        const js_wait_event *event = &t->log->events[at - 1];
        if (event->kind == JS_HANDS_FIRST_LOT_ON) {
            /* The job may have been cancelled before its next operation began. */
            end = placed[1].machine != JS_NO_MACHINE ? event->time : end;
        } else if (is_stranded) {
            spend(t, JS_SPENT_STRANDED, JS_NO_MACHINE, event->time);
        } else if (event->kind != JS_IS_CANCELLED) {
            if (event->kind == JS_BECOMES_READY) {
                become_ready(t, job, event->time);
            } else if (event->time > t->now) {
                stay(t, place, event->machine, event->time);
            }
            place = event->machine;
        }
        is_stranded = event->kind == JS_IS_STRANDED;
    }
    stay(t, place, placed->machine, placed->start);
    spend_at(t, placed->machine, JS_SPENT_IN_SETUP, fmin(js_work_start(t->instance, placed), end));
    spend_at(t, placed->machine, JS_SPENT_IN_WORK, end);
}

static void trace_job(tracer *t, size_t job) {
    const js_instance *instance = t->instance;
    uint32_t last = instance->jobs[job + 1].first_operation - 1;
    t->operation = instance->jobs[job].first_operation;
    t->now = instance->jobs[job].release;
    if (js_is_outside_only(instance, job) ? js_is_cancelled(instance, job)
                                          : t->schedule[t->operation].machine == JS_NO_MACHINE) {
        return;
    }
    spend(t, JS_SPENT_BEFORE_RUN, JS_NO_MACHINE, js_instance_start(instance));
    if (js_is_outside_only(instance, job)) {
        spend(t, JS_SPENT_OUTSIDE, JS_NO_MACHINE, js_completion_in(instance, t->schedule, job));
        return;
    }
    for (; t->operation <= last && t->schedule[t->operation].machine != JS_NO_MACHINE;
         t->operation++) {
        trace_operation(t, job);
    }
    if (instance->constraints && !js_is_cancelled(instance, job)) {
        t->operation = last;
        spend_lag(t, last, js_completion_in(instance, t->schedule, job));
    }
}

bool js_trace_create(js_trace *trace, const js_instance *instance, const js_placement *schedule,
                     const js_holdings *log, js_error *error) {
    *trace = (js_trace){.firsts = js_array(instance->job_count + 1, sizeof(size_t))};
    tracer t = {trace,
                instance,
                schedule,
                log,
                .first_events = js_array(instance->operation_count, sizeof(size_t)),
                .next_events = js_array(log->event_count, sizeof(size_t))};
    bool ok = js_machine_times_create(&trace->machines, instance, schedule, log, error) &&
              trace->firsts && t.first_events && t.next_events;
    for (size_t i = log->event_count; ok && i-- > 0;) {
        if (log->events[i].operation != JS_NO_OPERATION) {
            t.next_events[i] = t.first_events[log->events[i].operation];
            t.first_events[log->events[i].operation] = i + 1;
        }
    }
    for (size_t job = 0; ok && job < instance->job_count; job++) {
        trace_job(&t, job);
        trace->firsts[job + 1] = trace->count;
    }
    free(t.first_events);
    free(t.next_events);
    return (ok && !t.has_failed) || js_out_of_memory(error);
}

void js_trace_destroy(js_trace *trace) {
    free(trace->items);
    free(trace->firsts);
    js_machine_times_destroy(&trace->machines);
    *trace = (js_trace){0};
}
