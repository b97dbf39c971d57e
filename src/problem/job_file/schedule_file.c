#include "problem/job_file/schedule_file.h"

#include "base/memory.h"
#include "format/csv_number.h"
#include "format/sheets.h"
#include "problem/instance/instance_write.h"
#include "problem/job_file/read_options.h"

#include <string.h>
#include <strings.h>

enum { JOB, OPERATION, MACHINE, START, END, SETUP_END, COLUMN_COUNT };

static const char *const titles[COLUMN_COUNT] = {"job",   "operation", "machine",
                                                 "start", "end",       "setup_end"};

typedef struct {
    js_schedule_file *file;
    const js_instance *instance;
    js_csv_reader csv;
    size_t positions[COLUMN_COUNT];
    js_interner job_names;
    size_t *lines; /* of each operation's row */
    js_decimal_style decimals;
    js_date_order order;
    js_error *error;
} reader;

#define FAIL(r, ...) JS_FAIL_IN_RECORD(&(r)->csv, (r)->error, __VA_ARGS__)

static const char *cell(const reader *r, size_t column) {
    return js_csv_field(&r->csv, r->positions[column]);
}

static bool read_header(reader *r, char *text) {
    const char *delimiter = strpbrk(text, ",;\t");
    r->csv = (js_csv_reader){r->csv.path,
                             text,
                             1,
                             *(delimiter ? delimiter : ","),
                             .fields = r->csv.fields,
                             .capacity = r->csv.capacity};
    if (!js_csv_next(&r->csv, r->error)) {
        return false;
    }
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        size_t at = 0;
        while (at < r->csv.count && strcasecmp(r->csv.fields[at], titles[column]) != 0) {
            at++;
        }
        r->positions[column] = at < r->csv.count ? at : SIZE_MAX;
        if (at == r->csv.count && column <= START) {
            return FAIL(r, "a schedule needs a column '%s', as --schedule writes it",
                        titles[column]);
        }
    }
    return true;
}

/* A spreadsheet drops the zeros of 0010, and may keep the apostrophe that guards a name. */
static const char *plain(const char *name) {
    name += name[0] == '\'' && name[1] != '\0' && strchr("=+-@", name[1]);
    bool is_number = name[strspn(name, "0123456789")] == '\0';
    while (is_number && name[0] == '0' && name[1] != '\0') {
        name++;
    }
    return name;
}

/* The one with just that name, or else the only one that a spreadsheet could have made it of. */
static size_t find_name(const js_interner *names, const char *name) {
    size_t found = js_interner_find(names, name, strlen(name));
    if (found != JS_NOT_FOUND) {
        return found;
    }
    name = plain(name);
    found = js_interner_find(names, name, strlen(name));
    char padded[32];
    size_t length = strlen(name);
    for (size_t zeros = 1;
         name[strspn(name, "0123456789")] == '\0' && zeros + length < sizeof padded; zeros++) {
        memset(padded, '0', zeros);
        memcpy(padded + zeros, name, length + 1);
        size_t other = js_interner_find(names, padded, zeros + length);
        if (other != JS_NOT_FOUND && found != JS_NOT_FOUND) {
            return JS_NOT_FOUND;
        }
        found = other != JS_NOT_FOUND ? other : found;
    }
    return found;
}

static size_t find_operation(const reader *r) {
    const js_instance *instance = r->instance;
    size_t job = find_name(&r->job_names, cell(r, JOB));
    js_number_text room;
    for (size_t at = job != JS_NOT_FOUND ? instance->jobs[job].first_operation : 0;
         job != JS_NOT_FOUND && at < instance->jobs[job + 1].first_operation; at++) {
        if (strcmp(plain(js_operation_name(instance, job, at, &room)), plain(cell(r, OPERATION))) ==
            0) {
            return at;
        }
    }
    return JS_NOT_FOUND;
}

static bool read_time(reader *r, size_t column, double *time) {
    const js_timeline *timeline = &r->instance->shop->timeline;
    js_date date;
    if (!timeline->dated) {
        return js_csv_number(&r->csv, cell(r, column), titles[column], &r->decimals, time,
                             r->error) &&
               (fabs(*time) < JS_MAX_TIME || FAIL(r, "%s is too large", titles[column]));
    }
    if (!js_date_parse(cell(r, column), &date) || date.days[r->order] == JS_NO_DAY) {
        return FAIL(r, "%s must be a date, as the jobs have dates, not '%.64s'", titles[column],
                    cell(r, column));
    }
    *time = js_shop_moment(r->instance->shop, js_timeline_time(timeline, &date, r->order));
    return true;
}

static bool read_row(reader *r) {
    js_schedule_file *file = r->file;
    size_t operation = find_operation(r);
    size_t machine = find_name(&r->instance->shop->machine_names, cell(r, MACHINE));
    js_scheduled row = {(uint32_t)operation, (uint32_t)machine, .line = r->csv.line};
    if (!read_time(r, START, &row.start)) {
        return false;
    }
    double setup_end = row.end = row.start;
    if ((*cell(r, END) && !read_time(r, END, &row.end)) ||
        (*cell(r, SETUP_END) && !read_time(r, SETUP_END, &setup_end))) {
        return false;
    }
    row.has_setup = setup_end > row.start;
    if (operation == JS_NOT_FOUND) {
        file->unknown_line = file->unknown_line > 0 ? file->unknown_line : row.line;
        return true;
    }
    if (r->lines[operation] > 0) {
        return FAIL(r, "this operation is in line %zu too", r->lines[operation]);
    }
    r->lines[operation] = row.line;
    if (!JS_RESERVE(file->rows, file->capacity, file->count + 1)) {
        return js_out_of_memory(r->error);
    }
    file->rows[file->count++] = row;
    return true;
}

/* Leaves a bit for each order in which all starts are dates. `doubts` gets a line that each order
 * and the next read differently. */
static bool survey_dates(reader *r, char *text, unsigned *orders,
                         size_t doubts[JS_DATE_ORDER_COUNT]) {
    bool ok = read_header(r, text);
    while (ok && (ok = js_csv_next(&r->csv, r->error)) && r->csv.count > 0) {
        js_date date;
        for (size_t i = 0; i < JS_DATE_ORDER_COUNT && js_date_parse(cell(r, START), &date); i++) {
            *orders &= ~((unsigned)(date.days[i] == JS_NO_DAY) << i);
            doubts[i] = doubts[i] == 0 && date.days[i] != date.days[(i + 1) % JS_DATE_ORDER_COUNT]
                            ? r->csv.line
                            : doubts[i];
        }
    }
    return ok;
}

static bool settle_date_order(reader *r, const js_text *text) {
    js_read_options options = {0};
    js_read_options_unpack(&options, &r->instance->reading);
    unsigned orders = (1U << JS_DATE_ORDER_COUNT) - 1;
    size_t doubts[JS_DATE_ORDER_COUNT] = {0};
    char *copy = strdup(js_text_string(text));
    bool ok = copy ? survey_dates(r, copy, &orders, doubts) : js_out_of_memory(r->error);
    free(copy);
    for (js_date_order i = 0; i < JS_DATE_ORDER_COUNT; i++) {
        if (strcmp(options.values[JS_READ_DATE_ORDER], js_date_order_name(i)) == 0 &&
            orders >> i & 1) {
            orders = 1U << i;
        }
    }
    for (js_date_order i = 0; ok && i < JS_DATE_ORDER_COUNT; i++) {
        r->order = orders >> i & 1 ? i : r->order;
        if (orders >> i & orders >> (i + 1) % JS_DATE_ORDER_COUNT & 1 && doubts[i] > 0) {
            return JS_FAIL_INPUT(
                r->error,
                "%s:%zu: this date can be read in two ways; give --date-order dmy, mdy or ymd",
                r->csv.path, doubts[i]);
        }
    }
    return ok;
}

static bool read_sheet(reader *r, js_text *text) {
    const js_instance *instance = r->instance;
    size_t number = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        js_number_text room;
        const char *name = js_job_name(instance, job, &room);
        if (!js_intern(&r->job_names, name, strlen(name), &number)) {
            return js_out_of_memory(r->error);
        }
    }
    bool ok = (!instance->shop->timeline.dated || settle_date_order(r, text)) &&
              read_header(r, text->data);
    for (size_t rows = 0; ok && (ok = js_csv_next(&r->csv, r->error)) && r->csv.count > 0; rows++) {
        ok = rows < JS_MOST_SCHEDULE_ROWS
                 ? read_row(r)
                 : FAIL(r, "a schedule may have %d rows at most", JS_MOST_SCHEDULE_ROWS);
    }
    return ok && js_csv_check_decimal_style(&r->csv, &r->decimals, r->error) &&
           (r->file->count > 0 ||
            JS_FAIL_INPUT(r->error, "%s:1: none of its operations is among the open jobs",
                          r->csv.path));
}

bool js_schedule_file_read(js_schedule_file *file, const char *path, const js_instance *instance,
                           js_error *error) {
    js_sheets sheets = {0};
    reader r = {file, instance, .csv.path = path,
                .lines = js_allocate(instance->operation_count, sizeof(size_t), error),
                .error = error};
    bool ok = r.lines && js_sheets_read(&sheets, path, error) &&
              (sheets.count > 0 && sheets.items->text.length > 0
                   ? read_sheet(&r, &sheets.items->text)
                   : JS_FAIL_INPUT(error, "%s:1: the file is empty", path));
    free(r.lines);
    js_interner_destroy(&r.job_names);
    js_csv_reader_destroy(&r.csv);
    js_sheets_destroy(&sheets);
    return ok;
}
