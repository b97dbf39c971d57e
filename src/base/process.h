/* Running other programs, never through a shell. */
#ifndef JS_BASE_PROCESS_H
#define JS_BASE_PROCESS_H

#include "base/file.h"

typedef enum { JS_PROCESS_SUCCEEDED, JS_PROCESS_FAILED, JS_PROCESS_NOT_STARTED } js_process_outcome;

/* `argv` ends with NULL, and its first word is looked up in PATH. Standard output is dropped.
 * Standard error goes to the file `log`, or with NULL stays ours. SIGCHLD must not be ignored. */
js_process_outcome js_process_run(const char *const *argv, const char *log);

#endif
