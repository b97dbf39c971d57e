#include "problem/job_file/table_rows.h"

#include "base/memory.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/machine_names.h"
#include "problem/job_file/matrices.h"
#include "problem/job_file/other_cells.h"
#include "problem/job_file/outside_rows.h"

#include <ctype.h>
#include <string.h>

#define NO_JOB UINT32_MAX

typedef struct {
    js_records *r;
    js_instance_rows *rows;
    uint32_t job; /* of the record before */
    uint32_t step;
    const char *product; /* that an unread column gave in its first row, or NULL */
    size_t child_rows;   /* that name no job, and are no further machine of a step */
    size_t first_child_line;
    size_t repeated_names; /* rows that name the job of the row above */
    bool is_child;
    bool lists_routes;
    size_t choice_lists; /* rows with a time for each of several machines */
    js_fact due;         /* of the present record, if its job has another */
    size_t zero_actual_times;
    size_t time_list_line; /* the first with a list of times that could be a decimal */
    size_t records;
    js_text key;
    js_interner machine_parts;
} reader;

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
    if (ok && js_is_chosen(&r->columns, JS_COLUMN_WEIGHT)) {
        const js_heading *weight = js_heading_of(&r->columns, JS_COLUMN_WEIGHT);
        if (weight->cells.numbers > 0 && js_title_has_any(&weight->title, "priority prio rank ") &&
            !js_title_has_any(&weight->title, "weight ")) {
            js_list_name(&rows->findings->warnings, 0, "a greater number in ", weight->text);
            js_text_add(&rows->findings->warnings,
                        " counts as more important. If 1 is the highest, write A, B and C\n");
        }
    }
    if (!ok && r->seems_orders && r->error->kind == JS_ERROR_INPUT) {
        js_error_append(r->error,
                        ". If these are orders, name their routings with --routings FILE");
    }
    rows->shares_dates |= js_has_column(&r->columns, JS_COLUMN_DAY);
    js_columns_describe(&r->columns, r->csv.path, rows->timeline.unit, rows->findings);
    for (js_column column = 0; ok && column < JS_COLUMN_JOB; column++) {
        ok = !js_has_column(&r->columns, column) ||
             js_rows_allow_facts(rows, column, r->csv.path, r->error);
    }
    return ok;
}

/* A quantity may shrink along the route, and a family may change. */
static bool must_agree(js_column column) {
    return column != JS_COLUMN_FAMILY && column != JS_COLUMN_QUANTITY &&
           column != JS_COLUMN_PRODUCT && column != JS_COLUMN_ORDER_DONE;
}

/* Any of a job's rows may give a fact, and the others leave it empty or agree. */
static bool read_fact(js_records *r, js_column column, uint32_t job, js_fact *own_due) {
    js_fact *known = &r->rows->facts[column][job];
    js_fact fact;
    /* An order's own row or table has the job's due date, and an operation's its own. */
    bool is_of_step = column == JS_COLUMN_DUE && known->text && own_due && !r->columns.is_plain;
    if (is_of_step && js_fact_of(r->rows, JS_COLUMN_FIRST_ROW, job)) {
        return true;
    }
    if (known->text && strcmp(known->text, js_cell_of(r, column)) == 0 &&
        r->columns.companions[column] == JS_NO_POSITION &&
        !(is_of_step && r->rows->has_operation_dues)) {
        return true;
    }
    if (!js_read_fact(r, column, &fact)) {
        return js_offer_other_column(r, column);
    }
    if (is_of_step && (r->rows->has_operation_dues || !js_facts_agree(known, &fact))) {
        r->rows->has_operation_dues = true;
        *own_due = fact;
        return true;
    }
    if (known->text && must_agree(column) && !js_facts_agree(known, &fact)) {
        (void)JS_FAIL_IN_ROW(r, "job '%.64s' has %s %.64s here, but %.64s in line %u",
                             js_interner_key(&r->rows->job_names, job), js_column_name(column),
                             fact.text, known->text, known->line);
        return js_offer_other_column(r, column);
    }
    *known = known->text ? *known : fact;
    return true;
}

bool js_note_first_row(js_records *r, uint32_t job) {
    bool ok = js_rows_allow_facts(r->rows, JS_COLUMN_FIRST_ROW, r->csv.path, r->error);
    if (ok) {
        r->rows->facts[JS_COLUMN_FIRST_ROW][job] =
            (js_fact){.text = "", .line = (uint32_t)r->csv.line};
    }
    return ok;
}

bool js_read_job_facts(js_records *r, uint32_t job, js_fact *own_due) {
    for (js_column column = 0; column < JS_COLUMN_JOB; column++) {
        if (js_is_given_in(r, column) && !read_fact(r, column, job, own_due) && !js_goes_on(r)) {
            return false;
        }
    }
    return true;
}

static bool has_steps(const js_records *r) {
    return js_has_column(&r->columns, JS_COLUMN_OPERATION) ||
           js_has_column(&r->columns, JS_COLUMN_SEQUENCE);
}

static bool has_step(const js_records *r) {
    return js_cell_of(r, JS_COLUMN_OPERATION)[0] != '\0' ||
           js_cell_of(r, JS_COLUMN_SEQUENCE)[0] != '\0';
}

/* Merged cells leave all that belongs to the job empty below its first row. */
static bool continues_job(const reader *t) {
    bool empty =
        t->job != NO_JOB && !t->r->follows_remark && js_cell_of(t->r, t->r->key)[0] == '\0';
    for (js_column column = 0; empty && column < JS_COLUMN_JOB; column++) {
        empty = !js_is_given_in(t->r, column) || column == JS_COLUMN_QUANTITY ||
                column == JS_COLUMN_ORDER_STATUS || column == JS_COLUMN_ORDER_DONE ||
                (column == JS_COLUMN_DUE &&
                 js_heading_of(&t->r->columns, column)->cells.filled ==
                     t->r->columns.header.sampled_rows &&
                 has_step(t->r));
    }
    return empty;
}

static const char *unread_product(const reader *t) {
    for (size_t i = 0; t->r->columns.layout != JS_ORDERS && i < t->rows->other_column_count; i++) {
        if (t->rows->other_columns[i].kind == JS_OTHER_PRODUCT) {
            return js_csv_field(&t->r->csv, t->rows->other_columns[i].position);
        }
    }
    return "";
}

static bool fail_without_job(const reader *t, size_t line, const char *why) {
    const js_records *r = t->r;
    return JS_FAIL_INPUT(r->error,
                         "%s:%zu: %s is empty, and %s. Fill it in, or leave such rows out with "
                         "--where '%s!='",
                         r->csv.path, line, js_column_name(r->key), why,
                         js_title_in_flag(js_heading_of(&r->columns, r->key)->text).text);
}

static bool books_down_time(const js_records *r) {
    static const char *const words[] = {"maintenance",  "downtime", "down time", "breakdown",
                                        "planned stop", "holiday",  "wartung",   "störung"};
    bool found = false;
    for (size_t i = 0; i < r->csv.count; i++) {
        js_column meaning = r->columns.meanings[i];
        bool has_words = (meaning == JS_COLUMN_COUNT || meaning == JS_COLUMN_OPERATION) &&
                         strlen(r->csv.fields[i]) >= strlen("holiday");
        for (size_t k = 0; has_words && k < JS_COUNT(words); k++) {
            found |= strcasestr(r->csv.fields[i], words[k]) != NULL;
        }
    }
    return found;
}

static bool read_child(reader *t) {
    const js_records *r = t->r;
    const char *product = unread_product(t);
    if (product[0] != '\0' && t->product[0] != '\0' && !js_same_name(product, t->product)) {
        return fail_without_job(t, r->csv.line, "its product is not that of the job above");
    }
    bool is_numbered = isdigit((unsigned char)js_cell_of(r, JS_COLUMN_OPERATION)[0]) ||
                       js_cell_of(r, JS_COLUMN_SEQUENCE)[0] != '\0';
    if (!is_numbered && books_down_time(r)) {
        return fail_without_job(t, r->csv.line, "the row seems to book down time");
    }
    if ((has_step(r) || !has_steps(r)) && t->child_rows++ == 0) {
        t->first_child_line = r->csv.line;
    }
    js_text_add(&t->rows->findings->notes,
                t->rows->has_child_rows ? "" : "a row without a job belongs to the job above it\n");
    t->rows->has_child_rows = true;
    return true;
}

/* A table names a job either in each of its rows, or in the first only. */
static bool check_child_rows(const reader *t) {
    if (t->child_rows > 0 && t->repeated_names >= t->child_rows) {
        return fail_without_job(t, t->first_child_line, "the other rows all name theirs") ||
               js_goes_on(t->r);
    }
    if (t->child_rows > 0 && (t->repeated_names > 0 || 10 * t->child_rows < t->records)) {
        js_text_printf(&t->rows->findings->warnings,
                       "%zu rows name no job, as in line %zu, although most rows do. Each is taken "
                       "as a step of the job above it\n",
                       t->child_rows, t->first_child_line);
    }
    return true;
}

static bool read_job(reader *t) {
    const char *name = js_cell_of(t->r, t->r->key);
    t->is_child = continues_job(t);
    if (t->is_child) {
        return read_child(t);
    }
    if (name[0] == '\0') {
        bool could_be_units =
            t->records == 1 && !strpbrk(js_cell_of(t->r, JS_COLUMN_TIME), "0123456789");
        return JS_FAIL_IN_ROW(
            t->r, "%s is empty%s", js_column_name(t->r->key),
            could_be_units ? "; a row of units needs a unit of time, such as h or min" : "");
    }
    t->product = unread_product(t);
    if (t->job != NO_JOB && strcmp(name, js_interner_key(&t->rows->job_names, t->job)) == 0) {
        t->repeated_names += !t->r->follows_header && !t->r->follows_remark &&
                             t->r->columns.companions[t->r->key] == JS_NO_POSITION;
        return true;
    }
    return js_rows_add_job(t->rows, name, &t->job, t->r->error);
}

static bool intern_step(reader *t, const char *label, const char *sequence) {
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
static bool read_step(reader *t) {
    js_records *r = t->r;
    const char *label = js_cell_of(r, JS_COLUMN_OPERATION);
    const char *sequence = js_cell_of(r, JS_COLUMN_SEQUENCE);
    if (t->rows->is_event_log) {
        const char *activity = js_cell_of(r, JS_COLUMN_ACTIVITY);
        return intern_step(t, label[0] ? label : sequence, activity);
    }
    if (has_steps(r) && !has_step(r)) {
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

static bool add_timed_row(reader *t, js_candidate_row row, js_row_extra extra, const char *machine,
                          js_column column, const char *time, js_measure measure) {
    js_records *r = t->r;
    double quantity = 1;
    double efficiency = 1;
    bool ok = js_read_duration(r, column, time, measure, &row.time);
    r->time_sum += ok ? row.time : 0;
    if (ok && js_is_given_in(r, JS_COLUMN_EFFICIENCY)) {
        ok = js_read_share(r, JS_COLUMN_EFFICIENCY, &efficiency) &&
             (efficiency > 0 || JS_FAIL_IN_ROW(r, "at an efficiency of 0, it would never end"));
        row.time /= ok ? efficiency : 1;
    }
    if (ok && measure.pieces > 0) {
        extra.is_per_piece = !js_is_given_in(r, JS_COLUMN_QUANTITY);
        ok = extra.is_per_piece || js_read_number(r, JS_COLUMN_QUANTITY, &quantity);
        row.time = extra.is_per_piece ? row.time : js_time_for(row.time, quantity);
    }
    row.time = ok ? row.time : 0;
    t->zero_actual_times += row.detail.actual == 0 && row.time > 0;
    js_attributes own = {.detail = row.detail, .constraints = extra.constraints};
    return (ok || js_goes_on(r)) &&
           (!(extra.is_per_piece || extra.start.text || extra.end.text || extra.due.text ||
              extra.progress.status || extra.progress.counted_by || extra.progress.has_time_left ||
              extra.progress.scrapped > 0 || extra.needs[0] || extra.needs[1] ||
              js_attribute_features(&own) & JS_HAS_CONSTRAINTS) ||
            js_rows_add_extra(t->rows, &row, extra, r->error)) &&
           js_rows_add(t->rows, row, machine, r->error);
}

/* Splits "[5, 7]" or "5;7" in place, if it has just so many times. */
static bool split_times(char *text, char **times, size_t count) {
    const char *marks = strpbrk(text, ";|/") ? ";|/ []()" : ", []()";
    size_t found = 0;
    for (const char *at = text; *(at += strspn(at, marks)); at += strcspn(at, marks)) {
        found++;
    }
    char *rest = NULL;
    for (size_t i = 0; found == count && i < count; i++) {
        times[i] = strtok_r(i == 0 ? text : NULL, marks, &rest);
    }
    return found == count;
}

/* "M1, M2" beside "5, 7" gives each machine its own time. Sets *is_list. */
static bool read_time_list(reader *t, js_candidate_row row, js_row_extra extra, js_column column,
                           js_measure measure, bool *is_list) {
    enum { MOST = 256 };
    js_records *r = t->r;
    char *text = js_csv_field(&r->csv, r->columns.positions[column]);
    double number = 0;
    bool could_be_decimal = js_csv_is_number(text, &number);
    char *times[MOST];
    js_interner_destroy(&t->machine_parts);
    if (!js_split_machine_list(js_cell_of(r, JS_COLUMN_MACHINE), &t->machine_parts)) {
        return js_out_of_memory(r->error);
    }
    size_t count = t->machine_parts.count;
    *is_list = count <= MOST && (count > 1 || text[0] == '[') &&
               !(could_be_decimal && (r->csv.delimiter == ';' || r->decimals.mark == ',')) &&
               split_times(text, times, count);
    if (*is_list && could_be_decimal && t->time_list_line == 0) {
        t->time_list_line = r->csv.line;
    }
    t->choice_lists += *is_list && count > 1;
    bool ok = true;
    for (size_t i = 0; ok && *is_list && i < count; i++) {
        ok = add_timed_row(t, row, extra, js_interner_key(&t->machine_parts, i), column, times[i],
                           measure);
    }
    return ok;
}

/* A list of machines that a job visits one after the other, with a list of their times. */
static bool read_route(reader *t, js_candidate_row row, js_row_extra extra, js_column column,
                       js_measure measure) {
    enum { MOST = 1024 };
    js_records *r = t->r;
    char *route = js_csv_field(&r->csv, r->columns.positions[JS_COLUMN_MACHINE]);
    char *text = js_csv_field(&r->csv, r->columns.positions[column]);
    char *machines[MOST];
    char *times[MOST];
    size_t count = js_split_route(route, machines, MOST);
    if (count == 1) {
        return add_timed_row(t, row, extra, machines[0], column, text, measure);
    }
    if (count == 0 || js_split_route(text, times, MOST) != count) {
        return JS_FAIL_IN_ROW(r,
                              "a route needs one time for each of its machines, and %d at most. If "
                              "any one of the machines will do, add --columns 'machine=*'",
                              MOST);
    }
    bool ok = true;
    for (; ok && row.operation < count; row.operation++) {
        ok = add_timed_row(t, row, extra, machines[row.operation], column, times[row.operation],
                           measure);
    }
    return ok;
}

static bool read_time(reader *t, js_candidate_row row, js_row_extra extra) {
    js_records *r = t->r;
    js_column column =
        js_is_given_in(r, JS_COLUMN_PIECE_TIME) && !js_cell_has_value(r, JS_COLUMN_TIME)
            ? JS_COLUMN_PIECE_TIME
            : JS_COLUMN_TIME;
    const char *machine = js_cell_of(r, JS_COLUMN_MACHINE);
    const char *time = js_cell_of(r, column);
    js_measure measure;
    bool is_list = false;
    if (!js_read_measure(r, column, &measure) ||
        (js_is_given_in(r, JS_COLUMN_BASE_QUANTITY) &&
         !js_read_number(r, JS_COLUMN_BASE_QUANTITY, &measure.pieces))) {
        return js_goes_on(r) && js_rows_add(t->rows, row, machine, r->error);
    }
    if (t->lists_routes) {
        return read_route(t, row, extra, column, measure);
    }
    if (strpbrk(time, ",;|/[") && strpbrk(machine, ",;|/[") &&
        !read_time_list(t, row, extra, column, measure, &is_list)) {
        return false;
    }
    return is_list || add_timed_row(t, row, extra, machine, column, time, measure);
}

static bool cannot_run(const char *cell) {
    double number = 1;
    return js_means_nothing(cell) ||
           js_word_is_listed(cell, "x X NaN nan inf Inf INF ∞ / -1 0:00 00:00 ") ||
           (js_csv_is_number(cell, &number) && number == 0);
}

static bool read_machine_columns(reader *t, js_candidate_row row, js_row_extra extra) {
    js_records *r = t->r;
    const js_header *header = &r->columns.header;
    size_t before = t->rows->count;
    js_text machine = {0};
    bool ok = !r->machine_sheet ||
              (js_records_next(r->machine_sheet) &&
               ((r->machine_sheet->csv.count > 0 &&
                 js_same_name(js_cell_of(r, r->key), r->machine_sheet->csv.fields[0])) ||
                JS_FAIL_IN_ROW(r, "%s does not have this job in the same place",
                               r->machine_sheet->csv.path)));
    for (size_t i = 0; ok && i < r->csv.count; i++) {
        if (r->columns.meanings[i] == JS_COLUMN_MACHINE && !header->headings[i].names_machines &&
            !cannot_run(r->csv.fields[i])) {
            machine.length = 0;
            const js_heading *heading = &header->headings[i];
            if (heading->machine_column || r->machine_sheet) {
                js_text_add(&machine, r->machine_sheet
                                          ? js_csv_field(&r->machine_sheet->csv, i)
                                          : js_csv_field(&r->csv, heading->machine_column - 1));
            } else {
                js_machine_of_heading(heading, &machine);
            }
            row.operation = r->columns.layout == JS_FLOW_LINE ? (uint32_t)i : 0;
            ok = js_text_check(&machine, r->error) &&
                 (!js_means_nothing(js_text_string(&machine)) ||
                  JS_FAIL_IN_ROW(r, "the time in '%.64s' has no machine", heading->text)) &&
                 add_timed_row(t, row, extra, machine.data, JS_COLUMN_TIME, r->csv.fields[i],
                               heading->title.measure);
        }
    }
    js_text_destroy(&machine);
    return ok &&
           (t->rows->count > before || JS_FAIL_IN_ROW(r, "no machine has a time in this row"));
}

/* A log of transitions has a row for each start and one for each end. */
static bool read_event(reader *t, js_candidate_row row, js_row_extra extra) {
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
        return read_time(t, row, extra);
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
        if (js_is_number_of(a, owner) && column != JS_COLUMN_QUANTITY &&
            !(days ? !js_is_given_in(r, column) ||
                         js_read_delay(r, column, &JS_VALUE(own, a), days) ||
                         js_offer_other_column(r, column) || js_goes_on(r)
                   : read_optional(r, column, &JS_VALUE(own, a)))) {
            return false;
        }
    }
    return true;
}

static bool read_attributes(js_records *r, js_candidate_row *row, js_row_extra *extra) {
    js_attributes own = js_no_attributes();
    bool ok = read_name(r, JS_COLUMN_FAMILY, &row->family) &&
              read_name(r, JS_COLUMN_NEEDS, &extra->needs[0]) &&
              read_name(r, JS_COLUMN_SETUP_NEEDS, &extra->needs[1]) &&
              read_numbers(r, JS_OF_OPERATION, &own) &&
              (!js_is_given_in(r, JS_COLUMN_TRANSFER) ||
               read_optional(r, JS_COLUMN_QUANTITY, &own.constraints.quantity)) &&
              read_numbers(r, JS_OF_CANDIDATE, &own);
    row->detail = own.detail;
    extra->constraints = own.constraints;
    return ok && (!r->columns.has_now || r->rows->is_event_log || js_read_progress(r, extra));
}

static bool read_operation(reader *t) {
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
        return read_machine_columns(t, row, extra);
    }
    if (js_is_outside_record(r)) {
        return js_add_outside_row(r, row, extra);
    }
    if (js_cell_of(r, JS_COLUMN_MACHINE)[0] == '\0') {
        return JS_FAIL_IN_ROW(r, "machine is empty%s",
                              t->rows->is_event_log ? "" : ". " JS_OUTSIDE_HINT);
    }
    return t->rows->is_event_log ? read_event(t, row, extra) : read_time(t, row, extra);
}

static bool read_record(reader *t) {
    js_records *r = t->r;
    t->records++;
    t->due.text = NULL;
    bool is_order = r->columns.layout == JS_ORDERS || heads_its_job(r);
    if (read_job(t) && js_read_job_facts(r, t->job, is_order ? NULL : &t->due) &&
        (is_order ? js_note_first_row(r, t->job) : read_operation(t))) {
        return true;
    }
    t->rows->allows_gaps = true; /* a row is lost, and its fault says so already */
    return js_goes_on(r);
}

static bool title_says(const js_records *r, js_column column, const char *words) {
    return js_has_column(&r->columns, column) &&
           js_title_has_any(&js_heading_of(&r->columns, column)->title, words);
}

static bool is_asked(const js_records *r, js_column column) {
    return js_has_choice(r->rows->reading->values[JS_READ_COLUMNS], column, "*");
}

static bool check_lists_are_choices(const reader *t) {
    const js_records *r = t->r;
    return t->choice_lists == 0 || has_steps(r) || t->repeated_names + t->child_rows > 0 ||
           t->records > t->rows->job_names.count || is_asked(r, JS_COLUMN_MACHINE) ||
           title_says(r, JS_COLUMN_MACHINE,
                      "eligible candidate candidates possible allowed alternative alternatives "
                      "compatible options capable available ") ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: each job has one row, with a list of machines that could be its "
                         "route. " JS_ANY_OR_ALL,
                         r->csv.path, r->columns.header.line);
}

static bool finish(const reader *t) {
    js_records *r = t->r;
    if (t->records == 0) {
        return JS_FAIL_INPUT(r->error, "%s:%zu: there are no jobs below the header", r->csv.path,
                             r->columns.header.line);
    }
    if (!check_child_rows(t) || !check_lists_are_choices(t)) {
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
    reader t = {.r = r, .rows = r->rows, .job = NO_JOB};
    t.lists_routes =
        r->columns.layout == JS_OPERATIONS && !has_steps(r) && !is_asked(r, JS_COLUMN_MACHINE) &&
        (is_asked(r, JS_COLUMN_OPERATION) ||
         title_says(r, JS_COLUMN_MACHINE, "sequence seq route routing order path flow "));
    bool ok = js_records_next(r);
    while (ok && r->csv.count > 0) {
        ok = read_record(&t) && js_records_next(r);
    }
    js_text_destroy(&t.key);
    js_interner_destroy(&t.machine_parts);
    return ok && finish(&t);
}
