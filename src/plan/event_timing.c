#include "plan/event_timing.h"

#include "base/memory.h"
#include "plan/floor_lots.h"
#include "plan/listed_batch.h"

/* Saving the state should cost little beside timing the operations between two checkpoints. */
enum { BYTES_AN_OPERATION = 500, MOST_BYTES = 1 << 23 };

bool js_event_timing_create(js_event_timing *timing, js_pool *pool, js_sequence *sequence,
                            js_error *error) {
    js_event_timing *t = timing;
    const js_order_book *book = sequence->book;
    *t = (js_event_timing){0};
    if (!js_floor_create(&t->floor, pool, sequence, error)) {
        return false;
    }
    size_t size = t->floor.state_size;
    t->spacing =
        js_max_size(4 + size / BYTES_AN_OPERATION, 2 * size * book->step_count / MOST_BYTES);
    size_t most = book->step_count / t->spacing + 1;
    t->checkpoints = js_pool_array(pool, most, sizeof *t->checkpoints, error);
    char *states = js_pool_array(pool, 2 * most, size, error);
    for (size_t i = 0; t->checkpoints && states && i < most; i++) {
        t->checkpoints[i].kept = (js_floor_state *)(states + 2 * i * size);
        t->checkpoints[i].tried = (js_floor_state *)(states + (2 * i + 1) * size);
    }
    size_t machines = book->instance.machine_count;
    for (size_t i = 0; book->shop.transport && i < machines * machines; i++) {
        t->longest_transport = js_later(t->longest_transport, book->shop.transport[i]);
    }
    return t->checkpoints && states;
}

bool js_time_all_events(js_event_timing *timing) {
    js_event_timing *t = timing;
    js_floor *f = &t->floor;
    js_floor_begin(f);
    t->count = 0;
    size_t started = 0;
    for (double next = f->now; (next = js_floor_run(f, nextafter(next, INFINITY))) < INFINITY;) {
        if (f->state->started >= started + t->spacing) {
            started = f->state->started;
            t->checkpoints[t->count].time = next;
            memcpy(t->checkpoints[t->count++].kept, f->state, f->state_size);
        }
    }
    t->has_times = f->log_count == f->book->step_count;
    return t->has_times;
}

/* The time in which a change may make the floor differ. */
typedef struct {
    double from;
    double to;       /* from then on it differs only if its machines do */
    bool has_urgent; /* a machine that waits for one of those gives way to no other */
    size_t operations_seen;
    size_t lots_seen;
} reach;

/* For an operation or a lot that ends then, in the plan before or after the change. */
static void reach_next_machine(const js_event_timing *t, reach *r, uint32_t operation, double end) {
    const js_floor *f = &t->floor;
    const js_order_book *book = f->book;
    r->to = js_later(r->to, end);
    JS_EACH_SUCCESSOR(after, book, operation) {
        double ready = js_ready_from(f, operation, end, *after);
        ready = js_later(ready, book->tasks[*after].earliest);
        r->to = js_later(r->to, js_moment_after_time(f->ticks, ready, t->longest_transport));
    }
}

/* The batches beside it may get or lose operations. Returns the first of those. */
static uint32_t reach_batches(const js_sequence *s, reach *r, uint32_t operation) {
    const js_planned *all = s->operations;
    uint32_t previous = all[operation].previous;
    uint32_t first = previous != JS_NO_OPERATION ? js_first_of_batch(s, previous) : operation;
    for (uint32_t at = first;
         at != JS_NO_OPERATION && (at == first || at == operation || js_step_of(s, at).joins_batch);
         at = all[at].next) {
        r->from = js_earlier(r->from, all[at].times.start);
        r->to = js_later(r->to, all[at].times.start);
    }
    return first;
}

/* It cannot set off for its machine before this. */
static double earliest_departure(const js_sequence *s, uint32_t operation) {
    const js_task *task = &s->book->tasks[operation];
    double time = task->first_predecessor == task[1].first_predecessor ? task->earliest : 0;
    JS_EACH_PREDECESSOR(before, s->book, operation) {
        const js_times *times = &s->operations[*before].times;
        time = js_later(time, s->book->tasks[*before].has_lots ? times->start : times->end);
    }
    return time;
}

/* For an operation that has another place on its machine's list. */
static void reach_place(const js_sequence *s, reach *r, uint32_t operation) {
    const js_planned *all = s->operations;
    if (operation == JS_NO_OPERATION) {
        return;
    }
    bool is_batched = js_runs_batches(s->book, all[operation].machine);
    uint32_t first = is_batched ? reach_batches(s, r, operation) : operation;
    uint32_t previous = all[first].previous;
    double from = previous != JS_NO_OPERATION ? all[previous].times.end : -INFINITY;
    /* Until it sets off, the machine only waits for it in place of starting the next. */
    if (!is_batched && !r->has_urgent) {
        from = js_later(from, earliest_departure(s, operation));
    }
    if (all[operation].next != JS_NO_OPERATION) {
        from = js_earlier(from, all[all[operation].next].times.start);
    }
    r->from = js_earlier(r->from, js_earlier(from, all[operation].times.start));
}

/* Or it gives way to no urgent job for another reason. */
static bool is_urgent(const js_sequence *s, uint32_t operation) {
    return operation != JS_NO_OPERATION &&
           (s->book->tasks[operation].is_urgent || s->book->tasks[operation].feeds_pin);
}

static bool touches_urgent(const js_sequence *s) {
    bool touches = false;
    for (const js_relocation *old = s->relocations; old < s->relocations + s->relocation_count;
         old++) {
        touches |= is_urgent(s, old->step.operation) || is_urgent(s, old->next) ||
                   is_urgent(s, s->operations[old->step.operation].next);
    }
    return touches;
}

static bool changes_only_rank(const js_sequence *s, const js_relocation *old) {
    return old->keeps_neighbours && !js_runs_batches(s->book, old->step.machine) &&
           !s->book->tasks[old->step.operation].is_urgent;
}

/* A batch waits for an operation only if all that this waits for ranks before the batch. */
static void reach_later_batches(const js_sequence *s, reach *r, const js_relocation *old) {
    size_t position = js_max_size(old->position + s->relocation_count,
                                  s->operations[old->step.operation].position);
    JS_EACH_SUCCESSOR(after, s->book, old->step.operation) {
        if (js_step_of(s, *after).joins_batch &&
            position >= s->operations[js_first_of_batch(s, *after)].position) {
            reach_place(s, r, *after);
        }
    }
}

static reach reach_of_relocations(const js_event_timing *t) {
    const js_sequence *s = t->floor.sequence;
    reach r = {INFINITY, -INFINITY, touches_urgent(s), 0, 0};
    for (const js_relocation *old = s->relocations; old < s->relocations + s->relocation_count;
         old++) {
        uint32_t operation = old->step.operation;
        const js_times *times = &s->operations[operation].times;
        if (s->book->tasks[operation].is_pinned && s->book->member_bits) {
            return (reach){-INFINITY, INFINITY, true, 0,
                           0}; /* any other may yield to it, or cease to */
        }
        reach_later_batches(s, &r, old);
        if (changes_only_rank(s, old)) {
            if (s->book->needs && s->book->needs[old->step.candidate].count > 0) {
                reach_place(s, &r, operation);
                r.to = js_later(r.to, times->start);
            }
            continue;
        }
        reach_place(s, &r, operation);
        reach_place(s, &r, old->next);
        if (js_runs_batches(s->book, old->step.machine)) {
            reach_place(s, &r, old->previous);
        }
        reach_next_machine(t, &r, operation, times->end);
        if (s->book->tasks[operation].is_urgent) {
            r.from = js_earlier(r.from, earliest_departure(s, operation));
        }
    }
    return r;
}

/* Whether all that follows is as it was before the change. */
static bool has_settled(const js_event_timing *t, reach *r, const js_floor_checkpoint *checkpoint) {
    const js_floor *f = &t->floor;
    if (r->to >= checkpoint->time || !js_floor_is_as(f, checkpoint->kept)) {
        return false;
    }
    for (; r->operations_seen < f->log_count; r->operations_seen++) {
        const js_old_times *old = &f->log[r->operations_seen];
        double end = f->sequence->operations[old->operation].times.end;
        if (end != old->times.end) {
            reach_next_machine(t, r, old->operation, js_later(end, old->times.end));
        }
    }
    for (; r->lots_seen < f->lot_log_count; r->lots_seen++) {
        const js_old_lot *old = &f->lot_log[r->lots_seen];
        if (f->lot_ends[old->lot] != old->end) {
            reach_next_machine(t, r, old->operation, js_later(f->lot_ends[old->lot], old->end));
        }
    }
    return r->to < checkpoint->time;
}

/* Of the operations that have ended, from the log's `first` on. */
static void add_effects(js_event_timing *t, const js_energy *e, size_t first) {
    const js_floor *f = &t->floor;
    for (const js_old_times *old = f->log + first; old < f->log + f->log_count; old++) {
        const js_task *task = &f->book->tasks[old->operation];
        const js_times *times = &f->sequence->operations[old->operation].times;
        js_add_setup_effect(&t->effect, e, times->setup - old->times.setup);
        if (JS_RARELY(task->is_pinned)) {
            js_add_pin_effect(&t->effect, e, f->book, old->operation, old->times.start,
                              times->start);
        }
        if (task->is_last & (times->end != old->times.end)) {
            js_add_job_effect(&t->effect, e, task->job, old->times.end, times->end);
        }
    }
}

/* Goes on from before checkpoint *next, and moves that past those that it has tried. It gives up
 * once the limit is passed, since gains show before losses and later ones seldom make up for it. */
static bool run_until_settled(js_event_timing *t, const js_energy *e, double limit, reach *r,
                              size_t *next) {
    js_floor *f = &t->floor;
    for (size_t counted = 0;; counted = f->log_count) {
        js_floor_checkpoint *checkpoint = *next < t->count ? &t->checkpoints[*next] : NULL;
        js_floor_run(f, checkpoint ? checkpoint->time : INFINITY);
        add_effects(t, e, counted);
        if (!checkpoint) {
            return f->state->started == f->book->step_count && f->state->users == 0 &&
                   t->effect.energy <= limit;
        }
        if (has_settled(t, r, checkpoint)) {
            return t->effect.energy <= limit;
        }
        if (t->effect.energy > limit) {
            return false;
        }
        memcpy(checkpoint->tried, f->state, f->state_size);
        ++*next;
    }
}

bool js_time_change_by_events(js_event_timing *timing, const js_energy *energy, double limit) {
    js_event_timing *t = timing;
    if (!t->has_times) {
        return false;
    }
    reach r = reach_of_relocations(t);
    t->effect = (js_effect){0};
    if (r.from == INFINITY) {
        return limit >= 0;
    }
    size_t first = 0;
    for (size_t count = t->count; count > 0; count /= 2) {
        first += t->checkpoints[first + count / 2].time <= r.from ? count - count / 2 : 0;
    }
    if (first > 0) {
        js_floor_resume(&t->floor, t->checkpoints[first - 1].kept, t->checkpoints[first - 1].time);
    } else {
        js_floor_begin(&t->floor);
    }
    size_t past = first;
    if (!run_until_settled(t, energy, limit, &r, &past)) {
        js_floor_undo(&t->floor);
        return false;
    }
    for (js_floor_checkpoint *c = t->checkpoints + first; c < t->checkpoints + past; c++) {
        *c = (js_floor_checkpoint){c->time, c->tried, c->kept};
    }
    return true;
}
