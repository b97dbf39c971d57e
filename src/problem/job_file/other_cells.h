/* The cells of columns that are not read, but can show that a table is not what it seems: that two
 * rows are no alternatives, or that a list of starts and ends is no event log. */
#ifndef JS_PROBLEM_JOB_FILE_OTHER_CELLS_H
#define JS_PROBLEM_JOB_FILE_OTHER_CELLS_H

#include "problem/job_file/records.h"

#include <string.h>

js_other_kind js_kind_beside_operations(const js_heading *heading);

static inline bool js_selects_version(js_other_kind kind) {
    return kind >= JS_OTHER_VERSION && kind <= JS_OTHER_EXPIRY;
}

/* So a row may leave it empty below one that has it. */
static inline bool js_names_version(js_other_kind kind) {
    return kind == JS_OTHER_VERSION || kind == JS_OTHER_ROUTE;
}

/* Chooses the columns of a table of operations or events, before its records are read. */
bool js_choose_other_columns(js_records *r);

/* Sets *cells to a row's `other_cells` for the present record. */
bool js_keep_other_cells(js_records *r, uint32_t *cells);

/* The first of a row's cells. The others follow, each after the NUL of the one before. */
static inline const char *js_other_cells_of(const js_instance_rows *rows,
                                            const js_candidate_row *row) {
    return rows->other_cells.data + row->other_cells;
}

static inline const char *js_other_cell(const js_instance_rows *rows, const js_candidate_row *row,
                                        size_t column) {
    const char *cell = js_other_cells_of(rows, row);
    for (size_t i = 0; i < column; i++) {
        cell += strlen(cell) + 1;
    }
    return cell;
}

#endif
