#include "evo/auto/auto.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "evo/auto/initial_population.h"
#include "evo/auto/offspring.h"
#include "evo/screening.h"

#include <math.h>

/* New decision samples show differences that the old ones missed, and keep the memory of behaviours
 * small. */
enum { STEPS_FOR_A_SAMPLE = 30 };

/* For each objective, among the initial policies. On histories, scoring them all takes too long. */
enum { SCREENED_PLACES = 6 };

/* With rotation, each member has to be scored again and again. */
enum { MEMBERS_FOR_AN_OBJECTIVE = 20 };

#define MOST_LEARNT_CHANGE 0.3 /* of the archive's range */

typedef struct {
    js_search_state state;
    js_race_settings race_settings;
    js_random random;
    size_t evaluations; /* in a generation */
    js_policy_set initial;
    size_t initial_tried;
    bool has_samples;
    size_t steps;

    js_offspring offspring[JS_OFFSPRING_COUNT];
    uint64_t step_seed;
    js_policy_set tried; /* in this generation; one that left its race early scores as unstable */
    size_t unstable;
} js_auto;

static size_t evaluations(const js_method *method, const js_train_settings *settings) {
    (void)method;
    return settings->population +
           (settings->resample == JS_RESAMPLE_EACH_GENERATION ? JS_ARCHIVE_SIZE : 0);
}

static void destroy(void *search) {
    js_auto *a = search;
    js_archive_destroy(&a->state.archive);
    js_interner_destroy(&a->state.tried);
    js_policy_set_destroy(&a->initial);
    js_policy_set_destroy(&a->tried);
    free(a);
}

static void *create(const js_method *method, const js_train_settings *settings,
                    js_evaluator *evaluator, js_error *error) {
    js_auto *a = js_allocate(1, sizeof *a, error);
    if (!a) {
        return NULL;
    }
    a->evaluations = evaluations(method, settings);
    js_search_state *state = &a->state;
    state->settings = settings;
    state->has_routing = js_workload_flexibility(js_evaluator_workload(evaluator)) > 1;
    state->archive.objectives = settings->objectives;
    bool rotates = js_part_applies(settings, js_evaluator_workload(evaluator), JS_PART_ROTATION);
    state->archive.capacity =
        rotates ? js_min_size(MEMBERS_FOR_AN_OBJECTIVE * js_objective_count(settings->objectives),
                              JS_ARCHIVE_SIZE)
                : JS_ARCHIVE_SIZE;
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        state->symbols[kind] = js_symbols_for(settings, kind);
    }
    a->race_settings = (js_race_settings){evaluator, 0, settings->replications, &state->archive,
                                          js_uses_part(settings, JS_PART_RACING)};
    a->random = js_random_stream(settings->seed, JS_STREAM_EVOLUTION);
    bool ok =
        !js_uses_part(settings, JS_PART_CLASSICS) ||
        (js_add_classic_policies(&a->initial, settings, js_evaluator_workload(evaluator), error) &&
         (settings->histories == 0 ||
          js_screen(&a->initial, evaluator, JS_FIRST_TRAINING_REPLICATION, settings->objectives,
                    SCREENED_PLACES, error)));
    if (!ok) {
        destroy(a);
        return NULL;
    }
    return a;
}

static bool remember(js_search_state *state, const js_member *member, js_error *error) {
    uint64_t key = js_behaviour_key(member->fingerprints, member->policy.routing);
    size_t number = 0;
    return js_intern(&state->tried, &key, sizeof key, &number) || js_out_of_memory(error);
}

static bool sample_decisions(js_auto *a, const js_policy *policy, size_t count,
                             js_decision_log *logs, js_error *error) {
    js_explain_settings settings = {js_evaluator_workload(a->race_settings.evaluator),
                                    js_evaluator_settings_of(a->race_settings.evaluator),
                                    a->race_settings.first_replication, 1,
                                    a->state.settings->leaves[JS_JSR].terminals};
    JS_SET_ADD_ALL(settings.more_terminals, a->state.settings->leaves[JS_MAR].terminals);
    settings.evaluator.engine =
        JS_ENGINE_INTERP; /* for one policy, LLVM would only add its start */
    size_t unstable = 0;
    bool ok = js_log_decisions(logs, policy, &settings, &unstable, error);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_decision_sample_add(&a->state.samples[kind], kind, &logs[kind], count, &a->random);
    }
    return ok;
}

/* From the runs of the best member for each objective, since they meet different queues. */
static bool record_samples(js_auto *a, js_error *error) {
    js_archive *archive = &a->state.archive;
    size_t dimensions = js_objective_count(archive->objectives);
    memset(a->state.samples, 0, sizeof a->state.samples);
    memset(a->state.surrogates, 0, sizeof a->state.surrogates);
    js_interner_destroy(&a->state.tried);
    js_decision_log logs[JS_RULE_KIND_COUNT] = {0};
    bool ok = true;
    for (size_t k = 0; ok && k < dimensions; k++) {
        const js_member *best = archive->members;
        for (const js_member *m = best; m < archive->members + archive->count; m++) {
            best = m->normalised.of[k] < best->normalised.of[k] ? m : best;
        }
        ok = sample_decisions(a, &best->policy, JS_SAMPLE_DECISIONS / dimensions + 1, logs, error);
    }
    js_decision_log_destroy(&logs[JS_JSR]);
    js_decision_log_destroy(&logs[JS_MAR]);
    for (js_member *m = archive->members; ok && m < archive->members + archive->count; m++) {
        for (size_t kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
            const js_rule *rule = &m->policy.rules[kind];
            m->fingerprints[kind] =
                js_fingerprint_of(&a->state.samples[kind], rule->nodes, rule->length - 1);
        }
        ok = remember(&a->state, m, error);
    }
    a->has_samples = true;
    return ok;
}

/* Each child has a stream of its own, so the threads do not matter. */
static bool breed_one(void *context, size_t item, size_t worker, js_error *error) {
    (void)worker;
    js_auto *a = context;
    js_random random = {js_hash(a->step_seed, item)};
    return js_breed_child(&a->offspring[item], &a->state, &random, error);
}

static bool make_offspring(js_auto *a, size_t count, js_error *error) {
    const js_search_state *state = &a->state;
    if (state->archive.count > 0 && a->initial_tried >= a->initial.count) {
        a->step_seed = js_random_bits(&a->random);
        size_t threads = js_evaluator_settings_of(a->race_settings.evaluator).threads;
        a->has_samples = a->has_samples && ++a->steps % STEPS_FOR_A_SAMPLE != 0;
        return (a->has_samples || record_samples(a, error)) &&
               js_parallel_for(threads, count, breed_one, a, error);
    }
    a->has_samples = false;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++, a->initial_tried++) {
        js_policy *policy = &a->offspring[i].member.policy;
        ok = a->initial_tried < a->initial.count
                 ? js_policy_copy(policy, &a->initial.policies[a->initial_tried], error)
                 : js_random_policy(policy, state->settings, state->has_routing, &a->random, error);
    }
    return ok;
}

/* How bad a hopeless child is says nothing more, so a change counts up to a limit. */
static void learn_from(js_search_state *state, const js_offspring *child) {
    const js_archive *archive = &state->archive;
    js_vector before = js_log_objectives(archive, &child->parent->score);
    js_vector change = js_log_objectives(archive, &child->member.score);
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        change.of[k] = fmin(change.of[k] - before.of[k], MOST_LEARNT_CHANGE * archive->range.of[k]);
    }
    js_surrogate_learn(&state->surrogates[child->changed],
                       &child->parent->fingerprints[child->changed],
                       &child->member.fingerprints[child->changed], change);
}

/* Notes the results of the offspring, and lets those that finished join the archive. */
static bool update_archive(js_auto *a, size_t count, js_error *error) {
    bool ok = true;
    for (js_offspring *r = a->offspring; ok && r < a->offspring + count; r++) {
        bool is_stable = js_score_is_stable(&r->member.score);
        a->unstable += !is_stable;
        if (r->parent && r->parent->policy.routing == r->member.policy.routing) {
            learn_from(&a->state, r);
        }
        ok = (!r->parent || remember(&a->state, &r->member, error)) &&
             js_policy_set_add(&a->tried, "", &r->member.policy,
                               r->finished ? r->member.score : js_score_unstable(), error);
        if (ok && is_stable && r->finished) {
            js_archive_join(&a->state.archive, &r->member);
        }
    }
    return ok && js_archive_select(&a->state.archive, error);
}

static bool race_and_select(js_auto *a, size_t count, js_error *error) {
    return js_race(a->offspring, count, &a->race_settings, error) &&
           update_archive(a, count, error);
}

static void clear_offspring(js_auto *a) {
    for (size_t i = 0; i < JS_OFFSPRING_COUNT; i++) {
        js_member_destroy(&a->offspring[i].member);
        a->offspring[i] = (js_offspring){0};
    }
}

/* Scores from different instances do not compare, so the members are scored again. */
static bool score_archive_again(js_auto *a, js_error *error) {
    js_archive *archive = &a->state.archive;
    js_member again[JS_ARCHIVE_SIZE] = {0};
    size_t count = archive->count;
    bool ok = true;
    for (size_t first = 0; ok && first < count; first += JS_OFFSPRING_COUNT) {
        size_t size = js_min_size(count - first, JS_OFFSPRING_COUNT);
        for (size_t i = 0; i < size; i++) {
            a->offspring[i].member.policy = archive->members[first + i].policy; /* borrowed */
        }
        ok = js_race(a->offspring, size, &a->race_settings, error);
        for (size_t i = 0; i < size; i++) {
            js_member *scored = &again[first + i];
            *scored = a->offspring[i].member;
            a->offspring[i] = (js_offspring){0};
            a->unstable += !js_score_is_stable(&scored->score);
            ok = ok && js_policy_set_add(&a->tried, "", &scored->policy, scored->score, error);
        }
    }
    if (ok) {
        js_archive_rotate(archive, again);
    }
    for (size_t i = 0; i < count; i++) {
        free(again[i].by_source);
    }
    return ok && js_archive_select(archive, error);
}

static bool advance(void *search, size_t first_replication, js_generation *generation,
                    js_error *error) {
    js_auto *a = search;
    bool instances_are_new = first_replication != a->race_settings.first_replication;
    a->race_settings.first_replication = first_replication;
    js_policy_set_destroy(&a->tried);
    a->unstable = 0;
    bool ok = !instances_are_new || score_archive_again(a, error);
    while (ok && a->tried.count < a->evaluations) {
        size_t count = js_min_size(a->evaluations - a->tried.count, JS_OFFSPRING_COUNT);
        /* Random policies would fill the step, and each would meet every history. */
        if (a->state.settings->histories > 0 && a->initial_tried < a->initial.count) {
            count = js_min_size(count, a->initial.count - a->initial_tried);
        }
        ok = make_offspring(a, count, error) && race_and_select(a, count, error);
        clear_offspring(a);
    }
    *generation = (js_generation){a->tried.policies, a->tried.scores, a->tried.count,
                                  .unstable = a->unstable};
    return ok;
}

static void serialise(js_serialiser *io, void *search) {
    js_auto *a = search;
    js_serialise_bits(io, &a->random.counter);
    js_serialise_size(io, &a->race_settings.first_replication, SIZE_MAX);
    js_serialise_size(io, &a->initial_tried, SIZE_MAX);
    js_serialise_size(io, &a->steps, SIZE_MAX);
    js_serialise_flag(io, &a->has_samples);
    js_search_state_serialise(io, &a->state,
                              js_evaluator_workload(a->race_settings.evaluator)->count);
}

static bool finalists(const void *search, js_policy_set *set, js_error *error) {
    const js_archive *archive = &((const js_auto *)search)->state.archive;
    bool ok = true;
    for (const js_member *m = archive->members; ok && m < archive->members + archive->count; m++) {
        ok = js_policy_set_add(set, "", &m->policy, js_score_unstable(), error);
    }
    return ok;
}

const js_algorithm js_auto_algorithm = {evaluations, create,  advance,
                                        serialise,   destroy, finalists};
