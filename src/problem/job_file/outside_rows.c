#include "problem/job_file/outside_rows.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/job_file/duration.h"

#include <string.h>

#define OUTSIDE_WORDS                                                                              \
    "outside external ext subcontract subcontracted subcontracting subcontractor subcon "          \
    "outsourced outsourcing outsource supplier vendor osp extern fremd fremdbearbeitung "          \
    "fremdfertigung "

static bool is_lead_title(const js_title *title) {
    bool is_time = title->measure.timed || js_title_has_any(title, "time times duration days ");
    return title->measure.pieces == 0 &&
           !js_title_has_any(title, "actual offset cumulative cum total order customer max ") &&
           (js_title_has_any(title, "leadtime lt turnaround lieferzeit planlieferzeit "
                                    "durchlaufzeit ") ||
            (is_time && js_title_has_any(title, "lead delivery " OUTSIDE_WORDS)));
}

static bool is_zero_or_empty(const char *cell) {
    return js_means_nothing(cell) || (strchr(cell, '0') && !strpbrk(cell, "123456789"));
}

static bool has_machine_time(const js_records *r) {
    return !is_zero_or_empty(js_cell_of(r, JS_COLUMN_TIME)) ||
           !is_zero_or_empty(js_cell_of(r, JS_COLUMN_PIECE_TIME)) ||
           !is_zero_or_empty(js_cell_of(r, JS_COLUMN_SETUP));
}

static bool names_no_machine(const char *cell) {
    if (js_means_nothing(cell)) {
        return true;
    }
    js_title words = js_title_of(cell, strlen(cell));
    return js_title_has_any(&words, OUTSIDE_WORDS) || strstr(words.joined, "subcontract");
}

/* Any other name is a supplier's. */
static bool is_machine(const js_records *r, const char *name) {
    const js_shop_outline *shop = r->rows->outline;
    return (js_interner_find(&r->timed_machines, name, strlen(name)) != JS_NOT_FOUND ||
            js_interner_find(&shop->machines, name, strlen(name)) != JS_NOT_FOUND ||
            js_shop_has_group(shop, name)) &&
           !names_no_machine(name);
}

/* What a column that may have lead times holds in the whole table. */
typedef struct {
    js_interner jobs;
    js_interner leads; /* each with its job's number */
    js_interner doers; /* the machines' cells in rows with a lead time and no other */
    js_text key;
    size_t job;
    size_t rows;
    size_t other_rows; /* with a lead time, but surely no outside steps */
    size_t other_line;
} survey;

static bool survey_record(survey *s, js_records *r, size_t position) {
    const char *job = js_cell_of(r, r->key);
    const char *machine = js_cell_of(r, JS_COLUMN_MACHINE);
    const char *lead = js_csv_field(&r->csv, position);
    bool has_time = has_machine_time(r);
    bool has_lead = strpbrk(lead, "123456789") != NULL;
    size_t jobs = s->jobs.count;
    size_t number = 0;
    if (job[0] != '\0' && !js_intern(&s->jobs, job, strlen(job), &s->job)) {
        return false;
    }
    /* An order's own row, or its total. */
    bool is_no_step = machine[0] == '\0' && js_cell_of(r, JS_COLUMN_OPERATION)[0] == '\0' &&
                      js_cell_of(r, JS_COLUMN_SEQUENCE)[0] == '\0' &&
                      (s->jobs.count > jobs || js_has_column(&r->columns, JS_COLUMN_OPERATION) ||
                       js_has_column(&r->columns, JS_COLUMN_SEQUENCE));
    if (is_no_step || strcmp(lead, r->columns.header.headings[position].text) == 0) {
        return true;
    }
    s->rows++;
    if (has_lead && has_time && s->other_rows++ == 0) {
        s->other_line = r->csv.line;
    }
    s->key.length = 0;
    js_text_add_bytes(&s->key, (const char *)&s->job, sizeof s->job);
    js_text_add(&s->key, lead);
    return !s->key.failed && js_intern(&s->leads, s->key.data, s->key.length, &number) &&
           (!(has_time || has_lead) || js_intern(has_time ? &r->timed_machines : &s->doers, machine,
                                                 strlen(machine), &number));
}

/* Works on a copy, since reading changes the text. The real reading will meet the same faults. */
static bool survey_column(survey *s, js_records *r, size_t position) {
    js_csv_reader real = r->csv;
    char *copy = strdup(real.cursor);
    js_error ignored;
    bool ok = copy != NULL;
    r->csv = (js_csv_reader){real.path, copy, real.next_line, real.delimiter, .line = 0};
    while (ok && js_csv_next(&r->csv, &ignored) && r->csv.count > 0) {
        ok = survey_record(s, r, position);
    }
    js_csv_reader_destroy(&r->csv);
    free(copy);
    r->csv = real;
    return ok || js_out_of_memory(r->error);
}

static void warn_of_other_rows(const js_records *r, const survey *s, const char *title) {
    js_text *warnings = &r->rows->findings->warnings;
    js_list_name(warnings, 0, "the column ", title);
    js_text_printf(warnings,
                   " is not read in %zu rows that have a machine's time too, as in line %zu. If it "
                   "is a wait after those operations, add",
                   s->other_rows, s->other_line);
    js_list_name(warnings, 0, " --columns ", js_path_format("wait_after=%s", title).text);
    js_text_add(warnings, ", or outside_after=TITLE if it counts towards lateness at a route's end "
                          "too. lead_time=TITLE ends this warning\n");
}

static bool try_column(js_records *r, size_t position) {
    js_columns *columns = &r->columns;
    const js_heading *heading = &columns->header.headings[position];
    bool is_free = columns->meanings[position] == JS_COLUMN_COUNT;
    survey s = {0};
    bool ok = survey_column(&s, r, position);
    bool is_the_orders = s.other_rows > 0 && s.leads.count <= s.jobs.count &&
                         s.rows > s.jobs.count && !js_title_has_any(&heading->title, OUTSIDE_WORDS);
    bool has_steps = false;
    for (size_t i = 0; !is_the_orders && i < s.doers.count; i++) {
        has_steps |= !is_machine(r, js_interner_key(&s.doers, i));
    }
    if (is_free && s.other_rows > 0 && !is_the_orders) {
        warn_of_other_rows(r, &s, heading->text);
    }
    if (ok && has_steps && heading->chosen != JS_COLUMN_LEAD_TIME) {
        ok = !js_has_column(columns, JS_COLUMN_LEAD_TIME) ||
             JS_FAIL_IN_ROW(r,
                            "both '%.64s' and '%.64s' could be the lead time of outside steps; "
                            "choose with --columns lead_time=TITLE",
                            js_heading_of(columns, JS_COLUMN_LEAD_TIME)->text, heading->text);
        columns->positions[JS_COLUMN_LEAD_TIME] = position;
        columns->meanings[position] = is_free ? JS_COLUMN_LEAD_TIME : columns->meanings[position];
    }
    js_interner_destroy(&s.jobs);
    js_interner_destroy(&s.leads);
    js_interner_destroy(&s.doers);
    js_text_destroy(&s.key);
    return ok;
}

/* Plants count lead times in days, whatever the unit of their machines' times. */
static void settle_lead_unit(js_records *r) {
    js_columns *columns = &r->columns;
    size_t next = columns->positions[JS_COLUMN_LEAD_TIME] + 1;
    js_heading *heading = js_heading_of(columns, JS_COLUMN_LEAD_TIME);
    js_measure *measure = &heading->title.measure;
    if (next < columns->header.width && columns->meanings[next] == JS_COLUMN_COUNT &&
        heading[1].cells.units > 0 && heading[1].cells.units == heading[1].cells.filled) {
        columns->companions[JS_COLUMN_LEAD_TIME] = next;
        columns->meanings[next] = JS_COLUMN_UNIT;
    }
    if (measure->timed || columns->companions[JS_COLUMN_LEAD_TIME] != JS_NO_POSITION ||
        r->rows->timeline.unit == 0 || heading->cells.filled > heading->cells.numbers) {
        return;
    }
    js_measure main = js_heading_of(columns, JS_COLUMN_TIME)->title.measure;
    bool is_own_name = strcmp(heading->text, js_column_name(JS_COLUMN_LEAD_TIME)) == 0;
    measure->unit = is_own_name ? main.unit : JS_DAY;
    if (!is_own_name || main.unit > 0) {
        js_text *warnings = &r->rows->findings->warnings;
        js_list_name(warnings, 0, "the column ", heading->text);
        js_text_printf(warnings, " names no unit, and is read as %s; to name one, add",
                       is_own_name ? js_time_unit_name(main.unit) : "calendar days");
        js_list_name(warnings, 0, " --columns ",
                     js_path_format("lead_time=%s (working days)", heading->text).text);
        js_text_add(warnings, " or the like\n");
    }
}

/* A column that is read as this in the rows with a machine may serve the outside steps too. */
static bool is_delay(js_column column) {
    return column == JS_COLUMN_WAIT || column == JS_COLUMN_OUTSIDE_AFTER;
}

static bool is_read_as_delay(const js_columns *columns, js_column column) {
    return is_delay(columns->meanings[columns->positions[column]]);
}

bool js_find_lead_times(js_records *r) {
    const js_columns *columns = &r->columns;
    if (columns->layout != JS_OPERATIONS) {
        js_drop_column(&r->columns, JS_COLUMN_LEAD_TIME);
        return true;
    }
    bool is_settled =
        js_has_column(columns, JS_COLUMN_LEAD_TIME) ||
        js_has_choice(r->rows->reading->values[JS_READ_COLUMNS], JS_COLUMN_LEAD_TIME, "");
    for (size_t i = 0; i < columns->header.width; i++) {
        js_column meaning = columns->meanings[i];
        const js_heading *heading = &columns->header.headings[i];
        bool may_be = !is_settled && (meaning == JS_COLUMN_COUNT || is_delay(heading->chosen)) &&
                      heading->cells.dates + heading->cells.clocks == 0 &&
                      is_lead_title(&heading->title);
        if ((may_be || meaning == JS_COLUMN_LEAD_TIME) && !try_column(r, i)) {
            return false;
        }
    }
    if (js_has_column(columns, JS_COLUMN_LEAD_TIME) &&
        !is_read_as_delay(columns, JS_COLUMN_LEAD_TIME)) {
        settle_lead_unit(r);
    }
    return true;
}

/* The column with the record's lead time, or JS_COLUMN_COUNT if it is no outside step. */
static js_column lead_column(const js_records *r) {
    const char *machine = js_cell_of(r, JS_COLUMN_MACHINE);
    if (js_has_column(&r->columns, JS_COLUMN_LEAD_TIME) && !has_machine_time(r) &&
        !is_zero_or_empty(js_cell_of(r, JS_COLUMN_LEAD_TIME)) && !is_machine(r, machine)) {
        return JS_COLUMN_LEAD_TIME;
    }
    return js_is_in_working_days(r, JS_COLUMN_TIME) &&
                   !is_zero_or_empty(js_cell_of(r, JS_COLUMN_TIME)) && names_no_machine(machine)
               ? JS_COLUMN_TIME
               : JS_COLUMN_COUNT;
}

bool js_is_outside_record(const js_records *r) {
    return r->columns.layout == JS_OPERATIONS && lead_column(r) != JS_COLUMN_COUNT;
}

bool js_add_outside_row(js_records *r, js_candidate_row row, js_row_extra extra) {
    js_column column = lead_column(r);
    js_operation_constraints given = extra.constraints;
    js_delay lead = {0};
    if (!is_read_as_delay(&r->columns, column) &&
        !js_read_delay(r, column, &lead.time, &lead.days) && !js_goes_on(r)) {
        return false;
    }
    lead = js_delay_sum(js_delay_sum(lead, js_wait_of(&given)),
                        js_delay_sum(given.outside_before, given.outside_after));
    extra.constraints = (js_operation_constraints){.outside_after = lead};
    extra.needs[0] = extra.needs[1] = row.family = 0;
    extra.is_outside = true;
    row.detail = js_no_attributes().detail;
    return js_rows_add_extra(r->rows, &row, extra, r->error) &&
           js_rows_add(r->rows, row, JS_OUTSIDE_MACHINE, r->error);
}
