#include "problem/job_file/down_times.h"

#include "base/number.h"
#include "base/words.h"
#include "problem/job_file/duration.h"
#include "problem/shop/shop_json.h"

#include <string.h>

typedef enum { NOT_GIVEN, DATE, TIME, SECONDS, LENGTH } form;

typedef struct {
    form form;
    js_date date;
    double number;
} bound;

typedef struct {
    js_path machine;
    bound from;
    bound to;
} down_time;

static js_path trimmed(const char *from, const char *past) {
    from += strspn(from, " ");
    while (past > from && past[-1] == ' ') {
        past--;
    }
    return js_path_format("%.*s", past > from ? (int)(past - from) : 0, from);
}

/* 14:00 could be a time of day or a duration, so it is neither. */
static bool parse_bound(const char *text, bound *own) {
    const char *length = text + (text[0] == '+');
    js_written_duration written;
    if (js_plain_date_parse(text, &own->date)) {
        own->form = DATE;
        return true;
    }
    if (js_number_parse(length, &own->number)) {
        own->form = length == text ? TIME : LENGTH;
    } else if (!strchr(length, ':') && js_written_duration_parse(length, &written)) {
        *own = (bound){SECONDS, .number = written.seconds};
    }
    return own->form != NOT_GIVEN && own->number >= 0 && own->number <= JS_MAX_TIME;
}

/* Moves *list past it. A name may have commas and equals signs, since a time has neither. */
static bool parse_next(const char **list, down_time *own) {
    const char *first = strchr(*list, '=');
    if (!first) {
        return false;
    }
    const char *end = first + strcspn(first, ",");
    const char *times = (const char *)memrchr(first, '=', (size_t)(end - first)) + 1;
    const char *dots = memmem(times, (size_t)(end - times), "..", 2);
    *own = (down_time){.machine = trimmed(*list, times - 1)};
    *list = end + (*end == ',');
    return own->machine.text[0] != '\0' &&
           (!dots || (dots[2] != '.' && parse_bound(trimmed(times, dots).text, &own->from) &&
                      own->from.form <= TIME)) &&
           parse_bound(trimmed(dots ? dots + 2 : times, end).text, &own->to);
}

bool js_are_down_times(const char *list) {
    down_time each;
    bool ok = true;
    do {
        ok = parse_next(&list, &each);
    } while (ok && *list != '\0');
    return ok;
}

/* A duration counts from `since`. */
static bool time_of(const js_timeline *timeline, const bound *own, double since, double *time,
                    js_error *error) {
    switch (own->form) {
    case DATE:
        *time = timeline->dated ? js_timeline_time(timeline, &own->date, JS_YEAR_FIRST) : 0;
        return (timeline->dated ||
                JS_FAIL_INPUT(error, "this is a date, but the jobs' times are numbers")) &&
               (!own->date.zoned || timeline->zoned ||
                JS_FAIL_INPUT(error, "this date has an offset from UTC, but the jobs' have none; "
                                     "leave it out, or give the shop file a 'time_zone'"));
    case TIME:
        *time = own->number;
        return !timeline->dated ||
               JS_FAIL_INPUT(error,
                             "the shop has dates, so %g could mean many things; give a date, or a "
                             "duration such as 4h",
                             own->number);
    case SECONDS:
        *time = timeline->unit > 0 ? since + own->number / timeline->unit : 0;
        return timeline->unit > 0 ||
               JS_FAIL_INPUT(error, "the jobs' times have no unit; add --time-unit, or write a "
                                    "duration in their own unit, such as +4");
    default:
        *time = since + own->number;
        return true;
    }
}

static bool find_machines(const js_shop *shop, const char *name, js_likeness likeness,
                          uint32_t *room, js_machine_list *found, js_error *error) {
    if (js_shop_find(shop, name, room, found, error)) {
        return true;
    }
    const js_interner *const lists[] = {&shop->machine_names, &shop->group_names};
    js_text keys[2] = {0};
    const char *alike = NULL;
    size_t count = 0;
    js_name_key(name, likeness, &keys[0]);
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; i < lists[k]->count; i++) {
            js_name_key(js_interner_key(lists[k], i), likeness, &keys[1]);
            if (strcmp(js_text_string(&keys[0]), js_text_string(&keys[1])) == 0) {
                alike = js_interner_key(lists[k], i);
                count++;
            }
        }
    }
    bool ok = js_text_check(&keys[0], error) && js_text_check(&keys[1], error);
    js_text_destroy(&keys[0]);
    js_text_destroy(&keys[1]);
    return ok && count == 1 && js_shop_find(shop, alike, room, found, error);
}

static bool find_span(const js_shop *shop, const down_time *own, double now, js_span *span,
                      js_error *error) {
    const js_timeline *timeline = &shop->timeline;
    *span = (js_span){.from = now};
    if ((own->from.form != NOT_GIVEN && !time_of(timeline, &own->from, 0, &span->from, error)) ||
        !time_of(timeline, &own->to, span->from, &span->to, error)) {
        return false;
    }
    *span =
        (js_span){.from = js_shop_moment(shop, span->from), .to = js_shop_moment(shop, span->to)};
    if (span->to > JS_MAX_TIME) {
        return JS_FAIL_INPUT(error, "a time may be 1e15 at most");
    }
    return span->to > span->from ||
           JS_FAIL_INPUT(error, "it must end after it begins, which is at %s%s",
                         js_timeline_format(timeline, span->from).text,
                         own->to.form == TIME ? "; a duration has a + before it" : "");
}

static bool add_down_time(js_shop *shop, const down_time *own, double now, js_likeness likeness,
                          js_findings *findings, js_error *error) {
    uint32_t only = 0;
    js_machine_list machines;
    js_span span;
    if (!find_machines(shop, own->machine.text, likeness, &only, &machines, error) ||
        !find_span(shop, own, now, &span, error)) {
        return false;
    }
    js_text *lines = span.to > now ? &findings->notes : &findings->warnings;
    js_list_name(lines, 0, "", own->machine.text);
    js_text_printf(lines, " is down from %s until %s%s\n",
                   js_timeline_format(&shop->timeline, span.from).text,
                   js_timeline_format(&shop->timeline, span.to).text,
                   span.to > now ? "" : ", which is over before the schedule begins");
    span.from = fmax(span.from, 0);
    return span.to <= 0 || js_shop_list_breakdown(shop, machines, span, error);
}

bool js_add_down_times(js_shop *shop, const char *list, double now, js_likeness likeness,
                       js_findings *findings, js_error *error) {
    for (down_time each; parse_next(&list, &each);) {
        if (!add_down_time(shop, &each, now, likeness, findings, error)) {
            return JS_FAIL_WITHIN(error, "--down '%.64s'", each.machine.text);
        }
    }
    return true;
}
