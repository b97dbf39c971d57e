#include "problem/scenario/scenario_json.h"

#include "base/memory.h"
#include "problem/distribution/distribution_json.h"
#include "problem/scenario/scenario_mix_json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool require(const js_json *json, const cJSON *object, const char *name, js_error *error) {
    return cJSON_HasObjectItem(object, name) ||
           JS_FAIL_AT_JSON(json, object, error, "this object needs the key '%s'", name);
}

/* Reads an object that must have all of its keys. */
static bool read_complete(js_keys keys, const js_json *json, const cJSON *object, const char *what,
                          void *record, js_error *error) {
    bool ok = js_keys_read(keys, json, object, what, record, error);
    for (size_t i = 0; ok && i < keys.count; i++) {
        ok = require(json, object, keys.items[i].name, error);
    }
    return ok;
}

static void write_object(js_keys keys, const void *record, js_text *text) {
    js_text_add(text, "{");
    js_keys_write(keys, record, ", ", text);
    js_text_add(text, "}");
}

static bool read_name(const js_key *key, const js_json *json, const cJSON *item, void *field,
                      js_error *error) {
    size_t length = cJSON_IsString(item) ? strlen(item->valuestring) : 0;
    if (length == 0 || length >= JS_MAX_SCENARIO_NAME) {
        return js_json_fail_wanting(json, item, key->name, "a string of 1 to 95 bytes", error);
    }
    memcpy(field, item->valuestring, length + 1);
    return true;
}

static void write_name(const js_key *key, const void *field, js_text *text) {
    (void)key;
    js_json_add_string(text, field);
}

static const js_key range_rows[] = {
    {"min", &js_whole_key, offsetof(js_count_range, min), 1, JS_MAX_MACHINES, NULL, NULL},
    {"max", &js_whole_key, offsetof(js_count_range, max), 1, JS_MAX_MACHINES, NULL, NULL},
};
static const js_keys range_keys = {range_rows, JS_COUNT(range_rows)};

/* Stands for the machine count until that is known. */
enum { ALL_MACHINES = 0 };

static bool read_range(const js_key *key, const js_json *json, const cJSON *item, void *field,
                       js_error *error) {
    js_count_range *range = field;
    const char *word = cJSON_GetStringValue(item);
    if (word && (strcmp(word, "missing") == 0 || strcmp(word, "full") == 0)) {
        *range = (js_count_range){word[0] == 'f' ? ALL_MACHINES : 1, ALL_MACHINES};
        return true;
    }
    if (cJSON_IsObject(item)) {
        return read_complete(range_keys, json, item, key->name, range, error);
    }
    if (!cJSON_IsNumber(item)) {
        return js_json_fail_wanting(json, item, key->name,
                                    "a number, {\"min\": 1, \"max\": 3}, \"missing\" or \"full\"",
                                    error);
    }
    bool ok = js_whole_key.read(key, json, item, &range->min, error);
    range->max = range->min;
    return ok;
}

static void write_range(const js_key *key, const void *field, js_text *text) {
    (void)key;
    write_object(range_keys, field, text);
}

/* Its field is the whole scenario. */
static bool read_time(const js_key *key, const js_json *json, const cJSON *item, void *field,
                      js_error *error) {
    js_scenario *scenario = field;
    return js_distribution_read(&scenario->processing_time, (js_value){json, item, key->name},
                                JS_LEAST_MEAN_TIME, &scenario->pool, error);
}

static void write_time(const js_key *key, const void *field, js_text *text) {
    (void)key;
    js_distribution_write(&((const js_scenario *)field)->processing_time, text);
}

static bool read_machines(const js_key *key, const js_json *json, const cJSON *item, void *field,
                          js_error *error) {
    return cJSON_IsArray(item) || js_whole_key.read(key, json, item, field, error);
}

static void write_machines(const js_key *key, const void *field, js_text *text) {
    js_whole_key.write(key, field, text);
}

static const js_key weight_rows[] = {
    {"weight", &js_number_key, offsetof(js_weight_class, weight), 0, 1e9, NULL, NULL},
    {"probability", &js_number_key, offsetof(js_weight_class, probability), 0, 1, NULL, NULL},
};
static const js_keys weight_keys = {weight_rows, JS_COUNT(weight_rows)};

static bool read_weights(const js_key *key, const js_json *json, const cJSON *item, void *field,
                         js_error *error) {
    js_scenario *scenario = field;
    if (!cJSON_IsArray(item) || cJSON_GetArraySize(item) > JS_MAX_WEIGHT_CLASSES) {
        return js_json_fail_wanting(json, item, key->name,
                                    "a list of up to 32 like {\"weight\": 2, \"probability\": 0.6}",
                                    error);
    }
    double total = 0;
    scenario->weight_count = 0;
    for (const cJSON *member = item->child; member; member = member->next) {
        js_weight_class *class = &scenario->weights[scenario->weight_count++];
        if (!read_complete(weight_keys, json, member, key->name, class, error)) {
            return false;
        }
        total += class->probability;
    }
    return fabs(total - 1) < 1e-6 ||
           JS_FAIL_AT_JSON(json, item, error, "the probabilities in '%s' add up to %g, not 1",
                           key->name, total);
}

static void write_weights(const js_key *key, const void *field, js_text *text) {
    (void)key;
    const js_scenario *scenario = field;
    for (size_t i = 0; i < scenario->weight_count; i++) {
        js_text_add(text, i == 0 ? "[" : ", ");
        write_object(weight_keys, &scenario->weights[i], text);
    }
    js_text_add(text, "]");
}

static const js_key_type name_key = {read_name, write_name};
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

static void resolve_range(js_count_range *range, size_t machines) {
    range->min = range->min == ALL_MACHINES ? machines : range->min;
    range->max = range->max == ALL_MACHINES ? machines : range->max;
}

bool js_scenario_from_json(js_scenario *scenario, const js_json *json, const cJSON *object,
                           const char *default_name, js_error *error) {
    *scenario = js_default_scenario();
    scenario->operations.max = ALL_MACHINES;
    snprintf(scenario->name, sizeof scenario->name, "%s", default_name);
    const js_key_group groups[] = {{scenario_keys, scenario}, {js_scenario_mix_keys, scenario}};
    js_value value = {json, object, "scenario"};
    double format = 1;
    bool ok = js_key_groups_read(groups, JS_COUNT(groups), json, object, value.what, error) &&
              js_read_number(js_member_of(value, "format"), 1, 1, &format, error) &&
              js_scenario_mix_read(scenario, value, error);
    resolve_range(&scenario->operations, scenario->machines);
    resolve_range(&scenario->candidates, scenario->machines);
    ok = ok && (js_scenario_check(scenario, error) || js_fail_there(value, error));
    if (!ok) {
        js_scenario_destroy(scenario);
    }
    return ok;
}

static bool is_replaced(const js_scenario *scenario, const char *key) {
    bool of_random_routes = strcmp(key, "operations") == 0 || strcmp(key, "candidates") == 0 ||
                            strcmp(key, "processing_time") == 0;
    return (of_random_routes && scenario->products) ||
           (strcmp(key, "machines") == 0 && scenario->plant) ||
           (strcmp(key, "utilisation") == 0 && js_distribution_given(&scenario->arrival_gap));
}

void js_scenario_to_json(const js_scenario *scenario, const char *indent, js_text *text) {
    js_key used[JS_COUNT(scenario_rows)];
    size_t count = 0;
    for (size_t i = 0; i < JS_COUNT(scenario_rows); i++) {
        used[count] = scenario_rows[i];
        count += !is_replaced(scenario, scenario_rows[i].name);
    }
    char separator[32];
    snprintf(separator, sizeof separator, ",%s%s", scenario->plant ? "\n" : " ",
             scenario->plant ? indent : "");
    js_text_add(text, "{");
    js_keys_write((js_keys){used, count}, scenario, separator, text);
    js_scenario_mix_write(scenario, indent, text);
    js_text_add(text, "}");
}
