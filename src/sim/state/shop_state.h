/* What a shop knows: where each job is, and what is down. updates.h and decision/decide.h change
 * it. A simulation and a dispatcher each keep one and tell it what happens, so they decide alike.
 *
 * It knows planned times only. While all goes to plan, only the steps of queues.h change what rules
 * read, so a run equals one of the paper's loop in every bit. copy/layout.h gives it its arrays. */
#ifndef JS_SIM_STATE_SHOP_STATE_H
#define JS_SIM_STATE_SHOP_STATE_H

#include "sim/state/free_members.h"
#include "sim/state/pass.h"
#include "sim/state/work_lists.h"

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
    double wait_end;        /* while it rests: when it would go on without an earliest start */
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
    bool is_blocked;    /* it is idle, and chooses again when a member becomes free */
    bool has_news;      /* within a decision */
    uint64_t of_no_use; /* while it is blocked: resources, as js_resource_bit gives them */
} js_holding;

typedef struct {
    uint32_t job;
    uint32_t picker;
    uint32_t taker;
    js_stage stage; /* when it was picked */
    uint32_t place; /* in the picker's queue */
    js_needs needs;
} js_pick;

typedef struct {
    /* One for each machine. The last two are working memory. */
    js_holding *holdings;
    uint32_t *blocked;
    js_pick *picks;
    js_waiting *contenders;
    /* One for each member. js_resources_reload derives these and the rest. */
    size_t member_count;
    uint32_t *holders;
    bool *is_on_shift;
    js_free_members free;
    uint64_t *changed; /* a bit for each whose holder may have, for whoever keeps a log */
    uint32_t users;
    uint32_t paused_count;
    uint32_t blocked_count;
    double next_shift_change;
    double next_setup_end;
} js_resource_state;

/* The present portion of an operation in process; see portions.h. */
typedef struct {
    bool is_starved; /* it waits for a transfer lot */
    uint32_t lots_done;
    uint32_t lots_here; /* of the operation before */
    double from;        /* the shares of its pieces that are done at its start and its end */
    double to;
} js_portion;

/* What js_join_batch needs to know of the batch that it last added to. */
typedef struct {
    const js_machine *machine; /* NULL if there is none */
    uint32_t last_job;
    uint32_t last_place; /* that its row had; the next is mostly just before */
    double longest;
    double room;
} js_batch_totals;

typedef struct {
    double priority;
    uint64_t ticket;
    uint32_t place;
    uint32_t rank_there; /* working memory: of the row whose place is this one's rank */
} js_ranked_row;

/* How much its arrays can hold. */
typedef struct {
    size_t jobs;
    size_t in_shop; /* at one time */
    size_t families;
    bool grows; /* jobs are added to its instance, so queues get room to spare */
} js_state_room;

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
    bool counts_families;
    bool is_never_delayed; /* so a rule may read a machine that has not caught up */

    /* One for each machine. */
    uint32_t machine_count;
    bool *down;
    uint32_t down_count;
    uint32_t *pending; /* with room for one more */
    size_t pending_count;
    js_hours_cursor *cursors; /* only that of each calendar's first machine is used */
    uint32_t *starters;       /* these two are the pass's */
    js_candidate *choices;
    js_portion *portions;

    /* If `counts_families`: for each machine, how many jobs of each family it has queued. */
    uint32_t *queued_families;
    double *family_work; /* working memory, for each family; all 0 between decisions */

    /* Jobs are numbered as in the instance. Those before `first_open` have left, and those from
     * `released` on are yet to come. Only those between have records, and so many on either side as
     * `link_reach` says, since parts and assemblies look at each other's. */
    uint32_t first_open;
    uint32_t released;
    uint32_t link_reach;
    js_live_job *jobs;
    /* These have room for the jobs in the shop, and the decisions for twice as many. */
    uint32_t *waiting; /* in the order of routing: by the machine they left, then by release */
    size_t waiting_count;
    /* By arrival, from `first_moving` on, between one at minus infinity and one at infinity. */
    js_transport *transports;
    size_t transport_capacity;
    size_t first_moving; /* the next to arrive */
    size_t moving_count;
    js_decision *decisions; /* with one more for each machine, if there are resources */
    uint32_t *starts;       /* the jobs that the pass has advised */

    struct js_membership *memberships; /* for each machine and one more; NULL without centres */
    size_t centre_looks;               /* decisions that have asked when those are free */

    js_batch_totals batch_totals;
    js_ranked_row *ranked;   /* working memory, with constraints */
    uint32_t defers_sorting; /* see precedence.h */

    js_job_ties *ties;            /* for each job; NULL unless the instance has constraints */
    js_resource_state *resources; /* NULL unless the shop has any */
    /* With overlap: when each transfer lot was done, and where each operation ran. Otherwise NULL.
     */
    double *lot_ends;
    uint32_t *machine_of;

    const js_work_lists *lists; /* NULL unless it follows a plan; then it has these too: */
    uint32_t *list_heads;       /* for each machine */
    bool *is_taken;             /* for each operation */

    js_state_room room;
    js_pass pass;
} js_shop_state;

JS_HOT js_machine *js_machine_at(const js_shop_state *state, uint32_t number) {
    return &state->queues.view.machines[number];
}

JS_HOT void js_set_family(js_machine *machine, uint32_t family) {
    uint32_t other = machine->other_families;
    machine->family = family;
    machine->untabled_family = family >= other ? family : JS_NO_FAMILY;
    machine->setup_row = machine->setups + (size_t)(family < other ? family : other) * (other + 1);
}

/* Counts the instance's next job as released, and returns it. It is still absent. */
static inline uint32_t js_state_next_job(js_shop_state *state) {
    size_t newest = (size_t)state->released + state->link_reach;
    if (newest < state->instance->job_count) {
        state->jobs[newest] = (js_live_job){0};
        if (state->ties) {
            state->ties[newest] = (js_job_ties){0};
        }
    }
    return state->released++;
}

/* For any job, also one that has no record. */
static inline js_stage js_stage_of(const js_shop_state *state, uint32_t job) {
    return job >= state->first_open && job < state->released ? state->jobs[job].stage : JS_ABSENT;
}

/* For a job that has a record. One that has left may still have an earlier operation running. */
static inline bool js_is_in_shop(const js_shop_state *state, uint32_t job) {
    return state->jobs[job].stage != JS_ABSENT || (state->ties && state->ties[job].overlapped > 0);
}

static inline bool js_has_links(const js_instance *instance) {
    return instance->constraints && instance->constraints->link_count > 0;
}

/* While a pass routes, it works through the list that it began with. */
static inline size_t js_listed_as_waiting(const js_shop_state *state) {
    js_pass_phase phase = state->pass.phase;
    return phase == JS_FIRST_PICK || phase == JS_ROUTING ? state->pass.waiting_count
                                                         : state->waiting_count;
}

/* The first that is not finished. */
JS_HOT const js_operation *js_state_operation(const js_shop_state *state, uint32_t job) {
    return state->queues.operations + state->instance->jobs[job].first_operation +
           state->jobs[job].done;
}

static inline uint32_t js_state_job_of(const js_shop_state *state, const js_operation *operation) {
    return operation ? state->instance->job_of_operation[operation - state->queues.operations]
                     : JS_NO_JOB;
}

/* JS_NO_JOB if it is idle; of a batch, the first. */
static inline uint32_t js_job_running_on(const js_shop_state *state, uint32_t number) {
    return js_state_job_of(state, js_machine_at(state, number)->running);
}

JS_HOT uint32_t js_family_of(const js_shop_state *state, const js_operation *operation) {
    return state->instance->families[operation - state->queues.operations];
}

/* It is down, or its operation has paused for want of a resource. */
static inline bool js_is_halted(const js_shop_state *state, uint32_t number) {
    return state->down[number] ||
           (state->resources && state->resources->holdings[number].is_paused);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares `c` */
#define JS_EACH_CANDIDATE(c, state, operation)                                                     \
    for (const js_candidate *c = (state)->queues.candidates + (operation)->first_candidate,        \
                            *c##_end = c + (operation)->candidate_count;                           \
         c != c##_end; c++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* NULL if the machine cannot do the operation. */
JS_HOT const js_candidate *js_state_candidate(const js_shop_state *state,
                                              const js_operation *operation, uint32_t machine) {
    return js_find_candidate(state->queues.candidates, operation, machine);
}

/* Among the instance's, for a machine that can do the operation. */
JS_HOT size_t js_candidate_number(const js_shop_state *state, const js_operation *operation,
                                  uint32_t machine) {
    return (size_t)(js_state_candidate(state, operation, machine) - state->queues.candidates);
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
