/* The rows of one step are taken as alternatives, of which only one is run. So work would vanish if
 * they were something else. This checks that only their machines and times tell them apart, and
 * that a job's rows are for one product and one version of its routing. */
#include "problem/job_file/other_cells.h"
#include "problem/job_file/sorted_rows.h"
#include "problem/job_file/status.h"

#include <string.h>

typedef struct {
    const char *cell; /* NULL until a row has one */
    uint32_t line;
} sighting;

typedef struct {
    sighting in_job;
    sighting in_step;
    bool is_settled; /* it has had its message, or needs none */
    bool has_warned; /* of a job whose rows differ */
} column_state;

typedef struct {
    js_sorted_rows *s;
    js_instance_rows *file;
    column_state *columns;
    js_error *error;
} checker;

static bool differ(const char *a, const char *b) {
    double x = 0;
    double y = 0;
    return strcmp(a, b) != 0 &&
           (js_csv_is_number(a, &x) && js_csv_is_number(b, &y) ? x != y : !js_same_name(a, b));
}

/* Every record has another value. */
static bool counts_rows(const checker *c, size_t column) {
    const js_text *cells = &c->file->other_cells;
    js_interner seen = {0};
    size_t index = 0;
    size_t number = 0;
    for (const char *at = cells->data; at < cells->data + cells->length; at += strlen(at) + 1) {
        if (index++ % c->file->other_column_count == column) {
            (void)js_intern(&seen, at, strlen(at), &number);
        }
    }
    bool counts = seen.count == c->file->record_count;
    js_interner_destroy(&seen);
    return counts;
}

typedef enum { HARMLESS, DOUBTFUL, TELLING } verdict;

static bool ranks_machines(const char *cell) {
    js_title words = js_title_of(cell, strlen(cell));
    return js_title_has_any(&words, "primary secondary preferred default alternate alternative alt "
                                    "backup fallback ");
}

static verdict judge(const checker *c, js_other_kind kind, const char *a, const char *b,
                     bool in_step) {
    double x = 0;
    double y = 0;
    js_date date;
    bool are_numbers = js_csv_is_number(a, &x) && js_csv_is_number(b, &y);
    if (!in_step) {
        /* A numbered route may name what each step makes, and an "Item" may count the rows. */
        bool may_be_route = !c->file->follows_rows || (are_numbers && fmax(x, y) < 1000);
        return kind == JS_OTHER_PRODUCT && may_be_route ? DOUBTFUL : TELLING;
    }
    if (kind == JS_OTHER_REMARK || kind == JS_OTHER_UNKNOWN || kind == JS_OTHER_VALIDITY) {
        if (ranks_machines(a) || ranks_machines(b)) {
            return HARMLESS;
        }
    }
    if (kind != JS_OTHER_UNKNOWN) {
        return kind == JS_OTHER_REMARK ? DOUBTFUL : TELLING;
    }
    if (are_numbers ? x != floor(x) || y != floor(y) : js_date_parse(a, &date)) {
        return are_numbers ? HARMLESS : DOUBTFUL;
    }
    return are_numbers || c->file->is_plain || js_yes_or_no(a) >= 0 ? DOUBTFUL : TELLING;
}

static void advise(const checker *c, const js_other_column *column, bool in_step) {
    const js_instance_rows *file = c->file;
    js_flag_title own = js_title_in_flag(column->title);
    switch (column->kind) {
    case JS_OTHER_VERSION:
    case JS_OTHER_VALIDITY:
        js_error_append(c->error,
                        "These look like two versions of a routing. --where '%s=VALUE' keeps the "
                        "rows of the valid one, as does the same for a column that marks it",
                        own.text);
        break;
    case JS_OTHER_QUANTITY:
        js_error_append(c->error, "jitshop cannot split a lot over machines, so give each share "
                                  "of the quantity a job of its own");
        break;
    case JS_OTHER_PRODUCT:
    case JS_OTHER_PART:
        if (file->has_orders) {
            js_error_append(c->error,
                            "If each is made, give each a name of its own in both tables");
        } else {
            js_error_append(c->error,
                            "If each is made, --columns 'job=%s+%s' makes each a job of its own",
                            file->key_title, own.text);
        }
        break;
    default:
        if (file->follows_rows || file->step_title[0] == '\0') {
            js_error_append(c->error, "If both are run, give each a step of its own");
        } else {
            js_error_append(c->error,
                            "If both are run, --columns 'sequence=%s,operation=%s' takes them in "
                            "the order of their rows",
                            file->step_title, own.text);
        }
    }
    if (!column->is_read) {
        js_error_append(c->error, ". If %s, add --columns 'unread=%s'",
                        in_step ? "either row will do" : "they are steps of one route", own.text);
    }
}

static bool report(const checker *c, size_t index, const js_candidate_row *row, sighting earlier,
                   const char *cell, bool in_step) {
    const js_other_column *column = &c->file->other_columns[index];
    verdict found = judge(c, column->kind, earlier.cell, cell, in_step);
    if (found == HARMLESS) {
        return true;
    }
    c->columns[index].is_settled = true;
    if (column->may_count_rows && counts_rows(c, index)) {
        return true;
    }
    js_error_set(
        c->error, JS_ERROR_INPUT,
        "%s:%u: '%.64s' is '%.64s' here, but '%.64s' in line %u, which is %s job '%.64s'. ",
        c->file->path, row->line, column->title, cell, earlier.cell, earlier.line,
        in_step ? "the same step of" : "also of the", js_name_at(c->s, row->job));
    if (found == TELLING) {
        advise(c, column, in_step);
        return js_list_fault(c->file->findings, c->error);
    }
    /* A worse difference may still come. */
    c->columns[index].is_settled = in_step;
    c->columns[index].has_warned = true;
    js_text *warnings = &c->file->findings->warnings;
    js_text_add_printable(warnings, strchr(c->error->message + strlen(c->file->path), ' ') + 1);
    js_text_printf(warnings, "%s, as in line %u; --columns 'unread=%s' ends this warning\n",
                   in_step ? "Such rows are taken as alternatives, so only one is run"
                           : "Such rows are taken as one route",
                   row->line, js_title_in_flag(column->title).text);
    return true;
}

static bool check_row(const checker *c, const js_candidate_row *row, bool is_new_job,
                      bool is_new_step) {
    const char *cell = js_other_cells_of(c->file, row);
    bool ok = true;
    for (size_t i = 0; ok && i < c->file->other_column_count; i++, cell += strlen(cell) + 1) {
        column_state *state = &c->columns[i];
        js_other_kind kind = c->file->other_columns[i].kind;
        state->in_job.cell = is_new_job ? NULL : state->in_job.cell;
        state->in_step.cell = is_new_step ? NULL : state->in_step.cell;
        if (cell[0] == '\0' || state->is_settled) {
            continue;
        }
        if (state->in_step.cell && differ(state->in_step.cell, cell)) {
            ok = report(c, i, row, state->in_step, cell, true);
        } else if ((kind == JS_OTHER_VERSION || kind == JS_OTHER_PRODUCT) && !state->has_warned &&
                   state->in_job.cell && differ(state->in_job.cell, cell)) {
            ok = report(c, i, row, state->in_job, cell, false);
        }
        state->in_step = state->in_step.cell ? state->in_step : (sighting){cell, row->line};
        state->in_job = state->in_job.cell ? state->in_job : (sighting){cell, row->line};
    }
    return ok;
}

bool js_check_alternatives(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    if (file->other_column_count == 0 || file->is_event_log) {
        return true;
    }
    checker c = {s, file,
                 js_pool_array(&s->scratch, file->other_column_count, sizeof *c.columns, error),
                 error};
    bool ok = c.columns != NULL;
    for (const js_candidate_row *row = file->rows; ok && row < file->rows + file->count; row++) {
        bool is_new_job = row == file->rows || row[-1].job != row->job;
        bool is_new_step = is_new_job || row[-1].operation != row->operation;
        ok = (!is_new_step && row[-1].other_cells == row->other_cells) ||
             check_row(&c, row, is_new_job, is_new_step);
    }
    return ok;
}
