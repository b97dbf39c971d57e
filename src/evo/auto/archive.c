#include "evo/auto/archive.h"

#include "base/memory.h"
#include "base/random.h"
#include "moea/nsga2.h"

#include <math.h>

#define CHARGE_FOR_A_NODE 0.0005
#define LEAST_RANGE 0.25 /* keeps noise small where the members hardly differ */
#define SHARE_OF_LONE_AIMS 0.3

void js_member_destroy(js_member *member) {
    js_policy_destroy(&member->policy);
    free(member->by_source);
    *member = (js_member){0};
}

js_vector js_level_of(const js_elite *elite, const js_score *score) {
    js_vector level = {0};
    js_score_project(score, elite->objectives, level.of);
    for (size_t k = 0; k < js_objective_count(elite->objectives); k++) {
        level.of[k] = log(level.of[k] + elite->offset.of[k]);
    }
    return level;
}

js_vector js_place_of(const js_elite *elite, js_vector level, size_t nodes) {
    for (size_t k = 0; k < js_objective_count(elite->objectives); k++) {
        level.of[k] = (level.of[k] - elite->least.of[k]) / elite->range.of[k] +
                      CHARGE_FOR_A_NODE * (double)nodes;
    }
    return level;
}

void js_elite_join(js_elite *elite, js_member *newcomer) {
    elite->members[elite->count++] = *newcomer;
    *newcomer = (js_member){0};
}

static void expel(js_elite *elite, size_t index) {
    js_member_destroy(&elite->members[index]);
    elite->members[index] = elite->members[--elite->count];
}

static void renew_offset(js_elite *elite) {
    elite->offset = (js_vector){0};
    for (size_t k = 0; k < js_objective_count(elite->objectives); k++) {
        for (size_t i = 0; i < elite->count; i++) {
            js_vector values;
            js_score_project(&elite->members[i].score, elite->objectives, values.of);
            elite->offset.of[k] += 0.01 * values.of[k] / (double)elite->count;
        }
        elite->offset.of[k] = fmax(elite->offset.of[k], 1e-9);
    }
}

static void renew_scale(js_elite *elite) {
    renew_offset(elite);
    for (size_t i = 0; i < elite->count; i++) {
        elite->members[i].place = js_level_of(elite, &elite->members[i].score);
    }
    for (size_t k = 0; k < js_objective_count(elite->objectives); k++) {
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t i = 0; i < elite->count; i++) {
            least = fmin(least, elite->members[i].place.of[k]);
            most = fmax(most, elite->members[i].place.of[k]);
        }
        elite->least.of[k] = least;
        elite->range.of[k] = fmax(most - least, LEAST_RANGE);
    }
    for (js_member *m = elite->members; m < elite->members + elite->count; m++) {
        m->place = js_place_of(elite, m->place, js_policy_size(&m->policy));
    }
}

bool js_elite_select(js_elite *elite, js_error *error) {
    renew_scale(elite);
    size_t dimensions = js_objective_count(elite->objectives);
    double values[JS_COUNT(elite->members) * JS_MAX_CHOSEN_OBJECTIVES];
    js_standing standings[JS_COUNT(elite->members)];
    bool goes[JS_COUNT(elite->members)] = {0};
    for (size_t i = 0; i < elite->count; i++) {
        memcpy(values + i * dimensions, elite->members[i].place.of, dimensions * sizeof *values);
    }
    if (elite->count <= JS_ELITE_SIZE) {
        return true;
    }
    if (!js_nsga2_sort((js_points){values, elite->count, dimensions}, standings, error)) {
        return false;
    }
    for (size_t i = JS_ELITE_SIZE; i < elite->count; i++) {
        goes[standings[i].index] = true;
    }
    for (size_t i = elite->count; i-- > 0;) {
        if (goes[i]) {
            expel(elite, i);
        }
    }
    renew_scale(elite);
    return true;
}

js_vector js_random_aim(js_objective_set objectives, js_random *random) {
    size_t dimensions = js_objective_count(objectives);
    bool is_lone = js_random_unit(random) < SHARE_OF_LONE_AIMS;
    size_t lone = js_random_below(random, dimensions);
    js_vector aim = {0};
    double total = 0;
    for (size_t k = 0; k < dimensions; k++) {
        aim.of[k] = 0.01 + (is_lone ? (double)(k == lone) : js_random_exponential(random, 1));
        total += aim.of[k];
    }
    for (size_t k = 0; k < dimensions; k++) {
        aim.of[k] /= total;
    }
    return aim;
}

/* The worst weighted objective finds dents in the front, and the sum rewards any gain. */
double js_shortfall(js_objective_set objectives, const js_vector *aim, const js_vector *place) {
    double worst = -INFINITY;
    double sum = 0;
    for (size_t k = 0; k < js_objective_count(objectives); k++) {
        double weighted = aim->of[k] * place->of[k];
        worst = weighted > worst ? weighted : worst;
        sum += weighted;
    }
    return worst + sum;
}

const js_member *js_elite_tournament(const js_elite *elite, const js_vector *aim, size_t entrants,
                                     js_random *random) {
    const js_member *best = &elite->members[js_random_below(random, elite->count)];
    for (size_t i = 1; i < entrants; i++) {
        const js_member *rival = &elite->members[js_random_below(random, elite->count)];
        if (js_shortfall(elite->objectives, aim, &rival->place) <
            js_shortfall(elite->objectives, aim, &best->place)) {
            best = rival;
        }
    }
    return best;
}

double js_elite_lead(const js_elite *elite, const js_vector *place) {
    size_t dimensions = js_objective_count(elite->objectives);
    double lead = INFINITY;
    for (const js_member *m = elite->members; m < elite->members + elite->count; m++) {
        double over_this = -INFINITY;
        for (size_t k = 0; k < dimensions; k++) {
            over_this = fmax(over_this, m->place.of[k] - place->of[k]);
        }
        lead = fmin(lead, over_this);
    }
    return lead;
}

void js_elite_destroy(js_elite *elite) {
    while (elite->count > 0) {
        js_member_destroy(&elite->members[--elite->count]);
    }
}
