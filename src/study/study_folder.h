/* The folder of a study. It remembers what the study and each method were, so that a later command
 * carries on only with runs that belong together. docs/reference/files.md lists its files. */
#ifndef JS_STUDY_STUDY_FOLDER_H
#define JS_STUDY_STUDY_FOLDER_H

#include "base/folder.h"
#include "study/study_config.h"

/* Fails, changing nothing, if the folder holds another study. One with more or fewer runs,
 * experiments or methods is the same study. If it holds none, it may not hold any file
 * that a study would replace. */
bool js_study_folder_open(js_folder *folder, const char *path, const js_study_config *study,
                          js_error *error);

/* Call before js_study_config_finish. A method that an earlier release began in this folder keeps
 * that release's defaults. */
void js_keep_defaults_of_study(js_study_config *study, const char *path);

#endif
