/* Inputs: the raw numbers that terminals are made of, and where in the records of decision.h
 * each one is. Every engine loads an input by following this description. */
#ifndef JS_RULE_INPUT_H
#define JS_RULE_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    JS_INPUT_NOW,
    /* for sequencing */
    JS_INPUT_TIME,
    JS_INPUT_JOINED,
    JS_INPUT_RANDOM,
    JS_INPUT_MEAN_QUEUED_TIME,
    JS_INPUT_RELEASE,
    JS_INPUT_DUE,
    JS_INPUT_WEIGHT,
    JS_INPUT_OPERATION_DUE,
    JS_INPUT_LATER_WORK,
    JS_INPUT_NEXT_TIME,
    JS_INPUT_OPERATIONS_LEFT,
    JS_INPUT_NEXT_FREE_AT,
    JS_INPUT_LOOKAHEAD_0, /* these four are consecutive */
    JS_INPUT_LOOKAHEAD_1,
    JS_INPUT_LOOKAHEAD_2,
    JS_INPUT_LOOKAHEAD_3,
    JS_INPUT_SETUP,
    JS_INPUT_MEAN_QUEUED_SETUP,
    JS_INPUT_NEXT_TRANSPORT,
    JS_INPUT_CANDIDATE_COUNT,
    JS_INPUT_OPEN_SLACK,
    JS_INPUT_OPEN_TO_DUE,
    JS_INPUT_EXTRA_TIME,
    JS_INPUT_TIME_OFF,
    JS_INPUT_FAMILY_WORK,
    JS_INPUT_LATER_LOAD,
    JS_INPUT_BATCH_FILL,
    JS_INPUT_WAIT_AFTER,
    JS_INPUT_RESOURCE_SHARE,
    JS_INPUT_OPEN_PARTS,
    JS_INPUT_SIBLING_WORK,
    JS_INPUT_QUEUE_LENGTH,
    JS_INPUT_QUEUE_WORK,
    JS_INPUT_NEXT_INBOUND,

    /* for assignment */
    JS_INPUT_CANDIDATE_TIME,
    JS_INPUT_FREE_AT,
    JS_INPUT_BUSY_UNTIL,
    JS_INPUT_QUEUED,
    JS_INPUT_STARTED,
    JS_INPUT_STARTED_WORK,
    JS_INPUT_STARTED_WAIT,
    JS_INPUT_JOINED_SUM,
    JS_INPUT_OFFER_SETUP,
    JS_INPUT_OFFER_TRANSPORT,
    JS_INPUT_OFFER_CLOSED,
    JS_INPUT_OFFER_FREE_IN,
    JS_INPUT_OFFER_TIME_OFF,
    JS_INPUT_OFFER_OPEN_SLACK,
    JS_INPUT_OFFER_BATCH_FILL,
    JS_INPUT_OFFER_LACKS,
    JS_INPUT_OFFER_IDLE,
    JS_INPUT_OFFER_DELAY,
    JS_INPUT_ROUTED_DUE,
    JS_INPUT_ROUTED_WEIGHT,
    JS_INPUT_ROUTED_LATER_WORK,
    JS_INPUT_ROUTED_RELEASE,
    JS_INPUT_ROUTED_NEXT_TIME,
    JS_INPUT_ROUTED_LATER_OPERATIONS,
    JS_INPUT_COUNT
} js_input;

#define JS_INPUT_BIT(input) ((uint64_t)1 << (input))

typedef enum {
    JS_FROM_CLOCK,     /* the `now` argument */
    JS_FROM_SHOP,      /* js_shop_view */
    JS_FROM_ROW,       /* the js_waiting or js_candidate */
    JS_FROM_OPERATION, /* the js_waiting's operation */
    JS_FROM_MACHINE,   /* the js_candidate's machine */
} js_input_source;

typedef enum { JS_FIELD_DOUBLE, JS_FIELD_U16, JS_FIELD_U32 } js_field_type;

typedef struct {
    const char *name; /* as terminals' definitions write it */
    js_input_source source;
    js_field_type type;
    size_t offset;
    bool as_free_at; /* the field is a machine's number, and the input that machine's free_at */
} js_input_info;

extern const js_input_info js_inputs[JS_INPUT_COUNT];

#endif
