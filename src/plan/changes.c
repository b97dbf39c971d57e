#include "plan/changes.h"

#include "base/memory.h"
#include "plan/news.h"
#include "problem/instance/instance_write.h"

#include <string.h>

typedef struct {
    const js_repair *repair;
    const js_order_book *book;
    const js_goal *goal;
    const js_placement *schedule;
    js_sequence sequence;
    js_moved_work moved;
} comparison;

static uint32_t last_of(const js_order_book *book, uint32_t job) {
    return book->instance.jobs[job + 1].first_operation - 1;
}

/* How much the repair lowers a job's part in the objective. */
static double gain_of(const comparison *c, uint32_t job) {
    uint32_t last = last_of(c->book, job);
    return js_job_cost(c->goal, job, c->repair->followed[last].end) -
           js_job_cost(c->goal, job, c->schedule[last].end);
}

static void add_job(const comparison *c, uint32_t job, js_text *text) {
    js_number_text room;
    js_text_add(text, js_job_name(&c->book->instance, job, &room));
}

static const js_span *outage_during(const comparison *c, uint32_t machine, double from, double to) {
    const js_shop_machine *own = &c->book->shop.machines[machine];
    for (size_t i = 0; i < own->outage_count; i++) {
        if (own->outages[i].from < to && own->outages[i].to > from) {
            return &own->outages[i];
        }
    }
    return NULL;
}

/* The new or helped order that has most of the operation's old time on its old machine. */
static uint32_t find_taker(const comparison *c, uint32_t at) {
    const js_placement *old = &c->repair->followed[at];
    uint32_t taker = JS_NO_JOB;
    double most = 0;
    for (uint32_t other = c->sequence.first[old->machine]; other != JS_NO_OPERATION;
         other = c->sequence.operations[other].next) {
        uint32_t job = c->book->tasks[other].job;
        double shared =
            fmin(c->schedule[other].end, old->end) -
            fmax(c->schedule[other].start, fmin(old->start, c->repair->rows[at]->start));
        if (shared > most && job != c->book->tasks[at].job &&
            (!c->repair->rows[other] || gain_of(c, job) > 0)) {
            most = shared;
            taker = job;
        }
    }
    return taker;
}

/* Causes from outside the plan. False if there is none. */
static bool name_cause(const comparison *c, uint32_t at, js_text *text) {
    const js_shop *shop = &c->book->shop;
    const js_constraints *constraints = c->book->instance.constraints;
    const js_operation_constraints *own = constraints ? &constraints->operations[at] : NULL;
    const js_scheduled *row = c->repair->rows[at];
    const js_span *outage =
        c->repair->places[at].machine != JS_NO_MACHINE && row
            ? outage_during(c, row->machine, row->start, c->repair->followed[at].end)
            : NULL;
    if (!row) {
        js_text_add(text, "it is new");
    } else if (own && js_is_pinned(own)) {
        js_text_add(text, "it is pinned");
    } else if (c->repair->places[at].machine == JS_NO_MACHINE) {
        js_text_add(text, "its old machine cannot do it");
    } else if (own && own->available > row->start) {
        js_text_printf(text, "its material comes at %s",
                       js_timeline_format(&shop->timeline, own->available).text);
    } else if (outage) {
        js_text_printf(text, "%s is down until %s",
                       js_interner_key(&shop->machine_names, row->machine),
                       js_timeline_format(&shop->timeline, outage->to).text);
    } else {
        return false;
    }
    return true;
}

/* A rush order goes first as soon as it is there, whatever the plan said. */
static bool name_rush_order(const comparison *c, uint32_t at, js_text *text) {
    const js_old_place *places = c->repair->places;
    const js_planned *own = &c->sequence.operations[at];
    if (own->machine != places[at].machine) {
        return false;
    }
    if (c->book->tasks[at].is_urgent && own->next != JS_NO_OPERATION &&
        places[own->next].rank < places[at].rank) {
        js_text_add(text, "a rush order goes first");
        return true;
    }
    for (uint32_t other = own->previous;
         other != JS_NO_OPERATION && places[other].rank > places[at].rank;
         other = c->sequence.operations[other].previous) {
        if (c->book->tasks[other].is_urgent) {
            js_text_add(text, "it gives way to the rush order ");
            add_job(c, c->book->tasks[other].job, text);
            return true;
        }
    }
    return false;
}

static void give_reason(const comparison *c, uint32_t at, js_text *text) {
    uint32_t job = c->book->tasks[at].job;
    if (name_cause(c, at, text) || name_rush_order(c, at, text)) {
        return;
    }
    bool is_sooner = c->schedule[at].end < c->repair->followed[at].end;
    uint32_t taker = find_taker(c, at);
    if (gain_of(c, job) > 0 && (is_sooner || taker == JS_NO_JOB)) {
        js_text_add(text, c->goal->has_due_dates ? "its order would be late, or later"
                                                 : "its order is complete sooner");
    } else if (taker != JS_NO_JOB) {
        js_text_add(text, "it makes room for ");
        add_job(c, taker, text);
    } else {
        js_text_add(text, is_sooner ? "it uses a gap, which frees its old place"
                                    : "it would hold up the work behind it");
    }
}

static bool add_change(js_plan_changes *changes, const comparison *c, uint32_t at,
                       js_error *error) {
    const js_scheduled *row = c->repair->rows[at];
    js_text text = {0};
    give_reason(c, at, &text);
    char *reason = js_text_check(&text, error)
                       ? js_pool_array(&changes->reasons, text.length + 1, 1, error)
                       : NULL;
    if (reason) {
        changes->items[changes->count++] =
            (js_plan_change){at, row ? row->machine : JS_NO_MACHINE, row ? row->start : NAN,
                             memcpy(reason, text.data, text.length), c->book->tasks[at].job};
        changes->moved += row != NULL;
    }
    js_text_destroy(&text);
    return reason != NULL;
}

static bool became_late(const comparison *c, uint32_t job) {
    const js_instance *instance = &c->book->instance;
    uint32_t last = last_of(c->book, job);
    const js_scheduled *row = c->repair->rows[last];
    double due = js_operation_as_counted(instance, job, &instance->operations[last]).due;
    if (!row || !(js_completion_in(instance, c->schedule, job) > due)) {
        return false;
    }
    double length = c->schedule[last].end - c->schedule[last].start;
    double old_end = js_completion(instance, job, row->has_end ? row->end : row->start + length);
    return old_end <= (isnan(row->due) ? due : row->due) &&
           (fabs(row->due - due) > js_old_time_tolerance(c->book) ||
            c->schedule[last].start > row->start + js_old_time_tolerance(c->book) ||
            js_completion_in(instance, c->schedule, job) >
                old_end + js_old_time_tolerance(c->book));
}

bool js_list_changes(js_plan_changes *changes, const js_repair *repair, const js_search *search,
                     const js_placement *schedule, js_error *error) {
    const js_order_book *book = search->book;
    js_pool pool = {0};
    comparison c = {repair, book, search->goal, .schedule = schedule};
    changes->items = js_allocate(book->step_count, sizeof *changes->items, error);
    changes->became_late = js_allocate(book->instance.job_count, sizeof(bool), error);
    bool ok = changes->items && changes->became_late &&
              js_sequence_create(&c.sequence, &pool, book, error) &&
              js_moved_work_create(&c.moved, &pool, &c.sequence, repair->places, error);
    if (ok) {
        js_steps_of_schedule(book, schedule, c.sequence.steps);
        js_sequence_link(&c.sequence);
        js_count_all_moved(&c.moved);
    }
    for (size_t i = book->fixed_count; ok && i < book->step_count; i++) {
        uint32_t at = c.sequence.steps[i].operation;
        if (repair->places[at].machine == JS_NO_MACHINE || c.moved.has_moved[at]) {
            ok = add_change(changes, &c, at, error);
        } else {
            changes->delayed +=
                schedule[at].start > repair->rows[at]->start + js_old_time_tolerance(book);
        }
    }
    for (uint32_t job = 0; ok && job < book->instance.job_count; job++) {
        changes->became_late[job] = became_late(&c, job);
    }
    js_pool_destroy(&pool);
    return ok;
}

void js_changes_destroy(js_plan_changes *changes) {
    free(changes->items);
    free(changes->became_late);
    js_pool_destroy(&changes->reasons);
}
