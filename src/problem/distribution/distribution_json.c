#include "problem/distribution/distribution_json.h"

#include "format/json_keys.h"

#include <math.h>
#include <stdio.h>

static const char *kind_name(size_t index) {
    return index < JS_DISTRIBUTION_COUNT ? js_distributions[index].name : NULL;
}

static bool read_values(js_distribution *distribution, js_value object, js_pool *pool,
                        js_error *error) {
    js_value list = js_member_of(object, "values");
    if (!js_check_object(object, JS_KEYS("distribution", "!values"), error)) {
        return false;
    }
    if (js_length_of(list) == 0) {
        return js_fail_wanting(list, "a list of one or more numbers", error);
    }
    double *values = js_pool_array(pool, js_length_of(list), sizeof *values, error);
    distribution->values = values;
    JS_FOR_EACH(value, list) {
        if (!values || !js_read_number(value, 0, JS_GREATEST_JSON_TIME,
                                       &values[distribution->value_count++], error)) {
            return false;
        }
    }
    return true;
}

static bool read_parameters(js_distribution *distribution, js_value object, js_error *error) {
    const char *const *names = js_distributions[distribution->kind].parameters;
    char needed[JS_MAX_PARAMETERS][16];
    const char *keys[JS_MAX_PARAMETERS + 2] = {"distribution"};
    for (size_t i = 0; i < JS_MAX_PARAMETERS && names[i]; i++) {
        snprintf(needed[i], sizeof needed[i], "!%s", names[i]);
        keys[i + 1] = needed[i];
    }
    bool ok = js_check_object(object, keys, error);
    for (size_t i = 0; ok && i < JS_MAX_PARAMETERS && names[i]; i++) {
        ok = js_read_number(js_member_of(object, names[i]), 0, JS_GREATEST_JSON_TIME,
                            &distribution->parameters[i], error);
    }
    return ok;
}

static bool read_object(js_distribution *distribution, js_value object, js_pool *pool,
                        js_error *error) {
    static const js_key kind_key = {.name = "distribution", .choice = kind_name};
    js_value named = js_member_of(object, kind_key.name);
    size_t kind = 0;
    if (!cJSON_IsObject(object.item) || !named.item) {
        return js_fail_wanting(
            object,
            "a number, or like {\"distribution\": \"uniform_int\", \"min\": 1, \"max\": 99}",
            error);
    }
    if (!js_choice_key.read(&kind_key, object.json, named.item, &kind, error)) {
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

bool js_distribution_read(js_distribution *distribution, js_value value, double least_mean,
                          js_pool *pool, js_error *error) {
    if (!value.item) {
        return true;
    }
    *distribution = js_constant(0);
    if (cJSON_IsNumber(value.item)
            ? !js_read_number(value, 0, JS_GREATEST_JSON_TIME, distribution->parameters, error)
            : !read_object(distribution, value, pool, error)) {
        return false;
    }
    const char *fault = fault_of(distribution, least_mean);
    return !fault || JS_FAIL_AT(value, error, "'%s' %s", value.what, fault);
}

void js_distribution_write(const js_distribution *distribution, js_text *text) {
    const js_distribution_info *info = &js_distributions[distribution->kind];
    js_text_printf(text, "{\"distribution\": \"%s\"", info->name);
    for (size_t i = 0; i < JS_MAX_PARAMETERS && info->parameters[i]; i++) {
        js_text_printf(text, ", \"%s\": ", info->parameters[i]);
        js_json_add_number(text, distribution->parameters[i]);
    }
    for (size_t i = 0; i < distribution->value_count; i++) {
        js_text_add(text, i == 0 ? ", \"values\": [" : ", ");
        js_json_add_number(text, distribution->values[i]);
    }
    js_text_add(text, distribution->value_count > 0 ? "]}" : "}");
}

void js_distribution_write_member(const js_distribution *distribution, const char *lead,
                                  const char *key, js_text *text) {
    if (!js_distribution_given(distribution)) {
        return;
    }
    js_text_printf(text, "%s\"%s\": ", lead, key);
    if (distribution->kind == JS_CONSTANT) {
        js_json_add_number(text, distribution->parameters[0]);
    } else {
        js_distribution_write(distribution, text);
    }
}
