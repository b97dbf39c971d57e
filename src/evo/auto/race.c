#include "evo/auto/race.h"

#include "base/memory.h"

#include <math.h>

/* A runner's state. */
typedef struct {
    js_runner *runner;
    bool *to_do; /* for each source */
    size_t left;
    size_t distance; /* the sources on which it can differ from its parent */
    double lead;
} lane;

typedef struct {
    const js_course *course;
    const js_workload *workload;
    lane lanes[JS_WAVE_SIZE];
    size_t count; /* still running */
    bool *to_do;
    bool *wanted;
    js_score *by_source;
} race;

static bool enter(race *r, js_runner *runner, js_error *error) {
    size_t sources = r->workload->count;
    lane *l = &r->lanes[r->count];
    *l = (lane){.runner = runner, .to_do = r->to_do + r->count++ * sources};
    free(runner->member.by_source); /* a member that applies again has old ones */
    runner->member.by_source = js_array(sources, sizeof(js_score));
    if (!runner->member.by_source) {
        return js_out_of_memory(error);
    }
    for (size_t i = 0; i < sources; i++) {
        l->to_do[i] = !runner->parent || runner->changed == JS_JSR ||
                      js_source_flexibility(&r->workload->sources[i]) > 1;
        l->distance = l->left += l->to_do[i];
        if (runner->parent) {
            runner->member.by_source[i] = runner->parent->by_source[i];
        }
    }
    return true;
}

/* The source's share of the parent's objectives, as the aim weighs them. */
static double importance(const js_elite *elite, const js_runner *runner, size_t source) {
    js_vector part;
    js_vector whole;
    js_score_project(&runner->parent->by_source[source], elite->objectives, part.of);
    js_score_project(&runner->parent->score, elite->objectives, whole.of);
    double sum = 0;
    for (size_t k = 0; k < js_objective_count(elite->objectives); k++) {
        sum += runner->aim.of[k] * part.of[k] / (whole.of[k] + elite->offset.of[k]) /
               elite->range.of[k];
    }
    return sum;
}

static void plan_lap(const race *r, lane *l, double share, bool *wanted) {
    size_t sources = r->workload->count;
    const js_runner *runner = l->runner;
    size_t leave = runner->parent ? (size_t)((double)l->distance * (1 - share)) : 0;
    memset(wanted, 0, sources * sizeof *wanted);
    for (; l->left > leave; l->left--) {
        size_t next = 0;
        double most = -1;
        for (size_t i = 0; i < sources; i++) {
            double weight = leave > 0 ? importance(r->course->elite, runner, i) : 0;
            if (l->to_do[i] && weight > most) {
                next = i;
                most = weight;
            }
        }
        l->to_do[next] = false;
        wanted[next] = true;
    }
}

/* `share` is how much of its distance each runner has done afterwards. */
static bool run_lap(race *r, double share, js_error *error) {
    size_t sources = r->workload->count;
    js_policy policies[JS_WAVE_SIZE];
    js_score scores[JS_WAVE_SIZE];
    for (size_t i = 0; i < r->count; i++) {
        const js_member *member = &r->lanes[i].runner->member;
        policies[i] = member->policy;
        memcpy(r->by_source + i * sources, member->by_source, sources * sizeof(js_score));
        plan_lap(r, &r->lanes[i], share, r->wanted + i * sources);
    }
    js_evaluation evaluation = {.policies = policies,
                                .count = r->count,
                                .first_replication = r->course->first_replication,
                                .replications = r->course->replications,
                                .keeps_instances = true,
                                .scores = scores,
                                .source_scores = r->by_source,
                                .wanted = r->wanted};
    bool ok = js_evaluate(r->course->evaluator, &evaluation, error);
    for (size_t i = 0; ok && i < r->count; i++) {
        js_runner *runner = r->lanes[i].runner;
        memcpy(runner->member.by_source, r->by_source + i * sources, sources * sizeof(js_score));
        runner->member.score = scores[i];
        runner->finished = r->lanes[i].left == 0;
    }
    return ok;
}

/* Keeps the `most` that lead, in order. Those that have finished or are unstable leave too. */
static void thin_out(race *r, size_t most) {
    const js_elite *elite = r->course->elite;
    size_t kept = 0;
    for (size_t i = 0; i < r->count; i++) {
        lane l = r->lanes[i];
        const js_member *member = &l.runner->member;
        if (l.runner->finished || !js_score_is_stable(&member->score)) {
            continue;
        }
        js_vector place =
            js_place_of(elite, js_level_of(elite, &member->score), js_policy_size(&member->policy));
        l.lead = js_elite_lead(elite, &place);
        size_t at = kept++;
        for (; at > 0 && r->lanes[at - 1].lead < l.lead; at--) {
            r->lanes[at] = r->lanes[at - 1];
        }
        r->lanes[at] = l;
    }
    r->count = js_min_size(kept, most);
}

bool js_race(js_runner *runners, size_t count, const js_course *course, js_error *error) {
    const struct {
        double distance; /* done after the lap */
        double go_on;    /* the share of the wave */
    } laps[] = {{0.125, 0.4}, {0.25, 0.2}, {1, 0}};
    race r = {.course = course, .workload = js_evaluator_workload(course->evaluator)};
    size_t cells = count * r.workload->count;
    r.to_do = js_array(cells, sizeof(bool));
    r.wanted = js_array(cells, sizeof(bool));
    r.by_source = js_array(cells, sizeof(js_score));
    bool ok = (r.to_do && r.wanted && r.by_source) || js_out_of_memory(error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = enter(&r, &runners[i], error);
    }
    size_t lap = course->has_laps ? 0 : JS_COUNT(laps) - 1;
    for (; ok && r.count > 0 && lap < JS_COUNT(laps); lap++) {
        ok = run_lap(&r, laps[lap].distance, error);
        if (ok) {
            thin_out(&r, (size_t)ceil(laps[lap].go_on * (double)count));
        }
    }
    free(r.to_do);
    free(r.wanted);
    free(r.by_source);
    return ok;
}
