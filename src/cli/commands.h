/* The commands, each in a file of its name. */
#ifndef JS_CLI_COMMANDS_H
#define JS_CLI_COMMANDS_H

#include "cli/common.h"
#include "report/report.h"

extern const js_command js_train_command;
extern const js_command js_check_command;
extern const js_command js_simulate_command;
extern const js_command js_plan_command;
extern const js_command js_forecast_command;
extern const js_command js_back_test_command;
extern const js_command js_what_if_command;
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

/* The report that train, study and compare leave beside their results. Those are saved by now, so a
 * report that cannot be made from them is only a note. `validation` may be NULL. */
bool js_leave_report(const js_folder *folder, unsigned parts, const js_validation *validation,
                     const js_arguments *arguments, const js_common *common, js_error *error);

/* The man page and the bash completion both follow from the commands' tables. */
void js_write_man_page(const js_command *const *commands, size_t count, js_text *text);
void js_write_bash_completion(const js_command *const *commands, size_t count, js_text *text);

#endif
