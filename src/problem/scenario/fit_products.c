#include "problem/scenario/fit_products.h"

#include "base/memory.h"
#include "base/text.h"
#include "problem/scenario/fit_distribution.h"

/* More would only make the file long. */
enum { MOST_ORDERS = 20000 };

/* One product's jobs. Their candidates lie in the same order. */
typedef struct {
    const js_instance *history;
    const size_t *kinds;    /* of each job of the history */
    const double *releases; /* of the arrivals that these jobs belong to */
    size_t arrival_count;
    bool is_top; /* they are no parts */
    uint32_t *jobs;
    size_t count;
    size_t operation; /* the first member's, while its step is fitted */
    double *sample;   /* room for a value of each */
    js_pool *pool;
    js_error *error;
    const js_office *office;
} product_jobs;

static size_t candidate_of(const product_jobs *b, size_t member, size_t offset) {
    return b->history->jobs[b->jobs[member]].first_candidate + offset;
}

static double time_of(const product_jobs *b, size_t member, size_t offset) {
    return b->history->candidates[candidate_of(b, member, offset)].time;
}

/* What is the operation's is the same for all members. */
static js_attributes attributes_of(const product_jobs *b, size_t member, size_t offset) {
    return js_attributes_of(b->history, b->operation, candidate_of(b, member, offset));
}

static bool always_alike(const product_jobs *b, size_t offset, size_t other) {
    bool alike = true;
    for (size_t i = 0; alike && i < b->count; i++) {
        js_attributes x = attributes_of(b, i, offset);
        js_attributes y = attributes_of(b, i, other);
        alike = time_of(b, i, offset) == time_of(b, i, other) &&
                memcmp(&x.needs, &y.needs, sizeof x.needs) == 0;
        JS_EACH_ATTRIBUTE(a) {
            if (js_is_number_of(a, JS_OF_CANDIDATE) && a->use <= JS_IN_SCENARIOS) {
                alike &= JS_VALUE(&x, a) == JS_VALUE(&y, a) ||
                         !(js_is_given(&x, a) || js_is_given(&y, a));
            }
        }
    }
    return alike;
}

/* A candidate's numbers are the members' means. */
static js_attributes fit_attributes(const product_jobs *b, size_t offset) {
    js_attributes fitted = attributes_of(b, 0, offset);
    JS_EACH_ATTRIBUTE(a) {
        if (a->kind == JS_MOMENT) {
            JS_VALUE(&fitted, a) = a->absent;
        } else if (js_is_number_of(a, JS_OF_CANDIDATE)) {
            double total = 0;
            for (size_t i = 0; i < b->count; i++) {
                js_attributes own = attributes_of(b, i, offset);
                total += JS_VALUE(&own, a);
            }
            JS_VALUE(&fitted, a) =
                a->use == JS_OUTCOME ? a->absent : js_four_digits(total / (double)b->count);
        }
    }
    return fitted;
}

/* The job's size explains part of the scatter, and the time's own distribution gets the rest. */
static void fit_times(const product_jobs *b, size_t offset, js_option *option) {
    double time = 0;
    size_t sized = 0;
    for (size_t i = 0; i < b->count; i++) {
        double work = js_job_work(b->history, b->jobs[i]);
        time += time_of(b, i, offset);
        b->sample[sized] = work > 0 ? time_of(b, i, offset) / work : 0;
        sized += work > 0;
    }
    option->time = js_fit_scatter(time / (double)b->count, b->sample, js_max_size(sized, 1));
}

/* Machines that always took the same time share an option, and so a draw. */
static bool fit_step(const product_jobs *b, size_t first, size_t count, js_route_step *step) {
    uint32_t *machines = js_pool_array(b->pool, count, sizeof *machines, b->error);
    bool *placed = js_pool_array(b->pool, count, sizeof *placed, b->error);
    step->options = js_pool_array(b->pool, count, sizeof *step->options, b->error);
    if (!machines || !placed || !step->options) {
        return false;
    }
    for (size_t lead = 0; lead < count; lead++) {
        if (placed[lead]) {
            continue;
        }
        js_option *option = &step->options[step->count++];
        option->on.machines = machines;
        for (size_t i = lead; i < count; i++) {
            if (!placed[i] && always_alike(b, first + lead, first + i)) {
                placed[i] = true;
                *machines++ = b->history->candidates[candidate_of(b, 0, first + i)].machine;
                option->on.count++;
            }
        }
        fit_times(b, first + lead, option);
        option->attributes = fit_attributes(b, first + lead);
    }
    return true;
}

static bool fit_size(const product_jobs *b, js_product *product) {
    for (size_t i = 0; i < b->count; i++) {
        b->sample[i] = js_job_work(b->history, b->jobs[i]);
    }
    double mean = js_sample_mean(b->sample, b->count);
    for (size_t i = 0; i < b->count; i++) {
        b->sample[i] = mean > 0 ? b->sample[i] / mean : 1;
    }
    bool ok = js_fit_empirical(&product->size, b->sample, b->count, b->pool, b->error);
    product->size = product->size.kind == JS_CONSTANT ? (js_distribution){0} : product->size;
    return ok;
}

static uint32_t family_of(const js_instance *history, size_t job) {
    return history->job_details ? history->job_details[job].family : JS_NO_FAMILY;
}

static void copy_order(const product_jobs *b, size_t member, const js_product *product,
                       js_order *order) {
    const js_instance *history = b->history;
    uint32_t job = b->jobs[member];
    const js_operation *operation = &history->operations[history->jobs[job].first_operation];
    js_operation counted = js_operation_as_counted(history, job, operation);
    order->lead = isinf(counted.due)
                      ? INFINITY
                      : js_shop_moment(history->shop,
                                       js_office_lead(b->office, b->releases[member], counted.due));
    order->weight = counted.weight;
    if (b->is_top && isinf(counted.due)) {
        order->lead = js_office_lead(b->office, b->releases[member], operation->due);
    }
    order->urgent = history->job_details && history->job_details[job].urgent;
    double *time = order->times;
    for (const js_route_step *step = product->route; step < product->route + product->steps;
         step++, operation++) {
        /* Options are in the order of their first machines. */
        const js_candidate *candidate = &history->candidates[operation->first_candidate];
        for (const js_option *option = step->options; option < step->options + step->count;
             option++) {
            while (candidate->machine != option->on.machines[0]) {
                candidate++;
            }
            *time++ = candidate->time;
        }
    }
}

static bool keep_orders(const product_jobs *b, js_product *product) {
    size_t jobs = b->arrival_count;
    size_t count = js_min_size(b->count, (b->count * MOST_ORDERS + jobs - 1) / jobs);
    size_t options = js_product_option_count(product);
    double *times = js_pool_array(b->pool, count * options, sizeof *times, b->error);
    product->orders = js_pool_array(b->pool, count, sizeof *product->orders, b->error);
    for (size_t i = 0; times && product->orders && i < count; i++) {
        js_order *order = &product->orders[product->order_count++];
        order->times = times + i * options;
        copy_order(b, i * b->count / count, product, order);
    }
    return times && product->orders;
}

static int by_kind(const void *first, const void *second, void *context) {
    const size_t *kinds = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(kinds[a], kinds[b], JS_ORDER(a, b, 0));
}

/* In the order of their kinds. NULL on failure. */
static uint32_t *parts_of(const product_jobs *b, uint32_t job, size_t *count) {
    const js_constraints *c = b->history->constraints;
    uint32_t first = c ? c->jobs[job].first_as_assembly : 0;
    *count = 0;
    JS_EACH_LINK(link, c, first, next_of_assembly) {
        *count += link->part < b->history->job_count;
    }
    uint32_t *parts =
        *count > 0 ? js_pool_array(b->pool, *count, sizeof *parts, b->error) : b->jobs;
    size_t at = 0;
    JS_EACH_LINK(link, c, parts ? first : 0, next_of_assembly) {
        if (link->part < b->history->job_count) {
            parts[at++] = link->part;
        }
    }
    if (at > 1) {
        qsort_r(parts, at, sizeof *parts, by_kind, (void *)b->kinds);
    }
    return parts;
}

static bool fit_product(const product_jobs *b, js_product *product);

static bool fit_parts(const product_jobs *b, js_product *product) {
    size_t count = 0;
    if (!parts_of(b, b->jobs[0], &count) || count == 0) {
        return count == 0;
    }
    uint32_t *jobs = js_pool_array(b->pool, count * b->count, sizeof *jobs, b->error);
    product->parts = js_pool_array(b->pool, count, sizeof *product, b->error);
    bool ok = jobs && product->parts;
    for (size_t i = 0; ok && i < b->count; i++) {
        const uint32_t *parts = parts_of(b, b->jobs[i], &count);
        ok = parts != NULL;
        for (size_t k = 0; ok && k < count; k++) {
            jobs[k * b->count + i] = parts[k];
        }
    }
    for (product_jobs own = *b; ok && product->part_count < count; product->part_count++) {
        own.jobs = jobs + product->part_count * b->count;
        own.is_top = false;
        ok = fit_product(&own, &product->parts[product->part_count]);
    }
    return ok;
}

static bool fit_product(const product_jobs *b, js_product *product) {
    const js_instance *history = b->history;
    const js_constraints *c = history->constraints;
    const js_job *job = &history->jobs[b->jobs[0]];
    const js_operation *operations = &history->operations[job->first_operation];
    product->share = (double)b->count;
    product->family = family_of(history, b->jobs[0]);
    product->batch_size =
        c && c->jobs[b->jobs[0]].size != 1 ? fmax(c->jobs[b->jobs[0]].size, 1e-9) : 0;
    product->steps = operations->operations_left;
    product->route = js_pool_array(b->pool, product->steps, sizeof *product->route, b->error);
    bool ok = product->route && fit_size(b, product);
    for (size_t i = 0; ok && i < product->steps; i++) {
        js_route_step *step = &product->route[i];
        product_jobs own = *b;
        own.operation = job->first_operation + i;
        step->has_family = history->families && history->families[own.operation] != product->family;
        ok = fit_step(&own, operations[i].first_candidate - job->first_candidate,
                      operations[i].candidate_count, step);
    }
    return ok && keep_orders(b, product) && fit_parts(b, product);
}

static void add_number(js_text *key, double number) {
    js_text_add_bytes(key, (const char *)&number, sizeof number);
}

static void describe_route(const js_instance *history, uint32_t job, js_text *key) {
    const js_constraints *c = history->constraints;
    add_number(key, c ? c->jobs[job].size : 1);
    for (size_t at = history->jobs[job].first_operation;
         at < history->jobs[job + 1].first_operation; at++) {
        const js_operation *operation = &history->operations[at];
        add_number(key, operation->candidate_count);
        add_number(key, history->families ? history->families[at] : JS_NO_FAMILY);
        if (c) {
            js_attributes own = {.constraints = c->operations[at]};
            /* Lots of any size are alike if they move on in the same shares. */
            own.constraints.transfer /= own.constraints.lots > 0 ? own.constraints.quantity : 1;
            own.constraints.quantity = 0;
            JS_EACH_ATTRIBUTE(a) {
                if (js_is_number_of(a, JS_OF_OPERATION) && js_is_in_use(a, JS_IN_SCENARIOS)) {
                    add_number(key, JS_VALUE(&own, a));
                }
            }
            js_text_add_bytes(key, (const char *)&c->needs[operation->first_candidate],
                              operation->candidate_count * sizeof(js_needs));
        }
        for (size_t i = 0; i < operation->candidate_count; i++) {
            add_number(key, history->candidates[operation->first_candidate + i].machine);
        }
    }
}

/* Numbers the kinds of a job and of its parts, in the order in which they are first seen. */
static bool classify(const product_jobs *b, uint32_t job, size_t *kinds, js_interner *known) {
    size_t count = 0;
    uint32_t *parts = parts_of(b, job, &count);
    bool ok = parts != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = classify(b, parts[i], kinds, known);
    }
    js_text key = {0};
    add_number(&key, (double)count);
    if (ok && count > 1) {
        qsort_r(parts, count, sizeof *parts, by_kind, kinds);
    }
    for (size_t i = 0; ok && i < count; i++) {
        add_number(&key, (double)kinds[parts[i]]);
    }
    describe_route(b->history, job, &key);
    ok = ok && !key.failed && js_intern(known, key.data, key.length, &kinds[job]);
    js_text_destroy(&key);
    return ok || js_out_of_memory(b->error);
}

bool js_fit_products(js_scenario *scenario, const js_arrivals *arrivals, js_error *error) {
    js_pool *pool = &scenario->pool;
    size_t count = arrivals->view.job_count;
    size_t *kinds = js_pool_array(pool, arrivals->history->job_count, sizeof *kinds, error);
    size_t *arrival_kinds = js_pool_array(pool, count, sizeof *arrival_kinds, error);
    uint32_t *order = js_pool_array(pool, count, sizeof *order, error);
    double *releases = js_pool_array(pool, count, sizeof *releases, error);
    product_jobs b = {.history = arrivals->history,
                      .kinds = kinds,
                      .releases = releases,
                      .arrival_count = count,
                      .is_top = true,
                      .jobs = order,
                      .sample = js_pool_array(pool, count, sizeof(double), error),
                      .pool = pool,
                      .error = error,
                      .office = &scenario->office};
    js_interner known = {0};
    bool ok = kinds && arrival_kinds && order && releases && b.sample;
    for (uint32_t i = 0; ok && i < count; i++) {
        ok = classify(&b, arrivals->jobs[i], kinds, &known);
        arrival_kinds[i] = kinds[arrivals->jobs[i]];
        order[i] = i;
    }
    scenario->products = js_pool_array(pool, known.count, sizeof *scenario->products, error);
    js_interner_destroy(&known);
    if (!ok || !scenario->products) {
        return false;
    }
    qsort_r(order, count, sizeof *order, by_kind, arrival_kinds);
    for (size_t i = 0; i < count; i++) {
        releases[i] = arrivals->view.jobs[order[i]].release;
        order[i] = arrivals->jobs[order[i]];
    }
    for (; ok && b.jobs < order + count; b.jobs += b.count, b.releases += b.count) {
        b.count = 1;
        while (b.jobs + b.count < order + count && kinds[b.jobs[b.count]] == kinds[b.jobs[0]]) {
            b.count++;
        }
        ok = fit_product(&b, &scenario->products[scenario->product_count++]);
    }
    js_scenario_span_products(scenario);
    return ok;
}
