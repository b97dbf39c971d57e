/* A shop's machines, each in one work centre, for figures that are given by centre. A machine's
 * centre is the smallest of its groups within which the jobs have a choice, or else itself. */
#ifndef JS_PROBLEM_INSTANCE_WORK_CENTRES_H
#define JS_PROBLEM_INSTANCE_WORK_CENTRES_H

#include "problem/instance/instance.h"

typedef struct {
    size_t count;
    const char **names; /* the shop owns them */
    uint32_t *of_machine;
} js_work_centres;

/* For jobs with a shop. The pool gets the arrays. */
bool js_find_work_centres(js_work_centres *centres, const js_instance *jobs, js_pool *pool,
                          js_error *error);

#endif
