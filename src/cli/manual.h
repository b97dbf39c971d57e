/* The man page and the bash completion. Both follow from the commands' tables. */
#ifndef JS_CLI_MANUAL_H
#define JS_CLI_MANUAL_H

#include "cli/arguments.h"

void js_write_man_page(const js_command *const *commands, size_t count, js_text *text);
void js_write_bash_completion(const js_command *const *commands, size_t count, js_text *text);

#endif
