/* Reads the keys of a scenario that go beyond the paper's shop. */
#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/scenario/office_json.h"
#include "problem/scenario/scenario_json.h"
#include "problem/shop/machine_list.h"
#include "problem/shop/shop_json.h"

#include <math.h>

#define LATER(key) {.name = (key), .type = &js_later_key}

static const js_key rows[] = {
    LATER("shop"),        LATER("products"),  LATER("families"), LATER("revisits"),
    LATER("arrival_gap"), LATER("lead_time"), LATER("urgent"),   LATER("cancellations"),
    LATER("office"),      LATER("finite"),
};
const js_keys js_scenario_mix_keys = {rows, JS_COUNT(rows)};

/* The machines are the shop's if it lists them, else the scenario's, else the members of its
 * groups. */
static bool create_shop(js_scenario *scenario, const js_shop_outline *outline, js_json listed,
                        js_error *error) {
    js_interner own = {0};
    bool ok = !listed.item || js_machine_names_read(&own, listed, error);
    if (ok && outline->lists_machines && listed.item &&
        (js_json_is_list(listed) || own.count != outline->machines.count)) {
        ok = JS_FAIL_AT(listed, error, "the shop lists its %zu machines, so leave 'machines' out",
                        outline->machines.count);
    }
    const js_interner *names = listed.item && !outline->lists_machines ? &own : &outline->machines;
    scenario->machines = names->count > 0 ? names->count : scenario->machines;
    scenario->shop =
        ok ? js_shop_build(outline, names->count > 0 ? names : NULL, scenario->machines, 0, error)
           : NULL;
    js_interner_destroy(&own);
    return scenario->shop != NULL;
}

static bool read_shop(js_scenario *scenario, js_json object, js_error *error) {
    js_shop_outline outline = {0};
    js_json shop = js_json_member(object, "shop");
    bool ok = (!shop.item || js_shop_outline_of(&outline, shop, error)) &&
              create_shop(scenario, &outline, js_json_member(object, "machines"), error);

    js_shop_outline_destroy(&outline);
    return ok;
}

static bool read_family(js_scenario *scenario, js_json value, uint32_t *family, js_error *error) {
    js_number_text room;
    const char *name = value.item ? js_json_read_name(value, &room, error) : "";
    return name && js_shop_family(scenario->shop, name, family, error);
}

static bool read_families(js_scenario *scenario, js_json value, js_error *error) {
    bool listed = js_json_is_list(value);
    double count = listed ? (double)js_json_length(value) : js_json_number(value);
    if (!(count >= 1 && count <= 1e6 && count == floor(count))) {
        return js_json_fail_wanting(value, "a whole number from 1 to 1000000, or a list of names",
                                    error);
    }
    scenario->families = js_pool_array(&scenario->pool, (size_t)count, sizeof(uint32_t), error);
    bool ok = scenario->families != NULL;
    js_json item = js_json_first(value);
    for (size_t i = 0; ok && i < (size_t)count; i++) {
        uint32_t *family = &scenario->families[scenario->family_count++];
        ok = listed ? read_family(scenario, item, family, error)
                    : js_shop_family(scenario->shop, js_number_format((double)i + 1).digits, family,
                                     error);
        item = listed ? js_json_next(value, item) : item;
    }
    return ok;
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

static bool read_step(js_scenario *scenario, js_json value, js_route_step *step, js_error *error) {
    js_pool *pool = &scenario->pool;
    step->options = js_pool_array(pool, js_json_length(value), sizeof *step->options, error);
    if (!step->options) {
        return false;
    }
    JS_JSON_EACH(item, value) {
        js_option *option = &step->options[step->count++];
        if (!js_json_check_object(item, JS_KEYS("!machines", "!time", "setup"), error) ||
            !js_machine_list_read(&option->on, js_json_member(item, "machines"), scenario->shop,
                                  pool, error) ||
            !js_distribution_read(&option->time, js_json_member(item, "time"), 0, pool, error) ||
            !js_json_read_number(js_json_member(item, "setup"), 0, JS_GREATEST_JSON_TIME,
                                 &option->setup, error)) {
            return false;
        }
    }
    return step->count > 0 ? check_distinct(scenario, step, value, error)
                           : JS_FAIL_AT(value, error, "this operation has no machine");
}

static bool read_order(js_json item, js_order *order, size_t options, js_pool *pool,
                       js_error *error) {
    js_json times = js_json_member(item, "times");
    order->weight = 1;
    if (!js_json_check_object(item, JS_KEYS("!lead", "weight", "urgent", "!times"), error) ||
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

static bool read_orders(js_json list, js_product *product, js_pool *pool, js_error *error) {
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
        ok = ok && read_order(item, &product->orders[product->order_count++], options, pool, error);
    }
    return ok;
}

static bool read_product(js_scenario *scenario, js_json item, js_product *product,
                         js_error *error) {
    js_pool *pool = &scenario->pool;
    js_json route = js_json_member(item, "route");
    js_json named = js_json_member(item, "name");
    js_number_text room;
    product->share = 1;
    if (!js_json_check_object(item, JS_KEYS("name", "share", "family", "size", "!route", "orders"),
                              error) ||
        !js_json_read_number(js_json_member(item, "share"), 1e-9, 1e9, &product->share, error) ||
        !read_family(scenario, js_json_member(item, "family"), &product->family, error) ||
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
        if (!read_step(scenario, step, &product->route[product->steps++], error)) {
            return false;
        }
    }
    if (product->steps == 0 || product->steps > JS_MAX_JOB_OPERATIONS) {
        return js_json_fail_wanting(route, "a list of 1 to 65000 operations", error);
    }
    return read_orders(js_json_member(item, "orders"), product, pool, error);
}

static bool read_products(js_scenario *scenario, js_json list, js_error *error) {
    scenario->products =
        js_pool_array(&scenario->pool, js_json_length(list), sizeof *scenario->products, error);
    if (!scenario->products) {
        return false;
    }
    JS_JSON_EACH(item, list) {
        if (!read_product(scenario, item, &scenario->products[scenario->product_count++], error)) {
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

static bool read_urgency(js_urgency *urgent, js_json value, js_error *error) {
    *urgent = (js_urgency){.lead_factor = 1, .weight = -1};
    return js_json_check_object(value, JS_KEYS("!share", "lead_factor", "weight"), error) &&
           js_json_read_number(js_json_member(value, "share"), 0, 1, &urgent->share, error) &&
           js_json_read_number(js_json_member(value, "lead_factor"), 0, 1e4, &urgent->lead_factor,
                               error) &&
           js_json_read_number(js_json_member(value, "weight"), 0, 1e9, &urgent->weight, error);
}

static bool read_cancellations(js_scenario *scenario, js_json value, js_error *error) {
    js_cancellations *read = &scenario->cancellations;
    return js_json_check_object(value, JS_KEYS("!share", "!after"), error) &&
           js_json_read_number(js_json_member(value, "share"), 0, 0.9, &read->share, error) &&
           js_distribution_read(&read->after, js_json_member(value, "after"), 0, &scenario->pool,
                                error);
}

static bool check_exclusive_keys(js_json object, js_error *error) {
    static const char *const pairs[][2] = {
        {"products", "operations"}, {"products", "candidates"}, {"products", "processing_time"},
        {"products", "families"},   {"products", "revisits"},   {"arrival_gap", "utilisation"},
    };
    for (size_t i = 0; i < JS_COUNT(pairs); i++) {
        js_json second = js_json_member(object, pairs[i][1]);
        if (js_json_has(object, pairs[i][0]) && second.item) {
            return JS_FAIL_AT(second, error, "give '%s' or '%s', not both", pairs[i][0],
                              pairs[i][1]);
        }
    }
    return true;
}

bool js_scenario_mix_read(js_scenario *scenario, js_json object, js_error *error) {
    js_json machines = js_json_member(object, "machines");
    bool used = js_json_is_list(machines);
    for (size_t i = 0; i < JS_COUNT(rows); i++) {
        used = used || js_json_has(object, rows[i].name);
    }
    if (!used) {
        return true;
    }
    js_json products = js_json_member(object, "products");
    js_json families = js_json_member(object, "families");
    js_json urgent = js_json_member(object, "urgent");
    js_json cancellations = js_json_member(object, "cancellations");
    js_json office = js_json_member(object, "office");
    return check_exclusive_keys(object, error) && read_shop(scenario, object, error) &&
           (!products.item || read_products(scenario, products, error)) &&
           (!families.item || read_families(scenario, families, error)) &&
           js_json_read_switch(js_json_member(object, "revisits"), &scenario->revisits, error) &&
           js_distribution_read(&scenario->arrival_gap, js_json_member(object, "arrival_gap"),
                                JS_LEAST_MEAN_TIME, &scenario->pool, error) &&
           js_distribution_read(&scenario->lead_time, js_json_member(object, "lead_time"), 0,
                                &scenario->pool, error) &&
           js_json_read_switch(js_json_member(object, "finite"), &scenario->finite, error) &&
           (!office.item || js_office_read(&scenario->office, office, &scenario->shop->timeline,
                                           &scenario->pool, error)) &&
           (!urgent.item || read_urgency(&scenario->urgent, urgent, error)) &&
           (!cancellations.item || read_cancellations(scenario, cancellations, error));
}
