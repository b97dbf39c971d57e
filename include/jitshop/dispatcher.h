/* Runs a policy in a live shop. Tell the dispatcher what happened, then ask it to decide:
 *
 *     jitshop_dispatcher_tell(dispatcher, &event, &error);   for each event of one instant
 *     count = jitshop_dispatcher_decide(dispatcher, &decisions);
 *
 * It keeps the queues and works out every terminal. A route takes effect at once: the operation is
 * in that machine's queue. A start is advice, given once; the machine stays idle until you report
 * that something has started. Told the events of a simulation, it makes the same decisions.
 *
 * With a policy that pulls, an operation with several candidates waits until one of them is free
 * to take it. Its route then comes in the same list as its start.
 *
 * Events come in order of time, and all times are in the unit that the policy was trained in. Names
 * are UTF-8. One thread at a time may use a dispatcher. */
#ifndef JITSHOP_DISPATCHER_H
#define JITSHOP_DISPATCHER_H

#include "jitshop/engine.h"
#include "jitshop/policy.h"

typedef struct jitshop_dispatcher jitshop_dispatcher;

/* The shop is empty at the time `start`, from which terminals such as WD and WRL count. Among tied
 * machines the first name in natural order wins: M2 comes before M10. The policy must outlive the
 * dispatcher. */
JITSHOP_API jitshop_dispatcher *jitshop_dispatcher_create(const jitshop_policy *policy,
                                                          const char *const *machines,
                                                          size_t machine_count, double start,
                                                          const jitshop_options *options,
                                                          jitshop_error *error);

/* The same, with the machines that a shop file lists or has in groups, and with that shop. */
JITSHOP_API jitshop_dispatcher *jitshop_dispatcher_create_for_shop(const jitshop_policy *policy,
                                                                   const char *path, double start,
                                                                   const jitshop_options *options,
                                                                   jitshop_error *error);
JITSHOP_API void jitshop_dispatcher_destroy(jitshop_dispatcher *dispatcher);

/* Carries on with another policy, after which the old one may be destroyed. A failure changes
 * nothing. Decisions and strings that the dispatcher gave out before are no longer valid. */
JITSHOP_API bool jitshop_dispatcher_set_policy(jitshop_dispatcher *dispatcher,
                                               const jitshop_policy *policy,
                                               const jitshop_options *options,
                                               jitshop_error *error);

/* Reads a shop file, in place of any before. It must keep the resources that jobs need. Its
 * machines must be the dispatcher's, or some of them. A saved state includes the shop. */
JITSHOP_API bool jitshop_dispatcher_read_shop(jitshop_dispatcher *dispatcher, const char *path,
                                              jitshop_error *error);

typedef struct {
    const char *machine; /* or a group of the shop */
    double time;         /* as planned; the real one may differ */
    double setup;        /* needed unless it follows its own family, beside the shop's; often 0 */
} jitshop_candidate;

typedef struct {
    const jitshop_candidate *candidates;
    size_t candidate_count;
} jitshop_operation;

typedef enum {
    /* Reads job, due, weight, family, urgent, age, done and the operations. Among tied jobs the
     * first released wins. An id may be used again once its job has left. */
    JITSHOP_JOB_RELEASED = 1,
    /* Reads job, machine and age. Any idle candidate will do, whatever was decided. It starts with
     * its set-up. On a batch machine it may also join the batch in process. */
    JITSHOP_OPERATION_STARTED = 2,
    /* Reads job, machine or both. A machine alone finishes its whole batch. */
    JITSHOP_OPERATION_FINISHED = 3,
    /* Reads machine and keep_queue. An operation in process pauses. */
    JITSHOP_MACHINE_DOWN = 4,
    /* Reads machine. A paused operation carries on. */
    JITSHOP_MACHINE_UP = 5,
    /* Reads job, which leaves the shop even if it is in process. */
    JITSHOP_JOB_CANCELLED = 6,
    /* Reads only the time; see jitshop_dispatcher_wake_time. */
    JITSHOP_TIME_PASSED = 7,
    /* Reads job. The first transfer lot of its running operation is done, so the job goes on to
     * its next, while this one keeps its machine until it is finished. */
    JITSHOP_LOT_TRANSFERRED = 8,
    /* Reads job, operation and due. That operation, or with 0 the job's present one, is not routed
     * before `due`, in place of any earliest start that it had. It must not have started. */
    JITSHOP_MATERIAL_DUE = 9
} jitshop_event_kind;

/* Start from zeros. Nothing is kept that it points to. */
typedef struct {
    jitshop_event_kind kind;
    double time;
    const char *job;
    const char *machine;
    size_t operation; /* started or finished: its number from 1, to have that checked; or 0 */
    double due;       /* a time, not a lead time */
    double weight;    /* 0 stands for 1, unless `weightless` is set */
    double age;       /* how long ago it really was released or started; usually 0 */
    size_t done;      /* of the operations, those that are finished already; usually 0 */
    const jitshop_operation *operations;
    size_t operation_count;
    bool weightless;
    bool keep_queue; /* otherwise, queued operations with other candidates are routed again */
    bool urgent;
    const char *family; /* or NULL */
} jitshop_event;

/* An event that fails changes nothing. */
JITSHOP_API bool jitshop_dispatcher_tell(jitshop_dispatcher *dispatcher, const jitshop_event *event,
                                         jitshop_error *error);

/* Start from zeros. The last two are the operation's, and any of its candidates may give them. */
typedef struct {
    const char *needs; /* resources of the shop, as in "Operator+Fixture"; or NULL */
    const char *setup_needs;
    const char *family; /* NULL for the job's, and "" for none */
    double wait_after;
} jitshop_candidate_details;

/* Start from zeros. */
typedef struct {
    /* NULL, or one for each of the event's candidates, operation by operation. */
    const jitshop_candidate_details *candidates;
    const char *const *after; /* its parts, which must be in the shop */
    size_t after_count;
    double size; /* in a batch; 0 stands for 1 */
} jitshop_job_details;

/* Tells of a release with more than an event holds. `details` may be NULL. */
JITSHOP_API bool jitshop_dispatcher_release(jitshop_dispatcher *dispatcher,
                                            const jitshop_event *event,
                                            const jitshop_job_details *details,
                                            jitshop_error *error);

/* The last two come only in a shop whose resources have hours. An operation pauses when a shift
 * ends, and resumes with other members. Both take effect at once. */
typedef enum {
    JITSHOP_ROUTE = 1,
    JITSHOP_START = 2,
    JITSHOP_PAUSE = 3,
    JITSHOP_RESUME = 4
} jitshop_action;

typedef struct {
    jitshop_action action;
    const char *job;
    size_t operation; /* from 1 */
    const char *machine;
} jitshop_decision;

/* Makes the decisions that the events since the last call ask for, routes first, and returns how
 * many. Without rollouts it allocates nothing. The list and its strings are valid until the next
 * call, job's release or shop, so you may report starts as you go through it. */
JITSHOP_API size_t jitshop_dispatcher_decide(jitshop_dispatcher *dispatcher,
                                             const jitshop_decision **decisions);

/* What rollouts (rollouts.h) made of one choice between jobs, or between a job's machines. */
typedef struct {
    const char *job; /* NULL past the last verdict */
    const char *machine;
    const char *rule_job; /* what the rule would have chosen */
    const char *rule_machine;
    bool is_assignment;
    bool overruled;
    size_t futures; /* that were tried */
    double saving;  /* expected, in the objective. For a mean it is the sum over all jobs */
} jitshop_verdict;

/* Those behind the latest decisions, for as long as these are valid. `index` counts from 0. */
JITSHOP_API jitshop_verdict jitshop_dispatcher_verdict(const jitshop_dispatcher *dispatcher,
                                                       size_t index);

/* When a transport, a wait or a shift ends, or a machine with work opens; infinity for never.
 * Unless something else happens by then, tell it that the time has passed, and ask it to decide. */
JITSHOP_API double jitshop_dispatcher_wake_time(const jitshop_dispatcher *dispatcher);

/* Takes one line of the command `dispatch`, as JSON text, and gives its answer for you to free().
 * It fails on a line that the command would reject, and on `reload`. */
JITSHOP_API char *jitshop_dispatcher_answer(jitshop_dispatcher *dispatcher, const char *line,
                                            jitshop_error *error);

/* Strings in a status are valid until the next job's release, or the next shop. */
typedef enum {
    JITSHOP_JOB_ABSENT = 0,  /* never released, complete or cancelled */
    JITSHOP_JOB_WAITING = 1, /* for a decision, a machine, its parts or the end of a wait */
    JITSHOP_JOB_QUEUED = 2,
    JITSHOP_JOB_RUNNING = 3,
    JITSHOP_JOB_MOVING = 4 /* on its way to a queue */
} jitshop_job_stage;

typedef struct {
    jitshop_job_stage stage;
    size_t operation;    /* from 1; 0 when absent */
    const char *machine; /* NULL when it is absent or waiting */
} jitshop_job_status;

JITSHOP_API jitshop_job_status jitshop_dispatcher_job(const jitshop_dispatcher *dispatcher,
                                                      const char *job);

typedef struct {
    const char *name; /* NULL past the last machine */
    bool down;
    const char *running; /* a job, or NULL */
    const char *advised; /* the job that it was told to start and has not yet, or NULL */
    size_t queued;
    double work;        /* WQT at the time of the last event */
    bool closed;        /* outside its working hours */
    const char *family; /* what it is set up for, or NULL */
} jitshop_machine_status;

/* `index` counts from 0, in natural order. */
JITSHOP_API jitshop_machine_status jitshop_dispatcher_machine(const jitshop_dispatcher *dispatcher,
                                                              size_t index);

/* The operators and tools that a machine holds for its running or advised operation. `index` counts
 * from 0. NULL past the last. */
JITSHOP_API const char *jitshop_dispatcher_resource(const jitshop_dispatcher *dispatcher,
                                                    const char *machine, size_t index);

/* The whole state as JSON text, for you to free(). A restored dispatcher carries on exactly as this
 * one would. The policy is not part of the state, so you may restore with another. Restoring can
 * add machines too: `machines` is NULL, or lists those of the state and the new ones. */
JITSHOP_API char *jitshop_dispatcher_save(const jitshop_dispatcher *dispatcher,
                                          jitshop_error *error);
JITSHOP_API jitshop_dispatcher *
jitshop_dispatcher_restore(const jitshop_policy *policy, const char *state,
                           const char *const *machines, size_t machine_count,
                           const jitshop_options *options, jitshop_error *error);

/* The same in a file, which is replaced in one step: a crash leaves the old state or the new. */
JITSHOP_API bool jitshop_dispatcher_save_file(const jitshop_dispatcher *dispatcher,
                                              const char *path, jitshop_error *error);
JITSHOP_API jitshop_dispatcher *
jitshop_dispatcher_restore_file(const jitshop_policy *policy, const char *path,
                                const char *const *machines, size_t machine_count,
                                const jitshop_options *options, jitshop_error *error);

#endif
