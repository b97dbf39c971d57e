/* The survivors of the auto method, and the scale on which it compares policies. */
#ifndef JS_EVO_AUTO_ARCHIVE_H
#define JS_EVO_AUTO_ARCHIVE_H

#include "evo/auto/decision_sample.h"
#include "evo/settings.h"

enum { JS_ELITE_SIZE = 60, JS_WAVE_SIZE = 50 };

/* A number for each chosen objective. */
typedef struct {
    double of[JS_MAX_CHOSEN_OBJECTIVES];
} js_vector;

/* Owns its policy and its scores by source. {0} may be destroyed. */
typedef struct {
    js_policy policy;
    js_fingerprint prints[JS_RULE_KIND_COUNT];
    js_score score;
    js_score *by_source;
    js_vector place; /* on the elite's scale */
} js_member;

void js_member_destroy(js_member *member);

/* Starts zeroed but for its objectives. */
typedef struct {
    js_objective_set objectives;
    js_member members[JS_ELITE_SIZE + JS_WAVE_SIZE];
    size_t count;
    js_vector offset; /* keeps the logarithm of a tardiness of 0 finite */
    js_vector least;  /* of the members' levels */
    js_vector range;
} js_elite;

/* The logarithms of a stable score, so that equal steps are equal percentages. */
js_vector js_level_of(const js_elite *elite, const js_score *score);

/* A level on the scale where the members run from 0 to 1, with a small charge for each node. */
js_vector js_place_of(const js_elite *elite, js_vector level, size_t nodes);

/* Takes over a stable newcomer. At most JS_WAVE_SIZE may join between two selections. */
void js_elite_join(js_elite *elite, js_member *newcomer);

/* Renews the scale, and keeps the best by NSGA-II's order of their places.
 */
bool js_elite_select(js_elite *elite, js_error *error);

/* How much each objective counts for one child. Lone objectives are drawn often, to push the ends.
 */
js_vector js_random_aim(js_objective_set objectives, js_random *random);

/* How far a place falls short for an aim; less is better. */
double js_shortfall(js_objective_set objectives, const js_vector *aim, const js_vector *place);

/* The best for the aim among `entrants` random members. */
const js_member *js_elite_tournament(const js_elite *elite, const js_vector *aim, size_t entrants,
                                     js_random *random);

/* How far a place lies beyond all members. It is below 0 if one of them dominates it. */
double js_elite_lead(const js_elite *elite, const js_vector *place);

void js_elite_destroy(js_elite *elite);

#endif
