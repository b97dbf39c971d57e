/* What an operation has beside its machines and their times. Files of jobs, scenarios, the
 * dispatcher and the planner all follow the table below. So a new number takes a field in
 * js_candidate_detail or js_operation_constraints, and a row at the table's end. */
#ifndef JS_PROBLEM_INSTANCE_ATTRIBUTES_H
#define JS_PROBLEM_INSTANCE_ATTRIBUTES_H

#include "format/json_writer.h"
#include "problem/instance/constraints.h"

#include <math.h>
#include <stddef.h>

typedef struct {
    double setup;  /* its own, beside what the shop's table says */
    double actual; /* the time that it really takes; NaN if that is not recorded */
} js_candidate_detail;

/* Of an operation on one machine. The first two are that candidate's, and the others are the same
 * for all of the operation's. Start from js_no_attributes. */
typedef struct {
    js_candidate_detail detail;
    js_needs needs;
    js_operation_constraints constraints;
    uint32_t family;
} js_attributes;

/* A moment is one job's alone, so no scenario has any. */
typedef enum {
    JS_DURATION,
    JS_MOMENT,
    JS_AMOUNT,
    JS_RESOURCE_LIST,
    JS_FAMILY_NAME
} js_attribute_kind;

/* Each level includes those before it. An outcome is not known until the work is done, so it stands
 * only in files. A dispatcher is not told what its caller's events will show. */
typedef enum { JS_IN_EVENTS, JS_IN_SCENARIOS, JS_OUTCOME } js_attribute_use;

typedef struct {
    const char *column; /* in a file of jobs */
    const char *key;    /* in JSON */
    const char *noun;   /* in the dispatcher's messages */
    js_attribute_kind kind;
    size_t offset;       /* in js_attributes */
    double most;         /* a number is from 0 to this */
    js_features feature; /* that it switches on; an operation's must be in JS_HAS_CONSTRAINTS */
    js_attribute_use use;
    double absent; /* 0, or NaN if 0 says something too */
} js_attribute;

/* The rows that code names. */
enum {
    JS_FAMILY,
    JS_SETUP,
    JS_ACTUAL,
    JS_NEEDS,
    JS_SETUP_NEEDS,
    JS_WAIT,
    JS_QUANTITY,
    JS_TRANSFER,
    JS_WAIT_DAYS,
    JS_OUTSIDE_AFTER,
    JS_OUTSIDE_AFTER_DAYS,
    JS_OUTSIDE_BEFORE,
    JS_OUTSIDE_BEFORE_DAYS,
    JS_AVAILABLE,
    JS_PINNED
};

/* In the order in which they are written. It is in the header so that loops over it unroll. */
#define AT(field) offsetof(js_attributes, field)
#define OUTSIDE (JS_HAS_WAITS | JS_HAS_OUTSIDE_STEPS)
#define IN_DAYS (JS_HAS_WORKING_DAYS | JS_HAS_INEXACT_TIMES)
static const js_attribute js_attribute_table[] = {
    {"family", "family", NULL, JS_FAMILY_NAME, AT(family), 0, 0, JS_IN_EVENTS, 0},
    {"setup_time", "setup", "set-up", JS_DURATION, AT(detail.setup), JS_MAX_TIME, JS_HAS_SETUPS,
     JS_IN_EVENTS, 0},
    {"actual_time", NULL, NULL, JS_DURATION, AT(detail.actual), JS_MAX_TIME, JS_HAS_ACTUAL_TIMES,
     JS_OUTCOME, NAN},
    {"needs", "needs", NULL, JS_RESOURCE_LIST, AT(needs), 0, JS_HAS_RESOURCES, JS_IN_EVENTS, 0},
    {"setup_needs", "setup_needs", NULL, JS_RESOURCE_LIST, AT(needs), 0, JS_HAS_RESOURCES,
     JS_IN_EVENTS, 0},
    {"wait_after", "wait_after", "wait", JS_DURATION, AT(constraints.wait_after), JS_MAX_TIME,
     JS_HAS_WAITS, JS_IN_EVENTS, 0},
    {"quantity", "quantity", NULL, JS_AMOUNT, AT(constraints.quantity), JS_MAX_TIME, 0,
     JS_IN_SCENARIOS, 0},
    {"transfer_quantity", "transfer_quantity", NULL, JS_AMOUNT, AT(constraints.transfer),
     JS_MAX_TIME, JS_HAS_OVERLAP, JS_IN_SCENARIOS, 0},
    {"wait_after_workdays", "wait_after_workdays", "wait", JS_AMOUNT, AT(constraints.wait_days),
     JS_MOST_WORKING_DAYS, JS_HAS_WAITS | IN_DAYS, JS_IN_EVENTS, 0},
    {"outside_after", "outside_after", "lead time", JS_DURATION, AT(constraints.outside_after.time),
     JS_MAX_TIME, OUTSIDE, JS_IN_EVENTS, 0},
    {"outside_after_workdays", "outside_after_workdays", "lead time", JS_AMOUNT,
     AT(constraints.outside_after.days), JS_MOST_WORKING_DAYS, OUTSIDE | IN_DAYS, JS_IN_EVENTS, 0},
    {"outside_before", "outside_before", "lead time", JS_DURATION,
     AT(constraints.outside_before.time), JS_MAX_TIME, OUTSIDE, JS_IN_EVENTS, 0},
    {"outside_before_workdays", "outside_before_workdays", "lead time", JS_AMOUNT,
     AT(constraints.outside_before.days), JS_MOST_WORKING_DAYS, OUTSIDE | IN_DAYS, JS_IN_EVENTS, 0},
    {"available_at", "available_at", "earliest start", JS_MOMENT, AT(constraints.available),
     JS_MAX_TIME, JS_HAS_EARLIEST_STARTS, JS_IN_EVENTS, NAN},
    {"pinned_at", "pinned_at", "pinned start", JS_MOMENT, AT(constraints.pinned), JS_MAX_TIME,
     JS_HAS_EARLIEST_STARTS | JS_HAS_PINS, JS_IN_EVENTS, NAN},
};
#undef IN_DAYS
#undef OUTSIDE
#undef AT

enum { JS_ATTRIBUTE_COUNT = sizeof js_attribute_table / sizeof *js_attribute_table };

/* Each source file has its own copy of the table, so `a` must not be passed to another. */
#define JS_EACH_ATTRIBUTE(a)                                                                       \
    for (const js_attribute *(a) = js_attribute_table;                                             \
         (a) < js_attribute_table + JS_ATTRIBUTE_COUNT; (a)++)
/* For a loop that runs for each row of a file. The table is too long for a compiler to unroll
 * unasked. */
#define JS_EACH_ATTRIBUTE_UNROLLED(a) _Pragma("GCC unroll 32") JS_EACH_ATTRIBUTE(a)
#define JS_ATTRIBUTE_INDEX(a) ((size_t)((a) - js_attribute_table))

/* The field of a number. */
#define JS_VALUE(attributes, a) (*(double *)((char *)(attributes) + (a)->offset))

/* Where the same duration goes if it is given in working days. NULL if it cannot be. */
static inline double *js_days_of(js_attributes *own, size_t index) {
    switch (index) {
    case JS_WAIT:
        return &own->constraints.wait_days;
    case JS_OUTSIDE_AFTER:
        return &own->constraints.outside_after.days;
    default:
        return index == JS_OUTSIDE_BEFORE ? &own->constraints.outside_before.days : NULL;
    }
}

typedef enum { JS_OF_CANDIDATE = 1, JS_OF_OPERATION = 2, JS_OF_EITHER = 3 } js_attribute_owner;

static inline bool js_is_of(const js_attribute *a, js_attribute_owner owner) {
    return owner &
           (a->offset < offsetof(js_attributes, constraints) ? JS_OF_CANDIDATE : JS_OF_OPERATION);
}

static inline bool js_is_number_of(const js_attribute *a, js_attribute_owner owner) {
    return a->kind <= JS_AMOUNT && js_is_of(a, owner);
}

static inline bool js_is_in_use(const js_attribute *a, js_attribute_use use) {
    return a->use <= use && !(use == JS_IN_SCENARIOS && a->kind == JS_MOMENT);
}

/* Generating and reading keep these as exact as processing times. */
static inline bool js_is_operation_duration(const js_attribute *a) {
    return a->kind == JS_DURATION && js_is_of(a, JS_OF_OPERATION);
}

static inline js_attributes js_no_attributes(void) {
    js_attributes none = {0};
    JS_EACH_ATTRIBUTE_UNROLLED(a) {
        if (js_is_number_of(a, JS_OF_EITHER)) {
            JS_VALUE(&none, a) = a->absent;
        }
    }
    return none;
}

/* What is known before the work is done. */
static inline js_candidate_detail js_without_outcomes(js_candidate_detail detail) {
    js_attributes known = {.detail = detail};
    JS_EACH_ATTRIBUTE_UNROLLED(a) {
        if (a->use == JS_OUTCOME) {
            JS_VALUE(&known, a) = a->absent;
        }
    }
    return known.detail;
}

static inline bool js_is_given(const js_attributes *own, const js_attribute *a) {
    switch (JS_ATTRIBUTE_INDEX(a)) {
    case JS_FAMILY:
        return own->family != JS_NO_FAMILY;
    case JS_NEEDS:
        return own->needs.held > 0;
    case JS_SETUP_NEEDS:
        return own->needs.count > own->needs.held;
    case JS_QUANTITY: /* it only says what a transfer lot is a part of */
        return own->constraints.transfer > 0;
    default:
        return !isnan(JS_VALUE(own, a)) && JS_VALUE(own, a) != a->absent;
    }
}

static inline js_features js_attribute_features(const js_attributes *own) {
    js_features features = 0;
    JS_EACH_ATTRIBUTE_UNROLLED(a) {
        features |= js_is_given(own, a) ? a->feature : 0;
    }
    return features;
}

/* js_json_check_object for an object with one or two keys of its own, and those of this use. */
bool js_attributes_check_object(js_json object, const char *first_key, const char *second_key,
                                js_attribute_use use, js_error *error);

/* Adds those that are given to the open object, but not the family, which depends on the job's. */
void js_attributes_write(const js_attributes *own, js_attribute_owner owner, const js_shop *shop,
                         js_json_writer *json);

#endif
