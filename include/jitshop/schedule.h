/* A schedule of an instance as one object, which can also become the files that the commands write.
 */
#ifndef JITSHOP_SCHEDULE_H
#define JITSHOP_SCHEDULE_H

#include "jitshop/simulation.h"

#include <stdint.h>

typedef struct {
    const char *job;
    double due;            /* infinity if it has none */
    double end;            /* after any outside steps; NaN if it is cancelled */
    double on_time_chance; /* NaN unless it is from a plan with replays */
} jitshop_completion;

/* Only the library makes one, so later releases may add fields at its end. The instance owns the
 * names, and must outlive it. */
typedef struct {
    jitshop_score score;
    const jitshop_placement *placements; /* job by job */
    const char *const *labels; /* NULL, or each operation's name where those are no whole numbers */
    size_t operation_count;
    const jitshop_holding *holdings;
    size_t holding_count;
    const jitshop_completion *completions;
    size_t job_count;
} jitshop_schedule;

/* That of jitshop_simulate. */
JITSHOP_API jitshop_schedule *jitshop_schedule_create(const jitshop_instance *instance,
                                                      const jitshop_policy *policy,
                                                      const jitshop_options *options,
                                                      jitshop_error *error);
JITSHOP_API void jitshop_schedule_destroy(jitshop_schedule *schedule);

/* An operation that a repaired plan has elsewhere, or at another time, than the earlier plan. */
typedef struct {
    size_t placement;
    const char *old_machine; /* NULL, and the start NaN, if that plan did not have it */
    double old_start;
    const char *reason;
} jitshop_change;

/* What only some schedules have. Each array is NULL if this one has none. Only the library makes
 * one, so later releases may add fields at its end. */
typedef struct {
    /* For each operation, its priority number, from 1; or 0. An idle machine takes
     * the waiting operation with the lowest that it can do. */
    const uint32_t *priorities;
    const double *latest_starts; /* for each job: its latest safe start, or NaN */
    const bool *became_late;     /* for each job, in a repaired plan */
    const jitshop_change *changes;
    size_t change_count;
    /* Columns of the input such as item, quantity and customer, as text. */
    const char *const *carried_titles;
    size_t carried_count;
    const char *const *carried_cells; /* so many for each operation */
    const char *const *job_cells;     /* and for each job, as --orders has them */
    /* With priorities, for each operation: an idle machine leaves it to one that would finish it
     * sooner. */
    const bool *waits_for_soonest;
} jitshop_schedule_details;

/* The schedule owns them. */
JITSHOP_API const jitshop_schedule_details *
jitshop_schedule_get_details(const jitshop_schedule *schedule);

/* The time that a job spent on one cause between `start` and `end`. A stay at a machine may have
 * several. */
typedef struct {
    size_t placement;    /* that it comes before or within; after a job's last, that one */
    const char *cause;   /* "work", "setup", or what it waited for, such as "busy" or "down" */
    const char *machine; /* NULL if it was at none */
    double start;
    double end;
    double duration;
} jitshop_spent_time;

/* Where each job's flow time went, job by job and in the order of time, for you to free(). */
JITSHOP_API jitshop_spent_time *jitshop_schedule_trace(const jitshop_schedule *schedule,
                                                       size_t *count, jitshop_error *error);

typedef enum {
    JITSHOP_SCHEDULE_CSV = 0, /* these two as --schedule writes them */
    JITSHOP_SCHEDULE_XLSX = 1,
    JITSHOP_SCHEDULE_ORDERS = 2,
    JITSHOP_SCHEDULE_SVG = 3, /* these two as --gantt does */
    JITSHOP_SCHEDULE_HTML = 4,
    JITSHOP_SCHEDULE_CHANGES = 5 /* as --changes does */
} jitshop_schedule_form;

/* The file's bytes with a NUL after them, for you to free(). */
JITSHOP_API char *jitshop_schedule_render(const jitshop_schedule *schedule,
                                          jitshop_schedule_form form, size_t *length,
                                          jitshop_error *error);

/* A time as seconds since 1970 on the shop's wall clock; NaN if the instance has no dates. */
JITSHOP_API double jitshop_instance_date(const jitshop_instance *instance, double time);

/* The seconds that this clock is ahead of UTC, if the jobs' dates have several offsets and the shop
 * has no time zone. A date then means little without it. Otherwise NaN. */
JITSHOP_API double jitshop_instance_offset(const jitshop_instance *instance);

#endif
