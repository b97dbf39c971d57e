#include "rollout/run.h"

#include "sim/simulation.h"

bool js_simulate_with_rollouts(js_simulation *simulation, const js_run *run, js_rollouts *rollouts,
                               const js_stop *stop, js_run_result *result, js_error *error) {
    bool ok = js_simulation_begin(simulation, run, error);
    while (ok && (ok = js_simulation_advance(simulation, error)) &&
           js_simulation_decision(simulation)) {
        js_verdict verdict;
        ok = js_rollouts_decide(rollouts, js_simulation_state(simulation), stop, &verdict, error) &&
             js_simulation_apply(simulation, verdict.option, error);
    }
    if (ok) {
        *result = js_simulation_result(simulation);
    }
    return ok;
}
