#include "io/run_folder.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/usage.h"
#include "io/front_file.h"
#include "io/table.h"
#include "jit/jit.h"
#include "jitshop/version.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static void write_front_json(const js_run_record *record, js_text *text) {
    js_front_write_json(&record->training->front, text);
}

static void write_front_csv(const js_run_record *record, js_text *text) {
    js_front_write_csv(&record->training->front, text);
}

static void write_history(const js_run_record *record, js_text *text) {
    js_table table = {0};
    for (size_t i = 0; i < record->training->generations; i++) {
        const js_generation_report *report = &record->training->history[i];
        js_table_add_count(&table, "generation", report->generation);
        js_table_add_count(&table, "evaluations", report->evaluations);
        js_table_add_score(&table, &report->best);
        js_table_add_count(&table, "front_size", report->front_size);
        js_table_add_count(&table, "unstable", report->unstable);
        js_table_add_number(&table, "mean_jsr_nodes", report->mean_nodes[JS_JSR]);
        js_table_add_number(&table, "mean_mar_nodes", report->mean_nodes[JS_MAR]);
        js_table_add_number(&table, "seconds", report->seconds);
        js_table_end_row(&table);
    }
    js_table_write(&table, JS_FORMAT_CSV, "generations", text);
    js_table_destroy(&table);
}

static void write_run(const js_run_record *record, js_text *text) {
    const js_training *training = record->training;
    const js_generation_report *last = &training->history[training->generations - 1];
    const js_evaluator_totals *totals = &record->totals;
    js_jit_host host = js_jit_describe_host();
    js_text_printf(text, "{\n  \"format\": 1,\n  \"seed\": %zu,\n", record->config->train.seed);
    js_text_printf(text, "  \"versions\": {\"jitshop\": \"%s\", \"llvm\": \"%s\"},\n",
                   JITSHOP_VERSION, host.llvm_version);
    js_text_printf(text, "  \"engine\": \"%s\",\n  \"threads\": %zu,\n  \"cpu\": \"%s\",\n",
                   js_engine_names[record->evaluator.engine], record->evaluator.threads, host.cpu);
    js_text_printf(text, "  \"generations\": %zu,\n  \"evaluations\": %zu,\n", last->generation,
                   last->evaluations);
    js_text_printf(text, "  \"front_replication\": %zu,\n", training->front_replication);
    js_text_printf(text, "  \"simulations\": %zu,\n  \"operations\": %zu,\n", totals->simulations,
                   totals->operations);
    js_text_printf(text, "  \"rules_compiled\": %zu,\n  \"rules_optimised\": %zu,\n",
                   totals->code.rules_compiled, totals->code.rules_optimised);
    js_text_printf(text,
                   "  \"seconds\": {\"total\": %.3f, \"compile\": %.3f, \"simulate\": %.3f},\n",
                   last->seconds, totals->compile_seconds, totals->simulate_seconds);
    js_text_printf(text, "  \"peak_megabytes\": %.1f,\n  \"config\": ", js_peak_megabytes());
    js_config_write(record->config, "  ", text);
    js_text_add(text, "\n}\n");
}

/* The front comes first: it is what the run was for. */
static const struct {
    const char *name;
    void (*write)(const js_run_record *record, js_text *text);
} run_files[] = {
    {"front.json", write_front_json},
    {"front.csv", write_front_csv},
    {"history.csv", write_history},
    {"run.json", write_run},
};

static bool claim(const js_run_folder *folder, bool overwrite, js_error *error) {
    /* A file system without locks fails in other ways, and is let through. */
    if (flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return JS_FAIL_INPUT(error, "%s: another run is using this folder", folder->path);
    }
    for (size_t i = 0; !overwrite && i < JS_COUNT(run_files); i++) {
        if (faccessat(folder->lock, run_files[i].name, F_OK, 0) == 0) {
            return JS_FAIL_INPUT(error,
                                 "%s already holds a run (%s); choose another folder, or add "
                                 "--overwrite to replace it",
                                 folder->path, run_files[i].name);
        }
    }
    /* Better to learn this now than after the training. */
    return access(folder->path, W_OK | X_OK) == 0 ||
           JS_FAIL_INPUT(error, "%s: cannot write here: %s", folder->path, strerror(errno));
}

bool js_run_folder_open(js_run_folder *folder, const char *path, bool overwrite, js_error *error) {
    if (!js_folder_create(path, error)) {
        return false;
    }
    *folder = (js_run_folder){path, open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    if (folder->lock < 0) {
        return JS_FAIL_INPUT(error, "%s: cannot use as a folder: %s", path, strerror(errno));
    }
    if (!claim(folder, overwrite, error)) {
        js_run_folder_close(folder);
        return false;
    }
    return true;
}

void js_run_folder_close(js_run_folder *folder) {
    close(folder->lock);
    folder->lock = -1;
}

bool js_run_folder_spares(const char *path, const char *input, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(run_files); i++) {
        js_text output = {0};
        js_text_printf(&output, "%s/%s", path, run_files[i].name);
        ok = js_text_check(&output, error) &&
             (!js_same_file(output.data, input) ||
              JS_FAIL_INPUT(
                  error, "%s is an input, and the run's %s would replace it; choose another folder",
                  input, run_files[i].name));
        js_text_destroy(&output);
    }
    return ok;
}

bool js_run_folder_save(const js_run_folder *folder, const js_run_record *record, js_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(run_files); i++) {
        js_text path = {0};
        js_text content = {0};
        js_text_printf(&path, "%s/%s", folder->path, run_files[i].name);
        run_files[i].write(record, &content);
        ok = js_text_check(&path, error) && js_file_write(path.data, &content, error);
        js_text_destroy(&path);
        js_text_destroy(&content);
    }
    return ok;
}
