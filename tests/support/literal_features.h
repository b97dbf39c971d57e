/* docs/reference/shop.md, and pull routing from model.md, hour by hour. */
#ifndef TEST_SUPPORT_LITERAL_FEATURES_H
#define TEST_SUPPORT_LITERAL_FEATURES_H

#include "rule/rule.h"
#include "sim/simulate.h"
#include "support/random_shop.h"

typedef enum {
    FINISHED,
    TRANSFERRED,
    CANCELLED,
    BROKE,
    REPAIRED,
    RELEASED,
    ROUTED,
    STARTED,
    PAUSED,
    RESUMED
} happening;

typedef struct {
    int time;
    happening what;
    int job, machine;
} diary_entry;

typedef struct {
    js_placement schedule[JOBS * STEPS];
    diary_entry diary[40 * JOBS * STEPS];
    size_t entries;
} shop_history;

/* The instance gives only what follows from mean times, which other tests check. */
void run_literal_shop(shop_history *history, const random_shop *shop, const js_instance *instance,
                      const js_policy *policy);

#endif
