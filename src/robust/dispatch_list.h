/* A plan as a floor follows it when things go wrong. Each work centre has a list, and an idle
 * machine takes the first operation on it that is there and that it can do. */
#ifndef JS_ROBUST_DISPATCH_LIST_H
#define JS_ROBUST_DISPATCH_LIST_H

#include "problem/instance/instance.h"

typedef struct {
    double key; /* a time; the lowest comes first */
    /* It is left to the machine that would finish it first, even if that one is busy. */
    bool waits_for_soonest;
} js_list_entry;

/* Gives any operation an entry. Its key is a weighted sum. */
typedef struct {
    double operation_due;
    double due;
    double work_left; /* of its job, with itself */
    double size;      /* the logarithm of its time in mean times */
    double weight;    /* the logarithm of its job's */
    double origin;
    double mean_time;
    bool waits_for_soonest;
} js_list_formula;

js_list_entry js_entry_by(const js_list_formula *formula, const js_instance *jobs,
                          size_t operation);

/* The lists of all work centres in one. Both are borrowed. */
typedef struct {
    js_list_entry *entries;           /* for each operation of a snapshot */
    const js_list_formula *unplanned; /* for the orders that come later */
} js_dispatch_list;

/* The two rules that follow the lists, under pull routing with passing over. They borrow
 * `*entries`, which has one for each operation of the instance, and may be replaced later. */
void js_list_rules(js_list_entry *const *entries, js_chooser rules[JS_RULE_KIND_COUNT]);

#endif
