/* The files of configs/, built into the program. */
#ifndef JS_TRAIN_PRESETS_H
#define JS_TRAIN_PRESETS_H

#include "base/text.h"

typedef struct {
    const char *name; /* the file's, without .json */
    const char *text;
} js_preset;

/* Up to one with no name. The build generates this. */
extern const js_preset js_presets[];

/* NULL if there is none of that name. */
const js_preset *js_preset_find(const char *name);

bool js_preset_describe(const js_preset *preset, js_text *description, bool *is_study,
                        js_error *error);

#endif
