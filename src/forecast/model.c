#include "forecast/model.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "sim/simulation.h"

#include <string.h>

static bool list_jobs(js_job_moves *moves, double now, js_error *error) {
    const js_instance *from = moves->from;
    bool ok = true;
    for (uint32_t job = 0; ok && from && job < from->job_count; job++) {
        ok = (from->job_details && from->job_details[job].cancelled <= now) ||
             js_job_moves_add(moves, job, error);
    }
    return ok;
}

/* `later` may have no jobs. */
static js_instance *copy_jobs(js_job_moves *moves, js_job_moves *later, const js_shop *shop,
                              js_error *error) {
    js_instance_capacity capacity = {.machines = shop->machine_names.count};
    js_job_moves_measure(moves, &capacity);
    js_job_moves_measure(later, &capacity);
    js_instance *jobs = js_instance_create_detailed(capacity, shop, true, error);
    if (jobs && !js_instance_copy_jobs(jobs, moves, later, error)) {
        js_instance_destroy(jobs);
        return NULL;
    }
    if (jobs) {
        jobs->features =
            shop->features | moves->from->features | (later->from ? later->from->features : 0);
    }
    return jobs;
}

static bool take_family(js_shop *shop, const js_shop *from, uint32_t *family, js_error *error) {
    return js_shop_family(shop, js_shop_family_name(from, *family), family, error);
}

static bool take_new_orders(js_forecast_model *model, const js_instance *read, js_error *error) {
    js_job_moves moves = {.from = read};
    bool ok = list_jobs(&moves, -INFINITY, error);
    js_instance *own = model->new_orders =
        ok ? copy_jobs(&moves, &(js_job_moves){0}, &model->shop, error) : NULL;
    free(moves.items);
    ok = own != NULL;
    for (size_t job = 0; ok && job < own->job_count; job++) {
        own->jobs[job].release = fmax(own->jobs[job].release, model->now);
        own->job_details[job].cancelled = INFINITY;
        own->constraints->jobs[job].due = INFINITY;
        if (own->constraints->jobs[job].is_outside_only) {
            return JS_FAIL_INPUT(error, "the new order '%.64s' has only outside steps",
                                 read->job_names[job]);
        }
        ok = take_family(&model->shop, read->shop, &own->job_details[job].family, error);
    }
    for (size_t at = 0; ok && at < own->operation_count; at++) {
        own->operations[at].release = own->jobs[own->job_of_operation[at]].release;
        ok = take_family(&model->shop, read->shop, &own->families[at], error);
    }
    return ok;
}

bool js_forecast_model_build(js_forecast_model *model, const js_scenario *arrivals,
                             const js_instance *new_orders, js_error *error) {
    const js_shop *shop = model->open->shop;
    model->now = js_instance_start(model->open);
    if (arrivals) {
        if (!js_scenario_adapt(&model->adapted, arrivals, shop, error)) {
            return JS_FAIL_WITHIN(error, "the arrivals from %s", arrivals->name);
        }
        model->arrivals = &model->adapted.scenario;
        shop = &model->adapted.shop;
    }
    model->shop = *shop;
    model->shop.family_names = (js_interner){0};
    bool ok = true;
    for (uint32_t family = 1; ok && family <= shop->family_names.count; family++) {
        ok = take_family(&model->shop, shop, &(uint32_t){family}, error);
    }
    return ok && (!new_orders || take_new_orders(model, new_orders, error));
}

void js_forecast_model_destroy(js_forecast_model *model) {
    js_instance_destroy(model->new_orders);
    js_adapted_scenario_destroy(&model->adapted);
    js_interner_destroy(&model->shop.family_names);
}

bool js_set_new_due_dates(js_forecast_model *model, const double *dues, js_error *error) {
    js_instance *own = model->new_orders;
    uint32_t *work = js_allocate(2 * own->job_count, sizeof *work, error);
    for (size_t job = 0; work && job < own->job_count; job++) {
        js_job_constraints *counted = &own->constraints->jobs[job];
        if (!js_is_part(own, job)) {
            counted->due = dues[job];
            js_instance_set_due(own, job, counted->due, counted->weight);
        }
    }
    if (work) {
        js_instance_pass_due_dates(own, work, &(uint32_t){0});
    }
    free(work);
    return work != NULL;
}

/* The run must not end an operation that has overrun its plan, if futures can say how much longer
 * it takes. Nor does any machine break down by chance. */
static bool draw_nothing(js_draws *draws, const js_instance *jobs, js_pool *pool, js_error *error) {
    const js_shop *shop = jobs->shop;
    draws->factor_count = jobs->operation_count;
    draws->factors = js_pool_array(pool, draws->factor_count, sizeof(double), error);
    draws->breakdowns = js_pool_array(pool, jobs->machine_count, sizeof(js_breakdowns), error);
    for (size_t at = 0; draws->factors && at < jobs->operation_count; at++) {
        const js_operation_constraints *own = &jobs->constraints->operations[at];
        js_candidate only = jobs->candidates[jobs->operations[at].first_candidate];
        draws->factors[at] = 1;
        if (own->is_started && only.time > 0 && js_distribution_given(&shop->actual_time_factor)) {
            double age = js_open_time(shop->machines[only.machine].hours, own->started_at,
                                      jobs->constraints->now);
            draws->factors[at] = fmax(1.01 * age / only.time, 1);
        }
    }
    for (uint32_t machine = 0; draws->breakdowns && machine < jobs->machine_count; machine++) {
        draws->breakdowns[machine] = js_breakdowns_of(shop, machine, 0);
        draws->breakdowns[machine].drawn = (js_span){.from = INFINITY, .to = INFINITY};
    }
    return draws->factors && draws->breakdowns;
}

static bool take_snapshot(js_forecast_start *start, const js_forecast_model *model,
                          js_instance *jobs, js_placement *schedule, js_error *error) {
    const js_instance *open = model->open;
    jobs->constraints->now = model->now;
    if (open->constraints) {
        memcpy(jobs->constraints->machine_families, open->constraints->machine_families,
               open->machine_count * sizeof(uint32_t));
    }
    js_run run = {.future.instance = jobs,
                  .jsr = model->code.choosers[JS_JSR],
                  .mar = model->code.choosers[JS_MAR],
                  .routing = model->code.routing,
                  .passes_over = model->code.passes_over,
                  .schedule = schedule};
    js_simulation *simulation = js_simulation_create(error);
    if (simulation && draw_nothing(&run.future.draws, jobs, &start->pool, error) &&
        js_simulation_begin(simulation, &run, error)) {
        /* That is on its machines now, so the futures may take the fast loops. */
        jobs->features &= ~(js_features)JS_HAS_WORK_IN_PROCESS;
        start->snapshot =
            js_snapshot_of_file(js_simulation_state(simulation), model->is_announced, error);
    }
    js_simulation_destroy(simulation);
    return start->snapshot != NULL;
}

/* Its parts and outside steps end at times that the file does not keep. */
static double ready_since(const js_instance *jobs, size_t job) {
    const js_constraints *c = jobs->constraints;
    const js_operation_constraints *first = &c->operations[jobs->jobs[job].first_operation];
    return c->jobs[job].first_as_assembly || first->is_started ||
                   js_takes_time(first->outside_before)
               ? c->now
               : fmax(c->jobs[job].ready, jobs->jobs[job].release);
}

static void find_orders(js_forecast_start *start, const js_job_moves *moves, size_t first_order,
                        size_t first_key, const js_instance *jobs, const js_placement *schedule) {
    for (size_t i = 0; i < moves->count; i++) {
        const js_job_move *move = &moves->items[i];
        size_t order = first_order + move->from;
        uint32_t job = start->jobs[order] = js_moved_job(&start->snapshot->moves, move->to);
        if (job != JS_NO_JOB) {
            start->first_keys[job] = first_key + moves->from->jobs[move->from].first_operation;
            start->ready[job] = ready_since(jobs, move->to);
        } else if (jobs->jobs[move->to].release <= jobs->constraints->now) {
            start->completions[order] = js_completion_in(jobs, schedule, move->to);
        }
    }
}

bool js_forecast_start_take(js_forecast_start *start, const js_forecast_model *model,
                            bool with_new_orders, js_error *error) {
    size_t orders = js_order_count(model);
    js_job_moves open = {.from = model->open};
    js_job_moves added = {.from = with_new_orders ? model->new_orders : NULL};
    js_instance *jobs = list_jobs(&open, model->now, error) && list_jobs(&added, model->now, error)
                            ? copy_jobs(&open, &added, &model->shop, error)
                            : NULL;
    js_placement *schedule =
        jobs ? js_pool_array(&start->pool, jobs->operation_count, sizeof *schedule, error) : NULL;
    start->jobs = js_pool_array(&start->pool, orders, sizeof *start->jobs, error);
    start->completions = js_pool_array(&start->pool, orders, sizeof(double), error);
    start->first_keys = js_pool_array(&start->pool, orders, sizeof(size_t), error);
    start->ready = js_pool_array(&start->pool, orders, sizeof(double), error);
    bool ok = schedule && start->ready && start->jobs && start->completions && start->first_keys &&
              take_snapshot(start, model, jobs, schedule, error);
    for (size_t order = 0; ok && order < orders; order++) {
        start->jobs[order] = JS_NO_JOB;
        start->completions[order] = NAN;
    }
    if (ok) {
        find_orders(start, &open, 0, 0, jobs, schedule);
        find_orders(start, &added, model->open->job_count, model->open->operation_count, jobs,
                    schedule);
    }
    js_instance_destroy(jobs);
    free(open.items);
    free(added.items);
    return ok;
}

void js_forecast_start_destroy(js_forecast_start *start) {
    js_snapshot_destroy(start->snapshot);
    js_pool_destroy(&start->pool);
}
