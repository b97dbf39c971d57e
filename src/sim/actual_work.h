/* Operations as they really go, outside the loop for usual events. With overlap, one is worked off
 * in portions: each ends where one of its transfer lots is done, or where its supply runs out. For
 * use inside sim only. */
#ifndef JS_SIM_ACTUAL_WORK_H
#define JS_SIM_ACTUAL_WORK_H

#include "sim/feature_run.h"

/* Starts a job's present operation, in an instance with constraints. It may have begun earlier. */
void js_start_work(js_feature_run *s, uint32_t job, const js_candidate *chosen, double started_at);

/* The machine's event has come. */
void js_end_portion(js_feature_run *s, uint32_t number);

/* Stops or resumes the machine's work, as the shop state says. */
void js_follow_halt(js_feature_run *s, uint32_t number);

/* Call before a job is cancelled. */
void js_cut_work_short(js_feature_run *s, uint32_t job);

/* Brings the run's log of who holds what up to date. False when out of memory. */
bool js_log_holdings(js_feature_run *s);

#endif
