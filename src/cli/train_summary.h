/* What `train` prints when it is done. */
#ifndef JS_CLI_TRAIN_SUMMARY_H
#define JS_CLI_TRAIN_SUMMARY_H

#include "cli/common.h"
#include "io/config.h"

/* Scores the front beside the benchmarks, on the held-back jobs if there are any, and prints the
 * best of both. */
bool js_print_train_summary(const js_policy_set *front, const js_config *config,
                            js_evaluator *evaluator, const js_common *common, js_error *error);

/* Prints a command that uses the run in `folder`. */
bool js_print_next_command(const char *program, const char *folder, const js_config *config,
                           js_error *error);

#endif
