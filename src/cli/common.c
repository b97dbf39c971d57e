#include "cli/common.h"

#include "base/file.h"
#include "base/name_set.h"
#include "base/number.h"
#include "base/parallel.h"
#include "cli/console.h"
#include "evo/front.h"
#include "io/front_file.h"
#include "io/instance_csv.h"
#include "io/scenario_list.h"
#include "rule/named.h"
#include "rule/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool js_common_read(js_common *common, const js_arguments *arguments, js_error *error) {
    size_t engine = JS_ENGINE_JIT;
    size_t format = JS_FORMAT_TABLE;
    size_t threads = js_core_count();
    size_t seed = 1;
    if (!js_argument_choice(arguments, "--engine", js_engine_names, JS_ENGINE_COUNT, &engine,
                            error) ||
        !js_argument_choice(arguments, "--format", js_format_names, JS_FORMAT_COUNT, &format,
                            error) ||
        !js_argument_whole(arguments, "--threads", 1, JS_MAX_THREADS, &threads, error) ||
        !js_argument_whole(arguments, "--seed", 0, JS_MAX_WHOLE, &seed, error)) {
        return false;
    }
    *common = (js_common){{(js_engine)engine, threads, seed},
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

bool js_policy_flags_given(const js_arguments *arguments) {
    return js_argument_value(arguments, "--policy") || rule_given(arguments, JS_JSR) ||
           rule_given(arguments, JS_MAR);
}

/* Paths and ids may both hold colons, so the path is the longest start that exists. */
static size_t path_length(char *reference) {
    size_t length = strlen(reference);
    char *last_colon = strrchr(reference, ':');
    for (size_t end = length; end > 0; end--) {
        if (end < length && reference[end] != ':') {
            continue;
        }
        reference[end] = '\0';
        bool exists = js_file_exists(reference);
        reference[end] = end < length ? ':' : '\0';
        if (exists) {
            return end;
        }
    }
    return last_colon ? (size_t)(last_colon - reference) : length;
}

/* The caller frees it. NULL when out of memory. */
static char *front_path(const char *reference) {
    char *path = strdup(reference);
    if (path) {
        path[path_length(path)] = '\0';
    }
    return path;
}

bool js_policy_flags_read_file(const js_arguments *arguments, const char *path) {
    const char *reference = js_argument_value(arguments, "--policy");
    char *front = reference ? front_path(reference) : NULL;
    bool same = front && js_same_file(front, path);
    free(front);
    return same;
}

static bool add_from_front(js_policy_set *set, const char *reference, js_error *error) {
    char *path = front_path(reference);
    if (!path) {
        return js_out_of_memory(error);
    }
    size_t length = strlen(path);
    const char *choice = reference[length] == ':' ? reference + length + 1 : "knee";
    js_policy_set front = {0};
    size_t index = 0;
    bool ok =
        js_front_read(&front, path, error) &&
        (js_front_choose(&front, choice, &index, error) || JS_FAIL_WITHIN(error, "%s", path)) &&
        js_policy_set_append(set, &front, index, 1, error);
    set->objectives |= front.objectives;
    js_policy_set_destroy(&front);
    free(path);
    return ok;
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
        return add_from_front(set, reference, error);
    }
    const char *unused_mar = js_workload_flexibility(workload) == 1 ? "WQT" : NULL;
    js_policy policy = {0};
    const char *labels[JS_RULE_KIND_COUNT] = {0};
    bool ok =
        read_rule(&policy.rules[JS_JSR], &labels[JS_JSR], arguments, JS_JSR, NULL, error) &&
        read_rule(&policy.rules[JS_MAR], &labels[JS_MAR], arguments, JS_MAR, unused_mar, error);
    if (ok) {
        char id[64];
        snprintf(id, sizeof id, "%s:%s", labels[JS_JSR], labels[JS_MAR]);
        ok = js_policy_set_add(set, id, &policy, (js_score){0}, error);
    }
    js_policy_destroy(&policy);
    return ok;
}

bool js_instance_flags_read(js_workload *workload, const js_arguments *arguments, js_error *error) {
    size_t cursor = 0;
    for (const char *path = NULL; (path = js_argument_next(arguments, "--instance", &cursor));) {
        if (!js_workload_add_instance_csv(workload, path, error)) {
            return false;
        }
    }
    return true;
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
    const char *choice = NULL;
    while (ok && (choice = js_argument_next(arguments, "--scenarios", &cursor))) {
        ok = js_workload_add_scenarios(workload, choice, error);
    }
    return ok && js_instance_flags_read(workload, arguments, error) &&
           (workload->count > 0 || js_workload_add_scenarios(workload, "training", error)) &&
           js_workload_override_limits(workload, limits, error);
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
