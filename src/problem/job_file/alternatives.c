/* The rows of one step are taken as alternatives, of which only one is run. So work would vanish if
 * they were something else. This checks that only their machines and times tell them apart, and
 * that a job's rows are for one product and one version of its routing. */
#include "format/csv_number.h"
#include "problem/job_file/differences.h"
#include "problem/job_file/other_cells.h"
#include "problem/job_file/sorted_rows.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_JUDGED_IN_JOB = 16 }; /* each may look at all its rows */

typedef enum { HARMLESS, DOUBTFUL, TELLING } verdict;

/* What a column has in the rows of one step or job. */
typedef struct {
    js_sighting first; /* no cell until a row has a value */
    js_sighting other; /* the last that differed from it */
    size_t changes;    /* of that */
    uint32_t last_line;
    uint32_t empty_line; /* the first, or 0 */
} tally;

typedef struct {
    tally seen;
    const char *harmless[2]; /* the last such pair in a step, since judging takes time */
    bool is_compared_in_job;
    bool is_settled; /* it has had its message, or needs none */
    bool has_warned;
    bool is_tested; /* against the whole file */
} column_state;

typedef struct {
    js_sorted_rows *s;
    js_instance_rows *file;
    column_state *columns;
    bool compares_jobs;
    bool has_shares;
    js_error *error;
} checker;

static verdict judge_expiry(const js_difference *d) {
    const js_timeline *timeline = &d->file->timeline;
    double a = js_valid_until(d->earlier.cell);
    double b = js_valid_until(d->later.cell);
    if (a == b) {
        return HARMLESS;
    }
    if (!timeline->dated || isnan(a) || isnan(b)) {
        return d->in_step ? TELLING : DOUBTFUL;
    }
    if (fmin(a, b) <= timeline->origin + js_now(d->file) * timeline->unit) {
        return TELLING;
    }
    return d->in_step ? DOUBTFUL : HARMLESS;
}

static verdict judge_in_job(const js_difference *d, js_other_kind kind) {
    double x = 0;
    double y = 0;
    switch (kind) {
    case JS_OTHER_PRODUCT:
        /* A numbered route may name what each step makes, and an "Item" may count the rows. */
        return !d->file->follows_rows || d->earlier.cell[0] == '\0' || d->later.cell[0] == '\0' ||
                       (js_csv_is_number(d->earlier.cell, &x) &&
                        js_csv_is_number(d->later.cell, &y) && fmax(x, y) < 1000)
                   ? DOUBTFUL
                   : TELLING;
    case JS_OTHER_ROUTE:
        return js_marks_routes(d, false) || js_ranks_machines(d) ? TELLING : DOUBTFUL;
    case JS_OTHER_ALTERNATIVE:
        return js_marks_routes(d, false) && !js_ranks_machines(d) ? TELLING : HARMLESS;
    case JS_OTHER_REVISION:
        return js_marks_routes(d, true) ? TELLING : HARMLESS;
    default:
        return TELLING;
    }
}

static verdict judge_unknown(const js_difference *d) {
    const char *cell = d->later.cell[0] != '\0' ? d->later.cell : d->earlier.cell;
    double number = 0;
    js_date date;
    if (js_csv_is_number(cell, &number) || js_date_parse(cell, &date) || js_yes_or_no(cell) >= 0) {
        return DOUBTFUL;
    }
    if (js_ranks_machines(d)) {
        return HARMLESS;
    }
    return d->file->is_plain ? DOUBTFUL : TELLING;
}

static verdict judge_in_step(const js_difference *d, js_other_kind kind) {
    switch (kind) {
    case JS_OTHER_ALTERNATIVE:
        return HARMLESS;
    case JS_OTHER_RESOURCE_TYPE:
        if (js_names_other_resource(d)) {
            return TELLING;
        }
        return js_ranks_machines(d) ? HARMLESS : DOUBTFUL;
    case JS_OTHER_REMARK:
        return js_ranks_machines(d) ? HARMLESS : DOUBTFUL;
    case JS_OTHER_VALIDITY:
        if (js_ranks_machines(d) || js_tells_state_of_machine(d)) {
            return HARMLESS;
        }
        /* The work was begun on one of the machines. */
        return d->earlier.cell[0] == '\0' && js_status_of(d->later.cell) != JS_STATUS_UNKNOWN
                   ? DOUBTFUL
                   : TELLING;
    case JS_OTHER_OF_MACHINE:
    case JS_OTHER_UNKNOWN:
        return judge_unknown(d);
    default:
        return TELLING;
    }
}

static verdict judge(const js_difference *d, js_other_kind kind) {
    if (kind == JS_OTHER_EXPIRY) {
        return judge_expiry(d);
    }
    return d->in_step ? judge_in_step(d, kind) : judge_in_job(d, kind);
}

static js_path quoted(const char *cell) {
    return cell[0] == '\0' ? js_path_format("empty") : js_path_format("'%.64s'", cell);
}

static bool report(const checker *c, const js_difference *d, verdict found) {
    const js_other_column *column = &c->file->other_columns[d->column];
    column_state *state = &c->columns[d->column];
    if (found == HARMLESS || (found == DOUBTFUL && state->has_warned)) {
        return true;
    }
    bool is_same = strcmp(d->earlier.cell, d->later.cell) == 0;
    js_error_set(c->error, JS_ERROR_INPUT,
                 "%s:%u: '%.64s' is %s here, %s %s in line %u, which is %s job '%.64s'. ",
                 c->file->path, d->later.line, column->title, quoted(d->later.cell).text,
                 is_same ? "and" : "but", quoted(d->earlier.cell).text, d->earlier.line,
                 d->in_step ? "the same step of" : "also of the", js_name_at(c->s, d->first->job));
    if (found == TELLING) {
        state->is_settled = true;
        js_advise_on_difference(d, c->error);
        return js_list_fault(c->file->findings, c->error);
    }
    state->has_warned = true;
    js_text *warnings = &c->file->findings->warnings;
    js_text_add_printable(warnings, strchr(c->error->message + strlen(c->file->path), ' ') + 1);
    js_text_printf(warnings, "%s, as in line %u; --columns 'unread=%s' ends this warning\n",
                   d->in_step ? "Such rows are taken as alternatives, so only one is run"
                              : "Such rows are taken as one route",
                   d->later.line, js_title_in_flag(column->title).text);
    return true;
}

/* The whole file may show that the column is the machine's own, or just a key of the rows. */
static bool test_column(const checker *c, const js_difference *d) {
    const js_other_column *column = &c->file->other_columns[d->column];
    column_state *state = &c->columns[d->column];
    state->is_tested = true;
    if (column->kind == JS_OTHER_OF_MACHINE && js_follows_machine(d)) {
        state->is_settled = true;
    } else if (column->as_key != JS_NO_KEY && js_counts_rows(d)) {
        state->is_compared_in_job = false;
        state->is_tested = d->in_step;
        state->is_settled = d->in_step;
        return !d->in_step || column->as_key == JS_ONLY_KEY || report(c, d, DOUBTFUL);
    }
    return true;
}

static bool check_difference(const checker *c, js_difference d, js_sighting a, js_sighting b) {
    js_other_kind kind = c->file->other_columns[d.column].kind;
    column_state *state = &c->columns[d.column];
    d.earlier = a.line < b.line ? a : b;
    d.later = a.line < b.line ? b : a;
    if (!state->is_tested && !test_column(c, &d)) {
        return false;
    }
    if (state->is_settled || !(d.in_step || state->is_compared_in_job) ||
        (d.in_step && state->harmless[0] && strcmp(state->harmless[0], d.earlier.cell) == 0 &&
         strcmp(state->harmless[1], d.later.cell) == 0)) {
        return true;
    }
    verdict found = judge(&d, kind);
    if (d.in_step && found != TELLING) {
        state->harmless[0] = d.earlier.cell;
        state->harmless[1] = d.later.cell;
    }
    bool ok = report(c, &d, found);
    /* Of these, nothing worse is to come. */
    state->is_settled |= found == DOUBTFUL &&
                         (kind == JS_OTHER_REMARK || kind == JS_OTHER_UNKNOWN) &&
                         d.earlier.cell[0] != '\0' && d.later.cell[0] != '\0';
    return ok;
}

/* An empty cell right below the only value may stand for it, as under a merged cell. */
static bool check_empty_cell(const checker *c, js_difference d) {
    js_other_kind kind = c->file->other_columns[d.column].kind;
    const tally *seen = &c->columns[d.column].seen;
    js_sighting empty = {"", seen->empty_line};
    bool is_below = seen->first.line < empty.line;
    bool is_lone = is_below && seen->first.line == seen->last_line;
    if (kind == JS_OTHER_QUANTITY || kind == JS_OTHER_SHARE || kind == JS_OTHER_REMARK ||
        kind == JS_OTHER_OF_MACHINE || (kind == JS_OTHER_PRODUCT && !d.in_step) ||
        (is_below && c->file->has_child_rows && !(kind == JS_OTHER_EXPIRY && d.in_step))) {
        return true;
    }
    if (kind == JS_OTHER_EXPIRY || kind == JS_OTHER_ALTERNATIVE || !is_lone ||
        (d.in_step && empty.line != seen->first.line + 1)) {
        return check_difference(c, d, seen->first, empty);
    }
    d.earlier = seen->first;
    d.later = empty;
    if (!d.in_step || (c->columns[d.column].has_warned && kind != JS_OTHER_VALIDITY)) {
        return true;
    }
    verdict found = judge(&d, kind);
    bool stands = found != TELLING ||
                  (kind == JS_OTHER_VALIDITY && js_status_of(d.earlier.cell) == JS_STATUS_UNKNOWN);
    return report(c, &d, stands ? found : DOUBTFUL);
}

static bool is_part_of_whole(const char *share) {
    double number = strtod(share, NULL);
    return number != 1 && number != 100 && strpbrk(share, "123456789");
}

static bool take_cell(const checker *c, const js_difference *d, js_sighting own) {
    tally *seen = &c->columns[d->column].seen;
    if (own.cell[0] == '\0') {
        seen->empty_line =
            seen->empty_line > 0 && seen->empty_line < own.line ? seen->empty_line : own.line;
        return true;
    }
    seen->last_line = own.line > seen->last_line ? own.line : seen->last_line;
    if (!seen->first.cell) {
        seen->first = own;
        return true;
    }
    if (js_cells_differ(seen->first.cell, own.cell)) {
        bool is_known = seen->other.cell && strcmp(seen->other.cell, own.cell) == 0;
        seen->other = own;
        seen->changes += !is_known;
        return is_known || (!d->in_step && seen->changes > MOST_JUDGED_IN_JOB) ||
               check_difference(c, *d, seen->first, own);
    }
    js_sighting before = seen->first;
    seen->first = own.line < before.line ? own : before;
    return c->file->other_columns[d->column].kind != JS_OTHER_SHARE || own.line == before.line ||
           !is_part_of_whole(own.cell) || check_difference(c, *d, before, own);
}

static bool is_compared(const checker *c, const js_difference *d) {
    const column_state *state = &c->columns[d->column];
    return !state->is_settled && (d->in_step || state->is_compared_in_job);
}

static bool check_rows(const checker *c, js_difference d) {
    size_t count = c->file->other_column_count;
    bool are_alike = !(d.in_step && c->has_shares);
    for (const js_candidate_row *row = d.first; are_alike && row < d.past; row++) {
        are_alike = row->other_cells == d.first->other_cells;
    }
    if (are_alike) {
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        c->columns[i].seen = (tally){0};
    }
    bool ok = true;
    for (const js_candidate_row *row = d.first; ok && row < d.past; row++) {
        const char *cell = js_other_cells_of(c->file, row);
        for (d.column = 0; ok && d.column < count; d.column++, cell += strlen(cell) + 1) {
            ok = !is_compared(c, &d) || take_cell(c, &d, (js_sighting){cell, row->line});
        }
    }
    for (d.column = 0; ok && d.column < count; d.column++) {
        const tally *seen = &c->columns[d.column].seen;
        ok = !seen->first.cell || seen->empty_line == 0 || !is_compared(c, &d) ||
             check_empty_cell(c, d);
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
                 .error = error};
    bool ok = c.columns != NULL;
    for (size_t i = 0; ok && i < file->other_column_count; i++) {
        js_other_kind kind = file->other_columns[i].kind;
        c.columns[i].is_compared_in_job =
            kind == JS_OTHER_PRODUCT || (js_selects_version(kind) && kind != JS_OTHER_VALIDITY);
        c.compares_jobs |= c.columns[i].is_compared_in_job;
        c.has_shares |= kind == JS_OTHER_SHARE;
    }
    const js_candidate_row *end = file->rows + file->count;
    const js_candidate_row *job = file->rows;
    for (js_candidate_row *step = file->rows; ok && step < end;) {
        js_candidate_row *past = js_operation_end(file, step);
        ok = check_rows(&c, (js_difference){file, step, past, .in_step = true});
        if (ok && (past == end || past->job != job->job)) {
            ok = !c.compares_jobs ||
                 check_rows(&c, (js_difference){file, job, past, .in_step = false});
            job = past;
        }
        step = past;
    }
    return ok;
}
