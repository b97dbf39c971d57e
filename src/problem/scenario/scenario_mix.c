/* What follows from a scenario's products and features. */
#include "base/memory.h"
#include "problem/scenario/scenario.h"

void js_scenario_destroy(js_scenario *scenario) {
    js_shop_destroy(scenario->shop);
    js_pool_destroy(&scenario->pool);
    *scenario = (js_scenario){0};
}

static js_features features_of(const js_product *product) {
    js_features features = product->part_count > 0 ? JS_HAS_ASSEMBLIES : 0;
    for (size_t k = 0; k < product->order_count; k++) {
        features |= product->orders[k].urgent ? JS_HAS_URGENT_JOBS : 0;
    }
    for (const js_route_step *step = product->route; step < product->route + product->steps;
         step++) {
        for (size_t k = 0; k < step->count; k++) {
            features |= js_attribute_features(&step->options[k].attributes);
        }
    }
    for (size_t i = 0; i < product->part_count; i++) {
        features |= features_of(&product->parts[i]);
    }
    return features;
}

bool js_scenario_has_constraints(const js_scenario *scenario) {
    bool has = js_scenario_features(scenario) & JS_HAS_CONSTRAINTS;
    for (size_t i = 0; i < scenario->product_count; i++) {
        for (size_t k = 0; k < scenario->products[i].steps; k++) {
            has |= scenario->products[i].route[k].has_family;
        }
    }
    return has;
}

js_features js_product_features(const js_scenario *scenario) {
    js_features features = 0;
    for (size_t i = 0; i < scenario->product_count; i++) {
        features |= features_of(&scenario->products[i]);
    }
    return features;
}

js_features js_scenario_features(const js_scenario *scenario) {
    js_features features = scenario->shop ? scenario->shop->features : 0;
    features |= scenario->urgent.share > 0 ? JS_HAS_URGENT_JOBS : 0;
    features |= scenario->cancellations.share > 0 ? JS_HAS_CANCELLATIONS : 0;
    return features | js_product_features(scenario);
}

size_t js_scenario_order_count(const js_scenario *scenario) {
    size_t count = 0;
    for (size_t i = 0; i < scenario->product_count; i++) {
        count += scenario->products[i].order_count;
    }
    return count;
}

size_t js_product_option_count(const js_product *product) {
    size_t count = 0;
    for (size_t i = 0; i < product->steps; i++) {
        count += product->route[i].count;
    }
    return count;
}

static size_t candidates_of(const js_route_step *step) {
    size_t count = 0;
    for (size_t i = 0; i < step->count; i++) {
        count += step->options[i].on.count;
    }
    return count;
}

static double operations_of(const js_product *product) {
    return (double)product->steps;
}

/* `option` counts over the whole route. */
static double mean_time_of_orders(const js_product *product, size_t option) {
    double total = 0;
    for (size_t i = 0; i < product->order_count; i++) {
        total += product->orders[i].times[option];
    }
    return total / (double)product->order_count;
}

static double work_of(const js_product *product) {
    double work = 0;
    size_t number = 0;
    for (const js_route_step *step = product->route; step < product->route + product->steps;
         step++) {
        for (const js_option *option = step->options; option < step->options + step->count;
             option++) {
            double time = product->order_count > 0 ? mean_time_of_orders(product, number++)
                                                   : js_distribution_mean(&option->time);
            work += time * (double)option->on.count / (double)candidates_of(step);
        }
    }
    bool is_sized = product->order_count == 0 && js_distribution_given(&product->size);
    return work * (is_sized ? js_distribution_mean(&product->size) : 1);
}

static double one_job(const js_product *product) {
    (void)product;
    return 1;
}

static double with_parts(const js_product *product, double (*measure)(const js_product *)) {
    double total = measure(product);
    for (size_t i = 0; i < product->part_count; i++) {
        total += with_parts(&product->parts[i], measure);
    }
    return total;
}

static double mean_over_products(const js_scenario *scenario,
                                 double (*measure)(const js_product *)) {
    double total = 0;
    double shares = 0;
    for (size_t i = 0; i < scenario->product_count; i++) {
        total += scenario->products[i].share * with_parts(&scenario->products[i], measure);
        shares += scenario->products[i].share;
    }
    return total / shares;
}

double js_scenario_mean_jobs(const js_scenario *scenario) {
    return scenario->products ? mean_over_products(scenario, one_job) : 1;
}

size_t js_scenario_most_jobs(const js_scenario *scenario) {
    size_t most = 1;
    for (size_t i = 0; i < scenario->product_count; i++) {
        most = js_max_size(most, (size_t)with_parts(&scenario->products[i], one_job));
    }
    return most;
}

double js_scenario_mean_operations(const js_scenario *scenario) {
    return scenario->products ? mean_over_products(scenario, operations_of)
                              : (double)(scenario->operations.min + scenario->operations.max) / 2;
}

double js_scenario_mean_work(const js_scenario *scenario) {
    return scenario->products ? mean_over_products(scenario, work_of)
                              : js_distribution_mean(&scenario->processing_time) *
                                    js_scenario_mean_operations(scenario);
}

static void widen(js_count_range *range, size_t count) {
    *range = (js_count_range){js_min_size(range->min, count), js_max_size(range->max, count)};
}

static void span(js_scenario *scenario, const js_product *products, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const js_product *product = &products[i];
        widen(&scenario->operations, product->steps);
        for (size_t step = 0; step < product->steps; step++) {
            widen(&scenario->candidates, candidates_of(&product->route[step]));
        }
        span(scenario, product->parts, product->part_count);
    }
}

void js_scenario_span_products(js_scenario *scenario) {
    scenario->operations = scenario->candidates = (js_count_range){SIZE_MAX, 0};
    span(scenario, scenario->products, scenario->product_count);
}
