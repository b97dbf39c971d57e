/* The calendar finds the next event without a branch that depends on the times. Each source (a
 * machine, or the arrivals) has at most one pending event, at a leaf of a tournament tree.
 *
 * An event is one integer: the bits of its time, which order as the time does, with the source's
 * number in place of the lowest few. Two events that agree in the remaining bits are "close":
 * their order is not known from the integers, and the caller has to compare their exact times. */
#ifndef JS_SIM_EVENT_LIST_H
#define JS_SIM_EVENT_LIST_H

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

static inline js_event js_first_event(js_event a, js_event b) {
    return a < b ? a : b;
}

static inline js_event js_calendar_first(js_calendar calendar) {
    return js_first_event(calendar.tree[2], calendar.tree[3]);
}

/* Replaces a source's event. */
static inline void js_calendar_set(js_calendar calendar, size_t source, js_event event) {
    size_t node = calendar.leaves + source;
    calendar.tree[node] = event;
    for (size_t width = calendar.leaves; width > 2; width /= 2) {
        event = js_first_event(event, calendar.tree[node ^ 1]);
        node /= 2;
        calendar.tree[node] = event;
    }
}

/* The first event of all the other sources. */
static inline js_event js_calendar_first_other(js_calendar calendar, size_t source) {
    js_event first = JS_NO_EVENT;
    size_t node = calendar.leaves + source;
    for (size_t width = calendar.leaves; width > 1; width /= 2, node /= 2) {
        first = js_first_event(first, calendar.tree[node ^ 1]);
    }
    return first;
}

#endif
