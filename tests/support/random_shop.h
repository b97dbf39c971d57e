/* A small random shop with every feature, in whole hours, as plain tables and as its two files. */
#ifndef TEST_SUPPORT_RANDOM_SHOP_H
#define TEST_SUPPORT_RANDOM_SHOP_H

#include "base/random.h"

#include <stdbool.h>

enum { MACHINES = 4, JOBS = 30, STEPS = 3, FAMILIES = 4, NEVER = 1 << 20 };

typedef struct {
    int from, to;
} window;

typedef struct {
    int opens, closes, days; /* open on the first `days` of a week; closes may pass 24 */
    window maintenance, breakdowns[3];
    int setups[FAMILIES][FAMILIES]; /* family 0 is none */
    int transport[MACHINES];
} shop_machine;

typedef struct {
    int release, due, weight, family, cancelled;
    bool urgent;
    int planned[STEPS][MACHINES]; /* 0 where the machine is no candidate */
    int actual[STEPS][MACHINES];
    int setup[STEPS][MACHINES];
} shop_job;

typedef struct {
    int first_hour; /* of the week, at time 0 */
    bool keep_queues;
    shop_machine machines[MACHINES];
    shop_job jobs[JOBS];
} random_shop;

/* Writes shop.json and jobs.csv. Machines are named 1, 2, ..., jobs 0, 1, ..., families F1, ... */
void make_random_shop(random_shop *shop, js_random *random);

/* These say how it is during the hour from `time`. */
bool is_open_at(const random_shop *shop, int machine, int time);
bool is_broken_at(const random_shop *shop, int machine, int time);

#endif
