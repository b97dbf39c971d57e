#include "problem/job_file/reported_progress.h"

#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/events.h"

#include <string.h>

/* An operation's pieces, as its rows or its bookings count them. */
typedef struct {
    js_column counted_by;
    double amount;
    double scrapped;
    double quantity;
    uint32_t line;

    double booked_time;
    double last_end;
    double last_total;
    double reversed;   /* pieces of bookings that were cancelled */
    double taken_back; /* by negative numbers */
    bool counts_bookings;
    bool has_run;       /* by a booking that is more than a set-up */
    bool is_superseded; /* its open booking, by a later one */
} tally;

typedef struct {
    js_sorted_rows *s;
    js_reported_progress *operations;
    tally *tallies;
    size_t *firsts; /* of each job's operations, by its place */
    size_t strangers;
    bool has_falling_totals; /* so each booking counts only its own pieces */
    bool has_mixed_statuses; /* within some job, so they are the operations' own */
    bool runs_whole_jobs;    /* by those statuses */
    js_error *error;
} gatherer;

/* One machine's row may be cancelled, since another machine does the work. */
static js_status joint_status(js_status known, js_status own) {
    return known == JS_STATUS_CANCELLED || (own > known && own != JS_STATUS_CANCELLED) ? own
                                                                                       : known;
}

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
        o->status = row == o->first ? own->status : joint_status(o->status, own->status);
        if (own->has_time_left && !(own->time_left <= o->time_left)) {
            o->time_left = fmax(own->time_left, 0); /* less shows an overrun */
            o->planned = row->time;
            o->setup = fmax(row->detail.setup, 0);
        }
        if (own->counted_by && (!g->tallies[at].counted_by || row == started)) {
            g->tallies[at] = (tally){own->counted_by, own->amount, own->scrapped,
                                     .quantity = extra->constraints.quantity, .line = row->line};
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
    const js_fact *moment = extra->start.text ? &extra->start : &extra->end;
    return moment->text ? moment->value : -INFINITY;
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

/* Pieces that were done add up. The bookings are more exact than a sum in the operation's row. */
static void take_pieces(gatherer *g, const js_progress *own, tally *t) {
    if (!t->counts_bookings) {
        t->amount = t->scrapped = 0;
        t->counts_bookings = true;
    }
    t->counted_by = own->counted_by;
    if (own->counted_by != JS_COLUMN_DONE) {
        t->amount = own->amount;
    } else if (own->amount < 0) {
        t->taken_back -= own->amount;
    } else if (own->status == JS_STATUS_CANCELLED) {
        t->reversed += own->amount;
    } else if (own->amount > 0) {
        g->has_falling_totals |= own->amount < t->last_total;
        t->amount += own->amount;
        t->last_total = own->amount;
    }
}

/* For all but the pieces, the latest booking holds. */
static void take_booking(gatherer *g, const js_booking *booking, size_t at) {
    const js_instance_rows *file = g->s->file;
    const js_row_extra *extra = &file->extras[booking->extra - 1];
    const js_progress *own = &extra->progress;
    js_reported_progress *o = &g->operations[at];
    tally *t = &g->tallies[at];
    bool is_ahead = js_is_ahead(file, &extra->start) || js_is_ahead(file, &extra->end);
    bool is_open = js_has_happened(file, &extra->start) && !js_has_happened(file, &extra->end);
    bool is_void = own->status == JS_STATUS_CANCELLED;
    if (own->counted_by && !is_ahead && !booking->is_setup &&
        (!is_void || own->counted_by == JS_COLUMN_DONE)) {
        take_pieces(g, own, t);
        t->line = booking->line;
    }
    if ((is_ahead && !is_open) || is_void) {
        return;
    }
    if (!o->is_booked) {
        t->last_end = o->start = NAN;
    }
    o->is_booked = true;
    t->is_superseded = !is_open;
    if (is_open || booking->is_report) {
        o->start = is_open ? extra->start.value : NAN;
    }
    if (is_open || isnan(o->start)) {
        take_machine(g, o, booking->machine, is_open);
    }
    if (is_ahead || booking->is_setup) {
        return;
    }
    t->has_run = true;
    t->last_end = extra->end.text ? fmax(t->last_end, extra->end.value) : t->last_end;
    if (extra->start.text && !is_open) {
        t->booked_time += js_time_at_work(g->s->shop->machines[o->first->machine].hours,
                                          extra->start.value, extra->end.value);
    }
    t->scrapped += own->scrapped;
    if (own->status && o->status != JS_STATUS_CANCELLED &&
        (o->status != JS_STATUS_FINISHED || is_open)) {
        o->status = own->status;
    }
    if (own->has_time_left) {
        o->time_left = fmax(own->time_left, 0);
        o->planned = o->first->time;
        o->setup = fmax(o->first->detail.setup, 0);
    }
}

/* A cancelled booking may also have a row with its negative. Pieces that are taken back open their
 * operation again. */
static void add_up_bookings(const gatherer *g, size_t at) {
    tally *t = &g->tallies[at];
    js_reported_progress *o = &g->operations[at];
    if (!t->counts_bookings || t->counted_by != JS_COLUMN_DONE) {
        return;
    }
    t->amount =
        g->s->file->bookings_are_totals && !g->has_falling_totals ? t->last_total : t->amount;
    t->amount -= fmax(t->taken_back - t->reversed, 0);
    if (t->taken_back > 0 && t->amount <= 0 && o->status == JS_STATUS_FINISHED) {
        o->status = JS_NO_STATUS;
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
    for (size_t at = 0; at < g->firsts[file->job_names.count]; at++) {
        add_up_bookings(g, at);
    }
    if (file->bookings_are_totals && !g->has_falling_totals) {
        js_text_add(&file->findings->notes,
                    "the bookings' pieces are running totals, so each operation's latest counts\n");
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

/* The title of a column that --columns has not named, or NULL. */
static const char *unconfirmed(const gatherer *g, js_column column) {
    return g->s->file->unconfirmed[column - JS_COLUMN_REMAINING];
}

static bool fail_as_too_much(const gatherer *g, size_t at, js_column column, double amount,
                             double whole) {
    const js_instance_rows *file = g->s->file;
    const js_reported_progress *o = &g->operations[at];
    const tally *t = &g->tallies[at];
    bool is_booked = column != JS_COLUMN_REMAINING && t->counts_bookings;
    const char *name = js_column_name(column);
    return JS_FAIL_INPUT(g->error,
                         "%s:%u: '%.64s' %s %g, but the whole operation has only %g. If that is "
                         "right, add --columns "
                         "'%s=%s'. If the column means something else, add --columns 'unread=%s'",
                         is_booked ? file->bookings_path : file->path,
                         is_booked ? t->line : o->first->line, unconfirmed(g, column),
                         is_booked ? "comes to" : "is", amount, whole, name, unconfirmed(g, column),
                         unconfirmed(g, column));
}

/* A job's operations, and what is known of its pieces so far. */
typedef struct {
    uint32_t job;
    size_t first;
    size_t past;
    double scrapped;  /* these never reach the later steps */
    double handed_in; /* they are not in an open quantity; NaN if each operation has its own */
} route;

static route route_at(const gatherer *g, size_t place) {
    const js_instance_rows *file = g->s->file;
    route r = {g->s->job_at[place], g->firsts[place], g->firsts[place + 1], .scrapped = 0};
    if (!file->quantity_is_open || r.first == r.past) {
        return r;
    }
    const tally *last = &g->tallies[r.past - 1];
    r.handed_in = js_fact_or(file, JS_COLUMN_ORDER_DONE, r.job,
                             last->counted_by == JS_COLUMN_DONE ? last->amount : 0);
    for (size_t at = r.first; at < r.past; at++) {
        r.handed_in = g->tallies[at].quantity == last->quantity ? r.handed_in : NAN;
    }
    return r;
}

static bool count_pieces(const gatherer *g, size_t at, route *r) {
    const js_instance_rows *file = g->s->file;
    js_reported_progress *o = &g->operations[at];
    const tally *t = &g->tallies[at];
    double of_order = js_fact_or(file, JS_COLUMN_ORDER_DONE, r->job, 0);
    js_column counted_by = t->counted_by || of_order == 0 ? t->counted_by : JS_COLUMN_DONE;
    double amount = t->counted_by ? t->amount : of_order;
    double ordered = js_fact_or(file, JS_COLUMN_QUANTITY, r->job, NAN);
    double quantity = t->quantity > 0 ? t->quantity : ordered;
    r->scrapped += t->scrapped;
    double lost = quantity < ordered ? t->scrapped : r->scrapped;
    double pieces = quantity;
    if (file->quantity_is_open && counted_by == JS_COLUMN_DONE) {
        pieces += isnan(r->handed_in) ? amount : r->handed_in;
        lost = isnan(r->handed_in) || r->past - r->first == 1 ? 0 : lost;
    }
    if (counted_by == JS_COLUMN_PERCENT_DONE) {
        o->pieces = o->timed_pieces = 100;
        o->pieces_left = fmax(100 - js_rounded_product(amount, 100), 0);
    } else if (counted_by && (pieces > 0 || (file->quantity_is_open && pieces == 0))) {
        if (t->counted_by && amount > JS_LEEWAY * pieces + 2 && unconfirmed(g, counted_by)) {
            return fail_as_too_much(g, at, counted_by, amount, pieces);
        }
        o->pieces = pieces;
        o->timed_pieces = file->has_times_per_piece ? quantity : pieces;
        o->pieces_left = counted_by == JS_COLUMN_LEFT ? amount : pieces - amount - lost;
        o->pieces_left = fmin(fmax(o->pieces_left, 0), quantity);
    }
    return !counted_by || !isnan(o->pieces) || !isnan(quantity) || !isnan(o->end) ||
           o->status >= JS_STATUS_FINISHED || !isnan(o->time_left) ||
           (counted_by == JS_COLUMN_DONE && t->amount + of_order == 0) ||
           JS_FAIL_INPUT(g->error,
                         "%s:%u: job '%.64s' has a %s, but no quantity; --columns quantity=TITLE "
                         "says which column has it, and --columns %s= leaves that one unread",
                         file->path, o->first->line, js_interner_key(&file->job_names, r->job),
                         js_column_name(counted_by), js_column_name(counted_by));
}

static double value_of(const gatherer *g, size_t at, js_column column) {
    const tally *t = &g->tallies[at];
    if (column == JS_COLUMN_REMAINING) {
        return g->operations[at].time_left;
    }
    return t->counted_by == column ? t->amount : NAN;
}

/* The hours until a job is due, or its own percentage, are the same in all its rows. */
static bool is_of_whole_jobs(const gatherer *g, js_column column) {
    bool is_shared = false;
    for (size_t at = 1; at < g->firsts[g->s->file->job_names.count]; at++) {
        const js_reported_progress *o = &g->operations[at];
        double own = value_of(g, at, column);
        double before = value_of(g, at - 1, column);
        if (o->first->job != o[-1].first->job || (isnan(own) && isnan(before))) {
            continue;
        }
        if (own != before || o->is_booked) {
            return false;
        }
        is_shared |=
            own > 0 &&
            (column == JS_COLUMN_REMAINING
                 ? own > JS_LEEWAY * (fmin(o->planned + o->setup, o[-1].planned + o[-1].setup)) ||
                       own < fmin(o->planned, o[-1].planned)
                 : own < 1);
    }
    return is_shared;
}

static void leave_unread_if_of_jobs(const gatherer *g, js_column column) {
    const char *title = unconfirmed(g, column);
    if (!title || !is_of_whole_jobs(g, column)) {
        return;
    }
    for (size_t at = 0; at < g->firsts[g->s->file->job_names.count]; at++) {
        if (column == JS_COLUMN_REMAINING) {
            g->operations[at].time_left = NAN;
        } else if (g->tallies[at].counted_by == column) {
            g->tallies[at].counted_by = 0;
            g->tallies[at].amount = 0;
        }
    }
    js_text_printf(&g->s->file->findings->warnings,
                   "the column '%s' is the same in all rows of a job, so it is not read. If it is "
                   "each operation's own, add --columns '%s=%s'\n",
                   title, js_column_name(column), title);
}

static bool is_uniform(const gatherer *g, size_t first, size_t past) {
    bool is_same = past - first > 1;
    for (size_t at = first; is_same && at < past; at++) {
        is_same = g->operations[at].status == g->operations[first].status;
    }
    return is_same;
}

static void survey_statuses(gatherer *g) {
    size_t jobs = g->s->file->job_names.count;
    g->runs_whole_jobs =
        is_uniform(g, 0, g->firsts[jobs]) && g->operations->status == JS_STATUS_RUNNING;
    for (size_t place = 0; place < jobs; place++) {
        size_t first = g->firsts[place];
        if (g->firsts[place + 1] - first > 1) {
            bool is_same = is_uniform(g, first, g->firsts[place + 1]);
            g->has_mixed_statuses |= !is_same;
            g->runs_whole_jobs |= is_same && g->operations[first].status == JS_STATUS_RUNNING;
        }
    }
}

/* Some systems give the end of the latest partial booking. An order stays open after one of its
 * operations has ended a few pieces short. */
static void settle_end(const gatherer *g, js_reported_progress *o, js_status said) {
    bool is_nearly_done = o->pieces_left <= 0.1 * o->pieces;
    bool goes_on = js_is_partly_done(o) ? g->has_mixed_statuses || !is_nearly_done
                                        : said == JS_STATUS_PARTLY_DONE && g->has_mixed_statuses &&
                                              o->pieces_left != 0;
    if (!isnan(o->end) && said >= JS_STATUS_OPEN && said <= JS_STATUS_RUNNING && goes_on &&
        o->status < JS_STATUS_FINISHED) {
        o->has_void_end = true;
        o->end = NAN;
        o->start = said == JS_STATUS_RUNNING || o->is_booked ? o->start : NAN;
    }
}

/* It is older than a long shift, and the work would be over or has been booked again since. */
static bool is_forgotten(const gatherer *g, const js_reported_progress *o, const tally *t) {
    const js_instance_rows *file = g->s->file;
    if (isnan(o->start) || js_is_outside(file, o->first)) {
        return false;
    }
    const js_hours *hours =
        g->s->shop->machines[o->machine ? o->machine - 1 : o->first->machine].hours;
    double rest = o->first->time * (o->pieces_left > 0 ? o->pieces_left / o->timed_pieces : 1) +
                  fmax(o->first->detail.setup, 0);
    double shift = file->timeline.unit > 0 ? JS_DAY / 2 / file->timeline.unit : 2 * rest;
    return js_now(file) - o->start > shift &&
           (t->is_superseded || js_time_at_work(hours, o->start, js_now(file)) > rest);
}

/* People also clock off at the end of a shift, so an end alone finishes nothing. */
static void settle_bookings(const gatherer *g, js_reported_progress *o, const tally *t) {
    o->is_forgotten = is_forgotten(g, o, t);
    if (o->is_forgotten) {
        o->start = NAN;
        o->status = o->status == JS_STATUS_RUNNING ? JS_NO_STATUS : o->status;
    }
    bool ends = false;
    if (g->s->file->bookings_only_end && isnan(o->pieces) && isnan(o->time_left) && isnan(o->end) &&
        o->status == JS_NO_STATUS && t->has_run && !isnan(t->last_end)) {
        const js_candidate_row *row = o->first;
        for (const js_candidate_row *other = row; other < o->past; other++) {
            row = other->machine + 1 == o->machine ? other : row;
        }
        o->is_timed = t->booked_time > 0 && isnan(o->start) && row->time > 0;
        ends = isnan(o->start) && (!o->is_timed || JS_LEEWAY * t->booked_time >= row->time);
        if (!ends && t->booked_time > 0 && t->booked_time < row->time) {
            o->planned = row->time;
            o->time_left = row->time - t->booked_time;
        }
    }
    if (isnan(o->end) && (ends || o->status == JS_STATUS_FINISHED || o->pieces_left == 0)) {
        o->end = t->last_end;
    }
}

/* A status and a quantity tell of the time of the export. Where dates show that to be after --now,
 * they count for nothing. */
static bool settle_job(const gatherer *g, size_t place) {
    route r = route_at(g, place);
    bool is_ahead = false;
    for (size_t at = r.first; at < r.past; at++) {
        is_ahead |= g->operations[at].is_ahead;
    }
    /* The same in all rows, it is the order's, and says nothing of one operation. */
    bool is_of_order =
        is_uniform(g, r.first, r.past) || (g->runs_whole_jobs && !g->has_mixed_statuses);
    js_status of_order =
        (js_status)js_fact_or(g->s->file, JS_COLUMN_ORDER_STATUS, r.job, JS_NO_STATUS);
    for (size_t at = r.first; at < r.past; at++) {
        js_reported_progress *o = &g->operations[at];
        js_status said = o->status;
        if (is_ahead) {
            o->status = said == JS_STATUS_CANCELLED ? said : JS_NO_STATUS;
            o->time_left = NAN;
            continue;
        }
        o->is_called_open = said == JS_STATUS_OPEN;
        if (is_of_order && said <= JS_STATUS_RUNNING && said != JS_STATUS_ON_HOLD) {
            o->status = JS_NO_STATUS;
        }
        if (of_order >= JS_STATUS_FINISHED || (of_order == JS_STATUS_ON_HOLD && !o->status)) {
            o->status = of_order;
        }
        if (!count_pieces(g, at, &r)) {
            return false;
        }
        if (o->planned > 0 && o->time_left > JS_LEEWAY * (o->planned + o->setup) && isnan(o->end) &&
            o->status < JS_STATUS_FINISHED && unconfirmed(g, JS_COLUMN_REMAINING)) {
            return fail_as_too_much(g, at, JS_COLUMN_REMAINING, o->time_left,
                                    o->planned + o->setup);
        }
        settle_end(g, o, said);
        if (o->is_booked) {
            settle_bookings(g, o, &g->tallies[at]);
        }
    }
    return true;
}

/* Such as 2049-12-31, which stands for none. */
static void forget_far_dates(js_instance_rows *file) {
    double far = file->timeline.dated && file->timeline.unit > 0
                     ? js_now(file) + 5 * 365 * JS_DAY / file->timeline.unit
                     : INFINITY;
    for (js_row_extra *extra = file->extras; extra < file->extras + file->extra_count; extra++) {
        extra->start = extra->start.value > far ? (js_fact){0} : extra->start;
        extra->end = extra->end.value > far ? (js_fact){0} : extra->end;
    }
}

js_reported_progress *js_gather_progress(js_sorted_rows *s, size_t *count, js_error *error) {
    js_instance_rows *file = s->file;
    js_candidate_row *end = file->rows + file->count;
    size_t jobs = file->job_names.count;
    forget_far_dates(file);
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
        g.operations[at] = (js_reported_progress){row,
                                                  js_operation_end(file, row),
                                                  .start = NAN,
                                                  .end = NAN,
                                                  .time_left = NAN,
                                                  .planned = NAN,
                                                  .pieces_left = NAN,
                                                  .pieces = NAN};
        g.firsts[row->job + 1]++;
        ok = take_rows(&g, at);
    }
    for (size_t place = 0; ok && place < jobs; place++) {
        g.firsts[place + 1] += g.firsts[place];
    }
    ok = ok && take_bookings(&g);
    if (ok) {
        leave_unread_if_of_jobs(&g, JS_COLUMN_REMAINING);
        leave_unread_if_of_jobs(&g, JS_COLUMN_PERCENT_DONE);
        survey_statuses(&g);
    }
    for (size_t place = 0; ok && place < jobs; place++) {
        ok = settle_job(&g, place);
    }
    return ok ? g.operations : NULL;
}
