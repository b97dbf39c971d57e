/* Notes about a run that is about to start, and warnings about one that has ended. */
#ifndef JS_NOTES_TRAINING_NOTES_H
#define JS_NOTES_TRAINING_NOTES_H

#include "base/folder.h"
#include "train/config.h"
#include "train/training.h"

/* All about a finished config, with those about its workload. */
void js_note_training(const js_config *config, js_text *notes);

/* Points out keys that the method, known as `label`, does not read. */
void js_note_idle_keys(const char *label, const js_config *config, js_text *notes);

/* Says so if the folder has no run to carry on with. */
void js_note_resuming(const js_folder *folder, js_text *notes);

/* Says what a time limit has left no room for. */
void js_warn_of_short_training(const js_training *training, const js_train_settings *settings,
                               js_text *warnings);

#endif
