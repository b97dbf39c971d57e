#include "problem/scenario/adapt.h"

#include "base/memory.h"
#include "format/name_index.h"
#include "problem/shop/needs.h"

typedef struct {
    const js_shop *from;
    js_shop *to;
    js_pool *pool;
    js_error *error;
    /* For each name of `from`, its number in `to` as that was given, or JS_NOT_FOUND. */
    const size_t *machines;
    const size_t *resources;
    const size_t *families;
} adapter;

static void *copy_of(const adapter *a, const void *items, size_t count, size_t item_size) {
    void *copy = js_pool_array(a->pool, count, item_size, a->error);
    return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

/* Gives the adapted scenario an array of its own in place of a borrowed one. */
#define OWN(a, array, count) ((array) = copy_of(a, array, count, sizeof *(array)))

/* Case and spaces do not count, unless `from` has both spellings and so tells them apart. */
static const size_t *match_names(const adapter *a, const js_interner *from, const js_interner *to) {
    size_t *numbers = js_pool_array(a->pool, from->count, sizeof *numbers, a->error);
    js_name_index unmatched = {JS_ANY_CASE_AND_SPACES, .capacity = 0};
    for (size_t i = 0; numbers && i < to->count; i++) {
        const char *name = js_interner_key(to, i);
        if (js_interner_find(from, name, strlen(name)) == JS_NOT_FOUND) {
            js_name_index_add(&unmatched, name, i);
        }
    }
    for (size_t i = 0; numbers && i < from->count; i++) {
        const char *name = js_interner_key(from, i);
        size_t same = js_interner_find(to, name, strlen(name));
        numbers[i] = same != JS_NOT_FOUND ? same : js_name_index_find(&unmatched, name);
    }
    return js_name_index_finish(&unmatched, a->error) ? numbers : NULL;
}

static bool adapt_family(const adapter *a, uint32_t *family) {
    if (*family != JS_NO_FAMILY && a->families[*family - 1] != JS_NOT_FOUND) {
        *family = (uint32_t)a->families[*family - 1] + 1;
        return true;
    }
    return js_shop_family(a->to, js_shop_family_name(a->from, *family), family, a->error);
}

static bool adapt_name(const js_interner *from, const size_t *matches, const char *what,
                       size_t *number, js_error *error) {
    const char *name = js_interner_key(from, *number);
    *number = matches[*number];
    return *number != JS_NOT_FOUND ||
           JS_FAIL_INPUT(
               error,
               "they use the %s '%.64s', which the shop does not have; list it in the shop file",
               what, name);
}

static bool adapt_option(const adapter *a, js_option *option, double size) {
    js_needs *needs = &option->attributes.needs;
    bool ok = OWN(a, option->on.machines, option->on.count) &&
              adapt_family(a, &option->attributes.family);
    for (size_t i = 0; ok && i < needs->count; i++) {
        size_t number = needs->resources[i];
        ok = adapt_name(&a->from->resource_names, a->resources, "resource", &number, a->error);
        needs->resources[i] = (uint16_t)number;
    }
    for (size_t i = 0; ok && i < option->on.count; i++) {
        size_t number = option->on.machines[i];
        ok = adapt_name(&a->from->machine_names, a->machines, "machine", &number, a->error) &&
             js_check_can_run(a->to, (uint32_t)number, *needs, size, a->error);
        option->on.machines[i] = (uint32_t)number;
    }
    return ok;
}

static bool adapt_product(const adapter *a, js_product *product) {
    bool ok = adapt_family(a, &product->family) && OWN(a, product->route, product->steps) &&
              OWN(a, product->parts, product->part_count);
    for (size_t i = 0; ok && i < product->steps; i++) {
        js_route_step *step = &product->route[i];
        ok = OWN(a, step->options, step->count) != NULL;
        for (size_t k = 0; ok && k < step->count; k++) {
            ok = adapt_option(a, &step->options[k],
                              product->batch_size > 0 ? product->batch_size : 1);
        }
    }
    for (size_t i = 0; ok && i < product->part_count; i++) {
        ok = adapt_product(a, &product->parts[i]);
    }
    return ok;
}

static bool adapt_jobs(const adapter *a, js_scenario *scenario) {
    size_t machines = a->to->machine_names.count;
    if (!scenario->products && scenario->machines != machines) {
        return JS_FAIL_INPUT(a->error, "they are for %zu machines, and the shop has %zu",
                             scenario->machines, machines);
    }
    scenario->machines = machines;
    bool ok = (!scenario->products || OWN(a, scenario->products, scenario->product_count)) &&
              OWN(a, scenario->families, scenario->family_count);
    for (size_t i = 0; ok && i < scenario->product_count; i++) {
        ok = adapt_product(a, &scenario->products[i]);
    }
    for (size_t i = 0; ok && i < scenario->family_count; i++) {
        ok = adapt_family(a, &scenario->families[i]);
    }
    return ok;
}

/* Orders keep their weekdays and hours, and days off keep their dates. */
static bool adapt_office(const adapter *a, js_office *office) {
    const js_timeline *from = &a->from->timeline;
    const js_timeline *to = &a->to->timeline;
    if (from->unit > 0 && from->unit != to->unit) {
        return JS_FAIL_INPUT(a->error,
                             "their times are in %s, and the shop's are not; give both the same "
                             "'time_unit' or --time-unit, and fit a scenario again with that",
                             js_time_unit_name(from->unit));
    }
    office->opens = 0;
    office->day_off_count = from->dated == to->dated ? office->day_off_count : 0;
    if (office->day == 0) {
        return true;
    }
    OWN(a, office->days_off, office->day_off_count);
    if (!office->days_off) {
        return false;
    }
    for (size_t i = 0; i < office->day_off_count; i++) {
        double noon = (js_office_day_of(office, office->days_off[i]) + 0.5) * office->day;
        office->days_off[i] = noon - office->phase + (from->origin - to->origin) / to->unit;
    }
    return js_office_finish_building(office, to, a->pool, a->error);
}

bool js_scenario_adapt(js_adapted_scenario *adapted, const js_scenario *scenario,
                       const js_shop *shop, js_error *error) {
    static const js_shop papers_shop;
    js_scenario *own = &adapted->scenario;
    *adapted = (js_adapted_scenario){*scenario, *shop};
    adapter a = {scenario->shop ? scenario->shop : &papers_shop, &adapted->shop, &own->pool, error,
                 .machines = NULL};
    own->pool = (js_pool){0};
    own->shop = a.to;
    a.to->family_names = (js_interner){0};
    if (scenario->products && !js_distribution_given(&own->arrival_gap)) {
        own->utilisation *= (double)scenario->machines / (double)shop->machine_names.count;
    }
    if (!js_distribution_given(&shop->actual_time_factor) &&
        js_distribution_given(&a.from->actual_time_factor)) {
        a.to->actual_time_factor = a.from->actual_time_factor;
        a.to->features |= JS_HAS_ACTUAL_TIMES | JS_HAS_CHANCE;
    }
    bool ok = (a.machines = match_names(&a, &a.from->machine_names, &shop->machine_names)) &&
              (a.resources = match_names(&a, &a.from->resource_names, &shop->resource_names)) &&
              (a.families = match_names(&a, &a.from->family_names, &shop->family_names));
    for (uint32_t family = 1, same = 0; ok && family <= shop->family_names.count; family++) {
        ok = js_shop_family(a.to, js_shop_family_name(shop, family), &same, error);
    }
    return ok && adapt_office(&a, &own->office) && adapt_jobs(&a, own);
}

void js_adapted_scenario_destroy(js_adapted_scenario *adapted) {
    js_pool_destroy(&adapted->scenario.pool);
    js_interner_destroy(&adapted->shop.family_names);
}
