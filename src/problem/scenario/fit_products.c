#include "problem/scenario/fit_products.h"

#include "base/memory.h"
#include "base/text.h"
#include "problem/scenario/fit_distribution.h"

/* More would only make the file long. */
enum { MOST_ORDERS = 20000 };

/* One product's jobs. Their candidates lie in the same order. */
typedef struct {
    const js_instance *history;
    const double *works;
    uint32_t *jobs;
    size_t count;
    double *sample; /* room for a value of each */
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

static double setup_of(const product_jobs *b, size_t member, size_t offset) {
    const js_candidate_detail *details = b->history->candidate_details;
    return details ? details[candidate_of(b, member, offset)].setup : 0;
}

static bool always_alike(const product_jobs *b, size_t offset, size_t other) {
    for (size_t i = 0; i < b->count; i++) {
        if (time_of(b, i, offset) != time_of(b, i, other) ||
            setup_of(b, i, offset) != setup_of(b, i, other)) {
            return false;
        }
    }
    return true;
}

/* The job's size explains part of the scatter, and the time's own distribution gets the rest. */
static void fit_times(const product_jobs *b, size_t offset, js_option *option) {
    double time = 0;
    double setup = 0;
    size_t sized = 0;
    for (size_t i = 0; i < b->count; i++) {
        double work = b->works[b->jobs[i]];
        time += time_of(b, i, offset);
        setup += setup_of(b, i, offset);
        b->sample[sized] = work > 0 ? time_of(b, i, offset) / work : 0;
        sized += work > 0;
    }
    option->time = js_fit_scatter(time / (double)b->count, b->sample, js_max_size(sized, 1));
    option->setup = js_four_digits(setup / (double)b->count);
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
    }
    return true;
}

static bool fit_size(const product_jobs *b, js_product *product) {
    for (size_t i = 0; i < b->count; i++) {
        b->sample[i] = b->works[b->jobs[i]];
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
    order->lead = js_shop_moment(history->shop,
                                 js_office_lead(b->office, operation->release, operation->due));
    order->weight = operation->weight;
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
    size_t jobs = b->history->job_count;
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

static bool fit_product(const product_jobs *b, js_product *product) {
    const js_job *job = &b->history->jobs[b->jobs[0]];
    const js_operation *operations = &b->history->operations[job->first_operation];
    product->share = (double)b->count;
    product->family = family_of(b->history, b->jobs[0]);
    product->steps = operations->operations_left;
    product->route = js_pool_array(b->pool, product->steps, sizeof *product->route, b->error);
    bool ok = product->route && fit_size(b, product);
    for (size_t i = 0; ok && i < product->steps; i++) {
        ok = fit_step(b, operations[i].first_candidate - job->first_candidate,
                      operations[i].candidate_count, &product->route[i]);
    }
    return ok && keep_orders(b, product);
}

static void add_word(js_text *key, uint32_t word) {
    js_text_add_bytes(key, (const char *)&word, sizeof word);
}

/* Numbers the products in the order of their first jobs. Returns how many, or 0 on failure. */
static size_t classify(const js_instance *history, size_t *product_of) {
    js_interner routes = {0};
    js_text key = {0};
    bool ok = true;
    for (size_t job = 0; ok && job < history->job_count; job++) {
        const js_job *span = &history->jobs[job];
        key.length = 0;
        add_word(&key, family_of(history, job));
        for (size_t at = span[0].first_operation; at < span[1].first_operation; at++) {
            const js_operation *operation = &history->operations[at];
            add_word(&key, operation->candidate_count);
            for (size_t i = 0; i < operation->candidate_count; i++) {
                add_word(&key, history->candidates[operation->first_candidate + i].machine);
            }
        }
        ok = !key.failed && js_intern(&routes, key.data, key.length, &product_of[job]);
    }
    size_t count = ok ? routes.count : 0;
    js_text_destroy(&key);
    js_interner_destroy(&routes);
    return count;
}

static int compare_by_product(const void *first, const void *second, void *context) {
    const size_t *product_of = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    if (product_of[a] != product_of[b]) {
        return product_of[a] < product_of[b] ? -1 : 1;
    }
    return (a > b) - (a < b);
}

bool js_fit_products(js_scenario *scenario, const js_instance *history, const double *works,
                     js_error *error) {
    js_pool *pool = &scenario->pool;
    size_t jobs = history->job_count;
    size_t *product_of = js_pool_array(pool, jobs, sizeof *product_of, error);
    uint32_t *order = js_pool_array(pool, jobs, sizeof *order, error);
    product_jobs b = {history,
                      works,
                      order,
                      0,
                      js_pool_array(pool, jobs, sizeof(double), error),
                      pool,
                      error,
                      &scenario->office};
    size_t count = product_of && order && b.sample ? classify(history, product_of) : 0;
    scenario->products = js_pool_array(pool, count, sizeof *scenario->products, error);
    if (count == 0 || !scenario->products) {
        return js_out_of_memory(error);
    }
    for (uint32_t job = 0; job < jobs; job++) {
        order[job] = job;
    }
    qsort_r(order, jobs, sizeof *order, compare_by_product, product_of);
    bool ok = true;
    for (; ok && scenario->product_count < count; b.jobs += b.count) {
        b.count = 0;
        while (b.jobs + b.count < order + jobs &&
               product_of[b.jobs[b.count]] == scenario->product_count) {
            b.count++;
        }
        ok = fit_product(&b, &scenario->products[scenario->product_count++]);
    }
    js_scenario_span_products(scenario);
    return ok;
}
