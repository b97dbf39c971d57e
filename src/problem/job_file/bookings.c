#include "problem/job_file/bookings.h"

#include "base/memory.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/matcher.h"
#include "problem/job_file/no_date.h"
#include "problem/job_file/progress_columns.h"

#include <string.h>

#define DOWN_WORDS "breakdown downtime down failure malfunction störung "
#define REVERSED_WORDS                                                                             \
    "reversed cancelled canceled deleted void voided storniert stornierte storno "

/* A status such as "Posted" is the booking's own. */
static bool says_how_far(const js_columns *c) {
    const js_heading *status =
        js_has_column(c, JS_COLUMN_STATUS) ? js_heading_of(c, JS_COLUMN_STATUS) : NULL;
    return js_has_column(c, JS_COLUMN_DONE) || js_has_column(c, JS_COLUMN_LEFT) ||
           js_has_column(c, JS_COLUMN_PERCENT_DONE) || js_has_column(c, JS_COLUMN_REMAINING) ||
           (status && (status->cells.statuses > 0 || !strstr(status->title.whole, "stat")));
}

/* A column that is not read, but may count the pieces; or NULL. */
static const js_heading *unread_pieces(const js_columns *c) {
    for (size_t i = 0; i < c->header.width; i++) {
        const js_heading *heading = &c->header.headings[i];
        js_column column = js_progress_title_of(heading, true).column;
        if (c->meanings[i] == JS_COLUMN_COUNT && heading->cells.numbers > heading->cells.zeros &&
            (column == JS_COLUMN_DONE ||
             (column == JS_COLUMN_COUNT && js_title_has_any(&heading->title, JS_PIECE_WORDS))) &&
            !js_title_has_any(&heading->title, "order ordered lot planned required job wo ")) {
            return heading;
        }
    }
    return NULL;
}

/* The date of a booking is not the end of its operation, unless its title says so. */
static bool has_ends(const js_columns *c) {
    return js_has_column(c, JS_COLUMN_END) &&
           (js_has_column(c, JS_COLUMN_START) || js_is_chosen(c, JS_COLUMN_END) ||
            js_title_has_any(&js_heading_of(c, JS_COLUMN_END)->title,
                             "finished finish completed completion actual act "));
}

static bool check_columns(const js_records *r) {
    const js_columns *c = &r->columns;
    const char *lack = NULL;
    const js_heading *pieces = says_how_far(c) ? NULL : unread_pieces(c);
    if (pieces) {
        js_flag_title own = js_title_in_flag(pieces->text);
        return JS_FAIL_INPUT(r->error,
                             "%s:%zu: '%.64s' may say how far the work is. If it is the pieces "
                             "that were made, add --columns 'quantity_done=%s', and if not, "
                             "--columns 'unread=%s'",
                             r->csv.path, c->header.line, pieces->text, own.text, own.text);
    }
    if (!says_how_far(c) && !has_ends(c)) {
        lack = "a 'finished_at', a 'quantity_done' or a 'status'";
    } else if (!js_has_column(c, JS_COLUMN_OPERATION) && !js_has_column(c, JS_COLUMN_SEQUENCE) &&
               !js_has_column(c, JS_COLUMN_MACHINE)) {
        lack = "an 'operation' or a 'machine'";
    }
    return !lack || JS_FAIL_INPUT(r->error,
                                  "%s:%zu: bookings need %s; --columns NAME=TITLE says which it is",
                                  r->csv.path, c->header.line, lack);
}

/* Hours beside a lone end may be one shift's, with more to come. */
static void warn_of_hours(const js_columns *c, js_text *warnings) {
    for (size_t i = 0; i < c->header.width; i++) {
        const js_heading *heading = &c->header.headings[i];
        if (c->meanings[i] == JS_COLUMN_COUNT && heading->cells.dates == 0 &&
            heading->cells.filled > 0 &&
            (heading->title.measure.timed || js_match_title(&heading->title, JS_COLUMN_TIME))) {
            js_list_name(warnings, 0, "each booking finishes its operation, whatever ",
                         heading->text);
            js_text_printf(warnings,
                           " says; give the bookings a quantity or a status. --columns "
                           "'unread=%s' ends this warning\n",
                           js_title_in_flag(heading->text).text);
            return;
        }
    }
}

/* What other columns say about a booking: by a mark under such a title, or by such a word. */
enum { IS_REVERSED = 1, IS_REVERSAL = 2, IS_SETUP = 4, IS_DOWN = 8, NAMES_KINDS = 16 };

static unsigned marks_in(const js_title *title) {
    bool is_setup = js_title_has_any(title, "setup changeover rüsten rüstzeit ") ||
                    strcmp(title->joined, "setup") == 0;
    bool is_down = js_title_has_any(title, DOWN_WORDS) &&
                   js_title_has_only(title, DOWN_WORDS "machine time unplanned ");
    return (js_title_has_any(title, REVERSED_WORDS) ? IS_REVERSED : 0U) |
           (js_title_has_any(title, "reversal ") ? IS_REVERSAL : 0U) | (is_down ? IS_DOWN : 0U) |
           (is_setup && !js_title_has_any(title, "run production and ") ? IS_SETUP : 0U);
}

static unsigned marks_under(const js_columns *c, size_t position) {
    const js_heading *heading = &c->header.headings[position];
    const js_title *title = &heading->title;
    js_column meaning = c->meanings[position];
    if (meaning == JS_COLUMN_STATUS ||
        (meaning == JS_COLUMN_COUNT && js_holds_words(heading) &&
         js_title_has_any(title, "type kind category activity action event transaction status art "
                                 "satzart buchungsart "))) {
        return NAMES_KINDS;
    }
    unsigned marks = meaning == JS_COLUMN_COUNT ? marks_in(title) & ~(unsigned)IS_DOWN : 0;
    bool is_of_setup = strcmp(title->whole, "setup") == 0 || strcmp(title->whole, "issetup") == 0;
    return is_of_setup && js_is_flag_column(heading) ? marks : marks & ~(unsigned)IS_SETUP;
}

static unsigned marks_of(const js_records *r, const unsigned *under) {
    unsigned marks = 0;
    for (size_t i = 0; i < r->csv.count; i++) {
        const char *cell = r->csv.fields[i];
        if (under[i] == NAMES_KINDS) {
            js_title words = js_title_of(cell, strlen(cell));
            bool is_code = strcmp(cell, "S") == 0 &&
                           strcmp(r->columns.header.headings[i].title.joined, "labortype") == 0;
            marks |= is_code ? IS_SETUP : marks_in(&words);
        } else if (under[i] && js_yes_or_no(cell) != 0 && !js_means_nothing(cell) &&
                   cell[strspn(cell, "0")] != '\0' && !js_is_no_date(cell, true, false)) {
            marks |= under[i];
        }
    }
    return marks;
}

static const char *kept_cell(js_records *r, js_column column) {
    const char *cell = js_cell_of(r, column);
    return cell[0] == '\0' ? "" : js_pool_string(&r->rows->pool, cell, r->error);
}

static bool read_booking(js_records *r, unsigned marks) {
    js_instance_rows *rows = r->rows;
    js_row_extra extra = {0};
    js_candidate_row holder = {0};
    js_booking booking = {
        .job_name = kept_cell(r, JS_COLUMN_JOB),
        .labels = {kept_cell(r, JS_COLUMN_OPERATION), kept_cell(r, JS_COLUMN_SEQUENCE)},
        .machine = kept_cell(r, JS_COLUMN_MACHINE),
        .line = (uint32_t)r->csv.line,
        .kind = marks & IS_SETUP ? JS_BOOKED_SETUP : JS_BOOKED_RUN};
    booking.kind = marks & IS_DOWN ? JS_BOOKED_DOWN : booking.kind;
    if (!booking.job_name || !booking.labels[0] || !booking.labels[1] || !booking.machine ||
        !js_read_progress(r, &extra)) {
        return false;
    }
    js_status *status = &extra.progress.status;
    if (marks & IS_REVERSAL) {
        extra.progress.amount = -fabs(extra.progress.amount);
    }
    *status = marks & (IS_REVERSED | IS_REVERSAL) ? JS_STATUS_CANCELLED : *status;
    /* Beside a quantity, "Completed" may speak of this booking alone. */
    if (*status == JS_STATUS_FINISHED && extra.progress.counted_by &&
        !js_is_flag_column(js_heading_of(&r->columns, JS_COLUMN_STATUS))) {
        *status = JS_NO_STATUS;
    }
    if (!js_has_column(&r->columns, JS_COLUMN_END) && js_has_column(&r->columns, JS_COLUMN_START)) {
        booking.is_report = true;
        if (*status != JS_STATUS_RUNNING && (*status || extra.progress.amount != 0)) {
            extra.end = extra.start; /* it reports on work that is over */
        }
    } else if (!js_has_column(&r->columns, JS_COLUMN_START) && extra.end.text) {
        booking.is_report = true;
        if (*status == JS_STATUS_RUNNING) {
            extra.start = extra.end;
            extra.end = (js_fact){0};
        }
    }
    if (*status == JS_STATUS_CANCELLED) { /* then only its pieces matter */
        extra.start = extra.end = (js_fact){0};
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
              check_columns(r) && js_settle_unit(r) && js_begin_progress(r);
    js_columns_describe(columns, r->csv.path, rows->timeline.unit, rows->findings);
    js_text_add(&rows->findings->layout, ", with bookings");
    rows->shares_dates = columns->companions[JS_COLUMN_END] != JS_NO_POSITION &&
                         columns->companions[JS_COLUMN_END] == columns->companions[JS_COLUMN_START];
    rows->bookings_only_end = !says_how_far(columns);
    if (rows->bookings_only_end && !js_has_column(columns, JS_COLUMN_START)) {
        warn_of_hours(columns, &rows->findings->warnings);
    }
    rows->bookings_are_totals = js_has_column(columns, JS_COLUMN_DONE) &&
                                js_title_has_any(&js_heading_of(columns, JS_COLUMN_DONE)->title,
                                                 "total cum cumulative date far ");
    unsigned *under =
        ok ? js_pool_array(&rows->pool, columns->header.width, sizeof *under, r->error) : NULL;
    for (size_t i = 0; under && i < columns->header.width; i++) {
        under[i] = marks_under(columns, i);
    }
    for (ok = under && js_records_next(r); ok && r->csv.count > 0; ok = ok && js_records_next(r)) {
        ok = read_booking(r, marks_of(r, under)) || js_goes_on(r);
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
    size_t down_count = 0;
    for (size_t i = 0; i < rows->booking_count; i++) {
        down_count += rows->bookings[i].kind == JS_BOOKED_DOWN;
    }
    rows->down_times = js_pool_array(&rows->pool, down_count, sizeof *rows->down_times, error);
    bool ok = rows->down_times != NULL;
    for (size_t i = 0; ok && i < rows->booking_count; i++) {
        js_booking booking = rows->bookings[i];
        if (booking.kind == JS_BOOKED_DOWN && booking.job_name[0] == '\0' &&
            rows->reading->reads_bookings) {
            rows->down_times[rows->down_time_count++] = booking;
            continue;
        }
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
                       rows->booking_count - kept - rows->down_time_count, rows->booking_count);
        js_list_name(said, 0, ", such as ", stray.job_name);
        js_text_printf(said, " in line %u\n", stray.line);
    }
    rows->booking_count = kept;
    return js_name_index_finish(&alike, error) && ok;
}
