#include "problem/job_file/routings.h"

#include "base/memory.h"
#include "problem/job_file/job_names.h"
#include "problem/job_file/progress_columns.h"
#include "problem/job_file/table_reader.h"
#include "problem/job_file/table_rows.h"

#include <string.h>

js_column js_join_column(const js_columns *orders, const js_columns *routings) {
    if (js_has_column(orders, JS_COLUMN_JOB) && js_has_column(routings, JS_COLUMN_JOB)) {
        return JS_COLUMN_JOB;
    }
    return js_has_column(orders, JS_COLUMN_PRODUCT) && js_has_column(routings, JS_COLUMN_PRODUCT)
               ? JS_COLUMN_PRODUCT
               : JS_COLUMN_COUNT;
}

typedef struct {
    uint32_t job;
    uint32_t product;
} route_choice;

/* The routings, read as if their products were jobs. */
typedef struct {
    js_instance_rows table;
    js_name_index alike;
    uint32_t *order;
    size_t *firsts;
    route_choice *choices;
    size_t choice_count, choice_capacity;
    size_t row_count; /* that those make */
} product_routes;

static bool set_aside(product_routes *routes, js_instance_rows *rows, js_error *error) {
    js_instance_rows *table = &routes->table;
    *table =
        (js_instance_rows){.job_names = rows->job_names, .rows = rows->rows, .count = rows->count};
    memcpy((void *)table->facts, (void *)rows->facts, sizeof table->facts);
    memset((void *)rows->facts, 0, sizeof rows->facts);
    rows->job_names = (js_interner){0};
    rows->rows = NULL;
    rows->count = rows->capacity = rows->fact_capacity = 0;
    routes->alike.likeness = js_read_options_likeness(rows->reading);
    js_name_index_add_all(&routes->alike, &table->job_names);
    routes->order = js_rows_by_job(table, &routes->firsts, &table->pool, error);
    return routes->order != NULL;
}

static bool repeats_row(const js_records *r, size_t job) {
    bool same = true;
    for (js_column column = 0; column < JS_COLUMN_JOB; column++) {
        const js_fact *fact =
            js_has_column(&r->columns, column) ? js_fact_of(r->rows, column, job) : NULL;
        same = same && (!js_has_column(&r->columns, column) ||
                        strcmp(fact ? fact->text : "", js_cell_of(r, column)) == 0);
    }
    return same;
}

/* The further lines of an order N1 are the jobs N1/2, N1/3 and so on. */
static bool add_order(js_records *r, uint32_t *job, size_t *further_lines) {
    js_instance_rows *rows = r->rows;
    const char *name = js_cell_of(r, r->key);
    size_t first = js_interner_find(&rows->job_names, name, strlen(name));
    if (name[0] == '\0') {
        return JS_FAIL_IN_ROW(r, "%s is empty", js_column_name(r->key));
    }
    if (first == JS_NOT_FOUND) {
        return js_rows_add_job(rows, name, job, r->error) && js_note_first_row(r, *job);
    }
    js_fact *first_row = &rows->facts[JS_COLUMN_FIRST_ROW][first];
    if (r->key == JS_COLUMN_JOB && repeats_row(r, first)) {
        return JS_FAIL_IN_ROW(
            r, "order '%.64s' is the same in line %u; delete one, or give each its own name", name,
            first_row->line);
    }
    js_text line = {0};
    do {
        line.length = 0;
        js_text_printf(&line, "%s/%.0f", name, ++first_row->value + 1);
    } while (!line.failed &&
             js_interner_find(&rows->job_names, line.data, line.length) != JS_NOT_FOUND);
    bool ok = js_text_check(&line, r->error) && js_rows_add_job(rows, line.data, job, r->error) &&
              js_note_first_row(r, *job);
    if (ok && (*further_lines)++ == 0) {
        js_list_name(&rows->findings->notes, 0,
                     "an order's further lines are jobs of their own, such as ", line.data);
        js_text_add(&rows->findings->notes, "\n");
    }
    js_text_destroy(&line);
    return ok;
}

static bool choose_route(js_records *r, product_routes *routes, uint32_t job) {
    js_instance_rows *rows = r->rows;
    const js_instance_rows *table = &routes->table;
    const char *name = js_cell_of(r, JS_COLUMN_PRODUCT);
    size_t product = js_interner_find(&table->job_names, name, strlen(name));
    product = product == JS_NOT_FOUND ? js_name_index_find(&routes->alike, name) : product;
    if (product == JS_NOT_FOUND) {
        rows->allows_gaps = true;
        return name[0] == '\0' ? JS_FAIL_IN_ROW(r, "product is empty")
                               : JS_FAIL_IN_ROW(r, "the product '%.64s' has no routing in %s", name,
                                                rows->path);
    }
    bool ok = true;
    for (js_column column = 0; ok && column < JS_COLUMN_FIRST_ROW; column++) {
        const js_fact *fact = js_fact_of(table, column, product);
        if (fact && !js_fact_of(rows, column, job)) {
            ok = js_rows_allow_facts(rows, column, rows->path, r->error);
            *(ok ? &rows->facts[column][job] : &(js_fact){0}) = *fact;
        }
    }
    if (!JS_RESERVE(routes->choices, routes->choice_capacity, routes->choice_count + 1)) {
        return js_out_of_memory(r->error);
    }
    routes->choices[routes->choice_count++] = (route_choice){job, (uint32_t)product};
    routes->row_count += routes->firsts[product + 1] - routes->firsts[product];
    return ok && js_check_row_count(routes->row_count, r->csv.path, r->csv.line, r->error);
}

/* Only once all are counted, since a few orders may come to a great many rows. */
static bool copy_routes(js_instance_rows *rows, const product_routes *routes, js_error *error) {
    bool ok = true;
    for (size_t i = 0; i < routes->choice_count; i++) {
        const size_t *first = &routes->firsts[routes->choices[i].product];
        for (size_t at = first[0]; ok && at < first[1]; at++) {
            js_candidate_row row = routes->table.rows[routes->order[at]];
            row.job = routes->choices[i].job;
            ok = js_rows_add(rows, row, NULL, error);
        }
    }
    return ok;
}

static bool read_by_product(js_records *orders, js_records *routings) {
    product_routes routes = {0};
    js_error *error = orders->error;
    bool ok = js_read_table(routings) && js_settle_job_names(orders->rows, error) &&
              set_aside(&routes, orders->rows, error) && js_begin_table(orders) &&
              js_records_next(orders);
    for (size_t further_lines = 0; ok && orders->csv.count > 0;
         ok = ok && js_records_next(orders)) {
        uint32_t job = 0;
        ok = (js_carry_record(orders) && add_order(orders, &job, &further_lines) &&
              js_read_job_facts(orders, job, NULL) && choose_route(orders, &routes, job)) ||
             js_goes_on(orders);
    }
    ok = js_name_index_finish(&routes.alike, error) && ok &&
         copy_routes(orders->rows, &routes, error);
    free(routes.choices);
    js_rows_destroy(&routes.table);
    return ok && (orders->rows->job_names.count > 0 ||
                  JS_FAIL_INPUT(error, "%s:%zu: there are no jobs below the header",
                                orders->csv.path, orders->columns.header.line));
}

/* In a product's routing, a "Run time" is as often for one piece as for the lot. */
static bool check_time_is_whole(const js_records *routings) {
    const js_columns *columns = &routings->columns;
    if (!js_has_column(columns, JS_COLUMN_TIME)) {
        return true;
    }
    const js_heading *time = js_heading_of(columns, JS_COLUMN_TIME);
    return time->chosen == JS_COLUMN_TIME || strcmp(time->title.joined, "duration") == 0 ||
           strcmp(time->title.joined, "processingtime") == 0 || strcasestr(time->text, "lot") ||
           strcasestr(time->text, "batch") ||
           JS_FAIL_INPUT(
               routings->error,
               "%s:%zu: the orders have quantities, and '%.64s' could be for each piece or "
               "for the whole operation; add --columns 'time_per_piece=%s' or --columns "
               "'processing_time=%s'",
               routings->csv.path, columns->header.line, time->text,
               js_title_in_flag(time->text).text, js_title_in_flag(time->text).text);
}

bool js_read_orders_with_routings(js_records *orders, js_records *routings) {
    js_column key = js_join_column(&orders->columns, &routings->columns);
    if (key == JS_COLUMN_COUNT) {
        const js_records *lacking =
            js_has_column(&orders->columns, JS_COLUMN_PRODUCT) ? routings : orders;
        return JS_FAIL_INPUT(orders->error,
                             "%s:%zu: the header has no column 'product', which joins orders and "
                             "routings; --columns product=TITLE says which it is",
                             lacking->csv.path, lacking->columns.header.line);
    }
    js_drop_column(&routings->columns, key == JS_COLUMN_JOB ? JS_COLUMN_PRODUCT : JS_COLUMN_JOB);
    js_drop_column(key == JS_COLUMN_JOB ? &orders->columns : &routings->columns,
                   key == JS_COLUMN_JOB ? JS_COLUMN_PRODUCT : JS_COLUMN_QUANTITY);
    if (key == JS_COLUMN_PRODUCT) {
        js_drop_progress_columns(&routings->columns);
    }
    routings->key = key;
    orders->key =
        js_has_column(&orders->columns, JS_COLUMN_JOB) ? JS_COLUMN_JOB : JS_COLUMN_PRODUCT;
    if (!js_has_times_per_piece(&routings->columns)) {
        if (key == JS_COLUMN_PRODUCT && js_has_column(&orders->columns, JS_COLUMN_QUANTITY) &&
            !check_time_is_whole(routings)) {
            return false;
        }
        if (!js_has_column(&routings->columns, JS_COLUMN_TRANSFER) && !js_counts_pieces(orders) &&
            !js_counts_pieces(routings)) {
            js_drop_column(&orders->columns, JS_COLUMN_QUANTITY);
            js_drop_column(&routings->columns, JS_COLUMN_QUANTITY);
        }
    }
    js_text_printf(&orders->rows->findings->layout, "orders and their routings, joined by %s",
                   js_column_name(key));
    if (!js_begin_progress(orders) || !js_begin_progress(routings) || !js_begin_table(routings)) {
        return false;
    }
    return key == JS_COLUMN_PRODUCT
               ? read_by_product(orders, routings)
               : js_begin_table(orders) && js_read_table(orders) && js_read_table(routings);
}
