#include "problem/distribution/distribution_json.h"

#include <math.h>
#include <stdio.h>

static const char *kind_name(size_t index) {
    return index < JS_DISTRIBUTION_COUNT ? js_distributions[index].name : NULL;
}

static bool read_values(js_distribution *distribution, js_json object, js_pool *pool,
                        js_error *error) {
    js_json list = js_json_member(object, "values");
    if (!js_json_check_object(object, JS_KEYS("distribution", "!values"), error)) {
        return false;
    }
    if (js_json_length(list) == 0) {
        return js_json_fail_wanting(list, "a list of one or more numbers", error);
    }
    double *values = js_pool_array(pool, js_json_length(list), sizeof *values, error);
    distribution->values = values;
    JS_JSON_EACH(value, list) {
        if (!values || !js_json_read_number(value, 0, JS_GREATEST_JSON_TIME,
                                            &values[distribution->value_count++], error)) {
            return false;
        }
    }
    return true;
}

static bool read_parameters(js_distribution *distribution, js_json object, js_error *error) {
    const char *const *names = js_distributions[distribution->kind].parameters;
    char needed[JS_MAX_PARAMETERS][16];
    const char *keys[JS_MAX_PARAMETERS + 2] = {"distribution"};
    for (size_t i = 0; i < JS_MAX_PARAMETERS && names[i]; i++) {
        snprintf(needed[i], sizeof needed[i], "!%s", names[i]);
        keys[i + 1] = needed[i];
    }
    bool ok = js_json_check_object(object, keys, error);
    for (size_t i = 0; ok && i < JS_MAX_PARAMETERS && names[i]; i++) {
        ok = js_json_read_number(js_json_member(object, names[i]), 0, JS_GREATEST_JSON_TIME,
                                 &distribution->parameters[i], error);
    }
    return ok;
}

static bool read_object(js_distribution *distribution, js_json object, js_pool *pool,
                        js_error *error) {
    js_json named = js_json_member(object, "distribution");
    size_t kind = 0;
    if (!js_json_is_object(object) || !named.item) {
        return js_json_fail_wanting(
            object,
            "a number, or like {\"distribution\": \"uniform_int\", \"min\": 1, \"max\": 99}",
            error);
    }
    if (!js_json_read_choice(named, kind_name, &kind, error)) {
        return false;
    }
    distribution->kind = (js_distribution_kind)kind;
    return kind == JS_EMPIRICAL ? read_values(distribution, object, pool, error)
                                : read_parameters(distribution, object, error);
}

static const char *fault_of(const js_distribution *distribution, double least_mean) {
    const js_distribution_info *info = &js_distributions[distribution->kind];
    const double *p = distribution->parameters;
    if (info->range && p[0] > p[1]) {
        return "has 'min' above 'max'";
    }
    if (distribution->kind == JS_TRIANGULAR && (p[2] < p[0] || p[2] > p[1])) {
        return "needs its 'mode' between 'min' and 'max'";
    }
    if (info->whole && (p[0] != floor(p[0]) || p[1] != floor(p[1]) || p[0] < 1)) {
        return "needs whole numbers from 1 for 'min' and 'max'; \"uniform\" takes any";
    }
    bool always_positive = distribution->kind == JS_NORMAL || distribution->kind == JS_LOGNORMAL;
    return js_distribution_mean(distribution) < (always_positive ? JS_LEAST_MEAN_TIME : least_mean)
               ? "needs a mean of at least 1e-6"
               : NULL;
}

bool js_distribution_read(js_distribution *distribution, js_json value, double least_mean,
                          js_pool *pool, js_error *error) {
    if (!value.item) {
        return true;
    }
    *distribution = js_constant(0);
    if (js_json_is_number(value)
            ? !js_json_read_number(value, 0, JS_GREATEST_JSON_TIME, distribution->parameters, error)
            : !read_object(distribution, value, pool, error)) {
        return false;
    }
    const char *fault = fault_of(distribution, least_mean);
    return !fault || JS_FAIL_AT(value, error, "'%s' %s", value.name, fault);
}

void js_distribution_write_object(const js_distribution *distribution, js_json_writer *json,
                                  const char *key) {
    const js_distribution_info *info = &js_distributions[distribution->kind];
    js_json_begin_object(json, key);
    js_json_write_string(json, "distribution", info->name);
    for (size_t i = 0; i < JS_MAX_PARAMETERS && info->parameters[i]; i++) {
        js_json_write_number(json, info->parameters[i], distribution->parameters[i]);
    }
    if (distribution->value_count > 0) {
        js_json_write_numbers(json, "values", distribution->values, distribution->value_count);
    }
    js_json_end(json);
}

void js_distribution_write(const js_distribution *distribution, js_json_writer *json,
                           const char *key) {
    if (distribution->kind == JS_CONSTANT) {
        js_json_write_number(json, key, distribution->parameters[0]);
    } else if (js_distribution_given(distribution)) {
        js_distribution_write_object(distribution, json, key);
    }
}
