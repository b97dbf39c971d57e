#include "plan/floor_picks.h"

#include "plan/floor_lots.h"
#include "plan/floor_members.h"
#include "plan/listed_batch.h"

/* The one after `at` in the batch, or JS_NO_OPERATION. Some may have gone early, being urgent. */
static uint32_t next_in_batch(const js_floor *f, js_listed_batch *batch, uint32_t at) {
    do {
        at = f->sequence->operations[at].next;
        if (!js_is_listed_in(f->sequence, batch, at)) {
            return JS_NO_OPERATION;
        }
    } while (js_has_started(f, at));
    return js_add_to_batch(f->sequence, batch, at) ? at : JS_NO_OPERATION;
}

JS_HOT js_floor_pick pick_of(const js_floor *f, uint32_t machine, uint32_t operation) {
    static const js_needs none;
    const js_order_book *book = f->book;
    const js_instance *instance = &book->instance;
    uint32_t candidate = js_step_of(f->sequence, operation).candidate;
    const js_needs *needs = book->needs ? &book->needs[candidate] : &none;
    double setup =
        book->features & JS_HAS_SETUPS
            ? js_shop_setup(&book->shop, machine, f->state->stations[machine].family,
                            book->tasks[operation].family,
                            instance->has_own_setups ? instance->candidate_details[candidate].setup
                                                     : 0)
            : 0;
    return (js_floor_pick){setup, needs, operation, setup > 0 ? needs->count : needs->held};
}

/* As in js_work_lists. */
static double held_back_until(const js_floor *f, uint32_t operation) {
    const js_order_book *book = f->book;
    const js_planned *all = f->sequence->operations;
    uint32_t candidate = js_step_of(f->sequence, operation).candidate;
    double time = fmax(js_pin_of(book, operation), 0);
    for (size_t i = 0; book->member_bits && !js_is_fixed(book, operation) && i < book->pin_count;
         i++) {
        const js_pin *pin = &book->pins[i];
        if (js_yields_to_pin(book, candidate, pin) &&
            all[pin->operation].position < all[operation].position) {
            time = js_later(time, pin->time);
        }
    }
    return time;
}

JS_HOT double ready_at(const js_floor *f, uint32_t operation, double arrival) {
    return JS_RARELY(f->book->pin_count > 0) ? js_later(arrival, held_back_until(f, operation))
                                             : arrival;
}

/* As js_fits_before_pin. */
static bool fits_before_pin(const js_floor *f, uint32_t machine, const js_floor_pick *pick) {
    const js_order_book *book = f->book;
    const js_planned *all = f->sequence->operations;
    for (const js_pin *pin = book->pins; pin < book->pins + book->pin_count; pin++) {
        if (all[pin->operation].machine == machine && !js_has_started(f, pin->operation)) {
            return !book->tasks[pick->operation].is_pinned &&
                   js_find_end_of_work(&book->shop, machine, f->now,
                                       pick->setup + all[pick->operation].time) <= pin->time;
        }
    }
    return true;
}

static bool gives_way(const js_task *task) {
    return !task->is_urgent && !task->feeds_pin;
}

JS_HOT void find_readiness(const js_floor *f, uint32_t machine, js_list_head *head) {
    const js_order_book *book = f->book;
    uint32_t operation = head->pick.operation;
    head->arrival = js_floor_arrival(f, operation);
    head->awaited = operation;
    if (head->arrival == INFINITY && f->state->stations[machine].urgent == 0) {
        return;
    }
    double frozen = book->frozen_count > 0 ? book->frozen_starts[operation] : NAN;
    head->pick = pick_of(f, machine, operation);
    head->ready = js_later(ready_at(f, operation, head->arrival),
                           isnan(frozen) ? book->frozen_until : frozen);
    head->gives_way = isnan(frozen) && gives_way(&book->tasks[operation]);
    if (js_runs_batches(f->book, machine)) {
        js_listed_batch batch = js_open_listed_batch(f->sequence, operation);
        for (uint32_t at = operation; (at = next_in_batch(f, &batch, at)) != JS_NO_OPERATION;) {
            double arrival = js_floor_arrival(f, at);
            head->ready = js_later(head->ready, ready_at(f, at, arrival));
            head->awaited = arrival == INFINITY ? at : head->awaited;
            head->gives_way &= gives_way(&book->tasks[at]);
        }
    }
}

/* A machine's turn. */
typedef struct {
    js_floor_pick pick;
    uint64_t claim;
    uint32_t machine;
    uint32_t members[JS_MOST_NEEDS];
    double next; /* if it picks nothing: when it might */
    bool lacks_members;
    const js_seat_set *lack; /* NULL, or the seats of which it needs one */
} turn;

/* Less wins. */
static uint64_t claim_of(const js_floor *f, uint32_t operation) {
    const js_task *task = &f->book->tasks[operation];
    uint32_t position = f->sequence->operations[operation].position;
    bool is_promised = position < f->book->fixed_count || js_serves_pin(task);
    return (uint64_t)(is_promised ? 0 : 2 - task->is_urgent) << 32 | position;
}

JS_HOT bool try_pick(js_floor *f, turn *t, js_floor_pick pick, double ready) {
    double start = js_floor_open_from(f, t->machine, js_later(ready, f->now));
    if (start > f->now) {
        t->next = js_earlier(t->next, start);
        return false;
    }
    t->pick = pick;
    if (pick.need_count == 0) {
        return true;
    }
    t->claim = claim_of(f, pick.operation);
    t->lacks_members = true;
    return js_choose_members(f, &pick, t->members, &t->lack) &&
           !(f->state->paused > 0 && js_is_behind_paused(f, pick.operation));
}

/* The first on its list that can start now. */
JS_APART bool pick_urgent(js_floor *f, turn *t) {
    const js_order_book *book = f->book;
    uint32_t left = f->state->stations[t->machine].urgent;
    for (uint32_t at = f->heads[t->machine].pick.operation; left > 0;
         at = f->sequence->operations[at].next) {
        const js_task *task = &book->tasks[at];
        if (!task->is_urgent || js_has_started(f, at) ||
            (task->first_predecessor == task[1].first_predecessor && task->earliest > f->now)) {
            continue;
        }
        double ready = js_later(ready_at(f, at, js_floor_arrival(f, at)), book->frozen_until);
        js_floor_pick pick = pick_of(f, t->machine, at);
        left -= ready < INFINITY;
        if (ready < INFINITY && (book->pin_count == 0 || fits_before_pin(f, t->machine, &pick)) &&
            try_pick(f, t, pick, ready)) {
            return true;
        }
    }
    return false;
}

static void drop_request(js_floor *f, size_t place) {
    f->heads[f->requests[place].machine].is_queued = false;
    for (f->request_count--; place < f->request_count; place++) {
        f->requests[place] = f->requests[place + 1];
    }
}

JS_HOT void await_members(js_floor *f, const turn *t) {
    js_list_head *head = &f->heads[t->machine];
    f->state->stations[t->machine].has_waited = true;
    if (t->lack && t->lack->more_words == 0 &&
        (f->state->stations[t->machine].urgent == 0 || !head->gives_way)) {
        size_t place = f->request_count++;
        for (; place > 0 && f->requests[place - 1].claim > t->claim; place--) {
            f->requests[place] = f->requests[place - 1];
        }
        f->requests[place] =
            (js_member_request){t->claim, t->lack->mask, t->lack->word, t->machine};
        head->is_queued = true;
    } else if (!head->is_blocked) {
        f->blocked[f->blocked_count++] = t->machine;
        head->is_blocked = true;
    }
}

/* If the machine can start nothing now, it is woken when it might. */
JS_HOT bool take_turn(js_floor *f, uint32_t machine, turn *t) {
    js_list_head *head = &f->heads[machine];
    const js_station *station = &f->state->stations[machine];
    if (station->running != JS_NO_OPERATION || head->pick.operation == JS_NO_OPERATION) {
        return false;
    }
    for (size_t place = 0; JS_RARELY(head->is_queued); place++) {
        if (f->requests[place].machine == machine) {
            drop_request(f, place);
        }
    }
    if (head->ready == INFINITY) {
        find_readiness(f, machine, head);
    }
    t->machine = machine;
    t->next = INFINITY;
    t->lacks_members = false;
    t->lack = NULL;
    memset(t->members, 0xFF, sizeof t->members);
    if ((JS_RARELY(station->urgent > 0) && head->gives_way && pick_urgent(f, t)) ||
        (head->ready < INFINITY && try_pick(f, t, head->pick, head->ready))) {
        return true;
    }
    if (t->next < INFINITY) {
        js_set_alarm(f, machine, t->next);
    }
    if (t->lacks_members) {
        await_members(f, t);
    }
    return false;
}

JS_HOT void note_start(js_floor *f, js_station *station, uint32_t operation) {
    const js_task *task = &f->book->tasks[operation];
    f->stamps[operation] = f->stamp;
    f->state->started++;
    station->urgent -= task->is_urgent > task->is_started;
    station->work.batch_count++;
}

JS_HOT js_work *occupy(js_floor *f, const turn *t) {
    const js_floor_pick *pick = &t->pick;
    js_station *station = &f->state->stations[t->machine];
    js_work *work = &station->work;
    uint32_t family = f->book->tasks[pick->operation].family;
    station->running = pick->operation;
    station->family = family != JS_NO_FAMILY ? family : station->family;
    work->start = f->now;
    work->setup = pick->setup;
    work->time = f->sequence->operations[pick->operation].time;
    work->share = 0;
    work->lots_done = 0;
    work->lots_here = 1;
    work->need_count = pick->need_count;
    memcpy(work->members, t->members, sizeof work->members);
    if (JS_RARELY(f->book->named) && !f->book->tasks[pick->operation].is_started) {
        js_prefer_named_members(f, pick, work->members);
    }
    js_hold_members(f, work);
    f->state->users += pick->need_count > 0;
    note_start(f, station, pick->operation);
    return work;
}

JS_HOT void begin_setup(js_floor *f, const turn *t, double setup) {
    if (t->pick.need_count > t->pick.needs->held) {
        f->state->stations[t->machine].work.setup_end = js_floor_work_end(f, t->machine, setup);
    }
}

static void start(js_floor *f, const turn *t) {
    const js_floor_pick *pick = &t->pick;
    uint32_t machine = t->machine;
    js_station *station = &f->state->stations[machine];
    const js_list_head *head = &f->heads[machine];
    const js_task *task = &f->book->tasks[pick->operation];
    js_work *work = occupy(f, t);
    bool is_head = pick->operation == head->pick.operation;
    station->last = is_head ? pick->operation : station->last;
    station->arrival = is_head ? head->arrival : js_floor_arrival(f, pick->operation);
    if (js_runs_batches(f->book, machine)) {
        js_listed_batch batch = js_open_listed_batch(f->sequence, pick->operation);
        for (uint32_t at = pick->operation;
             (at = next_in_batch(f, &batch, at)) != JS_NO_OPERATION &&
             (is_head || ready_at(f, at, js_floor_arrival(f, at)) <= f->now);) {
            note_start(f, station, at);
            work->time = js_later(work->time, f->sequence->operations[at].time);
        }
    }
    begin_setup(f, t, pick->setup);
    if (task->has_lots | task->gets_lots) {
        js_begin_portion(f, machine, pick->setup);
    } else {
        work->share = 1;
        work->end = js_floor_work_end(f, machine, pick->setup + work->time);
    }
    js_follow_work(f, machine);
}

/* Takes the best request off the queue that a free member could serve, unless its claim is worse
 * than this. */
JS_HOT uint32_t next_requester(js_floor *f, uint64_t claim) {
    size_t count = f->may_retry ? f->request_count : 0;
    for (size_t place = 0; place < count && f->requests[place].claim < claim; place++) {
        js_member_request request = f->requests[place];
        if (f->free_seats[request.word] & request.mask) {
            drop_request(f, place);
            return request.machine;
        }
    }
    return JS_NO_MACHINE;
}

/* A pick that needs no member starts. Of the others the one with the best claim does, and then the
 * rest pick again. False if there was none. */
JS_HOT bool hold_round(js_floor *f) {
    turn turns[2];
    turn *t = turns;
    turn *best = turns + 1;
    best->claim = UINT64_MAX;
    size_t count = f->pending_count;
    f->pending_count = 0;
    for (size_t i = 0;; i++) {
        uint32_t machine = i < count ? f->pending[i] : next_requester(f, best->claim);
        if (machine == JS_NO_MACHINE) {
            break;
        }
        f->heads[machine].is_pending = false;
        if (!take_turn(f, machine, t)) {
            continue;
        }
        if (t->pick.need_count == 0) {
            start(f, t);
            continue;
        }
        if (t->claim < best->claim) {
            turn *loser = best;
            best = t;
            t = loser;
        }
        if (t->claim < UINT64_MAX) {
            f->pending[f->pending_count++] = t->machine;
        }
    }
    if (best->claim < UINT64_MAX) {
        start(f, best);
    }
    return best->claim < UINT64_MAX;
}

void js_start_what_can(js_floor *f) {
    while (f->pending_count + (f->may_retry ? f->request_count : 0) > 0 && hold_round(f)) {
    }
    f->may_retry = false;
}

static double age_of(const js_floor *f, uint32_t operation) {
    double started_at = f->book->instance.constraints->operations[operation].started_at;
    const js_hours *hours =
        f->book->shop.machines[f->sequence->operations[operation].machine].hours;
    return started_at < f->now ? js_open_time(hours, started_at, f->now) : 0;
}

void js_take_over(js_floor *f, uint32_t operation) {
    const js_planned *own = &f->sequence->operations[operation];
    js_station *station = &f->state->stations[own->machine];
    js_work *work = &station->work;
    double age = age_of(f, operation);
    if (station->running != JS_NO_OPERATION) {
        double left =
            js_later(work->setup - age_of(f, station->running), 0) + js_later(own->time - age, 0);
        note_start(f, station, operation);
        work->end = js_later(work->end, left > 0 ? js_floor_work_end(f, own->machine, left) : 0);
        return;
    }
    js_floor_pick pick = pick_of(f, own->machine, operation);
    turn t = {pick, .machine = own->machine};
    memset(t.members, 0xFF, sizeof t.members);
    js_match_members(f, pick.needs, pick.need_count, t.members); /* it goes on with any fewer */
    occupy(f, &t);
    if (pick.setup > age) {
        begin_setup(f, &t, pick.setup - age);
    } else {
        js_keep_members(f, work, pick.needs->held);
    }
    if (age > pick.setup) {
        js_skip_done_work(f, own->machine, age - pick.setup);
    }
    js_begin_portion(f, own->machine, js_later(pick.setup - age, 0));
    if (work->time == 0 && pick.setup <= age && !work->is_starved) {
        work->end = f->now; /* before the machine can be found broken */
    }
}
