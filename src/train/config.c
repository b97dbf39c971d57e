#include "train/config.h"

#include "base/memory.h"
#include "evo/paper/collaboration.h"
#include "evo/paper/gep.h"
#include "evo/paper/survival.h"
#include "evo/symbols.h"
#include "evo/tree.h"
#include "format/record.h"
#include "problem/workload/histories.h"
#include "problem/workload/holdout.h"
#include "problem/workload/scenario_list.h"
#include "train/budget.h"
#include "train/methods.h"
#include "train/presets.h"

#include <stdio.h>

enum {
    MOST_EVALUATIONS_A_GENERATION = 1000000,
    AUTO_NODES = 60,
    FIRST_RELEASE_NODES = 40,
    FIRST_RELEASE_PARTS = (1 << JS_PART_SHORT_RUNS) - 1,
    USUAL_HISTORIES = 16,
    GENERATIONS_ON_HISTORIES = 20
};

js_config js_config_defaults(void) {
    return (js_config){
        .format = JS_CONFIG_FORMAT,
        .train = {.seed = 1,
                  .population = 200,
                  .objectives = JS_PAPER_OBJECTIVES,
                  .front_from = JS_FRONT_FROM_RUN,
                  .generations = JS_COUNT_UNSET,
                  .seconds = JS_NUMBER_UNSET,
                  .functions = js_paper_functions() | JS_DEFAULT_SET,
                  .terminals = {js_paper_terminals(JS_JSR) | JS_DEFAULT_SET,
                                js_paper_terminals(JS_MAR) | JS_DEFAULT_SET},
                  .max_nodes = JS_COUNT_UNSET,
                  .parts = (JS_BIT(JS_PART_COUNT) - 1) | JS_DEFAULT_SET,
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
        .limits = JS_NO_LIMIT_OVERRIDES,
        .validation_replications = 2,
        .holdout = JS_NUMBER_UNSET,
    };
}

/* A key's meaning starts with the methods that read it, unless all do. */
static bool reads_key(const js_method *method, const js_key *key) {
    bool is_auto = !method->representation;
    const struct {
        const char *prefix;
        bool applies;
    } scopes[] = {
        {"auto:", is_auto},
        {"not auto:", !is_auto},
        {"GP:", !is_auto && method->representation != &js_gep},
        {"CCGP:", !is_auto && method->representation->species > 1},
        {"SPEA2:", !is_auto && method->survival->keeps_archive},
        {"GEP:", method->representation == &js_gep},
    };
    for (size_t i = 0; i < JS_COUNT(scopes); i++) {
        if (strncmp(key->meaning, scopes[i].prefix, strlen(scopes[i].prefix)) == 0) {
            return scopes[i].applies;
        }
    }
    return true;
}

static bool settles_method(js_json object) {
    bool settles = js_json_has(object, "method");
    for (const js_key *key = js_method_keys.items;
         key < js_method_keys.items + js_method_keys.count; key++) {
        settles = settles ||
                  (js_json_has(object, key->name) && !reads_key(&js_methods[JS_METHOD_AUTO], key));
    }
    return settles;
}

static bool read_keys(js_config *config, js_json object, js_error *error) {
    const js_key_group groups[] = {
        {js_file_keys, config}, {js_problem_keys, config}, {js_method_keys, &config->train}};
    bool ok = js_key_groups_read(groups, JS_COUNT(groups), object, error);
    config->settles_method = config->settles_method || (ok && settles_method(object));
    for (size_t i = 0; ok && i < js_method_keys.count; i++) {
        config->given_method_keys |=
            js_json_has(object, js_method_keys.items[i].name) ? JS_BIT(i) : 0;
    }
    return ok;
}

static bool is_given(const js_config *config, const char *key) {
    return config->given_method_keys &
           JS_BIT(js_keys_find(js_method_keys, key) - js_method_keys.items);
}

void js_config_note_stored(js_config *config) {
    config->is_of_first_release = !is_given(config, "routing");
}

void js_config_prefer_auto(js_config *config) {
    config->train.method = config->settles_method ? config->train.method : JS_METHOD_AUTO;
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

static bool check_terminals(const js_train_settings *s, js_error *error) {
    for (js_rule_kind kind = 0; s->method == JS_METHOD_AUTO && kind < JS_RULE_KIND_COUNT; kind++) {
        if (s->terminals[kind] == JS_BIT(JS_CONSTANT_LEAF)) {
            return JS_FAIL_INPUT(error, "auto needs more than ERC in '%s_terminals'",
                                 js_rule_kind_name(kind));
        }
    }
    return true;
}

static bool check_routing(const js_train_settings *s, js_error *error) {
    return s->routing != JS_EITHER_ROUTING || s->method == JS_METHOD_AUTO ||
           JS_FAIL_INPUT(error,
                         "only auto chooses the routing; for %s, set 'routing' to push or pull",
                         js_methods[s->method].name);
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

/* The paper's methods do not read auto's keys. They keep the values that their stored runs have. */
static void set_method_defaults(js_train_settings *s) {
    bool is_auto = s->method == JS_METHOD_AUTO;
    if (s->functions & JS_DEFAULT_SET) {
        s->functions = js_paper_functions() | (is_auto ? JS_BIT(JS_OP_EXP) : 0);
    }
    if (s->parts & JS_DEFAULT_SET) {
        s->parts = is_auto ? s->parts & ~JS_DEFAULT_SET : FIRST_RELEASE_PARTS;
    }
    if (s->max_nodes == JS_COUNT_UNSET) {
        s->max_nodes = is_auto ? AUTO_NODES : FIRST_RELEASE_NODES;
    }
}

void js_settings_keep_earlier_defaults(js_train_settings *settings,
                                       const js_train_settings *stored) {
    if (stored->method != JS_METHOD_AUTO || stored->parts & ~(uint64_t)FIRST_RELEASE_PARTS) {
        return;
    }
    settings->functions =
        settings->functions & JS_DEFAULT_SET ? stored->functions : settings->functions;
    settings->parts = settings->parts & JS_DEFAULT_SET ? stored->parts : settings->parts;
    settings->max_nodes =
        settings->max_nodes == JS_COUNT_UNSET ? stored->max_nodes : settings->max_nodes;
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (settings->terminals[kind] & JS_DEFAULT_SET) {
            settings->terminals[kind] = stored->terminals[kind];
        }
    }
}

bool js_settings_finish(js_train_settings *settings, const js_workload *workload, js_error *error) {
    set_method_defaults(settings);
    js_features features = js_workload_features(workload);
    const js_method *method = &js_methods[settings->method];
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (settings->terminals[kind] & JS_DEFAULT_SET) {
            settings->terminals[kind] =
                settings->method == JS_METHOD_AUTO
                    ? js_auto_terminals(kind, features, js_workload_machines(workload))
                    : js_terminals_for(kind, features);
        }
    }
    if (settings->seconds == JS_NUMBER_UNSET) {
        settings->seconds = settings->cpu_seconds > 0 ? 0 : method->seconds;
    }
    if (settings->generations == JS_COUNT_UNSET) {
        bool limited =
            settings->evaluations > 0 || settings->seconds > 0 || settings->cpu_seconds > 0;
        bool is_costly = settings->method == JS_METHOD_AUTO && settings->histories > 0;
        size_t usual = is_costly ? GENERATIONS_ON_HISTORIES : method->generations;
        settings->generations = limited ? 0 : usual;
    }
    return check_trees(settings, error) && check_terminals(settings, error) &&
           check_routing(settings, error) && check_budget(settings, error) &&
           (settings->histories == 0 || js_check_histories_can_be_made(workload, error));
}

bool js_config_finish_workload(js_config *config, js_error *error) {
    js_workload *workload = &config->workload;
    return (workload->count > 0 || js_workload_add_scenarios(workload, "training", error)) &&
           js_workload_read_files(workload, &config->reading, error) &&
           js_workload_override_limits(workload, &config->limits, error);
}

static bool is_real_shop(const js_workload *workload) {
    return !js_workload_has_scenarios(workload) ||
           js_workload_features(workload) & ~(js_features)JS_HAS_INEXACT_TIMES ||
           js_suits_histories(workload);
}

static void set_real_shop_defaults(js_config *config) {
    js_train_settings *s = &config->train;
    const js_workload *workload = &config->workload;
    s->routing = is_given(config, "routing") ? s->routing : JS_EITHER_ROUTING;

    if (!is_given(config, "histories") && js_suits_histories(workload)) {
        s->histories = USUAL_HISTORIES;
    }
    for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
        if (s->terminals[kind] & JS_DEFAULT_SET) {
            s->terminals[kind] = js_real_shop_terminals(kind, js_workload_features(workload),
                                                        js_workload_flexibility(workload) > 1);
        }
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
    bool is_auto = config->train.method == JS_METHOD_AUTO;
    if (is_auto && !config->is_of_first_release && is_real_shop(workload)) {
        set_real_shop_defaults(config);
    }
    if (is_given(config, "resample") && config->train.resample == JS_RESAMPLE_NEVER &&
        !is_given(config, "parts")) {
        config->train.parts &= ~JS_BIT(JS_PART_ROTATION);
    }
    /* A file is one small sample, and auto would soon learn its one draw of breakdowns by heart. */
    bool is_small = !js_workload_has_scenarios(workload) && js_workload_varies(workload);
    if (is_auto && !is_given(config, "resample") && is_small && config->train.histories == 0) {
        config->train.resample = JS_RESAMPLE_EACH_GENERATION;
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

void js_config_describe(js_text *text) {
    js_config defaults = js_config_defaults();
    js_config_prefer_auto(&defaults);
    set_method_defaults(&defaults.train);
    js_keys_describe(js_file_keys, &defaults, text);
    js_keys_describe(js_problem_keys, &defaults, text);
    js_keys_describe(js_method_keys, &defaults.train, text);
}

void js_settings_list_idle(const js_train_settings *settings, js_text *text) {
    js_train_settings defaults = js_config_defaults().train;
    defaults.method = settings->method;
    set_method_defaults(&defaults);
    const char *lead = "";
    for (size_t i = 0; i < js_method_keys.count; i++) {
        const js_key *key = &js_method_keys.items[i];
        if (!reads_key(&js_methods[settings->method], key) &&
            js_key_differs(key, settings, &defaults)) {
            js_text_printf(text, "%s'%s'", lead, key->name);
            lead = ", ";
        }
    }
}
