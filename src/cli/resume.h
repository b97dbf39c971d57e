/* What `train` makes of a folder that another run has used, and what it leaves when stopped. */
#ifndef JS_CLI_RESUME_H
#define JS_CLI_RESUME_H

#include "cli/arguments.h"
#include "io/checkpoint.h"

/* With --resume and no CONFIG, reads the config of the run in the folder, if there is one. */
bool js_resume_config(js_config *config, const char *folder, const js_arguments *arguments,
                      js_error *error);

/* Fills in the checkpoint to train from: the folder's own, or a new one. It sets *finished instead
 * when --resume finds this run done. It fails, changing nothing, where a run would be lost. */
bool js_resume_or_begin(js_checkpoint *checkpoint, bool *finished, const js_folder *folder,
                        const js_config *config, const js_arguments *arguments, js_error *error);

/* Saves the checkpoint's front, and adds to the error where that is. */
void js_leave_front_so_far(const js_checkpoint *checkpoint, const js_folder *folder,
                           const js_config *config, js_error *error);

#endif
