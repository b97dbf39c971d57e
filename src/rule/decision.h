/* What a rule sees when it decides, and how it is called. The simulator keeps these records;
 * the interpreter and compiled code read them in place, so nothing is copied for a decision. */
#ifndef JS_RULE_DECISION_H
#define JS_RULE_DECISION_H

#include "rule/input_set.h"

#include <float.h>

typedef enum {
    JS_JSR, /* job sequencing: chooses among js_waiting rows */
    JS_MAR, /* machine assignment: chooses among js_candidate rows */
    JS_RULE_KIND_COUNT
} js_rule_kind;

/* When an operation with several candidates gets its machine. */
typedef enum {
    JS_PUSH, /* as soon as it is ready */
    JS_PULL, /* when an idle machine takes it; until then it is in all their queues */
    JS_ROUTING_COUNT
} js_routing;

enum { JS_LOOKAHEAD = 4 };

/* All that is known of an operation before it is routed, in one cache line. */
typedef struct {
    double release; /* the job's */
    double due;     /* the job's */
    double weight;  /* the job's */
    double operation_due;
    double later_work; /* the sum of mean times of the later operations */
    double next_time;  /* the next operation's mean time; 0 for the last */
    uint32_t first_candidate;
    uint16_t candidate_count;
    uint16_t operations_left; /* this one included */
    /* The next operation's first candidates, repeated to fill the array, so that WINQ needs no
     * loop. For a job's last operation it is the machine count, whose free_at is always 0. */
    uint16_t next_machines[JS_LOOKAHEAD];
} js_operation;

/* A machine that can do an operation. An operation's candidates are in the order that breaks ties
 * between them: by machine, unless a scenario says otherwise. */
typedef struct {
    double time;
    uint32_t machine;
} js_candidate;

/* An operation in a queue. A queue is in no particular order. */
typedef struct {
    double time;
    /* The operation's number << 32 | this row's place in the queue. Operations are numbered job
     * by job, so the least ticket among tied rows is the lowest job, and it says where that is. */
    uint64_t ticket;
    double joined;
    const js_operation *operation;
    /* Filled in before each decision, and only for rules that read them. */
    double random;
    double next_free_at;
    double setup;
    double next_transport;
    double open_slack;
    double open_to_due;
    double extra_time;
    double time_off;
    double family_work;
    double later_load;
    double batch_fill;
    double wait_after;
    double resource_share;
    double open_parts;
    double sibling_work;
    double next_inbound;
    double padding[4]; /* to three cache lines, of which most rules read only the first */
} js_waiting;

/* The bits of the greatest double, less a ticket, are those of a positive double. So the least
 * ticket has the greatest such rank, which one vector instruction finds. It holds for up to
 * 2^31 - 2^21 operations, which is more than an instance may have. */
typedef union {
    double value;
    uint64_t bits;
} js_rank;

static inline double js_rank_of(uint64_t ticket) {
    return (js_rank){.bits = (js_rank){DBL_MAX}.bits - ticket}.value;
}

static inline uint32_t js_place_of_rank(double rank) {
    return (uint32_t)((js_rank){DBL_MAX}.bits - (js_rank){rank}.bits);
}

/* What the operation being routed would meet at a machine. In the paper's shop, all is 0 up to
 * `delay`. */
typedef struct {
    double setup;
    double transport;
    double closed; /* time off until it has done its work and is open */
    double free_in;
    double time_off;
    double open_slack;
    double batch_fill;
    double lacks;
    double idle;
    double delay;
} js_offer;

/* All of a machine is in one record, so that a step finds it with one address. */
typedef struct {
    double busy_until; /* the end of the last operation it started */
    js_waiting *queue;
    const js_operation *running; /* NULL when idle */
    uint32_t queued;
    /* Kept up only for rules that read them. */
    uint32_t started;
    double started_work;
    double started_wait; /* the queueing time of the operations it has started */
    double joined_sum;   /* of `joined` over the queue */
    double since;        /* when its operation started; in a shop state, also when it fell idle */

    /* From here to the offer, only a shop state keeps them, and no rule reads them. */
    double queued_work;
    double inbound_work; /* of the operations on their way to it, and its part of shared ones */
    double paused_work;  /* while it is down: what is left of the operation in process */
    double open_until;   /* its time off before this is accounted for */
    /* These only save work. js_state_reload_machine derives them from the rest. */
    double steady_until;            /* until then it stays as open or closed as it is */
    double working;                 /* 1 while it has an operation and is up, and else 0 */
    double penalty;                 /* infinity while it is down, and else 0 */
    double *free_at;                /* its own in the view */
    double open_by_then;            /* the open time from 0 to open_until; NaN if not known */
    struct js_hours_cursor *cursor; /* NULL if it is always open */
    const double *transports;       /* to each machine; NULL if the shop has none */
    const double *setups;           /* its table, or a lone 0 */
    const double *setup_row;        /* its family's */
    uint32_t other_families;        /* the table's last row and column */
    uint32_t untabled_family;       /* its family if the table does not name that, and else 0 */
    uint32_t number;

    uint32_t family; /* what it is set up for */
    uint32_t urgent; /* in its queue */
    uint32_t inbound;
    uint32_t advised;       /* the job that it was told to start, or JS_NO_JOB */
    uint32_t advised_place; /* where in the queue that was */
    double opens;           /* when it has work and is closed; otherwise infinity */
    /* What a drawn future goes on from. */
    double processed; /* as js_time_processed gives it, at the later of `since` and the next */
    double processed_at;
    double changed_at; /* when it last went down or came up */
    uint32_t queue_room;
    bool pending;     /* it may need advice at the next decision */
    bool keeps_queue; /* while it is down */
    char padding[2];

    js_offer offer; /* filled in before each assignment, and only for rules that read it */
} js_machine;

typedef struct {
    js_machine *machines;
    double *free_at; /* when each machine will have finished all that it has been given */
    /* The rest is filled in before each decision, and only for rules that read it. */
    double mean_queued_time; /* these four are of the queue being decided */
    double mean_queued_setup;
    double queue_length;
    double queue_work;

    double routed_due; /* these six are of the operation being routed */
    double routed_weight;
    double routed_later_work;
    double routed_release;
    double routed_next_time;
    double routed_later_operations;
    uint32_t routed_operation; /* its number, which comes with those six */
} js_shop_view;

/* Returns the place of the row with the highest priority, among one or more. NaN counts as minus
 * infinity. Ties go to the least ticket (JSR) or the first row (MAR). */
typedef uint32_t (*js_choose_fn)(const void *rows, uint32_t count, double now,
                                 const js_shop_view *shop, const void *context);

/* The same choice in a queue that is stored as columns. In place of the rows, `choose` takes a
 * pointer to each of the columns that split.h describes, aligned to a cache line. */
typedef struct {
    js_choose_fn choose;
    const void *context;
    const struct js_split_program *split;
} js_column_chooser;

/* A rule ready to run, from any engine. It may be used on several threads at once. */
typedef struct {
    js_choose_fn choose;
    const void *context;
    js_input_set inputs;                 /* that it reads */
    const js_column_chooser *in_columns; /* or NULL */
} js_chooser;

/* Whether a chooser reads any of a list of inputs. */
#define JS_READS(chooser, ...) JS_SET_HAS_ANY((chooser).inputs, __VA_ARGS__)

#endif
