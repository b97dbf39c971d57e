#include "base/memory.h"
#include "problem/job_file/draft_shop.h"
#include "problem/job_file/events.h"
#include "problem/job_file/stages.h"

#include <string.h>

static js_row_extra *times_of(const js_instance_rows *rows, const js_candidate_row *row) {
    return &rows->extras[row->extra - 1];
}

/* An end comes before a start of the same instant, unless the file has them the other way. */
static int by_job_and_time(const void *first, const void *second, void *context) {
    const js_candidate_row *a = first;
    const js_candidate_row *b = second;
    const js_row_extra *x = times_of(context, a);
    const js_row_extra *y = times_of(context, b);
    double from_x = x->start.text ? x->start.value : x->end.value;
    double from_y = y->start.text ? y->start.value : y->end.value;
    int by_end = x->start.text && y->start.text && x->end.text && y->end.text
                     ? JS_ORDER(x->end.value, y->end.value, 0)
                     : 0;
    return JS_ORDER(a->job, b->job,
                    JS_ORDER(from_x, from_y, by_end ? by_end : JS_ORDER(a->line, b->line, 0)));
}

/* Gives a row that is only an end to the latest start of its activity that is still open. */
static void pair_transitions(js_instance_rows *rows) {
    enum { MOST_SEARCHED = 1000 };
    for (js_candidate_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        for (size_t i = 1; !times_of(rows, row)->start.text && i <= (size_t)(row - rows->rows) &&
                           i <= MOST_SEARCHED && (row - i)->job == row->job;
             i++) {
            js_candidate_row *open = row - i;
            js_row_extra *times = times_of(rows, open);
            if (times->start.text && !times->end.text && open->step == row->step &&
                open->machine == row->machine) {
                times->end = times_of(rows, row)->end;
                times_of(rows, row)->end.text = NULL;
                break;
            }
        }
    }
}

/* Leaves the events that have a start and an end. */
static bool keep_whole_events(js_instance_rows *rows, js_error *error) {
    size_t kept = 0;
    size_t halves = 0;
    uint32_t first_half = UINT32_MAX;
    for (size_t i = 0; i < rows->count; i++) {
        js_candidate_row row = rows->rows[i];
        js_row_extra *times = times_of(rows, &row);
        if (!isnan(row.time)) {
            times->end = times->start;
            times->end.value += row.time;
        }
        if (times->start.text && times->end.text) {
            /* Times of day that share a date pass midnight. */
            bool wraps = rows->shares_dates && times->end.value < times->start.value;
            times->end.value += wraps ? JS_DAY / rows->timeline.unit : 0;
            if (times->end.value < times->start.value &&
                !JS_FAULT(rows, error, "%s:%u: this event ends before it starts", rows->path,
                          row.line)) {
                return false;
            }
            rows->rows[kept++] = row;
        } else if (times->start.text || times->end.text) {
            halves++;
            first_half = row.line < first_half ? row.line : first_half;
        }
    }
    if (halves > 0) {
        js_text_printf(
            &rows->findings->warnings,
            "%zu events lack a start or an end, and are left out; the first is in line %u\n",
            halves, first_half);
    }
    rows->count = kept;
    return kept > 0 || JS_FAIL_INPUT(error, "%s:%u: no event has both a start and an end",
                                     rows->path, first_half);
}

/* Makes the row stand for its activity's group, if that has its machine. */
static bool widen_to_group(js_instance_rows *rows, const js_shop *shop, js_candidate_row *row,
                           size_t machine, js_text *name) {
    name->length = 0;
    js_activity_of(rows, row, name);
    if (js_interner_find(&shop->machine_names, js_text_string(name), name->length) !=
        JS_NOT_FOUND) {
        js_text_add(name, JS_GROUP_SUFFIX);
    }
    size_t group = js_interner_find(&shop->group_names, js_text_string(name), name->length);
    size_t number = row->machine;
    for (size_t i = 0; group != JS_NOT_FOUND && i < shop->groups[group].count; i++) {
        if (shop->groups[group].machines[i] == machine &&
            !js_intern(&rows->machine_names, name->data, name->length, &number)) {
            return false;
        }
    }
    row->machine = (uint32_t)number;
    return !name->failed;
}

/* Makes the events of one operation its bookings, and takes their times off its row. */
static bool book_events(js_instance_rows *rows, js_candidate_row *joined, size_t first, size_t past,
                        js_error *error) {
    if (!rows->reading->reads_bookings && !rows->now) {
        return true;
    }
    const char *machine =
        js_pool_string(&rows->pool, js_interner_key(&rows->machine_names, joined->machine), error);
    if (!machine ||
        !JS_RESERVE(rows->bookings, rows->booking_capacity, rows->booking_count + past - first)) {
        return js_out_of_memory(error);
    }
    for (const js_candidate_row *event = rows->rows + first; event < rows->rows + past; event++) {
        rows->bookings[rows->booking_count++] = (js_booking){"",
                                                             {"", ""},
                                                             machine,
                                                             event->job,
                                                             event->extra,
                                                             event->line,
                                                             .place = joined->operation};
    }
    rows->bookings_path = rows->path;
    rows->bookings_only_end = true;
    js_row_extra rest = *times_of(rows, joined);
    rest.start = rest.end = (js_fact){0};
    return js_rows_add_extra(rows, joined, rest, error);
}

/* Events that follow each other with the same activity and machine are one operation. Where they
 * overlap, the time counts once. */
static bool join_pieces(js_instance_rows *rows, const js_shop *shop, js_error *error) {
    js_text name = {0};
    size_t count = 0;
    bool ok = true;
    for (size_t next = 0; ok && next < rows->count;) {
        size_t first = next;
        js_candidate_row joined = rows->rows[next];
        const char *own = js_interner_key(&rows->machine_names, joined.machine);
        size_t machine = js_interner_find(&shop->machine_names, own, strlen(own));
        const js_hours *hours = js_hours_of_event(rows, shop, &joined);
        bool is_first = count == 0 || rows->rows[count - 1].job != joined.job;
        double counted_until = -INFINITY;
        joined.time = 0;
        for (const js_candidate_row *piece = &rows->rows[next];
             next < rows->count && piece->job == joined.job && piece->step == joined.step &&
             piece->machine == joined.machine;
             piece++, next++) {
            double from = fmax(js_event_start(rows, piece), counted_until);
            counted_until = fmax(js_event_end(rows, piece), from);
            joined.time +=
                isnan(piece->time) ? js_time_at_work(hours, from, counted_until) : piece->time;
        }
        joined.time = js_time_for(js_shop_moment(shop, joined.time), 1);
        joined.operation = is_first ? 1 : rows->rows[count - 1].operation + 1;
        js_fact *release = &rows->facts[JS_COLUMN_RELEASE][joined.job];
        *release = is_first && !release->text ? times_of(rows, &joined)->start : *release;
        ok = book_events(rows, &joined, first, next, error) &&
             (widen_to_group(rows, shop, &joined, machine, &name) || js_out_of_memory(error));
        rows->rows[count++] = joined;
    }
    js_text_printf(&rows->findings->notes,
                   "the %zu events make %zu operations, in the order of their starts\n",
                   rows->count, count);
    rows->count = count;
    js_text_destroy(&name);
    return ok;
}

bool js_join_events(js_instance_rows *rows, const js_shop *shop, js_error *error) {
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) { /* but for those whose faults are listed */
        rows->rows[kept] = rows->rows[i];
        kept += rows->rows[i].extra > 0;
    }
    rows->count = kept;
    qsort_r(rows->rows, rows->count, sizeof *rows->rows, by_job_and_time, rows);
    pair_transitions(rows);
    return keep_whole_events(rows, error) && js_check_is_no_plan(rows, shop, error) &&
           (!rows->findings->drafts_shop ||
            js_draft_shop(rows, &rows->findings->draft_shop, error)) &&
           js_rows_allow_facts(rows, JS_COLUMN_RELEASE, rows->path, error) &&
           join_pieces(rows, shop, error);
}
