/* The cells that say whose row it is, and what holds for that whole job. */
#include "base/memory.h"
#include "problem/job_file/table_reader.h"

#include <ctype.h>
#include <string.h>

/* A quantity may shrink along the route, and a family may change. */
static bool must_agree(js_column column) {
    return column != JS_COLUMN_FAMILY && column != JS_COLUMN_QUANTITY &&
           column != JS_COLUMN_PRODUCT && column != JS_COLUMN_ORDER_DONE;
}

static bool read_order_status(js_records *r, js_fact *fact) {
    js_status status = JS_NO_STATUS;
    bool ok = js_read_status(r, JS_COLUMN_ORDER_STATUS, &status);
    *fact = (js_fact){js_cell_of(r, JS_COLUMN_ORDER_STATUS), status, .line = (uint32_t)r->csv.line};
    return ok;
}

/* Any of a job's rows may give a fact, and the others leave it empty or agree. */
static bool read_fact(js_records *r, js_column column, uint32_t job, js_fact *own_due) {
    js_fact *known = &r->rows->facts[column][job];
    js_fact fact;
    /* An order's own row or table has the job's due date, and an operation's its own. */
    bool is_of_step = column == JS_COLUMN_DUE && known->text && own_due && !r->columns.is_plain;
    if (is_of_step && known->is_of_order) {
        return true;
    }
    if (known->text && strcmp(known->text, js_cell_of(r, column)) == 0 &&
        r->columns.companions[column] == JS_NO_POSITION &&
        !(is_of_step && r->rows->has_operation_dues)) {
        return true;
    }
    if (!(column == JS_COLUMN_ORDER_STATUS ? read_order_status(r, &fact)
                                           : js_read_fact(r, column, &fact))) {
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
        if (column == JS_COLUMN_ORDER_STATUS && own_due) {
            js_error_append(r->error, ". If it is each operation's, add --columns 'status=%s'",
                            js_title_in_flag(js_heading_of(&r->columns, column)->text).text);
        }
        if (column == JS_COLUMN_RELEASE && own_due && !r->columns.is_plain) {
            js_error_append(
                r->error,
                ". If it is each operation's earliest start, add --columns 'available_at=%s'",
                js_title_in_flag(js_heading_of(&r->columns, column)->text).text);
        }
        return js_offer_other_column(r, column);
    }
    fact.is_of_order = !own_due;
    *known = known->text ? *known : fact;
    return true;
}

bool js_note_first_row(js_records *r, uint32_t job) {
    bool ok = js_rows_allow_facts(r->rows, JS_COLUMN_FIRST_ROW, r->csv.path, r->error);
    if (ok &&
        (r->columns.layout == JS_ORDERS || !r->rows->facts[JS_COLUMN_FIRST_ROW][job].is_of_order)) {
        r->rows->facts[JS_COLUMN_FIRST_ROW][job] =
            (js_fact){.text = "",
                      .line = (uint32_t)r->csv.line,
                      .is_of_order = r->columns.layout == JS_ORDERS};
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

/* Merged cells leave all that belongs to the job empty below its first row. */
static bool continues_job(const js_table_reader *t) {
    bool empty =
        t->job != JS_NO_JOB && !t->r->follows_remark && js_cell_of(t->r, t->r->key)[0] == '\0';
    for (js_column column = 0; empty && column < JS_COLUMN_JOB; column++) {
        empty = !js_is_given_in(t->r, column) || column == JS_COLUMN_QUANTITY ||
                column == JS_COLUMN_ORDER_STATUS || column == JS_COLUMN_ORDER_DONE ||
                (column == JS_COLUMN_DUE &&
                 js_heading_of(&t->r->columns, column)->cells.filled ==
                     t->r->columns.header.sampled_rows &&
                 js_names_step(t->r));
    }
    return empty;
}

static const char *unread_product(const js_table_reader *t) {
    for (size_t i = 0; t->r->columns.layout != JS_ORDERS && i < t->rows->other_column_count; i++) {
        if (t->rows->other_columns[i].kind == JS_OTHER_PRODUCT) {
            return js_csv_field(&t->r->csv, t->rows->other_columns[i].position);
        }
    }
    return "";
}

/* --where would leave out real steps too, if other rows without a job are such. */
static bool fail_without_job(const js_table_reader *t, size_t line, const char *why) {
    const js_records *r = t->r;
    js_error_set(r->error, JS_ERROR_INPUT, "%s:%zu: %s is empty, and %s. Fill it in, or ",
                 r->csv.path, line, js_column_name(r->key), why);
    if (t->has_numbered_children ||
        t->jobless_rows > js_min_size(t->child_rows, t->repeated_names)) {
        js_error_append(r->error, "delete the row");
    } else {
        js_error_append(r->error, "leave such rows out with --where '%s!='",
                        js_title_in_flag(js_heading_of(&r->columns, r->key)->text).text);
    }
    return false;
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

static bool read_child(js_table_reader *t) {
    const js_records *r = t->r;
    const char *product = unread_product(t);
    bool is_numbered = isdigit((unsigned char)js_cell_of(r, JS_COLUMN_OPERATION)[0]) ||
                       js_cell_of(r, JS_COLUMN_SEQUENCE)[0] != '\0';
    bool is_other =
        product[0] != '\0' && t->product[0] != '\0' && !js_same_name(product, t->product);
    t->has_numbered_children |= is_numbered;
    t->is_stray = is_other || (!is_numbered && books_down_time(r));
    if (t->is_stray && t->stray_line == 0) {
        t->stray_line = r->csv.line;
        t->stray_sign = is_other ? "its product is not that of the job above"
                                 : "the row seems to book down time";
    }
    if (t->is_stray) {
        t->rows->allows_gaps = true;
        return true;
    }
    t->first_jobless_line = t->jobless_rows++ == 0 ? r->csv.line : t->first_jobless_line;
    if ((js_names_step(r) || !js_has_step_column(r)) && t->child_rows++ == 0) {
        t->first_child_line = r->csv.line;
    }
    js_text_add(&t->rows->findings->notes,
                t->rows->has_child_rows ? "" : "a row without a job belongs to the job above it\n");
    t->rows->has_child_rows = true;
    return true;
}

/* A table names a job either in each of its rows, or in the first only. */
bool js_check_child_rows(const js_table_reader *t) {
    if (t->stray_line > 0) {
        return fail_without_job(t, t->stray_line, t->stray_sign) || js_goes_on(t->r);
    }
    if (t->child_rows > 0 && t->repeated_names >= t->child_rows) {
        return fail_without_job(t, t->first_child_line, "the other rows all name theirs") ||
               js_goes_on(t->r);
    }
    bool are_few = t->child_rows > 0 && (t->repeated_names > 0 || 10 * t->child_rows < t->records);
    bool are_lone = t->jobless_rows > 0 && t->repeated_names == 0 && !t->has_numbered_children &&
                    3 * t->jobless_rows <= t->records;
    if (are_few || are_lone) {
        js_text_printf(&t->rows->findings->warnings,
                       "%zu rows name no job, as in line %zu, although most rows do. Each is taken "
                       "as a part of the job above it\n",
                       are_few ? t->child_rows : t->jobless_rows,
                       are_few ? t->first_child_line : t->first_jobless_line);
    }
    return true;
}

bool js_read_job(js_table_reader *t) {
    const char *name = js_cell_of(t->r, t->r->key);
    t->is_stray = false;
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
    if (t->job != JS_NO_JOB && strcmp(name, js_interner_key(&t->rows->job_names, t->job)) == 0) {
        t->repeated_names += !t->r->follows_header && !t->r->follows_remark &&
                             t->r->columns.companions[t->r->key] == JS_NO_POSITION;
        return true;
    }
    return js_rows_add_job(t->rows, name, &t->job, t->r->error);
}
