/* Standard input, line by line, for a command that runs until it is told to stop. */
#ifndef JS_CLI_LINE_INPUT_H
#define JS_CLI_LINE_INPUT_H

#include "base/text.h"

typedef enum { JS_GOT_LINE, JS_GOT_HANGUP, JS_GOT_END } js_input_event;

/* Starts as {most}. */
typedef struct {
    size_t most; /* of a longer line it keeps just enough to show that */
    js_text line;
    bool is_whole;
    char block[1 << 16];
    size_t used, filled;
} js_line_input;

/* From now on SIGHUP is an event, and SIGINT and SIGTERM end the input. */
void js_line_input_catch_signals(void);

bool js_line_input_next(js_line_input *input, js_input_event *event, js_error *error);

/* If a signal has ended the input, this ends the process by that signal. */
void js_line_input_pass_on_signal(void);

#endif
