#include "train/config.h"

#include "base/memory.h"
#include "evo/method_config.h"
#include "evo/paper/collaboration.h"
#include "evo/symbols.h"
#include "evo/tree.h"
#include "format/record.h"
#include "problem/workload/histories.h"
#include "problem/workload/holdout.h"
#include "problem/workload/scenario_list.h"
#include "train/budget.h"
#include "train/methods.h"
#include "train/presets.h"

enum { MOST_EVALUATIONS_A_GENERATION = 1000000 };

static js_leaves unchosen_leaves(js_rule_kind kind) {
    js_leaves leaves = js_paper_leaves(kind);
    leaves.is_default = true;
    return leaves;
}

js_config js_config_defaults(void) {
    return (js_config){
        .format = JS_CONFIG_FORMAT,
        .reading = {.is_history = true, .carries_nothing = true},
        .train = {.seed = 1,
                  .population = 200,
                  .objectives = JS_PAPER_OBJECTIVES,
                  .front_from = JS_FRONT_FROM_RUN,
                  .generations = JS_COUNT_UNSET,
                  .seconds = JS_NUMBER_UNSET,
                  .functions = js_paper_functions() | JS_DEFAULT_SET,
                  .leaves = {unchosen_leaves(JS_JSR), unchosen_leaves(JS_MAR)},
                  .max_nodes = JS_COUNT_UNSET,
                  .parts = (JS_BIT(JS_PART_COUNT) - 1) | JS_DEFAULT_SET,
                  .first_population = JS_COUNT_UNSET,
                  .min_initial_depth = 2,
                  .max_initial_depth = 6,
                  .max_depth = 8,
                  .mutation_depth = 5,
                  .crossover_rate = 0.9,
                  .mutation_rate = 0.1,
                  .selection = JS_SELECT_DOUBLE_TOURNAMENT,
                  .fitness_tournament = 7,
                  .size_tournament = 2,
                  .collaboration = JS_COLLABORATE_SHUFFLE,
                  .partner_tournament = 2,
                  .head_length = 10,
                  .symbol_mutation_rate = 0.05,
                  .is_transposition_rate = 0.1,
                  .ris_transposition_rate = 0.1,
                  .one_point_rate = 0.2,
                  .two_point_rate = 0.5,
                  .replications = 1,
                  .resample = JS_RESAMPLE_NEVER},
        .instance_seed = JS_COUNT_UNSET,
        .stored_method = JS_COUNT_UNSET,
        .limits = JS_NO_LIMIT_OVERRIDES,
        .validation_replications = 2,
        .holdout = JS_NUMBER_UNSET,
    };
}

static bool reads_key(size_t method, size_t key) {
    return js_method_reads(&js_methods[method], js_method_key_scopes[key]);
}

static bool read_keys(js_config *config, js_json object, js_error *error) {
    const js_key_group groups[] = {
        {js_file_keys, config}, {js_problem_keys, config}, {js_method_keys, &config->train}};
    bool ok = js_key_groups_read(groups, JS_COUNT(groups), object, error);
    for (size_t i = 0; ok && i < js_method_keys.count; i++) {
        uint64_t given = js_json_has(object, js_method_keys.items[i].name) ? JS_BIT(i) : 0;
        config->given_method_keys |= given;
        config->chosen_method_keys |= given;
    }
    return ok;
}

static uint64_t bit_of(const char *key) {
    return JS_BIT(js_keys_find(js_method_keys, key) - js_method_keys.items);
}

static bool is_given(const js_config *config, const char *key) {
    return config->given_method_keys & bit_of(key);
}

void js_settings_note_stored(js_train_settings *settings) {
    const js_method_config *own = js_methods[settings->method].config;
    if (settings->first_population == JS_COUNT_UNSET) {
        settings->first_population = JS_BEGIN_RANDOM;
    }
    if (own->upgrade) {
        own->upgrade(settings);
    }
}

void js_config_note_stored(js_config *config) {
    config->is_of_first_release = !is_given(config, "routing");
    config->chosen_method_keys = 0;
    config->stored_method = config->train.method;
    js_settings_note_stored(&config->train);
}

void js_config_prefer_default_method(js_config *config) {
    /* Auto starts with the classics anyway, so a config that asks for them is written for GP. */
    bool is_settled =
        is_given(config, "method") || config->train.first_population == JS_BEGIN_WITH_CLASSICS;
    for (size_t i = 0; i < js_method_keys.count; i++) {
        is_settled |= config->given_method_keys & JS_BIT(i) && !reads_key(JS_DEFAULT_METHOD, i);
    }
    config->train.method = is_settled ? config->train.method : JS_DEFAULT_METHOD;
}

bool js_config_read(js_config *config, const char *path, js_error *error) {
    js_json_document document;
    bool ok = js_config_document_read(&document, path, error);
    js_json object = js_record_config(&document);
    js_json methods = js_json_member(object, "methods");
    if (js_json_is_list(methods)) {
        ok = JS_FAIL_AT(methods, error,
                        "a list of 'methods' makes this a study; run it with 'jitshop study'");
    }
    ok = ok && read_keys(config, object, error);
    if (ok && js_is_record(&document)) {
        js_config_note_stored(config);
    }
    js_json_destroy(&document);
    return ok;
}

bool js_config_parse(js_config *config, const char *origin, const char *text, js_error *error) {
    js_json_document document;
    bool ok = js_json_parse(&document, origin, text, error) &&
              read_keys(config, js_json_root(&document, "config"), error);
    js_json_destroy(&document);
    return ok;
}

bool js_config_set(js_config *config, const char *flag, const char *key, const char *value,
                   js_error *error) {
    js_json_document document;
    bool ok = js_json_from_flag(&document, flag, key, value, error) &&
              read_keys(config, js_json_root(&document, "config"), error);
    js_json_destroy(&document);
    return ok;
}

bool js_settings_limit_time(js_train_settings *settings, const char *name, const char *text,
                            js_error *error) {
    settings->generations = settings->evaluations = 0;
    settings->cpu_seconds = 0;
    return js_duration_read(name, text, &settings->seconds, error);
}

static bool check_trees(const js_train_settings *s, js_error *error) {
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
    size_t deepest = js_deepest_growable(s);
    if (js_max_size(s->max_initial_depth, s->mutation_depth) > deepest) {
        return JS_FAIL_INPUT(error,
                             "with these 'functions', 'max_initial_depth' and 'mutation_depth' "
                             "can be %zu at most; a deeper tree could pass %d nodes",
                             deepest, JS_MAX_NODES);
    }
    return true;
}

static bool check_budget(const js_train_settings *s, js_error *error) {
    size_t each = js_evaluations_per_generation(s);
    if (each > MOST_EVALUATIONS_A_GENERATION) {
        return JS_FAIL_INPUT(error,
                             "one generation would take %zu evaluations, and %d is the most; "
                             "lower 'population', or change 'collaboration'",
                             each, MOST_EVALUATIONS_A_GENERATION);
    }
    if (s->generations == 0 && s->evaluations == 0 && s->seconds == 0 && s->cpu_seconds == 0) {
        return JS_FAIL_INPUT(error, "'generations' and 'evaluations' are both 0, so nothing would "
                                    "end the run; set one of them, or 'seconds'");
    }
    if (js_planned_generations(s) == 0) {
        return JS_FAIL_INPUT(error,
                             "'evaluations' (%zu) is below the %zu of one generation; raise it, or "
                             "lower 'population'",
                             s->evaluations, each);
    }
    return true;
}

void js_settings_keep_earlier_defaults(js_train_settings *settings,
                                       const js_train_settings *stored) {
    const js_method_config *own = js_methods[stored->method].config;
    if (own->keep_earlier_defaults) {
        own->keep_earlier_defaults(settings, stored);
    }
}

bool js_settings_finish(js_train_settings *settings, const js_workload *workload, js_error *error) {
    const js_method *method = &js_methods[settings->method];
    method->config->set_defaults(settings);
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (settings->leaves[kind].is_default) {
            settings->leaves[kind] = method->config->default_leaves(kind, workload);
        }
    }
    if (settings->seconds == JS_NUMBER_UNSET) {
        settings->seconds = settings->cpu_seconds > 0 ? 0 : method->seconds;
    }
    if (settings->generations == JS_COUNT_UNSET) {
        bool limited =
            settings->evaluations > 0 || settings->seconds > 0 || settings->cpu_seconds > 0;
        bool is_costly = settings->histories > 0 && method->generations_on_histories > 0;
        size_t usual = is_costly ? method->generations_on_histories : method->generations;
        settings->generations = limited ? 0 : usual;
    }
    return check_trees(settings, error) && method->config->check(method, settings, error) &&
           check_budget(settings, error) &&
           (settings->histories == 0 || js_check_histories_can_be_made(workload, error));
}

bool js_config_finish_workload(js_config *config, js_error *error) {
    js_workload *workload = &config->workload;
    return (workload->count > 0 || js_workload_add_scenarios(workload, "training", error)) &&
           js_workload_read_files(workload, &config->reading, error) &&
           js_workload_override_limits(workload, &config->limits, error);
}

/* A stored first_population was GP's choice or, for auto, only repeats what its parts say. So it
 * holds only from GP to GP. */
static void forget_stored_start(js_config *config) {
    bool is_stored = config->stored_method != JS_COUNT_UNSET &&
                     !(config->chosen_method_keys & bit_of("first_population"));
    if (is_stored &&
        (config->stored_method == JS_METHOD_AUTO || config->train.method == JS_METHOD_AUTO)) {
        config->train.first_population = JS_COUNT_UNSET;
    }
}

bool js_config_finish(js_config *config, js_error *error) {
    js_workload *workload = &config->workload;
    if (!js_config_finish_workload(config, error) ||
        !js_check_reading_is_used(workload, &config->reading, error)) {
        return false;
    }
    if (config->holdout == JS_NUMBER_UNSET && js_default_holdout(workload) > 0) {
        config->holdout = js_default_holdout(workload);
    }
    if (!js_workload_hold_back(workload, config->holdout, error)) {
        return false;
    }
    forget_stored_start(config);
    const js_method_config *own = js_methods[config->train.method].config;
    if (own->adapt) {
        js_single_run run = {workload,
                             config->is_of_first_release,
                             .gives_routing = is_given(config, "routing"),
                             .gives_histories = is_given(config, "histories"),
                             .gives_resample = is_given(config, "resample"),
                             .gives_parts = is_given(config, "parts"),
                             .chooses_first_population =
                                 config->chosen_method_keys & bit_of("first_population")};
        own->adapt(&config->train, &run);
    }
    return js_settings_finish(&config->train, workload, error);
}

uint64_t js_config_instance_seed(const js_config *config) {
    return config->instance_seed == JS_COUNT_UNSET ? config->train.seed : config->instance_seed;
}

void js_config_destroy(js_config *config) {
    js_workload_destroy(&config->workload);
}

void js_config_write_member(const js_config *config, js_json_writer *json, int indent) {
    js_json_begin_object(json, "config");
    js_json_one_a_line(json, indent + 2);
    js_keys_write(js_file_keys, config, json);
    js_keys_write(js_method_keys, &config->train, json);
    js_keys_write(js_problem_keys, config, json);
    js_json_break(json, indent);
    js_json_end(json);
}

void js_config_write(const js_config *config, js_text *text) {
    js_config_write_member(config, &(js_json_writer){.text = text}, 0);
}

bool js_config_check_same(const js_config *stored, const js_config *wanted, js_error *error) {
    js_text old = {0};
    js_text now = {0};
    js_config_write(stored, &old);
    js_config_write(wanted, &now);
    return js_record_check_same("run", &old, &now, error);
}

/* Without those that depend on the workload. */
static js_config defaults_of(size_t method) {
    js_config defaults = js_config_defaults();
    defaults.train.method = method;
    js_methods[method].config->set_defaults(&defaults.train);
    return defaults;
}

void js_config_describe(js_text *text) {
    js_config defaults = defaults_of(JS_DEFAULT_METHOD);
    js_keys_describe(js_file_keys, &defaults, text);
    js_keys_describe(js_problem_keys, &defaults, text);
    js_method_keys_describe(&defaults.train, text);
}

void js_config_list_idle(const js_config *config, js_text *text) {
    const js_train_settings *settings = &config->train;
    js_train_settings defaults = defaults_of(settings->method).train;
    const char *lead = "";
    for (size_t i = 0; i < js_method_keys.count; i++) {
        const js_key *key = &js_method_keys.items[i];
        if (!reads_key(settings->method, i) &&
            (config->chosen_method_keys & JS_BIT(i) || js_key_differs(key, settings, &defaults))) {
            js_text_printf(text, "%s'%s'", lead, key->name);
            lead = ", ";
        }
    }
}
