#include "evo/paper/population.h"

#include "base/memory.h"
#include "evo/paper/collaboration.h"
#include "front/score_points.h"
#include "front/serialise.h"
#include "moea/nsga2.h"

struct js_population {
    const js_train_settings *settings;
    const js_method *method;
    js_random *random;
    js_species_layout layout;
    js_individual *members[JS_RULE_KIND_COUNT]; /* for each species */
    js_policy_set archive; /* for its first_scored members, species by species */

    size_t pairing_count;
    js_pairing *pairings;
    js_policy *proposed; /* borrowing from `members` */
};

static size_t survivor_count(const js_method *method, const js_train_settings *settings) {
    if (!method->survival->keeps_archive) {
        return settings->population;
    }
    return settings->archive_size > 0 ? settings->archive_size : settings->population / 2;
}

/* Scores from different instances do not compare, so new ones outdate an archive's too. */
static bool scores_survivors(const js_method *method, const js_train_settings *settings) {
    return !method->survival->keeps_archive || settings->resample == JS_RESAMPLE_EACH_GENERATION;
}

static size_t scored_count(const js_method *method, const js_train_settings *settings) {
    return settings->population +
           (scores_survivors(method, settings) ? survivor_count(method, settings) : 0);
}

/* The first generation has no survivors. */
static js_species_layout layout_with(const js_method *method, const js_train_settings *settings,
                                     size_t survivors) {
    size_t first_scored = scores_survivors(method, settings) ? 0 : survivors;
    return (js_species_layout){first_scored + scored_count(method, settings), survivors,
                               first_scored};
}

size_t js_population_evaluations(const js_method *method, const js_train_settings *settings) {
    size_t scored = scored_count(method, settings);
    bool coevolves = method->representation->species > 1;
    return coevolves ? js_pairing_count(settings, scored) : scored;
}

static size_t species_count(const js_population *p) {
    return p->method->representation->species;
}

/* Room for the most that a species can hold. */
static js_individual *allocate_members(const js_population *p) {
    return js_array(survivor_count(p->method, p->settings) + p->settings->population,
                    sizeof(js_individual));
}

static void destroy_members(const js_population *p, js_individual *members) {
    for (size_t i = 0;
         members && i < survivor_count(p->method, p->settings) + p->settings->population; i++) {
        js_individual_destroy(&members[i]);
    }
    free(members);
}

void js_population_destroy(js_population *p) {
    if (!p) {
        return;
    }
    for (size_t species = 0; species < JS_RULE_KIND_COUNT; species++) {
        destroy_members(p, p->members[species]);
    }
    js_policy_set_destroy(&p->archive);
    free(p->pairings);
    free(p->proposed);
    free(p);
}

static bool populate(js_population *p, size_t species, js_error *error) {
    p->members[species] = allocate_members(p);
    bool ok = p->members[species] || js_out_of_memory(error);
    for (size_t i = 0; ok && i < p->layout.count; i++) {
        ok = p->method->representation->create(&p->members[species][i], species, i, p->settings,
                                               p->random, error);
    }
    return ok;
}

js_population *js_population_create(const js_method *method, const js_train_settings *settings,
                                    js_random *random, js_error *error) {
    js_population *p = js_allocate(1, sizeof *p, error);
    if (!p) {
        return NULL;
    }
    *p = (js_population){.settings = settings,
                         .method = method,
                         .random = random,
                         .layout = layout_with(method, settings, 0),
                         .pairing_count = js_population_evaluations(method, settings)};
    p->pairings = js_array(p->pairing_count, sizeof *p->pairings);
    p->proposed = js_array(p->pairing_count, sizeof *p->proposed);
    bool ok = (p->pairings && p->proposed) || js_out_of_memory(error);
    for (size_t species = 0; ok && species < species_count(p); species++) {
        ok = populate(p, species, error);
    }
    if (!ok) {
        js_population_destroy(p);
        return NULL;
    }
    return p;
}

js_policy *js_population_propose(js_population *p, js_error *error) {
    bool coevolves = species_count(p) > 1;
    if (coevolves && !js_form_pairings(p->pairings, p->layout, p->settings, p->random, error)) {
        return NULL;
    }
    for (size_t i = 0; i < p->pairing_count; i++) {
        if (!coevolves) {
            p->pairings[i] = (js_pairing){{p->layout.first_scored + i}, {true}};
        }
        for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
            size_t species = coevolves ? kind : 0;
            p->proposed[i].rules[kind] =
                p->members[species][p->pairings[i].members[species]].policy.rules[kind];
        }
    }
    return p->proposed;
}

const js_policy_set *js_population_archive(const js_population *p) {
    return &p->archive;
}

/* A member, with the policy and score that it enters selection with. */
typedef struct {
    size_t member;
    const js_policy *policy;
    const js_score *score;
} entrant;

/* The working memory of one generation's selection. */
typedef struct {
    const js_score *scores;
    const js_stop *stop;
    js_rank_and_crowding *pairing_order; /* best first, where it matters */
    size_t *best_pairing;                /* of each member, + 1 */
    entrant *entrants;
    js_rank_and_crowding *ranking;
    size_t survivors;
    js_individual *next[JS_RULE_KIND_COUNT];
    js_policy_set archive;
} selection;

static bool order_pairings(const js_population *p, selection *t, js_error *error) {
    size_t credits = 0;
    for (size_t i = 0; i < p->pairing_count; i++) {
        t->pairing_order[i].index = i;
        credits += p->pairings[i].credited[0];
    }
    if (credits == scored_count(p->method, p->settings)) {
        return true; /* nobody has a choice of scores */
    }
    js_point_list points = js_score_list(p->settings->objectives);
    bool ok =
        js_score_list_add(&points, p->settings->objectives, t->scores, p->pairing_count, error) &&
        js_nsga2_sort(js_points_of(&points), t->pairing_order, t->stop, error);
    js_point_list_destroy(&points);
    return ok;
}

/* Lists the archive's members, then the others in the order of their pairings. Selection breaks
 * ties by this order, so shuffled partners survive or go together. */
static void list_entrants(const js_population *p, selection *t, size_t species) {
    size_t count = 0;
    for (; count < p->layout.first_scored; count++) {
        size_t at = species * p->layout.first_scored + count;
        t->entrants[count] = (entrant){count, &p->archive.policies[at], &p->archive.scores[at]};
    }
    memset(t->best_pairing, 0, p->layout.count * sizeof *t->best_pairing);
    for (size_t i = p->pairing_count; i-- > 0;) {
        const js_pairing *pairing = &p->pairings[t->pairing_order[i].index];
        if (pairing->credited[species]) {
            t->best_pairing[pairing->members[species]] = t->pairing_order[i].index + 1;
        }
    }
    for (size_t i = 0; i < p->pairing_count; i++) {
        size_t member = p->pairings[i].members[species];
        if (t->best_pairing[member] == i + 1) {
            t->entrants[count++] = (entrant){member, &p->proposed[i], &t->scores[i]};
        }
    }
}

static bool rank_entrants(const js_population *p, selection *t, js_error *error) {
    js_objective_set objectives = p->settings->objectives;
    js_point_list points = js_score_list(objectives);
    bool ok = true;
    for (size_t i = 0; ok && i < p->layout.count; i++) {
        ok = js_score_list_add(&points, objectives, t->entrants[i].score, 1, error);
    }
    ok = ok && p->method->survival->select(js_points_of(&points), t->survivors, t->ranking, t->stop,
                                           error);
    js_point_list_destroy(&points);
    return ok;
}

static bool breed_species(js_population *p, selection *t, size_t species, js_error *error) {
    js_individual *next = t->next[species] = allocate_members(p);
    list_entrants(p, t, species);
    bool ok = next ? rank_entrants(p, t, error) : js_out_of_memory(error);
    for (size_t i = 0; ok && i < t->survivors; i++) {
        const entrant *survivor = &t->entrants[t->ranking[i].index];
        next[i] = p->members[species][survivor->member];
        next[i].rank = t->ranking[i].rank;
        p->members[species][survivor->member] = (js_individual){0};
        ok = scores_survivors(p->method, p->settings) ||
             js_policy_set_add(&t->archive, "", survivor->policy, *survivor->score, error);
    }
    return ok && p->method->representation->breed(next + t->survivors, p->settings->population,
                                                  (js_parents){next, t->survivors}, p->settings,
                                                  p->random, error);
}

bool js_population_breed(js_population *p, const js_score *scores, const js_stop *stop,
                         js_error *error) {
    size_t count = p->layout.count;
    selection t = {.scores = scores,
                   .stop = stop,
                   .pairing_order = js_array(p->pairing_count, sizeof(js_rank_and_crowding)),
                   .best_pairing = js_array(count, sizeof(size_t)),
                   .entrants = js_array(count, sizeof(entrant)),
                   .ranking = js_array(count, sizeof(js_rank_and_crowding)),
                   .survivors = js_min_size(survivor_count(p->method, p->settings), count)};
    bool ok = t.pairing_order && t.best_pairing && t.entrants && t.ranking
                  ? order_pairings(p, &t, error)
                  : js_out_of_memory(error);
    for (size_t species = 0; ok && species < species_count(p); species++) {
        ok = breed_species(p, &t, species, error);
    }
    /* Only now, since one species' policies borrow the other's rules. */
    for (size_t species = 0; species < JS_RULE_KIND_COUNT; species++) {
        destroy_members(p, p->members[species]);
        p->members[species] = t.next[species];
    }
    js_policy_set_destroy(&p->archive);
    p->archive = t.archive;
    p->layout = layout_with(p->method, p->settings, t.survivors);
    free(t.pairing_order);
    free(t.best_pairing);
    free(t.entrants);
    free(t.ranking);
    return ok;
}

void js_population_serialise(js_serialiser *io, js_population *p) {
    size_t survivors = p->layout.ranked;
    js_serialise_size(io, &survivors, survivor_count(p->method, p->settings));
    p->layout = layout_with(p->method, p->settings, survivors);
    for (size_t species = 0; species < species_count(p); species++) {
        for (size_t i = 0; !io->failed && i < p->layout.count; i++) {
            js_individual *member = &p->members[species][i];
            if (js_serialiser_reads(io)) {
                js_individual_destroy(member);
            }
            p->method->representation->serialise(io, member, species, p->settings);
        }
    }
    js_serialise_policy_set(io, &p->archive);
    js_serialiser_require(io, p->archive.count == species_count(p) * p->layout.first_scored);
}
