#include "dispatch/json_lines.h"

#include "base/memory.h"
#include "base/words.h"
#include "dispatch/dispatcher.h"
#include "dispatch/job_json.h"
#include "format/json_writer.h"

#include "base/random.h"
#include "dispatch/status_json.h"
#include "problem/shop/shop_json.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef enum { TELL, DECIDE, STATUS, RELOAD } purpose;

typedef struct {
    const char *name;
    purpose purpose;
    jitshop_event_kind kind;
    const char *keys[15]; /* up to a NULL */
} request;

#define EVENT_KEYS "event", "sequence", "time", "more"

static const request requests[] = {
    {"released",
     TELL,
     JITSHOP_JOB_RELEASED,
     {EVENT_KEYS, "job", "due", "weight", "age", "done", "family", "urgent", "operations", "after",
      "size"}},
    {"started",
     TELL,
     JITSHOP_OPERATION_STARTED,
     {EVENT_KEYS, "job", "machine", "operation", "age"}},
    {"finished", TELL, JITSHOP_OPERATION_FINISHED, {EVENT_KEYS, "job", "machine", "operation"}},
    {"transferred", TELL, JITSHOP_LOT_TRANSFERRED, {EVENT_KEYS, "job", "operation"}},
    {"down", TELL, JITSHOP_MACHINE_DOWN, {EVENT_KEYS, "machine", "keep_queue"}},
    {"up", TELL, JITSHOP_MACHINE_UP, {EVENT_KEYS, "machine"}},
    {"cancelled", TELL, JITSHOP_JOB_CANCELLED, {EVENT_KEYS, "job"}},
    {"material", TELL, JITSHOP_MATERIAL_DUE, {EVENT_KEYS, "job", "operation", "available_at"}},
    {"tick", TELL, JITSHOP_TIME_PASSED, {EVENT_KEYS}},
    {.name = "decide", .purpose = DECIDE, .keys = {"event", "sequence"}},
    {.name = "status", .purpose = STATUS, .keys = {"event"}},
    {.name = "reload", .purpose = RELOAD, .keys = {"event"}},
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

/* Dates are written to the millisecond, so the date of an instant may read as just before it. */
static double no_earlier_than(const js_timeline *timeline, double time, double instant) {
    return time < instant && (instant - time) * timeline->unit < 0.000501 ? instant : time;
}

static bool read_time(const jitshop_dispatcher *d, js_json root, double *time, js_error *error) {
    const js_timeline *timeline = &d->shop->timeline;
    const char *text = js_json_string(js_json_member(root, "time"));
    js_date date;
    if (!js_read_moment_member(timeline, root, "time", true, time, error)) {
        return false;
    }
    if (text && js_plain_date_parse(text, &date)) {
        *time = no_earlier_than(timeline, js_timeline_time_near(timeline, &date, d->told_time),
                                d->told_time);
        *time = no_earlier_than(timeline, *time, js_dispatcher_wake_time(d));
    }
    return true;
}

/* Material without a date is there. */
static bool read_due(const jitshop_dispatcher *d, js_json root, jitshop_event *event,
                     js_error *error) {
    bool is_material = event->kind == JITSHOP_MATERIAL_DUE;
    event->due = is_material ? event->time : 0;
    return js_read_moment_member(&d->shop->timeline, root, is_material ? "available_at" : "due",
                                 event->kind == JITSHOP_JOB_RELEASED, &event->due, error);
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
    js_pool route = {0};
    js_job_details details = {0};
    bool ok = read_time(d, root, &event.time, error) &&
              read_id(root, "job", &job_digits, &event.job, error) &&
              read_id(root, "machine", &machine_digits, &event.machine, error) &&
              js_read_count_member(root, "operation", 1, &event.operation, error) &&
              read_due(d, root, &event, error) &&
              js_read_number_member(root, "weight", false, &event.weight, error) &&
              js_read_number_member(root, "age", false, &event.age, error) &&
              js_read_count_member(root, "done", 0, &event.done, error) &&
              read_id(root, "family", &family_digits, &event.family, error) &&
              js_read_switch_member(root, "urgent", &event.urgent, error) &&
              js_read_switch_member(root, "keep_queue", &event.keep_queue, error) &&
              (!releases ||
               js_job_route_read(root, &d->shop->timeline, &event, &details, &route, error)) &&
              js_dispatcher_tell(d, &event, &details, error);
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

static void write_decisions(const jitshop_dispatcher *d, const jitshop_decision *decisions,
                            size_t count, js_json_writer *json) {
    static const char *const actions[] = {[JITSHOP_ROUTE] = "route",
                                          [JITSHOP_START] = "start",
                                          [JITSHOP_PAUSE] = "pause",
                                          [JITSHOP_RESUME] = "resume"};
    js_json_begin_list(json, "decisions");
    for (size_t i = 0; i < count; i++) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "action", actions[decisions[i].action]);
        js_json_write_string(json, "job", decisions[i].job);
        js_json_write_count(json, "operation", decisions[i].operation);
        js_json_write_string(json, "machine", decisions[i].machine);
        if (d->state.resources && decisions[i].action != JITSHOP_ROUTE) {
            js_dispatcher_write_members(d,
                                        (uint32_t)js_interner_find(&d->shop->machine_names,
                                                                   decisions[i].machine,
                                                                   strlen(decisions[i].machine)),
                                        json);
        }
        js_json_end(json);
    }
    js_json_end(json);
}

static uint64_t hash_text(uint64_t hash, const char *text) {
    return js_hash(hash, js_hash_bytes(text, strlen(text)));
}

static bool run_request(jitshop_dispatcher *d, const request *kind, js_json root, js_text *answer,
                        js_line_effect *effect, js_error *error) {
    bool more = false;
    js_verdicts_clear(&d->verdicts);
    if (!js_read_switch_member(root, "more", &more, error) ||
        (kind->purpose == TELL && !tell(d, kind->kind, root, error))) {
        return false;
    }
    effect->changed = kind->purpose == TELL || kind->purpose == DECIDE;
    effect->asks_reload = kind->purpose == RELOAD;
    js_json_writer json = {.text = answer};
    js_json_begin_object(&json, NULL);
    js_json_write_switch(&json, "ok", true);
    if (kind->purpose == STATUS) {
        js_dispatcher_write_status(d, &json);
    } else {
        const jitshop_decision *decisions = NULL;
        size_t count = more || effect->asks_reload ? 0 : js_dispatcher_decide(d, &decisions);
        write_decisions(d, decisions, count, &json);
        js_verdicts_write_json(&d->verdicts, &json);
        for (size_t i = 0; i < count; i++) {
            effect->decisions =
                hash_text(hash_text(effect->decisions, decisions[i].job), decisions[i].machine);
        }
    }
    write_wake_time(d, &json);
    js_json_end_line(&json);
    return true;
}

/* Neither spaces nor the order of the keys matter. */
static uint64_t hash_content(js_json root) {
    uint64_t hash = 0;
    JS_JSON_EACH_MEMBER(member, root) {
        js_text text = {0};
        js_json_write_value(&(js_json_writer){.text = &text}, NULL, member);
        hash += hash_text(hash_text(0, member.name), js_text_string(&text));
        js_text_destroy(&text);
    }
    return hash;
}

/* A client that lost an answer cannot know whether its line arrived, and sends it again. */
static bool run_numbered(jitshop_dispatcher *d, const request *kind, js_json root, js_text *answer,
                         js_line_effect *effect, js_error *error) {
    js_numbered_line *last = &d->numbered;
    js_numbered_line next = {.hash = hash_content(root)};
    if (!js_json_read_whole(js_json_member(root, "sequence"), 0, JS_MAX_WHOLE, &next.sequence,
                            error)) {
        return false;
    }
    if (last->answer.length == 0 || next.sequence > last->sequence) {
        if (!run_request(d, kind, root, &next.answer, effect, error)) {
            return false;
        }
        js_text_destroy(&last->answer);
        *last = next;
    } else if (next.sequence < last->sequence) {
        return JS_FAIL_INPUT(error, "sequence %zu is past: the last event had %zu", next.sequence,
                             last->sequence);
    } else if (next.hash != last->hash) {
        return JS_FAIL_INPUT(error, "another event had sequence %zu already", next.sequence);
    }
    js_text_add(answer, js_text_string(&last->answer));
    return js_text_check(&last->answer, error);
}

bool js_dispatch_line(jitshop_dispatcher *d, const char *line, js_text *answer,
                      js_line_effect *effect, js_error *error) {
    js_json_document document;
    *effect = (js_line_effect){0};
    bool ok = js_json_parse_line(&document, line, error);
    js_json root = js_json_root(&document, "line");
    const request *kind = ok ? find_request(root, error) : NULL;
    ok = kind && check_keys(kind, root, error) &&
         (js_optional_member(root, "sequence").item
              ? run_numbered(d, kind, root, answer, effect, error)
              : run_request(d, kind, root, answer, effect, error));
    js_json_destroy(&document);
    return ok;
}

void js_dispatch_refusal(size_t line_number, const js_error *cause, js_text *answer) {
    js_error clean = *cause;
    js_utf8_mend(clean.message);
    js_json_writer json = {.text = answer};
    js_json_begin_object(&json, NULL);
    js_json_write_switch(&json, "ok", false);
    js_json_write_count(&json, "line", line_number);
    js_json_write_string(&json, "error", clean.message);
    js_json_end_line(&json);
}
