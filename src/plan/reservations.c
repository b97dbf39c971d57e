#include "plan/reservations.h"

#include "base/memory.h"
#include "base/random.h"
#include "plan/lone_times.h"
#include "problem/instance/lot_shares.h"
#include "sim/decision/working_times.h"

#include <string.h>

enum { MOST_TRIES_A_WAY = 40, MOST_PLACEMENTS = 5000 };

/* What goes before an operation is up to the policy, so its set-up is not known. */
typedef enum { LONGEST_SETUP, FIRST_SETUP, NO_SETUP, SETUP_GUESSES } setup_guess;

typedef struct {
    js_reservation reserved;
    double latest;   /* it has to start by about then */
    double turn;     /* less goes first */
    double handover; /* of its job or its first lot */
    uint64_t bits;   /* of its members */
} booking;

typedef struct {
    const js_order_book *book;
    js_lone_times lone; /* for the fixed operations */
    booking *bookings;  /* by depth */
    size_t count;
    uint32_t *place_of; /* for each operation: its booking */
    booking **order;
    booking **placed; /* by their starts */
    size_t placed_count;
    js_random random;
    /* How this try reckons. */
    bool shares_members;
    setup_guess setups;
    double noise;
} reserving;

static bool is_pin(const booking *b) {
    return !isnan(b->reserved.pinned);
}

static double setup_of(const reserving *r, uint32_t operation, uint32_t candidate) {
    const js_instance *instance = &r->book->instance;
    const js_shop *shop = &r->book->shop;
    double own = instance->has_own_setups ? instance->candidate_details[candidate].setup : 0;
    size_t families =
        r->setups == LONGEST_SETUP ? shop->tabled_families + 2 : r->setups == FIRST_SETUP;
    double setup = 0;
    for (uint32_t from = 0; from < families; from++) {
        setup = fmax(setup, js_shop_setup(shop, instance->candidates[candidate].machine, from,
                                          r->book->tasks[operation].family, own));
    }
    return setup;
}

static double arrival_at(const reserving *r, uint32_t operation, uint32_t machine) {
    const js_order_book *book = r->book;
    double ready = book->tasks[operation].earliest;
    uint32_t place = book->tasks[operation].place;
    JS_EACH_PREDECESSOR(before, book, operation) {
        const booking *b = js_is_fixed(book, *before) ? NULL : &r->bookings[r->place_of[*before]];
        double left = b ? b->handover : r->lone.operations[*before].handover;
        uint32_t theirs = b ? b->reserved.machine : js_only_machine(book, *before);
        ready = fmax(ready, js_ready_after(book, *before, left, operation));
        place = book->tasks[*before].is_last ? place : theirs;
    }
    return ready + js_shop_transport(&book->shop, place, machine);
}

static double end_of(const reserving *r, uint32_t machine, const js_needs *needs, double from,
                     double work) {
    return work > 0
               ? fmin(js_find_staffed_end(&r->book->shop, machine, needs, from, work), JS_MAX_TIME)
               : from;
}

/* When the last transfer lot for an operation is at the machine. */
static double supplied_at(const reserving *r, uint32_t operation, uint32_t machine) {
    const js_order_book *book = r->book;
    uint32_t before = operation - 1;
    const js_reservation *theirs =
        js_is_fixed(book, before) ? NULL : &r->bookings[r->place_of[before]].reserved;
    return js_ready_after(book, before, theirs ? theirs->to : r->lone.operations[before].end,
                          operation) +
           js_shop_transport(&book->shop, theirs ? theirs->machine : js_only_machine(book, before),
                             machine);
}

static void time_from(const reserving *r, booking *b, uint32_t candidate, double ready) {
    const js_order_book *book = r->book;
    js_reservation *own = &b->reserved;
    const js_operation_constraints *lots = &book->instance.constraints->operations[own->operation];
    double time = book->instance.candidates[candidate].time;
    uint32_t machine = own->machine = book->instance.candidates[candidate].machine;
    own->needs = book->needs ? book->needs[candidate] : (js_needs){0};
    b->bits = js_member_bits(&book->shop, &own->needs);
    double setup = setup_of(r, own->operation, candidate);
    js_needs held = js_held_needs(book, candidate);
    own->from =
        fmin(js_find_staffed_start(&book->shop, machine, setup > 0 ? &own->needs : &held, ready),
             JS_MAX_TIME);
    double set_up = end_of(r, machine, &own->needs, own->from, setup);
    own->to = end_of(r, machine, &held, set_up, time);
    if (book->tasks[own->operation].gets_lots) {
        double last_lot = time * (1 - js_lot_share(lots - 1, lots[-1].lots - 1));
        own->to = fmax(
            own->to, end_of(r, machine, &held, supplied_at(r, own->operation, machine), last_lot));
    }
    b->handover =
        lots->lots > 0 ? end_of(r, machine, &held, set_up, time * js_lot_share(lots, 1)) : own->to;
}

static void place(reserving *r, booking *b) {
    size_t at = r->placed_count++;
    for (; at > 0 && r->placed[at - 1]->reserved.from > b->reserved.from; at--) {
        r->placed[at] = r->placed[at - 1];
    }
    r->placed[at] = b;
}

/* Into the first gap that it fits. */
static void fit_in(const reserving *r, booking *b, uint32_t candidate) {
    uint32_t machine = r->book->instance.candidates[candidate].machine;
    const js_reservation *own = &b->reserved;
    time_from(r, b, candidate,
              fmax(arrival_at(r, own->operation, machine),
                   fmax(r->lone.free_from[machine], r->book->frozen_until)));
    for (size_t i = 0; i < r->placed_count && r->placed[i]->reserved.from < own->to; i++) {
        const booking *other = r->placed[i];
        if (other->reserved.to > own->from &&
            (other->reserved.machine == machine || (!r->shares_members && other->bits & b->bits))) {
            time_from(r, b, candidate, other->reserved.to);
        }
    }
}

static void place_feeder(reserving *r, booking *b) {
    const js_operation *operation = &r->book->instance.operations[b->reserved.operation];
    double least = INFINITY;
    booking tried = *b;
    for (uint32_t i = 0; i < operation->candidate_count; i++) {
        fit_in(r, &tried, operation->first_candidate + i);
        double end = tried.reserved.to + r->noise * js_random_unit(&r->random);
        *b = end < least ? tried : *b;
        least = fmin(least, end);
    }
    place(r, b);
}

static int by_turn(const void *first, const void *second) {
    const booking *a = *(booking *const *)first;
    const booking *b = *(booking *const *)second;
    return JS_ORDER(a->turn, b->turn, JS_ORDER(a, b, 0));
}

/* Each comes after all that it waits for. */
static void draw_turns(reserving *r) {
    for (booking *b = r->bookings; b < r->bookings + r->count; b++) {
        b->turn = b->latest + r->noise * js_random_unit(&r->random);
        JS_EACH_PREDECESSOR(before, r->book, b->reserved.operation) {
            b->turn = js_is_fixed(r->book, *before)
                          ? b->turn
                          : fmax(b->turn, r->bookings[r->place_of[*before]].turn);
        }
        r->order[b - r->bookings] = b;
    }
    qsort((void *)r->order, r->count, sizeof *r->order, by_turn);
}

/* Returns by how much the pins are missed. */
static double try_once(reserving *r) {
    const js_operation *operations = r->book->instance.operations;
    r->placed_count = 0;
    draw_turns(r);
    for (size_t i = 0; i < r->count; i++) {
        booking *b = r->order[i];
        if (is_pin(b)) {
            time_from(r, b, operations[b->reserved.operation].first_candidate, b->reserved.pinned);
            place(r, b);
        }
    }
    double delay = 0;
    for (size_t i = 0; i < r->count; i++) {
        booking *b = r->order[i];
        js_reservation *own = &b->reserved;
        if (is_pin(b)) {
            time_from(r, b, operations[own->operation].first_candidate,
                      fmax(arrival_at(r, own->operation, own->machine), own->pinned));
            delay += js_pin_delay(r->book, own->operation, own->from);
        } else {
            place_feeder(r, b);
        }
    }
    return delay;
}

static void list_bookings(reserving *r) {
    const js_order_book *book = r->book;
    for (size_t depth = 0; depth < book->instance.operation_count; depth++) {
        uint32_t at = r->lone.by_depth[depth];
        const js_task *task = &book->tasks[at];
        r->place_of[at] =
            js_serves_pin(task) && !js_is_fixed(book, at) ? (uint32_t)r->count : JS_NO_OPERATION;
        if (r->place_of[at] != JS_NO_OPERATION) {
            r->bookings[r->count++].reserved =
                (js_reservation){.pinned = js_pin_of(book, at), .operation = at};
        } else if (js_is_fixed(book, at)) {
            uint32_t machine = js_only_machine(book, at);
            r->lone.free_from[machine] =
                fmax(r->lone.free_from[machine], r->lone.operations[at].end);
        }
    }
    for (booking *b = r->bookings + r->count; b-- > r->bookings;) {
        uint32_t at = b->reserved.operation;
        b->latest = is_pin(b) ? b->reserved.pinned : JS_MAX_TIME;
        JS_EACH_SUCCESSOR(after, book, at) {
            if (!is_pin(b) && r->place_of[*after] != JS_NO_OPERATION) {
                b->latest = fmin(b->latest, r->bookings[r->place_of[*after]].latest -
                                                book->tasks[at].wait - r->lone.operations[at].time);
            }
        }
    }
}

/* It reckons in the safest way that lets all pins hold. */
static void find_best(reserving *r, js_reservation *best) {
    double least = INFINITY;
    size_t tries = js_min_size(1 + MOST_PLACEMENTS / (r->count + 1), MOST_TRIES_A_WAY);
    for (size_t i = 0; i < 2 * tries * SETUP_GUESSES && least > 0; i++) {
        r->shares_members = i / tries % 2;
        r->setups = (setup_guess)(i / tries / 2);
        r->noise = i % tries == 0 ? 0 : 10 * r->book->mean_time * js_random_unit(&r->random);
        double delay = try_once(r);
        for (size_t k = 0; delay < least && k < r->count; k++) {
            best[k] = r->bookings[k].reserved;
        }
        least = fmin(least, delay);
    }
}

/* Of those that start together, one that needs most leads a batch, once all without time are done.
 */
static int by_start(const void *first, const void *second, void *tasks) {
    const js_reservation *a = first;
    const js_reservation *b = second;
    int a_needs = a->to > a->from ? a->needs.held : JS_MOST_NEEDS + 1;
    int b_needs = b->to > b->from ? b->needs.held : JS_MOST_NEEDS + 1;
    uint32_t a_depth = ((const js_task *)tasks)[a->operation].depth;
    uint32_t b_depth = ((const js_task *)tasks)[b->operation].depth;
    return JS_ORDER(a->from, b->from, JS_ORDER(b_needs, a_needs, JS_ORDER(a_depth, b_depth, 0)));
}

static void link_all(js_reservations *all, const js_order_book *book) {
    qsort_r(all->items, all->count, sizeof *all->items, by_start, book->tasks);
    memset(all->first, 0xFF, book->instance.machine_count * sizeof *all->first);
    for (uint32_t at = (uint32_t)all->count; at-- > 0;) {
        js_reservation *own = &all->items[at];
        own->next = all->first[own->machine];
        all->first[own->machine] = all->of_operation[own->operation] = at;
    }
}

bool js_reservations_create(js_reservations *reservations, js_pool *pool, const js_order_book *book,
                            js_error *error) {
    size_t count = 0;
    for (size_t at = 0; at < book->instance.operation_count; at++) {
        count += js_serves_pin(&book->tasks[at]);
    }
    *reservations = (js_reservations){
        js_pool_array(pool, count, sizeof(js_reservation), error),
        .first = js_pool_array(pool, book->instance.machine_count, sizeof(uint32_t), error),
        .of_operation =
            js_pool_array(pool, book->instance.operation_count, sizeof(uint32_t), error)};
    js_pool own = {0};
    reserving r = {book, .bookings = js_pool_array(&own, count, sizeof(booking), error),
                   .place_of = reservations->of_operation,
                   .order = (booking **)js_pool_array(&own, count, sizeof(booking *), error),
                   .placed = (booking **)js_pool_array(&own, count, sizeof(booking *), error)};
    bool ok = reservations->items && reservations->first && r.place_of && r.bookings && r.order &&
              r.placed && js_lone_times_create(&r.lone, &own, book, error);
    if (ok) {
        list_bookings(&r);
        find_best(&r, reservations->items);
        reservations->count = r.count;
        link_all(reservations, book);
    }
    js_pool_destroy(&own);
    return ok;
}
