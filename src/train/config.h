/* A training config: defaults, then a JSON file, then single keys from the command line. */
#ifndef JS_TRAIN_CONFIG_H
#define JS_TRAIN_CONFIG_H

#include "base/text.h"
#include "train/config_keys.h"

/* The paper's parameters. */
js_config js_config_defaults(void);

/* Takes a config, a run.json, or the name of a preset. */
bool js_config_read(js_config *config, const char *path, js_error *error);

/* The same from text; `origin` names it in messages. */
bool js_config_parse(js_config *config, const char *origin, const char *text, js_error *error);

/* Sets one key from text. `flag` says in messages where it came from. */
bool js_config_set(js_config *config, const char *flag, const char *key, const char *value,
                   js_error *error);

/* A time such as 90s takes the place of all limits, which would otherwise end the run sooner.
 * `name` is for messages. */
bool js_settings_limit_time(js_train_settings *settings, const char *name, const char *text,
                            js_error *error);

/* Call after reading a config that a run has stored. js_config_read does so for a run.json. */
void js_config_note_stored(js_config *config);

/* The same for one method of a stored study. */
void js_settings_note_stored(js_train_settings *settings);

/* Takes the default method, unless the config names one, or has a key that the default one does not
 * read. */
void js_config_prefer_default_method(js_config *config);

/* Call last: fills in what is still unset, and checks the keys against each other. */
bool js_config_finish(js_config *config, js_error *error);

/* Its two halves, for a study, which has one workload and several methods. */
bool js_settings_finish(js_train_settings *settings, const js_workload *workload, js_error *error);

/* Call before that, with the settings of the run that is in the folder already. If an earlier
 * release began it, then its method's defaults stay as they were, so that the same command carries
 * on. */
void js_settings_keep_earlier_defaults(js_train_settings *settings,
                                       const js_train_settings *stored);
bool js_config_finish_workload(js_config *config, js_error *error);

/* The seed for an evaluator. */
uint64_t js_config_instance_seed(const js_config *config);

void js_config_destroy(js_config *config);

/* Appends a finished config as a JSON object that reads back to the same run from any folder. The
 * second writes it as the member "config", in an object whose lines have this indent. */
void js_config_write(const js_config *config, js_text *text);
void js_config_write_member(const js_config *config, js_json_writer *json, int indent);

/* Fails with the first difference. Both go through today's writer, so keys that were added since
 * one was stored take their defaults. */
bool js_config_check_same(const js_config *stored, const js_config *wanted, js_error *error);

/* Appends a line for each key, with its meaning and default. */
void js_config_describe(js_text *text);

/* Appends the names of the keys that were chosen or changed, but that the method does not read. */
void js_config_list_idle(const js_config *config, js_text *text);

#endif
