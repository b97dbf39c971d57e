#include "dispatch/json_lines.h"

#include "base/memory.h"
#include "base/words.h"
#include "dispatch/dispatcher.h"
#include "dispatch/job_json.h"
#include "format/json.h"

#include <math.h>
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

static const request *find_request(const cJSON *root, js_error *error) {
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(root, "event"));
    js_text known = {0};
    const request *found = NULL;
    for (size_t i = 0; name && i < JS_COUNT(requests); i++) {
        found = strcmp(name, requests[i].name) == 0 ? &requests[i] : found;
    }
    for (size_t i = 0; !found && i < JS_COUNT(requests); i++) {
        js_text_printf(&known, "%s%s", i > 0 ? ", " : "", requests[i].name);
    }
    if (!found) {
        js_error_set(error, JS_ERROR_INPUT, "a line is an object whose 'event' is one of %s",
                     js_text_string(&known));
    }
    js_text_destroy(&known);
    return found;
}

/* A misspelt "weight" must not pass as the default. */
static bool check_keys(const request *kind, const cJSON *root, js_error *error) {
    for (const cJSON *item = root->child; item; item = item->next) {
        js_suggestion suggestion = {.typed = item->string};
        const char *const *key = kind->keys;
        while (*key && strcmp(*key, item->string) != 0) {
            key++;
        }
        for (size_t i = 0; !*key && kind->keys[i]; i++) {
            js_suggestion_offer(&suggestion, kind->keys[i]);
        }
        if (!*key) {
            return JS_FAIL_INPUT(error, "'%s' takes no key '%.64s'%s", kind->name, item->string,
                                 js_suggestion_close_hint(&suggestion).text);
        }
        if (cJSON_GetObjectItemCaseSensitive(root, *key) != item) {
            return JS_FAIL_INPUT(error, "'%s' is given twice", *key);
        }
    }
    return true;
}

static bool tell(jitshop_dispatcher *d, jitshop_event_kind kind, const cJSON *root,
                 js_error *error) {
    jitshop_event event = {.kind = kind, .weight = 1, .weightless = true /* 0 is 0 */};
    bool releases = kind == JITSHOP_JOB_RELEASED;
    js_number_text job_digits;
    js_number_text machine_digits;
    js_number_text family_digits;
    const js_timeline *timeline = &d->plant->timeline;
    js_job_route route = {0};
    bool ok = js_member_moment(root, "time", true, timeline, &event.time, error) &&
              js_member_name(root, "job", &job_digits, &event.job, error) &&
              js_member_name(root, "machine", &machine_digits, &event.machine, error) &&
              js_member_whole(root, "operation", 1, &event.operation, error) &&
              js_member_moment(root, "due", releases, timeline, &event.due, error) &&
              js_member_number(root, "weight", false, &event.weight, error) &&
              js_member_number(root, "age", false, &event.age, error) &&
              js_member_whole(root, "done", 0, &event.done, error) &&
              js_member_name(root, "family", &family_digits, &event.family, error) &&
              js_member_switch(root, "urgent", &event.urgent, error) &&
              js_member_switch(root, "keep_queue", &event.keep_queue, error) &&
              (!releases || js_job_route_read(&route, root, &event, error)) &&
              jitshop_dispatcher_tell(d, &event, error);
    js_job_route_destroy(&route);
    return ok;
}

static void end_answer(const jitshop_dispatcher *d, js_text *answer) {
    double wake = jitshop_dispatcher_wake_time(d);
    const js_timeline *timeline = &d->plant->timeline;
    if (isfinite(wake)) {
        js_add_number_member(answer, "wake_at", wake);
    }
    if (isfinite(wake) && timeline->dated) {
        js_add_name_member(answer, "wake_date", js_timeline_format(timeline, wake).text);
    }
    js_text_add(answer, "}\n");
}

static void write_decisions(const jitshop_decision *decisions, size_t count, js_text *answer) {
    js_text_add(answer, "{\"ok\": true, \"decisions\": [");
    for (size_t i = 0; i < count; i++) {
        js_text_printf(answer, "%s{\"action\": \"%s\"", i > 0 ? ", " : "",
                       decisions[i].action == JITSHOP_ROUTE ? "route" : "start");
        js_add_name_member(answer, "job", decisions[i].job);
        js_text_printf(answer, ", \"operation\": %zu", decisions[i].operation);
        js_add_name_member(answer, "machine", decisions[i].machine);
        js_text_add(answer, "}");
    }
    js_text_add(answer, "]");
}

static void add_listed_job(const jitshop_dispatcher *d, uint32_t job, size_t place,
                           js_text *answer) {
    js_text_add(answer, place > 0 ? ", " : "");
    js_json_add_string(answer, js_roster_id(&d->roster, job));
}

static void write_status(const jitshop_dispatcher *d, js_text *answer) {
    js_text_add(answer, "{\"ok\": true");
    js_add_number_member(answer, "time", d->told_time);
    js_text_add(answer, ", \"machines\": [");
    for (size_t number = 0; number < d->floor.machine_count; number++) {
        jitshop_machine_status status = jitshop_dispatcher_machine(d, number);
        js_text_add(answer, number > 0 ? ", {\"machine\": " : "{\"machine\": ");
        js_json_add_string(answer, status.name);
        js_add_switch_member(answer, "down", status.down);
        js_add_name_member(answer, "running", status.running);
        js_add_name_member(answer, "advised", status.advised);
        js_add_number_member(answer, "work", status.work);
        if (d->plant->features & JS_HAS_HOURS) {
            js_add_switch_member(answer, "closed", status.closed);
        }
        if (status.family) {
            js_add_name_member(answer, "family", status.family);
        }
        js_text_add(answer, ", \"queue\": [");
        const js_waiting *queue = d->floor.shop.view.machines[number].queue;
        for (size_t place = 0; place < status.queued; place++) {
            add_listed_job(d, js_floor_job_of(&d->floor, queue[place].operation), place, answer);
        }
        js_text_add(answer, "]}");
    }
    js_text_add(answer, "], \"waiting\": [");
    for (size_t place = 0; place < d->floor.waiting_count; place++) {
        add_listed_job(d, d->floor.waiting[place], place, answer);
    }
    js_text_add(answer, d->plant->transport ? "], \"moving\": [" : "");
    for (size_t place = 0; d->plant->transport && place < d->floor.moving_count; place++) {
        add_listed_job(d, d->floor.moving[d->floor.moving_count - 1 - place], place, answer);
    }
    js_text_add(answer, "]");
}

static cJSON *parse_line(const char *line, js_error *error) {
    js_json_fault fault;
    cJSON *root = js_json_tree(line, &fault);
    if (fault.out_of_memory) {
        js_out_of_memory(error);
    } else if (fault.cause) {
        js_error_set(error, JS_ERROR_INPUT, "%s", fault.cause);
    } else if (!root) {
        js_error_set(error, JS_ERROR_INPUT,
                     "not valid JSON at column %zu; each line holds one whole object",
                     js_display_width(line, (size_t)(fault.at - line)) + 1);
    }
    return root;
}

bool js_dispatch_line(jitshop_dispatcher *d, const char *line, js_text *answer, bool *changed,
                      js_error *error) {
    cJSON *root = parse_line(line, error);
    const request *kind = root ? find_request(root, error) : NULL;
    bool more = false;
    bool ok = kind && check_keys(kind, root, error) &&
              js_member_switch(root, "more", &more, error) &&
              (kind->purpose != TELL || tell(d, kind->kind, root, error));
    cJSON_Delete(root);
    *changed = ok && kind->purpose != STATUS;
    if (*changed) {
        const jitshop_decision *decisions = NULL;
        size_t count = more ? 0 : jitshop_dispatcher_decide(d, &decisions);
        write_decisions(decisions, count, answer);
    } else if (ok) {
        write_status(d, answer);
    }
    if (ok) {
        end_answer(d, answer);
    }
    return ok;
}

void js_dispatch_refusal(size_t line_number, const js_error *cause, js_text *answer) {
    js_error clean = *cause; /* a long name may have been cut in the middle of a character */
    for (char *at = clean.message; *(at += js_utf8_span(at)); at++) {
        *at = '.';
    }
    js_text_printf(answer, "{\"ok\": false, \"line\": %zu", line_number);
    js_add_name_member(answer, "error", clean.message);
    js_text_add(answer, "}\n");
}
