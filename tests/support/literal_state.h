/* The state of the literal shop with features, and what its rules make of it. */
#ifndef TEST_SUPPORT_LITERAL_STATE_H
#define TEST_SUPPORT_LITERAL_STATE_H

#include "support/literal_features.h"

enum { NONE = -1 };

typedef enum { AHEAD, WAITING, MOVING, SHARED, QUEUED, RUNNING, GONE } stage;

typedef struct {
    stage stage;
    int step, machine, place, joined;
    int ready; /* when it became shared */
    int left;  /* the machine that it has just left, or MACHINES */
} job_state;

typedef struct {
    int running, family;
    int setup_left, real_left, planned_left;
    int busy, started, waited;
    bool down;
    int advised; /* the job that it is about to start */
    bool waits;  /* it has passed over all that it could take */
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

static inline int setup_of(const model *s, int job, int machine) {
    const shop_job *j = &s->shop->jobs[job];
    int before = s->machines[machine].family;
    bool changes = j->family == 0 || j->family != before;
    return s->shop->machines[machine].setups[before][j->family] +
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

double machine_priority(const model *s, int job, int machine);

/* The best of the jobs that are `offered`; NONE if there are none. */
int best_job(const model *s, int machine, const bool offered[JOBS]);

#endif
