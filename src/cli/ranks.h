/* A command as one of several MPI ranks. */
#ifndef JS_CLI_RANKS_H
#define JS_CLI_RANKS_H

#include "cli/arguments.h"

/* Runs the command. If it shares work and a launcher started it on several ranks, the first runs it
 * with workers in `arguments`, and the others serve. */
bool js_run_on_ranks(const js_command *command, js_arguments *arguments, js_error *error);

/* Whether the MPI library of this program is installed. */
bool js_has_mpi(void);

#endif
