#include "evo/auto/estimates.h"

#include "base/memory.h"
#include "base/sample.h"

#include <math.h>

enum { NEIGHBOURS = 9 };

/* Of the level. It keeps a quiet week, where one late job doubles the tardiness, from counting as
 * much as a busy one. */
#define OFFSET 0.3
#define LEVEL_RATE 0.2

#define SHARED_GAIN 0.15 /* for what a member's neighbours have in common */

/* These two are in units of the noise. */
#define HARM_OF_AN_EDIT 0.5
#define SURPRISE 3.0

#define EXACT_NOISE 0.04        /* stands in for it where scores have none */
#define COST_OF_INSTABILITY 1.0 /* on the logarithms */

/* Members that others are compared with. */
typedef struct {
    size_t members[JS_MOST_IN_A_RACE];
    size_t count;
} group;

/* The old members, or all if there are none. */
static group references_of(const js_archive *archive) {
    group g = {.count = 0};
    for (size_t pass = 0; pass < 2 && g.count == 0; pass++) {
        for (size_t i = 0; i < archive->count; i++) {
            g.members[g.count] = i;
            g.count += pass > 0 || !archive->members[i].is_new;
        }
    }
    return g;
}

/* The references in the same part of the front. */
static group neighbours_of(const js_archive *archive, const js_member *member, group references) {
    size_t dimensions = js_objective_count(archive->objectives);
    if (dimensions == 1 || member->variance == JS_UNKNOWN_VARIANCE) {
        return references;
    }
    double distances[JS_MOST_IN_A_RACE] = {0};
    for (size_t k = 0; k < dimensions; k++) {
        double range = js_archive_range(archive, k);
        for (size_t i = 0; i < references.count; i++) {
            const js_member *other = &archive->members[references.members[i]];
            distances[i] += fabs(other->estimate.of[k] - member->estimate.of[k]) / range;
        }
    }
    group near = {.count = 0};
    for (; near.count < js_min_size(NEIGHBOURS, references.count); near.count++) {
        size_t nearest = 0;
        for (size_t i = 1; i < references.count; i++) {
            nearest = distances[i] < distances[nearest] ? i : nearest;
        }
        near.members[near.count] = references.members[nearest];
        distances[nearest] = INFINITY;
    }
    return near;
}

/* Of the group's finite values, or of their distances from `centre` if there is one. */
static double median(const group *g, const js_vector *values, size_t k, const double *centre) {
    double taken[JS_MOST_IN_A_RACE];
    size_t count = 0;
    for (size_t i = 0; i < g->count; i++) {
        double value = values[g->members[i]].of[k];
        taken[count] = centre ? fabs(value - *centre) : value;
        count += isfinite(value) != 0;
    }
    return count > 0 ? js_median(taken, count) : 0;
}

/* How far each logarithm lies from the estimate. What all share is due to the instances, and is
 * taken out. */
static void find_residuals(js_archive *archive, const js_score *scores, const group *references,
                           js_vector *residuals) {
    for (size_t i = 0; i < archive->count; i++) {
        js_score_project(&scores[i], archive->objectives, residuals[i].of);
    }
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        double *level = &archive->level.of[k];
        *level += (*level > 0 ? LEVEL_RATE : 1) * (median(references, residuals, k, NULL) - *level);
        for (size_t i = 0; i < archive->count; i++) {
            double *value = &residuals[i].of[k];
            *value = log(*value + fmax(OFFSET * *level, 1e-9)) - archive->members[i].estimate.of[k];
        }
        double shared = median(references, residuals, k, NULL);
        for (size_t i = 0; i < archive->count; i++) {
            residuals[i].of[k] -= shared;
        }
    }
}

/* The step of a Kalman filter. An instance may suit a whole part of the front, so a member is
 * judged beside its neighbours, and what they share moves them all alike. A few edits change far
 * more than the others, so a surprise counts for at least half. */
static js_vector correction_of(js_archive *archive, size_t index, const group *references,
                               const js_vector *residuals, double variance) {
    const double deviations_in_median = 0.6745;
    const js_member *member = &archive->members[index];
    group near = neighbours_of(archive, member, *references);
    js_vector correction = {0};
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        double own = residuals[index].of[k];
        if (variance == 0) {
            archive->noise.of[k] = EXACT_NOISE;
            correction.of[k] = isfinite(own) ? own : COST_OF_INSTABILITY;
            continue;
        }
        double shared = median(&near, residuals, k, NULL);
        double deviation = median(&near, residuals, k, &shared) / deviations_in_median;
        double noise = deviation / sqrt(variance);
        archive->noise.of[k] = index == k || index == 0 ? noise : archive->noise.of[k];
        double harm = member->is_edited ? HARM_OF_AN_EDIT * noise : 0;
        own = (isfinite(own) ? own - shared : COST_OF_INSTABILITY) - harm;
        double gain = member->variance / (member->variance + variance);
        gain = fabs(own) > SURPRISE * deviation ? fmax(gain, 0.5) : gain;
        correction.of[k] = harm + gain * own + SHARED_GAIN / variance * shared;
    }
    return correction;
}

void js_archive_observe(js_archive *archive, const js_score *scores, double variance) {
    group references = references_of(archive);
    js_vector residuals[JS_MOST_IN_A_RACE];
    js_vector corrections[JS_MOST_IN_A_RACE];
    find_residuals(archive, scores, &references, residuals);
    for (size_t i = 0; i < archive->count; i++) {
        corrections[i] = correction_of(archive, i, &references, residuals, variance);
    }
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        for (size_t i = 0; i < archive->count; i++) {
            archive->members[i].estimate.of[k] += corrections[i].of[k];
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < archive->count; i++) {
        js_member *member = &archive->members[i];
        member->variance *= variance > 0 ? variance / (member->variance + variance) : 0;
        member->is_edited = false;
        if (member->is_new && !js_score_is_stable(&scores[i])) {
            js_policy_destroy(&member->policy);
            archive->unstable++;
        } else {
            archive->members[kept++] = *member;
        }
    }
    archive->count = kept;
}
