/* Takes the rows of outside steps out of the routes. Each becomes a delay after the operation
 * before it, or else before the job's first. */
#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/job_file/sorted_rows.h"

bool js_check_outside_steps(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    size_t steps = 0;
    size_t in_days = 0;
    bool has_days = false;
    for (size_t i = 0; file->extras && i < file->count; i++) {
        const js_candidate_row *row = &file->rows[i];
        js_attributes own = js_row_attributes(file, row);
        has_days |= (js_attribute_features(&own) & JS_HAS_WORKING_DAYS) != 0;
        if (has_days && s->shop->timeline.unit == 0) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: this is in working days, but the other times have no "
                                 "unit; add --time-unit",
                                 file->path, row->line);
        }
        if (i > 0 && row[-1].job == row->job && row[-1].operation == row->operation &&
            js_is_outside(file, row)) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: this outside step has the same number or name as the step "
                                 "in line %u, and jitshop cannot choose between them. Delete one, "
                                 "or give each its own if both take place",
                                 file->path, row->line, row[-1].line);
        }
        steps += js_is_outside(file, row);
        in_days += js_is_outside(file, row) && own.constraints.outside_after.days > 0;
    }
    if (steps > 0) {
        js_text_printf(&file->findings->notes,
                       "%zu outside steps have a lead time and no machine; %zu of them count "
                       "working days, and %zu run on days off too\n",
                       steps, in_days, steps - in_days);
    }
    if (has_days && s->shop->working_days.are_assumed) {
        js_text_add(&file->findings->notes, JS_WEEKDAYS_NOTE "\n");
    }
    if (steps > 0) {
        s->progress = js_pool_array(&s->scratch, file->job_names.count, sizeof *s->progress, error);
    }
    return steps == 0 || s->progress;
}

/* Jobs with one routing share their extras, so each row gets a new one. */
static bool add_delay(js_instance_rows *file, js_candidate_row *row, const js_candidate_row *past,
                      js_delay delay, bool is_before, js_error *error) {
    bool ok = true;
    for (; ok && js_takes_time(delay) && row < past; row++) {
        js_row_extra extra = *js_extra_of(file, row);
        js_delay *own =
            is_before ? &extra.constraints.outside_before : &extra.constraints.outside_after;
        *own = js_delay_sum(*own, delay);
        ok = js_rows_add_extra(file, row, extra, error);
    }
    return ok;
}

/* For a step before the job's first open operation. Returns what is left of it. One that is overdue
 * ends now, as an operation does. */
static js_delay follow_progress(const js_sorted_rows *s, const js_candidate_row *row) {
    const js_row_extra *extra = js_extra_of(s->file, row);
    js_job_progress *progress = &s->progress[row->job];
    js_delay lead = extra->constraints.outside_after;
    if (js_has_happened(s->file, &extra->start)) {
        progress->has_begun = true;
        progress->ready = js_delay_end(s->shop, lead, extra->start.value);
        lead = (js_delay){0};
    }
    progress->ready = fmax(progress->ready, js_now(s->file));
    return lead;
}

/* An instance's job needs an operation, so it keeps one that takes no time. */
static bool leave_outside(js_sorted_rows *s, js_candidate_row *row, js_delay lead,
                          js_error *error) {
    js_instance_rows *file = s->file;
    js_job_progress *progress = &s->progress[row->job];
    uint32_t job = s->job_at[row->job];
    if (!progress->has_begun && js_fact_of(file, JS_COLUMN_AFTER, job)) {
        return JS_FAIL_INPUT(error,
                             "%s:%u: the assembly '%.64s' has only outside steps; give it an "
                             "operation on a machine too, such as receiving",
                             file->path, row->line, js_name_at(s, row->job));
    }
    progress->is_outside_only = true;
    progress->ready = js_delay_end(
        s->shop, lead, fmax(progress->ready, js_fact_or(file, JS_COLUMN_RELEASE, job, 0)));
    s->features |= JS_HAS_WAITS | JS_HAS_OUTSIDE_STEPS;
    *row = (js_candidate_row){row->job, row->step, row->operation, .line = row->line,
                              .detail = js_no_attributes().detail};
    return js_rows_add_extra(
        file, row, (js_row_extra){.constraints.outside_after = lead, .is_outside = true}, error);
}

/* Moves the job's rows that stay to *kept, and *from past all of them. */
static bool fold_job(js_sorted_rows *s, js_candidate_row **from, js_candidate_row **kept,
                     js_error *error) {
    js_instance_rows *file = s->file;
    js_candidate_row first = **from;
    js_candidate_row *before = NULL; /* the operation that was kept last */
    js_delay lead = {0};
    bool ok = true;
    while (ok && *from < file->rows + file->count && (*from)->job == first.job) {
        js_candidate_row *row = *from;
        *from = js_operation_end(file, row);
        if (s->progress[first.job].is_outside_only) {
            continue;
        }
        if (!js_is_outside(file, row)) {
            size_t count = (size_t)(*from - row);
            js_candidate_row *moved = memmove(*kept, row, count * sizeof *row);
            *kept += count;
            ok = before || add_delay(file, moved, *kept, lead, true, error);
            before = moved;
        } else if (before) {
            ok = add_delay(file, before, *kept, js_extra_of(file, row)->constraints.outside_after,
                           false, error);
        } else {
            lead = js_delay_sum(lead, follow_progress(s, row));
        }
    }
    if (ok && !before) {
        **kept = first;
        ok = leave_outside(s, (*kept)++, lead, error);
    }
    return ok;
}

bool js_fold_outside_steps(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    js_candidate_row *kept = file->rows;
    if (!s->progress) {
        return true;
    }
    for (js_candidate_row *row = file->rows; row < file->rows + file->count;) {
        if (!fold_job(s, &row, &kept, error)) {
            return false;
        }
    }
    file->count = (size_t)(kept - file->rows);
    return true;
}
