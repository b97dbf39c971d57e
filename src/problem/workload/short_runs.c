#include "problem/workload/short_runs.h"

#include "base/memory.h"
#include "problem/workload/histories.h"

#include <math.h>

/* Measured jobs for each machine. The last is enough for a busy shop to fill up. */
static const size_t lengths[JS_RUN_LENGTHS] = {40, 125, 250, 500};

/* In the shortest run. It falls with the root of the length. */
#define EXTRA_LOAD 0.05

/* If jobs that do not count followed, a policy would gain by making them wait, and in a short run
 * that outweighs real differences. So the arrivals end, and every job counts. Such a run starts and
 * ends empty, and a higher load makes up for the busy spells that it would miss. */
static void make_finite(js_scenario *scenario) {
    js_run_limits *limits = &scenario->limits;
    size_t jobs = limits->measured_jobs;
    limits->max_jobs_in_shop = js_scenario_limits(scenario).max_jobs_in_shop;
    limits->measured_jobs += js_min_size(limits->warmup_jobs, jobs);
    limits->warmup_jobs = 0;
    scenario->finite = true;
    if (scenario->utilisation < 1) {
        double extra = EXTRA_LOAD * sqrt((double)(lengths[0] * scenario->machines) / (double)jobs);
        js_scenario_scale_load(scenario, 1 + extra);
        /* The backlog from that load is not the policy's fault. */
        limits->max_jobs_in_shop += (size_t)ceil(extra * (double)limits->measured_jobs);
    }
}

static void shorten(js_scenario *scenario, size_t length, size_t number, bool endless) {
    js_run_limits *limits = &scenario->limits;
    size_t jobs = lengths[length] * scenario->machines;
    /* At its longest, a shop with features has to meet all its holidays. */
    bool stays = length == JS_RUN_LENGTHS - 1 && js_scenario_features(scenario) != 0;
    if (stays || limits->measured_jobs <= jobs) {
        return;
    }
    if (js_is_history(scenario)) {
        js_cut_history(scenario, jobs, number);
    } else if (!scenario->finite) {
        limits->warmup_jobs = limits->warmup_jobs * jobs / limits->measured_jobs;
        limits->measured_jobs = jobs;
        if (!endless) {
            make_finite(scenario);
        }
    }
}

bool js_make_short_runs(js_workload *runs, const js_workload *workload, bool endless,
                        js_error *error) {
    size_t count = JS_RUN_LENGTHS * workload->count;
    *runs = (js_workload){js_allocate(count, sizeof(js_source), error), .borrows = true};
    for (; runs->sources && runs->count < count; runs->count++) {
        js_source *run = &runs->sources[runs->count];
        *run = workload->sources[runs->count % workload->count];
        shorten(&run->scenario, runs->count / workload->count, runs->count, endless);
        /* Leaving out the last jobs to finish would reward starving them. */
        run->scenario.conventions.measuring = JS_MEASURE_BY_RELEASE;
    }
    return runs->sources != NULL;
}
