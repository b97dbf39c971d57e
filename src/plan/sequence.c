#include "plan/sequence.h"

#include <string.h>

bool js_sequence_create(js_sequence *sequence, js_pool *pool, const js_order_book *book,
                        js_error *error) {
    *sequence = (js_sequence){
        book,
        js_pool_array(pool, book->step_count, sizeof(js_plan_step), error),
        js_pool_array(pool, book->instance.operation_count, sizeof(js_planned), error),
        js_pool_array(pool, book->instance.machine_count, sizeof(uint32_t), error),
        js_pool_array(pool, book->instance.machine_count, sizeof(uint32_t), error),
        .from = (uint32_t)book->fixed_count,
        .to = (uint32_t)book->step_count};
    return sequence->steps && sequence->operations && sequence->first && sequence->latest;
}

static uint32_t *link_after(js_sequence *s, uint32_t machine, uint32_t previous) {
    return previous != JS_NO_OPERATION ? &s->operations[previous].next : &s->first[machine];
}

static void link_between(js_sequence *s, js_plan_step step, uint32_t previous, uint32_t next) {
    js_planned *own = &s->operations[step.operation];
    own->machine = step.machine;
    own->time = s->book->instance.candidates[step.candidate].time;
    own->previous = previous;
    own->next = next;
    *link_after(s, step.machine, previous) = step.operation;
    if (next != JS_NO_OPERATION) {
        s->operations[next].previous = step.operation;
    }
}

void js_sequence_link(js_sequence *sequence) {
    js_sequence *s = sequence;
    memset(s->first, 0xFF, s->book->instance.machine_count * sizeof *s->first);
    memset(s->latest, 0xFF, s->book->instance.machine_count * sizeof *s->latest);
    for (uint32_t position = 0; position < s->book->step_count; position++) {
        js_plan_step step = s->steps[position];
        s->operations[step.operation].position = position;
        link_between(s, step, s->latest[step.machine], JS_NO_OPERATION);
        s->latest[step.machine] = step.operation;
    }
    s->relocation_count = 0;
}

void js_sequence_set_times(js_sequence *sequence, const js_placement *schedule) {
    const js_order_book *book = sequence->book;
    const js_constraints *c = book->instance.constraints;
    for (const js_plan_step *step = sequence->steps; step < sequence->steps + book->step_count;
         step++) {
        const js_task *task = &book->tasks[step->operation];
        const js_placement *placed = &schedule[step->operation];
        js_planned *own = &sequence->operations[step->operation];
        double arrival = task->earliest;
        JS_EACH_PREDECESSOR(before, book, step->operation) {
            double end = schedule[*before].end;
            arrival = js_later(arrival, book->features & JS_HAS_DELAYS
                                            ? js_ready_after(book, *before, end, step->operation)
                                            : end + book->tasks[*before].wait);
        }
        uint32_t family = c ? c->machine_families[step->machine] : JS_NO_FAMILY;
        family = own->previous != JS_NO_OPERATION ? sequence->operations[own->previous].times.family
                                                  : family;
        own->times = (js_times){js_earlier(arrival, placed->start),
                                placed->start,
                                placed->end,
                                placed->setup,
                                task->family != JS_NO_FAMILY ? task->family : family,
                                own->times.stretch,
                                false};
    }
}

static double start_at(const js_sequence *s, uint32_t position) {
    return s->operations[s->steps[position].operation].times.start;
}

/* By insertion, since they are nearly in order, and ties must stay as they are. */
void js_sequence_sort(js_sequence *sequence) {
    js_sequence *s = sequence;
    for (uint32_t next = s->from + 1; next < s->to; next++) {
        js_plan_step step = s->steps[next];
        double start = start_at(s, next);
        uint32_t position = next;
        for (; position > s->from && start_at(s, position - 1) > start; position--) {
            s->steps[position] = s->steps[position - 1];
            s->operations[s->steps[position].operation].position = position;
        }
        s->steps[position] = step;
        s->operations[step.operation].position = position;
    }
}

void js_sequence_follow_times(js_sequence *sequence) {
    js_sequence *s = sequence;
    js_sequence_sort(s);
    js_sequence_link(s);
    for (js_plan_step *step = s->steps + s->from; step < s->steps + s->to; step++) {
        const js_planned *own = &s->operations[step->operation];
        step->joins_batch = js_runs_batches(s->book, step->machine) &&
                            own->previous != JS_NO_OPERATION &&
                            s->operations[own->previous].times.start == own->times.start;
    }
}

uint32_t js_position_at(const js_sequence *sequence, double time) {
    uint32_t low = sequence->from;
    for (uint32_t count = sequence->to - low; count > 0; count /= 2) {
        low += start_at(sequence, low + count / 2) < time ? count - count / 2 : 0;
    }
    return low;
}

/* Takes it off its machine, and puts the step at that position. */
static void shift(js_sequence *s, js_plan_step step, uint32_t position) {
    js_planned *own = &s->operations[step.operation];
    *link_after(s, own->machine, own->previous) = own->next;
    if (own->next != JS_NO_OPERATION) {
        s->operations[own->next].previous = own->previous;
    }
    js_plan_step *steps = s->steps;
    js_planned *all = s->operations;
    size_t at = own->position;
    for (; at < position; at++) {
        all[steps[at + 1].operation].position = (uint32_t)at;
        steps[at] = steps[at + 1];
    }
    for (; at > position; at--) {
        all[steps[at - 1].operation].position = (uint32_t)at;
        steps[at] = steps[at - 1];
    }
    steps[position] = step;
    own->position = position;
}

/* The nearest step on the same machine, on either side, knows the other neighbour. */
static void link_at(js_sequence *s, js_plan_step step, uint32_t position) {
    size_t after = s->book->step_count - position;
    for (uint32_t distance = 1; distance <= position || distance < after; distance++) {
        if (distance <= position && s->steps[position - distance].machine == step.machine) {
            uint32_t previous = s->steps[position - distance].operation;
            link_between(s, step, previous, s->operations[previous].next);
            return;
        }
        if (distance < after && s->steps[position + distance].machine == step.machine) {
            uint32_t next = s->steps[position + distance].operation;
            link_between(s, step, s->operations[next].previous, next);
            return;
        }
    }
    link_between(s, step, JS_NO_OPERATION, JS_NO_OPERATION);
}

static bool keeps_precedence(const js_sequence *s, uint32_t operation, uint32_t position) {
    bool keeps = true;
    JS_EACH_PREDECESSOR(before, s->book, operation) {
        keeps = keeps && s->operations[*before].position < position;
    }
    JS_EACH_SUCCESSOR(after, s->book, operation) {
        keeps = keeps && s->operations[*after].position > position;
    }
    return keeps;
}

bool js_relocate(js_sequence *sequence, js_plan_step step, uint32_t position) {
    js_sequence *s = sequence;
    const js_planned *own = &s->operations[step.operation];
    if (s->relocation_count == JS_MOST_RELOCATIONS || !js_may_move(s, step.operation) ||
        position < s->from || position >= s->to || !keeps_precedence(s, step.operation, position)) {
        return false;
    }
    js_relocation *old = &s->relocations[s->relocation_count++];
    *old = (js_relocation){s->steps[own->position], own->position, own->previous, own->next, false};
    shift(s, step, position);
    link_at(s, step, position);
    old->keeps_neighbours = (step.machine == old->step.machine) & (own->previous == old->previous);
    return true;
}

void js_undo_relocations(js_sequence *sequence) {
    while (sequence->relocation_count > 0) {
        const js_relocation *old = &sequence->relocations[--sequence->relocation_count];
        shift(sequence, old->step, old->position);
        link_between(sequence, old->step, old->previous, old->next);
    }
}
