/* Which machines are alike: every operation that one of them can do has just these candidates, and
 * takes as long on each. An instance finds that out while it is filled. */
#ifndef JS_PROBLEM_INSTANCE_LIKE_MACHINES_H
#define JS_PROBLEM_INSTANCE_LIKE_MACHINES_H

#include "rule/decision.h"

/* For one machine. It starts as {0}. */
typedef struct {
    uint32_t first_candidate; /* these two are of the first operation that it can do */
    uint16_t count;
    bool is_unlike;
    /* These two are kept for the first of like machines. */
    bool has_fractions;  /* so a sum of its times depends on their order */
    bool follows_itself; /* in some job's route */
} js_machine_likeness;

/* `all` are the instance's candidates. `before` is the job's operation before, or NULL. Returns how
 * many machines have turned out unlike. */
size_t js_note_likeness(js_machine_likeness *likeness, const js_candidate *all,
                        const js_operation *operation, const js_operation *before);

/* How many like machines this one is the first of; otherwise 0. They are those of the candidates
 * from its `first_candidate` on. */
size_t js_count_like_machines(const js_machine_likeness *likeness, const js_candidate *all,
                              size_t machine);

#endif
