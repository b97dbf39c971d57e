/* What really happened to a history's jobs, as its bookings or its events say. */
#ifndef JS_PROBLEM_INSTANCE_BOOKED_H
#define JS_PROBLEM_INSTANCE_BOOKED_H

#include "base/text.h"

#include <stdint.h>
#include <stdlib.h>

typedef enum { JS_BOOKED_RUN, JS_BOOKED_SETUP, JS_BOOKED_DOWN } js_booked_kind;

/* One booking with a start and an end. */
typedef struct {
    double from;
    double to;
    uint32_t operation; /* JS_NO_OPERATION for down time that names no job */
    uint32_t machine;   /* JS_NO_MACHINE if it is not known */
    js_booked_kind kind;
} js_booked_span;

/* A time that is not known is NaN, and so is the end of what is not finished. */
typedef struct {
    double start;
    double end;
    uint32_t machine; /* where it ended, or JS_NO_MACHINE */
} js_booked_operation;

/* Owns its arrays. */
typedef struct {
    js_booked_operation *operations;
    double *completions;   /* of each job, or NaN */
    js_booked_span *spans; /* by machine, and then by start */
    size_t span_count;
    size_t span_capacity;
    double end;   /* the latest moment that is booked */
    double shift; /* from a reading with --now to these times, since a start can move time 0 */
    bool is_event_log;
    bool has_dates;
    js_text reading; /* as an instance has it, but with the bookings' file */
} js_booked;

static inline void js_booked_destroy(js_booked *booked) {
    if (booked) {
        free(booked->operations);
        free(booked->completions);
        free(booked->spans);
        js_text_destroy(&booked->reading);
        free(booked);
    }
}

#endif
