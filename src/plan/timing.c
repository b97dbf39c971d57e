#include "plan/timing.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_REPAIRS = 3 };

/* The inner loop is compiled for each, so that a plain book pays nothing for the others. */
typedef enum { PLAIN, WITH_BATCHES, AS_ESTIMATE } timing_mode;

/* An urgent job may break a batch up, so the times would not follow from the steps' order. Nor
 * would they where it may fit in before a pin. */
bool js_suits_timing(const js_order_book *book) {
    js_features features = book->features;
    return !(features & (JS_HAS_RESOURCES | JS_HAS_OVERLAP)) &&
           !((features & JS_HAS_BATCHES || book->pin_count > 0) && features & JS_HAS_URGENT_JOBS);
}

bool js_timing_create(js_timing *timing, js_pool *pool, js_sequence *sequence,
                      const js_open_times *open, js_error *error) {
    size_t count = sequence->book->step_count;
    size_t passes = sequence->book->features & JS_HAS_URGENT_JOBS ? MOST_REPAIRS + 1 : 1;
    *timing =
        (js_timing){sequence, open, js_pool_array(pool, count / 64 + 1, sizeof(uint64_t), error),
                    .log = js_pool_array(pool, passes * count, sizeof(js_old_times), error)};
    timing->cursors =
        js_pool_array(pool, sequence->book->instance.machine_count, sizeof(js_batch_cursor), error);
    timing->moved_in =
        js_pool_array(pool, sequence->book->instance.job_count, sizeof(uint64_t), error);
    return timing->moved_in && timing->is_stale && timing->log && timing->cursors;
}

static inline double after(const js_order_book *book, double time, double duration) {
    return book->features & JS_HAS_INEXACT_TIMES && duration > 0
               ? js_later(js_shop_moment(&book->shop, time + duration), time)
               : time + duration;
}

/* About when its first transfer lot is done. */
static double first_lot_end(const js_sequence *s, uint32_t operation) {
    const js_planned *own = &s->operations[operation];
    return own->times.start + own->times.setup +
           own->time / s->book->instance.constraints->operations[operation].lots;
}

JS_HOT double arrival_of(const js_sequence *s, uint32_t operation, uint32_t machine,
                         timing_mode mode) {
    const js_order_book *book = s->book;
    double arrival = book->tasks[operation].earliest;
    uint32_t place = book->tasks[operation].place;
    JS_EACH_PREDECESSOR(before, book, operation) {
        double end = mode == AS_ESTIMATE && book->tasks[*before].has_lots
                         ? first_lot_end(s, *before)
                         : s->operations[*before].times.end;
        arrival = js_later(arrival, JS_RARELY(book->features & JS_HAS_DELAYS)
                                        ? js_ready_after(book, *before, end, operation)
                                        : after(book, end, book->tasks[*before].wait));
        place = book->tasks[*before].is_last ? place : s->operations[*before].machine;
    }
    if (book->shop.transport) {
        arrival = after(book, arrival, js_shop_transport(&book->shop, place, machine));
    }
    return JS_RARELY(book->tasks[operation].is_pinned)
               ? js_later(arrival, js_pin_of(book, operation))
               : arrival;
}

static uint32_t next_in_batch(const js_sequence *s, js_listed_batch *batch, uint32_t operation) {
    uint32_t next = s->operations[operation].next;
    return js_is_listed_in(s, batch, next) && js_add_to_batch(s, batch, next) ? next
                                                                              : JS_NO_OPERATION;
}

/* Whether it goes with the batch of the operation before it. A machine's operations are mostly
 * asked in turn, and then it goes on from the last answer. */
static bool is_in_batch(const js_timing *t, uint32_t operation) {
    const js_sequence *s = t->sequence;
    js_batch_cursor *cursor = &t->cursors[s->operations[operation].machine];
    if (cursor->pass != t->pass || cursor->at != s->operations[operation].previous) {
        cursor->pass = t->pass;
        cursor->at = js_first_of_batch(s, operation);
        cursor->batch = js_open_listed_batch(s, cursor->at);
    }
    bool joins = false;
    while (cursor->at != operation) {
        joins = next_in_batch(s, &cursor->batch, cursor->at) != JS_NO_OPERATION;
        cursor->at = s->operations[cursor->at].next;
        cursor->batch = joins ? cursor->batch : js_open_listed_batch(s, cursor->at);
    }
    return joins;
}

/* Raises the leader's two times to the greatest in its batch. */
static void wait_for_batch(const js_sequence *s, uint32_t leader, double *ready, double *time) {
    js_listed_batch batch = js_open_listed_batch(s, leader);
    for (uint32_t at = leader; (at = next_in_batch(s, &batch, at)) != JS_NO_OPERATION;) {
        *ready = js_later(*ready, arrival_of(s, at, s->operations[at].machine, WITH_BATCHES));
        *time = js_later(*time, s->operations[at].time);
    }
}

/* `previous` is NULL for a machine's first. */
JS_HOT void set_up(const js_order_book *book, const js_plan_step *step, const js_times *previous,
                   js_times *times) {
    const js_instance *instance = &book->instance;
    uint32_t own = book->tasks[step->operation].family;
    uint32_t first = instance->constraints ? instance->constraints->machine_families[step->machine]
                                           : JS_NO_FAMILY;
    uint32_t family = previous ? previous->family : first;
    times->setup = js_shop_setup(
        &book->shop, step->machine, family, own,
        instance->has_own_setups ? instance->candidate_details[step->candidate].setup : 0);
    times->family = own != JS_NO_FAMILY ? own : family;
}

JS_HOT void time_step(const js_timing *t, const js_plan_step *step, timing_mode mode) {
    const js_order_book *book = t->sequence->book;
    js_planned *all = t->sequence->operations;
    js_planned *own = &all[step->operation];
    js_times *times = &own->times;
    const js_task *task = &book->tasks[step->operation];
    double ready = times->arrival = arrival_of(t->sequence, step->operation, step->machine, mode);
    double time = own->time;
    bool is_batched = mode != PLAIN && js_runs_batches(book, step->machine);
    if (is_batched && is_in_batch(t, step->operation)) {
        *times = all[own->previous].times;
        times->arrival = ready;
        times->setup = 0;
        return;
    }
    if (is_batched) {
        wait_for_batch(t->sequence, step->operation, &ready, &time);
    }
    const js_times *previous = own->previous != JS_NO_OPERATION ? &all[own->previous].times : NULL;
    double old_setup = times->setup;
    if (book->features & JS_HAS_SETUPS) {
        set_up(book, step, previous, times);
    }
    bool stays = mode == AS_ESTIMATE && t->moved_in[task->job] != t->pass;
    if (stays && times->has_waited) {
        ready = js_later(ready, times->start);
    }
    double vacant = js_later(previous ? previous->end : 0, book->frozen_until);
    uint32_t hint = times->stretch;
    js_stretch work =
        js_fit_work(&t->open[step->machine], js_later(ready, vacant), times->setup + time, &hint);
    times->stretch = hint & INT32_MAX;
    /* An estimate keeps times that seem the same, since they know of pauses and of lots. */
    if (!stays || is_batched || times->setup != old_setup ||
        fabs(work.from - times->start) > 1e-4 * book->mean_time) {
        times->start = work.from;
        times->end = book->features & JS_HAS_INEXACT_TIMES
                         ? js_later(js_shop_moment(&book->shop, work.to), work.from)
                         : work.to;
    }
    if (mode == AS_ESTIMATE && task->gets_lots) {
        times->end = js_later(times->end, own[-1].times.end);
    }
}

void js_time_all(js_timing *timing) {
    js_sequence *s = timing->sequence;
    timing->pass++;
    for (size_t position = s->book->fixed_count; position < s->book->step_count; position++) {
        time_step(timing, &s->steps[position], WITH_BATCHES);
    }
}

/* The positions that are still to be worked out. */
typedef struct {
    uint32_t first;
    uint32_t last;
    uint32_t last_gain; /* past this, times can only get later */
} stale_range;

static inline void mark(js_timing *t, stale_range *range, uint32_t operation, bool may_gain) {
    if (operation != JS_NO_OPERATION) {
        uint32_t position = t->sequence->operations[operation].position;
        t->is_stale[position / 64] |= JS_BIT(position % 64);
        range->first = position < range->first ? position : range->first;
        range->last = position > range->last ? position : range->last;
        range->last_gain = may_gain && position > range->last_gain ? position : range->last_gain;
    }
}

/* It and all that may share its batch, from the position `first` on. */
static void mark_batch(js_timing *t, stale_range *range, uint32_t operation, size_t first,
                       bool may_gain) {
    const js_sequence *s = t->sequence;
    if (operation == JS_NO_OPERATION ||
        !js_runs_batches(s->book, s->operations[operation].machine)) {
        return;
    }
    uint32_t at = js_first_of_batch(s, operation);
    do {
        mark(t, range, s->operations[at].position >= first ? at : JS_NO_OPERATION, may_gain);
        at = s->operations[at].next;
    } while (at != JS_NO_OPERATION && js_step_of(s, at).joins_batch);
}

JS_HOT void mark_followers(js_timing *t, stale_range *range, uint32_t operation, bool may_gain,
                           timing_mode mode) {
    const js_planned *own = &t->sequence->operations[operation];
    mark(t, range, own->next, may_gain);
    JS_EACH_SUCCESSOR(other, t->sequence->book, operation) {
        uint32_t position = t->sequence->operations[*other].position;
        if (mode != PLAIN && !(t->is_stale[position / 64] & JS_BIT(position % 64))) {
            mark_batch(t, range, *other, own->position + 1, may_gain);
        }
        mark(t, range, *other, may_gain);
    }
}

/* Whether a batch waits for an operation also depends on the rank of what that waits for. */
static void mark_batches_around(js_timing *t, stale_range *range, const js_relocation *r) {
    const js_order_book *book = t->sequence->book;
    const uint32_t around[] = {r->step.operation, r->previous, r->next,
                               t->sequence->operations[r->step.operation].previous};
    for (size_t i = 0; i < JS_COUNT(around); i++) {
        mark_batch(t, range, around[i], book->fixed_count, true);
    }
    JS_EACH_SUCCESSOR(other, book, r->step.operation) {
        mark_batch(t, range, *other, book->fixed_count, true);
    }
}

JS_HOT void update(js_timing *t, const js_energy *e, stale_range *range, const js_plan_step *step,
                   timing_mode mode) {
    js_times *own = &t->sequence->operations[step->operation].times;
    const js_task *task = &t->sequence->book->tasks[step->operation];
    js_times old = *own;
    t->log[t->log_count++] = (js_old_times){step->operation, old};
    time_step(t, step, mode);
    js_add_setup_effect(&t->effect, e, own->setup - old.setup);
    if (JS_RARELY(task->is_pinned)) {
        js_add_pin_effect(&t->effect, e, t->sequence->book, step->operation, old.start, own->start);
    }
    if (own->end == old.end && own->family == old.family) {
        if (mode != PLAIN && own->start != old.start) {
            mark(t, range, t->sequence->operations[step->operation].next, false);
        }
        return;
    }
    mark_followers(t, range, step->operation, own->end < old.end || own->family != old.family,
                   mode);
    if (task->is_last) {
        js_add_job_effect(&t->effect, e, task->job, old.end, own->end);
    }
}

/* Follows the relocations from `first` on. It gives up when the limit is out of reach, or is passed
 * by so much that later gains seldom make up for it. */
JS_HOT bool propagate(js_timing *t, const js_energy *e, size_t first, double limit,
                      timing_mode mode) {
    const js_sequence *s = t->sequence;
    stale_range range = {.first = UINT32_MAX};
    for (const js_relocation *r = s->relocations + first; r < s->relocations + s->relocation_count;
         r++) {
        if (mode == PLAIN && r->keeps_neighbours) {
            continue; /* a rank alone changes no time */
        }
        mark(t, &range, r->step.operation, true);
        mark(t, &range, r->next, true);
        mark_followers(t, &range, r->step.operation, true, PLAIN);
        if (mode != PLAIN) {
            mark_batches_around(t, &range, r);
        }
    }
    for (size_t word = range.first / 64; word <= range.last / 64; word++) {
        while (t->is_stale[word]) {
            size_t position = 64 * word + (size_t)__builtin_ctzll(t->is_stale[word]);
            if (!(t->effect.energy <= limit) &&
                (position > range.last_gain || t->effect.energy > limit + s->book->mean_time)) {
                memset(t->is_stale + word, 0, (range.last / 64 + 1 - word) * sizeof *t->is_stale);
                return false;
            }
            t->is_stale[word] &= t->is_stale[word] - 1;
            update(t, e, &range, &s->steps[position], mode);
        }
    }
    return t->effect.energy <= limit;
}

/* The nearest ordinary operation before an urgent one, if it starts when that is waiting. */
static uint32_t overtaker_of(const js_sequence *s, uint32_t urgent) {
    uint32_t other = s->operations[urgent].previous;
    while (other != JS_NO_OPERATION && s->book->tasks[other].is_urgent) {
        other = s->operations[other].previous;
    }
    return other != JS_NO_OPERATION && !js_is_fixed(s->book, other) &&
                   s->operations[other].times.start >= s->operations[urgent].times.arrival
               ? other
               : JS_NO_OPERATION;
}

/* Among the operation and the urgent ones right after it on its machine. */
static uint32_t find_overtaken(const js_sequence *s, uint32_t operation) {
    const js_task *tasks = s->book->tasks;
    uint32_t at = tasks[operation].is_urgent ? operation : s->operations[operation].next;
    for (; at != JS_NO_OPERATION && tasks[at].is_urgent; at = s->operations[at].next) {
        if (overtaker_of(s, at) != JS_NO_OPERATION) {
            return at;
        }
    }
    return JS_NO_OPERATION;
}

bool js_keeps_urgent_job_waiting(const js_sequence *sequence) {
    const js_order_book *book = sequence->book;
    for (size_t position = book->fixed_count; position < book->step_count; position++) {
        uint32_t operation = sequence->steps[position].operation;
        if (book->tasks[operation].is_urgent &&
            overtaker_of(sequence, operation) != JS_NO_OPERATION) {
            return true;
        }
    }
    return false;
}

JS_HOT bool settle(js_timing *t, const js_energy *e, double limit, timing_mode mode) {
    js_sequence *s = t->sequence;
    for (size_t repairs = 0, first = 0; propagate(t, e, first, limit, mode); repairs++) {
        uint32_t urgent = JS_NO_OPERATION;
        for (size_t i = 0; s->book->features & JS_HAS_URGENT_JOBS && urgent == JS_NO_OPERATION &&
                           i < t->log_count;
             i++) {
            urgent = find_overtaken(s, t->log[i].operation);
        }
        if (urgent == JS_NO_OPERATION) {
            return true;
        }
        first = s->relocation_count;
        if (repairs == MOST_REPAIRS ||
            !js_relocate(s, js_step_of(s, urgent),
                         s->operations[overtaker_of(s, urgent)].position)) {
            return false;
        }
    }
    return false;
}

static void begin_change(js_timing *t) {
    t->pass++;
    t->log_count = 0;
    t->effect = (js_effect){0};
}

JS_APART bool settle_with_batches(js_timing *t, const js_energy *e, double limit) {
    return settle(t, e, limit, WITH_BATCHES);
}

bool js_time_change(js_timing *timing, const js_energy *energy, double limit) {
    js_timing *t = timing;
    begin_change(t);
    bool is_kept =
        (t->sequence->book->features & JS_HAS_BATCHES ? settle_with_batches(t, energy, limit)
                                                      : settle(t, energy, limit, PLAIN)) &&
        isfinite(t->effect.value.flow);
    while (!is_kept && t->log_count > 0) {
        const js_old_times *old = &t->log[--t->log_count];
        t->sequence->operations[old->operation].times = old->times;
    }
    return is_kept;
}

bool js_seems_worth_timing(js_timing *timing, const js_energy *energy, double limit) {
    js_timing *t = timing;
    const js_sequence *s = t->sequence;
    begin_change(t);
    for (size_t i = 0; i < s->relocation_count; i++) {
        t->moved_in[s->book->tasks[s->relocations[i].step.operation].job] = t->pass;
    }
    /* Past the tables' horizon there is no estimate. */
    bool is_worth = propagate(t, energy, 0, limit, AS_ESTIMATE) || !isfinite(t->effect.value.flow);
    for (js_old_times *old = t->log; old < t->log + t->log_count; old++) {
        js_times *times = &s->operations[old->operation].times;
        old->times.stretch = times->stretch; /* nothing else keeps that up */
        *times = old->times;
    }
    return is_worth;
}
