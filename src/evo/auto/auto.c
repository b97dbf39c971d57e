#include "evo/auto/auto.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "evo/auto/initial_population.h"
#include "evo/auto/offspring.h"
#include "evo/auto/race.h"
#include "evo/auto/stored_archive.h"

enum { SAMPLED_SOURCES = 4, CHILDREN_FOR_A_MIGRANT = 4 };

/* Of the sampled decisions, for the archive's last place. A front's members differ anyway, and
 * neighbours in it have to be allowed to differ little. */
#define NICHE 0.2
#define NICHE_IN_A_FRONT 0.1

typedef struct {
    js_islands islands;
    js_breeder breeder;
    js_race race;
    js_random random;
    js_policy_set initial;

    js_member children[JS_OFFSPRING_COUNT];
    size_t migrants; /* among them */
    uint64_t step_seed;
    js_decision_log logs[JS_RULE_KIND_COUNT];
    js_policy_set tried;  /* in this generation, without scores */
    js_policy_set scored; /* in this generation, on the training runs */
    size_t unstable;      /* in this generation */
} js_auto;

static size_t evaluations(const js_method *method, const js_train_settings *settings) {
    (void)method;
    return settings->population;
}

static void destroy(void *search) {
    js_auto *a = search;
    js_islands_destroy(&a->islands);
    js_decision_log_destroy(&a->logs[JS_JSR]);
    js_decision_log_destroy(&a->logs[JS_MAR]);
    js_policy_set_destroy(&a->initial);
    js_policy_set_destroy(&a->tried);
    js_policy_set_destroy(&a->scored);
    free(a);
}

static void *create(const js_method *method, const js_train_settings *settings,
                    js_evaluator *evaluator, js_error *error) {
    (void)method;
    js_auto *a = js_allocate(1, sizeof *a, error);
    if (!a) {
        return NULL;
    }
    const js_workload *workload = js_evaluator_workload(evaluator);
    a->breeder.settings = settings;
    a->breeder.has_routing = js_workload_flexibility(workload) > 1;
    js_islands_init(&a->islands, settings->objectives);
    /* Histories are costly, and lateness leaves far more to gain than flow time or a maximum. */
    a->islands.favoured = settings->histories > 0 &&
                          js_has_objective(settings->objectives, js_objective_find("wt_mean"));
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        a->breeder.symbols[kind] = js_symbols_for(settings, kind);
    }
    a->race = (js_race){.settings = settings, .evaluator = evaluator};
    a->random = js_random_stream(settings->seed, JS_STREAM_EVOLUTION);
    if (js_uses_part(settings, JS_PART_CLASSICS) &&
        !js_add_classic_policies(&a->initial, settings, workload, error)) {
        destroy(a);
        return NULL;
    }
    return a;
}

/* From several sources, since a term that none needs in a quiet shop may matter in a busy one. */
static bool sample_decisions(js_auto *a, const js_policy *policy, js_error *error) {
    const js_workload *workload = js_evaluator_workload(a->race.evaluator);
    js_runs runs = js_first_stage(&a->race);
    js_source sources[SAMPLED_SOURCES]; /* borrowed */
    js_workload some = {sources, .count = js_min_size(runs.sources, SAMPLED_SOURCES)};
    for (size_t i = 0; i < some.count; i++) {
        sources[i] = workload->sources[js_run_source(&runs, i)];
    }
    js_explain_settings settings = {&some, js_evaluator_settings_of(a->race.evaluator),
                                    runs.first_replication, 1,
                                    a->race.settings->leaves[JS_JSR].terminals};
    JS_SET_ADD_ALL(settings.more_terminals, a->race.settings->leaves[JS_MAR].terminals);
    settings.evaluator.engine =
        JS_ENGINE_INTERP; /* for one policy, LLVM would only add its start */
    size_t unstable = 0;
    bool ok = js_log_decisions(a->logs, policy, &settings, &unstable, error);
    memset(a->breeder.samples, 0, sizeof a->breeder.samples);
    for (js_rule_kind kind = 0; ok && kind < JS_RULE_KIND_COUNT; kind++) {
        js_decision_sample_add(&a->breeder.samples[kind], kind, &a->logs[kind], JS_SAMPLE_DECISIONS,
                               &a->random);
    }
    return ok;
}

/* New samples for every race show differences that the last ones missed. The best members for the
 * objectives take turns, since they meet different queues. */
static bool renew_fingerprints(js_auto *a, js_archive *archive, js_error *error) {
    size_t leaders = js_min_size(js_objective_count(archive->objectives), archive->count);
    bool ok = sample_decisions(a, &archive->members[a->race.turn % leaders].policy, error);
    for (size_t i = 0; i < archive->count; i++) {
        js_take_fingerprints(&archive->members[i], &a->breeder);
    }
    return ok;
}

/* Each child has a stream of its own, so the threads do not matter. The other islands' best come
 * first. */
static bool breed_one(void *context, size_t item, size_t worker, js_error *error) {
    (void)worker;
    js_auto *a = context;
    js_random random = {js_hash(a->step_seed, item)};
    const js_breeder *b = &a->breeder;
    return item < a->migrants
               ? js_take_migrant(&a->children[item], &b->others[item]->members[0], b, error)
               : js_breed_child(&a->children[item], b, &random, error);
}

static bool breed_children(js_auto *a, js_archive *archive, size_t count, js_error *error) {
    a->breeder.archive = archive;
    a->breeder.other_count = js_other_archives(&a->islands, a->breeder.others);
    a->migrants = js_min_size(a->breeder.other_count, count / CHILDREN_FOR_A_MIGRANT);
    a->step_seed = js_random_bits(&a->random);
    return renew_fingerprints(a, archive, error) &&
           js_parallel_for(js_evaluator_settings_of(a->race.evaluator).threads, count, breed_one, a,
                           error);
}

/* Random policies fill up the last step. */
static bool take_initial_policies(js_auto *a, js_island *island, size_t count, js_error *error) {
    bool ok = true;
    for (js_member *child = a->children; ok && child < a->children + count; child++) {
        *child = (js_member){.variance = JS_UNKNOWN_VARIANCE, .is_new = true};
        ok =
            island->initial_tried < a->initial.count
                ? js_policy_copy(&child->policy, &a->initial.policies[island->initial_tried], error)
                : js_random_policy(&child->policy, a->race.settings, a->breeder.has_routing,
                                   &a->random, error);
        island->initial_tried++;
    }
    return ok;
}

/* An island keeps its turn until it has met the whole initial population. */
static bool take_step(js_auto *a, size_t count, js_error *error) {
    js_island *island = js_current_island(&a->islands);
    js_archive *archive = &island->archive;
    archive->unstable = 0;
    a->race.turn = island->races++;
    bool breeds = archive->count > 0 && island->initial_tried >= a->initial.count;
    bool ok = breeds ? breed_children(a, archive, count, error)
                     : take_initial_policies(a, island, count, error);
    for (js_member *child = a->children; child < a->children + count; child++) {
        ok = ok && js_policy_set_add(&a->tried, "", &child->policy, js_score_unstable(), error);
        archive->members[archive->count++] = *child;
        *child = (js_member){0};
    }
    double niche = js_objective_count(archive->objectives) > 1 ? NICHE_IN_A_FRONT : NICHE;
    niche = breeds && js_uses_part(a->race.settings, JS_PART_FINGERPRINTS) ? niche : 0;
    ok = ok && js_hold_race(&a->race, archive, niche, &a->scored, error);
    a->race.number++;
    a->race.evaluations += count;
    a->unstable += archive->unstable;
    a->islands.turns += island->initial_tried >= a->initial.count;
    return ok;
}

static bool add_to_be_scored(js_auto *a, const js_member *member, js_error *error) {
    return !member ||
           js_policy_set_add(&a->scored, "", &member->policy, js_score_unstable(), error);
}

/* With rotation, no race meets the training runs, and it would cost too much to score all members
 * there. A new front gets the best for each objective. Later they take turns, beside one from
 * between the ends. */
static bool score_leaders(js_auto *a, bool starts_front, js_error *error) {
    const js_archive *compromises = &a->islands.items[0].archive;
    size_t dimensions = js_objective_count(compromises->objectives);
    size_t turn = a->race.evaluations / a->race.settings->population;
    size_t between = dimensions + turn % (4 * dimensions);
    bool ok = true;
    for (size_t k = 0; ok && k < dimensions; k++) {
        bool is_due = starts_front || k == turn % dimensions;
        ok = !is_due || add_to_be_scored(a, js_leader_for(&a->islands, k), error);
    }
    if (!starts_front && dimensions > 1 && between < compromises->count) {
        ok = ok && add_to_be_scored(a, &compromises->members[between], error);
    }
    js_runs runs = js_training_runs(&a->race);
    js_evaluation evaluation = {
        .policies = a->scored.policies, .count = a->scored.count, .scores = a->scored.scores};
    return ok && js_score_runs(a->race.evaluator, evaluation, &runs, error);
}

static bool advance(void *search, size_t first_replication, js_generation *generation,
                    js_error *error) {
    js_auto *a = search;
    const js_train_settings *settings = a->race.settings;
    bool starts_front = first_replication != a->race.first_replication;
    a->race.first_replication = first_replication;
    js_policy_set_destroy(&a->tried);
    js_policy_set_destroy(&a->scored);
    a->unstable = 0;
    bool ok = true;
    size_t count = 0;
    while (ok && a->tried.count < settings->population) {
        ok = take_step(a, js_min_size(settings->population - a->tried.count, JS_OFFSPRING_COUNT),
                       error);
        count = ok ? a->tried.count : count;
    }
    ok = ok && (!js_rotates(settings, js_evaluator_workload(a->race.evaluator)) ||
                score_leaders(a, starts_front, error));
    *generation = (js_generation){a->tried.policies, a->tried.scores, count,
                                  a->unstable,       starts_front,    .scored = &a->scored};
    return ok;
}

static void serialise(js_serialiser *io, void *search) {
    js_auto *a = search;
    js_serialise_bits(io, &a->random.counter);
    js_serialise_size(io, &a->race.first_replication, SIZE_MAX);
    js_serialise_size(io, &a->race.number, UINT32_MAX);
    js_serialise_size(io, &a->race.evaluations, SIZE_MAX);
    js_islands_serialise(io, &a->islands);
}

/* That search made a few scenarios up to eight short runs, or four if they had features. */
static size_t sources_in_format_1(const js_race *race) {
    const js_workload *workload = js_evaluator_workload(race->evaluator);
    size_t sources = js_training_runs(race).sources;
    size_t least = js_workload_features(workload) != 0 ? 4 : 8;
    return race->settings->histories == 0 && js_uses_short_runs(race->settings, workload)
               ? (least + sources - 1) / sources * sources
               : sources;
}

/* Its front was scored on other runs, so a new one has to start. */
static void read_format_1(js_serialiser *io, void *search, size_t evaluations) {
    js_auto *a = search;
    js_island *first = &a->islands.items[0];
    size_t unused = 0;
    js_serialise_bits(io, &a->random.counter);
    js_serialise_size(io, &unused, SIZE_MAX);
    js_serialise_size(io, &first->initial_tried, SIZE_MAX);
    js_serialise_size(io, &unused, SIZE_MAX);
    js_serialise_flag(io, &(bool){false});
    a->race.evaluations = evaluations;
    js_archive_read_format_1(io, &first->archive, a->race.settings, sources_in_format_1(&a->race));
}

static bool finalists(const void *search, js_policy_set *set, js_error *error) {
    return js_list_members(set, &((const js_auto *)search)->islands, error);
}

const js_algorithm js_auto_algorithm = {evaluations, create,    advance,      serialise,
                                        destroy,     finalists, read_format_1};
