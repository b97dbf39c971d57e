#include "cli/common.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/name_set.h"
#include "base/number.h"
#include "base/parallel.h"
#include "cli/console.h"
#include "front/policy_file.h"
#include "jit/jit.h"
#include "problem/workload/holdout.h"
#include "problem/workload/scenario_list.h"
#include "rule/named.h"
#include "rule/parse.h"
#include "rule/terminal.h"
#include "train/training.h"

#include "base/cores.h"
#include "cli/notes.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* mpirun may let several ranks use the same cores. Each then takes its share of the machine. */
static size_t default_threads(const js_arguments *arguments) {
    const char *on_this_machine = arguments->is_rank ? getenv("OMPI_COMM_WORLD_LOCAL_SIZE") : NULL;
    long ranks = on_this_machine ? strtol(on_this_machine, NULL, 10) : 0;
    if (ranks < 2) {
        return js_core_count();
    }
    long share = sysconf(_SC_NPROCESSORS_ONLN) / ranks;
    return share > 1 ? js_min_size(js_core_count(), (size_t)share) : 1;
}

bool js_common_read(js_common *common, const js_arguments *arguments, js_error *error) {
    static const js_engine engines[] = {JS_ENGINE_JIT, JS_ENGINE_INTERP};
    const char *const engine_names[] = {js_engine_name(engines[0]), js_engine_name(engines[1])};
    size_t engine = 0;
    size_t format = JS_FORMAT_TABLE;
    size_t threads = default_threads(arguments);
    size_t seed = 1;
    if (!js_argument_choice(arguments, "--engine", engine_names, JS_COUNT(engines), &engine,
                            error) ||
        !js_argument_choice(arguments, "--format", js_format_names, JS_FORMAT_COUNT, &format,
                            error) ||
        !js_argument_whole(arguments, "--threads", 1, JS_MAX_THREADS, &threads, error) ||
        !js_argument_whole(arguments, "--seed", 0, JS_MAX_WHOLE, &seed, error)) {
        return false;
    }
    *common = (js_common){{engines[engine], threads, seed, .workers = arguments->workers},
                          (js_format)format,
                          js_argument_value(arguments, "--quiet") != NULL};
    return true;
}

static const char *const name_flags[] = {"--jsr", "--mar"};
static const char *const formula_flags[] = {"--jsr-formula", "--mar-formula"};

static bool rule_given(const js_arguments *arguments, js_rule_kind kind) {
    return js_argument_value(arguments, name_flags[kind]) ||
           js_argument_value(arguments, formula_flags[kind]);
}

bool js_routing_flag_read(js_routing *routing, const js_arguments *arguments, js_error *error) {
    const char *const names[] = {js_routing_name(JS_PUSH), js_routing_name(JS_PULL)};
    size_t choice = JS_PUSH;
    bool ok = js_argument_choice(arguments, "--routing", names, JS_COUNT(names), &choice, error);
    *routing = (js_routing)choice;
    return ok;
}

bool js_check_stored_routing(const js_policy_set *stored, const js_arguments *arguments,
                             js_error *error) {
    if (!js_argument_value(arguments, "--routing") ||
        js_argument_value(arguments, "--benchmarks") || rule_given(arguments, JS_JSR)) {
        return true;
    }
    js_routing routing;
    bool ok = js_routing_flag_read(&routing, arguments, error);
    for (size_t i = 0; ok && i < stored->count; i++) {
        ok = stored->policies[i].routing == routing ||
             JS_FAIL_INPUT(error,
                           "policy '%.64s' is stored with %s routing; --routing goes with named "
                           "rules and formulas",
                           stored->ids[i], js_routing_name(stored->policies[i].routing));
    }
    return ok;
}

bool js_policy_flags_given(const js_arguments *arguments) {
    return js_argument_value(arguments, "--policy") || rule_given(arguments, JS_JSR) ||
           rule_given(arguments, JS_MAR);
}

/* Sets *label to the rule's name, or to "formula". */
static bool read_rule(js_rule *rule, const char **label, const js_arguments *arguments,
                      js_rule_kind kind, const char *default_name, js_error *error) {
    const char *name = js_argument_value(arguments, name_flags[kind]);
    const char *formula = js_argument_value(arguments, formula_flags[kind]);
    if (name && formula) {
        return JS_FAIL_INPUT(error, "give %s or %s, not both", name_flags[kind],
                             formula_flags[kind]);
    }
    if (formula) {
        *label = "formula";
        return js_rule_parse(rule, kind, formula, error) ||
               JS_FAIL_WITHIN(error, "%s", formula_flags[kind]);
    }
    if (!name && !default_name) {
        return JS_FAIL_INPUT(error,
                             "the policy needs its %s rule: give %s NAME or %s TEXT, or take both "
                             "rules from --policy FRONT.json",
                             js_rule_kind_purpose(kind), name_flags[kind], formula_flags[kind]);
    }
    const js_named_rule *named = js_named_rule_find(kind, name ? name : default_name, error);
    if (!named) {
        js_error cause = *error;
        return JS_FAIL_INPUT(error, "%s: %s\n'jitshop rules' lists the names; %s takes a formula",
                             name_flags[kind], cause.message, formula_flags[kind]);
    }
    *label = named->name;
    return js_rule_parse(rule, kind, named->formula, error);
}

bool js_policy_flags_read(js_policy_set *set, const js_arguments *arguments,
                          const js_workload *workload, js_error *error) {
    const char *reference = js_argument_value(arguments, "--policy");
    if (reference && (rule_given(arguments, JS_JSR) || rule_given(arguments, JS_MAR))) {
        return JS_FAIL_INPUT(error, "--policy has both rules, so it goes without --jsr and --mar");
    }
    if (reference) {
        return js_policy_reference_read(set, reference, error) &&
               js_check_stored_routing(set, arguments, error);
    }
    const char *unused_mar = workload && js_workload_flexibility(workload) == 1 ? "WQT" : NULL;
    js_policy policy = {0};
    const char *labels[JS_RULE_KIND_COUNT] = {0};
    bool ok =
        js_routing_flag_read(&policy.routing, arguments, error) &&
        read_rule(&policy.rules[JS_JSR], &labels[JS_JSR], arguments, JS_JSR, NULL, error) &&
        read_rule(&policy.rules[JS_MAR], &labels[JS_MAR], arguments, JS_MAR, unused_mar, error);
    if (ok) {
        char id[64];
        snprintf(id, sizeof id, "%s:%s", labels[JS_JSR], labels[JS_MAR]);
        ok = js_policy_set_add(set, id, &policy, js_score_unstable(), error);
    }
    js_policy_destroy(&policy);
    return ok;
}

bool js_instance_flags_read(js_workload *workload, const js_arguments *arguments, js_error *error) {
    size_t cursor = 0;
    for (const char *path = NULL; (path = js_argument_next(arguments, "--instance", &cursor));) {
        if (!js_workload_add_instance(workload, path, NULL, error)) {
            return false;
        }
    }
    return true;
}

static const js_flag reading_flags[JS_READ_OPTION_COUNT] = {JS_READING_FLAGS};

bool js_reading_flags_read(js_read_options *reading, const js_arguments *arguments,
                           js_error *error) {
    reading->shares_routings = js_argument_value(arguments, "--quote") != NULL;
    for (js_read_option key = 0; key < JS_READ_OPTION_COUNT; key++) {
        js_text all = {0};
        size_t cursor = 0;
        for (const char *value = NULL;
             (value = js_argument_next(arguments, reading_flags[key].name, &cursor));) {
            js_text_printf(&all, "%s%s", all.length > 0 ? "," : "", value);
        }
        bool ok = js_text_check(&all, error) &&
                  (!js_argument_value(arguments, reading_flags[key].name) ||
                   js_read_options_set(reading, key, js_text_string(&all), error));
        js_text_destroy(&all);
        if (!ok) {
            return JS_FAIL_WITHIN(error, "%s", reading_flags[key].name);
        }
    }
    return true;
}

bool js_instance_argument_read(js_workload *workload, const js_arguments *arguments,
                               bool is_history, js_error *error) {
    js_read_options reading = {.is_history = is_history};
    return js_reading_flags_read(&reading, arguments, error) &&
           js_workload_add_instance(workload, js_argument_value(arguments, NULL), NULL, error) &&
           js_workload_read_files(workload, &reading, error) && js_print_file_warnings(workload);
}

static bool names_input(const js_flag *flag) {
    static const char *const others[] = {"--instance", "--scenarios", "--policy", "--arrivals",
                                         "--quote"};
    bool found = !flag;
    for (js_read_option key = 0; !found && key < JS_READ_OPTION_COUNT; key++) {
        found = js_read_option_is_path(key) && strcmp(flag->name, reading_flags[key].name) == 0;
    }
    for (size_t i = 0; !found && i < JS_COUNT(others); i++) {
        found = strcmp(flag->name, others[i]) == 0;
    }
    return found;
}

bool js_check_spares_inputs(const js_arguments *arguments, const char *flag, const char *path,
                            js_error *error) {
    for (size_t i = 0; path && i < arguments->count; i++) {
        const js_argument *input = &arguments->items[i];
        if (names_input(input->flag) &&
            js_same_file(path, js_path_before_part(input->value).text)) {
            bool is_policy = input->flag && strcmp(input->flag->name, "--policy") == 0;
            return JS_FAIL_INPUT(error, "%s %s would overwrite an input, %s; choose another name",
                                 flag, path, is_policy ? "the policy's own file" : input->value);
        }
    }
    return true;
}

bool js_holdout_flag_read(double *percent, const js_arguments *arguments, js_error *error) {
    return js_argument_percent(arguments, "--holdout", 90, percent, error);
}

bool js_replication_flags_read(js_evaluation *evaluation, const js_arguments *arguments,
                               js_error *error) {
    return js_argument_whole(arguments, "--replications", 1, JS_FIRST_TRAINING_REPLICATION,
                             &evaluation->replications, error) &&
           js_argument_whole(arguments, "--first-replication", 0, JS_MAX_WHOLE,
                             &evaluation->first_replication, error);
}

bool js_workload_flags_read(js_workload *workload, js_run_limits *limits,
                            const js_arguments *arguments, js_error *error) {
    bool ok = js_argument_whole(arguments, "--warmup-jobs", 0, JS_MAX_RUN_JOBS,
                                &limits->warmup_jobs, error) &&
              js_argument_whole(arguments, "--measured-jobs", 1, JS_MAX_RUN_JOBS,
                                &limits->measured_jobs, error) &&
              js_argument_whole(arguments, "--max-jobs-in-shop", 0, JS_MAX_CANDIDATES,
                                &limits->max_jobs_in_shop, error) &&
              js_argument_whole(arguments, "--max-arrivals", 0, JS_MAX_CANDIDATES,
                                &limits->max_arrivals, error);
    size_t cursor = 0;
    for (const char *choice = NULL;
         ok && (choice = js_argument_next(arguments, "--scenarios", &cursor));) {
        ok = js_workload_add_scenarios(workload, choice, error);
    }
    js_read_options reading = {0};
    double holdout = 0;
    return ok && js_instance_flags_read(workload, arguments, error) &&
           (workload->count > 0 || js_workload_add_scenarios(workload, "training", error)) &&
           js_reading_flags_read(&reading, arguments, error) &&
           js_workload_read_files(workload, &reading, error) && js_print_file_warnings(workload) &&
           js_check_reading_is_used(workload, &reading, error) &&
           js_holdout_flag_read(&holdout, arguments, error) &&
           js_workload_measure_latest(workload, holdout, error) &&
           js_workload_override_limits(workload, limits, error);
}

bool js_objective_flag_read(size_t *objective, const js_arguments *arguments, const char *flag,
                            js_error *error) {
    const char *names[JS_OBJECTIVE_COUNT];
    for (size_t i = 0; i < JS_OBJECTIVE_COUNT; i++) {
        names[i] = js_objective_name(i);
    }
    return js_argument_choice(arguments, flag, names, JS_OBJECTIVE_COUNT, objective, error);
}

bool js_objectives_flag_read(js_objective_set *objectives, const js_arguments *arguments,
                             js_error *error) {
    const char *names = js_argument_value(arguments, "--objectives");
    if (!names) {
        *objectives = *objectives != 0 ? *objectives : JS_PAPER_OBJECTIVES;
        return true;
    }
    *objectives = 0;
    return js_name_set_add(objectives, names, js_objective_name, error) ||
           JS_FAIL_WITHIN(error, "--objectives");
}

bool js_score_with_progress(js_comparison *comparison, const js_workload *workload,
                            const js_common *common, js_evaluation request, bool by_source,
                            js_error *error) {
    js_progress progress = js_progress_start(common->quiet);
    request.progress = js_progress_show_share;
    request.progress_context = &progress;
    js_evaluator *evaluator = js_evaluator_create(workload, common->evaluator, error);
    bool ok = evaluator && js_comparison_score(comparison, evaluator, request, by_source, error);
    js_evaluator_destroy(evaluator);
    js_progress_end(&progress);
    return ok;
}
