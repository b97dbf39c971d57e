/* What ties an instance's operations to more than their machine and their route: needs, waits,
 * earliest starts, overlap, batch sizes, assemblies and work in process. Only an instance with some
 * has room for them. */
#ifndef JS_PROBLEM_INSTANCE_CONSTRAINTS_H
#define JS_PROBLEM_INSTANCE_CONSTRAINTS_H

#include "problem/shop/needs.h"

/* More transfer lots than this are taken as this many. */
enum { JS_MOST_LOTS = 1000 };

/* Each run keeps a time for each. */
enum { JS_MOST_LOTS_IN_ALL = 100000000 };

/* A time, and then so many working days. waits.h says when it ends. */
typedef struct {
    double time;
    double days;
} js_delay;

typedef struct {
    double wait_after;
    double wait_days;
    js_delay outside_after;
    js_delay outside_before; /* js_instance_constrain_job leaves it to first operations only */
    double available;        /* the job is not routed to it before then; or NaN */
    double pinned;           /* when it is to start, and then it has one candidate; or NaN */
    double transfer;         /* pieces in a transfer lot; 0 if the job moves on whole */
    double quantity;
    uint32_t lots; /* these two are js_instance_constrain_job's */
    uint32_t first_lot;
    uint32_t pinned_line; /* in the instance's `path`; 0 if it is not from a file */
    bool is_started;      /* before the run, and then it has one candidate */
    double started_at;
} js_operation_constraints;

/* Links count from 1, and 0 ends a list. */
typedef struct {
    uint32_t part;
    uint32_t assembly;
    uint32_t next_of_part;
    uint32_t next_of_assembly;
} js_part_link;

typedef struct {
    double size; /* in a batch */
    /* These two count in the objectives. Rules see those that its assemblies pass down. */
    double due; /* infinity for a part that has none of its own */
    double weight;
    double ready;   /* it goes on no earlier, after a wait that began before the run */
    uint32_t place; /* the machine that it was at by then, counted from 1; or 0 */
    uint32_t first_as_part;
    uint32_t first_as_assembly;
    /* It needs no machine, and is complete at `ready`. Its one operation is never placed. */
    bool is_outside_only;
} js_job_constraints;

typedef struct {
    js_job_constraints *jobs;
    js_operation_constraints *operations;
    js_needs *needs;     /* for each candidate, without its machine's own */
    bool *has_own_needs; /* for each machine: whether any of its candidates has */
    js_part_link *links;
    size_t link_count;
    size_t link_capacity;
    size_t lot_count;
    double now;                 /* when the run begins */
    uint32_t *machine_families; /* what each is set up for then */
} js_constraints;

#define JS_EACH_LINK(link, constraints, first, next)                                               \
    for (const js_part_link *(link) = (first) ? &(constraints)->links[(first) - 1] : NULL; link;   \
         (link) = (link)->next ? &(constraints)->links[(link)->next - 1] : NULL)

#endif
