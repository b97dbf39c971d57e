/* Auto's archive: the policies that it breeds from, and what it believes each to be worth. */
#ifndef JS_EVO_AUTO_ARCHIVE_H
#define JS_EVO_AUTO_ARCHIVE_H

#include "evo/auto/decision_sample.h"
#include "evo/settings.h"

enum {
    JS_ARCHIVE_SIZE = 60, /* the most, as in a checkpoint of format 1 */
    JS_OFFSPRING_COUNT = 100,
    JS_MOST_IN_A_RACE = JS_ARCHIVE_SIZE + JS_OFFSPRING_COUNT
};

/* So large that the first score replaces the estimate. */
#define JS_UNKNOWN_VARIANCE 100.0

/* A number for each chosen objective. */
typedef struct {
    double of[JS_MAX_CHOSEN_OBJECTIVES];
} js_vector;

/* Owns its policy. */
typedef struct {
    js_policy policy;
    js_fingerprint fingerprints[JS_RULE_KIND_COUNT];
    /* The logarithms of its objectives, less those of the best members. A child starts with its
     * parents', and every race corrects them. */
    js_vector estimate;
    double variance; /* of the estimate; that of a score in a race's last stage is 1 */
    bool is_new;     /* it has not been through a race yet */
    bool is_edited;  /* and has not been scored since */
} js_member;

/* Starts zeroed but for its objectives. Between races it is in order, with the best first. */
typedef struct {
    js_objective_set objectives;
    js_member members[JS_MOST_IN_A_RACE];
    size_t count;
    size_t unstable; /* newcomers that have left for that reason */
    js_vector level; /* the members' usual objectives, over the recent instances */
    js_vector noise; /* of a logarithm on the latest instances, scaled to a variance of 1 */
} js_archive;

/* How many members go on from one race to the next. */
size_t js_archive_capacity(js_objective_set objectives);

/* How far the best members for the objectives lie apart in the one with this number. */
double js_archive_range(const js_archive *archive, size_t k);

/* Keeps the `most` best. The first places are for the objectives in their order, and each later one
 * weighs them in its own way. A member must differ from all that are ahead of it in a share of the
 * sampled decisions, which grows from 0 to `niche` with its place. */
void js_archive_select(js_archive *archive, size_t most, double niche);

/* Any place, but more often an early one. */
size_t js_archive_draw_place(const js_archive *archive, js_random *random);

/* A member that is good by the weights of that place. */
const js_member *js_archive_draw_mate(const js_archive *archive, size_t place, js_random *random);

void js_archive_destroy(js_archive *archive);

#endif
