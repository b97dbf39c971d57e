/* The shop floor of a plant: where each job is, and the moves that change it. The dispatcher and
 * the simulation of a plant both keep one and tell it what happens, so they decide alike.
 *
 * It knows planned times only. The shop in it is the plain simulator's own, and while all goes to
 * plan only the steps of shop.h change what rules read, so that equals a plain run's in every bit.
 * Whoever makes a floor owns its arrays. */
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
    bool stirred;     /* it may need advice at the next decision */
    bool keeps_queue; /* while it is down */
} js_station;

typedef struct {
    uint32_t job;
    bool starts; /* or else it was routed */
} js_floor_decision;

typedef struct {
    js_shop shop;
    const js_instance *instance; /* with details */
    const js_plant *plant;
    double now;          /* its owner moves this on */
    double next_opening; /* the least of the stations' `opens` */
    bool has_urgent_jobs;

    /* One for each machine. */
    uint32_t machine_count;
    js_station *stations;
    bool *down;
    uint32_t down_count;
    uint32_t *stirred; /* in order */
    size_t stirred_count;
    uint32_t *starters; /* these two are working memory */
    js_candidate *choices;

    js_live_job *jobs; /* one for each of the instance's */
    /* These have room for the jobs in the shop, and the decisions for twice as many. */
    uint32_t *waiting; /* in the order of routing: by the machine they left, then by release */
    size_t waiting_count;
    uint32_t *moving; /* the next to arrive is last */
    size_t moving_count;
    js_floor_decision *decisions;
} js_floor;

/* Call once the arrays are there, zeroed. */
void js_floor_begin(js_floor *f);

/* The first that is not finished. */
static inline const js_operation *js_floor_operation(const js_floor *f, uint32_t job) {
    return f->shop.operations + f->instance->jobs[job].first_operation + f->jobs[job].done;
}

static inline uint32_t js_floor_job_of(const js_floor *f, const js_operation *operation) {
    return operation ? f->instance->job_of_operation[operation - f->shop.operations] : JS_NO_JOB;
}

/* NULL if the machine cannot do the operation. */
static inline const js_candidate *
js_floor_candidate(const js_floor *f, const js_operation *operation, uint32_t machine) {
    const js_candidate *candidates = f->shop.candidates + operation->first_candidate;
    for (size_t i = 0; i < operation->candidate_count; i++) {
        if (candidates[i].machine == machine) {
            return &candidates[i];
        }
    }
    return NULL;
}

/* What the job would need if it started next on that candidate of its present operation. */
static inline double js_floor_setup(const js_floor *f, uint32_t job,
                                    const js_candidate *candidate) {
    return js_plant_setup(f->plant, candidate->machine, f->stations[candidate->machine].family,
                          f->instance->job_details[job].family,
                          f->instance->candidate_details[candidate - f->shop.candidates].setup);
}

/* A machine's plan falls behind the clock while it is closed, down, idle or overrunning. Call this
 * before reading it; the moves below do so themselves. */
void js_floor_catch_up(js_floor *f, uint32_t number);

/* WQT, without changing anything. */
double js_floor_work(const js_floor *f, uint32_t number);

void js_floor_stir(js_floor *f, uint32_t number);

/* For a machine with one operation in its queue, about to start. */
void js_floor_clear_rounding(js_floor *f, uint32_t number);

/* These three take a job that is nowhere. `left` is as js_live_job.machine says. For the other two,
 * the machine's free_at must count the job already. */
void js_floor_await_route(js_floor *f, uint32_t job, uint32_t left);
void js_floor_enqueue(js_floor *f, uint32_t job, js_candidate chosen, double joined);
void js_floor_send(js_floor *f, uint32_t job, js_candidate chosen, double arrival);

/* Takes a job from wherever it is, and leaves it absent. */
void js_floor_withdraw(js_floor *f, uint32_t job);

/* Ends the journeys that are due. */
void js_floor_deliver(js_floor *f);

/* Starts a job that is not running, on an idle candidate where it has been for `age` already.
 * Returns its set-up time. */
double js_floor_start(js_floor *f, uint32_t job, const js_candidate *chosen, double age);

/* Ends the operation of a job that is running. True when that completes the job. */
bool js_floor_finish(js_floor *f, uint32_t job);

/* The machine must be in the other state. The first only marks it. */
void js_floor_mark_down(js_floor *f, uint32_t number, bool down);
void js_floor_set_down(js_floor *f, uint32_t number, bool down, bool keep_queue);

/* Routes what waits, and advises idle machines. Returns how many `decisions` there are. */
size_t js_floor_decide(js_floor *f);

/* When there is something to decide even if nothing happens; infinity for never. */
static inline double js_floor_wake_time(const js_floor *f) {
    bool moves = f->moving_count > 0;
    double arrival = moves ? f->jobs[f->moving[f->moving_count - 1]].arrival : f->next_opening;
    return arrival < f->next_opening ? arrival : f->next_opening;
}

#endif
