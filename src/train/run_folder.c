#include "train/run_folder.h"

#include "base/memory.h"
#include "base/usage.h"
#include "eval/workers.h"
#include "format/table.h"
#include "front/front_file.h"
#include "front/table_cells.h"
#include "jitshop/version.h"
#include "train/checkpoint.h"

static const char *const run_files[] = {"front.json", "front.csv", "history.csv", "run.json"};

const char *const js_use_columns[] = {
#define JS_TERMINAL(name, ...) "uses_" name,
#include "rule/terminal_rows.h"
    NULL};

/* Those that evolution may draw, and those that classic rules brought in. */
static js_terminal_set terminals_in_play(const js_run_record *record) {
    const js_leaves *allowed = record->config->train.leaves;
    js_terminal_set terminals = allowed[JS_JSR].terminals;
    JS_SET_ADD_ALL(terminals, allowed[JS_MAR].terminals);
    for (size_t i = 0; i < record->training->generations; i++) {
        for (size_t k = 0; k < JS_TERMINAL_COUNT; k++) {
            if (record->training->history[i].terminal_use[k] > 0) {
                JS_SET_ADD(terminals, k);
            }
        }
    }
    return terminals;
}

static bool save_history(const js_folder *folder, const js_run_record *record, js_error *error) {
    js_terminal_set terminals = terminals_in_play(record);
    js_table table = {0};
    for (size_t i = 0; i < record->training->generations; i++) {
        const js_generation_report *report = &record->training->history[i];
        js_table_add_count(&table, "generation", report->generation);
        js_table_add_count(&table, "evaluations", report->evaluations);
        js_table_add_score(&table, &report->best, record->config->train.objectives);
        js_table_add_count(&table, "front_size", report->front_size);
        js_table_add_count(&table, "unstable", report->unstable);
        js_table_add_number(&table, "mean_jsr_nodes", report->mean_nodes[JS_JSR]);
        js_table_add_number(&table, "mean_mar_nodes", report->mean_nodes[JS_MAR]);
        js_table_add_number(&table, "seconds", report->seconds);
        for (size_t k = 0; k < JS_TERMINAL_COUNT; k++) {
            if (JS_SET_HAS(terminals, k)) {
                js_table_add_number(&table, js_use_columns[k], report->terminal_use[k]);
            }
        }
        js_table_end_row(&table);
    }
    bool ok = js_table_save(&table, folder, "history", error);
    js_table_destroy(&table);
    return ok;
}

static bool save_record(const js_folder *folder, const js_run_record *record, js_error *error) {
    const js_training *training = record->training;
    const js_generation_report *last = &training->history[training->generations - 1];
    const js_evaluator_totals *totals = &record->totals;
    js_text text = {0};
    js_json_writer json = {.text = &text};
    js_json_begin_object(&json, NULL);
    js_json_one_a_line(&json, 2);
    js_json_write_count(&json, "format", 1);
    js_json_write_count(&json, "seed", record->config->train.seed);
    js_json_begin_object(&json, "versions");
    js_json_write_string(&json, "jitshop", JITSHOP_VERSION);
    js_json_write_string(&json, "llvm", record->host.llvm_version);
    js_json_end(&json);
    js_json_write_string(&json, "engine", js_engine_name(record->evaluator.engine));
    js_json_write_count(&json, "threads", record->evaluator.threads);
    js_json_write_string(&json, "cpu", record->host.cpu);
    js_json_write_count(&json, "ranks",
                        record->evaluator.workers ? record->evaluator.workers->ranks : 1);
    js_json_write_count(&json, "generations", last->generation);
    js_json_write_count(&json, "evaluations", last->evaluations);
    js_json_write_count(&json, "front_replication", training->front_replication);
    js_json_write_count(&json, "simulations", totals->simulations);
    js_json_write_count(&json, "operations", totals->operations);
    js_json_write_count(&json, "rules_compiled", totals->code.rules_compiled);
    js_json_write_count(&json, "rules_optimised", totals->code.rules_optimised);
    js_json_begin_object(&json, "seconds");
    js_json_write_rounded(&json, "total", last->seconds, 3);
    js_json_write_rounded(&json, "compile", totals->compile_seconds, 3);
    js_json_write_rounded(&json, "simulate", totals->simulate_seconds, 3);
    js_json_write_rounded(&json, "cpu", last->cpu_seconds, 3);
    js_json_end(&json);
    js_json_write_rounded(&json, "peak_megabytes", js_peak_megabytes(), 1);
    js_config_write_member(record->config, &json, 2);
    js_json_break(&json, 0);
    js_json_end_line(&json);
    return js_folder_write(folder, "run.json", &text, error);
}

bool js_run_folder_open(js_folder *folder, const char *path, js_error *error) {
    if (!js_folder_open(folder, path, error)) {
        return false;
    }
    js_file_remove_drafts(js_path_in(path, JS_CHECKPOINT_FILE).text);
    for (size_t i = 0; i < JS_COUNT(run_files); i++) {
        js_file_remove_drafts(js_path_in(path, run_files[i]).text);
    }
    return true;
}

bool js_run_folder_check_free(const js_folder *folder, js_error *error) {
    for (size_t i = 0; i < JS_COUNT(run_files); i++) {
        if (js_folder_has(folder, run_files[i])) {
            return JS_FAIL_INPUT(error,
                                 "%s already holds a run (%s); choose another folder, or add "
                                 "--overwrite to replace it",
                                 folder->path, run_files[i]);
        }
    }
    return true;
}

bool js_run_folder_spares(const char *path, const char *input, js_error *error) {
    js_path file = js_path_before_part(input);
    input = file.text;
    bool ok = js_folder_spares(path, JS_CHECKPOINT_FILE, input, error);
    for (size_t i = 0; ok && i < JS_COUNT(run_files); i++) {
        ok = js_folder_spares(path, run_files[i], input, error);
    }
    return ok;
}

/* The front comes first: it is what the run was for. The record marks a finished run. */
bool js_run_folder_save(const js_folder *folder, const js_run_record *record, js_error *error) {
    return js_front_save(&record->training->front, folder, "", error) &&
           save_history(folder, record, error) && save_record(folder, record, error);
}

bool js_run_folder_save_unfinished(const js_folder *folder, const js_config *config,
                                   const js_training *training, const char **front_name,
                                   js_error *error) {
    if (!js_folder_has(folder, "run.json")) {
        *front_name = "front.json";
        return js_front_save(&training->front, folder, "", error) &&
               save_history(folder, &(js_run_record){.config = config, .training = training},
                            error);
    }
    js_text content = {0};
    js_front_write_json(&training->front, &content);
    *front_name = "front-so-far.json";
    return js_folder_write(folder, *front_name, &content, error);
}
