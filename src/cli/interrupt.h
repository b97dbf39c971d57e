/* Ctrl-C, and the signal with which a scheduler ends a job, as a request to stop in good order. */
#ifndef JS_CLI_INTERRUPT_H
#define JS_CLI_INTERRUPT_H

#include <stdatomic.h>
#include <stdbool.h>

/* Returns the flag that such a signal now sets. */
const atomic_bool *js_catch_interrupts(void);

/* From here on the signals kill again. Returns whether one has come. */
bool js_release_interrupts(void);

/* If one has come, the process dies of it, so that a calling script stops too. */
void js_pass_on_interrupt(void);

#endif
