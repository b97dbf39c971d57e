/* A flag is advised only if it loses no work. */
#include "problem/job_file/differences.h"
#include "problem/job_file/other_cells.h"

#include <string.h>

/* Whether the job would still have a whole route without the rows of this value. An empty cell
 * below a lone value may stand for that value. */
static bool keeps_route(const js_difference *d, const js_candidate_row **row, const char *value) {
    const js_instance_rows *file = d->file;
    uint32_t empty_line = UINT32_MAX;
    uint32_t own_line = UINT32_MAX;
    bool repeats = false;
    bool has_other = false;
    for (uint32_t job = (*row)->job; *row < file->rows + file->count && (*row)->job == job;
         ++*row) {
        const char *cell = js_other_cell(file, *row, d->column);
        uint32_t line = (*row)->line;
        if (!js_cells_differ(cell, value)) {
            repeats |= own_line != UINT32_MAX && own_line != line;
            own_line = line < own_line ? line : own_line;
        } else if (cell[0] == '\0') {
            empty_line = line < empty_line ? line : empty_line;
        } else {
            has_other = true;
        }
    }
    bool has_empty = empty_line != UINT32_MAX;
    if (own_line == UINT32_MAX || !js_names_version(file->other_columns[d->column].kind)) {
        return has_other || has_empty;
    }
    if (file->has_child_rows) {
        return has_other || empty_line < own_line;
    }
    return has_empty ? empty_line < own_line || repeats : has_other;
}

static bool may_leave_out(const js_difference *d, const char *value) {
    bool may = !strpbrk(value, ",'\n") && strlen(value) < 64;
    for (const js_candidate_row *row = d->file->rows;
         may && row < d->file->rows + d->file->count;) {
        may = keeps_route(d, &row, value);
    }
    return may;
}

static void advise_where(const js_difference *d, const js_other_column *column, js_error *error) {
    const char *const values[] = {d->earlier.cell, d->later.cell};
    size_t offered = 0;
    js_error_append(error, "These look like two versions of a routing. ");
    for (size_t i = 0; i < 2; i++) {
        bool lasts_longer = column->kind == JS_OTHER_EXPIRY &&
                            js_valid_until(values[i]) > js_valid_until(values[1 - i]);
        if (!lasts_longer && may_leave_out(d, values[i])) {
            js_error_append(error, "%s--where '%s!=%s'", offered++ > 0 ? " or " : "",
                            js_title_in_flag(column->title).text, values[i]);
        }
    }
    js_error_append(error, offered > 0 ? " leaves one out, as does the same for a column that "
                                         "marks the valid rows"
                                       : "Delete the rows that are not valid, or mark them in a "
                                         "column for --where");
}

void js_advise_on_difference(const js_difference *d, js_error *error) {
    const js_instance_rows *file = d->file;
    const js_other_column *column = &file->other_columns[d->column];
    js_flag_title own = js_title_in_flag(column->title);
    bool is_part = column->kind == JS_OTHER_PRODUCT || column->kind == JS_OTHER_PART;
    bool names_both = d->later.cell[0] != '\0';
    if (js_selects_version(column->kind)) {
        advise_where(d, column, error);
    } else if (column->kind == JS_OTHER_QUANTITY || column->kind == JS_OTHER_SHARE) {
        js_error_append(error, "jitshop cannot split a lot over machines, so give each share of "
                               "the quantity a job of its own");
    } else if (column->kind == JS_OTHER_RESOURCE_TYPE) {
        js_error_append(error, "If the step needs both at once, list people and tools in the shop "
                               "file's 'resources'");
    } else if (is_part && file->has_orders) {
        js_error_append(error, "If each is made, give each a name of its own in both tables");
    } else if (is_part) {
        js_error_append(error, "If each is made, --columns 'job=%s+%s' makes each a job of its own",
                        file->key_title, own.text);
    } else if (file->follows_rows || file->step_title[0] == '\0' || !names_both) {
        js_error_append(error, "If both are run, give each a step of its own");
    } else {
        js_error_append(error,
                        "If both are run, --columns 'sequence=%s,operation=%s' takes them one "
                        "after the other",
                        file->step_title, own.text);
    }
    if (!column->is_read) {
        js_error_append(error, ". If %s, add --columns 'unread=%s'",
                        d->in_step ? "either row will do" : "they are steps of one route",
                        own.text);
    }
}
