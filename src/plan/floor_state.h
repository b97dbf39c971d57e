/* What the parts of a floor share. */
#ifndef JS_PLAN_FLOOR_STATE_H
#define JS_PLAN_FLOOR_STATE_H

#include "plan/floor_hours.h"
#include "plan/seats.h"
#include "plan/sequence.h"

#include <string.h>

/* The operation on a machine, or the leader of its batch. With overlap it goes in portions, as in
 * sim/state/portions.h. */
typedef struct {
    double start;
    double setup;
    double end;       /* of its portion, or of its wait for pieces. Infinity if that is not known */
    double setup_end; /* infinity unless it holds members just for the set-up */
    double work_left; /* these two while it is paused */
    double setup_left;
    double time;
    double share; /* of its pieces that are done when the portion is */
    uint32_t batch_count;
    uint16_t lots_done;
    uint16_t lots_here;
    uint32_t members[JS_MOST_NEEDS];
    uint8_t need_count;
    bool is_paused;
    bool is_starved;
} js_work;

/* A machine. */
typedef struct {
    uint32_t running; /* or JS_NO_OPERATION */
    uint32_t last;    /* the last that it started in its list's order */
    uint32_t family;
    uint32_t urgent; /* so many urgent operations are there or on their way */
    js_work work;
    double arrival;  /* of the running one */
    bool has_waited; /* for members, since the last one ended */
    js_known_hours hours;
} js_station;

/* Members who have the same hours. */
typedef struct {
    uint32_t first;
    uint32_t past;
    double next_change;
} js_crew;

/* One block of memory. The floor's crews, seats and flags for members follow the stations. */
typedef struct {
    double next_shift_change;
    uint32_t started;
    uint32_t users; /* machines that have members or are paused */
    uint32_t paused;
    uint32_t urgent_released;
    js_station stations[];
} js_floor_state;

/* An operation that a machine might start. */
typedef struct {
    double setup;
    const js_needs *needs;
    uint32_t operation;
    uint8_t need_count; /* with or without those for a set-up */
} js_floor_pick;

/* What an idle machine waits for. It follows from the state. */
typedef struct {
    js_floor_pick pick; /* the first on its list that has not started */
    double arrival;     /* of that */
    double ready;       /* when its whole batch may start; infinity if that is not known yet */
    uint32_t awaited;   /* then, one of the batch that has not set off */
    bool gives_way;     /* to urgent jobs */
    bool is_pending;
    bool is_blocked;
    bool is_queued; /* among the requests */
} js_list_head;

/* An idle machine that can start nothing until one of these seats is free. */
typedef struct {
    uint64_t claim;
    uint64_t mask;
    uint32_t word;
    uint32_t machine;
} js_member_request;

typedef struct {
    double end;
    uint32_t operation;
    uint32_t lot; /* among the instance's */
} js_old_lot;

typedef struct {
    double time;
    uint32_t machine;
} js_alarm;

typedef struct {
    js_sequence *sequence;
    const js_order_book *book;
    double ticks; /* milliseconds in the unit of time, or 0 */
    js_floor_state *state;
    size_t state_size;
    js_crew *crews;
    size_t crew_count;
    js_seats seats;
    uint64_t *free_seats;
    bool *is_on_shift;
    bool *is_free;

    uint32_t *urgent_firsts; /* urgent operations that wait for no other, by their release */
    size_t urgent_first_count;
    double *lot_ends;

    /* Of the present run. Before `since`, the sequence's old times hold. */
    double since;
    double now;
    double next_urgent;
    uint32_t stamp; /* an operation has this once it starts, and one more once it ends */
    uint32_t *stamps;
    size_t shift_changes; /* since an operation ended */
    js_old_times *log;
    size_t log_count;
    js_old_lot *lot_log;
    size_t lot_log_count;

    js_alarm *alarms; /* the latest first, after one that never comes */
    js_alarm *next_alarm;
    double *alarm_times; /* for each machine */
    js_list_head *heads;
    uint32_t *due;               /* these three are lists of machines */
    uint32_t *pending;           /* idle, and to be looked at in this instant */
    uint32_t *blocked;           /* idle for lack of members, where a request cannot say which */
    js_member_request *requests; /* the best claim first */
    size_t request_count;
    size_t pending_count;
    size_t blocked_count;
    bool may_retry; /* machines that lack members */
} js_floor;

static inline bool js_has_started(const js_floor *f, uint32_t operation) {
    return f->stamps[operation] >= f->stamp ||
           f->sequence->operations[operation].times.start < f->since;
}

static inline bool js_has_ended(const js_floor *f, uint32_t operation) {
    return (f->stamps[operation] > f->stamp) |
           (f->sequence->operations[operation].times.end < f->since);
}

static inline const js_needs *js_needs_of(const js_floor *f, uint32_t operation) {
    return &f->book->needs[js_step_of(f->sequence, operation).candidate];
}

/* Has the floor look at the machine at that time, in place of any other. A sorted list is faster
 * than a tree here, since most alarms are soon, and none is ever searched for but to cancel it. */
JS_HOT void js_set_alarm(js_floor *f, uint32_t machine, double time) {
    if (JS_RARELY(f->alarm_times[machine] < INFINITY)) {
        js_alarm *old = f->next_alarm--;
        while (old->machine != machine) {
            old--;
        }
        memmove(old, old + 1, (size_t)(f->next_alarm + 1 - old) * sizeof *old);
    }
    f->alarm_times[machine] = time;
    if (time < INFINITY) {
        js_alarm *place = ++f->next_alarm;
        for (; place[-1].time < time; place--) {
            *place = place[-1];
        }
        *place = (js_alarm){time, machine};
    }
}

static inline void js_follow_work(js_floor *f, uint32_t machine) {
    const js_work *work = &f->state->stations[machine].work;
    js_set_alarm(f, machine, js_earlier(work->end, work->setup_end));
}

static inline void js_mark_pending_machine(js_floor *f, uint32_t machine) {
    f->pending[f->pending_count] = machine;
    f->pending_count += !f->heads[machine].is_pending;
    f->heads[machine].is_pending = true;
}

static inline double js_floor_open_from(js_floor *f, uint32_t machine, double time) {
    return js_next_opening(&f->state->stations[machine].hours, &f->book->shop, machine, time);
}

JS_HOT double js_floor_work_end(const js_floor *f, uint32_t machine, double work) {
    const js_known_hours *known = &f->state->stations[machine].hours;
    return JS_RARELY(f->now < known->from || f->now + work >= known->to)
               ? js_find_end_of_work(&f->book->shop, machine, f->now, work)
               : js_moment_after_time(f->ticks, f->now, work);
}

#endif
