/* What the dispatcher's lines and its saved state have in common. */
#ifndef JS_DISPATCH_JOB_JSON_H
#define JS_DISPATCH_JOB_JSON_H

#include "base/pool.h"
#include "dispatch/dispatcher.h"
#include "format/json.h"

/* In both, a member that is null is absent. */
js_json js_optional_member(js_json object, const char *key);

/* These leave the result alone when the member is absent, which fails if it is `needed`. */
bool js_read_number_member(js_json object, const char *key, bool needed, double *number,
                           js_error *error);
bool js_read_count_member(js_json object, const char *key, double least, size_t *count,
                          js_error *error);
/* A number, or a date on the timeline. */
bool js_read_moment_member(const js_timeline *timeline, js_json object, const char *key,
                           bool needed, double *time, js_error *error);
bool js_read_switch_member(js_json object, const char *key, bool *on, js_error *error);

/* Reads the "operations" of `job`, such as [{"M1": 3, "M2": 5}, {"M2": 4}], its "after" and its
 * "size". The pool gets the arrays; the machines' names stay the document's. */
bool js_job_route_read(js_json job, const js_timeline *timeline, jitshop_event *event,
                       js_job_details *details, js_pool *pool, js_error *error);

#endif
