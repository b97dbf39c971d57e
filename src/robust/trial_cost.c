#include "robust/trial_cost.h"

#include "base/memory.h"
#include "problem/instance/waits.h"

#define FLOW_PRICE 1e-3

/* Delays add up by chance, so a job's spread grows with the root of the time ahead of it. */
#define SPREAD 0.3

js_cost_model js_cost_model_for(const js_snapshot *snapshot, size_t objective) {
    const js_instance *jobs = snapshot->jobs;
    double work = 0;
    for (size_t at = 0; at < jobs->operation_count; at++) {
        work += jobs->candidates[jobs->operations[at].first_candidate].time;
    }
    double mean_time = work > 0 ? work / (double)jobs->operation_count : 1;
    return (js_cost_model){&js_objectives[objective], snapshot->state.now, mean_time,
                           js_objective_is_time(objective) ? FLOW_PRICE
                                                           : FLOW_PRICE / (10 * mean_time)};
}

js_job_outcome js_job_outcome_of(const js_cost_model *model, const js_trial *trial, size_t job) {
    /* A delay with an exponential tail, in units of the spread. */
    static const struct {
        double delay;
        double chance;
    } delays[] = {{0, 0.4}, {1, 0.4}, {2.5, 0.16}, {5, 0.04}};
    const js_instance *jobs = trial->drawn->jobs;
    double end = js_completion_in(jobs, trial->schedule, job);
    if (isnan(end)) { /* it had left */
        return (js_job_outcome){model->now, 0};
    }
    size_t last = jobs->jobs[job + 1].first_operation - 1;
    js_operation counted = js_operation_as_counted(jobs, job, &jobs->operations[last]);
    uint32_t machine = trial->schedule[last].machine;
    const js_hours *hours = machine != JS_NO_MACHINE ? jobs->shop->machines[machine].hours : NULL;
    double ahead = js_later(end - js_later(model->now, counted.release), 0);
    double spread = SPREAD * sqrt(model->mean_time * ahead);
    counted.due = js_earlier(counted.due, JS_MAX_TIME);
    if (hours && end < counted.due) { /* a weekend is no slack */
        counted.due = end + js_open_time(hours, end, counted.due);
    }
    js_job_outcome outcome = {end, model->flow_price * (end - model->now)};
    for (size_t i = 0; i < JS_COUNT(delays); i++) {
        js_tally tally = {0};
        js_tally_add(&tally, &counted, end + delays[i].delay * spread);
        outcome.cost += delays[i].chance * model->objective->value(&tally);
    }
    return outcome;
}

double js_trial_cost(const js_cost_model *model, const js_trial *trial) {
    size_t count = trial->drawn->jobs->job_count;
    double sum = 0;
    double worst = 0;
    for (size_t job = 0; job < count; job++) {
        double cost = js_job_outcome_of(model, trial, job).cost;
        sum += cost;
        worst = js_later(worst, cost);
    }
    js_tally setups = {.jobs = 1, .setup_time = trial->tally.setup_time};
    return model->objective->is_mean ? sum : worst + model->objective->value(&setups);
}
