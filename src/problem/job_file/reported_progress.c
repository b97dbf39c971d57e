#include "problem/job_file/reported_progress.h"

#include "base/memory.h"
#include "base/number.h"

#include <string.h>

/* An operation's pieces, as its rows or its bookings count them. */
typedef struct {
    js_column counted_by;
    double amount;
    double scrapped;
    double quantity;
    double booked_time;
    double last_end;
} tally;

typedef struct {
    js_sorted_rows *s;
    js_reported_progress *operations;
    tally *tallies;
    size_t *firsts; /* of each job's operations, by its place */
    size_t strangers;
    js_error *error;
} gatherer;

static bool take_rows(const gatherer *g, size_t at) {
    const js_instance_rows *file = g->s->file;
    js_reported_progress *o = &g->operations[at];
    const js_candidate_row *started = NULL;
    for (const js_candidate_row *row = o->first; row < o->past; row++) {
        const js_row_extra *extra = js_extra_of(file, row);
        const js_progress *own = &extra->progress;
        if (extra->start.text && extra->end.text && extra->end.value < extra->start.value) {
            return JS_FAIL_INPUT(g->error, "%s:%u: finished_at is before started_at", file->path,
                                 row->line);
        }
        if (js_has_happened(file, &extra->start) && started && extra->start.value != o->start) {
            return JS_FAIL_INPUT(g->error,
                                 "%s:%u: this operation also started in line %u. If these rows are "
                                 "bookings, give them as --bookings beside the routes",
                                 file->path, row->line, started->line);
        }
        if (js_has_happened(file, &extra->start)) {
            started = row;
            o->start = extra->start.value;
        }
        if (js_has_happened(file, &extra->end) && isnan(o->end)) {
            o->end = extra->end.value;
            o->machine = row->machine + 1;
        }
        o->is_ahead |= js_is_ahead(file, &extra->start) || js_is_ahead(file, &extra->end);
        /* One machine's row may be cancelled, since another machine does the work. */
        o->status = row == o->first || o->status == JS_STATUS_CANCELLED ||
                            (own->status > o->status && own->status != JS_STATUS_CANCELLED)
                        ? own->status
                        : o->status;
        if (own->has_time_left && !(own->time_left <= o->time_left)) {
            o->time_left = fmax(own->time_left, 0); /* less shows an overrun */
            o->planned = row->time;
        }
        if (own->counted_by && (!g->tallies[at].counted_by || row == started)) {
            g->tallies[at] = (tally){own->counted_by, own->amount, own->scrapped,
                                     .quantity = extra->constraints.quantity};
        }
    }
    return true;
}

static bool same_label(const char *a, const char *b) {
    double x = 0;
    double y = 0;
    return js_number_parse(a, &x) && js_number_parse(b, &y) ? x == y : js_same_name(a, b);
}

static bool is_number(const char *label) {
    double ignored = 0;
    return js_number_parse(label, &ignored);
}

/* A booking's label is compared with the step's label from the same column. If that is of another
 * kind, such as a name for a number, the step's other label stands in. */
static bool names_step(const js_instance_rows *file, const js_booking *booking, uint32_t step) {
    const char *own[2] = {js_interner_key(&file->steps, step)};
    own[1] = strchr(own[0], '\0') + 1;
    bool is_compared = false;
    for (size_t i = 0; i < 2; i++) {
        const char *label = booking->labels[i];
        size_t k = own[i][0] != '\0' && is_number(own[i]) == is_number(label) ? i : 1 - i;
        if (label[0] != '\0' && own[k][0] != '\0' && is_number(own[k]) == is_number(label)) {
            is_compared = true;
            if (!same_label(label, own[k])) {
                return false;
            }
        }
    }
    return is_compared;
}

/* The operation's row for the booking's machine or group, or NULL. */
static const js_candidate_row *row_on(const js_sorted_rows *s, const js_reported_progress *o,
                                      const char *name) {
    const js_shop *shop = s->shop;
    size_t group = js_interner_find(&shop->group_names, name, strlen(name));
    for (const js_candidate_row *row = o->first; row < o->past && !js_is_outside(s->file, row);
         row++) {
        bool fits = js_same_name(js_interner_key(&shop->machine_names, row->machine), name);
        for (size_t i = 0; group != JS_NOT_FOUND && i < shop->groups[group].count; i++) {
            fits |= shop->groups[group].machines[i] == row->machine;
        }
        if (fits) {
            return row;
        }
    }
    return NULL;
}

/* By its step, or else by its machine. */
static bool find_operation(const gatherer *g, const js_booking *booking, size_t *found) {
    const js_instance_rows *file = g->s->file;
    size_t place = g->s->place_of[booking->job];
    bool has_label = booking->labels[0][0] != '\0' || booking->labels[1][0] != '\0';
    size_t counts[2] = {0, 0}; /* by the step alone, and with the machine */
    size_t matches[2] = {0, 0};
    for (size_t at = g->firsts[place]; at < g->firsts[place + 1]; at++) {
        const js_reported_progress *o = &g->operations[at];
        bool has_step = file->steps.keys[o->first->step].length > 1;
        bool is_named = has_label && has_step && names_step(file, booking, o->first->step);
        const bool fits[] = {is_named, (is_named || !has_label || !has_step) &&
                                           row_on(g->s, o, booking->machine)};
        for (size_t i = 0; i < 2; i++) {
            counts[i] += fits[i];
            matches[i] = fits[i] ? at : matches[i];
        }
    }
    *found = matches[counts[0] != 1];
    const char *label = booking->labels[booking->labels[0][0] == '\0'];
    return counts[0] == 1 || counts[1] == 1 ||
           JS_FAIL_INPUT(g->error, "%s:%u: job '%.64s' has %s operation %s'%.64s'",
                         file->bookings_path, booking->line, booking->job_name,
                         counts[0] + counts[1] == 0 ? "no" : "more than one",
                         has_label ? "" : "on ", has_label ? label : booking->machine);
}

static double moment_of(const js_instance_rows *file, const js_booking *booking) {
    const js_row_extra *extra = &file->extras[booking->extra - 1];
    return extra->start.text ? extra->start.value : extra->end.text ? extra->end.value : -INFINITY;
}

static int by_moment(const void *first, const void *second, void *context) {
    const js_booking *a = first;
    const js_booking *b = second;
    return JS_ORDER(moment_of(context, a), moment_of(context, b), JS_ORDER(a->line, b->line, 0));
}

static void take_machine(gatherer *g, js_reported_progress *o, const char *name, bool is_open) {
    const js_shop *shop = g->s->shop;
    const js_candidate_row *row = row_on(g->s, o, name);
    size_t machine = js_interner_find(&shop->machine_names, name, strlen(name));
    bool is_group = js_interner_find(&shop->group_names, name, strlen(name)) != JS_NOT_FOUND;
    machine = row && !is_group ? row->machine : machine;
    o->machine = machine == JS_NOT_FOUND ? 0 : (uint32_t)machine + 1;
    g->strangers += is_open && name[0] != '\0' && !row && machine == JS_NOT_FOUND &&
                    !js_is_outside(g->s->file, o->first);
}

/* Pieces that were done add up. For all else the latest booking holds. */
static void take_booking(gatherer *g, const js_booking *booking, size_t at) {
    const js_instance_rows *file = g->s->file;
    const js_row_extra *extra = &file->extras[booking->extra - 1];
    const js_progress *own = &extra->progress;
    js_reported_progress *o = &g->operations[at];
    tally *t = &g->tallies[at];
    bool is_ahead = js_is_ahead(file, &extra->start) || js_is_ahead(file, &extra->end);
    bool is_open = js_has_happened(file, &extra->start) && !js_has_happened(file, &extra->end);
    if (is_ahead && !is_open) {
        return;
    }
    if (!o->is_booked) { /* they are more exact than a sum in the operation's own row */
        *t = own->counted_by ? (tally){.quantity = t->quantity} : *t;
        t->last_end = o->start = NAN;
    }
    o->is_booked = true;
    if (is_open || booking->is_report) {
        o->start = is_open ? extra->start.value : NAN;
    }
    if (is_open || isnan(o->start)) {
        take_machine(g, o, booking->machine, is_open);
    }
    if (is_ahead) {
        return;
    }
    t->last_end = extra->end.text ? fmax(t->last_end, extra->end.value) : t->last_end;
    t->booked_time += extra->start.text && !is_open ? extra->end.value - extra->start.value : 0;
    t->amount = own->counted_by == JS_COLUMN_DONE ? t->amount + own->amount
                : own->counted_by                 ? own->amount
                                                  : t->amount;
    t->counted_by = own->counted_by ? own->counted_by : t->counted_by;
    t->scrapped += own->scrapped;
    o->status = own->status && o->status < JS_STATUS_FINISHED ? own->status : o->status;
    if (own->has_time_left) {
        o->time_left = fmax(own->time_left, 0);
        o->planned = o->first->time;
    }
}

static bool take_bookings(gatherer *g) {
    js_instance_rows *file = g->s->file;
    if (file->booking_count > 0) {
        qsort_r(file->bookings, file->booking_count, sizeof *file->bookings, by_moment, file);
    }
    for (size_t i = 0, at = 0; i < file->booking_count; i++) {
        if (find_operation(g, &file->bookings[i], &at)) {
            take_booking(g, &file->bookings[i], at);
        } else if (!js_list_fault(file->findings, g->error)) {
            return false;
        }
    }
    if (g->strangers > 0) {
        js_text_printf(&file->findings->warnings,
                       "%zu open bookings name a machine that the shop does not have, so their "
                       "operations run on their routes' machines\n",
                       g->strangers);
    }
    return file->findings->fault_count == 0 ||
           JS_FAIL(g->error, JS_ERROR_LISTED, "%s has faults", file->bookings_path);
}

/* Pieces that were scrapped at an earlier step never reach this one. */
static bool count_pieces(const gatherer *g, size_t at, uint32_t job, double *scrapped) {
    const js_instance_rows *file = g->s->file;
    js_reported_progress *o = &g->operations[at];
    const tally *t = &g->tallies[at];
    double of_order = js_fact_or(file, JS_COLUMN_ORDER_DONE, job, 0);
    js_column counted_by = t->counted_by || of_order == 0 ? t->counted_by : JS_COLUMN_DONE;
    double quantity =
        t->quantity > 0 ? t->quantity : js_fact_or(file, JS_COLUMN_QUANTITY, job, NAN);
    bool has_shrunk = quantity < js_fact_or(file, JS_COLUMN_QUANTITY, job, 0);
    *scrapped += t->scrapped;
    if (counted_by == JS_COLUMN_PERCENT_DONE) {
        o->pieces = 100;
        o->pieces_left = fmax(100 - js_rounded_product(t->amount, 100), 0);
    } else if (counted_by && quantity > 0) {
        double done =
            (t->counted_by ? t->amount : of_order) + (has_shrunk ? t->scrapped : *scrapped);
        o->pieces = quantity;
        o->pieces_left = counted_by == JS_COLUMN_LEFT ? t->amount : quantity - done;
        o->pieces_left = fmin(fmax(o->pieces_left, 0), quantity);
    }
    return !counted_by || !isnan(o->pieces) || !isnan(quantity) || !isnan(o->end) ||
           o->status >= JS_STATUS_FINISHED || !isnan(o->time_left) ||
           (counted_by == JS_COLUMN_DONE && t->amount + of_order == 0) ||
           JS_FAIL_INPUT(g->error,
                         "%s:%u: job '%.64s' has a %s, but no quantity; --columns quantity=TITLE "
                         "says which column has it, and --columns %s= leaves that one unread",
                         file->path, o->first->line, js_interner_key(&file->job_names, job),
                         js_column_name(counted_by), js_column_name(counted_by));
}

/* A status and a quantity tell of the time of the export. Where dates show that to be after --now,
 * they count for nothing. */
static bool settle_job(const gatherer *g, size_t place) {
    const js_instance_rows *file = g->s->file;
    uint32_t job = g->s->job_at[place];
    size_t first = g->firsts[place];
    size_t past = g->firsts[place + 1];
    bool is_ahead = false;
    bool is_uniform = past - first > 1;
    for (size_t at = first; at < past; at++) {
        is_ahead |= g->operations[at].is_ahead;
        is_uniform &= g->operations[at].status == g->operations[first].status;
    }
    js_status of_order = (js_status)js_fact_or(file, JS_COLUMN_ORDER_STATUS, job, JS_NO_STATUS);
    double scrapped = 0;
    for (size_t at = first; at < past; at++) {
        js_reported_progress *o = &g->operations[at];
        const tally *t = &g->tallies[at];
        if (is_ahead) {
            o->status = o->status == JS_STATUS_CANCELLED ? o->status : JS_NO_STATUS;
            o->time_left = NAN;
            continue;
        }
        /* The same in all rows, it is the order's, and says nothing of one operation. */
        if (is_uniform && (o->status == JS_STATUS_OPEN || o->status == JS_STATUS_RUNNING)) {
            o->status = JS_NO_STATUS;
        }
        if (of_order >= JS_STATUS_FINISHED || (of_order == JS_STATUS_ON_HOLD && !o->status)) {
            o->status = of_order;
        }
        if (!count_pieces(g, at, job, &scrapped)) {
            return false;
        }
        bool ends = file->bookings_only_end && isnan(o->start) && isnan(o->pieces) &&
                    o->status == JS_NO_STATUS;
        if (o->is_booked && (ends || o->status == JS_STATUS_FINISHED || o->pieces_left == 0)) {
            o->end = isnan(o->end) ? t->last_end : o->end;
            o->seems_short = ends && t->booked_time > 0 && 2 * t->booked_time < o->first->time;
        }
    }
    return true;
}

js_reported_progress *js_gather_progress(js_sorted_rows *s, size_t *count, js_error *error) {
    js_instance_rows *file = s->file;
    js_candidate_row *end = file->rows + file->count;
    size_t jobs = file->job_names.count;
    *count = 0;
    for (js_candidate_row *row = file->rows; row < end; row = js_operation_end(file, row)) {
        ++*count;
    }
    gatherer g = {s, js_pool_array(&s->scratch, *count, sizeof *g.operations, error),
                  js_pool_array(&s->scratch, *count, sizeof *g.tallies, error),
                  js_pool_array(&s->scratch, jobs + 1, sizeof *g.firsts, error), .error = error};
    bool ok = g.operations && g.tallies && g.firsts;
    js_candidate_row *row = file->rows;
    for (size_t at = 0; ok && at < *count; row = g.operations[at++].past) {
        g.operations[at] = (js_reported_progress){
            row, js_operation_end(file, row), JS_NO_STATUS, NAN, NAN, NAN, NAN, NAN, .pieces = NAN};
        g.firsts[row->job + 1]++;
        ok = take_rows(&g, at);
    }
    for (size_t place = 0; ok && place < jobs; place++) {
        g.firsts[place + 1] += g.firsts[place];
    }
    ok = ok && take_bookings(&g);
    for (size_t place = 0; ok && place < jobs; place++) {
        ok = settle_job(&g, place);
    }
    return ok ? g.operations : NULL;
}
