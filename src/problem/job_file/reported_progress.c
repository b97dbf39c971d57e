/* Takes what the rows say about each operation, and weighs that and the bookings. */
#include "problem/job_file/reported_progress.h"

#include "base/memory.h"
#include "problem/job_file/progress_columns.h"

#include <string.h>

typedef js_progress_tally tally;
typedef js_progress_gatherer gatherer;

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

/* The title of a column that --columns has not named, or NULL. */
static const char *unconfirmed(const gatherer *g, js_column column) {
    return g->s->file->unconfirmed[column - JS_COLUMN_REMAINING];
}

static bool fail_as_too_much(const gatherer *g, size_t at, js_column column, double amount,
                             double whole) {
    const char *title = unconfirmed(g, column);
    return JS_FAIL_INPUT(
        g->error,
        "%s:%u: '%.64s' is %g, but the whole operation has only %g. If that is right, add "
        "--columns '%s=%s'. If the column means something else, add --columns 'unread=%s'",
        g->s->file->path, g->operations[at].first->line, title, amount, whole,
        js_column_name(column), title, title);
}

/* Rework may be counted twice, so a title that leaves no doubt gets only a warning. A flag for a
 * booking's "Qty" would name the orders' too. */
static bool check_too_many(const gatherer *g, size_t at, double pieces) {
    const tally *t = &g->tallies[at];
    const char *text = unconfirmed(g, t->counted_by);
    js_title title = js_title_of(text, strlen(text));
    bool is_clear = t->counted_by == JS_COLUMN_DONE && js_title_has_any(&title, JS_PIECE_WORDS) &&
                    !js_title_has_only(&title, JS_PIECE_WORDS);
    bool may_be_totals = t->counts_bookings && !g->has_falling_totals && t->last_total <= pieces;
    if (is_clear && !may_be_totals) {
        g->operations[at].has_too_many = true;
        return true;
    }
    return t->counts_bookings
               ? JS_FAIL_INPUT(
                     g->error,
                     "%s:%u: '%.64s' comes to %g, but the whole operation has only %g. If that is "
                     "right, title the column 'Made' and add --columns quantity_done=Made. If it "
                     "has running totals, title it 'Cumulative good qty'",
                     g->s->file->bookings_path, t->line, text, t->amount, pieces)
               : fail_as_too_much(g, at, t->counted_by, t->amount, pieces);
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
        if (t->counted_by && amount > JS_LEEWAY * pieces + 2 && unconfirmed(g, counted_by) &&
            !check_too_many(g, at, pieces)) {
            return false;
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
                         "%s:%u: job '%.64s' has a %s, but no quantity. --columns quantity=TITLE "
                         "names all its pieces, quantity_left=TITLE those that are left beside "
                         "those that are done, and %s= leaves that column unread",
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
static void settle_end(const gatherer *g, js_reported_progress *o, js_status said,
                       bool next_has_begun) {
    bool is_nearly_done = o->pieces_left <= 0.1 * o->pieces;
    bool is_under_way = (said == JS_STATUS_PARTLY_DONE && g->has_mixed_statuses) ||
                        (o->status == JS_STATUS_RUNNING && !next_has_begun);
    bool goes_on = js_is_partly_done(o) ? g->has_mixed_statuses || !is_nearly_done
                                        : is_under_way && o->pieces_left != 0;
    if (!isnan(o->end) && said >= JS_STATUS_OPEN && said <= JS_STATUS_RUNNING && goes_on &&
        o->status < JS_STATUS_FINISHED) {
        o->has_void_end = true;
        o->end = NAN;
        o->start = said == JS_STATUS_RUNNING || o->is_booked ? o->start : NAN;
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
        settle_end(g, o, said, at + 1 < r.past && !isnan(o[1].start));
        if (o->is_booked) {
            js_settle_bookings(g, o, &g->tallies[at]);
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

/* A row's status and quantities, and its order's, tell of the day of the export. */
static void forget_later_progress(js_instance_rows *file) {
    for (const js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        if (row->extra > 0 && js_extra_of(file, row)->progress.status != JS_STATUS_CANCELLED) {
            file->extras[row->extra - 1].progress = (js_progress){0};
        }
    }
    for (size_t job = 0; job < file->job_names.count; job++) {
        if (js_fact_or(file, JS_COLUMN_ORDER_STATUS, job, 0) == (double)JS_STATUS_FINISHED) {
            file->facts[JS_COLUMN_ORDER_STATUS][job].text = NULL;
        }
        if (js_fact_of(file, JS_COLUMN_ORDER_DONE, job)) {
            file->facts[JS_COLUMN_ORDER_DONE][job].text = NULL;
        }
    }
}

js_reported_progress *js_gather_progress(js_sorted_rows *s, size_t *count, js_error *error) {
    js_instance_rows *file = s->file;
    js_candidate_row *end = file->rows + file->count;
    size_t jobs = file->job_names.count;
    forget_far_dates(file);
    if (file->reading->is_past_day) {
        forget_later_progress(file);
    }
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
    ok = ok && js_take_bookings(&g);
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
