/* Fills a run's js_holdings. It only watches, so a run goes alike with and without. For use inside
 * sim only. */
#ifndef JS_SIM_EVENTS_RUN_LOG_H
#define JS_SIM_EVENTS_RUN_LOG_H

#include "sim/events/run_state.h"
#include "sim/run/wait_event.h"

static inline bool js_wants_waits(const js_run *run) {
    return run->schedule && run->holdings && !run->holdings->skips_waits;
}

void js_begin_log(const js_simulation *s);

/* Call at the end of each instant, if the run has a log. False when memory has run out. */
bool js_update_log(js_simulation *s);

/* The rest is for a run that logs waits. */
void js_log_machine(js_simulation *s, uint32_t number, js_wait_event_kind kind);
void js_log_job(js_simulation *s, uint32_t job, js_wait_event_kind kind);

/* Call these before the clock moves on, when a pass has begun, and for each job that it routed. */
void js_log_stranded_jobs(js_simulation *s);
void js_log_jobs_to_route(js_simulation *s);
void js_log_route(js_simulation *s, uint32_t job);

#endif
