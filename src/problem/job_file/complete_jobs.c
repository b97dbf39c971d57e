#include "problem/job_file/stages.h"

#include "base/memory.h"

static bool apply_quantities(js_instance_rows *rows, js_error *error) {
    for (size_t i = 0; rows->extras && i < rows->count; i++) {
        js_candidate_row *row = &rows->rows[i];
        if (row->extra == 0 || !rows->extras[row->extra - 1].is_per_piece) {
            continue;
        }
        if (!rows->facts[JS_COLUMN_QUANTITY]) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: this time is for each piece, but there is no quantity; "
                                 "--columns quantity=TITLE says which column has it. If these are "
                                 "routings, give the orders as the file and these as --routings",
                                 rows->path, row->line);
        }
        if (!js_fact_of(rows, JS_COLUMN_QUANTITY, row->job) &&
            !JS_FAULT(rows, error,
                      "%s:%u: this time is for each piece, but job '%.64s' has no quantity",
                      rows->path, row->line, js_interner_key(&rows->job_names, row->job))) {
            return false;
        }
        row->time = js_time_for(row->time, js_fact_or(rows, JS_COLUMN_QUANTITY, row->job, 1));
    }
    return true;
}

static bool check_every_job_has_rows(js_instance_rows *rows, js_error *error) {
    size_t jobs = rows->job_names.count;
    bool *has_rows = js_allocate(jobs, sizeof *has_rows, error);
    for (size_t i = 0; has_rows && i < rows->count; i++) {
        has_rows[rows->rows[i].job] = true;
    }
    bool ok = has_rows != NULL;
    for (size_t job = 0; ok && job < jobs; job++) {
        const js_fact *first = js_fact_of(rows, JS_COLUMN_FIRST_ROW, job);
        /* A row that was left out for its fault is no second fault. */
        ok = has_rows[job] || (rows->findings->fault_count > 0 && rows->allows_gaps) ||
             JS_FAULT(rows, error, "%s:%u: job '%.64s' has no operation with a machine and a time",
                      first ? rows->fact_paths[JS_COLUMN_FIRST_ROW] : rows->path,
                      first ? first->line : 1, js_interner_key(&rows->job_names, job));
    }
    free(has_rows);
    return ok;
}

static void note_default(const js_instance_rows *rows, js_column column, const char *meaning) {
    size_t jobs = rows->job_names.count;
    size_t lacking = 0;
    for (size_t job = 0; job < jobs; job++) {
        lacking += !js_fact_of(rows, column, job);
    }
    if (lacking > 0) {
        js_text_printf(&rows->findings->notes, "%zu of %zu jobs have no '%s', so %s\n", lacking,
                       jobs, js_column_name(column), meaning);
    }
}

static bool check_cancellations(js_instance_rows *rows, js_error *error) {
    size_t jobs = rows->job_names.count;
    size_t cancelled = 0;
    size_t at_once = 0;
    for (size_t job = 0; job < jobs; job++) {
        cancelled += js_fact_of(rows, JS_COLUMN_CANCELLED, job) != NULL;
        at_once += js_fact_or(rows, JS_COLUMN_CANCELLED, job, INFINITY) <=
                   js_fact_or(rows, JS_COLUMN_RELEASE, job, 0);
    }
    if (cancelled > 0) {
        js_text_printf(
            &rows->findings->notes,
            "%zu of %zu jobs are cancelled and do not count, %zu of them by their release\n",
            cancelled, jobs, at_once);
    }
    return cancelled == 0 || cancelled < jobs ||
           JS_FAULT(
               rows, error,
               "%s:%u: every job is cancelled; leave 'cancelled_at' empty for those that are not",
               rows->fact_paths[JS_COLUMN_CANCELLED], rows->facts[JS_COLUMN_CANCELLED]->line);
}

bool js_complete_jobs(js_instance_rows *rows, js_error *error) {
    note_default(rows, JS_COLUMN_RELEASE,
                 rows->is_event_log ? "each is released at its first event"
                                    : "they are there from the start");
    note_default(rows, JS_COLUMN_DUE,
                 rows->facts[JS_COLUMN_AFTER] ? "a part gets its slack from its assembly, and any "
                                                "other job is due twice its work after its release"
                                              : "each is due twice its work after its release");
    note_default(rows, JS_COLUMN_WEIGHT, "each weighs 1");
    return apply_quantities(rows, error) && check_every_job_has_rows(rows, error) &&
           check_cancellations(rows, error);
}
