/* Running policies on a file of jobs, or on generated scenarios. The results are those of the
 * commands `simulate` and `evaluate`, whatever the engine and the threads. */
#ifndef JITSHOP_SIMULATION_H
#define JITSHOP_SIMULATION_H

#include "jitshop/engine.h"
#include "jitshop/policy.h"

/* Less is better. An unstable policy has infinity in all of them. */
typedef struct {
    double wt_mean;     /* mean weighted tardiness */
    double t_max;       /* maximum tardiness */
    double f_mean;      /* mean flow time */
    double t_mean;      /* mean tardiness */
    double tardy_share; /* from 0 to 1 */
    double f_max;       /* maximum flow time */
    double wf_mean;     /* mean weighted flow time */
    double makespan;
    double setup_total;
    double reserved[7];
} jitshop_score;

/* A list of jobs. It never changes, so threads may share it. */
typedef struct jitshop_instance jitshop_instance;

/* From a table of jobs or an event log, as CSV or .xlsx, or from a public benchmark file. The path
 * may end in :SHEET, or in :NAME for an instance of a collection. */
JITSHOP_API jitshop_instance *jitshop_instance_read(const char *path, jitshop_error *error);

/* Start from zeros. Each is what the flag of that name takes. */
typedef struct {
    const char *shop;
    const char *time_unit;
    const char *date_order;
    const char *start;
    const char *columns;
    const char *routings;
    const char *names;
    const char *now;
    const char *bookings;
    const char *due_time;
    const char *where;
    const char *down; /* several are parted by commas */
} jitshop_reading;

JITSHOP_API jitshop_instance *
jitshop_instance_read_with(const char *path, const jitshop_reading *reading, jitshop_error *error);
JITSHOP_API void jitshop_instance_destroy(jitshop_instance *instance);
JITSHOP_API size_t jitshop_instance_operation_count(const jitshop_instance *instance);

/* What its reader should know, a line each, or "". Show the warnings: they name such things as a
 * column that was not read but seems to matter. */
JITSHOP_API const char *jitshop_instance_notes(const jitshop_instance *instance);
JITSHOP_API const char *jitshop_instance_warnings(const jitshop_instance *instance);

/* The instance owns the names. */
typedef struct {
    const char *job;
    size_t operation;    /* as the file numbers it; from 1, if those are no whole numbers */
    const char *machine; /* NULL, with NaN times, if it was cancelled or is an outside step */
    double start;        /* counted from time 0, also for a file with dates */
    double end;
    double setup_end; /* the start, if it needed no set-up */
} jitshop_placement;

/* `schedule` is NULL, or has room for every operation, and is filled job by job. */
JITSHOP_API bool jitshop_simulate(const jitshop_instance *instance, const jitshop_policy *policy,
                                  const jitshop_options *options, jitshop_score *score,
                                  jitshop_placement *schedule, jitshop_error *error);

/* A stretch in which an operator or tool served an operation, or a batch by its first. */
typedef struct {
    const char *member;
    size_t placement; /* the operation's index in the schedule */
    double from;
    double to;
} jitshop_holding;

/* Those of the same simulation, in the order of their starts, for you to free(). NULL on failure.
 */
JITSHOP_API jitshop_holding *jitshop_simulate_holdings(const jitshop_instance *instance,
                                                       const jitshop_policy *policy,
                                                       const jitshop_options *options,
                                                       size_t *count, jitshop_error *error);

/* Gives each policy its mean over scenarios and replications. All meet the same jobs, and none
 * that training uses. `scenarios` is "training", "test", a name such as "10-m-U-4-90-3", or a JSON
 * file. */
JITSHOP_API bool jitshop_evaluate(const jitshop_policy *const *policies, size_t count,
                                  const char *scenarios, size_t replications,
                                  const jitshop_options *options, jitshop_score *scores,
                                  jitshop_error *error);

#endif
