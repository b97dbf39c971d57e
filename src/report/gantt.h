/* A schedule as machines against time, with what a picture of it needs beyond its placements. */
#ifndef JS_REPORT_GANTT_H
#define JS_REPORT_GANTT_H

#include "problem/instance/instance_write.h"
#include "sim/simulate.h"

typedef enum { JS_JOB_ON_TIME, JS_JOB_LATE, JS_JOB_CANCELLED } js_job_outcome;

typedef struct {
    js_job_outcome outcome;
    double tardiness;
} js_gantt_job;

typedef struct {
    double from;
    double to;
    uint32_t machine;
    bool broken; /* or else closed */
} js_downtime;

/* A picture shows no more than this many for one machine, of either kind. */
enum { JS_MOST_DOWNTIMES = 5000 };

/* Borrows the instance, the schedule and the title. */
typedef struct {
    const char *title;
    const js_instance *instance;
    const js_placement *schedule;
    js_timeline timeline;
    double from; /* the first release */
    double to;   /* the last end, and always later than `from` */
    js_gantt_job *jobs;
    js_downtime *downtimes; /* machine by machine: closed times in order, then breakdowns */
    size_t downtime_count;
    size_t downtime_capacity;
    bool downtime_is_cut;
} js_gantt;

/* `seed` is the run's. Destroy it afterwards, also on failure. */
bool js_gantt_create(js_gantt *gantt, const char *title, const js_instance *instance,
                     const js_placement *schedule, uint64_t seed, js_error *error);
void js_gantt_destroy(js_gantt *gantt);

/* Append a whole file. */
void js_gantt_write_svg(const js_gantt *gantt, js_text *svg);
void js_gantt_write_page(const js_gantt *gantt, js_text *page);

#endif
