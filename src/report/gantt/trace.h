/* Where each job's time went, from its release to its completion, by the log of its run.
 *
 * A job's entries add up to its flow time. Where its operations overlap, they follow its first
 * transfer lot. Those of a cancelled job end with the last operation that it began. */
#ifndef JS_REPORT_GANTT_TRACE_H
#define JS_REPORT_GANTT_TRACE_H

#include "report/gantt/machine_times.h"

typedef enum {
    JS_SPENT_IN_WORK,
    JS_SPENT_IN_SETUP,
    /* These are at a machine. */
    JS_SPENT_BEHIND_WORK,
    JS_SPENT_WITHOUT_MEMBER,
    JS_SPENT_WITHOUT_PIECES,
    JS_SPENT_KEPT_IDLE,   /* by a plan */
    JS_SPENT_PASSED_OVER, /* for a machine that would be done sooner */
    JS_SPENT_CLOSED,
    JS_SPENT_IN_MAINTENANCE,
    JS_SPENT_DOWN,
    JS_SPENT_IN_TRANSPORT, /* to it */
    /* These are at none. */
    JS_SPENT_STRANDED, /* all its machines are down */
    JS_SPENT_RESTING,  /* the wait after an operation */
    JS_SPENT_OUTSIDE,
    JS_SPENT_AWAY, /* in a wait or an outside step that began before the run */
    JS_SPENT_WITHOUT_PARTS,
    JS_SPENT_WITHOUT_MATERIAL,
    JS_SPENT_UNTIL_PIN,
    JS_SPENT_HELD_BACK, /* by a plan */
    JS_SPENT_BEFORE_RUN,
    JS_CAUSE_COUNT
} js_cause;

/* Without a set-up, `setup_end` may still be the start rounded up to the shop's clock. */
static inline double js_work_start(const js_instance *instance, const js_placement *placed) {
    double rounded = instance->shop ? js_shop_moment(instance->shop, placed->start) : placed->start;
    return placed->setup_end > fmax(rounded, placed->start) ? placed->setup_end : placed->start;
}

/* As the pages and the library name it. */
const char *js_cause_name(js_cause cause);

/* The time that went to one cause within a stretch. A stay at a machine may have several. */
typedef struct {
    double from;
    double to;
    double duration;
    uint32_t operation; /* that it comes before or within; after a job's last, that one */
    uint32_t machine;   /* or JS_NO_MACHINE */
    uint32_t part;      /* the last to be there, if it waits for parts; otherwise JS_NO_JOB */
    js_cause cause;
} js_spent_time;

/* Job by job, each in the order of time. */
typedef struct {
    js_spent_time *items;
    size_t count;
    size_t capacity;
    size_t *firsts; /* of each job, and last the count */
    js_machine_times machines;
} js_trace;

/* Destroy it afterwards, also on failure. */
bool js_trace_create(js_trace *trace, const js_instance *instance, const js_placement *schedule,
                     const js_holdings *log, js_error *error);
void js_trace_destroy(js_trace *trace);

#endif
