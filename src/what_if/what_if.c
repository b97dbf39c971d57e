#include "what_if/what_if.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/usage.h"
#include "eval/code_cache.h"
#include "eval/stoppable_run.h"
#include "problem/scenario/arrivals.h"
#include "problem/scenario/fit.h"
#include "problem/scenario/generate.h"
#include "what_if/bottlenecks.h"

#include <string.h>

enum { FEWEST_RUNS = 2 };

typedef struct {
    double values[JS_WHAT_IF_FIGURES];
} outcome;

typedef struct {
    js_simulation *simulation;
    js_placement *schedule;
    size_t schedule_capacity;
    js_breakdowns *breakdowns;
    size_t breakdown_capacity;
    js_holdings holdings;
    js_instance *drawn; /* kept for the next row with the same run and demand */
    size_t drawn_run;
    double drawn_demand;
} worker;

typedef struct {
    js_what_if *result;
    const js_what_if_settings *given;
    js_stop stop;
    js_fit fit;
    js_policy_code *codes; /* for each row */
    worker *workers;
    size_t first_run;  /* of the round */
    outcome *outcomes; /* for each of its runs and each row */
    js_pool pool;
} trial;

const char *js_what_if_figure_name(size_t figure) {
    static const char *const others[] = {"orders", "late_orders", "wip", "overtime",
                                         "operator_overtime"};
    return figure < JS_OBJECTIVE_COUNT ? js_objective_name(figure)
                                       : others[figure - JS_OBJECTIVE_COUNT];
}

/* More demand brings the same orders sooner, and further ones until the period is full. */
static const js_instance *orders_for(const trial *t, worker *w, size_t run, double demand,
                                     uint64_t seed, js_error *error) {
    if (t->result->replays) {
        return t->result->history;
    }
    if (!w->drawn || w->drawn_run != run || w->drawn_demand != demand) {
        js_scenario scenario = t->fit.scenario;
        js_scenario_scale_load(&scenario, demand);
        js_instance_destroy(w->drawn);
        double jobs = fmax(round((double)t->result->history->job_count * demand), 1);
        w->drawn = js_generate(&scenario, seed, (size_t)jobs, error);
        w->drawn_run = run;
        w->drawn_demand = demand;
    }
    return w->drawn;
}

/* A machine keeps its breakdowns when a new one moves its number. */
static void draw_breakdowns(js_breakdowns *breakdowns, const js_variant *v, uint64_t seed) {
    for (uint32_t machine = 0; machine < v->shop->machine_names.count; machine++) {
        const char *name = js_interner_key(&v->shop->machine_names, machine);
        breakdowns[machine] = js_breakdowns_of(v->shop, machine, seed);
        breakdowns[machine].random =
            js_random_stream(js_hash(seed, v->is_new[machine] ? js_hash_bytes(name, strlen(name))
                                                              : v->models[machine]),
                             JS_STREAM_BREAKDOWNS);
    }
}

/* The time between two moments in which `own` is open and `usual` is not. */
static double time_outside(const js_hours *own, const js_hours *usual, double from, double to) {
    double outside = 0;
    while (usual && from < to) {
        js_span open = js_next_open(own, from);
        double end = fmin(open.to, to);
        if (end <= open.from || end <= from) {
            break;
        }
        double more = end - open.from - js_open_time(usual, open.from, end);
        outside += more > 100 * js_time_tolerance(end) ? more : 0;
        from = end;
    }
    return outside;
}

static void measure_overtime(const trial *t, const worker *w, const js_what_if_option *option,
                             const js_instance *jobs, double *values) {
    const js_variant *v = &option->variant;
    const js_shop *today = t->result->history->shop;
    for (size_t at = 0; at < jobs->operation_count; at++) {
        js_placement placed = w->schedule[at];
        uint32_t model =
            placed.machine == JS_NO_MACHINE ? JS_NO_MACHINE : v->models[placed.machine];
        if (model != JS_NO_MACHINE) {
            values[JS_WHAT_IF_OVERTIME] +=
                js_share_of_machine(jobs, at, placed.machine) *
                time_outside(v->shop->machines[placed.machine].hours, today->machines[model].hours,
                             placed.start, placed.end);
        }
    }
    for (const js_held *held = w->holdings.items; held < w->holdings.items + w->holdings.count;
         held++) {
        uint32_t old = v->old_members[held->member];
        if (old != JS_NO_MEMBER) {
            values[JS_WHAT_IF_MEMBER_OVERTIME] +=
                time_outside(v->shop->members[held->member].hours, today->members[old].hours,
                             held->from, held->to);
        }
    }
}

static bool simulate(const trial *t, worker *w, size_t row, const js_instance *jobs, uint64_t seed,
                     outcome *found, js_error *error) {
    const js_what_if_option *option = &t->result->rows[row].option;
    const js_policy_code *code = &t->codes[row];
    if (!JS_RESERVE(w->schedule, w->schedule_capacity, jobs->operation_count) ||
        !JS_RESERVE(w->breakdowns, w->breakdown_capacity, jobs->machine_count)) {
        return js_out_of_memory(error);
    }
    draw_breakdowns(w->breakdowns, &option->variant, seed);
    w->holdings.count = 0;
    w->holdings.skips_waits = true;
    js_run run = {{jobs, seed, {.breakdowns = w->breakdowns}},
                  code->choosers[JS_JSR],
                  code->choosers[JS_MAR],
                  code->routing,
                  code->passes_over,
                  .schedule = w->schedule,
                  .holdings = &w->holdings};
    js_run_result result;
    if (!js_simulate_unless_stopped(w->simulation, &run, &t->stop, &result, error)) {
        return false;
    }
    js_score score = js_score_of(&result.tally);
    *found = (outcome){0};
    memcpy(found->values, score.values, sizeof score.values);
    double period = result.tally.makespan - jobs->jobs->release;
    found->values[JS_WHAT_IF_ORDERS] = (double)result.tally.jobs;
    found->values[JS_WHAT_IF_LATE_ORDERS] = (double)result.tally.tardy_jobs;
    found->values[JS_WHAT_IF_WIP] = period > 0 ? result.tally.flow_time / period : 0;
    measure_overtime(t, w, option, jobs, found->values);
    return true;
}

static bool try_row(void *context, size_t item, size_t worker_number, js_error *error) {
    const trial *t = context;
    worker *w = &t->workers[worker_number];
    size_t row = item % t->result->row_count;
    size_t run = t->first_run + item / t->result->row_count;
    const js_what_if_option *option = &t->result->rows[row].option;
    /* A replay's are those of `evaluate`. */
    uint64_t seed = t->given->evaluator.seed;
    seed = t->result->replays && run == 0 ? seed : js_hash(seed, run);
    const js_instance *orders = orders_for(t, w, run, option->demand, seed, error);
    js_instance *jobs = orders ? js_variant_jobs(&option->variant, orders, error) : NULL;
    bool ok = jobs && simulate(t, w, row, jobs, seed, &t->outcomes[item], error);
    js_instance_destroy(jobs);
    return ok || JS_FAIL_WITHIN(error, "%s", js_text_string(&option->name));
}

static void add_run(js_what_if *result, const outcome *outcomes) {
    for (size_t row = 0; row < result->row_count; row++) {
        for (size_t k = 0; k < JS_WHAT_IF_FIGURES; k++) {
            js_moments_add(&result->rows[row].values[k], outcomes[row].values[k]);
            js_moments_add(&result->rows[row].changes[k],
                           outcomes[row].values[k] - outcomes->values[k]);
        }
    }
    result->runs++;
}

static bool run_rounds(trial *t, size_t threads, js_error *error) {
    js_what_if *result = t->result;
    const js_what_if_settings *given = t->given;
    size_t most = js_max_size(4 * threads / result->row_count, 1);
    t->outcomes = js_pool_array(&t->pool, most * result->row_count, sizeof *t->outcomes, error);
    size_t fewest = js_min_size(FEWEST_RUNS, result->wanted_runs);
    while (t->outcomes && result->runs < result->wanted_runs) {
        size_t count = js_min_size(most, (result->runs < fewest ? fewest : result->wanted_runs) -
                                             result->runs);
        t->first_run = result->runs;
        t->stop = given->deadline > 0
                      ? js_stop_by(given->evaluator.stop,
                                   given->deadline + (result->runs < fewest ? JS_GRACE_SECONDS : 0))
                      : given->evaluator.stop;
        if (!js_parallel_for(threads, count * result->row_count, try_row, t, error)) {
            return js_timed_out(&t->stop, error) &&
                   (result->runs >= fewest ||
                    JS_FAIL_INPUT(error, "the time limit is too short to run each option twice"));
        }
        for (size_t i = 0; i < count; i++) {
            add_run(result, t->outcomes + i * result->row_count);
        }
        if (given->progress) {
            given->progress(given->progress_context,
                            (double)result->runs / (double)result->wanted_runs);
        }
    }
    return t->outcomes != NULL;
}

static bool read_options(js_what_if *result, const js_what_if_settings *given, js_error *error) {
    size_t room =
        1 + (result->finds_bottlenecks ? JS_MOST_BOTTLENECK_OPTIONS : given->option_count);
    js_what_if_option *options = js_allocate(room, sizeof *options, error);
    result->rows = options ? js_allocate(room, sizeof *result->rows, error) : NULL;
    bool ok = result->rows != NULL;
    size_t count = 0;
    for (; ok && count <= given->option_count; count++) {
        ok = js_option_read(&options[count], count > 0 ? given->options[count - 1] : NULL,
                            result->history, &result->warnings, error);
    }
    ok = ok &&
         (!result->finds_bottlenecks ||
          js_add_bottleneck_options(options, &count, &result->left_out, result->history, error));
    for (; result->row_count < count; result->row_count++) {
        result->rows[result->row_count].option = options[result->row_count];
    }
    free(options);
    return ok;
}

/* An option that leaves the actual times alone has those that are fitted to the history. */
static bool choose_orders(trial *t, const js_source *source, js_error *error) {
    js_what_if *result = t->result;
    const js_instance *history = result->history;
    const char *obstacle = js_history_length(history) > 0 ? js_obstacle_to_fit(history)
                                                          : "all its jobs are released together";
    result->replays = t->given->replays || obstacle;
    result->period = history->features & JS_HAS_WORK_IN_PROCESS ? 0 : js_history_length(history);
    if (!result->replays && !js_fit_history(&t->fit, history, basename(source->name), error)) {
        return JS_FAIL_WITHIN(error, "%s", source->name);
    }
    bool varies = !result->replays;
    for (js_what_if_row *row = result->rows; row < result->rows + result->row_count; row++) {
        js_shop *shop = row->option.variant.shop;
        if (result->replays && row->option.demand != 1) {
            return JS_FAIL_INPUT(
                error, "%s: a change in demand needs orders that are drawn, but %s",
                js_text_string(&row->option.name), obstacle ? obstacle : "these are replayed");
        }
        if (!result->replays && js_distribution_given(&t->fit.shop.actual_time_factor) &&
            js_distributions_equal(&shop->actual_time_factor, &history->shop->actual_time_factor)) {
            shop->actual_time_factor = t->fit.shop.actual_time_factor;
            shop->features |= JS_HAS_ACTUAL_TIMES | JS_HAS_CHANCE;
        }
        varies |= (shop->features & JS_HAS_CHANCE) != 0;
    }
    size_t asked = t->given->runs > 0 ? t->given->runs : JS_USUAL_WHAT_IF_RUNS;
    result->wanted_runs = varies ? asked : 1;
    return true;
}

static bool load_code(trial *t, js_code_cache *cache, js_error *error) {
    const js_what_if *result = t->result;
    js_policy *policies = js_pool_array(&t->pool, result->row_count, sizeof *policies, error);
    t->codes = js_pool_array(&t->pool, result->row_count, sizeof *t->codes, error);
    for (size_t row = 0; policies && row < result->row_count; row++) {
        const js_policy_set *own = &result->rows[row].option.policy;
        policies[row] = own->count > 0 ? own->policies[0] : *t->given->policy;
    }
    return policies && t->codes &&
           js_code_cache_load(cache, policies, result->row_count,
                              (double)(result->wanted_runs * result->history->operation_count),
                              t->codes, error);
}

static int best_first(const void *first, const void *second, void *objective) {
    const js_what_if_row *a = first;
    const js_what_if_row *b = second;
    size_t k = *(const size_t *)objective;
    return JS_ORDER(
        a->changes[k].mean, b->changes[k].mean,
        JS_ORDER(a->changes[JS_WHAT_IF_WIP].mean, b->changes[JS_WHAT_IF_WIP].mean,
                 strcmp(js_text_string(&a->option.name), js_text_string(&b->option.name))));
}

bool js_what_if_run(js_what_if *result, const js_source *history,
                    const js_what_if_settings *settings, js_error *error) {
    *result = (js_what_if){history->instance, .objective = settings->objective,
                           .finds_bottlenecks = settings->option_count == 0};
    if (settings->option_count > JS_MOST_WHAT_IF_OPTIONS) {
        return JS_FAIL_INPUT(error, "there may be %d options at most", JS_MOST_WHAT_IF_OPTIONS);
    }
    size_t threads = settings->evaluator.threads;
    trial t = {result, settings, .first_run = 0};
    js_code_cache *cache = js_code_cache_create(settings->evaluator.engine, 1, SIZE_MAX, error);
    bool ok = cache && read_options(result, settings, error) && choose_orders(&t, history, error) &&
              load_code(&t, cache, error) &&
              (t.workers = js_pool_array(&t.pool, threads, sizeof *t.workers, error));
    for (size_t i = 0; ok && i < threads; i++) {
        ok = (t.workers[i].simulation = js_simulation_create(error)) != NULL;
    }
    ok = ok && run_rounds(&t, threads, error) && js_text_check(&result->warnings, error);
    if (ok && result->finds_bottlenecks) {
        qsort_r(result->rows + 1, result->row_count - 1, sizeof *result->rows, best_first,
                &result->objective);
    }
    for (worker *w = t.workers; w && w < t.workers + threads; w++) {
        js_simulation_destroy(w->simulation);
        js_instance_destroy(w->drawn);
        free(w->schedule);
        free(w->breakdowns);
        free(w->holdings.items);
    }
    js_code_cache_destroy(cache);
    js_fit_destroy(&t.fit);
    js_pool_destroy(&t.pool);
    return ok;
}

void js_what_if_destroy(js_what_if *result) {
    for (size_t row = 0; row < result->row_count; row++) {
        js_option_destroy(&result->rows[row].option);
    }
    free(result->rows);
    js_text_destroy(&result->warnings);
}
