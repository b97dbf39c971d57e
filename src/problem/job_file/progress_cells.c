/* The cells that say how far an operation has come. */
#include "base/memory.h"
#include "problem/job_file/progress_columns.h"
#include "problem/job_file/records.h"

#include <string.h>

bool js_read_status(js_records *r, js_column column, js_status *status) {
    const js_heading *heading = js_heading_of(&r->columns, column);
    const char *cell = js_cell_of(r, column);
    size_t known = r->status_texts.count;
    size_t number = 0;
    if (js_yes_or_no(cell) >= 0 &&
        (js_is_flag_column(heading) ||
         (heading->cells.numbers == 0 && !js_title_has_any(&heading->title, "status state ")))) {
        *status = js_yes_or_no(cell) ? JS_STATUS_FINISHED : JS_NO_STATUS;
        return true;
    }
    if (!JS_RESERVE(r->statuses, r->status_capacity, known + 1) ||
        !js_intern(&r->status_texts, cell, strlen(cell), &number)) {
        return js_out_of_memory(r->error);
    }
    r->statuses[number] = number == known ? js_status_of(cell) : r->statuses[number];
    *status = r->statuses[number] == JS_STATUS_UNKNOWN ? JS_NO_STATUS : r->statuses[number];
    if (r->statuses[number] != JS_STATUS_UNKNOWN) {
        return true;
    }
    js_flag_title title = js_title_in_flag(heading->text);
    if (column != JS_COLUMN_ORDER_STATUS && !js_has_column(&r->columns, JS_COLUMN_END) &&
        !js_has_column(&r->columns, JS_COLUMN_DONE) && !r->rows->bookings_path) {
        return JS_FAIL_IN_ROW(r,
                              "the status '%.64s' in '%.64s' is none of open, on hold, running, "
                              "finished and cancelled. Leave the column unread with --columns "
                              "status=, and leave out finished work with --where '%s!=VALUE'",
                              cell, heading->text, title.text);
    }
    js_text *warnings = &r->rows->findings->warnings;
    if (number == known && !r->has_warned_of_status) {
        r->has_warned_of_status = true;
        js_list_name(warnings, 0, "the status ", cell);
        js_text_printf(
            warnings,
            " in line %zu of %s is not known, so it finishes nothing; --where '%s!=VALUE' "
            "leaves rows out\n",
            r->csv.line, r->csv.path, title.text);
    }
    return true;
}

/* Without a percent sign, numbers that hardly pass 1 are shares, as a spreadsheet stores them. */
bool js_read_share(js_records *r, js_column column, double *share) {
    char *cell = js_csv_field(&r->csv, r->columns.positions[column]);
    size_t length = strcspn(cell, "%");
    double most = column == JS_COLUMN_PERCENT_DONE ? 1.25 : 2;
    bool is_percent = cell[length] == '%' || js_heading_of(&r->columns, column)->cells.most > most;
    while (cell[length] == '%' || (length > 0 && cell[length - 1] == ' ')) {
        length -= cell[length] != '%';
        cell[length] = '\0';
    }
    if (!js_read_number(r, column, share)) {
        return false;
    }
    *share /= is_percent ? 100 : 1;
    return is_percent || *share <= most ||
           JS_FAIL_IN_ROW(r, "%s is %.64s, but the rows above have shares; write it with %%",
                          js_column_name(column), cell);
}

static bool read_amount(js_records *r, js_progress *progress) {
    static const js_column columns[] = {JS_COLUMN_LEFT, JS_COLUMN_DONE, JS_COLUMN_PERCENT_DONE};
    for (size_t i = 0; !progress->counted_by && i < JS_COUNT(columns); i++) {
        progress->counted_by = js_is_given_in(r, columns[i]) ? columns[i] : 0;
    }
    js_column column = progress->counted_by;
    if (column != JS_COLUMN_PERCENT_DONE) {
        return !column || js_read_number(r, column, &progress->amount) ||
               js_offer_other_column(r, column);
    }
    if (!js_read_share(r, column, &progress->amount)) {
        return js_offer_other_column(r, column);
    }
    progress->amount = r->shares_are_left ? 1 - progress->amount : progress->amount;
    return true;
}

/* A quantity of 0 stands for the job's, so an open one of 0 is kept as what is left. */
static bool read_quantity(js_records *r, js_row_extra *extra) {
    js_progress *progress = &extra->progress;
    bool is_open = r->rows->quantity_is_open && js_has_column(&r->columns, JS_COLUMN_DONE);
    if (progress->counted_by == JS_COLUMN_LEFT && js_is_given_in(r, JS_COLUMN_DONE) &&
        !js_has_column(&r->columns, JS_COLUMN_QUANTITY) && !r->rows->has_times_per_piece) {
        bool ok = js_read_number(r, JS_COLUMN_DONE, &extra->constraints.quantity);
        extra->constraints.quantity = fmax(extra->constraints.quantity + progress->amount, 0);
        return ok;
    }
    if (!(progress->counted_by || is_open) || !js_is_given_in(r, JS_COLUMN_QUANTITY)) {
        return true;
    }
    if (!js_read_number(r, JS_COLUMN_QUANTITY, &extra->constraints.quantity)) {
        return false;
    }
    progress->counted_by = progress->counted_by ? progress->counted_by : JS_COLUMN_DONE;
    if (is_open && extra->constraints.quantity == 0) {
        progress->counted_by = JS_COLUMN_LEFT;
        progress->amount = 0;
    }
    return true;
}

bool js_begin_progress(js_records *r) {
    js_instance_rows *rows = r->rows;
    const js_columns *columns = &r->columns;
    r->shares_are_left = js_has_column(columns, JS_COLUMN_PERCENT_DONE) &&
                         js_says_left(&js_heading_of(columns, JS_COLUMN_PERCENT_DONE)->title);
    rows->quantity_is_open |= js_has_column(columns, JS_COLUMN_QUANTITY) &&
                              js_says_left(&js_heading_of(columns, JS_COLUMN_QUANTITY)->title);
    for (js_column column = JS_COLUMN_REMAINING; column <= JS_COLUMN_PERCENT_DONE; column++) {
        if (js_has_column(columns, column) && !js_is_chosen(columns, column)) {
            const char **title = &rows->unconfirmed[column - JS_COLUMN_REMAINING];
            *title = js_pool_string(
                &rows->pool, js_title_in_flag(js_heading_of(columns, column)->text).text, r->error);
            if (!*title) {
                return false;
            }
        }
    }
    return true;
}

bool js_read_progress(js_records *r, js_row_extra *extra) {
    js_progress *progress = &extra->progress;
    js_measure measure;
    progress->has_time_left = js_is_given_in(r, JS_COLUMN_REMAINING);
    return (!js_is_given_in(r, JS_COLUMN_START) ||
            js_read_fact(r, JS_COLUMN_START, &extra->start)) &&
           (!js_is_given_in(r, JS_COLUMN_END) || js_read_fact(r, JS_COLUMN_END, &extra->end)) &&
           (!js_is_given_in(r, JS_COLUMN_STATUS) ||
            js_read_status(r, JS_COLUMN_STATUS, &progress->status)) &&
           (!progress->has_time_left ||
            (js_read_measure(r, JS_COLUMN_REMAINING, &measure) &&
             js_read_duration(r, JS_COLUMN_REMAINING, js_cell_of(r, JS_COLUMN_REMAINING),
                              (js_measure){measure.unit, .clock = measure.clock},
                              &progress->time_left)) ||
            js_offer_other_column(r, JS_COLUMN_REMAINING)) &&
           read_amount(r, progress) &&
           (!js_is_given_in(r, JS_COLUMN_SCRAPPED) ||
            js_read_number(r, JS_COLUMN_SCRAPPED, &progress->scrapped) ||
            js_offer_other_column(r, JS_COLUMN_SCRAPPED)) &&
           read_quantity(r, extra);
}
