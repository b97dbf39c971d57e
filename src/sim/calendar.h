/* The calendar finds the next event without a branch that depends on the times. Each source (a
 * machine, or the arrivals) has at most one pending event, at a leaf of a tournament tree.
 *
 * An event is one integer: the bits of its time, which order as the time does, with the source's
 * number in place of the lowest few. Two events that agree in the remaining bits are "close":
 * their order is not known from the integers, and the caller has to compare their exact times. */
#ifndef JS_SIM_CALENDAR_H
#define JS_SIM_CALENDAR_H

#include "base/random.h"

#include <stdbool.h>

typedef uint64_t js_event;

#define JS_NO_EVENT UINT64_MAX

typedef struct {
    js_event *tree; /* node i has children 2i and 2i + 1; the root is not stored */
    size_t leaves;  /* a power of two */
} js_calendar;

static inline size_t js_calendar_leaves(size_t sources) {
    size_t leaves = 2;
    while (leaves < sources) {
        leaves *= 2;
    }
    return leaves;
}

static inline js_event js_event_at(js_calendar calendar, double time, size_t source) {
    return (js_double_bits(time) & ~(calendar.leaves - 1)) | source;
}

static inline size_t js_event_source(js_calendar calendar, js_event event) {
    return event & (calendar.leaves - 1);
}

static inline bool js_events_close(js_calendar calendar, js_event a, js_event b) {
    return (a ^ b) < calendar.leaves;
}

/* Replaces a source's event, and returns the first of all events. */
static inline js_event js_calendar_set(js_calendar calendar, size_t source, js_event event) {
    size_t node = calendar.leaves + source;
    for (size_t width = calendar.leaves; width > 1; width /= 2, node /= 2) {
        calendar.tree[node] = event;
        js_event rival = calendar.tree[node ^ 1];
        event = rival < event ? rival : event;
    }
    return event;
}

/* The first event of all the other sources. */
static inline js_event js_calendar_first_other(js_calendar calendar, size_t source) {
    js_event first = JS_NO_EVENT;
    size_t node = calendar.leaves + source;
    for (size_t width = calendar.leaves; width > 1; width /= 2, node /= 2) {
        js_event rival = calendar.tree[node ^ 1];
        first = rival < first ? rival : first;
    }
    return first;
}

#endif
