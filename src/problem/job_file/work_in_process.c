/* Reads `started_at` and `finished_at` as the state of the shop at --now. */
#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/job_file/sorted_rows.h"

typedef struct {
    double load;   /* running operations, or the sizes in its batch */
    uint32_t line; /* of one of them */
    double latest; /* when the last finished one ended */
    bool has_finished_one;
} machine_use;

typedef struct {
    js_sorted_rows *s;
    machine_use *machines;
    js_candidate_row *kept; /* past the last */
    size_t finished, running, assumed, guessed, future;
    js_error *error;
} survey;

void js_release_begun_jobs(js_instance_rows *rows) {
    js_fact *releases = rows->facts[JS_COLUMN_RELEASE];
    for (size_t i = 0; rows->now && releases && i < rows->count; i++) {
        const js_row_extra *extra = js_extra_of(rows, &rows->rows[i]);
        const js_fact *first = extra->start.text ? &extra->start : &extra->end;
        double *release = &releases[rows->rows[i].job].value;
        *release = js_has_happened(rows, first) ? fmax(fmin(*release, first->value), 0) : *release;
    }
}

/* The first of the operation's rows that has it, or NULL. */
static const js_candidate_row *row_with(const js_instance_rows *file, js_candidate_row *first,
                                        bool end) {
    for (const js_candidate_row *row = first, *past = js_operation_end(file, first); row < past;
         row++) {
        const js_row_extra *extra = js_extra_of(file, row);
        if (js_has_happened(file, end ? &extra->end : &extra->start)) {
            return row;
        }
    }
    return NULL;
}

static void note_finished(survey *v, const js_candidate_row *row) {
    const js_row_extra *extra = js_extra_of(v->s->file, row);
    js_job_progress *progress = &v->s->progress[row->job];
    progress->has_begun = true;
    if (extra->is_outside) {
        progress->ready = extra->end.value;
        return;
    }
    js_operation_constraints rest = extra->constraints;
    rest.wait_after = 0; /* it is not rounded here */
    progress->ready =
        js_lag_end(v->s->shop, &rest, extra->end.value + extra->constraints.wait_after);
    progress->place = row->machine + 1;
    machine_use *use = &v->machines[row->machine];
    if (!use->has_finished_one || extra->end.value >= use->latest) {
        use->has_finished_one = true;
        use->latest = extra->end.value;
        v->s->machine_families[row->machine] = row->family;
    }
}

static bool keep_running(survey *v, js_candidate_row *first) {
    const js_sorted_rows *s = v->s;
    const js_candidate_row *chosen = NULL;
    const js_candidate_row *named = first;
    size_t count = 0;
    for (const js_candidate_row *row = first, *past = js_operation_end(s->file, first); row < past;
         row++) {
        double capacity = s->shop->machines[row->machine].capacity;
        double load =
            capacity > 0 ? js_fact_or(s->file, JS_COLUMN_SIZE, s->job_at[row->job], 1) : 1;
        machine_use *use = &v->machines[row->machine];
        if (js_has_happened(s->file, &js_extra_of(s->file, row)->start)) {
            named = row;
            count++;
            if (!chosen && use->load + load <= (capacity > 0 ? capacity * (1 + 1e-9) : 1)) {
                chosen = row;
                use->load += load;
                use->line = row->line;
            }
        }
    }
    if (!chosen) {
        return JS_FAIL_INPUT(v->error,
                             "%s:%u: this operation is running at --now, but machine '%.64s' is "
                             "taken by the one in line %u; is a 'finished_at' missing?",
                             s->file->path, named->line,
                             js_interner_key(&s->shop->machine_names, named->machine),
                             v->machines[named->machine].line);
    }
    v->guessed += count > 1;
    v->running++;
    s->progress[first->job].has_begun = true;
    *v->kept++ = *chosen;
    return true;
}

/* Past the last operation that is over: it has an end, or one after it has begun without overlap.
 */
static js_candidate_row *first_undone(const js_instance_rows *file, js_candidate_row *first) {
    js_candidate_row *undone = first;
    bool hands_on = false;
    for (js_candidate_row *row = first; row < file->rows + file->count && row->job == first->job;
         row = js_operation_end(file, row)) {
        const js_candidate_row *started = row_with(file, row, false);
        undone = started && !hands_on ? row : undone;
        undone = row_with(file, row, true) ? js_operation_end(file, row) : undone;
        hands_on = started && js_extra_of(file, started)->constraints.transfer > 0;
    }
    return undone;
}

/* A job's last operation may have an `outside_after` that is not over. */
static void keep_if_still_outside(survey *v, const js_candidate_row *row,
                                  const js_candidate_row *past) {
    const js_instance_rows *file = v->s->file;
    js_job_progress *progress = &v->s->progress[row->job];
    if ((past == file->rows + file->count || past->job != row->job) &&
        progress->ready > js_now(file) &&
        js_takes_time(js_extra_of(file, row)->constraints.outside_after)) {
        progress->is_outside_only = true;
        *v->kept++ = *row;
    }
}

static bool take_operation(survey *v, js_candidate_row *first, bool is_over) {
    const js_instance_rows *file = v->s->file;
    const js_candidate_row *past = js_operation_end(file, first);
    const js_row_extra *extra = js_extra_of(file, first);
    if (extra->start.text && extra->end.text && extra->end.value < extra->start.value) {
        return JS_FAIL_INPUT(v->error, "%s:%u: finished_at is before started_at", file->path,
                             first->line);
    }
    v->future += (extra->start.text && extra->start.value > js_now(file)) ||
                 (extra->end.text && extra->end.value > js_now(file));
    if (is_over) {
        const js_candidate_row *finished = row_with(file, first, true);
        v->finished++;
        v->assumed += !finished;
        if (finished) {
            note_finished(v, finished);
            keep_if_still_outside(v, finished, past);
        }
        return true;
    }
    if (row_with(file, first, false) && !extra->is_outside) {
        return keep_running(v, first);
    }
    while (first < past) {
        *v->kept++ = *first++;
    }
    return true;
}

static void report(const survey *v) {
    js_findings *findings = v->s->file->findings;
    js_text_printf(v->finished + v->running > 0 ? &findings->notes : &findings->warnings,
                   "by --now, 'finished_at' and 'started_at' show %zu operations finished and %zu "
                   "running; jobs that are complete do not count\n",
                   v->finished, v->running);
    if (v->assumed > 0) {
        js_text_printf(
            &findings->notes,
            "%zu operations without an end are taken as finished, since a later one has begun\n",
            v->assumed);
    }
    if (v->future > 0) {
        js_text_printf(&findings->notes,
                       "%zu operations have a start or an end after --now, which is left out\n",
                       v->future);
    }
    if (v->guessed > 0) {
        js_text_printf(
            &findings->warnings,
            "%zu running operations name several machines, and are put on the first that is free\n",
            v->guessed);
    }
}

bool js_drop_done_work(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    if (!file->now) {
        return true;
    }
    size_t machines = s->shop->machine_names.count;
    survey v = {s, js_pool_array(&s->scratch, machines, sizeof(machine_use), error), file->rows,
                .error = error};
    s->progress = js_pool_array(&s->scratch, file->job_names.count, sizeof *s->progress, error);
    s->machine_families = js_pool_array(&s->scratch, machines, sizeof(uint32_t), error);
    s->features |= JS_HAS_WORK_IN_PROCESS;
    bool ok = v.machines && s->progress && s->machine_families;
    const js_candidate_row *undone = NULL;
    uint32_t job = UINT32_MAX;
    for (js_candidate_row *row = file->rows, *next = NULL; ok && row < file->rows + file->count;
         row = next) {
        next = js_operation_end(file, row);
        undone = row->job != job ? first_undone(file, row) : undone;
        job = row->job;
        ok = take_operation(&v, row, row < undone);
    }
    file->count = (size_t)(v.kept - file->rows);
    if (ok) {
        report(&v);
    }
    bool counts = false;
    for (size_t i = 0; i < file->count; i++) {
        counts |= !js_fact_of(file, JS_COLUMN_CANCELLED, s->job_at[file->rows[i].job]);
    }
    return ok &&
           (counts ||
            JS_FAIL_INPUT(error, "%s:1: every job is finished by --now, or cancelled", file->path));
}
