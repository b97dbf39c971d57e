/* The state of a shop with features: where each job is, and the moves that change that. The
 * dispatcher and feature_loop.c each keep one and tell it what happens, so they decide alike.
 *
 * It knows planned times only. While all goes to plan, only the steps of queues.h change what rules
 * read, so a run equals one of the paper's loop in every bit. Whoever makes it owns its arrays. */
#ifndef JS_SIM_SHOP_STATE_H
#define JS_SIM_SHOP_STATE_H

#include "sim/queues.h"

#define JS_NO_JOB UINT32_MAX

typedef enum { JS_ABSENT, JS_WAITING, JS_QUEUED, JS_RUNNING, JS_MOVING } js_stage;

typedef struct {
    js_stage stage;
    uint32_t done; /* operations that are finished */
    /* Where it is queued, running or going. While it waits to be routed: where its last operation
     * has just finished, or else the machine count. */
    uint32_t machine;
    uint32_t place; /* the machine that it was last at, or JS_NO_MACHINE */
    double arrival; /* while it moves */
} js_live_job;

/* What a machine has beyond js_machine. */
typedef struct {
    double queued_work;
    double inbound_work; /* of the operations on their way to it */
    double paused_work;  /* while it is down: what is left of the operation in process */
    double open_until;   /* its time off before this is accounted for */
    double opens;        /* when it has work and is closed; otherwise infinity */
    uint32_t inbound;
    uint32_t family;  /* what it is set up for */
    uint32_t advised; /* the job that it was told to start, or JS_NO_JOB */
    bool pending;     /* it may need advice at the next decision */
    bool keeps_queue; /* while it is down */
} js_machine_state;

typedef struct {
    uint32_t job;
    bool starts; /* or else it was routed */
} js_decision;

typedef struct {
    js_queues queues;
    const js_instance *instance; /* with details */
    const js_shop *shop;
    double now;          /* its owner moves this on */
    double next_opening; /* the least of the machines' `opens` */
    bool has_urgent_jobs;

    /* One for each machine. */
    uint32_t machine_count;
    js_machine_state *machine_states;
    bool *down;
    uint32_t down_count;
    uint32_t *pending; /* in order */
    size_t pending_count;
    uint32_t *starters; /* these two are working memory */
    js_candidate *choices;

    js_live_job *jobs; /* one for each of the instance's */
    /* These have room for the jobs in the shop, and the decisions for twice as many. */
    uint32_t *waiting; /* in the order of routing: by the machine they left, then by release */
    size_t waiting_count;
    uint32_t *moving; /* the next to arrive is last */
    size_t moving_count;
    js_decision *decisions;
} js_shop_state;

/* Call once the arrays are there, zeroed. */
void js_state_begin(js_shop_state *state);

/* The first that is not finished. */
static inline const js_operation *js_state_operation(const js_shop_state *state, uint32_t job) {
    return state->queues.operations + state->instance->jobs[job].first_operation +
           state->jobs[job].done;
}

static inline uint32_t js_state_job_of(const js_shop_state *state, const js_operation *operation) {
    return operation ? state->instance->job_of_operation[operation - state->queues.operations]
                     : JS_NO_JOB;
}

/* NULL if the machine cannot do the operation. */
static inline const js_candidate *
js_state_candidate(const js_shop_state *state, const js_operation *operation, uint32_t machine) {
    const js_candidate *candidates = state->queues.candidates + operation->first_candidate;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        if (candidates[i].machine == machine) {
            return &candidates[i];
        }
    }
    return NULL;
}

/* What the job would need if it started next on that candidate of its present operation. */
static inline double js_state_setup(const js_shop_state *state, uint32_t job,
                                    const js_candidate *candidate) {
    return js_shop_setup(
        state->shop, candidate->machine, state->machine_states[candidate->machine].family,
        state->instance->job_details[job].family,
        state->instance->candidate_details[candidate - state->queues.candidates].setup);
}

/* A machine's plan falls behind the clock while it is closed, down, idle or overrunning. Call this
 * before reading it; the moves below do so themselves. */
void js_state_catch_up(js_shop_state *state, uint32_t number);

/* WQT, without changing anything. */
double js_state_work(const js_shop_state *state, uint32_t number);

/* Has the next decision look at the machine. */
void js_state_mark_pending(js_shop_state *state, uint32_t number);

/* For a machine with one operation in its queue, about to start. */
void js_state_clear_rounding(js_shop_state *state, uint32_t number);

/* These three take a job that is nowhere. `left` is as js_live_job.machine says. For the other two,
 * the machine's free_at must count the job already. */
void js_state_await_route(js_shop_state *state, uint32_t job, uint32_t left);
void js_state_enqueue(js_shop_state *state, uint32_t job, js_candidate chosen, double joined);
void js_state_send(js_shop_state *state, uint32_t job, js_candidate chosen, double arrival);

/* Takes a job from wherever it is, and leaves it absent. */
void js_state_withdraw(js_shop_state *state, uint32_t job);

/* Ends the transports that are due. */
void js_state_deliver(js_shop_state *state);

/* Starts a job that is not running, on an idle candidate where it has been for `age` already.
 * Returns its set-up time. */
double js_state_start(js_shop_state *state, uint32_t job, const js_candidate *chosen, double age);

/* Ends the operation of a job that is running. True when that completes the job. */
bool js_state_finish(js_shop_state *state, uint32_t job);

/* The machine must be in the other state. The first only marks it. */
void js_state_mark_down(js_shop_state *state, uint32_t number, bool down);
void js_state_set_down(js_shop_state *state, uint32_t number, bool down, bool keep_queue);

/* Routes what waits, and advises idle machines. Returns how many `decisions` there are. */
size_t js_state_decide(js_shop_state *state);

/* When there is something to decide even if nothing happens; infinity for never. */
static inline double js_state_wake_time(const js_shop_state *state) {
    bool moves = state->moving_count > 0;
    double arrival =
        moves ? state->jobs[state->moving[state->moving_count - 1]].arrival : state->next_opening;
    return arrival < state->next_opening ? arrival : state->next_opening;
}

#endif
