#include "report/gantt/machine_times.h"

#include "base/memory.h"
#include "sim/run/wait_event.h"

typedef js_machine_spell spell;

/* An event of the log, or else the start or end of an operation. */
typedef struct {
    double time;
    const js_wait_event *event;
    uint32_t machine;
    int more_running;
} change;

static int by_machine_and_time(const void *first, const void *second) {
    const change *a = first;
    const change *b = second;
    return JS_ORDER(
        a->machine, b->machine,
        JS_ORDER(a->time, b->time, JS_ORDER((uintptr_t)a->event, (uintptr_t)b->event, 0)));
}

static size_t list_changes(change *changes, const js_instance *instance,
                           const js_placement *schedule, const js_holdings *log) {
    size_t count = 0;
    for (const js_placement *p = schedule; p < schedule + instance->operation_count; p++) {
        if (p->machine != JS_NO_MACHINE) {
            changes[count++] = (change){fmax(p->start, 0), NULL, p->machine, 1};
            changes[count++] = (change){fmax(p->end, 0), NULL, p->machine, -1};
        }
    }
    for (size_t i = 0; i < log->event_count; i++) {
        const js_wait_event *event = &log->events[i];
        if (event->operation == JS_NO_OPERATION) {
            changes[count++] = (change){event->time, event, event->machine, 0};
        }
    }
    qsort(changes, count, sizeof *changes, by_machine_and_time);
    return count;
}

typedef struct {
    int running;
    bool is_down;
    js_wait_event_kind hindrance;
} condition;

static js_machine_state apply(condition *c, const change *next) {
    c->running += next->more_running;
    if (next->event && next->event->kind >= JS_GOES_DOWN) {
        c->is_down = next->event->kind == JS_GOES_DOWN;
    } else if (next->event) {
        c->hindrance = next->event->kind;
    }
    if (c->is_down) {
        return JS_MACHINE_DOWN;
    }
    if (c->hindrance == JS_LACKS_MEMBER) {
        return c->running > 0 ? JS_MACHINE_PAUSED : JS_MACHINE_BLOCKED;
    }
    if (c->running > 0) {
        return c->hindrance == JS_LACKS_PIECES ? JS_MACHINE_STARVED : JS_MACHINE_WORKS;
    }
    return c->hindrance == JS_IS_KEPT_IDLE ? JS_MACHINE_KEPT_IDLE : JS_MACHINE_IDLE;
}

static double open_time(const js_machine_times *times, uint32_t machine, double from, double to) {
    return js_open_time(times->shop ? times->shop->machines[machine].hours : NULL, from, to);
}

/* The rest of a spell from this time on. */
static spell spell_from(const js_machine_times *times, uint32_t machine, spell whole, double time) {
    whole.before[whole.state] += open_time(times, machine, whole.from, time);
    whole.from = time;
    return whole;
}

bool js_machine_times_create(js_machine_times *times, const js_instance *instance,
                             const js_placement *schedule, const js_holdings *log,
                             js_error *error) {
    size_t most = 2 * instance->operation_count + log->event_count;
    change *changes = js_array(most, sizeof *changes);
    *times =
        (js_machine_times){instance->shop, js_array(most + instance->machine_count, sizeof(spell)),
                           js_array(instance->machine_count + 1, sizeof(size_t))};
    if (!changes || !times->spells || !times->first_spells) {
        free(changes);
        return js_out_of_memory(error);
    }
    const change *next = changes;
    const change *end = changes + list_changes(changes, instance, schedule, log);
    for (uint32_t machine = 0; machine < instance->machine_count; machine++) {
        spell *last = &times->spells[times->first_spells[machine]];
        *last = (spell){.state = JS_MACHINE_IDLE};
        for (condition now = {0}; next < end && next->machine == machine; next++) {
            if (next->time > last->from) {
                last[1] = spell_from(times, machine, *last, next->time);
                last++;
            }
            last->state = apply(&now, next);
        }
        times->first_spells[machine + 1] = (size_t)(last + 1 - times->spells);
    }
    free(changes);
    return true;
}

void js_machine_times_destroy(js_machine_times *times) {
    free(times->spells);
    free(times->first_spells);
    *times = (js_machine_times){0};
}

static spell spell_at(const js_machine_times *times, uint32_t machine, double time) {
    size_t low = times->first_spells[machine];
    for (size_t high = times->first_spells[machine + 1]; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(times->spells[middle].from <= time ? &low : &high) = middle;
    }
    return spell_from(times, machine, times->spells[low], time);
}

static double maintenance_within(const js_shop_machine *machine, double from, double to) {
    size_t low = 0;
    for (size_t high = machine->maintenance_count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(machine->maintenance[middle].from <= from ? &low : &high) = middle;
    }
    double sum = 0;
    for (size_t i = low; i < machine->maintenance_count && machine->maintenance[i].from < to; i++) {
        js_span span = machine->maintenance[i];
        sum += fmax(fmin(span.to, to) - fmax(span.from, from), 0);
    }
    return sum;
}

void js_machine_times_split(const js_machine_times *times, uint32_t machine, double from, double to,
                            double in_state[JS_MACHINE_STATE_COUNT]) {
    spell first = spell_at(times, machine, from);
    spell last = spell_at(times, machine, to);
    for (size_t state = 0; state < JS_OPEN_STATE_COUNT; state++) {
        in_state[state] = last.before[state] - first.before[state];
    }
    double maintenance =
        times->shop ? maintenance_within(&times->shop->machines[machine], from, to) : 0;
    in_state[JS_MACHINE_IN_MAINTENANCE] = maintenance;
    in_state[JS_MACHINE_CLOSED] = to - from - open_time(times, machine, from, to) - maintenance;
}
