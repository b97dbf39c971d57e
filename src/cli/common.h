/* The flags that several commands share. */
#ifndef JS_CLI_COMMON_H
#define JS_CLI_COMMON_H

#include "cli/arguments.h"
#include "eval/evaluator.h"
#include "eval/policy_set.h"
#include "io/table.h"

#define JS_COMMON_FLAGS                                                                            \
    {"--engine", "jit|interp", "compile rules, or interpret them (jit)", false},                   \
        {"--threads", "N", "threads to use (all cores)", false},                                   \
        {"--format", "table|csv|json", "how to print results (table)", false}, {                   \
        "--quiet", NULL, "print no progress and no notes", false                                   \
    }

#define JS_POLICY_FLAGS                                                                            \
    {"--policy", "FRONT.json[:ID]", "from a front; ID may be knee (default) or an objective",      \
     false},                                                                                       \
        {"--jsr", "NAME", "a named sequencing rule; see 'jitshop rules'", false},                  \
        {"--jsr-formula", "TEXT", "a sequencing priority; the highest goes first", false},         \
        {"--mar", "NAME", "a named assignment rule", false}, {                                     \
        "--mar-formula", "TEXT", "an assignment priority; the highest gets the operation", false   \
    }

typedef struct {
    js_evaluator_settings evaluator; /* its seed is from --seed, or 1 */
    js_format format;
    bool quiet;
} js_common;

bool js_common_read(js_common *common, const js_arguments *arguments, js_error *error);

bool js_policy_flags_given(const js_arguments *arguments);

/* True when --policy takes its policy from the file at `path`. */
bool js_policy_flags_read_file(const js_arguments *arguments, const char *path);

/* Appends the one policy that the JS_POLICY_FLAGS describe. The assignment rule may be left out
 * when no operation of the workload has a choice of machine. */
bool js_policy_flags_read(js_policy_set *set, const js_arguments *arguments,
                          const js_workload *workload, js_error *error);

/* Appends the file of each --instance. */
bool js_instance_flags_read(js_workload *workload, const js_arguments *arguments, js_error *error);

#endif
