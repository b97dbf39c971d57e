#include "train/config_keys.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "evo/auto/draft.h"
#include "evo/paper/collaboration.h"
#include "evo/paper/karva.h"
#include "evo/tree.h"
#include "format/record.h"
#include "problem/scenario/scenario_json.h"
#include "problem/workload/scenario_list.h"
#include "train/baseline.h"
#include "train/leaves_key.h"
#include "train/methods.h"

#include <stdio.h>

static const char *collaboration_name(size_t index) {
    return index < JS_COLLABORATION_COUNT ? js_collaborations[index] : NULL;
}

JS_CHOICE_NAMES(selection_name, [JS_SELECT_DOUBLE_TOURNAMENT] = "double-tournament",
                [JS_SELECT_TOURNAMENT] = "tournament")
JS_CHOICE_NAMES(
    resample_name, [JS_RESAMPLE_EACH_GENERATION] = "each-generation", [JS_RESAMPLE_NEVER] = "never")
JS_CHOICE_NAMES(
    first_population_name, [JS_BEGIN_RANDOM] = "random", [JS_BEGIN_WITH_CLASSICS] = "with-classics")
JS_CHOICE_NAMES(front_source_name, [JS_FRONT_FROM_RUN] = "run",
                [JS_FRONT_FROM_LAST_GENERATION] = "last-generation")
JS_CHOICE_NAMES(
    routing_name, [JS_PUSH] = "push", [JS_PULL] = "pull", [JS_EITHER_ROUTING] = "either")
JS_CHOICE_NAMES(
    part_name, [JS_PART_CLASSICS] = "classics", [JS_PART_SCALED_EDITS] = "scaled-edits",
    [JS_PART_FINGERPRINTS] = "fingerprints", [JS_PART_SURROGATE] = "surrogate",
    [JS_PART_RACING] = "racing", [JS_PART_SHORT_RUNS] = "short-runs",
    [JS_PART_ROTATION] = "rotation", [JS_PART_TUNING] = "tuning", [JS_PART_SELECTION] = "selection")

static const char *function_name(size_t op) {
    if (op >= JS_OP_COUNT) {
        return NULL;
    }
    if (op == JS_OP_NEG) {
        return "neg"; /* its sign is taken by the difference */
    }
    return js_functions[op].arity > 0 ? js_functions[op].name : "";
}

static bool is_file(const js_source *source) {
    return source->instance || source->unread;
}

static bool read_scenarios(const js_key *key, js_json value, void *field, js_error *error) {
    (void)key;
    js_workload_destroy(field);
    return js_workload_add_json_scenarios(field, value, error);
}

static void write_scenarios(const js_key *key, const void *field, js_json_writer *json) {
    const js_workload *workload = field;
    if (workload->count == 0 || is_file(workload->sources)) {
        return;
    }
    js_json_begin_lines(json, key->name, 6);
    for (size_t i = 0; i < workload->count; i++) {
        js_json_begin_object(json, NULL);
        js_scenario_to_json(&workload->sources[i].scenario, json, 7);
        js_json_end(json);
    }
    js_json_end(json);
}

/* So that the config works from any folder. */
static void write_path(js_json_writer *json, const char *key, const char *path) {
    js_path file = js_path_before_part(path);
    char *absolute = realpath(file.text, NULL);
    js_json_write_string(json, key,
                         absolute ? js_path_format("%s%s", absolute, path + strlen(file.text)).text
                                  : path);
    free(absolute);
}

static bool read_instance(js_json value, js_workload *workload, js_error *error) {
    if (!js_json_string(value)) {
        return js_json_fail_wanting(value, "a path, or a list of paths", error);
    }
    js_path path = js_json_path(value);
    if (!js_file_exists(js_path_before_part(path.text).text)) {
        return JS_FAIL_AT(value, error, "%s: cannot read: No such file or directory", path.text);
    }
    return js_workload_add_instance(workload, path.text, NULL, error) ||
           js_json_fail_at(value, error);
}

static bool read_instances(const js_key *key, js_json value, void *field, js_error *error) {
    char alternative[32];
    snprintf(alternative, sizeof alternative, "%.*sscenarios",
             (int)(strlen(key->name) - strlen("instances")), key->name);
    if (js_json_has(js_record_config(value.document), alternative)) {
        return JS_FAIL_AT(value, error, "give '%s' or '%s', not both", alternative, key->name);
    }
    js_workload_destroy(field);
    bool ok = js_json_length(value) > 0 || read_instance(value, field, error);
    JS_JSON_EACH(item, value) {
        ok = ok && read_instance(item, field, error);
    }
    return ok;
}

static void write_instances(const js_key *key, const void *field, js_json_writer *json) {
    const js_workload *workload = field;
    if (workload->count == 0 || !is_file(workload->sources)) {
        return;
    }
    js_json_begin_list(json, key->name);
    for (size_t i = 0; i < workload->count; i++) {
        write_path(json, NULL, workload->sources[i].name);
    }
    js_json_end(json);
}

/* Its field is a js_read_options, and its key's `min` says which of the values. */
static bool read_option(const js_key *key, js_json value, void *field, js_error *error) {
    js_read_option which = (js_read_option)key->min;
    if (!js_json_string(value)) {
        return js_json_fail_wanting(value, "a string", error);
    }
    js_path path = js_json_path(value);
    const char *text = js_read_option_is_path(which) ? path.text : js_json_string(value);
    if (!js_read_options_set(field, which, text, error)) {
        js_error_prefix(error, "'%s'", key->name);
        return js_json_fail_at(value, error);
    }
    return true;
}

static void write_option(const js_key *key, const void *field, js_json_writer *json) {
    js_read_option which = (js_read_option)key->min;
    const char *value = ((const js_read_options *)field)->values[which];
    if (value[0] != '\0' && js_read_option_is_path(which)) {
        write_path(json, key->name, value);
    } else if (value[0] != '\0') {
        js_json_write_string(json, key->name, value);
    }
}

static const js_key_type read_option_key = {read_option, write_option};
const js_key_type js_scenarios_key = {read_scenarios, write_scenarios};
const js_key_type js_instances_key = {read_instances, write_instances};

#define AT(field) offsetof(js_config, field)

static const js_key file_rows[] = {
    {"format", &js_whole_key, AT(format), JS_CONFIG_FORMAT, JS_CONFIG_FORMAT, NULL,
     "the version of the file's layout"},
    {"description", &js_note_key, 0, 0, 0, NULL, "a note for the file's readers"},
};

/* A default that is not simply a field's starting value is given in the meaning. */
static const js_key problem_rows[] = {
    {"seed", &js_whole_key, AT(train.seed), 0, JS_MAX_WHOLE, NULL,
     "fixes the instances and the evolution"},
    {"instance_seed", &js_whole_key, AT(instance_seed), 0, JS_MAX_WHOLE, NULL,
     "fixes the instances in its place (the seed)"},
    {"objectives", &js_set_key, AT(train.objectives), 1, JS_MAX_CHOSEN_OBJECTIVES,
     js_objective_name, "one to five; 'jitshop rules' lists them"},
    {"replications", &js_whole_key, AT(train.replications), 1, 10000, NULL,
     "instances of each scenario in an evaluation"},
    {"validation_replications", &js_whole_key, AT(validation_replications), 0, 10000, NULL,
     "unseen ones to check the front on; 0 for none"},
    {"baseline", &js_baseline_key, AT(baseline), 0, 0, NULL,
     "the policy in use now, such as EDD:WQT, to compare the front with"},
    JS_LIMIT_KEYS(AT(limits)),
    {"scenarios", &js_scenarios_key, AT(workload), 0, 0, NULL,
     "training, test, a name, a file, an object or a list (training)"},
    {"instances", &js_instances_key, AT(workload), 0, 0, NULL,
     "files of jobs, in place of scenarios"},
    {"shop", &read_option_key, AT(reading), JS_READ_SHOP, 0, NULL,
     "this and those up to down are as the flags"},
    {"time_unit", &read_option_key, AT(reading), JS_READ_TIME_UNIT, 0, NULL,
     "of the files' durations"},
    {"date_order", &read_option_key, AT(reading), JS_READ_DATE_ORDER, 0, NULL,
     "dmy, mdy, ymd, serial or none"},
    {"start", &read_option_key, AT(reading), JS_READ_START, 0, NULL, "the date of time 0"},
    {"columns", &read_option_key, AT(reading), JS_READ_COLUMNS, 0, NULL, "NAME=TITLE,..."},
    {"routings", &read_option_key, AT(reading), JS_READ_ROUTINGS, 0, NULL,
     "the file of the orders' routes"},
    {"names", &read_option_key, AT(reading), JS_READ_NAMES, 0, NULL, "loose or exact"},
    {"now", &read_option_key, AT(reading), JS_READ_NOW, 0, NULL,
     "start from the work in process at this time"},
    {"bookings", &read_option_key, AT(reading), JS_READ_BOOKINGS, 0, NULL,
     "the file of the work done by then"},
    {"due_time", &read_option_key, AT(reading), JS_READ_DUE_TIME, 0, NULL,
     "of a due date without one: start, end or 16:00"},
    {"where", &read_option_key, AT(reading), JS_READ_WHERE, 0, NULL, "TITLE=VALUE,..."},
    {"down", &read_option_key, AT(reading), JS_READ_DOWN, 0, NULL, "MACHINE=END,..."},
    {"holdout", &js_number_key, AT(holdout), 0, 90, NULL,
     "percent of a file's jobs kept for testing (25 with dates or a shop, else 0)"},
};

#define ROW(field, type, min, max, names, meaning)                                                 \
    {#field, &(type), offsetof(js_train_settings, field), min, max, names, meaning}
#define WHOLE(field, min, max, meaning) ROW(field, js_whole_key, min, max, NULL, meaning)
#define RATE(field, meaning) ROW(field, js_number_key, 0, 1, NULL, meaning)
#define CHOICE(field, names, meaning) ROW(field, js_choice_key, 0, 0, names, meaning)

/* Each row has the scope of its key, and the key. */
#define METHOD_KEYS(KEY)                                                                           \
    KEY(ALL, CHOICE(method, js_method_name, "the training method"))                                \
    KEY(ALL, WHOLE(population, 2, 100000, "children a generation, of each species"))               \
    KEY(ALL,                                                                                       \
        WHOLE(generations, 0, 1e9, "0 for no limit (the method's, unless another limit is set)"))  \
    KEY(ALL, WHOLE(evaluations, 0, 1e15, "a budget that ends the run; 0 for none"))                \
    KEY(ALL, ROW(seconds, js_number_key, 0, 1e9, NULL,                                             \
                 "a budget of wall-clock time; 0 for none (the method's)"))                        \
    KEY(ALL, ROW(cpu_seconds, js_number_key, 0, 1e9, NULL,                                         \
                 "a budget of processor time, over all threads"))                                  \
    KEY(ALL,                                                                                       \
        CHOICE(resample, resample_name,                                                            \
               "new instances: each-generation or never; unless it is set, auto rotates them"))    \
    KEY(ALL, CHOICE(routing, routing_name,                                                         \
                    "push, pull or either (either for auto on files and real shops)"))             \
    KEY(ALL, WHOLE(histories, 0, 1000,                                                             \
                   "made from a long file of jobs, to train on (16 for auto); 0 for none"))        \
    KEY(PAPER, CHOICE(front_from, front_source_name, "the whole run, or its last-generation"))     \
    KEY(ALL, ROW(functions, js_set_key, 1, JS_OP_COUNT, function_name, "for both rules"))          \
    KEY(ALL, {"jsr_terminals", &js_leaves_key, offsetof(js_train_settings, leaves[JS_JSR]), 1,     \
              JS_TERMINAL_COUNT, js_jsr_leaf_name, "ERC is a constant"})                           \
    KEY(ALL, {"mar_terminals", &js_leaves_key, offsetof(js_train_settings, leaves[JS_MAR]), 1,     \
              JS_TERMINAL_COUNT, js_mar_leaf_name, "ERC is a constant"})                           \
    KEY(AUTO, WHOLE(max_nodes, 20, JS_MOST_DRAFT_NODES, "over both rules of a policy"))            \
    KEY(AUTO, ROW(parts, js_set_key, 1, JS_PART_COUNT, part_name, "what it uses"))                 \
    KEY(TREES, CHOICE(first_population, first_population_name,                                     \
                      "random (GP's default), or with-classics"))                                  \
    KEY(GP, WHOLE(min_initial_depth, 1, JS_MAX_GROWN_DEPTH,                                        \
                  "of the first trees; a lone terminal has 1"))                                    \
    KEY(GP, WHOLE(max_initial_depth, 1, JS_MAX_GROWN_DEPTH, "of the first trees"))                 \
    KEY(GP, WHOLE(max_depth, 1, 32, "of any tree"))                                                \
    KEY(GP, WHOLE(mutation_depth, 1, JS_MAX_GROWN_DEPTH, "the most for a mutation's new subtree")) \
    KEY(GP, RATE(crossover_rate, "share of children from crossover"))                              \
    KEY(GP, RATE(mutation_rate, "share from mutation; the rest are copies"))                       \
    KEY(GP, CHOICE(selection, selection_name, "double-tournament or tournament"))                  \
    KEY(GP, WHOLE(fitness_tournament, 1, 1000, "entrants in the tournament on fitness"))           \
    KEY(GP, WHOLE(size_tournament, 1, 1000, "entrants in each tournament on smallness"))           \
    KEY(CCGP, CHOICE(collaboration, collaboration_name, "how rules get their partners"))           \
    KEY(CCGP, WHOLE(partner_tournament, 1, 1000, "entrants when a tournament picks the partner"))  \
    KEY(SPEA2, WHOLE(archive_size, 0, 100000, "survivors; 0 for half the population"))             \
    KEY(GEP, WHOLE(head_length, 2, JS_MAX_HEAD_LENGTH, "symbols in a chromosome's head"))          \
    KEY(GEP, RATE(symbol_mutation_rate, "chance for each symbol"))                                 \
    KEY(GEP, RATE(is_transposition_rate, "chance for each chromosome"))                            \
    KEY(GEP, RATE(ris_transposition_rate, "chance for each chromosome"))                           \
    KEY(GEP, RATE(one_point_rate, "chance of recombination for each pair"))                        \
    KEY(GEP, RATE(two_point_rate, "chance of recombination for each pair"))

#define WITHOUT_SCOPE(scope, ...) __VA_ARGS__,
#define SCOPE(scope, ...) JS_SCOPE_##scope,

static const js_key method_rows[] = {METHOD_KEYS(WITHOUT_SCOPE)};
const js_key_scope js_method_key_scopes[] = {METHOD_KEYS(SCOPE)};

const js_keys js_file_keys = {file_rows, JS_COUNT(file_rows)};
const js_keys js_problem_keys = {problem_rows, JS_COUNT(problem_rows)};
const js_keys js_method_keys = {method_rows, JS_COUNT(method_rows)};

void js_method_keys_describe(const js_train_settings *defaults, js_text *text) {
    static const char *const labels[] = {[JS_SCOPE_ALL] = "",
                                         [JS_SCOPE_AUTO] = "auto: ",
                                         [JS_SCOPE_PAPER] = "not auto: ",
                                         [JS_SCOPE_GP] = "GP: ",
                                         [JS_SCOPE_CCGP] = "CCGP: ",
                                         [JS_SCOPE_SPEA2] = "SPEA2: ",
                                         [JS_SCOPE_GEP] = "GEP: ",
                                         [JS_SCOPE_TREES] = "auto and GP: "};
    for (size_t i = 0; i < JS_COUNT(method_rows); i++) {
        js_key key = method_rows[i];
        char meaning[128];
        snprintf(meaning, sizeof meaning, "%s%s", labels[js_method_key_scopes[i]], key.meaning);
        key.meaning = meaning;
        js_keys_describe((js_keys){&key, 1}, defaults, text);
    }
}
