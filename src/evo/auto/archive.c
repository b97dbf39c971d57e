#include "evo/auto/archive.h"

#include "base/median.h"
#include "base/memory.h"

#include <math.h>

enum {
    MOST_MEMBERS = JS_ARCHIVE_SIZE + JS_OFFSPRING_COUNT,
    PLACES_FOR_AN_OBJECTIVE = 15,
    NEIGHBOURS = 9
};

/* Of the level. It keeps a quiet week, where one late job doubles the tardiness, from counting as
 * much as a busy one. */
#define OFFSET 0.3
#define LEVEL_RATE 0.2
#define SHARED_GAIN 0.15

/* These three are in units of the noise. */
#define HARM_OF_AN_EDIT 0.5
#define SURPRISE 3.0
#define PENALTY_FOR_A_NODE 0.003

#define LEAST_PENALTY_FOR_A_NODE 1e-5
#define EXACT_NOISE 0.04        /* stands in for it where scores have none */
#define COST_OF_INSTABILITY 1.0 /* on the logarithms */
#define LEAST_RANGE 0.02        /* keeps noise small where the members hardly differ */

size_t js_archive_capacity(js_objective_set objectives) {
    return js_min_size(PLACES_FOR_AN_OBJECTIVE * (js_objective_count(objectives) + 1),
                       JS_ARCHIVE_SIZE);
}

/* How far the best members for the objectives lie apart in this one. */
static double range_of(const js_archive *archive, size_t k) {
    double range = LEAST_RANGE;
    for (size_t i = 0; i < js_min_size(js_objective_count(archive->objectives), archive->count);
         i++) {
        const js_member *leader = &archive->members[i];
        range = fmax(range, leader->estimate.of[k]);
    }
    return range;
}

/* Members that others are compared with. */
typedef struct {
    size_t members[MOST_MEMBERS];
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
    double distances[MOST_MEMBERS] = {0};
    for (size_t k = 0; k < dimensions; k++) {
        double range = range_of(archive, k);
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
    double taken[MOST_MEMBERS];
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
    js_vector residuals[MOST_MEMBERS];
    js_vector corrections[MOST_MEMBERS];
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

/* The first places, and half of the later ones, are for one objective, to push the front's ends. */
static js_vector weights_of(size_t place, size_t dimensions) {
    size_t turn = place / dimensions;
    js_random random = {place};
    js_vector weights = {0};
    for (size_t k = 0; k < dimensions; k++) {
        weights.of[k] =
            turn % 2 == 0 ? (double)(k == place % dimensions) : js_random_exponential(&random, 1);
        weights.of[k] += 0.001;
    }
    return weights;
}

/* So that each objective counts by its range. */
static js_vector scaled_weights(const js_archive *archive, size_t place) {
    size_t dimensions = js_objective_count(archive->objectives);
    js_vector weights = weights_of(place, dimensions);
    for (size_t k = 0; k < dimensions; k++) {
        weights.of[k] /= range_of(archive, k);
    }
    return weights;
}

/* Less is better. The worst weighted objective finds dents in the front, and the sum rewards any
 * gain. */
static double scalarise(const js_archive *archive, const js_vector *weights,
                        const js_member *member) {
    double nodes = (double)js_policy_size(&member->policy);
    double worst = -INFINITY;
    double sum = 0;
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        double penalty = fmax(PENALTY_FOR_A_NODE * archive->noise.of[k], LEAST_PENALTY_FOR_A_NODE);
        double weighted = weights->of[k] * (member->estimate.of[k] + penalty * nodes);
        worst = fmax(worst, weighted);
        sum += weighted;
    }
    return worst + sum;
}

static void count_from_the_best(js_archive *archive) {
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        double least = INFINITY;
        for (size_t i = 0; i < archive->count; i++) {
            least = fmin(least, archive->members[i].estimate.of[k]);
        }
        for (size_t i = 0; i < archive->count; i++) {
            archive->members[i].estimate.of[k] -= least;
        }
    }
}

/* In shares of a sample. */
static double distance_between(const js_member *a, const js_member *b) {
    size_t decisions = a->policy.routing == b->policy.routing ? 0 : JS_SAMPLE_DECISIONS;
    for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        decisions += js_fingerprint_distance(&a->fingerprints[kind], &b->fingerprints[kind]);
    }
    return (double)decisions / (double)JS_SAMPLE_DECISIONS;
}

void js_archive_select(js_archive *archive, size_t most, double niche) {
    count_from_the_best(archive);
    js_member *members = archive->members;
    js_vector weights[MOST_MEMBERS];
    double nearest[MOST_MEMBERS]; /* the distance to a member that has its place */
    for (size_t i = 0; i < archive->count; i++) {
        weights[i] = scaled_weights(archive, i);
        nearest[i] = INFINITY;
    }
    size_t place = 0;
    for (; place < js_min_size(most, archive->count); place++) {
        size_t best = archive->count;
        double least = INFINITY;
        for (size_t i = place; i < archive->count; i++) {
            double value = scalarise(archive, &weights[place], &members[i]);
            if (value < least && nearest[i] >= niche * (double)place / (double)most) {
                best = i;
                least = value;
            }
        }
        if (best == archive->count) {
            break;
        }
        js_member placed = members[best];
        members[best] = members[place];
        nearest[best] = nearest[place];
        members[place] = placed;
        for (size_t i = place + 1; i < archive->count; i++) {
            nearest[i] = fmin(nearest[i], distance_between(&placed, &members[i]));
        }
    }
    while (archive->count > place) {
        js_policy_destroy(&members[--archive->count].policy);
    }
}

size_t js_archive_draw_place(const js_archive *archive, js_random *random) {
    /* With more objectives, fewer of the places are near each end of the front. */
    double bias = 1 + 0.5 * (double)js_min_size(js_objective_count(archive->objectives), 3);
    return (size_t)(pow(js_random_unit(random), bias) * (double)archive->count);
}

const js_member *js_archive_draw_mate(const js_archive *archive, size_t place, js_random *random) {
    js_vector weights = scaled_weights(archive, place);
    const js_member *best = &archive->members[js_archive_draw_place(archive, random)];
    for (size_t i = 2; i < 2 * js_objective_count(archive->objectives); i++) {
        const js_member *other = &archive->members[js_archive_draw_place(archive, random)];
        best =
            scalarise(archive, &weights, other) < scalarise(archive, &weights, best) ? other : best;
    }
    return best;
}

void js_archive_destroy(js_archive *archive) {
    while (archive->count > 0) {
        js_policy_destroy(&archive->members[--archive->count].policy);
    }
}
