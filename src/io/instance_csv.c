#include "io/instance_csv.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/csv_header.h"
#include "io/csv_number.h"
#include "io/instance_rows.h"
#include "io/text_file.h"

#include <math.h>
#include <string.h>

typedef enum { JOB, RELEASE, DUE, WEIGHT, OPERATION, MACHINE, TIME, COLUMN_COUNT } column;

static const char *const column_names[COLUMN_COUNT] = {
    "job", "release", "due", "weight", "operation", "machine", "processing_time"};

typedef struct {
    js_csv_reader csv;
    size_t positions[COLUMN_COUNT];
    size_t width;
    js_decimal_style decimals;
    size_t hash_line;  /* the first row that starts with #, or 0 */
    size_t plain_line; /* the first that does not */
    js_instance_rows rows;
    js_error *error;
} reader;

#define FAIL_ON_LINE(r, format, ...)                                                               \
    JS_FAIL_INPUT((r)->error, "%s:%zu: " format, (r)->csv.path, (r)->csv.line, __VA_ARGS__)

static const char *field(const reader *r, column which) {
    return js_csv_field(&r->csv, r->positions[which]);
}

static bool read_number(reader *r, column which, double most, double *value) {
    const char *name = column_names[which];
    if (!js_csv_number(&r->csv, field(r, which), name, &r->decimals, value, r->error)) {
        return false;
    }
    if (*value < 0) {
        return FAIL_ON_LINE(r, "%s is %.64s, but cannot be negative", name, field(r, which));
    }
    if (*value > most) {
        return FAIL_ON_LINE(r, "%s is %.64s, but can be %g at most", name, field(r, which), most);
    }
    return true;
}

static bool read_name(reader *r, column which, js_interner *names, uint32_t *number) {
    const char *name = field(r, which);
    if (name[0] == '\0') {
        return FAIL_ON_LINE(r, "%s is empty", column_names[which]);
    }
    size_t found = 0;
    if (!js_intern(names, name, strlen(name), &found)) {
        return js_out_of_memory(r->error);
    }
    *number = (uint32_t)found;
    return true;
}

static bool check_repeated(reader *r, column which, double value, double earlier, size_t line) {
    return value == earlier || FAIL_ON_LINE(r, "job '%.64s' has %s %.64s here, but %s in line %zu",
                                            field(r, JOB), column_names[which], field(r, which),
                                            js_number_format(earlier).digits, line);
}

static bool read_job(reader *r, uint32_t *number) {
    js_instance_rows *rows = &r->rows;
    size_t known = rows->job_names.count;
    js_job_row job = {.line = r->csv.line};
    if (!JS_RESERVE(rows->jobs, rows->job_capacity, known + 1)) {
        return js_out_of_memory(r->error);
    }
    if (!read_name(r, JOB, &rows->job_names, number) ||
        !read_number(r, RELEASE, JS_MAX_TIME, &job.release) ||
        !read_number(r, DUE, JS_MAX_TIME, &job.due) ||
        !read_number(r, WEIGHT, JS_MAX_TIME, &job.weight)) {
        return false;
    }
    js_job_row *first = &rows->jobs[*number];
    if (*number == known) {
        *first = job;
    }
    return check_repeated(r, RELEASE, job.release, first->release, first->line) &&
           check_repeated(r, DUE, job.due, first->due, first->line) &&
           check_repeated(r, WEIGHT, job.weight, first->weight, first->line);
}

static bool starts_as_number(const reader *r, column which) {
    double ignored = 0;
    const char *text = field(r, which);
    return js_number_scan(text + strspn(text, "+-"), &ignored) > 0;
}

/* A row with one bad value is still a row, and has to get its error. */
static bool is_comment(const reader *r) {
    if (!r->csv.after_hash) {
        return false;
    }
    bool has_job =
        starts_as_number(r, RELEASE) && starts_as_number(r, DUE) && starts_as_number(r, WEIGHT);
    return !has_job && !(starts_as_number(r, OPERATION) && starts_as_number(r, TIME));
}

/* Names such as #1042 are common, and so is commenting a row out. Only a file in which every row
 * starts with # leaves no doubt. */
static bool check_hash_rows(reader *r) {
    size_t *first = r->csv.after_hash ? &r->hash_line : &r->plain_line;
    *first = *first > 0 ? *first : r->csv.line;
    return r->hash_line == 0 || r->plain_line == 0 ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: this row starts with #, unlike line %zu; delete the row if it is "
                         "commented out, or put the name in quotes",
                         r->csv.path, r->hash_line, r->plain_line);
}

/* Two stray quotes, such as ditto marks, make one field of all the rows between them. */
static bool check_swallowed_rows(reader *r) {
    for (size_t i = 0; i < r->csv.count; i++) {
        size_t delimiters = 0;
        for (const char *at = strchr(r->csv.fields[i], '\n'); at && *at; at++) {
            delimiters = *at == '\n' ? 0 : delimiters + (*at == r->csv.delimiter);
            if (delimiters + 1 == COLUMN_COUNT) {
                return FAIL_ON_LINE(r, "%s",
                                    "a quote opens here and takes in whole rows below; remove it");
            }
        }
    }
    return true;
}

static bool read_row(reader *r) {
    js_instance_rows *rows = &r->rows;
    if (!check_swallowed_rows(r)) {
        return false;
    }
    if (is_comment(r)) {
        return true;
    }
    if (!check_hash_rows(r)) {
        return false;
    }
    if (r->csv.count > r->width) {
        return FAIL_ON_LINE(r, "this row has %zu fields, but the header has %zu", r->csv.count,
                            r->width);
    }
    js_candidate_row row = {.line = (uint32_t)r->csv.line};
    double operation = 0;
    if (!read_job(r, &row.job) || !read_number(r, OPERATION, JS_MAX_JOB_OPERATIONS, &operation) ||
        !read_name(r, MACHINE, &rows->machine_names, &row.machine) ||
        !read_number(r, TIME, JS_MAX_TIME, &row.time)) {
        return false;
    }
    if (operation != floor(operation)) {
        return FAIL_ON_LINE(r, "operation is %.64s, but must be a whole number",
                            field(r, OPERATION));
    }
    if (rows->machine_names.count > JS_MAX_MACHINES) {
        return FAIL_ON_LINE(r, "a shop may have %d machines at most", JS_MAX_MACHINES);
    }
    if (rows->count == JS_MAX_CANDIDATES) {
        return FAIL_ON_LINE(r, "an instance may have %d rows at most", JS_MAX_CANDIDATES);
    }
    if (!JS_RESERVE(rows->rows, rows->capacity, rows->count + 1)) {
        return js_out_of_memory(r->error);
    }
    row.operation = (uint32_t)operation;
    rows->rows[rows->count++] = row;
    return true;
}

static bool read_rows(reader *r, char *text) {
    if (!js_csv_open_table(&r->csv, r->rows.path, text, column_names, COLUMN_COUNT, r->positions,
                           &r->width, r->error)) {
        return false;
    }
    do {
        if (!js_csv_next(&r->csv, r->error) || (r->csv.count > 0 && !read_row(r))) {
            return false;
        }
    } while (r->csv.count > 0);
    if (r->rows.count == 0) {
        return FAIL_ON_LINE(r, "%s", "there are no jobs below the header");
    }
    return js_csv_check_decimal_style(&r->csv, &r->decimals, r->error);
}

js_instance *js_instance_csv_read(const char *path, js_error *error) {
    reader r = {.rows = {.path = path}, .error = error};
    js_text text = {0};
    bool ok = js_text_file_read(path, &text, error) && read_rows(&r, text.data);
    js_csv_reader_destroy(&r.csv);
    js_text_destroy(&text);
    js_instance *instance = ok ? js_instance_rows_assemble(&r.rows, error) : NULL;
    js_instance_rows_destroy(&r.rows);
    return instance;
}

bool js_workload_add_instance_csv(js_workload *workload, const char *path, js_error *error) {
    js_instance *instance = js_instance_csv_read(path, error);
    return instance && js_workload_add_instance(workload, path, instance, error);
}
