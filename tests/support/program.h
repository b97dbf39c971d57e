/* Runs the jitshop program as a user would, in the current folder. */
#ifndef TEST_SUPPORT_PROGRAM_H
#define TEST_SUPPORT_PROGRAM_H

#include "support/check.h"

#include <sys/types.h>

/* Valid until the next run. */
typedef struct {
    int status; /* or minus the signal that ended it */
    char *out;
    char *err;
} outcome;

/* `words` ends with NULL. Standard output goes to `out_path`; the result has it only if that is
 * NULL. */
const outcome *run_program(const char *out_path, const char *const *words);

/* The same with this text on standard input. */
const outcome *feed_program(const char *input, const char *const *words);

/* In the background. `launcher` is NULL, or the words to put before the program's name. */
pid_t start_program(const char *const *launcher, const char *const *words);
bool program_has_ended(pid_t child);
const outcome *finish_program(pid_t child);

/* By the folder's checkpoint, which has to be whole whenever it is there; 0 without one. */
size_t generations_saved(const char *folder);

/* Returns when a later one is saved, or the program has ended. */
void await_generation_after(size_t generation, const char *folder, pid_t child);

/* Another program, found on the PATH, which has to succeed. */
void run_tool(const char *const *words);

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Has to exit with 0. */
#define SUCCEEDS(...) check_success(__FILE__, __LINE__, run_program(NULL, WORDS(__VA_ARGS__)))
const outcome *check_success(const char *file, int line, const outcome *run);

/* Has to exit with 2, with `part` on standard error and nothing on standard output. */
#define REJECTS(part, ...)                                                                         \
    check_rejection(__FILE__, __LINE__, run_program(NULL, WORDS(__VA_ARGS__)), part)
void check_rejection(const char *file, int line, const outcome *run, const char *part);

size_t count_lines(const char *text);

#endif
