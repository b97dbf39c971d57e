/* A front is a set of stable policies of which none dominates another in the set's objectives. */
#ifndef JS_FRONT_FRONT_H
#define JS_FRONT_FRONT_H

#include "front/policy_set.h"

/* Makes `front` the front of its members and the newcomers together. Of policies with the same
 * score, the smallest stays; beyond `limit` members, the most crowded go. Members end up in order
 * of their scores, with ids p1, p2, ... */
bool js_front_merge(js_policy_set *front, const js_policy *newcomers, const js_score *scores,
                    size_t count, size_t limit, js_error *error);

/* False for a front from a file that leaves out some policy's objectives. */
bool js_front_is_scored(const js_policy_set *front);

/* Finds a member by its id, by "knee", or by the name of the objective that it is best at. */
bool js_front_choose(const js_policy_set *front, const char *choice, size_t *index,
                     js_error *error);

/* Appends a copy of that member to a set. */
bool js_front_pick(js_policy_set *set, const js_policy_set *front, const char *choice,
                   js_error *error);

#endif
