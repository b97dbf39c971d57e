#include "problem/distribution/distribution_json.h"
#include "problem/scenario/scenario_mix_json.h"
#include "problem/shop/shop_json.h"

#include <stdio.h>
#include <string.h>

static void add_number(js_text *text, const char *lead, const char *key, double value) {
    js_text_printf(text, "%s\"%s\": ", lead, key);
    js_json_add_number(text, value);
}

/* By a group's name, if they are one. */
static void write_machines(const js_plant *plant, js_machine_list list, js_text *text) {
    for (size_t i = 0; list.count > 1 && i < plant->group_names.count; i++) {
        if (plant->groups[i].count == list.count &&
            memcmp(plant->groups[i].machines, list.machines, list.count * sizeof(uint32_t)) == 0) {
            js_json_add_string(text, js_interner_key(&plant->group_names, i));
            return;
        }
    }
    js_text_add(text, list.count > 1 ? "[" : "");
    for (size_t i = 0; i < list.count; i++) {
        js_text_add(text, i > 0 ? ", " : "");
        js_json_add_string(text, js_interner_key(&plant->machine_names, list.machines[i]));
    }
    js_text_add(text, list.count > 1 ? "]" : "");
}

static void write_step(const js_plant *plant, const js_route_step *step, js_text *text) {
    js_text_add(text, step->count > 1 ? "[" : "");
    for (const js_option *option = step->options; option < step->options + step->count; option++) {
        js_text_add(text, option > step->options ? ", {\"machines\": " : "{\"machines\": ");
        write_machines(plant, option->on, text);
        js_distribution_write_member(&option->time, ", ", "time", text);
        if (option->setup > 0) {
            add_number(text, ", ", "setup", option->setup);
        }
        js_text_add(text, "}");
    }
    js_text_add(text, step->count > 1 ? "]" : "");
}

static void write_product(const js_plant *plant, const js_product *product, const char *indent,
                          js_text *text) {
    add_number(text, "{", "share", product->share);
    if (product->name && product->name[0] != '\0') {
        js_text_add(text, ", \"name\": ");
        js_json_add_string(text, product->name);
    }
    if (product->family != JS_NO_FAMILY) {
        js_text_add(text, ", \"family\": ");
        js_json_add_string(text, js_plant_family_name(plant, product->family));
    }
    js_distribution_write_member(&product->size, ", ", "size", text);
    for (size_t i = 0; i < product->steps; i++) {
        js_text_printf(text, "%s\n%s  ", i == 0 ? ", \"route\": [" : ",", indent);
        write_step(plant, &product->route[i], text);
    }
    js_text_add(text, "]}");
}

static void write_exceptions(const js_scenario *scenario, const char *lead, js_text *text) {
    if (scenario->urgent.share > 0) {
        js_text_add(text, lead);
        add_number(text, "\"urgent\": {", "share", scenario->urgent.share);
        add_number(text, ", ", "lead_factor", scenario->urgent.lead_factor);
        if (scenario->urgent.weight >= 0) {
            add_number(text, ", ", "weight", scenario->urgent.weight);
        }
        js_text_add(text, "}");
    }
    if (scenario->cancellations.share > 0) {
        js_text_add(text, lead);
        add_number(text, "\"cancellations\": {", "share", scenario->cancellations.share);
        js_distribution_write_member(&scenario->cancellations.after, ", ", "after", text);
        js_text_add(text, "}");
    }
}

void js_scenario_mix_write(const js_scenario *scenario, const char *indent, js_text *text) {
    const js_plant *plant = scenario->plant;
    if (!plant) {
        return;
    }
    char lead[32];
    char deeper[32];
    snprintf(lead, sizeof lead, ",\n%s", indent);
    snprintf(deeper, sizeof deeper, "%s  ", indent);
    js_distribution_write_member(&scenario->arrival_gap, lead, "arrival_gap", text);
    js_distribution_write_member(&scenario->lead_time, lead, "lead_time", text);
    write_exceptions(scenario, lead, text);
    if (scenario->revisits) {
        js_text_printf(text, "%s\"revisits\": true", lead);
    }
    for (size_t i = 0; i < scenario->family_count; i++) {
        js_text_printf(text, "%s%s", i == 0 ? lead : "", i == 0 ? "\"families\": [" : ", ");
        js_json_add_string(text, js_plant_family_name(plant, scenario->families[i]));
        js_text_add(text, i + 1 == scenario->family_count ? "]" : "");
    }
    js_text_printf(text, "%s\"shop\": ", lead);
    js_plant_write(plant, deeper, text);
    for (size_t i = 0; i < scenario->product_count; i++) {
        js_text_printf(text, "%s%s\n%s", i == 0 ? lead : "", i == 0 ? "\"products\": [" : ",",
                       deeper);
        write_product(plant, &scenario->products[i], deeper, text);
        js_text_add(text, i + 1 == scenario->product_count ? "]" : "");
    }
}
