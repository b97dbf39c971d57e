#include "problem/job_file/history_file.h"

#include "base/file.h"
#include "base/memory.h"

#include <string.h>
#include <sys/stat.h>

/* A pipe would be empty the second time, or wait for ever. */
static bool check_can_be_read_again(const char *path, const js_read_options *reading,
                                    js_error *error) {
    const char *const paths[] = {path, reading->values[JS_READ_SHOP],
                                 reading->values[JS_READ_ROUTINGS]};
    for (size_t i = 0; i < JS_COUNT(paths); i++) {
        struct stat status;
        if (stat(js_path_before_part(paths[i]).text, &status) == 0 && !S_ISREG(status.st_mode)) {
            return JS_FAIL_INPUT(error, "%s is read more than once, so save it as a file first",
                                 paths[i]);
        }
    }
    return true;
}

static bool has_same_jobs(const js_instance *a, const js_instance *b) {
    bool same = a->job_count == b->job_count && a->operation_count == b->operation_count &&
                a->machine_count == b->machine_count;
    for (size_t job = 0; same && job < a->job_count; job++) {
        same = a->jobs[job].first_operation == b->jobs[job].first_operation &&
               strcmp(a->job_names[job], b->job_names[job]) == 0;
    }
    return same;
}

static bool check_is_complete(const js_instance *again, const char *path, const char *bookings,
                              js_error *error) {
    size_t complete = 0;
    for (size_t job = 0; job < again->job_count; job++) {
        complete += !isnan(again->booked->completions[job]) && !js_is_cancelled(again, job);
    }
    if (2 * complete <= again->job_count && bookings[0] != '\0') {
        return JS_FAIL_INPUT(error,
                             "%s:1: these bookings finish only %zu of the %zu jobs of %s. Do they "
                             "name the same jobs? For open orders, add --now",
                             bookings, complete, again->job_count, path);
    }
    return 2 * complete > again->job_count ||
           JS_FAIL_INPUT(error,
                         "%s:1: only %zu of its %zu jobs have an end for their last operation. For "
                         "open orders, add --now",
                         path, complete, again->job_count);
}

static void shift_times(js_booked *booked, const js_instance *history, double shift) {
    booked->shift = shift;
    booked->end += shift;
    for (size_t i = 0; i < history->operation_count; i++) {
        booked->operations[i].start += shift;
        booked->operations[i].end += shift;
    }
    for (size_t job = 0; job < history->job_count; job++) {
        booked->completions[job] += shift;
    }
    for (size_t i = 0; i < booked->span_count; i++) {
        booked->spans[i].from += shift;
        booked->spans[i].to += shift;
    }
}

static void swap_texts(char **a, char **b) {
    char *held = *a;
    *a = *b;
    *b = held;
}

/* The second reading has used more columns, so its notes are the true ones. */
static void take_bookings(js_instance *history, js_instance *again) {
    history->booked = again->booked;
    again->booked = NULL;
    shift_times(history->booked, history, history->jobs->release - again->jobs->release);
    swap_texts(&history->notes, &again->notes);
    swap_texts(&history->warnings, &again->warnings);
}

static bool add_warning(js_instance *history, const js_error *cause, js_error *error) {
    js_text all = {0};
    js_text_printf(&all, "%swhat really happened cannot be read: ", history->warnings);
    js_text_add_printable(&all, cause->message);
    js_text_add(&all, "\n");
    bool ok = js_text_check(&all, error);
    if (ok) {
        swap_texts(&history->warnings, &all.data);
    }
    js_text_destroy(&all);
    return ok;
}

static bool add_bookings(js_instance *history, const char *path, js_read_options *reading,
                         js_error *error) {
    bool are_named = reading->values[JS_READ_BOOKINGS][0] != '\0';
    reading->reads_bookings = true;
    js_instance *again = check_can_be_read_again(path, reading, error)
                             ? js_instance_read(path, reading, error)
                             : NULL;
    bool is_read = again && (has_same_jobs(history, again) ||
                             JS_FAIL_INPUT(error, "%s:1: with them, it has other jobs", path));
    bool is_taken =
        is_read && check_is_complete(again, path, reading->values[JS_READ_BOOKINGS], error);
    if (is_taken) {
        take_bookings(history, again);
    }
    js_instance_destroy(again);
    if (is_taken || are_named || !js_error_is_input(error)) {
        return is_taken;
    }
    js_error cause = *error;
    return is_read || add_warning(history, &cause, error);
}

js_instance *js_history_read(const char *path, const js_read_options *reading, js_error *error) {
    if (reading->values[JS_READ_NOW][0] != '\0') {
        return js_instance_read(path, reading, error);
    }
    js_read_options own = *reading;
    js_findings findings = {0};
    own.values[JS_READ_BOOKINGS][0] = '\0';
    own.leaves_progress = true;
    js_instance *history = js_instance_inspect(path, &own, &findings, error);
    bool has_bookings = findings.may_have_bookings || reading->values[JS_READ_BOOKINGS][0] != '\0';
    own = *reading;
    own.is_event_log = findings.is_event_log;
    js_findings_destroy(&findings);
    if (history && has_bookings && !add_bookings(history, path, &own, error)) {
        js_instance_destroy(history);
        return NULL;
    }
    if (history && history->booked) {
        js_read_options_pack(reading, &history->booked->reading);
    }
    return history;
}

js_instance *js_past_day_read(const char *path, const js_instance *history, double time,
                              js_error *error) {
    const js_timeline *timeline = &history->shop->timeline;
    js_read_options reading;
    js_read_options_unpack(&reading, &history->booked->reading);
    reading.is_past_day = true;
    reading.is_event_log = history->booked->is_event_log;
    js_time_text now =
        js_timeline_format(history->booked->has_dates ? timeline : &(js_timeline){0}, time);
    return js_read_options_set(&reading, JS_READ_NOW, now.text, error)
               ? js_instance_read(path, &reading, error)
               : NULL;
}

js_instance *js_new_orders_read(const char *path, const js_instance *open, js_error *error) {
    static const js_read_option of_open_orders[] = {JS_READ_NOW,   JS_READ_BOOKINGS, JS_READ_WHERE,
                                                    JS_READ_START, JS_READ_SHOP,     JS_READ_DOWN};
    js_read_options reading;
    js_read_options_unpack(&reading, &open->reading);
    for (size_t i = 0; i < JS_COUNT(of_open_orders); i++) {
        reading.values[of_open_orders[i]][0] = '\0';
    }
    reading.shop = open->shop;
    reading.shares_routings = true;
    return js_instance_read(path, &reading, error);
}
