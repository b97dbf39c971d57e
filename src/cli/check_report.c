#include "cli/check_report.h"

#include "base/words.h"
#include "cli/check_loads.h"
#include "cli/console.h"
#include "cli/notes.h"
#include "problem/instance/instance_write.h"
#include "problem/instance/waits.h"
#include "problem/scenario/fit.h"

#include <math.h>
#include <string.h>

enum { MOST_SHOWN_STARTS = 20 };

typedef struct {
    js_span releases;
    js_span dues;
    size_t sample; /* the job whose route is shown */
    js_load_tables loads;
    js_table route;
    js_table starts; /* the operations that have an earliest start or a pin */
    size_t unlisted_starts;
} summary;

static const js_operation *first_of(const js_instance *instance, size_t job) {
    return &instance->operations[instance->jobs[job].first_operation];
}

/* An order book has to be done by its last due date, and a history as fast as it came. */
static void find_periods(summary *s, const js_instance *instance, js_format format) {
    s->releases = (js_span){.from = instance->jobs->release,
                            .to = instance->jobs[instance->job_count - 1].release};
    s->dues = (js_span){.from = INFINITY, .to = -INFINITY};
    for (size_t job = 0; job < instance->job_count; job++) {
        const js_operation *first = first_of(instance, job);
        s->dues =
            (js_span){.from = fmin(s->dues.from, first->due), .to = fmax(s->dues.to, first->due)};
        s->sample =
            first_of(instance, s->sample)->operations_left == 1 && first->operations_left > 1
                ? job
                : s->sample;
    }
    double length = js_history_length(instance);
    bool is_spread = 2 * length > s->dues.to - s->releases.from;
    s->loads.period = (js_span){.from = s->releases.from,
                                .to = is_spread ? s->releases.from + length : s->dues.to};
    s->loads.now = is_spread && length > 0 ? NAN : s->releases.from;
    if (instance->features & JS_HAS_WORK_IN_PROCESS) {
        s->loads.now = js_instance_start(instance);
    }
    s->loads.shows_load = isnan(s->loads.now) || format == JS_FORMAT_JSON;
}

static void list_outside_steps(summary *s, const js_instance *instance, js_delay lead) {
    if (js_takes_time(lead)) {
        js_table_add_text(&s->route, "operation", "outside");
        js_table_add_text(&s->route, "machine",
                          lead.days > 0 ? js_path_format("(%g working days)", lead.days).text : "");
        js_table_add_number(&s->route, "time", js_mean_delay(instance->shop, lead));
        if (instance->has_own_setups) {
            js_table_add_number(&s->route, "setup", 0);
        }
        js_table_end_row(&s->route);
    }
}

static void list_route(summary *s, const js_instance *instance) {
    js_number_text room;
    for (size_t at = instance->jobs[s->sample].first_operation;
         at < instance->jobs[s->sample + 1].first_operation; at++) {
        const js_operation *operation = &instance->operations[at];
        js_attributes own = js_attributes_of(instance, at, operation->first_candidate);
        size_t count = js_is_outside_only(instance, s->sample) ? 0 : operation->candidate_count;
        list_outside_steps(s, instance, own.constraints.outside_before);
        for (size_t i = operation->first_candidate; i < operation->first_candidate + count; i++) {
            js_table_add_text(&s->route, "operation",
                              js_operation_name(instance, s->sample, at, &room));
            js_table_add_text(&s->route, "machine",
                              js_machine_name(instance, instance->candidates[i].machine, &room));
            js_table_add_number(&s->route, "time", instance->candidates[i].time);
            if (instance->has_own_setups) {
                js_table_add_number(&s->route, "setup", instance->candidate_details[i].setup);
            }
            js_table_end_row(&s->route);
        }
        list_outside_steps(s, instance, own.constraints.outside_after);
    }
}

static void add_moment(js_table *table, const char *title, const js_timeline *timeline,
                       double time) {
    js_table_add_text(table, title, isnan(time) ? "" : js_timeline_format(timeline, time).text);
}

static void list_starts(summary *s, const js_instance *instance, size_t most) {
    js_number_text room;
    for (size_t at = 0;
         instance->features & JS_HAS_EARLIEST_STARTS && at < instance->operation_count; at++) {
        const js_operation_constraints *own = &instance->constraints->operations[at];
        size_t job = instance->job_of_operation[at];
        uint32_t machine = instance->candidates[instance->operations[at].first_candidate].machine;
        if (isnan(own->available) && !js_is_pinned(own)) {
            continue;
        }
        if (s->starts.row_count == most) {
            s->unlisted_starts++;
            continue;
        }
        js_table_add_text(&s->starts, "job", instance->job_names[job]);
        js_table_add_text(&s->starts, "operation", js_operation_name(instance, job, at, &room));
        add_moment(&s->starts, "available_at", &instance->shop->timeline, own->available);
        add_moment(&s->starts, "pinned_at", &instance->shop->timeline, own->pinned);
        js_table_add_text(&s->starts, "pinned_on",
                          js_is_pinned(own) ? js_machine_name(instance, machine, &room) : "");
        js_table_end_row(&s->starts);
    }
}

static void describe_further_columns(js_text *text, const js_instance *instance, const summary *s) {
    if (s->starts.row_count > 0) {
        js_text_add(text, "\nEarliest starts and pins:\n");
        js_table_write(&s->starts, JS_FORMAT_TABLE, "", text);
    }
    if (s->unlisted_starts > 0) {
        js_text_printf(text, "--format json lists the other %zu too.\n", s->unlisted_starts);
    }
    for (size_t i = 0; instance->carried && i < instance->carried->count; i++) {
        js_list_name(text, i, "\nCarried to work lists as text: ", instance->carried->titles[i]);
    }
    js_text_add(text, instance->carried ? ".\n" : "");
}

static void add_span(js_text *text, const js_timeline *timeline, js_span span) {
    js_text_printf(text, span.from < span.to ? "from %s" : "at %s",
                   js_timeline_format(timeline, span.from).text);
    js_text_printf(text, span.from < span.to ? " to %s" : "%.0s",
                   js_timeline_format(timeline, span.to).text);
}

static void describe_loads(js_text *text, const js_timeline *timeline,
                           const js_load_tables *loads) {
    if (isnan(loads->now)) {
        js_text_add(text,
                    "The load while the jobs arrive, without the shop's set-ups and breakdowns:\n");
    } else {
        js_text_printf(text,
                       "The backlog at %s, and when it is worked off without idling or "
                       "random breakdowns:\n",
                       js_timeline_format(timeline, loads->now).text);
    }
    js_table_write(&loads->machines, JS_FORMAT_TABLE, "", text);
    if (loads->groups.row_count > 0) {
        js_text_add(text, "\nBy work centre:\n");
        js_table_write(&loads->groups, JS_FORMAT_TABLE, "", text);
    }
    if (loads->resources.row_count > 0) {
        js_text_add(text, "\nOperators and tools, in their members' hours and with all set-ups:\n");
        js_table_write(&loads->resources, JS_FORMAT_TABLE, "", text);
    }
}

static void describe_jobs(js_text *text, const js_instance *instance, const summary *s) {
    const js_timeline *timeline = &instance->shop->timeline;
    const js_operation *sample = first_of(instance, s->sample);
    js_text_printf(text, "\n%zu jobs, %zu operations, %zu machines. Times are in %s.\nReleased ",
                   instance->job_count, instance->operation_count, instance->machine_count,
                   timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "the file's own unit");
    add_span(text, timeline, s->releases);
    js_text_add(text, ".\nDue ");
    add_span(text, timeline, s->dues);
    js_text_add(text, ".\n\n");
    describe_loads(text, timeline, &s->loads);
    js_list_name(text, 0, "\nThe route of job ", instance->job_names[s->sample]);
    js_text_printf(text, ", which is due at %s and weighs %g:\n",
                   js_timeline_format(timeline, sample->due).text, sample->weight);
    js_table_write(&s->route, JS_FORMAT_TABLE, "", text);
    describe_further_columns(text, instance, s);
}

static bool print_text(const js_check *check, const summary *s, js_error *error) {
    const js_findings *found = check->findings;
    js_text text = {0};
    if (found->layout.length > 0) {
        js_text_add_printable(&text, check->path);
        js_text_printf(&text, " is read as %s.\n", found->layout.data);
    }
    if (found->columns.row_count > 0) {
        js_text_add(&text, "\n");
        js_table_write(&found->columns, JS_FORMAT_TABLE, "", &text);
    }
    if (check->instance) {
        describe_jobs(&text, check->instance, s);
    }
    js_text_add(&text, found->notes.length + found->warnings.length > 0 ? "\n" : "");
    if (!js_print_text(stdout, &text, error)) {
        return false;
    }
    js_print_lines(stdout, "note", found->notes.data);
    js_print_lines(stdout, "warning", found->warnings.data);
    if (check->instance && check->draft_path) {
        js_text_printf(&text, "\nThe draft is in %s. Correct it, and give it as --shop.\n",
                       check->draft_path);
    } else if (check->instance && found->draft_shop.length > 0 && !check->has_shop) {
        js_text_add(&text, "\n--draft-shop FILE writes a shop file with this log's groups of "
                           "machines and their hours.\n");
    }
    bool ok = js_print_text(stdout, &text, error);
    js_print_lines(stderr, "fault", found->faults.data);
    return ok;
}

static void write_lines(js_json_writer *json, const char *key, const js_text *lines) {
    js_json_begin_lines(json, key, 4);
    for (const char *at = js_text_string(lines); *at; at += *at == '\n') {
        js_text line = {0};
        js_text_add_bytes(&line, at, strcspn(at, "\n"));
        at += strcspn(at, "\n");
        js_utf8_mend(line.data);
        js_json_write_text(json, NULL, &line);
    }
    js_json_end(json);
}

static bool print_json(const js_check *check, const summary *s, js_error *error) {
    const js_instance *instance = check->instance;
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_json_one_a_line(&json, 2);
    js_json_write_string(&json, "read_as", js_text_string(&check->findings->layout));
    js_table_write_rows(&check->findings->columns, &json, "columns");
    if (instance) {
        const js_timeline *timeline = &instance->shop->timeline;
        js_json_write_count(&json, "jobs", instance->job_count);
        js_json_write_count(&json, "operations", instance->operation_count);
        js_json_write_string(&json, "time_unit",
                             timeline->unit > 0 ? js_time_unit_name(timeline->unit) : NULL);
        js_json_write_string(&json, "first_release",
                             js_timeline_format(timeline, s->releases.from).text);
        js_json_write_string(&json, "last_release",
                             js_timeline_format(timeline, s->releases.to).text);
        js_json_write_string(&json, "first_due", js_timeline_format(timeline, s->dues.from).text);
        js_json_write_string(&json, "last_due", js_timeline_format(timeline, s->dues.to).text);
        js_json_write_string(&json, "backlog_at",
                             isnan(s->loads.now) ? NULL
                                                 : js_timeline_format(timeline, s->loads.now).text);
        js_table_write_rows(&s->loads.machines, &json, "machines");
        js_table_write_rows(&s->loads.groups, &json, "groups");
        js_table_write_rows(&s->loads.resources, &json, "resources");
        js_json_write_string(&json, "route_of", instance->job_names[s->sample]);
        js_table_write_rows(&s->route, &json, "route");
        js_table_write_rows(&s->starts, &json, "earliest_starts");
        js_json_begin_list(&json, "carried");
        for (size_t i = 0; instance->carried && i < instance->carried->count; i++) {
            js_json_write_string(&json, NULL, instance->carried->titles[i]);
        }
        js_json_end(&json);
    }
    write_lines(&json, "notes", &check->findings->notes);
    write_lines(&json, "warnings", &check->findings->warnings);
    write_lines(&json, "faults", &check->findings->faults);
    js_json_end_line(&json);
    return js_print_text(stdout, &text, error);
}

bool js_print_check(const js_check *check, js_format format, js_error *error) {
    summary s = {0};
    if (check->instance) {
        find_periods(&s, check->instance, format);
        list_route(&s, check->instance);
        list_starts(&s, check->instance, format == JS_FORMAT_JSON ? SIZE_MAX : MOST_SHOWN_STARTS);
    }
    bool ok = (!check->instance || js_tabulate_loads(&s.loads, check->instance, error)) &&
              (format == JS_FORMAT_JSON ? print_json : print_text)(check, &s, error);
    js_load_tables_destroy(&s.loads);
    js_table_destroy(&s.route);
    js_table_destroy(&s.starts);
    return ok;
}
