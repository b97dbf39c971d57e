/* What `train` prints when it is done. */
#ifndef JS_CLI_TRAIN_SUMMARY_H
#define JS_CLI_TRAIN_SUMMARY_H

#include "cli/common.h"
#include "study/validation.h"

/* Says which jobs the summary will be about. */
void js_announce_validation(const js_config *config, js_validation_basis basis);

/* Prints the best of the front and of the benchmarks. */
bool js_print_train_summary(const js_validation *validation, const js_common *common,
                            js_error *error);

/* Prints a command that uses the run in `folder`. */
bool js_print_next_command(const char *program, const char *folder, const js_config *config,
                           js_error *error);

#endif
