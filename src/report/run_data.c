#include "report/run_data.h"

#include "base/quote.h"
#include "format/json_text.h"
#include "front/front_file.h"
#include "report/saved_tables.h"
#include "rule/print.h"
#include "study/gains.h"
#include "train/run_folder.h"

#include <stdio.h>
#include <string.h>

/* Appends the text as a JSON string, and destroys it. */
static void add_as_string(js_text *data, js_text *text) {
    js_json_add_string(data, js_text_string(text));
    data->failed |= text->failed;
    js_text_destroy(text);
}

/* Its nodes in postfix order, each as a label and the number of its arguments. */
static void add_tree(js_text *data, const js_rule *rule) {
    for (const js_node *node = rule->nodes; node < rule->nodes + rule->length; node++) {
        const js_function *function = &js_functions[node->op];
        js_text_add(data, node == rule->nodes ? "[[\"" : ",[\"");
        if (node->op == JS_OP_CONSTANT || node->op == JS_OP_POW) {
            js_text_printf(data, "%s%.4g", node->op == JS_OP_POW ? "^" : "", node->value);
        } else {
            js_text_add(data,
                        function->arity > 0 ? function->name : js_terminals[node->index].name);
        }
        js_text_printf(data, "\",%zu]", function->arity);
    }
    js_text_add(data, "]");
}

static void add_rule(js_text *data, const js_rule *rule) {
    js_text formula = {0};
    js_rule_print(rule, &formula);
    js_text_printf(data, "\"%s\": {\"formula\": ", js_rule_kind_name(rule->kind));
    add_as_string(data, &formula);
    js_text_add(data, ", \"tree\": ");
    add_tree(data, rule);
    js_text_add(data, "}, ");
}

static void add_score(js_text *data, const char *key, const js_score *score,
                      js_objective_set objectives) {
    js_text_printf(data, "\"%s\": ", key);
    const char *lead = "[";
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        if (js_has_objective(objectives, k)) {
            js_text_add(data, lead);
            js_json_add_number(data, score->values[k]);
            lead = ", ";
        }
    }
    js_text_add(data, "], ");
}

typedef struct {
    const js_folder *folder;
    const char *program;
    const js_policy_set *front;
    const js_validation *validation;
} run;

static void add_export_command(js_text *data, const run *r, size_t member) {
    const char *id = r->validation->comparison.all.ids[member];
    js_text command = {0};
    js_text_add_shell_word(&command, r->program);
    js_text_add(&command, " export ");
    if (member < r->front->count) {
        js_text choice = {0};
        js_text_printf(&choice, "%s%s:%s", r->folder->path[0] == '-' ? "./" : "",
                       js_path_in(r->folder->path, "front.json").text, id);
        js_text_add_shell_word(&command, js_text_string(&choice));
        command.failed |= choice.failed;
        js_text_destroy(&choice);
    } else {
        int jsr_length = (int)strcspn(id, ":");
        char name[64];
        snprintf(name, sizeof name, "%.*s", jsr_length, id);
        js_text_add(&command, "--jsr ");
        js_text_add_shell_word(&command, name);
        js_text_add(&command, " --mar ");
        js_text_add_shell_word(&command, id + jsr_length + 1);
    }
    js_text_add(&command, " --out policy.so");
    add_as_string(data, &command);
}

static void add_policies(js_text *data, const run *r) {
    const js_policy_set *all = &r->validation->comparison.all;
    js_text_add(data, "\"policies\": [");
    for (size_t i = 0; i < all->count; i++) {
        js_text_add(data, i > 0 ? ",\n{\"id\": " : "\n{\"id\": ");
        js_json_add_string(data, all->ids[i]);
        js_text_add(data, ", ");
        add_score(data, "values", &all->scores[i], all->objectives);
        if (i < r->front->count) {
            add_score(data, "trained", &r->front->scores[i], all->objectives);
        }
        add_rule(data, &all->policies[i].rules[JS_JSR]);
        add_rule(data, &all->policies[i].rules[JS_MAR]);
        js_text_add(data, "\"command\": ");
        add_export_command(data, r, i);
        js_text_add(data, "}");
    }
    js_text_add(data, "],\n");
}

static void add_gain(js_text *data, const char *key, js_gain gain) {
    const char *const names[] = {"value", "classic", "gain", "low", "high"};
    const double values[] = {gain.value, gain.classic_value, gain.gain, gain.low, gain.high};
    js_text_printf(data, ", \"%s\": ", key);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        js_text_printf(data, "%s\"%s\": ", i > 0 ? ", " : "{", names[i]);
        js_json_add_number(data, values[i]);
    }
    js_text_add(data, "}");
}

static void add_objectives(js_text *data, const run *r, const js_gains *gains) {
    const char *lead = "\"objectives\": [";
    for (size_t k = 0; k < JS_OBJECTIVE_COUNT; k++) {
        if (!js_has_objective(r->front->objectives, k)) {
            continue;
        }
        const js_objective_gains *found = &gains->objectives[k];
        js_text_printf(data, "%s\n{\"name\": \"%s\", \"meaning\": ", lead, js_objectives[k].name);
        js_json_add_string(data, js_objectives[k].meaning);
        js_text_printf(data, ", \"specialist\": %zu", found->specialist);
        if (r->validation->basis != JS_NOT_VALIDATED) {
            js_text_printf(data, ", \"classic\": %zu", found->classic);
            add_gain(data, "ofKnee", found->of_knee);
            add_gain(data, "ofSpecialist", found->of_specialist);
        }
        js_text_add(data, "}");
        lead = ",";
    }
    js_text_add(data, "],\n");
}

static void add_terminals(js_text *data) {
    js_table table = {0};
    for (const js_terminal *t = js_terminals; t < js_terminals + JS_TERMINAL_COUNT; t++) {
        js_table_add_text(&table, "name", t->name);
        js_table_add_text(&table, "kind", js_rule_kind_name(t->kind));
        js_table_add_text(&table, "meaning", t->meaning);
        js_table_end_row(&table);
    }
    js_text_add(data, "\"terminals\": ");
    js_table_write_rows(&table, data);
    js_text_add(data, ",\n");
    js_table_destroy(&table);
}

static bool add_findings(js_text *data, const run *r, js_error *error) {
    static const char *const bases[] = {[JS_NOT_VALIDATED] = "none",
                                        [JS_ON_UNSEEN_INSTANCES] = "unseen",
                                        [JS_ON_HELD_BACK_JOBS] = "heldBack",
                                        [JS_ON_TRAINING_JOBS] = "trainingJobs"};
    js_gains gains;
    if (!js_measure_gains(&gains, r->validation, r->front, error)) {
        return JS_FAIL_WITHIN(error, "%s", js_path_in(r->folder->path, "front.json").text);
    }
    js_text_printf(data,
                   "\"basis\": \"%s\", \"replications\": %zu, \"gainReplications\": %zu, "
                   "\"knee\": %zu, \"dominated\": %zu,\n",
                   bases[r->validation->basis], r->validation->replications, gains.replications,
                   gains.knee, js_comparison_coverage(&r->validation->comparison).dominated);
    add_objectives(data, r, &gains);
    add_policies(data, r);
    add_terminals(data);
    return true;
}

/* The columns of terminal use are optional, since older runs lack them. */
static bool add_history(js_text *data, const run *r, js_error *error) {
    const char *numbers[JS_OBJECTIVE_COUNT + 4] = {"generation", "mean_jsr_nodes",
                                                   "mean_mar_nodes"};
    for (size_t k = 0, count = 3; k < JS_OBJECTIVE_COUNT; k++) {
        if (js_has_objective(r->front->objectives, k)) {
            numbers[count++] = js_objectives[k].name;
        }
    }
    js_use_columns uses = js_use_columns_named();
    const char *optional[JS_TERMINAL_COUNT + 1] = {0};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        optional[i] = uses.names[i];
    }
    return js_add_saved_table(data, r->folder, "history",
                              (js_table_layout){.numbers = numbers, .optional_numbers = optional},
                              error);
}

/* With no replications it reads nothing, so it also works where the files of jobs are gone. */
static bool read_config(js_config *config, const run *r, size_t replications, js_error *error) {
    js_path path = js_path_in(r->folder->path, "run.json");
    if (replications > 0 &&
        !(js_config_read(config, path.text, error) && js_config_finish(config, error))) {
        js_error_append(error, "\n'jitshop report --replications 0' shows a run without "
                               "simulating it");
        return false;
    }
    if (replications != JS_COUNT_UNSET) {
        config->validation_replications = replications;
    }
    return true;
}

bool js_add_run_data(js_text *data, const js_folder *folder, const js_report_request *request,
                     js_error *error) {
    js_policy_set front = {0};
    js_config config = js_config_defaults();
    js_validation own = {0};
    run r = {folder, request->program, &front, request->validation ? request->validation : &own};
    js_text_add(data, "{\"record\": ");
    bool ok = js_json_add_record(data, js_path_in(folder->path, "run.json").text, error) &&
              js_front_read(&front, js_path_in(folder->path, "front.json").text, error);
    js_text_add(data, ",\n");
    ok = ok && add_history(data, &r, error) &&
         (request->validation || (read_config(&config, &r, request->replications, error) &&
                                  js_validate(&own, &front, &config, request->evaluator, error))) &&
         add_findings(data, &r, error);
    js_text_add(data, "\"trainedOn\": ");
    js_json_add_string(data, front.trained_on ? front.trained_on : "");
    js_text_add(data, "}");
    js_validation_destroy(&own);
    js_config_destroy(&config);
    js_policy_set_destroy(&front);
    return ok;
}
