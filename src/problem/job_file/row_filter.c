/* --where keeps the rows whose cells meet its conditions, in each table that has those columns. */
#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/other_cells.h"
#include "problem/job_file/table_reader.h"

#include <string.h>

static bool same_value(const char *cell, const char *value) {
    double a = 0;
    double b = 0;
    if (value[0] == '\0') {
        return js_means_nothing(cell);
    }
    return js_csv_is_number(cell, &a) && js_number_parse(value, &b) ? a == b
                                                                    : js_same_name(cell, value);
}

bool js_place_conditions(js_records *r) {
    js_row_filter *filter = &r->filter;
    const js_header *header = &r->columns.header;
    const char *where = r->rows->reading->values[JS_READ_WHERE];
    js_pool *pool = &r->rows->pool;
    filter->conditions = js_pool_array(pool, strlen(where), sizeof *filter->conditions, r->error);
    bool ok = filter->conditions != NULL;
    for (js_condition each; ok && js_next_condition(&where, &each);) {
        size_t position = js_find_heading(header, each.title);
        if (position == JS_NO_POSITION) {
            continue;
        }
        const js_heading *heading = &header->headings[position];
        js_other_kind kind = js_kind_beside_operations(heading);
        const char *value = js_pool_string(
            pool, js_path_format("%.*s", each.value_length, each.value).text, r->error);
        ok = value != NULL;
        filter->conditions[filter->condition_count++] = (js_placed_condition){
            position,
            value,
            "",
            each.is_equal,
            .is_inherited =
                js_names_version(kind) || js_is_in_first_rows_only(&r->columns, heading),
            .selects_version = js_selects_version(kind) && kind != JS_OTHER_VALIDITY};
    }
    return ok;
}

/* Several values for one column are a choice. */
static bool holds(const js_row_filter *filter, const js_placed_condition *c, const char *cell) {
    bool found = same_value(cell, c->value) == c->is_equal;
    for (size_t i = 0; i < filter->condition_count; i++) {
        const js_placed_condition *other = &filter->conditions[i];
        found |= c->is_equal && other->is_equal && other->position == c->position &&
                 same_value(cell, other->value);
    }
    return found;
}

static void warn_of_child(js_records *r, const js_placed_condition *c) {
    js_text *warnings = &r->rows->findings->warnings;
    if (!r->filter.has_warned && !r->filter.left_out_parent) {
        js_text_printf(warnings, "--where leaves out line %zu for its empty ", r->csv.line);
        js_list_name(warnings, 0, "", r->columns.header.headings[c->position].text);
        js_text_add(warnings, ", but keeps the row above that names its job\n");
        r->filter.has_warned = true;
    }
}

/* Sets *is_in_doubt if a child row's empty cell could stand for one that left out its parent. */
static bool meets_conditions(js_records *r, bool is_child, bool *is_in_doubt) {
    js_row_filter *filter = &r->filter;
    bool meets = true;
    filter->is_other_version = false;
    for (size_t i = 0; i < filter->condition_count; i++) {
        js_placed_condition *c = &filter->conditions[i];
        const char *cell = js_csv_field(&r->csv, c->position);
        bool is_key = c->position == r->columns.positions[r->key];
        bool is_open = is_child && cell[0] == '\0';
        bool inherits = is_open && (is_key ? c->value[0] != '\0' : c->is_inherited);
        c->above = is_open ? c->above : cell;
        bool is_met = holds(filter, c, inherits ? c->above : cell);
        c->fails_parent = is_child ? c->fails_parent : !is_met;
        *is_in_doubt |= is_open && !inherits && c->fails_parent;
        if (is_open && !inherits && !is_key && !is_met) {
            warn_of_child(r, c);
        }
        filter->is_other_version |= !is_met && c->selects_version;
        meets &= is_met;
    }
    return meets;
}

bool js_filter_record(js_records *r, bool *is_kept) {
    js_instance_rows *rows = r->rows;
    js_row_filter *filter = &r->filter;
    const char *key = js_cell_of(r, r->key);
    size_t position = r->columns.positions[r->key];
    size_t length = strlen(key);
    size_t number = 0;
    bool is_of_job = r->key == JS_COLUMN_JOB;
    bool is_in_doubt = position >= r->csv.count;
    if (length > 0) {
        filter->lacks_order =
            is_of_job && r->columns.layout != JS_ORDERS &&
            js_interner_find(&rows->left_out_orders, key, length) != JS_NOT_FOUND &&
            js_interner_find(&rows->job_names, key, length) == JS_NOT_FOUND;
        filter->left_out_parent = NULL;
    }
    *is_kept = !filter->lacks_order && meets_conditions(r, length == 0, &is_in_doubt);
    rows->allows_gaps |= !*is_kept;
    if (!*is_kept) {
        return !is_of_job || r->columns.layout != JS_ORDERS ||
               js_intern(&rows->left_out_orders, key, length, &number) ||
               js_out_of_memory(r->error);
    }
    if (filter->left_out_parent && is_in_doubt) {
        return JS_FAIL_IN_ROW(r, "--where keeps this row, but not the one above that names its %s",
                              js_column_name(r->key));
    }
    if (filter->left_out_parent) {
        r->csv.fields[position] = filter->left_out_parent;
        filter->left_out_parent = NULL;
    }
    return true;
}

_Static_assert(JS_COLUMN_JOB <= 32, "a job's own columns fit a word of bits");

bool js_keep_left_out_record(js_records *r) {
    js_row_filter *filter = &r->filter;
    const char *key = js_cell_of(r, r->key);
    size_t known = filter->jobs.count;
    size_t job = 0;
    if (key[0] == '\0' || filter->lacks_order || r->columns.layout == JS_ORDERS ||
        r->columns.layout == JS_BOOKINGS) {
        return true;
    }
    if (!JS_RESERVE(filter->given, filter->given_capacity, known + 1) ||
        !JS_RESERVE(filter->records, filter->record_capacity, filter->record_count + 1) ||
        !js_intern(&filter->jobs, key, strlen(key), &job)) {
        return js_out_of_memory(r->error);
    }
    uint32_t before = job < known ? filter->given[job] : 0;
    filter->given[job] = before;
    for (js_column column = 0; column < JS_COLUMN_JOB; column++) {
        filter->given[job] |= (uint32_t)js_is_given_in(r, column) << column;
    }
    if (job < known && filter->given[job] == before) {
        return true;
    }
    char **fields = (char **)js_pool_array(&r->rows->pool, r->csv.count, sizeof *fields, r->error);
    if (fields) {
        memcpy((void *)fields, (void *)r->csv.fields, r->csv.count * sizeof *fields);
        filter->records[filter->record_count++] = (js_left_out_record){
            job, fields, r->csv.count, r->csv.line, job == known && filter->is_other_version};
    }
    return fields != NULL;
}

static bool read_missing_facts(js_records *r, const js_left_out_record *record, size_t job) {
    js_csv_reader at_end = r->csv;
    for (size_t i = 0; i < record->count; i++) {
        js_column column = r->columns.meanings[i];
        if (column < JS_COLUMN_JOB && js_fact_of(r->rows, column, job)) {
            record->fields[i] += strlen(record->fields[i]);
        }
    }
    r->csv.fields = record->fields;
    r->csv.count = record->count;
    r->csv.line = record->line;
    bool ok = js_read_job_facts(r, (uint32_t)job, NULL);
    r->csv = at_end;
    return ok;
}

bool js_finish_filter(js_records *r) {
    const js_row_filter *filter = &r->filter;
    js_text *warnings = &r->rows->findings->warnings;
    size_t lost = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < filter->record_count; i++) {
        const js_left_out_record *record = &filter->records[i];
        const char *name = js_interner_key(&filter->jobs, record->job);
        size_t job = js_interner_find(&r->rows->job_names, name, strlen(name));
        if (job != JS_NOT_FOUND) {
            ok = read_missing_facts(r, record, job);
        } else if (record->is_other_version && !r->rows->has_orders) {
            js_list_name(warnings, lost++, "--where leaves out all rows of ", name);
        }
    }
    js_text_add(warnings, lost > 0 ? ". A job with only another version is not scheduled\n" : "");
    return ok;
}

void js_row_filter_destroy(js_row_filter *filter) {
    js_interner_destroy(&filter->jobs);
    free(filter->given);
    free(filter->records);
}
