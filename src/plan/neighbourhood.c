#include "plan/neighbourhood.h"

#include "base/memory.h"
#include "plan/search.h"

#include <string.h>

bool js_neighbourhood_create(js_neighbourhood *n, js_pool *pool, js_sequence *sequence,
                             js_error *error) {
    size_t count = sequence->book->instance.operation_count;
    *n =
        (js_neighbourhood){sequence, .is_critical = js_pool_array(pool, count, sizeof(bool), error),
                           .critical = js_pool_array(pool, count, sizeof(uint32_t), error),
                           .costly = js_pool_array(pool, count, sizeof(uint32_t), error)};
    return n->is_critical && n->critical && n->costly;
}

/* The operation whose end it waits for last, or JS_NO_OPERATION. */
static uint32_t cause_of_start(const js_sequence *s, uint32_t operation) {
    const js_planned *own = &s->operations[operation];
    if (own->previous != JS_NO_OPERATION &&
        s->operations[own->previous].times.end > own->times.arrival) {
        return own->previous;
    }
    uint32_t cause = JS_NO_OPERATION;
    JS_EACH_PREDECESSOR(before, s->book, operation) {
        if (cause == JS_NO_OPERATION ||
            s->operations[*before].times.end > s->operations[cause].times.end) {
            cause = *before;
        }
    }
    return cause;
}

void js_find_critical_paths(js_neighbourhood *n, const js_energy *energy) {
    const js_sequence *s = n->sequence;
    const js_order_book *book = s->book;
    memset(n->is_critical, 0, book->instance.operation_count * sizeof *n->is_critical);
    n->critical_count = n->costly_count = 0;
    for (size_t position = book->step_count; position-- > s->from;) {
        uint32_t at = s->steps[position].operation;
        const js_task *task = &book->tasks[at];
        double end =
            s->operations[book->instance.jobs[task->job + 1].first_operation - 1].times.end;
        bool is_costly = js_job_energy(energy, task->job, end) +
                             js_setup_energy(energy, s->operations[at].times.setup) >
                         0;
        bool misses_pin = js_pin_delay(book, at, s->operations[at].times.start) > 0;
        is_costly |= misses_pin;
        if (is_costly && position < s->to) {
            n->costly[n->costly_count++] = at;
        }
        if (n->is_critical[at] || misses_pin || (is_costly && task->is_last)) {
            uint32_t cause = cause_of_start(s, at);
            if (cause != JS_NO_OPERATION) {
                n->is_critical[cause] = true;
            }
            if (position < s->to) {
                n->critical[n->critical_count++] = at;
            }
        }
    }
}

static uint32_t draw_operation(js_neighbourhood *n) {
    const js_sequence *s = n->sequence;
    double draw = js_random_unit(&n->random);
    if (draw < 0.65 && n->critical_count > 0) {
        return n->critical[js_random_below(&n->random, n->critical_count)];
    }
    if (draw > 1 - 0.15 && n->costly_count > 0) {
        return n->costly[js_random_below(&n->random, n->costly_count)];
    }
    return s->steps[s->from + js_random_below(&n->random, s->to - s->from)].operation;
}

static double duration_of(const js_sequence *s, uint32_t operation) {
    return s->operations[operation].time + s->operations[operation].times.setup +
           s->book->tasks[operation].wait;
}

/* Puts the step just before `other`. What it waits for comes along as far as it must, and if
 * `start` is finite, far enough to be done by then. */
static bool advance(js_sequence *s, js_plan_step step, uint32_t other, double start, size_t depth) {
    JS_EACH_PREDECESSOR(before, s->book, step.operation) {
        const js_planned *own = &s->operations[*before];
        size_t position = s->operations[other].position;
        double needed = start - duration_of(s, *before);
        if (own->times.end > start && needed >= s->book->tasks[*before].earliest) {
            position = js_min_size(position, js_position_at(s, needed));
        }
        if (own->position > position &&
            (depth == JS_MOST_RELOCATIONS ||
             !advance(s, js_step_of(s, *before), s->steps[position].operation, needed,
                      depth + 1))) {
            return false;
        }
    }
    return js_relocate(s, step, s->operations[other].position);
}

/* The same the other way: just after `other`, for an operation that will end at `end`. */
static bool postpone(js_sequence *s, js_plan_step step, uint32_t other, double end, size_t depth) {
    JS_EACH_SUCCESSOR(after, s->book, step.operation) {
        const js_planned *own = &s->operations[*after];
        size_t position = s->operations[other].position;
        if (own->times.start < end) {
            position = js_max_size(position + 1, js_position_at(s, end)) - 1;
        }
        if (own->position < position &&
            (depth == JS_MOST_RELOCATIONS ||
             !postpone(s, js_step_of(s, *after), s->steps[position].operation,
                       end + duration_of(s, *after), depth + 1))) {
            return false;
        }
    }
    return js_relocate(s, step, s->operations[other].position);
}

/* Next to another operation. `drags` moves the rest of its job as far as the new time suggests. */
static bool put_beside(js_sequence *s, js_plan_step step, uint32_t other, bool is_after,
                       bool drags) {
    if (!js_may_move(s, other) || other == step.operation) {
        return false;
    }
    const js_times *theirs = &s->operations[other].times;
    uint32_t own = s->operations[step.operation].position;
    uint32_t gap = s->operations[other].position + is_after;
    double start = is_after ? theirs->end : theirs->start;
    if (gap < own) {
        return advance(s, step, s->steps[gap].operation, drags ? start : INFINITY, 0);
    }
    if (gap > own + 1) {
        return postpone(s, step, s->steps[gap - 1].operation,
                        drags ? start + duration_of(s, step.operation) : -INFINITY, 0);
    }
    return js_relocate(s, step, own);
}

static js_plan_step step_on(js_neighbourhood *n, uint32_t operation, uint32_t candidate) {
    uint32_t machine = n->sequence->book->instance.candidates[candidate].machine;
    return (js_plan_step){operation, candidate, machine,
                          js_runs_batches(n->sequence->book, machine) &&
                              js_chance(&n->random, 0.8)};
}

static js_plan_step draw_machine(js_neighbourhood *n, uint32_t operation, bool must_change) {
    const js_instance *instance = &n->sequence->book->instance;
    const js_operation *own = &instance->operations[operation];
    uint32_t present = js_step_of(n->sequence, operation).candidate;
    uint32_t best = JS_NO_OPERATION;
    /* Of two draws the faster, half of the time. */
    for (size_t draws = 1 + js_chance(&n->random, 0.5); draws > 0; draws--) {
        uint32_t drawn = own->first_candidate +
                         (uint32_t)js_random_below(&n->random, own->candidate_count - must_change);
        drawn += must_change && drawn >= present;
        best = best == JS_NO_OPERATION ||
                       instance->candidates[drawn].time < instance->candidates[best].time
                   ? drawn
                   : best;
    }
    return step_on(n, operation, best);
}

/* The machine's first operation from a position on, or else its last before. */
static uint32_t operation_near(const js_sequence *s, uint32_t machine, uint32_t position) {
    for (uint32_t at = position; at < s->to; at++) {
        if (s->steps[at].machine == machine) {
            return s->steps[at].operation;
        }
    }
    for (uint32_t at = position; at-- > s->from;) {
        if (s->steps[at].machine == machine) {
            return s->steps[at].operation;
        }
    }
    return JS_NO_OPERATION;
}

static uint32_t neighbour_of(const js_sequence *s, uint32_t operation, bool is_later) {
    return is_later ? s->operations[operation].next : s->operations[operation].previous;
}

/* A few places along its machine, and sometimes many. */
static uint32_t draw_neighbour(js_neighbourhood *n, uint32_t operation, bool is_later) {
    double onwards = js_chance(&n->random, 0.15) ? 0.85 : 0.4;
    uint32_t other = neighbour_of(n->sequence, operation, is_later);
    while (other != JS_NO_OPERATION && js_chance(&n->random, onwards) &&
           js_may_move(n->sequence, neighbour_of(n->sequence, other, is_later))) {
        other = neighbour_of(n->sequence, other, is_later);
    }
    return other;
}

static bool resequence(js_neighbourhood *n, uint32_t operation) {
    js_sequence *s = n->sequence;
    bool is_later = js_chance(&n->random, 0.5);
    return put_beside(s, step_on(n, operation, js_step_of(s, operation).candidate),
                      draw_neighbour(n, operation, is_later), is_later, js_chance(&n->random, 0.5));
}

/* To another machine, at some time from its arrival to when its job needs it done. */
static bool reassign(js_neighbourhood *n, uint32_t operation) {
    js_sequence *s = n->sequence;
    const js_times *times = &s->operations[operation].times;
    js_plan_step step = draw_machine(n, operation, true);
    uint32_t first = s->from;
    uint32_t last = s->to - 1;
    double latest = times->end;
    JS_EACH_PREDECESSOR(before, s->book, operation) {
        first = (uint32_t)js_max_size(first, s->operations[*before].position + 1);
    }
    JS_EACH_SUCCESSOR(after, s->book, operation) {
        last = (uint32_t)js_min_size(last, s->operations[*after].position - 1);
        latest =
            js_later(latest, s->operations[*after].times.start - s->operations[operation].time);
    }
    double earliest = times->arrival - 0.5 * s->book->mean_time;
    size_t position =
        js_position_at(s, earliest + js_random_unit(&n->random) * (latest - earliest));
    return js_relocate(s, step, (uint32_t)js_min_size(js_max_size(position, first), last));
}

/* Two operations take each other's machine and place. */
static bool exchange(js_neighbourhood *n, uint32_t operation) {
    js_sequence *s = n->sequence;
    const js_planned *own = &s->operations[operation];
    js_plan_step step = draw_machine(n, operation, false);
    uint32_t other = operation_near(s, step.machine, own->position);
    if (other == operation || (other != JS_NO_OPERATION && js_chance(&n->random, 0.6))) {
        other = draw_neighbour(n, other, js_chance(&n->random, 0.4));
    }
    uint32_t candidate =
        js_may_move(s, other) ? js_candidate_on(s->book, other, own->machine) : JS_NO_OPERATION;
    if (candidate == JS_NO_OPERATION) {
        return false;
    }
    js_plan_step theirs = step_on(n, other, candidate);
    bool is_later = s->operations[other].position > own->position;
    uint32_t place = s->steps[is_later ? own->position + 1 : own->position - 1].operation;
    bool drags = js_chance(&n->random, 0.5);
    return put_beside(s, step, other, is_later, drags) &&
           (place == other ? js_relocate(s, theirs, s->operations[other].position)
                           : put_beside(s, theirs, place, !is_later, drags));
}

/* Beside a near operation of its family, which saves a set-up or fills a batch. */
static bool join_family(js_neighbourhood *n, uint32_t operation) {
    enum { FARTHEST = 12 };
    js_sequence *s = n->sequence;
    const js_task *tasks = s->book->tasks;
    js_plan_step step = draw_machine(n, operation, false);
    bool is_later = js_chance(&n->random, 0.5);
    uint32_t other = operation_near(s, step.machine, s->operations[operation].position);
    for (size_t i = 0; i < FARTHEST && other != JS_NO_OPERATION; i++) {
        if (other != operation && tasks[other].family == tasks[operation].family &&
            js_chance(&n->random, 0.7)) {
            step.joins_batch = js_runs_batches(s->book, step.machine);
            return put_beside(s, step, other, step.joins_batch || js_chance(&n->random, 0.5),
                              js_chance(&n->random, 0.5));
        }
        other = neighbour_of(s, other, is_later);
    }
    return false;
}

/* Decides anew whether its batch waits for it. */
static bool regroup(js_neighbourhood *n, uint32_t operation) {
    js_sequence *s = n->sequence;
    js_plan_step step = js_step_of(s, operation);

    step.joins_batch = !step.joins_batch;
    if (!js_relocate(s, step, s->operations[operation].position)) {
        return false;
    }
    /* The batch moves up to it, so that what it waits for comes first. */
    for (uint32_t next = operation; js_step_of(s, next).joins_batch;) {
        uint32_t previous = s->operations[next].previous;
        if (!js_may_move(s, previous) ||
            !put_beside(s, js_step_of(s, previous), next, false, true)) {
            return false;
        }
        next = previous;
    }
    return true;
}

/* Earlier or later among all operations, which decides who gets a resource. */
static bool rerank(js_neighbourhood *n, uint32_t operation) {
    js_sequence *s = n->sequence;
    const js_times *times = &s->operations[operation].times;
    double time = js_random_normal(&n->random, times->start,
                                   times->start - times->arrival + 2 * s->book->mean_time);
    uint32_t other = s->steps[js_min_size(js_position_at(s, time), s->to - 1)].operation;
    return put_beside(s, js_step_of(s, operation), other, time > times->start, true);
}

/* Its whole job ends earlier, by a part of the time that it waits; or the job goes on later from
 * it. */
static bool shift_job(js_neighbourhood *n, uint32_t operation) {
    js_sequence *s = n->sequence;
    const js_job *job = &s->book->instance.jobs[s->book->tasks[operation].job];
    bool is_later = js_chance(&n->random, 0.5);
    uint32_t moved = is_later ? operation : job[1].first_operation - 1;
    double start = s->operations[moved].times.start;
    double waiting = start - s->book->tasks[moved].earliest;
    for (uint32_t at = job->first_operation; at < moved; at++) {
        waiting -= duration_of(s, at);
    }
    double draw = js_random_unit(&n->random);
    double time =
        is_later ? start + s->book->mean_time * pow(20, draw) : start - waiting * draw * draw;
    uint32_t other = s->steps[js_min_size(js_position_at(s, time), s->to - 1)].operation;
    return js_may_move(s, moved) && put_beside(s, js_step_of(s, moved), other, is_later, true);
}

/* A moved operation goes back to its old machine, behind the work that was before it there. */
static bool put_back(js_neighbourhood *n, uint32_t ignored) {
    (void)ignored;
    js_sequence *s = n->sequence;
    const js_old_place *old = n->moved->old;
    uint32_t operation = n->moved->moved[js_random_below(&n->random, n->moved->moved_count)];
    uint32_t machine = old[operation].machine;
    uint32_t before = JS_NO_OPERATION;
    uint32_t after = s->first[machine];
    for (; after != JS_NO_OPERATION; after = s->operations[after].next) {
        if (after != operation && old[after].machine == machine && !n->moved->has_moved[after]) {
            if (old[after].rank > old[operation].rank) {
                break;
            }
            before = after;
        }
    }
    js_plan_step step = step_on(n, operation, js_candidate_on(s->book, operation, machine));
    bool is_after =
        after == JS_NO_OPERATION || (before != JS_NO_OPERATION && js_chance(&n->random, 0.5));
    uint32_t other = is_after ? before : after;
    return other == JS_NO_OPERATION ? js_relocate(s, step, s->operations[operation].position)
                                    : put_beside(s, step, other, is_after, false);
}

/* The rest of a batch stays together when its leader goes. */
static bool keep_batches(js_sequence *s) {
    size_t count = s->relocation_count;
    for (const js_relocation *r = s->relocations; r < s->relocations + count; r++) {
        if (!r->step.joins_batch && js_may_move(s, r->next) && js_step_of(s, r->next).joins_batch &&
            s->operations[r->next].previous == r->previous) {
            js_plan_step step = js_step_of(s, r->next);
            step.joins_batch = false;
            if (!js_relocate(s, step, s->operations[r->next].position)) {
                return false;
            }
        }
    }
    return true;
}

bool js_make_random_change(js_neighbourhood *n) {
    js_sequence *s = n->sequence;
    js_features features = s->book->features;
    uint32_t operation = draw_operation(n);
    bool is_flexible = s->book->instance.operations[operation].candidate_count > 1;
    bool is_batched = js_runs_batches(s->book, s->operations[operation].machine);
    const struct {
        bool (*make)(js_neighbourhood *n, uint32_t operation);
        double weight;
    } kinds[] = {
        {resequence, 3},
        {put_back, n->moved && n->moved->moved_count > 0 ? 1.5 : 0},
        {reassign, is_flexible ? 3 : 0},
        {exchange, is_flexible ? 2 : 0.5},
        {join_family, features & JS_HAS_SETUPS || is_batched ? 2 : 0},
        {shift_job, 1},
        {regroup, is_batched ? 2 : 0},
        {rerank, features & JS_HAS_RESOURCES ? 3 : 0.3},
    };
    double total = 0;
    for (size_t i = 0; i < JS_COUNT(kinds); i++) {
        total += kinds[i].weight;
    }
    size_t kind = JS_COUNT(kinds) - 1;
    for (double draw = total * js_random_unit(&n->random); kind > 0 && draw >= kinds[kind].weight;
         kind--) {
        draw -= kinds[kind].weight;
    }

    return kinds[kind].make(n, operation) && (!(features & JS_HAS_BATCHES) || keep_batches(s));
}
