#include "problem/scenario/generate.h"

#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/scenario/order_rounds.h"

#include <math.h>

/* Times are rounded to about 2^-20 of the mean processing time. Sums of such times are exact, so
 * running totals such as a machine's work never drift, and equal amounts really tie. The
 * event order pick-first holds only for an event that is alone in its instant, so its grid is
 * finer. */
enum { GRID_BITS = 20, FINE_GRID_BITS = 28 };

typedef struct {
    const js_scenario *scenario;
    js_random random;
    js_random details;    /* apart, so that adding one leaves the jobs as they were */
    double *shares_up_to; /* for each product */
    double from;          /* no job comes earlier */
    double grid;
    double per_grid;
    uint32_t *route;        /* a permutation of the machines */
    uint32_t *alternatives; /* a permutation of 0 .. machines - 2 */
    js_candidate *candidates;
    js_order_rounds rounds; /* with past orders */
    uint32_t *open_parts;   /* the jobs of this arrival that wait for their assembly to be added */
    size_t open_part_count;
    bool is_classic; /* see add_classic_route */
    double longest_time;
    bool failed;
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
    uint64_t id = scenario->model.stream > 0 ? js_hash(seed, scenario->model.stream) : seed;
    for (size_t i = 0; i < JS_COUNT(parts); i++) {
        id = js_hash(id, parts[i]);
    }
    /* Fits differ in nothing above, and should not all meet the same breakdowns. */
    return js_scenario_order_count(scenario) > 0
               ? js_hash(id, js_double_bits(js_distribution_mean(&scenario->arrival_gap)))
               : id;
}

/* The nearest grid point above 0. */
static double on_grid(const generator *g, double time) {
    int64_t steps = (int64_t)(time * g->per_grid + 0.5);
    return (double)(steps > 0 ? steps : 1) * g->grid;
}

/* A fixed route may have steps that take no time, and jobs may come together. */
static double on_grid_or_0(const generator *g, double time) {
    return round(time * g->per_grid) * g->grid;
}

static size_t draw_count(js_random *random, js_count_range range) {
    if (range.min == range.max) {
        return range.min;
    }
    return range.min + js_random_below(random, range.max - range.min + 1);
}

/* How many of the last operations' first candidates the next one cannot have as its first. */
static size_t machines_avoided(const js_scenario *scenario) {
    if (scenario->model.routes == JS_ANY_MACHINES) {
        return 0;
    }
    return scenario->revisits ? scenario->machines > 1 : SIZE_MAX;
}

/* Returns the job's work. The copies of the stream and of the scenario's values stay in registers.
 */
static double add_any_route(generator *g, js_instance *instance, size_t operation_count) {
    const js_scenario *scenario = g->scenario;
    const js_distribution time = scenario->processing_time;
    const js_count_range candidates = scenario->candidates;
    const size_t machines = scenario->machines;
    const bool has_same_time = scenario->model.candidate_times == JS_SAME_TIME;
    const size_t most_avoided = machines_avoided(scenario);
    js_random random = g->random;
    double work = 0;
    for (size_t i = 0; i < operation_count; i++) {
        size_t taken = js_min_size(i, most_avoided);
        uint32_t first = js_random_unused(&random, g->route, machines, taken);
        if (scenario->revisits) {
            g->route[taken] = g->route[0];
            g->route[0] = first;
        }
        size_t count = draw_count(&random, candidates);
        js_candidate own = {on_grid(g, js_distribution_draw(&time, &random)), first};
        g->candidates[0] = own;
        for (size_t k = 1; k < count; k++) {
            uint32_t machine = js_random_unused(&random, g->alternatives, machines - 1, k - 1);
            g->candidates[k] = (js_candidate){
                has_same_time ? own.time : on_grid(g, js_distribution_draw(&time, &random)),
                machine + (machine >= first)};
        }
        work += js_instance_add_operation(instance, g->candidates, count);
    }
    g->random = random;
    return work;
}

/* The same draws for the classic job shop: whole times, no choice, and no machine twice. */
static double add_classic_route(generator *g, js_instance *instance, size_t operation_count) {
    const double *range = g->scenario->processing_time.parameters;
    const js_distribution time = {JS_UNIFORM_INT, {range[0], range[1]}, .values = NULL};
    const size_t machines = g->scenario->machines;
    js_random random = g->random;
    uint32_t *permutation = g->route;
    js_route_writer route = js_instance_begin_route(instance, operation_count);
    for (size_t i = 0; i < operation_count; i++) {
        uint32_t machine = js_random_unused(&random, permutation, machines, i);
        js_route_add(&route, (js_candidate){js_distribution_draw(&time, &random), machine});
    }
    g->random = random;
    return route.work;
}

/* Returns the work that the job's allowance is for, as does the next. */
static double add_random_route(generator *g, js_instance *instance) {
    const js_scenario *scenario = g->scenario;
    size_t count = draw_count(&g->random, scenario->operations);
    double work =
        g->is_classic ? add_classic_route(g, instance, count) : add_any_route(g, instance, count);
    return scenario->model.allowance_for == JS_ALLOW_FOR_OPERATIONS
               ? (double)count * js_distribution_mean(&scenario->processing_time)
               : work;
}

/* Rounds the durations of the operation that was added last, and returns those. */
static double put_on_grid(const generator *g, js_instance *instance, js_attributes own) {
    JS_EACH_ATTRIBUTE(a) {
        if (js_is_operation_duration(a) && JS_VALUE(&own, a) > 0) {
            JS_VALUE(&own, a) = on_grid_or_0(g, JS_VALUE(&own, a));
        }
    }
    instance->constraints->operations[instance->operation_count - 1] = own.constraints;
    return js_mean_delays(instance->shop, &own.constraints);
}

static double add_fixed_route(generator *g, js_instance *instance, const js_product *product,
                              const js_order *order) {
    const double *past_time = order ? order->times : NULL;
    double size = !order && js_distribution_given(&product->size)
                      ? js_distribution_draw(&product->size, &g->random)
                      : 1;
    double work = 0;
    for (const js_route_step *step = product->route; step < product->route + product->steps;
         step++) {
        const js_option *end = step->options + step->count;
        size_t count = 0;
        for (const js_option *option = step->options; option < end; option++) {
            double time = on_grid_or_0(
                g, order ? *past_time++ : size * js_distribution_draw(&option->time, &g->random));
            g->longest_time = js_later(g->longest_time, time);
            for (size_t i = 0; i < option->on.count; i++) {
                g->candidates[count++] = (js_candidate){time, option->on.machines[i]};
            }
        }
        work += js_instance_add_operation(instance, g->candidates, count);
        for (const js_option *option = step->options; option < end; option++) {
            size_t described =
                instance->candidate_details || instance->constraints ? option->on.count : 1;
            for (size_t i = 0; i < described; i++) {
                js_instance_describe_candidate(instance, option->on.machines[i],
                                               &option->attributes);
            }
        }
        if (instance->constraints) {
            work += put_on_grid(g, instance, step->options->attributes);
        }
    }
    return work;
}

static const js_product *draw_product(generator *g) {
    size_t low = 0;
    size_t high = g->scenario->product_count - 1;
    double drawn = js_random_unit(&g->random) * g->shares_up_to[high];
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (g->shares_up_to[middle] <= drawn) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return &g->scenario->products[low];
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

/* Each detail has a stream of its own for the job. */
static js_random stream_of_detail(uint64_t job_bits, uint64_t detail) {
    return (js_random){js_hash(job_bits, detail)};
}

static void describe_job(generator *g, js_instance *instance, const js_product *product,
                         js_job_detail detail) {
    uint32_t job = (uint32_t)instance->job_count - 1;
    js_error only_memory;
    js_instance_describe_job(instance, detail);
    for (size_t at = instance->jobs[job].first_operation;
         !product && at < instance->operation_count; at++) {
        instance->families[at] = detail.family;
        if (instance->constraints) {
            instance->constraints->operations[at] = js_no_attributes().constraints;
        }
    }
    if (instance->constraints) {
        js_instance_constrain_job(instance,
                                  product && product->batch_size > 0 ? product->batch_size : 1);
    }
    for (size_t i = 0; product && i < product->part_count; i++) {
        g->failed |=
            !js_instance_add_part(instance, job, g->open_parts[--g->open_part_count], &only_memory);
    }
}

/* Returns their work. `order` is the assembly's. */
static double add_parts(generator *g, js_instance *instance, double release,
                        const js_product *assembly, const js_order *order) {
    double work = 0;
    for (size_t i = 0; i < assembly->part_count; i++) {
        const js_product *part = &assembly->parts[i];
        const js_order *own = order ? &part->orders[order - assembly->orders] : NULL;
        work += add_parts(g, instance, release, part, own);
        work += add_fixed_route(g, instance, part, own);
        js_instance_end_job(instance, release, release, own ? own->weight : 1);
        describe_job(g, instance, part,
                     (js_job_detail){INFINITY, part->family, own && own->urgent});
        instance->constraints->jobs[instance->job_count - 1].due =
            own && isfinite(own->lead) ? js_office_due(&g->scenario->office, release, own->lead)
                                       : INFINITY;
        g->open_parts[g->open_part_count++] = (uint32_t)instance->job_count - 1;
    }
    return work;
}

static void add_detailed_job(generator *g, js_instance *instance, double release,
                             js_dealt_job dealt) {
    const js_scenario *scenario = g->scenario;
    const js_product *product =
        scenario->products && !dealt.product ? draw_product(g) : dealt.product;
    size_t first_part = instance->job_count;
    double work = product ? add_parts(g, instance, release, product, dealt.order) : 0;
    work += product ? add_fixed_route(g, instance, product, dealt.order)
                    : add_random_route(g, instance);
    double lead = scenario->allowance * work;
    double weight = draw_weight(g);
    js_job_detail detail = {INFINITY, product ? product->family : JS_NO_FAMILY, false};

    uint64_t bits = js_random_bits(&g->details);
    js_random random = stream_of_detail(bits, 0);
    if (scenario->family_count > 0) {
        detail.family = scenario->families[js_random_below(&random, scenario->family_count)];
    }
    random = stream_of_detail(bits, 1);
    if (js_distribution_given(&scenario->lead_time)) {
        lead += on_grid_or_0(g, js_distribution_draw(&scenario->lead_time, &random));
    }
    random = stream_of_detail(bits, 2);
    if (js_random_unit(&random) < scenario->urgent.share) {
        detail.urgent = true;
        lead *= scenario->urgent.lead_factor;
        weight = scenario->urgent.weight >= 0 ? scenario->urgent.weight : weight;
    }
    random = stream_of_detail(bits, 3);
    if (js_random_unit(&random) < scenario->cancellations.share) {
        double after = js_distribution_draw(&scenario->cancellations.after, &random);
        detail.cancelled = release + on_grid_or_0(g, after);
    }
    if (dealt.order) {
        lead = dealt.order->lead;
        weight = dealt.order->weight;
        detail.urgent = dealt.order->urgent;
    }
    js_instance_end_job(instance, release, js_office_due(&scenario->office, release, lead), weight);
    describe_job(g, instance, product, detail);
    for (size_t part = first_part; part + 1 < instance->job_count; part++) {
        instance->job_details[part].cancelled = detail.cancelled;
        if (!dealt.order) {
            instance->job_details[part].urgent = detail.urgent;
            instance->constraints->jobs[part].weight = weight;
        }
    }
}

static double office_release(const generator *g, js_arrival_clock *clock, double even_time) {
    double time = js_arrival_time(clock, even_time);
    return js_later(clock->office->day > 0 ? on_grid_or_0(g, time) : time, g->from);
}

static void add_jobs(generator *g, js_instance *instance, size_t job_count) {
    const js_scenario *scenario = g->scenario;
    double mean_work = js_scenario_mean_work(scenario);
    double mean_gap = mean_work / ((double)scenario->machines * scenario->utilisation);
    double mean_time = scenario->products ? mean_work / js_scenario_mean_operations(scenario)
                                          : js_distribution_mean(&scenario->processing_time);
    int bits = scenario->conventions.event_order == JS_PICK_FIRST ? FINE_GRID_BITS : GRID_BITS;
    g->grid = fmin(1, ldexp(1, ilogb(mean_time) - bits)); /* whole times stay whole */
    g->per_grid = 1 / g->grid;
    g->is_classic = scenario->candidates.max == 1 && !scenario->revisits &&
                    machines_avoided(scenario) == SIZE_MAX &&
                    scenario->processing_time.kind == JS_UNIFORM_INT &&
                    scenario->processing_time.parameters[0] >= 1;
    for (uint32_t i = 0; i < scenario->machines; i++) {
        g->route[i] = g->alternatives[i] = i;
    }
    for (size_t i = 0; scenario->products && i < scenario->product_count; i++) {
        g->shares_up_to[i] = (i > 0 ? g->shares_up_to[i - 1] : 0) + scenario->products[i].share;
    }

    bool has_gaps = js_distribution_given(&scenario->arrival_gap);
    js_distribution gaps =
        has_gaps ? scenario->arrival_gap
                 : (js_distribution){.kind = JS_EXPONENTIAL, .parameters = {mean_gap}};
    js_arrival_clock clock = {.office = &scenario->office};
    /* In the office's even time. */
    double release = g->from > scenario->office.opens
                         ? ceil(js_even_time(&scenario->office, g->from) * g->per_grid) * g->grid
                         : 0;
    while (instance->job_count < job_count) {
        js_dealt_job dealt = {0};
        if (g->rounds.count > 0) {
            dealt = js_deal_job(&g->rounds, &gaps, &g->random);
            release += on_grid_or_0(g, dealt.gap);
        } else {
            release += has_gaps ? on_grid_or_0(g, js_distribution_draw(&gaps, &g->random))
                                : on_grid(g, js_random_exponential(&g->random, mean_gap));
        }
        if (scenario->shop) {
            add_detailed_job(g, instance, office_release(g, &clock, release), dealt);
        } else {
            double work = add_random_route(g, instance);
            js_instance_end_job(instance, release, release + scenario->allowance * work,
                                draw_weight(g));
        }
    }
}

static js_instance *generate(const js_scenario *scenario, uint64_t stream_id, double time,
                             size_t job_count, js_error *error) {
    size_t most_jobs = job_count + js_scenario_most_jobs(scenario) - 1; /* an arrival is whole */
    size_t operations = most_jobs * scenario->operations.max;
    js_instance_capacity capacity = {scenario->machines, most_jobs, operations,
                                     operations * scenario->candidates.max};
    js_instance *instance = js_instance_create(capacity, error);
    if (!instance) {
        js_error_prefix(error, "%zu jobs of scenario %s", job_count, scenario->name);
        return NULL;
    }
    instance->limits = js_scenario_limits(scenario);
    instance->conventions = scenario->conventions;
    instance->keeps_candidate_order = scenario->model.routing_ties == JS_TIES_AT_RANDOM;
    instance->endless = !scenario->finite;
    instance->features = js_scenario_features(scenario);
    instance->shop = scenario->shop;
    generator g = {
        .scenario = scenario,
        .from = time,
        .random = js_random_stream(stream_id, JS_STREAM_JOBS),
        .details = js_random_stream(stream_id, JS_STREAM_JOB_DETAILS),
        .shares_up_to = js_array(scenario->product_count, sizeof(double)),
        .route = js_array(scenario->machines, sizeof(uint32_t)),
        .alternatives = js_array(scenario->machines, sizeof(uint32_t)),
        .candidates = js_array(scenario->candidates.max, sizeof(js_candidate)),
        .open_parts =
            js_array(instance->features & JS_HAS_ASSEMBLIES ? 2 * most_jobs : 0, sizeof(uint32_t)),
    };
    bool ok =
        g.shares_up_to && g.route && g.alternatives && g.candidates && g.open_parts &&
        (js_scenario_order_count(scenario) == 0 || js_order_rounds_begin(&g.rounds, scenario)) &&
        (!scenario->shop || js_instance_allow_details(instance, capacity, error)) &&
        (!(instance->features & JS_HAS_CONSTRAINTS) ||
         js_instance_allow_constraints(instance, capacity, error));
    /* With large work centres, they would be nearly half of the instance. */
    if (!(js_product_features(scenario) & JS_HAS_SETUPS)) {
        free(instance->candidate_details);
        instance->candidate_details = NULL;
    }
    if (ok) {
        add_jobs(&g, instance, job_count);
    }
    if (ok && instance->features & JS_HAS_ASSEMBLIES) {
        js_instance_pass_due_dates(instance, g.open_parts, &(uint32_t){0});
    }
    if (!ok || g.failed) {
        ok = js_out_of_memory(error);
    } else if (g.longest_time > JS_MAX_TIME) {
        ok = JS_FAIL_INPUT(
            error,
            "scenario %s: a time for a whole job comes to %g, and a time may be 1e15 at most",
            scenario->name, g.longest_time);
    } else {
        ok = js_instance_check_lots(instance, error) ||
             JS_FAIL_WITHIN(error, "%zu jobs of scenario %s", job_count, scenario->name);
    }
    if (!ok) {
        js_instance_destroy(instance);
        instance = NULL;
    }
    free(g.shares_up_to);
    free(g.route);
    free(g.alternatives);
    free(g.candidates);
    free(g.open_parts);
    js_order_rounds_destroy(&g.rounds);
    return instance;
}

js_instance *js_generate(const js_scenario *scenario, uint64_t stream_id, size_t job_count,
                         js_error *error) {
    return generate(scenario, stream_id, 0, job_count, error);
}

js_instance *js_generate_after(const js_scenario *scenario, uint64_t seed, double time,
                               size_t job_count, js_error *error) {
    return generate(scenario, js_hash(seed, JS_STREAM_FUTURES), time, job_count, error);
}
