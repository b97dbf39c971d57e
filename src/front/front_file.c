#include "front/front_file.h"

#include "base/interner.h"
#include "format/json_keys.h"
#include "format/table.h"
#include "front/table_cells.h"
#include "rule/parse.h"
#include "rule/print.h"
#include "rule/terminal.h"

#include <string.h>

/* Format 2 added routing. A front that only pushes is written as format 1. */
enum { FORMAT = 2 };

static const js_key routing_key = {
    .name = "routing", .type = &js_choice_key, .choice = js_routing_name};

/* Written only where they are not the paper's. */
static const js_key objectives_key = {"objectives",       &js_set_key,       0,   1,
                                      JS_OBJECTIVE_COUNT, js_objective_name, NULL};

/* NULL unless the member is a string that is not empty. */
static const char *read_text(js_json policy, const char *key, js_error *error) {
    js_json value = js_json_member(policy, key);
    const char *text = js_json_string(value);
    bool ok = value.item ? (text && text[0] != '\0') ||
                               js_json_fail_wanting(value, "a string with some text", error)
                         : JS_FAIL_AT(policy, error, "this policy has no '%s'", key);
    return ok ? text : NULL;
}

static bool read_rule(js_json policy, js_rule_kind kind, js_rule *rule, js_error *error) {
    const char *key = js_rule_kind_name(kind);
    const char *formula = read_text(policy, key, error);
    if (formula && !js_rule_parse(rule, kind, formula, error)) {
        js_error_prefix(error, "'%s'", key);
        return js_json_fail_at(js_json_member(policy, key), error);
    }
    return formula != NULL;
}

static bool read_routing(js_json policy, js_routing *routing, js_error *error) {
    js_json value = js_json_member(policy, routing_key.name);
    size_t choice = JS_PUSH;
    bool ok = !value.item || js_choice_key.read(&routing_key, value, &choice, error);
    *routing = (js_routing)choice;
    return ok;
}

static bool read_score(js_json policy, js_objective_set chosen, js_score *score, js_error *error) {
    js_json objectives = js_json_member(policy, "objectives");
    bool complete = true;
    JS_EACH_OBJECTIVE(i, chosen) {
        js_json value = js_json_member(objectives, js_objectives[i].name);

        if (!value.item || js_json_is_null(value)) {
            complete = false;
        } else if (!js_json_read_finite(value, &score->values[i], error)) {
            return false;
        }
    }
    *score = complete ? *score : js_score_unstable();
    return true;
}

static bool read_policy(js_policy_set *front, js_interner *ids, js_json item, js_error *error) {
    if (!js_json_is_object(item)) {
        return js_json_fail_wanting(item, "a list of objects", error);
    }
    const char *id = read_text(item, "id", error);
    size_t number = 0;
    if (!id) {
        return false;
    }
    if (!js_intern(ids, id, strlen(id), &number)) {
        return js_out_of_memory(error);
    }
    if (number < front->count) {
        return JS_FAIL_AT(js_json_member(item, "id"), error, "the id '%.64s' is used twice", id);
    }
    js_policy policy = {0};
    js_score score = {0};
    bool ok = read_rule(item, JS_JSR, &policy.rules[JS_JSR], error) &&
              read_rule(item, JS_MAR, &policy.rules[JS_MAR], error) &&
              read_routing(item, &policy.routing, error) &&
              read_score(item, front->objectives, &score, error) &&
              js_policy_set_add(front, id, &policy, score, error);
    js_policy_destroy(&policy);
    return ok;
}

static bool read_front(js_policy_set *front, const js_json_document *document, js_error *error) {
    js_json root = js_json_root(document, "front");
    js_json format = js_json_member(root, "format");
    js_json policies = js_json_member(root, "policies");
    if (format.item && !js_json_is_whole(format, 1, FORMAT)) {
        return js_json_fail_wanting(format, "1 or 2 for this version of jitshop", error);
    }
    if (!policies.item) {
        return JS_FAIL_AT(root, error, "not a front: it has no 'policies'");
    }
    if (!js_json_is_list(policies) || js_json_length(policies) == 0) {
        return js_json_fail_wanting(policies, "a list of one or more", error);
    }
    /* Other tools' files may use the name for something else, which is ignored like any key. */
    js_error ignored;
    front->objectives = JS_PAPER_OBJECTIVES;
    js_set_key.read(&objectives_key, js_json_member(root, objectives_key.name), &front->objectives,
                    &ignored);
    const char *origin = js_json_string(js_json_member(root, "trained_on"));
    front->trained_on = origin ? strdup(origin) : NULL;
    js_interner ids = {0};
    bool ok = !origin || front->trained_on || js_out_of_memory(error);
    JS_JSON_EACH(item, policies) {
        ok = ok && read_policy(front, &ids, item, error);
    }
    js_interner_destroy(&ids);
    const char *picked_for = js_json_string(js_json_member(root, "picked_for"));
    front->picked_for = picked_for ? js_objective_named(picked_for) : 0;
    front->rollouts =
        js_rollout_gain_read(js_json_member(root, "rollouts"), front->ids, front->count);
    return ok;
}

bool js_front_read(js_policy_set *front, const char *path, js_error *error) {
    js_json_document document;
    bool ok = js_json_read_file(&document, path, error) && read_front(front, &document, error);
    js_json_destroy(&document);
    return ok;
}

bool js_front_parse(js_policy_set *front, const char *origin, const char *text, js_error *error) {
    js_json_document document;
    bool ok = js_json_parse(&document, origin, text, error) && read_front(front, &document, error);
    js_json_destroy(&document);
    return ok;
}

static void write_policy(const js_policy_set *front, size_t index, bool with_routing,
                         js_json_writer *json) {
    js_json_begin_object(json, NULL);
    js_json_write_string(json, "id", front->ids[index]);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_text formula = {0};
        js_rule_print(&front->policies[index].rules[kind], &formula);
        js_json_write_text(json, js_rule_kind_name(kind), &formula);
    }
    if (with_routing) {
        js_json_write_string(json, routing_key.name,
                             js_routing_name(front->policies[index].routing));
    }
    js_json_begin_object(json, "objectives");
    JS_EACH_OBJECTIVE(k, front->objectives) {
        js_json_write_number(json, js_objectives[k].name, front->scores[index].values[k]);
    }
    js_json_end(json);
    js_json_end(json);
}

void js_front_write_json(const js_policy_set *front, js_text *text) {
    js_json_writer json = {.text = text};
    js_json_begin_object(&json, NULL);
    bool pulls = js_policy_set_pulls(front);
    js_json_write_count(&json, "format", pulls ? FORMAT : 1);
    if (front->objectives != JS_PAPER_OBJECTIVES) {
        js_set_key.write(&objectives_key, &front->objectives, &json);
    }
    js_json_begin_lines(&json, "policies", 2);
    for (size_t i = 0; i < front->count; i++) {
        write_policy(front, i, pulls, &json);
    }
    js_json_break(&json, 0);
    js_json_end(&json);
    if (front->trained_on) {
        js_json_write_string(&json, "trained_on", front->trained_on);
    }
    if (front->picked_for) {
        js_json_write_string(&json, "picked_for",
                             js_objective_name(js_next_objective(front->picked_for, 0)));
    }
    if (front->rollouts.futures > 0) {
        js_json_break(&json, 0);
        js_rollout_gain_write(&front->rollouts, front->ids[front->rollouts.member], &json);
    }
    js_json_end_line(&json);
}

void js_front_write_csv(const js_policy_set *front, js_text *text) {
    js_table table = {0};
    bool pulls = js_policy_set_pulls(front);
    for (size_t i = 0; i < front->count; i++) {
        js_table_add_text(&table, "id", front->ids[i]);
        js_table_add_score(&table, &front->scores[i], front->objectives);
        js_table_add_count(&table, "nodes", js_policy_size(&front->policies[i]));
        js_table_add_rule(&table, "jsr", &front->policies[i].rules[JS_JSR]);
        js_table_add_rule(&table, "mar", &front->policies[i].rules[JS_MAR]);
        if (pulls) {
            js_table_add_text(&table, routing_key.name,
                              js_routing_name(front->policies[i].routing));
        }
        js_table_end_row(&table);
    }
    js_table_write(&table, JS_FORMAT_CSV, "policies", text);
    js_table_destroy(&table);
}

bool js_front_save(const js_policy_set *front, const js_folder *folder, const char *inside,
                   js_error *error) {
    js_text text = {0};
    js_front_write_json(front, &text);
    if (!js_folder_write(folder, js_path_format("%sfront.json", inside).text, &text, error)) {
        return false;
    }
    js_front_write_csv(front, &text);
    return js_folder_write(folder, js_path_format("%sfront.csv", inside).text, &text, error);
}
