/* The state of a shop with features: where each job is. updates.h and decide.h change it. The
 * dispatcher and feature_loop.c each keep one and tell it what happens, so they decide alike.
 *
 * It knows planned times only. While all goes to plan, only the steps of queues.h change what rules
 * read, so a run equals one of the paper's loop in every bit. Whoever makes it owns its arrays. */
#ifndef JS_SIM_SHOP_STATE_H
#define JS_SIM_SHOP_STATE_H

#include "sim/queues.h"

#define JS_NO_JOB UINT32_MAX

/* A shared job waits for one of several machines to pull it, in their queues or on its way. A
 * resting one waits for time to pass after an operation, and a held one for its parts. */
typedef enum {
    JS_ABSENT,
    JS_WAITING,
    JS_QUEUED,
    JS_RUNNING,
    JS_MOVING,
    JS_SHARED,
    JS_RESTING,
    JS_HELD
} js_stage;

typedef struct {
    js_stage stage;
    uint32_t done; /* operations that are finished */
    /* Where it is queued, running or going. While it waits to be routed: where its last operation
     * has just finished, or else the machine count. */
    uint32_t machine;
    uint32_t place; /* the machine that it was last at, or JS_NO_MACHINE */
    union {
        uint32_t candidate;     /* once it is routed: which of its operation's */
        uint32_t queues_joined; /* while it is shared */
    };
    union {
        double arrival; /* while it moves or rests */
        double ready;   /* while it is shared: when it set off */
    };
} js_live_job;

/* What a job has beyond that, in an instance with constraints. It starts as {0}. */
typedef struct {
    double ready;           /* when the waits after its finished parts end */
    uint32_t parts_left;    /* while it is held */
    uint32_t next_in_batch; /* that job + 1 */
    uint32_t overlapped;    /* its earlier operations that are still running */
    bool has_left;
} js_job_ties;

/* What a machine needs for its present or advised operation. */
typedef struct {
    js_needs needs;
    uint32_t members[JS_MOST_NEEDS]; /* JS_NO_MEMBER where it has none */
    double setup_ends; /* infinity unless it has members for a set-up that is going on */
    double setup_left; /* while such a set-up is halted */
    bool is_paused;
    bool is_blocked; /* it is idle, and chooses again when a member becomes free */
    bool has_news;   /* within a decision */
} js_holding;

typedef struct {
    uint32_t job;
    uint32_t picker;
    uint32_t taker;
    js_stage stage; /* when it was picked */
    js_needs needs;
} js_pick;

typedef struct {
    /* One for each machine. The last two are working memory. */
    js_holding *holdings;
    uint32_t *blocked;
    js_pick *picks;
    js_waiting *contenders;
    /* One for each member. js_resources_reload derives these and the rest. */
    uint32_t *holders;
    bool *is_on_shift;
    bool *is_free;
    uint32_t users;
    uint32_t paused_count;
    uint32_t blocked_count;
    double next_shift_change;
    double next_setup_end;
} js_resource_state;

/* What a machine has beyond js_machine. */
typedef struct {
    double queued_work;
    double inbound_work; /* of the operations on their way to it, and its part of shared ones */
    double paused_work;  /* while it is down: what is left of the operation in process */
    double open_until;   /* its time off before this is accounted for */
    double opens;        /* when it has work and is closed; otherwise infinity */
    /* These only save work. js_state_reload_machine derives them from the rest. */
    double steady_until;     /* until then it stays as open or closed as it is */
    double open_by_then;     /* the open time from 0 to open_until; NaN if it is not known */
    double working;          /* 1 while it has an operation and is up, and else 0 */
    double penalty;          /* infinity while it is down, and else 0 */
    js_hours_cursor *cursor; /* NULL if it is always open */
    const double *setups;    /* its table, or a lone 0 */
    uint32_t tabled_families;
    uint32_t setup_row; /* where its family's row begins */

    uint32_t urgent; /* in its queue */
    uint32_t inbound;
    uint32_t family;        /* what it is set up for */
    uint32_t advised;       /* the job that it was told to start, or JS_NO_JOB */
    uint32_t advised_place; /* where in the queue that was */
    bool pending;           /* it may need advice at the next decision */
    bool keeps_queue;       /* while it is down */
    char padding[6];        /* makes indexing a shift */
} js_machine_state;

_Static_assert(sizeof(js_machine_state) == 128, "see its padding");

enum { JS_ROUTE, JS_START, JS_PAUSE, JS_RESUME };

typedef struct {
    uint32_t job;
    uint16_t action;
    uint16_t machine; /* for a pause or a resumption; otherwise it is the job's */
} js_decision;

typedef struct {
    double arrival;
    double time; /* of its operation on the machine */
    const js_operation *operation;
    uint32_t job;
    uint32_t machine; /* JS_NO_MACHINE if the job is shared, or rests */
} js_transport;

typedef struct {
    js_queues queues;
    const js_instance *instance; /* with details */
    const js_shop *shop;
    double now;           /* its owner moves this on */
    double next_opening;  /* the least of the machines' `opens` */
    double next_arrival;  /* of a transport */
    bool keeps_busy_time; /* js_machine.started_work */
    bool pulls;
    bool passes_over;

    /* One for each machine. */
    uint32_t machine_count;
    js_machine_state *machine_states;
    bool *down;
    uint32_t down_count;
    uint32_t *pending; /* in order */
    size_t pending_count;
    js_hours_cursor *cursors; /* only that of each calendar's first machine is used */
    uint32_t *starters;       /* these two are working memory */
    js_candidate *choices;

    /* Optional: for each machine, how many jobs of each family it has queued. */
    uint32_t *queued_families;
    size_t family_count;
    double *family_work; /* working memory, for each family; all 0 between decisions */

    js_live_job *jobs; /* one for each of the instance's */
    /* These have room for the jobs in the shop, and the decisions for twice as many. */
    uint32_t *waiting; /* in the order of routing: by the machine they left, then by release */
    size_t waiting_count;
    /* By arrival, from `first_moving` on, between one at minus infinity and one at infinity. */
    js_transport *transports;
    size_t transport_capacity;
    size_t first_moving; /* the next to arrive */
    size_t moving_count;
    js_decision *decisions; /* with one more for each machine, if there are resources */

    js_job_ties *ties;            /* one for each job; NULL unless the instance has constraints */
    js_resource_state *resources; /* NULL unless the shop has any */

    const struct js_work_lists *lists; /* NULL unless it follows a plan; then it has these too: */
    uint32_t *list_heads;              /* for each machine */
    bool *is_taken;                    /* for each operation */
} js_shop_state;

/* The first that is not finished. */
static inline const js_operation *js_state_operation(const js_shop_state *state, uint32_t job) {
    return state->queues.operations + state->instance->jobs[job].first_operation +
           state->jobs[job].done;
}

static inline uint32_t js_state_job_of(const js_shop_state *state, const js_operation *operation) {
    return operation ? state->instance->job_of_operation[operation - state->queues.operations]
                     : JS_NO_JOB;
}

/* JS_NO_JOB if it is idle; of a batch, the first. */
static inline uint32_t js_job_running_on(const js_shop_state *state, uint32_t number) {
    return js_state_job_of(state, state->queues.view.machines[number].running);
}

static inline uint32_t js_family_of(const js_shop_state *state, const js_operation *operation) {
    return state->instance->families[operation - state->queues.operations];
}

/* It is down, or its operation has paused for want of a resource. */
static inline bool js_is_halted(const js_shop_state *state, uint32_t number) {
    return state->down[number] ||
           (state->resources && state->resources->holdings[number].is_paused);
}

/* NULL if the machine cannot do the operation. */
static inline const js_candidate *
js_state_candidate(const js_shop_state *state, const js_operation *operation, uint32_t machine) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    uint32_t guess = machine - candidates->machine; /* a work centre's machines are neighbours */
    if (guess < operation->candidate_count && candidates[guess].machine == machine) {
        return &candidates[guess];
    }
    for (size_t i = 0; i < operation->candidate_count; i++) {
        if (candidates[i].machine == machine) {
            return &candidates[i];
        }
    }
    return NULL;
}

/* When there is something to decide even if nothing happens; infinity for never. */
static inline double js_state_wake_time(const js_shop_state *state) {
    const js_resource_state *r = state->resources;
    double wake = js_earlier(state->next_arrival, state->next_opening);
    return r && r->users + r->blocked_count > 0
               ? js_earlier(wake, js_earlier(r->next_shift_change, r->next_setup_end))
               : wake;
}

#endif
