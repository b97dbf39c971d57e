#include "model_check/model_check.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "eval/replication.h"
#include "front/policy_set.h"
#include "model_check/booked_schedule.h"
#include "problem/instance/waits.h"

#include <string.h>

enum { FINALISTS = 16, FINAL_RUNS = 10 };

/* How far a policy's mean may be from the plant's, as a share of that. */
static const double tolerances[JS_ORDER_FIGURES] = {0.2, 0.3, 0.1};

typedef struct {
    js_simulation *simulation;
    js_placement *schedule;
    double *completions;
    double *mean_completions;
    double *counts; /* for each centre */
    js_shop_figures run;
} worker;

typedef struct {
    size_t policy;
    double distance;
    js_shop_figures figures;
} contender;

typedef struct {
    js_model_check *check;
    js_instance all; /* the history, with every job measured */
    js_source source;
    js_evaluator_settings settings;
    const js_placement *booked;
    js_policy_set policies; /* the classic ones, and then any baseline */
    js_policy_code *codes;
    worker *workers;
    contender *contenders;
    size_t runs;
    size_t first_job; /* that counts */
    js_shop_figures plant;
    js_pool scratch;
} checker;

static bool counts(const checker *c, size_t job) {
    return job >= c->first_job && !isnan(c->all.booked->completions[job]) &&
           !js_is_cancelled(&c->all, job);
}

static double ready_for(const js_instance *jobs, const double *completions, size_t job) {
    const js_constraints *links = jobs->constraints;
    double ready = jobs->jobs[job].release;
    JS_EACH_LINK(link, links, links ? links->jobs[job].first_as_assembly : 0, next_of_assembly) {
        ready = fmax(ready, completions[link->part]);
    }
    return ready;
}

/* A run's operation counts only where the bookings say the same of it. */
static void measure_route(const checker *c, const js_placement *schedule, double ready, size_t job,
                          js_centre_figures *centres, double *waits) {
    const js_instance *jobs = &c->all;
    size_t first = jobs->jobs[job].first_operation;
    for (size_t at = first; at < jobs->jobs[job + 1].first_operation; at++) {
        js_placement own = schedule[at];
        uint32_t machine = js_likely_machine(jobs, schedule, at);
        size_t centre = c->check->centres.of_machine[machine];
        double waited = own.start - (at > first ? schedule[at - 1].end : ready);
        if (!isnan(c->booked[at].start + (at > first ? c->booked[at - 1].end : 0) + waited)) {
            centres[centre].waiting += fmax(waited, 0);
            waits[centre]++;
        }
        double setup =
            schedule == c->booked || jobs->constraints || isnan(own.start)
                ? own.setup
                : js_open_time(jobs->shop->machines[machine].hours, own.start, own.setup_end);
        if (!isnan(c->booked[at].end)) {
            centres[centre].setups += isnan(setup) ? NAN : (double)(setup > 0);
            centres[centre].setup_time += setup;
        }
    }
}

/* Returns the number of orders. `waits` has room for a number for each centre. */
static size_t measure(const checker *c, const js_placement *schedule, const double *completions,
                      js_shop_figures *figures, double *waits) {
    const js_instance *jobs = &c->all;
    size_t centres = c->check->centres.count;
    double *values = memset(figures->values, 0, sizeof figures->values);
    memset(figures->centres, 0, centres * sizeof *figures->centres);
    memset(waits, 0, centres * sizeof *waits);
    size_t orders = 0;
    bool has_due_dates = false;
    for (size_t job = 0; job < jobs->job_count; job++) {
        if (!counts(c, job)) {
            continue;
        }
        const js_operation *first = &jobs->operations[jobs->jobs[job].first_operation];
        bool is_due = !(jobs->lacks_due && jobs->lacks_due[job]);
        double lateness =
            is_due ? fmax(completions[job] - js_operation_as_counted(jobs, job, first).due, 0) : 0;
        orders++;
        has_due_dates |= is_due;
        values[JS_LATE_ORDERS] += lateness > js_time_tolerance(completions[job]);
        values[JS_LATENESS] += lateness;
        values[JS_FLOW_TIME] += completions[job] - jobs->jobs[job].release;
        measure_route(c, schedule, ready_for(jobs, completions, job), job, figures->centres, waits);
    }
    values[JS_FLOW_TIME] /= (double)orders;
    if (!has_due_dates) {
        values[JS_LATE_ORDERS] = values[JS_LATENESS] = NAN;
    }
    for (size_t i = 0; i < centres; i++) {
        figures->centres[i].waiting = waits[i] > 0 ? figures->centres[i].waiting / waits[i] : NAN;
    }
    return orders;
}

/* So much of a figure is nothing to speak of. */
static double trifle(const checker *c, js_order_figure figure) {
    double orders = fmax(0.01 * (double)(c->all.job_count - c->first_job), 1);
    const double trifles[] = {orders, 0.1 * orders * c->plant.values[JS_FLOW_TIME], 0};
    return trifles[figure];
}

static double relative_gap(double own, double plants, double least) {
    double gap = fabs(log((own + least) / (plants + least)));
    return isnan(gap) ? 0 : gap;
}

/* Many policies can give the same totals by chance. So each order's completion counts too, and
 * where the waiting and the set-ups are. */
static double distance_of(const checker *c, const js_shop_figures *own, const double *completions) {
    static const double weights[JS_ORDER_FIGURES] = {0.5, 0.25, 1};
    double distance = 0;
    for (js_order_figure k = 0; k < JS_ORDER_FIGURES; k++) {
        distance += weights[k] * relative_gap(own->values[k], c->plant.values[k], trifle(c, k));
    }
    double gaps[3] = {0};
    double sizes[3] = {0};
    for (size_t job = 0; job < c->all.job_count; job++) {
        double booked = c->all.booked->completions[job];
        gaps[0] += counts(c, job) ? 2 * fabs(completions[job] - booked) : 0;
        sizes[0] += counts(c, job) ? booked - c->all.jobs[job].release : 0;
    }
    for (size_t i = 0; i < c->check->centres.count; i++) {
        js_centre_figures plant = c->plant.centres[i];
        gaps[1] += fmax(fabs(own->centres[i].waiting - plant.waiting), 0);
        sizes[1] += fmax(plant.waiting, 0);
        gaps[2] += fmax(fabs(own->centres[i].setup_time - plant.setup_time), 0);
        sizes[2] += fmax(plant.setup_time, 0);
    }
    for (size_t k = 0; k < JS_COUNT(gaps); k++) {
        distance += sizes[k] > 0 ? gaps[k] / sizes[k] : 0;
    }
    return distance;
}

static void add_run(const checker *c, js_shop_figures *mean, const js_shop_figures *run,
                    bool is_first) {
    double runs = (double)c->runs;
    for (size_t k = 0; k < JS_ORDER_FIGURES; k++) {
        mean->values[k] = (is_first ? 0 : mean->values[k]) + run->values[k] / runs;
        mean->least[k] = is_first ? run->values[k] : fmin(mean->least[k], run->values[k]);
        mean->most[k] = is_first ? run->values[k] : fmax(mean->most[k], run->values[k]);
    }
    for (size_t i = 0; i < c->check->centres.count; i++) {
        js_centre_figures sum = is_first ? (js_centre_figures){0} : mean->centres[i];
        js_centre_figures own = run->centres[i];
        mean->centres[i] =
            (js_centre_figures){sum.waiting + own.waiting / runs, sum.setups + own.setups / runs,
                                sum.setup_time + own.setup_time / runs};
    }
}

static bool try_policy(void *context, size_t item, size_t worker_number, js_error *error) {
    const checker *c = context;
    contender *own = &c->contenders[item];
    worker *w = &c->workers[worker_number];
    js_shop_figures *mean = own->figures.centres ? &own->figures : &w->run;
    memset(w->mean_completions, 0, c->all.job_count * sizeof(double));
    for (size_t run = 0; run < c->runs; run++) {
        js_replication replication = {
            .source = &c->source, .seed = c->settings.seed, .number = run};
        js_run_result result;
        if (!js_replication_run(&replication, w->simulation, &c->codes[own->policy], w->schedule,
                                &c->settings.stop, &result, error)) {
            return false;
        }
        for (size_t job = 0; job < c->all.job_count; job++) {
            w->completions[job] = js_completion_in(&c->all, w->schedule, job);
            w->mean_completions[job] += w->completions[job] / (double)c->runs;
        }
        measure(c, w->schedule, w->completions, &w->run, w->counts);
        if (mean != &w->run) {
            add_run(c, mean, &w->run, run == 0);
        }
    }
    own->distance = distance_of(c, mean, w->mean_completions);
    return true;
}

static int closest_first(const void *first, const void *second) {
    const contender *a = first;
    const contender *b = second;
    return JS_ORDER(a->distance, b->distance, JS_ORDER(a->policy, b->policy, 0));
}

static bool make_room(const checker *c, js_shop_figures *figures, js_pool *pool, js_error *error) {
    figures->centres =
        js_pool_array(pool, c->check->centres.count, sizeof *figures->centres, error);
    return figures->centres != NULL;
}

/* Each of the first `count` contenders gets its distance on the jobs from `first_job` on. */
static bool compare(checker *c, size_t count, size_t first_job, js_error *error) {
    c->first_job = first_job;
    c->check->orders =
        measure(c, c->booked, c->all.booked->completions, &c->plant, c->workers->counts);
    return js_parallel_for(c->settings.threads, count, try_policy, c, error);
}

/* The plant is one run among many that could have been. */
static bool matches(const checker *c, const js_shop_figures *own) {
    bool all = true;
    for (js_order_figure k = 0; k < JS_ORDER_FIGURES; k++) {
        double plant = c->plant.values[k];
        all &= isnan(plant) || (plant >= own->least[k] && plant <= own->most[k]) ||
               fabs(own->values[k] - plant) <= tolerances[k] * plant + trifle(c, k);
    }
    return all;
}

static bool keep(checker *c, js_shop_figures *kept, const contender *from, js_error *error) {
    *kept = from->figures;
    kept->id = js_pool_string(&c->check->pool, c->policies.ids[from->policy], error);
    kept->matches = matches(c, kept);
    return kept->id != NULL;
}

static bool race(checker *c, size_t classics, size_t first_job, js_error *error) {
    js_model_check *check = c->check;
    size_t finalists = js_min_size(FINALISTS, classics);
    for (size_t i = 0; i < classics; i++) {
        c->contenders[i].policy = i;
    }
    c->runs = 1;
    bool ok = compare(c, classics, 0, error);
    qsort(c->contenders, classics, sizeof *c->contenders, closest_first);
    for (size_t i = 0; ok && i < finalists; i++) {
        ok = make_room(c, &c->contenders[i].figures, &check->pool, error);
    }
    c->runs = js_source_varies(&c->source) ? FINAL_RUNS : 1;
    ok = ok && compare(c, finalists, 0, error);
    qsort(c->contenders, finalists, sizeof *c->contenders, closest_first);
    bool has_baseline = c->policies.count > classics;
    c->contenders[1].policy = classics;
    return ok && compare(c, has_baseline ? 2 : 1, first_job, error) &&
           keep(c, &check->closest, &c->contenders[0], error) &&
           (!has_baseline || keep(c, &check->baseline, &c->contenders[1], error));
}

static bool create_workers(checker *c, js_error *error) {
    js_pool *pool = &c->scratch;
    c->workers = js_pool_array(pool, c->settings.threads, sizeof *c->workers, error);
    bool ok = c->workers != NULL;
    for (worker *w = c->workers; ok && w < c->workers + c->settings.threads; w++) {
        ok = (w->simulation = js_simulation_create(error)) &&
             (w->schedule =
                  js_pool_array(pool, c->all.operation_count, sizeof *w->schedule, error)) &&
             (w->completions = js_pool_array(pool, c->all.job_count, sizeof(double), error)) &&
             (w->mean_completions = js_pool_array(pool, c->all.job_count, sizeof(double), error)) &&
             (w->counts = js_pool_array(pool, c->check->centres.count, sizeof(double), error)) &&
             make_room(c, &w->run, pool, error);
    }
    return ok;
}

static bool list_classics(checker *c, js_error *error) {
    js_rule_range range = js_workload_rule_range(&(js_workload){&c->source, 1, 1, true});
    if (c->all.flexibility > 1) {
        return js_policy_set_add_benchmarks(&c->policies, range, JS_PUSH, error) &&
               js_policy_set_add_pulling_benchmarks(&c->policies, range, error);
    }
    js_named_rules rules = js_named_rules_of(JS_JSR, range);
    bool ok = true;
    for (size_t i = 0; ok && i < rules.count; i++) {
        ok = js_policy_set_add_classic(&c->policies, rules.items[i].name, error);
    }
    return ok;
}

bool js_model_check_run(js_model_check *check, const js_source *history, const js_policy *baseline,
                        const char *baseline_id, js_evaluator_settings settings, js_error *error) {
    if (!js_check_is_booked(history, "a check of the model", error)) {
        return false;
    }
    const js_instance *whole =
        history->instance->whole ? history->instance->whole : history->instance;
    *check = (js_model_check){.history = whole};
    checker c = {check, *whole, .settings = settings};
    c.all.limits.warmup_jobs = 0;
    c.all.limits.measured_jobs = whole->job_count;
    c.source = (js_source){.name = history->name, .instance = &c.all};
    bool ok = js_find_work_centres(&check->centres, whole, &check->pool, error) &&
              (c.booked = js_booked_schedule(whole, &c.scratch, error)) &&
              make_room(&c, &c.plant, &check->pool, error) && create_workers(&c, error) &&
              list_classics(&c, error);
    size_t classics = c.policies.count;
    ok = ok && (!baseline ||
                js_policy_set_add(&c.policies, baseline_id, baseline, js_score_unstable(), error));
    js_code_cache *cache =
        ok ? js_code_cache_create(settings.engine, settings.threads, SIZE_MAX, error) : NULL;
    ok = cache && (c.codes = js_pool_array(&c.scratch, c.policies.count, sizeof *c.codes, error)) &&
         (c.contenders = js_pool_array(&c.scratch, classics, sizeof *c.contenders, error)) &&
         js_code_cache_load(cache, c.policies.policies, c.policies.count,
                            (double)whole->operation_count, c.codes, error) &&
         race(&c, classics, whole->limits.warmup_jobs, error);
    check->plant = c.plant;
    check->plant.id = "plant";
    check->orders = ok ? check->orders : 0;
    for (size_t i = 0; c.workers && i < settings.threads; i++) {
        js_simulation_destroy(c.workers[i].simulation);
    }
    js_code_cache_destroy(cache);
    js_policy_set_destroy(&c.policies);
    js_pool_destroy(&c.scratch);
    return ok;
}

void js_model_check_destroy(js_model_check *check) {
    js_pool_destroy(&check->pool);
    *check = (js_model_check){0};
}
