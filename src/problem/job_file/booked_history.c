/* Keeps what a history's rows and bookings say happened, beside the instance of its jobs. */
#include "base/memory.h"
#include "problem/job_file/reported_progress.h"

#include <string.h>

/* Later dates stand for none. */
static double latest_moment(const js_instance_rows *file) {
    double last_release = 0;
    for (size_t job = 0; job < file->job_names.count; job++) {
        last_release = fmax(last_release, js_fact_or(file, JS_COLUMN_RELEASE, job, 0));
    }
    double far =
        file->timeline.dated ? last_release + 5 * 365 * JS_DAY / file->timeline.unit : INFINITY;
    double latest = 0;
    for (size_t i = 0; i < 2 * file->extra_count; i++) {
        const js_fact *fact = i % 2 ? &file->extras[i / 2].end : &file->extras[i / 2].start;
        latest = fact->text && fact->value <= far ? fmax(latest, fact->value) : latest;
    }
    return latest;
}

/* A row that names a work centre stands for each of its machines, and so shows none. */
static uint32_t machine_of(const js_instance_rows *file, const js_reported_progress *o) {
    if (o->is_booked && o->machine > 0) {
        return o->machine - 1;
    }
    size_t count = 0;
    uint32_t machine = o->first->machine;
    for (const js_candidate_row *row = o->first; row < o->past; row++) {
        const js_row_extra *extra = js_extra_of(file, row);
        count += extra->start.text || extra->end.text;
        machine = extra->start.text || extra->end.text ? row->machine : machine;
    }
    return count == 1 || o->past == o->first + 1 ? machine : JS_NO_MACHINE;
}

static bool keep_down_times(js_sorted_rows *s, js_error *error) {
    const js_instance_rows *file = s->file;
    bool ok = true;
    for (size_t i = 0; ok && i < file->down_time_count; i++) {
        const js_booking *booking = &file->down_times[i];
        const js_row_extra *extra = &file->extras[booking->extra - 1];
        size_t machine =
            js_interner_find(&s->shop->machine_names, booking->machine, strlen(booking->machine));
        ok = machine == JS_NOT_FOUND || !extra->start.text || !extra->end.text ||
             js_keep_booked_span(s,
                                 (js_booked_span){extra->start.value, extra->end.value,
                                                  JS_NO_OPERATION, (uint32_t)machine,
                                                  JS_BOOKED_DOWN},
                                 error);
    }
    return ok;
}

static int by_machine_and_start(const void *first, const void *second) {
    const js_booked_span *a = first;
    const js_booked_span *b = second;
    return JS_ORDER(a->machine, b->machine,
                    JS_ORDER(a->from, b->from, JS_ORDER(a->operation, b->operation, 0)));
}

/* The instance has no outside steps, but a job with only those keeps one. `numbers` gets each
 * step's place among the instance's operations. */
static bool keep_operations(js_sorted_rows *s, const js_reported_progress *steps, size_t count,
                            uint32_t *numbers, js_error *error) {
    js_booked *booked = s->booked;
    uint32_t next = 0;
    uint32_t first_of_job = 0;
    bool ok = true;
    for (size_t at = 0; ok && at < count; at++) {
        const js_reported_progress *o = &steps[at];
        bool is_last = at + 1 == count || o[1].first->job != o->first->job;
        bool is_kept = !js_is_outside(s->file, o->first) || (is_last && next == first_of_job);
        js_booked_operation own = {o->is_booked ? o->first_start : o->start, o->end,
                                   machine_of(s->file, o)};
        numbers[at] = is_kept ? next : JS_NO_OPERATION;
        if (is_kept) {
            booked->operations[next++] = own;
        }
        if (o->status != JS_STATUS_CANCELLED || !isnan(o->end)) {
            booked->completions[o->first->job] =
                isnan(o->end) ? NAN : fmax(booked->completions[o->first->job], o->end);
        }
        first_of_job = is_last ? next : first_of_job;
        ok = o->is_booked ||
             js_keep_booked_span(
                 s, (js_booked_span){own.start, own.end, (uint32_t)at, own.machine, JS_BOOKED_RUN},
                 error);
    }
    return ok;
}

static void number_spans(js_booked *booked, const uint32_t *numbers) {
    size_t kept = 0;
    for (size_t i = 0; i < booked->span_count; i++) {
        js_booked_span span = booked->spans[i];
        span.operation = numbers[span.operation];
        booked->spans[kept] = span;
        kept += span.operation != JS_NO_OPERATION;
    }
    booked->span_count = kept;
}

bool js_keep_history(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    if (!file->reading->reads_bookings) {
        return true;
    }
    js_booked *booked = s->booked = js_allocate(1, sizeof *booked, error);
    js_candidate_row holder = {0};
    js_row_extra now = {.start = {.text = "", .value = latest_moment(file)}};
    if (!booked || !js_rows_add_extra(file, &holder, now, error)) {
        return false;
    }
    *booked = (js_booked){.end = now.start.value, .is_event_log = file->is_event_log};
    for (size_t i = 0; i < file->extra_count; i++) {
        booked->has_dates |= file->extras[i].end.is_date;
    }
    size_t count = 0;
    file->now = holder.extra;
    const js_reported_progress *steps = js_gather_progress(s, &count, error);
    file->now = 0;
    uint32_t *numbers = steps ? js_pool_array(&s->scratch, count, sizeof *numbers, error) : NULL;
    if (numbers) {
        booked->operations = js_allocate(count, sizeof *booked->operations, error);
        booked->completions = js_allocate(file->job_names.count, sizeof(double), error);
    }
    if (!numbers || !booked->operations || !booked->completions) {
        return false;
    }
    for (size_t job = 0; job < file->job_names.count; job++) {
        booked->completions[job] = NAN;
    }
    if (!keep_operations(s, steps, count, numbers, error)) {
        return false;
    }
    number_spans(booked, numbers);
    if (!keep_down_times(s, error)) {
        return false;
    }
    if (booked->span_count > 0) {
        qsort(booked->spans, booked->span_count, sizeof *booked->spans, by_machine_and_start);
    }
    return true;
}
