#include "problem/job_file/matrices.h"

#include <string.h>

#define ALL_ARE_TIMES "If all are times, add --columns 'processing_time=*'"

/* A corner names the rows first. A column that is titled as the jobs' leaves no doubt. */
static bool is_transposed(const js_records *r) {
    const js_header *header = &r->columns.header;
    const js_title *corner = &header->headings[0].title;
    const js_title *column = &header->headings[1].title;
    js_title row = js_title_of(header->first_cell, strlen(header->first_cell));
    if (header->is_matrix && js_word_is_listed(js_stem_of(column).joined, "j job order auftrag ")) {
        return true;
    }
    if (r->columns.positions[r->key] != 0 || js_match_title(corner, r->key) ||
        js_is_chosen(&r->columns, r->key) || js_says_machine(column) ||
        strncmp(corner->joined, "job", strlen("job")) == 0) {
        return false;
    }
    return js_says_machine(&row) || js_is_in_shop(header->first_cell, r->rows->outline) ||
           strncmp(corner->joined, "machine", strlen("machine")) == 0 ||
           (r->columns.meanings[1] == JS_COLUMN_MACHINE &&
            js_title_has_any(column, "job order auftrag "));
}

bool js_check_matrix(const js_records *r) {
    const js_columns *columns = &r->columns;
    const js_header *header = &columns->header;
    if ((columns->layout != JS_MACHINE_COLUMNS && columns->layout != JS_FLOW_LINE) ||
        r->machine_sheet || js_has_pairs(columns)) {
        return true;
    }
    if (is_transposed(r)) {
        return JS_FAIL_INPUT(r->error,
                             "%s:%zu: the jobs seem to be the columns; give each a row instead, "
                             "under the title Job",
                             r->csv.path, header->line);
    }
    if (js_has_choice(r->rows->reading->values[JS_READ_COLUMNS], JS_COLUMN_TIME, "*")) {
        return true;
    }
    const js_heading *machine = NULL;
    const js_heading *time = NULL;
    if (js_may_have_pairs(columns, &machine, &time) &&
        !js_is_in_shop(time->text, r->rows->outline)) {
        return JS_FAIL_INPUT(
            r->error,
            "%s:%zu: the columns seem to come in pairs. If '%.64s' names a machine "
            "and '%.64s' is its time, add --columns "
            "'machine=%s,processing_time=%s'. " ALL_ARE_TIMES,
            r->csv.path, header->line, machine->text, time->text,
            js_title_in_flag(machine->text).text, js_title_in_flag(time->text).text);
    }
    return !js_holds_machine_numbers(header) ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: each row has the same %zu numbers in some order, so they look "
                         "like machines and not like times. Give the times as a second sheet with "
                         "the same titles, or as a pair of columns for each step. " ALL_ARE_TIMES,
                         r->csv.path, header->line, header->width - 1);
}

static bool is_titled(const js_records *table, const char *sheet, const char *words) {
    js_title name = js_title_of(sheet, strlen(sheet));
    return js_title_has_any(&name, words) ||
           js_title_has_any(&table->columns.header.headings->title, words);
}

js_matrix_kind js_kind_of_matrix(const js_records *table, const char *sheet) {
    const js_header *header = &table->columns.header;
    if (!header->is_matrix || !sheet) {
        return JS_NO_MATRIX;
    }
    if (is_titled(table, sheet, "time times duration durations processing zeiten ")) {
        return JS_MATRIX_OF_TIMES;
    }
    return js_holds_machine_numbers(header) ||
                   is_titled(table, sheet,
                             "machine machines sequence sequences route routes "
                             "routing routings maschinen ")
               ? JS_MATRIX_OF_MACHINES
               : JS_MATRIX_OF_TIMES;
}

bool js_pair_sheets(js_records *times, js_records *machines) {
    js_columns *columns = &times->columns;
    const js_header *own = &columns->header;
    const js_header *other = &machines->columns.header;
    bool are_steps = own->width == other->width && !js_says_machine(&own->headings[1].title);
    for (size_t i = 1; are_steps && i < own->width; i++) {
        are_steps = strcmp(own->headings[i].title.joined, other->headings[i].title.joined) == 0;
        columns->meanings[i] = JS_COLUMN_MACHINE;
    }
    columns->layout = JS_FLOW_LINE;
    times->machine_sheet = machines;
    machines->key = JS_COLUMN_JOB;
    return are_steps ||
           JS_FAIL_INPUT(times->error,
                         "%s:%zu: %s seems to give each step's machine. To read the two together, "
                         "title the columns of both by their steps, as Op1, Op2 and so on",
                         times->csv.path, own->line, machines->csv.path);
}
