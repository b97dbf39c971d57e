#include "train/resume.h"

#include "base/file.h"
#include "train/run_folder.h"

#include <stdio.h>

static bool suggest_starting_anew(js_error *error) {
    if (js_error_is_input(error)) {
        js_error_append(error, "\nChoose another folder, or start anew with --overwrite.");
    }
    return false;
}

bool js_resume_config(js_config *config, const char *folder, js_error *error) {
    if (!js_checkpoint_exists(folder)) {
        js_path record = js_path_in(folder, "run.json");
        return !js_file_exists(record.text) || js_config_read(config, record.text, error);
    }
    js_checkpoint checkpoint = {0};
    bool ok = js_checkpoint_read(&checkpoint, folder, error) &&
              js_checkpoint_config(&checkpoint, config, error);
    js_checkpoint_destroy(&checkpoint);
    return ok || suggest_starting_anew(error);
}

void js_keep_defaults_of_run(js_config *config, const char *folder) {
    js_config stored = js_config_defaults();
    js_error ignored; /* carrying on will meet it again */
    if (js_resume_config(&stored, folder, &ignored)) {
        config->is_of_first_release |= stored.is_of_first_release;
        js_settings_keep_earlier_defaults(&config->train, &stored.train);
    }
    js_config_destroy(&stored);
}

static bool check_same_run(const js_folder *folder, const js_config *config, js_error *error) {
    js_path record = js_path_in(folder->path, "run.json");
    js_config stored = js_config_defaults();
    bool ok =
        js_config_read(&stored, record.text, error) &&
        (js_config_check_same(&stored, config, error) || JS_FAIL_WITHIN(error, "%s", record.text));
    js_config_destroy(&stored);
    return ok || suggest_starting_anew(error);
}

bool js_resume_or_begin(js_checkpoint *checkpoint, bool *finished, const js_folder *folder,
                        const js_config *config, js_start_mode mode, js_error *error) {
    bool resume = mode == JS_START_RESUME;
    bool overwrite = mode == JS_START_OVERWRITE;
    *finished = false;
    if (!overwrite && js_checkpoint_exists(folder->path)) {
        if (!js_checkpoint_read(checkpoint, folder->path, error)) {
            return suggest_starting_anew(error);
        }
        /* The same command carries on unasked, which gives what a new start would. A run that
         * never got through a generation is in nobody's way. */
        if (resume || checkpoint->state.length > 0) {
            return js_checkpoint_check_run(checkpoint, config, error) ||
                   suggest_starting_anew(error);
        }
    }
    if (resume && js_folder_has(folder, "run.json")) {
        *finished = true;
        return check_same_run(folder, config, error);
    }
    return (overwrite || js_run_folder_check_free(folder, error)) &&
           js_checkpoint_begin(checkpoint, folder->path, config, error);
}

void js_leave_front_so_far(const js_checkpoint *checkpoint, const js_training *latest,
                           const js_folder *folder, const js_config *config, js_error *error) {
    js_training saved;
    js_error cause;
    const char *name = NULL;
    bool ok = js_checkpoint_training(checkpoint, config, &saved, &cause);
    const js_training *training = saved.generations > 0 ? &saved : latest;
    ok = ok && (training->front.count == 0 ||
                js_run_folder_save_unfinished(folder, config, training, &name, &cause));
    if (!ok) {
        js_error_append(error, "; %s", cause.message);
    } else if (name && training == latest) {
        js_error_append(error, "; the best of the first policies are in %s/%s", folder->path, name);
    } else if (name) {
        js_error_append(error, "; the front after generation %zu is in %s/%s",
                        training->generations, folder->path, name);
    }
    js_training_destroy(&saved);
}
