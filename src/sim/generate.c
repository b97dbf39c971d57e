#include "sim/generate.h"

#include "base/memory.h"

#include <math.h>

/* Times are rounded to about 2^-20 of the mean processing time. Sums of such times are exact, so
 * running totals such as a machine's work never drift, and equal amounts really tie. */
enum { GRID_BITS = 20 };

typedef struct {
    const js_scenario *scenario;
    js_random random;
    double grid;
    double per_grid;
    uint32_t *route;        /* a permutation of the machines */
    uint32_t *alternatives; /* a permutation of 0 .. machines - 2 */
    js_candidate *candidates;
} generator;

uint64_t js_job_stream_id(const js_scenario *scenario, uint64_t seed, size_t replication) {
    const uint64_t parts[] = {
        replication,
        scenario->machines,
        scenario->operations.min,
        scenario->operations.max,
        scenario->candidates.min,
        scenario->candidates.max,
        scenario->processing_time.kind,
        js_double_bits(scenario->processing_time.parameters[0]),
        js_double_bits(scenario->processing_time.parameters[1]),
        js_double_bits(scenario->allowance),
        /* Rounded, since 0.857 in a file and 85.7 % in a name differ in the last bit. */
        (uint64_t)llround(scenario->utilisation * 1e9),
    };
    uint64_t id = seed;
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        id = js_hash(id, parts[i]);
    }
    return id;
}

/* The nearest grid point above 0. */
static double on_grid(const generator *g, double time) {
    int64_t steps = (int64_t)(time * g->per_grid + 0.5);
    return (double)(steps > 0 ? steps : 1) * g->grid;
}

static size_t draw_count(generator *g, js_count_range range) {
    if (range.min == range.max) {
        return range.min;
    }
    return range.min + js_random_below(&g->random, range.max - range.min + 1);
}

/* One step of a Fisher-Yates shuffle: an item not among the first `taken`. The permutation need
 * not be reset between samples, so a draw costs the same for any number of machines. */
static uint32_t draw_unused(generator *g, uint32_t *permutation, size_t count, size_t taken) {
    size_t place = taken + js_random_below(&g->random, count - taken);
    uint32_t item = permutation[place];
    permutation[place] = permutation[taken];
    permutation[taken] = item;
    return item;
}

static double add_operation(generator *g, js_instance *instance, uint32_t first_machine) {
    const js_scenario *scenario = g->scenario;
    size_t count = draw_count(g, scenario->candidates);
    for (size_t i = 0; i < count; i++) {
        uint32_t machine = first_machine;
        if (i > 0) {
            machine = draw_unused(g, g->alternatives, scenario->machines - 1, i - 1);
            machine += machine >= first_machine;
        }
        double time = js_distribution_draw(&scenario->processing_time, &g->random);
        g->candidates[i] = (js_candidate){on_grid(g, time), machine};
    }
    return js_instance_add_operation(instance, g->candidates, count);
}

static double draw_weight(generator *g) {
    const js_weight_class *classes = g->scenario->weights;
    double remaining = js_random_unit(&g->random);
    size_t chosen = 0;
    for (size_t i = 0; i + 1 < g->scenario->weight_count; i++) {
        remaining -= classes[i].probability;
        chosen += remaining >= 0;
    }
    return classes[chosen].weight;
}

static void add_jobs(generator *g, js_instance *instance, size_t job_count) {
    const js_scenario *scenario = g->scenario;
    double mean_time = js_distribution_mean(&scenario->processing_time);
    double mean_operations = (double)(scenario->operations.min + scenario->operations.max) / 2;
    double mean_gap =
        mean_time * mean_operations / ((double)scenario->machines * scenario->utilisation);
    g->grid = fmin(1, ldexp(1, ilogb(mean_time) - GRID_BITS)); /* whole times stay whole */
    g->per_grid = 1 / g->grid;
    for (uint32_t i = 0; i < scenario->machines; i++) {
        g->route[i] = g->alternatives[i] = i;
    }

    double release = 0;
    for (size_t job = 0; job < job_count; job++) {
        release += on_grid(g, js_random_exponential(&g->random, mean_gap));
        size_t operation_count = draw_count(g, scenario->operations);
        double work = 0;
        for (size_t i = 0; i < operation_count; i++) {
            work += add_operation(g, instance, draw_unused(g, g->route, scenario->machines, i));
        }
        js_instance_end_job(instance, release, release + scenario->allowance * work,
                            draw_weight(g));
    }
}

js_instance *js_generate(const js_scenario *scenario, uint64_t stream_id, size_t job_count,
                         js_error *error) {
    size_t operations = job_count * scenario->operations.max;
    js_instance *instance =
        js_instance_create((js_instance_capacity){scenario->machines, job_count, operations,
                                                  operations * scenario->candidates.max},
                           error);
    if (!instance) {
        js_error_prefix(error, "%zu jobs of scenario %s", job_count, scenario->name);
        return NULL;
    }
    instance->limits = js_scenario_limits(scenario);
    instance->endless = true;
    generator g = {
        .scenario = scenario,
        .random = js_random_stream(stream_id, JS_STREAM_JOBS),
        .route = js_array(scenario->machines, sizeof(uint32_t)),
        .alternatives = js_array(scenario->machines, sizeof(uint32_t)),
        .candidates = js_array(scenario->candidates.max, sizeof(js_candidate)),
    };
    if (g.route && g.alternatives && g.candidates) {
        add_jobs(&g, instance, job_count);
    } else {
        js_out_of_memory(error);
        js_instance_destroy(instance);
        instance = NULL;
    }
    free(g.route);
    free(g.alternatives);
    free(g.candidates);
    return instance;
}
