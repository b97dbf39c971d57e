#include "problem/workload/short_runs.h"

#include "base/memory.h"
#include "problem/workload/scenario_list.h"

/* A shop with features keeps its length, so that it still meets all its holidays, and gets fewer
 * runs. In a run with fewer jobs than this, a busy shop would not fill up. */
enum { RUNS = 8, RUNS_WITH_FEATURES = 4, JOBS_A_MACHINE = 250 };

static size_t runs_wanted(const js_workload *workload) {
    return js_workload_features(workload) != 0 ? RUNS_WITH_FEATURES : RUNS;
}

bool js_suits_short_runs(const js_workload *workload) {
    bool suits = workload->count < runs_wanted(workload);
    for (size_t i = 0; i < workload->count; i++) {
        suits = suits && !workload->sources[i].instance;
    }
    return suits;
}

static void shorten(js_scenario *scenario) {
    js_run_limits *limits = &scenario->limits;
    size_t jobs = JOBS_A_MACHINE * scenario->machines;
    if (!scenario->finite && js_scenario_features(scenario) == 0 && limits->measured_jobs > jobs) {
        limits->warmup_jobs = limits->warmup_jobs * jobs / limits->measured_jobs;
        limits->measured_jobs = jobs;
    }
}

bool js_make_short_runs(js_workload *runs, const js_workload *workload, js_error *error) {
    size_t each = (runs_wanted(workload) + workload->count - 1) / workload->count;
    bool ok = true;
    for (size_t i = 0; ok && i < each * workload->count; i++) {
        js_scenario scenario = workload->sources[i % workload->count].scenario;
        shorten(&scenario);
        /* Leaving out the last jobs to finish would reward starving them. */
        scenario.conventions.measuring = JS_MEASURE_BY_RELEASE;
        scenario.model.stream = (scenario.model.stream * 2 * RUNS + i) % JS_MOST_STREAMS + 1;
        ok = js_workload_add_scenario_copy(runs, &scenario, error);
    }
    return ok;
}
