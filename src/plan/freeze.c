#include "plan/freeze.h"

#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/schedule_file.h"

static bool read_duration(const js_order_book *book, const char *text, double *duration,
                          js_error *error) {
    double unit = book->shop.timeline.unit;
    if (unit == 0) {
        return (text && js_number_parse(text, duration) && *duration > 0) ||
               JS_FAIL_INPUT(
                   error,
                   "the jobs' times have no unit, so --freeze-for needs a plain number above 0");
    }
    if (text && (js_number_parse(text, duration) || !js_duration_parse(text, duration))) {
        return JS_FAIL_INPUT(
            error, "--freeze-for must be a time with its unit, such as 8h or 90m, not '%.64s'",
            text);
    }
    *duration = (text ? *duration : JS_DAY / 3) / unit;
    return true;
}

static js_timed_step timed(const js_scheduled *row) {
    return (js_timed_step){row->operation, row->machine, row->start, row->end, row->has_setup};
}

static int by_start(const void *first, const void *second, void *book) {
    return js_compare_steps(book, timed(first), timed(second));
}

static bool waits_for_fixed_only(const js_order_book *book, uint32_t operation) {
    JS_EACH_PREDECESSOR(before, book, operation) {
        if (!js_is_fixed(book, *before)) {
            return false;
        }
    }
    return true;
}

static void freeze_until(js_order_book *book, const js_schedule_file *file, double until,
                         double *latest_starts, const char *path, js_text *warnings) {
    size_t dropped = 0;
    size_t line = 0;
    const js_scheduled *row = file->rows;
    for (; row < file->rows + file->count && row->start < until; row++) {
        if (book->tasks[row->operation].is_started || book->tasks[row->operation].is_cancelled) {
            continue;
        }
        uint32_t candidate = js_candidate_on(book, row->operation, row->machine);
        if (candidate == JS_NO_OPERATION || !waits_for_fixed_only(book, row->operation)) {
            line = dropped++ == 0 ? row->line : line;
            continue;
        }
        bool joins = book->shop.machines[row->machine].capacity > 0 &&
                     latest_starts[row->machine] == row->start;
        latest_starts[row->machine] = row->start;
        js_order_book_freeze(book, (js_plan_step){row->operation, candidate, row->machine, joins},
                             row->start);
    }
    if (book->frozen_count > 0 && row < file->rows + file->count) {
        book->frozen_until = until;
    }
    if (dropped > 0) {
        js_text_printf(warnings,
                       "%s:%zu: this operation is not frozen (%zu in all), since its machine "
                       "cannot do it or it waits for one that is not frozen\n",
                       path, line, dropped);
    }
    if (file->unknown_line > 0) {
        js_text_printf(warnings,
                       "%s:%zu: this operation is not among the open jobs, and is left out like "
                       "any other such\n",
                       path, file->unknown_line);
    }
    if (book->frozen_count == 0) {
        js_text_printf(warnings,
                       "%s: nothing is frozen, since no open operation starts before %s\n", path,
                       js_timeline_format(&book->shop.timeline, until).text);
    }
}

bool js_freeze(js_order_book *book, const char *path, const char *duration, js_text *warnings,
               js_error *error) {
    double length = 0;
    js_schedule_file file = {0};
    double *latest_starts =
        js_pool_array(&book->pool, book->instance.machine_count, sizeof(double), error);
    bool has_now = book->features & JS_HAS_WORK_IN_PROCESS;
    bool ok =
        latest_starts && read_duration(book, duration, &length, error) &&
        js_schedule_file_read(&file, path, book->given, has_now ? book->now : -INFINITY, error);
    if (ok) {
        qsort_r(file.rows, file.count, sizeof *file.rows, by_start, book);
        double from = has_now ? book->now : file.rows->start;
        freeze_until(book, &file, from + length, latest_starts, path, warnings);
    }
    free(file.rows);
    return ok;
}
