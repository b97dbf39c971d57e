#include "train/presets.h"

#include "base/file.h"
#include "base/words.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

const js_preset *js_preset_find(const char *name) {
    const js_preset *preset = js_presets;
    while (preset->name && strcmp(preset->name, name) != 0) {
        preset++;
    }
    return preset->name ? preset : NULL;
}

/* For a name with a typo, or a checkout's path that was tried without the checkout. */
static void suggest_preset(const char *path, js_error *error) {
    const char *file = basename(path);
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(file, "."), file);
    js_suggestion suggestion = {.typed = name};
    for (const js_preset *preset = js_presets; preset->name; preset++) {
        js_suggestion_offer(&suggestion, preset->name);
    }
    if (suggestion.distance <= 2) {
        js_error_append(error, "\nPresets are built in, and go by name%s",
                        js_suggestion_hint(&suggestion).text);
    }
}

/* A folder of the preset's name is most likely the one for its results. */
bool js_config_document_read(js_json_document *document, const char *path, js_error *error) {
    struct stat status;
    const js_preset *preset = js_preset_find(path);
    if (preset && (stat(path, &status) != 0 || S_ISDIR(status.st_mode))) {
        return js_json_parse(document, path, preset->text, error);
    }
    bool ok = js_json_read_file(document, path, error);
    if (!ok && !js_file_exists(path)) {
        suggest_preset(path, error);
    }
    return ok;
}

bool js_preset_describe(const js_preset *preset, js_text *description, bool *is_study,
                        js_error *error) {
    js_json_document document;
    bool ok = js_json_parse(&document, preset->name, preset->text, error);
    js_json root = js_json_root(&document, "");
    const char *text = js_json_string(js_json_member(root, "description"));
    js_text_add(description, text ? text : "");
    *is_study = js_json_has(root, "methods");
    js_json_destroy(&document);
    return ok && js_text_check(description, error);
}
