#include "evo/auto/race.h"

#include "base/memory.h"

#include <math.h>

/* A child's state. */
typedef struct {
    js_offspring *child;
    bool *to_do; /* for each source */
    size_t left;
    size_t total; /* the sources on which it can differ from its parent */
    double lead;
} race_entry;

typedef struct {
    const js_race_settings *race_settings;
    const js_workload *workload;
    race_entry entries[JS_OFFSPRING_COUNT];
    size_t count; /* still running */
    bool *to_do;
    bool *wanted;
    js_score *by_source;
} race;

static bool enter(race *r, js_offspring *child, js_error *error) {
    size_t sources = r->workload->count;
    race_entry *l = &r->entries[r->count];
    *l = (race_entry){.child = child, .to_do = r->to_do + r->count++ * sources};
    free(child->member.by_source); /* a member that is scored again has old ones */
    child->member.by_source = js_array(sources, sizeof(js_score));
    if (!child->member.by_source) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < sources; i++) {
        l->to_do[i] = !child->parent || child->changed == JS_JSR ||
                      js_source_flexibility(&r->workload->sources[i]) > 1;
        l->total = l->left += l->to_do[i];
        if (child->parent) {
            child->member.by_source[i] = child->parent->by_source[i];
        }
    }
    return true;
}

/* The source's share of the parent's objectives, as the weight vector weighs them. */
static double importance(const js_archive *archive, const js_offspring *child, size_t source) {
    js_vector part;
    js_vector whole;
    js_score_project(&child->parent->by_source[source], archive->objectives, part.of);
    js_score_project(&child->parent->score, archive->objectives, whole.of);
    double sum = 0;
    for (size_t k = 0; k < js_objective_count(archive->objectives); k++) {
        sum += child->weights.of[k] * part.of[k] / (whole.of[k] + archive->offset.of[k]) /
               archive->range.of[k];
    }
    return sum;
}

static void plan_stage(const race *r, race_entry *l, double share, bool *wanted) {
    size_t sources = r->workload->count;
    const js_offspring *child = l->child;
    size_t leave = child->parent ? (size_t)((double)l->total * (1 - share)) : 0;
    memset(wanted, 0, sources * sizeof *wanted);
    for (; l->left > leave; l->left--) {
        size_t next = 0;
        double most = -1;
        for (size_t i = 0; i < sources; i++) {
            double weight = leave > 0 ? importance(r->race_settings->archive, child, i) : 0;
            if (l->to_do[i] && weight > most) {
                next = i;
                most = weight;
            }
        }
        l->to_do[next] = false;
        wanted[next] = true;
    }
}

/* `share` is how many of its sources each child has met afterwards. */
static bool run_stage(race *r, double share, js_error *error) {
    size_t sources = r->workload->count;
    js_policy policies[JS_OFFSPRING_COUNT];
    js_score scores[JS_OFFSPRING_COUNT];
    for (size_t i = 0; i < r->count; i++) {
        const js_member *member = &r->entries[i].child->member;
        policies[i] = member->policy;
        memcpy(r->by_source + i * sources, member->by_source, sources * sizeof(js_score));
        plan_stage(r, &r->entries[i], share, r->wanted + i * sources);
    }
    js_evaluation evaluation = {.policies = policies,
                                .count = r->count,
                                .first_replication = r->race_settings->first_replication,
                                .replications = r->race_settings->replications,
                                .keeps_instances = true,
                                .scores = scores,
                                .source_scores = r->by_source,
                                .wanted = r->wanted};
    bool ok = js_evaluate(r->race_settings->evaluator, &evaluation, error);
    for (size_t i = 0; ok && i < r->count; i++) {
        js_offspring *child = r->entries[i].child;
        memcpy(child->member.by_source, r->by_source + i * sources, sources * sizeof(js_score));
        child->member.score = scores[i];
        child->finished = r->entries[i].left == 0;
    }
    return ok;
}

/* Keeps the `most` that lead, in order. Those that have finished or are unstable leave too. */
static void keep_leaders(race *r, size_t most) {
    const js_archive *archive = r->race_settings->archive;
    size_t kept = 0;
    for (size_t i = 0; i < r->count; i++) {
        race_entry l = r->entries[i];
        const js_member *member = &l.child->member;
        if (l.child->finished || !js_score_is_stable(&member->score)) {
            continue;
        }
        js_vector normalised = js_normalise(archive, js_estimated_logs(archive, member),
                                            js_policy_size(&member->policy));
        l.lead = js_archive_lead(archive, &normalised);
        size_t at = kept++;
        for (; at > 0 && r->entries[at - 1].lead < l.lead; at--) {
            r->entries[at] = r->entries[at - 1];
        }
        r->entries[at] = l;
    }
    r->count = js_min_size(kept, most);
}

bool js_race(js_offspring *offspring, size_t count, const js_race_settings *race_settings,
             js_error *error) {
    const struct {
        double share; /* of its sources that a child has met after this stage */
        double go_on; /* the share of the offspring */
    } stages[] = {{0.125, 0.4}, {0.25, 0.2}, {1, 0}};
    race r = {.race_settings = race_settings,
              .workload = js_evaluator_workload(race_settings->evaluator)};
    size_t cells = count * r.workload->count;
    r.to_do = js_array(cells, sizeof(bool));
    r.wanted = js_array(cells, sizeof(bool));
    r.by_source = js_array(cells, sizeof(js_score));
    bool ok = (r.to_do && r.wanted && r.by_source) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = enter(&r, &offspring[i], error);
    }
    size_t stage = race_settings->has_stages ? 0 : JS_COUNT(stages) - 1;
    for (; ok && r.count > 0 && stage < JS_COUNT(stages); stage++) {
        ok = run_stage(&r, stages[stage].share, error);
        if (ok) {
            keep_leaders(&r, (size_t)ceil(stages[stage].go_on * (double)count));
        }
    }
    free(r.to_do);
    free(r.wanted);
    free(r.by_source);
    return ok;
}
