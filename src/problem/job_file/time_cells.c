/* The cells that give an operation its machines and their times. */
#include "problem/job_file/duration.h"
#include "problem/job_file/machine_names.h"
#include "problem/job_file/table_reader.h"

#include <string.h>

static bool add_timed_row(js_table_reader *t, js_candidate_row row, js_row_extra extra,
                          const char *machine, js_column column, const char *time,
                          js_measure measure) {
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
              extra.available.text || extra.pinned.text || extra.progress.status ||
              extra.progress.counted_by || extra.progress.has_time_left ||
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
static bool read_time_list(js_table_reader *t, js_candidate_row row, js_row_extra extra,
                           js_column column, js_measure measure, bool *is_list) {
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
static bool read_route(js_table_reader *t, js_candidate_row row, js_row_extra extra,
                       js_column column, js_measure measure) {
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

bool js_read_time(js_table_reader *t, js_candidate_row row, js_row_extra extra) {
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

bool js_read_machine_columns(js_table_reader *t, js_candidate_row row, js_row_extra extra) {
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

static bool title_says(const js_records *r, js_column column, const char *words) {
    return js_has_column(&r->columns, column) &&
           js_title_has_any(&js_heading_of(&r->columns, column)->title, words);
}

static bool is_asked(const js_records *r, js_column column) {
    return js_has_choice(r->rows->reading->values[JS_READ_COLUMNS], column, "*");
}

bool js_check_lists_are_choices(const js_table_reader *t) {
    const js_records *r = t->r;
    return t->choice_lists == 0 || js_has_step_column(r) || t->repeated_names + t->child_rows > 0 ||
           t->records > t->rows->job_names.count || is_asked(r, JS_COLUMN_MACHINE) ||
           title_says(r, JS_COLUMN_MACHINE,
                      "eligible candidate candidates possible allowed alternative alternatives "
                      "compatible options capable available ") ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: each job has one row, with a list of machines that could be its "
                         "route. " JS_ANY_OR_ALL,
                         r->csv.path, r->columns.header.line);
}

bool js_lists_routes(const js_records *r) {
    return r->columns.layout == JS_OPERATIONS && !js_has_step_column(r) &&
           !is_asked(r, JS_COLUMN_MACHINE) &&
           (is_asked(r, JS_COLUMN_OPERATION) ||
            title_says(r, JS_COLUMN_MACHINE, "sequence seq route routing order path flow "));
}
