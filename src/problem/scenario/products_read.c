#include "problem/scenario/products_read.h"

#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/instance/waits.h"
#include "problem/shop/machine_list.h"
#include "problem/shop/needs_json.h"

#include <math.h>

bool js_family_read(js_scenario *scenario, js_json value, uint32_t *family, js_error *error) {
    js_number_text room;
    const char *name = value.item ? js_json_read_name(value, &room, error) : "";
    return name && js_shop_family(scenario->shop, name, family, error);
}

static bool check_distinct(const js_scenario *scenario, const js_route_step *step, js_json value,
                           js_error *error) {
    bool *seen = js_allocate(scenario->machines, sizeof *seen, error);
    bool ok = seen != NULL;
    for (const js_option *option = step->options; option < step->options + step->count; option++) {
        for (size_t i = 0; ok && i < option->on.count; i++) {
            uint32_t machine = option->on.machines[i];
            ok = !seen[machine] ||
                 JS_FAIL_AT(value, error, "machine '%.64s' is in this operation twice",
                            js_interner_key(&scenario->shop->machine_names, machine));
            seen[machine] = true;
        }
    }
    free(seen);
    return ok;
}

static bool read_numbers(js_json item, js_attribute_owner owner, js_attributes *own,
                         js_error *error) {
    bool ok = true;
    JS_EACH_ATTRIBUTE(a) {
        double most = a->kind == JS_DURATION ? fmin(a->most, JS_GREATEST_JSON_TIME) : a->most;
        ok = ok &&
             (!js_is_number_of(a, owner) || !js_is_in_use(a, JS_IN_SCENARIOS) ||
              js_json_read_number(js_json_member(item, a->key), 0, most, &JS_VALUE(own, a), error));
    }
    return ok;
}

/* Any option may say what holds for its whole step. */
static bool read_shared(js_scenario *scenario, js_json item, js_route_step *step,
                        js_attributes *shared, js_error *error) {
    js_json family = js_json_member(item, "family");
    shared->family = family.item && !step->has_family ? JS_NO_FAMILY : shared->family;
    step->has_family |= family.item != NULL;
    return (!family.item || js_json_is_null(family) ||
            js_family_read(scenario, family, &shared->family, error)) &&
           read_numbers(item, JS_OF_OPERATION, shared, error) &&
           (scenario->shop->timeline.unit > 0 ||
            !(js_attribute_features(shared) & JS_HAS_WORKING_DAYS) ||
            JS_FAIL_AT(item, error, JS_DAYS_NEED_UNIT)) &&
           (shared->constraints.transfer == 0 || shared->constraints.quantity > 0 ||
            JS_FAIL_AT(item, error, "a 'transfer_quantity' needs a 'quantity' beside it"));
}

static bool read_needs(const js_shop *shop, js_json item, double size, js_option *option,
                       js_error *error) {
    bool ok = js_needs_read(&option->attributes.needs, shop, item, error);
    for (size_t i = 0; ok && i < option->on.count; i++) {
        ok =
            js_check_can_run(shop, option->on.machines[i], option->attributes.needs, size, error) ||
            js_json_fail_at(item, error);
    }
    return ok;
}

static bool read_step(js_scenario *scenario, js_json value, const js_product *product,
                      js_route_step *step, js_error *error) {
    double size = product->batch_size > 0 ? product->batch_size : 1;
    js_attributes shared = js_no_attributes();
    shared.family = product->family;
    js_pool *pool = &scenario->pool;
    step->options = js_pool_array(pool, js_json_length(value), sizeof *step->options, error);
    if (!step->options) {
        return false;
    }
    JS_JSON_EACH(item, value) {
        js_option *option = &step->options[step->count++];
        option->attributes = js_no_attributes();
        if (!js_attributes_check_object(item, "!machines", "!time", JS_IN_SCENARIOS, error) ||
            !js_machine_list_read(&option->on, js_json_member(item, "machines"), scenario->shop,
                                  pool, error) ||
            !js_distribution_read(&option->time, js_json_member(item, "time"), 0, pool, error) ||
            !read_numbers(item, JS_OF_CANDIDATE, &option->attributes, error) ||
            !read_needs(scenario->shop, item, size, option, error) ||
            !read_shared(scenario, item, step, &shared, error)) {
            return false;
        }
        if (js_distribution_given(&product->size) &&
            js_distribution_mean(&product->size) * js_distribution_mean(&option->time) >
                JS_MAX_TIME) {
            return JS_FAIL_AT(item, error, "'time' times the product's 'size' may be 1e15 at most");
        }
    }
    for (size_t i = 0; i < step->count; i++) {
        step->options[i].attributes.constraints = shared.constraints;
        step->options[i].attributes.family = shared.family;
    }
    return step->count > 0 ? check_distinct(scenario, step, value, error)
                           : JS_FAIL_AT(value, error, "this operation has no machine");
}

static bool read_order(js_json item, bool is_part, js_order *order, size_t options, js_pool *pool,
                       js_error *error) {
    js_json times = js_json_member(item, "times");
    order->weight = 1;
    order->lead = INFINITY;
    if (!js_json_check_object(
            item, JS_KEYS(is_part ? "lead" : "!lead", "weight", "urgent", "!times"), error) ||
        !js_json_read_number(js_json_member(item, "lead"), 0, 2 * JS_MAX_TIME, &order->lead,
                             error) ||
        !js_json_read_number(js_json_member(item, "weight"), 0, JS_MAX_TIME, &order->weight,
                             error) ||
        !js_json_read_switch(js_json_member(item, "urgent"), &order->urgent, error)) {
        return false;
    }
    if (!js_json_is_list(times) || js_json_length(times) != options) {
        return JS_FAIL_AT(times, error,
                          "'times' must be a list of %zu, one for each 'machines' of the route",
                          options);
    }
    double *time = order->times = js_pool_array(pool, options, sizeof *time, error);
    bool ok = time != NULL;
    JS_JSON_EACH(value, times) {
        ok = ok && js_json_read_number(value, 0, JS_GREATEST_JSON_TIME, time++, error);
    }
    return ok;
}

static bool read_orders(js_json list, bool is_part, js_product *product, js_pool *pool,
                        js_error *error) {
    if (!list.item) {
        return true;
    }
    if (!js_json_is_list(list)) {
        return js_json_fail_wanting(list, "a list of past orders", error);
    }
    size_t options = js_product_option_count(product);
    product->orders = js_pool_array(pool, js_json_length(list), sizeof *product->orders, error);
    bool ok = product->orders != NULL;
    JS_JSON_EACH(item, list) {
        ok = ok && read_order(item, is_part, &product->orders[product->order_count++], options,
                              pool, error);
    }
    return ok;
}

static bool read_product(js_scenario *scenario, js_json item, size_t level, js_product *product,
                         js_error *error);

static bool read_parts(js_scenario *scenario, js_json list, size_t level, js_product *product,
                       js_error *error) {
    if (level == JS_MOST_ASSEMBLY_LEVELS) {
        return JS_FAIL_AT(list, error, "parts may be nested %d deep at most",
                          JS_MOST_ASSEMBLY_LEVELS);
    }
    product->parts = js_pool_array(&scenario->pool, js_json_length(list), sizeof *product, error);
    bool ok = product->parts != NULL;
    JS_JSON_EACH(item, list) {
        js_product *part = ok ? &product->parts[product->part_count++] : NULL;
        ok = ok && read_product(scenario, item, level + 1, part, error) &&
             (part->order_count == product->order_count ||
              JS_FAIL_AT(item, error, "a part must have as many 'orders' as its assembly")) &&
             (!js_json_has(item, "share") ||
              JS_FAIL_AT(item, error, "a part comes with its assembly, and has no 'share'"));
    }
    return ok;
}

static bool read_product(js_scenario *scenario, js_json item, size_t level, js_product *product,
                         js_error *error) {
    js_pool *pool = &scenario->pool;
    js_json route = js_json_member(item, "route");
    js_json named = js_json_member(item, "name");
    js_number_text room;
    product->share = 1;
    if (!js_json_check_object(
            item,
            JS_KEYS("name", "share", "family", "size", "!route", "orders", "batch_size", "parts"),
            error) ||
        !js_json_read_number(js_json_member(item, "batch_size"), 0, JS_MAX_TIME,
                             &product->batch_size, error) ||
        !js_json_read_number(js_json_member(item, "share"), 1e-9, 1e9, &product->share, error) ||
        !js_family_read(scenario, js_json_member(item, "family"), &product->family, error) ||
        !js_distribution_read(&product->size, js_json_member(item, "size"), JS_LEAST_MEAN_TIME,
                              pool, error)) {
        return false;
    }
    const char *name = named.item ? js_json_read_name(named, &room, error) : "";
    product->name = name ? js_pool_string(pool, name, error) : NULL;
    product->route = js_pool_array(pool, js_json_length(route), sizeof *product->route, error);
    if (!product->name || !product->route) {
        return false;
    }
    JS_JSON_EACH(step, route) {
        if (!read_step(scenario, step, product, &product->route[product->steps++], error)) {
            return false;
        }
    }
    if (product->steps == 0 || product->steps > JS_MAX_JOB_OPERATIONS) {
        return js_json_fail_wanting(route, "a list of 1 to 65000 operations", error);
    }
    js_json parts = js_json_member(item, "parts");
    return read_orders(js_json_member(item, "orders"), level > 0, product, pool, error) &&
           (!parts.item || read_parts(scenario, parts, level, product, error));
}

bool js_products_read(js_scenario *scenario, js_json list, js_error *error) {
    scenario->products =
        js_pool_array(&scenario->pool, js_json_length(list), sizeof *scenario->products, error);
    if (!scenario->products) {
        return false;
    }
    JS_JSON_EACH(item, list) {
        if (!read_product(scenario, item, 0, &scenario->products[scenario->product_count++],
                          error)) {
            return false;
        }
    }
    if (scenario->product_count == 0) {
        return js_json_fail_wanting(list, "a list of one or more products", error);
    }
    js_scenario_span_products(scenario);
    double work = js_scenario_mean_work(scenario);
    return (work >= JS_LEAST_MEAN_TIME && work <= JS_GREATEST_JSON_TIME) ||
           JS_FAIL_AT(list, error, "a job's mean work must be from 1e-6 to 1e9, not %g", work);
}
