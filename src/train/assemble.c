#include "train/assemble.h"

#include "train/resume.h"

static bool read_start(js_config *config, const js_config_request *request, js_error *error) {
    if (request->path) {
        return js_config_read(config, request->path, error);
    }
    return !request->resumes || js_resume_config(config, request->folder, error);
}

bool js_config_assemble(js_config *config, const js_config_request *request, js_error *error) {
    *config = js_config_defaults();
    /* A fault in a file of jobs is that file's, so they are read before the config is blamed. */
    if (!read_start(config, request, error) || !request->change(config, request->context, error) ||
        !js_workload_read_files(&config->workload, &config->reading, error)) {
        return false;
    }
    js_config_prefer_default_method(config);
    if (request->folder) {
        js_keep_defaults_of_run(config, request->folder);
    }
    return js_config_finish(config, error) ||
           (request->origin && JS_FAIL_WITHIN(error, "%s", request->origin));
}
