/* Finds the operation of each booking, and adds up what they say about it. */
#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/events.h"
#include "problem/job_file/progress_tally.h"

#include <string.h>

typedef js_progress_tally tally;
typedef js_progress_gatherer gatherer;

bool js_keep_booked_span(js_sorted_rows *s, js_booked_span span, js_error *error) {
    js_booked *booked = s->booked;
    if (!booked || !(span.to > span.from)) {
        return true;
    }
    if (!JS_RESERVE(booked->spans, booked->span_capacity, booked->span_count + 1)) {
        return js_out_of_memory(error);
    }
    booked->spans[booked->span_count++] = span;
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
    if (booking->place > 0) {
        *found = g->firsts[place] + booking->place - 1;
        return true;
    }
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
    g->strangers += (is_open || g->s->booked) && name[0] != '\0' && !row &&
                    machine == JS_NOT_FOUND && !js_is_outside(g->s->file, o->first);
}

/* Pieces that were done add up. The bookings are more exact than a sum in the operation's row. */
static void take_pieces(gatherer *g, const js_progress *own, tally *t) {
    if (!t->counts_bookings) {
        t->amount = 0;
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

static void take_status(js_reported_progress *o, const js_progress *own, bool is_open) {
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

/* For all but the pieces, the latest booking holds. Returns the time that it covers, if any. */
static js_span take_booking(gatherer *g, const js_booking *booking, size_t at) {
    const js_instance_rows *file = g->s->file;
    const js_row_extra *extra = &file->extras[booking->extra - 1];
    const js_progress *own = &extra->progress;
    js_reported_progress *o = &g->operations[at];
    tally *t = &g->tallies[at];
    bool is_ahead = js_is_ahead(file, &extra->start) || js_is_ahead(file, &extra->end);
    bool is_open = js_has_happened(file, &extra->start) && !js_has_happened(file, &extra->end);
    bool is_void = own->status == JS_STATUS_CANCELLED;
    if (own->counted_by && !is_ahead && booking->kind == JS_BOOKED_RUN &&
        (!is_void || own->counted_by == JS_COLUMN_DONE)) {
        take_pieces(g, own, t);
        t->line = booking->line;
    }
    t->goes_on |= is_ahead && !is_void;
    if ((is_ahead && !is_open) || is_void) {
        return (js_span){0};
    }
    if (!o->is_booked) {
        t->last_end = o->start = o->first_start = NAN;
    }
    o->is_booked = true;
    t->is_superseded = !is_open;
    double since = booking->is_report && !isnan(o->start) ? o->start : moment_of(file, booking);
    if (is_open || booking->is_report) {
        o->start = is_open ? extra->start.value : NAN;
    }
    if (is_open || isnan(o->start)) {
        take_machine(g, o, booking->machine, is_open);
    }
    js_span covered = {.from = since, .to = extra->end.text ? extra->end.value : since};
    if (isfinite(since) && (is_open || covered.to > since || booking->place > 0)) {
        o->first_start = fmin(o->first_start, since);
    }
    if (is_ahead || booking->kind != JS_BOOKED_RUN) {
        return covered;
    }
    t->has_run = true;
    t->last_end = extra->end.text ? fmax(t->last_end, extra->end.value) : t->last_end;
    if (extra->end.text) {
        t->booked_time +=
            js_time_at_work(g->s->shop->machines[o->first->machine].hours, since, extra->end.value);
    }
    t->booked_scrap += own->scrapped;
    take_status(o, own, is_open);
    return covered;
}

/* A cancelled booking may also have a row with its negative. Pieces that are taken back open their
 * operation again. */
static void add_up_bookings(const gatherer *g, size_t at) {
    tally *t = &g->tallies[at];
    js_reported_progress *o = &g->operations[at];
    t->scrapped = t->counts_bookings || t->booked_scrap > 0 ? t->booked_scrap : t->scrapped;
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

/* A night shift's end has the date of its start, if the two share one. */
static bool check_span(const gatherer *g, const js_booking *booking) {
    js_instance_rows *file = g->s->file;
    js_row_extra *extra = &file->extras[booking->extra - 1];
    if (!extra->start.text || !extra->end.text || extra->end.value >= extra->start.value) {
        return true;
    }
    extra->end.value += file->shares_dates && extra->end.is_date ? JS_DAY / file->timeline.unit : 0;
    return extra->end.value >= extra->start.value ||
           JS_FAIL_INPUT(g->error, "%s:%u: finished_at is before started_at", file->bookings_path,
                         booking->line);
}

bool js_take_bookings(gatherer *g) {
    js_instance_rows *file = g->s->file;
    if (file->booking_count > 0) {
        qsort_r(file->bookings, file->booking_count, sizeof *file->bookings, by_moment, file);
    }
    for (size_t i = 0, at = 0; i < file->booking_count; i++) {
        if (check_span(g, &file->bookings[i]) && find_operation(g, &file->bookings[i], &at)) {
            js_span covered = take_booking(g, &file->bookings[i], at);
            js_booked_span span = {covered.from, covered.to, (uint32_t)at,
                                   g->operations[at].machine - 1, file->bookings[i].kind};
            if (isfinite(span.from) && !js_keep_booked_span(g->s, span, g->error)) {
                return false;
            }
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
    if (g->strangers > 0 && g->s->booked) {
        js_text_printf(&file->findings->warnings,
                       "%zu bookings name a machine that the shop does not have, so their work "
                       "centres' set-ups are not known\n",
                       g->strangers);
    } else if (g->strangers > 0) {
        js_text_printf(&file->findings->warnings,
                       "%zu open bookings name a machine that the shop does not have, so their "
                       "operations run on their routes' machines\n",
                       g->strangers);
    }
    return file->findings->fault_count == 0 ||
           JS_FAIL(g->error, JS_ERROR_LISTED, "%s has faults", file->bookings_path);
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

/* A history shows in hindsight whether more work followed. Only in its last days is that open. */
static bool is_over(const gatherer *g, const tally *t, bool seems_over) {
    const js_instance_rows *file = g->s->file;
    if (file->reading->is_past_day) {
        return !t->goes_on;
    }
    double days = file->timeline.unit > 0 ? 4 * JS_DAY / file->timeline.unit : js_now(file) / 50;
    return seems_over || (file->reading->reads_bookings && js_now(file) - t->last_end > days);
}

/* People also clock off at the end of a shift, so an end alone finishes nothing. */
void js_settle_bookings(const gatherer *g, js_reported_progress *o, const tally *t) {
    o->is_forgotten = !(g->s->file->reading->is_past_day && t->goes_on && !t->is_superseded) &&
                      is_forgotten(g, o, t);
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
        ends = isnan(o->start) &&
               is_over(g, t, !o->is_timed || JS_LEEWAY * t->booked_time >= row->time);
        if (!ends && t->booked_time > 0 && t->booked_time < row->time) {
            o->planned = row->time;
            o->time_left = row->time - t->booked_time;
        }
    }
    if (isnan(o->end) && (ends || o->status == JS_STATUS_FINISHED || o->pieces_left == 0)) {
        o->end = t->last_end;
        o->seems_short =
            isnan(o->pieces) && t->booked_time > 0 && 2 * t->booked_time < o->first->time && !ends;
    }
}
