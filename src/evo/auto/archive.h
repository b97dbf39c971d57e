/* Auto's archive: the best policies so far, and the scale on which it compares policies. */
#ifndef JS_EVO_AUTO_ARCHIVE_H
#define JS_EVO_AUTO_ARCHIVE_H

#include "evo/auto/decision_sample.h"
#include "evo/settings.h"

enum { JS_ARCHIVE_SIZE = 60, JS_OFFSPRING_COUNT = 50 };

/* A number for each chosen objective. */
typedef struct {
    double of[JS_MAX_CHOSEN_OBJECTIVES];
} js_vector;

/* Owns its policy and its scores by source. {0} may be destroyed. */
typedef struct {
    js_policy policy;
    js_fingerprint fingerprints[JS_RULE_KIND_COUNT];
    js_score score;
    js_score *by_source;
    js_vector normalised; /* on the archive's scale */
    /* With rotation: the sets of instances that it has met before the present one, and what they
     * add to the logarithms of its objectives. */
    size_t earlier_sets;
    js_vector correction;
} js_member;

void js_member_destroy(js_member *member);

/* Starts zeroed but for its objectives and capacity. */
typedef struct {
    js_objective_set objectives;
    size_t capacity; /* JS_ARCHIVE_SIZE at most */
    js_member members[JS_ARCHIVE_SIZE + JS_OFFSPRING_COUNT];
    size_t count;
    js_vector offset; /* keeps the logarithm of a tardiness of 0 finite */
    js_vector least;  /* of the members' logarithms */
    js_vector range;
    js_vector noise; /* of a logarithm on one set of instances; 0 without rotation */
} js_archive;

/* The logarithms of a stable score, so that equal steps are equal percentages. */
js_vector js_log_objectives(const js_archive *archive, const js_score *score);

/* The same for a member, from all the instances that it has met. The fewer those are, the more it
 * is taken to have been lucky. */
js_vector js_estimated_logs(const js_archive *archive, const js_member *member);

/* Gives the members their scores on new instances, and drops those that are unstable there. Each of
 * `again` has a member's policy, in order, and loses its scores by source. */
void js_archive_rotate(js_archive *archive, js_member *again);

/* Those on the scale where the members run from 0 to 1, with a small penalty for each node. */
js_vector js_normalise(const js_archive *archive, js_vector logs, size_t nodes);

/* Takes over a stable newcomer. At most JS_OFFSPRING_COUNT may join between two selections. */
void js_archive_join(js_archive *archive, js_member *newcomer);

/* Renews the scale, and keeps the best by NSGA-II's order of their normalised points. */
bool js_archive_select(js_archive *archive, js_error *error);

/* Each objective's weight for one child. Lone objectives are drawn often, to push the ends. */
js_vector js_random_weights(js_objective_set objectives, js_random *random);

/* An augmented Chebyshev scalarisation of a normalised point; less is better. */
double js_scalarise(js_objective_set objectives, const js_vector *weights,
                    const js_vector *normalised);

/* The best for the weight vector among `entrants` random members. */
const js_member *js_archive_tournament(const js_archive *archive, const js_vector *weights,
                                       size_t entrants, js_random *random);

/* How far a normalised point lies beyond all members. It is below 0 if one of them dominates it. */
double js_archive_lead(const js_archive *archive, const js_vector *normalised);

void js_archive_destroy(js_archive *archive);

#endif
