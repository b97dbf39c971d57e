#include "evo/auto/archive.h"

#include "base/memory.h"

#include <math.h>

enum { PLACES_FOR_ONE_OBJECTIVE = 30, PLACES_FOR_SEVERAL = 40 };

#define PENALTY_FOR_A_NODE 0.003 /* in units of the noise */
#define LEAST_PENALTY_FOR_A_NODE 1e-5
#define BIAS_TO_EARLY_PLACES 1.5
#define LEAST_RANGE 0.02 /* keeps noise small where the members hardly differ */

size_t js_archive_capacity(js_objective_set objectives) {
    return js_objective_count(objectives) > 1 ? PLACES_FOR_SEVERAL : PLACES_FOR_ONE_OBJECTIVE;
}

double js_archive_range(const js_archive *archive, size_t k) {
    double range = LEAST_RANGE;
    for (size_t i = 0; i < js_min_size(js_objective_count(archive->objectives), archive->count);
         i++) {
        const js_member *leader = &archive->members[i];
        range = fmax(range, leader->estimate.of[k]);
    }
    return range;
}

/* The first places are for one objective each, and the rest for a mix. */
static js_vector weights_of(size_t place, size_t dimensions) {
    js_random random = {place};
    js_vector weights = {0};
    for (size_t k = 0; k < dimensions; k++) {
        weights.of[k] = place < dimensions || dimensions == 1 ? (double)(k == place % dimensions)
                                                              : js_random_exponential(&random, 1);
        weights.of[k] += 0.001;
    }
    return weights;
}

/* So that each objective counts by its range. */
static js_vector scaled_weights(const js_archive *archive, size_t place) {
    size_t dimensions = js_objective_count(archive->objectives);
    js_vector weights = weights_of(place, dimensions);
    for (size_t k = 0; k < dimensions; k++) {
        weights.of[k] /= js_archive_range(archive, k);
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
    js_vector weights[JS_MOST_IN_A_RACE];
    double nearest[JS_MOST_IN_A_RACE]; /* the distance to a member that has its place */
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
    return (size_t)(pow(js_random_unit(random), BIAS_TO_EARLY_PLACES) * (double)archive->count);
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
