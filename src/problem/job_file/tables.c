#include "problem/job_file/tables.h"

#include "base/memory.h"
#include "problem/job_file/bookings.h"
#include "problem/job_file/matrices.h"
#include "problem/job_file/progress_columns.h"
#include "problem/job_file/routings.h"
#include "problem/job_file/table_rows.h"

#include <string.h>

/* A file's sheets, opened. */
typedef struct {
    const js_job_source *source;
    js_records *tables;
    size_t count;
    js_records *chosen; /* by name, or as the only one */
} book;

static bool open_book(book *b, js_instance_rows *rows, js_job_source *source, js_error *error) {
    *b = (book){source, js_pool_array(&rows->pool, source->sheets.count, sizeof(js_records), error),
                0, NULL};
    bool ok = b->tables != NULL;
    for (size_t i = 0; ok && i < source->sheets.count; i++) {
        js_sheet *sheet = &source->sheets.items[i];
        bool is_named = source->part && sheet->name && strcasecmp(source->part, sheet->name) == 0;
        js_path path =
            sheet->name ? js_path_format("%s:%s", source->path.text, sheet->name) : source->path;
        js_records *table = &b->tables[b->count++];
        ok = js_records_open(table, rows, path.text,
                             sheet->hidden && !is_named ? "" : sheet->text.data, error);
        table->sheet = sheet;
        b->chosen = is_named || (!source->part && source->sheets.count == 1) ? table : b->chosen;
    }
    if (!ok || b->chosen || !source->part) {
        return ok;
    }
    js_text names = {0};
    for (size_t i = 0; i < source->sheets.count && source->sheets.items[i].name; i++) {
        js_list_name(&names, i, "; its sheets are ", source->sheets.items[i].name);
    }
    js_error_set(error, JS_ERROR_INPUT, "%s:1: it has no sheet '%.64s'%s", source->path.text,
                 source->part, js_text_string(&names));
    js_text_destroy(&names);
    return false;
}

static bool holds_operations(const js_records *table, const js_records *unused) {
    (void)unused;
    const js_columns *columns = &table->columns;
    return (js_has_column(columns, JS_COLUMN_JOB) || js_has_column(columns, JS_COLUMN_PRODUCT)) &&
           columns->header.sampled_rows > 0 && columns->layout != JS_BOOKINGS &&
           !(columns->has_now && columns->layout == JS_EVENT_LOG) &&
           (columns->layout > JS_OPERATIONS ||
            (js_has_column(columns, JS_COLUMN_MACHINE) && js_has_column(columns, JS_COLUMN_TIME)));
}

static bool holds_routings_for(const js_records *table, const js_records *orders) {
    return holds_operations(table, NULL) && table->columns.layout != JS_EVENT_LOG &&
           js_join_column(&orders->columns, &table->columns) != JS_COLUMN_COUNT;
}

/* They have to say something that the operations do not. */
static bool holds_orders_for(const js_records *table, const js_records *operations) {
    static const js_column telling[] = {JS_COLUMN_JOB, JS_COLUMN_DUE, JS_COLUMN_RELEASE,
                                        JS_COLUMN_WEIGHT, JS_COLUMN_QUANTITY};
    const js_columns *own = &table->columns;
    bool adds = false;
    for (size_t i = 0; i < JS_COUNT(telling); i++) {
        adds |= js_has_column(own, telling[i]) && !js_has_column(&operations->columns, telling[i]);
    }
    js_column key = js_join_column(own, &operations->columns);
    return own->layout == JS_ORDERS && adds &&
           (key == JS_COLUMN_JOB ||
            (key == JS_COLUMN_PRODUCT && !js_has_column(&operations->columns, JS_COLUMN_JOB)));
}

/* Sets *found to the one sheet that fits, or NULL. Several are an error. */
static bool find_only(const book *b, bool (*fits)(const js_records *, const js_records *),
                      const js_records *other, const char *what, js_records **found,
                      js_error *error) {
    js_text names = {0};
    size_t count = 0;
    *found = NULL;
    for (size_t i = 0; i < b->count; i++) {
        if (fits(&b->tables[i], other)) {
            const char *name = b->source->sheets.items[i].name;
            js_list_name(&names, count++, "", name ? name : "");
            *found = *found ? *found : &b->tables[i];
        }
    }
    bool ok =
        !*found || count == 1 ||
        JS_FAIL_INPUT(error, "%s:1: the sheets %s could each hold the %s; choose one, as in %s'%s'",
                      b->source->path.text, js_text_string(&names), what,
                      fits == holds_routings_for ? "--routings " : "", (*found)->csv.path);
    js_text_destroy(&names);
    return ok;
}

/* The table to blame where none will do. */
static js_records *likeliest(const book *b) {
    js_records *best = b->chosen ? b->chosen : b->tables;
    for (js_records *t = b->tables; !b->chosen && t < b->tables + b->count; t++) {
        best = best->columns.layout == JS_BOOKINGS || (t->columns.layout > best->columns.layout &&
                                                       t->columns.layout != JS_BOOKINGS)
                   ? t
                   : best;
    }
    return best;
}

static bool check_has_header(const js_records *table) {
    return table->columns.layout != JS_NO_TABLE ||
           JS_FAIL_INPUT(table->error,
                         "%s:1: no header found; the file should start with "
                         "job,release,due,weight,operation,machine,processing_time, or with the "
                         "numbers of jobs and machines. --columns names other titles",
                         table->csv.path);
}

typedef struct {
    js_records *orders; /* or NULL */
    js_records *operations;
    js_records *bookings; /* or NULL */
} choice;

static bool choose_with_routings(choice *c, const book *jobs, const book *routings,
                                 js_error *error) {
    c->operations = routings->chosen;
    c->orders = jobs->chosen;
    if (!c->operations &&
        !find_only(routings, holds_operations, NULL, "routings", &c->operations, error)) {
        return false;
    }
    c->operations = c->operations ? c->operations : likeliest(routings);
    if (!c->orders &&
        !find_only(jobs, holds_orders_for, c->operations, "orders", &c->orders, error)) {
        return false;
    }
    c->orders = c->orders ? c->orders : likeliest(jobs);
    return check_has_header(c->orders) &&
           (!holds_operations(c->orders, NULL) || c->orders->columns.layout > JS_OPERATIONS ||
            JS_FAIL_INPUT(
                error, "%s:%zu: this table has machines and times of its own; leave out --routings",
                c->orders->csv.path, c->orders->columns.header.line));
}

static bool has_planned_times(const js_records *table) {
    return holds_operations(table, NULL) && table->columns.layout != JS_EVENT_LOG;
}

static bool has_own_routes(const book *jobs) {
    const js_records *table = jobs->chosen ? jobs->chosen : likeliest(jobs);
    return has_planned_times(table) && table->columns.layout <= JS_OPERATIONS;
}

static bool name_says(const js_records *table, const char *words) {
    const char *name = table->sheet->name ? table->sheet->name : "";
    js_title title = js_title_of(name, strlen(name));
    return js_title_has_any(&title, words);
}

static bool is_named_for_bookings(const js_records *table) {
    return name_says(table, "booking bookings confirmation confirmations feedback actuals "
                            "transactions tickets rückmeldung rückmeldungen buchungen bde ");
}

typedef enum { NO_BOOKINGS, MAYBE_BOOKINGS, SURELY_BOOKINGS } likeness;

/* A plan has starts and ends too, so the sheet's name or a title has to say that they happened. */
static likeness likeness_to_bookings(const js_records *table) {
    const js_columns *columns = &table->columns;
    bool has_step = js_has_column(columns, JS_COLUMN_OPERATION) ||
                    js_has_column(columns, JS_COLUMN_SEQUENCE) ||
                    js_has_column(columns, JS_COLUMN_MACHINE);
    bool has_start = false;
    bool has_happened = false;
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        js_progress_title found = js_progress_title_of(heading, true);
        has_step |= js_match_title(&heading->title, JS_COLUMN_ACTIVITY) != JS_NO_MATCH;
        has_start |= js_match_title(&heading->title, JS_COLUMN_START) ||
                     js_match_title(&heading->title, JS_COLUMN_TIMESTAMP) >= JS_SYNONYM ||
                     found.column == JS_COLUMN_START;
        has_happened |= found.is_sure && found.column != JS_COLUMN_STATUS;
    }
    if (!js_has_column(columns, JS_COLUMN_JOB) || !has_step) {
        return NO_BOOKINGS;
    }
    if (is_named_for_bookings(table)) {
        return SURELY_BOOKINGS;
    }
    if (!columns->has_now || !(has_start || has_happened) ||
        name_says(table, "plan plans planned planning schedule scheduled gantt planung ")) {
        return NO_BOOKINGS;
    }
    return has_start && has_happened && !has_planned_times(table) ? SURELY_BOOKINGS
                                                                  : MAYBE_BOOKINGS;
}

/* Among the sheets of --bookings, or else beside a sheet of routes. */
static bool choose_bookings(choice *c, const book *jobs, const book *own, js_error *error) {
    const js_read_options *reading = jobs->tables->rows->reading;
    bool has_routes = reading->values[JS_READ_ROUTINGS][0] != '\0';
    for (js_records *table = jobs->tables; table < jobs->tables + jobs->count; table++) {
        has_routes |= has_planned_times(table) && !is_named_for_bookings(table);
        if (own->chosen && jobs->count > 1 && table != jobs->chosen &&
            strcmp(table->csv.path, own->chosen->csv.path) == 0) {
            table->columns.layout = JS_BOOKINGS;
        }
    }
    const book *b = own->count > 0 ? own : jobs;
    c->bookings = own->chosen;
    for (size_t i = 0; !own->chosen && b->count > 1 && (b == own || has_routes) && i < b->count;
         i++) {
        js_records *table = &b->tables[i];
        if (table != jobs->chosen && likeness_to_bookings(table) == SURELY_BOOKINGS) {
            if (c->bookings) {
                return JS_FAIL_INPUT(error,
                                     "%s:1: %s could hold the bookings too; choose one, as in "
                                     "--bookings '%s'",
                                     c->bookings->csv.path, table->csv.path, c->bookings->csv.path);
            }
            c->bookings = table;
        }
    }
    if (c->bookings && check_has_header(c->bookings)) {
        js_take_as_bookings(&c->bookings->columns,
                            c->bookings->rows->reading->values[JS_READ_COLUMNS]);
        return true;
    }
    return !c->bookings &&
           (!own->source || !own->tables ||
            JS_FAIL_INPUT(error, "%s:1: name the sheet with the bookings, as in '%s'",
                          own->source->path.text, own->tables->csv.path));
}

/* One sheet may have each step's time, and another its machine. */
static bool choose_matrices(choice *c, const book *b) {
    js_records *found[JS_MATRIX_OF_MACHINES + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < b->count; i++) {
        js_matrix_kind kind = js_kind_of_matrix(&b->tables[i], b->source->sheets.items[i].name);
        found[kind] = &b->tables[i];
        count += kind != JS_NO_MATRIX;
    }
    js_records *times = found[JS_MATRIX_OF_TIMES];
    js_records *machines = found[JS_MATRIX_OF_MACHINES];
    if (count != 2 || !times || !machines ||
        (b->chosen && b->chosen != times && b->chosen != machines) ||
        js_has_choice(times->rows->reading->values[JS_READ_COLUMNS], JS_COLUMN_MACHINE, "*")) {
        return true;
    }
    c->operations = times;
    return js_pair_sheets(times, machines);
}

static bool choose_in_one_file(choice *c, const book *b, js_error *error) {
    if (!choose_matrices(c, b)) {
        return false;
    }
    if (!c->operations && b->chosen && b->chosen->columns.layout == JS_ORDERS) {
        bool ok = find_only(b, holds_routings_for, b->chosen, "routings", &c->operations, error);
        *c = c->operations ? (choice){b->chosen, c->operations, c->bookings}
                           : (choice){NULL, b->chosen, c->bookings};
        return ok;
    }
    c->operations = c->operations ? c->operations : b->chosen;
    if (!c->operations &&
        !find_only(b, holds_operations, NULL, "operations", &c->operations, error)) {
        return false;
    }
    c->operations = c->operations ? c->operations : likeliest(b);
    return find_only(b, holds_orders_for, c->operations, "orders", &c->orders, error);
}

static bool check_title(choice c, js_choice wanted, js_error *error) {
    const js_records *const tables[] = {c.orders, c.operations, c.bookings};
    bool found = wanted.length == 0 || strncmp(wanted.title, "*", wanted.length) == 0;
    for (size_t i = 0; i < JS_COUNT(tables); i++) {
        found |= tables[i] && js_find_heading(&tables[i]->columns.header, wanted) != JS_NO_POSITION;
    }
    return found || JS_FAIL_INPUT(error, "%s:%zu: the header has no column '%.*s'",
                                  c.operations->csv.path, c.operations->columns.header.line,
                                  (int)js_min_size(wanted.length, 64), wanted.title);
}

static bool check_choices(const js_instance_rows *rows, choice c, js_error *error) {
    const char *choices = rows->reading->values[JS_READ_COLUMNS];
    const char *conditions = rows->reading->values[JS_READ_WHERE];
    bool ok = true;
    for (js_choice each = {0}; ok && js_next_choice(&choices, &each);) {
        bool is_progress =
            (each.column >= JS_COLUMN_STATUS && each.column < JS_COLUMN_EFFICIENCY) ||
            each.column == JS_COLUMN_ORDER_STATUS || each.column == JS_COLUMN_ORDER_DONE;
        /* New orders are read with the flags of the open ones, but have not begun. */
        if ((is_progress || each.column == JS_COLUMN_START || each.column == JS_COLUMN_END ||
             each.column == JS_COLUMN_UNREAD) &&
            (rows->reading->leaves_progress || rows->reading->shop)) {
            continue;
        }
        ok = check_title(c, each, error) &&
             (!is_progress || each.length == 0 || c.operations->columns.has_now ||
              JS_FAIL_INPUT(error, "%s:1: the column '%s' is read only with --now",
                            c.operations->csv.path, js_column_name(each.column)));
    }
    for (js_condition each; ok && js_next_condition(&conditions, &each);) {
        ok = check_title(c, each.title, error);
    }
    return ok;
}

static void note_unread_sheets(const book *b, choice c, js_text *notes) {
    size_t count = 0;
    for (size_t i = 0; i < b->count; i++) {
        const js_sheet *sheet = &b->source->sheets.items[i];
        const js_records *table = &b->tables[i];
        if (table != c.orders && table != c.operations && table != c.bookings &&
            table != c.operations->machine_sheet && sheet->text.length > 0) {
            js_list_name(notes, count++, "sheets not read: ", sheet->name);
        }
    }
    js_text_add(notes, count > 0 ? "\n" : "");
}

static void warn_of_unread_bookings(const book *b, choice c, js_text *warnings) {
    for (const js_records *table = b->tables; !c.bookings && table < b->tables + b->count;
         table++) {
        bool is_like_routes = has_planned_times(table) &&
                              table->columns.header.width == c.operations->columns.header.width;
        if (table != c.orders && table != c.operations && !is_like_routes &&
            table->columns.has_now && likeness_to_bookings(table) != NO_BOOKINGS) {
            js_list_name(warnings, 0, "the sheet ", table->sheet->name);
            js_text_printf(warnings,
                           " is not read. If it says what was done, add --bookings '%s'\n",
                           table->csv.path);
        }
    }
}

static bool read_alone(js_records *table) {
    js_columns *columns = &table->columns;
    if (columns->layout == JS_ORDERS) {
        columns->layout = JS_OPERATIONS;
        table->seems_orders = true;
    }
    bool has_job = js_has_column(columns, JS_COLUMN_JOB);
    table->key =
        has_job || !js_has_column(columns, JS_COLUMN_PRODUCT) ? JS_COLUMN_JOB : JS_COLUMN_PRODUCT;
    if (has_job) {
        js_drop_column(columns, JS_COLUMN_PRODUCT);
    } else if (table->key == JS_COLUMN_PRODUCT) {
        js_text_add(&table->rows->findings->notes,
                    "there is no column 'job', so each product is one job\n");
    }
    if (!js_has_times_per_piece(columns) && !js_has_column(columns, JS_COLUMN_TRANSFER) &&
        !js_counts_pieces(table)) {
        js_drop_column(columns, JS_COLUMN_QUANTITY);
    }
    static const char *const names[] = {[JS_OPERATIONS] = "a table of operations",
                                        [JS_MACHINE_COLUMNS] =
                                            "a table with a column for each machine",
                                        [JS_FLOW_LINE] = "a table with a column for each step",
                                        [JS_EVENT_LOG] = "an event log"};
    js_text_add(&table->rows->findings->layout, names[columns->layout]);
    return js_begin_progress(table) && js_begin_table(table) && js_read_table(table);
}

static void describe_rows(js_instance_rows *rows, const js_records *operations) {
    const js_columns *columns = &operations->columns;
    const char *choices = rows->reading->values[JS_READ_COLUMNS];
    rows->path = operations->csv.path;
    rows->is_event_log = columns->layout == JS_EVENT_LOG;
    rows->is_plain = columns->is_plain;
    rows->has_times_per_piece = js_has_times_per_piece(columns);
    rows->has_ends = js_has_column(columns, JS_COLUMN_END);
    rows->has_machine_columns =
        columns->layout == JS_MACHINE_COLUMNS && !js_has_choice(choices, JS_COLUMN_MACHINE, "*");
    rows->steps_are_ids =
        js_has_column(columns, JS_COLUMN_OPERATION) &&
        js_title_has_any(&js_heading_of(columns, JS_COLUMN_OPERATION)->title, "id key code ");
    rows->allows_gaps = js_has_column(columns, JS_COLUMN_SEQUENCE) &&
                        js_heading_of(columns, JS_COLUMN_SEQUENCE)->chosen == JS_COLUMN_SEQUENCE;
}

bool js_read_tables(js_instance_rows *rows, js_job_source *jobs, js_job_source *routings,
                    js_job_source *bookings, js_error *error) {
    book books[3] = {0};
    choice c = {0};
    bool ok = open_book(&books[0], rows, jobs, error) &&
              (bookings->sheets.count == 0 || open_book(&books[2], rows, bookings, error)) &&
              choose_bookings(&c, &books[0], &books[2], error) &&
              (routings->sheets.count > 0 &&
                       !(rows->reading->shares_routings && has_own_routes(&books[0]))
                   ? open_book(&books[1], rows, routings, error) &&
                         choose_with_routings(&c, &books[0], &books[1], error)
                   : choose_in_one_file(&c, &books[0], error)) &&
              check_has_header(c.operations) && check_choices(rows, c, error);
    if (ok) {
        describe_rows(rows, c.operations);
        rows->has_orders = c.orders != NULL;
        rows->findings->is_event_log = rows->is_event_log;
        rows->findings->may_have_bookings |=
            rows->is_event_log || books[0].count > (c.orders && !routings->sheets.count ? 2U : 1U);
        if (c.bookings && !c.bookings->columns.has_now) {
            js_list_name(&rows->findings->warnings, 0, "the bookings in ", c.bookings->csv.path);
            js_text_add(&rows->findings->warnings, " are read only with --now\n");
        }
        bool has_bookings = c.bookings && c.bookings->columns.has_now;
        rows->bookings_path = has_bookings ? c.bookings->csv.path : NULL;
        if (routings->sheets.count == 0) {
            note_unread_sheets(&books[0], c, &rows->findings->notes);
        }
        warn_of_unread_bookings(&books[0], c, &rows->findings->warnings);
        if (c.orders) {
            js_take_as_orders(&c.orders->columns);
        }
        ok = (c.orders ? js_read_orders_with_routings(c.orders, c.operations)
                       : read_alone(c.operations)) &&
             (!has_bookings || js_read_bookings(c.bookings));
    }
    for (size_t i = 0; i < JS_COUNT(books); i++) {
        for (size_t k = 0; k < books[i].count; k++) {
            js_records_close(&books[i].tables[k]);
        }
    }
    return ok;
}
