#include "plan/timing.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_REPAIRS = 3 };

bool js_timing_create(js_timing *timing, js_pool *pool, js_sequence *sequence,
                      const js_open_times *open, js_error *error) {
    size_t count = sequence->book->step_count;
    size_t passes = sequence->book->features & JS_HAS_URGENT_JOBS ? MOST_REPAIRS + 1 : 1;
    *timing =
        (js_timing){sequence, open, js_pool_array(pool, count / 64 + 1, sizeof(uint64_t), error),
                    .log = js_pool_array(pool, passes * count, sizeof(js_old_times), error)};
    return timing->is_stale && timing->log;
}

static inline double after(const js_order_book *book, double time, double duration) {
    return book->features & JS_HAS_INEXACT_TIMES && duration > 0
               ? js_later(js_shop_moment(&book->shop, time + duration), time)
               : time + duration;
}

static inline __attribute__((always_inline)) js_times times_of(const js_timing *t,
                                                               const js_plan_step *step) {
    const js_order_book *book = t->sequence->book;
    const js_planned *all = t->sequence->operations;
    const js_planned *own = &all[step->operation];
    const js_task *task = &book->tasks[step->operation];
    js_times times = {.arrival = task->earliest, .stretch = own->times.stretch};
    uint32_t place = task->place;
    JS_EACH_PREDECESSOR(before, book, step->operation) {
        double end = all[*before].times.end;
        times.arrival =
            js_later(times.arrival, JS_RARELY(book->features & JS_HAS_DELAYS)
                                        ? js_ready_after(book, *before, end, step->operation)
                                        : after(book, end, book->tasks[*before].wait));
        place = book->tasks[*before].is_last ? place : all[*before].machine;
    }
    if (book->shop.transport) {
        times.arrival =
            after(book, times.arrival, js_shop_transport(&book->shop, place, step->machine));
    }
    const js_times *previous = own->previous != JS_NO_OPERATION ? &all[own->previous].times : NULL;
    if (book->features & JS_HAS_SETUPS) {
        const js_instance *instance = &book->instance;
        uint32_t first = instance->constraints
                             ? instance->constraints->machine_families[step->machine]
                             : JS_NO_FAMILY;
        uint32_t family = previous ? previous->family : first;
        times.setup = js_shop_setup(
            &book->shop, step->machine, family, task->family,
            instance->has_own_setups ? instance->candidate_details[step->candidate].setup : 0);
        times.family = task->family != JS_NO_FAMILY ? task->family : family;
    }
    double vacant = js_later(previous ? previous->end : 0, book->frozen_until);
    js_stretch work = js_fit_work(&t->open[step->machine], js_later(times.arrival, vacant),
                                  times.setup + own->time, &times.stretch);
    times.start = work.from;
    times.end = book->features & JS_HAS_INEXACT_TIMES
                    ? js_later(js_shop_moment(&book->shop, work.to), work.from)
                    : work.to;
    return times;
}

void js_time_all(js_timing *timing) {
    js_sequence *s = timing->sequence;
    for (size_t position = s->book->fixed_count; position < s->book->step_count; position++) {
        s->operations[s->steps[position].operation].times = times_of(timing, &s->steps[position]);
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

static inline void mark_followers(js_timing *t, stale_range *range, uint32_t operation,
                                  bool may_gain) {
    mark(t, range, t->sequence->operations[operation].next, may_gain);
    JS_EACH_SUCCESSOR(other, t->sequence->book, operation) {
        mark(t, range, *other, may_gain);
    }
}

static inline void update(js_timing *t, const js_energy *e, stale_range *range,
                          const js_plan_step *step) {
    js_times *own = &t->sequence->operations[step->operation].times;
    const js_task *task = &t->sequence->book->tasks[step->operation];
    js_times old = *own;
    t->log[t->log_count++] = (js_old_times){step->operation, old};
    *own = times_of(t, step);
    if (e->goal->kind == JS_SETUP_TIME) {
        t->energy += js_setup_energy(e, own->setup - old.setup);
        t->change.objective += own->setup - old.setup;
    }
    if (own->end == old.end && own->family == old.family) {
        return;
    }
    mark_followers(t, range, step->operation, own->end < old.end || own->family != old.family);
    if (task->is_last) {
        t->energy += js_job_energy(e, task->job, own->end) - js_job_energy(e, task->job, old.end) +
                     e->flow_factor * (own->end - old.end);
        t->change.objective +=
            js_job_cost(e->goal, task->job, own->end) - js_job_cost(e->goal, task->job, old.end);
        t->change.flow += own->end - old.end;
    }
}

/* Follows the relocations from `first` on. It gives up when the limit is out of reach, or is passed
 * by so much that later gains seldom make up for it. */
static bool propagate(js_timing *t, const js_energy *e, size_t first, double limit) {
    const js_sequence *s = t->sequence;
    stale_range range = {.first = UINT32_MAX};
    for (const js_relocation *r = s->relocations + first; r < s->relocations + s->relocation_count;
         r++) {
        mark(t, &range, r->step.operation, true);
        mark(t, &range, r->next, true);
        mark_followers(t, &range, r->step.operation, true);
    }
    for (size_t word = range.first / 64; word <= range.last / 64; word++) {
        while (t->is_stale[word]) {
            size_t position = 64 * word + (size_t)__builtin_ctzll(t->is_stale[word]);
            if (!(t->energy <= limit) &&
                (position > range.last_gain || t->energy > limit + s->book->mean_time)) {
                memset(t->is_stale + word, 0, (range.last / 64 + 1 - word) * sizeof *t->is_stale);
                return false;
            }
            t->is_stale[word] &= t->is_stale[word] - 1;
            update(t, e, &range, &s->steps[position]);
        }
    }
    return t->energy <= limit;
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

static bool settle(js_timing *t, const js_energy *e, double limit) {
    js_sequence *s = t->sequence;
    for (size_t repairs = 0, first = 0; propagate(t, e, first, limit); repairs++) {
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

bool js_time_change(js_timing *timing, const js_energy *energy, double limit) {
    js_timing *t = timing;
    t->log_count = 0;
    t->energy = 0;
    t->change = (js_plan_value){0};
    bool is_kept = settle(t, energy, limit) && isfinite(t->change.flow);
    while (!is_kept && t->log_count > 0) {
        const js_old_times *old = &t->log[--t->log_count];
        t->sequence->operations[old->operation].times = old->times;
    }
    return is_kept;
}
