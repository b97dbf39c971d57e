#include "problem/scenario/scenario_json.h"

#include "base/memory.h"
#include "problem/distribution/distribution_json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Format 2 added past orders, the office and finite runs, format 3 constraints, and format 4 the
 * options. A scenario is written in the oldest that holds it. */
enum { FORMAT = 4 };

static bool read_name(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    const char *name = js_json_string(value);
    if (!name || name[0] == '\0' || strlen(name) >= JS_MAX_SCENARIO_NAME) {
        return js_json_fail_wanting(value, "a string of 1 to 95 bytes", error);
    }
    memcpy(field, name, strlen(name) + 1);
    return true;
}

/* Stands for the machine count until that is known. */
enum { ALL_MACHINES = 0 };

static bool read_range(const js_key *key, js_json value, void *field, js_error *error) {
    js_count_range *range = field;
    const char *word = js_json_string(value);
    if (word && (strcmp(word, "missing") == 0 || strcmp(word, "full") == 0)) {
        *range = (js_count_range){word[0] == 'f' ? ALL_MACHINES : 1, ALL_MACHINES};
        return true;
    }
    if (js_json_is_object(value)) {
        return js_json_check_object(value, JS_KEYS("!min", "!max"), error) &&
               js_whole_key.read(key, js_json_member(value, "min"), &range->min, error) &&
               js_whole_key.read(key, js_json_member(value, "max"), &range->max, error);
    }
    if (!js_json_is_number(value)) {
        return js_json_fail_wanting(
            value, "a number, {\"min\": 1, \"max\": 3}, \"missing\" or \"full\"", error);
    }
    bool ok = js_whole_key.read(key, value, &range->min, error);
    range->max = range->min;
    return ok;
}

static void write_range(const js_key *key, const void *field, js_json_writer *json) {
    const js_count_range *range = field;
    js_json_begin_object(json, key->name);
    js_json_write_count(json, "min", range->min);
    js_json_write_count(json, "max", range->max);
    js_json_end(json);
}

/* Its field is the whole scenario. */
static bool read_time(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    js_scenario *scenario = field;
    return js_distribution_read(&scenario->processing_time, value, JS_LEAST_MEAN_TIME,
                                &scenario->pool, error);
}

static void write_time(const js_key *key, const void *field, js_json_writer *json) {
    js_distribution_write_object(&((const js_scenario *)field)->processing_time, json, key->name);
}

static bool read_machines(const js_key *key, js_json value, void *field, js_error *error) {
    return js_json_is_list(value) || js_whole_key.read(key, value, field, error);
}

static void write_machines(const js_key *key, const void *field, js_json_writer *json) {
    js_whole_key.write(key, field, json);
}

static bool read_weights(const js_key *key, js_json value, void *field, js_error *error) {
    js_scenario *scenario = field;
    if (!js_json_is_list(value) || js_json_length(value) > JS_MAX_WEIGHT_CLASSES) {
        return js_json_fail_wanting(
            value, "a list of up to 32 like {\"weight\": 2, \"probability\": 0.6}", error);
    }
    double total = 0;
    scenario->weight_count = 0;
    JS_JSON_EACH(item, value) {
        js_weight_class *class = &scenario->weights[scenario->weight_count++];
        if (!js_json_check_object(item, JS_KEYS("!weight", "!probability"), error) ||
            !js_json_read_number(js_json_member(item, "weight"), 0, 1e9, &class->weight, error) ||
            !js_json_read_number(js_json_member(item, "probability"), 0, 1, &class->probability,
                                 error)) {
            return false;
        }
        total += class->probability;
    }
    return fabs(total - 1) < 1e-6 ||
           JS_FAIL_AT(value, error, "the probabilities in '%s' add up to %g, not 1", key->name,
                      total);
}

static void write_weights(const js_key *key, const void *field, js_json_writer *json) {
    const js_scenario *scenario = field;
    js_json_begin_list(json, key->name);
    for (size_t i = 0; i < scenario->weight_count; i++) {
        js_json_begin_object(json, NULL);
        js_json_write_number(json, "weight", scenario->weights[i].weight);
        js_json_write_number(json, "probability", scenario->weights[i].probability);
        js_json_end(json);
    }
    js_json_end(json);
}

static const js_key_type name_key = {read_name, js_key_write_string};
static const js_key_type range_key = {read_range, write_range};
static const js_key_type time_key = {read_time, write_time};
static const js_key_type machines_key = {read_machines, write_machines};
static const js_key_type weights_key = {read_weights, write_weights};

#define AT(field) offsetof(js_scenario, field)

static const js_key scenario_rows[] = {
    {"name", &name_key, AT(name), 0, 0, NULL, NULL},
    {"format", &js_later_key, 0, 0, 0, NULL, NULL},
    {"description", &js_note_key, 0, 0, 0, NULL, NULL},
    {"machines", &machines_key, AT(machines), 1, JS_MAX_MACHINES, NULL, NULL},
    {"operations", &range_key, AT(operations), 1, JS_MAX_MACHINES, NULL, NULL},
    {"candidates", &range_key, AT(candidates), 1, JS_MAX_MACHINES, NULL, NULL},
    {"processing_time", &time_key, 0, 0, 0, NULL, NULL},
    {"allowance", &js_number_key, AT(allowance), 0, 1e4, NULL, NULL},
    {"utilisation", &js_number_key, AT(utilisation), 0.01, 2, NULL, NULL},
    {"weights", &weights_key, 0, 0, 0, NULL, NULL},
    JS_LIMIT_KEYS(AT(limits)),
};
static const js_keys scenario_keys = {scenario_rows, JS_COUNT(scenario_rows)};

JS_CHOICE_NAMES(measuring_name, [JS_MEASURE_BY_RELEASE] = "by-release",
                [JS_MEASURE_BY_COMPLETION] = "by-completion")
JS_CHOICE_NAMES(ties_name, [JS_TIES_TO_LOWEST] = "lowest", [JS_TIES_AT_RANDOM] = "random")
JS_CHOICE_NAMES(times_name, [JS_OWN_TIMES] = "own", [JS_SAME_TIME] = "same")
JS_CHOICE_NAMES(routes_name, [JS_DISTINCT_MACHINES] = "distinct", [JS_ANY_MACHINES] = "any")
JS_CHOICE_NAMES(
    allowance_name, [JS_ALLOW_FOR_WORK] = "work", [JS_ALLOW_FOR_OPERATIONS] = "operations")

/* Each is a size_t, and is written unless it is 0. */
static const js_key option_rows[] = {
    {"event_order", &js_choice_key, AT(conventions.event_order), 0, 0, js_event_order_name, NULL},
    {"measuring", &js_choice_key, AT(conventions.measuring), 0, 0, measuring_name, NULL},
    {"max_queue", &js_whole_key, AT(conventions.max_queue), 0, JS_MAX_CANDIDATES, NULL, NULL},
    {"routing_ties", &js_choice_key, AT(model.routing_ties), 0, 0, ties_name, NULL},
    {"candidate_times", &js_choice_key, AT(model.candidate_times), 0, 0, times_name, NULL},
    {"routes", &js_choice_key, AT(model.routes), 0, 0, routes_name, NULL},
    {"allowance_for", &js_choice_key, AT(model.allowance_for), 0, 0, allowance_name, NULL},
    {"stream", &js_whole_key, AT(model.stream), 0, JS_MOST_STREAMS, NULL, NULL},
};
static const js_keys option_keys = {option_rows, JS_COUNT(option_rows)};

static void resolve_range(js_count_range *range, size_t machines) {
    range->min = range->min == ALL_MACHINES ? machines : range->min;
    range->max = range->max == ALL_MACHINES ? machines : range->max;
}

bool js_scenario_from_json(js_scenario *scenario, js_json value, const char *default_name,
                           js_error *error) {
    *scenario = js_default_scenario();
    scenario->operations.max = ALL_MACHINES;
    snprintf(scenario->name, sizeof scenario->name, "%s", default_name);
    const js_key_group groups[] = {
        {scenario_keys, scenario}, {option_keys, scenario}, {js_scenario_mix_keys, scenario}};
    value.name = "scenario";
    double format = 1;
    bool ok = js_key_groups_read(groups, JS_COUNT(groups), value, error) &&
              js_json_read_number(js_json_member(value, "format"), 1, FORMAT, &format, error) &&
              js_scenario_mix_read(scenario, value, error);
    resolve_range(&scenario->operations, scenario->machines);
    resolve_range(&scenario->candidates, scenario->machines);
    ok = ok && (js_scenario_check(scenario, error) || js_json_fail_at(value, error));
    if (!ok) {
        js_scenario_destroy(scenario);
    }
    return ok;
}

static bool is_replaced(const js_scenario *scenario, const char *key) {
    bool of_random_routes = strcmp(key, "operations") == 0 || strcmp(key, "candidates") == 0 ||
                            strcmp(key, "processing_time") == 0;
    return (of_random_routes && scenario->products) ||
           (strcmp(key, "machines") == 0 && scenario->shop) ||
           (strcmp(key, "utilisation") == 0 && js_distribution_given(&scenario->arrival_gap));
}

void js_scenario_to_json(const js_scenario *scenario, js_json_writer *json, int indent) {
    for (const js_key *key = scenario_rows; key < scenario_rows + JS_COUNT(scenario_rows); key++) {
        if (!is_replaced(scenario, key->name)) {
            js_keys_write((js_keys){key, 1}, scenario, json);
        }
        if (scenario->shop) {
            js_json_hanging(json, indent);
        }
    }
    for (const js_key *key = option_rows; key < option_rows + JS_COUNT(option_rows); key++) {
        if (js_key_differs(key, scenario, &(js_scenario){0})) {
            js_keys_write((js_keys){key, 1}, scenario, json);
        }
    }
    js_scenario_mix_write(scenario, json, indent);
}

static size_t format_needed(const js_scenario *scenario) {
    if (js_scenario_has_options(scenario)) {
        return 4;
    }
    if (js_scenario_has_constraints(scenario)) {
        return 3;
    }
    bool is_new = scenario->finite || scenario->office.opens > 0 || scenario->office.day > 0 ||
                  js_scenario_order_count(scenario) > 0;
    return is_new ? 2 : 1;
}

void js_scenario_write(const js_scenario *scenario, js_text *text) {
    js_json_writer json = {.text = text};
    js_json_begin_object(&json, NULL);
    js_json_write_count(&json, "format", format_needed(scenario));
    js_scenario_to_json(scenario, &json, 1);
    js_json_end_line(&json);
}
