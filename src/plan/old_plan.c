#include "plan/old_plan.h"

#include "base/memory.h"
#include "plan/floor_hours.h"

#include <string.h>

enum { MOST_INSTANT_ROWS = 6 };

typedef struct {
    js_scheduled *leader; /* of its latest batch, or NULL */
    uint32_t family;      /* that it was set up for before that */
} old_machine;

static js_timed_step timed(const js_scheduled *row) {
    return (js_timed_step){row->operation, row->machine, row->start, row->end, row->has_setup};
}

static int by_start(const void *first, const void *second, void *book) {
    return js_compare_steps(book, timed(first), timed(second));
}

/* Work that took no time may have gone just before. */
bool js_share_batch(const js_order_book *book, const js_scheduled *before,
                    const js_scheduled *row) {
    return js_runs_batches(book, row->machine) && before->start == row->start &&
           !(before->has_end && before->end == before->start && row->end > row->start);
}

/* How well a row would explain its batch as the leader. More is better, in this order. */
typedef struct {
    int held;         /* a leader has all that the others need */
    bool is_named;    /* members stand in a leader's row alone */
    bool has_members; /* if and only if it would need any */
    double setup_fit;
} lead;

static double setup_of(const js_order_book *book, const js_scheduled *row, uint32_t family) {
    const js_instance *instance = &book->instance;
    uint32_t candidate = js_candidate_on(book, row->operation, row->machine);
    bool has_own = instance->has_own_setups && candidate != JS_NO_OPERATION;
    return js_shop_setup(&book->shop, row->machine, family, book->tasks[row->operation].family,
                         has_own ? instance->candidate_details[candidate].setup : 0);
}

/* How far the set-up after that family is from the row's. */
static double misfit_of(const js_order_book *book, const js_scheduled *row, uint32_t family) {
    return fabs(setup_of(book, row, family) - js_work_between(&(js_known_hours){0}, &book->shop,
                                                              row->machine, fmax(row->start, 0),
                                                              row->setup_end));
}

static uint32_t family_after(const js_order_book *book, const js_scheduled *row, uint32_t family) {
    uint32_t own = row ? book->tasks[row->operation].family : JS_NO_FAMILY;
    return own != JS_NO_FAMILY ? own : family;
}

static lead lead_of(const js_order_book *book, const js_scheduled *row, uint32_t family) {
    uint32_t candidate = js_candidate_on(book, row->operation, row->machine);
    if (candidate == JS_NO_OPERATION) {
        return (lead){.held = -1};
    }
    js_needs needs = book->needs ? book->needs[candidate] : (js_needs){0};
    uint8_t count = setup_of(book, row, family) > 0 ? needs.count : needs.held;
    return (lead){needs.held, row->member_count > 0, (count > 0) == (row->member_count > 0),
                  -misfit_of(book, row, family)};
}

static bool leads_rather(lead a, lead b) {
    return JS_ORDER(a.held, b.held,
                    JS_ORDER(a.is_named, b.is_named,
                             JS_ORDER(a.has_members, b.has_members,
                                      JS_ORDER(a.setup_fit, b.setup_fit, 0)))) > 0;
}

static void swap_rows(js_scheduled *a, js_scheduled *b) {
    js_scheduled other = *a;
    *a = *b;
    *b = other;
}

static void follow_row(const js_order_book *book, old_machine *machine, js_scheduled *row) {
    js_scheduled *leader = machine->leader;
    if (!leader || !js_share_batch(book, leader, row)) {
        *machine = (old_machine){row, family_after(book, leader, machine->family)};
    } else if (row->end > row->start && leads_rather(lead_of(book, row, machine->family),
                                                     lead_of(book, leader, machine->family))) {
        swap_rows(leader, row);
    }
}

/* A machine's rows that take no time, at one instant. Only the set-ups show their order. */
typedef struct {
    const js_order_book *book;
    js_scheduled *places[MOST_INSTANT_ROWS];
    size_t count;
    const js_scheduled *past; /* all rows at that instant that take no time */
    const js_scheduled *next; /* on the machine, or NULL */
    js_scheduled best[MOST_INSTANT_ROWS];
    double least;
} instant_rows;

static bool keeps_precedence(const instant_rows *g) {
    bool keeps = true;
    for (const js_scheduled *row = g->places[0]; row < g->past; row++) {
        JS_EACH_PREDECESSOR(before, g->book, row->operation) {
            for (const js_scheduled *later = row + 1; later < g->past; later++) {
                keeps &= later->operation != *before;
            }
        }
    }
    return keeps;
}

static void try_orders(instant_rows *g, size_t done, uint32_t family, double misfit) {
    misfit += done == g->count && g->next ? misfit_of(g->book, g->next, family) : 0;
    if (done == g->count && misfit < g->least && keeps_precedence(g)) {
        g->least = misfit;
        for (size_t i = 0; i < g->count; i++) {
            g->best[i] = *g->places[i];
        }
    }
    for (size_t i = done; i < g->count && misfit < g->least; i++) {
        js_scheduled *row = g->places[done];
        swap_rows(row, g->places[i]);
        try_orders(g, done + 1, family_after(g->book, row, family),
                   misfit + misfit_of(g->book, row, family));
        swap_rows(row, g->places[i]);
    }
}

static bool takes_no_time(const js_scheduled *row) {
    return row->has_end && row->end == row->start;
}

static void order_instant_rows(const js_order_book *book, js_scheduled *first, js_scheduled *end,
                               uint32_t family) {
    enum { FARTHEST = 200 }; /* so that a file full of such rows is still read quickly */
    instant_rows g = {book, .past = first, .least = INFINITY};
    for (js_scheduled *row = first; row < end && row - first < FARTHEST && !g.next; row++) {
        bool is_instant = takes_no_time(row) && row->start == first->start;
        g.past = is_instant ? row + 1 : g.past;
        if (row->machine == first->machine && is_instant && g.count < MOST_INSTANT_ROWS) {
            g.places[g.count++] = row;
        } else if (row->machine == first->machine) {
            g.next = row;
        }
    }
    if (g.count > 1) {
        try_orders(&g, 0, family, 0);
    }
    for (size_t i = 0; g.least < INFINITY && i < g.count; i++) {
        *g.places[i] = g.best[i];
    }
}

bool js_sort_old_plan(const js_order_book *book, js_schedule_file *file, js_error *error) {
    const js_constraints *c = book->instance.constraints;
    old_machine *machines = js_allocate(book->instance.machine_count, sizeof *machines, error);
    if (!machines) {
        return false;
    }
    qsort_r(file->rows, file->count, sizeof *file->rows, by_start, (void *)book);
    for (size_t i = 0; i < book->instance.machine_count; i++) {
        machines[i] = (old_machine){NULL, c ? c->machine_families[i] : JS_NO_FAMILY};
    }
    for (js_scheduled *row = file->rows; row < file->rows + file->count; row++) {
        old_machine *machine = row->machine != JS_NO_MACHINE ? &machines[row->machine] : NULL;
        if (machine && takes_no_time(row) && book->features & JS_HAS_SETUPS &&
            !(machine->leader && machine->leader->start == row->start)) {
            order_instant_rows(book, row, file->rows + file->count,
                               family_after(book, machine->leader, machine->family));
        }
        if (machine) {
            follow_row(book, machine, row);
        }
    }
    free(machines);
    return true;
}

static bool has_arrived(const js_order_book *book, const js_scheduled *row) {
    const js_instance *instance = &book->instance;
    const js_task *task = &book->tasks[row->operation];
    const js_operation *own = &instance->operations[row->operation];
    if (task->place == JS_NO_MACHINE || task->is_started || row->machine == JS_NO_MACHINE ||
        row->operation != instance->jobs[task->job].first_operation) {
        return false;
    }
    const js_operation_constraints *ties = &instance->constraints->operations[row->operation];
    double left = js_when_available(ties, instance->constraints->jobs[task->job].ready);
    bool has = task->earliest == book->now &&
               row->start < book->now + js_shop_transport(&book->shop, task->place, row->machine);
    for (size_t i = 0; has && i < own->candidate_count; i++) {
        uint32_t machine = instance->candidates[own->first_candidate + i].machine;
        has = left + js_shop_transport(&book->shop, task->place, machine) <= book->now;
    }
    return has;
}

bool js_end_past_transports(js_order_book *book, const js_schedule_file *file, js_error *error) {
    js_instance *instance = &book->instance;
    if (!instance->constraints) {
        return true;
    }
    js_constraints *own = js_pool_array(&book->pool, 1, sizeof *own, error);
    js_job_constraints *jobs = js_pool_array(&book->pool, instance->job_count, sizeof *jobs, error);
    if (!own || !jobs) {
        return false;
    }
    *own = *instance->constraints;
    own->jobs = memcpy(jobs, own->jobs, instance->job_count * sizeof *jobs);
    instance->constraints = own;
    for (const js_scheduled *row = file->rows; row < file->rows + file->count; row++) {
        if (has_arrived(book, row)) {
            uint32_t job = book->tasks[row->operation].job;
            jobs[job].place = 0;
            for (size_t at = row->operation; at < instance->jobs[job + 1].first_operation; at++) {
                book->tasks[at].place = JS_NO_MACHINE;
            }
        }
    }
    return true;
}
