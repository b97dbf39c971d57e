/* When machines are broken in a run. That depends on the seed, and never on the policy. */
#ifndef JS_SIM_FUTURE_BREAKDOWNS_H
#define JS_SIM_FUTURE_BREAKDOWNS_H

#include "problem/shop/shop.h"

typedef struct {
    const js_shop_machine *machine;
    js_random random;
    js_span drawn; /* the random breakdown that is not over yet */
    size_t listed; /* likewise, among the outages */
    size_t draws;
    bool broken;
    double since; /* when it last broke down or was repaired */
    double next_change;
} js_breakdowns;

js_breakdowns js_breakdowns_of(const js_shop *shop, uint32_t machine, uint64_t seed);

/* Brings `broken` and `next_change` up to date. False after JS_MOST_BREAKDOWNS. */
bool js_breakdowns_reach(js_breakdowns *b, double now);

/* A moment at which a machine may break down or be repaired. */
typedef struct {
    double time;
    double since; /* earlier than that only at the start of a run */
    uint32_t machine;
    bool broken;
    bool is_endless; /* it has had JS_MOST_BREAKDOWNS */
} js_breakdown_change;

/* Brings a shop's machines up to their next change, or to `start` if that is later. Lists those
 * that change then, in order, and returns how many: with none left, one at infinity. */
size_t js_next_breakdown_changes(js_breakdowns *machines, size_t count, double start,
                                 js_breakdown_change *changes);

/* The share of its open time between two moments in which it can be expected to work. */
double js_expected_availability(const js_shop_machine *machine, double from, double to);

#endif
