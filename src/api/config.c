#include "jitshop/config.h"

#include "api/handles.h"
#include "base/memory.h"
#include "notes/workload_notes.h"
#include "train/assemble.h"

#include <string.h>

static bool apply_setting(js_config *config, const char *setting, js_error *error) {
    const char *equals = strchr(setting, '=');
    if (!equals) {
        return JS_FAIL_INPUT(error, "a setting is KEY=VALUE, not '%.64s'", setting);
    }
    if (strncmp(setting, "time=", 5) == 0) {
        return js_settings_limit_time(&config->train, "time", equals + 1, error);
    }
    char *key = strndup(setting, (size_t)(equals - setting));
    bool ok =
        key ? js_config_set(config, "settings", key, equals + 1, error) : js_out_of_memory(error);
    free(key);
    return ok;
}

static bool apply_settings(js_config *config, const void *context, js_error *error) {
    bool ok = true;
    for (const char *const *at = (const char *const *)context; ok && at && *at; at++) {
        ok = apply_setting(config, *at, error);
    }
    return ok;
}

static bool collect_warnings(jitshop_config *config, js_error *error) {
    js_warn_about_files(&config->config.workload, &config->warnings);
    return js_text_check(&config->warnings, error);
}

jitshop_config *jitshop_config_read(const char *path, const char *const *settings,
                                    jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    jitshop_config *config = js_allocate(1, sizeof *config, &cause);
    js_config_request request = {path, .change = apply_settings, .context = (const void *)settings};
    if (config && !(js_config_assemble(&config->config, &request, &cause) &&
                    collect_warnings(config, &cause))) {
        jitshop_config_destroy(config);
        config = NULL;
    }
    return js_publish_result(config, &cause, error);
}

void jitshop_config_destroy(jitshop_config *config) {
    if (config) {
        js_config_destroy(&config->config);
        js_text_destroy(&config->warnings);
        free(config);
    }
}

const char *jitshop_config_warnings(const jitshop_config *config) {
    return js_text_string(&config->warnings);
}

const char *jitshop_config_objective(const jitshop_config *config, size_t index) {
    JS_EACH_OBJECTIVE(row, config->config.train.objectives) {
        if (index-- == 0) {
            return js_objective_name(row);
        }
    }
    return NULL;
}

const char *jitshop_config_file(const jitshop_config *config, size_t index) {
    const js_config *c = &config->config;
    for (size_t i = 0; i < c->workload.count; i++) {
        if (c->workload.sources[i].instance && index-- == 0) {
            return c->workload.sources[i].name;
        }
    }
    for (js_read_option key = 0; key < JS_READ_OPTION_COUNT; key++) {
        if (js_read_option_is_path(key) && c->reading.values[key][0] != '\0' && index-- == 0) {
            return c->reading.values[key];
        }
    }
    return NULL;
}

jitshop_stop *jitshop_stop_create(jitshop_error *error) {
    js_error cause;
    return js_publish_result(js_allocate(1, sizeof(jitshop_stop), &cause), &cause, error);
}

void jitshop_stop_destroy(jitshop_stop *stop) {
    free(stop);
}

void jitshop_stop_set(jitshop_stop *stop, bool is_set) {
    atomic_store(&stop->is_set, is_set);
}
