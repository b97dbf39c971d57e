/* Writes the keys of a scenario that go beyond the paper's shop. */
#include "problem/distribution/distribution_json.h"
#include "problem/scenario/office_json.h"
#include "problem/scenario/scenario_json.h"
#include "problem/shop/shop_json.h"

#include <math.h>
#include <string.h>

/* By a group's name, if they are one. */
static void write_machines(const js_shop *shop, js_machine_list list, js_json_writer *json) {
    for (size_t i = 0; list.count > 1 && i < shop->group_names.count; i++) {
        if (shop->groups[i].count == list.count &&
            memcmp(shop->groups[i].machines, list.machines, list.count * sizeof(uint32_t)) == 0) {
            js_json_write_string(json, "machines", js_interner_key(&shop->group_names, i));
            return;
        }
    }
    if (list.count > 1) {
        js_json_begin_list(json, "machines");
    }
    for (size_t i = 0; i < list.count; i++) {
        js_json_write_string(json, "machines",
                             js_interner_key(&shop->machine_names, list.machines[i]));
    }
    if (list.count > 1) {
        js_json_end(json);
    }
}

static void write_step(const js_shop *shop, const js_route_step *step, js_json_writer *json) {
    if (step->count > 1) {
        js_json_begin_list(json, NULL);
    }
    for (const js_option *option = step->options; option < step->options + step->count; option++) {
        js_json_begin_object(json, NULL);
        write_machines(shop, option->on, json);
        js_distribution_write(&option->time, json, "time");
        js_attributes_write(&option->attributes, JS_OF_CANDIDATE, shop, json);
        if (option == step->options && step->has_family) {
            js_json_write_string(json, "family",
                                 js_shop_family_name(shop, option->attributes.family));
        }
        if (option == step->options) {
            js_attributes_write(&option->attributes, JS_OF_OPERATION, shop, json);
        }
        js_json_end(json);
    }
    if (step->count > 1) {
        js_json_end(json);
    }
}

static void write_orders(const js_product *product, js_json_writer *json, int indent) {
    size_t options = js_product_option_count(product);
    js_json_begin_lines(json, "orders", indent);
    for (const js_order *order = product->orders; order < product->orders + product->order_count;
         order++) {
        js_json_begin_object(json, NULL);
        if (isfinite(order->lead)) {
            js_json_write_number(json, "lead", order->lead);
        }
        js_json_write_number(json, "weight", order->weight);
        if (order->urgent) {
            js_json_write_switch(json, "urgent", true);
        }
        js_json_write_numbers(json, "times", order->times, options);
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_product(const js_shop *shop, const js_product *product, bool is_part,
                          js_json_writer *json, int indent) {
    js_json_begin_object(json, NULL);
    if (!is_part) {
        js_json_write_number(json, "share", product->share);
    }
    if (product->name && product->name[0] != '\0') {
        js_json_write_string(json, "name", product->name);
    }
    if (product->family != JS_NO_FAMILY) {
        js_json_write_string(json, "family", js_shop_family_name(shop, product->family));
    }
    js_distribution_write(&product->size, json, "size");
    if (product->batch_size > 0) {
        js_json_write_number(json, "batch_size", product->batch_size);
    }
    js_json_begin_lines(json, "route", indent + 2);
    for (size_t i = 0; i < product->steps; i++) {
        write_step(shop, &product->route[i], json);
    }
    js_json_end(json);
    if (product->order_count > 0) {
        write_orders(product, json, indent + 2);
    }
    if (product->part_count > 0) {
        js_json_begin_lines(json, "parts", indent + 2);
        for (size_t i = 0; i < product->part_count; i++) {
            write_product(shop, &product->parts[i], true, json, indent + 2);
        }
        js_json_end(json);
    }
    js_json_end(json);
}

static void write_exceptions(const js_scenario *scenario, js_json_writer *json) {
    if (scenario->urgent.share > 0) {
        js_json_begin_object(json, "urgent");
        js_json_write_number(json, "share", scenario->urgent.share);
        js_json_write_number(json, "lead_factor", scenario->urgent.lead_factor);
        if (scenario->urgent.weight >= 0) {
            js_json_write_number(json, "weight", scenario->urgent.weight);
        }
        js_json_end(json);
    }
    if (scenario->cancellations.share > 0) {
        js_json_begin_object(json, "cancellations");
        js_json_write_number(json, "share", scenario->cancellations.share);
        js_distribution_write(&scenario->cancellations.after, json, "after");
        js_json_end(json);
    }
}

void js_scenario_mix_write(const js_scenario *scenario, js_json_writer *json, int indent) {
    const js_shop *shop = scenario->shop;
    if (!shop) {
        return;
    }
    js_distribution_write(&scenario->arrival_gap, json, "arrival_gap");
    js_distribution_write(&scenario->lead_time, json, "lead_time");
    write_exceptions(scenario, json);
    if (scenario->finite) {
        js_json_write_switch(json, "finite", true);
    }
    js_office_write(&scenario->office, json, indent);
    if (scenario->revisits) {
        js_json_write_switch(json, "revisits", true);
    }
    if (scenario->family_count > 0) {
        js_json_begin_list(json, "families");
        for (size_t i = 0; i < scenario->family_count; i++) {
            js_json_write_string(json, NULL, js_shop_family_name(shop, scenario->families[i]));
        }
        js_json_end(json);
    }
    js_shop_write(shop, json, indent + 2);
    if (scenario->product_count > 0) {
        js_json_begin_lines(json, "products", indent + 2);
        for (size_t i = 0; i < scenario->product_count; i++) {
            write_product(shop, &scenario->products[i], false, json, indent + 2);
        }
        js_json_end(json);
    }
}
