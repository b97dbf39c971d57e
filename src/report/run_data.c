/* What a page shows of a training run.  */

#include "base/memory.h"
#include "base/quote.h"
#include "explain/routing.h"
#include "format/record.h"
#include "front/front_file.h"
#include "model_check/findings.h"
#include "report/page_data.h"
#include "rule/named.h"
#include "rule/print.h"
#include "study/gains.h"
#include "train/baseline.h"
#include "train/run_folder.h"

#include <stdio.h>
#include <string.h>

/* Its nodes in postfix order, each as a label and the number of its arguments. */
static void add_subtree(js_json_writer *json, const js_node *nodes, size_t at) {
    const js_node *node = &nodes[at];
    bool is_test = js_is_zero_test(nodes, at);
    const js_function *function = is_test ? &js_zero_test : &js_functions[node->op];
    for (size_t i = 0; i < function->arity; i++) {
        add_subtree(json, nodes, js_node_argument(nodes, at, i + is_test));
    }
    js_text label = {0};
    if (node->op == JS_OP_CONSTANT || node->op == JS_OP_POW) {
        js_text_printf(&label, "%s%.4g", node->op == JS_OP_POW ? "^" : "", node->value);
    } else {
        js_text_add(&label, function->arity > 0 ? function->name : js_terminals[node->index].name);
    }
    js_json_begin_list(json, NULL);
    js_json_write_text(json, NULL, &label);
    js_json_write_count(json, NULL, function->arity);
    js_json_end(json);
}

static void add_rule(js_json_writer *json, const js_rule *rule) {
    js_text formula = {0};
    js_rule_show(rule, &formula);
    js_json_begin_object(json, js_rule_kind_name(rule->kind));
    js_json_write_text(json, "formula", &formula);
    js_json_begin_list(json, "tree");
    js_json_compact(json);
    add_subtree(json, rule->nodes, rule->length - 1);
    js_json_end(json);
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
    if (member == r->validation->gains.baseline &&
        js_baseline_file(r->validation->baseline).text[0] != '\0') {
        js_text_add_shell_word(&command, r->validation->baseline);
    } else if (member < r->front->count) {
        js_text choice = {0};
        js_text_printf(&choice, "%s%s:%s", r->folder->path[0] == '-' ? "./" : "",
                       js_path_in(r->folder->path, "front.json").text, id);
        js_text_add_shell_word(&command, js_text_string(&choice));
        command.failed |= choice.failed;
        js_text_destroy(&choice);
    } else {
        static const char *const flags[] = {"--jsr ", " --mar ", " --routing "};
        js_path names = js_path_format("%s", id);
        char *rest = names.text;
        for (size_t i = 0; rest && i < JS_COUNT(flags); i++) {
            js_text_add(&command, flags[i]);
            js_text_add_shell_word(&command, strsep(&rest, ":"));
        }
    }
    js_text_add(&command, " --out policy.so");
    js_json_write_text(json, "command", &command);
}

static void add_place(js_json_writer *json, const char *key, size_t policy) {
    if (policy != JS_NO_POLICY) {
        js_json_write_count(json, key, policy);
    }
}

static void add_policies(js_json_writer *json, const run *r) {
    const js_policy_set *all = &r->validation->comparison.all;
    js_json_begin_lines(json, "policies", 0);
    for (size_t i = 0; i < all->count; i++) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "id", all->ids[i]);
        add_score(json, "values", &all->scores[i], all->objectives);
        if (i < r->front->count) {
            js_json_write_switch(json, "trained", true);
            add_place(json, "twin", js_classic_twin(&r->validation->comparison, i));
        }
        add_rule(json, &all->policies[i].rules[JS_JSR]);
        add_rule(json, &all->policies[i].rules[JS_MAR]);

        js_json_write_count(json, "routing", js_routing_manner_of(&all->policies[i]));
        add_export_command(json, r, i);
        js_json_end(json);
    }
    js_json_end(json);
}

/* In the page's order: the front's objectives, late jobs, and their total tardiness. */
static void add_figures(js_json_writer *json, const run *r, size_t policy, size_t rival) {
    js_json_begin_object(json, NULL);
    js_json_write_count(json, "policy", policy);
    js_json_write_count(json, "rival", rival);
    js_json_begin_list(json, "gains");
    for (size_t k = 0; k < JS_FIGURE_COUNT; k++) {
        if (k >= JS_OBJECTIVE_COUNT || js_has_objective(r->front->objectives, k)) {
            js_gain gain = js_gain_over(&r->validation->gains, policy, rival, k);
            js_json_write_numbers(json, NULL, (double[]){gain.value, gain.rival_value, gain.margin},
                                  3);
        }
    }
    js_json_end(json);
    js_json_end(json);
}

static void add_pairings(js_json_writer *json, const run *r) {
    const js_gains *gains = &r->validation->gains;
    js_json_begin_lines(json, "pairings", 0);
    for (size_t i = 0; i < gains->count * gains->count; i++) {
        size_t policy = gains->shortlist[i / gains->count];
        size_t rival = gains->shortlist[i % gains->count];
        if (policy < r->front->count && rival >= r->front->count) {
            add_figures(json, r, policy, rival);
        }
    }
    js_json_end(json);
}

static void add_objectives(js_json_writer *json, const run *r) {
    const js_gains *gains = &r->validation->gains;
    js_json_begin_lines(json, "objectives", 0);
    JS_EACH_OBJECTIVE(k, r->front->objectives) {
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "name", js_objectives[k].name);
        js_json_write_string(json, "meaning", js_objectives[k].meaning);
        js_json_write_switch(json, "isTime", js_objective_is_time(k));
        add_place(json, "specialist", gains->specialists[k]);
        add_place(json, "classic", gains->classics[k]);
        add_place(json, "pullingClassic", gains->pulling_classics[k]);
        js_json_end(json);
    }
    js_json_end(json);
}

static void add_named_rules(js_json_writer *json) {
    js_table table = {0};
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        js_named_rules rules = js_named_rules_of(kind, JS_ALL_RULES);
        for (const js_named_rule *rule = rules.items; rule < rules.items + rules.count; rule++) {
            js_table_add_text(&table, "name", rule->name);
            js_table_add_text(&table, "kind", js_rule_kind_name(kind));
            js_table_add_text(&table, "meaning", rule->meaning);
            js_table_end_row(&table);
        }
    }
    js_table_write_rows(&table, json, "namedRules");
    js_table_destroy(&table);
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

static void add_model_check(js_json_writer *json, const js_model_check *check) {
    if (check->orders == 0) {
        return;
    }
    js_table table = {0};
    js_text text = {0};
    js_json_begin_object(json, "modelCheck");
    js_json_write_count(json, "orders", check->orders);
    js_tabulate_model_check(check, true, &table);
    js_table_write_rows(&table, json, "rows");
    js_table_destroy(&table);
    js_describe_closest(check, &text);
    js_json_write_text(json, "verdict", &text);
    js_warn_of_mismatch(check, &text);
    js_json_write_text(json, "warning", &text);
    js_json_end(json);
}

static void add_findings(js_json_writer *json, const run *r) {
    static const char *const bases[] = {[JS_NOT_VALIDATED] = "none",
                                        [JS_ON_UNSEEN_INSTANCES] = "unseen",
                                        [JS_ON_HELD_BACK_JOBS] = "heldBack",
                                        [JS_ON_TRAINING_JOBS] = "trainingJobs"};
    const js_gains *gains = &r->validation->gains;
    js_json_write_string(json, "basis", bases[r->validation->basis]);
    js_json_write_count(json, "replications", r->validation->replications);
    js_json_write_number(json, "jobs", gains->outcomes[0].jobs);
    js_json_write_number(json, "unitSeconds", gains->unit);
    js_json_write_string(json, "unit", gains->unit > 0 ? js_time_unit_name(gains->unit) : "");
    add_place(json, "knee", gains->knee);
    add_place(json, "baseline", gains->baseline);
    add_place(json, "mainRival", gains->main_rival);
    js_json_write_count(json, "classics",
                        js_comparison_coverage(&r->validation->comparison).benchmarks);
    js_json_write_count(json, "dominated",
                        js_comparison_coverage(&r->validation->comparison).dominated);
    js_json_hanging(json, 0);
    add_objectives(json, r);
    add_pairings(json, r);
    add_policies(json, r);
    add_model_check(json, &r->validation->model);
    add_terminals(json);
    add_named_rules(json);
    js_json_begin_list(json, "routings");
    for (js_routing_manner manner = 0; manner < JS_MANNER_COUNT; manner++) {
        js_json_write_string(json, NULL, js_routing_advice(manner));
    }
    js_json_end(json);
}

/* The columns of terminal use are optional, since older runs lack them. */
static bool add_history(js_json_writer *json, const run *r, js_error *error) {
    const char *numbers[JS_OBJECTIVE_COUNT + 4] = {"generation", "mean_jsr_nodes",
                                                   "mean_mar_nodes"};
    size_t count = 3;
    JS_EACH_OBJECTIVE(k, r->front->objectives) {
        numbers[count++] = js_objectives[k].name;
    }
    return js_write_saved_table(
        json, r->folder, "history",
        (js_table_layout){.numbers = numbers, .optional_numbers = js_use_columns}, error);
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

static bool validate(js_validation *validation, js_config *config, const run *r,
                     const js_report_request *request, js_error *error) {
    return read_config(config, r, request->replications, error) &&
           (!request->baseline ||
            js_config_set(config, "--baseline", "baseline", request->baseline, error)) &&
           (js_validate(validation, r->front, config, request->evaluator, error) ||
            JS_FAIL_WITHIN(error, "%s", js_path_in(r->folder->path, "front.json").text));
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
         (request->validation || validate(&own, &config, &r, request, error));
    if (ok) {
        add_findings(json, &r);
    }
    js_text rollouts = {0};
    if (front.rollouts.futures > 0) {
        js_rollout_gain_describe(&front.rollouts, front.ids[front.rollouts.member], &rollouts);
    }
    js_json_write_text(json, "rollouts", &rollouts);
    js_json_write_string(json, "trainedOn", front.trained_on ? front.trained_on : "");
    js_json_end(json);
    js_validation_destroy(&own);
    js_config_destroy(&config);
    js_policy_set_destroy(&front);
    return ok;
}
