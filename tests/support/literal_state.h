/* The state of the literal shop with features, and what its rules make of it. */
#ifndef TEST_SUPPORT_LITERAL_STATE_H
#define TEST_SUPPORT_LITERAL_STATE_H

#include "support/literal_features.h"

enum { NONE = -1 };

typedef enum { AHEAD, HELD, RESTING, WAITING, MOVING, SHARED, QUEUED, RUNNING, GONE } stage;

typedef struct {
    stage stage;
    int step, machine, place, joined;
    int ready;     /* when it became shared, or its wait ends */
    int left_shop; /* with the wait after its last operation */
    int left;      /* the machine that it has just left, or MACHINES */
} job_state;

typedef struct {
    int running, family;
    int setup_left, real_left, planned_left;
    int busy, started, waited, since;
    bool down;
    int advised;          /* the job that it is about to start */
    bool waits;           /* it has passed over all that it could take */
    int step, half;       /* of the running operation; half its real time */
    unsigned needs, held; /* the first with those of the set-up */
    int members[RESOURCES];
    bool paused;
} machine_state;

typedef struct {
    const random_shop *shop;
    const js_instance *instance;
    const js_policy *policy;
    shop_history *history;
    job_state jobs[JOBS];
    machine_state machines[MACHINES];
    int now;
    bool has_delivered; /* the transports that end now */
} model;

static inline const int *times_of(const model *s, int job, int steps_ahead) {
    return s->shop->jobs[job].planned[s->jobs[job].step + steps_ahead];
}

static inline js_placement *placement_of(const model *s, int job) {
    return &s->history->schedule[job * STEPS + s->jobs[job].step];
}

static inline bool is_at(const model *s, int job, stage wanted, int machine) {
    return s->jobs[job].stage == wanted && s->jobs[job].machine == machine;
}

static inline int count_candidates(const model *s, const int *times, bool only_up) {
    int count = 0;
    for (int m = 0; m < MACHINES; m++) {
        count += times[m] > 0 && !(only_up && s->machines[m].down);
    }
    return count;
}

static inline int family_of(const model *s, int job) {
    return s->shop->jobs[job].families[s->jobs[job].step];
}

static inline int setup_of(const model *s, int job, int machine) {
    const shop_job *j = &s->shop->jobs[job];
    int before = s->machines[machine].family;
    bool changes = family_of(s, job) == 0 || family_of(s, job) != before;
    return s->shop->machines[machine].setups[before][family_of(s, job)] +
           (changes ? j->setup[s->jobs[job].step][machine] : 0);
}

static inline int transport_of(const model *s, int from, int to) {
    return from == NONE ? 0 : s->shop->machines[from].transport[to];
}

static inline bool may_go_to(const model *s, int job, int machine) {
    return s->jobs[job].stage == SHARED && times_of(s, job, 0)[machine] > 0;
}

static inline int joined_at(const model *s, int job, int machine) {
    const job_state *state = &s->jobs[job];
    return state->stage == SHARED ? state->ready + transport_of(s, state->place, machine)
                                  : state->joined;
}

static inline bool is_in_queue(const model *s, int job, int machine) {
    return is_at(s, job, QUEUED, machine) ||
           (may_go_to(s, job, machine) && joined_at(s, job, machine) < s->now + s->has_delivered);
}

static inline bool can_work(const model *s, int machine) {
    return is_open_at(s->shop, machine, s->now) && !s->machines[machine].down;
}

static inline bool is_idle(const model *s, int machine) {
    return s->machines[machine].running == NONE && s->machines[machine].advised == NONE;
}

/* literal_resources.c has these. */
unsigned needs_on(const model *s, int job, int machine);
bool is_free(const model *s, int member);
bool can_meet(const model *s, unsigned needs);
bool can_start(const model *s, int job, int machine);
void take_members(model *s, int machine, int job);
void keep_only(machine_state *m, unsigned needs);

/* Returns whether its operation has paused, or has new members. */
bool lose_members(model *s, int machine);
bool resume(model *s, int machine);

/* An operation that a machine would start, if it gets the resources. */
typedef struct {
    int job, picker, taker;
} pick;

const pick *best_pick(const model *s, const pick *picks, int count);

double machine_priority(const model *s, int job, int machine);

/* The best of the jobs that are `offered`; NONE if there are none. */
int best_job(const model *s, int machine, const bool offered[JOBS]);

#endif
