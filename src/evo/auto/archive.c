#include "evo/auto/archive.h"

#include "base/memory.h"
#include "base/random.h"
#include "moea/nsga2.h"

#include <math.h>

#define SIZE_PENALTY 0.0005
#define CAUTION 1.0      /* in standard errors */
#define MORE_CAUTION 4.0 /* beyond that, for a member to count as proven */
#define LEAST_RANGE 0.25 /* keeps noise small where the members hardly differ */
#define SHARE_OF_SINGLE_OBJECTIVES 0.3

void js_member_destroy(js_member *member) {
    js_policy_destroy(&member->policy);
    free(member->by_source);
    *member = (js_member){0};
}

js_vector js_log_objectives(const js_archive *archive, const js_score *score) {
    js_vector logs = {0};
    js_score_project(score, archive->objectives, logs.of);
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        logs.of[k] = log(logs.of[k] + archive->offset.of[k]);
    }
    return logs;
}

static double standard_error(const js_archive *archive, const js_member *member, size_t k) {
    return archive->noise.of[k] / sqrt((double)member->earlier_sets + 1);
}

js_vector js_estimated_logs(const js_archive *archive, const js_member *member) {
    js_vector logs = js_log_objectives(archive, &member->score);
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        logs.of[k] += member->correction.of[k] + CAUTION * standard_error(archive, member, k);
    }
    return logs;
}

js_vector js_normalise(const js_archive *archive, js_vector logs, size_t nodes) {
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        logs.of[k] = (logs.of[k] - archive->least.of[k]) / archive->range.of[k] +
                     SIZE_PENALTY * (double)nodes;
    }
    return logs;
}

void js_archive_join(js_archive *archive, js_member *newcomer) {
    archive->members[archive->count++] = *newcomer;
    *newcomer = (js_member){0};
}

static void remove_member(js_archive *archive, size_t index) {
    js_member_destroy(&archive->members[index]);
    archive->members[index] = archive->members[--archive->count];
}

static int by_value(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

/* It sorts them. */
static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* `changes` has each member's old estimate less its new logarithm. What they share is due to the
 * instances. The rest is averaged over all the sets that a member has met. */
static void correct_objective(js_archive *archive, size_t k, const js_vector *changes) {
    double values[JS_ARCHIVE_SIZE];
    for (size_t i = 0; i < archive->count; i++) {
        values[i] = changes[i].of[k];
    }
    double shared = median(values, archive->count);
    for (size_t i = 0; i < archive->count; i++) {
        js_member *member = &archive->members[i];
        double sets = (double)member->earlier_sets;
        member->correction.of[k] = (changes[i].of[k] - shared) * sets / (sets + 1);
        values[i] = fabs(changes[i].of[k] - shared) / sqrt(1 + 1 / sets);
    }
    const double deviations_in_median = 0.6745;
    archive->noise.of[k] = median(values, archive->count) / deviations_in_median;
}

void js_archive_rotate(js_archive *archive, js_member *again) {
    js_vector changes[JS_ARCHIVE_SIZE];
    for (size_t i = archive->count; i-- > 0;) {
        js_member *member = &archive->members[i];
        if (!js_score_is_stable(&again[i].score)) {
            remove_member(archive, i);
            changes[i] = changes[archive->count];
            continue;
        }
        js_vector before = js_log_objectives(archive, &member->score);
        js_vector after = js_log_objectives(archive, &again[i].score);
        for (size_t k = 0; k < JS_MAX_CHOSEN_OBJECTIVES; k++) {
            changes[i].of[k] = before.of[k] + member->correction.of[k] - after.of[k];
        }
        free(member->by_source);
        member->by_source = again[i].by_source;
        again[i].by_source = NULL;
        member->score = again[i].score;
        member->earlier_sets++;
    }
    for (size_t k = 0; archive->count > 0 && k < js_objective_count(archive->objectives); k++) {
        correct_objective(archive, k, changes);
    }
}

static void renew_offset(js_archive *archive) {
    archive->offset = (js_vector){0};
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        for (size_t i = 0; i < archive->count; i++) {
            js_vector values;
            js_score_project(&archive->members[i].score, archive->objectives, values.of);
            archive->offset.of[k] += 0.01 * values.of[k] / (double)archive->count;
        }
        archive->offset.of[k] = fmax(archive->offset.of[k], 1e-9);
    }
}

static void renew_scale(js_archive *archive) {
    renew_offset(archive);
    for (size_t i = 0; i < archive->count; i++) {
        archive->members[i].normalised = js_estimated_logs(archive, &archive->members[i]);
    }
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t i = 0; i < archive->count; i++) {
            least = fmin(least, archive->members[i].normalised.of[k]);
            most = fmax(most, archive->members[i].normalised.of[k]);
        }
        archive->least.of[k] = least;
        archive->range.of[k] = fmax(most - least, LEAST_RANGE);
    }
    for (js_member *m = archive->members; m < archive->members + archive->count; m++) {
        m->normalised = js_normalise(archive, m->normalised, js_policy_size(&m->policy));
    }
}

/* Lucky newcomers would soon push out a member that has done well on many instances. So for each
 * objective, the one that is best even on a cautious view stays. */
static void mark_proven(const js_archive *archive, bool *is_proven) {
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        size_t best = 0;
        double least = INFINITY;
        for (size_t i = 0; i < archive->count; i++) {
            const js_member *member = &archive->members[i];
            double bound = js_estimated_logs(archive, member).of[k] +
                           MORE_CAUTION * standard_error(archive, member, k);
            best = bound < least ? i : best;
            least = fmin(bound, least);
        }
        is_proven[best] |= archive->noise.of[k] > 0;
    }
}

bool js_archive_select(js_archive *archive, js_error *error) {
    renew_scale(archive);
    size_t dimensions = js_objective_count(archive->objectives);
    double values[JS_COUNT(archive->members) * JS_MAX_CHOSEN_OBJECTIVES];
    js_rank_and_crowding ranking[JS_COUNT(archive->members)];
    bool goes[JS_COUNT(archive->members)] = {0};
    for (size_t i = 0; i < archive->count; i++) {
        memcpy(values + i * dimensions, archive->members[i].normalised.of,
               dimensions * sizeof *values);
    }
    if (archive->count <= archive->capacity) {
        return true;
    }
    if (!js_nsga2_sort((js_points){values, archive->count, dimensions}, ranking, NULL, error)) {
        return false;
    }
    bool is_proven[JS_COUNT(archive->members)] = {0};
    mark_proven(archive, is_proven);
    for (size_t i = archive->count, left = archive->count; left > archive->capacity && i-- > 0;) {
        goes[ranking[i].index] = !is_proven[ranking[i].index];
        left -= goes[ranking[i].index];
    }
    for (size_t i = archive->count; i-- > 0;) {
        if (goes[i]) {
            remove_member(archive, i);
        }
    }
    renew_scale(archive);
    return true;
}

js_vector js_random_weights(js_objective_set objectives, js_random *random) {
    size_t dimensions = js_objective_count(objectives);
    bool is_lone = js_random_unit(random) < SHARE_OF_SINGLE_OBJECTIVES;
    size_t lone = js_random_below(random, dimensions);
    js_vector weights = {0};
    double total = 0;
    for (size_t k = 0; k < dimensions; k++) {
        weights.of[k] = 0.01 + (is_lone ? (double)(k == lone) : js_random_exponential(random, 1));
        total += weights.of[k];
    }
    for (size_t k = 0; k < dimensions; k++) {
        weights.of[k] /= total;
    }
    return weights;
}

/* The worst weighted objective finds dents in the front, and the sum rewards any gain. */
double js_scalarise(js_objective_set objectives, const js_vector *weights,
                    const js_vector *normalised) {
    double worst = -INFINITY;
    double sum = 0;
    for (size_t k = 0; k < js_objective_count(objectives); k++) {
        double weighted = weights->of[k] * normalised->of[k];
        worst = weighted > worst ? weighted : worst;
        sum += weighted;
    }
    return worst + sum;
}

const js_member *js_archive_tournament(const js_archive *archive, const js_vector *weights,
                                       size_t entrants, js_random *random) {
    const js_member *best = &archive->members[js_random_below(random, archive->count)];
    for (size_t i = 1; i < entrants; i++) {
        const js_member *entrant = &archive->members[js_random_below(random, archive->count)];
        if (js_scalarise(archive->objectives, weights, &entrant->normalised) <
            js_scalarise(archive->objectives, weights, &best->normalised)) {
            best = entrant;
        }
    }
    return best;
}

double js_archive_lead(const js_archive *archive, const js_vector *normalised) {
    size_t dimensions = js_objective_count(archive->objectives);
    double lead = INFINITY;
    for (const js_member *m = archive->members; m < archive->members + archive->count; m++) {
        double over_this = -INFINITY;
        for (size_t k = 0; k < dimensions; k++) {
            over_this = fmax(over_this, m->normalised.of[k] - normalised->of[k]);
        }
        lead = fmin(lead, over_this);
    }
    return lead;
}

void js_archive_destroy(js_archive *archive) {
    while (archive->count > 0) {
        js_member_destroy(&archive->members[--archive->count]);
    }
}
