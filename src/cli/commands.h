/* The commands, each in a file of its name. */
#ifndef JS_CLI_COMMANDS_H
#define JS_CLI_COMMANDS_H

#include "cli/common.h"

extern const js_command js_train_command;
extern const js_command js_simulate_command;
extern const js_command js_evaluate_command;
extern const js_command js_generate_command;
extern const js_command js_fit_command;
extern const js_command js_rules_command;
extern const js_command js_presets_command;
extern const js_command js_bench_command;
extern const js_command js_study_command;
extern const js_command js_compare_command;
extern const js_command js_metrics_command;
extern const js_command js_report_command;
extern const js_command js_export_command;
extern const js_command js_explain_command;
extern const js_command js_dispatch_command;

/* The man page and the bash completion both follow from the commands' tables. */
void js_write_man_page(const js_command *const *commands, size_t count, js_text *text);
void js_write_bash_completion(const js_command *const *commands, size_t count, js_text *text);

#endif
