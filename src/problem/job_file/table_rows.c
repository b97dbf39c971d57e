#include "problem/job_file/table_rows.h"

#include "problem/job_file/matrices.h"
#include "problem/job_file/other_cells.h"
#include "problem/job_file/outside_rows.h"
#include "problem/job_file/table_reader.h"

#include <string.h>

bool js_has_times_per_piece(const js_columns *columns) {
    size_t units = columns->companions[JS_COLUMN_TIME];
    return js_has_column(columns, JS_COLUMN_PIECE_TIME) ||
           (js_has_column(columns, JS_COLUMN_TIME) &&
            (js_heading_of(columns, JS_COLUMN_TIME)->title.measure.pieces > 0 ||
             js_has_column(columns, JS_COLUMN_BASE_QUANTITY))) ||
           (units != JS_NO_POSITION && columns->header.headings[units].cells.units_per_piece > 0);
}

bool js_counts_pieces(const js_records *r) {
    return r->rows->bookings_path || js_has_column(&r->columns, JS_COLUMN_DONE) ||
           js_has_column(&r->columns, JS_COLUMN_LEFT) ||
           js_has_column(&r->columns, JS_COLUMN_ORDER_DONE);
}

bool js_begin_table(js_records *r) {
    js_instance_rows *rows = r->rows;
    bool ok = js_columns_check(&r->columns, r->key, r->csv.path, rows->findings, r->error) &&
              js_check_matrix(r) && js_settle_unit(r) && js_find_lead_times(r) &&
              (r->columns.layout == JS_ORDERS || js_choose_other_columns(r));
    if (!ok && r->seems_orders && r->error->kind == JS_ERROR_INPUT) {
        js_error_append(r->error,
                        ". If these are orders, name their routings with --routings FILE");
    }
    rows->shares_dates |= js_has_column(&r->columns, JS_COLUMN_DAY);
    ok = ok && js_choose_carried_columns(r);
    js_columns_describe(&r->columns, r->csv.path, rows->timeline.unit, rows->findings);
    for (js_column column = 0; ok && column < JS_COLUMN_JOB; column++) {
        ok = !js_has_column(&r->columns, column) ||
             js_rows_allow_facts(rows, column, r->csv.path, r->error);
    }
    return ok;
}

static bool intern_step(js_table_reader *t, const char *label, const char *sequence) {
    size_t number = 0;
    t->key.length = 0;
    js_text_add_bytes(&t->key, label, strlen(label) + 1);
    js_text_add(&t->key, sequence);
    if (t->key.failed || !js_intern(&t->rows->steps, t->key.data, t->key.length, &number)) {
        return js_out_of_memory(t->r->error);
    }
    t->step = (uint32_t)number;
    return true;
}

/* A row with neither job nor step is another candidate of the operation above it. */
static bool read_step(js_table_reader *t) {
    js_records *r = t->r;
    const char *label = js_cell_of(r, JS_COLUMN_OPERATION);
    const char *sequence = js_cell_of(r, JS_COLUMN_SEQUENCE);
    if (t->rows->is_event_log) {
        const char *activity = js_cell_of(r, JS_COLUMN_ACTIVITY);
        return intern_step(t, label[0] ? label : sequence, activity);
    }
    if (js_has_step_column(r) && !js_names_step(r)) {
        return (t->is_child && t->rows->count > 0 &&
                t->rows->rows[t->rows->count - 1].job == t->job) ||
               JS_FAIL_IN_ROW(r, "operation is empty");
    }
    return intern_step(t, label, sequence);
}

/* After a duration's fault is listed, the row stays, so that no gap is reported for it too. */
static bool read_optional(js_records *r, js_column column, double *value) {
    js_measure measure;
    if (!js_is_given_in(r, column)) {
        return true;
    }
    return js_column_content(column) == JS_HOLDS_NUMBERS
               ? js_read_number(r, column, value)
               : (js_read_measure(r, column, &measure) &&
                  js_read_duration(r, column, js_cell_of(r, column), measure, value)) ||
                     js_offer_other_column(r, column) || js_goes_on(r);
}

/* A log of transitions has a row for each start and one for each end. */
static bool read_event(js_table_reader *t, js_candidate_row row, js_row_extra extra) {
    js_records *r = t->r;
    js_column starts = JS_COLUMN_START;
    js_column ends = JS_COLUMN_END;
    if (js_has_column(&r->columns, JS_COLUMN_LIFECYCLE)) {
        const char *cell = js_cell_of(r, JS_COLUMN_LIFECYCLE);
        js_title kind = js_title_of(cell, strlen(cell));
        if (js_title_has_any(&kind, "start started begin resume resumed ")) {
            starts = JS_COLUMN_TIMESTAMP;
        } else if (js_title_has_any(&kind, "complete completed end ended finish finished stop "
                                           "stopped done suspend suspended pause paused ")) {
            ends = JS_COLUMN_TIMESTAMP;
        } else {
            return js_title_has_any(&kind, "schedule scheduled assign assigned reassign ") ||
                   JS_FAIL_IN_ROW(r, "lifecycle is '%.64s', but must be start or complete", cell);
        }
    }
    bool has_no_start = js_has_column(&r->columns, starts) && js_cell_of(r, starts)[0] != '\0' &&
                        !js_cell_has_value(r, starts) &&
                        !js_has_column(&r->columns, JS_COLUMN_TIME);
    if ((js_has_column(&r->columns, starts) && !has_no_start &&
         !js_read_fact(r, starts, &extra.start)) ||
        ((js_is_given_in(r, ends) || ends == JS_COLUMN_TIMESTAMP) &&
         !js_read_fact(r, ends, &extra.end))) {
        return false;
    }
    if (js_has_column(&r->columns, JS_COLUMN_TIME)) {
        return js_read_time(t, row, extra);
    }
    row.time = NAN;
    return js_rows_add_extra(t->rows, &row, extra, r->error) &&
           js_rows_add(t->rows, row, js_cell_of(r, JS_COLUMN_MACHINE), r->error);
}

/* In an outline, a job's own row stands above those of its operations. */
static bool heads_its_job(const js_records *r) {
    bool empty = js_cell_of(r, r->key)[0] != '\0';
    for (size_t i = 0; empty && i < r->csv.count; i++) {
        js_column column = r->columns.meanings[i];
        empty =
            column <= JS_COLUMN_JOB || column >= JS_COLUMN_STATUS || r->csv.fields[i][0] == '\0';
    }
    return empty;
}

static bool read_name(js_records *r, js_column column, uint32_t *number) {
    js_fact fact = {0};
    bool ok = !js_is_given_in(r, column) || js_read_fact(r, column, &fact);
    *number = (uint32_t)fact.value;
    return ok;
}

JS_HOT bool read_numbers(js_records *r, js_attribute_owner owner, js_attributes *own) {
    JS_EACH_ATTRIBUTE_UNROLLED(a) {
        js_column column = js_column_of_attribute(JS_ATTRIBUTE_INDEX(a));
        double *days = js_days_of(own, JS_ATTRIBUTE_INDEX(a));
        if (js_is_number_of(a, owner) && a->kind != JS_MOMENT && column != JS_COLUMN_QUANTITY &&
            !(days ? !js_is_given_in(r, column) ||
                         js_read_delay(r, column, &JS_VALUE(own, a), days) ||
                         js_offer_other_column(r, column) || js_goes_on(r)
                   : read_optional(r, column, &JS_VALUE(own, a)))) {
            return false;
        }
    }
    return true;
}

static bool read_moment(js_records *r, js_column column, js_fact *fact) {
    if (!js_is_given_in(r, column) || js_read_fact(r, column, fact)) {
        return true;
    }
    *fact = (js_fact){0};
    return js_offer_other_column(r, column) || js_goes_on(r);
}

static bool read_moments(js_records *r, js_row_extra *extra) {
    return read_moment(r, JS_COLUMN_AVAILABLE, &extra->available) &&
           read_moment(r, JS_COLUMN_PINNED, &extra->pinned) &&
           (!extra->pinned.text || r->columns.layout != JS_FLOW_LINE ||
            JS_FAIL_IN_ROW(r, "pinned_at is one operation's start, but this row is a whole job; "
                              "give each operation a row of its own"));
}

static bool read_attributes(js_records *r, js_candidate_row *row, js_row_extra *extra) {
    js_attributes own = js_no_attributes();
    bool ok = read_name(r, JS_COLUMN_FAMILY, &row->family) &&
              read_name(r, JS_COLUMN_NEEDS, &extra->needs[0]) &&
              read_name(r, JS_COLUMN_SETUP_NEEDS, &extra->needs[1]) &&
              read_numbers(r, JS_OF_OPERATION, &own) &&
              (!js_is_given_in(r, JS_COLUMN_TRANSFER) ||
               read_optional(r, JS_COLUMN_QUANTITY, &own.constraints.quantity)) &&
              read_numbers(r, JS_OF_CANDIDATE, &own) && read_moments(r, extra);
    row->detail = own.detail;
    extra->constraints = own.constraints;
    return ok && (!r->columns.has_now || r->rows->is_event_log || js_read_progress(r, extra));
}

static bool read_operation(js_table_reader *t) {
    js_records *r = t->r;
    if (!read_step(t)) {
        return false;
    }
    js_candidate_row row = {.job = t->job, .step = t->step, .line = (uint32_t)r->csv.line};
    js_row_extra extra = {.due = t->due};
    if (!read_attributes(r, &row, &extra) || !js_keep_other_cells(r, &row.other_cells)) {
        return false;
    }
    if (!js_has_column(&r->columns, JS_COLUMN_MACHINE)) {
        return js_read_machine_columns(t, row, extra);
    }
    if (js_is_outside_record(r)) {
        return js_add_outside_row(r, row, extra);
    }
    if (js_cell_of(r, JS_COLUMN_MACHINE)[0] == '\0') {
        return JS_FAIL_IN_ROW(r, "machine is empty%s",
                              t->rows->is_event_log ? "" : ". " JS_OUTSIDE_HINT);
    }
    return t->rows->is_event_log ? read_event(t, row, extra) : js_read_time(t, row, extra);
}

static bool read_record(js_table_reader *t) {
    js_records *r = t->r;
    t->records++;
    t->due.text = NULL;
    bool is_order = r->columns.layout == JS_ORDERS || heads_its_job(r);
    if (js_carry_record(r) && js_read_job(t) &&
        (t->is_stray || (js_read_job_facts(r, t->job, is_order ? NULL : &t->due) &&
                         (is_order ? js_note_first_row(r, t->job) : read_operation(t))))) {
        return true;
    }
    t->rows->allows_gaps = true; /* a row is lost, and its fault says so already */
    return js_goes_on(r);
}

static bool finish(const js_table_reader *t) {
    js_records *r = t->r;
    if (t->records == 0) {
        return JS_FAIL_INPUT(r->error, "%s:%zu: there are no jobs below the header", r->csv.path,
                             r->columns.header.line);
    }
    if (!js_check_child_rows(t) || !js_check_lists_are_choices(t)) {
        return false;
    }
    if (t->zero_actual_times > 0 && !r->columns.has_now) {
        js_text_printf(&t->rows->findings->notes,
                       "%zu rows have an actual time of 0; leave it empty where it is not known\n",
                       t->zero_actual_times);
    }
    return t->time_list_line == 0 || r->decimals.mark != ',' ||
           JS_FAULT(
               t->rows, r->error,
               "%s:%zu: the comma here could mark decimals, or part two machines' times; write "
               "decimals with '.', or such times as 5|7",
               r->csv.path, t->time_list_line);
}

bool js_read_table(js_records *r) {
    js_table_reader t = {.r = r, .rows = r->rows, .job = JS_NO_JOB};
    t.lists_routes = js_lists_routes(r);
    bool ok = js_records_next(r);
    while (ok && r->csv.count > 0) {
        ok = read_record(&t) && js_records_next(r);
    }
    js_text_destroy(&t.key);
    js_interner_destroy(&t.machine_parts);
    return ok && finish(&t);
}
