#include "sim/machine_load.h"

#include "problem/scenario/fit.h"
#include "sim/future/breakdowns.h"

#include <math.h>

static double expected_time(const js_instance *history, const js_operation *operation,
                            uint32_t machine) {
    size_t at = operation->first_candidate;
    while (history->candidates[at].machine != machine) {
        at++;
    }
    if (history->candidate_details && !isnan(history->candidate_details[at].actual)) {
        return history->candidate_details[at].actual;
    }
    const js_distribution *factor = &history->shop->actual_time_factor;
    return history->candidates[at].time *
           (js_distribution_given(factor) ? js_distribution_mean(factor) : 1);
}

void js_measure_loads(js_load *loads, const js_instance *history, const js_placement *schedule) {
    const js_shop_machine *machines = history->shop->machines;
    double from = history->jobs[0].release;
    double to = from + js_history_length(history);
    for (size_t i = 0; i < history->machine_count; i++) {
        loads[i] = (js_load){.available = js_open_time(machines[i].hours, from, to) *
                                          js_expected_availability(&machines[i], from, to)};
    }
    for (size_t i = 0; i < history->operation_count; i++) {
        const js_placement *placed = &schedule[i];
        if (placed->machine != JS_NO_MACHINE) {
            js_load *load = &loads[placed->machine];
            double share = js_share_of_machine(history, i, placed->machine);
            load->operations++;
            load->processing +=
                share * expected_time(history, &history->operations[i], placed->machine);
            load->setups += placed->setup;
        }
    }
    for (js_load *load = loads; load < loads + history->machine_count; load++) {
        load->processing = load->processing > 0 ? load->processing / load->available : 0;
        load->setups = load->setups > 0 ? load->setups / load->available : 0;
    }
}
