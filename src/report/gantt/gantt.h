/* A schedule as machines against time, with what a picture of it needs beyond its placements. */
#ifndef JS_REPORT_GANTT_H
#define JS_REPORT_GANTT_H

#include "problem/instance/instance_write.h"
#include "problem/instance/plan_change.h"
#include "sim/simulate.h"

/* A job that is on time in a plan, but less often than this in its replays, is endangered. */
#define JS_SAFE_CHANCE 0.8

/* It borrows all. */
typedef struct {
    const char *title;
    const js_instance *instance;
    const js_placement *placements;
    const js_holdings *holdings;
    uint64_t seed; /* of the run, unless it is a plan, which meets no random breakdowns */
    bool is_plan;
    const double *on_time; /* NULL, or each job's chance of that */
    const char *advice;    /* NULL, or lines for the reader */

    /* Each of these may be NULL. */
    const uint32_t *priorities; /* each operation's place on its work centre's list, from 1; or 0 */
    const double *latest_starts;   /* each job's latest safe start, or NaN */
    const bool *became_late;       /* for each job; a repaired plan has it, also with no changes */
    const js_plan_change *changes; /* at most one for each operation */
    size_t change_count;
    const bool *waits_for_soonest; /* with priorities: the operation is left to that machine */
} js_shown_schedule;

typedef enum { JS_JOB_ON_TIME, JS_JOB_LATE, JS_JOB_CANCELLED } js_job_outcome;

typedef struct {
    js_job_outcome outcome;
    double tardiness;
} js_gantt_job;

typedef enum { JS_CLOSED, JS_BROKEN, JS_IN_MAINTENANCE } js_downtime_kind;

typedef struct {
    double from;
    double to;
    uint32_t row;
    js_downtime_kind kind; /* maintenance is closed time too */
} js_downtime;

/* A picture shows no more than this many for one machine, of each kind. */
enum { JS_MOST_DOWNTIMES = 5000 };

/* Borrows what it shows. Each machine has a row, or one
 * for each place in its batches. A row for each operator and tool follows. */
typedef struct {
    const js_shown_schedule *shown;
    const js_instance *instance; /* these two are its */
    const js_placement *schedule;
    uint32_t *first_rows; /* of each machine, and last of the members */
    uint32_t *rows;       /* of each operation */
    size_t row_count;
    js_timeline timeline;
    double from; /* the first release, or --now */
    double to;   /* the last end or completion, and always later than `from` */
    js_gantt_job *jobs;
    js_downtime *downtimes; /* row by row: each kind in order */
    size_t downtime_count;
    size_t downtime_capacity;
    bool downtime_is_cut;
} js_gantt;

/* Destroy it afterwards, also on failure. */
bool js_gantt_create(js_gantt *gantt, const js_shown_schedule *shown, js_error *error);
void js_gantt_destroy(js_gantt *gantt);

/* Valid until the next call with the same room. */
const char *js_gantt_row_name(const js_gantt *gantt, uint32_t row, js_text *room);

static inline uint32_t js_gantt_member_row(const js_gantt *gantt, uint32_t member) {
    return gantt->first_rows[gantt->instance->machine_count] + member;
}

/* These append a whole file. */
void js_gantt_write_svg(const js_gantt *gantt, js_text *svg);
void js_gantt_write_page(const js_gantt *gantt, js_text *page);

#endif
