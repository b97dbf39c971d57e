/* The files of configs/, built into the program. */
#ifndef JS_TRAIN_PRESETS_H
#define JS_TRAIN_PRESETS_H

#include "format/json.h"

typedef struct {
    const char *name; /* the file's, without .json */
    const char *text;
} js_preset;

/* Up to one with no name. The build generates this. */
extern const js_preset js_presets[];

/* NULL if there is none of that name. */
const js_preset *js_preset_find(const char *name);

/* Reads the file at `path`, or else the preset of that name. */
bool js_config_document_read(js_json_document *document, const char *path, js_error *error);

bool js_preset_describe(const js_preset *preset, js_text *description, bool *is_study,
                        js_error *error);

#endif
