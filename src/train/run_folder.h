/* The folder that a training run leaves: front.json, front.csv, history.csv and run.json. */
#ifndef JS_TRAIN_RUN_FOLDER_H
#define JS_TRAIN_RUN_FOLDER_H

#include "base/folder.h"
#include "eval/evaluator.h"
#include "train/config.h"
#include "train/training.h"

/* As js_folder_open, and it clears away the half-written files of a run that was killed. */
bool js_run_folder_open(js_folder *folder, const char *path, js_error *error);

/* Fails if the folder holds a run's results. */
bool js_run_folder_check_free(const js_folder *folder, js_error *error);

/* Fails if saving a run in the folder at `path` would replace the file `input`. */
bool js_run_folder_spares(const char *path, const char *input, js_error *error);

typedef struct {
    const js_config *config;
    const js_training *training;
    js_evaluator_settings evaluator;
    js_evaluator_totals totals;
    js_jit_host host;
} js_run_record;

bool js_run_folder_save(const js_folder *folder, const js_run_record *record, js_error *error);

/* All but run.json. Beside a finished run, whose files stay, it is just the front, under another
 * name. */
bool js_run_folder_save_unfinished(const js_folder *folder, const js_config *config,
                                   const js_training *training, const char **front_name,
                                   js_error *error);

/* What history.csv calls the share of policies that read each terminal, and then NULL. */
extern const char *const js_use_columns[JS_TERMINAL_COUNT + 1];

#endif
