/* The event list finds the next event without a branch that depends on the times. Each source (a
 * machine, or the arrivals) has at most one pending event, at a leaf of a tournament tree.
 *
 * An event is one integer: the bits of its time, which order as the time does, with the source's
 * number in place of the lowest few. Two events that agree in the remaining bits are "close":
 * their order is not known from the integers, and the caller has to compare their exact times. */
#ifndef JS_SIM_EVENTS_EVENT_LIST_H
#define JS_SIM_EVENTS_EVENT_LIST_H

#include "base/hot.h"
#include "base/random.h"

#include <stdbool.h>

/* Below 2^63, as no time is negative. */
typedef uint64_t js_event;

#define JS_NO_EVENT ((js_event)INT64_MAX)

typedef struct {
    js_event *tree; /* node i has children 2i and 2i + 1; the root is not stored */
    size_t leaves;  /* a power of two */
} js_event_list;

static inline size_t js_event_list_leaves(size_t sources) {
    size_t leaves = 2;
    while (leaves < sources) {
        leaves *= 2;
    }
    return leaves;
}

static inline void js_event_list_clear(js_event_list events) {
    for (size_t node = 0; node < 2 * events.leaves; node++) {
        events.tree[node] = JS_NO_EVENT;
    }
}

JS_HOT js_event js_event_at(js_event_list events, double time, size_t source) {
    return (js_double_bits(time) & ~(events.leaves - 1)) | source;
}

JS_HOT size_t js_event_source(js_event_list events, js_event event) {
    return event & (events.leaves - 1);
}

JS_HOT bool js_events_close(js_event_list events, js_event a, js_event b) {
    return (a ^ b) < events.leaves;
}

/* On Intel's processors, choosing by a signed comparison takes half as long. */
JS_HOT js_event js_first_event(js_event a, js_event b) {
    return (int64_t)a < (int64_t)b ? a : b;
}

JS_HOT js_event js_event_list_first(js_event_list events) {
    return js_first_event(events.tree[2], events.tree[3]);
}

/* Replaces a source's event, and returns the first of all. */
JS_HOT js_event js_event_list_set(js_event_list events, size_t source, js_event event) {
    size_t node = events.leaves + source;
    for (size_t width = events.leaves; width > 1; width /= 2) {
        events.tree[node] = event;
        node ^= 1;
        event = js_first_event(event, events.tree[node]);
        node /= 2;
    }
    return event;
}

/* The first event of all the other sources. */
JS_HOT js_event js_event_list_first_other(js_event_list events, size_t source) {
    js_event first = JS_NO_EVENT;
    size_t node = events.leaves + source;
    for (size_t width = events.leaves; width > 1; width /= 2, node /= 2) {
        first = js_first_event(first, events.tree[node ^ 1]);
    }
    return first;
}

#endif
