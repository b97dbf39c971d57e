#include "problem/job_file/bookings.h"

#include "base/memory.h"

#include <string.h>

static bool check_columns(const js_records *r) {
    const js_columns *c = &r->columns;
    const char *lack = NULL;
    if (!js_has_column(c, JS_COLUMN_OPERATION) && !js_has_column(c, JS_COLUMN_SEQUENCE) &&
        !js_has_column(c, JS_COLUMN_MACHINE)) {
        lack = "an 'operation' or a 'machine'";
    }
    static const js_column telling[] = {JS_COLUMN_END,          JS_COLUMN_STATUS,
                                        JS_COLUMN_DONE,         JS_COLUMN_LEFT,
                                        JS_COLUMN_PERCENT_DONE, JS_COLUMN_REMAINING};
    bool tells = false;
    for (size_t i = 0; i < JS_COUNT(telling); i++) {
        tells |= js_has_column(c, telling[i]);
    }
    lack = tells ? lack : "a 'finished_at', a 'quantity_done' or a 'status'";
    return !lack || JS_FAIL_INPUT(r->error,
                                  "%s:%zu: bookings need %s; --columns NAME=TITLE says which it is",
                                  r->csv.path, c->header.line, lack);
}

static const char *kept_cell(js_records *r, js_column column) {
    const char *cell = js_cell_of(r, column);
    return cell[0] == '\0' ? "" : js_pool_string(&r->rows->pool, cell, r->error);
}

static bool read_booking(js_records *r) {
    js_instance_rows *rows = r->rows;
    js_row_extra extra = {0};
    js_candidate_row holder = {0};
    js_booking booking = {
        .job_name = kept_cell(r, JS_COLUMN_JOB),
        .labels = {kept_cell(r, JS_COLUMN_OPERATION), kept_cell(r, JS_COLUMN_SEQUENCE)},
        .machine = kept_cell(r, JS_COLUMN_MACHINE),
        .line = (uint32_t)r->csv.line};
    if (!booking.job_name || !booking.labels[0] || !booking.labels[1] || !booking.machine ||
        !js_read_progress(r, &extra)) {
        return false;
    }
    js_status *status = &extra.progress.status;
    if (*status == JS_STATUS_CANCELLED) { /* the booking was taken back */
        return true;
    }
    /* Beside a quantity, "Completed" may speak of this booking alone. */
    if (*status == JS_STATUS_FINISHED && extra.progress.counted_by &&
        !js_is_flag_column(js_heading_of(&r->columns, JS_COLUMN_STATUS))) {
        *status = JS_NO_STATUS;
    }
    if (!js_has_column(&r->columns, JS_COLUMN_END) && js_has_column(&r->columns, JS_COLUMN_START)) {
        booking.is_report = true;
    } else if (!js_has_column(&r->columns, JS_COLUMN_START) && extra.end.text) {
        booking.is_report = true;
        if (*status == JS_STATUS_RUNNING) {
            extra.start = extra.end;
            extra.end = (js_fact){0};
        }
    }
    if (!JS_RESERVE(rows->bookings, rows->booking_capacity, rows->booking_count + 1)) {
        return js_out_of_memory(r->error);
    }
    bool ok = js_rows_add_extra(rows, &holder, extra, r->error);
    booking.extra = holder.extra;
    rows->bookings[rows->booking_count] = booking;
    rows->booking_count += ok;
    return ok;
}

bool js_read_bookings(js_records *r) {
    js_instance_rows *rows = r->rows;
    const js_columns *columns = &r->columns;
    bool ok = js_columns_check(columns, JS_COLUMN_JOB, r->csv.path, rows->findings, r->error) &&
              check_columns(r) && js_settle_unit(r);
    js_columns_describe(columns, r->csv.path, rows->timeline.unit, rows->findings);
    js_text_add(&rows->findings->layout, ", with bookings");
    rows->bookings_only_end = true;
    for (js_column column = JS_COLUMN_STATUS; column <= JS_COLUMN_PERCENT_DONE; column++) {
        rows->bookings_only_end &=
            column == JS_COLUMN_SCRAPPED || !js_has_column(columns, column) ||
            (column == JS_COLUMN_STATUS && js_heading_of(columns, column)->cells.statuses == 0 &&
             !js_is_flag_column(js_heading_of(columns, column)));
    }
    for (ok = ok && js_records_next(r); ok && r->csv.count > 0; ok = ok && js_records_next(r)) {
        ok = read_booking(r) || js_goes_on(r);
    }
    return ok;
}

static const char *without_zeros(const char *name) {
    return name + strspn(name, "0");
}

bool js_find_booked_jobs(js_instance_rows *rows, js_error *error) {
    if (rows->booking_count == 0) {
        return true;
    }
    const js_interner *names = &rows->job_names;
    js_name_index alike = {.likeness = js_read_options_likeness(rows->reading)};
    /* One export pads its numbers with zeros, and another does not. */
    for (size_t job = 0; job < names->count; job++) {
        js_name_index_add(&alike, without_zeros(js_interner_key(names, job)), job);
    }
    size_t kept = 0;
    js_booking stray = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < rows->booking_count; i++) {
        js_booking booking = rows->bookings[i];
        size_t job = js_interner_find(names, booking.job_name, strlen(booking.job_name));
        job = job == JS_NOT_FOUND && booking.job_name[0] != '\0'
                  ? js_name_index_find(&alike, without_zeros(booking.job_name))
                  : job;
        if (job == JS_NOT_FOUND) {
            stray = stray.job_name ? stray : booking;
            rows->extras[booking.extra - 1] = (js_row_extra){0};
            continue;
        }
        booking.job = (uint32_t)job;
        rows->bookings[kept++] = booking;
        ok = js_fact_or(rows, JS_COLUMN_FIRST_ROW, job, 0) == 0 ||
             JS_FAULT(rows, error,
                      "%s:%u: the order '%.64s' has several lines, so this booking could be for "
                      "any of them; give each line its own name in both tables",
                      rows->bookings_path, booking.line, booking.job_name);
    }
    if (ok && stray.job_name) {
        js_text *said = kept > 0 ? &rows->findings->notes : &rows->findings->warnings;
        js_text_printf(said, "%zu of %zu bookings name none of these jobs and are left out",
                       rows->booking_count - kept, rows->booking_count);
        js_list_name(said, 0, ", such as ", stray.job_name);
        js_text_printf(said, " in line %u\n", stray.line);
    }
    rows->booking_count = kept;
    return js_name_index_finish(&alike, error) && ok;
}
