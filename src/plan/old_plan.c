#include "plan/old_plan.h"

#include "base/memory.h"
#include "plan/floor_hours.h"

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

static lead lead_of(const js_order_book *book, const js_scheduled *row, uint32_t family) {
    const js_instance *instance = &book->instance;
    uint32_t candidate = js_candidate_on(book, row->operation, row->machine);
    if (candidate == JS_NO_OPERATION) {
        return (lead){.held = -1};
    }
    js_needs needs = book->needs ? book->needs[candidate] : (js_needs){0};
    double setup =
        js_shop_setup(&book->shop, row->machine, family, book->tasks[row->operation].family,
                      instance->has_own_setups ? instance->candidate_details[candidate].setup : 0);
    double shown = js_work_between(&(js_known_hours){0}, &book->shop, row->machine,
                                   fmax(row->start, 0), row->setup_end);
    return (lead){needs.held, row->member_count > 0,
                  ((setup > 0 ? needs.count : needs.held) > 0) == (row->member_count > 0),
                  -fabs(setup - shown)};
}

static bool leads_rather(lead a, lead b) {
    return JS_ORDER(a.held, b.held,
                    JS_ORDER(a.is_named, b.is_named,
                             JS_ORDER(a.has_members, b.has_members,
                                      JS_ORDER(a.setup_fit, b.setup_fit, 0)))) > 0;
}

static void follow_row(const js_order_book *book, old_machine *machine, js_scheduled *row) {
    js_scheduled *leader = machine->leader;
    if (!leader || !js_share_batch(book, leader, row)) {
        uint32_t family = leader ? book->tasks[leader->operation].family : JS_NO_FAMILY;
        *machine = (old_machine){row, family != JS_NO_FAMILY ? family : machine->family};
    } else if (row->end > row->start && leads_rather(lead_of(book, row, machine->family),
                                                     lead_of(book, leader, machine->family))) {
        js_scheduled other = *leader;
        *leader = *row;
        *row = other;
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
        if (row->machine != JS_NO_MACHINE) {
            follow_row(book, &machines[row->machine], row);
        }
    }
    free(machines);
    return true;
}
