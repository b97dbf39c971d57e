/* Inputs: the raw numbers that terminals are made of, and where in the records of decision.h
 * each one is. Every engine loads an input by following this description. */
#ifndef JS_RULE_INPUT_H
#define JS_RULE_INPUT_H

#include "rule/input_set.h"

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

/* Whether it is among those that are filled into a js_waiting before each decision. */
bool js_is_prepared(const js_input_info *input);

#endif
