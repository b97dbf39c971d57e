#include "io/config.h"

#include "base/memory.h"
#include "base/number.h"
#include "evo/method.h"
#include "evo/train.h"
#include "evo/tree.h"
#include "io/instance_csv.h"
#include "io/scenario_json.h"
#include "io/scenario_list.h"
#include "io/scenario_list_json.h"

#include <stdio.h>

enum { FORMAT = 1, PAPER_GENERATIONS = 50 };

#define GENERATIONS_UNSET SIZE_MAX

js_config js_config_defaults(void) {
    return (js_config){
        .format = FORMAT,
        .train = {.seed = 1,
                  .population = 200,
                  .generations = GENERATIONS_UNSET,
                  .min_initial_depth = 2,
                  .max_initial_depth = 6,
                  .max_depth = 8,
                  .mutation_depth = 5,
                  .crossover_rate = 0.9,
                  .mutation_rate = 0.1,
                  .selection = JS_SELECT_DOUBLE_TOURNAMENT,
                  .fitness_tournament = 7,
                  .size_tournament = 2,
                  .replications = 1,
                  .resample = JS_RESAMPLE_NEVER},
        .limits = JS_NO_LIMIT_OVERRIDES,
        .validation_replications = 2,
    };
}

static const char *method_name(size_t index) {
    return index < JS_METHOD_COUNT ? js_methods[index].name : NULL;
}

static const char *selection_name(size_t index) {
    static const char *const names[] = {
        [JS_SELECT_DOUBLE_TOURNAMENT] = "double-tournament", [JS_SELECT_TOURNAMENT] = "tournament"};
    return index < JS_COUNT(names) ? names[index] : NULL;
}

static const char *resample_name(size_t index) {
    static const char *const names[] = {
        [JS_RESAMPLE_EACH_GENERATION] = "each-generation", [JS_RESAMPLE_NEVER] = "never"};
    return index < JS_COUNT(names) ? names[index] : NULL;
}

static bool read_scenarios(const js_key *key, const js_json *json, const cJSON *item, void *field,
                           js_error *error) {
    (void)key;
    js_workload_destroy(field);
    return js_workload_add_json_scenarios(field, json, item, error);
}

static void write_scenarios(const js_key *key, const void *field, js_text *text) {
    (void)key;
    const js_workload *workload = field;
    for (size_t i = 0; i < workload->count && !workload->sources[i].instance; i++) {
        js_text_add(text, i == 0 ? "[\n      " : ",\n      ");
        js_scenario_to_json(&workload->sources[i].scenario, text);
        js_text_add(text, i + 1 == workload->count ? "]" : "");
    }
}

static bool read_instance(const js_key *key, const js_json *json, const cJSON *item,
                          js_workload *workload, js_error *error) {
    if (!cJSON_IsString(item)) {
        return js_json_fail_wanting(json, item, key->name, "a path, or a list of paths", error);
    }
    js_text path = {0};
    js_json_resolve_path(json, item->valuestring, &path);
    bool ok =
        js_text_check(&path, error) && js_workload_add_instance_csv(workload, path.data, error);
    if (!ok) {
        js_json_locate(json, item, error);
    }
    js_text_destroy(&path);
    return ok;
}

static bool read_instances(const js_key *key, const js_json *json, const cJSON *item, void *field,
                           js_error *error) {
    if (cJSON_HasObjectItem(js_json_config(json), "scenarios")) {
        return JS_FAIL_AT_JSON(json, item, error, "give 'scenarios' or 'instances', not both");
    }
    js_workload_destroy(field);
    if (!cJSON_IsArray(item) || !item->child) {
        return read_instance(key, json, item, field, error);
    }
    bool ok = true;
    for (const cJSON *member = item->child; ok && member; member = member->next) {
        ok = read_instance(key, json, member, field, error);
    }
    return ok;
}

static void write_instances(const js_key *key, const void *field, js_text *text) {
    (void)key;
    const js_workload *workload = field;
    for (size_t i = 0; i < workload->count && workload->sources[i].instance; i++) {
        char *absolute = realpath(workload->sources[i].name, NULL);
        js_text_add(text, i == 0 ? "[" : ", ");
        js_json_add_string(text, absolute ? absolute : workload->sources[i].name);
        js_text_add(text, i + 1 == workload->count ? "]" : "");
        free(absolute);
    }
}

static const js_key_type scenarios_key = {read_scenarios, write_scenarios};
static const js_key_type instances_key = {read_instances, write_instances};

#define AT(field) offsetof(js_config, field)
#define WHOLE(field, min, max, meaning)                                                            \
    {#field, &js_whole_key, AT(train.field), min, max, NULL, meaning}
#define RATE(field, meaning) {#field, &js_number_key, AT(train.field), 0, 1, NULL, meaning}
#define CHOICE(field, names, meaning)                                                              \
    {#field, &js_choice_key, AT(train.field), 0, 0, names, meaning}

/* A default that is not simply a field's starting value is given in the meaning. */
static const js_key config_rows[] = {
    {"format", &js_whole_key, AT(format), FORMAT, FORMAT, NULL, "the version of the file's layout"},
    {"description", &js_note_key, 0, 0, 0, NULL, "a note for the file's readers"},
    CHOICE(method, method_name, "the training method"),
    WHOLE(seed, 0, JS_MAX_WHOLE, "fixes the instances and the evolution"),
    WHOLE(population, 2, 100000, "parents of each kind of rule"),
    WHOLE(generations, 0, 1e9, "0 for no limit (50, or 0 when 'evaluations' is set)"),
    WHOLE(evaluations, 0, 1e15, "a budget that ends the run; 0 for none"),
    WHOLE(min_initial_depth, 1, JS_MAX_GROWN_DEPTH, "of the first trees; a lone terminal has 1"),
    WHOLE(max_initial_depth, 1, JS_MAX_GROWN_DEPTH, "of the first trees"),
    WHOLE(max_depth, 1, 32, "of any tree"),
    WHOLE(mutation_depth, 1, JS_MAX_GROWN_DEPTH, "the most for a mutation's new subtree"),
    RATE(crossover_rate, "share of children from crossover"),
    RATE(mutation_rate, "share from mutation; the rest are copies"),
    CHOICE(selection, selection_name, "double-tournament or tournament"),
    WHOLE(fitness_tournament, 1, 1000, "entrants in the tournament on fitness"),
    WHOLE(size_tournament, 1, 1000, "entrants in each tournament on smallness"),
    WHOLE(replications, 1, 10000, "instances of each scenario in an evaluation"),
    CHOICE(resample, resample_name, "new instances: each-generation or never"),
    {"validation_replications", &js_whole_key, AT(validation_replications), 0, 10000, NULL,
     "for the closing comparison; 0 skips it"},
    JS_LIMIT_KEYS(AT(limits)),
    {"scenarios", &scenarios_key, AT(workload), 0, 0, NULL,
     "training, test, a name, a file, an object or a list (training)"},
    {"instances", &instances_key, AT(workload), 0, 0, NULL,
     "CSV files of jobs, in place of scenarios"},
};
static const js_keys config_keys = {config_rows, JS_COUNT(config_rows)};

bool js_config_read(js_config *config, const char *path, js_error *error) {
    js_json json;
    bool ok = js_json_read(&json, path, error) &&
              js_keys_read(config_keys, &json, js_json_config(&json), "config", config, error);
    js_json_destroy(&json);
    return ok;
}

bool js_config_set(js_config *config, const char *flag, const char *key, const char *value,
                   js_error *error) {
    js_json json;
    bool ok = js_json_from_flag(&json, flag, key, value, error) &&
              js_keys_read(config_keys, &json, json.root, "config", config, error);
    js_json_destroy(&json);
    return ok;
}

static bool check_settings(const js_train_settings *s, js_error *error) {
    if (s->min_initial_depth > s->max_initial_depth) {
        return JS_FAIL_INPUT(error, "'min_initial_depth' (%zu) is above 'max_initial_depth' (%zu)",
                             s->min_initial_depth, s->max_initial_depth);
    }
    if (s->max_initial_depth > s->max_depth) {
        return JS_FAIL_INPUT(error, "'max_initial_depth' (%zu) is above 'max_depth' (%zu)",
                             s->max_initial_depth, s->max_depth);
    }
    if (s->crossover_rate + s->mutation_rate > 1 + 1e-9) {
        return JS_FAIL_INPUT(error,
                             "'crossover_rate' (%g) and 'mutation_rate' (%g) add up to over 1",
                             s->crossover_rate, s->mutation_rate);
    }
    if (s->generations == 0 && s->evaluations == 0) {
        return JS_FAIL_INPUT(error, "'generations' and 'evaluations' are both 0, so nothing would "
                                    "end the run");
    }
    if (js_planned_generations(s) == 0) {
        return JS_FAIL_INPUT(error,
                             "'evaluations' (%zu) is below the %zu of one generation; raise it, or "
                             "lower 'population'",
                             s->evaluations, js_evaluations_per_generation(s));
    }
    return true;
}

bool js_config_finish(js_config *config, js_error *error) {
    if (config->train.generations == GENERATIONS_UNSET) {
        config->train.generations = config->train.evaluations > 0 ? 0 : PAPER_GENERATIONS;
    }
    return check_settings(&config->train, error) &&
           (config->workload.count > 0 ||
            js_workload_add_scenarios(&config->workload, "training", error)) &&
           js_workload_override_limits(&config->workload, &config->limits, error);
}

void js_config_destroy(js_config *config) {
    js_workload_destroy(&config->workload);
}

void js_config_write(const js_config *config, const char *indent, js_text *text) {
    char separator[32];
    snprintf(separator, sizeof separator, ",\n%s  ", indent);
    js_text_printf(text, "{%s", separator + 1);
    js_keys_write(config_keys, config, separator, text);
    js_text_printf(text, "\n%s}", indent);
}

void js_config_describe(js_text *text) {
    js_config defaults = js_config_defaults();
    for (const js_key *key = config_rows; key < config_rows + config_keys.count; key++) {
        js_text value = {0};
        if (key->type->write) {
            key->type->write(key, (const char *)&defaults + key->offset, &value);
        }
        js_text_printf(text, "  %-25s%s", key->name, key->meaning);
        if (value.length > 0) {
            js_text_printf(text, " (%s)", value.data);
        }
        js_text_add(text, "\n");
        js_text_destroy(&value);
    }
}
