/* The flags that several commands share. */
#ifndef JS_CLI_COMMON_H
#define JS_CLI_COMMON_H

#include "cli/arguments.h"
#include "format/table.h"
#include "problem/job_file/read_options.h"
#include "study/comparison.h"

#define JS_ENGINE_FLAG {"--engine", "jit|interp", "compile rules, or interpret them (jit)", false}
#define JS_QUIET_FLAG {"--quiet", NULL, "print no progress and no notes", false}
#define JS_REPORT_FLAG {"--no-report", NULL, "write no report.html", false}
#define JS_BASELINE_FLAG                                                                           \
    {"--baseline", "JSR:MAR[:pull]", "the rules in use now, or a policy's file, to compare with",  \
     false}
#define JS_THREADS_FLAG {"--threads", "N", "threads to use (all cores)", false}

#define JS_COMMON_FLAGS                                                                            \
    JS_ENGINE_FLAG, JS_THREADS_FLAG,                                                               \
        {"--format", "table|csv|json", "how to print results (table)", false}, JS_QUIET_FLAG

#define JS_ROUTING_FLAG                                                                            \
    {"--routing", "push|pull", "pull lets an operation wait for all its machines (push)", false}

#define JS_POLICY_FLAGS                                                                            \
    {"--policy", "FRONT.json[:ID]",                                                                \
     "ID may be knee (default) or an objective; or a .so, or a pair as in EDD:WQT", false},        \
        {"--jsr", "NAME", "a named sequencing rule; see 'jitshop rules'", false},                  \
        {"--jsr-formula", "TEXT", "a sequencing priority; the highest goes first", false},         \
        {"--mar", "NAME", "a named assignment rule", false},                                       \
        {"--mar-formula", "TEXT", "an assignment priority; the highest gets the operation",        \
         false},                                                                                   \
        JS_ROUTING_FLAG

/* In the order of js_read_option. */
#define JS_READING_FLAGS                                                                           \
    {"--shop", "FILE", "set-ups, transport, shifts and breakdowns for the file's jobs", false},    \
        {"--time-unit", "UNIT", "of the file's durations: seconds, minutes, hours or days",        \
         false},                                                                                   \
        {"--date-order", "ORDER", "where dates leave a doubt: dmy, mdy, ymd, serial or none",      \
         false},                                                                                   \
        {"--start", "DATE", "the date of time 0 (the first release)", false},                      \
        {"--columns", "NAME=TITLE,...", "the file's titles, where they are not recognised", true}, \
        {"--routings", "FILE", "each product's route, if the file has only the orders", false},    \
        {"--names", "loose|exact", "whether case and spaces are ignored, and lists split (loose)", \
         false},                                                                                   \
        {"--now", "TIME", "start from the work in process at that time", false},                   \
        {"--bookings", "FILE", "the work that was done, if the file does not say", false},         \
        {"--due-time", "TIME", "of a due date without one: start (default), end or 16:00", false}, \
        {"--where", "TITLE=VALUE,...", "read only such rows; != leaves rows out", true}, {         \
        "--down", "MACHINE=END", "it is broken until a date, for 4h, or for START..END", true      \
    }

#define JS_WORKLOAD_FLAGS                                                                          \
    {"--scenarios", "CHOICE", "training (default), test, a name or a JSON file", true},            \
        {"--instance", "FILE", "a file of jobs", true}, JS_READING_FLAGS,                          \
        {"--holdout", "PERCENT", "measure only the latest jobs, as train holds them back", false}, \
        {"--replications", "N", "instances of each scenario (10)", false},                         \
        {"--seed", "N", "which instances; all policies meet the same ones (1)", false},            \
        {"--first-replication", "N", "where to start; training uses 1000000 and up (0)", false},   \
        {"--warmup-jobs", "N", "jobs before the measured ones (the scenario's)", false},           \
        {"--measured-jobs", "N", "jobs that count (the scenario's)", false},                       \
        {"--max-jobs-in-shop", "N", "more is unstable (the scenario's)", false}, {                 \
        "--max-arrivals", "N", "a run that needs this many is unstable (the scenario's)", false    \
    }

struct js_common {
    js_evaluator_settings evaluator; /* its seed is from --seed, or 1 */
    js_format format;
    bool quiet;
};

bool js_common_read(js_common *common, const js_arguments *arguments, js_error *error);

bool js_routing_flag_read(js_routing *routing, const js_arguments *arguments, js_error *error);

bool js_policy_flags_given(const js_arguments *arguments);

/* Appends the one policy that the JS_POLICY_FLAGS describe. The assignment rule may be left out
 * when there is a workload, and none of its operations has a choice of machine. */
bool js_policy_flags_read(js_policy_set *set, const js_arguments *arguments,
                          const js_workload *workload, js_error *error);

/* Fails if --routing contradicts these stored policies, and there is nothing else that it is for.
 */
bool js_check_stored_routing(const js_policy_set *stored, const js_arguments *arguments,
                             js_error *error);

/* Sets what the JS_READING_FLAGS say. */
bool js_reading_flags_read(js_read_options *reading, const js_arguments *arguments,
                           js_error *error);

/* Appends the file of each --instance, unread. */
bool js_instance_flags_read(js_workload *workload, const js_arguments *arguments, js_error *error);

/* Appends the file that is the positional argument, read as the JS_READING_FLAGS say. Of a history,
 * the bookings are read too. */
bool js_instance_argument_read(js_workload *workload, const js_arguments *arguments,
                               bool is_history, js_error *error);

/* Fails if `path`, which `flag` would write, is a file of jobs, a table or shop that goes with it,
 * a scenario or the policy. It may be NULL. */
bool js_check_spares_inputs(const js_arguments *arguments, const char *flag, const char *path,
                            js_error *error);

/* Leaves *percent alone without --holdout. */
bool js_holdout_flag_read(double *percent, const js_arguments *arguments, js_error *error);

/* Reads --replications and --first-replication. */
bool js_replication_flags_read(js_evaluation *evaluation, const js_arguments *arguments,
                               js_error *error);

/* Reads --scenarios, --instance and the limits among the JS_WORKLOAD_FLAGS. */
bool js_workload_flags_read(js_workload *workload, js_run_limits *limits,
                            const js_arguments *arguments, js_error *error);

/* Leaves *objective alone without the flag. */
bool js_objective_flag_read(size_t *objective, const js_arguments *arguments, const char *flag,
                            js_error *error);

/* Without --objectives, it leaves a front's objectives alone, and makes none the paper's. */
bool js_objectives_flag_read(js_objective_set *objectives, const js_arguments *arguments,
                             js_error *error);

/* js_comparison_score, with a progress line. */
bool js_score_with_progress(js_comparison *comparison, const js_workload *workload,
                            const js_common *common, js_evaluation request, bool by_source,
                            js_error *error);

#endif
