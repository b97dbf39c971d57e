/* An instance is a list of jobs for a shop, in order of release, with everything that does not
 * depend on the policy worked out beforehand. Once built it is only read, so threads share it. */
#ifndef JS_PROBLEM_INSTANCE_INSTANCE_H
#define JS_PROBLEM_INSTANCE_INSTANCE_H

#include "base/hot.h"
#include "base/text.h"
#include "problem/instance/attributes.h"
#include "problem/instance/booked.h"
#include "problem/instance/carried.h"
#include "problem/instance/like_machines.h"
#include "problem/shop/shop.h"
#include "rule/decision.h"

#include <math.h>
#include <pthread.h>
#include <stddef.h>

enum {
    JS_MAX_JOB_OPERATIONS = 65000,
    JS_MAX_CANDIDATES = 2000000000, /* over the whole instance */
    /* Once groups, lists and routings are written out. Each takes about 150 bytes to read. */
    JS_MAX_FILE_CANDIDATES = 100000000,
};

#define JS_NO_JOB UINT32_MAX
#define JS_NO_OPERATION UINT32_MAX

typedef struct {
    double release;
    uint32_t first_operation;
    uint32_t first_candidate;
} js_job;

/* Which jobs count, and when a run gives up. A finite instance measures all and never gives up. */
typedef struct {
    size_t warmup_jobs;
    size_t measured_jobs;
    size_t max_jobs_in_shop;
    size_t max_arrivals;
} js_run_limits;

/* Where other simulators differ from the paper's model. {0} is that model, and a shop with features
 * has no other. docs/reference/model.md gives their meaning. */
enum { JS_ROUTE_FIRST, JS_PICK_FIRST };
enum { JS_MEASURE_BY_RELEASE, JS_MEASURE_BY_COMPLETION };

typedef struct {
    size_t event_order;
    size_t measuring;
    size_t max_queue; /* 0 for no limit */
} js_conventions;

/* What the paper's jobs do not have. */
typedef struct {
    double cancelled; /* when; infinity for never */
    uint32_t family;  /* among the shop's; each of its operations may have another */
    bool urgent;
} js_job_detail;

/* What the rest of the route means for an operation on one machine. The first two are that
 * machine's open time from time 0 until then. */
typedef struct {
    double latest_start;
    double due;
    double extra_time; /* over the fastest candidate's */
} js_outlook;

/* Outlooks cost as much as drawing the jobs, so the first run that reads them works them out. */
typedef struct {
    pthread_mutex_t lock;
    size_t jobs; /* that have theirs */
} js_outlook_progress;

/* An operation's machines, in forms that need no loop over its candidates. */
enum { JS_MOST_IN_MACHINE_SET = 64, JS_NEXT_MACHINES = 8 };
typedef struct {
    uint64_t own;  /* a bit for each */
    uint64_t next; /* the same for the next operation */
    /* That one's first, repeated to fill the array; after a job's last, the machine count. */
    uint8_t first_next[JS_NEXT_MACHINES];
} js_machine_sets;

typedef struct js_instance {
    size_t machine_count;
    size_t job_count;
    size_t operation_count;
    size_t candidate_count;
    size_t flexibility;       /* the most candidates that one operation has */
    js_job *jobs;             /* one more than job_count: the last is released at infinity */
    js_operation *operations; /* job by job */
    js_candidate *candidates;
    size_t *machine_demand;        /* for each machine, the operations that it is a candidate for */
    js_machine_likeness *likeness; /* for each machine */
    size_t unlike_machines;        /* once all are, `likeness` is no longer kept */

    js_run_limits limits;
    js_conventions conventions;
    bool keeps_candidate_order; /* as they were added, and not by machine */
    bool endless;               /* these are only the first jobs of a stream that goes on */

    /* With any features it has a shop and details, which it may also have without. */
    js_features features;
    const js_shop *shop;
    bool has_own_setups; /* some candidate has */
    js_job_detail *job_details;
    js_candidate_detail *candidate_details; /* may be NULL where none has any */
    js_outlook *outlooks; /* for each candidate, after js_instance_plan_outlooks */
    js_outlook_progress *planned;
    uint32_t *job_of_operation;
    uint32_t *families;            /* of each operation */
    js_machine_sets *machine_sets; /* for each operation; NULL if the machines fit no set */

    js_constraints *constraints; /* there if it has any of JS_HAS_CONSTRAINTS */

    /* From a file; otherwise NULL, and jobs and operations are numbered from 1. */
    js_shop *own_shop;
    char **job_names;
    uint32_t *operation_numbers;
    const char **operation_labels; /* NULL if they are the numbers; the shop owns them */
    const char *path;              /* of the table of operations; the shop owns it */
    const js_carried *carried;     /* NULL if it has no such column; likewise */
    char *notes;                   /* what its reader should know, a line each */
    char *warnings;                /* likewise, where the results may be wrong */
    js_text reading;               /* how it was read, for another process to do the same */
    bool *lacks_due;               /* for each job: it has the default. NULL if none has */
    js_booked *booked;             /* NULL unless it was read as a history, and has bookings */
    uint64_t checksum;             /* of the file's text and its shop's */

    struct js_instance *whole; /* owned; NULL unless this is the early part of another */
} js_instance;

/* Where and when one operation ran. */
typedef struct {
    double start; /* of its set-up, if it has one */
    double end;
    uint32_t machine; /* JS_NO_MACHINE if its job was cancelled before it started */
    double setup_end;
    double setup; /* the time that it took; in a batch, the first operation has all of it */
} js_placement;

/* One stretch in which a member of a resource served an operation, or a batch by its first. */
typedef struct {
    double from;
    double to;
    uint32_t operation;
    uint32_t member;
} js_held;

/* What a run notes beside its schedule: who served what, and why work waited. It starts as {0}, and
 * both lists are in the order of time. They are in one block, which free(items) releases. */
typedef struct {
    js_held *items;
    size_t count;
    size_t capacity;
    struct js_wait_event *events; /* see sim/run/wait_event.h */
    size_t event_count;
    size_t event_capacity;
    bool is_pulled;   /* the run had pull routing */
    bool skips_waits; /* for a user that shows no schedule */
} js_holdings;

typedef struct {
    size_t machines;
    size_t jobs;
    size_t operations;
    size_t candidates;
} js_instance_capacity;

/* An empty finite instance. Fill it job by job, within its capacity: add a job's operations in
 * order, then end the job. */
js_instance *js_instance_create(js_instance_capacity capacity, js_error *error);
void js_instance_destroy(js_instance *instance);

/* The candidates are distinct machines in any order. Returns their mean time. */
double js_instance_add_operation(js_instance *instance, const js_candidate *candidates,
                                 size_t count);

/* Finds a machine's candidate at once if the machines are neighbours, as a work centre's are.
 * Otherwise it may give NULL. */
JS_HOT const js_candidate *js_guess_candidate(const js_candidate *candidates, size_t count,
                                              uint32_t machine) {
    uint32_t guess = machine - candidates->machine;
    return guess < count && candidates[guess].machine == machine ? &candidates[guess] : NULL;
}

/* Among `all` the instance's; NULL if the machine cannot do the operation. */
JS_HOT const js_candidate *js_find_candidate(const js_candidate *all, const js_operation *operation,
                                             uint32_t machine) {
    const js_candidate *candidates = all + operation->first_candidate;
    const js_candidate *guessed =
        js_guess_candidate(candidates, operation->candidate_count, machine);
    if (guessed) {
        return guessed;
    }
    for (size_t i = 0; i < operation->candidate_count; i++) {
        if (candidates[i].machine == machine) {
            return &candidates[i];
        }
    }
    return NULL;
}

/* Tells an operation of the one after it. */
static inline void js_set_next(js_operation *operation, const js_candidate *next, size_t count,
                               double mean) {
    operation->next_time = mean;
    for (size_t k = 0; k < JS_LOOKAHEAD; k++) {
        operation->next_machines[k] = (uint16_t)next[k < count ? k : count - 1].machine;
    }
}

/* Adds a job's operations in the same way if each has one candidate, from values that stay in
 * registers. That is most of generating the jobs of a classic job shop. */
typedef struct {
    js_operation *previous; /* for the first, itself */
    js_operation *operation;
    js_candidate *candidate;
    size_t *demand;
    uint32_t candidate_number;
    double work;
} js_route_writer;

static inline js_route_writer js_instance_begin_route(js_instance *instance, size_t count) {
    js_operation *first = instance->operations + instance->operation_count;
    size_t number = instance->candidate_count;
    instance->operation_count += count;
    instance->candidate_count += count;
    return (js_route_writer){
        first, first, instance->candidates + number, instance->machine_demand, (uint32_t)number, 0};
}

static inline void js_route_add(js_route_writer *w, js_candidate only) {
    w->candidate->time = only.time;
    w->candidate++->machine = only.machine;
    w->demand[only.machine]++;
    js_set_next(w->previous, &only, 1, only.time);
    w->operation->first_candidate = w->candidate_number++;
    w->operation->candidate_count = 1;
    w->operation->operation_due = w->work += only.time;
    w->previous = w->operation++;
}

/* Releases must not decrease from one job to the next. */
void js_instance_end_job(js_instance *instance, double release, double due, double weight);

/* Call on an empty instance, and then describe each candidate and job right after adding it. */
bool js_instance_allow_details(js_instance *instance, js_instance_capacity capacity,
                               js_error *error);
/* What is the operation's counts in the last call. */
void js_instance_describe_candidate(js_instance *instance, uint32_t machine,
                                    const js_attributes *own);
void js_instance_describe_job(js_instance *instance, js_job_detail detail);

/* Call after js_instance_allow_details, and constrain each job right after describing it. */
bool js_instance_allow_constraints(js_instance *instance, js_instance_capacity capacity,
                                   js_error *error);
void js_instance_constrain_job(js_instance *instance, double size);
/* Fails if the jobs so far have more than JS_MOST_LOTS_IN_ALL. */
bool js_instance_check_lots(const js_instance *instance, js_error *error);

/* Sets what rules see of a constrained job's remaining work, due dates and weight. */
void js_instance_set_due(js_instance *instance, size_t job, double due, double weight);

/* `candidate` is one of the operation's, by its place among the instance's. */
static inline js_attributes js_attributes_of(const js_instance *instance, size_t operation,
                                             size_t candidate) {
    js_attributes own = js_no_attributes();
    own.detail = instance->candidate_details ? instance->candidate_details[candidate] : own.detail;
    own.family = instance->families ? instance->families[operation] : JS_NO_FAMILY;
    if (instance->constraints) {
        own.needs = instance->constraints->needs[candidate];
        own.constraints = instance->constraints->operations[operation];
    }
    return own;
}

bool js_instance_add_part(js_instance *instance, uint32_t assembly, uint32_t part, js_error *error);

/* Makes each part due when its assemblies have to start, and as heavy as they are, for the rules.
 * `work` has room for two numbers a job. False, with one of its jobs, if there is a cycle. */
bool js_instance_pass_due_dates(js_instance *instance, uint32_t *work, uint32_t *in_cycle);

/* The part of the machine that an operation takes up: 1, unless that runs batches. */
double js_share_of_machine(const js_instance *instance, size_t operation, uint32_t machine);

/* Its mean times and its waits, from its first operation on. */
double js_job_work(const js_instance *instance, size_t job);

/* When a run begins: later than 0 if there is work in process. */
static inline double js_instance_start(const js_instance *instance) {
    return instance->constraints ? instance->constraints->now : 0;
}

static inline bool js_is_cancelled(const js_instance *instance, size_t job) {
    return instance->job_details && isfinite(instance->job_details[job].cancelled);
}

/* An operation with the due date and weight that its job has in the objectives. */
static inline js_operation js_operation_as_counted(const js_instance *instance, size_t job,
                                                   const js_operation *operation) {
    js_operation counted = *operation;
    if (instance->constraints) {
        counted.due = instance->constraints->jobs[job].due;
        counted.weight = instance->constraints->jobs[job].weight;
    }
    return counted;
}

/* The same for a job that is complete at `end`. A tally takes no infinite due date. */
static inline js_operation js_operation_as_completed(const js_instance *instance, size_t job,
                                                     const js_operation *last, double end) {
    js_operation counted = js_operation_as_counted(instance, job, last);
    counted.due = isinf(counted.due) ? end : counted.due;
    return counted;
}

/* Sets job_of_operation and machine_sets for a job. Describing the job does this too. */
void js_instance_index_job(js_instance *instance, size_t job);

/* From the shop's hours, for the jobs that have none yet. Any thread may call it. */
void js_instance_plan_outlooks(const js_instance *instance);

/* Makes `view` show only the first jobs of a finite instance. It owns nothing, and `jobs` has room
 * for one more than those. */
void js_view_early_jobs(js_instance *view, const js_instance *whole, size_t job_count,
                        js_job *jobs);

/* Returns the first `job_count` jobs of a finite instance, and makes the whole measure only the
 * others. The part takes the whole over, also on failure. */
js_instance *js_instance_early_part(js_instance *whole, size_t job_count, js_error *error);

/* As its file numbers it. */
size_t js_operation_number(const js_instance *instance, size_t job, size_t operation);

#endif
