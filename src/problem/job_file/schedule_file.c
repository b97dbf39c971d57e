#include "problem/job_file/schedule_file.h"

#include "base/file.h"
#include "base/memory.h"
#include "format/csv_number.h"
#include "format/name_index.h"
#include "format/sheets.h"
#include "problem/instance/instance_write.h"
#include "problem/instance/schedule_write.h"
#include "problem/job_file/header.h"
#include "problem/job_file/read_options.h"
#include "problem/job_file/repeated_hour.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    JOB,
    OPERATION,
    MACHINE,
    START,
    END,
    SETUP_END,
    RESOURCES,
    DUE,
    WEIGHT,
    PRIORITY,
    MACHINE_CHOICE,
    COLUMN_COUNT
};

static const char *const titles[COLUMN_COUNT] = {"job",    "operation", "machine",       "start",
                                                 "end",    "setup_end", "resources",     "due",
                                                 "weight", "priority",  "machine_choice"};

/* Finds a name as it is spelt, or else the only one that it could have been made of. */
typedef struct {
    const js_interner *exact;
    js_name_index alike;
    bool *has_twin; /* for the first of the names that are alike */
} name_table;

typedef struct {
    js_schedule_file *file;
    const js_instance *instance;
    js_csv_reader csv;
    size_t positions[COLUMN_COUNT];
    const char *path;
    double from;
    js_pool pool;
    js_interner job_names;
    name_table jobs;
    name_table machines;
    js_interner member_names;
    name_table members;
    js_twofold_row *twofold;
    size_t twofold_count;
    size_t twofold_capacity;
    char number[40];
    js_text keys[2];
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
    js_header header;
    js_csv_reader_destroy(&r->csv);
    r->csv = (js_csv_reader){.path = r->path, .line = 1};
    if (!js_header_read(&header, &r->csv, text, "", &r->pool, r->error)) {
        return false;
    }
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        js_title wanted = js_title_of(titles[column], strlen(titles[column]));
        size_t at = 0;
        while (at < header.width && strcmp(header.headings[at].title.whole, wanted.whole) != 0) {
            at++;
        }
        r->positions[column] = at < header.width ? at : SIZE_MAX;
        if (at == header.width && column <= START) {
            return FAIL(r, "a schedule needs a column '%s', as --schedule writes it",
                        titles[column]);
        }
    }
    return true;
}

/* A spreadsheet makes 10 or 10.0 of 0010, and may keep the apostrophe that guards a name. The
 * result lasts until the next call. */
static const char *plain(reader *r, const char *name) {
    name += name[0] == '\'' && name[1] != '\0' && strchr("=+-@", name[1]);
    size_t digits = strspn(name, "0123456789");
    const char *rest = name + digits;
    if (digits == 0 || digits > 32 || (*rest != '\0' && strcmp(rest, ".0") != 0)) {
        return name;
    }
    size_t zeros = js_min_size(strspn(name, "0"), digits - 1);
    (void)snprintf(r->number, sizeof r->number, "%.*s", (int)(digits - zeros), name + zeros);
    return r->number;
}

static bool list_names(reader *r, name_table *table, const js_interner *names) {
    table->exact = names;
    table->has_twin = js_pool_array(&r->pool, names->count, sizeof(bool), r->error);
    for (size_t i = 0; table->has_twin && i < names->count; i++) {
        size_t first = js_name_index_add(&table->alike, plain(r, js_interner_key(names, i)), i);
        table->has_twin[first] = first != i;
    }
    return table->has_twin != NULL;
}

static size_t find_name(reader *r, name_table *table, const char *name) {
    size_t found = js_interner_find(table->exact, name, strlen(name));
    if (found != JS_NOT_FOUND) {
        return found;
    }
    found = js_name_index_find(&table->alike, plain(r, name));
    return found != JS_NOT_FOUND && table->has_twin[found] ? JS_NOT_FOUND : found;
}

static size_t find_operation(reader *r) {
    const js_instance *instance = r->instance;
    size_t job = find_name(r, &r->jobs, cell(r, JOB));
    if (job == JS_NOT_FOUND) {
        return job;
    }
    size_t found = JS_NOT_FOUND;
    size_t matches = 0;
    js_name_key(plain(r, cell(r, OPERATION)), r->jobs.alike.likeness, &r->keys[0]);
    for (size_t at = instance->jobs[job].first_operation;
         at < instance->jobs[job + 1].first_operation; at++) {
        js_number_text room;
        const char *name = js_operation_name(instance, job, at, &room);
        if (strcmp(name, cell(r, OPERATION)) == 0) {
            return at;
        }
        js_name_key(plain(r, name), r->jobs.alike.likeness, &r->keys[1]);
        if (strcmp(js_text_string(&r->keys[0]), js_text_string(&r->keys[1])) == 0) {
            found = at;
            matches++;
        }
    }
    return matches == 1 ? found : JS_NOT_FOUND;
}

/* A spreadsheet may give a date as its number of days. */
static bool parse_date(const char *text, js_date *date) {
    double days = 0;
    if (js_date_parse(text, date)) {
        return true;
    }
    if (!js_csv_is_number(text, &days) ||
        !(days > JS_SERIAL_OF_1970 && days < JS_SERIAL_OF_10000)) {
        return false;
    }
    *date = js_date_of_serial(days);
    return true;
}

/* *later gets the second reading of a time that has two. */
static bool read_time(reader *r, size_t column, double *time, double *later) {
    const js_timeline *timeline = &r->instance->shop->timeline;
    js_date date;
    if (!timeline->dated) {
        return js_csv_number(&r->csv, cell(r, column), titles[column], &r->decimals, time,
                             r->error) &&
               (fabs(*time) < JS_MAX_TIME || FAIL(r, "%s is too large", titles[column]));
    }
    if (!parse_date(cell(r, column), &date) || date.days[r->order] == JS_NO_DAY) {
        return FAIL(r, "%s must be a date, as the jobs have dates, not '%.64s'", titles[column],
                    cell(r, column));
    }
    *time = js_shop_moment(r->instance->shop, js_timeline_time(timeline, &date, r->order));
    if (js_timeline_is_in_doubt(timeline, &date, r->order)) {
        date.days[JS_YEAR_FIRST] = date.days[r->order];
        double second = js_timeline_time_near(timeline, &date, *time + JS_DAY / timeline->unit);
        *later = js_shop_moment(r->instance->shop, second);
    }
    return true;
}

static void read_members(reader *r, js_scheduled *row) {
    const char *text = cell(r, RESOURCES);
    while (*(text += strspn(text, "; ")) != '\0' && row->member_count < JS_MOST_NEEDS) {
        size_t length = strcspn(text, ";");
        while (text[length - 1] == ' ') {
            length--;
        }
        size_t member = find_name(r, &r->members, js_path_format("%.*s", (int)length, text).text);
        if (member != JS_NOT_FOUND) {
            row->members[row->member_count++] = (uint16_t)member;
        }
        text += length;
    }
}

/* A column `priority` without the other is no list of jitshop's. */
static bool read_list_entry(reader *r, js_scheduled *row) {
    const char *choice = cell(r, MACHINE_CHOICE);
    double priority = 0;
    if (r->positions[MACHINE_CHOICE] == SIZE_MAX || !*cell(r, PRIORITY)) {
        return true;
    }
    if (!js_csv_is_number(cell(r, PRIORITY), &priority) || priority != floor(priority) ||
        priority < 1 || priority > (double)JS_MOST_SCHEDULE_ROWS) {
        return FAIL(r, "priority must be a whole number from 1 to %d, not '%.64s'",
                    JS_MOST_SCHEDULE_ROWS, cell(r, PRIORITY));
    }
    row->priority = (uint32_t)priority;
    row->waits_for_soonest = strcasecmp(choice, JS_SOONEST_MACHINE) == 0;
    r->file->has_priorities = true;
    return row->waits_for_soonest || !*choice || strcasecmp(choice, JS_ANY_MACHINE) == 0 ||
           FAIL(r,
                "machine_choice must be '" JS_ANY_MACHINE "' or '" JS_SOONEST_MACHINE
                "', not '%.64s'",
                choice);
}

/* It only shows whether a due date has changed, so one that is not jitshop's does no harm. */
static double read_due(reader *r) {
    double due = NAN;
    js_decimal_style decimals = r->decimals;
    bool is_read = *cell(r, DUE) && read_time(r, DUE, &due, &(double){0});
    r->decimals = decimals;
    return is_read ? due : NAN;
}

static bool add_row(reader *r, const js_scheduled *row, js_twofold_row later) {
    js_schedule_file *file = r->file;
    if (!JS_RESERVE(file->rows, file->capacity, file->count + 1) ||
        !JS_RESERVE(r->twofold, r->twofold_capacity, r->twofold_count + 1)) {
        return js_out_of_memory(r->error);
    }
    later.row = file->count;
    r->twofold[r->twofold_count] = later;
    r->twofold_count +=
        later.start > row->start || later.end > row->end || later.setup_end > row->setup_end;
    file->rows[file->count++] = *row;
    return true;
}

static bool read_row(reader *r) {
    js_schedule_file *file = r->file;
    size_t operation = find_operation(r);
    size_t machine = find_name(r, &r->machines, cell(r, MACHINE));
    js_scheduled row = {(uint32_t)operation, (uint32_t)machine, .line = r->csv.line};
    js_twofold_row later = {.start = NAN, .end = NAN, .setup_end = NAN};
    if (!read_time(r, START, &row.start, &later.start)) {
        return false;
    }
    row.setup_end = row.end = row.start;
    later.end = *cell(r, END) ? NAN : later.start;
    later.setup_end = *cell(r, SETUP_END) ? NAN : later.start;
    if ((*cell(r, END) && !read_time(r, END, &row.end, &later.end)) ||
        (*cell(r, SETUP_END) && !read_time(r, SETUP_END, &row.setup_end, &later.setup_end))) {
        return false;
    }
    row.has_setup = row.setup_end > row.start;
    row.has_end = *cell(r, END) != '\0';
    if (operation == JS_NOT_FOUND) {
        if (file->unknown_line == 0 && row.start >= r->from) {
            file->unknown_line = row.line;
        }
        return true;
    }
    if (r->lines[operation] > 0) {
        return FAIL(r, "this operation is in line %zu too", r->lines[operation]);
    }
    r->lines[operation] = row.line;
    read_members(r, &row);
    row.due = read_due(r);
    if (!js_csv_is_number(cell(r, WEIGHT), &row.weight)) {
        row.weight = NAN;
    }
    file->has_due_dates |= !isnan(row.due);
    return read_list_entry(r, &row) && add_row(r, &row, later);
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

static bool settle_date_order(reader *r, const js_text *text, const char *given) {
    unsigned orders = (1U << JS_DATE_ORDER_COUNT) - 1;
    size_t doubts[JS_DATE_ORDER_COUNT] = {0};
    char *copy = strdup(js_text_string(text));
    bool ok = copy ? survey_dates(r, copy, &orders, doubts) : js_out_of_memory(r->error);
    free(copy);
    for (js_date_order i = 0; i < JS_DATE_ORDER_COUNT; i++) {
        if (strcmp(given, js_date_order_name(i)) == 0 && orders >> i & 1) {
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
    for (size_t member = 0; member < instance->shop->member_count; member++) {
        const char *name = instance->shop->members[member].name;
        if (!js_intern(&r->member_names, name, strlen(name), &number)) {
            return js_out_of_memory(r->error);
        }
    }
    js_read_options options = {0};
    js_read_options_unpack(&options, &instance->reading);
    r->jobs.alike.likeness = r->machines.alike.likeness = r->members.alike.likeness =
        js_read_options_likeness(&options);
    bool ok = list_names(r, &r->jobs, &r->job_names) &&
              list_names(r, &r->members, &r->member_names) &&
              list_names(r, &r->machines, &instance->shop->machine_names) &&
              (!instance->shop->timeline.dated ||
               settle_date_order(r, text, options.values[JS_READ_DATE_ORDER])) &&
              read_header(r, text->data);
    for (size_t rows = 0; ok && (ok = js_csv_next(&r->csv, r->error)) && r->csv.count > 0; rows++) {
        ok = rows < JS_MOST_SCHEDULE_ROWS
                 ? read_row(r)
                 : FAIL(r, "a schedule may have %d rows at most", JS_MOST_SCHEDULE_ROWS);
    }
    return ok && js_csv_check_decimal_style(&r->csv, &r->decimals, r->error) &&
           js_settle_repeated_hour(r->file, instance, r->twofold, r->twofold_count, r->error) &&
           (r->file->count > 0 ||
            JS_FAIL_INPUT(r->error, "%s:1: none of its operations is among the open jobs",
                          r->csv.path));
}

bool js_schedule_file_read(js_schedule_file *file, const char *path, const js_instance *instance,
                           double from, js_error *error) {
    js_sheets sheets = {.keeps_milliseconds = true};
    reader r = {file,
                instance,
                .path = path,
                .from = from,
                .lines = js_allocate(instance->operation_count, sizeof(size_t), error),
                .error = error};
    bool ok = r.lines && js_sheets_read(&sheets, path, error) &&
              (sheets.count > 0 && sheets.items->text.length > 0
                   ? read_sheet(&r, &sheets.items->text)
                   : JS_FAIL_INPUT(error, "%s:1: the file is empty", path));
    for (size_t i = 0; i < JS_COUNT(r.keys); i++) {
        ok = js_text_check(&r.keys[i], error) && ok;
        js_text_destroy(&r.keys[i]);
    }
    ok = js_name_index_finish(&r.jobs.alike, error) && ok;
    ok = js_name_index_finish(&r.machines.alike, error) && ok;
    ok = js_name_index_finish(&r.members.alike, error) && ok;
    js_interner_destroy(&r.member_names);
    free(r.twofold);
    js_pool_destroy(&r.pool);
    free(r.lines);
    js_interner_destroy(&r.job_names);
    js_csv_reader_destroy(&r.csv);
    js_sheets_destroy(&sheets);
    return ok;
}
