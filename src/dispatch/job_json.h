/* What the dispatcher's lines and its saved state have in common. For use inside io only. */
#ifndef JS_DISPATCH_JOB_JSON_H
#define JS_DISPATCH_JOB_JSON_H

#include "base/number.h"
#include "base/timeline.h"
#include "format/json.h"
#include "jitshop/dispatcher.h"

/* These leave *value alone when the member is absent or null, which fails if it is `needed`. */
bool js_member_number(const cJSON *object, const char *key, bool needed, double *value,
                      js_error *error);
bool js_member_whole(const cJSON *object, const char *key, double least, size_t *value,
                     js_error *error);
bool js_member_switch(const cJSON *object, const char *key, bool *value, js_error *error);

/* A number, or a date on the timeline. */
bool js_member_moment(const cJSON *object, const char *key, bool needed,
                      const js_timeline *timeline, double *value, js_error *error);

/* A string, or a whole number, whose digits go into `room`. */
bool js_member_name(const cJSON *object, const char *key, js_number_text *room, const char **value,
                    js_error *error);

/* Owns its arrays; the names are the document's. Starts as {0}. */
typedef struct {
    jitshop_operation *operations;
    jitshop_candidate *candidates;
} js_job_route;

/* Points the event at the "operations" of `job`, such as [{"M1": 3, "M2": 5}, {"M2": 4}]. Destroy
 * the route afterwards, also on failure. */
bool js_job_route_read(js_job_route *route, const cJSON *job, jitshop_event *event,
                       js_error *error);
void js_job_route_destroy(js_job_route *route);

/* These append `, "key": value`. A NULL name is null. */
void js_add_number_member(js_text *text, const char *key, double value);
void js_add_switch_member(js_text *text, const char *key, bool value);
void js_add_name_member(js_text *text, const char *key, const char *name);

#endif
