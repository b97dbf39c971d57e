#include "problem/instance/csv_jobs.h"

#include "base/memory.h"
#include "base/number.h"
#include "format/csv_number.h"
#include "problem/instance/job_columns.h"

#include <string.h>
#include <strings.h>

#define MOST_OPERATION_NUMBER 1e9

typedef struct {
    js_csv_reader *csv;
    js_columns columns;
    js_decimal_style decimals;
    bool plain_numbers;
    bool compact_dates; /* 20260302 is a date, not a number */
    bool has_merged_rows;
    bool may_have_setups;
    size_t zero_actual_times;
    size_t hash_line;  /* the first row that starts with #, or 0 */
    size_t plain_line; /* the first that does not */
    js_instance_rows *rows;
    js_job_facts *facts;
    size_t fact_capacity;
    js_error *error;
} reader;

#define FAIL_ON_LINE(r, ...) JS_FAIL_IN_RECORD((r)->csv, (r)->error, __VA_ARGS__)

/* "" for a column that is not there. */
static const char *field(const reader *r, js_column which) {
    return js_csv_field(r->csv, r->columns.positions[which]);
}

static bool is_empty(const reader *r, js_column which) {
    return field(r, which)[0] == '\0' ||
           (js_is_feature_column(which) && strcmp(field(r, which), "-") == 0);
}

/* Follows an error in a column that may have been taken for something that it is not. */
static bool offer_other_column(const reader *r, js_column which) {
    if (js_is_feature_column(which)) {
        js_error_append(r->error, "; --columns %s= leaves the column unread",
                        js_column_name(which));
    } else if (which == JS_COLUMN_OPERATION && !is_empty(r, which)) {
        js_error_append(r->error, "; --columns operation=TITLE reads another column");
    }
    return false;
}

static bool read_number(reader *r, js_column which, double most, double *value) {
    const char *name = js_column_name(which);
    if (!js_csv_number(r->csv, field(r, which), name, &r->decimals, value, r->error)) {
        return false;
    }
    double unit = r->columns.units[which];
    if (unit > 0 && unit != r->rows->timeline.unit) {
        *value = *value * unit / r->rows->timeline.unit;
    }
    if (*value < 0) {
        return FAIL_ON_LINE(r, "%s is %.64s, but cannot be negative", name, field(r, which));
    }
    if (*value > most) {
        return FAIL_ON_LINE(r, "%s is %.64s, but can be %g at most", name, field(r, which), most);
    }
    return true;
}

static bool read_duration(reader *r, js_column which, double *value) {
    double unit = r->rows->timeline.unit;
    if (!strchr(field(r, which), ':') || !js_clock_parse(field(r, which), value)) {
        return read_number(r, which, JS_MAX_TIME, value);
    }
    bool two_parts = strchr(field(r, which), ':') == strrchr(field(r, which), ':');
    if (two_parts && r->columns.units[which] > 0 && r->columns.units[which] <= 60) {
        return FAIL_ON_LINE(r, "%s is '%.64s', which could be h:mm or m:ss; write h:mm:ss",
                            js_column_name(which), field(r, which));
    }
    *value /= unit > 0 ? unit : 1;
    return unit > 0 || FAIL_ON_LINE(r, "%s is '%.64s', in hours and minutes; add --time-unit",
                                    js_column_name(which), field(r, which));
}

static bool read_moment(reader *r, js_column which, js_fact *fact) {
    js_date date;
    double number = 0;
    bool may_be_date = !js_number_parse(fact->text, &number) || r->compact_dates ||
                       (!r->plain_numbers && js_is_compact_stamp(fact->text));
    fact->is_date = may_be_date && js_date_parse(fact->text, &date);
    if (fact->is_date || read_number(r, which, JS_MAX_TIME, &fact->value)) {
        return true;
    }
    if (r->error->kind == JS_ERROR_NOT_A_NUMBER) {
        js_error_append(r->error, ", nor a date such as 2026-03-02 08:15");
    }
    return false;
}

static bool read_yes_or_no(reader *r, js_column which, double *value) {
    static const char *const words[][2] = {{"no", "yes"}, {"n", "y"}, {"false", "true"},
                                           {"0", "1"},    {"", "x"},  {"0.0", "1.0"}};
    for (size_t i = 0; i < 2 * JS_COUNT(words); i++) {
        if (strcasecmp(field(r, which), words[i / 2][i % 2]) == 0) {
            *value = (double)(i % 2);
            return true;
        }
    }
    return FAIL_ON_LINE(r, "%s is '%.64s', but must be yes, no or empty", js_column_name(which),
                        field(r, which));
}

static bool read_fact(reader *r, js_column which, js_fact *fact) {
    *fact = (js_fact){.text = field(r, which), .line = (uint32_t)r->csv->line};
    size_t number = 0;
    switch (which) {
    case JS_COLUMN_WEIGHT:
        return read_number(r, which, JS_MAX_TIME, &fact->value);
    case JS_COLUMN_URGENT:
        return read_yes_or_no(r, which, &fact->value);
    case JS_COLUMN_FAMILY:
        if (!js_intern(&r->rows->family_names, fact->text, strlen(fact->text), &number)) {
            return js_out_of_memory(r->error);
        }
        fact->value = (double)number + 1;
        return true;
    default:
        return read_moment(r, which, fact);
    }
}

static bool same_fact(const js_fact *a, const js_fact *b) {
    js_date first;
    js_date second;
    if (!a->is_date || !b->is_date) {
        return a->is_date == b->is_date && a->value == b->value;
    }
    return js_date_parse(a->text, &first) && js_date_parse(b->text, &second) &&
           memcmp(first.days, second.days, sizeof first.days) == 0 &&
           first.seconds == second.seconds && first.offset == second.offset;
}

/* Any of a job's rows may give a fact, and the others leave it empty or agree. */
static bool read_facts(reader *r, uint32_t job) {
    for (js_column which = 0; which < (js_column)JS_JOB_COLUMNS; which++) {
        js_fact *known = &r->facts[job].of[which];
        js_fact fact;
        if (is_empty(r, which) || (known->text && strcmp(known->text, field(r, which)) == 0)) {
            continue;
        }
        if (!read_fact(r, which, &fact)) {
            return offer_other_column(r, which);
        }
        if (which == JS_COLUMN_CANCELLED && fact.is_date && strstr(fact.text, "9999")) {
            continue; /* how ERP systems write "never" */
        }
        bool matters = which != JS_COLUMN_FAMILY || r->may_have_setups;
        if (known->text && matters && !same_fact(known, &fact)) {
            (void)FAIL_ON_LINE(r, "job '%.64s' has %s %.64s here, but %.64s in line %u",
                               js_interner_key(&r->rows->job_names, job), js_column_name(which),
                               fact.text, known->text, known->line);
            return offer_other_column(r, which);
        }
        *known = known->text ? *known : fact;
    }
    return true;
}

/* Merged cells leave all that belongs to the job empty below its first row. */
static bool continues_job(const reader *r) {
    bool empty = r->rows->count > 0 && is_empty(r, JS_COLUMN_JOB);
    for (js_column which = 0; which < (js_column)JS_JOB_COLUMNS; which++) {
        empty = empty && is_empty(r, which);
    }
    return empty;
}

static bool read_job(reader *r, uint32_t *job) {
    js_instance_rows *rows = r->rows;
    const char *name = field(r, JS_COLUMN_JOB);
    size_t known = rows->job_names.count;
    size_t number = 0;
    if (continues_job(r)) {
        *job = rows->rows[rows->count - 1].job;
        js_text_add(&rows->notes,
                    r->has_merged_rows ? "" : "a row without a job belongs to the job above it\n");
        r->has_merged_rows = true;
        return true;
    }
    if (name[0] == '\0') {
        return FAIL_ON_LINE(r, "job is empty");
    }
    if (!JS_RESERVE(r->facts, r->fact_capacity, known + 1) ||
        !js_intern(&rows->job_names, name, strlen(name), &number)) {
        return js_out_of_memory(r->error);
    }
    if (number == known) {
        r->facts[number] = (js_job_facts){0};
    }
    *job = (uint32_t)number;
    return read_facts(r, *job);
}

static bool read_operation(reader *r, uint32_t *operation) {
    double number = 0;
    if (is_empty(r, JS_COLUMN_OPERATION) && continues_job(r)) {
        const char *machine = field(r, JS_COLUMN_MACHINE);
        *operation = r->rows->rows[r->rows->count - 1].operation;
        return (!strcasestr(machine, "total") && strncasecmp(machine, "sum", 3) != 0) ||
               FAIL_ON_LINE(r, "'%.64s' looks like a row of totals; delete it", machine);
    }
    if (!read_number(r, JS_COLUMN_OPERATION, MOST_OPERATION_NUMBER, &number)) {
        return offer_other_column(r, JS_COLUMN_OPERATION);
    }
    *operation = (uint32_t)number;
    return number == floor(number) ||
           FAIL_ON_LINE(r, "operation is %.64s, but must be a whole number",
                        field(r, JS_COLUMN_OPERATION));
}

static bool starts_as_number(const reader *r, js_column which) {
    double ignored = 0;
    const char *text = field(r, which);
    return js_number_scan(text + strspn(text, "+-"), &ignored) > 0;
}

/* A row with one bad value is still a row, and has to get its error. */
static bool is_comment(const reader *r) {
    if (!r->csv->after_hash) {
        return false;
    }
    size_t numbers = 0;
    const js_column numeric[] = {JS_COLUMN_RELEASE, JS_COLUMN_DUE, JS_COLUMN_WEIGHT};
    for (size_t i = 0; i < JS_COUNT(numeric); i++) {
        numbers += starts_as_number(r, numeric[i]);
    }
    size_t of_operation =
        (size_t)starts_as_number(r, JS_COLUMN_OPERATION) + starts_as_number(r, JS_COLUMN_TIME);
    bool narrow = r->columns.width < JS_COUNT(numeric) + 4;
    return numbers < JS_COUNT(numeric) && of_operation < (narrow ? 1 : 2);
}

/* A report repeats its header on each page. */
static bool is_header_again(const reader *r) {
    return strcmp(field(r, JS_COLUMN_TIME), r->columns.titles[JS_COLUMN_TIME]) == 0 &&
           strcmp(field(r, JS_COLUMN_MACHINE), r->columns.titles[JS_COLUMN_MACHINE]) == 0 &&
           strcmp(field(r, JS_COLUMN_OPERATION), r->columns.titles[JS_COLUMN_OPERATION]) == 0;
}

/* Names such as #1042 are common, and so is commenting a row out. Only a file in which every row
 * starts with # leaves no doubt. */
static bool check_hash_rows(reader *r) {
    size_t *first = r->csv->after_hash ? &r->hash_line : &r->plain_line;
    *first = *first > 0 || r->csv->fields[0][0] == '\0' ? *first : r->csv->line;
    return r->hash_line == 0 || r->plain_line == 0 ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: this row starts with #, unlike line %zu; delete the row if it is "
                         "commented out, or put the name in quotes",
                         r->csv->path, r->hash_line, r->plain_line);
}

/* Two stray quotes, such as ditto marks, make one field of all the rows between them. */
static bool check_swallowed_rows(reader *r) {
    size_t row_width = js_min_size(r->columns.width, 7);
    for (size_t i = 0; i < r->csv->count; i++) {
        size_t delimiters = 0;
        for (const char *at = strchr(r->csv->fields[i], '\n'); at && *at; at++) {
            delimiters = *at == '\n' ? 0 : delimiters + (*at == r->csv->delimiter);
            if (delimiters + 1 == row_width) {
                return FAIL_ON_LINE(r,
                                    "a quote opens here and takes in whole rows below; remove it");
            }
        }
    }
    return true;
}

static bool read_detail(reader *r, js_candidate_row *row) {
    const js_column columns[] = {JS_COLUMN_SETUP, JS_COLUMN_ACTUAL};
    double *const values[] = {&row->detail.setup, &row->detail.actual};
    for (size_t i = 0; i < JS_COUNT(columns); i++) {
        if (!is_empty(r, columns[i]) && !read_duration(r, columns[i], values[i])) {
            return offer_other_column(r, columns[i]);
        }
    }
    r->zero_actual_times += row->detail.actual == 0 && row->time > 0;
    return true;
}

static bool read_row(reader *r) {
    if (!check_swallowed_rows(r)) {
        return false;
    }
    if (is_comment(r) || is_header_again(r)) {
        return true;
    }
    if (!check_hash_rows(r)) {
        return false;
    }
    if (r->csv->count > r->columns.width) {
        return FAIL_ON_LINE(r, "this row has %zu fields, but the header has %zu", r->csv->count,
                            r->columns.width);
    }
    js_candidate_row row = {.line = (uint32_t)r->csv->line, .detail = {0, NAN}};
    return read_job(r, &row.job) && read_operation(r, &row.operation) &&
           (!is_empty(r, JS_COLUMN_MACHINE) || FAIL_ON_LINE(r, "machine is empty")) &&
           read_duration(r, JS_COLUMN_TIME, &row.time) && read_detail(r, &row) &&
           js_instance_rows_add(r->rows, row, field(r, JS_COLUMN_MACHINE), r->error);
}

/* Unless the unit is given, it is the one in the title of the processing times. That one also holds
 * for the other durations. */
static bool settle_unit(reader *r) {
    double *unit = &r->rows->timeline.unit;
    *unit = *unit > 0 ? *unit : r->columns.units[JS_COLUMN_TIME];
    for (js_column which = 0; which < JS_COLUMN_COUNT; which++) {
        bool duration = which == JS_COLUMN_SETUP || which == JS_COLUMN_ACTUAL;
        if (duration && r->columns.titles[which] && r->columns.units[which] == 0) {
            r->columns.units[which] = r->columns.units[JS_COLUMN_TIME];
        }
        double own = r->columns.units[which];
        if (own > 0 && *unit == 0) {
            return FAIL_ON_LINE(r, "'%.64s' names a unit, but '%.64s' does not; add --time-unit",
                                r->columns.titles[which], r->columns.titles[JS_COLUMN_TIME]);
        }
        if (own > 0 && own != *unit) {
            js_text_printf(&r->rows->notes, "%s is converted from %s to %s\n",
                           js_column_name(which), js_time_unit_name(own), js_time_unit_name(*unit));
        }
    }
    return true;
}

static bool read_rows(reader *r, const js_read_options *reading) {
    bool has_shop = reading->values[JS_READ_SHOP][0] != '\0';
    if (!js_columns_read(&r->columns, r->csv, reading->values[JS_READ_COLUMNS], has_shop,
                         &r->rows->notes, r->error) ||
        !settle_unit(r)) {
        return false;
    }
    r->may_have_setups = has_shop || r->columns.titles[JS_COLUMN_SETUP];
    do {
        if (!js_csv_next(r->csv, r->error) || (r->csv->count > 0 && !read_row(r))) {
            return false;
        }
    } while (r->csv->count > 0);
    if (r->rows->count == 0) {
        return FAIL_ON_LINE(r, "there are no jobs below the header");
    }
    if (r->zero_actual_times > 0) {
        js_text_printf(&r->rows->notes,
                       "%zu rows have an actual time of 0; leave it empty where it is not known\n",
                       r->zero_actual_times);
    }
    return js_csv_check_decimal_style(r->csv, &r->decimals, r->error);
}

bool js_instance_csv_parse(js_instance_rows *rows, js_csv_reader *csv,
                           const js_read_options *reading, js_error *error) {
    const char *order = reading->values[JS_READ_DATE_ORDER];
    reader r = {.csv = csv,
                .compact_dates = strcmp(order, js_date_order_name(JS_YEAR_FIRST)) == 0,
                .plain_numbers = strcmp(order, "none") == 0,
                .rows = rows,
                .error = error};
    bool ok = read_rows(&r, reading) && js_settle_jobs(rows, r.facts, order, error);
    free(r.facts);
    return ok;
}
