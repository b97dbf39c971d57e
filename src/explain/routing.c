#include "explain/routing.h"

#define PULL_ADVICE                                                                                \
    "Pull routing: keep one list of waiting work for each work centre, and give a job its "        \
    "machine only\n"                                                                               \
    "when one falls idle. Waiting jobs must be within reach of all the machines that could do "    \
    "them.\n"

js_routing_manner js_routing_manner_of(const js_policy *policy) {
    if (policy->routing == JS_PUSH) {
        return JS_PUSHES;
    }
    return js_policy_passes_over(policy) ? JS_PULLS_AND_PASSES_OVER : JS_PULLS;
}

const char *js_routing_advice(js_routing_manner manner) {
    if (manner == JS_PUSHES) {
        return "Push routing: give each operation its machine as soon as it is ready. Each machine "
               "works from\n"
               "a queue of its own.\n";
    }
    return manner == JS_PULLS_AND_PASSES_OVER ? PULL_ADVICE
               "An idle machine may be told to leave a job to a busy one that suits it better.\n"
                                              : PULL_ADVICE;
}
