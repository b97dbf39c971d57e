/* What a policy's routing asks of the shop floor. */
#ifndef JS_EXPLAIN_ROUTING_H
#define JS_EXPLAIN_ROUTING_H

#include "rule/rule.h"

typedef enum { JS_PUSHES, JS_PULLS, JS_PULLS_AND_PASSES_OVER, JS_MANNER_COUNT } js_routing_manner;

js_routing_manner js_routing_manner_of(const js_policy *policy);

/* Sentences, in lines of up to 100 characters. */
const char *js_routing_advice(js_routing_manner manner);

#endif
