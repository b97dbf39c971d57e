/* --where keeps the rows whose cells meet its conditions, in each table that has those columns. */
#include "base/number.h"
#include "problem/job_file/records.h"

#include <string.h>

static bool same_value(const char *cell, const char *value) {
    double a = 0;
    double b = 0;
    return js_csv_is_number(cell, &a) && js_number_parse(value, &b) ? a == b
                                                                    : js_same_name(cell, value);
}

bool js_place_conditions(js_records *r) {
    const js_header *header = &r->columns.header;
    const char *where = r->rows->reading->values[JS_READ_WHERE];
    js_pool *pool = &r->rows->pool;
    r->conditions = js_pool_array(pool, strlen(where), sizeof *r->conditions, r->error);
    bool ok = r->conditions != NULL;
    for (js_condition each; ok && js_next_condition(&where, &each);) {
        size_t position = js_find_heading(header, each.title);
        const char *value = js_pool_string(
            pool, js_path_format("%.*s", each.value_length, each.value).text, r->error);
        ok = value != NULL;
        r->conditions[r->condition_count] = (js_placed_condition){position, value, each.is_equal};
        r->condition_count += position != JS_NO_POSITION;
    }
    return ok;
}

/* Several values for one column are a choice. */
static bool meets_conditions(const js_records *r, bool is_child) {
    const js_placed_condition *end = r->conditions + r->condition_count;
    for (const js_placed_condition *c = r->conditions; c < end; c++) {
        const char *cell = js_csv_field(&r->csv, c->position);
        if (is_child && c->position != r->columns.positions[r->key] && cell[0] == '\0' &&
            js_is_in_first_rows_only(&r->columns, &r->columns.header.headings[c->position])) {
            if (r->has_left_out_parent) {
                return false;
            }
            continue;
        }
        bool holds = same_value(cell, c->value) == c->is_equal;
        for (const js_placed_condition *other = r->conditions; other < end; other++) {
            holds |= c->is_equal && other->is_equal && other->position == c->position &&
                     same_value(cell, other->value);
        }
        if (!holds) {
            return false;
        }
    }
    return true;
}

bool js_filter_record(js_records *r, bool *is_kept) {
    js_instance_rows *rows = r->rows;
    const char *key = js_cell_of(r, r->key);
    size_t length = strlen(key);
    size_t number = 0;
    bool is_of_job = r->key == JS_COLUMN_JOB;
    bool lacks_order = is_of_job && r->columns.layout != JS_ORDERS &&
                       js_interner_find(&rows->left_out_orders, key, length) != JS_NOT_FOUND &&
                       js_interner_find(&rows->job_names, key, length) == JS_NOT_FOUND;
    r->lacks_order = length > 0 ? lacks_order : r->lacks_order;
    *is_kept = !r->lacks_order && meets_conditions(r, length == 0);
    r->has_left_out_parent = length > 0 ? !*is_kept : r->has_left_out_parent;
    rows->allows_gaps |= !*is_kept;
    if (!*is_kept && is_of_job && r->columns.layout == JS_ORDERS &&
        !js_intern(&rows->left_out_orders, key, length, &number)) {
        return js_out_of_memory(r->error);
    }
    return !*is_kept || !r->has_left_out_parent ||
           JS_FAIL_IN_ROW(r, "--where keeps this row, but not the one above that names its %s",
                          js_column_name(r->key));
}
