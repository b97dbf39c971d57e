#include "notes/training_notes.h"

#include "notes/workload_notes.h"
#include "train/budget.h"
#include "train/checkpoint.h"
#include "train/methods.h"

void js_note_idle_keys(const char *label, const js_config *config, js_text *notes) {
    js_text keys = {0};
    js_config_list_idle(config, &keys);
    if (keys.length > 0) {
        js_text_printf(notes, "%s does not read %s\n", label, keys.data);
    }
    js_text_destroy(&keys);
}

void js_note_training(const js_config *config, js_text *notes) {
    const js_train_settings *settings = &config->train;
    js_note_idle_keys(js_methods[settings->method].name, config, notes);
    js_note_workload(&config->workload, &config->limits, settings->replications > 1, notes);
    if (settings->evaluations / js_evaluations_per_generation(settings) >
        js_planned_generations(settings)) {
        js_text_add(notes, "'generations' ends the run before 'evaluations' does; set it to 0 "
                           "to spend them all\n");
    }
    if (js_workload_flexibility(&config->workload) == 1) {
        js_text_add(notes, "no operation has a choice of machine, so the front's assignment "
                           "rule will be the classic WQT\n");
    }
}

void js_note_resuming(const js_folder *folder, js_text *notes) {
    if (!js_checkpoint_exists(folder->path) && !js_folder_has(folder, "run.json")) {
        js_text_printf(notes, "%s has no checkpoint, so the run starts at its beginning\n",
                       folder->path);
    }
}

void js_warn_of_short_training(const js_training *training, const js_train_settings *settings,
                               js_text *warnings) {
    enum { FEW_GENERATIONS = 3 };
    size_t evaluations = training->history[training->generations - 1].evaluations;
    if (training->generations < FEW_GENERATIONS &&
        (training->was_stopped || training->generations < js_planned_generations(settings))) {
        js_text_printf(
            warnings,
            "the time limit left room for hardly any search, so the front is the best of only %zu "
            "polic%s%s; allow more time\n",
            evaluations, evaluations == 1 ? "y" : "ies",
            training->has_met_one_instance ? ", scored on just one of the training instances" : "");
    } else if (training->lacks_selection) {
        js_text_add(warnings, "the time ran out before the front was chosen on new instances, so "
                              "its scores may flatter it; allow more time\n");
    }
}
