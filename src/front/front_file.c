#include "front/front_file.h"

#include "base/interner.h"
#include "format/json_keys.h"
#include "format/table.h"
#include "front/table_cells.h"
#include "rule/parse.h"
#include "rule/print.h"

#include <math.h>
#include <string.h>

enum { FORMAT = 1 };

/* Written only where they are not the paper's. */
static const js_key objectives_key = {"objectives",       &js_set_key,       0,   1,
                                      JS_OBJECTIVE_COUNT, js_objective_name, NULL};

/* The member, if it is a string that is not empty. */
static const cJSON *string_member(const js_json *json, const cJSON *policy, const char *key,
                                  js_error *error) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(policy, key);
    if (!item) {
        (void)JS_FAIL_AT_JSON(json, policy, error, "this policy has no '%s'", key);
    } else if (!cJSON_IsString(item) || item->valuestring[0] == '\0') {
        js_json_fail_wanting(json, item, key, "a string with some text", error);
        item = NULL;
    }
    return item;
}

static bool read_rule(const js_json *json, const cJSON *policy, js_rule_kind kind, js_rule *rule,
                      js_error *error) {
    const cJSON *formula = string_member(json, policy, js_rule_kind_name(kind), error);
    if (formula && !js_rule_parse(rule, kind, formula->valuestring, error)) {
        js_error_prefix(error, "'%s'", js_rule_kind_name(kind));
        js_json_locate(json, formula, error);
        return false;
    }
    return formula != NULL;
}

static bool read_score(const js_json *json, const cJSON *policy, js_objective_set chosen,
                       js_score *score, js_error *error) {
    const cJSON *objectives = cJSON_GetObjectItemCaseSensitive(policy, "objectives");
    bool complete = true;
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        const cJSON *item = cJSON_GetObjectItemCaseSensitive(objectives, js_objectives[i].name);
        if (!js_has_objective(chosen, i)) {
            continue;
        }
        if (!item || cJSON_IsNull(item)) {
            complete = false;
        } else if (cJSON_IsNumber(item) && isfinite(item->valuedouble)) {
            score->values[i] = item->valuedouble;
        } else {
            return js_json_fail_wanting(json, item, js_objectives[i].name, "a number", error);
        }
    }
    *score = complete ? *score : js_score_unstable();
    return true;
}

static bool read_policy(js_policy_set *front, js_interner *ids, const js_json *json,
                        const cJSON *item, js_error *error) {
    if (!cJSON_IsObject(item)) {
        return js_json_fail_wanting(json, item, "policies", "a list of objects", error);
    }
    const cJSON *id = string_member(json, item, "id", error);
    size_t number = 0;
    if (!id) {
        return false;
    }
    if (!js_intern(ids, id->valuestring, strlen(id->valuestring), &number)) {
        return js_out_of_memory(error);
    }
    if (number < front->count) {
        return JS_FAIL_AT_JSON(json, id, error, "the id '%.64s' is used twice", id->valuestring);
    }
    js_policy policy = {0};
    js_score score = {0};
    bool ok = read_rule(json, item, JS_JSR, &policy.rules[JS_JSR], error) &&
              read_rule(json, item, JS_MAR, &policy.rules[JS_MAR], error) &&
              read_score(json, item, front->objectives, &score, error) &&
              js_policy_set_add(front, id->valuestring, &policy, score, error);
    js_policy_destroy(&policy);
    return ok;
}

static bool read_front(js_policy_set *front, const js_json *json, js_error *error) {
    const cJSON *format = cJSON_GetObjectItemCaseSensitive(json->root, "format");
    const cJSON *policies = cJSON_GetObjectItemCaseSensitive(json->root, "policies");
    if (format && cJSON_GetNumberValue(format) != (double)FORMAT) {
        return js_json_fail_wanting(json, format, "format", "1 for this version of jitshop", error);
    }
    if (!policies) {
        return JS_FAIL_AT_JSON(json, json->root, error, "not a front: it has no 'policies'");
    }
    if (!cJSON_IsArray(policies) || !policies->child) {
        return js_json_fail_wanting(json, policies, "policies", "a list of one or more", error);
    }
    /* Other tools' files may use the name for something else, which is ignored like any key. */
    const cJSON *listed = cJSON_GetObjectItemCaseSensitive(json->root, objectives_key.name);
    js_error ignored;
    if (!listed || !js_set_key.read(&objectives_key, json, listed, &front->objectives, &ignored)) {
        front->objectives = JS_PAPER_OBJECTIVES;
    }
    const char *origin =
        cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(json->root, "trained_on"));
    front->trained_on = origin ? strdup(origin) : NULL;
    js_interner ids = {0};
    bool ok = !origin || front->trained_on || js_out_of_memory(error);
    for (const cJSON *item = policies->child; ok && item; item = item->next) {
        ok = read_policy(front, &ids, json, item, error);
    }
    js_interner_destroy(&ids);
    return ok;
}

bool js_front_read(js_policy_set *front, const char *path, js_error *error) {
    js_json json;
    bool ok = js_json_read(&json, path, error) && read_front(front, &json, error);
    js_json_destroy(&json);
    return ok;
}

bool js_front_parse(js_policy_set *front, const char *origin, const char *text, js_error *error) {
    js_json json;
    bool ok = js_json_parse(&json, origin, text, error) && read_front(front, &json, error);
    js_json_destroy(&json);
    return ok;
}

void js_front_write_json(const js_policy_set *front, js_text *text) {
    js_text_printf(text, "{\"format\": %d, ", FORMAT);
    if (front->objectives != JS_PAPER_OBJECTIVES) {
        js_keys_write((js_keys){&objectives_key, 1}, &front->objectives, "", text);
        js_text_add(text, ", ");
    }
    js_text_add(text, "\"policies\": [");
    for (size_t i = 0; i < front->count; i++) {
        js_text_add(text, i > 0 ? ",\n  {\"id\": " : "\n  {\"id\": ");
        js_json_add_string(text, front->ids[i]);
        for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
            js_text_printf(text, ", \"%s\": \"", js_rule_kind_name(kind));
            js_rule_print(&front->policies[i].rules[kind], text); /* needs no escaping */
            js_text_add(text, "\"");
        }
        js_text_add(text, ", \"objectives\": {");
        const char *lead = "";
        for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
            if (js_has_objective(front->objectives, k)) {
                js_text_printf(text, "%s\"%s\": ", lead, js_objectives[k].name);
                js_json_add_number(text, front->scores[i].values[k]);
                lead = ", ";
            }
        }
        js_text_add(text, "}}");
    }
    js_text_add(text, "\n]");
    if (front->trained_on) {
        js_text_add(text, ", \"trained_on\": ");
        js_json_add_string(text, front->trained_on);
    }
    js_text_add(text, "}\n");
}

void js_front_write_csv(const js_policy_set *front, js_text *text) {
    js_table table = {0};
    for (size_t i = 0; i < front->count; i++) {
        js_table_add_text(&table, "id", front->ids[i]);
        js_table_add_score(&table, &front->scores[i], front->objectives);
        js_table_add_count(&table, "nodes", js_policy_size(&front->policies[i]));
        js_table_add_rule(&table, &front->policies[i].rules[JS_JSR]);
        js_table_add_rule(&table, &front->policies[i].rules[JS_MAR]);
        js_table_end_row(&table);
    }
    js_table_write(&table, JS_FORMAT_CSV, "policies", text);
    js_table_destroy(&table);
}
