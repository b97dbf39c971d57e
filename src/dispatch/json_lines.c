#include "dispatch/json_lines.h"

#include "base/memory.h"
#include "base/words.h"
#include "dispatch/dispatcher.h"
#include "dispatch/job_json.h"
#include "format/json_writer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef enum { TELL, DECIDE, STATUS } purpose;

typedef struct {
    const char *name;
    purpose purpose;
    jitshop_event_kind kind;
    const char *keys[12]; /* up to a NULL */
} request;

#define EVENT_KEYS "event", "time", "more"

static const request requests[] = {
    {"released",
     TELL,
     JITSHOP_JOB_RELEASED,
     {EVENT_KEYS, "job", "due", "weight", "age", "done", "family", "urgent", "operations"}},
    {"started",
     TELL,
     JITSHOP_OPERATION_STARTED,
     {EVENT_KEYS, "job", "machine", "operation", "age"}},
    {"finished", TELL, JITSHOP_OPERATION_FINISHED, {EVENT_KEYS, "job", "machine", "operation"}},
    {"down", TELL, JITSHOP_MACHINE_DOWN, {EVENT_KEYS, "machine", "keep_queue"}},
    {"up", TELL, JITSHOP_MACHINE_UP, {EVENT_KEYS, "machine"}},
    {"cancelled", TELL, JITSHOP_JOB_CANCELLED, {EVENT_KEYS, "job"}},
    {"tick", TELL, JITSHOP_TIME_PASSED, {EVENT_KEYS}},
    {.name = "decide", .purpose = DECIDE, .keys = {"event"}},
    {.name = "status", .purpose = STATUS, .keys = {"event"}},
};

static const request *find_request(js_json root, js_error *error) {
    const char *name = js_json_string(js_json_member(root, "event"));
    for (size_t i = 0; name && i < JS_COUNT(requests); i++) {
        if (strcmp(name, requests[i].name) == 0) {
            return &requests[i];
        }
    }
    js_error_set(error, JS_ERROR_INPUT, "a line is an object whose 'event' is one of ");
    for (size_t i = 0; i < JS_COUNT(requests); i++) {
        js_error_append(error, "%s%s", i > 0 ? ", " : "", requests[i].name);
    }
    return NULL;
}

/* A misspelt "weight" must not pass as the default. */
static bool check_keys(const request *kind, js_json root, js_error *error) {
    char refusal[32];
    snprintf(refusal, sizeof refusal, "'%s' takes no key", kind->name);
    return js_json_check_keys(root, kind->keys, refusal, error);
}

/* A number, or a date on the timeline. */
static bool read_moment(js_json root, const char *key, bool needed, const js_timeline *timeline,
                        double *time, js_error *error) {
    js_json value = js_json_member(root, key);
    js_date date;
    if (!js_json_string(value)) {
        return js_read_number_member(root, key, needed, time, error);
    }
    if (!js_plain_date_parse(js_json_string(value), &date)) {
        return js_json_fail_wanting(
            value,
            timeline->dated ? "a number, or a date such as \"2026-03-02 08:15\"" : "a number",
            error);
    }
    if (!timeline->dated) {
        return JS_FAIL_INPUT(
            error, "'%s' is a date, which needs a shop file with a 'time_unit' and a 'start'", key);
    }
    if (date.zoned && !timeline->zoned) {
        return JS_FAIL_INPUT(error, "'%s' has a time zone, so the shop's 'start' needs one too",
                             key);
    }
    *time = js_timeline_time(timeline, &date, JS_YEAR_FIRST);
    return true;
}

/* A string, or a whole number, whose digits go into `room`. The dispatcher checks it further. */
static bool read_id(js_json root, const char *key, js_number_text *room, const char **id,
                    js_error *error) {
    js_json value = js_optional_member(root, key);
    *id = js_json_string(value);
    if (js_json_is_whole(value, 0, JS_MAX_WHOLE)) {
        snprintf(room->digits, sizeof room->digits, "%llu",
                 (unsigned long long)js_json_number(value));
        *id = room->digits;
    }
    return *id || !value.item ||
           js_json_fail_wanting(value, "a string, or a whole number of up to 15 digits", error);
}

static bool tell(jitshop_dispatcher *d, jitshop_event_kind kind, js_json root, js_error *error) {
    jitshop_event event = {.kind = kind, .weight = 1, .weightless = true /* 0 is 0 */};
    bool releases = kind == JITSHOP_JOB_RELEASED;
    js_number_text job_digits;
    js_number_text machine_digits;
    js_number_text family_digits;
    const js_timeline *timeline = &d->shop->timeline;
    js_pool route = {0};
    bool ok = read_moment(root, "time", true, timeline, &event.time, error) &&
              read_id(root, "job", &job_digits, &event.job, error) &&
              read_id(root, "machine", &machine_digits, &event.machine, error) &&
              js_read_count_member(root, "operation", 1, &event.operation, error) &&
              read_moment(root, "due", releases, timeline, &event.due, error) &&
              js_read_number_member(root, "weight", false, &event.weight, error) &&
              js_read_number_member(root, "age", false, &event.age, error) &&
              js_read_count_member(root, "done", 0, &event.done, error) &&
              read_id(root, "family", &family_digits, &event.family, error) &&
              js_read_switch_member(root, "urgent", &event.urgent, error) &&
              js_read_switch_member(root, "keep_queue", &event.keep_queue, error) &&
              (!releases || js_job_route_read(root, &event, &route, error)) &&
              js_dispatcher_tell(d, &event, error);
    js_pool_destroy(&route);
    return ok;
}

static void write_wake_time(const jitshop_dispatcher *d, js_json_writer *json) {
    double wake = js_dispatcher_wake_time(d);
    const js_timeline *timeline = &d->shop->timeline;
    if (isfinite(wake)) {
        js_json_write_number(json, "wake_at", wake);
    }
    if (isfinite(wake) && timeline->dated) {
        js_json_write_string(json, "wake_date", js_timeline_format(timeline, wake).text);
    }
}

static void write_decisions(const jitshop_decision *decisions, size_t count, js_json_writer *json) {
    js_json_begin_list(json, "decisions");
    for (size_t i = 0; i < count; i++) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "action",
                             decisions[i].action == JITSHOP_ROUTE ? "route" : "start");
        js_json_write_string(json, "job", decisions[i].job);
        js_json_write_count(json, "operation", decisions[i].operation);
        js_json_write_string(json, "machine", decisions[i].machine);
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_queue(const jitshop_dispatcher *d, size_t number, bool shared,
                        js_json_writer *json) {
    const js_machine *machine = &d->state.queues.view.machines[number];
    js_json_begin_list(json, shared ? "can_pull" : "queue");
    for (size_t place = 0; place < machine->queued; place++) {
        if (js_dispatcher_is_shared(d, &machine->queue[place]) == shared) {
            js_json_write_string(json, NULL,
                                 js_dispatcher_id_of(d, machine->queue[place].operation));
        }
    }
    js_json_end(json);
}

static void write_machine(const jitshop_dispatcher *d, size_t number, js_json_writer *json) {
    jitshop_machine_status status = js_dispatcher_machine(d, number);
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "machine", status.name);
    js_json_write_switch(json, "down", status.down);
    js_json_write_string(json, "running", status.running);
    js_json_write_string(json, "advised", status.advised);
    js_json_write_number(json, "work", status.work);
    if (d->shop->features & JS_HAS_HOURS) {
        js_json_write_switch(json, "closed", status.closed);
    }
    if (status.family) {
        js_json_write_string(json, "family", status.family);
    }
    write_queue(d, number, false, json);
    if (d->state.pulls) {
        write_queue(d, number, true, json);
    }
    js_json_end(json);
}

static void write_status(const jitshop_dispatcher *d, js_json_writer *json) {
    js_json_write_number(json, "time", d->told_time);
    js_json_begin_list(json, "machines");
    for (size_t number = 0; number < d->state.machine_count; number++) {
        write_machine(d, number, json);
    }
    js_json_end(json);
    js_json_begin_list(json, "waiting");
    for (size_t place = 0; place < d->state.waiting_count; place++) {
        js_json_write_string(json, NULL, js_job_table_id(&d->job_table, d->state.waiting[place]));
    }
    for (uint32_t job = 0; d->state.pulls && job < d->job_table.instance->job_count; job++) {
        if (d->state.jobs[job].stage == JS_SHARED) {
            js_json_write_string(json, NULL, js_job_table_id(&d->job_table, job));
        }
    }
    js_json_end(json);
    if (d->shop->transport) {
        js_json_begin_list(json, "moving");
        for (size_t place = 0; place < d->state.moving_count; place++) {
            uint32_t job = d->state.transports[d->state.first_moving + place].job;
            if (d->state.jobs[job].stage == JS_MOVING) {
                js_json_write_string(json, NULL, js_job_table_id(&d->job_table, job));
            }
        }
        js_json_end(json);
    }
}

bool js_dispatch_line(jitshop_dispatcher *d, const char *line, js_text *answer, bool *changed,
                      js_error *error) {
    js_json_document document;
    bool ok = js_json_parse_line(&document, line, error);
    js_json root = js_json_root(&document, "line");
    const request *kind = ok ? find_request(root, error) : NULL;
    bool more = false;
    ok = kind && check_keys(kind, root, error) &&
         js_read_switch_member(root, "more", &more, error) &&
         (kind->purpose != TELL || tell(d, kind->kind, root, error));
    js_json_destroy(&document);
    *changed = ok && kind->purpose != STATUS;
    if (!ok) {
        return false;
    }

    js_json_writer json = {.text = answer};
    js_json_begin_object(&json, NULL);
    js_json_write_switch(&json, "ok", true);
    if (*changed) {
        const jitshop_decision *decisions = NULL;
        size_t count = more ? 0 : js_dispatcher_decide(d, &decisions);
        write_decisions(decisions, count, &json);
    } else {
        write_status(d, &json);
    }
    write_wake_time(d, &json);
    js_json_end_line(&json);
    return true;
}

void js_dispatch_refusal(size_t line_number, const js_error *cause, js_text *answer) {
    js_error clean = *cause; /* a long name may have been cut in the middle of a character */
    for (char *at = clean.message; *(at += js_utf8_span(at)); at++) {
        *at = '.';
    }
    js_json_writer json = {.text = answer};
    js_json_begin_object(&json, NULL);
    js_json_write_switch(&json, "ok", false);
    js_json_write_count(&json, "line", line_number);
    js_json_write_string(&json, "error", clean.message);
    js_json_end_line(&json);
}
