/* A training config: defaults, then a JSON file, then single keys from the command line. */
#ifndef JS_IO_CONFIG_H
#define JS_IO_CONFIG_H

#include "base/text.h"
#include "eval/workload.h"
#include "evo/settings.h"

/* Owns its workload. */
typedef struct {
    size_t format;
    js_train_settings train;
    js_workload workload; /* scenarios or instances; setting either replaces both */
    js_run_limits limits; /* for every scenario, where not JS_LIMIT_UNSET */
    size_t validation_replications;
} js_config;

/* The paper's parameters. */
js_config js_config_defaults(void);

/* Takes a config, or a run.json. */
bool js_config_read(js_config *config, const char *path, js_error *error);

/* Sets one key from text. `flag` says in messages where it came from. */
bool js_config_set(js_config *config, const char *flag, const char *key, const char *value,
                   js_error *error);

/* Call last: fills in what is still unset, and checks the keys against each other. */
bool js_config_finish(js_config *config, js_error *error);

void js_config_destroy(js_config *config);

/* Appends a finished config as a JSON object that reads back to the same run from any folder.
 * Lines after the first start with `indent`. */
void js_config_write(const js_config *config, const char *indent, js_text *text);

/* Appends a line for each key, with its meaning and default. */
void js_config_describe(js_text *text);

#endif
