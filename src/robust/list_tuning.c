/* An evolution strategy on all entries of a list at once. Each future is run twice, with a random
 * change to every entry and with the opposite change, and the list takes a small step towards the
 * cheaper of the two. No future is used again, so the list cannot be fitted to a few. */
#include "base/memory.h"
#include "base/random.h"
#include "robust/list_search.h"

#include <string.h>

enum { MOST_PAIRS = 16, OPERATIONS_A_ROUND = 200000, PERIODS = 64 };

/* These three are in mean times of an operation. */
#define JOB_CHANGE 5
#define OPERATION_CHANGE 3
#define REACH 20        /* a choice is held to account less for jobs that end so much later */
#define LAST_CHANGE 0.3 /* as a share of the first */

/* Steps are shares of a change. Those that are only noise would add up to about the first. */
#define DRIFT 0.9
#define GREATEST_STEP 0.05
#define LONGEST_STEP 3    /* in standard deviations */
#define FIRST_LEANING 0.7 /* so that about a quarter of the first changes cross 0 */

/* The two runs in one future. */
typedef struct {
    js_list_entry *lists[2];
    double *job_changes; /* these three are the first list's */
    double *changes;
    double *leaning_changes;
    /* The rest is of both runs. Costs are the first's less the second's. */
    double *starts;       /* the earlier */
    js_job_outcome *jobs; /* with the later end; the snapshot's, and then the arrivals */
    size_t job_count;
    size_t job_capacity;
    double cost;
    bool lacks_memory;
} pair;

typedef struct {
    const js_list_search *search;
    const js_instance *jobs;
    js_list_entry *list;
    const bool *is_free;
    double *leanings;  /* an operation waits for the soonest machine if its own is above 0 */
    double *variances; /* of each job's effects */
    size_t steps;
    js_random random;
    pair pairs[MOST_PAIRS];
    js_pool pool;
} tuning;

static void vary(tuning *t, pair *p, double share) {
    for (size_t job = 0; job < t->jobs->job_count; job++) {
        double scale = !t->is_free || t->is_free[job] ? share : 0;
        double time = scale * t->search->cost.mean_time;
        p->job_changes[job] =
            js_random_bits(&t->random) >> 63 ? time * JOB_CHANGE : -time * JOB_CHANGE;
        for (size_t at = t->jobs->jobs[job].first_operation;
             at < t->jobs->jobs[job + 1].first_operation; at++) {
            double unit = js_random_unit(&t->random);
            p->changes[at] = (unit < 0.5 ? time : -time) * OPERATION_CHANGE;
            double key = p->job_changes[job] + p->changes[at];
            double leaning = p->leaning_changes[at] = 6 * fabs(unit - 0.5) - 1.5;
            p->lists[0][at] =
                (js_list_entry){t->list[at].key + key, t->leanings[at] + scale * leaning > 0};
            p->lists[1][at] =
                (js_list_entry){t->list[at].key - key, t->leanings[at] - scale * leaning > 0};
        }
    }
}

static void note_jobs(const tuning *t, pair *p, const js_trial *trial, const js_job_moves *moves,
                      js_job_outcome *outcomes) {
    for (size_t i = 0; i < moves->count; i++) {
        js_job_outcome own = js_job_outcome_of(&t->search->cost, trial, moves->items[i].to);
        outcomes[i] = trial->list == 0 ? own
                                       : (js_job_outcome){js_later(outcomes[i].end, own.end),
                                                          outcomes[i].cost - own.cost};
    }
    p->job_count = trial->drawn->jobs->job_count;
}

static void note_trial(const js_trial *trial, void *context) {
    tuning *t = context;
    pair *p = &t->pairs[trial->future];
    const js_drawn_future *drawn = trial->drawn;
    const js_cost_model *model = &t->search->cost;
    if (!model->objective->is_mean) {
        double cost = js_trial_cost(model, trial);
        p->cost = trial->list == 0 ? cost : p->cost - cost;
        return;
    }
    if (!JS_RESERVE(p->jobs, p->job_capacity, drawn->jobs->job_count + 1)) {
        p->lacks_memory = true;
        return;
    }
    note_jobs(t, p, trial, &drawn->known, p->jobs);
    note_jobs(t, p, trial, &drawn->later, p->jobs + drawn->known.count);
    for (size_t job = 0; job < t->jobs->job_count; job++) {
        const js_placement *placed = trial->schedule + js_first_in_future(drawn, job);
        for (size_t at = t->jobs->jobs[job].first_operation;
             at < t->jobs->jobs[job + 1].first_operation; at++, placed++) {
            double start = isnan(placed->start) ? model->now : placed->start;
            p->starts[at] = trial->list == 0 ? start : js_earlier(p->starts[at], start);
        }
    }
}

/* The costs of the jobs that end from each period on. Far ones count less, since there the two runs
 * mostly differ for other reasons. */
typedef struct {
    double from;
    double length;
    double fading[PERIODS];
    double costs[PERIODS + 1];
} later_costs;

static size_t period_of(const later_costs *later, double time) {
    return (size_t)js_earlier(js_later((time - later->from) / later->length, 0), PERIODS - 1);
}

static void add_up(later_costs *later, const js_cost_model *model, const pair *p) {
    double last = model->now + model->mean_time;
    for (size_t job = 0; job < p->job_count; job++) {
        last = js_later(last, p->jobs[job].end);
    }
    *later = (later_costs){model->now, (last - model->now) / (double)PERIODS, {1}, {0}};
    for (size_t job = 0; job < p->job_count; job++) {
        later->costs[period_of(later, p->jobs[job].end)] += p->jobs[job].cost;
    }
    double kept = exp(-later->length / (REACH * model->mean_time));
    for (size_t i = 1; i < PERIODS; i++) {
        later->fading[i] = kept * later->fading[i - 1];
        later->costs[PERIODS - 1 - i] += kept * later->costs[PERIODS - i];
    }
}

/* What the pair's difference says of an operation. Its own job counts in full. */
static double effect_of(const pair *p, const later_costs *later, size_t job, size_t at) {
    if (!later) {
        return p->cost;
    }
    size_t last = period_of(later, p->jobs[job].end);
    size_t first = js_min_size(period_of(later, p->starts[at]), last);
    return later->costs[first] + p->jobs[job].cost * (1 - later->fading[last - first]);
}

static double clipped(double value) {
    return js_later(js_earlier(value, LONGEST_STEP), -LONGEST_STEP);
}

static void take_step(tuning *t, const pair *p, double step) {
    later_costs sums;
    const later_costs *later = t->search->cost.objective->is_mean ? &sums : NULL;
    if (later) {
        add_up(&sums, &t->search->cost, p);
    }
    double memory = js_later(1 / (double)++t->steps, 0.01);
    for (size_t job = 0; job < t->jobs->job_count; job++) {
        size_t first = t->jobs->jobs[job].first_operation;
        size_t past = t->jobs->jobs[job + 1].first_operation;
        double effect = 0;
        for (size_t at = first; at < past; at++) {
            effect += effect_of(p, later, job, at);
        }
        effect /= (double)(past - first);
        t->variances[job] += memory * (effect * effect - t->variances[job]);
        double scale = 1 / (sqrt(t->variances[job]) + 1e-12);
        double for_job = clipped(effect * scale) * p->job_changes[job];
        for (size_t at = first; at < past; at++) {
            double own = clipped(effect_of(p, later, job, at) * scale);
            t->list[at].key -= step * (for_job + own * p->changes[at]);
            if (p->lists[0][at].waits_for_soonest != p->lists[1][at].waits_for_soonest) {
                t->leanings[at] -= step * own * p->leaning_changes[at];
                t->list[at].waits_for_soonest = t->leanings[at] > 0;
            }
        }
    }
}

static bool create(tuning *t, size_t pairs, js_dispatch_list *lists, js_error *error) {
    size_t count = t->jobs->operation_count;
    t->leanings = js_pool_array(&t->pool, count, sizeof(double), error);
    t->variances = js_pool_array(&t->pool, t->jobs->job_count, sizeof(double), error);
    bool ok = t->leanings && t->variances;
    for (size_t at = 0; ok && at < count; at++) {
        t->leanings[at] = t->list[at].waits_for_soonest ? FIRST_LEANING : -FIRST_LEANING;
    }
    for (pair *p = t->pairs; ok && p < t->pairs + pairs; p++) {
        js_list_entry *both = js_pool_array(&t->pool, 2 * count, sizeof *both, error);
        double *numbers = js_pool_array(&t->pool, 4 * count, sizeof *numbers, error);
        ok = both && numbers;
        if (ok) {
            *p = (pair){{both, both + count},
                        numbers,
                        numbers + count,
                        numbers + 2 * count,
                        .starts = numbers + 3 * count};
            *lists++ = (js_dispatch_list){p->lists[0], t->search->list.unplanned};
            *lists++ = (js_dispatch_list){p->lists[1], t->search->list.unplanned};
        }
    }
    return ok;
}

bool js_tune_list(js_list_search *search, const bool *is_free, js_error *error) {
    tuning t = {search, search->snapshot->jobs, search->list.entries, is_free,
                .random = js_random_stream(search->seed, JS_STREAM_PLANNING)};
    size_t pairs = OPERATIONS_A_ROUND / (t.jobs->operation_count + 1);
    pairs = js_min_size(js_max_size(pairs, 2), MOST_PAIRS);
    js_dispatch_list lists[2 * MOST_PAIRS];
    js_trial_round round = {pairs, lists, 2, 2, note_trial, &t};
    bool ok = create(&t, pairs, lists, error);
    double first = js_list_share_used(search);
    for (double used = first; ok && used < 1;) {
        double done = (used - first) / (1 - first);
        double step = t.steps > 0 ? fmin(DRIFT * sqrt(done / (double)t.steps), GREATEST_STEP) : 0;
        for (size_t i = 0; i < pairs; i++) {
            vary(&t, &t.pairs[i], 1 - (1 - LAST_CHANGE) * done);
        }
        ok = js_try_lists(search->trials, &round, error);
        for (size_t i = 0; ok && i < pairs; i++) {
            ok = !t.pairs[i].lacks_memory || js_out_of_memory(error);
            if (ok) {
                take_step(&t, &t.pairs[i], step * (1 - done));
            }
        }
        used = js_list_share_used(search);
    }
    for (size_t i = 0; i < pairs; i++) {
        free(t.pairs[i].jobs);
    }
    js_pool_destroy(&t.pool);
    return ok;
}
