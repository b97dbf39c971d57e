#include "cli/result_folder.h"

#include <stdio.h>

static bool check_free(const js_folder *folder, const char *name, const js_arguments *arguments,
                       js_error *error) {
    for (size_t i = 0; i < arguments->count; i++) {
        if (!js_folder_spares(folder->path, name,
                              js_path_before_part(arguments->items[i].value).text, error)) {
            return false;
        }
    }
    return js_argument_value(arguments, "--overwrite") || !js_folder_has(folder, name) ||
           JS_FAIL_INPUT(error,
                         "%s already holds a %s; choose another folder, or add --overwrite to "
                         "replace it",
                         folder->path, name);
}

bool js_result_folder_open(js_folder *folder, const js_arguments *arguments,
                           const char *const *names, size_t count, js_error *error) {
    const char *path = js_argument_value(arguments, "--out");
    if (!path || !js_folder_open(folder, path, error)) {
        folder->path = NULL;
        return !path;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = check_free(folder, js_path_format("%s.csv", names[i]).text, arguments, error);
    }
    return ok;
}

void js_result_folder_close(js_folder *folder, bool announce) {
    if (!folder->path) {
        return;
    }
    if (announce) {
        fprintf(stderr, "Saved the tables as CSV in %s\n", folder->path);
    }
    js_folder_close(folder);
}
