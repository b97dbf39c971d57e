#include "problem/job_file/matrices.h"

#include <string.h>

bool js_check_matrix(const js_records *r) {
    const js_header *header = &r->columns.header;
    if (!header->is_matrix || r->columns.layout < JS_MACHINE_COLUMNS || r->machine_sheet) {
        return true;
    }
    if (js_word_is_listed(js_stem_of(&header->headings[1]).joined, "j job order auftrag ")) {
        return JS_FAIL_INPUT(r->error,
                             "%s:%zu: the jobs seem to be the columns; give each a row instead",
                             r->csv.path, header->line);
    }
    return !js_holds_machine_numbers(header) ||
           JS_FAIL_INPUT(r->error,
                         "%s:%zu: each row has the same %zu numbers in some order, so they look "
                         "like machines and not like times. Give the times as a second sheet with "
                         "the same titles, or as a pair of columns for each step",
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
    bool are_steps = own->width == other->width && !js_says_machine(&own->headings[1]);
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
