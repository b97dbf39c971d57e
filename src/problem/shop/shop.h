/* A shop's description: its machines, and what a real shop has beyond the paper's: set-ups,
 * transport, working hours and breakdowns. docs/reference/shop.md gives their meaning. Runs only
 * read a shop, so threads share it. */
#ifndef JS_PROBLEM_SHOP_SHOP_H
#define JS_PROBLEM_SHOP_SHOP_H

#include "base/interner.h"
#include "base/pool.h"
#include "base/timeline.h"
#include "problem/distribution/distribution.h"
#include "problem/shop/working_days.h"

/* What a shop or its jobs make use of. With none of them it is the paper's shop. */
typedef unsigned js_features;

enum {
    JS_HAS_SETUPS = 1,
    JS_HAS_TRANSPORT = 2,
    JS_HAS_HOURS = 4,
    JS_HAS_BREAKDOWNS = 8,
    JS_HAS_ACTUAL_TIMES = 16,
    JS_HAS_URGENT_JOBS = 32,
    JS_HAS_CANCELLATIONS = 64,
    JS_HAS_CHANCE = 128,        /* the same jobs can meet other breakdowns or times */
    JS_HAS_INEXACT_TIMES = 256, /* with a unit, so they need js_shop_moment */
    JS_HAS_RESOURCES = 512,
    JS_HAS_BATCHES = 1024,
    JS_HAS_WAITS = 2048,
    JS_HAS_ASSEMBLIES = 4096,
    JS_HAS_OVERLAP = 8192,
    JS_HAS_WORK_IN_PROCESS = 16384,
    JS_HAS_WORKING_DAYS = 32768, /* some wait is counted in them */
    JS_HAS_OUTSIDE_STEPS = 65536,
    JS_HAS_EARLIEST_STARTS = 131072, /* some operation is available later, or pinned */
    JS_HAS_PINS = 262144,
    /* These tie operations to each other, and take the slower way through a run. */
    JS_HAS_CONSTRAINTS = JS_HAS_RESOURCES | JS_HAS_BATCHES | JS_HAS_WAITS | JS_HAS_ASSEMBLIES |
                         JS_HAS_OVERLAP | JS_HAS_WORK_IN_PROCESS | JS_HAS_EARLIEST_STARTS,
};

enum { JS_MAX_MACHINES = 65000 };

/* Times, due dates and weights stay below this, so that no sum of them overflows. */
#define JS_MAX_TIME 1e15

/* A run follows each breakdown and each change of operators' shifts. More than these are a mistake
 * in a time or a unit, and would seem to hang. */
enum {
    JS_MOST_BREAKDOWNS = 1000000,    /* of one machine in one run */
    JS_MOST_SHIFT_CHANGES = 1000000, /* with no operation ending */
};

/* Families count from 1. */
enum { JS_NO_FAMILY = 0 };

#define JS_NO_MACHINE UINT32_MAX

enum { JS_MOST_NEEDS = 7, JS_MOST_MEMBERS = 10000 };

#define JS_NO_MEMBER UINT32_MAX

/* A resource that is there twice needs two members. {0} needs nothing. */
typedef struct {
    uint8_t count;
    uint8_t held; /* the first so many are held throughout, and the others for the set-up */
    uint16_t resources[JS_MOST_NEEDS];
} js_needs;

typedef struct {
    /* NULL, or a square of tabled_families + 2: a row for the family before, and a column for the
     * one after. The first stands for no family, and the last for any that the table does not name.
     */
    const double *setups;
    const js_hours *hours; /* NULL: always open */
    js_span *outages;      /* listed breakdowns, merged */
    size_t outage_count;
    js_span *maintenance; /* merged; its hours count these too */
    size_t maintenance_count;
    js_distribution uptime; /* random breakdowns, if given */
    js_distribution repair;
    js_needs needs;  /* of all its operations */
    double capacity; /* 0 unless it runs batches */
} js_shop_machine;

/* One operator or tool. */
typedef struct {
    const char *name;
    const js_hours *hours; /* NULL: always there */
} js_shop_member;

/* A key of a shop file, with its value as JSON text. */
typedef struct {
    const char *name;
    const char *value;
} js_shop_key;

/* Distinct machines, or members of a resource. */
typedef struct {
    uint32_t *machines;
    size_t count;
} js_machine_list;

typedef struct {
    js_pool pool; /* owns all arrays below */
    js_features features;
    js_timeline timeline;
    bool lacks_zone;      /* see js_shop_lacks_zone */
    const char *warnings; /* a line for each doubt about its groups; NULL without a shop file */
    js_working_days working_days;

    js_interner machine_names; /* in natural order */
    js_shop_machine *machines;
    js_interner group_names;
    js_machine_list *groups;
    size_t listed_machines;   /* in all lists that were read for it */
    js_interner family_names; /* those that set-up tables name come first */
    size_t tabled_families;
    js_interner resource_names;
    js_machine_list *resources;
    js_shop_member *members;
    size_t member_count;

    const double *transport; /* NULL, or a row for each machine left */
    js_distribution actual_time_factor;
    bool keep_queues; /* a breakdown leaves the queue where it is */

    /* The keys behind its tables and lists, up to one with no name. NULL without a shop file. */
    const js_shop_key *definition;
} js_shop;

/* A shop with no features. The names must be distinct, and may be in any order. NULL names the
 * machines 1, 2, 3 and so on. */
js_shop *js_shop_create(const js_interner *names, size_t machine_count, js_error *error);
void js_shop_destroy(js_shop *shop);

/* Finds a family, or adds it. NULL and "" are JS_NO_FAMILY. */
bool js_shop_family(js_shop *shop, const char *name, uint32_t *family, js_error *error);

/* NULL for JS_NO_FAMILY. */
const char *js_shop_family_name(const js_shop *shop, uint32_t family);

/* The machines that a name stands for: a group's, or else the one, which goes into *room. An
 * error suggests the nearest name. */
bool js_shop_find(const js_shop *shop, const char *name, uint32_t *room, js_machine_list *found,
                  js_error *error);

/* Rounds to the millisecond, if the unit is known. That makes 0.7 + 0.1 hours the instant 0.8. */
JS_HOT double js_shop_moment(const js_shop *shop, double time) {
    double ticks = 1000 * shop->timeline.unit;
    double count = time * ticks;
    return count > 0 && count < 0x1p51 ? floor(count + 0.5) / ticks : time;
}

/* The set-up on a machine that is set up for `from`. `own` comes with the operation. */
static inline double js_shop_setup(const js_shop *shop, uint32_t machine, uint32_t from,
                                   uint32_t to, double own) {
    const double *table = shop->machines[machine].setups;
    size_t other = shop->tabled_families + 1;
    bool is_change = to != JS_NO_FAMILY && to != from;
    double tabled =
        table && (is_change || to < other)
            ? table[(from < other ? from : other) * (other + 1) + (to < other ? to : other)]
            : 0;
    return is_change || to == JS_NO_FAMILY ? own + tabled : tabled;
}

/* A job that has been at no machine yet needs none. */
static inline double js_shop_transport(const js_shop *shop, uint32_t from, uint32_t to) {
    return shop->transport && from != JS_NO_MACHINE
               ? shop->transport[from * shop->machine_names.count + to]
               : 0;
}

#endif
