/* What a run makes of a folder that another has used, and what it leaves when it is stopped. */
#ifndef JS_TRAIN_RESUME_H
#define JS_TRAIN_RESUME_H

#include "train/checkpoint.h"

/* From the flags --resume and --overwrite. */
typedef enum { JS_START_NEW, JS_START_RESUME, JS_START_OVERWRITE } js_start_mode;

/* Reads the config of the run in the folder, if there is one. */
bool js_resume_config(js_config *config, const char *folder, js_error *error);

/* Fills in the checkpoint to train from: the folder's own, or a new one. It sets *finished instead
 * when --resume finds this run done. It fails, changing nothing, where a run would be lost. */
bool js_resume_or_begin(js_checkpoint *checkpoint, bool *finished, const js_folder *folder,
                        const js_config *config, js_start_mode mode, js_error *error);

/* Saves the checkpoint's front, or `latest`'s if it has no generation yet, and adds to the error
 * where that is. */
void js_leave_front_so_far(const js_checkpoint *checkpoint, const js_training *latest,
                           const js_folder *folder, const js_config *config, js_error *error);

/* Call before js_config_finish. A run that an earlier release began keeps that release's defaults.
 */
void js_keep_defaults_of_run(js_config *config, const char *folder);

#endif
