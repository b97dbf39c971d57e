/* Reads the keys of a scenario that go beyond the paper's shop. */
#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/scenario/office_json.h"
#include "problem/scenario/products_read.h"
#include "problem/scenario/scenario_json.h"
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
static bool create_shop(js_scenario *scenario, js_shop_outline *outline, js_json listed,
                        js_error *error) {
    js_interner own = {0};
    bool ok = !listed.item || js_machine_names_read(&own, listed, error);
    if (ok && outline->lists_machines && listed.item &&
        (js_json_is_list(listed) || own.count != outline->machines.count)) {
        ok = JS_FAIL_AT(listed, error, "the shop lists its %zu machines, so leave 'machines' out",
                        outline->machines.count);
    }
    if (ok && listed.item && !outline->lists_machines) {
        outline->listed = listed;
        ok = js_shop_outline_settle(outline, NULL, error);
    }
    const js_interner *names = &outline->machines;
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
        ok = listed ? js_family_read(scenario, item, family, error)
                    : js_shop_family(scenario->shop, js_number_format((double)i + 1).digits, family,
                                     error);
        item = listed ? js_json_next(value, item) : item;
    }
    return ok;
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
        {"products", "operations"},      {"products", "candidates"},
        {"products", "processing_time"}, {"products", "families"},
        {"products", "revisits"},        {"arrival_gap", "utilisation"},
        {"products", "routing_ties"},    {"products", "candidate_times"},
        {"products", "routes"},          {"products", "allowance_for"},
        {"revisits", "routes"},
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

static bool check_takes_whole_jobs(const js_shop *shop, js_json object, js_error *error) {
    bool ok = true;
    for (uint32_t machine = 0; ok && machine < shop->machine_names.count; machine++) {
        ok = js_check_can_run(shop, machine, (js_needs){0}, 1, error) ||
             js_json_fail_at(js_json_member(object, "shop"), error);
    }
    return ok;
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
           (!products.item || js_products_read(scenario, products, error)) &&
           (products.item || check_takes_whole_jobs(scenario->shop, object, error)) &&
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
