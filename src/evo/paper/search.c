#include "evo/paper/search.h"

#include "base/memory.h"
#include "evo/paper/population.h"
#include "evo/symbols.h"
#include "front/serialise.h"
#include "rule/parse.h"

/* Complete collaboration proposes far more. In parts, they need no more memory than this many. */
enum { POLICIES_AT_ONCE = 20000 };

typedef struct {
    const js_train_settings *settings;
    js_evaluator *evaluator;
    js_population *population;
    const js_policy *policies; /* of the latest generation; NULL before the first */
    js_score *scores;
    size_t count;
    js_rule stand_in_mar; /* when the workload has no routing */
    js_random random;
    js_random before_proposing;
} paper_search;

static void destroy(void *search) {
    paper_search *s = search;
    js_population_destroy(s->population);
    js_rule_destroy(&s->stand_in_mar);
    free(s->scores);
    free(s);
}

static void *create(const js_method *method, const js_train_settings *settings,
                    js_evaluator *evaluator, js_error *error) {
    paper_search *s = js_allocate(1, sizeof *s, error);
    if (!s) {
        return NULL;
    }
    *s = (paper_search){.settings = settings,
                        .evaluator = evaluator,
                        .count = js_population_evaluations(method, settings),
                        .random = js_random_stream(settings->seed, JS_STREAM_EVOLUTION)};
    s->population = js_population_create(method, settings, &s->random, error);
    s->scores = js_array(s->count, sizeof *s->scores);
    bool ok = s->population && (s->scores || js_out_of_memory(error)) &&
              (js_workload_flexibility(js_evaluator_workload(evaluator)) > 1 ||
               js_rule_parse(&s->stand_in_mar, JS_MAR, JS_STAND_IN_MAR, error));
    if (!ok) {
        destroy(s);
        return NULL;
    }
    return s;
}

static bool propose(paper_search *s, js_error *error) {
    s->before_proposing = s->random;
    js_policy *proposed = js_population_propose(s->population, error);
    for (size_t i = 0; proposed && s->stand_in_mar.nodes && i < s->count; i++) {
        proposed[i].rules[JS_MAR] = s->stand_in_mar;
    }
    for (size_t i = 0; proposed && i < s->count; i++) {
        proposed[i].routing = js_usual_routing(s->settings);
    }
    s->policies = proposed;
    return proposed != NULL;
}

static bool advance(void *search, size_t first_replication, js_generation *generation,
                    js_error *error) {
    paper_search *s = search;
    js_stop stop = js_evaluator_settings_of(s->evaluator).stop;
    bool ok = (!s->policies || js_population_breed(s->population, s->scores, &stop, error)) &&
              propose(s, error);
    size_t scored = 0;
    for (size_t first = 0; ok && first < s->count; first += POLICIES_AT_ONCE) {
        js_evaluation evaluation = {
            .policies = s->policies + first,
            .count = js_min_size(s->count - first, POLICIES_AT_ONCE),
            .first_replication = first_replication,
            .replications = s->settings->replications,
            .scores = s->scores + first,
        };
        ok = js_evaluate(s->evaluator, &evaluation, error);
        scored += ok ? evaluation.count : 0;
    }
    *generation =
        (js_generation){s->policies, s->scores, scored,
                        .replaces_front = s->settings->front_from == JS_FRONT_FROM_LAST_GENERATION,
                        .archive = js_population_archive(s->population)};
    for (size_t i = 0; i < scored; i++) {
        generation->unstable += !js_score_is_stable(&s->scores[i]);
    }
    return ok;
}

/* The same draws pair the same rules again, so the policies are not stored. */
static void serialise(js_serialiser *io, void *search) {
    paper_search *s = search;
    js_serialise_bits(io, &s->before_proposing.counter);
    js_population_serialise(io, s->population);
    for (size_t i = 0; i < s->count; i++) {
        js_serialise_score(io, &s->scores[i]);
    }
    if (js_serialiser_reads(io) && !io->failed) {
        js_error no_memory;
        s->random = s->before_proposing;
        js_serialiser_allocated(io, propose(s, &no_memory));
    }
}

const js_algorithm js_paper_algorithm = {
    js_population_evaluations, create, advance, serialise, destroy, NULL, NULL};
