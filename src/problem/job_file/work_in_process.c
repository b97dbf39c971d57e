/* Leaves of each route what is still to do at --now, and puts running operations on their machines.
 */
#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/job_file/reported_progress.h"

typedef js_reported_progress operation;

typedef struct {
    double load;   /* running operations, or the sizes in its batch */
    uint32_t line; /* of one of them */
    double latest; /* when the last finished one ended */
    bool has_finished_one;
} machine_use;

/* What is counted for the notes. */
enum { FINISHED, RUNNING, ASSUMED, AHEAD, PARTLY_DONE, CANCELLED, HELD_BACK, FIRST_WARNING };
enum {
    GUESSED = FIRST_WARNING,
    INTERRUPTED,
    PASSED_OVER,
    ON_HOLD,
    TIMED,
    SHORT,
    CUT_SHORT,
    TOO_MANY,
    USED_UP,
    VOID_END,
    FORGOTTEN,
    KINDS
};

typedef struct {
    js_sorted_rows *s;
    js_instance_rows *file;
    machine_use *machines;
    js_candidate_row *kept; /* past the last */
    size_t counts[KINDS];
    js_error *error;
} survey;

static void release_by(js_sorted_rows *s, uint32_t job, const js_row_extra *extra) {
    const js_fact *first = extra->start.text ? &extra->start : &extra->end;
    double *release = &s->file->facts[JS_COLUMN_RELEASE][job].value;
    if (js_has_happened(s->file, first)) {
        s->held_until[job] = fmax(s->held_until[job], *release);
        *release = fmax(fmin(*release, first->value), 0);
    }
}

bool js_release_begun_jobs(js_sorted_rows *s, js_error *error) {
    const js_instance_rows *file = s->file;
    if (!file->now || !file->facts[JS_COLUMN_RELEASE]) {
        return true;
    }
    s->held_until = js_pool_array(&s->scratch, file->job_names.count, sizeof(double), error);
    for (size_t i = 0; s->held_until && i < file->count; i++) {
        release_by(s, file->rows[i].job, js_extra_of(file, &file->rows[i]));
    }
    for (size_t i = 0; s->held_until && i < file->booking_count; i++) {
        release_by(s, file->bookings[i].job, &file->extras[file->bookings[i].extra - 1]);
    }
    return s->held_until != NULL;
}

static bool has_begun(const operation *o) {
    return !isnan(o->start) || o->status == JS_STATUS_RUNNING;
}

/* No time left may also mean that the estimate is used up, or that nobody keeps the column. */
static bool is_finished(const js_instance_rows *file, const operation *o) {
    return !isnan(o->end) || o->status == JS_STATUS_FINISHED || o->pieces_left == 0 ||
           (o->time_left == 0 && o->planned > 0 && !o->status && !o->is_called_open &&
            !js_is_partly_done(o) && (!isnan(o->start) || !file->has_ends));
}

static bool hands_on(const js_instance_rows *file, const operation *o) {
    return has_begun(o) && js_extra_of(file, o->first)->constraints.transfer > 0;
}

/* An operation that says nothing of itself is over once a later one has begun without overlap. */
static void conclude(survey *v, operation *first, operation *past) {
    bool later_has_begun = false;
    bool later_is_finished = false;
    bool later_shows_work = false;
    for (operation *o = past; o-- > first;) {
        o->is_called_open &= !later_shows_work;
        bool is_done = is_finished(v->file, o);
        bool says_open = o->status >= JS_STATUS_OPEN && o->status <= JS_STATUS_ON_HOLD;
        bool has_work_left =
            says_open || o->status == JS_STATUS_RUNNING || (js_is_partly_done(o) && !o->is_timed);
        if (o->status == JS_STATUS_CANCELLED && !is_done) {
            v->counts[CANCELLED]++;
            o->is_over = true;
            continue;
        }
        o->is_over = is_done || (later_is_finished && !says_open) ||
                     (later_has_begun && !later_is_finished && !has_work_left);
        v->counts[FINISHED] += o->is_over;
        v->counts[ASSUMED] += o->is_over && !is_done;
        v->counts[PASSED_OVER] += !o->is_over && later_is_finished;
        v->counts[USED_UP] += !o->is_over && o->time_left == 0 && o->planned > 0 &&
                              o->is_called_open && !js_is_partly_done(o) && !has_begun(o);
        later_is_finished |= is_done;
        later_shows_work |= is_done || has_begun(o) || js_is_partly_done(o);
        later_has_begun |= has_begun(o) && !(o > first && hands_on(v->file, o - 1));
    }
    for (operation *o = first, *before = NULL; o < past; o++) {
        if (!o->is_over) {
            o->may_run =
                has_begun(o) && !js_is_outside(v->file, o->first) &&
                !(o->status == JS_STATUS_ON_HOLD && js_is_partly_done(o)) &&
                (!before || (before == o - 1 && before->may_run && hands_on(v->file, before))) &&
                js_fact_or(v->file, JS_COLUMN_RELEASE, v->s->job_at[o->first->job], 0) <=
                    js_now(v->file);
            o->follows = before;
            before = o;
        }
    }
}

/* Only its start says that it runs, so it has no time left to wait with. */
static bool must_run(const operation *o) {
    return !isnan(o->start) && !o->is_booked && !js_is_partly_done(o) && !(o->time_left >= 0) &&
           o->status != JS_STATUS_ON_HOLD && !o->has_void_end;
}

static bool take_machine(survey *v, operation *o) {
    const js_sorted_rows *s = v->s;
    const js_candidate_row *named = o->first;
    size_t count = 0;
    uint32_t booked = o->is_booked ? o->machine : 0;
    bool is_in_route = false;
    for (const js_candidate_row *row = o->first; row < o->past; row++) {
        is_in_route |= row->machine + 1 == booked;
    }
    if (booked && !is_in_route) {
        o->first->machine = booked - 1;
    }
    for (const js_candidate_row *row = o->first; row < o->past; row++) {
        const js_row_extra *extra = js_extra_of(v->file, row);
        double capacity = s->shop->machines[row->machine].capacity;
        double load =
            capacity > 0 ? js_fact_or(v->file, JS_COLUMN_SIZE, s->job_at[row->job], 1) : 1;
        machine_use *use = &v->machines[row->machine];
        if (o->is_booked      ? !booked || row->machine + 1 == booked
            : isnan(o->start) ? extra->progress.status == JS_STATUS_RUNNING
                              : js_has_happened(v->file, &extra->start)) {
            named = row;
            count++;
            if (!o->running && use->load + load <= (capacity > 0 ? capacity * (1 + 1e-9) : 1)) {
                o->running = row;
                use->load += load;
                use->line = row->line;
            }
        }
    }
    v->counts[GUESSED] += o->running && count > 1;
    return o->running || !must_run(o) || v->file->reading->is_past_day ||
           JS_FAIL_INPUT(v->error,
                         "%s:%u: this operation is running at --now, but machine '%.64s' is "
                         "taken by the one in line %u; is a 'finished_at' missing?",
                         v->file->path, named->line,
                         js_interner_key(&s->shop->machine_names, named->machine),
                         v->machines[named->machine].line);
}

/* Those that must run come first, then the latest to start, and an overlap after its lead. */
static int by_claim(const void *first, const void *second) {
    const operation *a = *(operation *const *)first;
    const operation *b = *(operation *const *)second;
    if (must_run(a) && must_run(b) && !a->follows == !b->follows) {
        return JS_ORDER(a, b, 0);
    }
    double starts[] = {a->follows || isnan(a->start) ? -INFINITY : a->start,
                       b->follows || isnan(b->start) ? -INFINITY : b->start};
    return JS_ORDER(a->follows != NULL, b->follows != NULL,
                    JS_ORDER(!a->follows && must_run(b), !a->follows && must_run(a),
                             JS_ORDER(starts[1], starts[0], JS_ORDER(a, b, 0))));
}

static bool take_machines(survey *v, operation *operations, size_t count) {
    operation **claims =
        (operation **)js_pool_array(&v->s->scratch, count, sizeof(operation *), v->error);
    size_t claim_count = 0;
    for (size_t i = 0; claims && i < count; i++) {
        claims[claim_count] = &operations[i];
        claim_count += operations[i].may_run;
    }
    bool ok = claims != NULL;
    if (ok) {
        qsort((void *)claims, claim_count, sizeof(operation *), by_claim);
    }
    for (size_t i = 0; ok && i < claim_count; i++) {
        ok = (claims[i]->follows && !claims[i]->follows->running) || take_machine(v, claims[i]);
    }
    return ok;
}

/* Without a date, its wait is taken to begin now. */
static void note_finished(survey *v, const operation *o) {
    const js_candidate_row *row = o->first;
    while (row + 1 < o->past && o->machine && row->machine + 1 != o->machine) {
        row++;
    }
    const js_row_extra *extra = js_extra_of(v->file, row);
    js_job_progress *progress = &v->s->progress[row->job];
    double end = isnan(o->end) ? js_now(v->file) : o->end;
    progress->has_begun = true;
    if (extra->is_outside) {
        progress->ready = end;
        return;
    }
    js_operation_constraints rest = extra->constraints;
    rest.wait_after = 0; /* it is not rounded here */
    progress->ready = js_lag_end(v->s->shop, &rest, end + extra->constraints.wait_after);
    progress->place = o->machine || o->past > o->first + 1 ? o->machine : row->machine + 1;
    machine_use *use = o->machine && !isnan(o->end) ? &v->machines[o->machine - 1] : NULL;
    if (use && (!use->has_finished_one || o->end >= use->latest)) {
        use->has_finished_one = true;
        use->latest = o->end;
        v->s->machine_families[o->machine - 1] = row->family;
    }
    /* A job's last operation may have an `outside_after` that is not over. */
    if ((o->past == v->file->rows + v->file->count || o->past->job != row->job) &&
        progress->ready > js_now(v->file) && js_takes_time(extra->constraints.outside_after)) {
        progress->is_outside_only = true;
        *v->kept++ = *row;
    }
}

/* Whether the file says how much is left, and then the row's time becomes that. */
static bool shorten(survey *v, const operation *o, js_candidate_row *row) {
    bool by_time = o->time_left > 0 || (o->time_left == 0 && o->running && !js_is_partly_done(o));
    if (!by_time && !(o->pieces_left < o->pieces)) {
        row->detail.actual = row->detail.actual == 0 ? NAN : row->detail.actual; /* none so far */
        return false;
    }
    const js_progress *own = &js_extra_of(v->file, row)->progress;
    if (!by_time) {
        row->time = row->time * o->pieces_left / o->timed_pieces;
    } else if (!o->running && o->time_left > o->planned && o->setup > 0 &&
               o->time_left <= JS_LEEWAY * (o->planned + o->setup)) { /* the set-up is in it */
        row->detail.setup *= fmin((o->time_left - o->planned) / o->setup, 1);
        js_check_exact(v->s, row->detail.setup);
    } else if (own->time_left > 0 || row->time == o->planned || o->planned == 0) {
        row->time = own->time_left > 0 && !o->is_booked ? own->time_left : o->time_left;
    } else {
        row->time = row->time * o->time_left / o->planned;
    }
    row->detail.actual = NAN;
    js_check_exact(v->s, row->time);
    return true;
}

static bool keep_running(survey *v, const operation *o, bool has_next) {
    js_sorted_rows *s = v->s;
    js_candidate_row row = *o->running;
    js_row_extra extra = *js_extra_of(v->file, &row);
    bool is_shortened = shorten(v, o, &row);
    /* Bookings count the pieces up to the start of the open one, and a row those up to now. */
    double start = isnan(o->start) || (is_shortened && !o->is_booked) ? js_now(v->file) : o->start;
    extra.constraints = js_row_attributes(v->file, &row).constraints;
    extra.constraints.is_started = true;
    extra.constraints.started_at = start;
    if (is_shortened && (js_is_partly_done(o) || start != o->start)) {
        row.detail.setup = 0;
        s->machine_families[row.machine] = row.family;
        v->machines[row.machine].latest = INFINITY;
        v->machines[row.machine].has_finished_one = true;
    }
    double release = s->held_until ? s->held_until[s->job_at[row.job]] : 0;
    if (has_next && release > js_now(v->file)) {
        double end = js_work_end(s->shop->machines[row.machine].hours, start, row.time);
        extra.constraints.wait_after =
            fmax(extra.constraints.wait_after, release - fmax(end, js_now(v->file)));
    }
    v->counts[RUNNING]++;
    *v->kept = row;
    return js_rows_add_extra(v->file, v->kept++, extra, v->error);
}

static bool keep_waiting(survey *v, const operation *o) {
    js_candidate_row *first = v->kept;
    for (const js_candidate_row *row = o->first; row < o->past; row++) {
        if (js_extra_of(v->file, row)->progress.status != JS_STATUS_CANCELLED) {
            *v->kept = *row;
            shorten(v, o, v->kept++);
        }
    }
    if (!js_is_outside(v->file, first)) {
        v->counts[INTERRUPTED] += has_begun(o) && o->status != JS_STATUS_ON_HOLD;
        return true;
    }
    js_row_extra extra = *js_extra_of(v->file, first);
    first->time = 0;
    extra.start = (js_fact){.text = isnan(o->start) ? NULL : "", .value = o->start};
    return js_rows_add_extra(v->file, first, extra, v->error);
}

static void count_doubts(survey *v, const operation *o, bool next_is_booked) {
    v->counts[AHEAD] += o->is_ahead;
    v->counts[TIMED] += o->is_timed && o->is_over && !next_is_booked;
    v->counts[SHORT] += o->is_timed && !o->is_over;
    v->counts[CUT_SHORT] += o->seems_short;
    v->counts[TOO_MANY] += o->has_too_many;
    v->counts[VOID_END] += o->has_void_end && !o->is_over;
    v->counts[FORGOTTEN] += o->is_forgotten && !o->is_over;
}

static bool keep_job(survey *v, operation *first, const operation *past) {
    uint32_t place = first->first->job;
    js_job_progress *progress = &v->s->progress[place];
    const js_candidate_row *before = v->kept;
    bool ok = true;
    for (operation *o = first; ok && o < past; o++) {
        bool is_next = v->kept == before;
        count_doubts(v, o, o + 1 < past && o[1].is_booked);
        if (o->is_over) {
            if (is_next && is_finished(v->file, o)) {
                note_finished(v, o);
            }
            continue;
        }
        v->counts[PARTLY_DONE] += js_is_partly_done(o);
        v->counts[ON_HOLD] += o->status == JS_STATUS_ON_HOLD;
        if (is_next && !js_is_outside(v->file, o->first) &&
            (has_begun(o) || js_is_partly_done(o))) {
            progress->has_begun = true;
            progress->ready = o->running ? progress->ready : 0;
        }
        ok = o->running ? keep_running(v, o, o + 1 < past) : keep_waiting(v, o);
    }
    double release = v->s->held_until ? v->s->held_until[v->s->job_at[place]] : 0;
    if (ok && release > js_now(v->file) && v->kept > before && !progress->is_outside_only) {
        v->counts[HELD_BACK]++;
        bool runs = js_extra_of(v->file, before)->constraints.is_started;
        progress->ready = runs ? progress->ready : fmax(progress->ready, release);
    }
    return ok;
}

static void report(const survey *v) {
    static const char *const said[KINDS] = {
        [ASSUMED] = "operations without an end are taken as finished, since a later one has begun",
        [AHEAD] = "operations have a start or an end after --now, which is left out",
        [PARTLY_DONE] = "operations are partly done, and take only the time that is left",
        [CANCELLED] = "operations are cancelled by their status, and left out",
        [HELD_BACK] = "jobs have begun before their release, and go on only then",
        [GUESSED] =
            "running operations name several machines, and are put on the first that is free",
        [INTERRUPTED] = "operations have begun, but must wait for their machine, their release or "
                        "an earlier operation",
        [PASSED_OVER] = "operations are open by their status although a later one is finished, "
                        "and are still run",
        [ON_HOLD] = "operations are on hold, but are planned like the others; --where leaves rows "
                    "out",
        [TIMED] = "operations are taken as finished, since their bookings have used about their "
                  "planned time; give the bookings a quantity or a status",
        [SHORT] = "operations have only bookings that are shorter than their planned time, and "
                  "still take the rest of it; give the bookings a quantity or a status",
        [CUT_SHORT] = "operations are finished by a booking's status after less than half their "
                      "planned time; if that status is only the booking's, add --columns status=",
        [TOO_MANY] =
            "operations have far more pieces done than their quantity, and are taken as finished",
        [USED_UP] = "operations have no time left but an open status, and are run in full; if "
                    "they are finished, add --columns status=",
        [VOID_END] = "operations have an end, but are not finished by their status, and the rest "
                     "is run; if they are finished, add --columns status=",
        [FORGOTTEN] = "operations have an old booking without an end, which is taken as forgotten "
                      "and counts as no work"};
    js_findings *findings = v->file->findings;
    const size_t *counts = v->counts;
    js_text_printf(counts[FINISHED] + counts[RUNNING] + counts[PARTLY_DONE] > 0
                       ? &findings->notes
                       : &findings->warnings,
                   "by --now, the file shows %zu operations finished and %zu running; jobs that "
                   "are complete do not count\n",
                   counts[FINISHED], counts[RUNNING]);
    for (size_t kind = ASSUMED; kind < KINDS; kind++) {
        if (counts[kind] > 0) {
            js_text_printf(kind < FIRST_WARNING ? &findings->notes : &findings->warnings,
                           "%zu %s\n", counts[kind], said[kind]);
        }
    }
}

static operation *past_job(operation *first, operation *end) {
    operation *past = first + 1;
    while (past < end && past->first->job == first->first->job) {
        past++;
    }
    return past;
}

bool js_drop_done_work(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    if (!file->now) {
        return true;
    }
    size_t machines = s->shop->machine_names.count;
    survey v = {s, file, js_pool_array(&s->scratch, machines, sizeof(machine_use), error),
                file->rows, .error = error};
    s->progress = js_pool_array(&s->scratch, file->job_names.count, sizeof *s->progress, error);
    s->machine_families = js_pool_array(&s->scratch, machines, sizeof(uint32_t), error);
    s->features |= JS_HAS_WORK_IN_PROCESS;
    size_t count = 0;
    operation *operations = v.machines && s->progress && s->machine_families
                                ? js_gather_progress(s, &count, error)
                                : NULL;
    if (!operations) {
        return false;
    }
    operation *end = operations + count;
    for (operation *o = operations; o < end; o = past_job(o, end)) {
        conclude(&v, o, past_job(o, end));
    }
    bool ok = take_machines(&v, operations, count);
    for (operation *o = operations, *past = NULL; ok && o < end; o = past) {
        past = past_job(o, end);
        ok = keep_job(&v, o, past);
    }
    file->count = (size_t)(v.kept - file->rows);
    bool counts = false;
    for (size_t i = 0; ok && i < file->count; i++) {
        counts |= !js_fact_of(file, JS_COLUMN_CANCELLED, s->job_at[file->rows[i].job]);
    }
    if (ok) {
        report(&v);
    }
    return ok &&
           (counts ||
            JS_FAIL_INPUT(error, "%s:1: every job is finished by --now, or cancelled", file->path));
}
