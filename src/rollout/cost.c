#include "rollout/cost.h"

#include <math.h>

/* What a unit of flow time costs the orders beyond the horizon, in units of the objective. Without
 * it, capacity that is wasted on a set-up or a slow machine would look free. */
#define FLOW_PRICE 0.04

/* In another future, a job might end sooner or later by this share of the time that it took. To
 * count all those ends lowers the noise, and puts a price on slack that is nearly used up. */
#define SPREAD 0.25

/* The objective's total if each completion is spread evenly. Only the jobs that end near their due
 * dates differ from the tally. */
static double spread_total(const js_rollout_outcome *outcome, size_t objective) {
    js_tally tally = outcome->tally;
    double tardy_jobs = (double)tally.tardy_jobs;
    for (const js_completed_job *c = outcome->completions; c < outcome->completions + tally.jobs;
         c++) {
        double reach = SPREAD * (c->time - outcome->began);
        double lateness = c->time - c->due;
        if (fabs(lateness) < reach) {
            double other_side = (reach - fabs(lateness)) / (2 * reach); /* its chance */
            double more = other_side * other_side * reach;
            tally.tardiness += more;
            tally.weighted_tardiness += c->weight * more;
            tardy_jobs += lateness > 0 ? -other_side : other_side;
        }
    }
    return js_objective_is_time(objective)
               ? js_objectives[objective].value(&tally) * (double)tally.jobs
               : tardy_jobs;
}

js_option_value js_option_value_of(const js_rollout_outcome *outcome, const js_tally *base,
                                   size_t objective, bool has_later_orders) {
    const js_objective *row = &js_objectives[objective];
    const js_tally *tally = &outcome->tally;
    if (tally->jobs == 0) {
        return (js_option_value){0};
    }
    double total = row->value(tally) * (row->is_mean ? (double)tally->jobs : 1);
    if (!has_later_orders) {
        return (js_option_value){total, total};
    }
    total = row->is_mean ? spread_total(outcome, objective) : total;
    double flow = row->is_weighted ? tally->weighted_flow_time : tally->flow_time;
    if (!js_objective_is_time(objective)) {
        flow = base->flow_time > 0 ? flow * (double)base->jobs / base->flow_time : 0;
    }
    return (js_option_value){total, total + FLOW_PRICE * flow};
}
