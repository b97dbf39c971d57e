#include "evo/auto/auto.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "evo/auto/initial_population.h"
#include "evo/auto/offspring.h"

#include <math.h>

/* New probes show differences that the old ones missed, and keep the memory of behaviours small. */
enum { WAVES_FOR_A_PROBE = 30 };

#define WORST_LESSON 0.3 /* of the elite's range */

typedef struct {
    js_lore lore;
    js_course course;
    js_random random;
    size_t evaluations; /* in a generation */
    js_policy_set founders;
    size_t founders_tried;
    bool has_probes;
    size_t waves;

    js_runner wave[JS_WAVE_SIZE];
    uint64_t wave_seed;
    js_policy_set tried; /* in this generation; one that left its race early scores as unstable */
    size_t unstable;
} js_auto;

static size_t evaluations(const js_method *method, const js_train_settings *settings) {
    (void)method;
    return settings->population +
           (settings->resample == JS_RESAMPLE_EACH_GENERATION ? JS_ELITE_SIZE : 0);
}

static void destroy(void *search) {
    js_auto *a = search;
    js_elite_destroy(&a->lore.elite);
    js_interner_destroy(&a->lore.tried);
    js_policy_set_destroy(&a->founders);
    js_policy_set_destroy(&a->tried);
    free(a);
}

static void *create(const js_method *method, const js_train_settings *settings,
                    js_evaluator *evaluator, js_error *error) {
    js_auto *a = js_array(1, sizeof *a);
    if (!a) {
        js_out_of_memory(error);
        return NULL;
    }
    a->evaluations = evaluations(method, settings);
    js_lore *lore = &a->lore;
    lore->settings = settings;
    lore->has_routing = js_workload_flexibility(js_evaluator_workload(evaluator)) > 1;
    lore->elite.objectives = settings->objectives;
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        lore->symbols[kind] = js_symbols_for(settings, kind);
    }
    a->course = (js_course){evaluator, 0, settings->replications, &lore->elite,
                            js_uses_part(settings, JS_PART_RACING)};
    a->random = js_random_stream(settings->seed, JS_STREAM_EVOLUTION);
    if (js_uses_part(settings, JS_PART_CLASSICS) &&
        !js_add_classic_founders(&a->founders, settings, lore->has_routing, error)) {
        destroy(a);
        return NULL;
    }
    return a;
}

static bool remember(js_lore *lore, const js_member *member, js_error *error) {
    uint64_t key = js_behaviour_key(member->prints);
    size_t number = 0;
    return js_intern(&lore->tried, &key, sizeof key, &number) || js_out_of_memory(error);
}

static bool sample_decisions(js_auto *a, const js_policy *policy, size_t count, js_error *error) {
    js_testbed testbed = {js_evaluator_workload(a->course.evaluator),
                          js_evaluator_settings_of(a->course.evaluator),
                          a->course.first_replication, 1};
    testbed.evaluator.engine = JS_ENGINE_INTERP; /* for one policy, LLVM would only add its start */
    js_decision_log logs[JS_RULE_KIND_COUNT] = {0};
    size_t unstable = 0;
    bool ok = js_log_decisions(logs, policy, &testbed, &unstable, error);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_probe_sample(&a->lore.probes[kind], kind, &logs[kind], count, &a->random);
        js_decision_log_destroy(&logs[kind]);
    }
    return ok;
}

/* From the runs of the best member for each objective, since they meet different queues. */
static bool record_probes(js_auto *a, js_error *error) {
    js_elite *elite = &a->lore.elite;
    size_t dimensions = js_objective_count(elite->objectives);
    memset(a->lore.probes, 0, sizeof a->lore.probes);
    memset(a->lore.surrogates, 0, sizeof a->lore.surrogates);
    js_interner_destroy(&a->lore.tried);
    bool ok = true;
    for (size_t k = 0; ok && k < dimensions; k++) {
        const js_member *best = elite->members;
        for (const js_member *m = best; m < elite->members + elite->count; m++) {
            best = m->place.of[k] < best->place.of[k] ? m : best;
        }
        ok = sample_decisions(a, &best->policy, JS_PROBE_DECISIONS / dimensions + 1, error);
    }
    for (js_member *m = elite->members; ok && m < elite->members + elite->count; m++) {
        for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
            const js_rule *rule = &m->policy.rules[kind];
            m->prints[kind] =
                js_fingerprint_of(&a->lore.probes[kind], rule->nodes, rule->length - 1);
        }
        ok = remember(&a->lore, m, error);
    }
    a->has_probes = true;
    return ok;
}

/* Each child has a stream of its own, so the threads do not matter. */
static bool breed_one(void *context, size_t item, size_t worker, js_error *error) {
    (void)worker;
    js_auto *a = context;
    js_random random = {js_hash(a->wave_seed, item)};
    return js_breed_child(&a->wave[item], &a->lore, &random, error);
}

static bool fill_wave(js_auto *a, size_t count, js_error *error) {
    const js_lore *lore = &a->lore;
    if (lore->elite.count > 0 && a->founders_tried >= a->founders.count) {
        a->wave_seed = js_random_bits(&a->random);
        size_t threads = js_evaluator_settings_of(a->course.evaluator).threads;
        a->has_probes = a->has_probes && ++a->waves % WAVES_FOR_A_PROBE != 0;
        return (a->has_probes || record_probes(a, error)) &&
               js_parallel_for(threads, count, breed_one, a, error);
    }
    a->has_probes = false;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++, a->founders_tried++) {
        js_policy *policy = &a->wave[i].member.policy;
        ok = a->founders_tried < a->founders.count
                 ? js_policy_copy(policy, &a->founders.policies[a->founders_tried], error)
                 : js_random_founder(policy, lore->settings, lore->has_routing, &a->random, error);
    }
    return ok;
}

/* How bad a hopeless child is says nothing more, so a change counts up to a limit. */
static void learn_from(js_lore *lore, const js_runner *child) {
    const js_elite *elite = &lore->elite;
    js_vector before = js_level_of(elite, &child->parent->score);
    js_vector change = js_level_of(elite, &child->member.score);
    for (size_t k = 0; k < js_objective_count(elite->objectives); k++) {
        change.of[k] = fmin(change.of[k] - before.of[k], WORST_LESSON * elite->range.of[k]);
    }
    js_surrogate_learn(&lore->surrogates[child->changed], &child->parent->prints[child->changed],
                       &child->member.prints[child->changed], change);
}

/* Notes the results of the wave, and lets those that finished join the elite. */
static bool settle_wave(js_auto *a, size_t count, js_error *error) {
    bool ok = true;
    for (js_runner *r = a->wave; ok && r < a->wave + count; r++) {
        bool is_stable = js_score_is_stable(&r->member.score);
        a->unstable += !is_stable;
        if (r->parent) {
            learn_from(&a->lore, r);
        }
        ok = (!r->parent || remember(&a->lore, &r->member, error)) &&
             js_policy_set_add(&a->tried, "", &r->member.policy,
                               r->finished ? r->member.score : js_score_unstable(), error);
        if (ok && is_stable && r->finished) {
            js_elite_join(&a->lore.elite, &r->member);
        }
    }
    return ok && js_elite_select(&a->lore.elite, error);
}

static bool run_wave(js_auto *a, size_t count, js_error *error) {
    return js_race(a->wave, count, &a->course, error) && settle_wave(a, count, error);
}

static void clear_wave(js_auto *a) {
    for (size_t i = 0; i < JS_WAVE_SIZE; i++) {
        js_member_destroy(&a->wave[i].member);
        a->wave[i] = (js_runner){0};
    }
}

/* Scores from different instances do not compare, so the members apply again. */
static bool score_elite_again(js_auto *a, js_error *error) {
    js_elite *elite = &a->lore.elite;
    js_member members[JS_ELITE_SIZE];
    size_t count = elite->count;
    memcpy(members, elite->members, count * sizeof *members);
    elite->count = 0;
    bool ok = true;
    for (size_t first = 0; first < count; first += JS_WAVE_SIZE) {
        size_t size = js_min_size(count - first, JS_WAVE_SIZE);
        for (size_t i = 0; i < size; i++) {
            a->wave[i].member = members[first + i];
        }
        ok = ok && run_wave(a, size, error);
        clear_wave(a);
    }
    return ok;
}

static bool advance(void *search, size_t first_replication, js_generation *generation,
                    js_error *error) {
    js_auto *a = search;
    bool instances_are_new = first_replication != a->course.first_replication;
    a->course.first_replication = first_replication;
    js_policy_set_destroy(&a->tried);
    a->unstable = 0;
    bool ok = !instances_are_new || score_elite_again(a, error);
    while (ok && a->tried.count < a->evaluations) {
        size_t count = js_min_size(a->evaluations - a->tried.count, JS_WAVE_SIZE);
        ok = fill_wave(a, count, error) && run_wave(a, count, error);
        clear_wave(a);
    }
    *generation = (js_generation){a->tried.policies, a->tried.scores, .unstable = a->unstable};
    return ok;
}

static void serialise(js_wire *wire, void *search) {
    js_auto *a = search;
    js_wire_bits(wire, &a->random.counter);
    js_wire_size(wire, &a->course.first_replication, SIZE_MAX);
    js_wire_size(wire, &a->founders_tried, SIZE_MAX);
    js_wire_size(wire, &a->waves, SIZE_MAX);
    js_wire_flag(wire, &a->has_probes);
    js_lore_transfer(wire, &a->lore, js_evaluator_workload(a->course.evaluator)->count);
}

const js_algorithm js_auto_algorithm = {evaluations, create, advance, serialise, destroy};
