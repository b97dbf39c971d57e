/* What a page shows of a training run.  */

#include "base/quote.h"
#include "format/record.h"
#include "front/front_file.h"
#include "report/page_data.h"
#include "rule/print.h"
#include "study/gains.h"
#include "train/run_folder.h"

#include <stdio.h>
#include <string.h>

/* Its nodes in postfix order, each as a label and the number of its arguments. */
static void add_tree(js_json_writer *json, const js_rule *rule) {
    js_json_begin_list(json, "tree");
    js_json_compact(json);
    for (const js_node *node = rule->nodes; node < rule->nodes + rule->length; node++) {
        const js_function *function = &js_functions[node->op];
        js_text label = {0};
        if (node->op == JS_OP_CONSTANT || node->op == JS_OP_POW) {
            js_text_printf(&label, "%s%.4g", node->op == JS_OP_POW ? "^" : "", node->value);
        } else {
            js_text_add(&label,
                        function->arity > 0 ? function->name : js_terminals[node->index].name);
        }
        js_json_begin_list(json, NULL);
        js_json_write_text(json, NULL, &label);
        js_json_write_count(json, NULL, function->arity);
        js_json_end(json);
    }
    js_json_end(json);
}

static void add_rule(js_json_writer *json, const js_rule *rule) {
    js_text formula = {0};
    js_rule_print(rule, &formula);
    js_json_begin_object(json, js_rule_kind_name(rule->kind));
    js_json_write_text(json, "formula", &formula);
    add_tree(json, rule);
    js_json_end(json);
}

static void add_score(js_json_writer *json, const char *key, const js_score *score,
                      js_objective_set objectives) {
    double point[JS_OBJECTIVE_COUNT];
    js_score_project(score, objectives, point);
    js_json_write_numbers(json, key, point, js_objective_count(objectives));
}

typedef struct {
    const js_folder *folder;
    const char *program;
    const js_policy_set *front;
    const js_validation *validation;
} run;

static void add_export_command(js_json_writer *json, const run *r, size_t member) {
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
    js_json_write_text(json, "command", &command);
}

static void add_policies(js_json_writer *json, const run *r) {
    const js_policy_set *all = &r->validation->comparison.all;
    js_json_begin_lines(json, "policies", 0);
    for (size_t i = 0; i < all->count; i++) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "id", all->ids[i]);
        add_score(json, "values", &all->scores[i], all->objectives);
        if (i < r->front->count) {
            add_score(json, "trained", &r->front->scores[i], all->objectives);
        }
        add_rule(json, &all->policies[i].rules[JS_JSR]);
        add_rule(json, &all->policies[i].rules[JS_MAR]);

        add_export_command(json, r, i);
        js_json_end(json);
    }
    js_json_end(json);
}

static void add_gain(js_json_writer *json, const char *key, js_gain gain) {
    js_json_begin_object(json, key);
    js_json_write_number(json, "value", gain.value);
    js_json_write_number(json, "classic", gain.classic_value);
    js_json_write_number(json, "gain", gain.gain);
    js_json_write_number(json, "low", gain.low);
    js_json_write_number(json, "high", gain.high);
    js_json_end(json);
}

static void add_objectives(js_json_writer *json, const run *r, const js_gains *gains) {
    js_json_begin_lines(json, "objectives", 0);
    JS_EACH_OBJECTIVE(k, r->front->objectives) {
        const js_objective_gains *found = &gains->objectives[k];
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "name", js_objectives[k].name);
        js_json_write_string(json, "meaning", js_objectives[k].meaning);
        js_json_write_count(json, "specialist", found->specialist);
        if (r->validation->basis != JS_NOT_VALIDATED) {
            js_json_write_count(json, "classic", found->classic);
            add_gain(json, "ofKnee", found->of_knee);
            add_gain(json, "ofSpecialist", found->of_specialist);
        }
        js_json_end(json);
    }
    js_json_end(json);
}

static void add_terminals(js_json_writer *json) {
    js_table table = {0};
    for (const js_terminal *t = js_terminals; t < js_terminals + JS_TERMINAL_COUNT; t++) {
        js_table_add_text(&table, "name", t->name);
        js_table_add_text(&table, "kind", js_rule_kind_name(t->kind));
        js_table_add_text(&table, "meaning", t->meaning);
        js_table_end_row(&table);
    }
    js_table_write_rows(&table, json, "terminals");
    js_table_destroy(&table);
}

static bool add_findings(js_json_writer *json, const run *r, js_error *error) {
    static const char *const bases[] = {[JS_NOT_VALIDATED] = "none",
                                        [JS_ON_UNSEEN_INSTANCES] = "unseen",
                                        [JS_ON_HELD_BACK_JOBS] = "heldBack",
                                        [JS_ON_TRAINING_JOBS] = "trainingJobs"};
    js_gains gains;
    if (!js_measure_gains(&gains, r->validation, r->front, error)) {
        return JS_FAIL_WITHIN(error, "%s", js_path_in(r->folder->path, "front.json").text);
    }
    js_json_write_string(json, "basis", bases[r->validation->basis]);
    js_json_write_count(json, "replications", r->validation->replications);
    js_json_write_count(json, "gainReplications", gains.replications);
    js_json_write_count(json, "knee", gains.knee);
    js_json_write_count(json, "dominated",
                        js_comparison_coverage(&r->validation->comparison).dominated);
    js_json_hanging(json, 0);
    add_objectives(json, r, &gains);
    add_policies(json, r);
    add_terminals(json);
    return true;
}

/* The columns of terminal use are optional, since older runs lack them. */
static bool add_history(js_json_writer *json, const run *r, js_error *error) {
    const char *numbers[JS_OBJECTIVE_COUNT + 4] = {"generation", "mean_jsr_nodes",
                                                   "mean_mar_nodes"};
    size_t count = 3;
    JS_EACH_OBJECTIVE(k, r->front->objectives) {
        numbers[count++] = js_objectives[k].name;
    }
    js_use_columns uses = js_use_columns_named();
    const char *optional[JS_TERMINAL_COUNT + 1] = {0};
    for (size_t i = 0; i < JS_TERMINAL_COUNT; i++) {
        optional[i] = uses.names[i];
    }
    return js_write_saved_table(json, r->folder, "history",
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

bool js_write_run_data(js_json_writer *json, const js_folder *folder,
                       const js_report_request *request, js_error *error) {
    js_policy_set front = {0};
    js_config config = js_config_defaults();
    js_validation own = {0};
    run r = {folder, request->program, &front, request->validation ? request->validation : &own};
    js_json_begin_object(json, "run");
    bool ok = js_record_copy(json, "record", js_path_in(folder->path, "run.json").text, error) &&
              js_front_read(&front, js_path_in(folder->path, "front.json").text, error);
    js_json_break(json, 0);
    ok = ok && add_history(json, &r, error) &&
         (request->validation || (read_config(&config, &r, request->replications, error) &&
                                  js_validate(&own, &front, &config, request->evaluator, error))) &&
         add_findings(json, &r, error);
    js_json_write_string(json, "trainedOn", front.trained_on ? front.trained_on : "");
    js_json_end(json);
    js_validation_destroy(&own);
    js_config_destroy(&config);
    js_policy_set_destroy(&front);
    return ok;
}
