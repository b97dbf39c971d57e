/* A study's config: several methods, each run several times on one problem. */
#ifndef JS_STUDY_STUDY_CONFIG_H
#define JS_STUDY_STUDY_CONFIG_H

#include "study/cases.h"
#include "train/config.h"

enum { JS_MAX_LABEL = 48 };

/* One of the things that a study compares. */
typedef struct {
    char label[JS_MAX_LABEL + 1]; /* fit for a folder's name */
    js_train_settings settings;
    bool matches_time; /* each run gets the mean processor time of those that set the time */
    bool sets_time;
} js_study_method;

/* Owns its methods and workloads. */
typedef struct {
    js_config shared; /* the problem, and the settings that each method starts from */
    js_study_method *methods;
    size_t method_count;
    size_t method_capacity;
    size_t runs;
    js_workload test_workload; /* empty for no testing */
    size_t test_replications;
    size_t test_experiments;
    js_cases cases;
} js_study_config;

js_study_config js_study_config_defaults(void);

/* Takes a config, a study.json, or the name of a preset. */
bool js_study_config_read(js_study_config *study, const char *path, js_error *error);

/* As js_config_set. A key of a method changes in all methods. */
bool js_study_config_set(js_study_config *study, const char *flag, const char *key,
                         const char *value, js_error *error);

/* Makes it the study of one of its cases. */
bool js_study_config_take_case(js_study_config *study, size_t index, js_error *error);

/* Call last: fills in what is still unset, and checks the keys against each other. */
bool js_study_config_finish(js_study_config *study, js_error *error);

void js_study_config_destroy(js_study_config *study);

/* The config of one run, counted from 0. It borrows the study's workload. */
js_config js_study_run_config(const js_study_config *study, size_t method, size_t run);

/* Writes a finished config as the member "config", which reads back the same. */
void js_study_config_write(const js_study_config *study, js_json_writer *json);

/* Appends a line for each key that only a study has. */
void js_study_config_describe(js_text *text);

#endif
