/* A plan has starts and ends too, but the time between them is not all work. So a table with a bare
 * "Start" and "End" is no event log if another column gives the work. */
#include "base/memory.h"
#include "problem/job_file/duration.h"
#include "problem/job_file/events.h"
#include "problem/job_file/other_cells.h"

#include <string.h>

#define SHORTEST_NIGHT (JS_DAY / 4)

/* Its title does not have to name its unit. */
static const double units[] = {1, 60, 3600, JS_DAY};

typedef struct {
    size_t values;
    size_t equal[JS_COUNT(units)];
    size_t shorter[JS_COUNT(units)];
    bool skips_night[JS_COUNT(units)]; /* some is shorter by as much */
    uint32_t other_line[JS_COUNT(units)];
} agreement;

static void compare(agreement *found, const char *cell, double span, double unit, uint32_t line) {
    js_written_duration written = {0};
    double value = 0;
    bool is_bare = js_csv_is_number(cell, &value);
    if (!is_bare && !js_written_duration_parse(cell, &written)) {
        return;
    }
    found->values++;
    for (size_t i = 0; i < JS_COUNT(units); i++) {
        /* Both may be rounded: a clock to minutes, and a number to its last digit. */
        double own = is_bare ? value * units[i] : written.seconds;
        double rounding = value == floor(value) ? fmin(units[i], 60) : 0.05 * units[i];
        double seconds = unit > 0 ? span * unit : span * units[i];
        bool is_equal = fabs(own - seconds) <= (unit > 0 ? fmax(rounding, 0.01 * seconds) : 1e-6);
        found->equal[i] += is_equal;
        found->shorter[i] += !is_equal && own < seconds;
        found->skips_night[i] |= seconds - own >= SHORTEST_NIGHT;
        found->other_line[i] = found->other_line[i] || is_equal ? found->other_line[i] : line;
    }
}

static bool check_column(const js_instance_rows *rows, const js_other_column *column,
                         const agreement *found, js_error *error) {
    size_t best = 0;
    for (size_t i = 1; i < JS_COUNT(units); i++) {
        best = found->equal[i] > found->equal[best] ? i : best;
    }
    size_t equal = found->equal[best];
    bool may_be_work = 2 * equal >= found->values && equal + found->shorter[best] == found->values;
    if ((column->kind != JS_OTHER_WORK && !may_be_work) ||
        50 * (found->values - equal) <= found->values) {
        return true;
    }
    js_flag_title own = js_title_in_flag(column->title);
    js_path said = js_path_format(
        "'%.64s' is not the time from this start to its end. If this is a plan and that is the "
        "work, add --columns 'processing_time=%s'. If it is a log of the work, add --columns "
        "'unread=%s'",
        column->title, own.text, own.text);
    if (column->kind == JS_OTHER_WORK || found->skips_night[best] || rows->timeline.unit == 0) {
        return JS_FAIL_INPUT(error, "%s:%u: %s", rows->path, found->other_line[best], said.text);
    }
    js_text_printf(&rows->findings->warnings, "this is read as an event log, but in line %u ",
                   found->other_line[best]);
    js_text_add_printable(&rows->findings->warnings, said.text);
    js_text_add(&rows->findings->warnings, "\n");
    return true;
}

bool js_check_is_no_plan(js_instance_rows *rows, const js_shop *shop, js_error *error) {
    agreement *found = js_allocate(rows->other_column_count, sizeof *found, error);
    size_t long_ones = 0;
    for (size_t i = 0; found && rows->may_be_plan && i < rows->count; i++) {
        const js_candidate_row *row = &rows->rows[i];
        const js_hours *hours = js_hours_of_event(rows, shop, row);
        double span = js_time_at_work(hours, js_event_start(rows, row), js_event_end(rows, row));
        const char *cell = rows->other_column_count > 0 ? js_other_cells_of(rows, row) : "";
        for (size_t k = 0; k < rows->other_column_count; k++, cell += strlen(cell) + 1) {
            compare(&found[k], cell, span, rows->timeline.unit, row->line);
        }
        long_ones += !hours && rows->timeline.dated && span * rows->timeline.unit > JS_DAY / 2;
    }
    bool ok = found != NULL;
    for (size_t k = 0; ok && k < rows->other_column_count; k++) {
        ok = check_column(rows, &rows->other_columns[k], &found[k], error);
    }
    if (long_ones > 0) {
        js_text_printf(&rows->findings->warnings,
                       "this is read as an event log, and %zu of its events last over 12 hours. "
                       "Nights count as work, unless a shop file gives the shifts\n",
                       long_ones);
    }
    free(found);
    return ok;
}
