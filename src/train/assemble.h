/* The steps from a file and its changes to a finished config, for the command line and the library.
 */
#ifndef JS_TRAIN_ASSEMBLE_H
#define JS_TRAIN_ASSEMBLE_H

#include "train/config.h"

typedef struct {
    const char *path; /* NULL, or what js_config_read takes */
    /* NULL, or a folder whose run may go on. An earlier release's run keeps its defaults. */
    const char *folder;
    bool resumes; /* without a path, the config is that run's */
    /* Applies the caller's flags or settings, once the file is read. */
    bool (*change)(js_config *config, const void *context, js_error *error);
    const void *context;
    const char *origin; /* NULL, or what to blame if the keys do not go together */
} js_config_request;

/* Destroy the config also on failure. */
bool js_config_assemble(js_config *config, const js_config_request *request, js_error *error);

#endif
