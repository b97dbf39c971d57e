/* Settles `available_at` and `pinned_at` for the work that is still to do. */
#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/job_file/sorted_rows.h"

#include <string.h>

typedef struct {
    js_sorted_rows *s;
    js_instance_rows *file;
    js_candidate_row *kept; /* past the last */
    js_fact ahead;          /* what the job's next operation on a machine waits for */
    double passed;          /* the job's steps so far cannot begin before then */
    size_t waits;
    size_t pins;
    double latest; /* end of those waits */
    js_error *error;
} settler;

static js_fact later_of(js_fact a, js_fact b) {
    return !a.text || (b.text && b.value > a.value) ? b : a;
}

static bool set_moments(settler *e, js_candidate_row *row, js_fact available, js_fact pinned) {
    js_row_extra extra = *js_extra_of(e->file, row);
    if (!available.text && !pinned.text && !extra.available.text && !extra.pinned.text) {
        return true;
    }
    extra.available = available;
    extra.pinned = pinned;
    js_check_exact(e->s, available.value);
    js_check_exact(e->s, pinned.value);
    return js_rows_add_extra(e->file, row, extra, e->error); /* jobs may share the old one */
}

static bool pass_outside_step(settler *e, js_candidate_row *row) {
    const js_row_extra *extra = js_extra_of(e->file, row);
    bool has_begun = js_has_happened(e->file, &extra->start);
    if (extra->pinned.text && !has_begun) {
        return JS_FAIL_INPUT(e->error,
                             "%s:%u: an outside step has no machine, so it cannot be pinned; "
                             "available_at gives its earliest start",
                             e->file->path, row->line);
    }
    if (!has_begun) {
        e->ahead = later_of(e->ahead, extra->available);
    }
    /* It is not held up by a time that has passed when the job gets there. */
    if (!has_begun && e->ahead.text && e->ahead.value > e->passed) {
        e->ahead.value = js_delay_end(e->s->shop, extra->constraints.outside_after, e->ahead.value);
    }
    *e->kept = *row;
    return set_moments(e, e->kept++, (js_fact){0}, (js_fact){0});
}

/* Sets *pinned to its row that has a pin, or NULL. */
static bool find_pin(const settler *e, js_candidate_row *first, const js_candidate_row *past,
                     js_candidate_row **pinned) {
    *pinned = NULL;
    for (js_candidate_row *row = first; row < past; row++) {
        if (!js_extra_of(e->file, row)->pinned.text) {
            continue;
        }
        if (*pinned) {
            const js_interner *names = &e->s->shop->machine_names;
            js_path other = js_path_format("line %u pins it too", (*pinned)->line);
            return JS_FAIL_INPUT(
                e->error,
                "%s:%u: pinned_at fixes an operation of job '%.64s' on one machine, but %s, so it "
                "could be '%.64s' or '%.64s'; pin a row that names just one",
                e->file->path, row->line, js_name_at(e->s, row->job),
                (*pinned)->line == row->line ? "this row stands for several" : other.text,
                js_interner_key(names, (*pinned)->machine), js_interner_key(names, row->machine));
        }
        *pinned = row;
    }
    return true;
}

/* Any of its rows may give it, and the others leave it empty or agree. */
static bool find_available(const settler *e, const js_candidate_row *first,
                           const js_candidate_row *past, js_fact *available) {
    *available = (js_fact){0};
    for (const js_candidate_row *row = first; row < past; row++) {
        const js_fact *own = &js_extra_of(e->file, row)->available;
        if (own->text && available->text && own->value != available->value) {
            return JS_FAIL_INPUT(e->error,
                                 "%s:%u: available_at differs from that of this operation on "
                                 "another machine, in line %u",
                                 e->file->path, row->line, available->line);
        }
        *available = later_of(*available, *own);
    }
    return true;
}

/* The rows that a pin drops may have given the operation's waits and transfer lots. */
static bool keep_pinned_row(settler *e, const js_candidate_row *first, const js_candidate_row *past,
                            js_candidate_row pinned) {
    js_attributes known = js_no_attributes();
    for (const js_candidate_row *row = first; row < past; row++) {
        if (!js_take_operation_numbers(e->file, row, &known, e->error)) {
            return false;
        }
        bool is_measured = !isnan(row->detail.actual) && row->time > 0;
        if (isnan(pinned.detail.actual) && is_measured) {
            pinned.detail.actual = pinned.time * row->detail.actual / row->time;
        }
    }
    js_row_extra extra = *js_extra_of(e->file, &pinned);
    extra.constraints = known.constraints;
    *e->kept = pinned;
    return js_rows_add_extra(e->file, e->kept++, extra, e->error);
}

static bool settle_operation(settler *e, js_candidate_row *first, js_candidate_row *past) {
    js_candidate_row *pinned = NULL;
    js_fact available = {0};
    /* One that runs has its start and its machine, whatever was planned. */
    if (!js_extra_of(e->file, first)->constraints.is_started) {
        if (!find_pin(e, first, past, &pinned) || !find_available(e, first, past, &available)) {
            return false;
        }
        available = later_of(available, e->ahead);
        e->ahead = (js_fact){0};
    }
    js_fact pin = pinned ? js_extra_of(e->file, pinned)->pinned : (js_fact){0};
    js_candidate_row *moved = e->kept;
    bool ok = true;
    if (pinned) {
        ok = keep_pinned_row(e, first, past, *pinned);
    } else {
        memmove(moved, first, (size_t)(past - first) * sizeof *first);
        e->kept += past - first;
    }
    available = available.value > e->passed ? available : (js_fact){0};
    e->passed = fmax(e->passed, available.value);
    e->waits += available.text != NULL;
    e->pins += pinned != NULL;
    e->latest = fmax(e->latest, available.value);
    for (; ok && moved < e->kept; moved++) {
        ok = set_moments(e, moved, available, pin);
    }
    return ok;
}

/* Moves *from past the job's rows. */
static bool settle_job(settler *e, js_candidate_row **from) {
    js_instance_rows *file = e->file;
    uint32_t place = (*from)->job;
    uint32_t job = e->s->job_at[place];
    const js_fact *of_order = js_fact_of(file, JS_COLUMN_ORDER_AVAILABLE, job);
    bool is_outside_only = e->s->progress && e->s->progress[place].is_outside_only;
    js_candidate_row last = **from;
    bool ok = true;
    e->ahead = of_order ? *of_order : (js_fact){0};
    e->passed = fmax(js_now(file), js_fact_or(file, JS_COLUMN_RELEASE, job, 0));
    while (ok && *from < file->rows + file->count && (*from)->job == place) {
        js_candidate_row *first = *from;
        last = *first;
        *from = js_operation_end(file, first);
        if (is_outside_only) { /* its one row is done */
            *e->kept = *first;
            ok = set_moments(e, e->kept++, (js_fact){0}, (js_fact){0});
        } else {
            ok = js_is_outside(file, first) ? pass_outside_step(e, first)
                                            : settle_operation(e, first, *from);
        }
    }
    const js_row_extra *extra = js_extra_of(file, &last);
    return ok && (!extra->is_outside || js_has_happened(file, &extra->start) || !e->ahead.text ||
                  e->ahead.value <= e->passed ||
                  JS_FAIL_INPUT(e->error,
                                "%s:%u: available_at cannot hold up an outside step that ends job "
                                "'%.64s'; add an operation after it, such as receiving",
                                file->path, last.line, js_name_at(e->s, place)));
}

static void report(const settler *e) {
    js_text *notes = &e->file->findings->notes;
    if (e->waits > 0) {
        js_text_printf(notes, "%zu %s for %s available_at, at most until %s\n", e->waits,
                       e->waits == 1 ? "operation may have to wait" : "operations may have to wait",
                       e->waits == 1 ? "its" : "their",
                       js_timeline_format(&e->file->timeline, e->latest).text);
    }
    if (e->pins > 0) {
        js_text_printf(notes,
                       "%zu %s pinned. Only 'plan' keeps a machine free for a pin; elsewhere it is "
                       "just an earliest start on that machine\n",
                       e->pins, e->pins == 1 ? "operation is" : "operations are");
    }
}

bool js_settle_earliest_starts(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    bool has_any = file->facts[JS_COLUMN_ORDER_AVAILABLE] != NULL;
    for (size_t i = 0; i < file->extra_count; i++) {
        has_any |= file->extras[i].available.text || file->extras[i].pinned.text;
    }
    if (!has_any) {
        return true;
    }
    settler e = {s, file, file->rows, .error = error};
    for (js_candidate_row *row = file->rows; row < file->rows + file->count;) {
        if (!settle_job(&e, &row)) {
            return false;
        }
    }
    file->count = (size_t)(e.kept - file->rows);
    report(&e);
    return true;
}
